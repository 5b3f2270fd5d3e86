"""The lines of a long profile: ground, pipe, heads and limits."""

from typing import NamedTuple

import numpy as np
import shapely

from calcnote.figures import Dash, Profile, Series
from reports.drawings import layers
from reports.drawings.labels import Labeller
from reports.drawings.profile_cuts import stretch
from reports.drawings.profile_view import ProfileView
from reports.drawings.sheet import Sheet
from reports.palette import series_colours

HEADING = 14  # the height kept for it, at the top of the sheet
# A surge envelope often lies on the piezometric line, which must show between its dashes.
_ENVELOPE_DASHES: dict[str, Dash] = {"limit": "dashed", "green": "dotted"}


class Pen(NamedTuple):
    series: Series
    layer: layers.Layer
    colour: str
    weight: float
    dash: Dash


def draw_lines(
    sheet: Sheet, labeller: Labeller, profile: Profile, view: ProfileView
) -> tuple[list[Pen], list[Series]]:
    """Gives the lines that the sheet shows, and those that run off it."""
    zone = sheet.paper.zone
    room = zone._replace(bottom=view.base, top=zone.top - HEADING)
    drawn, clipped = [], []
    for pen in _pens(profile):
        paths = [
            np.array(view.path(part, reach))
            for reach in view.reaches
            for part in stretch(pen.series, reach.start, reach.end)
        ]
        if any(path[:, 1].min() < room.bottom or path[:, 1].max() > room.top for path in paths):
            inside = shapely.clip_by_rect([*map(shapely.LineString, paths)], *room)
            paths = [shapely.get_coordinates(part) for part in shapely.get_parts(inside)]
            clipped.append(pen.series)
        for path in paths:
            sheet.line(
                pen.layer, path.tolist(), colour=pen.colour, weight=pen.weight, dash=pen.dash
            )
            labeller.avoid_line(path)
        if paths:
            drawn.append(pen)
    return drawn, clipped


def _pens(profile: Profile) -> list[Pen]:
    pens = []
    for series, automatic in zip(profile.series, series_colours(profile.series), strict=True):
        layer = layers.of_line(series)
        colour = automatic if layer is layers.ENVELOPES else layer.colour
        if series.dash != "solid":
            pens.append(Pen(series, layer, colour, 0.25, series.dash))
        elif dash := _ENVELOPE_DASHES.get(series.tone):
            pens.append(Pen(series, layer, colour, 0.35, dash))
        else:
            pens.append(Pen(series, layer, colour, layer.weight, "solid"))
    return pens
