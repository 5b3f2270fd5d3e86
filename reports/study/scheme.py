"""The diagram of the scheme: the water's way from top to bottom, one structure or pipe to a row."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from calcnote import Locale, Text
from calcnote.figures import Point, Shape, Sketch, Tone
from calcnote.note import Paragraph
from reports.description import Content
from reports.study.contributions import SCHEME_READERS, Element
from reports.study.material import Material
from reports.study.phrasing import is_whole
from reports.study.pictograms import pictogram

# In the pixels of a sketch, whose letters are at most 6.4 wide, 7.2 in bold, and 13.2 high.
_WIDTH, _TALLEST, _LINE, _LETTER, _BOLD_LETTER = 640, 790, 13.2, 6.4, 7.2
_PADDING, _GAP, _LANE, _RAIL, _TEXT = 5, 13, 11, 24, 50
_MOST_LANES, _MOST_LINES = 8, 5
_TITLE = Text("Diagram of the scheme", "Synoptique de l'aménagement")
_LEAD = Text(
    "The diagram follows the water downstream, with the design flows and the water levels.",
    "Le synoptique suit l'eau de l'amont vers l'aval, avec les débits de projet et les cotes des "
    "plans d'eau.",
)
_FROM = Text("from: {name}", "provenance : {name}")


@dataclass
class _Row:
    element: Element
    title: str
    level: str
    lines: list[str]
    top: float = 0

    @property
    def height(self) -> float:
        return max(1 + len(self.lines), 2) * _LINE + 2 * _PADDING * (not self.is_pipe)

    @property
    def bottom(self) -> float:
        return self.top - self.height

    @property
    def middle(self) -> float:
        return self.top - self.height / 2

    @property
    def is_pipe(self) -> bool:
        return self.element.symbol == "pipe"

    @property
    def tone(self) -> Tone:
        natural = self.element.symbol in ("users", "river")
        return "green" if natural else "sludge" if self.element.wastewater else "water"


def elements_of(material: Material) -> list[Element]:
    """Each after those that feed it, and one branch to its end before the next."""
    sheets = [item for item in material.presented if item.sheet.included]
    waiting = {element.key: element for read in SCHEME_READERS for element in read(sheets)}
    for element in waiting.values():
        element.after = [key for key in dict.fromkeys(element.after) if key in waiting]
    places: dict[str, int] = {}
    ordered: list[Element] = []
    while waiting:
        ready = [x for x in waiting.values() if places.keys() >= set(x.after)] or waiting.values()
        chosen = max(ready, key=lambda x: max((places.get(key, -1) for key in x.after), default=-1))
        places[chosen.key] = len(ordered)
        ordered.append(waiting.pop(chosen.key))
    return ordered


def scheme(material: Material) -> list[Content]:
    elements = elements_of(material)
    if len(elements) < 2:
        return []
    pages = _pages(elements, material.locale)
    content: list[Content] = [Paragraph(text=_LEAD)]
    for number, rows in enumerate(pages, 1):
        title = material.locale.text(_TITLE) + f" ({number}/{len(pages)})" * (len(pages) > 1)
        content.append(Sketch(title=title, shapes=list(_drawn(rows)), full_size=True))
    return content


def _pages(elements: list[Element], locale: Locale) -> list[list[_Row]]:
    """An element whose water comes from an earlier page says from where."""
    titles = {element.key: element.title for element in elements}
    pages: list[list[_Row]] = [[]]

    def row_of(element: Element) -> _Row:
        here = {row.element.key for row in pages[-1]}
        origins = [_FROM.format(name=titles[key]) for key in element.after if key not in here]
        details = [locale.text(x) for x in (*origins, *element.details) if x and is_whole(x)]
        level = locale.value(element.level) if is_whole(element.level) else ""
        room = _WIDTH - _TEXT - 2 * _PADDING
        letters = int((room - (len(level) + 2) * _LETTER) / _BOLD_LETTER)
        title = locale.text(element.title)
        title = title if len(title) <= letters else title[: letters - 1] + "…"
        return _Row(element, title, level, _wrapped(details, int(room / _LETTER), locale))

    for element in elements:
        row = row_of(element)
        row.top = pages[-1][-1].bottom - _GAP if pages[-1] else 0
        if -row.bottom > _TALLEST:
            pages.append([])
            row = row_of(element)
        pages[-1].append(row)
    return pages


def _wrapped(details: list[str], letters: int, locale: Locale) -> list[str]:
    """Lines that break between two details where they can."""
    separator = locale.text(Text("; ", " ; "))
    lines: list[str] = []
    for detail in details:
        if lines and len(lines[-1] + separator + detail) <= letters:
            lines[-1] += separator + detail
        else:
            lines += textwrap.wrap(detail[:1].upper() + detail[1:], letters)
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]


def _drawn(rows: list[_Row]) -> Iterator[Shape]:
    lanes: list[int] = []  # for each, the last row that it reaches
    for place, row in enumerate(rows):
        yield from _row_shapes(row)
        fed = [at for at, other in enumerate(rows) if row.element.key in other.element.after]
        if place + 1 in fed:
            yield _link([(_RAIL, row.bottom), (_RAIL, rows[place + 1].top)], row, rows[place + 1])
        if far := [at for at in fed if at != place + 1]:
            lane = next((n for n, end in enumerate(lanes) if end < place), len(lanes))
            lanes[lane : lane + 1] = [max(far)]
            x = -_LANE * (lane % _MOST_LANES + 1.5)
            for target in (rows[at] for at in far):
                start = (_RAIL, row.bottom) if row.is_pipe else (0, row.middle - _PADDING)
                end = (_RAIL, target.top) if target.is_pipe else (0, target.middle + _PADDING)
                yield _link([start, (x, start[1]), (x, end[1]), end], row, target)


def _link(points: list[Point], source: _Row, target: _Row) -> Shape:
    tone: Tone = "sludge" if source.element.wastewater or target.element.wastewater else "water"
    return Shape(form="line" if target.is_pipe else "arrow", points=points, tone=tone)


def _row_shapes(row: _Row) -> Iterator[Shape]:
    if row.is_pipe:
        ends: list[Point] = [(_RAIL, row.top), (_RAIL, row.bottom)]
        yield Shape(form="line", points=ends, tone=row.tone, bold=True)
    else:
        yield Shape(form="rectangle", points=[(0, row.top), (_WIDTH, row.bottom)], tone=row.tone)
        yield from pictogram(row.element.symbol, (_RAIL, row.middle), row.tone)
    y = row.middle + len(row.lines) * _LINE / 2
    yield Shape(form="text", points=[(_TEXT, y)], label=row.title, align="start", bold=True)
    yield Shape(form="text", points=[(_WIDTH - 2 * _PADDING, y)], label=row.level, align="end")
    for number, line in enumerate(row.lines, 1):
        yield Shape(form="text", points=[(_TEXT, y - number * _LINE)], label=line, align="start")
