"""Coordinate systems: telling a file's, and bringing every layer onto one plane in metres."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from calcnote import InputError, Text
from projects.geodata.layers import XY, XYZ, Layer, Shape, System, refusal

WGS84 = 4326
_CODE = re.compile(r'(?:AUTHORITY|ID)\[\s*"EPSG"\s*,\s*"?(\d{4,6})"?\s*\]\s*\]\s*$')
# A definition can embed a PROJ string or a grid, and these name files.
_NAMES_FILES = re.compile(r"=|EXTENSION|REMARK|FILE|GRID\s*\[|PROJ4|PROJ[- ]", re.IGNORECASE)
_UNIT = re.compile(r'UNIT\[\s*"[^"]*"\s*,\s*(\d{1,4}(?:\.\d+)?)')
_DECIMALS = 4  # of a transformed coordinate, in metres


@lru_cache(maxsize=64)
def crs_of(epsg: int) -> Any:
    from pyproj import CRS, network
    from pyproj.exceptions import CRSError

    network.set_network_enabled(False)  # whatever the environment says: no grid is fetched
    try:
        crs = CRS.from_epsg(epsg).to_2d()
    except CRSError:
        crs = None
    if crs is None or not (crs.is_projected or crs.is_geographic):
        message = Text(
            "EPSG:{code} is not a known system of map coordinates.",
            "EPSG:{code} n'est pas un système de coordonnées connu.",
        )
        raise InputError(message.format(code=str(epsg)), field="epsg")
    return crs


def system_of_wkt(text: str) -> System | None:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    text = text.strip()[:20_000]
    if code := _CODE.search(text):
        return System(int(code[1]))
    if re.match(r"[A-Z_]+\[", text) and not _NAMES_FILES.search(text):
        try:
            if epsg := CRS.from_wkt(text).to_epsg():
                return System(epsg)
        except CRSError:
            return None
    if text.startswith(("PROJCS", "LOCAL_CS")) and (units := _UNIT.findall(text)):
        return System(unit_m=float(units[-1]) or 1.0)
    return System(WGS84) if text.startswith("GEOG") and "Greenwich" in text else None


@lru_cache(maxsize=32)
def _transformer(source: int, target: int) -> Any:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(crs_of(source), crs_of(target), always_xy=True)
    except ProjError:
        raise _outside(source) from None


def _outside(epsg: int) -> InputError:
    return refusal(
        "The coordinates do not fit the system EPSG:{code}. Check the code.",
        "Les coordonnées ne correspondent pas au système EPSG:{code}. Vérifiez ce code.",
        code=str(epsg),
    )


def transformed(points: Any, source: int, target: int) -> np.ndarray:
    table = np.asarray(points, dtype=float).reshape(-1, 2)
    if source == target:
        return table
    moved = np.column_stack(_transformer(source, target).transform(*table.T.tolist()))
    if not np.isfinite(moved).all():
        raise _outside(source)
    return moved


def measures_true(epsg: int) -> bool:
    """Mercator's metres are 24 % too long at the latitude of Algiers."""
    crs = crs_of(epsg)
    if not crs.is_projected or crs.axis_info[0].unit_conversion_factor != 1:
        return False
    method = crs.coordinate_operation.method_name if crs.coordinate_operation else ""
    return not re.match("Mercator|Popular|Equidistant Cylindrical", method)


@dataclass(frozen=True)
class Plane:
    """Where the network is stored. Without a code, local coordinates in metres."""

    epsg: int | None = None
    geodesic: bool = False  # the file was not in metres: lengths are those on the ellipsoid

    @classmethod
    def around(cls, point: XY, source: int, preferred: int | None) -> "Plane":
        if preferred or measures_true(source):
            chosen = preferred or source
            return cls(chosen, not (measures_true(source) and measures_true(chosen)))
        longitude, latitude = transformed([point], source, WGS84)[0]
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise _outside(source)
        zone = int((longitude + 180) // 6) % 60 + 1
        return cls((32600 if latitude >= 0 else 32700) + zone, geodesic=True)

    def length(self, line: Sequence[XY]) -> float:
        if self.geodesic and self.epsg:
            return crs_of(WGS84).get_geod().line_length(*transformed(line, self.epsg, WGS84).T)
        return sum(map(math.dist, line, line[1:]), 0.0)

    def placed(self, points: Any, system: System | None) -> np.ndarray:
        """A layer that names no system is taken to be in the plane's."""
        table = np.asarray(points, dtype=float).reshape(-1, 2)
        if system and system.unit_m != 1:
            table = (table * system.unit_m).round(_DECIMALS + 2)
        if system and system.epsg and self.epsg and system.epsg != self.epsg:
            return transformed(table, system.epsg, self.epsg).round(_DECIMALS)
        if system and system.epsg and not self.epsg and not measures_true(system.epsg):
            raise needs_code()
        return table

    def shapes(self, layer: Layer) -> dict[int, Shape]:
        system = layer.system or System()
        if system.unit_m == 1 and system.epsg in (None, self.epsg):
            return layer.shapes
        flat = [p[:2] for shape in layer.shapes.values() for part in shape.parts for p in part]
        moved, scale = iter(self.placed(flat, system).tolist()), system.unit_m

        def raised(z: float) -> XYZ:
            x, y = next(moved)
            return x, y, z

        return {
            index: Shape(
                shape.form,
                [[raised(p[2] * scale) for p in part] for part in shape.parts],
                shape.radius * scale,
            )
            for index, shape in layer.shapes.items()
        }


def needs_code() -> InputError:
    message = Text(
        "A layer is in degrees or in another system, and the network's is unknown: give its EPSG code.",
        "Une couche est en degrés ou dans un autre système, et celui du réseau est inconnu : indiquez son code EPSG.",
    )
    return InputError(message, field="epsg")
