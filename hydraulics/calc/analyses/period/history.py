"""What is kept of a period: extremes and totals over every step, and whole states at a few."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcnote import Monitor, Text
from hydraulics.calc.analyses.loads import drawn_l_s
from hydraulics.calc.analyses.period.inputs import PeriodInputs, with_age, with_substance
from hydraulics.calc.analyses.period.stepping import Instant, steps
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.over_time import DAY_S, Pumping, Tariff
from hydraulics.calc.network.solve import require_solvable
from hydraulics.calc.network.state import Flags, Floats, State

# A theme of the plan holds at most this many values, over at most this many instants.
_MOST_VALUES, _MOST_FRAMES, _LEAST_FRAMES = 400_000, 240, 4
_SAME = 1e-3  # a value that only comes back, to within the solver's noise, keeps its first time
_ROUND_MINUTES = (1, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720)


class Extremes:
    """The lowest and highest value of each element, and when."""

    def __init__(self, count: int) -> None:
        self.low, self.high, self.low_at_s, self.high_at_s = np.full((4, count), np.nan)

    def add(self, time_s: int, values: Floats) -> None:
        known = ~np.isnan(values)
        self.low_at_s[known & ~(values >= self.low - _SAME)] = time_s
        self.high_at_s[known & ~(values <= self.high + _SAME)] = time_s
        self.low, self.high = np.fmin(self.low, values), np.fmax(self.high, values)


class History:
    def __init__(self, network: NetworkData) -> None:
        self.state = state = State(network)
        self.duration_s = round(network.duration_h * 3600)
        self.last_day_s = max(self.duration_s - DAY_S, 0)
        self.junctions: Flags = ~state.is_source
        self.consumers = _consumers(state)
        self.pressure, self.flow = Extremes(len(state.node_ids)), Extremes(len(state.link_ids))
        self.quality = Extremes(len(state.node_ids))  # over the last day
        self.earlier_quality = Extremes(len(state.node_ids))
        self.starved = np.zeros(len(state.node_ids), dtype=bool)
        self.frames: dict[int, Instant] = {}
        self.worst: Instant | None = None
        self.unsound_s: list[int] = []
        self._frame_step_s = _frame_step_s(state, self.duration_s)
        self._lowest_m = np.inf
        self._rows: list[tuple[float, ...]] = []
        self._levels: list[Floats] = []
        self._powers: list[Floats] = []

    def add(self, now: Instant, kept_s: int | None) -> None:
        self.pressure.add(now.time_s, now.pressure_m)
        self.flow.add(now.time_s, np.abs(now.flow_l_s))
        is_late = now.time_s >= self.last_day_s
        (self.quality if is_late else self.earlier_quality).add(now.time_s, now.quality)
        served = now.pressure_m[self.consumers]
        lowest = float(np.fmin.reduce(served, initial=np.nan))
        if not now.is_sound:
            self.unsound_s.append(now.time_s)
        else:
            starved = np.isnan(now.pressure_m) & (now.wanted_l_s > 0)
            self.starved |= starved
            # To be cut off is worse than any pressure, and the more so the more water lacks.
            rank = -1e9 * (1 + now.wanted_l_s[starved].sum()) if starved.any() else lowest
            if rank < self._lowest_m - _SAME:
                self._lowest_m, self.worst = rank, now
        if now.time_s % self._frame_step_s == 0 or now.time_s in (kept_s, self.duration_s):
            self.frames[now.time_s] = now
        self._rows.append((now.time_s, lowest, now.wanted_l_s.sum(), now.delivered_l_s.sum()))
        self._levels.append(now.pressure_m[len(self.state.network.nodes) :].copy())
        self._powers.append(np.nan_to_num(now.power_kw))

    @cached_property
    def series(self) -> Floats:
        """At every step: the time, the lowest pressure, the flow wanted and the flow delivered."""
        series, network = np.array(self._rows, dtype=float).T, self.state.network
        # What is drawn at a source never enters EPANET's network, and is always delivered.
        sources = {node.id for node in network.nodes if node.head_m is not None}
        series[2:] += drawn_l_s(network, series[0], sources)
        return series

    @cached_property
    def levels_m(self) -> Floats:
        return np.array(self._levels)

    @cached_property
    def pumping(self) -> Pumping:
        times_s = self.series[0]
        return Pumping(
            times_s, np.array(self._powers), Tariff(self.state.network).prices_at(times_s)
        )

    @property
    def is_whole(self) -> bool:
        return bool(self.series[0][-1] >= self.duration_s)

    @cached_property
    def velocity_m_s(self) -> Floats:
        """The highest of each pipe."""
        return self.flow.high[self.state.pipes] / 1000 / self.state.pipe_losses.area_m2

    def when(self, time_s: float) -> Text:
        day, minutes = divmod(round(self.state.network.start_clock_h * 60 + time_s / 60), 24 * 60)
        clock = f"{minutes // 60:02}:{minutes % 60:02}"
        return Text("day {day}, {clock}", "jour {day}, {clock}").format(day=day + 1, clock=clock)


def _consumers(state: State) -> Flags:
    network = state.network
    drawing = [node.id for node in network.nodes if node.demand_l_s > 0]
    drawing += [row.node for row in network.demands if row.demand_l_s > 0]
    consumers = np.zeros(len(state.node_ids), dtype=bool)
    consumers[[state.node_index[name] for name in drawing]] = True
    consumers &= ~state.is_source
    return consumers if consumers.any() else ~state.is_source


def _frame_step_s(state: State, duration_s: int) -> int:
    """A round multiple of the reporting step, on which EPANET always stops."""
    elements = max(len(state.node_ids), len(state.link_ids))
    least_s = duration_s / min(max(_MOST_VALUES // elements, _LEAST_FRAMES), _MOST_FRAMES)
    report_s = max(round(state.network.report_step_min * 60), 1)
    round_s = (60 * minutes for minutes in _ROUND_MINUTES)
    fitting = (step_s for step_s in round_s if step_s >= least_s and step_s % report_s == 0)
    return next(fitting, report_s * int(np.ceil(least_s / report_s)))


@dataclass(frozen=True)
class Period:
    """EPANET follows one quantity at a time, so age and a substance each have their own run."""

    inputs: PeriodInputs
    flows: History
    age: History | None
    substance: History | None


def follow(inputs: PeriodInputs, monitor: Monitor) -> Period:
    network = inputs.simulated()
    require_solvable(network)
    wanted = {
        "substance": with_substance(network, inputs),
        "age": with_age(network) if inputs.follow_age else None,
    }
    runs = {name: run for name, run in wanted.items() if run is not None}
    runs = runs or {"flows": network.model_copy(update={"quality_model": "none"})}
    histories: dict[str, History] = {}
    worst_s = None
    with np.errstate(all="ignore"):
        for rank, (name, run) in enumerate(runs.items()):
            history = histories[name] = History(run)
            for now in steps(history.state):
                history.add(now, worst_s)
                done = (rank + now.time_s / history.duration_s) / len(runs)
                monitor.report(0.95 * done, history.when(now.time_s))
            if worst_s is None and history.worst:
                worst_s = history.worst.time_s
                history.frames[worst_s] = history.worst
    first = next(iter(histories.values()))
    return Period(inputs, first, histories.get("age"), histories.get("substance"))
