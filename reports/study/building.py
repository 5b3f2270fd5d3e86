"""Builds documents on a worker. Each change of status is a conditional update, so it happens once."""

import datetime
import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict

from celery import current_app
from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from kombu.exceptions import OperationalError as BrokerError

from calcnote import InputError, Label, Text
from calcnote.progress import CancelledError
from projects.exchange.files import export_project
from projects.models import Project, RunStatus, User, Variant
from projects.models.runs import LABEL, PROBLEMS
from projects.study.overseeing import SECONDS_BETWEEN_REPORTS, reconnecting, record_progress
from projects.study.scheduling import lock_study
from reports.description import Report
from reports.formats import FORMATS
from reports.models import UNDER_WAY, Build, Revision, RevisionFile
from reports.study.compose import Issue, compose
from reports.study.material import Material
from reports.study.revisions import obstacles, store_revision, unsaved_revision

logger = logging.getLogger(__name__)

SILENCE = datetime.timedelta(seconds=45)
MOST_UNDER_WAY = 10  # for one user
_BEAT_SECONDS = 5
_GATHERING = Text("Gathering the results", "Rassemblement des résultats")
_WORKER_LOST = Text(
    "The worker stopped, or ran out of time, before the document was finished. Build it again.",
    "Le service de calcul s'est arrêté, ou a dépassé son délai, avant la fin du document. Le relancer.",
)
_INTERNAL_ERROR = Text(
    "The document stopped on an internal error ({name}). The server's log has the details.",
    "Le document s'est arrêté sur une erreur interne ({name}). Le journal du serveur en a le détail.",
)
_NO_BROKER = Text(
    "The workers cannot be reached. Try again in a moment.",
    "Le service de calcul est injoignable. Réessayer dans un instant.",
)
_TOO_MANY = Text(
    "You already have {most} documents under way. Let some finish, or cancel them.",
    "Vous avez déjà {most} documents en cours. En laisser finir ou en annuler.",
).format(most=MOST_UNDER_WAY)
_ALREADY_ISSUING = Text(
    "A revision of this project is being issued. Wait for it to finish.",
    "Un indice de ce projet est en cours d'émission. Attendre qu'elle se termine.",
)


def builds_of(project: Project) -> QuerySet[Build]:
    return Build.objects.filter(variant__project=project).defer("content")


def request_build(
    variant: Variant, user: User, language: str, formats: Sequence[str], issue: Issue | None = None
) -> Build:
    """A draft has one format. An issue always has the PDF."""
    recover_builds(builds_of(variant.project) | Build.objects.filter(user=user))
    keys = [key for key in FORMATS if key in formats or (issue and key == "pdf")]
    with transaction.atomic():
        lock_study(variant.project)
        under_way = Build.objects.filter(status__in=UNDER_WAY)
        if under_way.filter(user=user).count() >= MOST_UNDER_WAY:
            raise InputError(_TOO_MANY)
        if (
            issue
            and under_way.filter(variant__project=variant.project, issue__isnull=False).exists()
        ):
            raise InputError(_ALREADY_ISSUING)
        if issue and (found := obstacles(Material(variant, language))):
            raise InputError(*found)
        # Only the newest of each kind is kept: a draft is of no use once there is a later one.
        for older in variant.report_builds.filter(language=language).defer("content"):
            alike = bool(older.issue) == bool(issue) and (issue or older.formats == keys)
            if alike and not older.pending:
                older.delete()
        signed = issue and asdict(issue) | {"date": issue.date.isoformat()}
        build = variant.report_builds.create(
            user=user, language=language, formats=keys, issue=signed
        )
    _dispatch(build.pk)
    return builds_of(variant.project).get(pk=build.pk)


def _dispatch(build_id: int) -> None:
    from reports.tasks import build_report  # the task calls `execute` in its turn

    try:
        build_report.apply_async([build_id], queue="quick")
    except (BrokerError, OSError):
        _fail(Build.objects.filter(pk=build_id, status=RunStatus.QUEUED), InputError(_NO_BROKER))


def cancel_build(build: Build) -> None:
    """The worker notices at its next report of progress."""
    Build.objects.filter(pk=build.pk, status__in=UNDER_WAY).update(status=RunStatus.CANCELLED)


def recover_builds(builds: QuerySet[Build]) -> None:
    """Fail those whose worker has gone silent, and send again those that a broker may have lost."""
    silent = builds.filter(status__in=UNDER_WAY, heartbeat_at__lte=timezone.now() - SILENCE)
    for pk, status in silent.values_list("pk", "status"):
        same = silent.filter(pk=pk, status=status)
        if status == RunStatus.RUNNING:
            _fail(same, InputError(_WORKER_LOST))
        elif same.update(heartbeat_at=timezone.now()):
            _dispatch(pk)


def _fail(builds: QuerySet[Build], error: InputError) -> None:
    problems = PROBLEMS.dump_python(error.problems, mode="json")
    builds.update(status=RunStatus.FAILED, problems=problems)


def execute(build_id: int) -> None:
    queued = Build.objects.filter(pk=build_id, status=RunStatus.QUEUED)
    started = {
        "heartbeat_at": timezone.now(),
        "message": LABEL.dump_python(_GATHERING, mode="json"),
    }
    if not queued.update(status=RunStatus.RUNNING, **started):
        return  # cancelled, or delivered twice
    running = Build.objects.filter(pk=build_id, status=RunStatus.RUNNING)
    try:
        build = Build.objects.select_related("variant__project", "user").get(pk=build_id)
        with _heartbeat(running), translation.override(build.language):
            report, revision, files = _gather(build)
            files = _render(report, build, running) | files
            reconnecting(lambda: _store(running, revision, files))
    except (CancelledError, Build.DoesNotExist):
        pass
    except Exception as error:
        if not isinstance(error, InputError):
            logger.exception("Build %s failed", build_id, extra={"build": build_id})
        unknown = InputError(_INTERNAL_ERROR.format(name=type(error).__name__))
        cause = error if isinstance(error, InputError) else unknown
        reconnecting(lambda: _fail(running, cause))


def _gather(build: Build) -> tuple[Report, Revision | None, dict[str, bytes]]:
    if build.issue is None:
        return compose(Material(build.variant, build.language)), None, {}
    issue = Issue(**build.issue | {"date": datetime.date.fromisoformat(build.issue["date"])})
    with transaction.atomic():  # the documents and their inputs must be of one moment
        lock_study(build.variant.project)
        material = Material(Variant.objects.get(pk=build.variant_id), build.language)
        revision = unsaved_revision(material, issue, build.user)
        inputs = export_project(material.project, with_past=False)
        return compose(material, issue), revision, {RevisionFile.INPUTS: inputs}


def _render(report: Report, build: Build, running: QuerySet[Build]) -> dict[str, bytes]:
    """An issue does without drawings where the study has none."""
    formats = [FORMATS[key] for key in build.formats]
    formats = [item for item in formats if item.suits(report) or not build.issue]
    files: dict[str, bytes] = {}
    for index, item in enumerate(formats):
        progress = _reporter(running, item.label, index / len(formats), 1 / len(formats))
        progress(0)
        files[item.key] = item.render(report, build.language, progress)
    return files


def _reporter(
    running: QuerySet[Build], label: Label, start: float, share: float
) -> Callable[[float], None]:
    reported_at = float("-inf")

    def report(fraction: float) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at >= SECONDS_BETWEEN_REPORTS:
            reported_at = time.monotonic()
            record_progress(running, start + share * fraction, label)

    return report


@transaction.atomic
def _store(running: QuerySet[Build], revision: Revision | None, files: dict[str, bytes]) -> None:
    done = {"status": RunStatus.DONE, "progress": 1, "message": None}
    if revision is None:
        (content,) = files.values()
        running.update(content=content, **done)
        return
    lock_study(revision.project)
    if running.select_for_update().values_list("pk").first():
        store_revision(revision, files)
        running.update(revision=revision, **done)


@contextmanager
def _heartbeat(running: QuerySet[Build]) -> Iterator[None]:
    """From a thread, since typesetting is one long call. It stops at the limit of a quick run."""
    stop, deadline = threading.Event(), time.monotonic() + settings.FOGGARA_RUN_SECONDS["quick"]

    def beat() -> None:
        while not stop.wait(_BEAT_SECONDS) and time.monotonic() < deadline:
            with suppress(DatabaseError, InterfaceError):
                running.update(heartbeat_at=timezone.now())
            connection.close()

    if not current_app.conf.task_always_eager:
        threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        stop.set()
