"""The load cases side by side, and the one that governs each element."""

import numpy as np

from calcnote import Label, NoteBuilder, Text
from calcnote.expression import finite
from calcnote.tables import Column, number_column, text_column
from hydraulics.calc.network.cases.cases import NAMES
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.review import Review, largest, value_at
from hydraulics.calc.network.state import Flags, Floats

Reviews = dict[str, Review]
FIGURES = {
    "demand_l_s": (words.TOTAL_DEMAND, "l/s"),
    "min_pressure_m": (words.LOWEST_PRESSURE, "m"),
    "max_pressure_m": (Text("Highest pressure", "Pression la plus forte"), "m"),
    "max_velocity_m_s": (Text("Highest velocity", "Vitesse la plus forte"), "m/s"),
}
_GOVERNING = Text("Governing case", "Cas déterminant")
_NODE_RULE = Text(
    "The governing case leaves the least margin: above the least pressure at the peak and in a fire, under the greatest at night, when the flow stops. A negative margin fails.",
    "Le cas déterminant laisse la plus faible marge : au-dessus de la pression minimale en pointe et en incendie, sous la pression maximale la nuit, à l'arrêt de tout débit. Une marge négative est une insuffisance.",
)
_PIPE_RULE = Text(
    "The governing case comes nearest to its own greatest velocity.",
    "Le cas déterminant est celui qui approche le plus sa propre vitesse maximale.",
)


def of_case(key: str, label: Label) -> Text:
    return Text("{case} – {label}", "{case} – {label}").format(case=NAMES[key], label=label)


def fullest_node(review: Review) -> int | None:
    return largest(review.pressure, review.junctions)


def key_figures(review: Review) -> dict[str, float | None]:
    return {
        "demand_l_s": review.total_demand_l_s,
        "min_pressure_m": value_at(review.pressure, review.worst_node),
        "max_pressure_m": value_at(review.pressure, fullest_node(review)),
        "max_velocity_m_s": value_at(review.velocity, review.fastest_pipe),
    }


def write_summary(note: NoteBuilder, reviews: Reviews) -> None:
    peak, fire = reviews["peak"].inputs, reviews["fire"].inputs
    required, allowed = Text("Required", "Minimum exigé"), Text("Allowed", "Maximum admis")
    limits = {
        "min_pressure_m": (required, [peak.min_pressure_m, fire.min_pressure_m, None]),
        "max_pressure_m": (allowed, [None, None, peak.max_pressure_m]),
        "max_velocity_m_s": (allowed, [peak.max_velocity_m_s, fire.max_velocity_m_s, None]),
    }
    figures = [key_figures(review) for review in reviews.values()]
    columns = [text_column(Text("Case", "Cas"), NAMES.values())]
    for name, (label, unit) in FIGURES.items():
        columns.append(number_column(label, (case[name] for case in figures), unit))
        if name in limits:
            columns.append(number_column(*limits[name], unit))
    note.table(Text("The three cases", "Synthèse des trois cas"), *columns, key="cases")


def _flagged(label: Label, values: Floats, unit: str, fails: Flags) -> Column:
    return number_column(label, values.tolist(), unit, flagged=np.flatnonzero(fails).tolist())


def _margin(key: str, review: Review) -> Floats:
    if key == "night":
        return review.inputs.max_pressure_m - review.highest_pressure
    return review.pressure - np.where(review.served, review.inputs.min_pressure_m, 0.0)


def write_nodes(note: NoteBuilder, reviews: Reviews) -> None:
    state, keys = reviews["peak"].state, list(reviews)
    rows = np.flatnonzero(reviews["peak"].junctions)
    names = [state.node_ids[row] for row in rows]
    margins = np.array([_margin(key, review)[rows] for key, review in reviews.items()])
    pressures = np.array([review.pressure[rows] for review in reviews.values()])
    night = reviews["night"]
    fails = [~(margin >= 0) for margin in margins]
    fails[keys.index("night")] = ~(night.pressure[rows] <= night.inputs.max_pressure_m)
    # A node that is cut off has no margin at all.
    governing = [keys[case] for case in np.nan_to_num(margins, nan=-np.inf).argmin(axis=0)]
    least = margins.min(axis=0)
    for name, values, case in zip(names, pressures.T.tolist(), governing, strict=True):
        by_case = {f"{key}_pressure_m": value for key, value in zip(keys, values, strict=True)}
        _publish(note, "nodes", name, by_case, case)
    note.table(
        Text("Pressure at the nodes in each case", "Pression au sol dans chaque cas"),
        text_column(words.NODE, names),
        number_column(words.GROUND, state.ground[rows].tolist(), "m"),
        *(_flagged(NAMES[key], pressures[n], "m", fails[n]) for n, key in enumerate(keys)),
        _flagged(
            words.STATIC_PRESSURE,
            night.static_pressure[rows],
            "m",
            night.too_high(night.static_pressure)[rows],
        ),
        text_column(_GOVERNING, (NAMES[key] for key in governing)),
        _flagged(Text("Margin", "Marge"), least, "m", ~(least >= 0)),
        remark=_NODE_RULE,
    )


def write_pipes(note: NoteBuilder, reviews: Reviews) -> None:
    peak, keys = reviews["peak"], list(reviews)
    if not peak.pipe_ids:
        return
    velocities = np.array([review.velocity for review in reviews.values()])
    limits = np.array([[max(r.inputs.max_velocity_m_s, 1e-9)] for r in reviews.values()])
    governing = [keys[case] for case in (velocities / limits).argmax(axis=0)]
    for name, values, case in zip(peak.pipe_ids, velocities.T.tolist(), governing, strict=True):
        by_case = {f"{key}_velocity_m_s": value for key, value in zip(keys, values, strict=True)}
        _publish(note, "pipes", name, by_case, case)
    fails = {"peak": peak.too_slow | peak.too_fast, "fire": reviews["fire"].too_fast}
    flows = [1000 * float(reviews[key].solution.flow[pipe]) for pipe, key in enumerate(governing)]
    note.table(
        Text("Velocity in the pipes in each case", "Vitesse dans les tronçons dans chaque cas"),
        text_column(words.PIPE, peak.pipe_ids),
        number_column(words.BORE, (pipe.diameter_mm for pipe in peak.inputs.pipes), "mm", None),
        *(
            _flagged(NAMES[key], velocities[n], "m/s", fails.get(key, np.zeros(0, dtype=bool)))
            for n, key in enumerate(keys)
        ),
        text_column(_GOVERNING, (NAMES[key] for key in governing)),
        number_column(Text("Its flow", "Débit de ce cas"), flows, "l/s"),
        remark=_PIPE_RULE,
    )


def _publish(note: NoteBuilder, table: str, name: str, values: dict[str, float], case: str) -> None:
    """Not through a dotted path: an identifier may hold a dot."""
    row = {key: finite(value) for key, value in values.items()}
    note.build().results.setdefault(table, {})[name] = {**row, "governing_case": case}
