"""What the engineer decides about a report. This is a stored format: add optional fields only."""

import re
from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from reports.drawing_choices import DrawingChoices

MOST_CHAPTERS = 60
MOST_REVISIONS = 200
MOST_TEXT = 50_000  # characters in a chapter
# `{{12:design.max_day_m3}}` is a result of sheet 12, and `{{image:3}}` a picture.
LIVE_FIGURE = re.compile(r"\{\{([0-9]{1,18}):([^{}\n]{1,400})\}\}")
PICTURE = re.compile(r"\{\{image:([0-9]{1,9})\}\}")

Phase = Literal["aps", "apd"]
Detail = Literal["none", "notes", "full"]
Line = Annotated[str, Field(max_length=200)]
ChapterKey = Annotated[str, Field(pattern="^[a-z0-9-]{1,40}$")]


class Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class ChapterSettings(Stored):
    included: bool | None = None  # None follows the outline
    title: Line = ""
    text: str = Field(default="", max_length=MOST_TEXT)


class Settings(Stored):
    phase: Phase = "apd"
    detail: Detail | None = None  # None follows the outline
    title: Line = ""
    reference: Line = ""
    office: Line = ""
    office_address: Line = ""
    author: Line = ""
    checker: Line = ""
    order: list[ChapterKey] = Field(default=[], max_length=MOST_CHAPTERS)
    chapters: dict[ChapterKey, ChapterSettings] = Field(default={}, max_length=MOST_CHAPTERS)
    omitted_sheets: list[int] = Field(default=[], max_length=1000)
    omitted_variants: list[Line] = Field(default=[], max_length=100)  # by name
    drawings: DrawingChoices = DrawingChoices()

    def chapter(self, key: str) -> ChapterSettings:
        return self.chapters.get(key) or ChapterSettings()

    def with_sheets(self, new_ids: Mapping[int, int]) -> "Settings":
        """For a copy, whose sheets have other numbers. A lost sheet becomes 0, which none has."""

        def renumbered(match: re.Match[str]) -> str:
            return f"{{{{{new_ids.get(int(match[1]), 0)}:{match[2]}}}}}"

        copy = self.model_copy(deep=True)
        copy.omitted_sheets = [new_ids[pk] for pk in self.omitted_sheets if pk in new_ids]
        for chapter in copy.chapters.values():
            chapter.text = LIVE_FIGURE.sub(renumbered, chapter.text)
        return copy
