"""Reads and undoes the history's entries about datasets."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.db import transaction

from calcnote import InputError, Label, Locale, Text
from calcnote.inputs import InputField
from calcnote.numbers import editable_number
from projects.datasets.content import normalised
from projects.datasets.kinds import KINDS, Content, DatasetKind, Row, Table
from projects.datasets.patches import Side, undone
from projects.datasets.services import add_dataset, delete_dataset, rewrite
from projects.maps.copies import load_map
from projects.maps.history import PLAN, plan_lines, restore_plan
from projects.models import Change, Dataset, User, Variant

MOST_LINES = 50
Line = tuple[Label, Label, Label]
_PRESENT = Text("present", "présent")


@transaction.atomic
def restore_dataset(change: Change, user: User | None) -> Dataset | None:
    """Undo `change`, leaving other edits as they are. Undoing a creation deletes the dataset."""
    dataset = Dataset.objects.filter(
        variant__project=change.project_id, pk=change.subject_id or 0
    ).first()
    before: Any = change.before
    after: Any = change.after
    if before is None:
        if dataset:
            delete_dataset(dataset, user)
        return None
    if after is None and dataset:
        return rewrite(
            dataset,
            lambda old: normalised(KINDS[before["kind"]], before["content"]),
            user,
            None,
            before["name"],
        )
    if after is None:
        return _undeleted(change, user)
    if dataset is None:
        deletions = Change.objects.filter(
            project=change.project_id,
            subject="dataset",
            subject_id=change.subject_id,
            action=Change.Action.DELETED,
        )
        dataset = _undeleted(deletions.first() or change, user)
    if PLAN in before:
        return restore_plan(dataset, before[PLAN], user)

    def edit(old: Content) -> Content:
        return normalised(KINDS[before["kind"]], undone(old, before, after))

    name = before["name"] if before["name"] != after["name"] else None
    return rewrite(dataset, edit, user, None, name)


def _undeleted(deletion: Change, user: User | None) -> Dataset:
    before: Any = deletion.before
    variant = Variant.objects.filter(project=deletion.project_id, pk=before["variant"]).first()
    if variant is None or "content" not in before:
        message = Text(
            "“{name}” cannot be restored here: its variant has been deleted.",
            "« {name} » ne peut pas être restauré ici : sa variante a été supprimée.",
        )
        raise InputError(message.format(name=before["name"]))
    # It takes its number back, so that its earlier history applies to it again; its version
    # goes on, so that a page opened before the deletion cannot overwrite it.
    dataset = Dataset(
        pk=deletion.subject_id,
        variant=variant,
        kind=before["kind"],
        name=before["name"],
        version=before["version"] + 1,
    )
    load_map(add_dataset(dataset, before["content"], user), before.get("map"))
    return dataset


def describe_change(change: Change) -> list[Line]:
    """(what, old, new), for the first `MOST_LINES` differences, then a count of the others."""
    before: Any = change.before or {}
    after: Any = change.after or {}
    kind = KINDS.get((before or after)["kind"])
    if kind is None:
        return []
    if PLAN in before:
        return plan_lines(before[PLAN], after[PLAN])
    differences = _differences(kind, before, after)
    lines = list(islice(differences, MOST_LINES))
    if others := sum(1 for _ in differences):
        more = Text("and {count} more changes", "et {count} autres modifications")
        lines.append((more.format(count=others), "", ""))
    return lines


def _differences(kind: DatasetKind, before: Side, after: Side) -> Iterator[Line]:
    if before and after and before["name"] != after["name"]:
        yield Text("Name", "Nom"), before["name"], after["name"]
    for name, table in kind.tables.items():
        old, new = (state.get("row_counts", {}).get(name, 0) for state in (before, after))
        if old != new:
            what = Text("{table}: number of rows", "{table} : nombre de lignes")
            yield what.format(table=table.label), str(old), str(new)
    if not (before and after):
        return
    for name, declared in kind.settings.items():
        old, new = before["settings"].get(name), after["settings"].get(name)
        if old != new:
            yield declared.spec.label, _shown(declared, old), _shown(declared, new)
    for name, table in kind.tables.items():
        if name in before["order"]:
            what = Text("{table}: order of the rows", "{table} : ordre des lignes")
            yield what.format(table=table.label), "", Text("changed", "modifié")
        old, new = ({row["id"]: row for _, row in s["rows"].get(name, ())} for s in (before, after))
        yield from _row_differences(table, old, new)


def _row_differences(table: Table, old: dict[str, Row], new: dict[str, Row]) -> Iterator[Line]:
    for code in old | new:
        place = Text("{table}, {id}", "{table}, {id}").format(table=table.label, id=code)
        if code not in old:
            yield place, "", Text("added", "ajouté")
        elif code not in new:
            yield place, _PRESENT, Text("deleted", "supprimé")
        else:
            for name, column in table.columns.items():
                was, now = old[code].get(name), new[code].get(name)
                if was != now:
                    what = Text("{row}, {column}", "{row}, {column}")
                    what = what.format(row=place, column=column.spec.label)
                    yield what, _shown(column, was), _shown(column, now)


def _shown(declared: InputField, value: Any) -> Label:
    if value is None:
        return ""
    if isinstance(value, list | dict):
        if declared.kind != "series":
            return Text("{count} entries", "{count} entrée(s)").format(count=len(value))
        items = {f"i{index}": _shown(declared, item) for index, item in enumerate(value[:24])}
        wording = [f"{{{key}}}" for key in items] + ["…"] * (len(value) > len(items))
        return Text("; ".join(wording), " ; ".join(wording), dict(items))
    if declared.spec.choices and value in declared.spec.choices:
        return declared.spec.choices[value]
    if isinstance(value, bool):
        return Text("yes", "oui") if value else Text("no", "non")
    if isinstance(value, float):
        # Every digit, since two levels may differ only in the fifth.
        english, french = (
            f"{editable_number(value, language)} {Locale(language).unit(declared.spec.unit)}".strip()
            for language in ("en", "fr")
        )
        return Text(english, french)
    return str(value)[:200]
