"""Fits a table to the page: smaller type first, then landscape, then several parts."""

import heapq
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from calcnote.tables import Column, Table
from calcnote.text import Locale
from reports import words
from reports.cells import cell_texts, footer_texts, is_numeric, row_count
from reports.pdf.items import Item
from reports.pdf.pages import LANDSCAPE, PORTRAIT

# Typst spends kilobytes on each cell. In a long table, a cell holds several lines of a column.
_FEWEST_PACKED_ROWS = 150
_LINES_PER_PACK = 10
_PADDING = 0.9  # both sides of a cell, in ems: typst/tables.typ sets the same
_WRAPS_FROM = 13.0  # ems: wider text may take several lines
_SIZES = ((9.0, False), (8.5, False), (8.0, False), (7.5, False), (8.5, True), (8, True), (7, True))
_LONG_WORD = re.compile(r"\S{32}(?=\S)")
# Widths in ems, a little above those of Libertinus Serif.
_ADVANCES = {
    **dict.fromkeys("abcdeghknopqsuvxyzéèêàâçôûù", 0.5),
    **dict.fromkeys("0123456789", 0.48),
    **dict.fromkeys("fijlrtîï()/-·’'²³", 0.34),
    **dict.fromkeys(" ,.:;\u00a0\u202f", 0.26),
    **dict.fromkeys("mwMW%‰@", 0.95),
}


@dataclass(frozen=True)
class _Measured:
    """A column's texts, with the least width that it needs and the width of one line, in ems."""

    column: Column
    texts: list[str]
    footer: str
    least: float
    whole: float
    titled: float  # with its title on one line


def table_items(table: Table, locale: Locale) -> list[Item]:
    footers = footer_texts(table, locale) or [""] * len(table.columns)
    columns = [_measure(c, foot, locale) for c, foot in zip(table.columns, footers, strict=True)]
    if not columns:
        return []
    for at in _indented(table.columns):
        c = columns[at]
        columns[at] = replace(c, least=c.least + 1, whole=c.whole + 1, titled=c.titled + 1)
    parts = _split(columns)
    return [
        _item(table, part, locale, f" ({number}/{len(parts)})" if len(parts) > 1 else "")
        for number, part in enumerate(parts, 1)
    ]


def _indented(columns: list[Column]) -> list[int]:
    """Text that follows figures stands an em clear of them."""
    pairs = enumerate(pairwise(columns), 1)
    return [at for at, (left, right) in pairs if is_numeric(left) and not is_numeric(right)]


def _ems(text: str) -> float:
    return sum(_ADVANCES.get(character, 0.72) for character in text)


def _measure(column: Column, footer: str, locale: Locale) -> _Measured:
    texts = cell_texts(column, locale)
    if column.kind == "text":
        texts = [_LONG_WORD.sub("\\g<0>\u200b", " ".join(text.splitlines())) for text in texts]
    longest = [*heapq.nlargest(40, set(texts), key=lambda text: (len(text), text)), footer]
    marks = 1.2 if column.flagged or column.kind == "status" else 0
    whole = 1.06 * max(map(_ems, longest)) + marks  # bold is the wider
    least = whole
    if column.kind == "text" and whole > _WRAPS_FROM:
        parts = [word for text in longest for word in re.split("[ \u200b]", text)]
        least = max(_WRAPS_FROM, 1.06 * max(map(_ems, parts)))
    label = locale.text(column.label)
    heads = [*label.split(" "), f"({locale.unit(column.unit)})"]
    head = min(1.08 * max(*map(_ems, heads), _ems(label) / 3), 2 * _WRAPS_FROM)
    widths = (max(least, head), max(whole, head), max(whole, head, 1.08 * _ems(label)))
    return _Measured(column, texts, footer, *(width + _PADDING for width in widths))


def _split(columns: list[_Measured]) -> list[list[_Measured]]:
    """Parts that fit a landscape page, each opening with the first column."""
    first, *others = columns
    parts = [[first]]
    for column in others:
        needed = sum(item.least for item in (*parts[-1], column)) * _SIZES[-1][0]
        if needed > LANDSCAPE[0] and len(parts[-1]) > 1:
            parts.append([first])
        parts[-1].append(column)
    return parts


def _fit(columns: list[_Measured], *, long: bool) -> tuple[float, bool, list[float]]:
    """Type size, orientation and widths in ems. Spare room goes to text that would wrap, then to titles."""
    least, whole = sum(c.least for c in columns), sum(c.whole for c in columns)
    sizes = [
        (size, landscape, (LANDSCAPE if landscape else PORTRAIT)[0] / size)
        for size, landscape in _SIZES[2 * long :]
    ]
    unwrapped = [option for option in sizes if long and whole <= option[2]]
    size, landscape, room = (unwrapped or [o for o in sizes if least <= o[2]] or sizes[-1:])[0]
    titled = sum(c.titled for c in columns)
    if titled <= room:
        return size, landscape, [c.titled * room / titled for c in columns]
    if whole <= room:
        share = (room - whole) / (titled - whole)
        return size, landscape, [c.whole + share * (c.titled - c.whole) for c in columns]
    share = max(room - least, 0) / ((whole - least) or 1)
    return size, landscape, [c.least + share * (c.whole - c.least) for c in columns]


def _item(table: Table, columns: list[_Measured], locale: Locale, suffix: str) -> Item:
    count = row_count(table)
    long = count >= _FEWEST_PACKED_ROWS
    size, landscape, widths = _fit(columns, long=long)
    packed = long and all(width >= c.whole for c, width in zip(columns, widths, strict=True))
    strong, step = set(table.strong_rows), _LINES_PER_PACK if packed else 1
    styled = [_styled(column, strong) for column in columns]
    remarks = [f"▲ {locale.text(words.FLAGGED)}."] * any(c.column.flagged for c in columns)
    return {
        "kind": "table",
        "title": locale.text(table.title) + suffix,
        "size": size,
        "landscape": landscape,
        "packs": [min(step, count - row) for row in range(0, count, step)] if packed else [],
        "columns": [
            {
                "label": locale.text(c.column.label),
                "unit": locale.unit(c.column.unit),
                "numeric": is_numeric(c.column),
                "width": width,
            }
            for c, width in zip(columns, widths, strict=True)
        ],
        "cells": [
            _cell(lines[row : row + step]) for row in range(0, count, step) for lines in styled
        ],
        "indented": _indented([c.column for c in columns]),
        "strong": [] if packed else table.strong_rows,
        "headings": [] if packed else _headings(columns, strong, 1),
        "numbered_headings": [] if packed or len(columns) < 3 else _headings(columns, strong, 2),
        "footer": [c.footer for c in columns] if any(c.footer for c in columns) else [],
        "remark": " ".join([*remarks, locale.text(table.remark)]).strip(),
    }


def _headings(columns: list[_Measured], strong: set[int], cells: int) -> list[int]:
    """The strong rows with nothing after their first `cells`, and with rows under them."""
    rows = (row for row in sorted(strong) if 0 <= row < len(columns[0].texts) - 1)
    return [row for row in rows if not any(c.texts[row] for c in columns[cells:])]


def _styled(measured: _Measured, strong: set[int]) -> list[tuple[str, str]]:
    column, flagged = measured.column, set(measured.column.flagged)
    if column.kind == "status":
        pairs = zip(column.values, measured.texts, strict=True)
        return [(str(status), text) if text else ("", "\u00a0") for status, text in pairs]
    return [
        ("flagged" if row in flagged else "strong" if row in strong else "", text or "\u00a0")
        for row, text in enumerate(measured.texts)
    ]


def _cell(lines: list[tuple[str, str]]) -> str | list[tuple[str, str]]:
    return lines if any(style for style, _ in lines) else "\n".join(text for _, text in lines)
