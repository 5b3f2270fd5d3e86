"""Reads settings from the environment and from the data folder."""

import os
import re
import secrets
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import dj_database_url
import tzlocal
from django.core.exceptions import ImproperlyConfigured
from django.utils.log import CallbackFilter

from config.logs import worth_logging

# A large import holds SQLite's one write lock for seconds; the others wait their turn.
SQLITE_BUSY_TIMEOUT_S = 60


def flag(name: str) -> bool:
    return os.environ.get(name, "").strip().lower() in ("1", "true", "yes", "on")


def names(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def tile_hosts() -> list[str]:
    """Origins that an editor may choose for map tiles. None is called until one is chosen."""
    hosts = names("FOGGARA_TILE_HOSTS") or ["https://tile.openstreetmap.org"]
    return [] if hosts == ["none"] else hosts


def public_url() -> str:
    """`FOGGARA_URL`, the address that users type, such as https://eau.example.org; or ""."""
    url = os.environ.get("FOGGARA_URL", "").strip().rstrip("/")
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d+)?", url):
        raise ImproperlyConfigured("FOGGARA_URL must look like https://host or http://host:8000")
    return url


def https() -> bool:
    return public_url().startswith("https://")


def allowed_hosts() -> list[str]:
    public = re.sub(r"^https?://|:\d+$", "", public_url())
    return ["127.0.0.1", "localhost", "[::1]", *public.split(), *names("FOGGARA_HOSTS")]


def secret_key(data: Path) -> str:
    """`SECRET_KEY`, else a key generated at the first start, which only its owner can read."""
    if key := os.environ.get("SECRET_KEY"):
        return key
    path = data / "secret-key"
    if not path.exists() or not path.stat().st_size:
        draft = path.with_suffix(f".{os.getpid()}")
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(64), encoding="ascii")
        draft.replace(path)
    return path.read_text(encoding="ascii").strip()


def logging() -> dict[str, Any]:
    """To standard error: as text, or as JSON with `FOGGARA_LOG_FORMAT=json`."""
    as_json = os.environ.get("FOGGARA_LOG_FORMAT") == "json"
    level = (os.environ.get("FOGGARA_LOG_LEVEL") or "WARNING").upper()
    if level not in ("DEBUG", "INFO", "WARNING", "ERROR"):
        raise ImproperlyConfigured("FOGGARA_LOG_LEVEL must be DEBUG, INFO, WARNING or ERROR")
    text = {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": "config.logs.JSONFormatter"} if as_json else text},
        "filters": {"useful": {"()": CallbackFilter, "callback": worth_logging}},
        "handlers": {
            "stderr": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["useful"]}
        },
        "root": {"handlers": ["stderr"], "level": level},
        "loggers": {
            "django": {"handlers": [], "level": level},
            # A refused form or a missing page is the user's business, unless details are asked for.
            "django.request": {"level": "ERROR" if level == "WARNING" else level},
            "waitress.queue": {"level": "ERROR"},
        },
    }


def database(data: Path) -> dict[str, Any]:
    """`DATABASE_URL`, else SQLite in the data folder."""
    found: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": data / "foggara.sqlite3",
    }
    if url := os.environ.get("DATABASE_URL"):
        try:
            found = dict(dj_database_url.parse(url))
        except ValueError as error:
            raise ImproperlyConfigured(
                "DATABASE_URL must look like postgresql://user:password@host:5432/name"
            ) from error
    options = found.setdefault("OPTIONS", {})
    if found["ENGINE"].endswith("sqlite3"):
        found["NAME"] = data / found["NAME"]  # a relative name is the same file for every process
        # IMMEDIATE takes the write lock at BEGIN: a transaction that asks for it later is refused
        # at once, whatever the timeout.
        options.update(transaction_mode="IMMEDIATE", timeout=SQLITE_BUSY_TIMEOUT_S)
        options["init_command"] = "PRAGMA journal_mode=WAL"
    elif found["ENGINE"].endswith("postgresql"):
        options.setdefault("connect_timeout", 5)
        found.update(CONN_MAX_AGE=60, CONN_HEALTH_CHECKS=True)
    return found


def count(name: str, default: int) -> int:
    given = os.environ.get(name, "").strip() or str(default)
    if not (given.isascii() and given.isdigit() and int(given) > 0):
        raise ImproperlyConfigured(f"{name} must be a whole number above 0")
    return int(given)


def time_zone() -> str:
    chosen = os.environ.get("FOGGARA_TIME_ZONE", "")
    try:
        return ZoneInfo(chosen or tzlocal.get_localzone_name() or "UTC").key
    except (LookupError, ValueError, OSError):
        if chosen:
            raise ImproperlyConfigured("FOGGARA_TIME_ZONE must look like Africa/Algiers") from None
        return "UTC"
