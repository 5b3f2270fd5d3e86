"""The pieces of a report as the items that Typst sets."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from calcnote.figures import Figure, Plan, Profile, Sketch
from calcnote.note import Equation, Paragraph, Step
from calcnote.tables import Table
from calcnote.text import Locale
from reports import words
from reports.description import CheckLine, Cover, Image, Register, Report, Verdict
from reports.numbering import Checks, Givens, Numbered, Piece, Title, pieces
from reports.outline import verdict
from reports.pdf import items
from reports.pdf.compiler import compile_document
from reports.pdf.items import Item
from reports.pdf.pages import LANDSCAPE, PORTRAIT, keep_openings_together
from reports.pdf.tables import table_items
from reports.plots import figure_svg, least_profile_height

Progress = Callable[[float], None]
Files = dict[str, bytes]
_MOST_PORTRAIT_STATIONS = 32
_HEADING_AND_CAPTION = 60  # the points of a page that a figure leaves to them
_OPENING_AND_CAPTION = 115  # on an upright page: two headings and a line of text too
# Smaller bands are hard to read: an upright page, with fewer stations, is better.
_MOST_REDUCED = 0.85
_SHARE_BEFORE_TYPESETTING = 0.7  # of the time: drawing the figures takes most of it


def report_pdf(report: Report, locale: Locale, progress: Progress) -> bytes:
    files: Files = {}
    placed: list[Item] = []
    everything = list(pieces(report))
    for done, piece in enumerate(everything):
        progress(_SHARE_BEFORE_TYPESETTING * done / len(everything))
        placed += _items(piece, locale, files)
    keep_openings_together(placed)
    return compile_document(_front(report.cover, locale, files), placed, files)


def _items(piece: Piece, locale: Locale, files: Files) -> list[Item]:
    match piece:
        case Title():
            return [items.heading(piece, locale)]
        case Paragraph():
            return [items.paragraph(piece, locale)]
        case Givens():
            return [items.givens(piece.rows, locale)]
        case Checks():
            rows = [items.check(CheckLine(check), locale) for check in piece.rows]
            return [{"kind": "checks", "rows": rows}]
        case CheckLine():
            return [{"kind": "alert", **items.check(piece, locale)}]
        case Register():
            return [{"kind": "register", "rows": [items.check(x, locale) for x in piece.lines]}]
        case Verdict():
            status, sentence = verdict(piece.checks, locale)
            return [{"kind": "verdict", "status": status, "text": sentence}]
        case Numbered():
            return [item | {"number": piece.number} for item in _numbered(piece, locale, files)]


def _numbered(piece: Numbered, locale: Locale, files: Files) -> list[Item]:
    match block := piece.block:
        case Step() | Equation():
            return [items.formula(block, locale)]
        case Table():
            return table_items(block, locale)
        case Image():
            across, up = block.pixels
            tallest = (PORTRAIT[1] - _OPENING_AND_CAPTION) * across / up
            width = min(PORTRAIT[0] * block.width_percent / 100, tallest)
            file = _filed(block, files)
            return [{"kind": "image", "title": block.title, "file": file, "width": width}]
        case _:
            return [figure_item(block, locale)]


def _filed(image: Image, files: Files) -> str:
    name = f"image-{len(files)}.{image.format}"
    files[name] = image.data
    return name


def figure_item(figure: Figure, locale: Locale) -> Item:
    width, height = LANDSCAPE[0], LANDSCAPE[1] - _HEADING_AND_CAPTION
    landscape = (
        isinstance(figure, Profile)
        and len(figure.stations) > _MOST_PORTRAIT_STATIONS
        and _MOST_REDUCED * least_profile_height(figure, locale, width) <= height
    )
    if not landscape:
        width, height = PORTRAIT[0], PORTRAIT[1] - _OPENING_AND_CAPTION
    return {
        "kind": "figure",
        "title": locale.text(figure.title),
        "svg": figure_svg(figure, locale, width, height),
        "sketch": isinstance(figure, Sketch) and not figure.full_size,
        "landscape": landscape,
        "floats": isinstance(figure, Plan),
        "banded": isinstance(figure, Profile),
    }


def _front(cover: Cover, locale: Locale, files: Files) -> dict[str, Any]:
    say = locale.text
    texts = ("project", "title", "office", "office_address", *words.COVER)
    return {
        "language": locale.language,
        "words": {key: say(text) for key, text in words.DOCUMENT.items()},
        "cover": {
            **{key: getattr(cover, key) or "" for key in texts},
            "kind": say(cover.kind),
            "facts": cover.facts(locale),
            "stale": cover.out_of_date,
            "draft": say(words.DRAFT) if cover.draft else "",
            "issue": f"{say(words.COVER['revision'])} {cover.revision}" if cover.revision else "",
            "logo": _filed(cover.logo, files) if cover.logo else "",
            "revision-titles": [say(title) for title in words.REVISION.values()],
            "revisions": [
                [asdict(line)[key] for key in words.REVISION] for line in cover.revisions
            ],
        },
    }
