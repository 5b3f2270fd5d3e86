"""The piezometric profile along a path of the network."""

import numpy as np

from calcnote import Label, NoteBuilder, Text
from calcnote.expression import finite
from calcnote.figures import Band, Marker, Profile, Series
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.review import Review, largest
from hydraulics.calc.network.paths import Path, path_between, path_from_source
from hydraulics.calc.network.state import Floats

_TITLE = Text(
    "Piezometric profile from {first} to {last}", "Profil piézométrique de {first} à {last}"
)
_NO_PATH = Text(
    "There is no profile: no path joins its two ends.",
    "Le profil n'est pas tracé : aucun chemin ne relie ses deux extrémités.",
)
_AXIS = Text("Pipe axis", "Axe de la conduite")


def write_profiles(note: NoteBuilder, review: Review) -> None:
    """The one asked for; by default, one to the worst node and one to where most head is lost."""
    inputs, solution = review.inputs, review.solution
    asked = bool(inputs.profile_from or inputs.profile_to)
    paths = [path for path in [_chosen_path(review)] if path and path.links]
    if asked and not paths:
        note.warning(_NO_PATH)
    farthest = largest(solution.static_head - solution.head, review.served)
    wanted = not asked and all(farthest not in path.nodes for path in paths)
    if wanted and farthest is not None and (second := path_from_source(solution, farthest)):
        # The profile of a single pipe shows nothing that the tables do not.
        paths = [*(path for path in paths if len(path.links) > 1), second]
    for path in paths:
        note.add(profile(review, path))


def _chosen_path(review: Review) -> Path | None:
    state, solution = review.state, review.solution
    first = state.node_index.get(review.inputs.profile_from)
    last = state.node_index.get(review.inputs.profile_to)
    nodes = np.arange(len(state.node_ids))
    if last is None:
        last = largest(-review.pressure, review.served & (nodes != first))
    if last is None:
        last = largest(-solution.head, nodes != first)
    if last is None:
        return None
    if first is None and state.is_source[last]:
        first = largest(solution.head, state.is_source & (nodes != last))
    return (
        path_from_source(solution, last) if first is None else path_between(solution, first, last)
    )


def _cells(values: Floats) -> list[float | None]:
    return [finite(value) for value in values.tolist()]


def profile(review: Review, path: Path) -> Profile:
    state, solution, nodes = review.state, review.solution, path.nodes
    chainages = np.concatenate([[0], np.cumsum(state.lengths[path.links])]).tolist()
    stations = [state.node_ids[node] for node in nodes]
    pipes = review.inputs.pipes
    bores = np.array(
        [pipes[link].diameter_mm if link < len(pipes) else np.nan for link in path.links]
    )
    widest = np.nan_to_num(np.fmax(np.append(bores, np.nan), np.insert(bores, 0, np.nan)))
    ground, head = state.ground[nodes], solution.head[nodes]
    axis = ground - review.inputs.cover_m - widest / 2000
    series = [
        Series(
            label=Text("Ground", "Terrain naturel"), x=chainages, y=_cells(ground), tone="ground"
        ),
        Series(label=_AXIS, x=chainages, y=_cells(axis), tone="pipe"),
        Series(
            label=Text("Static line", "Ligne statique"),
            x=chainages,
            y=_cells(solution.static_head[nodes]),
            tone="muted",
            dash="dashed",
        ),
        Series(
            label=Text("Piezometric line", "Ligne piézométrique"),
            x=chainages,
            y=_cells(head),
            tone="water",
        ),
    ]
    markers = [
        Marker(
            x=chainages[at + 1],
            y=head[at + 1],
            label=state.link_ids[link],
            shape="up" if link < state.valves.start else "diamond",
        )
        for at, link in enumerate(path.links)
        if link >= len(pipes) and np.isfinite(head[at + 1])
    ]
    return Profile(
        title=_TITLE.format(first=stations[0], last=stations[-1]),
        chainages_m=chainages,
        stations=stations,
        series=series,
        markers=markers,
        bands=_bands(review, path, axis, bores),
    )


def _bands(review: Review, path: Path, axis: Floats, bores: Floats) -> list[Band]:
    state, solution, nodes, links = review.state, review.solution, path.nodes, path.links
    onwards = np.where(state.starts[links] == nodes[:-1], 1000, -1000)
    at_stations: list[tuple[Label, Floats]] = [
        (words.GROUND, state.ground[nodes]),
        (_AXIS, axis),
        (words.HEAD, solution.head[nodes]),
        (words.PRESSURE, review.pressure[nodes]),
    ]
    along_spans: list[tuple[Label, Floats, str, int]] = [
        (words.BORE, bores, "mm", 0),
        (words.FLOW, onwards * solution.flow[links], "l/s", 2),
        (words.VELOCITY, solution.velocity[links] + 0 * bores, "m/s", 2),
    ]
    return [
        Band(label=label, values=[*_cells(values)], unit="m") for label, values in at_stations
    ] + [
        Band(label=label, values=[*_cells(values)], unit=unit, decimals=decimals, per="span")
        for label, values, unit, decimals in along_spans
    ]
