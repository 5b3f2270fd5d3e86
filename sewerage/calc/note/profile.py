"""The long profile of each collector."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from calcnote import Label, NoteBuilder, Quantity, Text
from calcnote.figures import Band, Marker, Profile, Series
from sewerage.calc.note import words
from sewerage.calc.review import Review
from sewerage.calc.sections import Floats
from sewerage.calc.tree import Tree

_MOST_SPANS = 200  # on one profile; a longer collector goes on over several
_MOST_IN_CHAPTER = 8
# Its label, and its level at the upstream and at the downstream end of every pipe.
WaterLine = tuple[Text, Floats, Floats]


def normal_water_line(review: Review) -> WaterLine:
    tree, depth = review.tree, review.filling * review.tree.height
    label = Text("Water line, uniform flow", "Ligne d'eau en régime uniforme")
    return label, tree.invert_up + depth, tree.invert_down + depth


def write_profiles(
    note: NoteBuilder, review: Review, lines: Sequence[WaterLine], *, of_water: bool = False
) -> None:
    """With `of_water`, the bands give the water levels, not the works."""
    tree, most = review.tree, review.inputs.most_profiles
    runs = [
        (name, run[start : start + _MOST_SPANS])
        for name, run in tree.collectors.items()
        for start in range(0, len(run), _MOST_SPANS)
    ]
    if not most:
        return
    note.heading(
        Text("Long profiles", "Profils en long"), annex=min(len(runs), most) > _MOST_IN_CHAPTER
    )
    longest = sorted(range(len(runs)), key=lambda at: -tree.length[runs[at][1]].sum())
    for at in sorted(longest[:most]):
        note.add(_profile(review, *runs[at], lines, of_water))
    if len(runs) > most:
        message = Text(
            "The {most} longest of {count} profiles are drawn.",
            "Les {most} plus longs des {count} profils sont dessinés.",
        )
        note.paragraph(message.format(most=most, count=len(runs)))


def _profile(
    review: Review, name: str, run: list[int], lines: Sequence[WaterLine], of_water: bool
) -> Profile:
    tree, whole = review.tree, review.tree.collectors[name]
    before = tree.length[whole[: whole.index(run[0])]].sum()
    chainages = (before + np.concatenate([[0], np.cumsum(tree.length[run])])).tolist()
    stations = [tree.pipes[run[0]].from_node, *(tree.pipes[index].to_node for index in run)]
    ground = [tree.ground(station) for station in stations]
    ends = np.repeat(chainages, 2)[1:-1].tolist()

    def along(label: Text, up: Floats, down: Floats, **look: str) -> Series:
        levels = np.column_stack([up[run], down[run]]).ravel().tolist()
        return Series.model_validate({"label": label, "x": ends, "y": levels, **look})

    crown = tree.invert_up + tree.height, tree.invert_down + tree.height
    series = [
        Series(label=words.GROUND, x=chainages, y=[*ground], tone="ground"),
        along(Text("Invert", "Fil d'eau"), tree.invert_up, tree.invert_down, tone="pipe"),
        along(Text("Crown", "Génératrice supérieure"), *crown, tone="pipe", dash="dotted"),
        *(
            along(*line, tone="water", dash="dashed" if at else "solid")
            for at, line in enumerate(lines)
        ),
    ]
    lift = Text("Lift station", "Poste de relevage")
    title = Text(
        "Long profile of collector {name}, from {first} to {last}",
        "Profil en long du collecteur {name}, de {first} à {last}",
    )
    if of_water:
        title = Text(
            "Water lines in collector {name}, from {first} to {last}",
            "Lignes d'eau du collecteur {name}, de {first} à {last}",
        )
    return Profile(
        title=title.format(name=name, first=stations[0], last=stations[-1]),
        chainages_m=chainages,
        stations=stations,
        series=series,
        markers=[
            Marker(x=x, y=tree.floor(station), label=lift, shape="up")
            for x, station in zip(chainages, stations, strict=True)
            if tree.manholes[station].lift
        ],
        bands=_water_bands(run, ground, lines)
        if of_water
        else _bands(review, run, chainages, ground),
    )


def _water_bands(run: list[int], ground: list[float], lines: Sequence[WaterLine]) -> list[Band]:
    highest = np.max([[*up[run], down[run[-1]]] for _, up, down in lines], axis=0)
    return [
        Band(label=Text("Highest water", "Plus hautes eaux"), values=highest.tolist(), unit="m"),
        Band(
            label=Text("Below the ground", "Revanche sous le terrain"),
            values=(ground - highest).tolist(),
            unit="m",
        ),
    ]


def _bands(
    review: Review, run: list[int], chainages: list[float], ground: list[float]
) -> list[Band]:
    tree, below = review.tree, review.tree.downstream[run[-1]]
    arriving = [None, *tree.invert_down[run].tolist()]
    leaving = [*tree.invert_up[run].tolist(), float(tree.invert_up[below]) if below >= 0 else None]
    depths = [
        level - min(invert for invert in inverts if invert is not None)
        for level, *inverts in zip(ground, arriving, leaving, strict=True)
    ]
    pipes, flows = [tree.pipes[index] for index in run], review.flow_l_s[run]
    sections = [
        f"{words.section_name(pipe)} {pipe.material or tree.network.material}".strip()
        for pipe in pipes
    ]

    def band(
        en: str, fr: str, values: Sequence[float | Label | None], unit: str = "m", **more: Any
    ) -> Band:
        return Band(label=Text(en, fr), values=list(values), unit=unit, **more)

    bands = [
        band("Ground levels", "Cotes terrain naturel", ground),
        band("Invert levels, in", "Cotes fil d'eau, arrivée", arriving),
        band("Invert levels, out", "Cotes fil d'eau, départ", leaving),
        band("Depths to invert", "Profondeurs fil d'eau", depths),
        band("Partial distances", "Distances partielles", tree.length[run].tolist(), per="span"),
        band("Chainages", "Distances cumulées", chainages),
        band("Slopes", "Pentes", (100 * tree.slope[run]).round(6).tolist(), "%", per="span"),
        band("Alignments on plan", "Alignements en plan", _turns(tree, run), ""),
        band("Sizes and materials", "Dimensions et matériaux", sections, "", per="span"),
        band(
            "Flows",
            "Débits",
            flows.tolist(),
            "l/s",
            per="span",
            decimals=words.flow_decimals(flows),
        ),
    ]
    return [band for band in bands if any(value is not None for value in band.values)]


def _turns(tree: Tree, run: list[int]) -> list[Label | None]:
    """The change of direction at each manhole, where coordinates tell it."""
    paths = []
    for pipe in (tree.pipes[index] for index in run):
        start, end = tree.manholes[pipe.from_node], tree.manholes[pipe.to_node]
        if None in (start.x, start.y, end.x, end.y):
            return []
        path = np.array([(start.x, start.y), *pipe.vertices, (end.x, end.y)]) @ [1, 1j]
        paths.append(np.diff(path))
    turns: list[Label | None] = [None]
    for before, after in pairwise(paths):
        angle = math.degrees(np.angle(after[0] * np.conj(before[-1])))
        side = Text("{angle}° L", "{angle}° G") if angle > 0 else Text("{angle}° R", "{angle}° D")
        turns.append(side.format(angle=Quantity(abs(angle), "", 0)) if abs(angle) >= 0.5 else None)
    return [*turns, None]
