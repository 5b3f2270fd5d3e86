"""A request can lose a race with a colleague who deletes what it is working on."""

from datetime import timedelta

from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError
from django.http import HttpRequest
from django.utils import timezone

from calcnote import Text
from projects.models import Change
from projects.models.base import ConflictError

OVERTAKEN = Text(
    "Someone else changed or deleted this at the same moment. Reload, and try again.",
    "Quelqu'un vient de modifier ou de supprimer cet élément. Recharger la page, puis réessayer.",
)
# PostgreSQL's foreign_key_violation and deadlock_detected. The transaction is rolled back.
_SQL_STATES = ("23503", "40P01")
# Longer than any request, and than the transaction that records a deletion.
_RACE_WINDOW = timedelta(minutes=2)


def is_overtaken(request: HttpRequest, error: Exception) -> bool:
    if isinstance(error, DatabaseError):
        state = getattr(error.__cause__, "sqlstate", None)
        return state in _SQL_STATES or "FOREIGN KEY constraint failed" in str(error)
    if isinstance(error, ObjectDoesNotExist):  # with no deletion to explain it, it is a bug
        return _follows_a_deletion(request)
    return isinstance(error, ConflictError)


def _follows_a_deletion(request: HttpRequest) -> bool:
    arguments = request.resolver_match.kwargs if request.resolver_match else {}
    deletions = Change.objects.filter(
        project=arguments.get("project_id", 0), action=Change.Action.DELETED
    )
    return deletions.filter(at__gt=timezone.now() - _RACE_WINDOW).exists()
