"""Results and layouts of a dataset with edits that are not saved. Nothing here stores anything."""

import math
import time
from copy import copy
from typing import Any

from calcnote import InputError, Label, Locale, Monitor, Problem, Text, listing
from calcnote.checks import STATUS_LABELS, Check
from calcnote.figures import Theme
from calcnote.registry import get_calculation
from calcnote.validation import located, validate
from projects.datasets.kinds import Content
from projects.maps.coordinates import epsg_of, frame_of
from projects.maps.kinds import MAP_KINDS, Graph, MapKind, Outcome, Place
from projects.models import Dataset, Project, Run, Sheet
from projects.study.graph import Study
from projects.study.linking import Reference
from projects.study.outputs import summarise_outputs
from projects.study.sheets import obvious_links
from projects.study.sources import Resolution, own_fields
from reports.palette import TONES, classify

MOST_SECONDS = 30
MOST_POINTS = 20_000
_METRES_A_DEGREE = 111_000
_TOO_LONG = Text(
    "This network takes too long to solve on the plan. Use the Solve button, which runs in the background.",
    "Ce réseau est trop long à calculer sur le plan. Utilisez le bouton Calculer, qui travaille en arrière-plan.",
)
_STALE = Text(
    "These results use out-of-date values from: {sheets}.",
    "Ces résultats utilisent des valeurs périmées venant de : {sheets}.",
)


class _Impatient(Monitor):
    def __init__(self) -> None:
        self.deadline = time.monotonic() + MOST_SECONDS

    def report(self, fraction: float, message: Label = "") -> None:
        if time.monotonic() > self.deadline:
            raise InputError(_TOO_LONG)


class _Draft:
    """The variant's sheets, with those on this dataset computed again from the edited rows."""

    def __init__(self, project: Project, dataset: Dataset, content: Content) -> None:
        self.dataset, self.content, self.monitor = dataset, content, _Impatient()
        self.study = Study(project, dataset.variant_id)
        self.outdated = {pk for pk, entry in self.study.entries.items() if not entry.fresh}
        self.redone: set[int] = set()
        self.stale: dict[str, None] = {}

    def sheet_for(self, calculation: str) -> Sheet:
        """Its first sheet; else one with the main sheet's inputs; else one as it would be made."""
        study = self.study
        mine = [sheet for sheet in study.sheets.values() if sheet.dataset_id == self.dataset.pk]
        for name in (calculation, *MAP_KINDS[self.dataset.kind].solvers):
            if found := next((sheet for sheet in mine if sheet.calculation == name), None):
                return found
        sheet = Sheet(pk=0, project=study.project, calculation=calculation, dataset=self.dataset)
        links = obvious_links(study, sheet).items()
        study.links[0] = {name: Reference(study.sheets[pk], path) for name, (pk, path) in links}
        return sheet

    def inputs(self, sheet: Sheet, calculation: str) -> Content:
        bare = copy(sheet)
        bare.calculation, bare.dataset = calculation, None
        links, known = self.study.links[sheet.pk], own_fields(bare)
        typed = {name: value for name, value in sheet.inputs.items() if name in known}
        for source in Resolution(self.study.project, bare, typed, links).upstream:
            if source.dataset_id == self.dataset.pk and source.definition.pace != "long":
                self._redo(source)
            elif source.pk in self.outdated:
                self.stale[source.name] = None
        return self.content | Resolution(self.study.project, bare, typed, links).load()

    def _redo(self, sheet: Sheet) -> None:
        if sheet.pk in self.redone:
            return
        self.redone.add(sheet.pk)
        try:
            note = sheet.definition.run(self.inputs(sheet, sheet.calculation), self.monitor)
        except InputError as error:
            problems = (Problem(located(sheet.name, p.message), p.field) for p in error.problems)
            raise InputError(*problems) from None
        sheet.result = Run(outputs=summarise_outputs(note), note_data={"results": note.results})


def solve_draft(
    project: Project, dataset: Dataset, content: Content, calculation: str, locale: Locale
) -> dict[str, Any]:
    kind = MAP_KINDS[dataset.kind]
    if sum(len(content[table]) for table in kind.points) > MOST_POINTS:
        raise InputError(_TOO_LONG)
    calculation = calculation if calculation in kind.solvers else next(iter(kind.solvers))
    draft = _Draft(project, dataset, content)
    sheet = draft.sheet_for(calculation)
    inputs = validate(get_calculation(calculation).inputs, draft.inputs(sheet, calculation))
    try:
        outcome = kind.solvers[calculation](inputs, draft.monitor)
    except ArithmeticError:
        message = Text(
            "These data lead to a number too large to compute. Check their units.",
            "Ces données conduisent à un nombre trop grand. Vérifier leurs unités.",
        )
        raise InputError(message) from None
    stale = [_STALE.format(sheets=listing(draft.stale))] if draft.stale else []
    return _described(outcome, locale) | {
        "warnings": [locale.text(warning) for warning in (*stale, *outcome.note.warnings)],
        "sheet": {"name": sheet.name, "url": sheet.get_absolute_url()} if sheet.pk else None,
    }


def placed(problem: Problem, content: Content, locale: Locale) -> dict[str, Any]:
    """With the cell that its field names, as `pipes.3.length_m` does, unless that is a sheet's."""
    table, index, column, *_ = f"{problem.field}..".split(".")
    rows = content.get(table)
    if isinstance(rows, list) and index.isdecimal() and int(index) < len(rows):
        cell = {"table": table, "id": rows[int(index)]["id"], "column": column}
        return {"message": problem.describe(locale), **cell}
    return {"message": problem.describe(locale), "in_sheet": bool(table) and table not in content}


def _described(outcome: Outcome, locale: Locale) -> dict[str, Any]:
    plan, checks = outcome.plan, outcome.note.checks

    def themes(given: list[Theme], kinds: list[str]) -> list[dict[str, Any]]:
        return [
            vars(classify(theme, kinds, locale))
            | {"values": theme.values, "decimals": theme.decimals}
            for theme in given
        ]

    return {
        "points": {"ids": plan.node_ids, "themes": themes(plan.node_themes, plan.node_kinds)},
        "lines": {
            "ids": plan.link_ids,
            "themes": themes(plan.link_themes, plan.link_kinds),
            "directions": plan.link_directions,
            "captions": plan.link_captions,
        },
        "traces": [
            {
                "label": locale.text(trace.label),
                "colour": TONES[trace.tone],
                "levels": {
                    name: [(round(share, 4), round(level, 3)) for share, level in pairs]
                    for name, pairs in trace.levels.items()
                    if all(math.isfinite(level) for _, level in pairs)
                },
            }
            for trace in outcome.traces
        ],
        "passed": sum(check.status == "pass" for check in checks),
        "checks": [_check(outcome, check, locale) for check in checks if check.status != "pass"],
    }


def _check(outcome: Outcome, check: Check, locale: Locale) -> dict[str, Any]:
    names = [offender.element for offender in check.offenders] or [check.element]
    on_points = check.key in outcome.point_checks
    meant = names if on_points else [outcome.aliases.get(name, name) for name in names]
    return {
        "label": locale.text(check.label),
        "status": check.status,
        "verdict": locale.text(STATUS_LABELS[check.status]),
        "comparison": locale.text(check.comparison()),
        "remedy": locale.text(check.remedy),
        "group": "points" if on_points else "lines",
        "ids": [name for name in dict.fromkeys(meant) if name],
    }


def lay_out(dataset: Dataset, content: Content) -> dict[str, Place]:
    """Places for the points that have none. Points that all lie on one spot have none."""
    kind = MAP_KINDS[dataset.kind]
    ids, graph = _graph(kind, content)
    if None not in graph.places:
        return {}
    places = kind.lay_out(graph)
    known = [place for place in graph.places if place]
    frame = frame_of(epsg_of(dataset), None)
    if len(known) < 2:  # the layout is in metres, around the known point or the origin
        unit = frame.get("metres") or _METRES_A_DEGREE * frame["degrees"]
        u0, v0 = known[0] if known else (0, 0)
        x0, y0 = known[0] if known else frame.get("centre", (0, 0))
        places = [(x0 + (u - u0) / unit, y0 + (v - v0) / unit) for u, v in places]
    decimals = 8 if "degrees" in frame else 2
    return {
        name: (round(x, decimals), round(y, decimals))
        for name, (x, y), given in zip(ids, places, graph.places, strict=True)
        if given is None
    }


def _graph(kind: MapKind, content: Content) -> tuple[list[str], Graph]:
    rows = [row for table in kind.points for row in content[table]]
    places = [(row["x"], row["y"]) if "x" in row and "y" in row else None for row in rows]
    if len(set(places)) == 1 and len(places) > 1:
        places = [None] * len(rows)
    index = {row["id"]: rank for rank, row in enumerate(rows)}
    links = [
        (index[row["from"]], index[row["to"]], row.get(lines.length, 0.0))
        for table, lines in kind.lines.items()
        for row in content[table]
        if row["from"] in index and row["to"] in index and row["from"] != row["to"]
    ]
    marks = [element.mark for element in kind.elements if element.mark]
    sources = [any(row.get(mark) for mark in marks) for row in rows]
    starts, ends, lengths = ([link[part] for link in links] for part in range(3))
    return [row["id"] for row in rows], Graph(places, starts, ends, lengths, sources)
