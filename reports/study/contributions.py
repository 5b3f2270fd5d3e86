"""What domain apps tell the report, which imports none of them. All of it is optional."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from calcnote import Label, Locale, Note, Quantity, Text
from projects.models import Project, Variant
from reports.description import SheetResult
from reports.study.computed import Computed
from reports.study.phrasing import is_whole

Subject = TypeVar("Subject")
Writer = Callable[[Subject], Iterable[Label]]
Symbol = Literal["source", "station", "tank", "tower", "pipe", "users", "basin", "plant", "river"]


@dataclass(frozen=True)
class MainWork:
    """One of the works that the summary names."""

    stage: str  # of `calcnote.registry.STAGES`, or "intakes"
    sheet: Label
    description: str


@dataclass(frozen=True)
class Presentation:
    """`body` names the tables and figures that stay in the chapter, by their keys.
    Without it, the first figure and the first short table stay."""

    body: tuple[str, ...] | None = None
    long_tables: bool = False  # they stay, however long, in a detailed design without annexes
    # Blocks, by key, that the annex leaves out when the structure has a sheet of one of these kinds.
    superseded: dict[str, tuple[str, ...]] | None = None
    once: tuple[str, ...] = ()  # blocks that state a method: only the first sheet prints them
    restated_by: str = ""  # a calculation whose findings on the same structure repeat its own


class Sentences(Generic[Subject]):
    """For each calculation, the function that words one thing about its sheets."""

    def __init__(self) -> None:
        self._writers: dict[str, Writer[Subject]] = {}

    def __contains__(self, calculation: str) -> bool:
        return calculation in self._writers

    def of(self, *calculations: str) -> Callable[[Writer[Subject]], Writer[Subject]]:
        def register(writer: Writer[Subject]) -> Writer[Subject]:
            self._writers |= dict.fromkeys(calculations, writer)
            return writer

        return register

    def about(self, calculation: str, subject: Subject) -> list[Label]:
        writer = self._writers.get(calculation)
        return list(filter(is_whole, writer(subject))) if writer else []


@dataclass(frozen=True)
class Line:
    """A row of a comparison: a result, by its path or by a function, of the first sheet that fits."""

    label: Label
    calculations: tuple[str, ...]
    read: str | Callable[[Computed], Any]
    unit: str = ""
    decimals: int | None = None


@dataclass(frozen=True)
class Comparison:
    """One table for the like structures of a chapter, in place of the same sentences for each.

    Each sheet of `anchors` makes a structure, and keeps its figures. Those of `companions` join
    the structure whose name they bear, or else the one that they are linked with.
    """

    heading: Text
    title: Text
    anchors: tuple[str, ...]
    companions: tuple[str, ...]
    lines: tuple[Line, ...]
    overview: Writer[Sequence[Computed]]  # of the anchors

    def sentences(self, anchors: Sequence[Computed]) -> list[Label]:
        return list(filter(is_whole, self.overview(anchors)))


@dataclass
class Element:
    """A step of the water's way, on the diagram. It takes its water from the keys in `after`."""

    key: str
    symbol: Symbol
    title: Label
    details: list[Label] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    level: Label | Quantity = ""
    wastewater: bool = False


def key_of(sheet: Computed) -> str:
    """Of the element by which the water of a sheet leaves it."""
    return str(sheet.sheet.pk)


METHODS = Sentences[Computed]()  # the method and the hypotheses, which open a chapter
HEADLINES = Sentences[Computed]()  # in the summary; without one, a sheet's first finding
VERDICTS = Sentences[Computed]()  # what opens the conclusion
ADVICE = Sentences[Sequence[Computed]]()  # its recommendations, on all the sheets of a kind
COMPARISONS: dict[str, Comparison] = {}  # by stage
SCHEME_READERS: list[Callable[[Sequence[Computed]], Iterable[Element]]] = []
# Their notes print each rule that they use, so the criteria leave out their other rules.
QUOTE_THEIR_RULES: set[str] = set()
PRESENTATIONS: dict[str, Presentation] = {}
# Each is given the sheets that count in the quantities.
WORKS_READERS: list[Callable[[Sequence[SheetResult], Locale], list[MainWork]]] = []
VARIANT_COMPARISONS: list[Callable[[Project, Sequence[Variant]], Note]] = []


def present(calculation: str, presentation: Presentation) -> None:
    PRESENTATIONS[calculation] = presentation


def presentation_of(calculation: str) -> Presentation:
    return PRESENTATIONS.get(calculation) or Presentation()
