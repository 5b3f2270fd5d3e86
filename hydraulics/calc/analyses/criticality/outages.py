"""Closes one pipe after another, with demands that follow the pressure."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hydraulics.calc.analyses.trials import Trials, open_trials, state_from
from hydraulics.calc.network.connectivity import components, fed
from hydraulics.calc.network.engine import LinkValue, NodeValue
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.solution import NoSolutionError
from hydraulics.calc.network.state import Flags, Floats, State

SOLVES_EACH = 4  # demands that follow the pressure take several times as many iterations
# A consumer is deprived once it loses this share of its demand; less is the solver's noise.
_NOTICED_SHARE = 1e-3


class Loss(NamedTuple):
    """In l/s, beyond what lacks with every pipe in service. None where it could not be solved."""

    cut_off_l_s: float
    short_l_s: float | None
    cut_off_nodes: int
    short_nodes: int | None


def wanted_l_s(state: State) -> Floats:
    return 1000 * state.demand.clip(min=0)


def present_supply(trials: Trials, dry: Flags, as_open: Sequence[int] = ()) -> tuple[Floats, Flags]:
    """What each node receives, and those that no open link joins to a source."""
    engine, state = trials.engine, trials.state
    is_open = engine.link_values(LinkValue.STATUS)[trials.links] > 0
    is_open[list(as_open)] = True
    dry = dry | ~fed(state, is_open)
    wanted = wanted_l_s(state)
    delivered = engine.node_values(NodeValue.DELIVERED).clip(0, wanted)
    delivered[dry] = (wanted * _share_from_inflows(state, is_open))[dry]
    return np.where(state.is_source, wanted, delivered), dry


def _share_from_inflows(state: State, is_open: Flags) -> Floats:
    """A borehole given as a negative demand still feeds the part that is cut off with it."""
    if not (state.demand < 0).any():
        return np.zeros(len(state.demand))
    parts = components(state, is_open)
    given, asked = (np.bincount(parts, (sign * state.demand).clip(min=0)) for sign in (-1, 1))
    return (given / np.maximum(asked, 1e-12)).clip(max=1)[parts]


class Outages:
    def __init__(self, trials: Trials) -> None:
        self._trials, self._state = trials, trials.state
        self._before = present_supply(trials, trials.base.cut_off)[0]
        self._noticed = _NOTICED_SHARE * wanted_l_s(trials.state)
        self._commanded = {control.link for control in trials.state.network.controls}
        self._may_open = trials.state.settings.allowed | trials.base.is_open
        self._may_open[[trials.state.link_index[name] for name in self._commanded]] = True

    def loss(self, pipe: int) -> Loss:
        state, row = self._state, self._state.network.pipes[pipe]
        if row.status == "closed" and row.id not in self._commanded:
            return Loss(0.0, 0.0, 0, 0)
        others = np.arange(len(state.link_ids)) != pipe
        dry = self._trials.base.cut_off | ~fed(state, self._may_open & others)
        supply = self._closed_in_place(pipe, dry) if self._is_plain(pipe) else None
        delivered, dry = supply or self._closed_afresh(pipe) or (None, dry)
        lacking = self._before - (0.0 if delivered is None else delivered)
        deprived = lacking > self._noticed
        cut, short = deprived & dry, deprived & ~dry
        if delivered is None:
            return Loss(float(lacking[cut].sum()), None, int(cut.sum()), None)
        totals = float(lacking[cut].sum()), float(lacking[short].sum())
        return Loss(*totals, int(cut.sum()), int(short.sum()))

    def _closed_in_place(self, pipe: int, dry: Flags) -> tuple[Floats, Flags] | None:
        engine, state = self._trials.engine, self._state
        removed = engine.remove_demands(np.flatnonzero(dry & (state.demand != 0)).tolist())
        supply = self._supply_without(pipe, dry, [])
        if supply is None:
            # A large still part behind a closed pipe can make EPANET's equations singular.
            still = np.flatnonzero(dry[state.starts] & dry[state.ends] & self._trials.base.is_open)
            others = [link for link in still.tolist() if link != pipe and self._is_plain(link)]
            supply = self._supply_without(pipe, dry, others) if others else None
        engine.restore_demands(removed)
        return supply

    def _supply_without(
        self, pipe: int, dry: Flags, still: list[int]
    ) -> tuple[Floats, Flags] | None:
        """The `still` pipes are closed for the solver's sake alone."""
        trials, engine = self._trials, self._trials.engine
        indexes = engine.link_indexes[[pipe, *still]].tolist()
        for index in indexes:
            engine.call("setlinkvalue", index, LinkValue.INITIAL_STATUS, 0)
        supply = present_supply(trials, dry, still) if trials.solve(statuses_changed=True) else None
        for index in indexes:
            engine.call("setlinkvalue", index, LinkValue.INITIAL_STATUS, 1)
        return supply

    def _is_plain(self, link: int) -> bool:
        """EPANET cannot close a check valve, and a control would open its pipe again."""
        pipes = self._state.network.pipes
        return link < len(pipes) and not (
            pipes[link].check_valve or pipes[link].id in self._commanded
        )

    def _closed_afresh(self, pipe: int) -> tuple[Floats, Flags] | None:
        try:
            with open_trials(State(_without(self._state.network, pipe))) as trials:
                return present_supply(trials, trials.base.cut_off)
        except NoSolutionError:
            return None


def _without(network: NetworkData, pipe: int) -> NetworkData:
    pipes = list(network.pipes)
    pipes[pipe] = pipes[pipe].model_copy(update={"status": "closed", "check_valve": False})
    controls = [control for control in network.controls if control.link != pipes[pipe].id]
    return network.model_copy(update={"pipes": pipes, "controls": controls})


def outage_part(shared: list[Any], pipes: list[int]) -> list[list[Any]]:
    with open_trials(state_from(shared[0])) as trials:
        outages = Outages(trials)
        return [list(outages.loss(pipe)) for pipe in pipes]
