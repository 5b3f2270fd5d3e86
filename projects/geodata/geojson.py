"""GeoJSON. A `crs` member is read for its EPSG code alone, and a link in it is never followed."""

import re
from typing import Any

from calcnote import InputError, Text
from calcnote.files import read_json_object
from projects.geodata.coordinates import WGS84
from projects.geodata.layers import (
    Budget,
    Feature,
    Form,
    Layer,
    Shape,
    System,
    damaged,
    layers_of,
    refusal,
    shape_of,
)
from projects.geodata.sheets import in_file

LOCAL = 'LOCAL_CS["Local",UNIT["metre",1]]'
TABLE_PROPERTY, TABLES_MEMBER = "table", "tables"
# By GeoJSON type: (form, the levels of nesting to add to, or take from, a list of parts)
_TYPES: dict[str, tuple[Form, int]] = {
    "Point": ("point", 2),
    "MultiPoint": ("point", 1),
    "LineString": ("line", 1),
    "LinearRing": ("line", 1),
    "MultiLineString": ("line", 0),
    "Polygon": ("area", 0),
    "MultiPolygon": ("area", -1),
}


def shape_from(geometry: Any, budget: Budget) -> Shape | None:
    """From a GeoJSON geometry. A collection gives its members of one form."""
    if not isinstance(geometry, dict):
        return None
    if geometry.get("type") == "GeometryCollection":
        members = [s for item in geometry["geometries"] if (s := shape_from(item, budget))]
        forms = {member.form for member in members}
        form: Form = "line" if "line" in forms else min(forms, default="point")
        parts = [part for member in members if member.form == form for part in member.parts]
        return Shape(form, parts) if parts else None
    if geometry.get("type") not in _TYPES or not geometry.get("coordinates"):
        return None
    (form, depth), nested = _TYPES[geometry["type"]], geometry["coordinates"]
    for _ in range(depth):
        nested = [nested]
    if depth < 0:
        nested = [ring for polygon in nested for ring in polygon]
    budget.spend(vertices=sum(map(len, nested)))
    return shape_of(form, nested)


def read(name: str, stem: str, content: bytes, budget: Budget) -> list[Layer]:
    try:
        document = read_json_object(content)
    except InputError as error:
        raise in_file(name, error) from None
    if document.get("type") not in ("FeatureCollection", "Feature"):
        raise refusal(
            "{name} is not a GeoJSON collection of features.",
            "{name} n'est pas une collection d'objets GeoJSON.",
            name=name,
        )
    try:
        return _layers(stem, document, budget)
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
        raise damaged(name) from None


def _layers(stem: str, document: dict[str, Any], budget: Budget) -> list[Layer]:
    features = [document] if document["type"] == "Feature" else document["features"]
    tables = document.get(TABLES_MEMBER)
    budget.spend(features=len(features))
    groups: dict[str, list[Feature]] = {}
    for feature in features:
        values = dict(feature.get("properties") or {})
        if "id" in feature and not any(key.lower() == "id" for key in values):
            values["id"] = feature["id"]
        name = str(values.pop(TABLE_PROPERTY, stem)) if isinstance(tables, dict) else stem
        groups.setdefault(name, []).append((values, shape_from(feature.get("geometry"), budget)))
    system, warnings = _system(document, [s for group in groups.values() for _, s in group if s])
    layers = [layer for item in groups.items() for layer in layers_of(*item, budget, system)]
    for layer in layers:
        layer.warnings += warnings
    for name, rows in tables.items() if isinstance(tables, dict) else ():
        budget.spend(features=len(rows))
        layers += layers_of(name, [(dict(row), None) for row in rows], budget)
    return layers


def _system(document: dict[str, Any], shapes: list[Shape]) -> tuple[System | None, list[Text]]:
    named = str(((document.get("crs") or {}).get("properties") or {}).get("name", ""))
    if named == LOCAL:
        return System(), []
    if code := re.search(r"EPSG[:/]+(?:[\d.]+[:/])?(\d{4,6})$", named[-100:]):
        return System(int(code[1])), []
    points = (point for shape in shapes for part in shape.parts for point in part)
    if all(abs(x) <= 180 and abs(y) <= 90 for x, y, _ in points):
        return System(WGS84), []
    return None, [
        Text(
            "its coordinates are not longitudes and latitudes, and were taken as metres.",
            "ses coordonnées ne sont pas des longitudes et latitudes ; elles sont prises en mètres.",
        )
    ]
