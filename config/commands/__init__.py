"""One module per subcommand, with `add_arguments(parser)` and `run(options)`.

`--help` imports them all, so each imports what it needs inside `run`.
"""

from __future__ import annotations

import argparse
import errno
import json
import os
import time
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from calcnote import Note

_START_AND_EXIT_S = 1.0  # the interpreter's own, which no clock of ours sees
_PDF_S = 4.0


def add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lang", choices=("fr", "en"), default="en", help="language of the output")


def add_note_arguments(parser: argparse.ArgumentParser) -> None:
    add_language(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the note as a PDF")


def print_json(document: Any) -> None:
    print(json.dumps(document, ensure_ascii=False, allow_nan=False))


def write_pdf(note: Note, options: argparse.Namespace) -> None:
    if options.pdf:
        from reports.pdf import Cover, note_pdf

        cover = Cover(date=date.today().isoformat(), engines=note.engines)
        options.pdf.write_bytes(note_pdf(note, options.lang, cover))


def print_note(note: Note, options: argparse.Namespace) -> None:
    """With `--json`, its results beside its checks and warnings; otherwise its summary."""
    from calcnote.documents import checks_document, summary_text

    if options.json:
        warnings = [note.locale(options.lang).text(warning) for warning in note.warnings]
        print_json(
            {**note.results, "checks": checks_document(note, options.lang), "warnings": warnings}
        )
    else:
        print(summary_text(note, options.lang))


def add_search_arguments(parser: argparse.ArgumentParser, out_help: str) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--rules", type=Path, required=True, metavar="R.json")
    parser.add_argument(
        "--seconds", type=float, default=60.0, metavar="N", help="for the whole command (60)"
    )
    parser.add_argument("--seed", type=int, default=1, metavar="S")
    parser.add_argument("--out", type=Path, metavar="OUT.inp", help=out_help)
    add_note_arguments(parser)


def check_search_options(options: argparse.Namespace, most_seconds: float) -> None:
    """Before a search, so that its result is never lost to a mistyped folder."""
    from calcnote import InputError, Text

    if not 0 < options.seconds <= most_seconds:
        message = Text(
            "--seconds must be above 0 and at most {most}.",
            "--seconds doit être supérieur à 0 et au plus égal à {most}.",
        )
        raise InputError(message.format(most=most_seconds))
    for target in (options.out, options.pdf):
        if target and not target.parent.is_dir():
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(target.parent))


def seconds_left(options: argparse.Namespace, started: float) -> float:
    """What a search may use of `--seconds`; writing the result takes about as long as reading did."""
    reading = time.monotonic() - started
    kept = _START_AND_EXIT_S + reading / 2 + (_PDF_S if options.pdf else 0)
    return max(options.seconds - reading - kept, options.seconds / 4)
