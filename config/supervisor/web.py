"""The web server: `python -m config.supervisor.web PORT LANG` is the one that `serve` starts."""

import contextlib
import errno
import gc
import http.client
import signal
import socket
import sys
import time
from typing import Any

from calcnote import InputError, Text
from calcnote.files import MOST_FILE_BYTES
from config.supervisor import startup
from config.supervisor.processes import Child, follow_parent

LOOPBACK = "127.0.0.1"
THREADS = 8
WORKERS_START_S = 30
# The largest file and its form. Past this the server answers 413 on reading the headers.
LARGEST_REQUEST_BYTES = MOST_FILE_BYTES + 2**20


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = Text(
                "Port {port} is in use, perhaps by Foggara in another window. Stop that program, or choose another port with --port.",
                "Le port {port} est occupé, peut-être par Foggara dans une autre fenêtre. Arrêtez ce programme, ou choisissez un autre port avec --port.",
            )
        else:
            message = Text(
                "Cannot listen on {host}, port {port}: {cause}.",
                "Impossible d'écouter sur {host}, port {port} : {cause}.",
            )
        raise InputError(message.format(host=host, port=str(port), cause=str(error))) from error


def free_port(port: int) -> int:
    """`port`, or any for 0, once it is free: a server that was just killed holds it a moment."""
    for _ in range(10):
        with contextlib.suppress(InputError), listen(LOOPBACK, port) as probe:
            return probe.getsockname()[1]
        time.sleep(0.1)
    listen(LOOPBACK, port).close()
    return port


def web_server(port: int, language: str) -> Child:
    return Child("The web server", ["-X", "utf8", "-m", __name__, str(port), language])


def is_healthy(port: int) -> bool:
    # http.client, because urllib would send the request through the user's proxy.
    with contextlib.closing(http.client.HTTPConnection(LOOPBACK, port, timeout=5)) as connection:
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False


def serve_requests(listener: socket.socket) -> None:
    """Answer until Ctrl-C or SIGTERM, then finish the requests in hand."""
    import waitress
    from django.conf import settings
    from django.urls import get_resolver

    from config.wsgi import application

    get_resolver().check()  # loads every view
    # Or each full collection walks all that is imported, and holds up the requests in hand.
    gc.freeze()
    proxy: dict[str, Any] = {}
    if settings.FOGGARA_BEHIND_PROXY:
        proxy = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    waitress.create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=400,
        max_request_body_size=LARGEST_REQUEST_BYTES,
        ident="Foggara",
        **proxy,
    ).run()


def _serve_under_supervision(port: int, language: str) -> None:
    """Announce the address only once a run sent to it would be computed."""
    follow_parent()
    startup.start_django(None)

    from django.conf import settings
    from django.urls import get_resolver

    from config.supervisor import presence

    get_resolver().check()  # loads every view while the workers start
    deadline = time.monotonic() + WORKERS_START_S
    with listen(LOOPBACK, port) as listener:
        with contextlib.suppress(*presence.BROKER_ERRORS):
            while time.monotonic() < deadline and not presence.served_queues() >= set(
                settings.FOGGARA_QUEUES
            ):
                time.sleep(0.05)
        startup.announce(port, language)
        serve_requests(listener)


if __name__ == "__main__":
    _serve_under_supervision(int(sys.argv[1]), sys.argv[2])
