"""The population that demand is computed for: a projection taken as it is, or a law of its own."""

from dataclasses import dataclass

import numpy as np

from calcnote import NoteBuilder, Text
from calcnote.expression import Expr
from hydraulics.calc.demand.inputs import DemandInputs
from hydraulics.calc.population import growth
from hydraulics.calc.population.faults import fault, required


@dataclass(frozen=True)
class People:
    yearly: dict[int, float]  # every year from the base year to the design horizon
    horizons: list[int]
    design: Expr

    @property
    def base(self) -> float:
        return next(iter(self.yearly.values()))


def write_people(note: NoteBuilder, inputs: DemandInputs) -> People:
    model = inputs.growth_model
    if model == "projection":
        if inputs.projection or inputs.population is None:
            return _projected(note, inputs)
        model = "geometric"  # a population was given, and no law
    count, year, percent, asked = required(
        inputs, "population", "base_year", "growth_percent", "horizons"
    )
    horizons = growth.checked_horizons(asked, year)
    law = growth.Growth(model, year, count, percent, inputs.saturation_population)
    law.check(horizons[-1], "growth_percent", "saturation_population")
    note.state(growth.GROWTH_LAW, growth.LAW_NAMES[law.law])
    note.state(growth.BASE_YEAR, str(year))
    note.input(inputs, "population")
    note.input(inputs, "growth_percent")
    if law.law == "saturation":
        note.input(inputs, "saturation_population")
    yearly = {each: law.at(each) for each in range(year, horizons[-1] + 1)}
    return People(yearly, horizons, law.write(note, horizons[-1]))


def _projected(note: NoteBuilder, inputs: DemandInputs) -> People:
    if not inputs.projection:
        empty = Text(
            "link it to a population sheet, type it, or choose a growth law.",
            "la lier à une fiche Population, la saisir, ou choisir une loi d'accroissement.",
        )
        raise fault(inputs, "projection", empty)
    known: dict[int, float] = {}
    for row in sorted(inputs.projection, key=lambda row: row.year):
        if row.year in known:
            twice = Text("the year {year} is given twice.", "l'année {year} figure deux fois.")
            raise fault(inputs, "projection", twice.format(year=row.year))
        known[row.year] = row.population
    first, last = min(known), max(known)
    if last - first > growth.LONGEST_SPAN_YEARS:
        long = Text("it may span {most} years at most.", "elle couvre au plus {most} ans.")
        raise fault(inputs, "projection", long.format(most=growth.LONGEST_SPAN_YEARS))
    years = range(first, last + 1)
    # Between two given years, the population grows at a constant rate.
    between = np.exp(np.interp(years, list(known), np.log(list(known.values()))))
    yearly = dict(zip(years, between.tolist(), strict=True)) | known
    horizons = sorted({last, *(row.year for row in inputs.projection if row.horizon)})
    label = growth.POPULATION_IN.format(year=last)
    source = Text("Used unrounded", "Reprise sans arrondi") if known[last] % 1 else ""
    design = note.given("P", known[last], "inh", label, 0, source=source)
    return People(yearly, horizons, design)
