"""A DXF file as the bare lines and texts of a background."""

import gzip
import math
import time
from collections.abc import Iterable, Iterator
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from calcnote import InputError, Text
from projects.geodata import dxf

MOST_DRAWING_BYTES = 25 * 2**20
MOST_POINTS = 500_000
MOST_TEXTS = 20_000
_MOST_SECONDS = 20
_MOST_NESTING = 16
_FARTHEST = 1e12
_ARC_STEP = math.radians(12)  # the chords then stay within 0.6 % of the radius
_LINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")

_UNREADABLE = Text(
    "{name} cannot be read as a DXF drawing. Save a DWG as DXF first.",
    "{name} n'est pas un dessin DXF lisible. Un DWG doit d'abord être enregistré en DXF.",
)
_EMPTY = Text(
    "{name} has no line or text on the visible layers of its model space.",
    "{name} n'a ni trait ni texte sur les calques visibles de son espace objet.",
)
_TOO_LARGE = Text(
    "{name} is too heavy for a background (25 MB or 500 000 points at most). Keep only the useful layers.",
    "{name} est trop lourd pour un fond de plan (25 Mo ou 500 000 points au plus). Ne gardez que les calques utiles.",
)

Number = Annotated[float, Field(ge=-_FARTHEST, le=_FARTHEST)]


class Drawing(BaseModel):
    """A line is x, y, x, y…; a text is x, y, height, angle in degrees, words."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    lines: list[Annotated[list[Number], Field(min_length=4)]] = []
    texts: list[tuple[Number, Number, Number, Number, str]] = []


def read_drawing(name: str, content: bytes, page: str | None = None) -> Drawing:
    if len(content) > MOST_DRAWING_BYTES:
        raise InputError(_TOO_LARGE.format(name=name), field="file")
    try:
        drawing = _flattened(dxf.opened(content, page))
    except (OverflowError, InputError):
        raise InputError(_TOO_LARGE.format(name=name), field="file") from None
    except Exception:  # on a damaged file, ezdxf lets out errors of every type
        raise InputError(_UNREADABLE.format(name=name), field="file") from None
    if not (drawing.lines or drawing.texts):
        raise InputError(_EMPTY.format(name=name), field="file")
    return drawing


def packed(drawing: Drawing) -> bytes:
    return gzip.compress(drawing.model_dump_json().encode(), 5, mtime=0)


def packed_drawing(name: str, content: bytes, page: str | None = None) -> bytes:
    return packed(read_drawing(name, content, page))


def _visible(
    entities: Iterable[Any], hidden: set[str], deadline: float, depth: int = 0
) -> Iterator[Any]:
    """With blocks exploded. A few nested blocks can stand for millions of lines."""
    for entity in entities:
        if time.monotonic() > deadline or depth > _MOST_NESTING:
            raise OverflowError
        kind = entity.dxftype()
        if kind not in (*_LINES, "INSERT", "TEXT", "MTEXT", "ATTRIB"):
            continue
        if entity.dxf.layer.lower() in hidden or entity.dxf.invisible:
            continue
        if kind != "INSERT":
            yield entity
        elif entity.mcount > 1:
            yield from _visible(entity.multi_insert(), hidden, deadline, depth + 1)
        elif entity.block() is not None:
            yield from _visible(entity.attribs, hidden, deadline, depth + 1)
            yield from _visible(entity.virtual_entities(), hidden, deadline, depth + 1)


def _flattened(document: Any) -> Drawing:
    hidden = dxf.hidden_layers(document)
    lines, texts, points = [], [], 0
    for entity in _visible(document.modelspace(), hidden, time.monotonic() + _MOST_SECONDS):
        if entity.dxftype() not in _LINES:
            texts.append(_text(entity))
        elif len(line := _line(entity)) >= 4:
            lines.append(line)
            points += len(line) // 2
        if points + len(texts) > MOST_POINTS:
            raise OverflowError
    return Drawing(lines=lines, texts=[text for text in texts if text[4]][:MOST_TEXTS])


def _line(entity: Any) -> list[float]:
    corners = dxf.line_of(entity, _ARC_STEP) or []
    size = max((corner.distance(corners[0]) for corner in corners), default=0)
    if not 0 < size < _FARTHEST:
        return []
    return [round(value, 7) for corner in corners for value in (corner.x, corner.y)]


def _text(entity: Any) -> tuple[float, float, float, float, str]:
    if entity.dxftype() == "MTEXT":
        at, height, angle = entity.dxf.insert, entity.dxf.char_height, entity.get_rotation()
    else:
        at = entity.ocs().to_wcs(entity.dxf.insert)
        height, angle = entity.dxf.height, entity.dxf.rotation
    words = " ".join(dxf.plain(entity.plain_text()).split())[:120]
    return at.x, at.y, height, math.fmod(angle, 360), words.encode(errors="replace").decode()
