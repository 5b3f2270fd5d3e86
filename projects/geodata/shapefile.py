"""ESRI Shapefiles and their dBASE attributes, read from bytes."""

import struct
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from calcnote import Text
from calcnote.files import decode
from projects.geodata.coordinates import system_of_wkt
from projects.geodata.layers import (
    Budget,
    Form,
    Layer,
    Shape,
    damaged,
    layers_of,
    refusal,
    shape_of,
)
from projects.tables.code_pages import declared_page

MAGIC = struct.pack(">i", 9994)
_HEADER_BYTES = 100
_FORMS: dict[int, Form] = {1: "point", 8: "point", 3: "line", 5: "area"}  # +10 with Z, +20 with M
# dBASE's language driver. 0x57 only says "the system's", so it is left to the guess.
_CODE_PAGES = {
    **dict.fromkeys((0x01, 0x0D), "cp437"),
    **dict.fromkeys((0x02, 0x0E, 0x1D), "cp850"),
    **{0x03: "cp1252", 0x7E: "cp1256", 0xC8: "cp1250", 0xC9: "cp1251", 0xCA: "cp1254"},
    **{0x64: "cp852", 0x7C: "cp874", 0x7D: "cp1255", 0xCB: "cp1253", 0xCC: "cp1257"},
    **dict.fromkeys((0x26, 0x65), "cp866"),
    **dict.fromkeys((0x13, 0x7B), "cp932"),
    **dict.fromkeys((0x4D, 0x7A), "gbk"),
    **dict.fromkeys((0x4E, 0x79), "cp949"),
    **dict.fromkeys((0x4F, 0x78), "cp950"),
}


def read(
    name: str, stem: str, content: bytes | None, companions: dict[str, bytes], budget: Budget
) -> list[Layer]:
    """Without `content`, a table of attributes alone."""
    warnings: list[Text] = []
    try:
        shapes = None if content is None else list(_shapes(content, budget))
        rows = _attributes(companions, budget, warnings) if ".dbf" in companions else None
    except (struct.error, ValueError, IndexError):
        raise damaged(name) from None
    if rows is None:
        rows = [{} for _ in shapes or ()]
        warnings.append(
            Text(
                "its .dbf file was not given, so it has no attributes.",
                "son fichier .dbf n'a pas été fourni : elle est sans attributs.",
            )
        )
    if shapes is not None and len(shapes) != len(rows):
        raise refusal(
            "{name} has {shapes} shapes, but its .dbf has {rows} rows.",
            "{name} compte {shapes} géométries, mais son .dbf a {rows} lignes.",
            name=name,
            shapes=len(shapes),
            rows=len(rows),
        )
    pairs = zip(rows, shapes or [None] * len(rows), strict=True)
    system = system_of_wkt(decode(companions[".prj"])) if ".prj" in companions else None
    layers = layers_of(
        stem, [(row, shape) for row, shape in pairs if row is not None], budget, system
    )
    for layer in layers:
        layer.warnings += warnings
    return layers


def _shapes(content: bytes, budget: Budget) -> Iterator[Shape | None]:
    end, at = 2 * struct.unpack_from(">i", content, 24)[0], _HEADER_BYTES
    if not _HEADER_BYTES <= end <= len(content):
        raise ValueError
    while at < end:
        size = 2 * struct.unpack_from(">I", content, at + 4)[0]
        budget.spend(features=1)
        yield _shape(content[at + 8 : at + 8 + size], budget)
        at += 8 + size


def _shape(record: bytes, budget: Budget) -> Shape | None:
    code = struct.unpack_from("<i", record)[0]
    kind, has_z = code % 10, code // 10 == 1
    if kind not in _FORMS or not 0 < code < 30:
        return None
    if kind == 1:
        return shape_of("point", [[struct.unpack_from("<3d" if has_z else "<2d", record, 4)]])
    if kind == 8:
        count, at = struct.unpack_from("<I", record, 36)[0], 40
        budget.spend(vertices=count)
        starts = list(range(count))
    else:
        parts, count = struct.unpack_from("<2I", record, 36)
        budget.spend(vertices=max(count, parts))
        starts, at = np.frombuffer(record, "<u4", parts, 44).tolist(), 44 + 4 * parts
        if starts != sorted(starts):
            raise ValueError
    points = np.frombuffer(record, "<f8", 2 * count, at).reshape(-1, 2)
    if has_z:
        points = np.column_stack(
            [points, np.frombuffer(record, "<f8", count, at + 16 * count + 16)]
        )
    listed = points.tolist()
    return shape_of(_FORMS[kind], (listed[a:b] for a, b in pairwise([*starts, count])))


def _decoder(companions: dict[str, bytes], warnings: list[Text]) -> Callable[[bytes], str]:
    page = declared_page(decode(companions.get(".cpg", b"")[:40]))
    page = page or _CODE_PAGES.get(companions[".dbf"][29])
    guessed = Text(
        "its code page is not declared, or wrongly, so texts were read as Windows-1252. If they look garbled, choose their encoding (option encoding).",
        "son encodage est absent ou inexact : les textes ont été lus en Windows-1252. S'ils sont illisibles, choisissez leur encodage (option encoding).",
    )

    def text_of(raw: bytes) -> str:
        try:
            return raw.decode(page or "utf-8")
        except UnicodeDecodeError as error:
            if page and error.end == len(raw) and not raw[: error.start].isascii():
                return raw[: error.start].decode(page)  # a full field, cut within a character
            if guessed not in warnings:
                warnings.append(guessed)
            return raw.decode("cp1252", errors="replace")

    return text_of


def _attributes(
    companions: dict[str, bytes], budget: Budget, warnings: list[Text]
) -> list[dict[str, Any] | None]:
    """None stands for a deleted record."""
    content, text_of = companions[".dbf"], _decoder(companions, warnings)
    count, start, width = struct.unpack_from("<IHH", content, 4)
    fields, offset = [], 1
    for at in range(32, start - 31, 32):
        if content[at] == 0x0D:
            break
        size, title = content[at + 16], text_of(content[at : at + 11].split(b"\0")[0])
        fields.append((title, chr(content[at + 11]), offset, offset + size))
        offset += size
    if offset > width or start + count * width > len(content):
        raise ValueError
    Budget().spend(features=count, cells=budget.cells + count * len(fields))
    records = (content[at : at + width] for at in range(start, start + count * width, width))
    return [
        None
        if record.startswith(b"*")
        else {
            title: _value(kind, text_of(record[a:b].strip(b" \0"))) for title, kind, a, b in fields
        }
        for record in records
    ]


def _value(kind: str, text: str) -> Any:
    if kind == "L":
        return text in "TtYy" if text.strip("?") else None
    if kind in "NF":
        try:
            return int(text) if text.isdigit() else float(text)
        except ValueError:
            return text.strip("*")  # asterisks stand for no value
    return text
