"""Each element against its limit, in the load case that is hardest on it."""

import numpy as np

from calcnote import NoteBuilder, Text
from calcnote.checks import Relation
from hydraulics.calc.network.rules import MAX_GRADIENT
from hydraulics.calc.network.state import Floats, Indexes
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.verification import Verdict

_BAR_PER_M = 0.0981
_LOW = Text(
    "Offer larger sizes, unlock the pipes upstream, raise the source or add a booster.",
    "Admettre de plus gros diamètres, libérer les conduites en amont, relever la source ou prévoir un surpresseur.",
)
_HIGH = Text(
    "Add a pressure-reducing valve or a break-pressure tank.",
    "Prévoir un réducteur de pression ou un brise-charge.",
)
_FAST = Text(
    "Offer larger sizes, or double the pipe.",
    "Admettre de plus gros diamètres ou doubler la conduite.",
)
_CLASS = Text("Pressure within the pipes' class", "Pression compatible avec la classe des tuyaux")
_HEAVIER = Text(
    "Raise the least pressure class, and size again.",
    "Relever la classe de pression minimale et relancer le dimensionnement.",
)


def hardest_cases(values: Floats, limits: Floats, relation: Relation) -> Indexes:
    margins = values - limits if relation == ">=" else limits - values
    margins = np.where(np.isnan(limits), np.inf, np.nan_to_num(margins, nan=-1e9))
    return margins.argmin(axis=0)


def write_checks(note: NoteBuilder, verdict: Verdict) -> None:
    state = verdict.solution.state
    nodes, pipes = state.node_ids, state.link_ids
    pressure, velocity, gradient = verdict.pressure, verdict.velocity, verdict.gradient
    for key, label, names, values, limits, unit, remedy in (
        ("min-pressure", words.MIN_PRESSURE, nodes, pressure, verdict.least, "m", _LOW),
        ("max-pressure", words.MAX_PRESSURE, nodes, pressure, verdict.most, "m", _HIGH),
        ("max-velocity", words.MAX_VELOCITY, pipes, velocity, verdict.fastest, "m/s", _FAST),
        ("max-gradient", MAX_GRADIENT.label, pipes, gradient, verdict.steepest, "m/km", _FAST),
    ):
        relation: Relation = ">=" if key.startswith("min") else "<="
        cases = hardest_cases(values, limits, relation)
        if limited := np.flatnonzero(~np.isnan(limits).all(axis=0)).tolist():
            found, allowed = (
                {names[at]: float(table[cases[at], at]) for at in limited}
                for table in (values, limits)
            )
            note.check_each(key, label, found, relation, allowed, unit, remedy=remedy)
    dry = np.flatnonzero(verdict.solution.cut_off & (state.demand != 0))
    note.check_none(
        "cut-off",
        Text("Every consumer is fed", "Tous les nœuds desservis sont alimentés"),
        [nodes[node] for node in dry],
        remedy=Text(
            "Open or add a link to them.", "Ouvrir ou ajouter un tronçon qui les alimente."
        ),
    )
    _write_class(note, verdict)


def _write_class(note: NoteBuilder, verdict: Verdict) -> None:
    """The higher of the static and flowing pressures, at the lower end of each pipe."""
    brief, solution, state = verdict.brief, verdict.solution, verdict.solution.state
    highest = np.fmax(solution.static_head - state.ground, np.fmax.reduce(verdict.pressure))
    bar = _BAR_PER_M * np.fmax(highest[state.starts], highest[state.ends])
    classes = {
        pipe: rated
        for pipe in np.flatnonzero(brief.free).tolist()
        if (rated := brief.sizes[verdict.design[pipe]].pressure_class_bar)
        and np.isfinite(bar[pipe])
    }
    if classes:
        values = {state.link_ids[pipe]: float(bar[pipe]) for pipe in classes}
        limits = {state.link_ids[pipe]: rated for pipe, rated in classes.items()}
        note.check_each("pressure-class", _CLASS, values, "<=", limits, "bar", remedy=_HEAVIER)
