"""The `nodal-demands` calculation."""

import numpy as np

from calcnote import Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import symbol
from calcnote.tables import number_column, text_column
from hydraulics.calc.network.nodal import spread
from hydraulics.calc.network.nodal.inputs import NodalInputs
from hydraulics.calc.network.nodal.shares import SHARING, Shares
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.plan import bare_plan, spread_theme
from hydraulics.calc.network.state import Floats, State

TITLE = Text("Nodal demands", "Débits aux nœuds")
_MOST_ROWS_IN_CHAPTER = 150
_FINDING = Text(
    "The peak-hour flow of {total} is shared among {count} nodes. Node {node} draws the most, {most}.",
    "Le débit de pointe de {total} est réparti entre {count} nœuds. Le nœud {node} est le plus sollicité, avec {most}.",
)


@calculation(
    "nodal-demands",
    TITLE,
    Text(
        "Shares the peak-hour flow among the nodes, by pipe length, population or area.",
        "Répartit le débit de pointe entre les nœuds, selon les longueurs, la population ou les surfaces.",
    ),
    stage="network",
    key_figure="total_l_s",
    pace="quick",
    dataset="network",
    order=10,
)
def nodal_demands(inputs: NodalInputs) -> Note:
    state = spread.sound_state(inputs)
    points = inputs.point_flows(state)
    note = NoteBuilder(TITLE)
    note.heading(Text("Method", "Méthode de répartition"))
    note.input(inputs, "spread_by")
    shares = SHARING[inputs.spread_by](note, inputs, state, inputs.write_spread_flow(note))
    demands = shares.flows + points
    _publish(note, inputs, state, demands)
    note.heading(Text("Results", "Résultats"))
    routes = shares.route_flows
    plan = bare_plan(state)
    plan.title = Text("Nodal demands in plan", "Débits aux nœuds en plan")
    plan.node_themes = [spread_theme(words.DEMAND, "l/s", demands)]
    plan.link_themes = [] if routes is None else [spread_theme(spread.ROUTE_FLOW, "l/s", routes)]
    plan.link_captions = []
    note.add(plan)
    note.check(
        "conserved",
        Text(
            "Gap between the nodes' sum and the total", "Écart entre la somme des nœuds et le total"
        ),
        symbol("ΔQ", round(abs(float(demands.sum()) - inputs.total_flow_l_s), 6), "l/s"),
        "<=",
        0.001,
        remedy=Text(
            "Look for an absurd length or area.", "Chercher une longueur ou une surface aberrante."
        ),
    )
    if len(state.link_ids) > _MOST_ROWS_IN_CHAPTER:
        note.heading(Text("All nodes and pipes", "Ensemble des nœuds et conduites"), annex=True)
    if routes is not None:
        _write_pipes(note, state, inputs.serving_lengths(state), routes)
    _write_nodes(note, state, shares, points)
    return note.build()


def _publish(note: NoteBuilder, inputs: NodalInputs, state: State, demands: Floats) -> None:
    rows = [
        {"node": node.id, "demand_l_s": demand}
        for node, demand in zip(inputs.nodes, demands.tolist(), strict=False)
    ]
    total, most = float(demands.sum()), float(demands.max())
    note.result("demands", rows, TITLE)
    note.result("total_l_s", total, words.TOTAL_DEMAND, "l/s", 2)
    note.result(
        "largest_l_s", most, Text("Largest nodal demand", "Plus fort débit au nœud"), "l/s", 2
    )
    note.result("point_demands", inputs.point_demands, spread.POINT_DEMANDS)
    note.result("transit_pipes", inputs.transit_pipes, spread.TRANSIT_PIPES)
    note.result("one_sided_pipes", inputs.one_sided_pipes, spread.ONE_SIDED_PIPES)
    note.finding(
        _FINDING.format(
            total=Quantity(total, "l/s", 2),
            count=int(np.count_nonzero(demands)),
            node=state.node_ids[int(demands.argmax())],
            most=Quantity(most, "l/s", 2),
        )
    )


def _write_pipes(note: NoteBuilder, state: State, serving: Floats, routes: Floats) -> None:
    columns = [
        (words.LENGTH, state.lengths, "m", 1),
        (spread.SERVING_LENGTH, serving, "m", 1),
        (spread.ROUTE_FLOW, routes, "l/s", 3),
    ]
    pipes = state.network.pipes
    note.table(
        Text("Route flows", "Débits en route"),
        text_column(words.PIPE, (pipe.id for pipe in pipes), words.TOTAL),
        text_column(words.FROM, (pipe.from_node for pipe in pipes)),
        text_column(words.TO, (pipe.to_node for pipe in pipes)),
        *(
            number_column(label, values[state.pipes].tolist(), unit, places, footer=values.sum())
            for label, values, unit, places in columns
        ),
    )


def _write_nodes(note: NoteBuilder, state: State, shares: Shares, points: Floats) -> None:
    columns, count = list(shares.columns), len(state.network.nodes)
    if points.any():
        columns.append((Text("Spread flow", "Débit réparti"), shares.flows, "l/s", 3))
        columns.append((Text("Point demand", "Débit ponctuel"), points, "l/s", 3))
    columns.append((words.DEMAND, shares.flows + points, "l/s", 3))
    note.table(
        TITLE,
        text_column(words.NODE, state.node_ids[:count], words.TOTAL),
        *(
            number_column(
                label,
                values[:count].tolist(),
                unit,
                places,
                footer=None if unit == "inh/ha" else values.sum(),
            )
            for label, values, unit, places in columns
        ),
    )
