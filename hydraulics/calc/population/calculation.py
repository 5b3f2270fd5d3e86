"""The `population` calculation."""

from collections import Counter

from calcnote import Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import symbol
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.population import growth
from hydraulics.calc.population.censuses import by_locality, write_fit
from hydraulics.calc.population.faults import fault, required
from hydraulics.calc.population.growth import Growth
from hydraulics.calc.population.inputs import CENSUSES, LOCALITY, PopulationInputs

TITLE = Text("Population", "Population")
_BASE = Text("Population in the base year", "Population de référence")
_BY_HORIZON = Text("Population by horizon", "Population aux différents horizons")


@calculation(
    "population",
    TITLE,
    Text(
        "The people to serve at each horizon, from a count, localities, censuses or dwellings.",
        "Population à desservir à chaque horizon, d'après un effectif, des localités, des recensements ou des logements.",
    ),
    stage="population",
    key_figure="population",
    order=10,
)
def population(inputs: PopulationInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(Text("Assumptions", "Hypothèses"))
    steady = _is_steady(inputs)
    if not steady:
        note.input(inputs, "growth_model")
    places = _write_places(note, inputs)
    base_year = max(place.year for place in places)
    horizons = growth.checked_horizons(inputs.horizons, base_year)
    fields = {"localities": ("localities",) * 2, "censuses": ("censuses",) * 2}
    for place in places:
        place.check(
            horizons[-1], *fields.get(inputs.basis, ("growth_percent", "saturation_population"))
        )
    totals = {
        year: sum(place.at(year) for place in places) for year in range(base_year, horizons[-1] + 1)
    }
    if not steady:
        shown = sorted({base_year, *horizons})
        note.heading(Text("Projection", "Projection"))
        if len(places) == 1:
            _write_single(note, places[0], shown)
        else:
            _write_localities(note, places, shown, totals)
        note.add(_chart(inputs, places, totals, horizons))
    _publish(note, places, totals, horizons)
    note.finding(_finding(inputs, totals))
    return note.build()


def _is_steady(inputs: PopulationInputs) -> bool:
    """One population that does not grow has no law, table or chart to show."""
    return inputs.basis in ("population", "dwellings") and inputs.growth_percent == 0


def _write_places(note: NoteBuilder, inputs: PopulationInputs) -> list[Growth]:
    if inputs.basis == "censuses":
        places = write_fit(note, inputs)
    elif inputs.basis == "localities":
        places = _localities(inputs)
    else:
        count, year, percent = required(inputs, inputs.basis, "base_year", "growth_percent")
        if inputs.basis == "dwellings":
            people = note.input(inputs, "dwellings") * note.input(inputs, "people_per_dwelling")
            count = float(note.step("P_0", people, "inh", _BASE, 0))
        places = [Growth(inputs.growth_model, year, count, percent, inputs.saturation_population)]
    note.state(growth.BASE_YEAR, str(max(place.year for place in places)))
    if len(places) == 1:
        place = places[0]
        if inputs.basis != "dwellings":
            note.given("P_0", place.population, "inh", _BASE, 0)
        decimals = Quantity.as_typed(place.percent).decimals
        note.given("τ", place.percent, "%", growth.GROWTH_RATE, decimals)
        if place.law == "saturation":
            note.given("S", place.ceiling, "inh", growth.SATURATION, 0)
    return places


def _localities(inputs: PopulationInputs) -> list[Growth]:
    rows, year = required(inputs, "localities", "base_year")
    common = 0.0
    if any(row.growth_percent is None for row in rows):
        (common,) = required(inputs, "growth_percent")
    name, count = Counter(row.name for row in rows).most_common(1)[0]
    if count > 1:
        twice = Text("“{name}” is given twice.", "« {name} » figure deux fois.")
        raise fault(inputs, "localities", twice.format(name=name))
    return [
        Growth(
            inputs.growth_model,
            year,
            row.population,
            common if row.growth_percent is None else row.growth_percent,
            row.saturation_population,
            row.name,
        )
        for row in rows
    ]


def _write_single(note: NoteBuilder, place: Growth, years: list[int]) -> None:
    place.write(note, years[-1])
    note.table(
        _BY_HORIZON,
        text_column(Text("Horizon", "Horizon"), map(str, years)),
        number_column(
            Text("Years elapsed n", "Années écoulées n"), [y - place.year for y in years], "", 0
        ),
        number_column(growth.POPULATION, map(place.at, years), "inh", 0),
        number_column(
            Text("Increase", "Accroissement"),
            [place.at(year) - place.population for year in years],
            "inh",
            0,
        ),
        strong_rows=[len(years) - 1],
        key="horizons",
    )


def _write_localities(
    note: NoteBuilder, places: list[Growth], years: list[int], totals: dict[int, float]
) -> None:
    label = Text("Population of a locality after n years", "Population d'une localité après n ans")
    note.equation(symbol("P"), places[0].formula(years[-1]), label)
    ceilings = number_column(
        Text("Saturation S", "Saturation S"), [p.ceiling for p in places], "inh", 0
    )
    note.table(
        _BY_HORIZON,
        text_column(LOCALITY, [place.name for place in places], Text("Total", "Total")),
        number_column(Text("Rate τ", "Taux τ"), [place.percent for place in places], "%"),
        *([ceilings] if places[0].law == "saturation" else []),
        *(
            number_column(str(year), [p.at(year) for p in places], "inh", 0, footer=totals[year])
            for year in years
        ),
        key="horizons",
    )


def _chart(
    inputs: PopulationInputs, places: list[Growth], totals: dict[int, float], horizons: list[int]
) -> Chart:
    law = growth.LAW_NAMES[inputs.growth_model]
    series = [Series(label=law, x=list(totals), y=list(totals.values()), tone="water")]
    highest = max(totals.values())
    if inputs.basis == "censuses":
        counts = list(by_locality(inputs).values())
        years = [year for year in counts[0] if all(year in other for other in counts)]
        people: list[float | None] = [sum(count[year] for count in counts) for year in years]
        series.append(
            Series(label=CENSUSES, x=list(years), y=people, style="points", tone="ground")
        )
        past = range(max(min(count) for count in counts), min(totals) + 1)
        fitted: list[float | None] = [sum(place.at(year) for place in places) for year in past]
        label = Text("Fitted law", "Loi ajustée")
        series.append(Series(label=label, x=list(past), y=fitted, tone="water", dash="dotted"))
        highest = max(highest, *(count or 0 for count in [0, *people]))
    return Chart(
        title=Text("Growth of the population", "Évolution de la population"),
        key="growth",
        x_axis=Axis(label=growth.YEAR),
        y_axis=Axis(label=growth.POPULATION, unit="inh", minimum=0, maximum=1.12 * highest),
        series=series,
        markers=[Marker(x=year, y=totals[year], label=str(year)) for year in horizons],
    )


def _publish(
    note: NoteBuilder, places: list[Growth], totals: dict[int, float], horizons: list[int]
) -> None:
    first, last = min(totals), horizons[-1]
    design = Text("Design population", "Population de projet")
    note.result("population", totals[last], design, "inh", 0)
    note.result("design_year", last, Text("Design horizon", "Horizon de projet"), decimals=0)
    note.result("base_population", totals[first], _BASE, "inh", 0)
    note.result("base_year", first, growth.BASE_YEAR, decimals=0)
    rows = [
        {"year": year, "population": people, "horizon": year == first or year in horizons}
        for year, people in totals.items()
    ]
    note.result("projection", rows, Text("Population year by year", "Population année par année"))
    note.result("horizons", {year: {"population": totals[year]} for year in horizons})
    localities = [
        {
            "name": place.name,
            "population": place.at(last),
            "growth_percent": place.percent,
            "saturation_population": place.ceiling if place.law == "saturation" else None,
        }
        for place in places
    ]
    label = Text("Localities at the design horizon", "Localités à l'horizon de projet")
    note.result("localities", localities, label)


def _finding(inputs: PopulationInputs, totals: dict[int, float]) -> Text:
    first, last = min(totals), max(totals)
    sentence = Text(
        "The population goes from {start} in {first} to {end} in {last}, the design horizon.",
        "La population passe de {start} en {first} à {end} en {last}, horizon du projet.",
    )
    if _is_steady(inputs) and inputs.basis == "dwellings":
        sentence = Text(
            "The {dwellings} dwellings house {end}, at {each} people to a dwelling. This population is taken as constant until {last}, the design horizon.",
            "Les {dwellings} logements abritent {end}, à raison de {each} personnes par logement. Cette population est supposée constante jusqu'en {last}, horizon du projet.",
        ).format(
            dwellings=Quantity.as_typed(inputs.dwellings),
            each=Quantity.as_typed(inputs.people_per_dwelling),
        )
    elif abs(totals[last] - totals[first]) < 0.5:
        sentence = Text(
            "The design population is {end}, in {last}.",
            "La population de projet est de {end}, à l'horizon {last}.",
        )
    start, end = (Quantity(totals[year], "inh", 0) for year in (first, last))
    return sentence.format(start=start, end=end, first=first, last=last)
