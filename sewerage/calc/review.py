"""The flows of a laid network, and how each pipe carries them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sewerage.calc.inputs import FlowInputs
from sewerage.calc.sections import Floats
from sewerage.calc.storm import storm_flows
from sewerage.calc.tree import Tree
from sewerage.calc.wastewater import mean_of_peak, peak_factor, wastewater_flows

_LEAST_TRAVEL_M_S = 0.3  # in a pipe with no fall, whose own velocity means nothing


@dataclass(frozen=True)
class Outflow:
    """In l/s."""

    mean: float
    peak: float
    storm: float

    @property
    def wet(self) -> float:
        return self.peak + self.storm


class Flows:
    def __init__(self, inputs: FlowInputs, tree: Tree, travel_m_s: Floats) -> None:
        self.inputs, self.tree = inputs, tree
        self.storm = storm_flows(inputs, tree, np.maximum(travel_m_s, _LEAST_TRAVEL_M_S))
        self.wastewater = wastewater_flows(inputs, tree)
        self.flow_l_s = self.storm.flow_l_s + self.wastewater.peak

    def outflow(self, pipes: list[int]) -> Outflow:
        """Of pipes together: the peak factor is that of their sum, and storm peaks are added."""
        water = self.wastewater
        domestic, typed, industrial, constant = (
            np.array([flows[pipes].sum()])
            for flows in (water.domestic, water.typed, water.industrial, water.constant)
        )
        mean = domestic + mean_of_peak(self.inputs, typed) + industrial + constant
        peak = peak_factor(self.inputs, domestic) * domestic + typed + constant
        peak += self.inputs.industrial_peak_factor * industrial
        return Outflow(float(mean[0]), float(peak[0]), float(self.storm.flow_l_s[pipes].sum()))


class Review(Flows):
    def __init__(self, inputs: FlowInputs) -> None:
        tree = Tree(inputs)
        self.fall = np.maximum(tree.slope, 0)
        self.full_velocity = tree.conduits.velocity(1.0, self.fall)
        super().__init__(inputs, tree, self.full_velocity)
        self.full_flow_l_s = 1000 * tree.conduits.full_flow(self.fall)
        self.overloaded = self.flow_l_s > self.full_flow_l_s
        self.filling, self.velocity = tree.conduits.normal(self.flow_l_s / 1000, self.fall)

    @cached_property
    def dry_weather(self) -> tuple[Floats, Floats]:
        """Filling and velocity under the mean dry-weather flow."""
        return self.tree.conduits.normal(self.wastewater.mean / 1000, self.fall)

    @cached_property
    def longest_travel_s(self) -> float:
        """Through the network, at the design flows."""
        tree = self.tree
        travel = tree.length / np.maximum(self.velocity, _LEAST_TRAVEL_M_S)
        for index in tree.order:
            travel[index] += max(travel[tree.upstream[index]], default=0)
        return float(travel.max())

    @cached_property
    def lifts(self) -> list[str]:
        tree = self.tree
        return [name for name, row in tree.manholes.items() if row.lift and tree.arriving[name]]
