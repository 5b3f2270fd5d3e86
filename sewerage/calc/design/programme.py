"""Dynamic programming over the tree, exact on its grid of depths.

For each pipe, a table holds the least cost of all that lies upstream and of the pipe itself, by
size and by depth at its downstream end. A pipe's cost is linear in its two depths, so the best
upstream depth is the minimum over a range, which the slopes allowed mark out.
"""

from dataclasses import dataclass

import numpy as np

from calcnote import InputError, Monitor, Text
from sewerage.calc.design.inputs import DesignInputs
from sewerage.calc.design.options import Options
from sewerage.calc.design.refusal import no_outlet, refusal
from sewerage.calc.sections import Floats
from sewerage.calc.tree import Tree

_MOST_CELLS = 50_000_000  # 400 MB of tables
_MOST_DEPTHS = 7000
_COARSER_STEPS = (0.02, 0.05, 0.1, 0.2, 0.5)
_NOISE_M, _DROP_NOISE_M = 1e-10, 1e-9


@dataclass
class Laying:
    step_m: float
    diameter_mm: Floats
    depth_up: Floats
    depth_down: Floats


def range_minimum(values: Floats, first: np.ndarray, stop: np.ndarray) -> Floats:
    """Row by row, the minimum of `values[first:stop]` for each pair; infinite if that is empty."""
    rows, count = values.shape
    spans = np.maximum(stop - first, 1)
    powers = np.frexp(spans)[1] - 1
    table = np.empty((int(powers.max()) + 1, rows, count))
    table[0] = values
    for power in range(1, len(table)):
        half = 1 << (power - 1)
        known = count - 2 * half + 1
        below = table[power - 1]
        np.minimum(below[:, :known], below[:, half : half + known], out=table[power, :, :known])
    start = (powers * rows + np.arange(rows)[:, None]) * count + np.minimum(first, count - 1)
    found = np.minimum(table.take(start), table.take(start + spans - (1 << powers)))
    return np.where(stop > first, found, np.inf)


def _depth_step(inputs: DesignInputs, tables: int) -> float:
    for step in (inputs.depth_step_m, *(s for s in _COARSER_STEPS if s > inputs.depth_step_m)):
        if inputs.max_depth_m / step <= min(_MOST_CELLS / tables, _MOST_DEPTHS):
            return step
    message = Text(
        "The network is too large to design at once: offer fewer diameters, or lower the greatest depth.",
        "Le réseau est trop grand pour un seul calcul : réduire la gamme de diamètres ou la profondeur maximale.",
    )
    raise InputError(message, field="candidates")


class Programme:
    def __init__(self, inputs: DesignInputs, tree: Tree, options: Options) -> None:
        self.inputs, self.tree, self.options = inputs, tree, options
        self.heights = options.sizes_mm / 1000
        self.step = _depth_step(inputs, options.usable.size)
        grid = np.round(np.arange(int(inputs.max_depth_m / self.step + 1e-9) + 1) * self.step, 6)
        self.depths = dict.fromkeys(tree.manholes, grid)
        is_kept = np.array([pipe.keeps_levels for pipe in tree.pipes])
        self.kept_up = np.where(is_kept, tree.depth_up, np.nan)
        self.kept_down = np.where(is_kept, tree.depth_down, np.nan)
        for pipe, up, down in zip(tree.pipes, self.kept_up, self.kept_down, strict=True):
            for name, depth in ((pipe.from_node, up), (pipe.to_node, down)):
                if not np.isnan(depth):
                    self.depths[name] = np.union1d(self.depths[name], [depth])
        dearest = options.fixed_cost + 2 * inputs.max_depth_m * options.cost_per_depth
        # Dearer than any gravity network, so that lifts are as few as can be.
        manholes = inputs.max_depth_m * options.head_cost_per_depth + options.drop_cost
        self.lift_cost = (
            2 * (dearest.max(axis=1) + manholes).sum() + 1 if inputs.allow_lifts else np.inf
        )
        self.tables: dict[int, Floats] = {}

    def solve(self, monitor: Monitor) -> Laying:
        for done, index in enumerate(self.tree.order):
            if done % 200 == 0:
                fraction = 0.1 + 0.6 * done / len(self.tree.order)
                monitor.report(fraction, Text("Laying the pipes", "Calage des collecteurs"))
            self.tables[index] = self._table(index)
        return self._traced_back()

    def _allowed(self, index: int, manhole: str, kept: float, is_arrival: bool) -> np.ndarray:
        """By size and depth. A locked level is exempt from the limits."""
        depths, row = self.depths[manhole], self.tree.manholes[manhole]
        usable = self._usable(index)[:, None]
        if not np.isnan(kept):
            return usable & (depths == kept)
        least, most = self.options.least_depth[index][:, None], self.inputs.max_depth_m
        is_outfall = manhole not in self.tree.leaving
        if row.min_depth_m and (is_outfall or not is_arrival):
            least = np.maximum(least, row.min_depth_m)
        if not is_outfall:
            most = min(most, self._deepest(manhole))
        return usable & (depths >= least - _NOISE_M) & (depths <= most + _NOISE_M)

    def _usable(self, index: int) -> np.ndarray:
        return self.options.least_slope[index] <= self.options.most_slope[index]

    def _deepest(self, manhole: str) -> float:
        lowest = self.tree.manholes[manhole].min_invert_m
        return np.inf if lowest is None else self.tree.ground(manhole) - lowest

    def _lift_cost(self, manhole: str) -> float:
        return 0.0 if self.tree.manholes[manhole].lift else self.lift_cost

    def _over_sizes(self, costs: Floats) -> Floats:
        """For each size leaving, the best among the sizes that may arrive."""
        if self.inputs.allow_shrinking:
            return np.broadcast_to(costs.min(axis=0), costs.shape)
        return np.minimum.accumulate(costs, axis=0)

    def _by_gravity(self, above: int, depths: Floats) -> Floats:
        """The least cost of a branch, by the size and depth of the pipe that it flows into."""
        at_any_fall = self._at_any_fall(above, depths)
        if not self.options.drop_cost:
            return at_any_fall
        return np.minimum(at_any_fall + self.options.drop_cost, self._without_drop(above, depths))

    def _without_drop(self, above: int, depths: Floats) -> Floats:
        """The same, where the branch arrives less than a drop above that pipe."""
        table, inputs = self.tables[above], self.inputs
        costs = np.full(table.shape, np.inf)
        first = np.searchsorted(depths, depths - inputs.drop_m + _DROP_NOISE_M, side="right")
        for size in np.flatnonzero(np.isfinite(table).any(axis=1)):
            growth = np.maximum(self.heights - self.heights[size], 0) * inputs.match_crowns
            may_leave = growth < inputs.drop_m
            may_leave[:size] &= inputs.allow_shrinking
            steps, step_of = np.unique(growth[may_leave], return_inverse=True)
            stop = np.searchsorted(depths, depths - steps[:, None] + _NOISE_M / 100, side="right")
            found = range_minimum(
                table[[size]], np.tile(first, len(steps))[None], stop.reshape(1, -1)
            )
            costs[may_leave] = np.minimum(costs[may_leave], found.reshape(stop.shape)[step_of])
        return costs

    def _at_any_fall(self, above: int, depths: Floats) -> Floats:
        costs = np.minimum.accumulate(self.tables[above], axis=1)
        if not self.inputs.match_crowns:
            return self._over_sizes(costs)
        smaller = costs.copy()
        for size, growth in enumerate(np.diff(self.heights), 1):
            higher = np.searchsorted(depths, depths - growth + _NOISE_M / 100, side="right") - 1
            reached = np.where(higher >= 0, smaller[size - 1, higher], np.inf)
            np.minimum(smaller[size], reached, out=smaller[size])
        if self.inputs.allow_shrinking:
            return np.minimum(smaller, np.minimum.accumulate(costs[::-1], axis=0)[::-1])
        return smaller

    def _upstream(self, index: int) -> tuple[Floats, Floats]:
        """The cost of all that arrives at a pipe's head: by gravity, and through a lift."""
        name = self.tree.pipes[index].from_node
        depths = self.depths[name]
        gravity = np.zeros((len(self.heights), len(depths)))
        lifted = np.full((len(self.heights), 1), self._lift_cost(name))
        for above in self.tree.upstream[index]:
            gravity += self._by_gravity(above, depths)
            lifted += self._over_sizes(self.tables[above].min(axis=1, keepdims=True))
        return gravity, lifted

    def _heads(self, index: int, arriving: Floats) -> Floats:
        name = self.tree.pipes[index].from_node
        rate = self.options.cost_per_depth[index] + self.options.head_cost_per_depth[index]
        costs = arriving + rate[:, None] * self.depths[name]
        return np.where(self._allowed(index, name, self.kept_up[index], False), costs, np.inf)

    def _window(self, index: int, sizes: np.ndarray, down: Floats) -> tuple[np.ndarray, np.ndarray]:
        """The upstream depths that give these sizes an admissible slope to the depths `down`."""
        tree, options = self.tree, self.options
        level = down + (tree.ground_up[index] - tree.ground_down[index])
        shallowest = level - tree.length[index] * options.most_slope[index, sizes, None]
        deepest = level - tree.length[index] * options.least_slope[index, sizes, None]
        depths = self.depths[tree.pipes[index].from_node]
        return (
            np.searchsorted(depths, shallowest - _NOISE_M / 100),
            np.searchsorted(depths, deepest + _NOISE_M / 100, side="right"),
        )

    def _table(self, index: int) -> Floats:
        name, options = self.tree.pipes[index].to_node, self.options
        arriving = np.minimum(*self._upstream(index))
        heads, depths = self._heads(index, arriving), self.depths[name]
        table = np.full((len(self.heights), len(depths)), np.inf)
        if len(sizes := np.flatnonzero(np.isfinite(heads).any(axis=1))):
            table[sizes] = range_minimum(heads[sizes], *self._window(index, sizes, depths))
        table += (
            options.fixed_cost[index][:, None] + options.cost_per_depth[index][:, None] * depths
        )
        allowed = self._allowed(index, name, self.kept_down[index], True)
        table[~allowed] = np.inf
        if np.isinf(table.min()):
            arrives = np.isfinite(arriving.min(axis=1))
            flow, usable = float(self.options.flow_l_s[index]), self._usable(index)
            raise refusal(self.inputs, self.tree, index, flow, usable, allowed, arrives, heads)
        return table

    def _at_outfall(self, name: str) -> list[tuple[int, int, int]]:
        pipes = self.tree.arriving[name]
        is_high = self.depths[name] <= self._deepest(name) + _NOISE_M
        free = [self.tables[index] for index in pipes]
        high = [np.where(is_high, table, np.inf) for table in free]
        gravity = sum(table.min() for table in high)
        lifted = sum(table.min() for table in free) + self._lift_cost(name)
        if np.isinf(min(gravity, lifted)):
            raise no_outlet(self.tree.manholes[name])
        tables = high if gravity <= lifted else free
        return [(index, *_best(table)) for index, table in zip(pipes, tables, strict=True)]

    def _traced_back(self) -> Laying:
        tree = self.tree
        laying = Laying(self.step, *np.zeros((3, len(tree.pipes))))
        pending = [choice for name in tree.outfalls for choice in self._at_outfall(name)]
        while pending:
            index, size, end = pending.pop()
            pipe = tree.pipes[index]
            down, depths = self.depths[pipe.to_node][[end]], self.depths[pipe.from_node]
            first, stop = (int(at[0, 0]) for at in self._window(index, np.array([size]), down))
            gravity, lifted = self._upstream(index)
            heads = self._heads(index, np.minimum(gravity, lifted))
            start = first + int(heads[size, first:stop].argmin())
            laying.diameter_mm[index] = self.options.sizes_mm[size]
            laying.depth_up[index], laying.depth_down[index] = depths[start], down[0]
            growth = np.maximum(self.heights[size] - self.heights, 0)[:, None]
            fits = depths + growth * self.inputs.match_crowns <= depths[start] + _NOISE_M
            is_lifted = lifted[size, 0] < gravity[size, start]
            fits |= is_lifted
            drops = (depths <= depths[start] - self.inputs.drop_m + _DROP_NOISE_M) & ~is_lifted
            fits[size + 1 :] &= self.inputs.allow_shrinking
            for above in tree.upstream[index]:
                costs = self.tables[above] + self.options.drop_cost * drops
                pending.append((above, *_best(np.where(fits, costs, np.inf))))
        return laying


def _best(table: Floats) -> tuple[int, int]:
    return divmod(int(table.argmin()), table.shape[1])
