"""The note's results, as scripts and other sheets read them."""

import numpy as np

from calcnote import NoteBuilder, Text
from hydraulics.calc.network.engine import engine_version
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.review import Review, largest, value_at
from hydraulics.calc.network.state import Floats

_LEVEL_DECIMALS = 4


def publish(note: NoteBuilder, review: Review) -> None:
    solution, state, balance = review.solution, review.state, review.solved.balance
    note.engine("EPANET", engine_version())
    note.result("method", review.solved.method)
    nodes = _by_element(
        state.node_ids,
        head_m=solution.head,
        pressure_m=solution.pressure,
        demand_l_s=1000 * solution.demand,
    )
    links = _by_element(
        state.link_ids,
        flow_l_s=1000 * solution.flow,
        velocity_m_s=solution.velocity,
        headloss_m=solution.headloss,
    )
    # Already plain data, and too large to be copied again by `note.result`.
    note.build().results.update(nodes=nodes, links=links)
    note.result("cut_off_nodes", review.nodes_named(solution.cut_off))
    if balance is not None:
        first = 1000 * balance.sweeps[0].correction if balance.sweeps else np.zeros(0)
        names = (loop.name for loop in balance.loops)
        note.result("first_corrections_l_s", dict(zip(names, first, strict=True)))
    _key_figures(note, review)


def _by_element(names: list[str], **columns: Floats) -> dict[str, dict[str, float | None]]:
    table = np.column_stack(list(columns.values()))
    rows = np.where(np.isfinite(table), table.astype(object), np.array(None)).tolist()
    return {
        name: dict(zip(columns, row, strict=True)) for name, row in zip(names, rows, strict=True)
    }


def _for_the_tank(note: NoteBuilder, review: Review) -> None:
    """What sets a tank's levels. Consumers behind a booster or a reducing valve have no say."""
    state, solution = review.state, review.solution
    zone_level = solution.head + solution.head_lost
    levels = np.round(state.fixed_head[state.is_source], _LEVEL_DECIMALS)
    by_gravity = review.served & np.isin(np.round(zone_level, _LEVEL_DECIMALS), levels)
    served = by_gravity if by_gravity.any() else review.served
    worst, feed_loss = largest(-review.pressure, served), 0.0
    if worst is not None and (source := review.inputs.levelled_source()):
        fed_at = solution.head[state.node_index[source.id]]
        if np.isclose(fed_at, zone_level[worst], rtol=1e-9):
            feed_loss = review.inputs.source_headloss_m
    label = Text("Ground level at the worst node", "Cote du nœud le plus défavorisé")
    note.result("worst_node_elevation_m", value_at(state.ground, worst), label, "m", 2)
    label = Text("Ground level at the lowest consumer", "Cote du nœud desservi le plus bas")
    lowest = largest(-state.ground, served)
    note.result("lowest_node_elevation_m", value_at(state.ground, lowest), label, "m", 2)
    label = Text("Head lost to the worst node", "Perte de charge jusqu'au nœud le plus défavorisé")
    lost = value_at(solution.head_lost + feed_loss, worst)
    note.result("worst_node_headloss_m", lost, label, "m", 2)
    label = Text(
        "Water level that feeds the worst node", "Cote d'eau alimentant le nœud le plus défavorisé"
    )
    note.result("tank_level_m", value_at(zone_level + feed_loss, worst), label, "m", 2)


def _key_figures(note: NoteBuilder, review: Review) -> None:
    worst, state = review.worst_node, review.state
    note.result("min_pressure_m", value_at(review.pressure, worst), words.LOWEST_PRESSURE, "m", 1)
    note.result("worst_node", None if worst is None else state.node_ids[worst])
    _for_the_tank(note, review)
    label = Text("Highest pressure", "Pression la plus forte")
    note.result(
        "max_pressure_m", value_at(review.highest_pressure, review.highest_node), label, "m", 1
    )
    label = Text("Highest velocity", "Vitesse la plus forte")
    note.result("max_velocity_m_s", value_at(review.velocity, review.fastest_pipe), label, "m/s", 2)
    note.result("total_demand_l_s", review.total_demand_l_s, words.TOTAL_DEMAND, "l/s", 2)
    note.result("total_length_m", float(state.lengths.sum()), words.TOTAL_LENGTH, "m", 0)
    if comparison := review.solved.comparison:
        note.result("epanet.head_difference_m", comparison.head.value)
        note.result("epanet.flow_difference_l_s", comparison.flow.value)
