"""For each pipe and size, its price and the range of slopes in which it meets the rules."""

from dataclasses import dataclass

import numpy as np

from calcnote import InputError, Quantity, Text
from sewerage.calc.design.inputs import DesignInputs
from sewerage.calc.design.splitting import pieces_for_spacing
from sewerage.calc.sections import CIRCULAR, TRAPEZOIDAL, Floats, Sections
from sewerage.calc.tree import Tree
from sewerage.calc.uniform import Conduits
from sewerage.calc.wastewater import wastewater_flows

_MARGIN = 1e-6  # keeps rounding from carrying a pipe just past a limit
_LEAST_FALL = 1e-5
_MOST_SIZES = 120


@dataclass(frozen=True)
class Options:
    """Arrays are (pipes, sizes). A size that a pipe cannot take has an empty range of slopes."""

    flow_l_s: Floats  # by pipe, with its margin
    sizes_mm: Floats
    least_slope: Floats
    most_slope: Floats
    least_depth: Floats
    fixed_cost: Floats
    cost_per_depth: Floats  # of each metre of depth, at either end
    head_cost_per_depth: Floats  # by pipe: of the manhole that it leaves
    drop_cost: float

    @property
    def usable(self) -> np.ndarray:
        return self.least_slope <= self.most_slope


def price_per_m(inputs: DesignInputs, diameter_mm: Floats) -> Floats:
    """A locked size that is not on offer is priced between its neighbours."""
    sizes, prices = zip(*sorted(inputs.costs().pipes.items()), strict=True)
    return np.interp(diameter_mm, sizes, prices)


def _sizes(inputs: DesignInputs, tree: Tree) -> tuple[Floats, np.ndarray]:
    offered = [size for size in inputs.costs().pipes if size >= inputs.least_diameter_mm]
    if not offered:
        message = Text(
            "No diameter on offer reaches the least diameter, {least}.",
            "Aucun diamètre disponible n'atteint le diamètre minimal de {least}.",
        ).format(least=Quantity(inputs.least_diameter_mm, "mm", 0))
        raise InputError(message, field="candidates")
    kept = np.array([(pipe.diameter_mm or 0) * pipe.keeps_section for pipe in tree.pipes])
    sizes = np.union1d(offered, kept[kept > 0])
    if len(sizes) > _MOST_SIZES:
        message = Text(
            "The design takes at most {most} different diameters, locked ones included.",
            "Le dimensionnement admet au plus {most} diamètres différents, imposés compris.",
        )
        raise InputError(message.format(most=_MOST_SIZES), field="pipes")
    return sizes, np.where(kept[:, None] > 0, kept[:, None] == sizes, np.isin(sizes, offered))


def _slopes(
    inputs: DesignInputs, sections: Sections, flow: Floats, margin: Floats
) -> tuple[Floats, Floats]:
    conduits = Conduits(inputs.law, sections)
    kinds, kind_of = np.unique(sections.as_rows(), axis=0, return_inverse=True)
    distinct = Conduits(inputs.law, Sections(*kinds.T))
    least = [
        np.full(len(flow), max(inputs.min_slope - _MARGIN * inputs.min_slope, _LEAST_FALL)),
        conduits.slope_for_flow(1.0, flow + margin),
        conduits.slope_for_flow(inputs.max_filling, flow),
        *(
            rule.least_slope(distinct)[kind_of]
            for rule in inputs.cleansing
            if rule.least_m_s > 0.01
        ),
    ]
    area = flow / inputs.max_velocity_m_s
    most = conduits.slope_for_velocity(sections.filling_for_area(area), inputs.max_velocity_m_s)
    most = np.where(area > sections.wetted(1.0)[0], -1, np.where(flow > 0, most, np.inf))
    return np.maximum(np.max(least, axis=0) * (1 + _MARGIN), inputs.min_slope), most * (1 - _MARGIN)


def options_for(inputs: DesignInputs, tree: Tree, flow_l_s: Floats) -> Options:
    margin_l_s = (
        (flow_l_s - wastewater_flows(inputs, tree).peak) * inputs.storm_margin_percent / 100
    )
    sizes, offered = _sizes(inputs, tree)
    pipe_of, size_of = np.nonzero(offered)
    rows = tree.conduits.sections.as_rows()[pipe_of]
    rows[~np.array([pipe.keeps_section for pipe in tree.pipes])[pipe_of], 0] = CIRCULAR
    rows[:, 1] = sizes[size_of] / 1000
    sections = Sections(*rows.T)
    least, most = _slopes(inputs, sections, flow_l_s[pipe_of] / 1000, margin_l_s[pipe_of] / 1000)
    # A pipe locked in all respects is taken as it is; the check then says what it is worth.
    is_fixed = ~np.isnan(tree.slope) & [p.keeps_section and p.keeps_levels for p in tree.pipes]
    least[is_fixed[pipe_of]], most[is_fixed[pipe_of]] = -np.inf, np.inf
    built = (tree.length * [not pipe.existing for pipe in tree.pipes])[pipe_of]
    trench, costs = sections.span + inputs.trench_extra_width_m, inputs.costs()
    # The manholes added along a pipe are as deep, on average, as the mean of its two ends.
    along = (pieces_for_spacing(tree, inputs.max_spacing_m) - 1)[pipe_of] * costs.manhole
    new = set(tree.new_manholes)

    def spread(values: Floats, elsewhere: float = 0) -> Floats:
        table = np.full(offered.shape, elsewhere, dtype=float)
        table[pipe_of, size_of] = values
        return table

    return Options(
        flow_l_s + margin_l_s,
        sizes,
        spread(least, 1),
        spread(most, -1),
        spread(sections.height + inputs.min_cover_m * (sections.shape != TRAPEZOIDAL)),
        spread(built * price_per_m(inputs, sizes[size_of])),
        spread((built * trench * costs.excavation + along) / 2),
        np.array([costs.manhole * (pipe.from_node in new) for pipe in tree.pipes]),
        costs.drop,
    )
