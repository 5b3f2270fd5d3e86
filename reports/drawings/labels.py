"""Labels that never cover one another: the report's `Room`, in millimetres."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from calcnote.figures import Point
from reports.drawings.layers import Layer
from reports.drawings.lettering import SIZE, shortened, width_of
from reports.drawings.sheet import Box, Canvas, Caption
from reports.plots.labels import Room

_CELLS = 2  # in a millimetre
_CLEAR = 0.8  # added to a label's width and height, so that the grid's coarseness hides no overlap
_LINE = 1.15 * SIZE
_WIDEST = 60


class Labeller:
    def __init__(self, canvas: Canvas, box: Box) -> None:
        self.canvas = canvas
        self._room = Room(*(_CELLS * side for side in box))

    def avoid_line(self, points: ArrayLike) -> None:
        self._room.add_line(_CELLS * np.asarray(points))

    def reserve(self, centre: Point, width: float, height: float) -> None:
        self._room.take(_cells(centre), _CELLS * width, _CELLS * height)

    def is_free(self, centre: Point, width: float, height: float) -> bool:
        """If it is, it is taken."""
        return self._room.claim([_cells(centre)], _CELLS * width, _CELLS * height) is not None

    def reserve_captions(self) -> None:
        """The place of all that is already written."""
        for item in self.canvas.items:
            if isinstance(item, Caption):
                low, high = np.min(item.corners, axis=0), np.max(item.corners, axis=0)
                self.reserve(tuple((low + high) / 2), *(high - low))

    def beside(self, layer: Layer, lines: Sequence[str], point: Point, gap: float) -> bool:
        """The first line is a name, in bold."""
        lines, width, height = _measured(lines, bold=True)
        found = self._room.beside(_cells(point), _CELLS * width, _CELLS * height, _CELLS * gap)
        return self._write(layer, lines, found, 0, bold=True) is not None

    def among(
        self,
        layer: Layer,
        lines: Sequence[str],
        centres: list[Point],
        angle: float = 0,
        bold: bool = False,
    ) -> Point | None:
        """At the best of `centres`, which it gives. The angle is in radians."""
        lines, width, height = _measured(lines, bold)
        found = self._room.claim([*map(_cells, centres)], _CELLS * width, _CELLS * height, angle)
        return self._write(layer, lines, found, angle, bold)

    def _write(
        self, layer: Layer, lines: Sequence[str], cell: Point | None, angle: float, bold: bool
    ) -> Point | None:
        if cell is None:
            return None
        x, y = cell[0] / _CELLS, cell[1] / _CELLS
        for index, line in enumerate(lines):
            up = ((len(lines) - 1) / 2 - index) * _LINE
            at = x - up * math.sin(angle), y + up * math.cos(angle)
            self.canvas.text(layer, line, at, angle=math.degrees(angle), bold=bold and not index)
        return x, y


def extent(lines: Sequence[str]) -> Point:
    return _measured(lines, bold=False)[1:]


def readable(angle: float) -> float:
    """The same direction, turned so that text along it is never upside down."""
    return math.pi / 2 - (math.pi / 2 - angle) % math.pi


def _cells(point: Point) -> Point:
    return _CELLS * point[0], _CELLS * point[1]


def _measured(lines: Sequence[str], bold: bool) -> tuple[list[str], float, float]:
    cut = [shortened(line, _WIDEST) for line in lines]
    widths = [width_of(line, bold=bold and not index) for index, line in enumerate(cut)]
    return cut, max(widths, default=0) + _CLEAR, (len(cut) - 1) * _LINE + SIZE + _CLEAR
