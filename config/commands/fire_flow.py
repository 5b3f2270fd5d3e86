"""Draw a fire flow at each junction of a water network in turn, at time zero."""

from __future__ import annotations

import argparse
from pathlib import Path

from config.commands import add_note_arguments, print_note, write_pdf


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument(
        "--flow", type=float, required=True, metavar="L_S", help="the constant flow added, in l/s"
    )
    parser.add_argument(
        "--min-pressure", type=float, metavar="M", help="the least pressure during a fire (10)"
    )
    parser.add_argument(
        "--available",
        action="store_true",
        help="also seek the flow available and the coverage, as --pdf does; several times slower",
    )
    add_note_arguments(parser)


def run(options: argparse.Namespace) -> None:
    from calcnote import InputError, Text
    from calcnote.note import Paragraph
    from hydraulics.calc.analyses.fire.inputs import FireFlowInputs
    from hydraulics.calc.analyses.fire.survey import survey
    from hydraulics.calc.analyses.fire.verdict import brief_note
    from hydraulics.calc.network.rules import FIRE_FLOW, FIRE_MIN_PRESSURE
    from hydraulics.formats import read_network

    least = (
        FIRE_MIN_PRESSURE.general.value if options.min_pressure is None else options.min_pressure
    )
    for flag, value, most in (
        ("--flow", options.flow, FIRE_FLOW.maximum),
        ("--min-pressure", least, FIRE_MIN_PRESSURE.maximum),
    ):
        if not 0 <= value <= most:
            message = Text(
                "{flag} must lie between 0 and {most}.",
                "{flag} doit être compris entre 0 et {most}.",
            )
            raise InputError(message.format(flag=flag, most=most))
    imported = read_network(*options.files)
    in_full = options.available or bool(options.pdf)
    inputs = FireFlowInputs.model_construct(
        **dict(imported.network),
        fire_flow_l_s=options.flow,
        fire_min_pressure_m=least,
        seek_available_flow=in_full,
    )
    found = survey(inputs, None, is_sound=True)
    if in_full:
        from hydraulics.calc.analyses.fire.calculation import full_note

        note = full_note(found)
    else:
        note = brief_note(found)
    note.blocks[:0] = [Paragraph(text=warning, warning=True) for warning in imported.warnings]
    write_pdf(note, options)
    print_note(note, options)
