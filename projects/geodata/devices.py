"""Pumps and valves drawn as points. Each becomes a short link, set into the pipe that it stands on."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely.ops import substring

from projects.geodata.building import free_names, name_of, share
from projects.geodata.gathering import Use
from projects.geodata.layers import XY
from projects.geodata.target import PIPES, Draft, Item, Target
from projects.geodata.topology import line_strings, pairs_within

_DRAWN_M = 1.0  # between its two nodes, so that they can be told apart on the plan
_ON_M = 0.01

# A new node, the two ends of the pipe that it cuts, and its share of the way between them.
Between = tuple[Item, Item, Item, float]


def holds_points(target: Target, use: Use) -> bool:
    return use.role in target.devices and use.layer.form == "point"


def insert(draft: Draft, points: dict[Item, str]) -> list[Between]:
    """`points` gives each device's table. Pipes have their names and lengths, and keep their total."""
    if not points:
        return []
    taken = {link.row.get("id", "") for link in (*draft.links, *points)}
    names = {table: free_names(table[:2].upper(), taken) for table in set(points.values())}
    for device, table in points.items():
        device.row["id"] = device.row.get("id") or next(names[table])
    nodes = {node.row.get("id"): node for node in draft.nodes if node.path}
    loose = [device for device in points if not device.row.keys() >= {"from", "to"}]
    between: list[Between] = []
    node_names = free_names(draft.target.prefixes[0], set(map(name_of, draft.nodes)))
    pieces: dict[Item, list[Item]] = {}
    for pipe, (line, spots) in _hosts(draft, loose, nodes).items():
        pieces[pipe], made = _cut(draft, pipe, line, spots, nodes, node_names)
        between += made
        if len(pieces[pipe]) > 1:
            suffixes = free_names(f"{pipe.row['id']}-", taken)
            for piece in pieces[pipe]:
                piece.row["id"] = next(suffixes)
        for _, device in spots:
            device.host = pieces[pipe][0].row["id"]
    draft.items[PIPES] = [piece for pipe in draft.of(PIPES) for piece in pieces.get(pipe, [pipe])]
    draft.items.setdefault(draft.target.node_tables[0], []).extend(made[0] for made in between)
    for device, table in points.items():
        if device.row.keys() >= {"from", "to"}:
            device.path = device.path if device.host else []
            draft.items.setdefault(table, []).append(device)
    draft.done(
        "Pumps and valves set into their pipes: {count}.",
        "Pompes et vannes insérées dans leur conduite : {count}.",
        sum(device.host is not None for device in loose),
    )
    return between


def _hosts(
    draft: Draft, devices: list[Item], nodes: dict[str | None, Item]
) -> dict[Item, tuple[shapely.LineString, list[tuple[float, Item]]]]:
    """For each pipe that bears devices: its line, and how far along it each one stands."""
    pipes = [p for p in draft.of(PIPES) if p.row.get("from") in nodes and p.row.get("to") in nodes]
    near: dict[int, list[int]] = defaultdict(list)
    spots = [shapely.Point(device.path[0]) for device in devices]
    lines = line_strings([_path(pipe, nodes) for pipe in pipes]) if pipes else []
    for at, index in pairs_within(shapely.STRtree(lines), spots, draft.options.tolerance_m + _ON_M):
        near[at] += [index] * (lines[index].length > _ON_M)
    hosts: dict[Item, tuple[shapely.LineString, list[tuple[float, Item]]]] = {}
    degrees = Counter(link.row.get(end) for link in draft.links for end in ("from", "to"))
    astray, ambiguous = list[Item](), list[Item]()
    for at, device in enumerate(devices):
        gaps = {index: lines[index].distance(spots[at]) for index in sorted(near[at])}
        nearest = [index for index, gap in gaps.items() if gap <= min(gaps.values()) + _ON_M]
        ends = Counter(pipes[index].row[end] for index in nearest for end in ("from", "to"))
        # Between two pipes that only continue one another, either will do.
        is_in_line = len(nearest) == 2 and any(degrees[end] == ends[end] == 2 for end in ends)
        if len(nearest) == 1 or is_in_line:
            line = lines[nearest[0]]
            hosts.setdefault(pipes[nearest[0]], (line, []))[1].append(
                (line.project(spots[at]), device)
            )
        else:
            (ambiguous if nearest else astray).append(device)
    draft.marks.setdefault("doubtful", []).extend(device.path[0] for device in astray + ambiguous)
    draft.warn(
        "These pumps or valves are on no pipe, and were left out; widen the tolerance if they should be: {names}.",
        "Ces pompes ou vannes, hors de toute conduite, ont été écartées ; augmentez la tolérance pour les raccorder : {names}.",
        map(name_of, astray),
    )
    draft.warn(
        "These pumps or valves stand where several pipes meet, and were left out; move each along its own pipe: {names}.",
        "Ces pompes ou vannes, à la rencontre de plusieurs conduites, ont été écartées ; décalez chacune sur sa conduite : {names}.",
        map(name_of, ambiguous),
    )
    return hosts


def _path(pipe: Item, nodes: dict[str | None, Item]) -> list[XY]:
    start, end = (nodes[pipe.row[name]].path[0] for name in ("from", "to"))
    return pipe.path or [start, *map(tuple, pipe.row.get("vertices", ())), end]


def _stops(length: float, spots: list[float]) -> list[float]:
    """Where each device starts and ends, in order. One that stands at an end takes that node."""
    size = min(_DRAWN_M, length / (4 * len(spots)))
    stops: list[float] = []
    for rank, at in enumerate(spots):
        room = 2 * size * (len(spots) - 1 - rank)
        start = max(at - size / 2, stops[-1] + size if stops else 0)
        start = min(start, length - size - room)
        stops += [0.0 if start < size / 2 else start, start + size]
    return [*stops[:-1], length if stops[-1] > length - size / 2 else stops[-1]]


def _cut(
    draft: Draft,
    pipe: Item,
    line: shapely.LineString,
    spots: list[tuple[float, Item]],
    nodes: dict[str | None, Item],
    names: Iterator[str],
) -> tuple[list[Item], list[Between]]:
    spots = sorted(spots, key=lambda spot: spot[0])
    first, last = nodes[pipe.row["from"]], nodes[pipe.row["to"]]
    stops = _stops(line.length, [at for at, _ in spots])
    at_stop, made = {0.0: first, line.length: last}, []
    for stop in (stop for stop in stops if stop not in at_stop):
        x, y = (round(value, 4) for value in line.interpolate(stop).coords[0])
        at_stop[stop] = Item({"id": next(names), "x": x, "y": y}, path=[(x, y)])
        made.append((at_stop[stop], first, last, stop / line.length))
    spans = list(pairwise([0.0, *stops, line.length]))
    kept = [(start, end) for start, end in spans[::2] if end > start]
    pieces, total = [], sum(end - start for start, end in kept)
    for start, end in kept:
        path = list(substring(line, start, end).coords)
        ends = {"from": at_stop[start].row["id"], "to": at_stop[end].row["id"]}
        row = pipe.row | ends | {"vertices": path[1:-1]}
        pieces.append(replace(pipe, row=row, path=path, span=(0, (end - start) / total)))
        share(draft, pieces[-1])
    for (start, end), (_, device) in zip(spans[1::2], spots, strict=True):
        device.row |= {"from": at_stop[start].row["id"], "to": at_stop[end].row["id"]}
        device.path = at_stop[start].path + at_stop[end].path
    return pieces, made


def interpolate_levels(draft: Draft, between: list[Between]) -> None:
    """For the new nodes that no survey has reached. A source may have no ground level."""
    ground = draft.target.ground
    for node, first, last, part in between:
        levels = [end.row[ground] for end in (first, last) if end.row.get(ground) is not None]
        if levels and ground not in node.row:
            node.row[ground] = round(levels[0] + part * (levels[-1] - levels[0]), 3)
