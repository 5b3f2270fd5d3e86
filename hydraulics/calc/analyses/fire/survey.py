"""Every hydrant's outcome, and how far the sound ones reach."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcnote import Monitor
from hydraulics.calc.analyses.fire.draws import (
    SOLVES_TO_SEEK,
    Outcome,
    Search,
    draw_each,
    draw_part,
    watched_consumers,
)
from hydraulics.calc.analyses.fire.inputs import FireFlowInputs
from hydraulics.calc.analyses.trials import open_trials, shared_out
from hydraulics.calc.network.connectivity import walk
from hydraulics.calc.network.solution import Solution
from hydraulics.calc.network.solvable import require_solvable
from hydraulics.calc.network.state import Flags, Floats, State

_NO_LENGTH_M = 1e-6  # a sparse graph would take a zero for no link


@dataclass(frozen=True)
class Survey:
    inputs: FireFlowInputs
    base: Solution
    required_l_s: dict[int, float]
    outcomes: dict[int, Outcome]
    watched: Flags

    @cached_property
    def consumers(self) -> Flags:
        state = self.base.state
        consumers = ~state.is_source & (state.demand > 0)
        return consumers if consumers.any() else ~state.is_source

    @cached_property
    def judged(self) -> list[int]:
        """A pump's inlet or a tank's foot has no consumer, and no hydrant unless one is listed."""
        low = ~self.consumers & ~(self.base.pressure >= self.inputs.fire_min_pressure_m)
        kept = [node for node in self.outcomes if self.inputs.hydrants or not low[node]]
        return kept or list(self.outcomes)

    @cached_property
    def adequate(self) -> list[int]:
        least = self.inputs.fire_min_pressure_m
        lowest = ((node, self.outcomes[node].lowest_m) for node in self.judged)
        return [node for node, pressure in lowest if pressure is not None and pressure >= least]

    @cached_property
    def distances_m(self) -> Floats:
        """From each node to the nearest adequate hydrant, along the pipes; infinite with none."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        state = self.base.state
        count = len(state.node_ids)
        if not self.adequate:
            return np.full(count, np.inf)
        order = np.argsort(state.lengths)  # of two pipes side by side, the shorter is kept
        ends = np.sort([state.starts[order], state.ends[order]], axis=0).astype(np.int32)
        ends, first = np.unique(ends, axis=1, return_index=True)
        lengths = np.maximum(state.lengths[order][first], _NO_LENGTH_M)
        graph = csr_array((lengths, tuple(ends)), (count, count))
        return np.asarray(dijkstra(graph, directed=False, indices=self.adequate, min_only=True))

    @cached_property
    def covered_m(self) -> Floats:
        """The length of each link that is within reach of an adequate hydrant."""
        state = self.base.state
        left = np.maximum(self.inputs.hydrant_reach_m - self.distances_m, 0)
        return np.minimum(left[state.starts] + left[state.ends], state.lengths)

    def by_node(self, name: str) -> Floats:
        """One field of the outcomes, NaN where there is none."""
        values = np.full(len(self.base.head), np.nan)
        values[list(self.outcomes)] = np.array(
            [getattr(outcome, name) for outcome in self.outcomes.values()], dtype=float
        )
        return values


def survey(inputs: FireFlowInputs, monitor: Monitor | None, *, is_sound: bool = False) -> Survey:
    """Without a monitor, all is done here and at once."""
    network = inputs.loaded().model_copy(update={"demand_model": "fixed"})
    require_solvable(network, is_sound=is_sound)
    state = State(network)
    required = inputs.required_flows(state)
    # A fire next to the last one changes few flows, so EPANET needs a quarter fewer iterations.
    order = [node for node in walk(state) if node in required]
    flows = [[node, required[node]] for node in order]
    seeks = inputs.seek_available_flow
    search = Search(inputs.fire_min_pressure_m, inputs.most_flow_l_s if seeks else None)
    with open_trials(state) as trials:
        base, watched = trials.base, watched_consumers(trials, search.least_pressure_m)
        outcomes = draw_each(trials, search, flows) if monitor is None else []
    if monitor is not None:
        solves = SOLVES_TO_SEEK if seeks else 1
        found = shared_out(monitor, draw_part, state, list(search), flows, solves)
        outcomes = [Outcome(*outcome) for outcome in found]
    by_node = dict(zip(order, outcomes, strict=True))
    return Survey(inputs, base, required, {node: by_node[node] for node in required}, watched)
