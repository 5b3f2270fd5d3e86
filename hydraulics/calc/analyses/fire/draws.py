"""Draws a constant flow at one junction after another, and seeks the most that each can give."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from calcnote.expression import finite
from hydraulics.calc.analyses.trials import Trials, open_trials, state_from
from hydraulics.calc.network.engine import NodeValue
from hydraulics.calc.network.state import Flags, Floats

SOLVES_TO_SEEK = 6
_CONSTANT, _DEMAND_MULTIPLIER = "constant", 4  # a pattern's name, and EPANET's code
_FLOW_POWER = 1.85  # pressures fall nearly in line with this power of the flow drawn
_CLOSE_L_S, _CLOSE_SHARE = 0.01, 1e-3
_MOST_SOLVES = 40


class Search(NamedTuple):
    least_pressure_m: float
    most_flow_l_s: float | None  # None: do not seek the flow available


class Outcome(NamedTuple):
    """Nodes and pipes are positions. What could not be solved is None."""

    residual_m: float | None = None
    lowest_m: float | None = None  # among the hydrant and the consumers watched
    lowest_node: int | None = None
    velocity_m_s: float | None = None
    fastest_pipe: int | None = None
    available_l_s: float | None = None
    limiting_node: int | None = None  # None too where the search met its ceiling


def watched_consumers(trials: Trials, least_pressure_m: float) -> Flags:
    """One that is short of pressure before any fire would leave every hydrant with no flow."""
    state = trials.state
    return ~state.is_source & (state.demand > 0) & (trials.base.pressure >= least_pressure_m)


class Draws:
    def __init__(self, trials: Trials, search: Search) -> None:
        self._trials, self._engine, self._search = trials, trials.engine, search
        consumers = np.flatnonzero(watched_consumers(trials, search.least_pressure_m))
        self._watched = np.concatenate(([0], consumers))  # the first place is the hydrant's
        self._ground = trials.state.ground[self._watched]
        self._areas = trials.state.pipe_losses.area_m2
        # A demand without a pattern would take the network's default one.
        self._engine.call("addpattern", _CONSTANT)
        self._multiplier = self._engine.call("getoption", _DEMAND_MULTIPLIER)

    def outcome(self, node: int, flow_l_s: float) -> Outcome:
        if self._trials.base.cut_off[node]:
            return Outcome(available_l_s=0.0, limiting_node=node)
        engine, index = self._engine, int(self._engine.node_indexes[node])
        engine.call("adddemand", index, 0.0, _CONSTANT, "")
        self._demand = (index, engine.call("getnumdemands", index))
        self._watched[0], self._ground[0] = node, self._trials.state.ground[node]
        pressures = self._pressures(flow_l_s)
        outcome = Outcome() if pressures is None else self._at_required_flow(pressures)
        if self._search.most_flow_l_s is not None:
            ceiling = max(self._search.most_flow_l_s, flow_l_s)
            available, limiting = self._available(flow_l_s, pressures, ceiling)
            outcome = outcome._replace(available_l_s=available, limiting_node=limiting)
        engine.call("setbasedemand", *self._demand, 0.0)
        return outcome

    def _pressures(self, flow_l_s: float) -> Floats | None:
        """At the hydrant, then at the consumers."""
        self._engine.call("setbasedemand", *self._demand, flow_l_s / self._multiplier)
        if not self._trials.solve():
            return None
        return self._engine.node_values(NodeValue.HEAD)[self._watched] - self._ground

    def _at_required_flow(self, pressures: Floats) -> Outcome:
        lowest = pressures.argmin()
        found = (finite(pressures[0]), finite(pressures[lowest]), int(self._watched[lowest]))
        if not len(self._areas):
            return Outcome(*found)
        flows = self._engine.solved_flows()[: len(self._areas)]
        velocities = np.abs(flows) / self._areas
        fastest = int(velocities.argmax())
        return Outcome(*found, finite(velocities[fastest] / 1000), fastest)

    def _available(
        self, flow: float, pressures: Floats | None, ceiling: float
    ) -> tuple[float | None, int | None]:
        """The flow given has always been solved, and holds the least pressure."""
        least = self._search.least_pressure_m
        earlier = (0.0, self._trials.base.pressure[self._watched])
        if earlier[1][0] < least:
            return 0.0, int(self._watched[0])
        holds, fails, limiting = 0.0, np.inf, None
        for turn in range(_MOST_SOLVES):
            guess = np.nan
            if pressures is None:
                fails, limiting = flow, None
            else:
                guess, first = _first_to_fail(earlier, (flow, pressures), least)
                earlier = (flow, pressures)
                if pressures.min() < least:
                    fails, limiting = flow, int(self._watched[pressures.argmin()])
                elif (holds := flow) >= ceiling:
                    return flow, None
                elif guess <= flow * (1 + _CLOSE_SHARE):
                    return flow, int(self._watched[first])
                guess *= 1 - _CLOSE_SHARE / 2
            if fails - holds <= _CLOSE_L_S:
                return (None, None) if limiting is None else (holds, limiting)
            # A valve that switches puts a step in the pressures, which only halving closes on.
            trusted = holds < guess < fails and (turn < SOLVES_TO_SEEK or turn % 2)
            flow = min(guess if trusted else (holds + fails) / 2, ceiling)
            pressures = self._pressures(flow)
        return None, None


def _first_to_fail(
    earlier: tuple[float, Floats], later: tuple[float, Floats], least_m: float
) -> tuple[float, int]:
    """The least flow that brings a node down to `least_m`, and which, in line with two solves."""
    first, second = earlier[0] ** _FLOW_POWER, later[0] ** _FLOW_POWER
    slopes = (later[1] - earlier[1]) / (second - first)
    reached = np.where(slopes < 0, second + (least_m - later[1]) / slopes, np.inf)
    return float(max(reached.min(), 0.0) ** (1 / _FLOW_POWER)), int(reached.argmin())


def draw_each(trials: Trials, search: Search, flows: Sequence[Sequence[Any]]) -> list[Outcome]:
    draws = Draws(trials, search)
    return [draws.outcome(node, flow_l_s) for node, flow_l_s in flows]


def draw_part(shared: list[Any], flows: list[list[Any]]) -> list[list[Any]]:
    with open_trials(state_from(shared[0])) as trials:
        return [list(outcome) for outcome in draw_each(trials, Search(*shared[1]), flows)]
