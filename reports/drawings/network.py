"""The pipes and nodes of a plan, and their labels."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray

from calcnote.figures import Marker, Plan, Point, Theme
from calcnote.text import Label, Locale
from reports.drawings import layers
from reports.drawings.labels import Labeller, extent, readable
from reports.drawings.plan_cuts import Geometry, View
from reports.drawings.sheet import Canvas
from reports.drawings.symbols import OF_KIND, RADIUS, draw_arrowhead, draw_symbol
from reports.palette import INK, Classes, classify

NODE_RADIUS = 1.0
_SHORTEST_ARROWED = 9
_MOST_STRUCTURES = 2000  # named on one sheet


@dataclass(frozen=True)
class Network:
    """A plan with its colours: those of its first themes, as in the report."""

    plan: Plan
    geometry: Geometry
    node_classes: Classes
    link_classes: Classes
    # Those of a main's route: the coordinates of each, and its marker on the long profile.
    fittings: list[tuple[Point, Marker]] = field(default_factory=list)
    marks: dict[str, Label] = field(default_factory=dict)
    is_route: bool = False

    @classmethod
    def coloured(cls, plan: Plan, geometry: Geometry, locale: Locale) -> "Network":
        def classes(themes: list[Theme], kinds: list[str], colour: str) -> Classes:
            plain = Classes("", [], [colour], [0] * len(kinds))
            return classify(themes[0], kinds, locale) if themes else plain

        nodes = classes(plan.node_themes, plan.node_kinds, INK)
        return cls(
            plan, geometry, nodes, classes(plan.link_themes, plan.link_kinds, layers.PIPES.colour)
        )


@dataclass(frozen=True)
class Visible:
    """By index, on paper: the nodes, and the parts of links, that a canvas shows."""

    nodes: dict[int, Point]
    links: list[tuple[int, NDArray]]


def visible_in(geometry: Geometry, view: View) -> Visible:
    ground = view.ground
    inside = ((geometry.nodes >= ground[:2]) & (geometry.nodes < ground[2:])).all(axis=1)
    places = view.to_paper(geometry.nodes[inside]).tolist()
    parts, owners = shapely.get_parts(
        shapely.clip_by_rect(geometry.lines, *ground), return_index=True
    )
    links = [
        (index, view.to_paper(shapely.get_coordinates(part)))
        for index, part in zip(owners.tolist(), parts, strict=True)
        if shapely.get_num_coordinates(part) > 1
    ]
    return Visible(
        dict(zip(np.flatnonzero(inside).tolist(), map(tuple, places), strict=True)), links
    )


def uncut(geometry: Geometry, scale: float) -> Visible:
    nodes = map(tuple, (geometry.nodes * 1000 / scale).tolist())
    return Visible(
        dict(enumerate(nodes)), [*enumerate(path * 1000 / scale for path in geometry.paths)]
    )


def draw_network(canvas: Canvas, network: Network, shown: Visible, detailed: bool) -> None:
    """Without detail, only thin pipes and the structures are drawn."""
    plan, links, nodes = network.plan, network.link_classes, network.node_classes
    for index, path in shown.links:
        colour = links.colours[links.members[index]]
        canvas.line(layers.PIPES, path.tolist(), colour=colour, weight=0 if detailed else 0.25)
    for index, path in shown.links:
        direction = plan.link_directions[index] if plan.link_directions and detailed else 0
        if plan.link_kinds[index] in OF_KIND:
            draw_symbol(
                canvas, layers.STRUCTURES, OF_KIND[plan.link_kinds[index]], *_middle(path)[:2]
            )
        elif direction and (middle := _middle(path))[2] > _SHORTEST_ARROWED:
            (x, y), angle = middle[0], middle[1] + math.pi * (direction < 0)
            tip = x + 1.5 * math.cos(angle), y + 1.5 * math.sin(angle)
            draw_arrowhead(canvas, layers.ARROWS, tip, angle, links.colours[links.members[index]])
    for index, at in shown.nodes.items():
        if plan.node_kinds[index] in OF_KIND:
            draw_symbol(canvas, layers.STRUCTURES, OF_KIND[plan.node_kinds[index]], at)
        elif detailed:
            layer = layers.MANHOLES if plan.node_kinds[index] == "manhole" else layers.NODES
            canvas.disc(layer, at, NODE_RADIUS, fill=nodes.colours[nodes.members[index]])


def label_network(
    labeller: Labeller, plan: Plan, shown: Visible, locale: Locale, detailed: bool
) -> int:
    """Structures, then nodes, then pipes. Gives how many were left out."""
    majors = [index for index in shown.nodes if plan.node_kinds[index] in OF_KIND]
    minors = [index for index in shown.nodes if detailed and plan.node_kinds[index] not in OF_KIND]
    machines = [(i, _middle(path)[0]) for i, path in shown.links if plan.link_kinds[i] in OF_KIND]
    structures = [shown.nodes[index] for index in majors] + [at for _, at in machines]
    for at in structures:
        labeller.reserve(at, 2 * RADIUS, 2 * RADIUS)
    for index in minors:
        labeller.reserve(shown.nodes[index], 1.6 * NODE_RADIUS, 1.6 * NODE_RADIUS)
    pipes = [
        (index, path)
        for index, path in shown.links
        if detailed and plan.link_kinds[index] not in OF_KIND and plan.link_ids[index]
    ]
    themes = node_figures(plan) if detailed else []

    def label_node(index: int, gap: float) -> bool:
        """With as many of its figures as find room."""
        figures = (" ".join(figure).strip() for figure in _figures(themes, index, locale))
        lines = [plan.node_ids[index], *figures]
        return any(
            labeller.beside(layers.NODE_LABELS, lines[:count], shown.nodes[index], gap)
            for count in range(len(lines), 0, -1)
        )

    placed = sum(label_node(index, 3) for index in majors[:_MOST_STRUCTURES])
    placed += sum(
        labeller.beside(layers.NODE_LABELS, [plan.link_ids[index]], at, 3)
        for index, at in machines[:_MOST_STRUCTURES]
    )
    placed += sum(label_node(index, 2) for index in minors)
    labelled = [pipe for pipe in pipes if _label_pipe(labeller, plan, *pipe)]
    for index, path in labelled:
        _along(labeller, path, [(text, 4) for text in _pipe_figures(plan, index, locale)])
    return len(structures) + len(minors) + len(pipes) - placed - len(labelled)


def node_figures(plan: Plan) -> list[Theme]:
    """Those written under a node's name: the themes that have a symbol, or else the first."""
    return [theme for theme in plan.node_themes if theme.symbol] or plan.node_themes[:1]


def _figures(themes: list[Theme], index: int, locale: Locale) -> list[tuple[str, str]]:
    return [
        (locale.text(theme.symbol), locale.quantity(value, theme.unit, theme.decimals))
        for theme in themes
        if (value := theme.values[index]) is not None
    ]


def _pipe_figures(plan: Plan, index: int, locale: Locale) -> Iterator[str]:
    """From the fullest to the shortest. Symbols go before any figure does: units tell them apart."""
    figures = _figures([theme for theme in plan.link_themes if theme.symbol], index, locale)
    for count in range(len(figures), 0, -1):
        yield " · ".join(map(" ".join, figures[:count]))
        yield " · ".join(value for _, value in figures[:count])


def _label_pipe(labeller: Labeller, plan: Plan, index: int, path: NDArray) -> bool:
    name, caption = plan.link_ids[index], "".join(plan.link_captions[index : index + 1])
    texts = [(f"{name} · {caption}", 12), (caption, 0)] if caption else [(name, 12)]
    return _along(labeller, path, texts)


def _along(labeller: Labeller, path: NDArray, texts: list[tuple[str, int]]) -> bool:
    """Writes the first text that finds room, and leaves its millimetres of the pipe clear."""
    if not texts:
        return False
    (x, y), angle, length = _middle(path)
    angle = readable(angle)
    cos, sin = math.cos(angle), math.sin(angle)
    for text, clear in texts:
        spare = length - extent([text])[0]
        if spare < clear:
            continue
        centres = [
            (x + along * cos - up * sin, y + along * sin + up * cos)
            for along in (0, spare / 3, -spare / 3)
            for up in (2.8, -2.8)
        ]
        if labeller.among(layers.PIPE_LABELS, [text], centres, angle):
            return True
    return False


def _middle(path: NDArray) -> tuple[Point, float, float]:
    """The point halfway along a path, its direction there, and the path's length."""
    moves = np.diff(path, axis=0)
    lengths = np.hypot(*moves.T)
    ends = np.cumsum(lengths)
    index = int(np.searchsorted(ends, ends[-1] / 2))
    x, y = path[index + 1] - moves[index] * (ends[index] - ends[-1] / 2) / (lengths[index] or 1)
    return (x, y), math.atan2(moves[index][1], moves[index][0]), float(ends[-1])
