"""Creates, copies, renames and deletes variants."""

from typing import Any

from django.db import transaction

from calcnote import InputError, Text
from projects.exchange.dump import dump_variant
from projects.exchange.load import load_variant
from projects.exchange.schema import VariantDocument
from projects.history import record
from projects.models import Link, Project, User, Variant
from projects.study.scheduling import lock_study

MOST_VARIANTS = 100


def variant_state(variant: Variant) -> dict[str, Any]:
    return {"name": variant.name, "description": variant.description}


@transaction.atomic
def create_variant(
    project: Project,
    user: User | None,
    name: str,
    description: str = "",
    copy_of: Variant | None = None,
) -> Variant:
    """A copy has its own sheets, links, networks and results; catalogues stay shared."""
    lock_study(project)
    document = dump_variant(copy_of) if copy_of else VariantDocument(name=name)
    document.name, document.description = name, description
    return add_variant(project, user, document)


def add_variant(project: Project, user: User | None, document: VariantDocument) -> Variant:
    if project.variants.count() >= MOST_VARIANTS:
        full = Text(
            "A project holds at most {most} variants.", "Un projet compte au plus {most} variantes."
        )
        raise InputError(full.format(most=MOST_VARIANTS))
    shared = {sheet.pk: sheet for sheet in project.sheets.filter(variant=None)}
    variant = load_variant(project, document, shared, user)
    record(project.pk, user, variant, None, variant_state(variant))
    return variant


@transaction.atomic
def update_variant(variant: Variant, user: User, version: int | None, **values: Any) -> Variant:
    variant.claim(version)
    before = variant_state(variant)
    for name, value in values.items():
        setattr(variant, name, value)
    variant.save()
    record(variant.project_id, user, variant, before, variant_state(variant))
    return variant


@transaction.atomic
def delete_variant(project: Project, variant: Variant, user: User | None) -> None:
    """The history keeps all of it, so that it can be restored."""
    lock_study(project)
    if not project.variants.exclude(pk=variant.pk).exists():
        raise InputError(
            Text("A project keeps at least one variant.", "Un projet garde au moins une variante.")
        )
    before = variant_state(variant) | {"document": dump_variant(variant).model_dump(mode="json")}
    record(project.pk, user, variant, before, None)
    Link.objects.filter(sheet__variant=variant).delete()
    variant.delete()
