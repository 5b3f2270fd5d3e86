"""Keeps a running calculation and its row in step: progress, heartbeat, cancel, time, shared work."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from celery import current_app
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models import QuerySet
from django.utils import timezone
from kombu.exceptions import OperationalError as BrokerError

from calcnote import InputError, Label, Monitor, Text
from calcnote.isolation import EngineProcess, Overseer
from calcnote.progress import CancelledError
from projects.models import Run, RunPart, RunStatus
from projects.models.runs import LABEL

Result = TypeVar("Result")
SECONDS_BETWEEN_REPORTS = 0.25
MOST_HELPERS = 16
_RECONNECTION_PAUSES = (0.1, 0.5, 1, 2, 4)  # seconds
_SHARED = -1  # the index of the row that holds what all parts read

_TOO_LONG = Text(
    "The calculation was stopped at this server's limit of {seconds} seconds.",
    "Le calcul a été arrêté à la limite de {seconds} secondes fixée sur ce serveur.",
)


def reconnecting(work: Callable[[], Result]) -> Result:
    """Do `work`, which must be safe to repeat, through a short loss of the database."""
    for pause in () if connection.in_atomic_block else _RECONNECTION_PAUSES:
        try:
            return work()
        except (OperationalError, InterfaceError):
            connection.close()
            time.sleep(pause)
    return work()


def record_progress(running: QuerySet[Any], fraction: float, message: Label) -> None:
    """Also a heartbeat. Raises `CancelledError` once the job's row has left `running`."""
    state = {
        "progress": min(fraction, 1) if fraction > 0 else 0,
        "message": LABEL.dump_python(message, mode="json"),
        "heartbeat_at": timezone.now(),
    }
    if not reconnecting(lambda: running.update(**state)):
        raise CancelledError


class RunMonitor(Monitor):
    def __init__(self, run: Run) -> None:
        self._running = Run.objects.filter(pk=run.pk, status=RunStatus.RUNNING)
        self._limit = settings.FOGGARA_RUN_SECONDS[run.sheet.definition.pace]
        self._started_at = self._reported_at = time.monotonic()
        self._finish_early = False

    def report(self, fraction: float, message: Label = "") -> None:
        now = time.monotonic()
        if now - self._reported_at < SECONDS_BETWEEN_REPORTS:
            return
        if now - self._started_at > self._limit:
            raise InputError(_TOO_LONG.format(seconds=self._limit))
        record_progress(self._running, fraction, message)
        self._finish_early = reconnecting(self._running.filter(finish_early=True).exists)
        self._reported_at = time.monotonic()

    def should_finish(self) -> bool:
        return self._finish_early


class RunOverseer(Overseer):
    """For the worker that owns the run."""

    def __init__(self, run: Run, engine: EngineProcess) -> None:
        self._run, self._engine, self._monitor = run, engine, RunMonitor(run)
        self._share_done: float | None = None

    def tick(self, fraction: float, message: Label) -> bool:
        self._monitor.report(fraction if self._share_done is None else self._share_done, message)
        return self._monitor.should_finish()

    def split(self, function: str, shared: Any, parts: list[Any]) -> list[Any]:
        """Offer the parts to idle workers, and work on them too.

        Nothing is waited for: a part that another worker holds is done here again once none is
        free, so a helper that dies or never comes costs only time.
        """
        rows = RunPart.objects.bulk_create(
            RunPart(run=self._run, index=index, function=function, argument=argument)
            for index, argument in enumerate([shared, *parts], _SHARED)
        )
        ours = RunPart.objects.filter(pk__gt=rows[0].pk, run=self._run)
        with suppress(BrokerError, OSError):
            for _ in range(min(len(parts) - 1, MOST_HELPERS)):
                current_app.send_task("projects.help_run", [rows[0].pk], queue="long")
        unfinished = ours.filter(done=False)
        while left := list(unfinished.values_list("index", flat=True).order_by("claimed", "index")):
            self._share_done = 1 - len(left) / len(parts)
            part = ours.filter(index=left[0])
            part.update(claimed=True)
            result = self._engine.compute_part(function, shared, parts[left[0]], self)
            part.update(result=result, done=True)
            self.tick(0, "")
        self._share_done = None
        results = [row.result for row in ours.only("result").order_by("index")]
        RunPart.objects.filter(run=self._run).delete()
        return results


class _Helping(Overseer):
    def __init__(self, part: RunPart) -> None:
        self._wanted = RunPart.objects.filter(pk=part.pk, done=False, run__status=RunStatus.RUNNING)

    def tick(self, fraction: float, message: Label) -> bool:
        if not self._wanted.exists():
            raise CancelledError
        return False


def help_with(shared_id: int, engine: EngineProcess) -> None:
    """Take free parts of another worker's run, from the far end. Errors are left to their owner."""
    shared = RunPart.objects.filter(pk=shared_id, run__status=RunStatus.RUNNING).first()
    if shared is None:
        return
    live = RunPart.objects.filter(run=shared.run_id, run__status=RunStatus.RUNNING)
    free = live.filter(claimed=False, function=shared.function, index__gt=_SHARED).order_by(
        "-index"
    )
    with suppress(Exception):
        while (part := free.first()) and live.filter(pk=shared_id).exists():
            if RunPart.objects.filter(pk=part.pk, claimed=False).update(claimed=True):
                result = engine.compute_part(
                    part.function, shared.argument, part.argument, _Helping(part)
                )
                RunPart.objects.filter(pk=part.pk).update(result=result, done=True)
