"""Previews an import and stores it. The files are read, and kept a while, by a reader's process."""

import hashlib
from contextlib import nullcontext
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from django.db import transaction

from calcnote import InputError, Problem, Text
from calcnote.files import read_json_object
from calcnote.validation import validate
from projects.datasets import create_dataset, read_content, replace_content
from projects.datasets.kinds import Files
from projects.geodata.readers import in_reader
from projects.importing import mapped_kind
from projects.maps.backgrounds import set_background
from projects.maps.coordinates import epsg_of, set_epsg
from projects.maps.history import recorded
from projects.models import Background, Dataset, User, Variant

if TYPE_CHECKING:
    from projects.geodata.trials import Trial

_MOST_JSON_CHARACTERS = 500_000


def json_field(text: Any, name: str) -> dict[str, Any]:
    if not isinstance(text, str) or len(text) > _MOST_JSON_CHARACTERS:
        message = Text("{name} must be a short JSON text.", "{name} doit être un court texte JSON.")
        raise InputError(message.format(name=name), field=name)
    try:
        return read_json_object((text or "{}").encode())
    except InputError as error:
        raise InputError(*(Problem(item.message, name) for item in error.problems)) from None


class FilesNotKeptError(Exception):
    """The files of a key must be sent again."""


def key_of(files: Files) -> str:
    parts = (
        hashlib.sha256(part).digest() for name, data in files for part in (name.encode(), data)
    )
    return hashlib.sha256(b"".join(parts)).hexdigest()


def try_import(
    kind: str,
    dataset: Dataset | None,
    user: User,
    files: Files | str,
    options: dict[str, Any],
    choices: dict[str, Any],
    language: str,
    wants: str,
) -> "Trial":
    """`files` may be the key of those that this user has just sent. For `wants`, see `Request`."""
    from projects.geodata.importing import Stored
    from projects.geodata.trials import Request, try_files

    mapped = mapped_kind(kind)
    key = f"{user.pk} {files if isinstance(files, str) else key_of(files)}"
    stored = Stored(read_content(dataset), epsg_of(dataset)) if dataset else None
    checked = validate(mapped.target().options, options)
    asked = Request(key, mapped.declared, checked, choices, stored, language, wants)
    trial = in_reader(try_files, asked, None if isinstance(files, str) else files, topic=key)
    if trial is None:
        raise FilesNotKeptError
    return trial


def store(
    trial: "Trial", place: Dataset | Variant, name: str, user: User, version: int | None
) -> Dataset:
    """In a variant, as a new dataset; else over the one that the trial was built on."""
    if trial.network is None:
        raise InputError(*trial.problems)
    with transaction.atomic():
        if isinstance(place, Variant):
            dataset = create_dataset(place, trial.kind, name, user, trial.network)
        else:
            read_at = place.version if version is None else version
            dataset = replace_content(place, trial.network, user, read_at)
        with nullcontext() if isinstance(place, Variant) else recorded(dataset, user):
            set_epsg(dataset, trial.preview["epsg"])
            drawn = Background.objects.filter(dataset=dataset, kind="drawing")
            if trial.drawing and not drawn.exists():
                title, content, scale = trial.drawing
                set_background(dataset, "drawing", title, content, scale=scale)
    return dataset


def name_from(files: Files) -> str:
    return PurePath(files[0][0]).name.partition(".")[0][:200].strip() or files[0][0][:200]
