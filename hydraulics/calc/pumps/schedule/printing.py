"""A schedule on paper: its chart, its runs and its hour-by-hour balance."""

from calcnote import Inputs, NoteBuilder, Quantity, Text, field
from calcnote.expression import symbol
from calcnote.figures import Axis, Chart, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.pumps import words
from hydraulics.calc.pumps.schedule.day import HOURS, Plan

RUNS = Text("Running times", "Plages de marche")
_START, _STOP = Text("Start", "Démarrage"), Text("Stop", "Arrêt")
_HOUR = Text("Hour", "Heure")
_VOLUME = Text("Volume in the tank", "Volume dans le réservoir")
_PRICE = Text("Price", "Prix")
_RUNNING = Text("Pumps running", "Pompes en marche")


class PumpRun(Inputs):
    """A run through midnight stops after 24 h."""

    pump: int = field(words.PUMP, ge=1, le=100)
    start_h: float = field(_START, "h", ge=0, le=2 * HOURS)
    stop_h: float = field(_STOP, "h", ge=0, le=2 * HOURS)


def clock(hours: float) -> str:
    hour, minute = divmod(round(hours * 60), 60)
    return f"{hour - HOURS if (hour, minute) > (HOURS, 0) else hour:02}:{minute:02}"


def write_plan(note: NoteBuilder, plan: Plan) -> None:
    note.heading(Text("Schedule", "Programme de pompage"))
    runs = [(pump + 1, *run) for pump in range(plan.pumps_used) for run in plan.runs(pump)]
    note.table(
        RUNS,
        text_column(words.PUMP, (str(run[0]) for run in runs), Text("Total", "Total")),
        text_column(_START, (clock(run[1]) for run in runs)),
        text_column(_STOP, (clock(run[2]) for run in runs)),
        number_column(
            Text("Duration", "Durée"),
            (run[2] - run[1] for run in runs),
            "h",
            footer=float(plan.shares.sum()),
        ),
        key="running-times",
    )
    note.result(
        "runs", [dict(zip(("pump", "start_h", "stop_h"), run, strict=True)) for run in runs], RUNS
    )
    note.result("pumps_running", plan.shares.sum(axis=0), _RUNNING)
    note.result("volumes_m3", plan.volumes, _VOLUME, "m³")
    _write_charts(note, plan)
    _write_balance(note, plan)
    if plan.gap:
        note.warning(
            Text(
                "The search was stopped early: this schedule may cost up to {gap} more than the cheapest.",
                "La recherche a été arrêtée avant son terme : ce programme peut coûter jusqu'à {gap} de plus que l'optimum.",
            ).format(gap=Quantity(100 * plan.gap, "%", 2))
        )


def _write_charts(note: NoteBuilder, plan: Plan) -> None:
    day, (times, volumes, running) = plan.day, plan.trace()
    hours, marks = (
        Axis(label=_HOUR, unit="h", minimum=0, maximum=HOURS),
        [float(h) for h in range(HOURS + 1)],
    )
    flows = [day.flows[count - 1] if count else 0 for count in running]
    note.add(
        Chart(
            key="pumping-and-tariff",
            title=Text("Pumping and tariff", "Pompage et tarif"),
            x_axis=hours,
            y_axis=Axis(label=words.FLOW, unit="m³/h", minimum=0),
            right_axis=Axis(label=_PRICE, unit="¤/kWh", minimum=0),
            series=[
                Series(
                    label=Text("Pumped", "Pompage"), x=times, y=flows, style="step", tone="water"
                ),
                Series(
                    label=Text("Used", "Consommation"),
                    x=marks,
                    y=[*day.use, day.use[-1]],
                    style="step",
                    tone="ground",
                ),
                Series(
                    label=_PRICE,
                    x=marks,
                    y=[*day.prices, day.prices[-1]],
                    style="step",
                    tone="limit",
                    dash="dashed",
                    right_axis=True,
                ),
            ],
        )
    )
    note.add(
        Chart(
            title=_VOLUME,
            x_axis=hours,
            y_axis=Axis(label=Text("Volume", "Volume"), unit="m³", minimum=0),
            series=[
                Series(label=_VOLUME, x=times, y=list(volumes), tone="water"),
                Series(
                    label=Text("Capacity", "Capacité"),
                    x=[0, HOURS],
                    y=[day.tank] * 2,
                    tone="muted",
                    dash="dashed",
                ),
                Series(
                    label=Text("Reserve", "Réserve"),
                    x=[0, HOURS],
                    y=[day.reserve] * 2,
                    tone="limit",
                    dash="dashed",
                ),
            ],
        )
    )
    excursion = max(max(volumes) - day.tank, day.reserve - min(volumes))
    if excursion > 1e-5 * day.use.sum():
        note.warning(
            Text(
                "The tank keeps within its limits on the hour, but passes them by up to {volume} in between. Hold them between the hours too, in the advanced options, for a schedule that never does.",
                "Le réservoir tient ses limites aux heures rondes, mais les dépasse de {volume} au plus entre deux. Les tenir aussi entre les heures, dans les options avancées, pour l'éviter.",
            ).format(volume=Quantity(excursion, "m³", 1))
        )


def _write_balance(note: NoteBuilder, plan: Plan) -> None:
    day, costs = plan.day, plan.energy * plan.day.prices
    balance = symbol("V_h") + symbol("V_p") - symbol("V_c")
    method = Text(
        "The day ends at its starting volume; linear programme in mixed integers, by HiGHS",
        "La journée finit au volume initial ; programme linéaire en nombres mixtes, par HiGHS",
    )
    note.equation(
        symbol("V_h+1"),
        balance,
        Text("Balance of the tank: pumped less used", "Bilan du réservoir : pompé moins consommé"),
        method,
    )
    note.table(
        Text("Hour by hour", "Bilan heure par heure"),
        text_column(_HOUR, (f"{hour}–{hour + 1}" for hour in range(HOURS)), Text("Day", "Jour")),
        number_column(_PRICE, day.prices, "¤/kWh", None),
        number_column(
            Text("Pump-hours", "Heures de pompe"),
            plan.shares.sum(axis=0),
            "h",
            footer=plan.shares.sum(),
        ),
        number_column(Text("Pumped", "Pompé"), plan.pumped, "m³", 1, footer=plan.pumped.sum()),
        number_column(Text("Used", "Consommé"), day.use, "m³", 1, footer=day.use.sum()),
        number_column(Text("Stored at its end", "Stock en fin d'heure"), plan.volumes[1:], "m³", 1),
        number_column(Text("Energy", "Énergie"), plan.energy, "kWh", 1, footer=plan.energy.sum()),
        number_column(Text("Cost", "Coût"), costs, "¤", footer=costs.sum()),
    )
