"""A whole report as plain data, which every format renders. Nothing here needs Django.

Plain strings are users' own text; `Text` is worded by the reader's `Locale`.
"""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from calcnote.checks import Check
from calcnote.note import Block, Note
from calcnote.text import Label, Locale
from reports import words
from reports.drawing_choices import DrawingChoices
from reports.outline import outline, unmet


@dataclass(frozen=True)
class Image:
    """The office's logo, or a picture of the engineer's, which is numbered as a figure."""

    data: bytes = field(repr=False)
    format: Literal["png", "jpeg"]
    pixels: tuple[int, int]
    title: str = ""
    width_percent: int = 100  # of the width of the text


@dataclass(frozen=True)
class RevisionLine:
    letter: str
    date: str
    purpose: str = ""
    author: str = ""
    checker: str = ""


@dataclass(frozen=True)
class Cover:
    """The first page, and the title block of drawings. Dates are already worded."""

    project: str | None = None
    client: str | None = None
    place: str | None = None
    variant: str | None = None
    title: str | None = None
    author: str | None = None
    date: str | None = None
    reference: str | None = None
    engines: dict[str, str] = field(default_factory=dict)
    out_of_date: bool = False
    kind: Label = words.DOCUMENT["kind"]  # "Calculation note", "Detailed design"
    office: str | None = None
    office_address: str | None = None
    logo: Image | None = None
    checker: str | None = None
    revision: str | None = None  # the letter of this issue
    revisions: tuple[RevisionLine, ...] = ()  # oldest first, this one included
    draft: bool = False  # every page then carries `words.DRAFT`

    def facts(self, locale: Locale) -> list[tuple[str, str]]:
        """The label and value of each line of the title block that is filled in."""
        engines = ", ".join(f"{name} {version}" for name, version in self.engines.items())
        lines = [(label, getattr(self, key)) for key, label in words.COVER.items()]
        return [(locale.text(a), b) for a, b in (*lines, (words.ENGINES, engines)) if b]


@dataclass(frozen=True)
class Acceptance:
    """The engineer's written reason for keeping a design that fails a check."""

    reason: str
    author: str
    date: str

    @property
    def sentence(self) -> Label:
        return words.ACCEPTANCE.format(author=self.author, date=self.date, reason=self.reason)


@dataclass(frozen=True)
class CheckLine:
    """A check and the sheet that made it. On its own, it is set as an alert with its remedy."""

    check: Check
    subject: Label = ""
    acceptance: Acceptance | None = None

    @property
    def status(self) -> str:
        return "accepted" if self.acceptance else self.check.status

    @property
    def outcome(self) -> Label:
        return words.OUTCOMES[self.status]


@dataclass(frozen=True)
class Register:
    """A table of checks, grouped by subject. An acceptance is printed under its check."""

    lines: list[CheckLine]


@dataclass(frozen=True)
class Verdict:
    """One sentence that counts these checks: see `reports.outline.verdict`."""

    checks: list[Check]


Content = Block | Image | CheckLine | Register | Verdict


@dataclass
class Chapter:
    """A title, its content, then its parts. A `Heading` in the content opens a part too."""

    title: Label
    content: list[Content] = field(default_factory=list)
    parts: list["Chapter"] = field(default_factory=list)
    own_page: bool = False  # it starts a page, and so does what follows it


@dataclass(frozen=True)
class SheetResult:
    """A whole note, whatever the chapters keep of it: workbooks and drawings start from these."""

    name: Label
    note: Note
    calculation: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)


@dataclass
class Report:
    cover: Cover
    currency: str = ""
    chapters: list[Chapter] = field(default_factory=list)
    annexes: list[Chapter] = field(default_factory=list)
    sheets: list[SheetResult] = field(default_factory=list)
    register: list[CheckLine] = field(default_factory=list)  # every check of every sheet
    drawings: DrawingChoices = field(default_factory=DrawingChoices)

    def locale(self, language: str) -> Locale:
        return Locale(language, self.currency)


def note_report(
    note: Note, language: str, cover: Cover | None = None, calculation: str = ""
) -> Report:
    """One calculation note as a report. Without a title on the cover, it prints its own."""
    parts, cover = outline(note), cover or Cover()
    title = cover.title or note.locale(language).text(note.title)
    report = Report(
        replace(cover, title=title, engines=note.engines | cover.engines),
        note.currency,
        annexes=[Chapter(section.title, list(section.blocks)) for section in parts.annexes],
        sheets=[SheetResult(title, note, calculation)],
        register=[CheckLine(check) for check in note.checks],
    )
    summary: list[Content] = [*parts.findings, *parts.warnings]
    if note.checks:
        summary += [Verdict(note.checks), *map(CheckLine, unmet(note.checks))]
    if summary:
        report.chapters.append(Chapter(words.SUMMARY, summary))
    for section in parts.body:
        # A closing section of nothing but checks would say what the register says next.
        if section is not parts.body[-1] or any(block.kind != "check" for block in section.blocks):
            report.chapters.append(Chapter(section.title or words.CALCULATION, [*section.blocks]))
    if note.checks:
        report.chapters.append(Chapter(words.REGISTER, [Register(report.register)]))
    return report
