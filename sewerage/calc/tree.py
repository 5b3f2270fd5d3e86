"""A sound network as arrays. One pipe at most leaves a manhole, so pipes stand for both."""

from collections import Counter
from functools import cached_property

import numpy as np

from sewerage.calc.model import Catchment, SewerData
from sewerage.calc.sections import TRAPEZOIDAL, Floats, Sections
from sewerage.calc.uniform import Conduits, roughness_or_usual

_LEVEL_NOISE_M = 1e-6


class Tree:
    def __init__(self, network: SewerData) -> None:
        self.network, self.pipes = network, network.pipes
        self.ids = [pipe.id for pipe in self.pipes]
        self.manholes = {manhole.id: manhole for manhole in network.manholes}
        self.leaving = {pipe.from_node: index for index, pipe in enumerate(self.pipes)}
        self.arriving: dict[str, list[int]] = {name: [] for name in self.manholes}
        for index, pipe in enumerate(self.pipes):
            self.arriving[pipe.to_node].append(index)
        self.upstream = [self.arriving[pipe.from_node] for pipe in self.pipes]
        self.downstream = [self.leaving.get(pipe.to_node, -1) for pipe in self.pipes]
        ends = [name for name in self.manholes if name not in self.leaving]
        self.outfalls = [name for name in ends if self.arriving[name]]
        self.unused = [name for name in ends if not self.arriving[name]]
        self.last = [index for name in self.outfalls for index in self.arriving[name]]
        climbing = list(self.last)
        for index in climbing:
            climbing.extend(self.upstream[index])
        self.order = climbing[::-1]  # each pipe comes after all that flow into it
        self.catchments: list[list[Catchment]] = [[] for _ in self.pipes]
        for catchment in network.catchments:
            self.catchments[self.leaving[catchment.manhole]].append(catchment)
        self.length = self.column("length_m")
        self.invert_up, self.invert_down = self.column("invert_up_m"), self.column("invert_down_m")
        self.slope = (self.invert_up - self.invert_down) / self.length
        self.ground_up = np.array([self.ground(pipe.from_node) for pipe in self.pipes])
        self.ground_down = np.array([self.ground(pipe.to_node) for pipe in self.pipes])
        self.ground_slope = (self.ground_up - self.ground_down) / self.length
        self.depth_up = (self.ground_up - self.invert_up).round(11)
        self.depth_down = (self.ground_down - self.invert_down).round(11)
        self.roughness = roughness_or_usual(network.law, network.roughness)
        self.conduits = Conduits(network.law, Sections.of(self.pipes, self.roughness))
        self.height = self.conduits.sections.height

    def ground(self, manhole: str) -> float:
        level = self.manholes[manhole].ground_m
        return np.nan if level is None else level

    def by_pipe(self, values: Floats) -> dict[str, float]:
        """Those for which the value is not NaN."""
        pairs = zip(self.ids, values.tolist(), strict=True)
        return {name: value for name, value in pairs if value == value}

    def column(self, name: str) -> Floats:
        return np.array([getattr(pipe, name) for pipe in self.pipes], dtype=float)

    def gathered(self, name: str) -> Floats:
        """For each pipe, the sum of a column over the catchments at its head."""
        return np.array(
            [sum(getattr(row, name) for row in rows) for rows in self.catchments], float
        )

    def accumulated(self, own: Floats) -> Floats:
        total = own.tolist()
        for index in self.order:
            if (below := self.downstream[index]) >= 0:
                total[below] += total[index]
        return np.array(total)

    def lowest_arrival(self, manhole: str) -> float:
        return min((self.invert_down[index] for index in self.arriving[manhole]), default=np.inf)

    def floor(self, manhole: str) -> float:
        leaving = self.invert_up[self.leaving[manhole]] if manhole in self.leaving else np.inf
        return float(min(leaving, self.lowest_arrival(manhole)))

    @cached_property
    def new_manholes(self) -> list[str]:
        """Those in use that no existing pipe touches, outfalls included."""
        old = {end for p in self.pipes if p.existing for end in (p.from_node, p.to_node)}
        old.update(self.unused)
        return [name for name in self.manholes if name not in old]

    @cached_property
    def drop(self) -> Floats:
        """The fall at each pipe's downstream end; negative where the next pipe leaves higher."""
        below = np.array(self.downstream)
        return np.where(below >= 0, self.invert_down - self.invert_up[below], 0.0)

    @cached_property
    def backfalls(self) -> np.ndarray:
        """Pipes that arrive below the next one, at a manhole with no lift."""
        return (self.drop < -_LEVEL_NOISE_M) & [
            not self.manholes[p.to_node].lift for p in self.pipes
        ]

    @cached_property
    def cover(self) -> Floats:
        """The lesser of the two ends; an open channel has none."""
        cover = np.minimum(self.depth_up, self.depth_down) - self.height
        return np.where(self.conduits.sections.shape == TRAPEZOIDAL, np.nan, cover.round(9))

    @cached_property
    def collectors(self) -> dict[str, list[int]]:
        """Runs of pipes, from upstream. At a junction, a run with no name goes on if the longest."""
        reach = self.length.tolist()
        runs: dict[int, list[int]] = {}  # by their last pipe
        for index in self.order:
            name = self.pipes[index].collector
            alike = [above for above in self.upstream[index] if self.pipes[above].collector == name]
            main = max(alike, key=reach.__getitem__, default=None)
            runs[index] = [] if main is None else runs.pop(main)
            runs[index].append(index)
            reach[index] += 0 if main is None else reach[main]
        names = {last: self.pipes[last].collector for last in runs}
        named: dict[str, list[int]] = {}
        counts: Counter[str] = Counter()
        for last in sorted(runs, key=lambda last: (not names[last], names[last], -reach[last])):
            title = names[last]
            while not title or title in named:
                counts[names[last]] += 1
                stem = f"{names[last]}." if names[last] else "C"
                title = f"{stem}{counts[names[last]]}"
            named[title] = runs[last]
        return named
