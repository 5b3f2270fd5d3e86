"""Tries diameters in EPANET, under every load case, and measures the slack to each limit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from hydraulics.calc.network.engine import Engine
from hydraulics.calc.network.state import (
    Flags,
    Floats,
    Indexes,
    State,
)
from hydraulics.calc.sizing.brief import Brief
from hydraulics.calc.sizing.resolver import Flow, Law, Resolver

# Velocities join pressures in one measure: 10 % over the limit counts as a metre of head.
VELOCITY_WEIGHT_M = 10.0
# Kept in hand, so that a design also holds at the looser accuracy of an ordinary EPANET run.
MARGIN_M = 1e-3
_MARGIN_AND_NOISE_M = MARGIN_M + 2e-6
_VELOCITY_DOUBT_M = 0.3  # a rough solve may be 3 % out on a velocity
_CASES_AT_A_TIME = 8
_TIGHT_M = 1.0
_CONCEDED_M = 0.25

# The active load cases; all of them; or all, with no rough solve.
Scope = Literal["active", "all", "precise"]


@dataclass
class Trial:
    """`slack` has a row for each of `cases`: the least pressures, the greatest, then the velocities."""

    diameter: Floats
    cases: list[int]
    max_velocity: list[Floats]  # by case, then by pipe
    flows: list[Flow]
    slack: Floats

    @cached_property
    def shortfall(self) -> float:
        return float(-np.minimum(self.slack, 0).sum())

    @property
    def meets_limits(self) -> bool:
        """True even if it eats into the margin."""
        return bool(self.slack.min() >= -_MARGIN_AND_NOISE_M)


class Bench:
    """Of many load cases, only the `active` ones are tried as a rule: those that a design failed."""

    def __init__(self, brief: Brief, engine: Engine, cut_off: Flags) -> None:
        network = brief.network
        self.brief, self.state, self.law = brief, State(network), Law(network)
        self.count = 0
        self._solver = Resolver(brief, engine, self.state, self.law, cut_off)
        self.nodes = len(self.state.node_ids)
        self.active = list(range(min(len(brief.cases), _CASES_AT_A_TIME)))
        # What is added to [head, −head, −weighted velocity] to give the slack.
        self.allowance = np.array([self._allowance(n, cut_off) for n in range(len(brief.cases))])

    def run(self, design: Indexes, scope: Scope = "active") -> Trial | None:
        brief, chosen = self.brief, (self.brief.rows, design)
        return self.run_bores(brief.diameter[chosen], brief.roughness[chosen], scope)

    def run_bores(
        self, diameter: Floats, roughness: Floats, scope: Scope = "active"
    ) -> Trial | None:
        """None where EPANET finds no balance."""
        self.count += 1
        self._solver.lay(diameter, roughness)
        cases = list(self.active if scope == "active" else range(len(self.allowance)))
        fastest = [self.law.velocity_limit(self.brief.cases[n], diameter, roughness) for n in cases]
        flows = []
        for case, limit in zip(cases, fastest, strict=True):
            self._solver.load(case)
            found = self._if_plain(case, diameter, limit) if case and scope != "precise" else None
            if (found := found or self._solver.solve()) is None:
                return None
            flows.append(found)
        solved = zip(cases, flows, fastest, strict=True)
        slack = np.array([self._slack(case, found, diameter, most) for case, found, most in solved])
        return Trial(diameter, cases, fastest, flows, slack)

    def _if_plain(self, case: int, diameter: Floats, fastest: Floats) -> Flow | None:
        """A rough solve, if its error cannot change whether the case holds."""
        if rough := self._solver.estimate():
            found, error_m = rough
            if abs(self._slack(case, found, diameter, fastest).min()) > error_m + _VELOCITY_DOUBT_M:
                return found
        return None

    def _slack(self, case: int, found: Flow, diameter: Floats, fastest: Floats) -> Floats:
        velocity = np.abs(found.flow[self.state.pipes]) / (250 * np.pi * diameter**2)
        weighted = VELOCITY_WEIGHT_M / fastest * velocity
        return self.allowance[case] + np.concatenate([found.head, -found.head, -weighted])

    def activate(self, trial: Trial) -> None:
        """From now on, also try the cases that this trial fails worst."""
        least = trial.slack.min(axis=1)
        failed = [trial.cases[row] for row in np.argsort(least, kind="stable") if least[row] < 0]
        new = [case for case in failed if case not in self.active]
        self.active += new[: max(_CASES_AT_A_TIME, len(self.active) // 2)]

    def activate_tight(self, trial: Trial) -> None:
        tight = np.array(trial.cases)[trial.slack.min(axis=1) < _TIGHT_M].tolist()
        self.active = list(dict.fromkeys(self.active + tight))

    def concede(self, trial: Trial) -> None:
        """Give up the margin where this trial needs no more, and the limit itself elsewhere."""
        given = np.where(
            trial.slack < -_MARGIN_AND_NOISE_M, _CONCEDED_M - trial.slack, _MARGIN_AND_NOISE_M
        )
        self.allowance[trial.cases] += np.where(trial.slack < 0, given, 0)

    def _allowance(self, index: int, cut_off: Flags) -> Floats:
        case, ground = self.brief.cases[index], np.where(cut_off, np.nan, self.state.ground)
        velocity = VELOCITY_WEIGHT_M if case.max_velocity_m_s or case.max_gradient_m_km else np.nan
        parts = (
            -ground - self.brief.limits(case.min_pressure_m),
            ground + self.brief.limits(case.max_pressure_m),
            np.where(self.brief.free, velocity, np.nan),
        )
        return np.nan_to_num(np.concatenate(parts) - MARGIN_M, nan=np.inf)
