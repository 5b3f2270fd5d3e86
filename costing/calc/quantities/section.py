"""The cross-section of a trench, drawn to scale."""

import math

from calcnote import Label, Quantity, Text
from calcnote.figures import Point, Shape, Sketch, Tone
from costing.calc.quantities.inputs import QuantitiesInputs
from costing.calc.quantities.trench import Stretch, Trench

_MOST_DRAWN_PIPES = 6
_SHORING = Text("Shoring", "Blindage")


def section(title: Label, trench: Trench, stretch: Stretch, inputs: QuantitiesInputs) -> Sketch:
    depth, bed = stretch.depth, inputs.bedding_m
    zone = bed + trench.height_m + inputs.surround_m
    under_road = depth - (inputs.road_thickness_m if trench.soil.road else 0)

    def side(level: float) -> float:
        return stretch.width / 2 + inputs.batter * level

    edge, gap = side(depth), max(depth, stretch.width) / 9
    layers: list[tuple[float, float, Tone, Text]] = [
        (0, bed, "green", Text("Bedding", "Lit de pose")),
        (bed, zone, "water", Text("Surround", "Enrobage")),
        (zone, under_road, "ground", Text("Compacted backfill", "Remblai compacté")),
        (under_road, depth, "muted", Text("Road", "Chaussée")),
    ]
    shapes = []
    for low, high, tone, name in (layer for layer in layers if layer[1] - layer[0] > 1e-6):
        corners = [(-side(low), low), (side(low), low), (side(high), high), (-side(high), high)]
        label = Text("{name}: {thickness}", "{name} : {thickness}").format(
            name=name, thickness=_metres(high - low)
        )
        middle = (low + high) / 2
        leader = [(side(middle), middle), (edge + gap, middle)]
        shapes += [
            Shape(form="polygon", points=corners, tone=tone),
            Shape(form="line", points=leader, dash="dotted"),
            Shape(form="text", points=[(edge + 3.2 * gap, middle)], label=label),
        ]
    shapes += _pipes(trench, stretch, bed)
    for sign in (-1, 1):
        ground = [(sign * edge, depth), (sign * (edge + gap), depth)]
        shapes.append(Shape(form="line", points=ground, tone="ground"))
        if stretch.shoring:
            wall = [(sign * edge, 0), (sign * edge, depth + gap / 2)]
            named = _SHORING if sign < 0 else ""
            shapes.append(Shape(form="line", points=wall, tone="limit", dash="dashed", label=named))
    shapes += [
        _dimension("B", stretch.width, [(-side(0), -gap), (side(0), -gap)]),
        _dimension("h", depth, [(-edge - gap, 0), (-edge - gap, depth)]),
    ]
    return Sketch(title=title, shapes=shapes, to_scale=True)


def _pipes(trench: Trench, stretch: Stretch, bed: float) -> list[Shape]:
    count = min(math.ceil(trench.work.count), _MOST_DRAWN_PIPES)
    across, up = trench.outside_m / 2, trench.height_m / 2
    space = (stretch.width - count * trench.outside_m) / (count + 1)
    centres = (space + across + rank * (space + 2 * across) for rank in range(count))
    turns = [step * math.tau / 36 for step in range(36)]
    outside = Text("{size} outside", "{size} ext.").format(
        size=Quantity(1000 * trench.outside_m, "mm", 0)
    )
    return [
        Shape(
            form="polygon",
            tone="pipe",
            label="" if rank else outside,
            points=[
                (centre - stretch.width / 2 + across * math.cos(a), bed + up + up * math.sin(a))
                for a in turns
            ],
        )
        for rank, centre in enumerate(centres)
    ]


def _metres(value: float) -> Quantity:
    return Quantity(value, "m", 2)


def _dimension(name: str, value: float, points: list[Point]) -> Shape:
    label = Text("{name} = {value}", "{name} = {value}").format(name=name, value=_metres(value))
    return Shape(form="dimension", points=points, label=label)
