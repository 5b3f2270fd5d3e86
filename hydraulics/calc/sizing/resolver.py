"""One EPANET project, solved again and again with other diameters and loads."""

from dataclasses import dataclass

import numpy as np

from hydraulics.calc.headloss import PipeLosses
from hydraulics.calc.network.engine import Engine, EngineError, LinkValue, NodeValue
from hydraulics.calc.network.equivalent import with_same_losses
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.state import (
    Flags,
    Floats,
    Indexes,
    State,
    follows_epanet,
    viscosity_of,
)
from hydraulics.calc.sizing.brief import Brief, LoadCase

# Codes of EPANET's toolkit.
_DIAMETER, _LENGTH = 0, 1
_TRIALS, _ACCURACY, _MULTIPLIER, _DAMP_LIMIT = 0, 1, 4, 17
_KEEP_FLOWS, _FRESH_FLOWS = 0, 10
_BALANCED_M = 2e-4
_LOST_L_S = 0.02
_FITTED_M = 2e-5
_MOST_FITS = 10
_NEWTON_STEPS = 4


@dataclass
class Flow:
    """One load case. Flows are in l/s; `loss` and `slope` (m per l/s) are those of the pipes."""

    head: Floats
    flow: Floats
    loss: Floats
    slope: Floats
    inner_state: Floats
    setting: Floats


class Law:
    """The network's head-loss law, for diameters and roughnesses other than its own."""

    def __init__(self, network: NetworkData) -> None:
        self._network, self._viscosity = network, viscosity_of(network)
        self.length, self.roughness, self._minor = np.array(
            [(pipe.length_m, pipe.roughness, pipe.minor_loss) for pipe in network.pipes]
        ).T

    def losses(
        self,
        diameter: Floats,
        roughness: Floats,
        pipes: Indexes | slice = slice(None),
        *,
        friction_only: bool = False,
    ) -> PipeLosses:
        network = self._network
        is_manning = network.law == "manning"
        return PipeLosses(
            "strickler" if is_manning else network.law,
            self.length[pipes],
            diameter,
            1 / roughness if is_manning else roughness,
            viscosity_m2_s=self._viscosity,
            minor_loss=0.0 if friction_only else self._minor[pipes],
            minor_loss_percent=network.minor_loss_percent,
            as_epanet=follows_epanet(network),
        )

    def velocity_limit(
        self,
        case: LoadCase,
        diameter: Floats,
        roughness: Floats,
        pipes: Indexes | slice = slice(None),
    ) -> Floats:
        """In a given pipe, a greatest gradient is a greatest velocity: the lower limit holds."""
        limit = np.full(len(diameter), case.max_velocity_m_s or np.inf)
        if not case.max_gradient_m_km:
            return limit
        losses = self.losses(diameter, roughness, pipes)
        flow, allowed_m = losses.area_m2, case.max_gradient_m_km / 1000 * self.length[pipes]
        for _ in range(_NEWTON_STEPS):  # on logarithms, in which the law is nearly straight
            loss, slope = losses(flow)
            flow = flow * (allowed_m / loss) ** (loss / (slope * flow))
        return np.fmin(limit, flow / losses.area_m2)


class Resolver:
    """In a network of plain pipes, each solve starts from the flows of the last.

    Where EPANET lacks the law, or a size has its own roughness, the engine's pipes are stretched
    until each loses what the true one does.
    """

    def __init__(
        self, brief: Brief, engine: Engine, state: State, law: Law, cut_off: Flags
    ) -> None:
        network = brief.network
        self.brief, self.state, self.law = brief, state, law
        self._engine = engine
        equivalent = with_same_losses(network)
        self._engine_law = Law(equivalent)
        self._is_exact = equivalent is network and bool(
            (brief.roughness == self.law.roughness[:, None]).all()
        )
        self._diameter = np.zeros(len(brief.rows))
        self._stretch = np.ones(len(brief.rows))
        self._pipe_indexes: list[int] = engine.link_indexes[self.state.pipes].tolist()
        self._wet = ~cut_off[self.state.starts[self.state.pipes]]
        self._last: dict[int, Floats] = {}
        self._case = -1
        # Devices that open and close may settle otherwise from other starting flows.
        has_devices = network.pumps or network.valves or any(p.check_valve for p in network.pipes)
        self._start_from = _FRESH_FLOWS if has_devices else _KEEP_FLOWS
        self._categories = self._add_categories()
        self._aim()

    def lay(self, diameter: Floats, roughness: Floats) -> None:
        self._set(_DIAMETER, diameter != self._diameter, 1000 * diameter)
        self._diameter, self._roughness = diameter, roughness
        self._losses = self.law.losses(diameter, roughness)

    def solve(self) -> Flow | None:
        losses = self._losses
        try:
            return self._solve(losses) if self._is_exact else self._fit(losses, self._roughness)
        except EngineError:
            return None

    def estimate(self) -> tuple[Flow, float] | None:
        """A solve with the pipes stretched as they last were, and a bound on its error of head.

        None where `solve` is no slower, or where a device might answer a small error by switching.
        """
        if self._is_exact or self._start_from == _FRESH_FLOWS:
            return None
        try:
            self._engine.call("initH", _KEEP_FLOWS)
            self._engine.call("runH")
        except EngineError:
            return None
        found = self._read(self._losses)
        return found, float(np.abs(self._gaps(found, found.loss)).sum())

    def _gaps(self, found: Flow, loss: Floats) -> Floats:
        """How far the heads are from these losses, in the pipes that carry water."""
        pipes = self.state.pipes
        drop = found.head[self.state.starts[pipes]] - found.head[self.state.ends[pipes]]
        return np.where(self._wet & (found.flow[pipes] != 0), drop - loss, 0.0)

    def _solve(self, losses: PipeLosses, engine_losses: "_Stretched | None" = None) -> Flow | None:
        engine = self._engine
        try:
            engine.call("initH", self._start_from)
            engine.call("runH")
            found = self._read(losses)
            if self._is_balanced(found, engine_losses) and self._keeps_water(found):
                return found
        except EngineError:
            pass  # try again below, as carefully as the engine can
        try:
            if not engine.solve():
                return None
            found = self._read(losses)
            return found if self._keeps_water(found) else None
        finally:
            self._aim()

    def _read(self, losses: PipeLosses) -> Flow:
        engine = self._engine
        flow = engine.link_values(LinkValue.FLOW)
        loss, slope = losses(flow[self.state.pipes] / 1000)
        setting = engine.link_values(LinkValue.SETTING) if self.brief.network.pumps else flow
        inner = engine.link_values(LinkValue.INNER_STATE)
        return Flow(engine.node_values(NodeValue.HEAD), flow, loss, slope / 1000, inner, setting)

    def _is_balanced(self, found: Flow, engine_losses: "_Stretched | None") -> bool:
        loss = found.loss if engine_losses is None else engine_losses(found.flow[self.state.pipes])
        # EPANET's rounded conversion factors part its losses from ours by a few parts in 10⁵.
        gap = np.abs(self._gaps(found, loss)) - 2e-4 * np.abs(loss)
        return bool(gap.max() < _BALANCED_M)

    def _keeps_water(self, found: Flow) -> bool:
        """EPANET may stop with a pressure valve that gives more than it takes."""
        if not self.brief.network.valves:
            return True
        gaps = self.state.net_inflow(found.flow) - self._engine.node_values(NodeValue.DEMAND)
        return bool(np.abs(gaps).max() < _LOST_L_S + 1e-4 * np.abs(found.flow).max())

    def _fit(self, losses: PipeLosses, roughness: Floats) -> Flow | None:
        diameter, law = self._diameter, self._engine_law
        true = self.law.losses(diameter, roughness, friction_only=True)
        stretched = _Stretched(
            law.losses(diameter, law.roughness),
            law.losses(diameter, law.roughness, friction_only=True),
            self._stretch,
        )
        found, flow = None, self._last.get(self._case, losses.area_m2)
        for _ in range(_MOST_FITS):
            wanted, plain = true(flow)[0], stretched.friction(flow)[0]
            misfit = np.abs(wanted - self._stretch * plain) > _FITTED_M
            if found and not misfit.any():
                break
            self._stretch[misfit] = (wanted / plain)[misfit]
            self._set(_LENGTH, misfit, law.length * self._stretch)
            if (found := self._solve(losses, stretched)) is None:
                return None
            flow = np.maximum(np.abs(found.flow[self.state.pipes]) / 1000, 1e-9)
        self._last[self._case] = flow
        return found

    def _set(self, code: int, changed: Flags, values: Floats) -> None:
        call, indexes = self._engine.call, self._pipe_indexes
        for pipe, value in zip(
            changed.nonzero()[0].tolist(), values[changed].tolist(), strict=True
        ):
            call("setlinkvalue", indexes[pipe], code, value)

    def _aim(self) -> None:
        for option, value in ((_TRIALS, 40), (_ACCURACY, 1e-5), (_DAMP_LIMIT, 0)):
            self._engine.call("setoption", option, value)

    def _add_categories(self) -> dict[str, tuple[int, int]]:
        """A demand of its own, with a flat pattern, at each node that some case adds a flow to."""
        call, categories = self._engine.call, {}
        call("addpattern", "flat")
        for node in dict.fromkeys(node for case in self.brief.cases for node in case.added_l_s):
            index = int(self._engine.node_indexes[self.state.node_index[node]])
            call("adddemand", index, 0.0, "flat", "")
            categories[node] = index, call("getnumdemands", index)
        return categories

    def load(self, index: int) -> None:
        if index == self._case:
            return
        call, cases = self._engine.call, self.brief.cases
        multiplier = cases[index].multiplier(self.brief.network)
        for node in cases[self._case].added_l_s:
            call("setbasedemand", *self._categories[node], 0.0)
        for node, flow in cases[index].added_l_s.items():
            call("setbasedemand", *self._categories[node], flow / multiplier)
        call("setoption", _MULTIPLIER, multiplier)
        self._case = index


@dataclass
class _Stretched:
    """The losses of the engine's own pipes, for flows in l/s."""

    whole: PipeLosses
    friction: PipeLosses
    stretch: Floats

    def __call__(self, flow_l_s: Floats) -> Floats:
        flow = flow_l_s / 1000
        return self.whole(flow)[0] + (self.stretch - 1) * self.friction(flow)[0]
