"""Imports with a mapping and a preview, and exports for GIS and CAD."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calcnote import Locale
from projects.api.base import ProjectAPIView
from projects.api.dataset_schemas import (
    DatasetFileSerializer,
    DatasetProblemSerializer,
    DatasetSerializer,
    ObjectField,
    checked,
)
from projects.datasets.pages import download, get_dataset
from projects.importing import exports, wizard
from projects.language import requested_language
from projects.models import Dataset, Variant
from projects.views.grids import uploads

_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
_WARNED = "The header `Foggara-Warnings`, a JSON list, says what the file does not hold."
_IMPORT = (
    "Repeat `file` for each file. Nothing is stored with `preview`, or while there are `problems`."
)


class LayerImportSerializer(DatasetFileSerializer):
    name = serializers.CharField(max_length=200, required=False, help_text="Of a new dataset.")
    preview = serializers.BooleanField(default=False)
    options = serializers.CharField(
        required=False, help_text='JSON, such as `{"tolerance_m": 1, "roughness": 0.1}`.'
    )
    layers = serializers.CharField(
        required=False,
        help_text='JSON: `{layer: {"role", "join", "columns": {header: field}, "units": {header: unit}}}`.',
    )


class LayerCountsSerializer(serializers.Serializer):
    nodes = serializers.IntegerField()
    links = serializers.IntegerField()
    length_m = serializers.FloatField()


class LayerPreviewSerializer(serializers.Serializer):
    dataset = DatasetSerializer(allow_null=True, help_text="Null in a preview.")
    layers = serializers.ListField(child=ObjectField(), help_text="With their uses and columns.")
    before = LayerCountsSerializer()
    after = LayerCountsSerializer()
    tolerance_m = serializers.FloatField()
    epsg = serializers.IntegerField(allow_null=True)
    replaces_all = serializers.BooleanField()
    steps = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    problems = DatasetProblemSerializer(many=True, help_text="What bars the import.")
    remaining = DatasetProblemSerializer(many=True, help_text="What will bar the calculation.")


def _import(request: Request, kind: str, place: Dataset | Variant) -> Response:
    asked, language = checked(LayerImportSerializer, request.data), requested_language(request)
    options, layers = (
        wizard.json_field(asked.get(name, ""), name) for name in ("options", "layers")
    )
    files, old = uploads(request), place if isinstance(place, Dataset) else None
    wants = "preview" if asked["preview"] else "network"
    trial = wizard.try_import(kind, old, request.user, files, options, layers, language, wants)
    document: dict[str, Any] = {"dataset": None, **trial.preview}
    if asked["preview"]:
        return Response(document)
    name = asked.get("name") or wizard.name_from(files)
    dataset = wizard.store(trial, place, name, request.user, asked.get("version"))
    document["dataset"] = DatasetSerializer(dataset).data
    return Response(document, status.HTTP_200_OK if old else status.HTTP_201_CREATED)


class ImportNew(ProjectAPIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Preview or create a network from tables, drawings, GIS layers and surveys",
        description=_IMPORT,
        request=LayerImportSerializer,
        responses={200: LayerPreviewSerializer, 201: LayerPreviewSerializer},
    )
    def post(self, request: Request, project_id: int, variant_id: int, kind: str) -> Response:
        return _import(request, kind, get_object_or_404(self.project.variants, pk=variant_id))


class ImportInto(ProjectAPIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Preview or import layers, or levels from a survey, into a network",
        description=_IMPORT,
        request=LayerImportSerializer,
        responses=LayerPreviewSerializer,
    )
    def post(self, request: Request, project_id: int, dataset_id: int) -> Response:
        dataset = get_dataset(self.project, dataset_id)
        return _import(request, dataset.kind, dataset)


class ExportRows(ProjectAPIView):
    @extend_schema(
        summary="Export a network for a GIS or a CAD program",
        description=_WARNED,
        parameters=[OpenApiParameter("as", required=True, enum=list(exports.FORMATS))],
        responses=_FILE,
    )
    def get(self, request: Request, project_id: int, dataset_id: int) -> HttpResponse:
        dataset = get_dataset(self.project, dataset_id)
        file = exports.export_rows(dataset, request.query_params.get("as", ""))
        return exports.with_warnings(file, Locale(requested_language(request)))


class ExportResults(ProjectAPIView):
    @extend_schema(
        summary="Export a sheet's network as it was solved, with its results",
        description=_WARNED,
        parameters=[OpenApiParameter("as", required=True, enum=list(exports.SHEET_FORMATS))],
        responses=_FILE,
    )
    def get(self, request: Request, project_id: int, sheet_id: int) -> HttpResponse:
        sheet = exports.solved_sheet(self.project, sheet_id)
        file = exports.export_results(self.project, sheet, request.query_params.get("as", ""))
        return exports.with_warnings(file, Locale(requested_language(request)))


class BlankWorkbook(ProjectAPIView):
    @extend_schema(summary="Download a blank workbook for a kind of network", responses=_FILE)
    def get(self, request: Request, project_id: int, kind: str) -> HttpResponse:
        locale = Locale(requested_language(request), self.project.currency)
        return download(exports.blank_workbook(kind, locale))


_PROJECT = "projects/<int:project_id>"
_DATASET = f"{_PROJECT}/datasets/<int:dataset_id>/layers"
urlpatterns = [
    path(
        f"{_PROJECT}/variants/<int:variant_id>/layers/<slug:kind>/import/",
        ImportNew.as_view(),
        name="import-new",
    ),
    path(f"{_DATASET}/import/", ImportInto.as_view(), name="import-into"),
    path(f"{_DATASET}/export/", ExportRows.as_view(), name="layers-export"),
    path(
        f"{_PROJECT}/sheets/<int:sheet_id>/layers/export/",
        ExportResults.as_view(),
        name="results-export",
    ),
    path(
        f"{_PROJECT}/blank-workbooks/<slug:kind>/", BlankWorkbook.as_view(), name="import-template"
    ),
]
