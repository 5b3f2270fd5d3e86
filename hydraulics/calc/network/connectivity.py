"""Which nodes the water can reach."""

import numpy as np

from hydraulics.calc.network.state import Flags, Indexes, State


def components(state: State, links: Flags) -> Indexes:
    """For each node, the lowest node that these links join it to."""
    labels = np.arange(len(state.node_ids))
    starts, ends = state.starts[links], state.ends[links]
    while (apart := labels[starts] != labels[ends]).any():
        starts, ends = starts[apart], ends[apart]
        first, second = labels[starts], labels[ends]
        np.minimum.at(labels, np.maximum(first, second), np.minimum(first, second))
        while ((shortcut := labels[labels]) != labels).any():
            labels = shortcut
    return labels


def shares_a_component(labels: Indexes, nodes: Flags) -> Flags:
    return np.bincount(labels[nodes], minlength=len(labels))[labels] > 0


def fed(state: State, links: Flags) -> Flags:
    return shares_a_component(components(state, links), state.is_source)


def cut_off(state: State, is_open: Flags, allowed: Flags) -> Flags:
    """Nodes that closed links part from every source.

    Water that stands, with no demand, behind a check valve or a pump that shut by itself is
    still under pressure: those nodes are not cut off.
    """
    labels = components(state, is_open)
    dry = ~shares_a_component(labels, state.is_source)
    if not dry.any():
        return dry
    starved = dry & shares_a_component(labels, state.demand != 0)
    return ~fed(state, (allowed | is_open) & ~starved[state.starts] & ~starved[state.ends])


def neighbours(state: State, links: Flags) -> list[list[tuple[int, int]]]:
    """For each node, the (other node, link) pairs that these links give."""
    around: list[list[tuple[int, int]]] = [[] for _ in state.node_ids]
    chosen = np.flatnonzero(links)
    ends = zip(state.starts[chosen].tolist(), state.ends[chosen].tolist(), strict=True)
    for link, (start, end) in zip(chosen.tolist(), ends, strict=True):
        around[start].append((end, link))
        around[end].append((start, link))
    return around


def walk(state: State) -> list[int]:
    """Every node, each beside the one before as often as can be: depth first, spurs first."""
    around = neighbours(state, np.ones(len(state.link_ids), dtype=bool))
    visited: dict[int, None] = {}
    ahead = list(reversed(range(len(around))))
    while ahead:
        if (node := ahead.pop()) not in visited:
            visited[node] = None
            ahead += sorted((other for other, _ in around[node]), key=lambda n: -len(around[n]))
    return list(visited)
