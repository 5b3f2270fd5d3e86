"""A dataset has at most one drawing, one image and one address of map tiles under its plan."""

import re
from fnmatch import fnmatchcase
from typing import Any

from django.conf import settings

from calcnote import InputError, Text, listing
from projects.geodata.readers import in_reader
from projects.maps.coordinates import epsg_of, system_of
from projects.maps.drawings import packed_drawing
from projects.maps.images import read_image
from projects.models import Background, Dataset, DatasetMap

_TILE_ADDRESS = re.compile(r"(https?://[\w.-]+(?::\d+)?)/[!-~]*")
_NOT_TILES = Text(
    "The address of tiles looks like https://tiles.example.org/{pattern}.png.",
    "Une adresse de tuiles est de la forme https://tiles.example.org/{pattern}.png.",
).format(pattern="{z}/{x}/{y}")
_HOST_NOT_ALLOWED = Text(
    "This server does not allow tiles from {origin}. Its administrator can add it to FOGGARA_TILE_HOSTS. Allowed now: {allowed}.",
    "Ce serveur n'autorise pas les tuiles de {origin}. Son administrateur peut l'ajouter à FOGGARA_TILE_HOSTS. Autorisés : {allowed}.",
)


def read_background(kind: str, name: str, content: bytes) -> tuple[bytes, float]:
    """What is stored of a file, and how many of the file's units one of its own stands for."""
    if kind == Background.Kind.DRAWING:
        return in_reader(packed_drawing, name[:200], content), 1.0
    return in_reader(read_image, name[:200], content)


def set_background(
    dataset: Dataset,
    kind: str,
    name: str,
    stored: bytes,
    reduction: float = 1.0,
    *,
    x: float = 0.0,
    y: float = 0.0,
    scale: float | None = None,
) -> None:
    """`scale` is in metres per drawing unit or per pixel; by default, the plan's own unit."""
    name = " ".join(name.split())[:200]
    if scale is None:
        system = system_of(epsg) if (epsg := epsg_of(dataset)) else None
        scale = system.axis_info[0].unit_conversion_factor if system and system.is_projected else 1
    values = {"name": name, "content": stored, "x": x, "y": y, "scale": scale * reduction}
    Background.objects.update_or_create(dataset=dataset, kind=kind, defaults=values)


def tiles_fault(address: str) -> Text | None:
    """The content security policy would block a host that is not listed."""
    found = _TILE_ADDRESS.fullmatch(address)
    if not found or not all(
        part in address.replace("{-y}", "{y}") for part in ("{z}", "{x}", "{y}")
    ):
        return _NOT_TILES
    hosts = [host.rstrip("/") for host in settings.FOGGARA_TILE_HOSTS]
    if any(fnmatchcase(found[1], host if "://" in host else f"http*://{host}") for host in hosts):
        return None
    return _HOST_NOT_ALLOWED.format(origin=found[1], allowed=listing(hosts) if hosts else "–")


def set_tiles(dataset: Dataset, address: str) -> None:
    if address and (fault := tiles_fault(address)):
        raise InputError(fault, field="tiles")
    DatasetMap.objects.update_or_create(dataset=dataset, defaults={"tiles": address})


def describe_map(dataset: Dataset) -> dict[str, Any]:
    stored = DatasetMap.objects.filter(dataset=dataset).first() or DatasetMap()
    described: dict[str, Any] = dict.fromkeys(Background.Kind.values)
    for row in Background.objects.filter(dataset=dataset).values("kind", "name", "x", "y", "scale"):
        described[row["kind"]] = {key: value for key, value in row.items() if key != "kind"}
    tiles = "" if tiles_fault(stored.tiles) else stored.tiles
    return {"epsg": stored.epsg, "tiles": tiles, **described}
