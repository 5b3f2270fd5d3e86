"""The plan of a main's route, from a long profile whose stations have coordinates."""

from itertools import pairwise

import numpy as np

from calcnote.figures import Plan, Profile, Theme
from calcnote.text import Label, Locale, Quantity, Text
from reports.drawings import layers, words
from reports.drawings.network import Network
from reports.drawings.plan_cuts import geometry_of
from reports.drawings.selection import Subject, line_of
from reports.palette import INK, TONES, Classes

_TOLERANCE = 0.1  # of the length, as for the plans of networks
_SPACING_MM = 30  # between the stations that are named, at a scale that was asked for
_NAMED, _WIDEST_SPACING_M = 25, 300  # otherwise: so many stations, or more on a long main
_COLOURS = (layers.RED, TONES["water"], TONES["green"], layers.SURGE.colour, layers.LIMITS.colour)


def disagreement(subject: Subject[Profile]) -> Text | None:
    """Coordinates in degrees, or too few to follow the bends, would give a false plan."""
    profile = subject.figure
    drawn = float(np.hypot(*np.diff(profile.route, axis=0).T).sum())
    length = profile.chainages_m[-1] - profile.chainages_m[0]
    if abs(drawn - length) <= _TOLERANCE * length:
        return None
    return words.ROUTE_DISAGREES.format(
        name=subject.name, drawn=Quantity(drawn, "m"), length=Quantity(length, "m")
    )


def route_network(subject: Subject[Profile], scale: int | None, locale: Locale) -> Network:
    """Stations that are too close to be named only bend the line."""
    profile, chainages = subject.figure, subject.figure.chainages_m
    pipes = _pipes(profile, locale)
    spacing = min((chainages[-1] - chainages[0]) / _NAMED, _WIDEST_SPACING_M)
    named = _named(chainages, pipes, _SPACING_MM * scale / 1000 if scale else spacing)
    links = list(pairwise(named))
    plan = Plan(
        title=profile.title,
        node_ids=[profile.stations[at] for at in named],
        node_kinds=["junction"] * len(named),
        x=[profile.route[at][0] for at in named],
        y=[profile.route[at][1] for at in named],
        link_ids=[""] * len(links),
        link_kinds=["pipe"] * len(links),
        link_starts=list(range(len(links))),
        link_ends=list(range(1, len(named))),
        vertices={rank: profile.route[a + 1 : b] for rank, (a, b) in enumerate(links)},
        link_directions=[1] * len(links),
        node_themes=_figures(profile, [chainages[at] for at in named]),
    )
    kinds = list(dict.fromkeys(pipes))
    colours = [_COLOURS[rank % len(_COLOURS)] for rank in range(len(kinds))]
    members = [kinds.index(pipes[start]) for start, _ in links]
    marked = [marker.x for marker in profile.markers]
    x, y = (np.interp(marked, chainages, axis).tolist() for axis in np.transpose(profile.route))
    return Network(
        plan,
        geometry_of(plan),
        Classes("", [], [INK], [0] * len(named)),
        Classes("", kinds if any(kinds) else [], colours, members),
        fittings=list(zip(zip(x, y, strict=True), profile.markers, strict=True)),
        marks=subject.marks,
        is_route=True,
    )


def _pipes(profile: Profile, locale: Locale) -> list[str]:
    """The pipe of each span, from the band that words it."""
    for band in profile.bands:
        names = [locale.text(value) for value in band.values if isinstance(value, str | Text)]
        if band.per == "span" and len(names) == len(profile.chainages_m) - 1:
            return names
    return [""] * (len(profile.chainages_m) - 1)


def _named(chainages: list[float], pipes: list[str], spacing: float) -> list[int]:
    """The ends, each change of pipe, and stations at least `spacing` apart."""
    named = [0]
    for at in range(1, len(chainages) - 1):
        clear = min(chainages[at] - chainages[named[-1]], 2 * (chainages[-1] - chainages[at]))
        if clear >= spacing or pipes[at] != pipes[at - 1]:
            named.append(at)
    return [*named, len(chainages) - 1]


def _figures(profile: Profile, chainages: list[float]) -> list[Theme]:
    def theme(label: Label, symbol: Label, values: list[float], decimals: int) -> Theme:
        known = [value if np.isfinite(value) else None for value in values]
        return Theme(
            label=label, symbol=symbol, unit="", values=known, breaks=[], decimals=decimals
        )

    themes = [theme(words.CHAINAGE, words.AT_SYMBOL, chainages, 1)]
    if ground := line_of(profile, "ground"):
        levels = np.interp(chainages, ground.x, np.array(ground.y, dtype=float)).tolist()
        themes.append(theme(words.GROUND, words.GROUND_SYMBOL, levels, 2))
    return themes
