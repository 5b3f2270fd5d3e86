"""Refuses oversized requests and unstorable values before any view has to."""

import logging
import re
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, RawPostDataException

from calcnote import InputError, Text
from calcnote.files import MOST_FILE_BYTES, read_json
from projects.guards.errors import is_api, refusal
from projects.guards.overtaken import OVERTAKEN, is_overtaken
from projects.guards.policy import Handler
from projects.guards.storable import (
    LARGEST_INTEGER,
    UNSTORABLE_VALUE,
    check_storable,
    is_unstorable,
)

logger = logging.getLogger(__name__)

# Room for the boundaries and the other fields around a file that is just at the limit.
MULTIPART_ENVELOPE_BYTES = 64 * 2**10
_SUSPECT_ESCAPE = re.compile(r"\\u(0000|[dD][89a-fA-F])")
_TOO_LARGE = Text(
    "The request is larger than the limit of {limit} MB.",
    "La requête dépasse la taille limite de {limit} Mo.",
).format(limit=MOST_FILE_BYTES // 2**20)
_JSON_EXPECTED = Text("This address takes JSON.", "Cette adresse attend du JSON.")


def _too_large(request: HttpRequest) -> bool:
    envelope = MULTIPART_ENVELOPE_BYTES if request.content_type == "multipart/form-data" else 0
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0) > MOST_FILE_BYTES + envelope
    except ValueError:
        return False  # Django then reads no body at all.


def _check_embedded_json(text: str, name: str) -> None:
    """Grids post JSON, in which a null character or half a pair is only an escape."""
    if _SUSPECT_ESCAPE.search(text):
        try:
            document = read_json(text.encode())
        except InputError:
            return  # Plain text, or broken JSON that the view will explain.
        check_storable(document, name)


def _check_fields(request: HttpRequest) -> None:
    # curl labels any body as a form, even a file: the API's only forms are multipart.
    has_form = not is_api(request) or request.content_type == "multipart/form-data"
    for name, values in [*request.GET.lists(), *(request.POST.lists() if has_form else ())]:
        for value in values:
            check_storable({name: value}, "URL")
            _check_embedded_json(value, name)
    # The API's own parser checks its JSON, once the caller is known.
    if request.content_type == "application/json" and not is_api(request):
        _check_embedded_json(request.body.decode(errors="replace"), "JSON")


class RequestGuard:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if _too_large(request):
            return refusal(request, InputError(_TOO_LARGE), status=413)
        return self.get_response(request)

    def process_view(
        self, request: HttpRequest, view: Any, positional: Any, named: dict[str, Any]
    ) -> HttpResponse | None:
        numbers = [value for value in named.values() if isinstance(value, int)]
        if "\x00" in request.path or max(numbers, default=0) > LARGEST_INTEGER:
            raise Http404
        try:
            _check_fields(request)
        except InputError as error:
            return refusal(request, error)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """For what the checks above cannot see, such as the inside of an uploaded file."""
        if isinstance(error, InputError):
            return refusal(request, error)
        if isinstance(error, RawPostDataException):  # a form, sent to a view that reads JSON
            return refusal(request, InputError(_JSON_EXPECTED), status=415)
        if is_overtaken(request, error):
            logger.warning("A request was overtaken by another", exc_info=error)
            return refusal(request, InputError(OVERTAKEN), status=409)
        if is_unstorable(error):
            logger.warning("A value could not be stored", exc_info=error)
            return refusal(request, InputError(UNSTORABLE_VALUE))
        return None
