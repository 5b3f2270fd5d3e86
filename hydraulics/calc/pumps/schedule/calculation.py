"""The `pump-schedule` calculation: the cheapest pumping hours of one station."""

from importlib.metadata import version

import numpy as np

from calcnote import (
    InputError,
    Inputs,
    Monitor,
    Note,
    NoteBuilder,
    Quantity,
    Text,
    calculation,
    field,
)
from calcnote.expression import Expr, symbol, total
from calcnote.tables import number_column
from hydraulics.calc.counting import counted
from hydraulics.calc.mains.printing import about
from hydraulics.calc.pumps import words
from hydraulics.calc.pumps.schedule.day import Day, Plan
from hydraulics.calc.pumps.schedule.inputs import STATION, DayInputs
from hydraulics.calc.pumps.schedule.printing import write_plan
from hydraulics.calc.pumps.schedule.search import find_plan

TITLE = Text("Cheapest pumping hours", "Horaires de pompage")
_MOST_PUMPS = 12
_COMBINATIONS = Text(
    "Flow and power by pumps running", "Débit et puissance selon les pompes en marche"
)


class Combination(Inputs):
    flow_l_s: float = field(words.FLOW, "l/s", ge=1e-4, le=1e7)
    power_kw: float = field(words.POWER, "kW", ge=1e-6, le=1e7)


class ScheduleInputs(DayInputs):
    pump_flow_l_s: float = field(
        Text("Flow of one pump alone", "Débit d'une pompe seule"),
        "l/s",
        ge=1e-4,
        le=1e6,
        initial=15,
        symbol="Q",
        group=STATION,
        link=["duty-point:one_pump_flow_l_s"],
    )
    pump_power_kw: float = field(
        Text("Power that it draws", "Puissance qu'elle absorbe"),
        "kW",
        ge=1e-6,
        le=1e6,
        initial=25,
        symbol="P",
        group=STATION,
        link=["duty-point:one_pump_power_kw"],
    )
    pumps: int = field(
        words.DUTY_PUMPS,
        default=1,
        ge=1,
        le=_MOST_PUMPS,
        symbol="n",
        group=STATION,
        link=["duty-point:duty_pumps"],
    )
    combinations: list[Combination] = field(
        _COMBINATIONS,
        default=[],
        max_length=20,
        group=STATION,
        advanced=True,
        link=["duty-point:combinations"],
        help=Text(
            "Each pump adds less than the one before. Only the ratios to the first row count; left empty, pumps add alike.",
            "Chaque pompe ajoute moins que la précédente. Seuls comptent les rapports à la première ligne ; à défaut, les débits s'additionnent.",
        ),
    )


@calculation(
    "pump-schedule",
    TITLE,
    Text(
        "When a station should pump to fill its tank at least cost under a time-of-use tariff.",
        "Les heures de marche d'une station qui remplissent son réservoir au moindre coût, selon le tarif horaire.",
    ),
    stage="pumps",
    key_figure="daily_cost",
    pace="quick",
    order=50,
)
def pump_schedule(inputs: ScheduleInputs, monitor: Monitor) -> Note:
    plan = find_plan(_day(inputs), monitor)
    note = NoteBuilder(TITLE, inputs.currency)
    note.engine("HiGHS (SciPy)", version("scipy"))
    volume = inputs.write_day(note)
    for name in ("pump_flow_l_s", "pump_power_kw", "pumps"):
        note.input(inputs, name)
    if inputs.pumps > 1:
        note.table(
            _COMBINATIONS,
            number_column(Text("Pumps", "Pompes"), range(1, inputs.pumps + 1), decimals=0),
            number_column(words.FLOW, plan.day.flows / 3.6, "l/s"),
            number_column(words.POWER, plan.day.powers, "kW"),
        )
    write_plan(note, plan)
    _write_costs(note, inputs, plan, volume)
    return note.build()


def _day(inputs: ScheduleInputs) -> Day:
    flows = powers = np.arange(1.0, inputs.pumps + 1)
    if inputs.combinations:
        rows = inputs.combinations[: inputs.pumps]
        flows = np.array([row.flow_l_s / rows[0].flow_l_s for row in rows])
        powers = np.array([row.power_kw / rows[0].power_kw for row in rows])
        if len(rows) < inputs.pumps or (np.diff(flows) <= 0).any():
            uneven = Text(
                "The table of pumps running (combinations) needs a row for each number up to {count}, with rising flows.",
                "Le tableau des pompes en marche (combinations) demande une ligne par nombre de pompes jusqu'à {count}, à débits croissants.",
            )
            raise InputError(uneven.format(count=inputs.pumps), field="combinations")
    return inputs.day(inputs.pump_flow_l_s * flows, inputs.pump_power_kw * powers)


def _write_costs(note: NoteBuilder, inputs: ScheduleInputs, plan: Plan, volume: Expr) -> None:
    note.heading(words.COSTS)
    day, rates = plan.day, np.unique(plan.day.prices[plan.energy > 0]).tolist()
    terms = (
        symbol(f"E_{i}", plan.energy[day.prices == rate].sum()) * symbol(f"p_{i}", rate)
        for i, rate in enumerate(rates, 1)
    )
    energy = note.given(
        "E", plan.energy.sum(), "kWh/d", Text("Energy", "Énergie"), 1, result="energy_kwh"
    )
    by_rate = Text(
        "Energy at each rate, times that rate", "Énergie de chaque poste horaire, par son prix"
    )
    cost = bill = note.step(
        "C_e",
        total(terms),
        "¤/d",
        Text("Cost of the energy", "Coût de l'énergie"),
        2,
        source=by_rate,
        result="energy_cost",
    )
    peak = note.given(
        "P_max",
        plan.peak_power,
        "kW",
        Text("Highest power drawn", "Puissance maximale appelée"),
        1,
        result="peak_power_kw",
    )
    if inputs.demand_charge_per_kva:
        charge, factor = (
            note.input(inputs, name) for name in ("demand_charge_per_kva", "power_factor")
        )
        cost = note.step(
            "C",
            bill + charge * peak / (365 * factor),
            "¤/d",
            Text("With the demand charge", "Avec la prime fixe"),
            2,
        )
    note.result("daily_cost", cost, Text("Cost of the day", "Coût journalier"), decimals=2)
    note.step(
        "c",
        cost / volume,
        "¤/m³",
        Text("Cost of a cubic metre", "Coût du mètre cube"),
        4,
        result="cost_per_m3",
    )
    paid = note.step(
        "p_m",
        cost / energy,
        "¤/kWh",
        Text("Mean price paid", "Prix moyen payé"),
        4,
        result="mean_price_per_kwh",
    )
    # The saving of an illustrative tariff must not reach the cost of water.
    billed = Text("Mean price under the tariff given", "Prix moyen au tarif saisi")
    note.result(
        "billed_price_per_kwh", paid.value if inputs.price_per_kwh else None, billed, "¤/kWh", 4
    )
    flat = note.given(
        "p_24", day.prices.mean(), "¤/kWh", Text("Mean of the 24 rates", "Moyenne des 24 prix"), 4
    )
    saving = note.step(
        "G",
        energy * flat - bill,
        "¤/d",
        Text(
            "Saving over the same energy spread evenly",
            "Gain sur la même énergie répartie sur 24 h",
        ),
        2,
        result="daily_saving",
    )
    hours, starts = float(plan.shares.sum()), max(map(plan.starts, range(inputs.pumps)))
    note.result("pumping_hours", hours, Text("Pump-hours", "Heures de pompe"), "h", 2)
    note.result(
        "starts",
        starts,
        Text("Most starts of a pump", "Démarrages d'une pompe, au plus"),
        decimals=0,
    )
    note.result("pumps_used", plan.pumps_used, Text("Pumps used", "Pompes utilisées"), decimals=0)
    note.result("optimal", not plan.gap)
    note.finding(
        Text(
            "Pumping the day's {volume} at the cheapest hours costs about {cost}, which is {saving} less than pumping round the clock, with at most {starts} of a pump.",
            "Pomper les {volume} du jour aux meilleures heures coûte environ {cost}, soit {saving} de moins qu'un pompage réparti sur 24 h, avec au plus {starts} par pompe.",
        ).format(
            volume=Quantity(inputs.max_day_m3, "m³"),
            cost=about(cost.value, "¤"),
            saving=about(saving.value, "¤"),
            starts=counted(starts, "start{s}", "démarrage{s}"),
        )
    )
