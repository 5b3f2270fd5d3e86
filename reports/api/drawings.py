"""The paper and the scales of a variant's drawings."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from projects.api.dataset_schemas import StrictSerializer, checked
from projects.api.study_schemas import version
from reports.api.builder import REPORT, ReportAPIView
from reports.drawing_choices import PAPER_NAMES, SCALES
from reports.study import editing


def _scale(of_what: str) -> serializers.ChoiceField:
    help_text = f"The denominator of the scale of {of_what}. Null lets each drawing choose."
    return serializers.ChoiceField(SCALES, required=False, allow_null=True, help_text=help_text)


class DrawingChoicesSerializer(StrictSerializer):
    version = version()
    paper = serializers.ChoiceField(PAPER_NAMES, required=False, allow_null=True)
    plan_scale = _scale("plans")
    main_scale = _scale("lengths on the long profiles of mains")
    main_level_scale = _scale("levels on the long profiles of mains")
    sewer_scale = _scale("lengths on the long profiles of sewers")
    sewer_level_scale = _scale("levels on the long profiles of sewers")


class Drawings(ReportAPIView):
    serializer_class = DrawingChoicesSerializer

    @extend_schema(summary="Read the paper and the scales of the drawings")
    def get(self, request: Request, **_: int) -> Response:
        material = self.material()
        return Response({"version": material.version, **material.settings.drawings.model_dump()})

    @extend_schema(summary="Change the paper and the scales of the drawings")
    def patch(self, request: Request, **_: int) -> Response:
        material = self.material()
        values = dict(checked(DrawingChoicesSerializer, request.data))
        # What is not sent keeps the value just read, so a change made meanwhile is a conflict.
        read = values.pop("version", None)
        drawings = material.settings.drawings.model_copy(update=values)
        editing.update_settings(
            material.variant, material.version if read is None else read, drawings=drawings
        )
        return self.get(request)


urlpatterns = [path(f"{REPORT}drawings/", Drawings.as_view(), name="report-drawings")]
