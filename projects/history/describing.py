"""A change of the history as lines of what, old and new."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from pydantic import TypeAdapter

from calcnote import Label, Quantity, Text
from calcnote.inputs import InputField, fields_of
from calcnote.registry import CALCULATIONS, all_rules
from calcnote.rules import PRESETS
from projects.datasets import describe_change
from projects.models import Change
from projects.study.differences import show_input
from projects.study.outputs import describe_value

Line = tuple[Label, Label | Quantity, Label | Quantity]
_LINES = TypeAdapter(list[Line])

_LABELS = {
    "name": Text("Name", "Nom"),
    "client": Text("Client", "Maître d'ouvrage"),
    "place": Text("Place", "Lieu"),
    "description": Text("Description", "Description"),
    "currency": Text("Currency", "Monnaie"),
    "preset": Text("Design rules", "Règles de conception"),
    "included": Text("Counted in quantities and costs", "Comptée dans le métré et les coûts"),
}
_PRESET_VALUE = Text("preset value", "valeur du référentiel")
_LINKED = Text("linked: {sheet}", "liée : {sheet}")
_BY_RULE = Text("project rule", "règle du projet")
_ITEM = Text("{input}, value {number}", "{input}, valeur {number}")
_CELL = Text("{input}, row {number}, {column}", "{input}, ligne {number}, {column}")
_OTHERS = Text(
    "and {count} more {count|change|changes}",
    "et {count} {count|autre modification|autres modifications}",
)
_MOST_ITEM_LINES = 10


def describe(change: Change) -> list[Line]:
    if change.imported:
        return _LINES.validate_python(change.after["lines"])
    if change.subject == "dataset":
        return list(describe_change(change))
    before, after = change.before, change.after
    if before is None or after is None:
        return []
    lines: list[Line] = [
        (label, _attribute(key, before[key]), _attribute(key, after[key]))
        for key, label in _LABELS.items()
        if before.get(key) != after.get(key)
    ]
    if change.subject == "project":
        lines += _rule_lines(before["rules"], after["rules"])
    if change.subject == "sheet":
        lines += _input_lines(before, after)
    return lines


def _attribute(key: str, value: Any) -> Label:
    return PRESETS[value] if key == "preset" else describe_value(value)


def _rule_lines(before: dict[str, Any], after: dict[str, Any]) -> Iterator[Line]:
    for key, rule in all_rules().items():
        if before.get(key) != after.get(key):
            old, new = (
                Quantity.as_typed(rules[key]["value"], rule.unit) if key in rules else _PRESET_VALUE
                for rules in (before, after)
            )
            yield rule.label, old, new


def _input_lines(before: dict[str, Any], after: dict[str, Any]) -> Iterator[Line]:
    for name, declared in CALCULATIONS[after["calculation"]].fields.items():
        if any(before[part].get(name) != after[part].get(name) for part in ("inputs", "links")):
            old, new = (state["inputs"].get(name) for state in (before, after))
            if declared.kind in ("table", "series") and old and new and len(old) == len(new):
                yield from _cut(_item_lines(declared, old, new))
            else:
                yield declared.spec.label, _input(declared, before), _input(declared, after)


def _item_lines(declared: InputField, before: list[Any], after: list[Any]) -> Iterator[Line]:
    """The cells of a table, or the values of a series, that differ."""
    for number, (old, new) in enumerate(zip(before, after, strict=True), 1):
        if old == new:
            continue
        if declared.row is None:
            place = _ITEM.format(input=declared.spec.label, number=number)
            yield place, _item(declared, old), _item(declared, new)
            continue
        for name, column in fields_of(declared.row).items():
            was, now = (row.get(name, column.plain(column.default)) for row in (old, new))
            if was != now:
                place = _CELL.format(
                    input=declared.spec.label, number=number, column=column.spec.label
                )
                yield place, show_input(column, was), show_input(column, now)


def _item(declared: InputField, value: Any) -> Label | Quantity:
    if isinstance(value, float):
        return Quantity.as_typed(value, declared.spec.unit)
    return (declared.spec.choices or {}).get(value) or describe_value(value)


def _cut(lines: Iterator[Line]) -> Iterator[Line]:
    yield from islice(lines, _MOST_ITEM_LINES)
    if others := sum(1 for _ in lines):
        yield _OTHERS.format(count=others), "", ""


def _input(declared: InputField, state: dict[str, Any]) -> Label | Quantity:
    if declared.name in state["links"]:
        return _LINKED.format(sheet=state["link_names"][declared.name])
    if declared.spec.rule and declared.name not in state["inputs"]:
        return _BY_RULE
    return show_input(
        declared, state["inputs"].get(declared.name, declared.plain(declared.default))
    )
