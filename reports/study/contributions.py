"""What domain apps tell the report, which imports none of them. All of it is optional."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from calcnote import Label, Locale, Note
from projects.models import Project, Variant
from reports.description import SheetResult


@dataclass(frozen=True)
class MainWork:
    """One of the works that the summary and the diagram name."""

    stage: str  # of `calcnote.registry.STAGES`, or "intakes"
    sheet: Label
    description: str


@dataclass(frozen=True)
class Presentation:
    """`body` names the tables and figures that stay in the chapter, by how their English titles
    start. Without it, the first figure and the first short table stay."""

    body: tuple[str, ...] | None = None
    long_tables: bool = False  # in a detailed design, they stay however long they are
    paragraphs: tuple[str, ...] = ()  # sentences that stay too, by how they start in English
    # Blocks, by key, that the annex leaves out when the structure has a sheet of one of these kinds.
    superseded: dict[str, tuple[str, ...]] | None = None
    once: tuple[str, ...] = ()  # blocks that state a method: only the first sheet prints them
    restated_by: str = ""  # a calculation whose findings on the same structure repeat its own
    headline: Callable[[SheetResult], Sequence[Label]] | None = None  # its lines in the summary


PRESENTATIONS: dict[str, Presentation] = {}
# Each is given the sheets that count in the quantities.
WORKS_READERS: list[Callable[[Sequence[SheetResult], Locale], list[MainWork]]] = []
VARIANT_COMPARISONS: list[Callable[[Project, Sequence[Variant]], Note]] = []


def present(calculation: str, presentation: Presentation) -> None:
    PRESENTATIONS[calculation] = presentation


def presentation_of(calculation: str) -> Presentation:
    return PRESENTATIONS.get(calculation) or Presentation()
