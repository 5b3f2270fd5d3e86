"""The balance of earth, and the tables of every trench and structure."""

import math
from itertools import groupby
from typing import Any

from calcnote import Label, NoteBuilder, Text, listing
from calcnote.expression import symbol
from calcnote.tables import Column, number_column, text_column
from costing.calc.items import ARTICLES, DESCRIPTION, NUMBER, QUANTITY, UNIT, unit_label
from costing.calc.quantities.formulas import TRENCH_STEPS
from costing.calc.quantities.takeoff import TakeOff
from costing.calc.quantities.trench import Stretch, Trench
from costing.calc.works import Work

_Run = list[tuple[Work, Stretch]]
_MOST_NAMED = 60
_BETWEEN = " – "  # a reach of a main is named by the chainages of its ends
ELEMENT = Text("Element", "Élément")
# Attribute of a stretch: its step.
_VOLUMES = {"excavation": "dug"} | {n: n for n in ("bedding", "pipe", "surround", "road", "fill")}


def _volume(trenches: list[Trench], name: str) -> float:
    return math.fsum(getattr(s, name) for trench in trenches for s in trench.stretches)


def write_balance(note: NoteBuilder, trenches: list[Trench]) -> None:
    note.heading(Text("Balance of earth", "Bilan des terres"))
    dug, *parts = (
        note.given(TRENCH_STEPS[step][0], _volume(trenches, name), "m³", TRENCH_STEPS[step][2], 2)
        for name, step in _VOLUMES.items()
    )
    filled = parts[0] + parts[1] + parts[2] + parts[3] + parts[4]
    note.step("V", filled, "m³", Text("All that fills the trenches", "Volume remis en place"), 2)
    reused = symbol("V_u", _volume(trenches, "reused"), "m³")
    note.step("V_s", dug - reused, "m³", Text("Surplus, in place", "Excédent, en place"), 2)
    for name in (*_VOLUMES, "reused"):
        note.result(f"balance.{name}_m3", _volume(trenches, name))


def _runs(trenches: list[Trench]) -> list[_Run]:
    """Successive stretches of one section make one row: a main has hundreds that are alike."""

    def section(pair: tuple[Work, Stretch]) -> tuple[object, ...]:
        work, stretch = pair
        # The pipes of a network do not follow one another on the ground.
        own = work.element if work.distribution else ""
        return own, work.dn_mm, work.count, stretch.band, stretch.width, round(stretch.depth, 2)

    return [list(run) for _, run in groupby(_stretches(trenches), section)]


def _stretches(trenches: list[Trench]) -> _Run:
    return [(trench.work, stretch) for trench in trenches for stretch in trench.stretches]


def _run_name(run: _Run) -> Label:
    first, last = run[0][0].element, run[-1][0].element
    if first == last:
        return first
    if _BETWEEN in first and _BETWEEN in last:
        return first.partition(_BETWEEN)[0] + _BETWEEN + last.rpartition(_BETWEEN)[2]
    return Text("{first} to {last}", "{first} à {last}").format(first=first, last=last)


def _figures(run: _Run, *, one_section: bool = True) -> list[Any]:
    work, stretch = run[0]
    length, *volumes = (
        round(math.fsum(getattr(s, name) for _, s in run), 3) for name in ("length", *_VOLUMES)
    )
    if not one_section:
        return ["", length, "", "", *volumes]
    return [work.dn_mm or work.outside_mm, length, round(stretch.depth, 3), stretch.width, *volumes]


def write_trenches(note: NoteBuilder, trenches: list[Trench]) -> None:
    """With several sheets, each opens on a row of its own totals."""
    title = Text("Trenches, pipe by pipe", "Tranchées, tronçon par tronçon")
    note.heading(title, annex=True)
    sheets = [(name, list(own)) for name, own in groupby(trenches, lambda t: t.work.sheet)]
    rows: list[list[Any]] = []
    strong = []
    for sheet, own in sheets:
        runs = _runs(own)
        if len(sheets) > 1:
            strong.append(len(rows))
            name = sheet or Text("Other pipes", "Autres conduites")
            rows.append([name, *_figures(_stretches(own), one_section=len(runs) == 1)])
        if len(sheets) == 1 or len(runs) > 1:
            rows += ([_run_name(run), *_figures(run)] for run in runs)
    names, sizes, lengths, depths, widths, *volumes = map(list, zip(*rows, strict=True))
    note.table(
        title,
        text_column(ELEMENT, names, Text("Total", "Total")),
        Column(label="DN", values=sizes, kind="number", unit="mm", decimals=0),
        number_column("L", lengths, "m", 1, footer=_volume(trenches, "length")),
        Column(label="h", values=depths, kind="number", unit="m", decimals=2),
        Column(label="B", values=widths, kind="number", unit="m", decimals=2),
        *(
            number_column(TRENCH_STEPS[step][2], values, "m³", 1, footer=_volume(trenches, name))
            for (name, step), values in zip(_VOLUMES.items(), volumes, strict=True)
        ),
        strong_rows=strong,
    )


def write_structures(note: NoteBuilder, takeoff: TakeOff) -> None:
    """Only the lines that sum several elements: the others would repeat the bill."""
    rows = []
    for line in takeoff.lines:
        if line.lot == "earthworks" or line.item.code in ("pipe", "sewer") or len(line.terms) < 2:
            continue
        terms = zip(line.origins, line.terms, strict=True)
        for rank, (sheet, group) in enumerate(groupby(terms, lambda term: term[0].sheet)):
            origins, amounts = zip(*group, strict=True)
            names = listing((origin.element for origin in origins if origin.element), _MOST_NAMED)
            number, label = ("", "") if rank else (line.number, line.item.label)
            unit = unit_label(ARTICLES[line.item.code].unit)
            rows.append((number, label, sheet, names, unit, math.fsum(amounts)))
    if not rows:
        return
    numbers, labels, sheets, elements, units, quantities = zip(*rows, strict=True)
    title = Text("Where the structures stand", "Localisation des ouvrages et équipements")
    note.heading(title, annex=True)
    whole = all(quantity.is_integer() for quantity in quantities)
    note.table(
        title,
        text_column(NUMBER, numbers),
        text_column(DESCRIPTION, labels),
        text_column(Text("Part of the works", "Partie d'ouvrage"), sheets),
        text_column(Text("Elements", "Repères"), elements),
        text_column(UNIT, units),
        number_column(QUANTITY, quantities, decimals=0 if whole else 2),
    )
