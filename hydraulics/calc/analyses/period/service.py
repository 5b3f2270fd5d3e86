"""What the consumers get over a period: pressure, water and its quality."""

from typing import Any

import numpy as np

from calcnote import Label, NoteBuilder, Quantity, Text, listing
from calcnote.checks import Relation
from calcnote.tables import Column, number_column, text_column
from hydraulics.calc.analyses.period.figures import AGE, substance_of
from hydraulics.calc.analyses.period.history import Extremes, History, Period
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.checks import DISTRUST
from hydraulics.calc.network.note.review import largest
from hydraulics.calc.network.state import Flags, Floats, State

_SETTLED_SHARE = 0.1
_HIGHEST_PRESSURE = Text("Highest pressure", "Pression la plus forte")
_OLDEST = Text("Greatest water age", "Temps de séjour le plus long")
_LEAST_CHLORINE = Text("Least free chlorine", "Chlore libre le plus faible")
_EXTREME = Text(
    "{what}: {value}, at node {node} ({when}).", "{what} : {value}, au nœud {node} ({when})."
)
_UNSETTLED = Text(
    "The water's age is still rising at the end: the true ages are greater, and chlorine lower. Simulate a longer time. Water that never moves ages without end.",
    "Le temps de séjour augmente encore en fin de simulation : les valeurs réelles sont plus fortes, et le chlore plus faible. Allonger la durée simulée. Une eau qui ne circule jamais vieillit sans fin.",
)
_STARVED = Text(
    "These consumers are cut off for part of the time, which the pressures below leave out: {names}.",
    "Ces abonnés sont privés d'eau une partie du temps, ce qu'ignorent les pressions ci-dessous : {names}.",
)
_UNSERVED = Text(
    "The consumers go without {volume}, {share} of their demand.",
    "Il manque aux abonnés {volume}, soit {share} de leur demande.",
)
_RENEW = Text(
    "Narrow or flush the dead ends, or let the tanks rise and fall further.",
    "Réduire ou purger les antennes, ou augmenter le marnage des réservoirs.",
)


def write_findings(note: NoteBuilder, period: Period) -> None:
    history = period.flows
    consumers = history.consumers

    def publish(path: str, label: Text, unit: str, of: Extremes, among: Flags) -> str | None:
        is_low = path.startswith("min")
        values, times_s = (of.low, of.low_at_s) if is_low else (of.high, of.high_at_s)
        node, decimals = largest(-values if is_low else values, among), 2 if unit == "mg/l" else 1
        note.result(path, None if node is None else values[node], label, unit, decimals)
        if node is None:
            return None
        name, when = history.state.node_ids[node], history.when(times_s[node])
        value = Quantity(values[node], unit, decimals)
        note.finding(_EXTREME.format(what=label, value=value, node=name, when=when))
        return name

    if starved := [history.state.node_ids[node] for node in np.flatnonzero(history.starved)]:
        note.finding(_STARVED.format(names=listing(starved, most=10)))
    worst = publish("min_pressure_m", words.LOWEST_PRESSURE, "m", history.pressure, consumers)
    note.result("worst_node", worst)
    note.result("worst_time_h", history.worst.time_s / 3600 if history.worst else None)
    publish("max_pressure_m", _HIGHEST_PRESSURE, "m", history.pressure, history.junctions)
    if period.age:
        publish("max_age_h", _OLDEST, "h", period.age.quality, consumers)
        if not _has_settled(period.age):
            note.warning(_UNSETTLED)
    if period.substance and period.inputs.follows_chlorine:
        publish("min_chlorine_mg_l", _LEAST_CHLORINE, "mg/l", period.substance.quality, consumers)
    figures = {
        key: np.round(values, 4).tolist() for key, (_, _, values) in _figures(period).items()
    }
    rows = (dict(zip(figures, row, strict=True)) for row in zip(*figures.values(), strict=True))
    by_node = zip(history.state.node_ids, rows, history.junctions, strict=True)
    note.result("nodes", {name: row for name, row, is_junction in by_node if is_junction})


def _has_settled(age: History) -> bool:
    late, early = (
        np.fmax.reduce(extremes.high[age.consumers], initial=0.0)
        for extremes in (age.quality, age.earlier_quality)
    )
    if not age.last_day_s:
        return bool(late < age.duration_s / 3600 / 2)
    return bool(late - early <= _SETTLED_SHARE * min(late, 24))


def _figures(period: Period) -> dict[str, tuple[Label, str, Floats]]:
    pressure = period.flows.pressure
    figures: dict[str, tuple[Label, str, Floats]] = {
        "min_pressure_m": (Text("Lowest pressure", "Pression minimale"), "m", pressure.low),
        "max_pressure_m": (Text("Highest pressure", "Pression maximale"), "m", pressure.high),
    }
    if period.age:
        figures["max_age_h"] = (AGE, "h", period.age.quality.high)
    if period.substance:
        (name, unit), quality = substance_of(period), period.substance.quality
        least, most = Text("{name}, least", "{name}, min."), Text("{name}, most", "{name}, max.")
        figures["min_quality"] = (least.format(name=name), unit, quality.low)
        figures["max_quality"] = (most.format(name=name), unit, quality.high)
    return figures


def write_nodes(note: NoteBuilder, period: Period, title: Text, nodes: list[int]) -> None:
    history, inputs = period.flows, period.inputs
    served = history.consumers[nodes]
    failing: dict[str, Any] = {
        "min_pressure_m": lambda values: served & (values < inputs.min_pressure_m),
        "max_pressure_m": lambda values: values > inputs.max_pressure_m,
        "max_age_h": lambda values: served & (values > inputs.max_age_h),
    }
    if inputs.follows_chlorine:
        failing["min_quality"] = lambda values: served & (values < inputs.min_chlorine_mg_l)
    columns: list[Column] = []
    for key, (label, unit, values) in _figures(period).items():
        flagged = np.flatnonzero(failing[key](values[nodes])) if key in failing else ()
        decimals = 2 if "quality" in key else 1
        columns.append(number_column(label, values[nodes], unit, decimals, flagged=flagged))
    at = Text("Reached after", "Atteinte après")
    columns.insert(1, number_column(at, history.pressure.low_at_s[nodes] / 3600, "h", 1))
    names = text_column(words.NODE, (history.state.node_ids[node] for node in nodes))
    note.table(title, names, *columns)


def write_volumes(note: NoteBuilder, history: History) -> None:
    _, _, wanted, delivered = history.series
    litres_to_m3 = 3.6 * history.pumping.durations_h
    label = Text("Volume asked for over the period", "Volume demandé sur la période")
    asked = note.given("V_d", wanted @ litres_to_m3, "m³", label, 1, result="demand_m3")
    label = Text("Volume not delivered", "Volume non distribué")
    lacking = round((wanted - delivered)[:-1] @ litres_to_m3[:-1], 3)
    unserved = note.given("V_n", lacking, "m³", label, 1, result="unserved_m3")
    label = Text("Share not delivered", "Part non distribuée")
    if asked.value and unserved.value == 0:
        note.result("unserved_percent", 0.0, label, "%", 2)
    elif asked.value:
        share = note.step("τ", 100 * unserved / asked, "%", label, 2, result="unserved_percent")
        if round(share.value or 0, 2):
            volume = Quantity(lacking, "m³", 1)
            note.finding(_UNSERVED.format(volume=volume, share=Quantity(share.value, "%", 2)))


def _follows_its_source(state: State) -> bool:
    """Whether every pressure rises by just as much as the source does."""
    return bool(state.is_source.sum() == 1 and not state.network.valves)


def elapsed(times_s: list[int]) -> list[str]:
    return list(dict.fromkeys(f"{t // 3600} h {t // 60 % 60:02}" for t in times_s))


def write_checks(note: NoteBuilder, period: Period) -> None:
    history, inputs = period.flows, period.inputs
    names, consumers = history.state.node_ids, history.consumers
    doubtful = elapsed(history.unsound_s)
    if not history.is_whole:
        doubtful.append(f"> {history.series[0][-1] // 3600:.0f} h")
    label = Text("Every step converged and balances", "Chaque pas de temps converge et s'équilibre")
    note.check_none("converged", label, doubtful, remedy=DISTRUST)
    starved = [names[node] for node in np.flatnonzero(history.starved)]
    note.check_none(
        "cut-off",
        Text("No consumer is ever cut off", "Aucun abonné n'est jamais privé d'eau"),
        None if doubtful and not starved else starved,
        remedy=Text(
            "Look for the tank that empties, the pump that stops or the pipe that closes.",
            "Chercher le réservoir qui se vide, la pompe qui s'arrête ou le tronçon qui se ferme.",
        ),
    )

    def check(
        key: str, label: Text, of: dict[str, float], limit: float, unit: str, remedy: Text
    ) -> None:
        """A limit that held at every sound step is still not proved if some were not."""
        relation: Relation = ">=" if key.startswith("min") else "<="
        values = {**of, "": None} if doubtful else of
        note.check_each(key, label, values, relation, limit, unit, remedy=remedy)

    def at(values: Floats, among: Flags) -> dict[str, float]:
        return {names[node]: round(values[node], 6) for node in np.flatnonzero(among)}

    remedy = Text(
        "Enlarge the pipes upstream, keep the tank fuller, or add a booster.",
        "Augmenter le diamètre des tronçons amont, garder le réservoir plus haut, ou prévoir un surpresseur.",
    )
    lowest = at(history.pressure.low, consumers)
    check("min-pressure", words.LOWEST_PRESSURE, lowest, inputs.min_pressure_m, "m", remedy)
    remedy = Text("Make a lower pressure zone.", "Créer un étage de pression plus bas.")
    highest = at(history.pressure.high, history.junctions & ~np.isnan(history.pressure.high))
    label = _HIGHEST_PRESSURE
    if inputs.unused_rise_m and _follows_its_source(history.state):
        label = Text("Highest pressure, tank full", "Pression la plus forte, réservoir plein")
        highest = {name: value + inputs.unused_rise_m for name, value in highest.items()}
    elif inputs.unused_rise_m:
        highest[""] = np.nan
    check("max-pressure", label, highest, inputs.max_pressure_m, "m", remedy)
    if pipes := dict(zip(history.state.link_ids, history.velocity_m_s.tolist(), strict=False)):
        label = Text("Highest velocity", "Vitesse la plus forte")
        remedy = Text("Take the next diameter up.", "Passer au diamètre supérieur.")
        check("max-velocity", label, pipes, inputs.max_velocity_m_s, "m/s", remedy)
    if period.age:
        ages = at(period.age.quality.high, consumers)
        if not _has_settled(period.age):
            ages[""] = np.nan  # ages that still rise may yet pass the limit
        check("max-age", _OLDEST, ages, inputs.max_age_h, "h", _RENEW)
    if period.substance and inputs.follows_chlorine:
        remedy = Text(
            "Dose again in the network or at a tank, or shorten the water's stay.",
            "Rechlorer sur le réseau ou au réservoir, ou réduire le temps de séjour.",
        )
        least = at(period.substance.quality.low, consumers)
        if period.age and not _has_settled(period.age):
            least[""] = np.nan
        check("min-chlorine", _LEAST_CHLORINE, least, inputs.min_chlorine_mg_l, "mg/l", remedy)
