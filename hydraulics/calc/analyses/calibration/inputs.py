"""A network, what was measured on it, and the groups of pipes to adjust."""

from typing import Any, Literal

from calcnote import InputError, Inputs, Problem, Text, field
from hydraulics.calc.network.load import JUNCTIONS, NODE, PIPES, NetworkUnderLoad, require_known
from hydraulics.calc.network.model import NetworkData, Pipe, columns

MOST_GROUPS, MOST_TESTS, _MOST_READINGS = 40, 30, 5000
MEASUREMENTS = Text("Measurements", "Mesures")
GROUPS = Text("Groups of pipes", "Groupes de conduites")
TEST = Text("Test", "Essai")

_NO_READING = Text(
    "Give at least one measured pressure or flow.",
    "Saisir au moins une pression ou un débit mesuré.",
)
_BY_TABLE = Text(
    "Lechapt-Calmon's coefficients come from a table, and cannot be adjusted finely. Choose Colebrook's law for this network.",
    "Les coefficients de Lechapt-Calmon sont tabulés et ne se calent pas finement. Choisir la loi de Colebrook pour ce réseau.",
)
_TOO_MANY = Text(
    "This makes {count} groups of pipes; from 1 to {most} can be adjusted. Group them otherwise.",
    "Cela fait {count} groupes de conduites ; on peut en caler de 1 à {most}. Les regrouper autrement.",
)
_TEST_TWICE = Text("Test “{test}” is described twice.", "L'essai « {test} » est décrit deux fois.")
_NO_HYDRANT = Text(
    "Test “{test}” draws a flow but names no hydrant.",
    "L'essai « {test} » soutire un débit sans désigner de poteau.",
)
_NO_SUCH_TEST = Text(
    "Test “{test}” is not described under “Test conditions”. Describe it, or leave the test empty for the sheet's own load.",
    "L'essai « {test} » ne figure pas dans « Conditions des essais ». Le décrire, ou laisser l'essai vide pour le cas de charge de la fiche.",
)


def _name(label: Text, *headers: str, **options: Any) -> Any:
    least = None if "default" in options else 1
    return field(
        label, max_length=columns.MOST_ID_LENGTH, headers=headers, min_length=least, **options
    )


class MeasuredPressure(Inputs):
    node: str = _name(NODE, "id", "noeud")
    pressure_m: float = field(Text("Pressure", "Pression"), "m", ge=-10, le=10_000, headers=("p",))
    test: str = _name(TEST, default="")


class MeasuredFlow(Inputs):
    link: str = _name(Text("Link", "Tronçon"), "id", "pipe", "conduite")
    flow_l_s: float = field(Text("Flow", "Débit"), "l/s", ge=-1e6, le=1e6, headers=("q",))
    test: str = _name(TEST, default="")


class FieldTest(Inputs):
    test: str = _name(TEST, "id")
    demand_factor: float = field(
        Text("Factor on the demands", "Coefficient des demandes"), default=1, ge=0, le=1000
    )
    hydrant: str = _name(Text("Open hydrant", "Poteau ouvert"), default="")
    hydrant_flow_l_s: float = field(Text("Its flow", "Son débit"), "l/s", default=0, ge=0, le=1e4)
    source_level_m: float | None = columns.level(
        Text("Source's level", "Cote de la source"), default=None
    )


class PipeGroup(Inputs):
    pipe: str = _name(Text("Pipe", "Tronçon"), "id", "conduite")
    group: str = _name(Text("Group", "Groupe"), default="")


class CalibrationInputs(NetworkUnderLoad):
    measured_pressures: list[MeasuredPressure] = field(
        Text("Measured pressures", "Pressions mesurées"),
        default=[],
        max_length=_MOST_READINGS,
        group=MEASUREMENTS,
        help=Text("At ground level.", "Ramenées au niveau du sol."),
    )
    measured_flows: list[MeasuredFlow] = field(
        Text("Measured flows", "Débits mesurés"),
        default=[],
        max_length=_MOST_READINGS,
        group=MEASUREMENTS,
        help=Text(
            "Positive from the link's first node to its second.",
            "Positifs du nœud amont vers le nœud aval du tronçon.",
        ),
    )
    tests: list[FieldTest] = field(
        Text("Test conditions", "Conditions des essais"),
        default=[],
        max_length=MOST_TESTS,
        group=MEASUREMENTS,
        help=Text(
            "A reading that names no test was taken under the sheet's own load.",
            "Une mesure sans essai est rapportée au cas de charge de la fiche.",
        ),
    )
    pressure_error_m: float = field(
        Text("Standard error of a pressure", "Écart type d'une pression"),
        "m",
        default=0.5,
        ge=0.01,
        le=100,
        symbol="σ_P",
        group=MEASUREMENTS,
        help=Text("Of the gauge and the ground level.", "Manomètre et cote du terrain compris."),
    )
    flow_error_percent: float = field(
        Text("Standard error of a flow", "Écart type d'un débit"),
        "%",
        default=5,
        ge=0.1,
        le=100,
        symbol="σ_Q",
        group=MEASUREMENTS,
    )
    group_by: Literal["material", "diameter", "tag", "roughness", "all", "list"] = field(
        Text("Group the pipes by", "Regrouper les conduites par"),
        default="material",
        choices={
            "material": Text("Material", "Matériau"),
            "diameter": Text("Bore", "Diamètre"),
            "tag": Text("Tag", "Étiquette"),
            "roughness": Text("Present roughness", "Rugosité actuelle"),
            "all": Text("One group for all", "Un seul groupe"),
            "list": Text("The list below alone", "La seule liste ci-dessous"),
        },
        group=GROUPS,
    )
    pipe_groups: list[PipeGroup] = field(
        Text("Groups, pipe by pipe", "Groupes, tronçon par tronçon"),
        default=[],
        max_length=columns.MOST_ROWS,
        group=GROUPS,
        help=Text(
            "They come first. A pipe listed without a group keeps its roughness.",
            "Ils sont prioritaires. Un tronçon cité sans groupe garde sa rugosité.",
        ),
    )

    def check_sheet(self) -> None:
        if self.law == "lechapt-calmon":
            raise InputError(_BY_TABLE, field="law")
        if not (self.measured_pressures or self.measured_flows):
            raise InputError(_NO_READING, field="measured_pressures")
        junctions = [node.id for node in self.nodes if node.head_m is None]
        gauges = (row.node for row in self.measured_pressures)
        require_known(self, "measured_pressures", gauges, junctions, JUNCTIONS)
        meters = (row.link for row in self.measured_flows)
        require_known(self, "measured_flows", meters, (link.id for link in self.links), PIPES)
        hydrants = (test.hydrant for test in self.tests if test.hydrant)
        require_known(self, "tests", hydrants, junctions, JUNCTIONS)
        known, faults = {""}, []
        for rank, test in enumerate(self.tests):
            if test.test in known:
                faults.append(Problem(_TEST_TWICE.format(test=test.test), f"tests.{rank}.test"))
            if test.hydrant_flow_l_s and not test.hydrant:
                faults.append(Problem(_NO_HYDRANT.format(test=test.test), f"tests.{rank}.hydrant"))
            known.add(test.test)
        for table in ("measured_pressures", "measured_flows"):
            unknown = sorted({row.test for row in getattr(self, table)} - known)[:10]
            faults += [Problem(_NO_SUCH_TEST.format(test=name), table) for name in unknown]
        if faults:
            raise InputError(*faults)

    def groups(self) -> dict[str, list[int]]:
        """The positions of each group's pipes."""
        listed = {row.pipe: row.group for row in self.pipe_groups}
        require_known(self, "pipe_groups", listed, (pipe.id for pipe in self.pipes), PIPES)
        groups: dict[str, list[int]] = {}
        for rank, pipe in enumerate(self.resized().pipes):
            if name := listed.get(pipe.id, self._group_of(pipe)):
                groups.setdefault(name, []).append(rank)
        if self.group_by == "diameter":
            groups = dict(sorted(groups.items(), key=lambda group: (len(group[0]), group[0])))
        if not 1 <= len(groups) <= MOST_GROUPS:
            raise InputError(
                _TOO_MANY.format(count=len(groups), most=MOST_GROUPS), field="group_by"
            )
        return groups

    def _group_of(self, pipe: Pipe) -> str:
        """`*` gathers all the pipes that nothing else names."""
        return {
            "material": pipe.material.strip() or "*",
            "diameter": f"Ø{pipe.diameter_mm:.0f}",
            "tag": pipe.tag.strip() or "*",
            "roughness": f"{pipe.roughness:g}",
            "all": "*",
            "list": "",
        }[self.group_by]

    def during(self, name: str) -> NetworkData:
        """The network as it was during a test."""
        test = next((test for test in self.tests if test.test == name), None)
        if test is None:
            return self.loaded()
        changes = {"demand_factor": self.demand_factor * test.demand_factor}
        if test.source_level_m is not None:
            changes["source_level_m"] = test.source_level_m
        network = self.model_copy(update=changes).loaded()
        burning = [test.hydrant] if test.hydrant else []
        hydrant = {"fire_nodes": burning, "fire_flow_l_s": test.hydrant_flow_l_s}
        return network.model_copy(update=hydrant).loaded()
