"""The stored form of a project. Identifiers only mean something within their own document."""

from base64 import b64decode, b64encode
from datetime import MAXYEAR, MINYEAR, date, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer

from calcnote import Label, Quantity
from calcnote.checks import Check
from reports.study.facts import Fact
from reports.study.pictures import MOST_PICTURES
from reports.study.settings import MOST_REVISIONS, Settings

# Adding an optional field needs no new version; anything else does, with a step in
# `projects.exchange.files` that upgrades the older form.
EXPORT_FORMAT = 1


def _of_an_ordinary_year(instant: datetime) -> datetime:
    if not MINYEAR < instant.year < MAXYEAR:
        raise ValueError(instant)
    return instant


Name = Annotated[str, Field(min_length=1, max_length=200)]
Words = Annotated[str, Field(max_length=200)]
Description = Annotated[str, Field(max_length=5000)]
Author = Annotated[str, Field(max_length=400)]
# In the first and last years of the calendar, a change of time zone overflows.
Instant = Annotated[datetime, AfterValidator(_of_an_ordinary_year)]
Bytes = Annotated[
    bytes,
    BeforeValidator(
        lambda value: b64decode(value, validate=True) if isinstance(value, str) else value
    ),
    PlainSerializer(lambda value: b64encode(value).decode(), when_used="json"),
]


class Document(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, defer_build=True)


class ResultDocument(Document):
    inputs: dict[str, Any]
    input_digests: dict[str, str]
    engines: dict[str, str]
    note: dict[str, Any]
    finished_at: Instant


class AcceptanceDocument(Document):
    check: Check
    reason: str = Field(min_length=1, max_length=2000)
    author: Author
    at: Instant


class SheetDocument(Document):
    id: int
    calculation: str
    name: Name
    dataset: int | None = None
    included: bool = True
    inputs: dict[str, Any] = {}
    links: dict[str, tuple[int, Annotated[str, Field(max_length=400)]]] = {}
    result: ResultDocument | None = None
    acceptances: list[AcceptanceDocument] = Field(default=[], max_length=1000)


class DatasetDocument(Document):
    id: int
    kind: str
    name: Name
    content: dict[str, Any]
    map: dict[str, Any] | None = None  # checked by projects.maps.copies


class PictureDocument(Document):
    caption: Words = ""
    width_percent: int = Field(default=100, ge=10, le=100)
    content: Bytes


class ReportDocument(Document):
    settings: Settings
    pictures: dict[Annotated[int, Field(ge=0, lt=10**9)], PictureDocument] = Field(
        default={}, max_length=MOST_PICTURES
    )


class RevisionDocument(Document):
    letter: str
    variant_name: Name
    language: Literal["fr", "en"]
    date: date
    purpose: Words
    author: Words
    checker: Words
    issued_by: Author
    issued_at: Instant
    figures: list[Fact]
    files: dict[Literal["pdf", "docx", "xlsx", "drawings", "dxf", "inputs"], Bytes] = {}


class VariantDocument(Document):
    name: Name
    description: Description = ""
    datasets: list[DatasetDocument] = Field(default=[], max_length=500)
    sheets: list[SheetDocument] = Field(default=[], max_length=500)
    report: ReportDocument | None = None


class RuleDocument(Document):
    value: float
    source: str = Field(default="", max_length=300)


class ChangeDocument(Document):
    at: Instant
    author: Author
    action: Literal["created", "changed", "deleted"]
    subject: Annotated[str, Field(max_length=20)]
    subject_name: Words
    lines: list[tuple[Label, Label | Quantity, Label | Quantity]]


class ProjectDocument(Document):
    foggara_project: int = EXPORT_FORMAT
    name: Name
    client: Words = ""
    place: Words = ""
    description: Description = ""
    currency: str = Field(pattern="^[A-Z]{3}$")
    preset: Literal["algeria", "morocco", "france", "switzerland"]
    rules: dict[str, RuleDocument] = {}
    shared_sheets: list[SheetDocument] = Field(default=[], max_length=500)
    variants: list[VariantDocument] = Field(min_length=1, max_length=100)
    history: list[ChangeDocument] = Field(default=[], fail_fast=True)  # it has no bound
    revisions: list[RevisionDocument] = Field(default=[], max_length=MOST_REVISIONS)
