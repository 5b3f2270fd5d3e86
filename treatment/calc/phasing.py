"""Flows and loads at each horizon, and the units that must stand by then."""

import math

from calcnote import Inputs, Text, field
from calcnote.tables import number_column, text_column
from treatment.calc import influent as arrival
from treatment.calc import words
from treatment.calc.streams import Influent
from treatment.calc.writer import Writer

TITLE = Text("Phasing", "Phasage")
_YEAR, _POPULATION = Text("Year", "Année"), Text("Population", "Population")
_MOST_ROWS = 8
_PHASED = ("primary", "aeration", "clarifier", "digester", "anaerobic", "facultative")


class Horizon(Inputs):
    year: int = field(_YEAR, ge=1800, le=2500)
    population: float = field(_POPULATION, "inh", ge=0, le=1e9)


class PhasingInputs(Inputs):
    projection: list[Horizon] = field(
        Text("Population by horizon", "Population par horizon"),
        default=[],
        max_length=500,
        group=TITLE,
        advanced=True,
        link=["population:projection"],
    )


def write(w: Writer, design: Influent) -> None:
    rows = sorted(w.setting("projection"), key=lambda row: row.year)
    if not rows:
        return
    rows = [*rows[: -1 : math.ceil(len(rows) / _MOST_ROWS)], rows[-1]]
    by_population = {people: _at(w, people) for people in {row.population for row in rows}}
    stages = [by_population[row.population] for row in rows]
    # The larger of the two shares, since some units follow the flow and others the load.
    shares = [
        max(s.stream.bod / design.stream.bod, float(s.flows.peak / design.flows.peak))
        for s in stages
    ]
    if min(shares) < max(shares):  # a town that does not grow has nothing to phase
        _table(w, rows, stages, shares)
    if w.note:
        found = zip(rows, stages, shares, strict=True)
        w.note.result(
            "phasing",
            [
                {
                    "year": row.year,
                    "daily_flow_m3": s.stream.flow,
                    "bod_kg_d": s.stream.bod,
                    "capacity_used": share,
                }
                for row, s, share in found
            ],
        )


def _table(w: Writer, rows: list[Horizon], stages: list[Influent], shares: list[float]) -> None:
    built = [item for item in w.ledger.structures if item.key in _PHASED]
    w.heading(TITLE)
    w.table(
        Text(
            "Flows, loads and units needed at each horizon",
            "Débits, charges et ouvrages nécessaires par horizon",
        ),
        text_column(_YEAR, [str(row.year) for row in rows]),
        number_column(
            _POPULATION, [row.population + w.setting("other_population") for row in rows], "inh", 0
        ),
        number_column(words.FLOW, [s.stream.flow for s in stages], "m³/d", 0),
        number_column(Text("Peak", "Pointe"), [s.flows.peak.value for s in stages], "m³/h", 0),
        number_column(words.BOD, [s.stream.bod for s in stages], "kg/d", 0),
        number_column(
            Text("Capacity used", "Taux de charge"),
            [100 * share for share in shares],
            "%",
            0,
            flagged=[row for row, share in enumerate(shares) if share > 1.001],
        ),
        *(
            number_column(
                item.name, [math.ceil(item.count * share - 1e-3) for share in shares], "", 0
            )
            for item in built
        ),
        remark=Text(
            "Water use per head, industry and the other districts are held at their design values.",
            "La dotation, les industries et les autres quartiers gardent leur valeur de projet.",
        ),
    )


def _at(w: Writer, population: float) -> Influent:
    """The sewers' dry-weather flows are scaled with the population."""
    share = max(population, 1) / w.setting("population")
    scaled = {
        name: w.setting(name) * share
        for name in ("population", "dry_weather_l_s", "peak_dry_weather_l_s")
        if w.setting(name)
    }
    return arrival.write(Writer(w.inputs.model_copy(update=scaled)))
