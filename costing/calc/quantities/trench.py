"""The volumes of a trench whose depth varies linearly from one end to the other."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from costing.calc.quantities.inputs import QuantitiesInputs
from costing.calc.works import Work

BAND_M = 1.5  # excavation is priced by bands of total depth
DEEPEST_M = 60
# (depth up to, least width), from Swiss practice; down to 1 m the pipe alone sets the width.
LEAST_WIDTHS_M = ((1, 0), (1.5, 0.65), (2, 0.75), (3, 0.8), (4, 0.9), (math.inf, 1))
_NOISE = 9  # decimals: 0.8 + 0.6 + 0.1 must not fall in the band above 1.5


class Soil(NamedTuple):
    """Shares from 0 to 1."""

    rock: float
    road: float
    reusable: float


class Stretch(NamedTuple):
    """A length of trench of one width, in one band. Volumes are in place, in m³."""

    length: float
    depth: float  # mean, to the bottom of the bedding
    rise: float  # between the depths of its two ends
    width: float  # at the bottom
    band: float
    excavation: float
    bedding: float
    pipe: float
    surround: float
    road: float
    fill: float
    reused: float
    shoring: float  # m²
    repair: float  # m²


class Trench(NamedTuple):
    work: Work
    service: str
    soil: Soil
    outside_m: float
    height_m: float
    deepened: bool  # the pipe is too shallow for the section, which is counted whole
    stretches: list[Stretch]


def band_of(depth: float, step: float = BAND_M) -> float:
    return step * max(math.ceil(round(depth / step, _NOISE)), 1)


def least_width(depth: float) -> float:
    return next(width for limit, width in LEAST_WIDTHS_M if round(depth, _NOISE) <= limit)


def _wall_m(work: Work) -> float:
    if work.wall_mm is not None:
        return work.wall_mm / 1000
    return max(work.outside_mm - work.dn_mm, 0) / 2000 if work.outside_mm and work.dn_mm else 0


def dig(work: Work, service: str, soil: Soil, inputs: QuantitiesInputs) -> Trench:
    outside = (work.outside_mm or work.dn_mm or 0) / 1000
    height = (work.height_mm or 0) / 1000 or outside
    inverts = [depth for depth in (work.start_depth_m, work.end_depth_m) if depth is not None]
    undersides = [depth + _wall_m(work) for depth in inverts] or [inputs.cover_m + height]
    shallowest = height + inputs.surround_m + (inputs.road_thickness_m if soil.road else 0)
    ends = sorted(max(depth, shallowest) + inputs.bedding_m for depth in undersides)
    deepened = round(min(undersides) - shallowest, _NOISE) < 0
    trench = Trench(work, service, soil, outside, height, deepened, [])
    for share, top, bottom in _cuts(ends[0], ends[-1], inputs.shoring_depth_m):
        trench.stretches.append(_stretch(trench, share * (work.length_m or 0), top, bottom, inputs))
    return trench


def _cuts(low: float, high: float, shoring_depth: float) -> Iterator[tuple[float, float, float]]:
    """(share of the length, least depth, greatest depth), cut wherever a rule changes."""
    if high - low < 1e-6:
        yield 1, low, high
        return
    bands = (BAND_M * number for number in range(1, int(high / BAND_M) + 1))
    limits = {shoring_depth, *bands, *(limit for limit, _ in LEAST_WIDTHS_M)}
    inside = sorted(limit for limit in limits if low + 1e-9 < limit < high - 1e-9)
    for start, end in pairwise([low, *inside, high]):
        yield (end - start) / (high - low), start, end


def _stretch(
    trench: Trench, length: float, low: float, high: float, inputs: QuantitiesInputs
) -> Stretch:
    count, soil, batter = trench.work.count, trench.soil, inputs.batter
    depth, bed, paving = (low + high) / 2, inputs.bedding_m, inputs.road_thickness_m
    width = max(count * trench.outside_m + (count + 1) * inputs.clearance_m, least_width(depth))
    top_width = width + 2 * batter * depth
    zone = bed + trench.height_m + inputs.surround_m
    excavation = length * (width * depth + batter * (low**2 + low * high + high**2) / 3)
    bedding = length * bed * (width + batter * bed)
    pipe = length * count * math.pi * trench.outside_m * trench.height_m / 4
    surround = length * zone * (width + batter * zone) - bedding - pipe
    road = soil.road * length * paving * (top_width - batter * paving)
    fill = max(excavation - bedding - pipe - surround - road, 0)
    # Neither rock nor the old road goes back into the trench.
    reused = min(fill, (excavation - road) * (1 - soil.rock) * soil.reusable)
    shored = not batter and round(depth - inputs.shoring_depth_m, _NOISE) > 0
    return Stretch(
        length,
        depth,
        high - low,
        width,
        band_of(depth),
        excavation,
        bedding,
        pipe,
        surround,
        road,
        fill,
        reused,
        shoring=2 * depth * length * shored,
        repair=soil.road * length * (top_width + 2 * inputs.road_overlap_m),
    )
