"""The scales of a long profile, and where it changes sheet or datum."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from calcnote.errors import InputError
from calcnote.figures import Profile, Series
from reports.drawings import layers, words
from reports.drawings.scales import PLAIN, STANDARD, scale_label, scale_to_fit
from reports.drawings.sheet import LOW_STRIPS, TALL_STRIPS, Paper
from reports.sketch import round_length

MARGIN = 6  # between the frame and the bands
TITLES_WIDTH = 50
OVERHANG = 8  # of the bands, past the first and the last station
MOST_SHEETS = 12  # at a scale that nobody chose
MOST_CHOSEN_SHEETS = 100
_BESIDE = 2 * MARGIN + TITLES_WIDTH + 2 * OVERHANG
_ABOVE, _BELOW = 26, 12  # kept clear over the lines for labels, and under them for the datum's
_SHORTEST_REACH = 200  # on average, between two changes of datum
_ROOMY_STATIONS = 5
_LONGEST_STEP, _STEEP_STEP = 150, 30  # between two places where a cut may fall
_SHORTEST_DRAWING = 150


@dataclass(frozen=True)
class Reach:
    """A stretch drawn over one datum, in metres."""

    start: float
    end: float
    datum: float
    highest: float


@dataclass(frozen=True)
class Cut:
    paper: Paper
    reaches: list[Reach]


@dataclass(frozen=True)
class Cutting:
    horizontal: int
    vertical: int
    cuts: list[Cut]


def horizontal_scale(profile: Profile, is_sewer: bool, paper: Paper | None) -> int:
    """One sheet if the usual scales allow it, and larger where the stations are close."""
    length = profile.chainages_m[-1] - profile.chainages_m[0]
    room = (paper or LOW_STRIPS[-1]).zone.width - _BESIDE
    largest = 1000 if length > 190 else 500 if length > 38 else 200
    scale = min(max(scale_to_fit(length, room, PLAIN), largest), 2000 if is_sewer else 5000)
    gaps = np.diff(np.unique(profile.chainages_m))
    if len(gaps):
        roomy = [s for s in PLAIN if s * _ROOMY_STATIONS <= 1000 * np.median(gaps)]
        scale = min(scale, max([500, *roomy]))
    longest = 0.8 * MOST_SHEETS * (LOW_STRIPS[-1].zone.width - _BESIDE)
    return max(scale, scale_to_fit(length, longest, PLAIN))


def smaller_scales(profile: Profile, scale: int) -> list[int]:
    """The next usual ones, while the stations stay apart and the drawing fills a sheet."""
    stations = np.unique(profile.chainages_m)
    if len(stations) < 2:
        return []
    length, gap = 1000 * np.ptp(stations), 1000 * np.median(np.diff(stations))
    smallest = min(5000, length / _SHORTEST_DRAWING, gap / _ROOMY_STATIONS)
    return [other for other in PLAIN if scale < other <= smallest]


def cut_profile(
    profile: Profile, horizontal: int, vertical: int | None, paper: Paper | None, bands: float
) -> Cutting:
    """Levels are exaggerated ten times, or less where the lines would not fit over `bands` mm.

    A scale of levels that was asked for is kept: the head lines may then run off the sheet.
    """
    families = [(paper,)] if paper else [LOW_STRIPS, TALL_STRIPS]
    length = 1000 * (profile.chainages_m[-1] - profile.chainages_m[0]) / horizontal
    if length > MOST_CHOSEN_SHEETS * (families[0][-1].zone.width - _BESIDE):
        raise InputError(
            words.TOO_MANY_SHEETS.format(
                title=profile.title, most=MOST_CHOSEN_SHEETS, scale=scale_label(horizontal)
            )
        )
    usual = [s for s in STANDARD if 10 * s == horizontal or (10 * s > horizontal and s in PLAIN)]
    attempts = [(_LONGEST_STEP, False, length / _SHORTEST_REACH)]
    if vertical:
        attempts += [(_LONGEST_STEP, True, length / _SHORTEST_REACH), (_STEEP_STEP, True, math.inf)]
    for step, works_only, most_changes in attempts:
        places = _places(profile, horizontal, step)
        lows, highs = _extremes(profile, places, works_only)
        for scale, papers in product([vertical] if vertical else usual, families):
            room = papers[0].zone.height - MARGIN - bands - _ABOVE
            cuts = [
                Cut(size, _reaches(places[a : b + 1], lows[a:b], highs[a:b], scale, room))
                for size, a, b in _sheets(places, horizontal, papers)
            ]
            changes = sum(len(cut.reaches) - 1 for cut in cuts)
            if all(cut.reaches for cut in cuts) and changes <= most_changes:
                return Cutting(horizontal, scale, cuts)
    raise InputError(words.TOO_STEEP.format(title=profile.title, scale=scale_label(scale)))


def stretch(series: Series, start: float, end: float) -> list[NDArray]:
    """The unbroken parts of a line between two chainages, as rows of chainage and level."""
    count = min(len(series.x), len(series.y))
    x, y = np.array(series.x[:count]), np.array(series.y[:count], dtype=float)
    first, last = np.searchsorted(x, start, "left"), np.searchsorted(x, end, "right")
    points = np.column_stack([x[first:last], y[first:last]])
    if 0 < first < count and x[first] > start:
        points = np.vstack([(start, np.interp(start, x, y)), points])
    if 0 < last < count and x[last - 1] < end:
        points = np.vstack([points, (end, np.interp(end, x, y))])
    parts = np.split(points, np.flatnonzero(np.isnan(points[:, 1])))
    return [drawn for part in parts if len(drawn := part[~np.isnan(part[:, 1])]) > 1]


def _places(profile: Profile, horizontal: int, longest_step: float) -> NDArray:
    """Where a cut may fall: at stations some millimetres apart, and inside very long spans."""
    stations = np.unique(profile.chainages_m)
    _, firsts = np.unique((stations - stations[0]) // (0.004 * horizontal), return_index=True)
    places = [stations[0]]
    for station in (*stations[firsts[1:]], stations[-1]):
        steps = math.ceil(1000 * (station - places[-1]) / horizontal / longest_step)
        places += np.linspace(places[-1], station, steps + 1)[1:].tolist()
    return np.array(places if len(places) > 1 else places * 2)


def _extremes(profile: Profile, places: NDArray, works_only: bool) -> tuple[NDArray, NDArray]:
    """The lowest and the highest level drawn between each place and the next, ends included.

    A limit, such as the pressure class, may lie far above the works: it does not flatten them.
    """
    lines = [s for s in profile.series if any(y is not None for y in s.y)]
    lines = [s for s in lines if layers.of_line(s) is not layers.LIMITS]
    markers = [(marker.x, marker.y) for marker in profile.markers]
    if works_only and (works := [s for s in lines if s.tone in ("ground", "pipe")]):
        lines, markers = works, []
    points = [np.array(markers).reshape(-1, 2)]
    for series in lines or profile.series:
        if count := min(len(series.x), len(series.y)):
            x, y = series.x[:count], np.array(series.y[:count], dtype=float)
            crossings = np.interp(places, x, y, left=np.nan, right=np.nan)
            points += [np.column_stack([x, y]), np.column_stack([places, crossings])]
    chainages, levels = np.vstack(points).T
    lows, highs = np.full((2, len(places) - 1), np.nan)
    for spans in (np.searchsorted(places, chainages), np.searchsorted(places, chainages, "right")):
        np.fmin.at(lows, np.clip(spans - 1, 0, len(lows) - 1), levels)
        np.fmax.at(highs, np.clip(spans - 1, 0, len(lows) - 1), levels)
    known = np.flatnonzero(~np.isnan(lows))
    nearest = known[np.minimum(np.searchsorted(known, np.arange(len(lows))), len(known) - 1)]
    return lows[nearest], highs[nearest]


def _sheets(
    places: NDArray, horizontal: int, papers: tuple[Paper, ...]
) -> list[tuple[Paper, int, int]]:
    """Sheets of about equal lengths, each with its first and its last place."""
    x, room = 1000 * places / horizontal, papers[-1].zone.width - _BESIDE
    sheets, first = [], 0
    while first < len(x) - 1:
        rest = x[-1] - x[first]
        even = rest / max(math.ceil(rest / room), 1)
        farthest = int(np.searchsorted(x, x[first] + room, "right")) - 1
        last = max(min(int(np.searchsorted(x, x[first] + even - 1e-6)), farthest), first + 1)
        last = len(x) - 1 if rest <= room else last
        fitting = (paper for paper in papers if x[last] - x[first] <= paper.zone.width - _BESIDE)
        sheets.append((next(fitting, papers[-1]), first, last))
        first = last
    return sheets


def _reaches(
    places: NDArray, lows: NDArray, highs: NDArray, vertical: int, room: float
) -> list[Reach]:
    """As few as the height allows, of like heights; none if a single span is too tall."""

    def within(height: float) -> list[Reach]:
        reaches: list[Reach] = []
        for start, end, low, high in zip(places, places[1:], lows, highs, strict=False):
            datum = math.floor((low - _BELOW * vertical / 1000) / step) * step
            if high - datum > height:
                return []
            if reaches:
                last = reaches[-1]
                joined = Reach(last.start, end, min(last.datum, datum), max(last.highest, high))
                if joined.highest - joined.datum <= height:
                    reaches[-1] = joined
                    continue
            reaches.append(Reach(start, end, datum, high))
        return reaches

    step = level_step(vertical)
    best: list[Reach] = []
    for share in (1, 0.9, 0.8, 0.7, 0.6):
        tried = within(share * room * vertical / 1000)
        if not tried or (best and len(tried) > len(best)):
            break
        best = tried
    return best


def level_step(vertical: int) -> float:
    """The graduation of levels, in metres: about a centimetre of paper."""
    return round_length(0.0101 * vertical)
