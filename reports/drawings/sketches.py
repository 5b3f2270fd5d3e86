"""The sheet of a sketch whose coordinates are metres: a layout or a section."""

import math
from itertools import pairwise

import numpy as np

from calcnote.figures import Point, Shape, Sketch
from calcnote.text import Label, Locale
from reports.drawings import layers, words
from reports.drawings.labels import Labeller, extent, readable
from reports.drawings.layers import WHITE
from reports.drawings.lettering import shortened, wrapped
from reports.drawings.panel import Panel, draw_heading
from reports.drawings.scales import scale_name, scale_to_fit
from reports.drawings.selection import Subject
from reports.drawings.sheet import A2, A3, Box, Paper, Sheet
from reports.drawings.symbols import draw_arrowhead
from reports.palette import INK, TONES, blend

_CLEAR = 22  # round the shapes, for the heading and the labels at their edge
_MOST_ON_A3 = 60  # shapes
_MOST_LABELS = 2000


def sketch_sheet(subject: Subject[Sketch], paper: Paper | None, locale: Locale) -> Sheet:
    shapes = [shape for shape in subject.figure.shapes if shape.points]
    reach = np.vstack([np.add(s.points, side * s.radius) for s in shapes for side in (-1, 1)])
    bounds = Box(*reach.min(axis=0), *reach.max(axis=0))
    paper = paper or (A3 if len(shapes) <= _MOST_ON_A3 else A2)
    room = paper.zone.inset(_CLEAR)
    scale = max(scale_to_fit(bounds.width, room.width), scale_to_fit(bounds.height, room.height))
    sheet = Sheet(
        paper=paper,
        title=locale.text(subject.figure.title),
        subject=locale.text(subject.name),
        scale=scale_name(scale, locale),
    )
    draw_heading(sheet)
    labeller = Labeller(sheet, paper.zone.inset(2))
    labeller.reserve_captions()
    placed, leaders = [], {}
    for shape in shapes:
        on_paper = np.subtract(shape.points, bounds.centre) * 1000 / scale + room.centre
        points, radius = [(x, y) for x, y in on_paper.tolist()], 1000 * shape.radius / scale
        _draw_shape(sheet, labeller, shape, points, radius)
        if shape.form == "line" and shape.dash == "dotted":
            leaders[round(points[-1][1], 3)] = points[-1][0]
        if shape.label:
            placed.append((shape, points, radius))
    placed.sort(key=lambda entry: entry[0].form != "text")  # these have the least freedom
    missed = len(placed) - sum(
        _at_leader(labeller, shape, points[0], leaders, locale.text(shape.label))
        or _label(labeller, shape, points, radius, locale.text(shape.label))
        for shape, points, radius in placed[:_MOST_LABELS]
    )
    panel = Panel(sheet, locale)
    panel.scale_bar(f"{locale.text(words.SCALE)} {sheet.scale}", scale)
    if subject.marks:
        panel.heading(words.LEGEND)
    for mark, meaning in subject.marks.items():
        if at := panel.entry(meaning):
            sheet.text(layers.LEGEND, shortened(mark, 12, bold=True), at, bold=True)
    notes: list[Label] = [words.UNLABELLED.format(count=missed)] * bool(missed)
    panel.notes([words.PRINTING, *notes])
    return sheet


def _draw_shape(
    sheet: Sheet, labeller: Labeller, shape: Shape, points: list[Point], radius: float
) -> None:
    colour = TONES[shape.tone]
    pen = {"colour": colour, "dash": shape.dash}
    fill = blend(colour, WHITE, 0.84) if shape.filled else ""
    if shape.form == "circle":
        sheet.disc(layers.STRUCTURES, points[0], radius, fill=fill, **pen)
    elif shape.form == "text" or len(points) < 2:
        return
    elif shape.form in ("rectangle", "polygon"):
        outline = _bounds(points).corners if shape.form == "rectangle" else points
        sheet.line(layers.STRUCTURES, outline, closed=True, fill=fill, **pen)
        labeller.avoid_line([*outline, outline[0]])
    elif shape.form == "dimension":
        sheet.line(layers.DIMENSIONS, points)
        for tail, tip in (points[-2:], points[1::-1]):
            draw_arrowhead(sheet, layers.DIMENSIONS, tip, _direction(tail, tip), INK, 2.2)
    else:
        sheet.line(layers.STRUCTURES, points, **pen)
        labeller.avoid_line(points)
        if shape.form == "arrow":
            draw_arrowhead(sheet, layers.STRUCTURES, points[-1], _direction(*points[-2:]), colour)


def _at_leader(
    labeller: Labeller, shape: Shape, at: Point, leaders: dict[float, float], text: str
) -> bool:
    """A text level with a dotted line starts at its end: the gap was meant for a small figure."""
    end = leaders.get(round(at[1], 3), math.inf)
    if shape.form != "text" or end > at[0]:
        return False
    lines = wrapped(text, 60)
    centre = end + 1 + extent(lines)[0] / 2, at[1]
    return labeller.among(layers.NOTES, lines, [centre]) is not None


def _label(labeller: Labeller, shape: Shape, points: list[Point], radius: float, text: str) -> bool:
    box, layer = _bounds(points).inset(-radius), layers.NOTES
    if shape.form in ("line", "arrow", "dimension") and len(points) > 1:
        start, end = max(pairwise(points), key=lambda ends: math.dist(*ends))
        lines, angle = wrapped(text, 60), readable(_direction(start, end))
        (x, y), gap = _bounds([start, end]).centre, extent(lines)[1] / 2 + 0.6
        sides = [
            (x - up * math.sin(angle), y + up * math.cos(angle)) for up in (gap, -gap, 3 * gap)
        ]
        layer = layers.DIMENSIONS if shape.form == "dimension" else layer
        return labeller.among(layer, lines, sides, angle) is not None
    lines = wrapped(text, 60 if shape.form == "text" else min(max(box.width - 2, 25), 60))
    (x, y), (width, height) = box.centre, extent(lines)
    fits = shape.form == "text" or (width <= box.width and height <= box.height)
    across, up = (box.width + width) / 2 + 1, (box.height + height) / 2 + 1
    if fits and labeller.among(layer, lines, [(x, y)]):
        return True
    around = [(x, y - up), (x, y + up), (x + across, y), (x - across, y)]
    return labeller.among(layer, lines, around) is not None


def _bounds(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _direction(tail: Point, tip: Point) -> float:
    return math.atan2(tip[1] - tail[1], tip[0] - tail[0])
