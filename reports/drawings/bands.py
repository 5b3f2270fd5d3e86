"""The bands under a long profile. Figures at stations stand upright, and never touch."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reports.bands import BandRow
from reports.drawings import layers
from reports.drawings.lettering import SIZE, shortened, width_of
from reports.drawings.profile_cuts import OVERHANG, TITLES_WIDTH
from reports.drawings.sheet import Box, Canvas

PITCH = 3.0  # the least distance between two upright figures
_LOWEST_ROW, _TALLEST_ROW = 7, 26
_TICK = 1.2
_CROWD = 3  # so many close stations are moved apart; of more, some are left out


@dataclass(frozen=True)
class Row:
    band: BandRow
    height: float
    colour: str = ""


def sized_rows(bands: list[BandRow], colours: list[str], mm_per_m: float, room: float) -> list[Row]:
    """Each as tall as its longest upright text. Those that `room` cannot hold are left out."""
    rows: list[Row] = []
    for band, colour in zip(bands, colours, strict=True):
        upright = [width_of(text[:40]) for text in set(band.texts or ())] + [
            width
            for start, end, text in band.spans or ()
            if PITCH <= (end - start) * mm_per_m < (width := width_of(text[:40])) + 1
        ]
        height = min(max(max(upright, default=0) + 2 * _TICK + 1, _LOWEST_ROW), _TALLEST_ROW)
        if sum(row.height for row in rows) + height <= room:
            rows.append(Row(band, height, colour))
    return rows


def written_stations(x: dict[int, float], marked: set[int]) -> dict[int, float]:
    """Where the figures of each station go. The ends, then those with a fitting, come first."""
    order = list(x)
    if not order:
        return {}
    crowd = _CROWD if len(order) < 8 or np.median(np.diff([*x.values()])) >= PITCH else 1
    kept: dict[int, float] = {}
    cells: dict[int, list[float]] = {}
    reach = crowd * PITCH
    for index in dict.fromkeys([order[0], order[-1], *sorted(marked & set(x)), *order]):
        cell = int(x[index] // reach)
        near = sorted([x[index], *(at for step in (-1, 0, 1) for at in cells.get(cell + step, ()))])
        if all(b - a >= reach - 1e-9 for a, b in zip(near, near[crowd:], strict=False)):
            kept[index] = x[index]
            cells.setdefault(cell, []).append(x[index])
    indexes = sorted(kept)
    return dict(zip(indexes, _spread([kept[index] for index in indexes]), strict=True))


def _spread(places: list[float]) -> list[float]:
    """The nearest places that are a pitch apart, by pooling adjacent violators."""
    pools: list[tuple[float, int]] = []
    for rank, place in enumerate(places):
        total, count = place - rank * PITCH, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            total, count = total + pools[-1][0], count + pools.pop()[1]
        pools.append((total, count))
    bases = [total / count for total, count in pools for _ in range(count)]
    return [base + rank * PITCH for rank, base in enumerate(bases)]


def draw_bands(
    canvas: Canvas,
    rows: list[Row],
    box: Box,
    stations: dict[int, tuple[float, float]],
    to_paper: Callable[[float], float],
) -> bool:
    """`box` runs from the first chainage to the last; `stations` gives the place of each and of
    its figures. False if a figure found no room."""
    left, right = box.left - OVERHANG - TITLES_WIDTH, box.right + OVERHANG
    canvas.box(layers.BANDS, Box(left, box.bottom, right, box.top), weight=0.35)
    divide = left + TITLES_WIDTH
    canvas.line(layers.BANDS, [(divide, box.bottom), (divide, box.top)], weight=0.35)
    # Only in the first band: lower down, a tick would read as a minus sign.
    for x, written in stations.values():
        canvas.line(layers.BANDS, [(x, box.top), (written, box.top - _TICK)])
    top, whole = box.top, True
    for row in rows:
        strip = box._replace(bottom=top - row.height, top=top)
        canvas.line(layers.BANDS, [(left, strip.bottom), (right, strip.bottom)])
        title = Box(left + 2, strip.bottom, divide - 1, top)
        canvas.paragraph(layers.BANDS, row.band.title, title, align="left", colour=row.colour)
        if row.band.texts is None:
            whole &= _draw_spans(canvas, row, strip, to_paper)
        else:
            _draw_figures(canvas, row, strip, stations)
        top = strip.bottom
    return whole


def _draw_figures(
    canvas: Canvas, row: Row, strip: Box, stations: dict[int, tuple[float, float]]
) -> None:
    texts = row.band.texts or []
    for index, (_, written) in stations.items():
        if index < len(texts) and texts[index]:
            text = shortened(texts[index], row.height - 2 * _TICK)
            canvas.text(
                layers.FIGURES, text, (written, strip.centre[1]), angle=90, colour=row.colour
            )


def _draw_spans(canvas: Canvas, row: Row, strip: Box, to_paper: Callable[[float], float]) -> bool:
    whole, edges = True, set()
    for start, end, text in row.band.spans or ():
        left, right = max(to_paper(start), strip.left), min(to_paper(end), strip.right)
        if right - left < 1e-6 or not text:
            continue
        if right - left < PITCH:
            whole = False
            continue
        # A span that goes on over the next sheet stays open on that side.
        edges |= {left, right} & {to_paper(start), to_paper(end)}
        angle = 0 if width_of(text) + 1 <= right - left or right - left > row.height else 90
        text = shortened(text, row.height - 1 if angle else right - left - 1)
        middle = (left + right) / 2, strip.centre[1]
        canvas.text(layers.FIGURES, text, middle, SIZE, angle=angle, colour=row.colour)
    for x in sorted(edges):
        canvas.line(layers.BANDS, [(x, strip.bottom), (x, strip.top)])
    return whole
