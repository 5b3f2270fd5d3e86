"""The part of the note that draws a law of growth from censuses."""

from collections import defaultdict

from calcnote import NoteBuilder, Text
from calcnote.tables import number_column, text_column
from hydraulics.calc.population import growth
from hydraulics.calc.population.faults import fault, required
from hydraulics.calc.population.fitting import deviation, fit
from hydraulics.calc.population.growth import LAW_NAMES, Growth
from hydraulics.calc.population.inputs import CENSUSES, LOCALITY, PopulationInputs

Counts = dict[int, float]


def by_locality(inputs: PopulationInputs) -> dict[str, Counts]:
    counts: dict[str, Counts] = defaultdict(dict)
    for census in required(inputs, "censuses")[0]:
        name = census.locality.strip()
        if census.year in counts[name]:
            twice = Text(
                "the year {year} is given twice{place}.", "l'année {year} figure deux fois{place}."
            )
            raise fault(inputs, "censuses", twice.format(year=census.year, place=_place(name)))
        counts[name][census.year] = census.population
    if "" in counts and len(counts) > 1:
        unnamed = Text(
            "name the locality on every row, or on none.",
            "nommer la localité sur toutes les lignes, ou sur aucune.",
        )
        raise fault(inputs, "censuses", unnamed)
    for name, years in counts.items():
        if len(years) < 2:
            few = Text("at least two are needed{place}.", "il en faut au moins deux{place}.")
            raise fault(inputs, "censuses", few.format(place=_place(name)))
    return {name: dict(sorted(years.items())) for name, years in counts.items()}


def _place(name: str) -> str:
    return f" ({name})" if name else ""


def write_fit(note: NoteBuilder, inputs: PopulationInputs) -> list[Growth]:
    counts = by_locality(inputs)
    ceiling = inputs.saturation_population if inputs.growth_model == "saturation" else None
    if ceiling and len(counts) > 1:
        several = Text(
            "leave it empty: with several localities, each one's is fitted.",
            "laisser vide : avec plusieurs localités, celle de chacune est ajustée.",
        )
        raise fault(inputs, "saturation_population", several)
    fits = {
        (name, law): fit(law, years, ceiling, name)
        for name, years in counts.items()
        for law in LAW_NAMES
    }
    adopted = []
    for name in counts:
        if (found := fits[name, inputs.growth_model]) is None:
            unfit = Text(
                "give one above every census, or take another law: these censuses show no slowing towards a ceiling{place}.",
                "en donner une supérieure à tous les recensements, ou changer de loi : ces recensements ne tendent vers aucun plafond{place}.",
            )
            raise fault(inputs, "saturation_population", unfit.format(place=_place(name)))
        adopted.append(found)
    last = growth.checked_horizons(inputs.horizons, max(found.year for found in adopted))[-1]
    for found in adopted:
        found.check(last, "censuses", "censuses")
    _write_censuses(note, counts)
    _write_fits(note, inputs, counts, [found for found in fits.values() if found])
    return adopted


def _write_censuses(note: NoteBuilder, counts: dict[str, Counts]) -> None:
    rows: list[tuple[str, str, float, float | None]] = []
    for name, years in counts.items():
        before: int | None = None
        for year, people in years.items():
            rate = before and 100 * ((people / years[before]) ** (1 / (year - before)) - 1)
            rows.append((name, str(year), people, rate))
            before = year
    names, labels, populations, rates = zip(*rows, strict=True)
    note.table(
        CENSUSES,
        *([text_column(LOCALITY, names)] if len(counts) > 1 else []),
        text_column(growth.YEAR, labels),
        number_column(growth.POPULATION, populations, "inh", 0),
        number_column(Text("Rate since the one before", "Taux intercensitaire"), rates, "%"),
    )


def _write_fits(
    note: NoteBuilder, inputs: PopulationInputs, counts: dict[str, Counts], fits: list[Growth]
) -> None:
    last = max(inputs.horizons)
    note.table(
        Text("Laws fitted to the censuses", "Lois ajustées aux recensements"),
        *([text_column(LOCALITY, [found.name for found in fits])] if len(counts) > 1 else []),
        text_column(growth.GROWTH_LAW, [LAW_NAMES[found.law] for found in fits]),
        number_column(Text("Rate τ", "Taux τ"), [found.percent for found in fits], "%", 3),
        number_column(Text("Saturation S", "Saturation S"), [f.ceiling for f in fits], "inh", 0),
        number_column(
            Text("Root mean square gap", "Écart quadratique moyen"),
            [deviation(found, counts[found.name]) for found in fits],
            "inh",
            0,
        ),
        number_column(
            growth.POPULATION_IN.format(year=last), [f.formula(last).value for f in fits], "inh", 0
        ),
        strong_rows=[row for row, found in enumerate(fits) if found.law == inputs.growth_model],
        remark=Text(
            "Least squares through the latest census: P, ln P or ln(S − P) against time. The law adopted is in bold.",
            "Moindres carrés passant par le dernier recensement : P, ln P ou ln(S − P) en fonction du temps. La loi retenue est en gras.",
        ),
    )
