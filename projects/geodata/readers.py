"""The processes in which the web server has drawings, layers and images read.

A library that crashes or hangs on a file takes only its reader with it, and a long import does not
hold the web server's interpreter. Readers start on first use and stop when left idle.
"""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from calcnote import InputError, Label, Text
from calcnote.isolation import EngineCrashError, EngineProcess, Overseer

MOST_SECONDS = 120
_IDLE_SECONDS = 600
_CRASHED = Text(
    "Reading these files failed: one is damaged, or needs more memory than the server has. Export it again, with only the layers that you need.",
    "La lecture de ces fichiers a échoué : l'un d'eux est endommagé, ou demande plus de mémoire que n'en a le serveur. Exportez-le de nouveau, avec les seules couches utiles.",
)
_TOO_LONG = Text(
    "Reading these files was stopped after {seconds} s. Export only the layers that you need.",
    "La lecture de ces fichiers a été interrompue après {seconds} s. N'exportez que les couches utiles.",
)
_BUSY = Text(
    "The server is reading other files. Try again in a moment.",
    "Le serveur lit d'autres fichiers. Réessayez dans un instant.",
)

Result = TypeVar("Result")


class _Deadline(Overseer):
    def __init__(self) -> None:
        self.end = time.monotonic() + MOST_SECONDS

    def tick(self, fraction: float, message: Label) -> bool:
        if time.monotonic() > self.end:
            raise InputError(_TOO_LONG.format(seconds=MOST_SECONDS), field="file")
        return False


class _Reader:
    def __init__(self) -> None:
        self.engine, self.lock = EngineProcess([]), threading.Lock()
        self.topic = ""
        self.retirement: threading.Timer | None = None

    def call(self, function: Callable[..., Any], arguments: tuple[Any, ...], topic: str) -> Any:
        with self.lock:
            if self.retirement:
                self.retirement.cancel()
            self.topic = topic or self.topic
            try:
                return self.engine.compute_part(
                    f"{__name__}:_apply", function, arguments, _Deadline()
                )
            except EngineCrashError:
                raise InputError(_CRASHED, field="file") from None
            finally:
                self.retirement = threading.Timer(_IDLE_SECONDS, self._retire)
                self.retirement.daemon = True
                self.retirement.start()

    def _retire(self) -> None:
        with self.lock:
            self.engine.stop()
            self.topic = ""


def _apply(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    return function(*arguments)


_READERS = (_Reader(), _Reader())
# Requests that wait for a reader must leave the web server some of its eight threads.
_PLACES = threading.BoundedSemaphore(5)


def in_reader(function: Callable[..., Result], *arguments: Any, topic: str = "") -> Result:
    """`function` must not need Django. Calls on one `topic` go to one reader, which may remember."""
    if not _PLACES.acquire(blocking=False):
        raise InputError(_BUSY, field="file")
    try:
        reader = min(
            _READERS,
            key=lambda item: (not topic or item.topic != topic, item.lock.locked()),
        )
        return reader.call(function, arguments, topic)
    finally:
        _PLACES.release()
