"""Which figures of a study become drawings: each work once, from the sheet that says most."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from calcnote.errors import InputError
from calcnote.figures import Plan, Profile, Series, Sketch, Tone
from calcnote.note import Block
from calcnote.tables import Table
from calcnote.text import Label, Text
from reports.description import Report
from reports.drawings import words

Drawable = TypeVar("Drawable", Plan, Profile, Sketch)
_SAME_LEVEL_M = 0.011  # levels are read to the centimetre
_FARTHEST_M = 1e9


@dataclass(frozen=True)
class Subject(Generic[Drawable]):
    name: Label  # of the sheet of the study
    figure: Drawable
    marks: dict[str, Label]  # what the marks on the figure stand for: “V1” is an air valve


def plans(report: Report) -> list[Subject[Plan]]:
    """A network resized by another sheet is another drawing; one only coloured otherwise is not."""
    found = [item for item in _subjects(report, Plan) if item.figure.x]
    kept: list[Subject[Plan]] = []
    for item in sorted(
        found, key=lambda s: (not any(s.figure.link_captions), not s.figure.link_directions)
    ):
        plan = item.figure
        _check_range(
            plan.title,
            [*plan.x, *plan.y, *(c for v in plan.vertices.values() for p in v for c in p)],
        )
        if not any(_same_network(other.figure, plan) for other in kept):
            kept.append(item)
    return _in_order(found, kept)


def profiles(report: Report) -> list[Subject[Profile]]:
    found = [item for item in _subjects(report, Profile) if _has_lines(item.figure)]
    by_length: dict[int, list[Subject[Profile]]] = defaultdict(list)
    for item in sorted(found, key=lambda subject: _richness(subject.figure), reverse=True):
        profile = item.figure
        levels = [y for series in profile.series for y in series.y if y is not None]
        marks = [c for marker in profile.markers for c in (marker.x, marker.y)]
        _check_range(profile.title, [*profile.chainages_m, *levels, *marks])
        rivals = by_length[_length(profile)]
        if twin := next((rival for rival in rivals if _same_work(rival.figure, profile)), None):
            twin.marks.update(item.marks | twin.marks)
        else:
            rivals.append(item)
    return _in_order(found, [item for group in by_length.values() for item in group])


def routes(report: Report) -> list[Subject[Profile]]:
    """The profiles that are drawn, with the coordinates that any sheet gives for their work."""
    surveyed = [
        item.figure
        for item in _subjects(report, Profile)
        if len(item.figure.route) == len(item.figure.chainages_m) > 1
    ]
    found = []
    for item in profiles(report) if surveyed else ():
        chainages = item.figure.chainages_m
        twins = (
            other
            for other in sorted(surveyed, key=lambda other: other is not item.figure)
            if other is item.figure
            or (_length(other) == _length(item.figure) and _same_work(item.figure, other))
        )
        if twin := next(twins, None):
            _check_range(twin.title, np.ravel(twin.route).tolist())
            x, y = (np.interp(chainages, twin.chainages_m, c) for c in np.transpose(twin.route))
            route = list(zip(x.tolist(), y.tolist(), strict=True))
            figure = item.figure.model_copy(update={"title": words.ROUTE, "route": route})
            found.append(replace(item, figure=figure))
    return found


def sketches(report: Report) -> list[Subject[Sketch]]:
    kept: list[Subject[Sketch]] = []
    for item in _subjects(report, Sketch):
        sketch = item.figure
        places = [c for shape in sketch.shapes for point in shape.points for c in point]
        if sketch.to_scale and places and all(other.figure != sketch for other in kept):
            _check_range(sketch.title, places + [shape.radius for shape in sketch.shapes])
            kept.append(item)
    return kept


def line_of(profile: Profile, tone: Tone) -> Series | None:
    return next((series for series in profile.series if series.tone == tone and series.x), None)


def _subjects(report: Report, kind: type[Drawable]) -> list[Subject[Drawable]]:
    subjects: list[Subject[Drawable]] = []
    for sheet in report.sheets:
        blocks = sheet.note.blocks
        for index, block in enumerate(blocks):
            if isinstance(block, Profile) and kind is Profile:
                marks = _marks(blocks, [marker.label for marker in block.markers])
            elif isinstance(block, Sketch) and kind is Sketch:
                marks = _marks(blocks[:index][-1:], [shape.label for shape in block.shapes])
            else:
                marks = {}
            if isinstance(block, kind):
                subjects.append(Subject(sheet.name, block, marks))
    return subjects


def _marks(blocks: Sequence[Block], labels: list[Label]) -> dict[str, Label]:
    """From the tables that have these marks in their first column and words in their second."""
    wanted = {label for label in labels if isinstance(label, str)}
    return {
        mark: meaning
        for table in blocks
        if wanted and isinstance(table, Table) and len(table.columns) > 1
        for mark, meaning in zip(table.columns[0].values, table.columns[1].values, strict=True)
        if isinstance(mark, str) and mark in wanted and isinstance(meaning, Text)
    }


def _in_order(
    found: list[Subject[Drawable]], kept: list[Subject[Drawable]]
) -> list[Subject[Drawable]]:
    chosen = set(map(id, kept))
    return [item for item in found if id(item) in chosen]


def _check_range(title: Label, values: list[float]) -> None:
    if not (np.abs(values) <= _FARTHEST_M).all():
        raise InputError(words.OUT_OF_RANGE.format(title=title))


def _same_network(kept: Plan, other: Plan) -> bool:
    shape = ("node_ids", "link_ids", "x", "y")
    same_sizes = not any(other.link_captions) or kept.link_captions == other.link_captions
    return same_sizes and all(getattr(kept, name) == getattr(other, name) for name in shape)


def _length(profile: Profile) -> int:
    return round(profile.chainages_m[-1] - profile.chainages_m[0])


def _has_lines(profile: Profile) -> bool:
    levels = (y for series in profile.series for y in series.y)
    return bool(profile.chainages_m) and any(y is not None for y in levels)


def _richness(profile: Profile) -> tuple[bool, bool, int]:
    return bool(line_of(profile, "ground")), bool(line_of(profile, "pipe")), len(profile.bands)


def _same_work(kept: Profile, other: Profile) -> bool:
    """The same ground and the same pipe, as far as both show them."""
    if len(kept.bands) == len(other.bands) and kept.stations != other.stations:
        return False  # two streets alike, on flat ground
    wordings = {band.label: band.values for band in kept.bands if band.per == "span"}
    for band in other.bands:
        names_pipes = all(isinstance(value, str) for value in band.values)
        if names_pipes and set(wordings.get(band.label, band.values)) != set(band.values):
            return False
    tones: tuple[Tone, ...] = ("ground", "pipe")
    pairs = [(line_of(kept, tone), line_of(other, tone)) for tone in tones]
    shared = [_same_line(first, second) for first, second in pairs if first and second]
    return bool(shared) and all(shared)


def _same_line(first: Series, second: Series) -> bool:
    """One may have more points than the other: they are compared at those of the coarser."""
    coarse, fine = sorted((first, second), key=lambda series: len(series.x))
    x = np.concatenate([np.subtract(coarse.x, 1e-6), np.add(coarse.x, 1e-6)])
    a, b = (np.interp(x, line.x, np.array(line.y, dtype=float)) for line in (coarse, fine))
    return bool(np.allclose(a, b, rtol=0, atol=_SAME_LEVEL_M, equal_nan=True))
