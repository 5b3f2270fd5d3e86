"""Figures made up for the drawings, and ways to read a sheet back."""

import io
import re
from dataclasses import replace
from itertools import pairwise

import ezdxf
import numpy as np
import shapely

from calcnote.figures import Band, Marker, Plan, Profile, Series, Theme
from calcnote.note import Note
from reports.description import Cover, Report, SheetResult
from reports.drawings import layers
from reports.drawings.sheet import Caption, Stroke


def report_of(*figures, cover=None):
    """Each figure, or list of blocks, in a sheet of its own."""
    sheets = [
        SheetResult(
            f"Sheet {number}",
            Note.model_construct(blocks=blocks if isinstance(blocks, list) else [blocks]),
        )
        for number, blocks in enumerate(figures, 1)
    ]
    return Report(cover or Cover(title="Study"), sheets=sheets)


def main(chainages, ground, head=None, markers=(), title="Main", cover=1.5, size="DN 200"):
    x, ground = [*map(float, chainages)], [*map(float, ground)]
    axis = [level - cover for level in ground]
    series = [
        Series(label="Ground", x=x, y=ground, tone="ground"),
        Series(label="Axis", x=x, y=axis, tone="pipe"),
    ]
    if head is not None:
        series.append(Series(label="Head", x=x, y=[head] * len(x), tone="water"))
    return Profile(
        title=title,
        chainages_m=x,
        stations=[f"P{number}" for number in range(len(x))],
        series=series,
        markers=[
            Marker(x=at, y=np.interp(at, x, axis), label=name, shape="up") for at, name in markers
        ],
        bands=[
            Band(label="Ground", values=ground, unit="m"),
            Band(label="Axis", values=axis, unit="m"),
            Band(label="Length", values=[b - a for a, b in pairwise(x)], unit="m", per="span"),
            Band(label="Pipe", values=[size] * (len(x) - 1), per="span"),
        ],
    )


def town(side, spacing=100, origin=(652_000, 3_993_000), jitter=0, seed=0, **changes):
    """Streets on a square grid."""
    count = side * side
    places = np.array([(n % side, n // side) for n in range(count)]) * float(spacing) + origin
    places += np.random.default_rng(seed).uniform(-jitter, jitter, places.shape)
    links = [(n, n + 1) for n in range(count) if (n + 1) % side]
    links += [(n, n + side) for n in range(count - side)]
    pressures = [20.0 + n % 40 for n in range(count)]
    fields = {
        "title": "Town",
        "node_ids": [f"N{n}" for n in range(count)],
        "node_kinds": ["tank"] + ["junction"] * (count - 1),
        "x": places[:, 0].tolist(),
        "y": places[:, 1].tolist(),
        "link_ids": [f"L{n}" for n in range(len(links))],
        "link_kinds": ["pipe"] * len(links),
        "link_starts": [start for start, _ in links],
        "link_ends": [end for _, end in links],
        "link_directions": [1] * len(links),
        "link_captions": ["Ø110"] * len(links),
        "node_themes": [Theme(label="Pressure", unit="m", values=pressures, breaks=[30, 50])],
    }
    return Plan(**fields | changes)


def captions(canvas, *wanted):
    found = [item for item in canvas.items if isinstance(item, Caption) and item.text]
    return [item for item in found if not wanted or item.layer in wanted]


def texts(canvas, *wanted):
    return [item.text for item in captions(canvas, *wanted)]


def strokes(canvas, layer):
    return [item for item in canvas.items if isinstance(item, Stroke) and item.layer == layer]


def assert_legible(sheet):
    """Everything lies inside the frame, and no text covers another."""
    frame = shapely.box(*sheet.paper.frame.inset(-0.01))
    points = [point for item in sheet.items if isinstance(item, Stroke) for point in item.points]
    assert frame.contains(shapely.multipoints(points))
    for canvas, room in ((sheet, frame), (sheet.title_block, shapely.box(0, 0, 120, 90))):
        written = captions(canvas)
        boxes = shapely.polygons([replace(item, size=0.99 * item.size).corners for item in written])
        assert not [c.text for c, box in zip(written, boxes, strict=True) if not room.contains(box)]
        pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
        assert not [(written[a].text, written[b].text) for a, b in pairs if a < b]


def read_back(sheets):
    """The ground's chainages and levels, from the stated scales and datums alone."""
    points, before = [], 0
    for sheet in sheets:
        horizontal, vertical = (int(re.sub(r"\D", "", s)) for s in sheet.scale.split("1:")[1:])
        datums = [text for text in texts(sheet, layers.DATUM) if text.startswith("Datum")]
        base = max(y for _, y in strokes(sheet, layers.BANDS)[0].points)
        lines = strokes(sheet, layers.GROUND)
        left = lines[0].points[0][0]
        for line, datum in zip(lines, datums, strict=True):
            level = float(re.sub(r"[^\d.-]", "", datum.replace("−", "-")))
            assert min(y for _, y in line.points) > base
            points += [
                (before + (x - left) * horizontal / 1000, level + (y - base) * vertical / 1000)
                for x, y in line.points
            ]
        before = points[-1][0]
    return np.array(points)


def read_dxf(content):
    return ezdxf.read(io.StringIO(content.decode()))
