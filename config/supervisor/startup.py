"""What comes before the first request: the data folder, the database and the banner."""

import contextlib
import io
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from calcnote import InputError, Locale, Text
from config.build import BuildError, build
from config.paths import data_folder

# Any number that no other program uses as an advisory lock in this database.
_MIGRATION_LOCK = 0x666F6767


def choose_settings(data: Path | None) -> None:
    """Set the environment, for this process and for its children."""
    if data:
        os.environ["FOGGARA_DATA"] = str(data)
    os.environ["FOGGARA_DATA"] = str(data_folder())
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"


def start_django(data: Path | None) -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured

    choose_settings(data)
    try:
        build()
        django.setup()
    except (BuildError, ImproperlyConfigured) as error:
        message = Text("Foggara cannot start: {cause}", "Foggara ne peut pas démarrer : {cause}")
        raise InputError(message.format(cause=str(error))) from error


@contextlib.contextmanager
def sole_use_of(data: Path) -> Iterator[None]:
    """Hold the data folder. SQLite's lock works on every system, and dies with the process."""
    with contextlib.closing(sqlite3.connect(data / "serve.lock", timeout=1)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            message = Text(
                "Foggara is already running on {folder}. Use that one, or choose another folder with --data.",
                "Foggara est déjà lancé sur {folder}. Utilisez celui-ci, ou choisissez un autre dossier avec --data.",
            )
            raise InputError(message.format(folder=str(data))) from error
        yield


@contextlib.contextmanager
def explaining_database_errors() -> Iterator[None]:
    from django.db import DatabaseError, connection

    try:
        yield
    except DatabaseError as error:
        message = Text(
            "The database cannot be used: {cause}", "La base de données est inutilisable : {cause}"
        )
        raise InputError(message.format(cause=str(error).strip())) from error
    finally:
        connection.close()


def migrate() -> None:
    """Bring the database up to date. On PostgreSQL, services that start together take turns."""
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    with explaining_database_errors():  # closing the connection releases the lock
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", interactive=False, skip_checks=True, stdout=io.StringIO())


def require_broker() -> None:
    from config.supervisor import presence

    try:
        presence.served_queues()
    except (*presence.BROKER_ERRORS, ValueError) as error:
        message = Text(
            "The task queue cannot be reached; check REDIS_URL: {cause}",
            "La file des tâches est injoignable ; vérifiez REDIS_URL : {cause}",
        )
        raise InputError(message.format(cause=str(error))) from error


def announce(port: int, language: str) -> None:
    """Print where to go. Each link ends its line, so that a terminal can open it."""
    from django.conf import settings
    from django.db import connection

    from projects.accounts import first_account_path

    address = settings.FOGGARA_URL or f"http://127.0.0.1:{port}"
    lines = [
        Text("Foggara is ready at {url}", "Foggara est prêt à l'adresse {url}").format(
            url=f"{address}/"
        )
    ]
    if path := first_account_path():
        invitation = Text(
            "Create the first account with this link, which works once: {url}",
            "Créez le premier compte avec ce lien, valable une seule fois : {url}",
        )
        lines.append(invitation.format(url=address + path))
    connection.close()
    lines += [
        Text(
            "The projects page offers example studies to start from.",
            "La page des projets propose des études d'exemple pour commencer.",
        ),
        Text("Data folder: {folder}", "Dossier des données : {folder}").format(
            folder=str(settings.DATA_DIR)
        ),
        Text("Ctrl-C stops everything.", "Ctrl-C arrête tout."),
    ]
    print("\n".join(["", *map(Locale(language).text, lines), ""]), flush=True)
