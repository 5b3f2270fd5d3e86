"""The `demand` calculation."""

from calcnote import Note, NoteBuilder, Quantity, Text, calculation
from calcnote.tables import number_column, text_column
from hydraulics.calc.demand import volumes as daily
from hydraulics.calc.demand.assumptions import write_factors
from hydraulics.calc.demand.inputs import ALLOWANCE, DemandInputs
from hydraulics.calc.demand.peaks import NIGHT, PEAK_HOUR, write_peaks, write_profile, write_shares
from hydraulics.calc.demand.people import People, write_people
from hydraulics.calc.demand.profiles import HOURLY_USE
from hydraulics.calc.demand.resources import available_l_s, warn_of_draw, write_balance
from hydraulics.calc.demand.rules import HOURLY_PEAK, STANDPIPE_ALLOWANCE
from hydraulics.calc.demand.uses import CATEGORIES
from hydraulics.calc.demand.volumes import Volumes, volumes
from hydraulics.calc.population.faults import fault
from hydraulics.calc.population.growth import POPULATION

TITLE = Text("Water demand", "Besoins en eau")
INFLOW_HOURS = Text("Hours of inflow", "Heures d'apport")
_DAYS_A_YEAR = 365
# The figures of a horizon that other sheets may link to: label, unit, decimals.
_FIGURES: dict[str, tuple[Text, str, int]] = {
    "population": (POPULATION, "inh", 0),
    "per_capita_l_d": (ALLOWANCE, "l/inh/d", 0),
    "consumption_m3_d": (daily.CONSUMPTION, "m³/d", 1),
    "livestock_m3_d": (CATEGORIES["livestock"], "m³/d", 1),
    "average_day_m3": (daily.AVERAGE_DAY, "m³/d", 1),
    "max_day_m3": (daily.MAX_DAY, "m³/d", 1),
    "max_day_l_s": (daily.MAX_DAY_FLOW, "l/s", 2),
    "transmission_l_s": (daily.TRANSMISSION, "l/s", 2),
    "production_l_s": (daily.PRODUCTION, "l/s", 2),
    "hourly_peak_factor": (HOURLY_PEAK.label, "", 2),
    "peak_hour_l_s": (PEAK_HOUR, "l/s", 2),
    "night_l_s": (NIGHT, "l/s", 2),
}
Figures = dict[str, float]


@calculation(
    "demand",
    TITLE,
    Text(
        "Mean, peak-day and peak-hour demand at each horizon, set against the resources.",
        "Besoins moyens, du jour de pointe et de l'heure de pointe à chaque horizon, et bilan avec les ressources.",
    ),
    stage="demand",
    key_figure="design.max_day_m3",
    order=10,
)
def demand(inputs: DemandInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(Text("Assumptions", "Hypothèses"))
    people = write_people(note, inputs)
    factors = write_factors(note, inputs, people)
    last = people.horizons[-1]
    note.heading(Text("Demand in {year}", "Besoins à l'horizon {year}").format(year=last))
    volumes(factors, people.design, note.step)
    numbers = factors.numbers()
    days = {year: volumes(numbers, count) for year, count in people.yearly.items()}

    note.heading(Text("Hourly variation", "Variation horaire"))
    shares = write_shares(note, inputs, people.yearly[last])
    horizons = {
        year: _horizon(
            note if year == last else NoteBuilder(""), inputs, people, year, days, shares
        )
        for year in people.horizons
    }
    _write_horizons(note, horizons)
    _publish(note, inputs, horizons, shares)
    _write_findings(note, inputs, last, horizons[last])
    served = _years_of_service(inputs, days)
    _publish_years(note, served)
    if inputs.resources:
        needs = {year: _need_l_s(inputs, day) for year, day in served.items()}
        write_balance(note, inputs.resources, needs, people.horizons)
        warn_of_draw(note, inputs, days[last].production, last)
    return note.build()


def _need_l_s(inputs: DemandInputs, day: Volumes) -> float:
    """What the sources must give on the peak day, spread over 24 hours."""
    return day.production * inputs.supply_hours / 24


def _horizon(
    note: NoteBuilder,
    inputs: DemandInputs,
    people: People,
    year: int,
    days: dict[int, Volumes],
    shares: list[float],
) -> Figures:
    count, day = people.yearly[year], days[year]
    peaks = write_peaks(note, inputs, count, day, shares)
    if year == people.horizons[-1]:
        write_profile(note, shares, day.max_day_flow, peaks)
    uses = dict.fromkeys(CATEGORIES, 0.0)
    uses["public"] = day.domestic * inputs.other_uses_percent / 100
    for row in inputs.facilities:
        uses[row.category] += row.daily_m3 * (count / people.base if row.grows else 1)
    return {
        "population": count,
        "per_capita_l_d": 1000 * day.domestic / count,
        "domestic_m3_d": day.domestic,
        **{f"{category}_m3_d": volume for category, volume in uses.items()},
        "consumption_m3_d": day.consumption,
        "losses_m3_d": day.average_day - day.consumption,
        "average_day_m3": day.average_day,
        "max_day_m3": day.max_day,
        "max_day_l_s": day.max_day_flow,
        "transmission_l_s": day.transmission,
        "production_l_s": day.production,
        "hourly_peak_factor": peaks.factor,
        "peak_hour_l_s": peaks.peak_l_s,
        "night_l_s": peaks.night_l_s,
        "balance_l_s": available_l_s(inputs.resources, year) - _need_l_s(inputs, day),
    }


def _write_horizons(note: NoteBuilder, horizons: dict[int, Figures]) -> None:
    note.heading(Text("Summary by horizon", "Récapitulatif par horizon"))
    parts = {
        "domestic_m3_d": Text("Domestic", "Domestique"),
        **{f"{category}_m3_d": label for category, label in CATEGORIES.items()},
        "losses_m3_d": Text("Losses", "Pertes"),
    }
    columns = _FIGURES | {name: (label, "m³/d", 1) for name, label in parts.items()}
    last = max(horizons)
    if len({row["max_day_m3"] for row in horizons.values()}) == 1:
        horizons = {last: horizons[last]}
    rows = list(horizons.values())
    used = [name for name in parts if any(row[name] for row in rows)]
    means = ["population", *(used if len(used) > 1 else ["per_capita_l_d"]), "average_day_m3"]
    treated = rows[-1]["production_l_s"] != rows[-1]["transmission_l_s"]
    flows = ["max_day_m3", *["production_l_s"] * treated, "transmission_l_s"]
    flows += ["hourly_peak_factor", "peak_hour_l_s"]
    for key, title, names in (
        ("mean-demand", Text("Mean daily demand", "Besoins moyens"), means),
        ("design-flows", Text("Design flows", "Débits de dimensionnement"), flows),
    ):
        note.table(
            title,
            text_column(Text("Horizon", "Horizon"), map(str, horizons)),
            *(
                number_column(columns[name][0], [row[name] for row in rows], *columns[name][1:])
                for name in names
            ),
            strong_rows=[len(rows) - 1] if len(rows) > 1 else [],
            key=key,
        )


def _publish(
    note: NoteBuilder, inputs: DemandInputs, horizons: dict[int, Figures], shares: list[float]
) -> None:
    last = max(horizons)
    design = horizons[last]
    note.result("horizons", horizons)
    note.result("design", design)
    for name, (label, unit, decimals) in _FIGURES.items():
        note.result(f"design.{name}", design[name], label, unit, decimals)
    note.result("design.year", last, Text("Design horizon", "Horizon de projet"), decimals=0)
    label = Text("Hours of supply a day", "Durée journalière d'adduction")
    note.result("supply_hours", inputs.supply_hours, label, "h", 0)
    peak = inputs.seasonal_peak_factor * inputs.daily_peak_factor
    mean_hours = inputs.supply_hours / peak
    label = Text("Hours of supply on the mean day", "Durée d'adduction du jour moyen")
    note.result("mean_supply_hours", mean_hours, label, "h/d", 1)
    label = Text("Mean volume entering the mains", "Volume moyen entrant dans l'adduction")
    note.result("transmitted_m3_d", 3.6 * design["transmission_l_s"] * mean_hours, label, "m³/d", 1)
    label = Text("Efficiency from source to network", "Rendement de la ressource au réseau")
    upstream = design["max_day_l_s"] * 24 / (inputs.supply_hours * design["production_l_s"])
    note.result("upstream_efficiency_percent", min(round(100 * upstream, 9), 100), label, "%", 1)
    label = Text("Connection rate", "Taux de branchement")
    note.result("connection_percent", inputs.connection_percent, label, "%", 0)
    note.result("standpipe_l_d", inputs.standpipe_l_d, STANDPIPE_ALLOWANCE.label, "l/inh/d", 0)
    label = Text("Peak day over mean day", "Rapport du jour de pointe au jour moyen")
    note.result("peak_day_factor", peak, label, decimals=2)
    hours = [(inputs.supply_start_hour + hour) % 24 for hour in range(inputs.supply_hours)]
    note.result("inflow_hours", sorted(hours), INFLOW_HOURS, "h", 0)
    note.result("hourly_use_percent", shares, HOURLY_USE, "%", 2)


def _write_findings(note: NoteBuilder, inputs: DemandInputs, year: int, design: Figures) -> None:
    def shown(name: str) -> Quantity:
        value = design[name]
        return Quantity(value, _FIGURES[name][1], 0 if value >= 1000 else 1 if value >= 10 else 2)

    losses = Text(", losses included", ", pertes comprises")
    note.finding(
        Text(
            "In {year}, the demand is {mean} on average and {peak} on the peak day{losses}.",
            "En {year}, les besoins sont de {mean} en moyenne et de {peak} le jour de pointe{losses}.",
        ).format(
            year=year,
            mean=shown("average_day_m3"),
            peak=shown("max_day_m3"),
            losses=losses if design["losses_m3_d"] > 0 else "",
        )
    )
    note.finding(
        Text(
            "The mains must carry {mains}, {hours} a day, and the network {network} at the peak hour.",
            "L'adduction doit transiter {mains}, {hours} par jour, et la distribution {network} à l'heure de pointe.",
        ).format(
            hours=Quantity(inputs.supply_hours, "h", 0),
            mains=shown("transmission_l_s"),
            network=shown("peak_hour_l_s"),
        )
    )


def _years_of_service(inputs: DemandInputs, days: dict[int, Volumes]) -> dict[int, Volumes]:
    first = inputs.first_service_year or min(days)
    if first not in days:
        outside = Text(
            "it must lie between the base year {first} and the horizon {last}.",
            "elle doit être comprise entre l'année de référence {first} et l'horizon {last}.",
        )
        raise fault(inputs, "first_service_year", outside.format(first=min(days), last=max(days)))
    return {year: day for year, day in days.items() if year >= first}


def _publish_years(note: NoteBuilder, days: dict[int, Volumes]) -> None:
    supplied = [day.average_day * _DAYS_A_YEAR for day in days.values()]
    used = [day.consumption * _DAYS_A_YEAR for day in days.values()]
    label = Text("Yearly volumes supplied", "Volumes annuels mis en distribution")
    note.result("yearly_volumes_m3", supplied, label, "m³", 0)
    label = Text("Yearly volumes consumed", "Volumes annuels consommés")
    note.result("yearly_consumption_m3", used, label, "m³", 0)
    note.result("years", list(days))
