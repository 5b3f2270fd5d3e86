"""A sheet that has a result, as the writers of a report read it."""

import datetime
import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.utils import timezone, translation
from django.utils.formats import date_format

from calcnote import Label, Locale, Note, Quantity
from calcnote.note import Paragraph
from projects.models import Run, Sheet
from projects.study.graph import Entry
from reports.description import Acceptance, CheckLine, SheetResult
from reports.models import CheckAcceptance
from reports.study.acceptances import Judged

_NAMED_AFTER = re.compile(r"\s*:\s")


def worded_date(day: datetime.date, language: str) -> str:
    with translation.override(language):
        return date_format(day, "j F Y")


def printed_name(sheet: Sheet, language: str) -> str:
    """A default name, `Title` or `Title 2`, is stored in its author's language: translate it."""
    title = sheet.definition.title
    for written in (Locale("en").text(title), Locale("fr").text(title)):
        if found := re.fullmatch(rf"{re.escape(written)}( \d+)?", sheet.name):
            return Locale(language).text(title) + (found[1] or "")
    return sheet.name


def structure_of(name: str) -> str:
    """Sheets named `SP1: pumps` and `SP1: energy` are about one structure, and go together."""
    return _NAMED_AFTER.split(name, maxsplit=1)[0] or name


@dataclass(eq=False)
class Computed:
    """A stored note may come from an earlier release: what it lacks reads as `None`."""

    entry: Entry
    run: Run
    written: dict[str, CheckAcceptance]
    language: str
    links: dict[str, "Computed"] = field(default_factory=dict, repr=False)  # by input

    @property
    def sheet(self) -> Sheet:
        return self.entry.sheet

    @cached_property
    def name(self) -> str:
        return printed_name(self.sheet, self.language)

    @property
    def calculation(self) -> str:
        return self.sheet.calculation

    @property
    def stage(self) -> str:
        return self.sheet.definition.stage

    @property
    def structure(self) -> str:
        return structure_of(self.name)

    @property
    def own_name(self) -> str:
        """Of its structure; nothing where the sheet only bears its calculation's title."""
        title = self.sheet.definition.title
        untitled = self.structure.replace("’", "'").startswith((title.en, title.fr))
        return "" if untitled else self.structure

    @property
    def note(self) -> Note:
        return self.run.note

    @property
    def result(self) -> SheetResult:
        return SheetResult(self.name, self.note, self.calculation, self.run.inputs)

    @property
    def findings(self) -> list[Label]:
        paragraphs = (block for block in self.note.blocks if isinstance(block, Paragraph))
        return [block.text for block in paragraphs if block.detail == "finding"]

    def value(self, path: str) -> Any:
        try:
            return self.note.result(path)
        except (KeyError, TypeError):
            return None

    def input(self, name: str) -> Any:
        """As the run took it: typed, linked, from a rule or by default."""
        declared = self.sheet.definition.fields.get(name)
        return self.run.inputs.get(name, declared and declared.plain(declared.default))

    def given(self, name: str) -> Quantity:
        """An input, with its unit."""
        value = self.input(name)
        if value is None:
            return Quantity(None)
        return Quantity.as_typed(float(value), self.sheet.definition.fields[name].spec.unit)

    def choice(self, name: str) -> Label:
        return (self.sheet.definition.fields[name].spec.choices or {}).get(self.input(name), "")

    def upstream(self, *calculations: str) -> list["Computed"]:
        """The sheets of these kinds that it follows from, the nearest first."""
        found = [self]
        for item in found:
            found += [x for x in dict.fromkeys(item.links.values()) if x not in found]
        return [item for item in found[1:] if item.calculation in calculations]

    @cached_property
    def judged(self) -> list[Judged]:
        return [Judged(check, self.written.get(check.key)) for check in self.note.checks]

    @cached_property
    def lines(self) -> list[CheckLine]:
        return [CheckLine(item.check, self.name, self._printed(item)) for item in self.judged]

    def _printed(self, item: Judged) -> Acceptance | None:
        if item.written is None or not item.accepted:
            return None
        date = worded_date(timezone.localdate(item.written.at), self.language)
        return Acceptance(item.written.reason, item.written.author, date)
