"""The `installed-flow` calculation: a larger pump uses cheaper hours, but costs and loses more."""

from dataclasses import dataclass

import numpy as np

from calcnote import InputError, Monitor, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.expression import Expr, symbol
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column
from hydraulics.calc.mains.printing import about
from hydraulics.calc.pumps import money, words
from hydraulics.calc.pumps.motors import power_formula, power_kw
from hydraulics.calc.pumps.schedule.day import Plan
from hydraulics.calc.pumps.schedule.inputs import STATION, DayInputs
from hydraulics.calc.pumps.schedule.printing import write_plan
from hydraulics.calc.pumps.schedule.search import BEST_SO_FAR, find_obstacle, find_plan

TITLE = Text("Installed flow of least cost", "Débit équipé optimal")
_FLOW = Text("Installed flow", "Débit équipé")
_TOTAL = Text("Total yearly cost", "Coût annuel total")
_BILL = Text("Electricity", "Électricité")
_EQUIPMENT = Text("Pumps and upkeep", "Pompes et entretien")
_FEWEST_HOURS = 4
_FLOWS_TRIED, _REFINEMENTS = 13, 4


class _Station(DayInputs):
    static_head_m: float = field(
        words.STATIC_HEAD,
        "m",
        ge=0.01,
        le=1e4,
        initial=100,
        symbol="H_g",
        group=words.MAIN,
        link=["main-profile:static_head_m"],
    )
    reference_flow_l_s: float = field(
        Text("Reference flow", "Débit de référence"),
        "l/s",
        ge=1e-3,
        le=1e6,
        initial=10,
        symbol="Q_0",
        group=words.MAIN,
        link=["main-profile:flow_l_s"],
    )
    reference_headloss_m: float = field(
        Text("Head loss at that flow", "Perte de charge à ce débit"),
        "m",
        ge=0,
        le=1e4,
        initial=4,
        symbol="ΔH_0",
        group=words.MAIN,
        link=["main-profile:headloss_m"],
    )
    efficiency: float = field(
        words.OVERALL_EFFICIENCY, default=0.7, ge=0.01, le=1, symbol="η", group=STATION
    )
    most_flow_l_s: float | None = field(
        Text("Yield of the source", "Débit maximal de la ressource"),
        "l/s",
        default=None,
        ge=1e-3,
        le=1e6,
        group=STATION,
    )
    sets: int = field(
        Text("Sets bought, standby included", "Groupes achetés, secours compris"),
        default=2,
        ge=1,
        le=10,
        symbol="n",
        group=STATION,
    )


class InstalledFlowInputs(money.SetCosts, _Station):
    pass


@dataclass(frozen=True)
class _Trial:
    flow: float
    plan: Plan
    equipment: float

    @property
    def total(self) -> float:
        return 365 * self.plan.cost + self.equipment


class _Overall(Monitor):
    """Keeps one trial's progress from standing for the whole search's."""

    def __init__(self, outer: Monitor, fraction: float, message: Text | str) -> None:
        self.outer, self.state = outer, (fraction, message)

    def report(self, fraction: float, message: Text | str = "") -> None:
        self.outer.report(*self.state)

    def should_finish(self) -> bool:
        return self.outer.should_finish()


@calculation(
    "installed-flow",
    TITLE,
    Text(
        "The pump flow for which equipment, demand charge and the cheapest schedule cost least together.",
        "Le débit de pompe qui minimise la somme de l'équipement, de la prime fixe et de l'énergie aux meilleures heures.",
    ),
    stage="pumps",
    key_figure="flow_l_s",
    pace="quick",
    order=60,
)
def installed_flow(inputs: InstalledFlowInputs, monitor: Monitor) -> Note:
    note = NoteBuilder(TITLE, inputs.currency)
    inputs.write_day(note)
    names = (
        "static_head_m",
        "reference_flow_l_s",
        "reference_headloss_m",
        "efficiency",
        "sets",
        "upkeep_percent",
    )
    static, reference, loss, efficiency, sets, upkeep = (note.input(inputs, name) for name in names)
    for name in ("most_flow_l_s", "demand_charge_per_kva"):
        if getattr(inputs, name):
            note.input(inputs, name)
    price = money.write_price(note, inputs, "reference_set_price")
    factor = money.write_annuity(
        note, note.input(inputs, "discount_percent"), note.input(inputs, "life_years")
    )
    yearly = sets * price * (1 / factor + upkeep / 100)
    trials = _search(inputs, yearly, monitor)
    best = min(trials, key=lambda trial: trial.total)
    note.heading(Text("Flows compared", "Débits comparés"))
    _write_trials(note, trials, best)
    flow = note.given("Q", best.flow, "l/s", _FLOW, 2, result="flow_l_s")
    head = note.step(
        words.HEAD_SYMBOL,
        static + loss * (flow / reference) ** 2,
        "m",
        words.HEAD,
        2,
        result="head_m",
    )
    power = note.step(
        "P", power_formula(flow, head, efficiency), "kW", words.POWER, 2, result="power_kw"
    )
    equipment = note.step("C_p", _equipment(yearly, power), "¤/yr", _EQUIPMENT, 0)
    daily = note.given(
        "C_j",
        best.plan.cost,
        "¤/d",
        Text("Electricity, demand charge included", "Électricité, prime fixe comprise"),
        2,
        result="daily_cost",
    )
    note.step("C", equipment + 365 * daily, "¤/yr", _TOTAL, 0, result="yearly_cost")
    write_plan(note, find_plan(best.plan.day, _Overall(monitor, 0.95, "")))
    note.finding(
        Text(
            "Of the flows tried, {flow} costs least: {cost}, pumping {hours} a day.",
            "Parmi les débits essayés, {flow} est le moins coûteux : {cost}, avec {hours} de pompage par jour.",
        ).format(
            flow=Quantity(best.flow, "l/s", 2),
            cost=about(best.total, "¤/yr"),
            hours=Quantity(best.plan.shares.sum(), "h", 1),
        )
    )
    return note.build()


def _equipment(yearly: Expr, power: Expr) -> Expr:
    return yearly * (power / money.REFERENCE_RATING_KW) ** money.PRICE_EXPONENT


def _search(inputs: InstalledFlowInputs, yearly: Expr, monitor: Monitor) -> list[_Trial]:
    """A scan over running times, then halved steps around the best: the cost has corners."""
    hours = max(24 - len(set(inputs.barred_hours)), 1)
    least, usual = (inputs.max_day_m3 / (3.6 * h) for h in (hours, min(hours, _FEWEST_HOURS)))
    most = inputs.most_flow_l_s or usual
    flows = np.unique(np.geomspace(min(least, most), most, _FLOWS_TRIED)).tolist()
    trials: list[_Trial] = []
    refusals: list[InputError] = []
    step = (most / least) ** (1 / (_FLOWS_TRIED - 1))
    for _ in range(_REFINEMENTS + 1):
        for flow in flows:
            if trials and monitor.should_finish():
                break
            cost = min((trial.total for trial in trials), default=None)
            done = (len(trials) + len(refusals)) / (_FLOWS_TRIED + 2 * _REFINEMENTS + 2)
            progress = _Overall(monitor, done, BEST_SO_FAR.format(cost=Quantity(cost, "¤/yr", 0)))
            try:
                trials.append(_try(inputs, flow, yearly, progress))
            except InputError as refusal:
                refusals.append(refusal)
        if not trials:
            cause = find_obstacle(inputs.day([most], [1])) or refusals[-1]
            raise InputError(cause.problems[0].message)
        best, step = min(trials, key=lambda trial: trial.total).flow, step**0.5
        flows = [flow for flow in (best / step, best * step) if least < flow < most]
    return sorted(trials, key=lambda trial: trial.flow)


def _try(inputs: InstalledFlowInputs, flow: float, yearly: Expr, monitor: Monitor) -> _Trial:
    loss = inputs.reference_headloss_m * (flow / inputs.reference_flow_l_s) ** 2
    power = power_kw(flow, inputs.static_head_m + loss, inputs.efficiency)
    plan = find_plan(inputs.day([flow], [power]), monitor, tidy=False)
    return _Trial(flow, plan, float(_equipment(yearly, symbol("P", power))))


def _write_trials(note: NoteBuilder, trials: list[_Trial], best: _Trial) -> None:
    flows = [trial.flow for trial in trials]
    costs = [
        (_BILL, [365 * t.plan.cost for t in trials]),
        (_EQUIPMENT, [t.equipment for t in trials]),
        (_TOTAL, [t.total for t in trials]),
    ]
    note.add(
        Chart(
            title=Text(
                "Yearly cost against the installed flow", "Coût annuel selon le débit équipé"
            ),
            x_axis=Axis(label=_FLOW, unit="l/s"),
            y_axis=Axis(label=Text("Cost", "Coût"), unit="¤/yr", minimum=0),
            series=[Series(label=label, x=flows, y=list(values)) for label, values in costs],
            markers=[Marker(x=best.flow, y=best.total, label=Text("Least cost", "Optimum"))],
        )
    )
    note.table(
        Text("Flows for which a schedule exists", "Débits pour lesquels un programme existe"),
        number_column(_FLOW, flows, "l/s"),
        number_column(Text("Pumping", "Pompage"), (t.plan.shares.sum() for t in trials), "h/d", 1),
        number_column(words.POWER, (t.plan.peak_power for t in trials), "kW", 1),
        *(number_column(label, values, "¤/yr", 0) for label, values in costs),
        strong_rows=[flows.index(best.flow)],
    )
