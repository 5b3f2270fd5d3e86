"""Results side by side: old beside new, or one variant beside another."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import floor, log10
from typing import Any

from django.db.models import Max, Q

from calcnote import Label, Quantity, Text
from calcnote.inputs import InputField
from projects.models import Run, RunStatus, Sheet
from projects.models.runs import BULKY
from projects.study.graph import Entry, Study
from projects.study.outputs import RunOutput, describe_value, outputs_of
from projects.study.sources import DATASET, own_fields

Shown = Label | Quantity
MOST_COMPARED = 6  # variants side by side
_SIGNIFICANT_DIGITS = 4  # of a quantity that states no decimals
_FAILED_CHECKS = Text("Failed checks", "Vérifications en défaut")
_STORED_ROWS = Text("Network data", "Données du réseau")
_DIFFERENT = Text("other values", "autres valeurs")


@dataclass(frozen=True)
class Line:
    """One figure in each of several runs."""

    key: str
    label: Label
    values: list[Shown]
    numbers: list[float | None]
    unit: str
    differs: bool
    is_input: bool = False
    is_listing: bool = False  # a result made of many values, of which only the count is shown

    @property
    def cells(self) -> list[tuple[Shown, float | None, Quantity | None]]:
        """Each value, and how far it is from the first: as a percentage, and in its unit."""
        return [
            (value, self._percent(number), _gap(self.values[0], value))
            for value, number in zip(self.values, self.numbers, strict=True)
        ]

    def _percent(self, number: float | None) -> float | None:
        first = self.numbers[0]
        if not first or number is None or number == first:
            return None
        return 100 * (number - first) / abs(first)


def _gap(first: Shown, other: Shown) -> Quantity | None:
    """Between the two as they are printed, so that a reader's own subtraction agrees."""
    if not isinstance(first, Quantity) or not isinstance(other, Quantity):
        return None
    if first.value is None or other.value is None or first.unit != other.unit:
        return None
    decimals = max(_decimals(first), _decimals(other))
    gap = round(other.value, _decimals(other)) - round(first.value, _decimals(first))
    return Quantity(gap, other.unit, decimals) if gap else None


def _decimals(shown: Quantity) -> int:
    if shown.decimals is not None:
        return shown.decimals
    return max(0, _SIGNIFICANT_DIGITS - 1 - floor(log10(abs(shown.value)))) if shown.value else 0


@dataclass(frozen=True)
class SheetComparison:
    sheet: Sheet
    runs: list[Run | None]
    lines: list[Line]
    entries: Sequence[Entry | None] = ()

    @property
    def different_lines(self) -> list[Line]:
        """Tables that differ are worth a line only when no figure tells of it."""
        lines = [line for line in self.lines if line.differs]
        telling = (line for line in lines if not line.is_listing)
        return [
            line for line in telling if _DIFFERENT not in line.values or line.key == DATASET
        ] or lines

    @property
    def key_line(self) -> Line | None:
        key = self.sheet.definition.key_figure
        return next((line for line in self.lines if line.key == key and not line.is_input), None)

    @property
    def outdated_columns(self) -> list[int]:
        return [
            column
            for column, entry in enumerate(self.entries)
            if entry and entry.sheet.result_id and not entry.fresh
        ]


def show_input(declared: InputField, value: Any) -> Shown:
    if declared.spec.choices and declared.kind == "choice":
        return declared.spec.choices.get(value, "–")
    if declared.kind == "integer" and isinstance(value, int) and not declared.spec.unit:
        return str(value)
    if declared.kind in ("number", "integer", "money") and value is not None:
        return Quantity.as_typed(float(value), declared.spec.unit)
    if declared.kind == "series" and value and len(value) <= 6 and declared.item_kind == "integer":
        return "; ".join(map(str, value))
    return describe_value(value)


def shown_inputs(run: Run) -> list[tuple[Label, Shown]]:
    """What the run was given, less the inputs that its other choices left unused."""
    fields, given = run.sheet.definition.fields, run.inputs or {}

    def applies(declared: InputField) -> bool:
        for name, wanted in (declared.spec.when or {}).items():
            value = given.get(name, fields[name].default)
            if not any(item in wanted for item in (value if isinstance(value, list) else [value])):
                return False
        return True

    return [
        (declared.spec.label, show_input(declared, given[name]))
        for name, declared in fields.items()
        if given.get(name) not in (None, []) and applies(declared)
    ]


def compare_runs(sheet: Sheet, runs: Sequence[Run | None]) -> list[Line]:
    """The inputs that differ, then every result."""
    lines = list(_input_lines(sheet, runs))
    outputs = [outputs_of(run) for run in runs]
    for path, sample in {path: o for known in outputs for path, o in known.items()}.items():
        found = [known.get(path) for known in outputs]
        differs = len({output and output.digest for output in found}) > 1
        numbers = [output.number if output else None for output in found]
        values = _told_apart([_shown(output) for output in found], differs)
        many = sample.summary["shape"] in ("table", "series", "data", "empty")
        lines.append(Line(path, sample.label, values, numbers, sample.unit, differs, False, many))
    failed = [run.check_counts.get("fail", 0) if run else None for run in runs]
    counts: list[Shown] = ["–" if count is None else str(count) for count in failed]
    blanks: list[float | None] = [None] * len(runs)
    return [*lines, Line("#failed", _FAILED_CHECKS, counts, blanks, "", len(set(failed)) > 1)]


def _shown(output: RunOutput | None) -> Shown:
    return output.shown if output else "–"


def _told_apart(values: list[Shown], differs: bool) -> list[Shown]:
    """Two tables of one length read the same: say that they are not."""
    if not differs or any(value != values[0] for value in values):
        return values
    return [values[0], *[_DIFFERENT] * (len(values) - 1)]


def _input_lines(sheet: Sheet, runs: Sequence[Run | None]) -> Iterator[Line]:
    def differs(name: str) -> bool:
        return len({run.input_digests.get(name) for run in runs if run}) > 1

    blanks: list[float | None] = [None] * len(runs)
    for name, declared in own_fields(sheet).items():
        if differs(name):
            default = declared.plain(declared.default)
            values = [
                show_input(declared, run.inputs.get(name, default)) if run else "–" for run in runs
            ]
            numbers = [value.value if isinstance(value, Quantity) else None for value in values]
            label, unit = declared.spec.label, declared.spec.unit
            yield Line(name, label, _told_apart(values, True), numbers, unit, True, is_input=True)
    if differs(DATASET):
        first = runs[0].input_digests.get(DATASET) if runs[0] else None
        same = [run is None or run.input_digests.get(DATASET) == first for run in runs]
        marks: list[Shown] = ["–" if alike else _DIFFERENT for alike in same]
        yield Line(DATASET, _STORED_ROWS, marks, blanks, "", True, is_input=True)


def baseline(study: Study) -> int:
    """The last run from before the changes that the out-of-date sheets have yet to take in."""
    stale = [entry.sheet.result_id or 0 for entry in study.to_recompute()]
    return max(stale, default=0)


def changes_since(study: Study, run_id: int | None) -> list[SheetComparison]:
    """Each result newer than that run beside the one that it replaced; by default, the one before."""
    entries = [e for e in study.in_reading_order if (e.sheet.result_id or 0) > (run_id or 0)]
    results = [entry.sheet.result_id or 0 for entry in entries]
    done = Run.objects.filter(sheet__in=[entry.sheet for entry in entries], status=RunStatus.DONE)
    earlier = done.exclude(pk__in=results) if run_id is None else done.filter(pk__lte=run_id)
    newest = earlier.order_by().values("sheet").annotate(newest=Max("pk")).values("newest")
    runs = list(Run.objects.filter(Q(pk__in=newest) | Q(pk__in=results)).defer(BULKY[1]))
    old = {run.sheet_id: run for run in runs if run.pk not in results}
    new = {run.sheet_id: run for run in runs if run.pk in results}
    pairs = ((entry.sheet, [old.get(entry.sheet.pk), new[entry.sheet.pk]]) for entry in entries)
    return [SheetComparison(sheet, pair, compare_runs(sheet, pair)) for sheet, pair in pairs]


def _with_counterparts(rows: list[list[Entry | None]]) -> list[list[Entry | None]]:
    """Set a network that one variant checks beside the same network that another designs."""

    def role(row: list[Entry | None]) -> tuple[str, bool]:
        definition = next(entry.sheet.definition for entry in row if entry)
        return definition.dataset, bool(definition.gives)

    joined: list[list[Entry | None]] = []
    for row in rows:
        alike = (other for other in joined if all(role(row)) and role(other) == role(row))
        free = next(
            (o for o in alike if not any(a and b for a, b in zip(o, row, strict=True))), None
        )
        if free is None:
            joined.append(row)
        else:
            free[:] = [kept or added for kept, added in zip(free, row, strict=True)]
    return joined


def compare_variants(studies: Sequence[Study]) -> list[SheetComparison]:
    """Sheets are matched by calculation and name; one that is alone of its kind, by calculation."""
    own = [[e for e in study.in_reading_order if e.sheet.variant_id] for study in studies]
    counts = [Counter(entry.sheet.calculation for entry in entries) for entries in own]
    matched: dict[tuple[str, str, int], list[Entry | None]] = {}
    for column, entries in enumerate(own):
        seen: Counter[tuple[str, str]] = Counter()
        for entry in entries:
            kind = entry.sheet.calculation
            key = (kind, entry.sheet.name if any(count[kind] > 1 for count in counts) else "")
            seen[key] += 1
            matched.setdefault((*key, seen[key]), [None] * len(studies))[column] = entry
    wanted = [entry.sheet.result_id for entries in own for entry in entries]
    results = Run.objects.defer(BULKY[1]).in_bulk([pk for pk in wanted if pk])
    comparisons = []
    for row in _with_counterparts(list(matched.values())):
        sheet = next(entry.sheet for entry in row if entry)
        alike = all(entry.sheet.calculation == sheet.calculation for entry in row if entry)
        runs = [results.get(entry.sheet.result_id) if entry else None for entry in row]
        lines = [line for line in compare_runs(sheet, runs) if alike or not line.is_input]
        comparisons.append(SheetComparison(sheet, runs, lines, row))
    return sorted(comparisons, key=lambda item: item.sheet.definition.rank)
