"""Find the cheapest diameters that meet a file of rules."""

from __future__ import annotations

import argparse
import time
from typing import TYPE_CHECKING

from config.commands import (
    add_search_arguments,
    check_search_options,
    print_note,
    seconds_left,
    write_pdf,
)

if TYPE_CHECKING:
    from calcnote import Note, Text
    from hydraulics.calc.sizing.optimise import Outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_search_arguments(parser, "write the sized network")


def run(options: argparse.Namespace) -> None:
    started = time.monotonic()
    from calcnote import InputError
    from calcnote.files import read_file
    from hydraulics.calc.sizing.obstacles import obstacles
    from hydraulics.calc.sizing.optimise import MOST_SECONDS, optimise
    from hydraulics.calc.sizing.rules_file import read_rules
    from hydraulics.formats import read_network, write_network

    check_search_options(options, MOST_SECONDS)
    rules, warnings = read_rules(read_file(options.rules))
    imported = read_network(*options.files)
    brief = rules.brief(imported.network)
    if options.out:
        write_network(imported.network, options.out)  # refuses a wrong name before the search
    outcome = optimise(brief, seconds_left(options, started), options.seed % 2**64)
    verdict, warnings = outcome.verdict, imported.warnings + warnings
    if options.out and verdict.holds:
        written = write_network(brief.built(verdict.design), options.out)
        options.out.write_bytes(written.content)
        warnings += written.warnings
    note = _note(outcome, warnings, options)
    write_pdf(note, options)
    print_note(note, options)
    if not verdict.holds:
        raise InputError(*obstacles(verdict))


def _note(outcome: Outcome, warnings: list[Text], options: argparse.Namespace) -> Note:
    """The rules name no currency."""
    from calcnote import NoteBuilder
    from hydraulics.calc.sizing import note as parts
    from hydraulics.calc.sizing.words import TITLE

    note = NoteBuilder(TITLE)
    parts.write_summary(note, outcome, money="")
    for warning in warnings:
        note.warning(warning)
    if options.pdf:
        note.heading(parts.ASSUMPTIONS)
        parts.write_body(note, outcome, options.seed)
    else:
        parts.write_checks(note, outcome.verdict)
    return note.build()
