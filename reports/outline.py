"""The order in which every medium presents a note: findings, body, then annexes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from calcnote.checks import Check, Offender, brief
from calcnote.note import Block, Heading, Note, Paragraph
from calcnote.text import Label, Locale
from reports import words

# Neighbours of these kinds are set together, as the rows of one table.
_GROUPED = ("given", "check")


@dataclass
class Section:
    """A first-level heading and what follows it. A note may open with an untitled section."""

    title: Label
    blocks: list[Block] = field(default_factory=list)


@dataclass
class Outline:
    findings: list[Block] = field(default_factory=list)
    warnings: list[Paragraph] = field(default_factory=list)
    body: list[Section] = field(default_factory=list)
    annexes: list[Section] = field(default_factory=list)


def outline(note: Note) -> Outline:
    """An annex block in a main section goes to an annex named after that section."""
    result = Outline(body=[Section("")])
    annex: Section | None = None
    within_annex = False
    for block in note.blocks:
        if isinstance(block, Paragraph) and block.warning:
            result.warnings.append(block)
        elif block.detail == "finding":
            result.findings.append(block)
        elif isinstance(block, Heading) and block.level == 1 and block.detail == "main":
            result.body.append(Section(block.text))
            annex, within_annex = None, False
        elif block.detail == "main":
            result.body[-1].blocks.append(block)
        elif isinstance(block, Heading) and (block.level == 1 or not within_annex):
            annex, within_annex = Section(block.text), block.level == 1
            result.annexes.append(annex)
        else:
            if annex is None:
                annex = Section(result.body[-1].title or words.DETAILS)
                result.annexes.append(annex)
            annex.blocks.append(block)
    result.body = [section for section in result.body if section.blocks]
    result.annexes = [section for section in result.annexes if section.blocks]
    return result


def runs(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Consecutive givens together, consecutive checks together, any other block alone."""
    for kind, neighbours in groupby(blocks, key=lambda block: block.kind):
        if kind in _GROUPED:
            yield list(neighbours)
        else:
            yield from ([block] for block in neighbours)


def unmet(checks: Sequence[Check]) -> list[Check]:
    """Failed checks, then those that could not be evaluated."""
    return [c for status in ("fail", "not-evaluated") for c in checks if c.status == status]


def verdict(checks: Sequence[Check], locale: Locale) -> tuple[str, str]:
    """The worst status, and a sentence that counts the checks."""
    counts, total = Counter(check.status for check in checks), len(checks)
    if counts["pass"] == total:
        sentence = words.ONE_PASSED if total == 1 else words.ALL_PASSED.format(count=total)
        return "pass", locale.text(sentence)
    parts = [words.TALLY.format(passed=counts["pass"], count=total)]
    if counts["fail"]:
        parts.append(words.TALLY_FAILED.format(count=counts["fail"]))
    if counts["not-evaluated"]:
        parts.append(words.TALLY_UNKNOWN.format(count=counts["not-evaluated"]))
    return "fail" if counts["fail"] else "not-evaluated", " ".join(map(locale.text, parts))


def offenders(check: Check, locale: Locale, most: int = 30) -> str:
    """`Elements concerned (2): J4 (12.3 m), J7 (18 m)`, unless the comparison says it all."""
    count = len(check.offenders)
    if check.relation is None or count < 2:
        return ""
    names = ", ".join(
        item.element if item.value is None else f"{item.element} ({_beside(item, check, locale)})"
        for item in check.offenders[:most]
    )
    rest = " " + locale.text(words.OTHERS.format(count=count - most)) if count > most else ""
    return f"{locale.text(words.OFFENDERS.format(count=count))} {names}{rest}"


def _beside(offender: Offender, check: Check, locale: Locale) -> str:
    """Rounded no further than keeps it clear of its limit."""
    value, limit = offender.value or 0, offender.limit or check.limit or 0
    return locale.quantity(brief(value, limit), check.unit)


def titled(label: Label, unit: str, locale: Locale) -> str:
    """`Pressure (m)`."""
    text = locale.text(label)
    return f"{text} ({locale.unit(unit)})".strip() if unit else text
