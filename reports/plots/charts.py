"""Charts, and the curves and markers that profiles share with them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib import axis as mpl_axis
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import NDArray

from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.text import Locale
from reports.outline import titled
from reports.palette import INK, blend, series_colours
from reports.plots import paper
from reports.plots.labels import Room

_DASHES = {"solid": "-", "dashed": (0, (5, 2.5)), "dotted": (0, (1, 1.8))}
_SHAPES = {"circle": "o", "up": "^", "down": "v", "square": "s", "diamond": "D", "cross": "X"}
_HEIGHT = 178  # points: with two rows of legend and their captions, three charts fill a page
_BARS_SHARE = 0.8  # of the step between two positions


def draw_chart(chart: Chart, locale: Locale, width: float) -> Figure:
    labels = [locale.text(series.label) for series in chart.series]
    named = [index for index, label in enumerate(labels) if label]
    rows = math.ceil(len(named) / paper.legend_columns(labels, width))
    figure = paper.new_figure(width, _HEIGHT + 10 * rows)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot()
    right = axes.twinx() if any(series.right_axis for series in chart.series) else None
    handles = draw_series(axes, right, chart.series, stacked=chart.stacked)
    draw_markers(axes, chart.markers)
    axes.grid(axis="y" if chart.x_axis.categories else "both")
    axes.spines[["top", "right"]].set_visible(False)
    if not any(series.style == "bar" for series in chart.series):
        axes.margins(x=0.015)
    set_axis(axes, "x", chart.x_axis, locale, width - 60)
    set_axis(axes, "y", chart.y_axis, locale, _HEIGHT - 25)
    if right:
        right.spines[["top", "left", "bottom"]].set_visible(False)
        set_axis(right, "y", chart.right_axis or Axis(), locale, _HEIGHT - 25)
    if len(chart.series) > 1 and named:
        shown = [handles[index] for index in named]
        paper.add_legend(figure, shown, [labels[i] for i in named], "outside lower center")
    if chart.markers:
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        label_markers(axes, chart.markers, locale)
    return figure


def set_axis(axes: Axes, name: str, axis: Axis, locale: Locale, length: float) -> None:
    scale: mpl_axis.Axis = axes.xaxis if name == "x" else axes.yaxis
    scale.set_label_text(paper.wrapped(titled(axis.label, axis.unit, locale), length))
    logarithmic = axis.logarithmic and scale.get_data_interval()[1] > 0
    if logarithmic:
        axes.set(**{f"{name}scale": "log"})
    bounds = [
        None if bound is None or (logarithmic and bound <= 0) else bound
        for bound in (axis.minimum, axis.maximum)
    ]
    if bounds[0] != bounds[1]:
        axes.set(**{f"{name}lim": bounds})
    if axis.categories:
        _set_categories(scale, [locale.text(label) for label in axis.categories], length)
        return
    low, high = sorted(scale.get_view_interval())
    if logarithmic:
        scale.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
        scale.set_minor_formatter(NullFormatter())
    else:
        scale.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=high - low > 4))
    years = not axis.unit and low >= 1800 and high <= 2300
    decimals = None if logarithmic else _tick_decimals(scale.get_majorticklocs())
    scale.set_major_formatter(
        FuncFormatter(lambda value, _: f"{value:g}" if years else locale.number(value, decimals))
    )


def _tick_decimals(ticks: Sequence[float] | NDArray) -> int:
    step = abs(ticks[1] - ticks[0]) if len(ticks) > 1 else 1
    return max(0, -math.floor(math.log10(step) + 1e-6))


def _set_categories(scale: mpl_axis.Axis, names: list[str], length: float) -> None:
    """Level where they fit, wrapped if need be; else slanted, and thinned where they crowd."""
    pitch = length / len(names)
    longest_word = max(paper.text_width("\n".join(name.split()), paper.FONT) for name in names)
    if isinstance(scale, mpl_axis.YAxis):
        scale.set_ticks(range(len(names)), [paper.wrapped(name, 130) for name in names])
    elif longest_word <= pitch:
        scale.set_ticks(range(len(names)), [paper.wrapped(name, pitch) for name in names])
    else:
        every = math.ceil(11 / pitch)
        shown = [name if len(name) <= 30 else name[:29] + "…" for name in names[::every]]
        scale.set_ticks(
            range(0, len(names), every), shown, rotation=45, ha="right", rotation_mode="anchor"
        )


def draw_series(
    axes: Axes, right: Axes | None, series: list[Series], *, stacked: bool = False
) -> list[Artist]:
    """Returns a legend handle for each series."""
    bars = [item for item in series if item.style == "bar"]
    positions = sorted({x for item in bars for x in item.x})
    slot = _BARS_SHARE * min((b - a for a, b in pairwise(positions)), default=1)
    bar_width = slot if stacked or not bars else slot / len(bars)
    piles: dict[tuple, float] = defaultdict(float)
    handles: list[Artist] = []
    bars_drawn = 0
    for item, colour in zip(series, series_colours(series), strict=True):
        target = right if right and item.right_axis else axes
        x, y = np.array(item.x, dtype=float), np.array(item.y, dtype=float)
        base = _pile(item, piles) if stacked and item.style in ("bar", "area") else np.zeros_like(y)
        if item.style == "bar":
            shift = 0 if stacked else (bars_drawn + 0.5) * bar_width - slot / 2
            bars_drawn += 1
            fill = blend(colour, "#ffffff", 0.2)
            target.bar(x + shift, np.nan_to_num(y), bar_width, base, color=fill, linewidth=0)
            handles.append(Patch(color=fill, linewidth=0))
            continue
        line = _line(target, item, x, y + base, colour)
        if item.style == "area":
            area = target.fill_between(x, base, y + base, color=colour, alpha=0.22, linewidth=0)
            area.sticky_edges.y.append(0)
        patch = Patch(facecolor=blend(colour, "#ffffff", 0.78), edgecolor=colour)
        handles.append(patch if item.style == "area" else line)
    return handles


def _pile(item: Series, piles: dict[tuple, float]) -> NDArray:
    """What lies under each value of a stacked series. Negative bars pile downwards."""
    base = []
    for x, y in zip(item.x, item.y, strict=True):
        key = (item.style, item.right_axis, x, item.style == "bar" and (y or 0) < 0)
        base.append(piles[key])
        piles[key] += y or 0
    return np.array(base)


def _line(axes: Axes, item: Series, x: NDArray, y: NDArray, colour: str) -> Line2D:
    return axes.plot(
        x,
        y,
        color=colour,
        linewidth=0.9 if item.tone in ("limit", "muted") else 1.25,
        linestyle="none" if item.style == "points" else _DASHES[item.dash],
        drawstyle="steps-post" if item.style == "step" else "default",
        marker="o" if "points" in item.style else "",
        markersize=3,
    )[0]


def draw_markers(axes: Axes, markers: list[Marker]) -> None:
    for marker in markers:
        shape = _SHAPES[marker.shape]
        axes.plot(marker.x, marker.y, shape, color=INK, mec="white", mew=0.5, ms=6, zorder=5)


def label_markers(axes: Axes, markers: list[Marker], locale: Locale) -> None:
    """Call it last, once the axes have their place and their limits."""
    room = Room(*axes.bbox.extents)
    for line in (line for other in axes.figure.axes for line in other.lines):
        room.add_line(line.get_transform().transform(line.get_xydata()))
    points = [tuple(axes.transData.transform((marker.x, marker.y))) for marker in markers]
    for point in points:
        room.take(point, 5, 5)
    for marker, point in zip(markers, points, strict=True):
        label = paper.wrapped(locale.text(marker.label), 170)
        size = paper.text_width(label, 6.5), 8 * len(label.splitlines())
        if label and (centre := room.beside(point, *size, gap=5)):
            x, y = np.array(centre) / axes.figure.bbox.size
            axes.figure.text(x, y, label, size=6.5, ha="center", va="center")
