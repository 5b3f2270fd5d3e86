"""Passages that several notes on mains and pumps print alike."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from calcnote import NoteBuilder, Quantity, Text
from calcnote.expression import Expr, symbol
from hydraulics.calc.headloss import Friction


@contextmanager
def keyed(note: NoteBuilder, key: str) -> Iterator[None]:
    """Give one key to all that is printed meanwhile, so that a report may leave it out whole."""
    first = len(note.build().blocks)
    yield
    for block in note.build().blocks[first:]:
        block.key = key


def about(value: float | None, unit: str) -> Quantity:
    """To three significant figures, for an estimate quoted in a sentence."""
    if not value:
        return Quantity(value, unit)
    decimals = 2 - math.floor(math.log10(abs(value)))
    return Quantity(round(value, decimals), unit, max(decimals, 0))


def friction_over(note: NoteBuilder, friction: Friction, length: Expr, whole_m: float) -> Friction:
    """A part of the main takes its share of the minor-loss coefficients."""
    if friction.coefficient is None or math.isclose(float(length), whole_m):
        return friction
    label = Text("Its share of the coefficients", "Sa part des coefficients")
    share = note.step("K_1", friction.coefficient * length / symbol("L", whole_m), "", label)
    return replace(friction, coefficient=share)
