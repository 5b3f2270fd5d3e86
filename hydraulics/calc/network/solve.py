"""Solves a network at time zero, and has the other solver check the result."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calcnote import InputError, Monitor, Text, listing
from hydraulics.calc.network.connectivity import fed
from hydraulics.calc.network.epanet_solver import solve_by_epanet
from hydraulics.calc.network.hardy_cross import Balance, hardy_cross
from hydraulics.calc.network.model import Link, NetworkData, Point
from hydraulics.calc.network.solution import Extreme, NoSolutionError, Solution
from hydraulics.calc.network.solvable import require_solvable
from hydraulics.calc.network.state import State

Method = Literal["auto", "hardy-cross", "epanet"]
HEAD_AGREEMENT_M = 0.02

_NOT_FOR_HARDY_CROSS = Text(
    "Hardy-Cross cannot solve a network that has {feature}. Choose the automatic method or EPANET.",
    "Hardy-Cross ne peut pas calculer un réseau qui comporte {feature}. Choisir la méthode automatique ou EPANET.",
)
_HANDED_OVER = Text(
    "Hardy-Cross found no stable state, so the results are EPANET's.",
    "Hardy-Cross n'a pas trouvé d'état stable : les résultats sont ceux d'EPANET.",
)
_NOT_CHECKED = Text(
    "EPANET could not check this result. {cause}", "EPANET n'a pas pu vérifier ce calcul. {cause}"
)


@dataclass(frozen=True)
class Comparison:
    """The largest differences between the two solvers: heads in m, flows in l/s."""

    head: Extreme
    flow: Extreme
    other: Solution


@dataclass(frozen=True)
class Solved:
    """`balance` and `comparison` belong to Hardy-Cross; the latter is None if EPANET failed."""

    method: Literal["hardy-cross", "epanet"]
    solution: Solution
    balance: Balance | None = None
    comparison: Comparison | None = None


def solve(
    network: NetworkData,
    method: Method = "auto",
    *,
    sweeps: int = 0,
    check: bool = True,
    is_sound: bool = False,
    monitor: Monitor | None = None,
) -> Solved:
    """Raise `InputError` for a faulty network, and `NoSolutionError` without convergence.

    `check` has EPANET confirm Hardy-Cross. `is_sound` spares a second search for structural
    faults in a network that a reader has just returned.
    """
    require_solvable(network, is_sound=is_sound)
    feature = needs_epanet(network)
    if feature and method == "hardy-cross":
        raise InputError(_NOT_FOR_HARDY_CROSS.format(feature=feature), field="method")
    # Absurd data may overflow on the way; the residuals then say so.
    with np.errstate(all="ignore"):
        state = State(network)
        if feature or method == "epanet":
            return Solved("epanet", solve_by_epanet(state, monitor=monitor))
        try:
            solution, balance = hardy_cross(state, sweeps, monitor)
        except NoSolutionError:
            if method == "hardy-cross":
                raise
            solution = solve_by_epanet(state, monitor=monitor)
            if solution.energy_residual().value > HEAD_AGREEMENT_M:
                raise
            solution.warnings.append(_HANDED_OVER)
            return Solved("epanet", solution)
        return Solved(
            "hardy-cross", solution, balance, _check(solution, monitor) if check else None
        )


def needs_epanet(network: NetworkData) -> Text | None:
    """What the network has that Hardy-Cross does not handle."""
    features: dict[Text, Sequence[Point | Link]] = {
        Text("control valves ({names})", "des vannes de régulation ({names})"): network.valves,
        Text("emitters ({names})", "des émetteurs ({names})"): [
            node for node in network.nodes if node.emitter_l_s and node.head_m is None
        ],
        Text("leaking pipes ({names})", "des conduites à fuites ({names})"): [
            pipe for pipe in network.pipes if pipe.leak_area_mm2 or pipe.leak_expansion_mm2_m
        ],
    }
    for feature, rows in features.items():
        if rows:
            return feature.format(names=listing((row.id for row in rows), most=5))
    if network.demand_model == "pressure-driven":
        return Text("pressure-driven demands", "des demandes dépendantes de la pression")
    return None


def _check(solution: Solution, monitor: Monitor | None) -> Comparison | None:
    state = solution.state
    try:
        other = solve_by_epanet(state, solution.velocity[state.pipes], monitor)
    except InputError as error:
        solution.warnings.append(_NOT_CHECKED.format(cause=error.problems[0].message))
        return None
    # Water shut in between two closed devices may stand at any head, so it proves nothing.
    determined = fed(state, solution.is_open & other.is_open) & ~solution.cut_off
    everywhere = np.ones(len(state.link_ids), dtype=bool)
    return Comparison(
        Extreme.of(solution.head - other.head, state.node_ids, determined),
        Extreme.of(1000 * (solution.flow - other.flow), state.link_ids, everywhere),
        other,
    )
