"""The pipe, or two in series, that uses the head between two free surfaces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcnote import InputError, Inputs, Quantity, Text, field, from_rule
from hydraulics.calc.catalogue import (
    CataloguePipe,
    Material,
    catalogue_field,
    material_field,
    series,
)
from hydraulics.calc.headloss import FrictionInputs
from hydraulics.calc.mains import fields, rules, words
from hydraulics.calc.mains.laying import Floats, turning_points
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    MOST_POINTS,
    RoutePoint,
    check_order,
    column,
    flows_along,
    station,
    stretch,
)
from hydraulics.calc.network.rules import COVER

_PIPES = Text("Pipes", "Tuyaux")
_SHORTEST_M = 50  # of a second diameter
_STEP_M = 10  # the change of diameter is rounded downstream to this
_AXIS_BELOW_COVER_M = 1  # allows for the radius and for extra depth when choosing a class


class _Gravity(Inputs):
    flow_l_s: float = fields.flow_field(fields.FLOW_SOURCES)
    length_m: float = fields.length_field(["main-route:length_m"])
    suction_level_m: float = fields.start_level_field("main-route", 160)
    level_range_m: float = fields.level_range_field(
        group=words.MAIN, link=["main-route:level_range_m"], advanced=True
    )
    delivery_level_m: float = fields.end_level_field("main-route", 125)
    survey: list[RoutePoint] = field(
        words.SURVEY,
        default=[],
        max_length=MOST_POINTS + 100,
        group=words.MAIN,
        link=["main-route:survey"],
        help=Text(
            "Without it, high points are not checked.",
            "Sans lui, les points hauts ne sont pas vérifiés.",
        ),
    )
    material: Material = material_field("ductile-iron", group=_PIPES)
    least_class_bar: float = field(
        Text("Least pressure class", "PN minimale"), "bar", default=0, ge=0, le=1000, group=_PIPES
    )
    two_diameters: bool = field(
        Text("Allow two diameters in series", "Admettre deux diamètres en série"),
        default=True,
        group=_PIPES,
    )
    catalogue: list[CataloguePipe] = catalogue_field(group=_PIPES)
    residual_head_m: float = field(
        Text("Head to keep at the delivery", "Charge à garder à l'arrivée"),
        "m",
        default=2,
        ge=0,
        le=5000,
        symbol="H_r",
        group=words.LIMITS,
    )
    min_velocity_m_s: float = from_rule(rules.MIN_VELOCITY, group=words.LIMITS)
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY, group=words.LIMITS)
    summit_pressure_m: float = from_rule(rules.SUMMIT_PRESSURE, group=words.LIMITS, advanced=True)
    surge_allowance_bar: float = from_rule(rules.SURGE_ALLOWANCE, group=words.LIMITS, advanced=True)
    cover_m: float = from_rule(COVER, group=words.LIMITS, advanced=True)


class GravityInputs(FrictionInputs, _Gravity):
    pass


@dataclass(frozen=True)
class Leg:
    """From one free surface to the next. `crown` and `needed` are levels at each chainage."""

    inputs: GravityInputs
    chainage: Floats
    flows_l_s: Floats
    crown: Floats
    needed: Floats
    source_m: float
    outlet_m: float
    whole_m: float

    @property
    def name(self) -> str:
        return stretch(self.chainage[0], self.chainage[-1])

    @cached_property
    def spare_m(self) -> float:
        return self.source_m - self.outlet_m - self.inputs.residual_head_m

    def lost(self, bore_mm: float) -> Floats:
        spans = np.diff(self.chainage)
        losses = fields.span_losses(self.inputs, spans, bore_mm, self.flows_l_s, self.whole_m)
        return np.append(0, np.cumsum(losses))

    def velocity(self, pipe: CataloguePipe, chainage_m: float) -> float:
        span = int(np.searchsorted(self.chainage[:-1], chainage_m, side="right")) - 1
        return float(fields.velocity_of(self.flows_l_s[span], pipe.bore_mm))


@dataclass(frozen=True)
class Sizing:
    """`pieces` are (start, end, pipe), from upstream."""

    leg: Leg
    pieces: list[tuple[float, float, CataloguePipe]]
    reason: Text

    def heads(self, chainage: Floats) -> Floats:
        heads = np.full(len(chainage), self.leg.source_m)
        for start, end, pipe in self.pieces:
            lost = np.interp(
                np.clip([start, *chainage], start, end),
                self.leg.chainage,
                self.leg.lost(pipe.bore_mm),
            )
            heads -= lost[1:] - lost[0]
        return heads


def legs_of(inputs: GravityInputs) -> list[Leg]:
    points: Sequence[RoutePoint] = inputs.survey
    if len(points) < 2:
        chainage, crown = np.array([0, inputs.length_m]), np.full(2, -np.inf)
        flows, cuts = np.full(2, inputs.flow_l_s), []
    else:
        check_order(points, "survey")
        chainage, flows = column(points, "chainage_m"), flows_along(points, inputs.flow_l_s)
        crown = column(points, "ground_m") - np.nan_to_num(
            column(points, "cover_m"), nan=inputs.cover_m
        )
        cuts = [at for at in range(1, len(points) - 1) if points[at].tank]
    needed = crown.copy()
    if len(points) > 2:
        needed[[at for at in turning_points(crown)[0] if at not in cuts]] += (
            inputs.summit_pressure_m
        )
    levels = [
        inputs.suction_level_m,
        *(points[at].ground_m for at in cuts),
        inputs.delivery_level_m,
    ]
    ends, whole = [0, *cuts, len(chainage) - 1], float(np.ptp(chainage))
    return [
        Leg(
            inputs,
            chainage[a : b + 1],
            flows[a:b],
            crown[a : b + 1],
            needed[a : b + 1],
            source,
            outlet,
            whole,
        )
        for a, b, source, outlet in zip(ends, ends[1:], levels, levels[1:], strict=False)
    ]


def size_leg(leg: Leg) -> Sizing:
    inputs, (start, end) = leg.inputs, leg.chainage[[0, -1]].tolist()
    if leg.spare_m <= 0:
        message = Text(
            "There is no head to drive the flow over {leg}: from {source} to {outlet}, keeping {kept}. The water must be pumped.",
            "Aucune charge n'est disponible sur {leg} : de {source} à {outlet}, en gardant {kept}. L'eau doit être refoulée.",
        ).format(
            leg=leg.name,
            source=Quantity(leg.source_m, "m", 2),
            outlet=Quantity(leg.outlet_m, "m", 2),
            kept=Quantity(inputs.residual_head_m, "m"),
        )
        raise InputError(message, field="delivery_level_m")
    offered = _offered(leg)
    pipes = [pipe for pipe in offered if leg.velocity(pipe, start) <= inputs.max_velocity_m_s]
    for_outlet = np.append(np.full(len(leg.chainage) - 1, np.inf), leg.spare_m)
    inputs.check_roughness((pipes or offered)[0].bore_mm)
    enough = [pipe for pipe in pipes if leg.lost(pipe.bore_mm)[-1] <= leg.spare_m]
    if not enough:
        raise _too_small(leg, offered[-1])
    # The loss that each point can bear: with its pressure kept, or else with the pipe just full.
    # A point that no pipe clears is left to the checks.
    bearable = [leg.source_m - leg.needed, leg.source_m - leg.crown]
    cleared = [leg.lost(enough[-1].bore_mm) <= loss for loss in bearable]
    allowed = np.minimum(for_outlet, np.select(cleared, bearable, np.inf))
    large = next(pipe for pipe in enough if (leg.lost(pipe.bore_mm) <= allowed).all())
    rank = pipes.index(large)
    if not rank:
        reason = (
            Text("Greatest velocity", "Vitesse maximale")
            if large is not offered[0]
            else Text("Smallest size", "Plus petit diamètre")
        )
        return Sizing(leg, [(start, end, large)], reason)
    by_summit = large is not enough[0]
    reason = (
        Text("High point", "Point haut")
        if by_summit
        else Text("Available head", "Charge disponible")
    )
    # Past a high point the fall may allow much less than the next size down.
    smaller = pipes[0 if by_summit else rank - 1 : rank] if inputs.two_diameters else []
    changes = [(_change(leg, large, small, allowed), small) for small in smaller]
    layouts = [
        [(start, change, large), (change, end, small)]
        for change, small in changes
        if end - change >= _SHORTEST_M
    ]
    return Sizing(leg, min(layouts, key=_bulk, default=[(start, end, large)]), reason)


def _bulk(pieces: list[tuple[float, float, CataloguePipe]]) -> float:
    """Stands for the price, which grows about as the diameter to the power 1.5."""
    return sum((end - start) * pipe.bore_mm**1.5 for start, end, pipe in pieces)


def _offered(leg: Leg) -> list[CataloguePipe]:
    """In the class that the lowest point needs, or else in the heaviest that is made."""
    inputs = leg.inputs
    lowest = leg.crown.min() - _AXIS_BELOW_COVER_M if np.isfinite(leg.crown[0]) else leg.outlet_m
    highest = leg.source_m + (inputs.level_range_m if leg.source_m == inputs.suction_level_m else 0)
    bar = (highest - lowest) / METRES_PER_BAR + inputs.surge_allowance_bar
    offered = []
    for size in series(inputs.catalogue, inputs.material, inputs.least_class_bar):
        classes = [
            p
            for p in inputs.catalogue
            if (p.material, p.nominal_diameter_mm) == (size.material, size.nominal_diameter_mm)
        ]
        needed = min(max(bar, size.pressure_class_bar), max(p.pressure_class_bar for p in classes))
        offered += series(classes, size.material, needed)
    return sorted(offered, key=lambda pipe: pipe.bore_mm)


def _change(leg: Leg, large: CataloguePipe, small: CataloguePipe, allowed: Floats) -> float:
    """The first chainage from which the smaller pipe leaves every point enough head."""
    in_small = leg.lost(small.bore_mm)
    saved = in_small - leg.lost(large.bore_mm)  # by laying the larger pipe up to each chainage
    exact = float(np.interp((in_small - allowed).max(), saved, leg.chainage))
    return float(leg.chainage[0]) + max(1, math.ceil((exact - leg.chainage[0]) / _STEP_M)) * _STEP_M


def _too_small(leg: Leg, largest: CataloguePipe) -> InputError:
    velocity, limit = leg.velocity(largest, leg.chainage[0]), leg.inputs.max_velocity_m_s
    if velocity > limit:
        cause = Text(
            "runs at {value}, above the greatest velocity of {limit}",
            "donne {value}, plus que la vitesse maximale de {limit}",
        )
        cause = cause.format(value=Quantity(velocity, "m/s"), limit=Quantity(limit, "m/s"))
    else:
        cause = Text(
            "loses {value}, more than the available head of {limit}",
            "perd {value}, plus que la charge disponible de {limit}",
        )
        cause = cause.format(
            value=Quantity(leg.lost(largest.bore_mm)[-1], "m"), limit=Quantity(leg.spare_m, "m")
        )
    message = Text(
        "No diameter serves from {place}: the largest, {pipe}, {cause}. Change the material, or lay two pipes.",
        "Aucun diamètre ne convient à partir du PK {place} : le plus grand, {pipe}, {cause}. Changer de matériau, ou doubler la conduite.",
    )
    return InputError(
        message.format(place=station(leg.chainage[0]), pipe=largest.name, cause=cause),
        field="material",
    )
