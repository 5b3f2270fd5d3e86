"""The balance of earth, and the tables of every trench and structure."""

import math
from collections.abc import Iterator
from itertools import groupby

from calcnote import Label, NoteBuilder, Text, listing
from calcnote.expression import symbol
from calcnote.tables import number_column, text_column
from costing.calc.items import DESCRIPTION, NUMBER, QUANTITY
from costing.calc.quantities.formulas import TRENCH_STEPS
from costing.calc.quantities.takeoff import TakeOff
from costing.calc.quantities.trench import Stretch, Trench
from costing.calc.works import Work

_MOST_NAMED = 60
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


def _runs(trenches: list[Trench]) -> Iterator[list[tuple[Work, Stretch]]]:
    """Successive stretches of one section make one row: a main has hundreds that are alike."""

    def section(pair: tuple[Work, Stretch]) -> tuple[float | None, ...]:
        work, stretch = pair
        return work.dn_mm, work.count, stretch.band, stretch.width, round(stretch.depth, 2)

    pairs = ((trench.work, stretch) for trench in trenches for stretch in trench.stretches)
    return (list(run) for _, run in groupby(pairs, section))


def _run_name(run: list[tuple[Work, Stretch]]) -> Label:
    first, last = run[0][0].element, run[-1][0].element
    if first == last:
        return first
    return Text("{first} to {last}", "{first} à {last}").format(first=first, last=last)


def _figures(run: list[tuple[Work, Stretch]]) -> list[float | None]:
    work, stretch = run[0]
    length, *volumes = (
        round(math.fsum(getattr(s, name) for _, s in run), 3) for name in ("length", *_VOLUMES)
    )
    sizes = [work.dn_mm or work.outside_mm, length, round(stretch.depth, 3), stretch.width]
    return [*sizes, *volumes]


def write_trenches(note: NoteBuilder, trenches: list[Trench]) -> None:
    title = Text("Trenches, pipe by pipe", "Tranchées, tronçon par tronçon")
    note.heading(title, annex=True)
    for sheet, group in groupby(trenches, lambda trench: trench.work.sheet):
        own = list(group)
        runs = list(_runs(own))
        sizes, lengths, depths, widths, *volumes = zip(*map(_figures, runs), strict=True)
        note.table(
            Text("Trenches: {sheet}", "Tranchées : {sheet}").format(sheet=sheet)
            if sheet
            else title,
            text_column(ELEMENT, map(_run_name, runs), Text("Total", "Total")),
            number_column("DN", sizes, "mm", 0),
            number_column("L", lengths, "m", 1, footer=_volume(own, "length")),
            number_column("h", depths, "m"),
            number_column("B", widths, "m"),
            *(
                number_column(TRENCH_STEPS[step][2], values, "m³", 1, footer=_volume(own, name))
                for (name, step), values in zip(_VOLUMES.items(), volumes, strict=True)
            ),
        )


def write_structures(note: NoteBuilder, takeoff: TakeOff) -> None:
    """Only the lines that sum several elements: the others would repeat the bill."""
    rows = []
    for line in takeoff.lines:
        if line.lot == "earthworks" or line.item.code in ("pipe", "sewer") or len(line.terms) < 2:
            continue
        terms = zip(line.origins, line.terms, strict=True)
        for sheet, group in groupby(terms, lambda term: term[0].sheet):
            origins, amounts = zip(*group, strict=True)
            names = listing((origin.element for origin in origins if origin.element), _MOST_NAMED)
            rows.append((line.number, line.item.label, sheet, names, math.fsum(amounts)))
    if rows:
        title = Text("Where the structures stand", "Localisation des ouvrages et équipements")
        note.heading(title, annex=True)
        note.table(
            title,
            text_column(NUMBER, (row[0] for row in rows)),
            text_column(DESCRIPTION, (row[1] for row in rows)),
            text_column(Text("Part of the works", "Partie d'ouvrage"), (row[2] for row in rows)),
            text_column(Text("Elements", "Repères"), (row[3] for row in rows)),
            number_column(QUANTITY, (row[4] for row in rows), decimals=None),
        )
