"""The design rules that the sheets used, each with its source, and the sheets that depart from them."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import Any

from calcnote import Label, Quantity, Text, listing
from calcnote.note import Given, Paragraph
from calcnote.rules import PRESETS, Rule
from calcnote.tables import Column, Table, text_column
from projects.study.rules import ProjectRule
from reports.description import Content
from reports.study.computed import Computed
from reports.study.contributions import QUOTE_THEIR_RULES
from reports.study.material import Material

_LEAD = Text(
    "The design follows the criteria below, which start from usual practice in {preset}. "
    "They are not the text of a regulation.",
    "Le dimensionnement suit les critères ci-dessous, établis à partir des usages du pays "
    "({preset}). Ils ne tiennent pas lieu de texte réglementaire.",
)
_TO_CONFIRM = Text(
    "* No published source: to be confirmed with the client.",
    "* Valeur sans source publiée, à confirmer avec le maître d'ouvrage.",
)
_ON_SHEET = Text("Chosen for: {sheets}", "Valeur propre à : {sheets}")
_OWN = Text("Assumption of this study", "Hypothèse propre à l'étude")
_SAME = Text("As above", "Idem")
_LONGEST_REPEATED = 60  # characters of a source
_MARK = " *"
Row = tuple[Label, str, str, str]


def criteria(material: Material) -> list[Content]:
    if not (topics := _topics(material)):
        return []
    return [Paragraph(text=_LEAD.format(preset=PRESETS[material.project.preset])), _table(topics)]


def unconfirmed_count(material: Material) -> int:
    return sum(row[-1].endswith(_MARK) for rows in _topics(material).values() for row in rows)


def _topics(material: Material) -> dict[str, list[Row]]:
    # For each rule and each value that it took, the sheets that set that value themselves.
    used: dict[Rule, dict[float, list[str]]] = {}
    places: dict[str, dict[Rule, int]] = {}  # by topic, of the last sheet that uses each rule
    for place, item in enumerate(material.presented):
        for rule, value, followed in _rules_of(item):
            if not value and not ProjectRule(material.project, rule).preset_value:
                continue  # a preset's zero means that it sets no such limit
            sheets = used.setdefault(rule, {}).setdefault(value, [])
            sheets += [] if followed else [item.name]
            places.setdefault(material.locale.text(rule.topic), {})[rule] = place
    in_order = sorted(places, key=lambda topic: median(places[topic].values()))
    topics = {topic: list[Row]() for topic in in_order}
    for rule, values in used.items():
        rows = topics[material.locale.text(rule.topic)]
        rows += [_row(material, rule, *pair, alone=len(values) == 1) for pair in values.items()]
    return topics


def _rules_of(item: Computed) -> Iterator[tuple[Rule, float, bool]]:
    def chosen(name: str) -> set[Any]:
        value = item.input(name)
        return set(value) if isinstance(value, list) else {value}

    for source in item.entry.resolution.sources.values():
        spec, value = source.declared.spec, item.input(source.declared.name)
        applies = all(chosen(other) & set(wanted) for other, wanted in (spec.when or {}).items())
        if spec.rule and applies and value is not None and _is_used(spec.rule, item):
            yield spec.rule, float(value), source.origin == "rule"


def _is_used(rule: Rule, item: Computed) -> bool:
    if item.calculation not in QUOTE_THEIR_RULES:
        return True
    givens = (block for block in item.note.blocks if isinstance(block, Given))
    return any(rule.label in (block.label, block.source) for block in givens)


def _row(material: Material, rule: Rule, value: float, sheets: list[str], *, alone: bool) -> Row:
    locale, chosen = material.locale, ProjectRule(material.project, rule)
    source = locale.text(chosen.source) + ("" if chosen.confirmed else _MARK)
    if sheets and value != chosen.value:
        source = locale.text(_OWN if alone else _ON_SHEET.format(sheets=listing(sheets, most=3)))
    number = locale.number(value, Quantity.as_typed(value).decimals)
    return rule.label, number, locale.unit(rule.unit, value), source


def _abridged(sources: tuple[str, ...]) -> Iterator[Label]:
    for above, source in pairwise(("", *sources)):
        long = len(source) > _LONGEST_REPEATED and not source.endswith(_MARK)
        yield _SAME if long and source == above else source


def _table(topics: dict[str, list[Row]]) -> Table:
    rows: list[Row] = []
    headings = []
    for topic, lines in topics.items():
        headings.append(len(rows))
        rows += [(topic, "", "", ""), *lines]
    labels, values, units, sources = zip(*rows, strict=True)
    return Table(
        title=Text("Design criteria and their sources", "Critères de conception et leur origine"),
        columns=[
            text_column(Text("Criterion", "Critère"), labels),
            Column(label=Text("Value", "Valeur"), kind="number", values=list(values)),
            text_column(Text("Unit", "Unité"), units),
            text_column(Text("Source", "Origine"), _abridged(sources)),
        ],
        strong_rows=headings,
        remark=_TO_CONFIRM if any(source.endswith(_MARK) for source in sources) else "",
    )
