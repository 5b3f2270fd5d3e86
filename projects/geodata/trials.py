"""What a reader does for the wizard and the API. It keeps its last few sets of files, as read."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from calcnote import InputError, Problem, Text
from projects.geodata.layers import File
from projects.geodata.target import PIPES, Options, target_named

if TYPE_CHECKING:
    from projects.geodata.importing import Importer, Outcome, Stored

_MOST_KEPT = 4
_MOST_KEPT_BYTES = 8 * 2**20  # once read, a file takes some fifty times its size
_KEPT: dict[str, "Importer"] = {}


@dataclass(frozen=True)
class Request:
    """`key` stands for the files. `wants` is "preview", "map" (a preview with it) or "network"."""

    key: str
    target: str
    options: Options
    choices: Mapping[str, Any]
    stored: "Stored | None"
    language: str
    wants: str


@dataclass
class Trial:
    """An outcome without its layers, which would take longer to send back than to read."""

    kind: str
    preview: dict[str, Any]
    problems: list[Problem]
    map: dict[str, Any] | None = None
    network: dict[str, Any] | None = None
    drawing: tuple[str, bytes, float] | None = None  # a background's name, content and scale


def _importer(key: str, files: list[File] | None) -> "Importer | None":
    from projects.geodata.importing import Importer

    importer = _KEPT.pop(key, None) or (Importer(files) if files else None)
    if importer:
        _KEPT[key] = importer
    while len(_KEPT) > _MOST_KEPT or (
        len(_KEPT) > 1
        and sum(len(data) for kept in _KEPT.values() for _, data in kept.files) > _MOST_KEPT_BYTES
    ):
        del _KEPT[next(iter(_KEPT))]
    return importer


def try_files(asked: Request, files: list[File] | None) -> Trial | None:
    """None if no `files` are given, and those of the key are no longer kept."""
    from projects.geodata.preview import map_document, preview_document

    if (importer := _importer(asked.key, files)) is None:
        return None
    target = target_named(asked.target)
    outcome = importer.run(target, asked.options, asked.choices, asked.stored, asked.language)
    trial = Trial(target.kind, preview_document(outcome, asked.language), outcome.draft.problems)
    if asked.wants == "network" and not trial.problems:
        trial.network = outcome.network.model_dump(mode="json", by_alias=True)
        trial.drawing = _background(outcome)
    if asked.wants != "preview":
        trial.map = map_document(outcome)
    return trial


def _background(outcome: "Outcome") -> tuple[str, bytes, float] | None:
    """The drawing that gave the pipes, where it lies under them as it is."""
    from projects.maps.drawings import packed_drawing

    layer = next((u.layer for u in outcome.uses if u.role == PIPES and u.layer.drawing), None)
    if not (layer and layer.drawing and layer.system) or outcome.draft.is_own_export:
        return None
    if layer.system.epsg in (None, outcome.epsg):
        with suppress(InputError):  # too large for a background: the network matters more
            content = packed_drawing(*layer.drawing, outcome.draft.options.code_page)
            return layer.drawing[0], content, layer.system.unit_m
    return None


def read_as_it_is(target: str, files: list[File]) -> tuple[Any, list[Text], int | None]:
    """The network, what there is to say of it, and its EPSG code."""
    from projects.geodata.importing import read_network

    outcome = read_network(target_named(target), files)
    return outcome.network, [*outcome.draft.steps, *outcome.draft.warnings], outcome.epsg
