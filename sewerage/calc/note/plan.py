"""The network from above."""

from types import SimpleNamespace
from typing import TYPE_CHECKING, cast

import numpy as np

from calcnote import Label, Text
from calcnote.figures import Plan, Theme
from hydraulics.calc.network.layout import positions
from sewerage.calc.note import words
from sewerage.calc.review import Review
from sewerage.calc.sections import Floats
from sewerage.calc.tree import Tree

if TYPE_CHECKING:
    from hydraulics.calc.network.state import State


def _ends(tree: Tree) -> tuple[np.ndarray, np.ndarray]:
    number = {name: index for index, name in enumerate(tree.manholes)}
    return tuple(np.array([(number[p.from_node], number[p.to_node]) for p in tree.pipes]).T)


def manhole_positions(tree: Tree) -> tuple[Floats, bool]:
    """In the order of the rows, and whether they are all the user's own."""
    starts, ends = _ends(tree)
    graph = SimpleNamespace(  # all that the water network's layout reads of its state
        network=SimpleNamespace(points=tree.network.manholes),
        node_ids=list(tree.manholes),
        starts=starts,
        ends=ends,
        lengths=tree.length,
        is_source=np.arange(len(tree.manholes)) == starts[tree.order[0]],
    )
    return positions(cast("State", graph))


def _theme(
    label: Text,
    unit: str,
    values: Floats,
    breaks: list[float] | None,
    decimals: int = 2,
    symbol: Label = "",
) -> Theme:
    """Without `breaks`, it is cut at its quartiles."""
    if breaks is None:
        known = values[np.isfinite(values)].round(decimals)
        breaks = np.unique(np.quantile(known, [0.25, 0.5, 0.75], method="higher")).tolist()
    cells = [value if np.isfinite(value) else None for value in values.tolist()]
    return Theme(
        label=label, unit=unit, values=cells, breaks=breaks, decimals=decimals, symbol=symbol
    )


def plan(review: Review, max_filling: float, max_velocity: float) -> Plan:
    tree, outfalls = review.tree, set(review.tree.outfalls)
    (points, is_own), (starts, ends) = manhole_positions(tree), _ends(tree)
    drawn = np.linalg.norm(points[starts] - points[ends], axis=1)
    grounds, floors = np.array([(tree.ground(name), tree.floor(name)) for name in tree.manholes]).T
    return Plan(
        title=Text("Plan of the network", "Tracé en plan du réseau")
        if is_own
        else Text("Diagram of the network", "Schéma du réseau"),
        node_ids=list(tree.manholes),
        node_kinds=["outfall" if name in outfalls else "manhole" for name in tree.manholes],
        x=points[:, 0].tolist(),
        y=points[:, 1].tolist(),
        link_ids=tree.ids,
        link_kinds=["pipe"] * len(tree.ids),
        link_starts=starts.tolist(),
        link_ends=ends.tolist(),
        vertices={at: list(p.vertices) for at, p in enumerate(tree.pipes) if is_own and p.vertices},
        link_directions=[1] * len(tree.ids),
        link_captions=[words.section_name(pipe) for pipe in tree.pipes],
        node_themes=[
            _theme(words.DEPTH, "m", grounds - floors, [2, 3, 4, 5]),
            _theme(words.GROUND, "m", grounds, None, symbol=Text("GL", "TN")),
            _theme(Text("Invert", "Fil d'eau"), "m", floors, None, symbol=Text("IL", "FE")),
        ],
        link_themes=[
            _theme(words.FILLING, "", review.filling, [max_filling * k for k in (0.5, 0.75, 1)]),
            _theme(
                words.VELOCITY, "m/s", review.velocity, [max_velocity * k / 4 for k in (1, 2, 3, 4)]
            ),
            _theme(Text("Diameter", "Diamètre"), "mm", 1000 * tree.height, None, 0),
            _theme(words.LENGTH, "m", tree.length, None, 1, "L"),
            _theme(words.SLOPE, "%", 100 * tree.slope, [0.3, 0.5, 1, 3], symbol="i"),
        ],
        key="plan",
        to_scale=is_own and bool(0.9 < np.median(drawn / tree.length) < 1.1),
    )
