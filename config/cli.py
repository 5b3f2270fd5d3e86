"""The `foggara` command. Each module of `config.commands` is one subcommand."""

import argparse
import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from config import commands

EXIT_BAD_INPUT = 2
_SERVERS = ("serve", "web", "worker")
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # Python's own is 700


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    """With the command that `arguments` name, or with all of them for the help."""
    parser = argparse.ArgumentParser(prog="foggara", description="Municipal water design studies.")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    names = [found.name.replace("_", "-") for found in pkgutil.iter_modules(commands.__path__)]
    for name in [name for name in arguments[:1] if name in names] or names:
        module = importlib.import_module(f"{commands.__name__}.{name.replace('-', '_')}")
        subparser = subparsers.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def _keep_libraries_off_standard_output() -> None:
    """HiGHS prints the odd line from C, which would spoil a JSON document: send it to stderr."""
    if not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="backslashreplace")
        os.dup2(2, 1)


def _tune_this_process(command: str) -> None:
    # What a command imports and reads lives to its end, so searching it for cycles is wasted.
    if command not in _SERVERS:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # We use none, and pydantic would open every installed package's metadata to find them.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Matrices are small and workers are the unit of parallel work: threads would only compete.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(variable, "1")


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = sys.argv[1:] if argv is None else argv
    if argv is None and arguments:
        _tune_this_process(arguments[0])
    options = _parser(arguments).parse_args(arguments)
    if argv is None and "json" in options:
        _keep_libraries_off_standard_output()

    from calcnote import InputError, Locale

    try:
        return options.run(options) or 0
    except InputError as error:
        causes = error.describe(Locale(getattr(options, "lang", "en")))
    except OSError as error:
        causes = [f"{error.filename}: {error.strerror}" if error.filename else str(error)]
    for cause in causes:
        print(f"foggara: {cause}", file=sys.stderr)
    return EXIT_BAD_INPUT
