"""The durations on which Montana's coefficients were fitted: the formula holds between them."""

from typing import Any

from calcnote import NoteBuilder, Text, field
from calcnote.expression import Expr

_REFIT = Text(
    "Take Montana coefficients fitted on durations around this one.",
    "Prendre des coefficients de Montana ajustés sur des durées qui encadrent celle-ci.",
)


def fitted_from(default: float, least: float = 1, **options: Any) -> Any:
    label = Text("Coefficients valid from", "Coefficients valables à partir de")
    return field(label, "min", default=float(default), ge=least, le=1e5, **options)


def fitted_to(default: float, **options: Any) -> Any:
    label = Text("Coefficients valid up to", "Coefficients valables jusqu'à")
    return field(label, "min", default=float(default), ge=1, le=1e5, **options)


def check_fitted(note: NoteBuilder, duration: Expr, shortest: float, longest: float) -> None:
    label = Text("Duration not below those fitted", "Durée dans le domaine d'ajustement (minimum)")
    note.check("fitted-from", label, duration, ">=", shortest, remedy=_REFIT)
    label = Text("Duration not above those fitted", "Durée dans le domaine d'ajustement (maximum)")
    note.check("fitted-to", label, duration, "<=", longest, remedy=_REFIT)
