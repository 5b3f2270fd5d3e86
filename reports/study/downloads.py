"""Built files as responses, for the pages, the API and the client's link."""

import re

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404

from calcnote import Locale
from projects.models import Project, Variant
from projects.pages import download
from reports import words
from reports.models import Build, Revision, RevisionFile
from reports.study.revisions import file_kind


def _named(project: Project, issue: str) -> str:
    """`Town: mains` reads better with a dash than with the `_` that stands for a colon."""
    return " - ".join([*re.split(r"\s*:\s+", project.name[:100]), issue])


def draft_download(project: Project, build_id: int) -> HttpResponse:
    build = get_object_or_404(Build, variant__project=project, pk=build_id)
    if build.content is None:
        raise Http404
    kind, draft = file_kind(build.formats[0]), Locale(build.language).text(words.DRAFT).lower()
    name = _named(project, draft)
    return download(bytes(build.content), name, kind.extension, kind.media_type)


def revision_download(revision: Revision, files: QuerySet[RevisionFile], key: str) -> HttpResponse:
    file = get_object_or_404(files, format=key)
    kind, name = file_kind(key), _named(revision.project, revision.letter)
    return download(bytes(file.content), name, kind.extension, kind.media_type)


def picture_response(variant: Variant, number: int) -> HttpResponse:
    image = get_object_or_404(variant.report_images, number=number)
    return HttpResponse(bytes(image.content), f"image/{image.format}")
