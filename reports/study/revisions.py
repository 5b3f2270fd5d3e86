"""Issuing a revision, and the links that give one to a client."""

import hashlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calcnote import InputError, Locale, Text, listing
from projects.accounts.digests import digest_of, new_secret
from projects.models import Project, User
from reports.formats import FORMATS
from reports.models import ClientLink, Revision, RevisionFile
from reports.numbering import letters
from reports.study.changes import Difference, differences, facts_of
from reports.study.compose import Issue
from reports.study.facts import FACTS
from reports.study.material import Material
from reports.study.settings import MOST_REVISIONS
from reports.study.variants import stale_rivals
from reports.study.writing import dead_references

MOST_LINKS = 100  # live ones, for one revision
_EMPTY = Text("This variant has no result yet.", "Cette variante n'a encore aucun résultat.")
_NOT_CURRENT = Text(
    "A revision needs current results. Still to compute: {names}.",
    "Un indice demande des résultats à jour. Fiches à calculer : {names}.",
)
_DEAD = Text(
    "The chapter “{title}” quotes a result or a picture that no longer exists: {codes}.",
    "Le chapitre « {title} » cite un résultat ou une image qui n'existe plus : {codes}.",
)
_FULL = Text(
    "A project holds at most {most} revisions.", "Un projet compte au plus {most} indices."
).format(most=MOST_REVISIONS)
_OVERTAKEN = Text(
    "Another revision was issued meanwhile. Issue this one again.",
    "Un autre indice a été émis entre-temps. Relancer l'émission.",
)
_TOO_MANY_LINKS = Text(
    "A revision has at most {most} links. Revoke one first.",
    "Un indice compte au plus {most} liens. En révoquer d'abord un.",
).format(most=MOST_LINKS)
_INPUTS = Text("Inputs and results (.foggara)", "Données et résultats (.foggara)")


def obstacles(material: Material) -> list[Text]:
    """Why no revision can be issued now. A failed check is none: it is printed as an open point."""
    found = []
    if stale := material.not_current:
        found.append(_NOT_CURRENT.format(names=listing((x.sheet.name for x in stale), most=5)))
    elif not material.computed:
        found.append(_EMPTY)
    if material.includes("variants"):
        found += stale_rivals(material)
    for chapter in material.chapters:
        if chapter.included and (dead := dead_references(chapter.text, material)):
            found.append(_DEAD.format(title=chapter.title, codes=listing(dead, most=5)))
    if material.project.revisions.count() >= MOST_REVISIONS:
        found.append(_FULL)
    return found


def next_letter(project: Project) -> str:
    return letters(project.revisions.count())


def unsaved_revision(material: Material, issue: Issue, user: User | None) -> Revision:
    if found := obstacles(material):
        raise InputError(*found)
    return Revision(
        project=material.project,
        letter=next_letter(material.project),
        variant_name=material.variant.name,
        language=material.language,
        issued_by=str(user or ""),
        figures=FACTS.dump_python(facts_of(material), mode="json"),
        **asdict(issue),
    )


def store_revision(revision: Revision, files: Mapping[str, bytes]) -> None:
    """Inside a transaction that has locked the study."""
    if revision.letter != next_letter(revision.project):
        raise InputError(_OVERTAKEN)
    revision.save()
    for key, content in files.items():
        checksum = hashlib.sha256(content).hexdigest()
        revision.files.create(format=key, content=content, size=len(content), sha256=checksum)


def changes_in(revision: Revision, locale: Locale) -> list[Difference] | None:
    """Since the revision before it; None for the first."""
    before = revision.project.revisions.filter(pk__lt=revision.pk).last()
    if before is None:
        return None
    old, new = (FACTS.validate_python(item.figures) for item in (before, revision))
    return differences(old, new, locale)


def changes_to_issue(material: Material) -> list[Difference] | None:
    last = material.project.revisions.last()
    if last is None:
        return None
    return differences(FACTS.validate_python(last.figures), facts_of(material), material.locale)


@dataclass(frozen=True)
class FileKind:
    label: Text
    extension: str
    media_type: str


def file_kind(key: str) -> FileKind:
    if key == RevisionFile.INPUTS:
        return FileKind(_INPUTS, ".foggara", "application/zip")
    return FileKind(FORMATS[key].label, FORMATS[key].extension, FORMATS[key].media_type)


def create_link(
    revision: Revision, user: User, recipient: str = "", editable_files: bool = False
) -> tuple[ClientLink, str]:
    """With its secret, which is shown this once."""
    if revision.links.filter(revoked_at=None).count() >= MOST_LINKS:
        raise InputError(_TOO_MANY_LINKS)
    secret = new_secret()
    link = revision.links.create(
        digest=digest_of(secret),
        recipient=recipient,
        editable_files=editable_files,
        created_by=str(user),
    )
    return link, secret


def revoke_link(project: Project, link_id: int) -> ClientLink:
    link = get_object_or_404(ClientLink, revision__project=project, pk=link_id)
    ClientLink.objects.filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now())
    return link


def live_link(secret: str) -> ClientLink | None:
    links = ClientLink.objects.filter(revoked_at=None, revision__project__deleted_at=None)
    found = links.select_related("revision__project").defer("revision__figures")
    return found.filter(digest=digest_of(secret)).first()


def client_files(link: ClientLink) -> QuerySet[RevisionFile]:
    """Never the inputs, which hold the office's prices and its other variants."""
    keys = list(FORMATS) if link.editable_files else ["pdf", "drawings"]
    return link.revision.files.filter(format__in=keys)
