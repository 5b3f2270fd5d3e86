"""The inputs of a sizing sheet, and the brief that they make."""

from typing import Literal

import numpy as np

from calcnote import InputError, Inputs, Text, field, from_rule
from hydraulics.calc.catalogue import (
    CataloguePipe,
    Material,
    catalogue_field,
    material_field,
    series,
    with_illustrative_prices,
)
from hydraulics.calc.headloss import ROUGHNESS
from hydraulics.calc.network import rules
from hydraulics.calc.network.load import JUNCTIONS, LOAD, NetworkUnderLoad, require_known
from hydraulics.calc.network.model.columns import MOST_ID_LENGTH, MOST_ROWS, Name
from hydraulics.calc.network.state import State
from hydraulics.calc.network.works import is_existing
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.brief import Brief, LoadCase, Size, check_case_count
from hydraulics.calc.sizing.optimise import MOST_SECONDS
from hydraulics.calc.sizing.rules import MIN_BORE

_PIPES = Text("Pipes", "Tuyaux")
_LIMITS = Text("Limits", "Valeurs limites")
_SEARCH = Text("Search", "Recherche")
_WITH_FIRE = {"fire": ("each", "listed")}
PEAK_HOUR = Text("Peak hour", "Heure de pointe")
_FIRE_AT = Text("Fire at {nodes}", "Incendie en {nodes}")
_NO_PRICE = Text(
    "The catalogue has no price in {currency} for this material and class. Enter the prices in the pipe catalogue.",
    "Le catalogue n'a aucun prix en {currency} pour ce matériau et cette classe. Saisir les prix dans le catalogue de tuyaux.",
)
_NO_FIRE_NODE = Text(
    "Name the nodes that feed the fire, or choose another fire case.",
    "Indiquer les nœuds sollicités par l'incendie, ou choisir un autre cas d'incendie.",
)
_NOT_A_HEIGHT = Text(
    "The catalogue's roughness is a height in mm, which the network's head-loss law does not take.",
    "La rugosité du catalogue est une hauteur en mm, que la loi de perte de charge du réseau n'utilise pas.",
)
_FLOW_WITHOUT_NODE = Text(
    "Load case “{name}”: name the node that draws the added flow.",
    "Cas de charge « {name} » : indiquer le nœud qui soutire le débit ajouté.",
)


class NodeLimit(Inputs):
    node: str = field(words.NODE, min_length=1, max_length=MOST_ID_LENGTH)
    min_pressure_m: float | None = field(words.MIN_PRESSURE, "m", default=None, ge=-10, le=1000)
    max_pressure_m: float | None = field(words.MAX_PRESSURE, "m", default=None, ge=0, le=10_000)


class CaseRow(Inputs):
    """A limit left empty is that of the peak hour."""

    name: str = field(words.CASE, min_length=1, max_length=100)
    demand_factor: float = field(words.FACTOR, default=1.0, ge=0, le=1000)
    node: str = field(words.NODE, default="", max_length=MOST_ID_LENGTH)
    added_l_s: float = field(words.ADDED, "l/s", default=0.0, ge=0, le=1e6)
    min_pressure_m: float | None = field(words.MIN_PRESSURE, "m", default=None, ge=0, le=1000)
    max_velocity_m_s: float | None = field(words.MAX_VELOCITY, "m/s", default=None, gt=0, le=100)


class SizingInputs(NetworkUnderLoad):
    fire: Literal["each", "listed", "none"] = field(
        Text("Fire case", "Cas d'incendie"),
        default="each",
        group=LOAD,
        choices={
            "each": Text("At each hydrant in turn", "À chaque poteau, tour à tour"),
            "listed": Text("Only at the nodes that feed a fire", "Aux seuls nœuds sollicités"),
            "none": Text("None", "Aucun"),
        },
    )
    hydrants: list[Name] = field(
        Text("Nodes with a hydrant", "Nœuds équipés d'un poteau"),
        default=[],
        max_length=MOST_ROWS,
        group=LOAD,
        when={"fire": ("each",)},
        help=Text("Left empty, every node with a demand.", "À défaut, tous les nœuds desservis."),
    )
    fire_demand_factor: float = field(
        Text(
            "Share of the peak drawn during a fire", "Part de la pointe soutirée pendant l'incendie"
        ),
        default=1.0,
        ge=0,
        le=10,
        group=LOAD,
        advanced=True,
        when=_WITH_FIRE,
    )
    load_cases: list[CaseRow] = field(
        words.FURTHER_CASES, default=[], max_length=100, group=LOAD, advanced=True
    )
    material: Material = material_field(group=_PIPES)
    pressure_class_bar: float = field(
        Text("Least pressure class", "Classe de pression minimale"),
        "bar",
        default=10.0,
        ge=0,
        le=1000,
        group=_PIPES,
    )
    min_diameter_mm: float = from_rule(MIN_BORE, group=_PIPES)
    locked_pipes: list[Name] = field(
        words.LOCKED,
        default=[],
        max_length=MOST_ROWS,
        group=_PIPES,
        help=Text(
            "They keep their diameter and cost nothing, as existing pipes do.",
            "Elles gardent leur diamètre et ne sont pas chiffrées, comme les conduites existantes.",
        ),
    )
    keep_existing: bool = field(
        Text(
            "Also lock the pipes tagged “existing”",
            "Conserver aussi celles étiquetées « existant »",
        ),
        default=False,
        initial=True,
        group=_PIPES,
    )
    catalogue_roughness: bool = field(
        Text("Take the catalogue's aged roughness", "Prendre la rugosité en service du catalogue"),
        default=False,
        group=_PIPES,
        advanced=True,
    )
    catalogue: list[CataloguePipe] = catalogue_field(group=_PIPES)
    currency: str = field(
        Text("Currency", "Monnaie"),
        default="EUR",
        max_length=3,
        project="currency",
        group=_PIPES,
        advanced=True,
    )
    min_pressure_m: float = from_rule(rules.MIN_PRESSURE, group=_LIMITS)
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY, group=_LIMITS)
    limit_gradient: bool = field(
        Text("Limit the head-loss gradient", "Limiter la perte de charge unitaire"),
        default=False,
        initial=True,
        group=_LIMITS,
        help=Text("At the peak hour.", "À l'heure de pointe."),
    )
    max_gradient_m_km: float = from_rule(
        rules.MAX_GRADIENT, group=_LIMITS, when={"limit_gradient": (True,)}
    )
    fire_min_pressure_m: float = from_rule(rules.FIRE_MIN_PRESSURE, group=_LIMITS, when=_WITH_FIRE)
    fire_max_velocity_m_s: float = from_rule(
        rules.FIRE_MAX_VELOCITY, group=_LIMITS, when=_WITH_FIRE
    )
    max_flowing_pressure_m: float | None = field(
        Text("Greatest flowing pressure", "Pression dynamique maximale"),
        "m",
        default=None,
        gt=0,
        le=10_000,
        group=_LIMITS,
        advanced=True,
        help=Text(
            "Diameters do not lower the static pressure, which the network's own sheet checks.",
            "Les diamètres ne réduisent pas la pression statique, que vérifie la fiche du réseau.",
        ),
    )
    node_limits: list[NodeLimit] = field(
        Text("Limits of particular nodes", "Limites propres à certains nœuds"),
        default=[],
        max_length=MOST_ROWS,
        group=_LIMITS,
        advanced=True,
    )
    seconds: float = field(
        Text("Time allowed", "Durée de la recherche"),
        "s",
        default=20.0,
        ge=0.1,
        le=MOST_SECONDS,
        group=_SEARCH,
    )
    seed: int = field(
        Text("Random seed", "Graine aléatoire"),
        default=1,
        ge=0,
        le=2**32,
        group=_SEARCH,
        advanced=True,
    )

    def offered(self) -> list[CataloguePipe]:
        priced = with_illustrative_prices(self.catalogue, self.currency)
        series(priced, self.material, self.pressure_class_bar)  # refuses a material that is absent
        try:
            known = (pipe for pipe in priced if pipe.price_per_m is not None)
            return series(known, self.material, self.pressure_class_bar)
        except InputError:
            raise InputError(_NO_PRICE.format(currency=self.currency), field="catalogue") from None

    def peak(self) -> "SizingInputs":
        """The network at the peak hour, without fire."""
        return self.model_copy(update={"fire_nodes": []}).loaded()

    def brief(self, peak: "SizingInputs") -> Brief:
        if self.catalogue_roughness and not (
            self.law in ROUGHNESS and ROUGHNESS[self.law].is_height
        ):
            raise InputError(_NOT_A_HEIGHT, field="catalogue_roughness")
        sizes = [
            Size(
                pipe.bore_mm,
                float(pipe.price_per_m or 0),
                max(pipe.roughness_aged_mm, 1e-4) if self.catalogue_roughness else None,
                pipe.material,
                pipe.nominal_diameter_mm,
                pipe.pressure_class_bar,
            )
            for pipe in self.offered()
        ]
        cases = self._cases(State(peak))
        existing = [pipe.id for pipe in self.pipes if is_existing(pipe)]
        locked = self.locked_pipes + (existing if self.keep_existing else [])
        return Brief(peak, sizes, cases, locked=locked, min_diameter_mm=self.min_diameter_mm)

    def _cases(self, state: State) -> list[LoadCase]:
        """Consumers are owed the least pressure; other junctions must only stay above zero."""
        junctions = [state.node_ids[node] for node in np.flatnonzero(~state.is_source)]
        served = [
            node for node in junctions if state.demand[state.node_index[node]] > 0
        ] or junctions
        named = {
            "hydrants": self.hydrants if self.fire == "each" else [],
            "fire_nodes": self.fire_nodes,
            "node_limits": [row.node for row in self.node_limits],
            "load_cases": [row.node for row in self.load_cases if row.node],
        }
        for name, nodes in named.items():
            require_known(self, name, nodes, junctions, JUNCTIONS)

        def owed(pressure_m: float, *others: str) -> dict[str, float]:
            return dict.fromkeys(junctions, 0.0) | dict.fromkeys((*served, *others), pressure_m)

        rows, ceiling = self.node_limits, self.max_flowing_pressure_m
        least = owed(self.min_pressure_m)
        least |= {row.node: row.min_pressure_m for row in rows if row.min_pressure_m is not None}
        most = dict.fromkeys(junctions, ceiling) if ceiling else {}
        most |= {row.node: row.max_pressure_m for row in rows if row.max_pressure_m is not None}
        fires = self._fires(served)
        check_case_count(self, 1 + len(self.load_cases) + len(fires), "hydrants")
        gradient = self.max_gradient_m_km if self.limit_gradient else None
        cases = [
            LoadCase(PEAK_HOUR, least, most, self.max_velocity_m_s, max_gradient_m_km=gradient)
        ]
        for row in self.load_cases:
            if row.added_l_s and not row.node:
                raise InputError(_FLOW_WITHOUT_NODE.format(name=row.name), field="load_cases")
            added = {row.node: row.added_l_s} if row.node else {}
            own = least if row.min_pressure_m is None else owed(row.min_pressure_m, *added)
            velocity = row.max_velocity_m_s or self.max_velocity_m_s
            cases.append(LoadCase(row.name, own, most, velocity, row.demand_factor, added))
        return cases + [
            LoadCase(
                _FIRE_AT.format(nodes=", ".join(nodes)),
                owed(self.fire_min_pressure_m, *nodes),
                max_velocity_m_s=self.fire_max_velocity_m_s,
                demand_factor=self.fire_demand_factor,
                added_l_s={node: self.fire_flow_l_s * nodes.count(node) for node in nodes},
            )
            for nodes in fires
        ]

    def _fires(self, served: list[str]) -> list[list[str]]:
        if self.fire == "listed" and not self.fire_nodes:
            raise InputError(_NO_FIRE_NODE, field="fire_nodes")
        if self.fire == "none" or not self.fire_flow_l_s:
            return []
        in_turn = dict.fromkeys(self.hydrants or served) if self.fire == "each" else {}
        together = [self.fire_nodes] if self.fire_nodes else []
        return together + [[node] for node in in_turn if [node] != self.fire_nodes]
