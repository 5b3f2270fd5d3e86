"""A study at a glance: its chain of stages, and what to do next."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from calcnote import Text
from calcnote.registry import CALCULATIONS, STAGES, Calculation
from projects.datasets import KINDS, DatasetKind
from projects.models import Dataset
from projects.study.graph import Entry, State, Study

# The most pressing first: a stage shows the most pressing state among its sheets.
_URGENCY = (
    State.RUNNING,
    State.ERROR,
    State.OUT_OF_DATE,
    State.EMPTY,
    State.FAILING,
    State.CURRENT,
)
_CHAIN = (
    (
        Text("Water supply", "Eau potable"),
        ("population", "demand", "storage", "network", "mains", "pumps", "surge"),
    ),
    (Text("Wastewater", "Eaux usées"), ("sewers", "treatment")),
    (Text("Cost", "Coûts"), ("quantities", "cost")),
)


def _urgency(entry: Entry) -> tuple[int, bool]:
    return _URGENCY.index(entry.state), not entry.resolution.incomplete


def places_to_fill(entries: Iterable[Entry]) -> list[tuple[str, str]]:
    """(name, address) of each sheet that lacks an input, or of its network if that is empty."""
    places = {}
    for sheet in (entry.sheet for entry in entries if entry.resolution.incomplete):
        if sheet.dataset and not any(sheet.dataset.row_counts.values()):
            address = reverse("dataset", args=[sheet.project_id, sheet.dataset_id])
            places[address] = f"▦ {sheet.dataset.name}"  # its sheet often has the same name
        else:
            places[sheet.get_absolute_url()] = sheet.name
    return [(name, address) for address, name in places.items()]


@dataclass(frozen=True)
class Stage:
    key: str
    entries: list[Entry]
    datasets: list[Dataset]

    @property
    def title(self) -> Text:
        return STAGES[self.key]

    @property
    def most_pressing(self) -> Entry | None:
        return min(self.entries, key=_urgency, default=None)

    @property
    def calculations(self) -> list[Calculation]:
        offered = (item for item in CALCULATIONS.values() if item.stage == self.key)
        return sorted(offered, key=lambda item: item.order)

    @property
    def kinds(self) -> list[DatasetKind]:
        return [kind for kind in KINDS.values() if kind.stage == self.key]


@dataclass
class Overview:
    study: Study
    datasets: list[Dataset]

    @cached_property
    def stages(self) -> dict[str, Stage]:
        entries = self.study.in_reading_order
        return {
            key: Stage(
                key,
                [entry for entry in entries if entry.sheet.definition.stage == key],
                [dataset for dataset in self.datasets if KINDS[dataset.kind].stage == key],
            )
            for key in STAGES
        }

    @property
    def chain(self) -> list[tuple[Text, list[Stage]]]:
        offered = {key: stage for key, stage in self.stages.items() if stage.calculations}
        branches = [
            (title, [offered[key] for key in keys if key in offered]) for title, keys in _CHAIN
        ]
        return [branch for branch in branches if branch[1]]

    @property
    def used_stages(self) -> list[Stage]:
        return [stage for stage in self.stages.values() if stage.entries or stage.datasets]

    def _in_state(self, state: State) -> list[Entry]:
        return [entry for entry in self.study.in_reading_order if entry.state == state]

    @cached_property
    def running(self) -> list[Entry]:
        return self._in_state(State.RUNNING)

    @cached_property
    def in_error(self) -> list[Entry]:
        return self._in_state(State.ERROR)

    @cached_property
    def failing(self) -> list[Entry]:
        return self._in_state(State.FAILING)

    @cached_property
    def to_fill(self) -> list[tuple[str, str]]:
        return places_to_fill(self.study.in_reading_order)

    @cached_property
    def to_recompute(self) -> list[Entry]:
        waiting = (State.OUT_OF_DATE, State.EMPTY)
        entries = [e for e in self.study.in_reading_order if e.computable and e.state in waiting]
        # A new catalogue is computed along with the first sheet that reads it.
        pressing = any(entry.sheet.variant_id or entry.sheet.result_id for entry in entries)
        return entries if pressing or not self.to_fill else []
