"""Proposes air valves, washouts and line valves, then applies the user's changes to them."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from calcnote import InputError, Text
from hydraulics.calc.mains.design import Design
from hydraulics.calc.mains.profile_inputs import FittingEdit, ProfileInputs
from hydraulics.calc.mains.rows import Fitting, column, station

REACH_M = 50  # an edit, or a high or low point, concerns the fitting within this distance
_SIZES_MM = (25, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600)
_SHARE_OF_BORE = {"air-valve": 1 / 8, "washout": 1 / 4}
_PREFIXES = {
    "air-valve": "V",
    "washout": "Vi",
    "valve": "VS",
    "break-pressure-tank": "BC",
    "tapping": "P",
}
_HIGH = Text("High point", "Point haut")
_LOW = Text("Low point", "Point bas")
_SPACING = Text("Spacing", "Espacement")
_AT_VALVE = Text("Beside a line valve", "Au droit d'une vanne")
_ROUTE = Text("From the route", "Selon le tracé")
_EDITED = Text("Set by the designer", "Choix du projeteur")


@dataclass(frozen=True)
class Placed:
    kind: str
    chainage_m: float
    reason: Text
    dn_mm: float | None = None
    name: str = ""

    def row(self) -> Fitting:
        return Fitting.model_validate({key: getattr(self, key) for key in Fitting.model_fields})


def place_fittings(inputs: ProfileInputs, design: Design) -> tuple[list[Placed], list[FittingEdit]]:
    """The fittings in order, sized and numbered, and the edits that found nothing to change."""
    chainage = column(design.points, "chainage_m")
    placed, orphans = _proposed(inputs, design), []
    for row, edit in enumerate(inputs.edits):
        target = edit.chainage_m if edit.to_m is None else edit.to_m
        if edit.action != "remove" and not chainage[0] <= target <= chainage[-1]:
            message = Text(
                "Change {row}: chainage {place} is outside the route.",
                "Modification {row} : le PK {place} est hors du tracé.",
            ).format(row=row + 1, place=station(target))
            raise InputError(message, field=f"edits.{row}.chainage_m")
        # An added fitting replaces only one that has come to be proposed at the very same place.
        found = nearest_of(
            placed, edit.kind, edit.chainage_m, 1 if edit.action == "add" else REACH_M
        )
        if found:
            placed.remove(found)
        elif edit.action != "add":
            orphans.append(edit)
        if edit.action != "remove":
            placed.append(Placed(edit.kind, target, _EDITED, edit.dn_mm))
    counts: Counter[str] = Counter()
    named = []
    for item in sorted(placed, key=lambda item: item.chainage_m):
        counts[item.kind] += 1
        point = design.points[int(np.searchsorted(chainage, item.chainage_m))]
        size = point.nominal_mm if item.kind == "valve" else None
        if share := _SHARE_OF_BORE.get(item.kind):
            size = commercial_size(share * point.diameter_mm)
        name = item.name or f"{_PREFIXES[item.kind]}{counts[item.kind]}"
        named.append(replace(item, dn_mm=item.dn_mm or size, name=name))
    return named, orphans


def commercial_size(least_mm: float) -> float:
    return next((size for size in _SIZES_MM if size >= least_mm), math.ceil(least_mm / 100) * 100)


def nearest_of(
    placed: list[Placed], kind: str, chainage_m: float, reach_m: float = REACH_M
) -> Placed | None:
    near = (p for p in placed if p.kind == kind and abs(p.chainage_m - chainage_m) <= reach_m)
    return min(near, key=lambda item: abs(item.chainage_m - chainage_m), default=None)


def _proposed(inputs: ProfileInputs, design: Design) -> list[Placed]:
    route = design.route
    tanks = sorted({point.chainage_m for point in route if point.tank})
    summits = [route[at].chainage_m for at in design.summits]
    hollows = [route[at].chainage_m for at in design.hollows]
    open_ends = [route[0].chainage_m, *tanks, route[-1].chainage_m]
    valves = _filling(open_ends, inputs.line_valve_spacing_m)
    # On a slope, a closed valve makes a high point on one side and a low point on the other.
    sloping = [x for x in valves if all(abs(x - turn) > REACH_M for turn in summits + hollows)]
    spaced = _filling(sorted([*open_ends, *summits, *sloping]), inputs.air_valve_spacing_m)
    groups = (
        ("break-pressure-tank", tanks, _ROUTE),
        ("valve", valves, _SPACING),
        ("air-valve", summits, _HIGH),
        ("air-valve", sloping, _AT_VALVE),
        ("air-valve", spaced, _SPACING),
        ("washout", hollows, _LOW),
        ("washout", sloping, _AT_VALVE),
    )
    placed = [Placed(kind, x, reason) for kind, places, reason in groups for x in places]
    for point in route[:-1]:
        if point.draw_l_s:  # a branch sized for 1 m/s
            size = commercial_size(math.sqrt(4000 * point.draw_l_s / math.pi))
            placed.append(Placed("tapping", point.chainage_m, _ROUTE, size, point.name))
    return placed


def _filling(fixed: list[float], spacing_m: float) -> list[float]:
    """Evenly spaced chainages that leave no gap between the `fixed` ones over `spacing_m`."""
    return [
        float(round(x))
        for start, end in pairwise(fixed)
        for x in np.linspace(start, end, math.ceil((end - start) / spacing_m) + 1)[1:-1]
    ]
