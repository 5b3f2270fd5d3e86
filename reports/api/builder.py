"""A variant's report: its settings, chapters, pictures and register of checks."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from projects.api.base import ProjectAPIView
from projects.api.dataset_schemas import checked
from projects.api.study_schemas import LANGUAGE
from projects.language import requested_language
from projects.models import Variant
from projects.pages import whole_number
from reports.api import schemas
from reports.description import CheckLine
from reports.study import editing
from reports.study.acceptances import Judged, accept_check, withdraw_acceptance
from reports.study.computed import Computed
from reports.study.downloads import picture_response
from reports.study.material import Material
from reports.study.pictures import MOST_BYTES
from reports.study.revisions import obstacles
from reports.study.writing import live_figures

REPORT = "projects/<int:project_id>/variants/<int:variant_id>/report/"


class ReportAPIView(ProjectAPIView):
    def variant(self) -> Variant:
        return get_object_or_404(self.project.variants, pk=self.kwargs["variant_id"])

    def material(self) -> Material:
        return Material(self.variant(), requested_language(self.request))

    def report(self) -> Response:
        material = self.material()
        say = material.locale.text
        chapters = [vars(chapter) | {"title": say(chapter.title)} for chapter in material.chapters]
        return Response(
            {
                **material.settings.model_dump(),
                "version": material.version,
                "chapters": chapters,
                "pictures": schemas.ReportPictureSerializer(
                    material.images.values(), many=True
                ).data,
                "obstacles": [say(text) for text in obstacles(material)],
            }
        )


class ReportSettings(ReportAPIView):
    serializer_class = schemas.ReportSerializer

    @extend_schema(summary="Read the report's settings and chapters", parameters=[LANGUAGE])
    def get(self, request: Request, **_: int) -> Response:
        return self.report()

    @extend_schema(summary="Change the report's settings", request=schemas.ReportSettingsSerializer)
    def patch(self, request: Request, **_: int) -> Response:
        variant = self.variant()
        values = {"version": None, **checked(schemas.ReportSettingsSerializer, request.data)}
        editing.update_settings(variant, **values)
        return self.report()


class Chapters(ReportAPIView):
    @extend_schema(
        summary="Add a chapter of one's own",
        request=schemas.ReportChapterEditSerializer,
        responses={201: schemas.ReportSerializer},
    )
    def post(self, request: Request, project_id: int, variant_id: int) -> Response:
        variant = self.variant()
        values = {"version": None, **checked(schemas.ReportChapterEditSerializer, request.data)}
        key = editing.add_chapter(variant, **values)
        place = reverse("api:report-chapter", args=[project_id, variant_id, key])
        return Response(self.report().data, status.HTTP_201_CREATED, headers={"Location": place})


class OneChapter(ReportAPIView):
    @extend_schema(
        summary="Write, rename, include or leave out a chapter",
        request=schemas.ReportChapterEditSerializer,
        responses=schemas.ReportSerializer,
    )
    def patch(self, request: Request, key: str, **_: int) -> Response:
        variant = self.variant()
        values = {"version": None, **checked(schemas.ReportChapterEditSerializer, request.data)}
        editing.update_chapter(variant, key=key, **values)
        return self.report()

    @extend_schema(
        summary="Delete a chapter of one's own",
        parameters=[OpenApiParameter("version", int)],
        responses={204: None},
    )
    def delete(self, request: Request, key: str, **_: int) -> Response:
        editing.delete_chapter(self.variant(), whole_number(request.GET.get("version")), key)
        return Response(status=status.HTTP_204_NO_CONTENT)


class LiveFigures(ReportAPIView):
    @extend_schema(
        summary="List the results that a text may quote",
        parameters=[LANGUAGE],
        responses=schemas.LiveFigureSerializer(many=True),
    )
    def get(self, request: Request, **_: int) -> Response:
        figures: Any = list(live_figures(self.material()))
        return self.get_paginated_response(self.paginate_queryset(figures))


class Pictures(ReportAPIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Add a picture or the logo",
        request=schemas.ReportPictureUploadSerializer,
        responses={201: schemas.ReportPictureSerializer},
    )
    def post(self, request: Request, **_: int) -> Response:
        variant = self.variant()
        values = checked(schemas.ReportPictureUploadSerializer, request.data)
        image = editing.add_picture(variant, values.pop("file").read(MOST_BYTES + 1), **values)
        return Response(schemas.ReportPictureSerializer(image).data, status.HTTP_201_CREATED)


class OnePicture(ReportAPIView):
    @extend_schema(summary="Download a picture", responses={(200, "image/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, number: int, **_: int) -> HttpResponse:
        return picture_response(self.variant(), number)

    @extend_schema(summary="Delete a picture that no text uses", responses={204: None})
    def delete(self, request: Request, number: int, **_: int) -> Response:
        editing.delete_picture(self.variant(), number)
        return Response(status=status.HTTP_204_NO_CONTENT)


def _line(material: Material, item: Computed, judged: Judged, line: CheckLine) -> dict[str, Any]:
    check, say, written = line.check, material.locale.text, judged.written
    acceptance = written and {
        **{name: getattr(written, name) for name in ("id", "reason", "author", "at")},
        "lapsed": judged.lapsed,
    }
    return {
        "sheet": item.sheet.pk,
        "sheet_name": item.sheet.name,
        "run": item.run.pk,
        "current": item.entry.fresh,
        "check": check.key,
        "title": say(check.label),
        "status": line.status,
        **check.model_dump(include={"value", "limit", "unit"}),
        "comparison": say(check.comparison()),
        "acceptance": acceptance,
    }


class RegisterAPIView(ReportAPIView):
    def lines(self) -> Any:
        material = self.material()
        return [
            _line(material, item, *pair)
            for item in material.computed
            for pair in zip(item.judged, item.lines, strict=True)
        ]


class RegisterOfChecks(RegisterAPIView):
    @extend_schema(
        summary="List every check of the study",
        parameters=[LANGUAGE],
        responses=schemas.RegisterLineSerializer(many=True),
    )
    def get(self, request: Request, **_: int) -> Response:
        return self.get_paginated_response(self.paginate_queryset(self.lines()))


class Acceptances(RegisterAPIView):
    @extend_schema(
        summary="Accept a failed check, with a reason",
        request=schemas.NewAcceptanceSerializer,
        responses={201: schemas.RegisterLineSerializer},
    )
    def post(self, request: Request, **_: int) -> Response:
        sheets = self.material().study.sheets
        values = checked(schemas.NewAcceptanceSerializer, request.data)
        if values["sheet"] not in sheets:
            raise Http404
        sheet, key = sheets[values["sheet"]], values["check"]
        accept_check(self.project, sheet, request.user, key, values["reason"], values["run"])
        found = (line for line in self.lines() if (line["sheet"], line["check"]) == (sheet.pk, key))
        return Response(next(found, None), status.HTTP_201_CREATED)


class OneAcceptance(ProjectAPIView):
    @extend_schema(summary="Withdraw an acceptance", responses={204: None})
    def delete(self, request: Request, project_id: int, acceptance_id: int) -> Response:
        withdraw_acceptance(self.project, acceptance_id)
        return Response(status=status.HTTP_204_NO_CONTENT)


urlpatterns = [
    path(REPORT, ReportSettings.as_view(), name="report"),
    path(f"{REPORT}chapters/", Chapters.as_view(), name="report-chapters"),
    path(f"{REPORT}chapters/<slug:key>/", OneChapter.as_view(), name="report-chapter"),
    path(f"{REPORT}figures/", LiveFigures.as_view(), name="report-figures"),
    path(f"{REPORT}pictures/", Pictures.as_view(), name="report-pictures"),
    path(f"{REPORT}pictures/<int:number>/", OnePicture.as_view(), name="report-picture"),
    path(f"{REPORT}checks/", RegisterOfChecks.as_view(), name="report-checks"),
    path(f"{REPORT}acceptances/", Acceptances.as_view(), name="acceptances"),
    path(
        "projects/<int:project_id>/acceptances/<int:acceptance_id>/",
        OneAcceptance.as_view(),
        name="acceptance",
    ),
]
