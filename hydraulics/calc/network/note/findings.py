"""What the reader learns first, and the warnings."""

import numpy as np

from calcnote import NoteBuilder, Quantity, Text, listing
from hydraulics.calc.headloss import ROUGHNESS
from hydraulics.calc.network.note.review import Review, largest
from hydraulics.calc.network.state import friction_of

_SUPPLY = Text(
    "The network, {length} long, delivers {demand}.",
    "Le réseau, long de {length}, distribue {demand}.",
)
_PRESSURES = Text(
    "Beyond the source, the lowest pressure is {least}, at node {worst}, against {limit} required. The highest pressure, flowing or at rest, is {most}, at node {highest}.",
    "En aval de l'alimentation, la pression au sol la plus faible est de {least}, au nœud {worst}, pour {limit} demandés. La pression la plus forte, en service ou à l'arrêt, est de {most}, au nœud {highest}.",
)
_AT_SOURCE = Text(
    "Node {node}, where the network is fed, also serves consumers, with {pressure} of pressure.",
    "Le nœud {node}, où le réseau est alimenté, dessert aussi des usagers, sous {pressure} de pression.",
)
_VELOCITIES = Text(
    "The velocity reaches {most}, in pipe {pipe}.",
    "La vitesse atteint {most}, dans le tronçon {pipe}.",
)
_TOO_FAST = Text(
    "It exceeds {limit} in {count} pipe{count||s} out of {all}.",
    "Elle dépasse {limit} dans {count} tronçon{count||s} sur {all}.",
)
_TOO_SLOW = Text(
    "It stays under {limit} in {count} pipe{count||s} out of {all}.",
    "Elle reste sous {limit} dans {count} tronçon{count||s} sur {all}.",
)
_BY_HARDY_CROSS = Text(
    "The network was balanced by Hardy-Cross, then solved again by EPANET: the piezometric levels differ by at most {gap}.",
    "Le réseau a été équilibré par la méthode de Hardy-Cross, puis recalculé par EPANET : les cotes piézométriques diffèrent d'au plus {gap}.",
)
_BY_EPANET = Text("The network was solved by EPANET.", "Le réseau a été calculé par EPANET.")
_CUT_OFF = Text(
    "Nodes cut off from every source, which have no pressure: {names}. Demand left unserved: {demand}.",
    "Nœuds isolés de toute source, donc sans pression : {names}. Demande non desservie : {demand}.",
)
_NEGATIVE = Text(
    "The pressure is negative at these nodes: {names}. No water can be drawn there, and air or dirty water may get in.",
    "La pression est négative en ces nœuds : {names}. Aucun puisage n'y est possible, et de l'air ou de l'eau souillée peut y entrer.",
)
_SHORTFALL = Text(
    "For want of pressure, these nodes get less than their demand: {names}.",
    "Faute de pression, ces nœuds ne reçoivent pas toute leur demande : {names}.",
)
_STALLED = Text(
    "These pumps are switched on but deliver nothing, for want of head, water or an outlet: {names}.",
    "Ces pompes sont en marche mais ne débitent pas, faute de HMT, d'eau ou d'exutoire : {names}.",
)
_OFF_CURVE = Text(
    "These pumps work beyond the ends of their curves, which were extended: {names}.",
    "Ces pompes fonctionnent hors de leur courbe, qui a été prolongée : {names}.",
)
_ODD_ROUGHNESS = Text(
    "The roughness of these pipes is far outside {low} to {high}, the usual range for this law; it may be meant for another: {names}.",
    "La rugosité de ces tronçons sort nettement de la plage usuelle de la formule ({low} à {high}) ; elle vaut peut-être pour une autre : {names}.",
)


def write_findings(note: NoteBuilder, review: Review) -> None:
    length = float(review.state.lengths.sum())
    note.finding(
        _SUPPLY.format(
            length=Quantity(length, "m", 0) if length < 1e4 else Quantity(length / 1000, "km", 1),
            demand=Quantity(review.total_demand_l_s, "l/s", 2),
        )
    )
    write_extremes(note, review, with_source=True)
    if comparison := review.solved.comparison:
        gap = max(float(np.ceil(comparison.head.value * 1000)), 1) / 1000
        note.finding(_BY_HARDY_CROSS.format(gap=Quantity(gap, "m", 3)))
    elif review.solved.method == "epanet":
        note.finding(_BY_EPANET)
    write_warnings(note, review)


def write_extremes(note: NoteBuilder, review: Review, *, with_source: bool = False) -> None:
    inputs, state = review.inputs, review.state
    if review.worst_node is not None and review.highest_node is not None:
        note.finding(
            _PRESSURES.format(
                worst=state.node_ids[review.worst_node],
                least=Quantity(float(review.pressure[review.worst_node]), "m", 2),
                limit=Quantity(inputs.min_pressure_m, "m"),
                most=Quantity(float(review.highest_pressure[review.highest_node]), "m", 2),
                highest=state.node_ids[review.highest_node],
            )
        )
    if with_source:
        _write_served_source(note, review)
    if review.fastest_pipe is not None:
        note.finding(
            _VELOCITIES.format(
                most=Quantity(float(review.velocity[review.fastest_pipe]), "m/s", 2),
                pipe=review.pipe_ids[review.fastest_pipe],
            )
        )
    for sentence, outside, limit in (
        (_TOO_FAST, review.too_fast, inputs.max_velocity_m_s),
        (_TOO_SLOW, review.too_slow, inputs.min_velocity_m_s),
    ):
        if count := int(outside.sum()):
            running = int(review.running.sum())
            note.finding(sentence.format(limit=Quantity(limit, "m/s"), count=count, all=running))


def _write_served_source(note: NoteBuilder, review: Review) -> None:
    """A source is held to no least pressure, yet its own consumers may be the worst served."""
    state = review.state
    node = largest(-review.pressure, state.is_source & (state.demand > 0) & (review.pressure > 0))
    worst = review.worst_node
    if node is not None and worst is not None and review.pressure[node] < review.pressure[worst]:
        pressure = Quantity(float(review.pressure[node]), "m", 2)
        note.finding(_AT_SOURCE.format(node=state.node_ids[node], pressure=pressure))


def write_warnings(note: NoteBuilder, review: Review) -> None:
    for warning in (*_node_warnings(review), *_link_warnings(review), *review.solution.warnings):
        note.warning(warning)


def _node_warnings(review: Review) -> list[Text]:
    solution, state, found = review.solution, review.state, []
    if names := review.nodes_named(solution.cut_off):
        unserved = Quantity(
            1000 * float(state.demand[solution.cut_off].clip(min=0).sum()), "l/s", 2
        )
        found.append(_CUT_OFF.format(names=listing(names), demand=unserved))
    if names := review.nodes_named(review.junctions & (review.pressure < 0)):
        found.append(_NEGATIVE.format(names=listing(names)))
    if review.inputs.demand_model == "pressure-driven":
        short = (state.demand > 0) & (review.pressure < review.inputs.required_pressure_m)
        if names := review.nodes_named(short & review.junctions):
            found.append(_SHORTFALL.format(names=listing(names)))
    return found


def _link_warnings(review: Review) -> list[Text]:
    solution, state, found = review.solution, review.state, []
    stalled, off_curve = [], []
    pumps = zip(state.pump_curves, solution.speeds.tolist(), strict=True)
    for link, (curve, speed) in enumerate(pumps, state.pumps.start):
        if speed > 0 and solution.flow[link] < 1e-7:
            stalled += [state.link_ids[link]] if state.settings.allowed[link] else []
        elif (
            speed > 0
            and not curve.flow_range[0] <= solution.flow[link] / speed <= curve.flow_range[1]
        ):
            off_curve.append(state.link_ids[link])
    found += [_STALLED.format(names=listing(stalled))] if stalled else []
    found += [_OFF_CURVE.format(names=listing(off_curve))] if off_curve else []
    law, roughness = friction_of(review.inputs)
    low, high = ROUGHNESS[law].usual
    odd = [
        review.pipe_ids[pipe]
        for pipe in np.flatnonzero((roughness < low / 2) | (roughness > 2 * high))
    ]
    if odd:
        if review.inputs.law == "manning":
            low, high = 1 / high, 1 / low
        bounds = {"low": Quantity(low), "high": Quantity(high, ROUGHNESS[law].unit)}
        found.append(_ODD_ROUGHNESS.format(names=listing(odd, most=10), **bounds))
    return found
