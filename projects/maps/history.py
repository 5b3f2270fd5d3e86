"""A plan's coordinate system, tiles and backgrounds in the project's history.

An entry holds only the settings that changed, and the content of a background only if it went.
"""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction

from calcnote import Label, Quantity, Text
from projects.history import record
from projects.models import Background, Dataset, DatasetMap, User

PLAN = "plan"
_LABELS = {
    "epsg": Text("Plan: EPSG code", "Plan : code EPSG"),
    "tiles": Text("Plan: map tiles", "Plan : tuiles cartographiques"),
    "drawing": Text("Background drawing", "Dessin en fond de plan"),
    "image": Text("Background image", "Image en fond de plan"),
}
_PLACED = Text("{name}, at {x}; {y}, scale {scale}", "{name}, en {x} ; {y}, échelle {scale}")


def _state(dataset: Dataset) -> dict[str, Any]:
    state: dict[str, Any] = dict.fromkeys(_LABELS) | {"tiles": ""}
    state |= DatasetMap.objects.filter(dataset=dataset).values("epsg", "tiles").first() or {}
    for row in Background.objects.filter(dataset=dataset):
        state[row.kind] = {name: getattr(row, name) for name in ("name", "x", "y", "scale")}
        state[row.kind]["content"] = base64.b64encode(row.content).decode()
    return state


@contextmanager
def recorded(dataset: Dataset, user: User | None) -> Iterator[None]:
    """A transaction, whose changes to the plan make one entry. The dataset's version stays."""
    with transaction.atomic():
        Dataset.objects.select_for_update().filter(pk=dataset.pk).first()
        before = _state(dataset)
        yield
        after = _state(dataset)
        changed = [key for key in _LABELS if before[key] != after[key]]
        for kind in Background.Kind.values:
            content = after[kind] and after[kind].pop("content")
            if before[kind] and before[kind]["content"] == content:
                del before[kind]["content"]
        identity = {"kind": dataset.kind, "variant": dataset.variant_id, "name": dataset.name}
        old, new = (identity | {PLAN: {k: side[k] for k in changed}} for side in (before, after))
        record(dataset.variant.project_id, user, dataset, old, new)


def restore_plan(dataset: Dataset, old: dict[str, Any], user: User | None) -> Dataset:
    with recorded(dataset, user):
        for key, value in old.items():
            stored = Background.objects.filter(dataset=dataset, kind=key)
            if key not in Background.Kind.values:
                DatasetMap.objects.update_or_create(dataset=dataset, defaults={key: value})
            elif value is None:
                stored.delete()
            elif "content" in value:
                values = value | {"content": base64.b64decode(value["content"])}
                Background.objects.update_or_create(dataset=dataset, kind=key, defaults=values)
            else:
                stored.filter(name=value["name"]).update(**value)
    return dataset


def plan_lines(old: dict[str, Any], new: dict[str, Any]) -> list[tuple[Label, Label, Label]]:
    return [(_LABELS[key], _shown(old[key]), _shown(new[key])) for key in old]


def _shown(value: Any) -> Label:
    if not isinstance(value, dict):
        return str(value or "")
    if (value["x"], value["y"], value["scale"]) == (0, 0, 1):
        return str(value["name"])
    numbers = {name: Quantity(value[name], "", 2) for name in ("x", "y")}
    return _PLACED.format(name=value["name"], scale=Quantity(value["scale"]), **numbers)
