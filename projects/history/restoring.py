"""Undoes one change of the history. That is a change in its turn, so nothing is ever lost."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db import transaction

from calcnote import InputError, Text
from projects.datasets import restore_dataset
from projects.exchange.schema import VariantDocument
from projects.history import record
from projects.models import Change, Dataset, Project, Sheet, User
from projects.study.projects import project_state, update_project
from projects.study.scheduling import lock_study
from projects.study.sheets import delete_sheet, sheet_state, stored_links, update_sheet, write_sheet
from projects.study.variants import add_variant, delete_variant, update_variant

_NOT_RESTORABLE = Text(
    "This change cannot be undone.", "Cette modification ne peut pas être annulée."
)
_GONE = Text(
    "“{name}”, or the variant or network that held it, has been deleted. Restore that first.",
    "« {name} », sa variante ou son réseau a été supprimé. Le restaurer d'abord.",
)


def restorable(change: Change) -> bool:
    return not change.imported and (change.subject, change.action) != ("project", "created")


@transaction.atomic
def restore(project: Project, change: Change, user: User) -> None:
    if not restorable(change):
        raise InputError(_NOT_RESTORABLE)
    lock_study(project)
    if change.subject == "dataset":
        restore_dataset(change, user)
    elif change.subject == "sheet":
        _restore_sheet(project, change, user)
    elif change.subject == "variant":
        _restore_variant(project, change, user)
    else:
        project.refresh_from_db()
        update_project(
            project, user, None, **_undone(project_state(project), change.before, change.after)
        )


def _undone(
    now: dict[str, Any], before: dict[str, Any], after: dict[str, Any], depth: int = 1
) -> dict[str, Any]:
    """`now`, with the old value of whatever this change touched; later edits of the rest stay."""
    restored = dict(now)
    for key in before.keys() | after.keys():
        if key not in before:
            restored.pop(key, None)
        elif depth and isinstance(before[key], dict):
            restored[key] = _undone(now[key], before[key], after[key], depth - 1)
        elif before[key] != after.get(key):
            restored[key] = before[key]
    return restored


def _links(state: dict[str, Any]) -> dict[str, tuple[int, str]]:
    return {name: (source, path) for name, (source, path) in state["links"].items()}


def _restore_sheet(project: Project, change: Change, user: User) -> None:
    sheet = project.sheets.filter(pk=change.subject_id or 0).first()
    if sheet is None and change.after is None:
        _undelete_sheet(project, change, user)
    elif sheet is None:
        raise InputError(_GONE.format(name=change.subject_name))
    elif change.before is None:
        delete_sheet(project, sheet, user)
    else:
        state = change.before
        if change.after is not None:
            state = _undone(sheet_state(sheet), change.before, change.after)
        kept = {name: state[name] for name in ("name", "inputs", "included")}
        update_sheet(project, sheet, user, None, links=_links(state), **kept)


def _undelete_sheet(project: Project, change: Change, user: User) -> None:
    state = change.before
    variant = project.variants.filter(pk=state["variant"]).first()
    dataset = Dataset.objects.filter(variant=variant, pk=state["dataset"]).first()
    if (state["variant"] and variant is None) or (state["dataset"] and dataset is None):
        raise InputError(_GONE.format(name=change.subject_name))
    # It takes its number back, so that older changes and links apply to it again.
    sheet = Sheet.objects.create(
        pk=change.subject_id,
        project=project,
        variant=variant,
        dataset=dataset,
        **{name: state[name] for name in ("calculation", "name", "included")},
    )
    write_sheet(project, sheet, state["inputs"], _links(state), trusted=_links(state))
    record(project.pk, user, sheet, None, sheet_state(sheet))
    _relink(project, sheet, state.get("unlinked", ()), user)


def _relink(
    project: Project, source: Sheet, unlinked: Iterable[dict[str, Any]], user: User
) -> None:
    """The inputs that it fed follow it again, except those that have been given another value."""
    by_sheet = defaultdict(list)
    for use in unlinked:
        by_sheet[use["sheet"]].append(use)
    for sheet in project.sheets.filter(pk__in=by_sheet):
        untouched = {
            use["field"]: (source.pk, use["output"])
            for use in by_sheet[sheet.pk]
            if sheet.inputs.get(use["field"]) == use["left"]
        }
        update_sheet(project, sheet, user, None, links=untouched | stored_links(sheet))


def _restore_variant(project: Project, change: Change, user: User) -> None:
    variant = project.variants.filter(pk=change.subject_id or 0).first()
    if change.after is None:
        add_variant(project, user, VariantDocument.model_validate(change.before["document"]))
    elif variant is None:
        raise InputError(_GONE.format(name=change.subject_name))
    elif change.before is None:
        delete_variant(project, variant, user)
    else:
        update_variant(variant, user, None, **change.before)
