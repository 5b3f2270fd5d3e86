"""Drafts and revisions: start a build, poll it, download its files, and share a revision."""

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from calcnote import Locale
from projects.accounts.mail import link_to
from projects.api.dataset_schemas import checked
from projects.api.study_schemas import LANGUAGE
from projects.language import requested_language
from projects.models import RunStatus
from reports.api import schemas
from reports.api.builder import REPORT, ReportAPIView
from reports.formats import FORMATS
from reports.models import Build, Revision, RevisionFile
from reports.study.building import builds_of, cancel_build, recover_builds, request_build
from reports.study.compose import Issue
from reports.study.downloads import draft_download, revision_download
from reports.study.revisions import changes_in, create_link, revoke_link

_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class DocumentAPIView(ReportAPIView):
    @property
    def locale(self) -> Locale:
        return Locale(requested_language(self.request), self.project.currency)

    def build(self) -> Build:
        builds = builds_of(self.project).filter(pk=self.kwargs["build_id"])
        recover_builds(builds)
        return get_object_or_404(builds)

    def about(self, build: Build, code: int = status.HTTP_200_OK) -> Response:
        arguments = [self.project.pk, build.pk]
        has_file = build.status == RunStatus.DONE and build.issue is None
        body = {
            "id": build.pk,
            "status": build.status,
            "progress": build.progress,
            "message": self.locale.text(build.activity),
            "problems": [cause.describe(self.locale) for cause in build.causes],
            "file": reverse("api:build-file", args=arguments) if has_file else None,
            "revision": build.revision_id,
        }
        return Response(body, code, headers={"Location": reverse("api:build", args=arguments)})

    def revisions(self) -> QuerySet[Revision]:
        files = Prefetch("files", RevisionFile.objects.defer("content"))
        return self.project.revisions.defer("figures").prefetch_related(files)

    def revision(self) -> Revision:
        return get_object_or_404(self.revisions(), pk=self.kwargs["revision_id"])


class Drafts(DocumentAPIView):
    @extend_schema(
        summary="Build a watermarked draft",
        request=schemas.NewDraftSerializer,
        responses={202: schemas.BuildSerializer},
    )
    def post(self, request: Request, **_: int) -> Response:
        variant, values = self.variant(), checked(schemas.NewDraftSerializer, request.data)
        language = values.get("language", self.locale.language)
        build = request_build(variant, request.user, language, [values["format"]])
        return self.about(build, status.HTTP_202_ACCEPTED)


class NewRevision(DocumentAPIView):
    @extend_schema(
        summary="Issue the next revision",
        request=schemas.NewRevisionSerializer,
        responses={202: schemas.BuildSerializer},
    )
    def post(self, request: Request, **_: int) -> Response:
        variant, values = self.variant(), checked(schemas.NewRevisionSerializer, request.data)
        language = values.pop("language", self.locale.language)
        formats = values.pop("formats", list(FORMATS))
        issue = Issue(**{"date": timezone.localdate(), **values})
        build = request_build(variant, request.user, language, formats, issue)
        return self.about(build, status.HTTP_202_ACCEPTED)


class OneBuild(DocumentAPIView):
    @extend_schema(summary="Poll a build", parameters=[LANGUAGE], responses=schemas.BuildSerializer)
    def get(self, request: Request, **_: int) -> Response:
        return self.about(self.build())

    @extend_schema(summary="Cancel a build", responses={204: None})
    def delete(self, request: Request, **_: int) -> Response:
        cancel_build(self.build())
        return Response(status=status.HTTP_204_NO_CONTENT)


class BuildFile(DocumentAPIView):
    @extend_schema(summary="Download a draft", responses=_FILE)
    def get(self, request: Request, project_id: int, build_id: int) -> HttpResponse:
        return draft_download(self.project, build_id)


class Revisions(DocumentAPIView):
    @extend_schema(summary="List the revisions", responses=schemas.RevisionSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        page = self.paginate_queryset(self.revisions())
        return self.get_paginated_response(schemas.RevisionSerializer(page, many=True).data)


class OneRevision(DocumentAPIView):
    @extend_schema(
        summary="Read a revision, and what changed since the one before",
        parameters=[LANGUAGE],
        responses=schemas.RevisionDetailSerializer,
    )
    def get(self, request: Request, **_: int) -> Response:
        revision, say = self.revision(), self.locale.value
        found = changes_in(revision, self.locale)
        changes = [
            {
                "subject": say(item.subject),
                "title": say(item.label),
                "before": say(item.before),
                "after": say(item.after),
                "computed": item.computed,
            }
            for item in found or ()
        ]
        return Response(
            {
                **schemas.RevisionSerializer(revision).data,
                "changes": None if found is None else changes,
            }
        )


class OneRevisionFile(DocumentAPIView):
    @extend_schema(summary="Download a file of a revision, by its format", responses=_FILE)
    def get(self, request: Request, key: str, **_: int) -> HttpResponse:
        revision = self.revision()
        return revision_download(revision, revision.files.all(), key)


class ClientLinks(DocumentAPIView):
    @extend_schema(
        summary="List a revision's links for clients",
        responses=schemas.ClientLinkSerializer(many=True),
    )
    def get(self, request: Request, **_: int) -> Response:
        page = self.paginate_queryset(self.revision().links.all())
        return self.get_paginated_response(schemas.ClientLinkSerializer(page, many=True).data)

    @extend_schema(
        summary="Make a read-only link to a revision",
        request=schemas.NewClientLinkSerializer,
        responses={201: schemas.CreatedClientLinkSerializer},
    )
    def post(self, request: Request, **_: int) -> Response:
        revision, values = self.revision(), checked(schemas.NewClientLinkSerializer, request.data)
        link, secret = create_link(revision, request.user, **values)
        url = link_to(request, reverse("client-report", args=[secret]))
        body = {**schemas.ClientLinkSerializer(link).data, "url": url}
        return Response(body, status.HTTP_201_CREATED)


class OneClientLink(DocumentAPIView):
    @extend_schema(summary="Revoke a client's link", responses={204: None})
    def delete(self, request: Request, project_id: int, link_id: int) -> Response:
        revoke_link(self.project, link_id)
        return Response(status=status.HTTP_204_NO_CONTENT)


_PROJECT = "projects/<int:project_id>/"
_REVISION = f"{_PROJECT}revisions/<int:revision_id>/"
urlpatterns = [
    path(f"{REPORT}drafts/", Drafts.as_view(), name="report-drafts"),
    path(f"{REPORT}issue/", NewRevision.as_view(), name="report-issue"),
    path(f"{_PROJECT}builds/<int:build_id>/", OneBuild.as_view(), name="build"),
    path(f"{_PROJECT}builds/<int:build_id>/file/", BuildFile.as_view(), name="build-file"),
    path(f"{_PROJECT}revisions/", Revisions.as_view(), name="revisions"),
    path(_REVISION, OneRevision.as_view(), name="revision"),
    path(f"{_REVISION}files/<slug:key>/", OneRevisionFile.as_view(), name="revision-file"),
    path(f"{_REVISION}links/", ClientLinks.as_view(), name="client-links"),
    path(f"{_PROJECT}client-links/<int:link_id>/", OneClientLink.as_view(), name="client-link"),
]
