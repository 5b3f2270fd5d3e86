"""Write the report of an exported project or of an example, with nothing set up or running."""

import argparse
import errno
import os
from pathlib import Path

from config.commands import add_language


def add_arguments(parser: argparse.ArgumentParser) -> None:
    from reports.drawing_choices import PAPER_NAMES, SCALE_FIELDS, SCALES

    parser.add_argument(
        "study", metavar="STUDY", help="a .foggara file, or an example: bordj, guelma, chichaoua"
    )
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        action="append",
        metavar="FILE",
        help="ends with .pdf, .docx, .xlsx, .drawings.pdf or .dxf; may be repeated",
    )
    parser.add_argument("--variant", metavar="NAME", help="by default, the last")
    parser.add_argument(
        "--phase", choices=("aps", "apd"), help="instead of the study's own outline"
    )
    parser.add_argument("--detail", choices=("none", "notes", "full"), help="of the annexes")
    add_language(parser)
    drawings = parser.add_argument_group("drawings", "instead of the study's own; N means 1:N")
    drawings.add_argument("--paper", choices=PAPER_NAMES)
    for name in SCALE_FIELDS:
        drawings.add_argument(f"--{name.replace('_', '-')}", type=int, choices=SCALES, metavar="N")


def run(options: argparse.Namespace) -> None:
    from config.temporary import temporary_site
    from reports.formats import format_of

    formats = {target: format_of(target.name) for target in options.out}
    for target in formats:
        if not target.parent.is_dir():
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(target.parent))
    with temporary_site():
        from reports.study.standalone import standalone_report

        report = standalone_report(
            options.study, options.lang, options.variant, options.phase, options.detail
        )
    asked = {name: value for name, _ in report.drawings if (value := getattr(options, name))}
    report.drawings = report.drawings.model_copy(update=asked)
    for target, chosen in formats.items():
        target.write_bytes(chosen.render(report, options.lang))
