"""Validates an import's rows, naming the layer and the line of each fault."""

from collections.abc import Iterator
from typing import Any

from calcnote import InputError, Inputs, Problem, Text
from calcnote.validation import MOST_PROBLEMS, located, validate
from projects.geodata.building import name_of
from projects.geodata.reading import in_layer
from projects.geodata.target import Draft, Item


def _row_problems(model: type[Inputs], item: Item, said: set[str]) -> Iterator[Problem]:
    try:
        validate(model, item.row)
    except InputError as error:
        for problem in error.problems:
            if problem.field in item.row or problem.field not in said:
                name = item.row.get("id")
                message = located(name, problem.message) if name else problem.message
                yield in_layer(item.layer, message, item.line) if item.layer else Problem(message)


def _duplicates(draft: Draft) -> Iterator[Problem]:
    target = draft.target
    spatial = (*target.node_tables, *target.link_tables)
    others = [(name,) for name in target.tables if name not in spatial]
    reason = Text(
        "the identifier “{id}” is used twice.", "le repère « {id} » est utilisé deux fois."
    )
    for group in (target.node_tables, target.link_tables, *others):
        seen: set[str] = set()
        for item in draft.of(*group):
            name = item.row.get("id")
            if name in seen and item.layer:
                yield in_layer(item.layer, reason.format(id=name or ""), item.line)
            seen |= {name} if name else set()


def checked_network(draft: Draft) -> tuple[Any, list[Problem]]:
    """The network, or None while `draft.problems` bar it; and what would bar only its solving."""
    target = draft.target
    said = {problem.field for problem in draft.problems}
    tables = {name: [item.row for item in items] for name, items in draft.items.items()}
    draft.problems += _duplicates(draft)
    try:
        network = validate(target.content, draft.settings | tables)
    except InputError as error:
        for name, items in draft.items.items():
            for item in items:
                if len(draft.problems) < MOST_PROBLEMS:
                    draft.problems += _row_problems(target.tables[name], item, said)
        draft.problems += [p for p in error.problems if p.field.count(".") < 2]
        _dangling(draft)
        return None, []
    return None if draft.problems else network, list(target.problems(network))[:MOST_PROBLEMS]


def _dangling(draft: Draft) -> None:
    """The kind's own checks need valid rows; this one is too common to wait for them."""
    known = {node.row.get("id") for node in draft.nodes} | {None}
    ends = ((link, link.row.get(end)) for link in draft.links for end in ("from", "to"))
    draft.warn(
        "These pipes name a node that does not exist: {names}.",
        "Ces conduites désignent un nœud qui n'existe pas : {names}.",
        (f"{name_of(link)} ({end})" for link, end in ends if end not in known),
    )
