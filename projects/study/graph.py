"""A variant's sheets and links, read in two queries, and the state that follows from them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

from django.db import models
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcnote import Label, Problem
from projects.models import Link, Project, Run, RunStatus, Sheet
from projects.models.runs import BULKY
from projects.study.linking import Reference
from projects.study.outputs import RunOutput, digest, output_of
from projects.study.sources import DATASET, Resolution


class State(models.TextChoices):
    EMPTY = "empty", _("Not computed")
    CURRENT = "current", _("Current")
    OUT_OF_DATE = "out-of-date", _("Out of date")
    FAILING = "failing", _("Failed checks")
    RUNNING = "running", _("Computing")
    ERROR = "error", _("Cannot be computed")


def sheets_with_results(project: Project) -> QuerySet[Sheet]:
    unread = [f"{run}__{column}" for run in ("result", "last_run") for column in BULKY]
    sheets = project.sheets.select_related("result", "last_run", "dataset")
    return sheets.defer(*unread, "last_run__outputs", "dataset__settings")


def runs_of(project: Project) -> QuerySet[Run]:
    return Run.objects.filter(sheet__project=project).select_related("sheet", "user").defer(*BULKY)


@dataclass(eq=False)
class Entry:
    """A sheet as its study sees it."""

    sheet: Sheet
    resolution: Resolution
    upstream: list["Entry"]

    def __post_init__(self) -> None:
        self.digests = self.resolution.digests()
        self.input_hash = digest(self.digests)
        self.settled = all(entry.fresh for entry in self.upstream)
        result = self.sheet.result
        self.fresh: bool = (
            self.settled and result is not None and result.input_hash == self.input_hash
        )
        self.computable: bool = not self.resolution.incomplete and all(
            entry.computable or entry.fresh for entry in self.upstream
        )

    @property
    def pending_run(self) -> Run | None:
        run = self.sheet.last_run
        return run if run is not None and run.pending else None

    @cached_property
    def problems(self) -> list[Problem]:
        """Why the last attempt failed, as long as nothing has changed since."""
        run = self.sheet.last_run
        if run is None or run.status != RunStatus.FAILED or run.input_hash != self.input_hash:
            return []
        return run.causes if self.settled and not self.fresh else []

    @cached_property
    def state(self) -> State:
        if self.pending_run:
            return State.RUNNING
        if self.problems:
            return State.ERROR
        if self.sheet.result is None:
            return State.EMPTY
        if not self.fresh:
            return State.OUT_OF_DATE
        return State.FAILING if self.failed_checks else State.CURRENT

    @property
    def state_label(self) -> str:
        if self.state == State.EMPTY and self.resolution.incomplete:
            return gettext("To fill in")
        if self.pending_run and self.pending_run.status != RunStatus.RUNNING:
            return gettext("Queued")
        return str(self.state.label)

    @property
    def failed_checks(self) -> int:
        return self.sheet.result.check_counts.get("fail", 0) if self.sheet.result else 0

    @property
    def key_figure(self) -> RunOutput | None:
        return output_of(self.sheet.result, self.sheet.definition.key_figure)

    @property
    def changed_inputs(self) -> list[Label]:
        """The inputs that differ from those of the result."""
        if self.sheet.result is None:
            return []
        labels: dict[str, Label] = {
            name: source.declared.spec.label for name, source in self.resolution.sources.items()
        }
        if self.sheet.dataset is not None:
            labels[DATASET] = self.sheet.dataset.name
        then = self.sheet.result.input_digests
        return [label for name, label in labels.items() if then.get(name) != self.digests.get(name)]

    @property
    def source_names(self) -> list[str]:
        return [entry.sheet.name for entry in self.upstream]

    @property
    def awaited(self) -> list[Sheet]:
        return [entry.sheet for entry in self.upstream if not entry.fresh]


class _Entries(dict[int, Entry]):
    def __missing__(self, sheet_id: int) -> Entry:
        raise Sheet.DoesNotExist  # someone has deleted it since the caller read it


class Study:
    """The sheets of one variant, with those that the whole project shares."""

    def __init__(self, project: Project, variant_id: int | None) -> None:
        self.project, self.variant_id = project, variant_id
        visible = sheets_with_results(project).filter(Q(variant=variant_id) | Q(variant=None))
        self.sheets = {sheet.pk: sheet for sheet in visible}
        self.links: dict[int, dict[str, Reference]] = defaultdict(dict)
        for link in Link.objects.filter(sheet__in=self.sheets, source__in=self.sheets):
            self.links[link.sheet_id][link.field] = Reference(
                self.sheets[link.source_id], link.output
            )

    def givers(self, sheet: Sheet) -> Mapping[str, list[Sheet]]:
        """For each output that `sheet` gathers, the sheets that it takes it from."""
        names = {item.spec.gather for item in sheet.definition.fields.values() if item.spec.gather}
        others = [other for other in self.sheets.values() if other.included and other is not sheet]
        return {name: [o for o in others if name in o.definition.gives] for name in names}

    @cached_property
    def needs(self) -> dict[int, set[int]]:
        """For each sheet, those that it may read."""
        return {
            pk: {reference.sheet.pk for reference in self.links[pk].values()}
            | {giver.pk for givers in self.givers(sheet).values() for giver in givers}
            for pk, sheet in self.sheets.items()
        }

    def downstream(self, sheet: Sheet) -> set[int]:
        """The sheet and all that follows from it: linking it to any of these makes a cycle."""
        found = {sheet.pk}
        while more := {pk for pk, needed in self.needs.items() if needed & found} - found:
            found |= more
        return found

    @cached_property
    def entries(self) -> dict[int, Entry]:
        """Each sheet after those that it depends on."""
        entries = _Entries()
        for pk in TopologicalSorter(self.needs).static_order():
            sheet = self.sheets[pk]
            resolution = Resolution(
                self.project, sheet, sheet.inputs, self.links[pk], self.givers(sheet)
            )
            entries[pk] = Entry(
                sheet, resolution, [entries[used.pk] for used in resolution.upstream]
            )
        return entries

    @cached_property
    def in_reading_order(self) -> list[Entry]:
        return sorted(
            self.entries.values(),
            key=lambda entry: (entry.sheet.definition.rank, entry.sheet.pk),
        )

    def to_recompute(self) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.computable and not entry.fresh]

    def stale_upstream(self, entry: Entry) -> list[Entry]:
        """All that `entry` waits for, near or far, the first to be computed first."""
        stale = {entry}
        for other in reversed(self.entries.values()):
            if other in stale:
                stale.update(used for used in other.upstream if not used.fresh)
        return [other for other in self.entries.values() if other in stale and other is not entry]

    def with_stale_upstream(self, wanted: Iterable[Entry]) -> list[Entry]:
        """These entries, and what must be recomputed before them."""
        chosen = {entry.sheet.pk for entry in wanted}
        for entry in reversed(self.entries.values()):
            if entry.sheet.pk in chosen:
                chosen |= {u.sheet.pk for u in entry.upstream if u.computable and not u.fresh}
        return [entry for pk, entry in self.entries.items() if pk in chosen]

    @property
    def pending(self) -> bool:
        return any(entry.pending_run for entry in self.entries.values())
