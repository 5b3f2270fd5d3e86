"""Holds a design against its limits by EPANET runs that owe nothing to the search."""

import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from hydraulics.calc.headloss.pipes import FOOT
from hydraulics.calc.network.engine import LinkValue, NodeValue, decimal_points
from hydraulics.calc.network.inp import write_inp
from hydraulics.calc.network.inp.names import closest
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.solution import Solution
from hydraulics.calc.network.solve import solve
from hydraulics.calc.network.state import Floats, Indexes
from hydraulics.calc.sizing.brief import Brief
from hydraulics.calc.sizing.resolver import Law
from hydraulics.calc.sizing.trials import VELOCITY_WEIGHT_M, Trial

MOST_SOLVED_AFRESH = 6  # load cases
_DECIMALS = 5  # beyond, a pressure or a velocity is the solver's noise
_FIRST_METRIC_UNITS, _FIRST_ERROR = 5, 100


@dataclass(frozen=True)
class Verdict:
    """Arrays have a row per load case. A limit that does not apply is NaN, as is a dry node."""

    brief: Brief
    design: Indexes
    solution: Solution  # of the first case
    pressure: Floats
    velocity: Floats

    @cached_property
    def cost(self) -> float:
        return self.brief.cost_of(self.design)

    @cached_property
    def least(self) -> Floats:
        """A dry node that draws nothing is owed no pressure."""
        limits = np.array([self.brief.limits(case.min_pressure_m) for case in self.brief.cases])
        idle = self.solution.cut_off & (self.solution.state.demand == 0)
        return np.where(idle, np.nan, limits)

    @cached_property
    def most(self) -> Floats:
        limits = np.array([self.brief.limits(case.max_pressure_m) for case in self.brief.cases])
        return np.where(self.solution.cut_off, np.nan, limits)

    @cached_property
    def fastest(self) -> Floats:
        limits = np.array([[case.max_velocity_m_s or np.nan] for case in self.brief.cases])
        return np.where(self.brief.free, limits, np.nan)

    @cached_property
    def steepest(self) -> Floats:
        limits = np.array([[case.max_gradient_m_km or np.nan] for case in self.brief.cases])
        return np.where(self.brief.free, limits, np.nan)

    @cached_property
    def gradient(self) -> Floats:
        """In m/km."""
        law, bores = self._laid
        losses = law.losses(*bores)
        lost = np.array([losses(velocity * losses.area_m2)[0] for velocity in self.velocity])
        return np.asarray(1000 * lost / law.length)

    @cached_property
    def _laid(self) -> tuple[Law, tuple[Floats, Floats]]:
        brief, chosen = self.brief, (self.brief.rows, self.design)
        return Law(brief.network), (brief.diameter[chosen], brief.roughness[chosen])

    @cached_property
    def _velocity_limits(self) -> Floats:
        """Those that also keep the gradients."""
        law, bores = self._laid
        limits = np.array([law.velocity_limit(case, *bores) for case in self.brief.cases])
        return np.where(self.brief.free, limits, np.nan)

    def misses(self, pressure: Floats, velocity: Floats, cases: slice = slice(None)) -> Floats:
        """By how much each limit is missed, laid out as the slack of a trial."""
        low = self.least[cases] - np.nan_to_num(pressure, nan=-1e3)
        fast = VELOCITY_WEIGHT_M * (velocity / self._velocity_limits[cases] - 1)
        return np.nan_to_num(np.hstack([low, pressure - self.most[cases], fast])).clip(min=0)

    @cached_property
    def holds(self) -> bool:
        return not self.misses(self.pressure, self.velocity).any()

    @cached_property
    def pressure_margin_m(self) -> float | None:
        margins = self.pressure - self.least
        return None if np.isnan(margins).all() else float(np.nanmin(margins))

    @cached_property
    def powers(self) -> tuple[float, float]:
        """In m·l/s, in the first case: what the nodes get above their need, and what links lose."""
        solution = self.solution
        surplus = solution.demand.clip(min=0) * (self.pressure[0] - self.least[0])
        lost = np.abs(solution.flow) * solution.headloss.clip(min=0)
        return 1000 * float(np.nansum(surplus)), 1000 * float(np.nansum(lost))

    @property
    def resilience(self) -> float | None:
        """Todini's (2000) index."""
        surplus, lost = self.powers
        return surplus / (surplus + lost) if surplus + lost > 0 else None


def verify(
    brief: Brief, design: Indexes, trial: Trial, afresh: int = MOST_SOLVED_AFRESH
) -> Verdict:
    """The first case and the tightest are solved again from the network's rows.

    Any others keep the figures that EPANET gave in `trial`, which covers every case.
    """
    network = brief.built(design)
    tightest = np.argsort(trial.slack.min(axis=1), kind="stable").tolist()
    solutions = {
        case: solve(brief.cases[case].applied_to(network), "epanet", is_sound=True).solution
        for case in list(dict.fromkeys([0, *tightest]))[:afresh]
    }
    first, pipes = solutions[0], slice(len(network.pipes))
    pressure = np.array([flow.head for flow in trial.flows]) - first.state.ground
    pressure[:, first.cut_off] = np.nan
    velocity = np.abs([flow.flow[pipes] for flow in trial.flows]) / (
        250 * np.pi * trial.diameter**2
    )
    for case, solution in solutions.items():
        pressure[case], velocity[case] = solution.pressure, solution.velocity[pipes]
    return Verdict(brief, design, first, pressure.round(_DECIMALS), velocity.round(_DECIMALS))


def misses_as_written(verdict: Verdict) -> Floats:
    """The first case again, from the exported file with its own units, accuracy and trials."""
    brief = verdict.brief
    head, velocity = _run_file(brief.cases[0].applied_to(brief.built(verdict.design)))
    pressure = (head - verdict.solution.state.ground).round(_DECIMALS)
    return verdict.misses(pressure[None], velocity.round(_DECIMALS)[None], slice(1))[0]


def _run_file(network: NetworkData) -> tuple[Floats, Floats]:
    """Heads and velocities in SI; NaN if EPANET gives none."""
    import epanet

    names, text = closest(network), write_inp(network)
    with tempfile.TemporaryDirectory(prefix="foggara-") as folder:
        with decimal_points():
            handle = epanet.EN_createproject()[1]
        try:
            with decimal_points():
                report = str(Path(folder, "network.rpt")) if folder.isascii() else ""
                code = epanet.EN_openfrombuffer(handle, text, "", report, "")[0]
            for step in (epanet.EN_openH, lambda it: epanet.EN_initH(it, 0), epanet.EN_runH):
                code = step(handle)[0] if code < _FIRST_ERROR else code
            if code >= _FIRST_ERROR:
                return np.full(len(network.points), np.nan), np.full(len(network.pipes), np.nan)
            scale = FOOT if epanet.EN_getflowunits(handle)[1] < _FIRST_METRIC_UNITS else 1.0
            nodes = [epanet.EN_getnodeindex(handle, names.nodes[p.id])[1] for p in network.points]
            pipes = [epanet.EN_getlinkindex(handle, names.links[p.id])[1] for p in network.pipes]
            head = [epanet.EN_getnodevalue(handle, node, NodeValue.HEAD)[1] for node in nodes]
            speed = [epanet.EN_getlinkvalue(handle, pipe, LinkValue.VELOCITY)[1] for pipe in pipes]
            return scale * np.array(head), scale * np.array(speed)
        finally:
            epanet.EN_closeH(handle)
            epanet.EN_deleteproject(handle)
