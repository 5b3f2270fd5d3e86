"""The results, findings and checks of a fire-flow survey."""

from typing import Any

import numpy as np

from calcnote import Note, NoteBuilder, Quantity, Text, listing
from hydraulics.calc.analyses.fire.survey import Survey
from hydraulics.calc.counting import counted

TITLE = Text("Fire flow", "Défense incendie")
RESIDUAL = Text("Residual pressure", "Pression résiduelle")
AVAILABLE = Text("Flow available", "Débit disponible")

_COUNT = Text(
    "The fire flow is available at {adequate} out of {tried} tried one at a time, leaving at least {least} there and at the consumers.",
    "Le débit d'incendie est assuré en {adequate} sur {tried}, essayés un à un, avec au moins {least} sur place et chez les abonnés.",
)
_WORST = Text(
    "The lowest residual pressure is {pressure}, at node {node} under {flow}.",
    "La pression résiduelle la plus faible est de {pressure}, au nœud {node} sous {flow}.",
)
_UNREACHABLE = Text(
    "At the weakest point, node {node}, {flow} cannot be drawn at all: the computed pressure is {pressure}.",
    "Au point le plus faible, le nœud {node}, il est impossible de soutirer {flow} : la pression calculée y est de {pressure}.",
)
_WEAKEST = Text(
    "The least flow available is {flow}, at node {node}; the pressure at node {limiting} limits it.",
    "Le débit disponible le plus faible est de {flow}, au nœud {node} ; il est limité par la pression au nœud {limiting}.",
)
_DRIVEN = Text(
    "The network's demands depend on pressure. They are taken in full here, so that the fire flow stays constant.",
    "Les demandes de ce réseau dépendent de la pression. Elles sont ici prises en totalité, pour que le débit d'incendie reste constant.",
)
_ALREADY_LOW = Text(
    "These consumers are below {least} before any fire, and limit no hydrant but their own: {names}.",
    "Ces abonnés sont déjà sous {least} avant tout incendie, et ne limitent que leur propre poteau : {names}.",
)
_NOT_JUDGED = Text(
    "These nodes have no consumer and too little pressure for a hydrant, like a pump's inlet or a tank's foot. They are left out of the checks: {names}.",
    "Ces nœuds n'ont ni abonné ni pression suffisante pour un poteau, comme une aspiration de pompe ou un pied de réservoir. Ils sont exclus des vérifications : {names}.",
)
_UNSOLVED = Text(
    "Water cannot reach these nodes, or the network has no balanced state with a fire there. Their figures are missing: {names}.",
    "L'eau n'atteint pas ces nœuds, ou le réseau n'a pas d'état équilibré avec un incendie à cet endroit. Leurs valeurs manquent : {names}.",
)
_STRENGTHEN = Text(
    "Enlarge the pipes that lead there, close a loop, or provide a fire reserve nearby.",
    "Augmenter le diamètre des tronçons d'amenée, mailler, ou prévoir une réserve d'incendie à proximité.",
)


def brief_note(survey: Survey) -> Note:
    """The results, findings and checks, without the coverage, the plan and the tables."""
    note = NoteBuilder(TITLE)
    write_verdict(note, survey)
    write_checks(note, survey)
    return note.build()


def write_verdict(note: NoteBuilder, survey: Survey) -> None:
    names, outcomes = survey.base.state.node_ids, survey.outcomes
    note.result("nodes", {names[node]: _row(survey, node) for node in outcomes})
    tried, adequate = len(survey.judged), len(survey.adequate)
    note.result("tried_count", tried, Text("Points tried", "Points essayés"), decimals=0)
    label = Text("Points short of their fire flow", "Points à débit d'incendie insuffisant")
    note.result("inadequate_count", tried - adequate, label, decimals=0)
    least = Quantity.as_typed(survey.inputs.fire_min_pressure_m, "m")
    points = counted(adequate, "point{s}", "point{s}")
    note.finding(_COUNT.format(tried=tried, adequate=points, least=least))

    worst, pressure = _least(survey, "residual_m")
    label = Text("Lowest residual pressure", "Pression résiduelle la plus faible")
    note.result("min_residual_pressure_m", pressure, label, "m", 1)
    note.result("worst_node", None if worst is None else names[worst])
    if worst is not None and pressure is not None:
        flow = Quantity.as_typed(survey.required_l_s[worst], "l/s")
        sentence = _WORST if pressure >= 0 else _UNREACHABLE
        note.finding(
            sentence.format(pressure=Quantity(pressure, "m", 1), node=names[worst], flow=flow)
        )
    if survey.inputs.seek_available_flow:
        weakest, available = _least(survey, "available_l_s")
        label = Text("Least flow available", "Débit disponible le plus faible")
        note.result("min_available_flow_l_s", available, label, "l/s", 1)
        if weakest is not None and (limiting := outcomes[weakest].limiting_node) is not None:
            places = {"node": names[weakest], "limiting": names[limiting]}
            note.finding(_WEAKEST.format(flow=Quantity(available, "l/s", 1), **places))
    _write_warnings(note, survey, least)


def _row(survey: Survey, node: int) -> dict[str, Any]:
    names, outcome = survey.base.state.node_ids, survey.outcomes[node]
    row = {
        "residual_pressure_m": outcome.residual_m,
        "lowest_pressure_m": outcome.lowest_m,
        "lowest_node": name_at(names, outcome.lowest_node),
    }
    if survey.inputs.seek_available_flow:
        row["available_flow_l_s"] = outcome.available_l_s
        row["limiting_node"] = name_at(names, outcome.limiting_node)
    return row


def name_at(names: list[str], position: int | None) -> str | None:
    return None if position is None else names[position]


def _least(survey: Survey, name: str) -> tuple[int | None, float | None]:
    values = ((getattr(survey.outcomes[node], name), node) for node in survey.judged)
    value, node = min((pair for pair in values if pair[0] is not None), default=(None, None))
    return node, value


def _write_warnings(note: NoteBuilder, survey: Survey, least: Quantity) -> None:
    state, inputs = survey.base.state, survey.inputs
    if inputs.demand_model == "pressure-driven":
        note.warning(_DRIVEN)
    unsolved = [
        node
        for node, outcome in survey.outcomes.items()
        if outcome.residual_m is None
        or (inputs.seek_available_flow and outcome.available_l_s is None)
    ]
    low = np.flatnonzero(~state.is_source & (state.demand > 0) & ~survey.watched).tolist()
    for warning, nodes in ((_UNSOLVED, unsolved), (_ALREADY_LOW.format(least=least), low)):
        if nodes:
            note.warning(warning.format(names=listing(state.node_ids[node] for node in nodes)))


def write_checks(note: NoteBuilder, survey: Survey) -> None:
    inputs, state = survey.inputs, survey.base.state
    if left_out := sorted(survey.outcomes.keys() - set(survey.judged)):
        note.paragraph(_NOT_JUDGED.format(names=listing(state.node_ids[n] for n in left_out)))
    outcomes = {state.node_ids[node]: survey.outcomes[node] for node in survey.judged}
    least = inputs.fire_min_pressure_m
    residuals = {name: outcome.residual_m for name, outcome in outcomes.items()}
    label = Text("Residual pressure at the hydrant", "Pression résiduelle au poteau")
    note.check_each("residual-pressure", label, residuals, ">=", least, "m", remedy=_STRENGTHEN)
    lowest = {name: outcome.lowest_m for name, outcome in outcomes.items()}
    label = Text(
        "Lowest pressure in the network, by place of the fire",
        "Pression la plus faible du réseau, selon le lieu de l'incendie",
    )
    note.check_each("network-pressure", label, lowest, ">=", least, "m", remedy=_STRENGTHEN)
    if state.network.pipes:
        _check_velocities(note, survey)


def _check_velocities(note: NoteBuilder, survey: Survey) -> None:
    """By pipe, since one that is too narrow may be the fastest under hundreds of fires."""
    names = survey.base.state.link_ids
    fastest: dict[str, float | None] = {}
    for outcome in (survey.outcomes[node] for node in survey.judged):
        if outcome.fastest_pipe is None or outcome.velocity_m_s is None:
            fastest[""] = None
        else:
            name = names[outcome.fastest_pipe]
            fastest[name] = max(outcome.velocity_m_s, fastest.get(name) or 0)
    note.check_each(
        "max-velocity",
        Text("Highest velocity under fire", "Vitesse la plus forte en cas d'incendie"),
        fastest,
        "<=",
        survey.inputs.fire_max_velocity_m_s,
        "m/s",
        remedy=Text(
            "Enlarge these pipes. The table of the points tried tells which fires load them.",
            "Augmenter le diamètre de ces tronçons. Le tableau des points essayés indique les incendies qui les sollicitent.",
        ),
    )
