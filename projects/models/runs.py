from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from calcnote import Label, Note, Problem
from projects.models.base import PackedJSONField
from projects.models.sheets import Sheet


class RunStatus(models.TextChoices):
    WAITING = "waiting", _("Waiting for other sheets")
    QUEUED = "queued", _("Queued")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Could not be computed")
    CANCELLED = "cancelled", _("Cancelled")


LABEL: TypeAdapter[Label] = TypeAdapter(Label)
PROBLEMS = TypeAdapter(list[Problem])
PENDING = (RunStatus.WAITING, RunStatus.QUEUED, RunStatus.RUNNING)
# The large columns, which lists leave in the database.
BULKY = ("inputs", "note_data")


class Job:
    """What a page shows of any row that a worker carries out."""

    status: Any
    message: Any
    problems: Any

    @property
    def pending(self) -> bool:
        return self.status in PENDING

    @property
    def activity(self) -> Label:
        return LABEL.validate_python(self.message or "")

    @property
    def causes(self) -> list[Problem]:
        return PROBLEMS.validate_python(self.problems)


class Run(Job, models.Model):
    """One execution of a sheet. Once finished it never changes."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="runs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    status = models.CharField(max_length=10, choices=RunStatus, default=RunStatus.WAITING)
    # A run that is not forced is dropped if its inputs turn out to be those of the present result.
    forced = models.BooleanField(default=False)
    progress = models.FloatField(default=0)
    message = models.JSONField(null=True)  # a `Label`
    finish_early = models.BooleanField(default=False)
    problems = models.JSONField(default=list)  # of `Problem`, when it failed

    inputs = PackedJSONField(null=True)
    input_hash = models.CharField(max_length=64, default="")
    input_digests = models.JSONField(default=dict)  # by input, to tell which have changed
    engines = models.JSONField(default=dict)
    note_data = PackedJSONField(null=True)
    # What the study needs without opening the note: see `projects.study.outputs`.
    outputs = models.JSONField(default=dict)
    check_counts = models.JSONField(default=dict)

    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["status"])]
        constraints = [
            models.UniqueConstraint(
                fields=["sheet"], condition=models.Q(status__in=PENDING), name="one_pending_run"
            )
        ]

    def __str__(self) -> str:
        return f"{self.pk} ({self.status})"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.sheet.project_id, self.pk])

    @cached_property
    def note(self) -> Note:
        return Note.from_data(self.note_data)


class RunPart(models.Model):
    """A share of a running calculation that any worker may take. It is deleted with its use."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    index = models.IntegerField()
    function = models.CharField(max_length=300)
    argument = PackedJSONField(null=True)
    result = PackedJSONField(null=True)
    claimed = models.BooleanField(default=False)
    done = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.run_id}.{self.index}"
