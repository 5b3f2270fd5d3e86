"""What the tanks and the pumps do over a period."""

import numpy as np

from calcnote import NoteBuilder, Quantity, Text
from calcnote.expression import symbol
from calcnote.tables import number_column, text_column
from hydraulics.calc.analyses.period.figures import power_chart, write_level_charts
from hydraulics.calc.analyses.period.history import History
from hydraulics.calc.network.note import words
from hydraulics.calc.network.over_time import DAY_S, Tariff
from hydraulics.calc.network.state import Floats

_EMPTY_M = 0.01
_SAME_LEVEL_SHARE = 0.05  # of a tank's working depth
_ENERGY = Text(
    "The pumps use {energy}, and draw at most {peak}.",
    "Les pompes consomment {energy}, pour une puissance maximale de {peak}.",
)


def _last_day_change_m(history: History) -> Floats:
    times_s, levels = history.series[0], history.levels_m
    before = [np.interp(history.last_day_s, times_s, column) for column in levels.T]
    return np.asarray(levels[-1] - before)


def write_tanks(note: NoteBuilder, history: History) -> None:
    tanks, levels = history.state.network.tanks, history.levels_m
    note.result("tanks", {})
    if not tanks:
        return
    low, high = levels.min(axis=0), levels.max(axis=0)
    figures = {"min_level_m": low, "max_level_m": high, "final_level_m": levels[-1]}
    rows = {t.id: {key: v[rank] for key, v in figures.items()} for rank, t in enumerate(tanks)}
    note.result("tanks", rows)
    note.heading(Text("Tanks", "Réservoirs"), sub=True)
    write_level_charts(note, history)
    note.table(
        Text("Depths of water in the tanks", "Hauteurs d'eau dans les réservoirs"),
        text_column(Text("Tank", "Réservoir"), (tank.id for tank in tanks)),
        number_column(Text("Empty at", "Vide à"), (tank.min_level_m for tank in tanks), "m"),
        number_column(Text("Full at", "Plein à"), (tank.max_level_m for tank in tanks), "m"),
        number_column(Text("At the start", "Au départ"), levels[0], "m"),
        number_column(Text("Lowest", "Minimum"), low, "m"),
        number_column(Text("Highest", "Maximum"), high, "m"),
        number_column(Text("At the end", "À la fin"), levels[-1], "m"),
    )


def check_tanks(note: NoteBuilder, history: History) -> None:
    """A tank without a section keeps its level, and has nothing to check."""
    tanks = history.state.network.tanks
    moving = {rank: t for rank, t in enumerate(tanks) if t.diameter_m or t.volume_curve}
    if not moving:
        return
    # One that starts empty has not run dry, unless it is empty again later.
    lowest = history.levels_m[1:].min(axis=0, initial=np.inf)
    note.check_each(
        "tank-empty",
        Text("Least depth above a tank's lowest level", "Hauteur d'eau utile la plus faible"),
        {tank.id: round(lowest[rank] - tank.min_level_m, 3) for rank, tank in moving.items()},
        ">=",
        _EMPTY_M,
        "m",
        remedy=Text(
            "Enlarge the tank or its inflow, or start its pumps sooner. Check that its feed is drawn.",
            "Augmenter le volume ou le débit d'amenée, ou démarrer les pompes plus tôt. Vérifier que l'adduction est dessinée.",
        ),
    )
    if history.duration_s < DAY_S:
        return
    fall = -_last_day_change_m(history)
    note.check_each(
        "tank-recovery",
        Text("Fall of a tank over the last day", "Baisse d'un réservoir sur le dernier jour"),
        {
            tank.id: round(fall[rank], 3) if history.is_whole else None
            for rank, tank in moving.items()
        },
        "<=",
        {t.id: _SAME_LEVEL_SHARE * (t.max_level_m - t.min_level_m) for t in moving.values()},
        "m",
        remedy=Text(
            "Simulate more days: if it keeps falling, it receives less than it gives.",
            "Simuler davantage de jours : s'il continue de baisser, il reçoit moins qu'il ne distribue.",
        ),
    )


def write_pumps(note: NoteBuilder, history: History) -> None:
    network, pumping = history.state.network, history.pumping
    note.result("pumps", {})
    if not network.pumps:
        return
    # Totals that rest on an unsound step, or on part of the period, are not given.
    doubt = 0.0 if history.is_whole and not history.unsound_s else np.nan
    days, running = history.duration_s / DAY_S, pumping.powers_kw[:-1] > 0
    hours = pumping.durations_h[:-1] @ running / days + doubt
    starts = (running[1:] & ~running[:-1]).sum(axis=0) / days + doubt
    energy = pumping.energies_kwh.sum(axis=0) / days + doubt
    cost = (pumping.energies_kwh * pumping.prices).sum(axis=0) / days + doubt
    peak = pumping.powers_kw[:-1].max(axis=0, initial=0) + doubt
    figures = {"hours_per_day": hours, "starts_per_day": starts, "energy_kwh_d": energy}
    names = [pump.id for pump in network.pumps]
    rows = {name: {key: v[rank] for key, v in figures.items()} for rank, name in enumerate(names)}
    note.result("pumps", rows)
    note.heading(Text("Pumps and energy", "Pompes et énergie"), sub=True)
    note.add(power_chart(history))
    is_priced = bool(pumping.prices.any())
    costs = number_column(Text("Cost", "Coût"), cost, "¤/d", footer=cost.sum())
    note.table(
        Text("Pumping, on a mean day", "Pompage, en journée moyenne"),
        text_column(Text("Pump", "Pompe"), names, footer=words.TOTAL),
        number_column(Text("Running time", "Durée de marche"), hours, "h/d", 1),
        number_column(Text("Starts", "Démarrages"), starts, "1/d", 1),
        number_column(Text("Highest power", "Puissance maximale"), peak, "kW", 1),
        number_column(Text("Energy", "Énergie"), energy, "kWh/d", 1, footer=energy.sum()),
        *([costs] if is_priced else []),
        key="pumping",
    )
    _write_energy(note, history, doubt, is_priced)


def _write_energy(note: NoteBuilder, history: History, doubt: float, is_priced: bool) -> None:
    pumping = history.pumping
    label = Text("Energy over the period", "Énergie sur la période")
    whole = note.given("E", pumping.energies_kwh.sum() + doubt, "kWh", label, 1)
    label = Text("Energy a day", "Énergie journalière")
    hours = symbol("T", history.duration_s / 3600, "h")
    daily = note.step("E_j", 24 * whole / hours, "kWh/d", label, 1, result="energy_kwh_d")
    label = Text("Highest power drawn", "Puissance maximale appelée")
    peak = note.given("P_max", pumping.peak_kw + doubt, "kW", label, 1, result="peak_power_kw")
    if is_priced:
        cost = Tariff(history.state.network).daily_cost(pumping) + doubt
        label = Text("Cost a day, with any demand charge", "Coût journalier, prime comprise")
        note.given("C_j", cost, "¤/d", label, 2, result="energy_cost_per_day")
    if daily.value is not None:
        figures = {
            "energy": Quantity(daily.value, "kWh/d", 0),
            "peak": Quantity(peak.value, "kW", 1),
        }
        note.finding(_ENERGY.format(**figures))
