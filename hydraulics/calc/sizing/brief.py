"""What is asked of the optimiser: a network, the sizes on offer, and the loads to carry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calcnote import InputError, Label, Quantity, Text, listing
from hydraulics.calc.network.model import Demand, NetworkData, Pattern
from hydraulics.calc.network.state import Floats, Indexes

Limit = float | Mapping[str, float] | None
MOST_LINKS_BY_CASES = 600_000  # bounds the memory that one trial takes

_TOO_MANY_CASES = Text(
    "{cases} load cases are too many for a network of this size: the limit is {most}. List the nodes that have a hydrant, or only the least favoured of them.",
    "{cases} cas de charge, c'est trop pour un réseau de cette taille : la limite est de {most}. Indiquer les nœuds équipés d'un poteau, ou seulement les plus défavorisés.",
)


@dataclass(frozen=True)
class Size:
    """Without a roughness of its own, a size leaves the pipe the one it has."""

    diameter_mm: float
    cost_per_m: float
    roughness: float | None = None
    material: str = ""
    nominal_diameter_mm: float | None = None
    pressure_class_bar: float | None = None

    @property
    def cells(self) -> dict[str, Any]:
        """What it changes in a pipe's row. An old nominal diameter never stays."""
        given = {
            name: value for name, value in vars(self).items() if value and name != "cost_per_m"
        }
        return {"nominal_diameter_mm": None} | given


@dataclass(frozen=True)
class LoadCase:
    """A limit is one number for every junction, or one for each junction that it names."""

    name: Label
    min_pressure_m: Limit
    max_pressure_m: Limit = None
    max_velocity_m_s: float | None = None
    demand_factor: float = 1.0
    added_l_s: Mapping[str, float] = field(default_factory=dict)
    max_gradient_m_km: float | None = None

    def applied_to(self, network: NetworkData) -> NetworkData:
        """The network under this load. Added flows follow no pattern and no multiplier."""
        multiplier = self.multiplier(network)
        changes: dict[str, object] = {"demand_multiplier": multiplier}
        if self.added_l_s:
            taken = {pattern.id for pattern in network.patterns} | {d.id for d in network.demands}
            names = (name for n in range(len(taken) + 10**6) if (name := f"~{n}") not in taken)
            flat = Pattern.model_validate({"id": next(names), "multipliers": [1.0]})
            added = [
                Demand(id=next(names), node=node, pattern=flat.id, demand_l_s=0).model_copy(
                    update={"demand_l_s": flow / multiplier}
                )
                for node, flow in self.added_l_s.items()
            ]
            changes |= {
                "patterns": [*network.patterns, flat],
                "demands": [*network.demands, *added],
            }
        return network.model_copy(update=changes)

    def multiplier(self, network: NetworkData) -> float:
        """Never zero, because EPANET also applies it to the added flows."""
        return max(network.demand_multiplier * self.demand_factor, 1e-9)


class Brief:
    """A design is an array with, for each pipe, the rank of its size. Locked pipes have rank 0.

    The tables `diameter` (m), `roughness` and `cost` have a row per pipe and a column per size.
    """

    def __init__(
        self,
        network: NetworkData,
        sizes: Sequence[Size],
        cases: Sequence[LoadCase],
        *,
        locked: Sequence[str] = (),
        min_diameter_mm: float = 0.0,
    ) -> None:
        check_case_count(network, len(cases), "load_cases")
        self.network, self.cases = network, list(cases)
        self.sizes = _on_offer(sizes, min_diameter_mm)
        pipes, kept = network.pipes, set(locked)
        _require_known(network, self.cases, kept)
        self.free = np.array([pipe.id not in kept for pipe in pipes], dtype=bool)
        if not self.free.any():
            message = Text(
                "There is no pipe to size: the network has none, or all are locked.",
                "Aucune conduite à dimensionner : le réseau n'en a pas, ou toutes sont conservées.",
            )
            raise InputError(message, field="locked_pipes")
        self.rows = np.arange(len(pipes))
        self.length = np.array([pipe.length_m for pipe in pipes], dtype=float)
        free = self.free[:, None]
        own_diameter = np.array([[pipe.diameter_mm] for pipe in pipes], dtype=float)
        own_roughness = np.array([[pipe.roughness] for pipe in pipes], dtype=float)
        offered = np.array([size.roughness for size in self.sizes], dtype=float)
        self.diameter = np.where(free, [s.diameter_mm for s in self.sizes], own_diameter) / 1000
        self.roughness = np.where(free & ~np.isnan(offered), offered, own_roughness)
        self.cost = free * np.outer(self.length, [size.cost_per_m for size in self.sizes])
        self.top = np.where(self.free, len(self.sizes) - 1, 0)

    def cost_of(self, design: Indexes) -> float:
        return float(self.cost[self.rows, design].sum())

    def nearest(self, diameter_m: Floats) -> Indexes:
        return np.abs(np.log(self.diameter / diameter_m[:, None])).argmin(axis=1)

    def drawn(self) -> Indexes:
        """The sizes nearest to the diameters that the network came with."""
        return self.nearest(np.array([pipe.diameter_mm / 1000 for pipe in self.network.pipes]))

    def built(self, design: Indexes) -> NetworkData:
        cells = [size.cells for size in self.sizes]
        pipes = [
            pipe.model_copy(update=cells[rank]) if free else pipe
            for pipe, rank, free in zip(self.network.pipes, design, self.free, strict=True)
        ]
        return self.network.model_copy(update={"pipes": pipes})

    def limits(self, limit: Limit) -> Floats:
        """One for each node of the network; NaN where there is none, as at sources and tanks."""
        nodes = self.network.nodes
        values = np.full(len(nodes) + len(self.network.tanks), np.nan)
        if isinstance(limit, Mapping):
            values[: len(nodes)] = [limit.get(node.id, np.nan) for node in nodes]
        elif limit is not None:
            values[: len(nodes)] = limit
        values[[index for index, node in enumerate(nodes) if node.head_m is not None]] = np.nan
        return values


def check_case_count(network: NetworkData, count: int, field: str) -> None:
    most = max(2, MOST_LINKS_BY_CASES // max(len(network.links), len(network.nodes), 1))
    if count > most:
        raise InputError(_TOO_MANY_CASES.format(cases=count, most=most), field=field)


def _on_offer(sizes: Sequence[Size], min_diameter_mm: float) -> list[Size]:
    """By rising bore; of two sizes with one bore, the cheaper."""
    dearest_first = sorted(sizes, key=lambda size: -size.cost_per_m)
    by_bore = {s.diameter_mm: s for s in dearest_first if s.diameter_mm >= min_diameter_mm}
    if not by_bore:
        message = Text(
            "No size of the catalogue has a bore of {least} or more.",
            "Aucun diamètre intérieur du catalogue n'atteint {least}.",
        )
        least = Quantity(min_diameter_mm, "mm")
        raise InputError(message.format(least=least), field="min_diameter_mm")
    return [by_bore[bore] for bore in sorted(by_bore)]


def _require_known(network: NetworkData, cases: list[LoadCase], locked: set[str]) -> None:
    if unknown := locked - {pipe.id for pipe in network.pipes}:
        message = Text(
            "These locked pipes do not exist: {names}.",
            "Ces conduites à conserver n'existent pas : {names}.",
        )
        raise InputError(message.format(names=listing(sorted(unknown))), field="locked_pipes")
    points = {point.id for point in network.points}
    junctions = {node.id for node in network.nodes if node.head_m is None}
    for case in cases:
        unknown |= case.added_l_s.keys() - junctions
        for limit in (case.min_pressure_m, case.max_pressure_m):
            unknown |= limit.keys() - points if isinstance(limit, Mapping) else set()
    if unknown:
        message = Text(
            "These nodes are given a limit or a flow, but are not junctions of the network: {names}.",
            "Ces nœuds reçoivent une limite ou un débit, mais ne sont pas des nœuds de consommation du réseau : {names}.",
        )
        raise InputError(message.format(names=listing(sorted(unknown))))
