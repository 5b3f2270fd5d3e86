"""The `fire-flow` calculation."""

import numpy as np

from calcnote import Monitor, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.figures import Plan
from calcnote.tables import number_column, text_column
from hydraulics.calc.analyses.fire.inputs import REQUIRED_FLOW, FireFlowInputs
from hydraulics.calc.analyses.fire.survey import Survey, survey
from hydraulics.calc.analyses.fire.verdict import (
    AVAILABLE,
    RESIDUAL,
    TITLE,
    name_at,
    write_checks,
    write_verdict,
)
from hydraulics.calc.analyses.layout import ASSUMPTIONS, CHECKS, METHOD, MOST_ROWS, RESULTS
from hydraulics.calc.analyses.loads import write_design_load
from hydraulics.calc.analyses.trials import write_engine
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.plan import bare_plan, theme

_BEFORE = Text("Pressure before the fire", "Pression avant l'incendie")
_COVERED = Text("Length within reach of a hydrant", "Linéaire à portée d'un poteau")
_METHOD = Text(
    "The fire flow is added to the demands at one point at a time, and the network is solved by EPANET at time zero. The residual pressure is that of the point itself. The flow available is the largest that leaves the least pressure both there and at every consumer; the limiting node is the first to fall to it. A solution is kept only if its flows balance at every node.",
    "Le débit d'incendie est ajouté aux demandes en un point à la fois, et le réseau est calculé par EPANET à l'instant initial. La pression résiduelle est celle du point lui-même. Le débit disponible est le plus grand qui laisse la pression minimale sur place et chez tous les abonnés ; le nœud limitant est le premier à l'atteindre. Une solution n'est retenue que si ses débits s'équilibrent en chaque nœud.",
)
_REACH = Text(
    "Distances are measured along the pipes, to the nearest point that gives its fire flow.",
    "Les distances sont mesurées le long des conduites, jusqu'au plus proche point qui fournit son débit d'incendie.",
)
_COVERAGE = Text(
    "{share} of the network's length lies within {reach} of a point that gives its fire flow.",
    "{share} du linéaire du réseau se trouve à moins de {reach} d'un point qui fournit son débit d'incendie.",
)
_NO_LIST = Text(
    "No hydrant is listed, so every node tried is taken to have one.",
    "Aucune liste de poteaux n'étant saisie, chaque nœud essayé est supposé en porter un.",
)
_CEILING = Text(
    "Where no node limits the flow, the search stopped at {most}. A negative pressure means that the flow cannot be drawn.",
    "Sans nœud limitant, la recherche s'est arrêtée à {most}. Une pression négative signifie que le débit ne peut pas être soutiré.",
)


@calculation(
    "fire-flow",
    TITLE,
    Text(
        "Residual pressure and flow available at every hydrant or junction, and their coverage.",
        "Pression résiduelle et débit disponible à chaque poteau ou nœud, et couverture du réseau.",
    ),
    stage="network",
    key_figure="min_residual_pressure_m",
    pace="long",
    dataset="network",
    order=60,
)
def fire_flow(inputs: FireFlowInputs, monitor: Monitor) -> Note:
    monitor.report(0, Text("Trying each hydrant", "Essai de chaque poteau"))
    return full_note(survey(inputs, monitor))


def full_note(found: Survey) -> Note:
    note, inputs = NoteBuilder(TITLE), found.inputs
    write_verdict(note, found)
    note.heading(ASSUMPTIONS)
    write_design_load(note, inputs)
    for name in ("fire_flow_l_s", "fire_min_pressure_m", "hydrant_reach_m"):
        if name != "fire_flow_l_s" or not inputs.fire_nodes:
            note.input(inputs, name)
    if inputs.hydrant_bore_mm and not inputs.hydrants:
        note.input(inputs, "hydrant_bore_mm")
    note.heading(METHOD)
    note.paragraph(_METHOD)
    write_engine(note, found.base.state)
    note.heading(RESULTS)
    note.add(_plan(found))
    is_long = len(found.outcomes) > MOST_ROWS
    if is_long:
        lowest = np.nan_to_num(found.by_node("lowest_m"), nan=-np.inf)
        weakest = sorted(found.judged, key=lambda node: lowest[node])[:MOST_ROWS]
        title = Text("The weakest points", "Points les plus faibles")
        _write_table(note, found, title, weakest, "points")
    else:
        title = Text("Points tried", "Points essayés")
        _write_table(note, found, title, list(found.outcomes), "points")
    _write_coverage(note, found)
    note.heading(CHECKS)
    write_checks(note, found)
    _check_coverage(note, found)
    if is_long:
        title = Text("All points tried", "Ensemble des points essayés")
        note.heading(title, annex=True)
        _write_table(note, found, title, list(found.outcomes), "all-points")
    return note.build()


def _plan(found: Survey) -> Plan:
    inputs, state = found.inputs, found.base.state
    least, reach, flow = inputs.fire_min_pressure_m, inputs.hydrant_reach_m, inputs.fire_flow_l_s
    pressures = [0, least, least + 10, least + 20]
    distance = Text("Distance to a sound hydrant", "Distance à un poteau conforme")
    before = np.where(state.is_source, np.nan, found.base.pressure)
    plan = bare_plan(state)
    plan.key = "plan"
    plan.title = Text("Fire flow and hydrant coverage", "Défense incendie et couverture du réseau")
    plan.node_themes = [
        theme(RESIDUAL, "m", found.by_node("residual_m"), pressures, 1),
        theme(_BEFORE, "m", before, pressures, 1),
    ]
    if inputs.seek_available_flow:
        flows = [flow * factor for factor in (0.5, 1, 2, 4)]
        plan.node_themes.insert(
            1, theme(AVAILABLE, "l/s", found.by_node("available_l_s"), flows, 1)
        )
    for shown in plan.node_themes:
        shown.low_is_bad = True
    plan.node_themes.append(
        theme(distance, "m", found.distances_m, [reach / 2, reach, 2 * reach], 0)
    )
    lengths = np.where(state.lengths > 0, state.lengths, np.nan)
    beyond = Text("Length not covered", "Linéaire non couvert")
    plan.link_themes = [theme(beyond, "%", 100 - 100 * found.covered_m / lengths, [1, 50, 99], 0)]
    return plan


def _write_table(note: NoteBuilder, found: Survey, title: Text, nodes: list[int], key: str) -> None:
    inputs, state = found.inputs, found.base.state
    rows, names = [found.outcomes[node] for node in nodes], state.node_ids
    residual, lowest, velocity, available = (
        found.by_node(name)[nodes]
        for name in ("residual_m", "lowest_m", "velocity_m_s", "available_l_s")
    )
    required = np.array([found.required_l_s[node] for node in nodes])
    least, at = inputs.fire_min_pressure_m, np.flatnonzero
    columns = [
        text_column(words.NODE, (names[node] for node in nodes)),
        number_column(
            Text("Pressure before", "Pression avant"), found.base.pressure[nodes], "m", 1
        ),
        number_column(REQUIRED_FLOW, required, "l/s", 1),
        number_column(RESIDUAL, residual, "m", 1, flagged=at(residual < least)),
        number_column(
            Text("Lowest pressure", "Pression minimale"), lowest, "m", 1, flagged=at(lowest < least)
        ),
        text_column(Text("At node", "Au nœud"), (name_at(names, r.lowest_node) for r in rows)),
        number_column(
            Text("Highest velocity", "Vitesse maximale"),
            velocity,
            "m/s",
            flagged=at(velocity > inputs.fire_max_velocity_m_s),
        ),
        text_column(
            Text("In pipe", "Tronçon"), (name_at(state.link_ids, r.fastest_pipe) for r in rows)
        ),
    ]
    if not inputs.seek_available_flow:
        note.table(title, *columns, key=key)
        return
    note.table(
        title,
        *columns,
        number_column(AVAILABLE, available, "l/s", 1, flagged=at(available < required)),
        text_column(
            Text("Limiting node", "Nœud limitant"), (name_at(names, r.limiting_node) for r in rows)
        ),
        remark=_CEILING.format(most=Quantity.as_typed(inputs.most_flow_l_s, "l/s")),
        key=key,
    )


def _write_coverage(note: NoteBuilder, found: Survey) -> None:
    note.heading(Text("Hydrant coverage", "Couverture par les poteaux"), sub=True)
    note.paragraph(_REACH)
    whole = note.given("L", found.base.state.lengths.sum(), "m", words.TOTAL_LENGTH, 0)
    covered = note.given("L_c", found.covered_m.sum(), "m", _COVERED, 0)
    label = Text("Share of the network covered", "Taux de couverture")
    share = note.step("τ", 100 * covered / whole, "%", label, 1, result="coverage_percent")
    if share.value is not None:
        reach = Quantity.as_typed(found.inputs.hydrant_reach_m, "m")
        note.finding(_COVERAGE.format(share=Quantity(share.value, "%", 1), reach=reach))
    if not found.inputs.hydrants:
        note.finding(_NO_LIST)


def _check_coverage(note: NoteBuilder, found: Survey) -> None:
    far = found.consumers & (found.distances_m > found.inputs.hydrant_reach_m)
    names = [found.base.state.node_ids[node] for node in np.flatnonzero(far)]
    note.result("uncovered_nodes", names)
    note.check_none(
        "coverage",
        Text(
            "Every node with a demand has a sound hydrant within reach",
            "Chaque nœud desservi est à portée d'un poteau conforme",
        ),
        names,
        remedy=Text(
            "Add a hydrant near these nodes, or strengthen the one that falls short.",
            "Ajouter un poteau près de ces nœuds, ou renforcer l'alimentation de celui qui est insuffisant.",
        ),
    )
