"""What the pages of a project share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from calcnote import InputError
from projects.language import active_locale
from projects.models.base import ConflictError

CONFLICT = _(
    "This has been changed since you opened it, by a colleague or in another tab, so nothing was "
    "saved. Your values are still below: see the others in the history, then save again to replace them."
)


@contextmanager
def problems_as_messages(request: HttpRequest) -> Iterator[None]:
    """For an action with no form to go back to: a refusal shows on the next page."""
    try:
        yield
    except InputError as error:
        for message in error.describe(active_locale()):
            messages.error(request, message)


@contextmanager
def problems_on_form(form: forms.BaseForm) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        for message in error.describe(active_locale()):
            form.add_error(None, message)
    except ConflictError as conflict:
        form.data = {**dict(form.data.items()), "version": conflict.current_version}
        form.add_error(None, forms.ValidationError(CONFLICT, code="conflict"))


def form_page(
    request: HttpRequest, template: str, form: forms.BaseForm, **context: Any
) -> HttpResponse:
    status = 409 if form.has_error("__all__", "conflict") else 400 if form.errors else 200
    return render(request, template, {"form": form, **context}, status=status)


def whole_number(text: Any) -> int | None:
    """A number from a query string or a hidden field, where it is one that a database can hold."""
    plain = isinstance(text, str) and text.isascii() and text.isdigit() and len(text) < 10
    return int(text) if plain else None


def download(content: bytes, name: str, extension: str, content_type: str) -> HttpResponse:
    safe = "".join(
        sign if sign.isprintable() and sign not in '/\\:*?"<>|' else "_" for sign in name
    )
    disposition = content_disposition_header(True, f"{safe[:120]}{extension}")
    return HttpResponse(content, content_type, headers={"Content-Disposition": str(disposition)})
