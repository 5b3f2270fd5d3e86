"""The network seen from above, coloured by its results."""

import numpy as np

from calcnote import Label, Text
from calcnote.expression import finite
from calcnote.figures import Plan, Theme
from hydraulics.calc.network.layout import positions
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.review import Review
from hydraulics.calc.network.state import Floats, State

_STILL_M3_S = 1e-7


def plan(review: Review) -> Plan:
    drawn, flow = bare_plan(review.state), review.solution.flow
    drawn.link_directions = (np.sign(flow) * (np.abs(flow) > _STILL_M3_S)).astype(int).tolist()
    drawn.key = "plan"
    drawn.node_themes, drawn.link_themes = _node_themes(review), _link_themes(review)
    return drawn


def bare_plan(state: State) -> Plan:
    """Without flows or themes."""
    inputs = state.network
    points, is_surveyed = positions(state)
    is_own = is_surveyed or any(
        point.x == x for point, x in zip(inputs.points, points[:, 0], strict=True)
    )
    kinds = ["junction" if node.head_m is None else "reservoir" for node in inputs.nodes]
    others = len(inputs.pumps) + len(inputs.valves)
    return Plan(
        title=Text("Plan of the network", "Plan du réseau")
        if is_own
        else Text("Diagram of the network", "Schéma du réseau"),
        node_ids=state.node_ids,
        node_kinds=kinds + ["tank"] * len(inputs.tanks),
        x=points[:, 0].tolist(),
        y=points[:, 1].tolist(),
        link_ids=state.link_ids,
        link_kinds=["pipe"] * len(inputs.pipes)
        + ["pump"] * len(inputs.pumps)
        + ["valve"] * len(inputs.valves),
        link_starts=state.starts.tolist(),
        link_ends=state.ends.tolist(),
        vertices={
            index: list(link.vertices)
            for index, link in enumerate(inputs.links)
            if is_own and link.vertices
        },
        link_captions=[
            f"Ø{pipe.nominal_diameter_mm or pipe.diameter_mm:.0f}" for pipe in inputs.pipes
        ]
        + [""] * others,
        to_scale=is_surveyed and _is_in_metres(state, points),
    )


def _is_in_metres(state: State, points: Floats) -> bool:
    drawn = np.linalg.norm(points[state.starts] - points[state.ends], axis=1)[state.pipes]
    return len(drawn) > 0 and bool(0.9 < np.median(drawn / state.lengths[state.pipes]) < 1.1)


def theme(
    label: Label, unit: str, values: Floats, breaks: list[float], decimals: int, symbol: Label = ""
) -> Theme:
    cells = [finite(value) for value in np.round(values, 4).tolist()]
    cuts = sorted(set(breaks))
    return Theme(
        label=label, unit=unit, values=cells, breaks=cuts, decimals=decimals, symbol=symbol
    )


def spread_theme(label: Text, unit: str, values: Floats, decimals: int = 2) -> Theme:
    return theme(label, unit, values, _spread(values), decimals)


def limits_theme(label: Text, unit: str, values: Floats, low: float, high: float) -> Theme:
    return theme(label, unit, values, _between(low, high), 1 if unit == "m" else 2)


def _between(low: float, high: float) -> list[float]:
    """The two limits, and two round values between them."""
    decimals = -int(np.floor(np.log10((high - low) / 3)))
    return [low, *(round(low + (high - low) * third / 3, decimals) for third in (1, 2)), high]


def _spread(values: Floats) -> list[float]:
    """Round values that part these into five classes of about one size."""
    known = values[np.isfinite(values)]
    if not len(known) or np.ptp(known) < 1e-3:
        return [round(float(known[0]), 2) if len(known) else 0.0]
    cuts = np.quantile(known, [0.2, 0.4, 0.6, 0.8])
    decimals = min(2, 1 - int(np.floor(np.log10(max(np.ptp(cuts), 0.01)))))
    return np.round(cuts, decimals).tolist()


def _node_themes(review: Review) -> list[Theme]:
    inputs, head, ground = review.inputs, review.solution.head, review.state.ground
    limits = _between(inputs.min_pressure_m, inputs.max_pressure_m)
    at_junctions = np.where(review.junctions, 0.0, np.nan)
    return [
        theme(words.PRESSURE, "m", review.pressure + at_junctions, limits, 1, "P"),
        theme(words.STATIC_PRESSURE, "m", review.static_pressure + at_junctions, limits, 1),
        theme(words.HEAD, "m", head, _spread(head), 2),
        theme(words.GROUND, "m", ground, _spread(ground), 2, Text("GL", "TN")),
    ]


def _link_themes(review: Review) -> list[Theme]:
    inputs, solution = review.inputs, review.solution
    velocity, gradient, lengths = np.full((3, len(solution.flow)), np.nan)
    lengths[review.state.pipes] = review.state.lengths[review.state.pipes]
    running = np.flatnonzero(review.running)
    velocity[running], gradient[running] = review.velocity[running], solution.gradient[running]
    flow = np.where(solution.in_service, 1000 * np.abs(solution.flow), np.nan)
    limits = _between(inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    steps = [inputs.max_gradient_m_km * share for share in (0.1, 0.25, 0.5, 1)]
    return [
        theme(words.VELOCITY, "m/s", velocity, limits, 2),
        theme(words.FLOW, "l/s", flow, _spread(flow), 2),
        theme(words.GRADIENT, "m/km", gradient, steps, 2),
        theme(words.LENGTH, "m", lengths, _spread(lengths), 0, "L"),
    ]
