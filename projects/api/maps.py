"""A dataset's coordinate system and backgrounds."""

import gzip
import math
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from projects.api.base import ProjectAPIView
from projects.api.dataset_schemas import StrictSerializer, checked
from projects.api.protocol import JSONParser
from projects.maps.backgrounds import describe_map, read_background, set_background, set_tiles
from projects.maps.coordinates import set_epsg
from projects.maps.history import recorded
from projects.maps.page import get_mapped_dataset
from projects.models import Background, Dataset
from projects.views.grids import uploads


class _Number(serializers.FloatField):
    def __init__(self, help_text: str, least: float = -1e12) -> None:
        super().__init__(min_value=least, max_value=1e12, required=False, help_text=help_text)

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if math.isnan(value):
            self.fail("invalid")
        return value


class PlacementSerializer(StrictSerializer):
    x = _Number("Where the drawing's origin, or the image's lower left corner, lies on the plan.")
    y = _Number("As `x`.")
    scale = _Number("Metres per drawing unit, or per pixel.", least=1e-9)


class BackgroundSerializer(PlacementSerializer):
    name = serializers.CharField()


class BackgroundFileSerializer(PlacementSerializer):
    file = serializers.FileField()


class MapEditSerializer(StrictSerializer):
    epsg = serializers.IntegerField(
        min_value=1,
        max_value=999_999,
        allow_null=True,
        required=False,
        help_text="Null for local coordinates in metres. Stored coordinates are not converted.",
    )
    tiles = serializers.CharField(
        max_length=500,
        allow_blank=True,
        required=False,
        help_text="An address with {z}, {x} and {y}, on a host of FOGGARA_TILE_HOSTS.",
    )


class MapSerializer(MapEditSerializer):
    drawing = BackgroundSerializer(allow_null=True)
    image = BackgroundSerializer(allow_null=True)


class MapAPIView(ProjectAPIView):
    serializer_class = MapSerializer
    dataset: Dataset

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.dataset = get_mapped_dataset(self.project, kwargs["dataset_id"])


class Map(MapAPIView):
    @extend_schema(summary="Read a dataset's coordinate system and backgrounds")
    def get(self, request: Request, **route: Any) -> Response:
        return Response(describe_map(self.dataset))

    @extend_schema(summary="Set the coordinate system or the tiles", request=MapEditSerializer)
    def patch(self, request: Request, **route: Any) -> Response:
        asked = checked(MapEditSerializer, request.data)
        with recorded(self.dataset, request.user):
            if "epsg" in asked:
                set_epsg(self.dataset, asked["epsg"])
            if "tiles" in asked:
                set_tiles(self.dataset, asked["tiles"])
        return Response(describe_map(self.dataset))


class OneBackground(MapAPIView):
    parser_classes = [JSONParser, MultiPartParser]
    kind = ""

    @extend_schema(
        summary="Read a background: a drawing's lines and texts, or a WebP image",
        responses={
            (200, "application/json"): OpenApiTypes.OBJECT,
            (200, "image/webp"): OpenApiTypes.BINARY,
        },
    )
    def get(self, request: Request, **route: Any) -> HttpResponse:
        content = bytes(get_object_or_404(Background, dataset=self.dataset, kind=self.kind).content)
        if self.kind == Background.Kind.IMAGE:
            return HttpResponse(content, "image/webp")
        if "gzip" in request.headers.get("Accept-Encoding", ""):
            return HttpResponse(content, "application/json", headers={"Content-Encoding": "gzip"})
        return HttpResponse(gzip.decompress(content), "application/json")

    @extend_schema(
        summary="Put a DXF drawing or an image under the plan",
        request={"multipart/form-data": BackgroundFileSerializer},
    )
    def post(self, request: Request, **route: Any) -> Response:
        placement = checked(PlacementSerializer, request.POST)
        name, content = uploads(request)[0]
        read = read_background(self.kind, name, content)
        with recorded(self.dataset, request.user):
            set_background(self.dataset, self.kind, name, *read, **placement)
        return Response(describe_map(self.dataset))

    @extend_schema(
        summary="Move or scale a background", request={"application/json": PlacementSerializer}
    )
    def patch(self, request: Request, **route: Any) -> Response:
        stored = Background.objects.filter(dataset=self.dataset, kind=self.kind)
        if not stored.exists():
            raise Http404
        with recorded(self.dataset, request.user):
            stored.update(**checked(PlacementSerializer, request.data))
        return Response(describe_map(self.dataset))

    @extend_schema(summary="Remove a background", responses={200: MapSerializer})
    def delete(self, request: Request, **route: Any) -> Response:
        with recorded(self.dataset, request.user):
            Background.objects.filter(dataset=self.dataset, kind=self.kind).delete()
        return Response(describe_map(self.dataset))


_MAP = "projects/<int:project_id>/datasets/<int:dataset_id>/map"
urlpatterns = [
    path(f"{_MAP}/", Map.as_view(), name="dataset-map"),
    *(
        path(f"{_MAP}/{kind}/", OneBackground.as_view(kind=kind), name=f"dataset-map-{kind}")
        for kind in Background.Kind.values
    ),
]
