"""The tables and figures that a chapter keeps of a note, and how its sentences refer to them."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcnote import Locale, Text
from calcnote.figures import Axis, Chart, Figure, Profile
from calcnote.note import Block, Paragraph
from calcnote.tables import Table
from reports import words
from reports.cells import row_count
from reports.description import Report
from reports.numbering import Numbered, pieces
from reports.outline import outline
from reports.study.computed import Computed
from reports.study.contributions import presentation_of
from reports.study.outlines import detail_of
from reports.study.settings import Settings

_MOST_BODY_ROWS = 30
# For one, for two, and for a run of them.
_TABLES = (
    Text("table {first}", "tableau\u00a0{first}"),
    Text("tables {first} and {last}", "tableaux\u00a0{first} et {last}"),
    Text("tables {first} to {last}", "tableaux\u00a0{first} à {last}"),
)
_FIGURES = (
    Text("figure {first}", "figure\u00a0{first}"),
    Text("figures {first} and {last}", "figures\u00a0{first} et {last}"),
    Text("figures {first} to {last}", "figures\u00a0{first} à {last}"),
)


def exhibits_of(item: Computed, settings: Settings) -> list[Block]:
    return [_bare(b) if isinstance(b, Profile) else b for b in _chosen(item, settings)]


def _bare(profile: Profile) -> Chart:
    """Its lines alone. With its bands and fittings it fills a page, in the annex and the drawings."""
    return Chart(
        title=profile.title,
        x_axis=Axis(label=words.CHAINAGE, unit="m"),
        y_axis=Axis(label=words.LEVEL, unit="m"),
        series=profile.series,
    )


def _chosen(item: Computed, settings: Settings) -> list[Block]:
    shown, parts = presentation_of(item.sheet.calculation), outline(item.note)
    any_length = shown.long_tables and settings.phase == "apd" and detail_of(settings) == "none"
    blocks = [
        block
        for section in parts.body
        for block in section.blocks
        if not isinstance(block, Table) or any_length or row_count(block) <= _MOST_BODY_ROWS
        if not _flat(block)
    ]
    found = [block for block in parts.findings if not isinstance(block, Paragraph)]
    if shown.body is None or (shown.body and not _has_keys(blocks)):
        firsts = [next((b for b in blocks if isinstance(b, k)), None) for k in (Table, Figure)]
        return found + [block for block in blocks if any(block is first for first in firsts)]
    return found + [
        block
        for block in blocks
        if isinstance(block, Table | Figure | Paragraph) and block.key in shown.body
    ]


def _flat(block: Block) -> bool:
    """A chart of level lines tells no more than the sentence above it."""
    return isinstance(block, Chart) and all(len(set(series.y)) < 2 for series in block.series)


def _has_keys(blocks: list[Block]) -> bool:
    """A note stored by an earlier release may have none."""
    return any(block.key for block in blocks if isinstance(block, Table | Figure))


@dataclass(frozen=True)
class Citation:
    """A paragraph that can be worded only once the exhibits of its passages have their numbers."""

    paragraph: Paragraph
    passages: list[tuple[str, list[Block]]]


def word_citations(report: Report, citations: Sequence[Citation], locale: Locale) -> None:
    numbers = {id(x.block): x.number for x in pieces(report) if isinstance(x, Numbered)}
    for citation in citations:
        sentences = []
        for text, blocks in citation.passages:
            tables = [numbers[id(block)] for block in blocks if isinstance(block, Table)]
            figures = [numbers[id(block)] for block in blocks if isinstance(block, Figure)]
            cited = ", ".join(
                locale.text(wordings[min(len(found), 3) - 1].format(first=found[0], last=found[-1]))
                for wordings, found in ((_TABLES, tables), (_FIGURES, figures))
                if found
            )
            sentences.append(f"{text.removesuffix('.')} ({cited})." if cited else text)
        citation.paragraph.text = " ".join(sentences)
