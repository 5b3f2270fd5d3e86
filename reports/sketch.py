"""A sketch as SVG, for the page and the PDF alike. It holds attributes only, and no styles."""

import math
import re
import textwrap
from html import escape
from itertools import pairwise

from calcnote.figures import Point, Shape, Sketch
from calcnote.text import Locale
from reports.palette import INK, TONES, blend

_WIDTH, _HEIGHT = 660, 440  # the most that the shapes take, in pixels
_FONT = 11.0
_SMALLEST_FONT = 8.0
_ADVANCE = 0.58  # the mean width of a character of DejaVu Sans, in ems
_LEADING = 1.2
_DASHES = {"solid": "", "dashed": ' stroke-dasharray="6 4"', "dotted": ' stroke-dasharray="1.5 3"'}
_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the control characters that XML forbids."""
    return _CONTROLS.sub(" ", text)


def round_length(most: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max((step * power for step in (1, 2, 5) if step * power <= most), default=power)


def sketch_svg(sketch: Sketch, locale: Locale) -> str:
    shapes = [shape for shape in sketch.shapes if shape.points]
    reach = [
        (x + sign * shape.radius, y + sign * shape.radius)
        for shape in shapes
        for x, y in shape.points
        for sign in (-1, 1)
    ]
    left, bottom, right, top = _bounds(reach)
    scale = 1 / (max((right - left) / _WIDTH, (top - bottom) / _HEIGHT) or 1)
    scale = 1 if sketch.full_size else scale
    canvas = _Canvas()
    for shape in shapes:
        points = [((x - left) * scale, (top - y) * scale) for x, y in shape.points]
        canvas.draw(shape, points, shape.radius * scale, printable(locale.text(shape.label)))
    if sketch.to_scale:
        metres = round_length(150 / scale)
        canvas.scale_bar(metres * scale, locale.quantity(metres, "m"))
    return canvas.svg(printable(locale.text(sketch.title)))


def _bounds(points: list[Point]) -> tuple[float, float, float, float]:
    xs, ys = zip(*(points or [(0, 0)]), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


class _Canvas:
    """Labels are drawn over all shapes, and the frame grows to hold them."""

    def __init__(self) -> None:
        self.shapes: list[str] = []
        self.labels: list[str] = []
        self.reach: list[Point] = []

    def svg(self, title: str) -> str:
        left, top, right, bottom = _bounds(self.reach)
        width, height = right - left + 16, bottom - top + 16
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(title)}" '
            f'width="{width:.0f}" height="{height:.0f}" stroke-linejoin="round" '
            f'viewBox="{left - 8:.1f} {top - 8:.1f} {width:.1f} {height:.1f}" '
            f'font-family="DejaVu Sans">{"".join(self.shapes + self.labels)}</svg>'
        )

    def draw(self, shape: Shape, points: list[Point], radius: float, label: str) -> None:
        colour = TONES[shape.tone]
        stroke = f'stroke="{colour}" stroke-width="{3 if shape.bold else 1.3}"{_DASHES[shape.dash]}'
        paint = f'fill="{blend(colour, "#ffffff", 0.84) if shape.filled else "none"}" {stroke}'
        left, top, right, bottom = _bounds(points)
        if shape.form == "text":
            self._text(label, points[0], align=shape.align, bold=shape.bold)
        elif shape.form == "circle":
            x, y = points[0]
            self.shapes.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {paint}/>')
            self.reach += [(x - radius, y - radius), (x + radius, y + radius)]
            self._held_text(label, (x, y), 1.8 * radius, 1.6 * radius)
        elif shape.form in ("rectangle", "polygon"):
            corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
            self._path("polygon", corners if shape.form == "rectangle" else points, paint)
            centre = ((left + right) / 2, (top + bottom) / 2)
            self._held_text(label, centre, right - left - 6, bottom - top)
        elif shape.form == "dimension" and len(points) > 1:
            self._path("polyline", points, f'fill="none" stroke="{INK}" stroke-width="0.7"')
            self._head(points[-2], points[-1], INK, 6)
            self._head(points[1], points[0], INK, 6)
            self._side_text(label, points, along=True)
        elif len(points) > 1:
            self._path("polyline", points, f'fill="none" {stroke}')
            if shape.form == "arrow":
                self._head(points[-2], points[-1], colour, 9)
            self._side_text(label, points, along=False)

    def scale_bar(self, length: float, label: str) -> None:
        x, _, _, bottom = _bounds(self.reach)
        y = bottom + 32
        bar = [(x, y - 5), (x, y), (x + length, y), (x + length, y - 5)]
        self._path("polyline", bar, f'fill="none" stroke="{INK}"')
        self._text(label, (x + length / 2, y - 9), 10)

    def _path(self, tag: str, points: list[Point], paint: str) -> None:
        self.reach += points
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.shapes.append(f'<{tag} points="{path}" {paint}/>')

    def _head(self, tail: Point, tip: Point, colour: str, size: float) -> None:
        angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
        barbs = [
            (tip[0] + size * math.cos(angle + turn), tip[1] + size * math.sin(angle + turn))
            for turn in (-0.38, 0.38)
        ]
        self._path("polygon", [tip, *barbs], f'fill="{colour}"')

    def _held_text(self, label: str, centre: Point, width: float, height: float) -> None:
        """Wrapped, then made smaller, until it fits. A shape too small for it has it below."""
        for size in (_FONT, 10, 9, _SMALLEST_FONT):
            room = max(int(width / (size * _ADVANCE)), 1)
            lines = [
                part
                for line in label.splitlines()
                for part in textwrap.wrap(line, room, break_long_words=False)
            ]
            if all(len(line) <= room + 1 for line in lines) and len(lines) * size <= height:
                self._text("\n".join(lines), centre, size)
                return
        depth = _extent(label, 9)[1]
        drop = (height + depth) / 2 + 5 if width < 45 else 0
        self._text(label, (centre[0], centre[1] + drop), 9)

    def _side_text(self, label: str, points: list[Point], *, along: bool) -> None:
        """Above the middle of the longest segment, or beside it when that is upright."""
        start, end = max(pairwise(points), key=lambda ends: math.dist(*ends))
        angle = (math.atan2(end[1] - start[1], end[0] - start[0]) + math.pi / 2) % math.pi
        angle -= math.pi / 2
        across, up = math.sin(angle), -math.cos(angle)
        width, height = _extent(label, 10)
        if not along and abs(across) > 0.99:
            across = 1
        gap = 3 + (height if along else abs(across) * width + abs(up) * height) / 2
        centre = ((start[0] + end[0]) / 2 + across * gap, (start[1] + end[1]) / 2 + up * gap)
        self._text(label, centre, 10, math.degrees(angle) if along else 0)

    def _text(
        self,
        label: str,
        centre: Point,
        size: float = _FONT,
        turn: float = 0,
        *,
        align: str = "middle",
        bold: bool = False,
    ) -> None:
        if not label:
            return
        (x, y), (width, height) = centre, _extent(label, size)
        wide, tall = (height, width) if abs(turn) > 45 else (width, height)
        left = x - wide * _SHARE_BEFORE_ANCHOR[align]
        self.reach += [(left, y - tall / 2), (left + wide, y + tall / 2)]
        style = f' transform="rotate({turn:.1f} {x:.1f} {y:.1f})"' if turn else ""
        style += ' font-weight="bold"' * bold
        for index, line in enumerate(label.splitlines()):
            baseline = y - height / 2 + size * (0.95 + index * _LEADING)
            self.labels.append(
                f'<text x="{x:.1f}" y="{baseline:.1f}" font-size="{size:g}" fill="{INK}" '
                f'text-anchor="{align}"{style}>{escape(line)}</text>'
            )


def _extent(label: str, size: float) -> Point:
    lines = label.splitlines()
    return max(map(len, lines), default=0) * size * _ADVANCE, len(lines) * size * _LEADING
