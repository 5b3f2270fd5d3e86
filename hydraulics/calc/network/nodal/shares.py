"""The four ways to share a flow. Each prints its method and gives its columns of the table."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcnote import InputError, NoteBuilder, Quantity, Text, listing
from calcnote.expression import Expr, symbol
from hydraulics.calc.network.load import NODES, require_known
from hydraulics.calc.network.nodal.areas import served_cells, sketch
from hydraulics.calc.network.nodal.inputs import AREA, DENSITY, POPULATION, NodalInputs
from hydraulics.calc.network.nodal.spread import NO_SERVICE, SERVING_LENGTH, SPECIFIC_FLOW
from hydraulics.calc.network.state import Floats, State

_MOST_CELLS_DRAWN = 200
_NODAL = Text("Demand of a node", "Débit soutiré en un nœud")
_HALVES = Text(
    "Each pipe gives half of its route flow to each of its ends, or all of it to one end if the other is a source or a tank.",
    "Le débit en route de chaque tronçon est reporté par moitié à ses deux extrémités, ou en entier à l'une si l'autre est une source ou un réservoir.",
)
_BISECTORS = Text(
    "Each node serves the ground that is nearer to it than to any other, bounded by the perpendicular bisectors between neighbouring nodes. Sources and tanks serve none.",
    "Chaque nœud dessert le terrain plus proche de lui que de tout autre, délimité par les médiatrices entre nœuds voisins. Les sources et les réservoirs n'en desservent aucun.",
)
_RESCALED = Text(
    "The coordinates are not in metres: one unit was taken as {scale}, from the pipes' lengths.",
    "Les coordonnées ne sont pas en mètres : d'après les longueurs des tronçons, une unité vaut {scale}.",
)
_NOBODY = Text(
    "No node has a share, so the flow cannot be spread. Fill in this method's data, or choose another.",
    "Aucun nœud n'a de part : le débit ne peut pas être réparti. Compléter les données de la méthode, ou en changer.",
)
_SOME_AREAS = Text(
    "Give the area of every row, or of none. It is missing for: {names}.",
    "Donner la surface de toutes les lignes, ou d'aucune. Elle manque pour : {names}.",
)
_TWICE = Text("These nodes are listed twice: {names}.", "Ces nœuds figurent deux fois : {names}.")


@dataclass(frozen=True)
class Shares:
    """Flows in l/s at each node and tank, and along each link for the method by length."""

    flows: Floats
    columns: list[tuple[Text, Floats, str, int]]  # label, values, unit, decimals
    route_flows: Floats | None = None


def by_length(note: NoteBuilder, inputs: NodalInputs, state: State, flow: Expr) -> Shares:
    lengths, count = inputs.serving_lengths(state), len(state.node_ids)
    specific = inputs.write_specific_flow(note, flow, lengths)
    note.paragraph(_HALVES)
    _write_nodal(note, inputs, 0.5 * symbol("q_s") * symbol("ΣL_i"))
    to_start = np.select([state.is_source[state.starts], state.is_source[state.ends]], [0, 1], 0.5)
    held = np.bincount(state.starts, lengths * to_start, count).astype(float)
    held += np.bincount(state.ends, lengths * (1 - to_start), count)
    return Shares(specific * held, [(SERVING_LENGTH, held, "m", 1)], specific * lengths)


def by_population(note: NoteBuilder, inputs: NodalInputs, state: State, flow: Expr) -> Shares:
    people = np.zeros(len(state.node_ids))
    nodes = _rows_nodes(inputs, state, "populations")
    people[nodes] = [row.population for row in inputs.populations]
    flows = _per_head(note, inputs, flow, people, "populations")
    return Shares(flows, [(POPULATION, people, "inh", 0)])


def by_area(note: NoteBuilder, inputs: NodalInputs, state: State, flow: Expr) -> Shares:
    nodes, usual = _rows_nodes(inputs, state, "areas"), inputs.density_inh_ha
    density = np.full(len(state.node_ids), float(usual))
    density[nodes] = [usual if r.density_inh_ha is None else r.density_inh_ha for r in inputs.areas]
    unmeasured = [row.node for row in inputs.areas if row.area_ha is None]
    if len(unmeasured) == len(nodes):
        areas = _drawn_areas(note, inputs, state)
    elif unmeasured:
        raise InputError(_SOME_AREAS.format(names=listing(unmeasured, 10)), field="areas")
    else:
        areas = np.zeros(len(density))
        areas[nodes] = [row.area_ha for row in inputs.areas]
    served = Text("Area served", "Surface desservie")
    note.given("ΣS", float(areas.sum()), "ha", served, 2, result="area_ha")
    note.equation(symbol("N_i"), symbol("d_i") * symbol("S_i"), POPULATION)
    people = areas * density
    columns = [
        (AREA, areas, "ha", 2),
        (DENSITY, density, "inh/ha", 0),
        (POPULATION, people, "inh", 0),
    ]
    return Shares(_per_head(note, inputs, flow, people, "areas"), columns)


def by_rows(note: NoteBuilder, inputs: NodalInputs, state: State, flow: Expr) -> Shares:
    own = np.zeros(len(state.node_ids))
    own[: len(inputs.nodes)] = [max(node.demand_l_s, 0) for node in inputs.nodes]
    for further in inputs.demands:
        own[state.node_index[further.node]] += max(further.demand_l_s, 0)
    if not own.any():
        raise InputError(_NOBODY, field="spread_by")
    label = Text("Demand in the network's rows", "Débit saisi dans le réseau")
    total = note.given("Σq", float(own.sum()), "l/s", label, 2)
    factor = note.step("k", flow / total, "", Text("Scaling factor", "Coefficient d'ajustement"))
    _write_nodal(note, inputs, symbol("k") * symbol("q_i"))
    return Shares(float(factor) * own, [(label, own, "l/s", 2)])


SHARING: dict[str, Callable[[NoteBuilder, NodalInputs, State, Expr], Shares]] = {
    "length": by_length,
    "population": by_population,
    "area": by_area,
    "rows": by_rows,
}


def _rows_nodes(inputs: NodalInputs, state: State, table: str) -> list[int]:
    names = [row.node for row in getattr(inputs, table)]
    require_known(inputs, table, names, (node.id for node in inputs.nodes), NODES)
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(_TWICE.format(names=listing(twice, 10)), field=table)
    return [state.node_index[name] for name in names]


def _drawn_areas(note: NoteBuilder, inputs: NodalInputs, state: State) -> Floats:
    serving = inputs.serving_lengths(state) > 0
    if not serving.any():
        raise InputError(NO_SERVICE, field="transit_pipes")
    cells = served_cells(state, serving, [(c.x, c.y) for c in inputs.boundary], inputs.reach_m)
    note.paragraph(_BISECTORS)
    if not inputs.boundary:
        note.input(inputs, "reach_m")
    if cells.scale != 1:
        note.warning(_RESCALED.format(scale=Quantity(cells.scale, "m")))
    if len(cells.shapes) <= _MOST_CELLS_DRAWN:
        note.add(sketch(state, cells))
    return cells.areas_ha


def _write_nodal(note: NoteBuilder, inputs: NodalInputs, share: Expr) -> None:
    demand = share + symbol("Q_pt,i") if inputs.point_demands else share
    note.equation(symbol("Q_i"), demand, _NODAL)


def _per_head(
    note: NoteBuilder, inputs: NodalInputs, flow: Expr, people: Floats, table: str
) -> Floats:
    if not people.any():
        raise InputError(_NOBODY, field=table)
    label = Text("Population that shares the flow", "Population de répartition")
    total = note.given("ΣN", float(people.sum()), "inh", label, 0)
    specific = note.step("q_s", flow / total, "l/s/inh", SPECIFIC_FLOW)
    _write_nodal(note, inputs, symbol("q_s") * symbol("N_i"))
    return float(specific) * people
