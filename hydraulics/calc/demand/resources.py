"""Resources against the needs of the peak day, year by year."""

from collections.abc import Mapping

from calcnote import InputError, NoteBuilder, Quantity, Text
from calcnote.expression import symbol
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.demand.inputs import DemandInputs, Resource
from hydraulics.calc.population.growth import YEAR

BALANCE = Text("Surplus or deficit", "Excédent ou déficit")
_TITLE = Text("Resources against needs", "Bilan besoins-ressources")
_RESOURCES = Text("Resources", "Ressources")
_NEEDS = Text("Peak-day needs at the source", "Besoins de pointe à la source")
_FIRST_DEFICIT = Text("First year of deficit", "Première année de déficit")


def available_l_s(resources: list[Resource], year: int) -> float:
    return sum(resource.mean_l_s(year) for resource in resources)


def write_balance(
    note: NoteBuilder, resources: list[Resource], needs: Mapping[int, float], horizons: list[int]
) -> None:
    """`needs` are in l/s over 24 hours, for each year of service."""
    note.heading(_TITLE)
    note.paragraph(
        Text(
            "Needs and resources are compared as mean flows over the 24 hours of the peak day.",
            "Besoins et ressources sont comparés en débits moyens sur les 24 heures du jour de pointe.",
        )
    )
    _write_resources(note, resources)
    available = {year: available_l_s(resources, year) for year in needs}
    short = [year for year in needs if available[year] < needs[year] * (1 - 1e-9)]
    last = max(needs)
    supply = note.given("R", available[last], "l/s", _RESOURCES, 2)
    need = note.given("B", needs[last], "l/s", _NEEDS, 2)
    note.step("Δ", supply - need, "l/s", BALANCE, 2, result="design.balance_l_s")
    note.result("first_deficit_year", short[0] if short else None, _FIRST_DEFICIT, decimals=0)
    if len({(needs[year], available[year]) for year in needs}) > 1:
        _write_years(note, needs, available, horizons, short)
    worst = min(reversed(list(needs)), key=lambda year: available[year] - needs[year])
    note.check(
        "resources",
        Text("The resources cover the peak day", "Les ressources couvrent le jour de pointe"),
        symbol("R", available[worst], "l/s"),
        ">=",
        needs[worst],
        element=str(worst),
        remedy=Text(
            "Bring in a further resource before the first deficit, or cut the losses.",
            "Mobiliser une ressource complémentaire avant le premier déficit, ou réduire les pertes.",
        ),
    )
    margin = abs(available[worst] - needs[worst])
    gap = Quantity(margin, "l/s", 1 if margin >= 10 else 2)
    if short:
        sentence = Text(
            "The resources fall short from {first}; the deficit reaches {gap} in {worst}.",
            "Les ressources deviennent insuffisantes en {first} ; le déficit atteint {gap} en {worst}.",
        ).format(first=short[0], gap=gap, worst=worst)
    else:
        sentence = Text(
            "The resources cover the needs until {last}, with at least {gap} to spare.",
            "Les ressources couvrent les besoins jusqu'en {last}, avec un excédent d'au moins {gap}.",
        ).format(last=last, gap=gap)
    note.finding(sentence)


def warn_of_draw(note: NoteBuilder, inputs: DemandInputs, drawn_l_s: float, year: int) -> None:
    """Resources that hold the day's volume may still not give it within the hours of supply."""
    yields = sum(item.yield_l_s for item in inputs.resources if item.mean_l_s(year))
    enough = available_l_s(inputs.resources, year) * 24 >= drawn_l_s * inputs.supply_hours
    if enough and yields < drawn_l_s * (1 - 1e-9):
        note.warning(
            Text(
                "Supplying for {hours} a day draws {drawn}, and the resources yield {yields}. Lengthen the hours of supply, or collect their water in a buffer tank.",
                "Une adduction de {hours} par jour prélève {drawn}, alors que les ressources débitent {yields}. Allonger cette durée, ou recueillir leur eau dans une bâche tampon.",
            ).format(
                hours=Quantity(inputs.supply_hours, "h", 0),
                drawn=Quantity(drawn_l_s, "l/s", 2),
                yields=Quantity(yields, "l/s", 2),
            )
        )


def _write_years(
    note: NoteBuilder,
    needs: Mapping[int, float],
    available: Mapping[int, float],
    horizons: list[int],
    short: list[int],
) -> None:
    years = sorted({*(year for year in horizons if year in needs), *short[:1]})
    note.table(
        _TITLE,
        text_column(YEAR, map(str, years)),
        number_column(_NEEDS, [needs[year] for year in years], "l/s"),
        number_column(_RESOURCES, [available[year] for year in years], "l/s"),
        number_column(
            BALANCE,
            [available[year] - needs[year] for year in years],
            "l/s",
            flagged=[row for row, year in enumerate(years) if year in short],
        ),
        key="balance",
    )
    note.add(_chart(needs, available, short))


def _write_resources(note: NoteBuilder, resources: list[Resource]) -> None:
    for row, item in enumerate(resources):
        if item.from_year and item.until_year and item.until_year < item.from_year:
            message = Text(
                "Resources, row {row}: its last year is before its first.",
                "Ressources, ligne {row} : sa dernière année précède sa première.",
            )
            raise InputError(message.format(row=row + 1), field=f"resources.{row}.until_year")
    periods = [f"{item.from_year or '…'} – {item.until_year or '…'}" for item in resources]
    dated = any(item.from_year or item.until_year for item in resources)
    note.table(
        _RESOURCES,
        text_column(Text("Resource", "Ressource"), [item.name for item in resources]),
        number_column(Text("Yield", "Débit"), [item.yield_l_s for item in resources], "l/s"),
        number_column(
            Text("Working hours", "Durée d'exploitation"),
            [r.hours_per_day for r in resources],
            "h/d",
            1,
        ),
        *([text_column(Text("In service", "En service"), periods)] if dated else []),
    )


def _chart(needs: Mapping[int, float], available: Mapping[int, float], short: list[int]) -> Chart:
    years: list[float] = list(needs)
    return Chart(
        title=Text("Needs and resources over time", "Évolution des besoins et des ressources"),
        key="needs-and-resources",
        x_axis=Axis(label=YEAR),
        y_axis=Axis(label=Text("Flow", "Débit"), unit="l/s", minimum=0),
        series=[
            Series(
                label=_NEEDS,
                x=years,
                y=list(needs.values()),
                tone="water",
            ),
            Series(
                label=_RESOURCES,
                x=years,
                y=list(available.values()),
                tone="green",
                style="step",
            ),
        ],
        markers=[Marker(x=year, y=needs[year], label=_FIRST_DEFICIT) for year in short[:1]],
    )
