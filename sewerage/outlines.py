"""Catchments drawn as polygons: their area, and the manhole that takes their water."""

import math
from functools import reduce
from typing import Any

import shapely

from projects.geodata.building import free_names, name_of
from projects.geodata.target import Draft, Item

_M2_PER_HA = 10_000
_AREAS_DISAGREE = 0.1


def _surface(catchment: Item) -> Any:
    """Files do not agree on how to mark a hole: a ring inside another is one."""
    rings = [shapely.Polygon(ring) for ring in catchment.rings if len(ring) > 3]
    valid = (shapely.make_valid(ring).buffer(0) for ring in rings)
    return reduce(shapely.symmetric_difference, valid, shapely.Polygon())


def complete_catchments(draft: Draft) -> None:
    surfaces = {item: _surface(item) for item in draft.of("catchments") if item.rings}
    names = free_names("BV", {item.row.get("id", "") for item in draft.of("catchments")})
    measured, unlike = 0, []
    for catchment, surface in surfaces.items():
        row, area = catchment.row, round(surface.area / _M2_PER_HA, 4)
        row["id"] = row.get("id") or next(names)
        if "area_ha" not in row:
            row["area_ha"], measured = area, measured + 1
        elif abs(row["area_ha"] - area) > _AREAS_DISAGREE * area:
            unlike.append(row["id"])
    draft.done(
        "Catchments measured on their outline: {count}.",
        "Bassins versants mesurés sur leur contour : {count}.",
        measured,
    )
    draft.warn(
        "The written area, which is kept, differs from the drawn one by more than 10 %; check its unit: {names}.",
        "La surface écrite, qui est retenue, s'écarte de plus de 10 % de la surface dessinée ; vérifiez son unité : {names}.",
        unlike,
    )
    _give_inlets(draft, {c: s for c, s in surfaces.items() if "manhole" not in c.row and s.area})


def _give_inlets(draft: Draft, surfaces: dict[Item, Any]) -> None:
    """The lowest manhole inside, or else the nearest. No pipe would carry what an outfall takes."""
    drained = {pipe.row.get("from") for pipe in draft.links}
    manholes = [node for node in draft.nodes if node.path and node.row.get("id") in drained]
    if not (surfaces and manholes):
        return
    tree = shapely.STRtree(shapely.points([manhole.path[0] for manhole in manholes]))
    several, outside = list[str](), list[str]()
    for catchment, surface in surfaces.items():
        inside = sorted(tree.query(surface, predicate="intersects").tolist())
        inlet = min(
            (manholes[index] for index in inside or [tree.nearest(surface)]),
            key=lambda manhole: manhole.row.get("ground_m", math.inf),
        )
        catchment.row["manhole"] = name_of(inlet)
        if len(inside) != 1:
            (several if inside else outside).append(f"{name_of(catchment)} → {name_of(inlet)}")
    draft.warn(
        "These catchments hold several manholes and enter at the lowest, so the pipes above it get none of their flow. Divide them, or choose another manhole, to size those pipes: {names}.",
        "Ces bassins contiennent plusieurs regards et entrent au plus bas : les tronçons en amont n'en reçoivent aucun débit. Découpez-les, ou changez de regard, pour dimensionner ces tronçons : {names}.",
        several,
    )
    draft.warn(
        "These catchments hold no manhole, and enter at the nearest: {names}.",
        "Ces bassins ne contiennent aucun regard, et entrent au plus proche : {names}.",
        outside,
    )
