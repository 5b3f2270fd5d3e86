"""The one reader of DXF drawings, for networks and backgrounds.

Only the model space is read, and external references are never loaded.
"""

import io
import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from calcnote import InputError, Text, listing
from projects.geodata.layers import (
    Budget,
    Feature,
    File,
    Layer,
    System,
    damaged,
    layers_of,
    shape_of,
)
from projects.tables.code_pages import declared_page, decode_as, garbled

APPLICATION = "FOGGARA"  # of the extended data that holds a row, and of the record of other tables
TEXT = "Text"
_ENTITY = re.compile(rb"\n {0,2}0\r?\n(?!VERTEX|SEQEND|ATTRIB)[A-Z]")
_BINARY = b"AutoCAD Binary DXF"
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\S{1,20})")
_NOT_ASCII = re.compile("[\x80-\uffff]")
_UNITS_M = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0, 14: 0.1, 21: 1200 / 3937}
_ARC_STEP = math.radians(2)  # the chords are then 0.005 % shorter than the arc
_CURVE_TURN = math.radians(32)  # taken for each piece of a spline
_LINES_OF_A_VERTEX = 4  # at least
_MOST_NESTING = 4
_SKIPPED = Text("these entities are not read: {kinds}.", "ces entités ne sont pas lues : {kinds}.")


def recognises(content: bytes, head: str) -> bool:
    opening = re.match(r"(999 *\n.*\n\s*)*0\s+SECTION", "\n".join(head.splitlines()))
    return content.startswith(_BINARY) or opening is not None


def read(name: str, content: bytes, budget: Budget, page: str | None = None) -> list[Layer]:
    try:
        document = opened(content, page)
        layers = _drawn(document, (name, content), budget) + _tables(document, budget)
    except InputError:
        raise
    except Exception:  # ezdxf raises almost any kind of error on a damaged drawing
        raise damaged(name) from None
    if not (page or content.startswith(_BINARY)) and _declared(content) in (None, "cp1252"):
        for layer in layers[:1]:
            layer.warnings += garbled(content)
    return layers


def _declared(content: bytes) -> str | None:
    """Before version 2007, a drawing is in the code page that its header names."""
    found = _CODE_PAGE.search(content[:4096])
    return declared_page(found[1].decode(errors="replace")) if found else None


def opened(content: bytes, page: str | None = None) -> Any:
    """The document, even as a text editor may have saved it. `page` overrides its code page."""
    import ezdxf
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if content.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(content))
    # Counted first: ezdxf loads the whole drawing before it gives any entity.
    Budget().spend(vertices=(content.count(b"\n") or content.count(b"\r")) // _LINES_OF_A_VERTEX)
    content = decode_as(content, page or _declared(content)).encode()
    content = b"\n".join(line.rstrip() for line in content.lstrip().splitlines()) + b"\n"
    Budget().spend(features=sum(1 for _ in _ENTITY.finditer(content)))
    if b"EOF" not in content[-200:]:
        raise ValueError("cut short")
    text = content.decode()
    try:
        return ezdxf.read(io.StringIO(text))
    except Exception:  # the lenient reader takes twice as long, and decodes by the header
        escaped = _NOT_ASCII.sub(lambda found: f"\\U+{ord(found[0]):04X}", text)
        return recover.read(io.BytesIO(escaped.encode()), errors="ignore")[0]


def hidden_layers(document: Any) -> set[str]:
    return {item.dxf.name.lower() for item in document.layers if item.is_off() or item.is_frozen()}


def _drawn(document: Any, file: File, budget: Budget) -> list[Layer]:
    groups: dict[str, list[Feature]] = defaultdict(list)
    skipped: dict[str, Counter[str]] = defaultdict(Counter)
    for name, entity in _entities(document.modelspace(), "0", budget):
        if feature := _feature(entity):
            budget.spend(vertices=len(feature[1].parts[0]) if feature[1] else 0)
            groups[name].append(feature)
        else:
            skipped[name][entity.dxftype()] += 1
    system = System(unit_m=_UNITS_M.get(document.header.get("$INSUNITS", 0), 1.0))
    layers, hidden = [], hidden_layers(document)
    for name, features in groups.items():
        found = layers_of(plain(name), features, budget, system)
        if kinds := [f"{kind} ({count})" for kind, count in skipped[name].items()]:
            found[0].warnings.append(_SKIPPED.format(kinds=listing(kinds)))
        for layer in found:
            layer.drawing, layer.is_hidden = file, name.lower() in hidden
        layers += found
    return layers


def _entities(
    entities: Any, outer: str, budget: Budget, depth: int = 0
) -> Iterator[tuple[str, Any]]:
    """With their layers. A block is a symbol, unless it holds a plan pasted as one."""
    for entity in entities:
        budget.spend(features=1)
        name = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        name = outer if name == "0" else name
        if entity.dxftype() == "INSERT" and depth < _MOST_NESTING and _is_plan(entity):
            yield from _entities(entity.virtual_entities(), name, budget, depth + 1)
        else:
            yield name, entity


def _is_plan(insert: Any) -> bool:
    """AutoCAD names a pasted block A$C…"""
    return not insert.attribs and insert.dxf.name.upper().startswith("A$C") and bool(insert.block())


def plain(text: str) -> str:
    from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

    return decode_mif_to_unicode(decode_dxf_unicode(text)) if "\\" in text else text


def _feature(entity: Any) -> Feature | None:
    kind, values = entity.dxftype(), _extended(entity)
    if kind == "POINT":
        return values, shape_of("point", [[entity.dxf.location.xyz]])
    if kind == "3DFACE":  # a facet of a terrain model
        return values, shape_of("point", [[corner.xyz] for corner in entity.wcs_vertices()])
    if kind == "CIRCLE":
        shape = shape_of("point", [[entity.ocs().to_wcs(entity.dxf.center).xyz]])
        if shape and math.isfinite(entity.dxf.radius):
            shape.radius = abs(entity.dxf.radius)
        return values, shape
    if kind == "INSERT":
        values |= {plain(item.dxf.tag): plain(item.plain_text()) for item in entity.attribs}
        return values, shape_of("point", [[entity.ocs().to_wcs(entity.dxf.insert).xyz]])
    if kind == "TEXT":
        place = entity.ocs().to_wcs(entity.get_placement()[1])
        return {TEXT: plain(entity.plain_text())}, shape_of("text", [[place.xyz]])
    if kind == "MTEXT":
        return {TEXT: plain(entity.plain_text())}, shape_of("text", [[entity.dxf.insert.xyz]])
    line = line_of(entity)
    return None if line is None else (values, shape_of("line", [[point.xyz for point in line]]))


def line_of(entity: Any, step: float = _ARC_STEP) -> list[Any] | None:
    """Its points, with arcs cut every `step` radians; None if it is no line."""
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind in ("ARC", "CIRCLE"):
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 0)
        span = (end - start) % 360 or 360
        count = _steps(math.radians(span), step)
        return list(entity.vertices(start + span * rank / count for rank in range(count + 1)))
    if kind == "LWPOLYLINE":
        return _bulged(entity, entity.get_points("xyb"), entity.dxf.elevation, step)
    if kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
        drawn = [v for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
        if entity.is_3d_polyline:
            points = [vertex.dxf.location for vertex in drawn]
            return points + points[:1] * entity.is_closed
        height = entity.dxf.elevation.z or (drawn[0].dxf.location.z if drawn else 0)
        return _bulged(entity, [vertex.format("xyb") for vertex in drawn], height, step)
    if kind in ("SPLINE", "ELLIPSE"):
        from ezdxf.path import make_path

        return list(make_path(entity).flattening(math.inf, segments=_steps(_CURVE_TURN, step)))
    return None


def _steps(angle: float, step: float) -> int:
    return max(2, math.ceil(abs(angle) / step))


def _bulged(entity: Any, vertices: list[Any], height: float, step: float) -> list[Any]:
    """A bulge is the tangent of a quarter of the arc's angle, positive anticlockwise."""
    vertices = [*vertices, *vertices[: 1 if entity.is_closed else 0]]
    Budget().spend(vertices=sum(_steps(4 * math.atan(vertex[2]), step) for vertex in vertices) // 2)
    points = [complex(x, y) for x, y, _ in vertices[:1]]
    for (x, y, bulge), (next_x, next_y, _) in pairwise(vertices):
        start, end = complex(x, y), complex(next_x, next_y)
        if abs(bulge) > 1e-6:
            angle = 4 * math.atan(bulge)
            centre = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
            count = _steps(angle, step)
            turns = (angle * rank / count for rank in range(1, count))
            points += [centre + (start - centre) * complex(math.cos(t), math.sin(t)) for t in turns]
        points.append(end)
    from ezdxf.math import Vec3

    return list(entity.ocs().points_to_wcs(Vec3(p.real, p.imag, height) for p in points))


def _extended(entity: Any) -> dict[str, Any]:
    if not entity.has_xdata(APPLICATION):
        return {}
    return dict(_unpacked(entity.get_xdata(APPLICATION)))


def _unpacked(tags: Any) -> Any:
    from urllib.parse import unquote

    return json.loads(unquote("".join(tag.value for tag in tags)))


def _tables(document: Any, budget: Budget) -> list[Layer]:
    record = document.rootdict.get(APPLICATION)
    layers = []
    for name, rows in _unpacked(record.tags).items() if record else ():
        budget.spend(features=len(rows))
        layers += layers_of(name, [(dict(row), None) for row in rows], budget)
    return layers
