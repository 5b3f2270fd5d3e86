"""What changing one pipe's size would do to every tight limit, and plans made from that table."""

from dataclasses import dataclass

import numpy as np

from hydraulics.calc.network.state import Flags, Floats, Indexes
from hydraulics.calc.sizing.tangent import Tangent
from hydraulics.calc.sizing.trials import MARGIN_M, VELOCITY_WEIGHT_M, Bench, Trial

_STEPS = np.array([-2, -1, 1, 2])
_MOST_LIMITS = 160
_MOST_PAIRS = 300
_HIGHEST_PRICE = 1e30


@dataclass
class Moves:
    """`effect` has a row per move and a column per limit. A plan adds the rows up."""

    pipes: Indexes
    sizes: Indexes
    cost: Floats
    effect: Floats
    slack: Floats
    allowed: Flags

    def plan(self, most: int) -> list[int]:
        """Mend what is missed; then take savings, alone or paid for by widening another pipe."""
        taken: list[int] = []
        while len(taken) < most:
            chosen = self._mend() if self.slack.min(initial=0) < 0 else self._save() or self._swap()
            if not chosen:
                break
            for move in chosen:
                self.slack = self.slack + self.effect[move]
                self.allowed &= self.pipes != self.pipes[move]
            taken += chosen
        return taken

    def _mend(self) -> list[int]:
        """The move that removes most shortfall for its price."""
        after = np.minimum(self.slack + self.effect, 0).sum(axis=1)
        gain = after - np.minimum(self.slack, 0).sum()
        useful = self.allowed & (gain > 1e-7)
        if not useful.any():
            return []
        price = np.where(self.cost > 0, self.cost / np.maximum(gain, 1e-7), self.cost * gain)
        return [int(np.where(useful, price, _HIGHEST_PRICE).argmin())]

    def _save(self) -> list[int]:
        """The move that saves most for the share of slack that it uses up."""
        saving = np.flatnonzero(self.allowed & (self.cost < 0))
        used = (self.effect[saving] / -(self.slack + 1e-12)).max(axis=1, initial=0)
        if not (used <= 1).any():
            return []
        worth = np.where(used <= 1, -self.cost[saving] / (used + 0.05), 0)
        return [int(saving[worth.argmax()])]

    def _swap(self) -> list[int]:
        """The best pair: a saving, and a move that makes good the limit which it breaks most."""
        saving = np.flatnonzero(self.allowed & (self.cost < 0))
        if not len(saving):
            return []
        after = self.slack + self.effect[saving]
        worst = after.argmin(axis=1)
        net = self.cost[saving, None] + self.cost
        fits = self.effect.T[worst] >= -after.min(axis=1)[:, None]
        fits &= (net < -1e-9) & self.allowed & (self.pipes != self.pipes[saving, None])
        first, second = np.nonzero(fits)
        order = np.argsort(net[first, second], kind="stable")[:_MOST_PAIRS]
        first, second = first[order], second[order]
        holds = np.flatnonzero((after[first] + self.effect[second]).min(axis=1) >= 0)
        return [int(saving[first[holds[0]]]), int(second[holds[0]])] if len(holds) else []


def moves_from(
    bench: Bench, tangent: Tangent, design: Indexes, trial: Trial, region: Indexes, cases: list[int]
) -> Moves:
    """Every change of one or two sizes to a pipe of the region."""
    brief, nodes = bench.brief, tangent.nodes
    wanted = design[region, None] + _STEPS
    columns, steps = np.nonzero((wanted >= 0) & (wanted < len(brief.sizes)))
    pipes, sizes = region[columns], wanted[columns, steps]
    resizing = brief.diameter[pipes, sizes], brief.roughness[pipes, sizes], pipes
    losses = bench.law.losses(*resizing)
    quickening = (trial.diameter[pipes] / brief.diameter[pipes, sizes]) ** 2
    unit_losses = np.zeros((tangent.size, len(region)), order="F")
    unit_losses[nodes + region, np.arange(len(region))] = 1
    effects, slacks = [], []
    for case in cases:
        flow, slack = trial.flows[case], trial.slack[case]
        response = tangent.solver(flow)(unit_losses, False)
        diverted = -response[nodes + pipes, columns] * flow.slope[pipes]
        resized = losses(flow.flow[pipes] / 1000)[0]
        added, kept = _exact_change(
            flow.loss[pipes], resized, flow.slope[pipes] * flow.flow[pipes], diverted
        )
        limits = np.flatnonzero(slack < np.inf)
        unknowns, gain = tangent.readings(trial, case, limits)
        largest = np.zeros(len(region))
        np.maximum.at(largest, columns, np.abs(added))
        exposure = np.abs(gain) * (np.abs(response) * largest).max(axis=1)[unknowns]
        is_own = np.isin(limits, 2 * nodes + region)
        exposure[is_own] += (VELOCITY_WEIGHT_M - slack[limits[is_own]]) / 2
        chosen = _tightest(slack[limits], exposure, max(20, _MOST_LIMITS // len(cases)))
        limits = limits[chosen]
        effect = (response[unknowns[chosen]].T * gain[chosen])[columns] * added[:, None]
        move, own = np.nonzero(limits == 2 * nodes + pipes[:, None])
        speed = np.abs(flow.flow[pipes[move]]) / (250 * np.pi * trial.diameter[pipes[move]] ** 2)
        fastest = trial.max_velocity[case][pipes[move]]
        then = bench.law.velocity_limit(brief.cases[trial.cases[case]], *resizing)[move]
        faster = speed * ((kept * quickening)[move] * (fastest / then) - 1)
        effect[move, own] = -VELOCITY_WEIGHT_M / fastest * faster
        effects.append(effect)
        slacks.append(slack[limits] - MARGIN_M / 10 * (slack[limits] < 0))
    cost = brief.cost[pipes, sizes] - brief.cost[pipes, design[pipes]]
    allowed = np.ones(len(pipes), dtype=bool)
    return Moves(pipes, sizes, cost, np.hstack(effects), np.concatenate(slacks), allowed)


def _tightest(slack: Floats, exposure: Floats, most: int) -> Indexes:
    """The limits that the fewest moves would break."""
    moves_to_break = slack / (exposure + 1e-9)
    chosen = np.flatnonzero((moves_to_break < 4) & (exposure > 1e-7))
    if len(chosen) > most:
        chosen = chosen[np.argpartition(moves_to_break[chosen], most)[:most]]
    return chosen


def _exact_change(
    loss: Floats, resized: Floats, stiffness: Floats, diverted: Floats
) -> tuple[Floats, Floats]:
    """The added loss that acts as the resized pipe does, and the share x of its flow that it keeps.

    The pipe keeps its power law, ΔH = ρ·ΔH₀·xⁿ, against the rest of the network taken as linear.
    `diverted`, a, is 0 in a branch and nears 1 in a pipe that is easily bypassed:
    n·(1 − a)·(x − 1) + a·(ρ·xⁿ − 1) = 0.
    """
    flowing = np.abs(loss) > 1e-12
    safe = np.where(flowing, loss, 1.0)
    ratio, power = np.where(flowing, resized / safe, 1.0), np.where(flowing, stiffness / safe, 2.0)
    share = diverted.clip(0, 1)
    kept = 1 + share * (ratio ** (-1 / power) - 1)
    for _ in range(3):
        own = ratio * kept**power
        residual = power * (1 - share) * (kept - 1) + share * (own - 1)
        kept = kept - residual / (power * (1 - share + share * own / kept))
    return loss * (ratio * kept**power - 1 - power * (kept - 1)), kept
