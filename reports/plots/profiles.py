"""A long profile over its bands, as on a drawing."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from calcnote.figures import Axis, Profile
from calcnote.text import Locale
from reports import words
from reports.bands import BandRow, band_rows
from reports.palette import GRID, MUTED, RULE
from reports.plots import paper
from reports.plots.charts import draw_markers, draw_series, label_markers, set_axis

_TITLES_WIDTH = 92
_PITCH = 7.0  # the least distance between two upright figures, in points
_TALLEST_ROW = 62
_AXIS_HEIGHT, _LOWEST_PLOT, _TALLEST_PLOT = 24, 110, 230


def _extent(profile: Profile, width: float) -> tuple[float, float, float]:
    """The plot's width, and the chainages at its two sides."""
    plot_width = width - _TITLES_WIDTH - 12  # the last graduation overhangs
    reach = profile.chainages_m or [x for series in profile.series for x in series.x] or [0]
    margin = ((max(reach) - min(reach)) or 1) * 9 / plot_width
    return plot_width, min(reach) - margin, max(reach) + margin


def _legend_height(labels: list[str], width: float) -> float:
    return 8 + 11 * math.ceil(len(labels) / paper.legend_columns(labels, width))


def least_height(profile: Profile, locale: Locale, width: float) -> float:
    plot_width, low, high = _extent(profile, width)
    bands = sum(_row_height(row, plot_width / (high - low)) for row in band_rows(profile, locale))
    labels = [locale.text(series.label) for series in profile.series]
    return bands + _AXIS_HEIGHT + _LOWEST_PLOT + _legend_height(labels, width)


def draw_profile(profile: Profile, locale: Locale, width: float, most_height: float) -> Figure:
    plot_width, low, high = _extent(profile, width)
    scale = plot_width / (high - low)
    shown = spaced_out([x * scale for x in profile.chainages_m], _PITCH)
    rows = band_rows(profile, locale)
    heights = [_row_height(row, scale) for row in rows]
    labels = [locale.text(series.label) for series in profile.series]
    legend = _legend_height(labels, width)
    foot = sum(heights) + _AXIS_HEIGHT
    plot_height = max(min(_TALLEST_PLOT, most_height - foot - legend), _LOWEST_PLOT)

    figure = paper.new_figure(width, foot + plot_height + legend)
    axes = paper.add_axes(figure, _TITLES_WIDTH, foot, plot_width, plot_height)
    handles = draw_series(axes, None, profile.series)
    draw_markers(axes, profile.markers)
    axes.margins(y=0.1)
    axes.set(xlim=(low, high), xticks=[])
    set_axis(axes, "y", Axis(label=words.LEVEL, unit="m"), locale, plot_height)
    axes.grid(axis="y")
    stations = [profile.chainages_m[index] for index in shown]
    axes.vlines(stations, 0, 1, transform=axes.get_xaxis_transform(), color=GRID, lw=0.4, zorder=0)
    paper.add_legend(figure, handles, labels, "upper right")
    label_markers(axes, profile.markers, locale)

    bands = paper.add_axes(figure, _TITLES_WIDTH, _AXIS_HEIGHT, plot_width, sum(heights))
    bands.set(xlim=(low, high), ylim=(sum(heights), 0), yticks=[])
    set_axis(bands, "x", Axis(label=words.CHAINAGE, unit="m"), locale, plot_width)
    bands.xaxis.labelpad = 1
    _draw_rows(bands, rows, heights, dict(zip(shown, stations, strict=True)), scale)
    if len(shown) < len(profile.chainages_m):
        remark = paper.wrapped(locale.text(words.THINNED), 200, 5)
        figure.text(0, 0, remark, size=5, color=MUTED, va="bottom")
    return figure


def spaced_out(positions: list[float], pitch: float) -> list[int]:
    """Indexes of positions at least `pitch` apart, the first and the last among them."""
    kept: list[int] = []
    for index, position in enumerate(positions):
        is_end = index in (0, len(positions) - 1)
        if is_end or min(abs(position - positions[i]) for i in (kept[-1], -1)) >= pitch:
            kept.append(index)
    return kept


def _row_height(row: BandRow, scale: float) -> float:
    upright = row.texts or [
        text
        for start, end, text in row.spans or ()
        if _PITCH <= abs(end - start) * scale < paper.text_width(text) + 2
    ]
    title_lines = paper.wrapped(row.title, _TITLES_WIDTH - 6, 6.2).count("\n") + 1
    longest = max(map(paper.text_width, upright), default=0)
    return max(min(longest + 7, _TALLEST_ROW), 7.5 * title_lines + 6)


def _draw_rows(
    axes: Axes, rows: list[BandRow], heights: list[float], stations: dict[int, float], scale: float
) -> None:
    low, high = axes.get_xlim()
    edge = low - (_TITLES_WIDTH - 0.5) / scale
    rules = np.cumsum([0, *heights])
    axes.hlines(rules, edge, high, color=MUTED, lw=0.5, clip_on=False)
    axes.vlines(edge, 0, rules[-1], color=MUTED, lw=0.5, clip_on=False)
    for row, top, height in zip(rows, rules, heights, strict=False):
        title = paper.wrapped(row.title, _TITLES_WIDTH - 6, 6.2)
        axes.text(edge + 3 / scale, top + height / 2, title, size=6.2, va="center")
        if row.texts is not None:
            cells = [(x, row.texts[i], 90) for i, x in stations.items() if i < len(row.texts)]
        else:
            spans = [s for s in row.spans or () if abs(s[1] - s[0]) * scale >= _PITCH]
            cells = [
                ((a + b) / 2, text, 90 * (abs(b - a) * scale < paper.text_width(text) + 2))
                for a, b, text in spans
            ]
            ends = sorted({end for span in spans for end in span[:2]})
            axes.vlines(ends, top, top + height, color=RULE, lw=0.4)
        for x, text, turn in cells:
            size = paper.SMALL_FONT
            if turn and paper.text_width(text) > height - 4:
                size *= (height - 4) / paper.text_width(text)
            axes.text(x, top + height / 2, text, size=size, rotation=turn, ha="center", va="center")
