"""The list of drawings, which opens the set."""

import math

from calcnote.text import Label, Locale
from reports import words as common
from reports.drawings import layers, words
from reports.drawings.panel import Panel, draw_heading
from reports.drawings.sheet import LOW_STRIPS, Box, Paper, Sheet

_ROW, _GAP = 7, 4
_NARROWEST = 220  # of a column of the list
_HEADINGS = (
    words.SHORT_NUMBER,
    words.TITLE,
    words.SOURCE_SHEET,
    words.SCALE,
    words.FORMAT,
    common.COVER["revision"],
)


def with_list(
    sheets: list[Sheet],
    paper: Paper | None,
    revision: str | None,
    notes: list[Label],
    locale: Locale,
) -> list[Sheet]:
    """A list too long for its paper goes on at the end, since the sheets cite their numbers."""
    fitting = (size for size in LOW_STRIPS if math.prod(_grid(size)) > len(sheets))
    paper = paper or next(fitting, LOW_STRIPS[-1])
    most = math.prod(_grid(paper))
    pages = [
        Sheet(paper=paper, title=locale.text(words.CONTINUED if rank else words.LIST))
        for rank in range(math.ceil(len(sheets) / (most - 1)))
    ]
    everything = [pages[0], *sheets, *pages[1:]]
    rows = [
        [str(number), s.title, s.subject, s.scale or "–", s.paper.name, revision or "–"]
        for number, s in enumerate(everything, 1)
    ]
    for rank, page in enumerate(pages):
        draw_heading(page)
        _draw_rows(page, rows[rank * most : (rank + 1) * most], locale)
        goes_on = [words.GOES_ON.format(number=len(sheets) + rank + 2)] * (page is not pages[-1])
        Panel(page, locale).notes([words.PRINTING, *goes_on, *([] if rank else notes)])
    return everything


def _grid(paper: Paper) -> tuple[int, int]:
    """How many columns the paper holds, and how many drawings in each."""
    return int(paper.zone.width // _NARROWEST), int((paper.zone.height - 22) // _ROW) - 1


def _draw_rows(page: Sheet, rows: list[list[str]], locale: Locale) -> None:
    zone, deep = page.paper.zone.inset(6), _grid(page.paper)[1]
    columns = math.ceil(len(rows) / deep)
    heading = [locale.text(name) for name in _HEADINGS]
    width = min((zone.width + _GAP) / columns - _GAP, 2 * _NARROWEST)
    widths = (10, (width - 82) * 0.62, (width - 82) * 0.38, 44, 15, 13)
    for column in range(columns):
        for rank, row in enumerate([heading, *rows[column * deep : (column + 1) * deep]]):
            left, top = zone.left + column * (width + _GAP), zone.top - 10 - rank * _ROW
            for index, (text, across) in enumerate(zip(row, widths, strict=True)):
                cell = Box(left, top - _ROW, left + across, top)
                page.box(layers.NOTES, cell)
                room = cell._replace(left=left + 1.5, right=cell.right - 1.5)
                align = "left" if index in (1, 2) else "center"
                page.paragraph(layers.NOTES, text, room, bold=not rank, align=align)
                left += across
