"""A network's rows under the load that a sheet puts on them.

Derive a calculation's inputs from `NetworkUnderLoad`, solve `inputs.loaded()`, and print what
was applied with `note.load.write_load`. `NetworkAtLevel` offers the source's level alone.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Self

from calcnote import InputError, Inputs, Problem, Text, field, from_rule, listing
from calcnote.inputs import spec_of
from hydraulics.calc.network import rules
from hydraulics.calc.network.model import Demand, NetworkData, Node, Pattern, Tank, columns
from hydraulics.calc.network.model.columns import Name

LOAD = Text("Load", "Cas de charge")
SOURCE = Text("Source", "Alimentation")
NODE = Text("Node", "Nœud")
LIMITS = Text("Limits", "Valeurs limites")
_CONSTANT = Pattern.model_construct(id="#constant", multipliers=[1.0])

_WHICH_SOURCE = Text(
    "Name the source that takes this water level, among: {known}. Or clear the level to keep the network's own.",
    "Indiquer la source qui reçoit cette cote, parmi : {known}. Ou effacer la cote pour garder celles du réseau.",
)
_LEVELS_SWAPPED = Text(
    "The overflow level is below the source's lowest level.",
    "La cote du trop-plein est inférieure à la cote la plus basse de la source.",
)
_UNKNOWN = Text(
    "{label}: not among the network's {among}: {names}.",
    "{label} : introuvable parmi les {among} du réseau : {names}.",
)
PIPES = Text("pipes", "tronçons")
NODES, JUNCTIONS = Text("nodes", "nœuds"), Text("junctions", "nœuds de distribution")


class NodalDemand(Inputs):
    node: str = field(
        NODE, min_length=1, max_length=columns.MOST_ID_LENGTH, headers=("id", "noeud", "junction")
    )
    demand_l_s: float = field(
        Text("Demand", "Débit soutiré"),
        "l/s",
        ge=0,
        le=columns.MOST_FLOW_L_S,
        headers=("débit", "demande", "q"),
    )


class PipeSize(Inputs):
    pipe: str = field(Text("Pipe", "Tronçon"), min_length=1, max_length=columns.MOST_ID_LENGTH)
    diameter_mm: float = field(Text("Bore", "Diamètre intérieur"), "mm", ge=0.1, le=1e4)
    material: str = field(Text("Material", "Matériau"), default="", max_length=200)
    nominal_diameter_mm: float | None = field(Text("DN", "DN"), "mm", default=None, gt=0, le=1e4)
    pressure_class_bar: float | None = field(Text("PN", "PN"), "bar", default=None, gt=0, le=1000)


def require_known(
    inputs: Inputs, name: str, given: Iterable[str], known: Iterable[str], among: Text
) -> None:
    """Refuse an input of the sheet that names elements which the network does not have."""
    existing = set(known)
    if unknown := [item for item in dict.fromkeys(given) if item not in existing]:
        label = spec_of(type(inputs), name).label
        message = _UNKNOWN.format(label=label, among=among, names=listing(unknown, most=10))
        raise InputError(Problem(message, name))


class NetworkAtLevel(NetworkData):
    source_level_m: float | None = columns.level(
        Text("Lowest water level", "Cote du plan d'eau le plus bas"),
        default=None,
        link=["tank-levels:floor_level_m"],
        group=SOURCE,
        help=Text(
            "The tank's floor. Left empty, the network's own levels hold.",
            "Le radier du réservoir. À défaut, les cotes du réseau s'appliquent.",
        ),
    )
    source_overflow_level_m: float | None = columns.level(
        Text("Overflow level", "Cote du trop-plein"),
        default=None,
        link=["tank-levels:overflow_level_m"],
        group=SOURCE,
        help=Text("Static pressures count from it.", "Origine des pressions statiques."),
    )
    source_node: str = field(
        Text("Source concerned", "Source concernée"),
        default="",
        max_length=columns.MOST_ID_LENGTH,
        group=SOURCE,
        advanced=True,
        help=Text("Needed when there are several.", "À préciser s'il y en a plusieurs."),
    )
    source_headloss_m: float = field(
        Text("Loss from the tank to the source", "Perte de charge de la conduite d'amenée"),
        "m",
        default=0.0,
        ge=0,
        le=1000,
        group=SOURCE,
        advanced=True,
        help=Text(
            "In a feed main that is not drawn, at its largest flow.",
            "Si elle n'est pas dessinée, à son plus fort débit.",
        ),
    )

    def levelled_source(self) -> Node | Tank | None:
        """The source that the sheet's levels apply to, if it gives any."""
        levels = (self.source_level_m, self.source_overflow_level_m)
        if levels == (None, None) and not self.source_headloss_m:
            return None
        sources = [p for p in self.points if isinstance(p, Tank) or p.head_m is not None]
        named = [p for p in sources if p.id == self.source_node or not self.source_node]
        if sources and len(named) != 1:
            known = listing((source.id for source in sources), most=10)
            raise InputError(_WHICH_SOURCE.format(known=known), field="source_node")
        return named[0] if named else None

    @property
    def full_levels(self) -> dict[str, float]:
        top = self.source_overflow_level_m
        source = None if top is None else self.levelled_source()
        return {} if top is None or source is None else {source.id: top}

    def at_level(self, *, over_time: bool = False) -> Self:
        """With the sheet's level in the source's row. `over_time` lets a tank rise and fall."""
        source = self.levelled_source()
        if source is None:
            return self
        is_tank = isinstance(source, Tank)
        own = (
            source.elevation_m + source.initial_level_m
            if isinstance(source, Tank)
            else source.head_m
        )
        level = (own or 0.0) if self.source_level_m is None else self.source_level_m
        top = self.source_overflow_level_m
        if top is not None and top < level:
            raise InputError(_LEVELS_SWAPPED, field="source_overflow_level_m")
        changes: dict[str, Any] = {"head_m": level - self.source_headloss_m, "head_pattern": ""}
        if isinstance(source, Tank):
            floor = source.elevation_m if self.source_level_m is None else level
            top = floor + source.max_level_m if top is None else top
            if over_time:
                changes = _moved(source, floor, top)
            else:
                changes = _held(level - self.source_headloss_m, top)
        table = "tanks" if is_tank else "nodes"
        rows = [r.model_copy(update=changes) if r is source else r for r in getattr(self, table)]
        applied = {
            "source_level_m": None,
            "source_headloss_m": 0.0,
            "source_overflow_level_m": level if top is None else top,
        }
        return self.model_copy(update={table: rows, **applied})


def _moved(tank: Tank, floor_m: float, top_m: float) -> dict[str, Any]:
    depth = top_m - floor_m
    return {
        "elevation_m": floor_m,
        "max_level_m": depth,
        "min_level_m": min(tank.min_level_m, depth),
        "initial_level_m": min(tank.initial_level_m, depth),
    }


def _held(level_m: float, top_m: float) -> dict[str, Any]:
    """Without a section a tank keeps its level, and still gives water when it is at its floor."""
    depths = {"min_level_m": 0.0, "initial_level_m": 0.0, "max_level_m": top_m - level_m}
    return {"elevation_m": level_m, "diameter_m": 0.0, "volume_curve": "", **depths}


class NetworkUnderLoad(NetworkAtLevel):
    nodal_demands: list[NodalDemand] = field(
        Text("Nodal demands", "Débits aux nœuds"),
        default=[],
        max_length=columns.MOST_ROWS,
        link=["nodal-demands:demands"],
        group=LOAD,
        help=Text(
            "At the peak hour. They replace all the demands in the network's rows.",
            "À l'heure de pointe. Ils remplacent tous les débits soutirés saisis dans le réseau.",
        ),
    )
    demand_factor: float = field(
        Text("Factor on the demands", "Coefficient appliqué aux demandes"),
        default=1.0,
        ge=0,
        le=1000,
        group=LOAD,
        help=Text(
            "For a peak hour or a night, without changing the network's rows.",
            "Pour étudier l'heure de pointe ou la nuit sans modifier les données du réseau.",
        ),
    )
    fire_nodes: list[Name] = field(
        Text("Nodes that feed a fire", "Nœuds sollicités par l'incendie"),
        default=[],
        max_length=100,
        group=LOAD,
        help=Text(
            "Each draws a hydrant's flow, all at the same time.",
            "Chacun fournit le débit d'un poteau, tous en même temps.",
        ),
    )
    fire_flow_l_s: float = from_rule(rules.FIRE_FLOW, group=LOAD)

    pipe_sizes: list[PipeSize] = field(
        Text("Sizes in place of those drawn", "Diamètres remplaçant ceux du réseau"),
        default=[],
        max_length=columns.MOST_ROWS,
        group=LOAD,
        advanced=True,
        help=Text("Link it to a sheet that chose them.", "À lier à la fiche qui les a choisis."),
    )

    def resized(self) -> Self:
        """With the sheet's sizes in the pipes' rows."""
        if not self.pipe_sizes:
            return self
        sizes = {row.pipe: row.model_dump(exclude={"pipe"}) for row in self.pipe_sizes}
        require_known(self, "pipe_sizes", sizes, (pipe.id for pipe in self.pipes), PIPES)
        pipes = [pipe.model_copy(update=sizes.get(pipe.id)) for pipe in self.pipes]
        return self.model_copy(update={"pipes": pipes})

    def loaded(self, *, over_time: bool = False) -> Self:
        """The same inputs with all of the load in the network's rows; loading twice adds nothing.

        Nodal demands are drawn as they are, whatever the patterns. With `over_time` each node
        keeps its pattern, scaled so that its highest multiplier gives the nodal demand.
        """
        network = self.resized().at_level(over_time=over_time)
        scale = self.demand_multiplier * self.demand_factor
        applied = {"nodal_demands": [], "demand_factor": 1.0, "fire_nodes": [], "pipe_sizes": []}
        if not (self.nodal_demands or self.fire_nodes):
            return network.model_copy(update=applied | {"demand_multiplier": scale})
        nodes = [n.model_copy(update={"demand_l_s": n.demand_l_s * scale}) for n in network.nodes]
        further = [d.model_copy(update={"demand_l_s": d.demand_l_s * scale}) for d in self.demands]
        constant = _CONSTANT.id if self.default_pattern else ""
        if self.nodal_demands:
            further = self._replace_demands(nodes, further, constant, over_time)
        junctions = (node.id for node in nodes if node.head_m is None)
        require_known(self, "fire_nodes", self.fire_nodes, junctions, JUNCTIONS)
        further += [
            Demand(id=f"#fire{rank}", node=node, demand_l_s=self.fire_flow_l_s, pattern=constant)
            for rank, node in enumerate(self.fire_nodes, len(further))
        ]
        lacks_constant = constant and all(pattern.id != constant for pattern in self.patterns)
        patterns = [*self.patterns, _CONSTANT] if lacks_constant else self.patterns
        rows = {"nodes": nodes, "demands": further, "patterns": patterns, "demand_multiplier": 1.0}
        return network.model_copy(update=applied | rows)

    def _replace_demands(
        self, nodes: list[Node], further: list[Demand], constant: str, over_time: bool
    ) -> list[Demand]:
        """Change `nodes` in place. Negative demands are inflows: they stay, as further demands."""
        given = (row.node for row in self.nodal_demands)
        require_known(self, "nodal_demands", given, (node.id for node in nodes), NODES)
        drawn: defaultdict[str, float] = defaultdict(float)
        for row in self.nodal_demands:
            drawn[row.node] += row.demand_l_s * self.demand_factor
        peaks = {pattern.id: max(pattern.multipliers, default=1.0) for pattern in self.patterns}
        inflows = [row for row in further if row.demand_l_s < 0]
        for rank, node in enumerate(nodes):
            if node.demand_l_s < 0:
                own = {"node": node.id, "demand_l_s": node.demand_l_s, "pattern": node.pattern}
                inflows.append(Demand.model_validate({"id": f"#inflow{rank}", **own}))
            peak = peaks.get(node.pattern or self.default_pattern, 1.0)
            if over_time and peak > 0:
                node.demand_l_s = drawn[node.id] / peak
            else:
                node.demand_l_s, node.pattern = drawn[node.id], constant
        return inflows
