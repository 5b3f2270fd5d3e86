"""The long profile of a pressure main, with the usual bands."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from calcnote import InputError, NoteBuilder, Text
from calcnote.expression import finite
from calcnote.figures import Band, Marker, Point, Profile, Series
from hydraulics.calc.mains import words
from hydraulics.calc.mains.atmosphere import vapour_pressure_m
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    EnvelopePoint,
    Fitting,
    LaidPoint,
    ProfilePoint,
    SurveyPoint,
    column,
)

HIGHEST = Text("Highest surge head", "Enveloppe des surpressions")
LOWEST = Text("Lowest surge head", "Enveloppe des dépressions")
_SHAPES: dict[str, Any] = {
    "air-valve": "up",
    "washout": "down",
    "valve": "cross",
    "break-pressure-tank": "square",
    "tapping": "diamond",
}
_SAME_PLACE_M = 1
_CLASS_LINE = Text("Limit of the pressure class", "Limite de la PN")


def class_lines(points: Sequence[ProfilePoint], highest_m: float) -> list[Series]:
    """The head that the pipe may bear, unless it is so high that it would flatten the drawing."""
    x = np.repeat(column(points, "chainage_m"), 2)[1:-1]
    levels = np.repeat(column(points, "pipe_m"), 2)[1:-1]
    limits = levels + np.repeat(column(points[:-1], "pressure_class_bar"), 2) * METRES_PER_BAR
    if not (limits < highest_m + max(highest_m - levels.min(), 30) / 2).any():
        return []
    y = [finite(limit) for limit in limits.tolist()]  # a class may be unknown
    return [Series(label=_CLASS_LINE, x=x.tolist(), y=y, tone="limit", dash="dashed")]


def envelope_lines(envelope: Sequence[EnvelopePoint]) -> list[Series]:
    x = [point.chainage_m for point in envelope]
    return [
        Series(label=HIGHEST, x=x, y=[point.max_head_m for point in envelope], tone="limit"),
        Series(
            label=LOWEST,
            x=x,
            y=[point.min_head_m for point in envelope],
            tone="green",
            dash="dashed",
        ),
    ]


def along(envelope: Sequence[EnvelopePoint], name: str, points: Sequence[ProfilePoint]) -> Any:
    """An envelope at each point. At a tank, the inlet reads upstream and the outlet downstream."""
    chainage = column(points, "chainage_m")
    nudge = np.where(np.append(np.diff(chainage) == 0, False), -1e-7, 1e-7)
    return np.interp(chainage + nudge, column(envelope, "chainage_m"), column(envelope, name))


def check_extent(points: Sequence[ProfilePoint], envelope: Sequence[EnvelopePoint]) -> None:
    if envelope and any(abs(points[at].chainage_m - envelope[at].chainage_m) > 1 for at in (0, -1)):
        message = Text(
            "The surge envelope does not span this profile. Link the surge sheet of the same main.",
            "L'enveloppe du coup de bélier ne couvre pas ce profil. Lier la fiche de la même conduite.",
        )
        raise InputError(message, field="envelope")


def warn_if_parted(
    note: NoteBuilder, points: Sequence[ProfilePoint], envelope: Sequence[EnvelopePoint]
) -> None:
    """For the sheets that build on an envelope's peaks."""
    axis = column(points, "pipe_m")
    levels = np.interp(column(envelope, "chainage_m"), column(points, "chainage_m"), axis)
    if (column(envelope, "min_head_m") - levels < vapour_pressure_m(axis.max(), 20)).any():
        note.warning(
            Text(
                "The surge falls to the vapour pressure, so its peaks may be higher than those taken here. Protect the main before relying on these pressures.",
                "Le coup de bélier atteint la pression de vapeur : ses pointes peuvent dépasser celles retenues ici. Protéger la conduite avant de se fier à ces pressions.",
            )
        )


def _with_fittings(points: Sequence[LaidPoint], fittings: Sequence[Fitting]) -> list[LaidPoint]:
    """The points, numbered as in the table of levels, and one more at each fitting between two."""
    chainage = column(points, "chainage_m")
    stations = [p.model_copy(update={"name": p.name or str(n)}) for n, p in enumerate(points, 1)]
    for x in {item.chainage_m for item in fittings}:
        if chainage[0] < x < chainage[-1] and np.abs(chainage - x).min() >= _SAME_PLACE_M:
            after = int(np.searchsorted(chainage, x))
            span = points[after - 1 : after + 1]
            levels = {
                name: float(np.interp(x, column(span, "chainage_m"), column(span, name)))
                for name in ("ground_m", "pipe_m", "head_m", "static_m")
            }
            own = {"chainage_m": x, "name": "", "angle_deg": None, "x_m": None, "y_m": None}
            stations.append(span[0].model_copy(update=levels | own))
    return sorted(stations, key=lambda point: point.chainage_m)


def route_of(points: Sequence[SurveyPoint | ProfilePoint]) -> list[Point]:
    """Straight between the points that have coordinates; none unless both ends have them."""
    chainage, x, y = (column(points, name) for name in ("chainage_m", "x_m", "y_m"))
    known = np.isfinite(x + y)
    if not (known[0] and known[-1]):
        return []
    east, north = (np.interp(chainage, chainage[known], axis[known]).tolist() for axis in (x, y))
    return list(zip(east, north, strict=True))


def long_profile(
    points: Sequence[LaidPoint], fittings: Sequence[Fitting], envelope: Sequence[EnvelopePoint] = ()
) -> Profile:
    points = _with_fittings(points, fittings)
    x, axis = column(points, "chainage_m").tolist(), column(points, "pipe_m")
    heads, statics = column(points, "head_m"), column(points, "static_m")
    series = [
        Series(
            label=Text("Ground", "Terrain naturel"),
            x=x,
            y=[p.ground_m for p in points],
            tone="ground",
        ),
        Series(label=words.AXIS, x=x, y=axis.tolist(), tone="pipe"),
        Series(label=words.STATIC_LINE, x=x, y=statics.tolist(), tone="muted", dash="dashed"),
        Series(label=words.PIEZOMETRIC_LINE, x=x, y=heads.tolist(), tone="water"),
        *(envelope_lines(envelope) if envelope else []),
        *class_lines(points, max(*heads, *statics, *(point.max_head_m for point in envelope))),
    ]
    markers = [
        Marker(
            x=item.chainage_m,
            y=np.interp(item.chainage_m, x, axis),
            label=item.name,
            shape=_SHAPES[item.kind],
        )
        for item in fittings
    ]
    return Profile(
        key="long-profile",
        title=Text("Long profile of the main", "Profil en long de l'adduction"),
        chainages_m=x,
        stations=[point.name for point in points],
        series=series,
        markers=markers,
        route=route_of(points),
        bands=_bands(points, fittings, envelope),
    )


def _bands(
    points: Sequence[LaidPoint], fittings: Sequence[Fitting], envelope: Sequence[EnvelopePoint]
) -> list[Band]:
    chainage, axis, heads = (column(points, name) for name in ("chainage_m", "pipe_m", "head_m"))
    ground, spans = column(points, "ground_m"), np.diff(chainage)
    levels = [
        (words.GROUND, ground),
        (words.AXIS, axis),
        (
            Text("Depth to invert", "Profondeur du fil d'eau"),
            ground - axis + column(points, "diameter_mm") / 2000,
        ),
        (words.HEAD, heads),
        (words.PRESSURE, heads - axis),
    ]
    if envelope:
        levels += [
            (
                words.MAX_PRESSURE,
                along(envelope, "max_head_m", points) - axis,
            ),
            (
                words.MIN_PRESSURE,
                along(envelope, "min_head_m", points) - axis,
            ),
        ]
    slopes = 1000 * np.diff(axis) / np.where(spans > 0, spans, np.inf)
    bands = [Band(label=label, values=values.tolist(), unit="m") for label, values in levels]
    bands += [
        Band(
            label=Text("Distance", "Distance partielle"),
            values=spans.tolist(),
            unit="m",
            decimals=1,
            per="span",
        ),
        Band(label=words.CHAINAGE, values=chainage.tolist(), unit="m", decimals=1),
        Band(
            label=Text("Slope", "Pente"), values=slopes.tolist(), unit="‰", decimals=1, per="span"
        ),
        Band(label=words.PIPE, values=[point.pipe_name for point in points[:-1]], per="span"),
    ]
    if any(point.angle_deg for point in points):
        bands.append(
            Band(
                label=words.ANGLE,
                values=[p.angle_deg or None for p in points],
                unit="°",
                decimals=1,
            )
        )
    names = defaultdict(list)
    for item in fittings:
        distances = np.abs(chainage - item.chainage_m)
        if distances.min() < _SAME_PLACE_M:
            names[int(distances.argmin())].append(item.name)
    if names:
        values = [" ".join(names[at]) for at in range(len(points))]
        bands.append(Band(label=Text("Fittings", "Ouvrages"), values=[*values]))
    return bands
