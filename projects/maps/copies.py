"""A dataset's coordinate system and backgrounds as JSON data, for copies, exports and the history."""

import base64
import zlib
from typing import Any

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field

from calcnote import InputError, Text
from calcnote.validation import located
from projects.maps.coordinates import system_of
from projects.maps.drawings import Drawing, Number, packed
from projects.models import Background, Dataset, DatasetMap

_MOST_UNPACKED_BYTES = 40 * 2**20
_GZIP = 31  # zlib's code for that header
_DAMAGED = Text("its background is damaged.", "son fond de plan est endommagé.")


class _Background(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    name: str = Field(max_length=200)
    content: Base64Bytes
    x: Number
    y: Number
    scale: float = Field(gt=0, le=1e12)


class _Map(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    epsg: int | None = None
    tiles: str = Field(default="", max_length=500)
    backgrounds: dict[Background.Kind, _Background] = {}


def dump_map(dataset: Dataset) -> dict[str, Any] | None:
    document: dict[str, Any] = {}
    document.update(
        DatasetMap.objects.filter(dataset=dataset).values("epsg", "tiles").first() or {}
    )
    for row in Background.objects.filter(dataset=dataset):
        content = base64.b64encode(row.content).decode()
        described = {"name": row.name, "x": row.x, "y": row.y, "scale": row.scale}
        document.setdefault("backgrounds", {})[row.kind] = described | {"content": content}
    return document or None


def load_map(dataset: Dataset, document: dict[str, Any] | None) -> None:
    """For a new dataset, inside the caller's transaction. The document is not trusted."""
    if not document:
        return
    try:
        read = _Map.model_validate(document)
        contents = {kind: _checked(kind, row.content) for kind, row in read.backgrounds.items()}
    except (ValueError, zlib.error):
        raise InputError(located(dataset.name, _DAMAGED)) from None
    if read.epsg is not None:
        system_of(read.epsg)
    DatasetMap.objects.create(dataset=dataset, epsg=read.epsg, tiles=read.tiles)
    for kind, row in read.backgrounds.items():
        values = row.model_dump(exclude={"content"})
        Background.objects.create(dataset=dataset, kind=kind, content=contents[kind], **values)


def _checked(kind: str, content: bytes) -> bytes:
    if kind == Background.Kind.DRAWING:
        text = zlib.decompressobj(_GZIP).decompress(content, _MOST_UNPACKED_BYTES)
        return packed(Drawing.model_validate_json(text))
    if content[:4] + content[8:12] != b"RIFFWEBP":
        raise ValueError(kind)
    return content
