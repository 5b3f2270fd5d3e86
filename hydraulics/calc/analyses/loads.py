"""The demands as their patterns move them, and a warning when time zero is not their peak."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from calcnote import NoteBuilder, Quantity, Text
from hydraulics.calc.network.load import NetworkUnderLoad
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.note.load import write_load
from hydraulics.calc.network.state import Floats

_NEAR_THE_PEAK = 0.95
_OFF_PEAK = Text(
    "The demands are those of time zero, {now}, while their patterns reach {peak}. For the peak hour, set the factor on the demands to about {factor}.",
    "Les demandes sont celles de l'instant initial, {now}, alors que leurs modulations atteignent {peak}. Pour l'heure de pointe, porter le coefficient appliqué aux demandes à environ {factor}.",
)


def drawn_l_s(
    network: NetworkData, times_s: Floats, nodes: Collection[str] | None = None
) -> Floats:
    """At each time, by these nodes together or else by all. Inflows count for nothing."""
    rows = [(node.id, node.demand_l_s, node.pattern) for node in network.nodes]
    rows += [(row.node, row.demand_l_s, row.pattern) for row in network.demands]
    by_pattern: defaultdict[str, float] = defaultdict(float)
    for node, demand, pattern in rows:
        if demand > 0 and (nodes is None or node in nodes):
            by_pattern[pattern or network.default_pattern] += demand
    start_s = round(network.pattern_start_h * 3600)
    periods = ((times_s + start_s) // _step_s(network)).astype(np.intp)
    total = np.full(len(times_s), by_pattern[""])
    for row in network.patterns:
        factors = np.take(row.multipliers, periods % len(row.multipliers))
        total += by_pattern[row.id] * factors.clip(min=0)
    return network.demand_multiplier * total


def _step_s(network: NetworkData) -> int:
    return round(network.pattern_step_min * 60) or 3600


def write_design_load(note: NoteBuilder, inputs: NetworkUnderLoad) -> None:
    """For an analysis of one instant that should be the peak: a file's day often starts at night."""
    write_load(note, inputs)
    if inputs.nodal_demands or not inputs.patterns:
        return
    periods = np.arange(max(len(pattern.multipliers) for pattern in inputs.patterns), dtype=float)
    drawn = drawn_l_s(inputs, _step_s(inputs) * periods)
    first, peak = float(drawn[0]), float(drawn.max())
    if first > 0 and first * max(inputs.demand_factor, 1) < _NEAR_THE_PEAK * peak:
        note.warning(
            _OFF_PEAK.format(
                now=Quantity(first * inputs.demand_factor, "l/s", 1),
                peak=Quantity(peak, "l/s", 1),
                factor=Quantity(peak / first, "", 2),
            )
        )
