"""Lines to a graph: ends that nearly touch meet, and a line is cut where another ends on it."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import shapely

from projects.geodata.layers import XY, refusal

MOST_PAIRS = 2_000_000
_EXACT_M = 1e-6  # what rounding may do to a coordinate
_WIDEST_SYMBOL_M = 5.0  # a larger circle takes only the ends that are on its rim
_CHUNK = 200


@dataclass
class Piece:
    line: int
    start: int
    end: int
    path: list[XY]
    span: tuple[float, float]  # as shares of the line's length


@dataclass
class Graph:
    """`points` begin with the anchors. The other lists are places to tell the user of."""

    points: list[XY]
    pieces: list[Piece] = field(default_factory=list)
    moved: list[XY] = field(default_factory=list)
    widest_gap_m: float = 0.0
    tees: list[XY] = field(default_factory=list)
    crossings: list[XY] = field(default_factory=list)
    too_short: list[int] = field(default_factory=list)


class _Grid:
    """Finds the nearest point within a fixed reach, while points are being added."""

    def __init__(self, points: list[XY], reach: float) -> None:
        self.points, self.reach = points, reach
        self.cells: dict[tuple[int, int], list[int]] = defaultdict(list)
        for index, point in enumerate(points):
            if len(cell := self.cells[self._cell(point)]) < _CHUNK:
                cell.append(index)

    def _cell(self, point: XY) -> tuple[int, int]:
        return int(point[0] // self.reach), int(point[1] // self.reach)

    def nearest(self, point: XY) -> int | None:
        column, row = self._cell(point)
        around = ((column + i, row + j) for i in (-1, 0, 1) for j in (-1, 0, 1))
        near = (index for cell in around for index in self.cells.get(cell, ()))
        gap, index = min(
            ((math.dist(point, self.points[i]), i) for i in near), default=(math.inf, 0)
        )
        return index if gap <= self.reach else None

    def add(self, point: XY) -> int:
        self.points.append(point)
        self.cells[self._cell(point)].append(len(self.points) - 1)
        return len(self.points) - 1


def merged_points(points: Sequence[XY], tolerance: float) -> list[int]:
    """For each point, the first of those that stand at its place."""
    grid, firsts, found = _Grid([], max(tolerance, _EXACT_M)), [], []
    for index, point in enumerate(points):
        if (near := grid.nearest(point)) is None:
            near = grid.add(point)
            firsts.append(index)
        found.append(firsts[near])
    return found


def pairs_within(tree: Any, geometries: Any, distance: float) -> Iterator[tuple[int, int]]:
    """Asked in chunks, so that a heap of superposed lines is refused before it fills the memory."""
    count = 0
    for start in range(0, len(geometries), _CHUNK):
        chunk = geometries[start : start + _CHUNK]
        asked, found = tree.query(chunk, predicate="dwithin", distance=distance)
        if (count := count + len(asked)) > MOST_PAIRS:
            raise refusal(
                "Too many lines touch one another. Check the unit and the tolerance, and leave out the layers that are not pipes.",
                "Trop de lignes se touchent. Vérifiez l'unité et la tolérance, et écartez les couches qui ne sont pas des conduites.",
            )
        yield from zip((asked + start).tolist(), found.tolist(), strict=True)


def line_strings(lines: Sequence[Sequence[XY]]) -> Any:
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    return shapely.linestrings([point for line in lines for point in line], indices=owners)


def connect(
    anchors: Sequence[tuple[XY, float]],
    lines: Sequence[list[XY]],
    whole: set[int],
    tolerance: float,
    join_crossings: bool,
) -> Graph:
    """`anchors` are the nodes drawn, with their radii. The lines in `whole` are never cut."""
    graph = Graph([point for point, _ in anchors])
    grid = _Grid(graph.points, max(tolerance, _EXACT_M))
    ends = _join_ends(graph, grid, anchors, lines)
    strings = line_strings(lines)
    tree = shapely.STRtree(strings)
    first_crossing = len(graph.points)
    for point in _crossings(strings, tree, whole, ends, grid.reach):
        if grid.nearest(point) is None:
            graph.crossings.append(point)
            if join_crossings:
                grid.add(point)
    cuts = _cuts(graph, strings, tree, ends, grid.reach)
    for index in whole:
        cuts.pop(index, None)
    _cut_lassos(graph, strings, ends, cuts, grid.reach)
    seated: set[int] = set()
    for index, found in cuts.items():
        for distance, node in found:
            if node < first_crossing and node not in seated:
                seated.add(node)
                if node >= len(anchors):  # the branch gives way, not the main
                    graph.points[node] = strings[index].interpolate(distance).coords[0]
                graph.tees.append(graph.points[node])
    for index, line in enumerate(lines):
        pieces = _pieces(graph, index, line, ends[index], sorted(cuts.get(index, ())), grid.reach)
        graph.pieces += pieces
        graph.too_short += [] if pieces else [index]
    return graph


def _join_ends(
    graph: Graph, grid: _Grid, anchors: Sequence[tuple[XY, float]], lines: Sequence[list[XY]]
) -> list[tuple[int, int]]:
    """Ends gather round the first, so that a chain of small gaps does not become one node."""
    from scipy.spatial import KDTree

    places = [
        place for place, _ in Counter(line[e] for line in lines for e in (0, -1)).most_common()
    ]
    nodes: dict[XY, int] = {}
    if anchors:
        gaps, nearest = KDTree(graph.points).query(places)
        for place, gap, index in zip(places, gaps.tolist(), nearest.tolist(), strict=True):
            radius = anchors[index][1]
            inside = gap <= radius <= _WIDEST_SYMBOL_M
            if inside or min(gap, abs(gap - radius)) <= grid.reach:
                nodes[place] = index
    for place in places:
        if place not in nodes:
            near = grid.nearest(place)
            nodes[place] = grid.add(place) if near is None else near
        if (gap := math.dist(place, graph.points[nodes[place]])) > _EXACT_M:
            graph.moved.append(place)
            graph.widest_gap_m = max(graph.widest_gap_m, gap)
    return [(nodes[line[0]], nodes[line[-1]]) for line in lines]


def _lies_on(lines: Any, others: Any, reach: float) -> Any:
    found = np.ones(len(lines), dtype=bool)
    for share in (0, 1, 0.5):
        spots = shapely.line_interpolate_point(lines[found], share, normalized=True)
        found[found] = shapely.dwithin(spots, others[found], reach)
    return found


def _crossings(
    strings: Any, tree: Any, whole: set[int], ends: list[tuple[int, int]], reach: float
) -> list[XY]:
    """Straight lines that share a node meet nowhere else. A line traced over another wanders across
    it, and that is no crossing either."""
    is_bent = (shapely.get_num_points(strings) > 2).tolist()
    pairs = [
        (a, b)
        for a, b in pairs_within(tree, strings, 0)
        if a < b
        and not (a in whole or b in whole)
        and (is_bent[a] or is_bent[b] or not (ends[a][0] in ends[b] or ends[a][1] in ends[b]))
    ]
    if not pairs:
        return []
    one, other = strings[np.array(pairs).T]
    apart = ~(_lies_on(one, other, reach) | _lies_on(other, one, reach))
    parts = shapely.get_parts(shapely.intersection(one[apart], other[apart]))
    points = shapely.get_coordinates(parts[shapely.get_type_id(parts) == 0])
    return list(dict.fromkeys(map(tuple, points.tolist())))


def _cuts(
    graph: Graph, strings: Any, tree: Any, ends: list[tuple[int, int]], reach: float
) -> dict[int, list[tuple[float, int]]]:
    points = shapely.points(graph.points)
    pairs = [(n, line) for n, line in pairs_within(tree, points, reach) if n not in ends[line]]
    cuts: dict[int, list[tuple[float, int]]] = defaultdict(list)
    for node, line in pairs:
        distance = strings[line].project(points[node])
        if _EXACT_M < distance < strings[line].length - _EXACT_M:
            cuts[line].append((distance, node))
    return cuts


def _cut_lassos(
    graph: Graph,
    strings: Any,
    ends: list[tuple[int, int]],
    cuts: dict[int, list[tuple[float, int]]],
    reach: float,
) -> None:
    """A polyline that goes round a block, and ends on its own middle."""
    from shapely.ops import substring

    for index in np.flatnonzero(shapely.get_num_points(strings) > 3).tolist():
        line, margin = strings[index], 4 * reach
        if ends[index][0] == ends[index][1] or line.length <= 3 * margin:
            continue
        middle = substring(line, margin, line.length - margin)
        for node in ends[index]:
            point = shapely.Point(graph.points[node])
            if middle.distance(point) <= reach and 0 < middle.project(point) < middle.length:
                cuts[index].append((margin + middle.project(point), node))


def _pieces(
    graph: Graph,
    index: int,
    line: list[XY],
    ends: tuple[int, int],
    cuts: list[tuple[float, int]],
    reach: float,
) -> list[Piece]:
    along = [0.0, *accumulate(map(math.dist, line, line[1:]))]
    length, stops = along[-1], [(0.0, ends[0])]
    for distance, node in [*cuts, (length, ends[1])]:
        if node == stops[-1][1]:
            if distance - stops[-1][0] <= 4 * reach or len(line) < 3:
                continue
            middle = (stops[-1][0] + distance) / 2  # a ring needs a second node
            x, y = (float(np.interp(middle, along, axis)) for axis in zip(*line, strict=True))
            graph.points.append((x, y))
            stops.append((middle, len(graph.points) - 1))
        stops.append((distance, node))
    pieces = []
    for (start, first), (end, last) in pairwise(stops):
        low, high = bisect_left(along, start + _EXACT_M), bisect_left(along, end - _EXACT_M)
        path = [graph.points[first], *line[low:high], graph.points[last]]
        pieces.append(Piece(index, first, last, path, (start / length, end / length)))
    return pieces
