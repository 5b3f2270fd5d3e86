"""A network's plan, coloured by its first node theme and its first link theme."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from calcnote.figures import Plan, Point, Theme
from calcnote.text import Locale
from reports import words
from reports.palette import INK, MUTED, TONES, Classes, classify
from reports.plots import paper
from reports.plots.labels import Room
from reports.sketch import round_length

MOST_LABELLED_NODES = 200  # beyond it, only sources, tanks and outfalls are named
_MARGIN = 34
_FEW_NODES = 25  # their plan reads as well at a size that shares its page
_SYMBOLS = {"reservoir": "^", "tank": "s", "outfall": "v", "pump": "p", "valve": "D"}
_BREAK = np.full((1, 2), np.nan)
Legend = tuple[str, list[tuple[Line2D, str]]]


def draw_plan(plan: Plan, locale: Locale, width: float, most_height: float) -> Figure:
    node_classes = _classes(plan.node_themes, plan.node_kinds, INK, locale)
    link_classes = _classes(plan.link_themes, plan.link_kinds, TONES["water"], locale)
    legends = _legends(plan, node_classes, link_classes, locale)
    foot = max((20 + 9.2 * len(entries) for _, entries in legends), default=1)

    bends = [point for points in plan.vertices.values() for point in points]
    places = np.array([*zip(plan.x, plan.y, strict=True), *bends] or [(0, 0)], dtype=float)
    extent, centre = np.ptp(places, axis=0), (places.min(axis=0) + places.max(axis=0)) / 2
    tallest = width * (0.7 if len(plan.x) <= _FEW_NODES else 0.9)
    most = np.array([width, min(most_height - foot, tallest)]) - 2 * _MARGIN
    scale = 1 / (float((extent / most).max()) or 1)
    height = max(extent[1] * scale + 2 * _MARGIN, 130)
    shift = np.array([width, height]) / 2 - centre * scale
    nodes = places[: len(plan.x)] * scale + shift
    paths = [
        np.vstack(
            [nodes[a], np.reshape(plan.vertices.get(i, ()), (-1, 2)) * scale + shift, nodes[b]]
        )
        for i, (a, b) in enumerate(zip(plan.link_starts, plan.link_ends, strict=True))
    ]

    figure = paper.new_figure(width, height + foot + 1)
    axes = paper.add_axes(figure, 0.5, foot, width - 1, height)
    axes.set(xlim=(0, width), ylim=(0, height), xticks=[], yticks=[])
    room = Room(2, 2, width - 2, height - 2)
    weight = min(max(9 / math.sqrt(len(nodes) + 1), 0.2), 1)
    _draw_bearings(axes, room, scale if plan.to_scale else None, locale)
    _draw_links(axes, room, plan, paths, link_classes, weight)
    _draw_nodes(axes, room, plan, nodes, node_classes, weight)
    _label_nodes(axes, room, plan, nodes, locale)
    if len(nodes) <= MOST_LABELLED_NODES:
        _label_links(axes, room, plan, paths)
    for index, (title, entries) in enumerate(legends):
        figure.legend(
            *zip(*entries, strict=True),
            title=paper.wrapped(title, width / 3 - 12),
            title_fontproperties={"weight": "bold", "size": 6.5},
            fontsize=6.5,
            alignment="left",
            labelspacing=0.4,
            loc="upper left",
            bbox_to_anchor=(index / 3, foot / (height + foot)),
        )
    return figure


def _classes(themes: list[Theme], kinds: list[str], colour: str, locale: Locale) -> Classes:
    return (
        classify(themes[0], kinds, locale)
        if themes
        else Classes("", [], [colour], [0] * len(kinds))
    )


def _legends(plan: Plan, nodes: Classes, links: Classes, locale: Locale) -> list[Legend]:
    dots = [Line2D([], [], ls="", marker="o", ms=4.5, color=colour) for colour in nodes.colours]
    lines = [Line2D([], [], lw=1.8, color=colour) for colour in links.colours]
    kinds = {*plan.node_kinds, *plan.link_kinds}
    symbols = [
        (Line2D([], [], ls="", marker=m, ms=5.5, mfc="white", mec=INK), locale.text(words.KINDS[k]))
        for k, m in _SYMBOLS.items()
        if k in kinds
    ]
    legends = [
        (nodes.title, list(zip(dots, nodes.labels, strict=False))),
        (links.title, list(zip(lines, links.labels, strict=False))),
        (locale.text(words.STRUCTURES), symbols),
    ]
    return [legend for legend in legends if legend[1]]


def _draw_bearings(axes: Axes, room: Room, scale: float | None, locale: Locale) -> None:
    """A scale bar and a north arrow, or a word to say that the plan has neither."""
    if scale is None:
        axes.text(8, 7, locale.text(words.NOT_TO_SCALE), size=6, color=MUTED, style="italic")
        room.take((45, 9), 90, 12)
        return
    metres = round_length(110 / scale)
    length = metres * scale
    for part in range(4):
        fill = "white" if part % 2 else INK
        axes.bar(12 + part * length / 4, 2.5, length / 4, 7, align="edge", fc=fill, ec=INK, lw=0.4)
    for x, text in ((12, "0"), (12 + length, locale.quantity(metres, "m"))):
        axes.text(x, 12, text, size=paper.SMALL_FONT, ha="center")
    room.take((12 + length / 2, 11), length + 30, 16)
    x, y = axes.get_xlim()[1] - 15, axes.get_ylim()[1] - 15
    for side, fill in ((-4.5, INK), (4.5, "white")):
        axes.fill([x, x + side, x], [y, y - 19, y - 15], fc=fill, ec=INK, lw=0.4)
    axes.text(x, y + 2.5, "N", ha="center", weight="bold")
    room.take((x, y - 5), 14, 32)


def _middle(path: NDArray) -> tuple[Point, float, float]:
    """The middle, the direction and the length of a link's longest segment."""
    moves = np.diff(path, axis=0)
    lengths = np.hypot(*moves.T)
    index = int(lengths.argmax())
    x, y = path[index] + moves[index] / 2
    return (x, y), math.atan2(moves[index][1], moves[index][0]), float(lengths[index])


def _draw_links(
    axes: Axes, room: Room, plan: Plan, paths: list[NDArray], classes: Classes, weight: float
) -> None:
    # One broken line per class keeps the SVG of a large network small.
    by_class: dict[int, list[NDArray]] = defaultdict(list)
    for path, member in zip(paths, classes.members, strict=True):
        by_class[member] += [path, _BREAK]
    for member, parts in sorted(by_class.items()):
        line = np.vstack(parts)
        axes.plot(*line.T, color=classes.colours[member], lw=0.15 + 1.45 * weight)
        room.add_line(line)
    for index, kind in enumerate(plan.link_kinds):
        if kind in _SYMBOLS:
            point, size = _middle(paths[index])[0], 2.5 + 3.5 * weight
            axes.plot(*point, _SYMBOLS[kind], ms=size, mfc="white", mec=INK, mew=0.6, zorder=4)
            room.take(point, size, size)
    if len(plan.node_ids) > MOST_LABELLED_NODES:
        return
    arrows, colours = [], []
    for index, direction in enumerate(plan.link_directions):
        point, angle, length = _middle(paths[index])
        if direction and length > 14 and plan.link_kinds[index] not in _SYMBOLS:
            corners = angle + np.array([0, 2.45, -2.45])
            arrows.append(
                point + 3.6 * direction * np.column_stack([np.cos(corners), np.sin(corners)])
            )
            colours.append(classes.colours[classes.members[index]])
    axes.add_collection(PolyCollection(arrows, facecolors=colours, linewidths=0, zorder=3))


def _draw_nodes(
    axes: Axes, room: Room, plan: Plan, nodes: NDArray, classes: Classes, weight: float
) -> None:
    groups = defaultdict(list)
    for index, (kind, member) in enumerate(zip(plan.node_kinds, classes.members, strict=True)):
        groups[_SYMBOLS.get(kind, "o"), member].append(index)
    for (symbol, member), indexes in sorted(groups.items()):
        x, y = nodes[indexes].T
        if symbol == "o":
            colour, edge = classes.colours[member], 0.5 if weight > 0.5 else 0
            axes.plot(x, y, "o", ms=5.5 * weight, color=colour, mec="white", mew=edge, zorder=3.5)
        else:
            axes.plot(x, y, symbol, ms=4.5 + 3.5 * weight, mfc="white", mec=INK, mew=0.9, zorder=5)
        if symbol != "o" or len(nodes) <= MOST_LABELLED_NODES:
            for point in zip(x, y, strict=True):
                room.take(point, 4, 4)


def _label_nodes(axes: Axes, room: Room, plan: Plan, nodes: NDArray, locale: Locale) -> None:
    structures = [index for index, kind in enumerate(plan.node_kinds) if kind in _SYMBOLS]
    few = len(nodes) <= MOST_LABELLED_NODES
    others = [i for i, kind in enumerate(plan.node_kinds) if few and kind not in _SYMBOLS]
    theme = plan.node_themes[0] if plan.node_themes and len(nodes) <= 60 else None
    for index in structures[:MOST_LABELLED_NODES] + others:
        name, major = plan.node_ids[index], plan.node_kinds[index] in _SYMBOLS
        value = theme.values[index] if theme and not major else None
        detail = (
            locale.quantity(value, theme.unit, theme.decimals)
            if theme and value is not None
            else ""
        )
        width = max(1.15 * paper.text_width(name), paper.text_width(detail))
        centre = room.beside(tuple(nodes[index]), width, 13.5 if detail else 7, 6 if major else 4.5)
        if centre is None:
            continue
        common: dict[str, Any] = {
            "size": paper.SMALL_FONT,
            "ha": "center",
            "va": "center",
            "zorder": 6,
        }
        if not few:
            common["bbox"] = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 0.8}
        axes.text(centre[0], centre[1] + 3.3 * bool(detail), name, weight="bold", **common)
        if detail:
            axes.text(centre[0], centre[1] - 3.6, detail, **common)


def _label_links(axes: Axes, room: Room, plan: Plan, paths: list[NDArray]) -> None:
    for path, caption in zip(paths, plan.link_captions, strict=False):
        (x, y), angle, length = _middle(path)
        width = paper.text_width(caption, 5.5)
        if not caption or width + 4 > length:
            continue
        angle = math.pi / 2 - (math.pi / 2 - angle) % math.pi  # never upside down
        sides = [(x - gap * math.sin(angle), y + gap * math.cos(angle)) for gap in (6.5, -6.5)]
        if centre := room.claim(sides, width, 6, angle):
            turn: dict[str, Any] = {"rotation": math.degrees(angle), "rotation_mode": "anchor"}
            axes.text(*centre, caption, size=5.5, color=MUTED, ha="center", va="center", **turn)
