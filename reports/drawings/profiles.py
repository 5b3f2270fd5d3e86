"""The sheets of a long profile."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from calcnote.figures import Marker, Profile
from calcnote.text import Label, Locale, listing
from reports import words as common
from reports.bands import BandRow, band_rows
from reports.drawing_choices import DrawingChoices
from reports.drawings import layers, words
from reports.drawings.bands import Row, draw_bands, sized_rows, written_stations
from reports.drawings.fittings import draw_fittings, list_fittings
from reports.drawings.labels import Labeller
from reports.drawings.layers import WHITE
from reports.drawings.lettering import width_of
from reports.drawings.panel import Panel, draw_heading
from reports.drawings.profile_cuts import (
    MARGIN,
    OVERHANG,
    TITLES_WIDTH,
    Cutting,
    cut_profile,
    horizontal_scale,
    level_step,
    smaller_scales,
    stretch,
)
from reports.drawings.profile_lines import HEADING, Pen, draw_lines
from reports.drawings.profile_view import ProfileView
from reports.drawings.scales import scale_name
from reports.drawings.selection import Subject, line_of
from reports.drawings.sheet import A2, PAPERS, Box, Sheet

_MANHOLE_WIDTH = 1.6  # a symbol: a real one would be thinner than a line
_OVER_BANDS = 90  # the least height that the bands leave to the lines


def profile_sheets(
    subject: Subject[Profile], choices: DrawingChoices, locale: Locale, first_number: int
) -> list[Sheet]:
    profile = subject.figure
    rows, cutting = _scaled(profile, choices, locale)
    horizontal, height = cutting.horizontal, sum(row.height for row in rows)
    scale = f"H {scale_name(horizontal, locale)} – V {scale_name(cutting.vertical, locale)}"
    sheets, count = [], len(cutting.cuts)
    for part, cut in enumerate(cutting.cuts):
        title = words.PART.format(title=profile.title, part=part + 1, count=count)
        sheet = Sheet(
            paper=cut.paper,
            title=locale.text(title if count > 1 else profile.title),
            subject=locale.text(subject.name),
            scale=scale,
        )
        zone, number = cut.paper.zone, first_number + part
        length = 1000 * (cut.reaches[-1].end - cut.reaches[0].start) / horizontal
        left = zone.centre[0] + (TITLES_WIDTH - length) / 2
        view = ProfileView(cutting, cut.reaches, left, zone.bottom + MARGIN + height)
        joins = (number - 1 if part else 0, number + 1 if part + 1 < count else 0)
        _draw_joins(sheet, view, joins, locale)
        _draw_sheet(sheet, subject, view, rows, locale)
        sheets.append(sheet)
    return sheets


def _scaled(profile: Profile, choices: DrawingChoices, locale: Locale) -> tuple[list[Row], Cutting]:
    """Where great heights have forced a small scale of levels, that of lengths follows it."""
    is_sewer, paper = _is_sewer(profile), PAPERS.get(choices.paper or "")
    lengths = choices.sewer_scale if is_sewer else choices.main_scale
    levels = choices.sewer_level_scale if is_sewer else choices.main_level_scale
    usual = lengths or horizontal_scale(profile, is_sewer, paper)
    room = (paper or A2).zone.height - _OVER_BANDS
    for horizontal in (usual, *smaller_scales(profile, usual)):
        rows = sized_rows(*_bands(profile, locale), 1000 / horizontal, room)
        cutting = cut_profile(profile, horizontal, levels, paper, sum(row.height for row in rows))
        if lengths or levels or horizontal >= 4 * cutting.vertical:
            break
    return rows, cutting


def _is_sewer(profile: Profile) -> bool:
    """A sewer shows its invert and its crown; a main, its axis."""
    pipes = sum(series.tone == "pipe" for series in profile.series)
    return pipes > 1 and line_of(profile, "ground") is not None


def _bands(profile: Profile, locale: Locale) -> tuple[list[BandRow], list[str]]:
    """A band that gives the levels of the ground or of the pipe takes the colour of its line."""
    names, *bands = band_rows(profile, locale)
    title = words.MANHOLE_NAMES if _is_sewer(profile) else words.STATION_NAMES
    colours = [""]
    for band in profile.bands:
        pairs = zip(profile.chainages_m, band.values, strict=False)
        points = {(x, y) for x, y in pairs if isinstance(y, float)}
        lines = filter(None, (line_of(profile, "ground"), line_of(profile, "pipe")))
        # The invert that leaves the last manhole belongs to the next collector.
        least = max(len(points) - 1, 2)
        same = (s for s in lines if len(points & {*zip(s.x, s.y, strict=False)}) >= least)
        colours.append(next((layers.of_line(series).colour for series in same), ""))
    bands = [replace(names, title=locale.text(title)), *bands, *_distances(profile, locale)]
    return bands, colours + [""] * (len(bands) - len(colours))


def _distances(profile: Profile, locale: Locale) -> list[BandRow]:
    """A figure of the report has an axis for its distances; a drawing has only its bands."""
    chainages = profile.chainages_m
    if any(band.values == chainages for band in profile.bands):
        return []
    spans = [(start, end, locale.number(end - start, 1)) for start, end in pairwise(chainages)]
    partial = BandRow(locale.text(words.PARTIAL), spans=spans)
    running = BandRow(locale.text(words.CHAINAGE), texts=[locale.number(x, 1) for x in chainages])
    has_partial = any(band.per == "span" and band.unit == "m" for band in profile.bands)
    return [running] if has_partial else [partial, running]


def _draw_sheet(
    sheet: Sheet, subject: Subject[Profile], view: ProfileView, rows: list[Row], locale: Locale
) -> None:
    profile, zone, chainages = subject.figure, sheet.paper.zone, subject.figure.chainages_m
    start, end = view.reaches[0].start, view.reaches[-1].end
    markers = [_on_sheet(m, profile, view, zone) for m in profile.markers if view.holding(m.x)]
    places = {index: view.x(at) for index, at in enumerate(chainages) if start <= at <= end}
    marked = np.searchsorted(chainages, [marker.x - 1e-6 for marker in markers])
    written = written_stations(places, set(marked.tolist()))
    stations = {index: (places[index], x) for index, x in written.items()}
    bands = Box(view.left, zone.bottom + MARGIN, view.x(end), view.base)
    whole = draw_bands(sheet, rows, bands, stations, view.x) and len(written) == len(places)
    whole &= len(rows) > len(profile.bands)

    draw_heading(sheet)
    labeller = Labeller(sheet, zone.inset(2)._replace(bottom=view.base, left=view.left - OVERHANG))
    _draw_stations(sheet, profile, view, [chainages[index] for index in written])
    drawn, clipped = draw_lines(sheet, labeller, profile, view)
    labeller.reserve_captions()
    _draw_datums(sheet, labeller, profile, view, locale)
    placed = [((view.x(m.x), view.y(m.y, view.holding(m.x)[-1])), m) for m in markers]
    missed = draw_fittings(sheet, labeller, placed, subject.marks, locale)

    notes: list[Label] = [words.METRES, words.DATUM_NOTE]
    notes += [words.AT_NOTE] * bool(markers)
    notes += [words.DATUM_CHANGES] * (len(view.reaches) > 1) + [words.THINNED] * (not whole)
    if clipped:
        notes.append(words.CLIPPED.format(lines=listing(locale.text(s.label) for s in clipped)))
    notes += [words.UNLABELLED.format(count=missed)] * bool(missed)
    panel = Panel(sheet, locale)
    _draw_legend(panel, profile, drawn, view.cutting)
    list_fittings(panel, markers, subject.marks)
    panel.notes([*notes, words.PRINTING])


def _on_sheet(marker: Marker, profile: Profile, view: ProfileView, zone: Box) -> Marker:
    """One that stands on a head line which has left the sheet comes down to the works."""
    reach = view.holding(marker.x)[-1]
    if view.base < view.y(marker.y, reach) < zone.top - HEADING:
        return marker
    works = line_of(profile, "pipe") or line_of(profile, "ground") or profile.series[0]
    level = np.interp(marker.x, works.x, np.array(works.y, dtype=float))
    return marker.model_copy(update={"y": float(np.nan_to_num(level, nan=reach.highest))})


def _draw_stations(
    sheet: Sheet, profile: Profile, view: ProfileView, chainages: list[float]
) -> None:
    """A line from the datum up to the works; on a sewer, the manhole above it."""
    works = [s for s in profile.series if s.tone in ("ground", "pipe") and s.x]
    works = works or profile.series[:1]
    sides = np.add.outer([-1e-6, 0, 1e-6], chainages)
    levels = np.vstack([np.interp(sides, s.x, np.array(s.y, dtype=float)) for s in works])
    lows, highs = np.fmin.reduce(levels), np.fmax.reduce(levels)
    is_sewer = _is_sewer(profile)
    for chainage, low, high in zip(chainages, lows, highs, strict=True):
        for reach in view.holding(chainage) if np.isfinite(low) else ():
            x, floor, top = view.x(chainage), view.y(low, reach), view.y(high, reach)
            sheet.line(layers.STATIONS, [(x, view.base), (x, floor if is_sewer else top)])
            if is_sewer:
                shaft = Box(x - _MANHOLE_WIDTH / 2, floor, x + _MANHOLE_WIDTH / 2, top)
                sheet.box(layers.MANHOLES, shaft, fill=WHITE)


def _draw_datums(
    sheet: Sheet, labeller: Labeller, profile: Profile, view: ProfileView, locale: Locale
) -> None:
    """Each datum with its scale of levels. The first stands clear of the drawing, on the left."""
    step = level_step(view.cutting.vertical)
    for reach in view.reaches:
        is_first = reach is view.reaches[0]
        x = view.x(reach.start) - OVERHANG * is_first
        datum = locale.text(words.DATUM.format(level=locale.quantity(reach.datum, "m", 2)))
        if is_first:
            at = x - TITLES_WIDTH, view.base + 3
            sheet.text(layers.DATUM, datum, at, 3, bold=True, align="left")
            for rank, scale in enumerate(reversed(sheet.scale.split(" – ")), 1):
                sheet.text(layers.DATUM, scale, (at[0], at[1] + 1 + 4 * rank), align="left")
        else:
            shift = width_of(datum, bold=True) / 2 + 1.5
            centres = [(x + shift, view.base + up) for up in (2.5, 6, 9.5)]
            labeller.among(layers.DATUM, [datum], centres, bold=True)
        levels = reach.datum + step * np.arange(1, (reach.highest - reach.datum) // step + 2)
        sheet.line(layers.DATUM, [(x, view.base), (x, view.y(levels[-1], reach))])
        end = reach.start + 0.012 * view.cutting.horizontal  # as far as a figure reaches
        parts = [part for series in profile.series for part in stretch(series, reach.start, end)]
        crossed = [(part[:, 1].min(), part[:, 1].max()) for part in parts]
        for level in levels.tolist():
            y, figure = view.y(level, reach), locale.number(level, 0 if step >= 1 else 1)
            sheet.line(layers.DATUM, [(x, y), (x + (-1.2 if is_first else 1.2), y)])
            if is_first:
                sheet.text(layers.DATUM, figure, (x - 2, y), align="right")
            elif not any(low - step / 4 < level < high + step / 4 for low, high in crossed):
                shift = width_of(figure) / 2 + 2
                labeller.among(layers.DATUM, [figure], [(x + shift, y)])


def _draw_joins(sheet: Sheet, view: ProfileView, numbers: tuple[int, int], locale: Locale) -> None:
    top = sheet.paper.zone.top - HEADING
    ends = (view.reaches[0].start, view.reaches[-1].end)
    for number, chainage, side in zip(numbers, ends, (-3, 3), strict=True):
        if number:
            x, text = view.x(chainage), locale.text(words.JOIN.format(number=number))
            sheet.line(layers.JOINS, [(x, view.base), (x, top)], dash="dashed")
            sheet.text(layers.JOINS, text, (x + side, top), angle=90, align="right")


def _draw_legend(panel: Panel, profile: Profile, drawn: list[Pen], cutting: Cutting) -> None:
    sheet, locale = panel.sheet, panel.locale
    horizontal, vertical = (scale_name(s, locale) for s in (cutting.horizontal, cutting.vertical))
    panel.scale_bar(words.HORIZONTAL.format(scale=horizontal), cutting.horizontal)
    panel.scale_bar(words.VERTICAL.format(scale=vertical), cutting.vertical)
    panel.heading(words.LEGEND)
    for pen in drawn:
        panel.line_entry(pen.series.label, pen.colour, pen.weight, pen.dash)
    if _is_sewer(profile) and (at := panel.entry(common.KINDS["manhole"])):
        half = _MANHOLE_WIDTH / 2
        sheet.box(layers.LEGEND, Box(at[0] - half, at[1] - 1.8, at[0] + half, at[1] + 1.8))
