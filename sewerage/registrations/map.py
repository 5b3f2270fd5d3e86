"""The sewer network on the plan."""

import numpy as np

from calcnote import Monitor, NoteBuilder, Text
from calcnote.figures import Theme
from hydraulics.registrations.map import lay_out
from projects.maps.kinds import Element, Lines, MapKind, Outcome, Points, Trace, register_map
from sewerage.calc import integrity
from sewerage.calc.check import TITLE
from sewerage.calc.design.inputs import DesignInputs
from sewerage.calc.design.solve import design
from sewerage.calc.inputs import CheckInputs
from sewerage.calc.note import checks, words
from sewerage.calc.note.plan import plan
from sewerage.calc.review import Review
from sewerage.calc.tree import Tree

Pieces = dict[str, list[int]]
_AS_DESIGNED = Text(
    "These results are for the diameters and inverts that the design chooses. Those typed count only where they are kept.",
    "Ces résultats valent pour les diamètres et fils d'eau choisis par le calage. Ceux qui sont saisis ne comptent que s'ils sont imposés.",
)
_NO_FLOW = Text(
    "No pipe carries a flow yet: give the pipes their area or their wastewater, or add catchments.",
    "Aucun tronçon ne porte encore de débit : saisissez leur surface ou leurs eaux usées, ou ajoutez des bassins versants.",
)


def _pieces(drawn: CheckInputs, tree: Tree) -> Pieces:
    """For each pipe as drawn, those into which the design has cut it."""
    pieces = {}
    for pipe in drawn.pipes:
        run = [tree.leaving[pipe.from_node]]
        while tree.pipes[run[-1]].to_node != pipe.to_node:
            run.append(tree.downstream[run[-1]])
        pieces[pipe.id] = run
    return pieces


def _trace(label: Text, tree: Tree, pieces: Pieces, *, crown: bool) -> Trace:
    up, down = (
        (level + tree.height * crown).tolist() for level in (tree.invert_up, tree.invert_down)
    )
    levels = {}
    for name, run in pieces.items():
        shares = [0.0, *(np.cumsum(tree.length[run]) / tree.length[run].sum()).tolist()]
        levels[name] = [
            pair
            for rank, index in enumerate(run)
            for pair in ((shares[rank], up[index]), (shares[rank + 1], down[index]))
        ]
    return Trace(label, "pipe" if crown else "water", levels)


def _outcome(drawn: CheckInputs, review: Review, *warnings: Text) -> Outcome:
    """A pipe that the design has cut shows the values of its fullest piece."""
    note, tree = NoteBuilder(TITLE), review.tree
    for warning in warnings:
        note.warning(warning)
    if not review.flow_l_s.any():
        note.warning(_NO_FLOW)
    checks.write_checks(note, review, drawn)
    pieces, figure = _pieces(drawn, tree), plan(review, drawn.max_filling, drawn.max_velocity_m_s)
    breaks = np.unique(np.quantile(review.flow_l_s, [0.25, 0.5, 0.75]).round(1)).tolist()
    flows = Theme(label=words.FLOW, unit="l/s", values=review.flow_l_s.tolist(), breaks=breaks)
    figure.link_themes.append(flows)
    shown = [max(run, key=review.filling.__getitem__) for run in pieces.values()]
    figure.link_ids = list(pieces)
    figure.link_kinds, figure.link_directions = ["pipe"] * len(shown), [1] * len(shown)
    figure.link_captions = [figure.link_captions[index] for index in shown]
    for theme in figure.link_themes:
        theme.values = [theme.values[index] for index in shown]
    traces = [
        _trace(Text("Crown", "Génératrice supérieure"), tree, pieces, crown=True),
        _trace(Text("Invert", "Fil d'eau"), tree, pieces, crown=False),
    ]
    aliases = {
        alias: name
        for name, run in pieces.items()
        for index in run
        for alias in (tree.ids[index], f"{tree.pipes[index].to_node} ({tree.ids[index]})")
    }
    return Outcome(figure, note.build(), traces, ("level", "least-depth"), aliases)


def _design(inputs: DesignInputs, monitor: Monitor) -> Outcome:
    found = design(inputs, monitor)
    built = found.review if found.built is found.laid else Review(found.built)
    return _outcome(inputs, built, _AS_DESIGNED)


def _check(inputs: CheckInputs, monitor: Monitor) -> Outcome:
    integrity.refuse([*integrity.problems(inputs), *integrity.unlaid(inputs)])
    return _outcome(inputs, Review(inputs))


_PIPE = ("collector", "diameter_mm", "area_ha", "runoff_coefficient")
register_map(
    "sewer",
    MapKind(
        points={"manholes": Points("ground_m")},
        lines={
            "pipes": Lines(
                "length_m",
                shared=("area_ha", "wastewater_l_s"),
                weighted={"runoff_coefficient": "area_ha"},
                levels=("invert_up_m", "invert_down_m"),
            )
        },
        elements=[
            Element("pipe", words.PIPE, "pipes", "T", "t", asked=_PIPE),
            Element("manhole", words.MANHOLE, "manholes", "R", "r", asked=["ground_m"]),
            Element(
                "outfall",
                Text("Outfall", "Exutoire"),
                "manholes",
                "EX",
                "e",
                "outfall",
                ["ground_m"],
            ),
        ],
        defaults=lambda content: {"outfall": {"outfall": True}},
        solvers={"sewer-design": _design, "sewer-check": _check},
        lay_out=lay_out,
        directed=True,
    ),
)
