"""Sorts a chapter's sheets by the structure that they are about, and sets like ones side by side."""

from collections.abc import Sequence

from calcnote import Label, Locale, Text
from calcnote.tables import Column, Table, text_column
from reports.study.computed import Computed
from reports.study.contributions import Comparison, Line

_MOST_ACROSS = 6
Structures = dict[Computed, list[Computed]]  # each anchor with its sheets, itself included


def anchored(sheets: Sequence[Computed], comparison: Comparison) -> Structures:
    anchors = [item for item in sheets if item.calculation in comparison.anchors]
    owners = {anchor: anchor for anchor in anchors}
    loose = [item for item in sheets if item.calculation in comparison.companions]

    def by_name(item: Computed) -> set[Computed]:
        return {anchor for anchor in anchors if anchor.structure == item.structure}

    def by_readers(item: Computed) -> set[Computed]:
        return {owner for other, owner in owners.items() if item in other.links.values()}

    def by_sources(item: Computed) -> set[Computed]:
        return {owners[other] for other in item.links.values() if other in owners}

    # A diameter reads the main upstream for its flow, so those that read it are asked first.
    for candidates in (by_name, by_readers, by_sources, by_sources):
        for item in loose:
            if item not in owners and len(found := candidates(item)) == 1:
                # A second sheet of a kind is a study of its own, which no column could show.
                (anchor,) = found
                if not any(
                    x.calculation == item.calculation and y is anchor for x, y in owners.items()
                ):
                    owners[item] = anchor
    return {anchor: [item for item in sheets if owners.get(item) is anchor] for anchor in anchors}


def names_of(anchors: Sequence[Computed]) -> dict[Computed, str]:
    """The sheet's whole name where two have the same structure."""
    short = [anchor.structure for anchor in anchors]
    return {x: x.structure if short.count(x.structure) == 1 else x.name for x in anchors}


def comparative_tables(
    structures: Structures, comparison: Comparison, locale: Locale
) -> list[Table]:
    """A column for each structure. A line that none of them has is left out."""
    anchors, tables = list(structures), []
    names = names_of(anchors)
    count = -(-len(anchors) // _MOST_ACROSS)
    across = -(-len(anchors) // count)
    for number in range(count):
        shown = anchors[number * across : (number + 1) * across]
        rows = [(x, [_cell(x, structures[a], locale) for a in shown]) for x in comparison.lines]
        rows = [(line, cells) for line, cells in rows if any(cells)]
        columns = [
            text_column(Text("Item", "Désignation"), (line.label for line, _ in rows)),
            text_column(Text("Unit", "Unité"), (locale.unit(line.unit) for line, _ in rows)),
        ]
        columns += [
            Column(label=names[anchor], kind="number", values=[cells[at] for _, cells in rows])
            for at, anchor in enumerate(shown)
        ]
        title = locale.text(comparison.title) + f" ({number + 1}/{count})" * (count > 1)
        tables.append(Table(title=title, columns=columns))
    return tables


def _cell(line: Line, sheets: Sequence[Computed], locale: Locale) -> Label | None:
    sheet = next((item for item in sheets if item.calculation in line.calculations), None)
    if sheet is None:
        return None
    value = sheet.value(line.read) if isinstance(line.read, str) else line.read(sheet)
    if value is None:
        return None
    if isinstance(value, int | float):
        return locale.number(value, line.decimals)
    return locale.value(value)
