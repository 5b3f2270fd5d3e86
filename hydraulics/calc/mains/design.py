"""Lays a main along its route, then finds its heads and the pressure class of each span."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

import numpy as np

from calcnote import InputError, Quantity, Text, listing
from hydraulics.calc.catalogue import MATERIAL_NAMES, CataloguePipe, series
from hydraulics.calc.mains.fields import span_losses
from hydraulics.calc.mains.laying import Floats, lay_pipe, subdivided, turning_points
from hydraulics.calc.mains.profile_inputs import ProfileInputs
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    LaidPoint,
    RoutePoint,
    Size,
    check_order,
    column,
    flows_along,
    with_points,
)
from hydraulics.calc.mains.walls import celerity_of

_SHORTEST_CLASS_M = 200  # a lighter class is not worth ordering for less
_SAME_LENGTH = 0.02


@dataclass(frozen=True)
class Design:
    """`route` and `points` go row for row; a tank has two rows, with a span of no length between."""

    route: list[RoutePoint]
    points: list[LaidPoint]
    losses: Floats
    summits: list[int]
    hollows: list[int]
    governing: int | None  # the point that sets the pumping head, if the delivery level does not

    @property
    def headloss_m(self) -> float:
        return float(self.losses.sum())


def runs_of(points: list[LaidPoint]) -> list[tuple[int, int]]:
    """The first and last points of each length with one pipe and one flow."""

    def pipe_and_flow(at: int) -> object:
        point = points[at]
        if point.chainage_m == points[at + 1].chainage_m:
            return None
        return point.pipe, point.flow_l_s

    groups = (list(spans) for key, spans in groupby(range(len(points) - 1), pipe_and_flow) if key)
    return [(spans[0], spans[-1] + 1) for spans in groups]


def design_main(inputs: ProfileInputs) -> Design:
    route, levels, choices = _laid(inputs)
    chainage, flows = column(route, "chainage_m"), flows_along(route, inputs.flow_l_s)
    lengths = np.diff(chainage)
    summits, hollows = turning_points(levels)
    needed = levels + np.array([classes[0].bore_mm for classes in choices]) / 2000
    open_summits = [at for at in summits if not route[at].tank]
    needed[open_summits] = np.maximum(needed, levels + inputs.summit_pressure_m)[open_summits]
    pipes = [classes[0] for classes in choices]
    while True:  # a heavier class has a smaller bore, so more loss; classes only ever rise
        bores = column(pipes, "bore_mm")
        inputs.check_roughness(bores.min())
        losses = span_losses(inputs, lengths, bores[:-1], flows[:-1], lengths.sum())
        heads, statics, governing = _heads(inputs, route, losses, levels, needed)
        bars = (np.maximum(heads, statics) - levels) / METRES_PER_BAR + inputs.surge_allowance_bar
        heavier = _classed(choices, pipes, np.maximum(bars[:-1], bars[1:]), lengths)
        if all(new is old for new, old in zip(heavier, pipes, strict=True)):
            break
        pipes = heavier
    celerity = cache(celerity_of)
    points = [
        LaidPoint(
            **point.model_dump(
                include={"chainage_m", "ground_m", "name", "angle_deg", "x_m", "y_m"}
            ),
            pipe_m=levels[at],
            head_m=heads[at],
            static_m=statics[at],
            flow_l_s=flows[at],
            material=pipe.material,
            nominal_mm=pipe.nominal_diameter_mm,
            pressure_class_bar=pipe.pressure_class_bar,
            diameter_mm=pipe.bore_mm,
            outside_mm=pipe.outside_diameter_mm,
            wall_mm=pipe.wall_mm,
            celerity_m_s=inputs.celerity_m_s or celerity(pipe.material, pipe.bore_mm, pipe.wall_mm),
        )
        for at, (point, pipe) in enumerate(zip(route, pipes, strict=True))
    ]
    return Design(route, points, losses, open_summits, hollows, governing)


def _laid(inputs: ProfileInputs) -> tuple[list[RoutePoint], Floats, list[list[CataloguePipe]]]:
    """The stations, the level of the pipe's axis at each, and the classes that its span may take."""
    check_order(inputs.survey, "survey")
    origin = inputs.survey[0].chainage_m
    _check_sizes(inputs.sizes, inputs.survey[-1].chainage_m - origin)
    changes = [origin + size.from_m for size in inputs.sizes]
    slopes = inputs.rising_slope_permille / 1000, inputs.falling_slope_permille / 1000
    route = with_points(inputs.survey, changes)
    route = with_points(route, subdivided(column(route, "chainage_m"), *slopes).tolist())
    chainage = column(route, "chainage_m")
    offered = [_classes(inputs, size) for size in inputs.sizes]
    choices = [offered[at - 1] for at in np.searchsorted(changes, chainage + 0.011)]
    outside = np.array([classes[0].outside_diameter_mm for classes in choices])
    radius = np.maximum(outside, np.append(outside[0], outside[:-1])) / 2000
    cover = np.nan_to_num(column(route, "cover_m"), nan=inputs.cover_m)
    levels = lay_pipe(chainage, column(route, "ground_m") - cover - radius, *slopes)
    rows: list[tuple[RoutePoint, float, list[CataloguePipe]]] = []
    for at, point in enumerate(route):
        is_tank = point.tank and inputs.mode == "gravity" and 0 < at < len(route) - 1
        if is_tank:
            inlet = point.model_copy(update={"draw_l_s": None})
            rows.append((inlet, levels[at], choices[at - 1]))
        kept = point if point.tank == is_tank else point.model_copy(update={"tank": False})
        rows.append((kept, levels[at], choices[at]))
    return [r[0] for r in rows], np.array([r[1] for r in rows]), [r[2] for r in rows]


def _check_sizes(sizes: list[Size], length_m: float) -> None:
    starts = [size.from_m for size in sizes]
    if starts[0] or any(b <= a for a, b in pairwise([*starts, length_m])):
        message = Text(
            "The diameters must start at 0 m, then follow in order within the {length} of the route.",
            "Les diamètres doivent partir de 0 m, puis se suivre dans l'ordre sur les {length} du tracé.",
        )
        raise InputError(message.format(length=Quantity(length_m, "m")), field="sizes")
    if (sized := sizes[-1].to_m) and abs(sized / length_m - 1) > _SAME_LENGTH:
        message = Text(
            "The diameters were chosen for a main of {sized}, but this route is {length} long. Link the sheet that sizes this main.",
            "Les diamètres ont été choisis pour une conduite de {sized}, mais ce tracé mesure {length}. Lier la fiche qui dimensionne cette conduite.",
        ).format(sized=Quantity(sized, "m"), length=Quantity(length_m, "m"))
        raise InputError(message, field="sizes")


def _classes(inputs: ProfileInputs, size: Size) -> list[CataloguePipe]:
    found = [
        pipe
        for pipe in inputs.catalogue
        if (pipe.material, pipe.nominal_diameter_mm) == (size.material, size.nominal_mm)
        and pipe.pressure_class_bar >= size.least_class_bar
    ]
    if not found:
        sold = series(inputs.catalogue, size.material, size.least_class_bar)
        message = Text(
            "The catalogue has no DN {size} in {material} for this class. It has: {known}.",
            "Le catalogue n'a pas de DN {size} en {material} pour cette classe. Il propose : {known}.",
        ).format(
            size=f"{size.nominal_mm:g}",
            material=MATERIAL_NAMES[size.material],
            known=listing((f"{pipe.nominal_diameter_mm:g}" for pipe in sold), 40),
        )
        raise InputError(message, field="sizes")
    return sorted(found, key=lambda pipe: pipe.pressure_class_bar)


def _heads(
    inputs: ProfileInputs, route: list[RoutePoint], losses: Floats, levels: Floats, needed: Floats
) -> tuple[Floats, Floats, int | None]:
    lost = np.append(0, np.cumsum(losses))
    if lost[-1] > 1e6:
        message = Text(
            "The pipe is far too small for this flow: it would lose {loss}.",
            "La conduite est bien trop petite pour ce débit : elle perdrait {loss}.",
        )
        raise InputError(message.format(loss=Quantity(lost[-1], "m")), field="sizes")
    if inputs.mode == "pumped":
        for_delivery, at = inputs.delivery_level_m + lost[-1], int(np.argmax(needed + lost))
        start = max(for_delivery, needed[at] + lost[at])
        # At rest, the check valve holds the water up to the highest point downstream.
        statics = np.maximum(np.maximum.accumulate(levels[::-1])[::-1], inputs.delivery_level_m)
        return start - lost, statics, at if start > for_delivery else None
    statics = np.full(len(route), inputs.suction_level_m + inputs.level_range_m)
    heads = inputs.suction_level_m - lost
    for at in range(1, len(route)):
        if route[at].chainage_m == route[at - 1].chainage_m:
            statics[at:] = route[at].ground_m
            heads[at:] = statics[at:] - (lost[at:] - lost[at])
    return heads, statics, None


def _classed(
    choices: list[list[CataloguePipe]], pipes: list[CataloguePipe], bars: Floats, lengths: Floats
) -> list[CataloguePipe]:
    def lightest(at: int, bar: float) -> CataloguePipe:
        return next((p for p in choices[at] if p.pressure_class_bar >= bar), choices[at][-1])

    spans = range(len(lengths))
    found = [lightest(at, max(bars[at], pipes[at].pressure_class_bar)) for at in spans]
    runs = [list(run) for _, run in groupby(spans, lambda at: id(found[at]))]
    for run in runs:
        beside = [at for at in (run[0] - 1, run[-1] + 1) if at in spans]
        classes = [found[at].pressure_class_bar for at in beside if choices[at] is choices[run[0]]]
        if classes and lengths[run].sum() < _SHORTEST_CLASS_M:
            for at in run:
                found[at] = lightest(at, max(min(classes), found[at].pressure_class_bar))
    return [*found, found[-1]]
