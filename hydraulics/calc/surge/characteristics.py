"""The method of characteristics on one line of pipes (Wylie and Streeter).

Reaches take equal times to cross, so bores and celerities may vary along the line without
interpolation. Friction is semi-implicit, which is stable however coarse the grid. Only the present
step, the envelopes and a thinned history are kept.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from calcnote import InputError, Monitor, Quantity, Text

Floats = NDArray[np.float64]
# (time, C, B) → head at an end, where the pipe imposes: head = C + B × the flow that enters it.
Boundary = Callable[[float, float, float], float]

G = 9.81
FEWEST_REACHES = 8
MOST_REACHES = 2000
MOST_STEPS = 200_000
_HISTORY_BUCKETS = 300
_STEPS_PER_REPORT = 5000

_TOO_LONG = Text(
    "Simulating {duration} on {reaches} reaches takes {steps} time steps; the limit is {most}, or {longest} here. Shorten the duration or the manoeuvre, or take fewer reaches.",
    "Simuler {duration} sur {reaches} biefs demande {steps} pas de temps ; la limite est de {most}, soit ici {longest}. Réduire la durée, le temps de manœuvre ou le nombre de biefs.",
)


@dataclass(frozen=True)
class Pipeline:
    """A line in steady flow, in SI. Chainages and heads are per station, the rest per span."""

    chainage: Floats
    head: Floats
    bore: Floats
    celerity: Floats
    flow: Floats

    @property
    def travel_s(self) -> float:
        return float(np.sum(np.diff(self.chainage) / self.celerity))

    @property
    def inertances(self) -> Floats:
        """L/(g·A) of each span, in s²/m²."""
        return np.diff(self.chainage) / (G * math.pi * self.bore**2 / 4)


@dataclass
class History:
    """A signal, thinned to the lowest and the highest sample of each slice of time."""

    steps_per_bucket: int
    times: list[float] = field(default_factory=list)
    values: list[float] = field(default_factory=list)
    _low: tuple[float, float] = (0, math.inf)
    _high: tuple[float, float] = (0, -math.inf)
    _count: int = 0

    @classmethod
    def over(cls, steps: int, first: float) -> "History":
        return cls(math.ceil(steps / _HISTORY_BUCKETS), [0.0], [first])

    def add(self, time: float, value: float) -> None:
        if value < self._low[1]:
            self._low = (time, value)
        if value > self._high[1]:
            self._high = (time, value)
        self._count += 1
        if self._count == self.steps_per_bucket:
            self.flush()

    def flush(self) -> None:
        if self._count:
            for time, value in sorted({self._low, self._high}):
                self.times.append(time)
                self.values.append(value)
        self._low, self._high, self._count = (0, math.inf), (0, -math.inf), 0


@dataclass(frozen=True)
class Grid:
    """`chainage`, `head` and `draw` are per node; the rest per reach."""

    step_s: float
    steps: int
    chainage: Floats
    head: Floats
    draw: Floats
    flow: Floats
    impedance: Floats
    resistance: Floats

    @property
    def reaches(self) -> int:
        return len(self.flow)


@dataclass(frozen=True)
class Transient:
    grid: Grid
    highest: Floats
    lowest: Floats
    upstream: History
    downstream: History


def enveloping(transients: Sequence[Transient]) -> Transient:
    """The first, with the extremes of them all. Their grids have the same nodes."""
    return replace(
        transients[0],
        highest=np.max([transient.highest for transient in transients], axis=0),
        lowest=np.min([transient.lowest for transient in transients], axis=0),
    )


def affordable_reaches(line: Pipeline, duration_s: float, wanted: int, steps: int) -> int:
    """`wanted`, or fewer if that keeps the run within `steps`."""
    return int(max(FEWEST_REACHES, min(wanted, steps * line.travel_s / duration_s)))


def lay_grid(line: Pipeline, reaches: int, duration_s: float) -> Grid:
    step = line.travel_s / reaches
    if duration_s / step > MOST_STEPS:
        message = _TOO_LONG.format(
            duration=Quantity(duration_s, "s"),
            reaches=reaches,
            steps=Quantity(duration_s / step),
            most=MOST_STEPS,
            longest=Quantity(MOST_STEPS * step, "s"),
        )
        raise InputError(message, field="duration_s")
    arrival = np.append(0, np.cumsum(np.diff(line.chainage) / line.celerity))
    times = np.linspace(0, arrival[-1], reaches + 1)
    head = np.interp(times, arrival, line.head)
    inertance = np.diff(np.interp(times, arrival, np.append(0, np.cumsum(line.inertances))))
    flow = line.flow[np.searchsorted(arrival, (times[:-1] + times[1:]) / 2) - 1]
    flow[0], flow[-1] = line.flow[0], line.flow[-1]  # a tapping goes to an inner node
    return Grid(
        step_s=step,
        steps=max(1, math.ceil(duration_s / step - 1e-9)),
        chainage=np.interp(times, arrival, line.chainage),
        head=head,
        draw=np.concatenate([[0], -np.diff(flow), [0]]),
        flow=flow,
        impedance=inertance / step,
        # Whatever law gave the steady heads, they are then an exact solution of the scheme.
        resistance=np.divide(-np.diff(head), flow**2, out=np.zeros(reaches), where=flow > 0),
    )


def simulate(
    grid: Grid, upstream: Boundary, downstream: Boundary, monitor: Monitor | None = None
) -> Transient:
    head, highest, lowest = grid.head.copy(), grid.head.copy(), grid.head.copy()
    entering, leaving = grid.flow.copy(), grid.flow.copy()  # at the two ends of each reach
    impedance, resistance, draw = grid.impedance, grid.resistance, grid.draw[1:-1]
    starts, ends, inner = head[:-1], head[1:], head[1:-1]
    first, last = (History.over(grid.steps, float(head[end])) for end in (0, -1))
    for step in range(1, grid.steps + 1):
        time = step * grid.step_s
        c_plus = starts + impedance * entering
        c_minus = ends - impedance * leaving
        b_plus = impedance + resistance * np.abs(entering)
        b_minus = impedance + resistance * np.abs(leaving)
        before, after = b_plus[:-1], b_minus[1:]
        inner[:] = ((c_plus[:-1] - draw * before) * after + c_minus[1:] * before) / (before + after)
        head[0] = at_first = upstream(time, c_minus.item(0), b_minus.item(0))
        head[-1] = at_last = downstream(time, c_plus.item(-1), b_plus.item(-1))
        entering = (starts - c_minus) / b_minus
        leaving = (c_plus - ends) / b_plus
        np.maximum(highest, head, out=highest)
        np.minimum(lowest, head, out=lowest)
        first.add(time, at_first)
        last.add(time, at_last)
        if monitor and step % _STEPS_PER_REPORT == 0:
            monitor.report(step / grid.steps)
    first.flush()
    last.flush()
    return Transient(grid, highest, lowest, first, last)
