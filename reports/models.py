"""What a report stores. Files are rows too, since workers share no disk with the web server."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from projects.models import Project, RunStatus, Sheet, Variant
from projects.models.base import PackedJSONField, Versioned
from projects.models.runs import Job

UNDER_WAY = (RunStatus.QUEUED, RunStatus.RUNNING)


class ReportPlan(Versioned):
    """A variant without one has the default settings, at version 0."""

    variant = models.OneToOneField(Variant, models.CASCADE, related_name="report_plan")
    settings = models.JSONField(default=dict)  # a `reports.study.settings.Settings`

    def __str__(self) -> str:
        return f"{self.variant_id} v{self.version}"


class ReportImage(models.Model):
    """Texts name it by `number`, which a copy of the variant keeps."""

    LOGO = 0

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="report_images")
    number = models.PositiveIntegerField()
    caption = models.CharField(max_length=200, blank=True)
    width_percent = models.PositiveSmallIntegerField(default=100)
    format = models.CharField(max_length=4)
    width_px = models.PositiveIntegerField()
    height_px = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["variant", "number"], name="one_image_per_number")
        ]

    def __str__(self) -> str:
        return self.caption

    @property
    def code(self) -> str:
        return f"{{{{image:{self.number}}}}}"


class CheckAcceptance(models.Model):
    """A failed check that the engineer keeps, as it stood when they wrote their reason."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="acceptances")
    key = models.TextField()
    reason = models.TextField(max_length=2000)
    author = models.CharField(max_length=400)
    at = models.DateTimeField(default=timezone.now)
    accepted = PackedJSONField()  # the `Check`

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["sheet", "key"], name="one_acceptance_per_check")
        ]

    def __str__(self) -> str:
        return self.key


class Revision(models.Model):
    """An issue of the project's report. It never changes, and outlives its variant."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    letter = models.CharField(max_length=3)
    variant_name = models.CharField(max_length=200)
    language = models.CharField(max_length=2)
    date = models.DateField()
    purpose = models.CharField(max_length=200, blank=True)
    author = models.CharField(max_length=200)
    checker = models.CharField(max_length=200)
    issued_by = models.CharField(max_length=400, blank=True)
    issued_at = models.DateTimeField(default=timezone.now)
    figures = PackedJSONField()  # of `reports.study.facts.Fact`, to compare the next one with

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "letter"], name="one_revision_per_letter")
        ]

    def __str__(self) -> str:
        return self.letter

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.project_id, self.pk])


class RevisionFile(models.Model):
    INPUTS = "inputs"  # the project as it stood, beside the keys of `reports.formats`

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="files")
    format = models.CharField(max_length=10)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["revision", "format"], name="one_file_per_format")
        ]

    def __str__(self) -> str:
        return self.format


class ClientLink(models.Model):
    """Whoever holds its secret reads one revision. Only the secret's hash is kept."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="links")
    digest = models.CharField(max_length=64, unique=True)
    recipient = models.CharField(max_length=200, blank=True)
    editable_files = models.BooleanField(default=False)
    created_by = models.CharField(max_length=400)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.recipient


class Build(Job, models.Model):
    """A worker's job: one draft file, or with `issue`, all the files of a new revision."""

    variant = models.ForeignKey(Variant, models.CASCADE, related_name="report_builds")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    language = models.CharField(max_length=2)
    formats = models.JSONField()
    issue = models.JSONField(null=True)  # purpose, author, checker, date
    status = models.CharField(max_length=10, choices=RunStatus, default=RunStatus.QUEUED)
    progress = models.FloatField(default=0)
    message = models.JSONField(null=True)  # a `Label`
    problems = models.JSONField(default=list)
    content = models.BinaryField(null=True)
    revision = models.ForeignKey(Revision, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    heartbeat_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.pk} ({self.status})"
