"""The tables of sources, nodes, pipes, pumps and valves."""

import numpy as np

from calcnote import Label, NoteBuilder, Quantity, Text
from calcnote.inputs import spec_of
from calcnote.tables import Column, number_column, text_column
from hydraulics.calc.headloss import ROUGHNESS
from hydraulics.calc.headloss.pipes import G
from hydraulics.calc.network.model import Valve
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.review import Review
from hydraulics.calc.network.state import Flags, Floats, Indexes

_WORST_ROWS = 15
_CLOSED = Text("Closed", "Fermé")
_CUT_OFF = Text("Cut off", "Isolé")
_IN_SERVICE = Text("In service", "En service")
_STOPPED = Text("Stopped", "À l'arrêt")
_SIGNS = Text(
    "A negative flow runs from “To” to “From”. Losses include minor losses.",
    "Un débit négatif va de l'extrémité vers l'origine. Les pertes de charge comprennent les pertes singulières.",
)
_ENERGY = Text(
    "Energy for each cubic metre lifted, at an efficiency of {efficiency}. The cost of water counts it only from a pumping energy sheet, or where it is typed there.",
    "Énergie par mètre cube relevé, pour un rendement de {efficiency}. Le prix de revient ne la compte que par une fiche d'énergie de pompage, ou si elle y est saisie.",
)
_STATIC = Text(
    "Static pressure is taken under the highest water level of the node's pressure zone.",
    "La pression statique est comptée sous le plus haut plan d'eau de l'étage de pression du nœud.",
)


def _column(
    label: Label,
    values: Floats,
    rows: Indexes,
    unit: str,
    flags: Flags | None = None,
    decimals: int | None = 2,
) -> Column:
    flagged = () if flags is None else np.flatnonzero(flags[rows]).tolist()
    return number_column(label, values[rows].tolist(), unit, decimals, flagged=flagged)


def _names(label: Label, names: list[str], rows: Indexes) -> Column:
    return text_column(label, [names[row] for row in rows.tolist()])


def _link_columns(label: Label, review: Review, rows: Indexes) -> list[Column]:
    state = review.state
    return [
        _names(label, state.link_ids, rows),
        _names(words.FROM, state.node_ids, state.starts[rows]),
        _names(words.TO, state.node_ids, state.ends[rows]),
    ]


def _states(review: Review, rows: Indexes, closed: Text, otherwise: Text | None) -> Column:
    solution = review.solution
    states = zip(solution.is_open[rows].tolist(), solution.in_service[rows].tolist(), strict=True)
    return text_column(
        words.STATE,
        [otherwise if runs else _CUT_OFF if is_open else closed for is_open, runs in states],
    )


def write_sources(note: NoteBuilder, review: Review) -> None:
    solution, rows = review.solution, np.flatnonzero(review.state.is_source)
    names = _names(Text("Source or tank", "Source ou réservoir"), review.state.node_ids, rows)
    supply = _column(Text("Flow given", "Débit fourni"), 1000 * solution.supply, rows, "l/s")
    if len(rows) > 1:
        names.footer, supply.footer = words.TOTAL, 1000 * float(solution.supply.sum())
    filling = Text("A negative flow fills the tank.", "Un débit négatif remplit le réservoir.")
    note.table(
        Text("Supply of the network", "Alimentation du réseau"),
        names,
        _column(words.HEAD, solution.head, rows, "m"),
        supply,
        remark=filling if (solution.supply < -1e-6).any() else "",
    )


def write_elements(note: NoteBuilder, review: Review, *, only_worst: bool = False) -> None:
    nodes, pipes = np.arange(len(review.pressure)), np.arange(len(review.pipe_ids))
    node_title = Text("Levels and pressures at the nodes", "Cotes et pressions aux nœuds")
    pipe_title = Text("Flows and losses in the pipes", "Débits et pertes de charge des tronçons")
    if only_worst:
        served = nodes[review.served & ~review.solution.cut_off]
        nodes = served[np.argsort(review.pressure[served], kind="stable")[:_WORST_ROWS]]
        pipes = np.argsort(-review.velocity, kind="stable")[:_WORST_ROWS]
        node_title = Text("Nodes of lowest service pressure", "Nœuds les plus défavorisés")
        pipe_title = Text("Pipes of highest velocity", "Tronçons aux plus fortes vitesses")
    columns = _node_columns(review, nodes, not only_worst)
    note.table(node_title, *columns, remark=_STATIC, key="nodes")
    if len(pipes):
        note.table(pipe_title, *_pipe_columns(review, pipes), remark=_SIGNS)


def _node_columns(review: Review, rows: Indexes, with_total: bool) -> list[Column]:
    solution, state, static = review.solution, review.state, review.static_pressure
    outside = review.too_low | review.too_high(review.pressure) | solution.cut_off
    names = _names(words.NODE, state.node_ids, rows)
    demand = _column(words.DEMAND, 1000 * solution.demand, rows, "l/s")
    if with_total:
        names.footer, demand.footer = words.TOTAL, 1000 * float(solution.demand.sum())
    return [
        names,
        _column(words.GROUND, state.ground, rows, "m"),
        demand,
        _column(words.HEAD, solution.head, rows, "m"),
        _column(words.PRESSURE, review.pressure, rows, "m", outside),
        _column(words.STATIC_PRESSURE, static, rows, "m", review.too_high(static)),
    ]


def _pipe_columns(review: Review, rows: Indexes) -> list[Column]:
    solution, pipes = review.solution, review.inputs.pipes
    steep = solution.gradient > review.inputs.max_gradient_m_km
    bores, roughness = np.array([(pipe.diameter_mm, pipe.roughness) for pipe in pipes]).T
    columns = [
        *_link_columns(words.PIPE, review, rows),
        _column(words.LENGTH, review.state.lengths, rows, "m", decimals=1),
        _column(words.BORE, bores, rows, "mm", decimals=None),
        _column(
            Text("Roughness", "Rugosité"), roughness, rows, _roughness_unit(review), decimals=None
        ),
        _column(words.FLOW, 1000 * solution.flow, rows, "l/s"),
        _column(words.VELOCITY, review.velocity, rows, "m/s", review.too_slow | review.too_fast),
        _column(words.LOSS, solution.headloss, rows, "m"),
        _column(words.GRADIENT, solution.gradient, rows, "m/km", steep),
    ]
    if not review.running[rows].all():
        columns.append(_states(review, rows, _CLOSED, None))
    return columns


def _roughness_unit(review: Review) -> str:
    return ROUGHNESS[review.state.pipe_losses.law].unit


def write_devices(note: NoteBuilder, review: Review) -> None:
    solution, state, inputs = review.solution, review.state, review.inputs
    links, flow = np.arange(len(state.link_ids)), 1000 * solution.flow
    if len(rows := links[state.pumps]):
        lift_kpa = G * inputs.specific_gravity * -solution.headloss
        power, efficiency = lift_kpa * solution.flow, inputs.pump_efficiency_percent
        energy = np.where(power > 0, lift_kpa / (36 * efficiency), np.nan)
        note.table(
            Text("Pumps", "Pompes"),
            *_link_columns(Text("Pump", "Pompe"), review, rows),
            _states(review, rows, _STOPPED, _IN_SERVICE),
            _column(words.FLOW, flow, rows, "l/s"),
            _column(Text("Head", "HMT"), -solution.headloss, rows, "m"),
            _column(
                Text("Hydraulic power", "Puissance hydraulique"), power, rows, "kW", decimals=1
            ),
            _column(Text("Energy", "Énergie"), energy, rows, "kWh/m³", decimals=3),
            remark=_ENERGY.format(efficiency=Quantity.as_typed(efficiency, "%")),
        )
    if len(rows := links[state.valves]):
        kinds = spec_of(Valve, "type").choices or {}
        note.table(
            Text("Control valves", "Vannes de régulation"),
            *_link_columns(Text("Valve", "Vanne"), review, rows),
            text_column(Text("Type", "Type"), [kinds[valve.type] for valve in inputs.valves]),
            _states(review, rows, _CLOSED, _IN_SERVICE),
            _column(words.FLOW, flow, rows, "l/s"),
            _column(words.LOSS, solution.headloss, rows, "m"),
            _column(
                Text("Pressure beyond", "Pression aval"), review.pressure, state.ends[rows], "m"
            ),
        )
