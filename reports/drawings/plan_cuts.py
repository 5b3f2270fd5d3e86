"""The scale and the paper of a plan, and its tiles when one sheet cannot hold it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from calcnote.errors import InputError
from calcnote.figures import Plan
from reports.drawings import words
from reports.drawings.scales import STANDARD, scale_label, scale_to_fit
from reports.drawings.sheet import A1, A2, A3, Box, Paper

MOST_TILES = 24  # of A1, at a scale that nobody chose
MOST_CHOSEN_TILES = 100
MOST_DETAILED = 16_000  # nodes and links; a larger network has its general view alone
_FINEST_GRID = 2500  # cells, most of which a long main leaves empty
_BORDER = 7  # between the frame and the map: it holds the coordinates and the joins
_CLEAR = 16  # round a network, for the labels at its edge
# The length on paper of the median link, in mm, at which a network is kept on each paper. Tiles
# are cut so that it reaches `_ROOMY_LINK`, where a caption and its nodes' names find room.
_PAPERS = ((A3, 35), (A2, 24), (A1, 20))
_ROOMY_LINK = 28
_SPARSE_LINKS, _SPARSE_LINK = 150, 13  # so few links leave room beside them on A1, even if short
_PLAN_SCALES = tuple(scale for scale in STANDARD if scale >= 100)


@dataclass(frozen=True)
class Geometry:
    """In metres; a diagram is first enlarged so that its median link is 100 long."""

    nodes: NDArray
    paths: list[NDArray]
    lines: NDArray  # the same paths, for shapely
    bounds: Box
    median_link: float

    @property
    def elements(self) -> int:
        return len(self.nodes) + len(self.paths)

    @property
    def can_be_detailed(self) -> bool:
        return self.elements <= MOST_DETAILED


@dataclass(frozen=True)
class View:
    """What one sheet shows: `centre`, in metres, falls in the middle of its window."""

    paper: Paper
    scale: float
    centre: tuple[float, float]
    cell: tuple[int, int] = (0, 0)  # column and row among the tiles

    @property
    def window(self) -> Box:
        return self.paper.zone.inset(_BORDER)

    @property
    def ground(self) -> Box:
        (x, y), half = self.centre, self.scale / 2000
        across, up = self.window.width * half, self.window.height * half
        return Box(x - across, y - up, x + across, y + up)

    @property
    def shift(self) -> NDArray:
        return np.array(self.window.centre) - np.array(self.centre) * 1000 / self.scale

    def to_paper(self, points: NDArray) -> NDArray:
        return points * (1000 / self.scale) + self.shift


def geometry_of(plan: Plan) -> Geometry:
    nodes = np.column_stack([plan.x, plan.y]).astype(float)
    paths = [
        np.vstack([nodes[a], *plan.vertices.get(index, ()), nodes[b]])
        for index, (a, b) in enumerate(zip(plan.link_starts, plan.link_ends, strict=True))
    ]
    lengths = [
        length for path in paths if (length := np.hypot(*np.diff(path, axis=0).T).sum()) > 1e-9
    ]
    median = float(np.median(lengths)) if lengths else 100.0
    if not plan.to_scale:
        nodes, paths, median = nodes * 100 / median, [path * 100 / median for path in paths], 100
    points = np.vstack([nodes, *paths])
    lines = np.array([shapely.LineString(path) for path in paths], dtype=object)
    return Geometry(nodes, paths, lines, Box(*points.min(axis=0), *points.max(axis=0)), median)


def cut_plan(
    plan: Plan, geometry: Geometry, paper: Paper | None, scale: int | None
) -> tuple[View, list[View]]:
    """The whole network, and its tiles when one sheet cannot hold it. None is chosen here."""
    if not (scale and plan.to_scale and geometry.can_be_detailed):
        return _roomy(geometry, plan.to_scale, paper)
    for size in [paper] if paper else [A3, A2, A1]:
        whole = _whole(geometry.bounds, size, to_scale=True)
        if whole.scale <= scale:
            return View(size, scale, whole.centre), []
    tiles = _tiles(geometry, scale, whole.paper)
    if not 0 < len(tiles) <= MOST_CHOSEN_TILES:
        raise InputError(
            words.TOO_MANY_SHEETS.format(
                title=plan.title, most=MOST_CHOSEN_TILES, scale=scale_label(scale)
            )
        )
    return (whole, tiles) if len(tiles) > 1 else (tiles[0], [])


def _roomy(geometry: Geometry, to_scale: bool, chosen: Paper | None) -> tuple[View, list[View]]:
    """On the smallest paper that leaves room for labels, or else in tiles that do."""
    shortest = _SPARSE_LINK if len(geometry.paths) <= _SPARSE_LINKS else _PAPERS[-1][1]
    for paper, link in [(chosen, shortest)] if chosen else [*_PAPERS, (A1, shortest)]:
        whole = _whole(geometry.bounds, paper, to_scale)
        if whole.scale <= max(1000 * geometry.median_link / link, _PLAN_SCALES[0]):
            return whole, []
    if not geometry.can_be_detailed:
        return whole, []
    most = MOST_CHOSEN_TILES if paper.width < A1.width else MOST_TILES
    roomy = 1000 * geometry.median_link / _ROOMY_LINK
    start = max([_PLAN_SCALES[0], *(scale for scale in _PLAN_SCALES if scale <= roomy)])
    standard = [scale for scale in _PLAN_SCALES if scale >= start]
    scales = standard if to_scale else [round(roomy * 1.25**step) for step in range(40)]
    for scale in (scale for scale in scales if scale < whole.scale):
        tiles = _tiles(geometry, scale, paper)
        if len(tiles) == 1:
            return tiles[0], []
        if 0 < len(tiles) <= most:
            return whole, tiles
    return whole, []


def _whole(bounds: Box, paper: Paper, to_scale: bool) -> View:
    room = paper.zone.inset(_BORDER + _CLEAR)
    metres_per_mm = max(bounds.width / room.width, bounds.height / room.height)
    standard = scale_to_fit(metres_per_mm, 1, _PLAN_SCALES)
    return View(paper, standard if to_scale else max(1000 * metres_per_mm, 2000), bounds.centre)


def _tiles(geometry: Geometry, scale: int, paper: Paper) -> list[View]:
    """Those that hold something, in reading order; none if the grid is far too fine.

    The grid is centred, or slid to a corner of the network where that saves sheets.
    """
    tile, bounds = View(paper, scale, (0, 0)).ground, geometry.bounds.inset(-0.012 * scale)
    columns, rows = math.ceil(bounds.width / tile.width), math.ceil(bounds.height / tile.height)
    if columns * rows > _FINEST_GRID:
        return []
    tree = shapely.STRtree([*geometry.lines, *shapely.points(geometry.nodes)])
    grids = []
    for across, down in ((0.5, 0.5), (0, 0), (1, 0), (0, 1), (1, 1)):
        x = bounds.left - across * (columns * tile.width - bounds.width) + tile.width / 2
        y = bounds.top + down * (rows * tile.height - bounds.height) - tile.height / 2
        views = (
            View(paper, scale, (x + column * tile.width, y - row * tile.height), (column, row))
            for row in range(rows)
            for column in range(columns)
        )
        grids.append([v for v in views if len(tree.query(shapely.box(*v.ground), "intersects"))])
    return min(grids, key=len)
