"""A solved network held against its sheet's limits."""

from functools import cached_property

import numpy as np

from hydraulics.calc.network.inputs import NetworkInputs
from hydraulics.calc.network.solve import Solved
from hydraulics.calc.network.state import Flags, Floats

# Past a micrometre, a pressure is rounding noise, which must not fail a limit of zero.
_PRESSURE_DECIMALS = 6
_VELOCITY_DECIMALS = 4  # EPANET leaves a trickle in dead ends


def largest(values: Floats, among: Flags) -> int | None:
    among = among & ~np.isnan(values)
    return int(np.where(among, values, -np.inf).argmax()) if among.any() else None


def value_at(values: Floats, index: int | None) -> float | None:
    return None if index is None else float(values[index])


class Review:
    def __init__(self, inputs: NetworkInputs, solved: Solved) -> None:
        self.inputs, self.solved = inputs, solved
        self.solution = solution = solved.solution
        self.state = state = solution.state
        self.junctions: Flags = ~state.is_source
        consumers = self.junctions & (state.demand > 0)
        # The least pressure is owed to consumers: a pump's inlet or a tank's foot has none to keep.
        self.served: Flags = consumers if consumers.any() else self.junctions
        self.pressure: Floats = np.round(solution.pressure, _PRESSURE_DECIMALS)
        self.static_pressure: Floats = solution.static_head - state.ground
        self.highest_pressure: Floats = np.maximum(self.static_pressure, self.pressure)
        self.running: Flags = solution.in_service[state.pipes]
        self.velocity: Floats = np.round(solution.velocity[state.pipes], _VELOCITY_DECIMALS)
        self.pipe_ids = state.link_ids[state.pipes]
        self.worst_node = largest(-self.pressure, self.served)
        self.highest_node = largest(self.highest_pressure, self.junctions)
        self.fastest_pipe = largest(self.velocity, self.running)
        self.total_demand_l_s = 1000 * float(solution.demand.clip(min=0).sum())

    @cached_property
    def too_low(self) -> Flags:
        below = self.pressure < self.inputs.min_pressure_m
        return self.served & below | self.junctions & (self.pressure < 0)

    @cached_property
    def too_slow(self) -> Flags:
        return self.running & (self.velocity < self.inputs.min_velocity_m_s)

    @cached_property
    def too_fast(self) -> Flags:
        return self.running & (self.velocity > self.inputs.max_velocity_m_s)

    def too_high(self, pressure: Floats) -> Flags:
        return self.junctions & (pressure > self.inputs.max_pressure_m)

    def nodes_named(self, chosen: Flags) -> list[str]:
        return [self.state.node_ids[node] for node in np.flatnonzero(chosen)]
