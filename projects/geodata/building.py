"""Rows with shapes to nodes and links: their ends, identifiers, vertices and lengths."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import shapely

from calcnote import Quantity
from projects.geodata import topology
from projects.geodata.layers import XY
from projects.geodata.target import PIPES, Draft, Item

_LENGTH_DECIMALS = 3
_LENGTHS_DISAGREE = 0.1
_NEAR_MISS = 5  # tolerances


def place(point: XY) -> str:
    """As the plan's search box takes it, and in whole metres, which read alike in any language."""
    return f"({point[0]:.0f} ; {point[1]:.0f})"


def name_of(item: Item) -> str:
    return item.row.get("id") or (place(item.path[0]) if item.path else "?")


def is_loose(link: Item) -> bool:
    return bool(link.path) and not (link.row.get("from") and link.row.get("to"))


def build_nodes(draft: Draft, has_sizes: bool) -> None:
    """Find the ends of the lines that do not name them.

    Streets that cross meet. Lines with sizes, written or in a column, are pipes, which may not.
    """
    _place_named_ends(draft)
    loose = [
        (table, link)
        for table in draft.target.link_tables
        for link in draft.of(table)
        if is_loose(link)
    ]
    if not loose:
        return
    _merge_symbols(draft)
    nodes = [node for node in draft.nodes if node.path]
    has_sizes = has_sizes or any(
        name.endswith("diameter_mm") for _, link in loose for name in link.row
    )
    join = {"join": True, "apart": False}.get(draft.options.crossings, not has_sizes)
    graph = topology.connect(
        [(node.path[0], node.radius) for node in nodes],
        [link.path for _, link in loose],
        {index for index, (table, _) in enumerate(loose) if table != PIPES},
        draft.options.tolerance_m,
        join,
    )
    # In this order, the nodes of a street are numbered one after the other.
    used = dict.fromkeys(end for piece in graph.pieces for end in (piece.start, piece.end))
    made = {i: Item({}, path=[graph.points[i]]) for i in used if i >= len(nodes)}
    draft.items.setdefault(draft.target.node_tables[0], []).extend(made.values())
    every = dict(enumerate(nodes)) | made
    for table in draft.target.link_tables:
        draft.items[table] = [link for link in draft.of(table) if not is_loose(link)]
    for piece in graph.pieces:
        table, link = loose[piece.line]
        ends = every[piece.start], every[piece.end]
        cut = replace(link, row=dict(link.row), path=piece.path, ends=ends, span=piece.span)
        cut.cut_from = link
        draft.items[table].append(cut)
    _drop_doubles(draft)
    _drop_stray_symbols(draft, {node for i, node in enumerate(nodes) if i not in used})
    _report(draft, graph, len(made), join)
    draft.warn(
        "Lines shorter than the tolerance were left out: {names}.",
        "Des lignes plus courtes que la tolérance ont été écartées : {names}.",
        (name_of(loose[index][1]) for index in graph.too_short),
    )


def _report(draft: Draft, graph: topology.Graph, made: int, joined: bool) -> None:
    draft.done(
        "Nodes made from the lines: {count}.", "Nœuds créés à partir des lignes : {count}.", made
    )
    draft.done(
        "Ends moved to meet a node: {count}, by {gap} at most.",
        "Extrémités déplacées pour rejoindre un nœud : {count}, de {gap} au plus.",
        len(graph.moved),
        gap=Quantity(graph.widest_gap_m, "m", 2),
    )
    draft.done(
        "Pipes cut where a node or a branch meets them: {count}.",
        "Conduites coupées au droit d'un nœud ou d'un piquage : {count}.",
        len(graph.tees),
    )
    draft.marks["joined"] = graph.moved + graph.tees + (graph.crossings if joined else [])
    if joined:
        draft.done(
            "Crossings joined: {count}.", "Croisements raccordés : {count}.", len(graph.crossings)
        )
        return
    draft.marks.setdefault("doubtful", []).extend(graph.crossings)
    draft.warn(
        "Pipes cross without being joined at: {names}.",
        "Des conduites se croisent sans être raccordées en : {names}.",
        map(place, graph.crossings),
    )


def _place_named_ends(draft: Draft) -> None:
    """A line that names its nodes places those that have no coordinates, or no row."""
    nodes, made = {node.row.get("id"): node for node in draft.nodes}, []
    had_nodes = bool(nodes)
    for link in (link for link in draft.links if link.path and not is_loose(link)):
        names = link.row["from"], link.row["to"]
        known = [(i, nodes[n].path[0]) for i, n in enumerate(names) if n in nodes and nodes[n].path]
        gaps = [sum(math.dist(at, link.path[-(i ^ turn)]) for i, at in known) for turn in (0, 1)]
        if gaps[1] < gaps[0]:
            link.path = link.path[::-1]
        for name, point in zip(names, (link.path[0], link.path[-1]), strict=True):
            if name not in nodes:
                nodes[name] = Item({"id": name})
                draft.items.setdefault(draft.target.node_tables[0], []).append(nodes[name])
                made.append(name)
            nodes[name].path = nodes[name].path or [point]
    draft.warn(
        "Pipes name nodes that no layer holds; they were made at the pipes' ends: {names}.",
        "Des conduites désignent des nœuds absents des couches ; ils sont créés à leurs extrémités : {names}.",
        made if had_nodes else (),
    )


def _merge_symbols(draft: Draft) -> None:
    """A node may be drawn as two circles, or as a circle over a block."""
    nodes = sorted((n for n in draft.nodes if n.path), key=lambda node: "id" not in node.row)
    firsts = topology.merged_points([node.path[0] for node in nodes], draft.options.tolerance_m)
    doubles = set()
    for node, first in zip(nodes, (nodes[index] for index in firsts), strict=True):
        if node is not first and "id" not in node.row:
            first.row, first.radius = node.row | first.row, max(first.radius, node.radius)
            doubles.add(node)
    _remove(draft, doubles)


def _remove(draft: Draft, items: set[Item]) -> None:
    for table, listed in draft.items.items() if items else ():
        draft.items[table] = [item for item in listed if item not in items]


def _drop_stray_symbols(draft: Draft, unused: set[Item]) -> None:
    stray = [node for node in draft.nodes if node in unused and "id" not in node.row]
    _remove(draft, set(stray))
    draft.warn(
        "Points without an identifier, on no pipe, were left out: {names}.",
        "Des points sans repère, hors de toute conduite, ont été écartés : {names}.",
        map(name_of, stray),
    )


def _drop_doubles(draft: Draft) -> None:
    """A line drawn twice would carry twice the flow. Those with identifiers may be twin pipes."""
    between: dict[frozenset[Item], list[Item]] = defaultdict(list)
    doubles = []
    for pipe in (pipe for pipe in draft.of(PIPES) if pipe.ends):
        others = between[frozenset(pipe.ends or ())]
        if others and any(
            shapely.LineString(pipe.path).hausdorff_distance(shapely.LineString(other.path))
            <= draft.options.tolerance_m + 1e-6
            for other in others[:20]
        ):
            doubles.append(pipe)
        else:
            others.append(pipe)
    _remove(draft, {pipe for pipe in doubles if "id" not in pipe.row})
    draft.warn(
        "Lines drawn twice were kept once: {names}.",
        "Des lignes dessinées en double ne sont gardées qu'une fois : {names}.",
        (name_of(pipe) for pipe in doubles if "id" not in pipe.row),
    )
    draft.warn(
        "These pipes lie on another, and were kept as parallel pipes: {names}.",
        "Ces conduites en recouvrent une autre ; elles sont gardées en parallèle : {names}.",
        (name_of(pipe) for pipe in doubles if "id" in pipe.row and not draft.is_own_export),
    )


def free_names(prefix: str, taken: set[str]) -> Iterator[str]:
    for number in count(1):
        if (name := f"{prefix}{number}") not in taken:
            taken.add(name)
            yield name


def name_and_share(draft: Draft) -> None:
    """Give every row an identifier, and each piece of a cut pipe its part of the pipe's values."""
    taken = {link.row.get("id", "") for link in draft.links}
    suffixes: dict[str, Iterator[str]] = {}
    for link in (link for link in draft.links if link.span != (0, 1)):
        if name := link.row.get("id"):
            link.row["id"] = next(suffixes.setdefault(name, free_names(f"{name}-", taken)))
        share(draft, link)
    for items, prefix in zip((draft.nodes, draft.links), draft.target.prefixes, strict=True):
        names = free_names(prefix, {item.row.get("id", "") for item in items})
        for item in items:
            if "id" not in item.row and (item.path or item.row.keys() >= {"from", "to"}):
                item.row["id"] = next(names)
    for link in draft.links:
        if link.ends:
            link.row["from"], link.row["to"] = (end.row["id"] for end in link.ends)


def share(draft: Draft, link: Item) -> None:
    start, end = link.span
    for name in link.row.keys() & {"length_m", *draft.target.shared}:
        link.row[name] = round(link.row[name] * (end - start), 9)
    if (graded := draft.target.graded) and link.row.keys() >= set(graded):
        first, last = (link.row[name] for name in graded)
        for name, part in zip(graded, link.span, strict=True):
            link.row[name] = round(first + part * (last - first), 4)
    elif graded:
        for name, is_kept in zip(graded, (start == 0, end == 1), strict=True):
            if not is_kept:
                link.row.pop(name, None)


def _to_mm(point: XY) -> XY:
    return round(point[0], _LENGTH_DECIMALS), round(point[1], _LENGTH_DECIMALS)


def measure(draft: Draft, fresh: set[Item]) -> None:
    """Write coordinates, vertices and lengths into the `fresh` rows."""
    nodes = {node.row.get("id"): node for node in draft.nodes}
    for node in draft.nodes:
        if node.path and node in fresh:
            node.row["x"], node.row["y"] = node.path[0] if node.layer else _to_mm(node.path[0])
    pipes, straight, unlike, apart = set(draft.of(PIPES)), [], [], []
    for link in (link for link in draft.links if link in fresh):
        ends = [
            n.path[0] for end in ("from", "to") if (n := nodes.get(link.row.get(end))) and n.path
        ]
        if len(link.path) > 2:
            link.row["vertices"] = link.path[1:-1]
        if link.path and len(ends) == 2:
            gap = max(math.dist(ends[0], link.path[0]), math.dist(ends[1], link.path[-1]))
            apart += [name_of(link)] * (gap > max(_NEAR_MISS * draft.options.tolerance_m, 5))
        line = link.path or ends
        if link not in pipes or len(line) < 2:
            continue
        drawn = round(draft.plane.length(line), _LENGTH_DECIMALS)
        given = link.row.get("length_m")
        if given is None or (draft.options.lengths == "drawn" and link.path):
            link.row["length_m"] = drawn
            straight += [] if link.path else [name_of(link)]
        elif link.path and abs(given - drawn) > max(_LENGTHS_DISAGREE * drawn, 1):
            unlike.append(name_of(link))
    _warn_of_lengths(draft, straight, [] if draft.is_own_export else unlike, apart)


def _warn_of_lengths(
    draft: Draft, straight: list[str], unlike: list[str], apart: list[str]
) -> None:
    draft.warn(
        "These pipes have no length, and take the distance between their nodes: {names}.",
        "Ces conduites, sans longueur, prennent la distance entre leurs nœuds : {names}.",
        straight,
    )
    draft.warn(
        "The written length, which is kept, differs from the drawn one by more than 10 % for: {names}.",
        "La longueur écrite, qui est retenue, s'écarte de plus de 10 % de la longueur dessinée pour : {names}.",
        unlike,
    )
    draft.warn(
        "These pipes are drawn far from the nodes that they name: {names}.",
        "Ces conduites sont dessinées loin des nœuds qu'elles désignent : {names}.",
        apart,
    )


def check_connections(draft: Draft) -> None:
    neighbours: dict[str, list[str]] = defaultdict(list)
    for link in draft.links:
        first, last = link.row.get("from", ""), link.row.get("to", "")
        neighbours[first].append(last)
        neighbours[last].append(first)
    if not neighbours:
        return
    draft.warn(
        "No pipe reaches these nodes: {names}.",
        "Aucune conduite ne dessert ces nœuds : {names}.",
        (name_of(node) for node in draft.nodes if node.row.get("id") not in neighbours),
    )
    parts, seen = [], set()
    for name in neighbours:
        if name not in seen:
            part = [name]
            seen.add(name)
            for member in part:
                part += (fresh := [n for n in dict.fromkeys(neighbours[member]) if n not in seen])
                seen.update(fresh)
            parts.append(part)
    islands = sorted(parts, key=len, reverse=True)[1:]
    cut_off = {name for part in islands for name in part}
    doubtful = draft.marks.setdefault("doubtful", [])
    doubtful += [
        node.path[0] for node in draft.nodes if node.path and node.row.get("id") in cut_off
    ]
    draft.warn(
        "The network is in {parts} parts. Apart from the largest lie those of the nodes: {names}.",
        "Le réseau est en {parts} morceaux. Sont séparés du plus grand ceux qui contiennent les nœuds : {names}.",
        (part[0] for part in islands),
        parts=len(parts),
    )
    _near_misses(draft, neighbours)


def _near_misses(draft: Draft, neighbours: dict[str, list[str]]) -> None:
    drawn = [link for link in draft.links if link.ends]
    dead = [n for n in draft.nodes if n.path and len(neighbours.get(n.row.get("id", ""), ())) == 1]
    if not drawn or not dead:
        return
    reach = max(_NEAR_MISS * draft.options.tolerance_m, 1.0)
    tree = shapely.STRtree(topology.line_strings([link.path for link in drawn]))
    missed = {}
    for at, index in topology.pairs_within(tree, shapely.points([n.path[0] for n in dead]), reach):
        name, row = dead[at].row["id"], drawn[index].row
        if name not in (row["from"], row["to"]):
            missed[name] = dead[at].path[0]
    draft.marks["doubtful"] += missed.values()
    draft.warn(
        "These dead ends stop within {reach} of another pipe; widen the tolerance if they should join it: {names}.",
        "Ces extrémités s'arrêtent à moins de {reach} d'une autre conduite ; augmentez la tolérance si elles doivent s'y raccorder : {names}.",
        missed,
        reach=Quantity.as_typed(reach, "m"),
    )
