"""The network's equations, linearised about a solved state.

The unknowns are the changes of head at the nodes, then of flow in the links. A link's row reads
dH(from) − dH(to) − slope·dQ = e, where e is a head loss added to it; a node's row is continuity.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from hydraulics.calc.network.state import Floats, Indexes
from hydraulics.calc.sizing.resolver import Flow
from hydraulics.calc.sizing.trials import VELOCITY_WEIGHT_M, Bench, Trial

Solver = Callable[[Floats, bool], Any]

# EPANET's inner link states.
_CLOSED, _ACTIVE = 2, 4
_LEAST_SLOPE = 1e-7  # m per l/s: keeps a loop of still pipes solvable
_SEEPAGE = 1e-8  # l/s per m through a closed link: gives a head to what lies behind it
_MOST_DENSE = 120


class Tangent:
    def __init__(self, bench: Bench) -> None:
        from scipy.sparse import csc_matrix

        self._bench, state = bench, bench.state
        self.nodes, links = len(state.node_ids), len(state.link_ids)
        self.size = self.nodes + links
        own = self.nodes + np.arange(links)
        sources = np.flatnonzero(state.is_source)
        self._rows = np.concatenate([own, own, own, state.starts, state.ends, sources])
        self._columns = np.concatenate([state.starts, state.ends, own, own, own, sources])
        junction = (~state.is_source).astype(float)
        self._continuity = np.concatenate(
            [-junction[state.starts], junction[state.ends], np.ones(len(sources))]
        )
        ranks = np.arange(1, len(self._rows) + 1)
        self._pattern = csc_matrix((ranks, (self._rows, self._columns)), (self.size, self.size))
        self._order = self._pattern.data - 1

    def matrix(self, flow: Flow) -> Any:
        matrix = self._pattern.copy()
        matrix.data = self._entries(flow)[self._order]
        return matrix

    def solver(self, flow: Flow) -> Solver:
        """Solves for some right-hand sides; with its second argument, the transposed system."""
        from scipy.sparse.linalg import splu

        if self.size <= _MOST_DENSE:
            dense = np.zeros((self.size, self.size))
            dense[self._rows, self._columns] = self._entries(flow)
            return lambda right, back: np.linalg.solve(dense.T if back else dense, right)
        try:
            factors = splu(self.matrix(flow), relax=1, panel_size=1)
        except RuntimeError as error:
            raise np.linalg.LinAlgError from error
        return lambda right, back: factors.solve(right, "T" if back else "N")

    def readings(self, trial: Trial, case: int, limits: Indexes) -> tuple[Indexes, Floats]:
        """For each of these limits: the unknown that it watches, and its slack per unit of that."""
        nodes = self.nodes
        is_velocity = limits >= 2 * nodes
        pipes = limits[is_velocity] - 2 * nodes
        gain = np.where(limits < nodes, 1.0, -1.0)
        most = 250 * np.pi * trial.diameter[pipes] ** 2 * trial.max_velocity[case][pipes]
        gain[is_velocity] = -VELOCITY_WEIGHT_M * np.sign(trial.flows[case].flow[pipes]) / most
        return np.where(limits < nodes, limits, limits - nodes), gain

    def _entries(self, flow: Flow) -> Floats:
        state = self._bench.state
        upstream, downstream, slope = np.ones((3, len(flow.flow)))
        slope[state.pipes] = flow.slope
        held = flow.inner_state <= _CLOSED
        for link, curve in enumerate(state.pump_curves, state.pumps.start):
            if (speed := flow.setting[link]) > 0:
                slope[link] = -curve.gain(flow.flow[link] / 1000 / speed)[1] * speed / 1000
        for link, valve in enumerate(state.network.valves, state.valves.start):
            drop = flow.head[state.starts[link]] - flow.head[state.ends[link]]
            slope[link] = 2 * abs(drop) / max(abs(flow.flow[link]), 1e-3)
            if flow.inner_state[link] == _ACTIVE and valve.type in ("prv", "psv", "pbv", "fcv"):
                slope[link] = 0
                held[link] = valve.type == "fcv"
                upstream[link], downstream[link] = valve.type != "prv", valve.type != "psv"
        upstream[held] = downstream[held] = _SEEPAGE
        slope = np.where(held, 1.0, np.maximum(slope, _LEAST_SLOPE))
        return np.concatenate([upstream, -downstream, -slope, self._continuity])
