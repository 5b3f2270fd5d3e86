"""The content security policy: a page loads only what this server holds, and map tiles."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]
HEADER = "Content-Security-Policy"


def page_policy() -> str:
    images = " ".join(["img-src 'self' data: blob:", *settings.FOGGARA_TILE_HOSTS])
    closed = "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    return f"default-src 'self'; {images}; {closed}"


def content_security_policy(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Browsers show a PDF in an embedded viewer, which the policy would block.
        if response.get("Content-Type") != "application/pdf":
            response.headers.setdefault(HEADER, page_policy())
        return response

    return respond
