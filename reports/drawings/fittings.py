"""Air valves, washouts, pumps and the like on a long profile or a route's plan."""

import math
from collections import defaultdict

from calcnote.figures import Marker, Point
from calcnote.text import Label, Locale
from reports.drawings import layers, words
from reports.drawings.labels import Labeller, extent
from reports.drawings.panel import Panel
from reports.drawings.sheet import Canvas
from reports.drawings.symbols import RADIUS, draw_symbol

_MOST_PLACES = 300  # on a sheet
_MOST_STACKED = 4
_TALLEST_POLE = 28
_STEP = 2 * RADIUS + 0.4


def draw_fittings(
    sheet: Canvas,
    labeller: Labeller,
    placed: list[tuple[Point, Marker]],
    marks: dict[str, Label],
    locale: Locale,
) -> int:
    """Symbols that would touch are stacked under one flag. Gives how many have no label."""
    groups: list[tuple[Point, list[Marker]]] = []
    for at, marker in sorted(placed, key=lambda item: item[1].x):
        near = (group for foot, group in groups[-4:] if math.dist(foot, at) < _STEP)
        if group := next(near, None):
            group.append(marker)
        else:
            groups.append((at, [marker]))
    drawn = groups[:_MOST_PLACES]
    for (x, y), group in drawn:
        labeller.avoid_line([(x, y), (x, y + _TALLEST_POLE)])
        for rank in range(len(group[:_MOST_STACKED])):
            labeller.reserve((x, y + rank * _STEP), 2 * RADIUS, 2 * RADIUS)
    labelled = 0
    for (x, y), group in drawn:
        stack = group[:_MOST_STACKED]
        names = [_name(marker, marks, locale) for marker in reversed(stack)]
        chainages = [
            locale.text(words.AT.format(chainage=locale.number(marker.x, 1)))
            for marker in reversed(stack)
        ]
        if len(set(chainages)) == 1:
            lines = [*names, chainages[0]]
        else:
            lines = [", ".join(pair) for pair in zip(names, chainages, strict=True)]
        labelled += len(stack) * _flag(sheet, labeller, lines, (x, y), (len(stack) - 1) * _STEP)
        for rank, marker in enumerate(stack):
            draw_symbol(sheet, layers.STRUCTURES, marker.shape, (x, y + rank * _STEP))
    return len(placed) - labelled


def list_fittings(panel: Panel, markers: list[Marker], marks: dict[str, Label]) -> None:
    kinds: dict[str, dict[str, None]] = defaultdict(dict)
    for marker in markers:
        name = panel.locale.text(marker.label)
        kinds[marker.shape][panel.locale.text(marks.get(name, name))] = None
    for shape, names in kinds.items():
        if at := panel.entry(", ".join(names)):
            draw_symbol(panel.sheet, layers.LEGEND, shape, at)


def _name(marker: Marker, marks: dict[str, Label], locale: Locale) -> str:
    """`Air valve V1`, where a table says what V1 is."""
    name = locale.text(marker.label)
    return f"{locale.text(marks.get(name))} {name}".strip()


def _flag(sheet: Canvas, labeller: Labeller, lines: list[str], foot: Point, stack: float) -> bool:
    (x, y), (width, height) = foot, extent(lines)
    rises = [stack + height / 2 + clear for clear in (6, 11, 16, 22, _TALLEST_POLE)]
    rises.append(-height / 2 - 5)
    centres = [(x + side * (width / 2 + 1), y + rise) for rise in rises for side in (1, -1)]
    centre = labeller.among(layers.STRUCTURES, lines, centres)
    if centre is None:
        return False
    edge = centre[1] + (-height if centre[1] > y else height) / 2
    pole = [foot, (x, edge), (2 * centre[0] - x, edge)]
    sheet.line(layers.STRUCTURES, pole, weight=0.18)
    labeller.avoid_line(pole)
    return True
