"""The bodies of the report's routes."""

from typing import Any

from rest_framework import serializers

from calcnote.text import LANGUAGES
from projects.api.dataset_schemas import StrictSerializer
from projects.api.study_schemas import identifier, version, words
from projects.models import RunStatus
from reports import words as wording
from reports.formats import FORMATS
from reports.models import ClientLink, ReportImage, Revision, RevisionFile
from reports.study.acceptances import MOST_REASON
from reports.study.outlines import DETAILS, OUTLINES
from reports.study.settings import MOST_CHAPTERS, MOST_TEXT


def _several(child: serializers.Field, most: int, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=child, max_length=most, required=False, **options)


class ReportSettingsSerializer(StrictSerializer):
    version = version()
    phase = serializers.ChoiceField(list(OUTLINES), required=False)
    detail = serializers.ChoiceField(
        list(DETAILS), required=False, allow_null=True, help_text="Null follows the outline."
    )
    title = words(200)
    reference = words(200)
    office = words(200)
    office_address = words(200)
    author = words(200)
    checker = words(200)
    order = _several(
        serializers.CharField(), MOST_CHAPTERS, help_text="Keys of chapters; the others come last."
    )
    omitted_sheets = _several(identifier(), 1000)
    omitted_variants = _several(serializers.CharField(max_length=200), 100, help_text="Names.")


class ReportChapterEditSerializer(StrictSerializer):
    version = version()
    included = serializers.BooleanField(required=False)
    title = words(200)
    text = words(MOST_TEXT)


class ReportChapterSerializer(serializers.Serializer):
    key = serializers.CharField()
    title = serializers.CharField()
    included = serializers.BooleanField()
    text = serializers.CharField()


class ReportPictureSerializer(serializers.ModelSerializer):
    code = serializers.CharField(help_text="Put it in a chapter's text.")

    class Meta:
        model = ReportImage
        fields = ["number", "code", "caption", "width_percent", "width_px", "height_px"]


class ReportPictureUploadSerializer(StrictSerializer):
    file = serializers.FileField()
    caption = words(200)
    width_percent = serializers.IntegerField(min_value=10, max_value=100, required=False)
    logo = serializers.BooleanField(default=False, help_text="The logo is picture 0.")


class ReportSerializer(ReportSettingsSerializer):
    chapters = ReportChapterSerializer(many=True)
    pictures = ReportPictureSerializer(many=True)
    obstacles = serializers.ListField(
        child=serializers.CharField(), help_text="Why no revision can be issued now."
    )


class LiveFigureSerializer(serializers.Serializer):
    sheet = serializers.CharField()
    title = serializers.CharField()
    shown = serializers.CharField()
    code = serializers.CharField(help_text="Put it in a chapter's text.")


class AcceptanceSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    reason = serializers.CharField()
    author = serializers.CharField()
    at = serializers.DateTimeField()
    lapsed = serializers.BooleanField(help_text="The result has become worse since.")


class RegisterLineSerializer(serializers.Serializer):
    sheet = serializers.IntegerField()
    sheet_name = serializers.CharField()
    run = serializers.IntegerField()
    current = serializers.BooleanField()
    check = serializers.CharField()
    title = serializers.CharField()
    status = serializers.ChoiceField(list(wording.OUTCOMES))
    value = serializers.FloatField(allow_null=True)
    limit = serializers.FloatField(allow_null=True)
    unit = serializers.CharField()
    comparison = serializers.CharField()
    acceptance = AcceptanceSerializer(allow_null=True)


class NewAcceptanceSerializer(StrictSerializer):
    sheet = identifier()
    run = identifier(help_text="The result that you read, as the register gives it.")
    check = serializers.CharField()
    reason = serializers.CharField(max_length=MOST_REASON)


class NewDraftSerializer(StrictSerializer):
    format = serializers.ChoiceField(list(FORMATS), default="pdf")
    language = serializers.ChoiceField(LANGUAGES, required=False)


class NewRevisionSerializer(StrictSerializer):
    author = serializers.CharField(max_length=200)
    checker = serializers.CharField(max_length=200)
    purpose = words(200)
    date = serializers.DateField(required=False, help_text="By default, today.")
    language = serializers.ChoiceField(LANGUAGES, required=False)
    formats = _several(
        serializers.ChoiceField(list(FORMATS)), len(FORMATS), help_text="By default, all."
    )


class BuildSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    status = serializers.ChoiceField(RunStatus.values)
    progress = serializers.FloatField()
    message = serializers.CharField()
    problems = serializers.ListField(child=serializers.CharField())
    file = serializers.CharField(allow_null=True, help_text="Where a finished draft is.")
    revision = serializers.IntegerField(allow_null=True)


class RevisionFileSerializer(serializers.ModelSerializer):
    class Meta:
        model = RevisionFile
        fields = ["format", "size", "sha256"]


class RevisionSerializer(serializers.ModelSerializer):
    files = RevisionFileSerializer(many=True)

    class Meta:
        model = Revision
        exclude = ["project", "figures"]


class RevisionChangeSerializer(serializers.Serializer):
    subject = serializers.CharField()
    title = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()
    computed = serializers.BooleanField(help_text="A result, which follows from the other changes.")


class RevisionDetailSerializer(RevisionSerializer):
    changes = RevisionChangeSerializer(many=True, allow_null=True, read_only=True)


class ClientLinkSerializer(serializers.ModelSerializer):
    class Meta:
        model = ClientLink
        exclude = ["digest"]


class CreatedClientLinkSerializer(ClientLinkSerializer):
    url = serializers.CharField(read_only=True, help_text="Shown this once.")


class NewClientLinkSerializer(StrictSerializer):
    recipient = words(200)
    editable_files = serializers.BooleanField(default=False, help_text="Word, Excel and DXF too.")
