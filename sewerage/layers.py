"""A sewer network from a drawing or GIS layers: which way the water goes, and where it leaves."""

import heapq
import math
from collections import Counter, defaultdict
from typing import Literal

from calcnote import Problem, Text, field
from hydraulics.calc.network.model.columns import MOST_ID_LENGTH, level
from projects.geodata.building import free_names, name_of
from projects.geodata.roles import is_named
from projects.geodata.target import (
    AUTOMATIC,
    GROUND_HEADERS,
    LINK_ALIASES,
    NODE_IDS,
    PIPES,
    Draft,
    Item,
    Options,
    Target,
    aliases,
)
from sewerage.calc.integrity import problems
from sewerage.calc.model import LAWS, Law, Manhole, SewerData
from sewerage.outlines import complete_catchments

_FLOW = Text("Flow", "Écoulement")
_CLIMB_M = 200  # of detour that is worth a metre of climb: a slope of 5 mm/m
_MOST_MANNING = 0.2


class SewerOptions(Options):
    outfall_node: str = field(
        Text("Outfall", "Exutoire"),
        default="",
        max_length=MOST_ID_LENGTH,
        group=_FLOW,
        help=Text(
            "Click it on the map. Left empty: the outfall drawn, or the lowest manhole.",
            "Cliquez-le sur le plan. À défaut : l'exutoire dessiné, ou le regard le plus bas.",
        ),
    )
    direction: Literal["auto", "drawn", "outfall"] = field(
        Text("Direction of the pipes", "Sens des tronçons"),
        default="auto",
        group=_FLOW,
        choices={
            "auto": AUTOMATIC,
            "drawn": Text("As drawn", "Celui du dessin"),
            "outfall": Text("Towards the outfall", "Vers l'exutoire"),
        },
    )
    law: Law | Literal["auto"] = field(
        Text("Flow formula", "Formule d'écoulement"),
        default="auto",
        choices={"auto": AUTOMATIC, **LAWS},
        group=_FLOW,
    )


class _SurveyedManhole(Manhole):
    invert_m: float | None = level(
        Text("Invert of the manhole", "Cote du radier"),
        default=None,
        headers=("radier", "cote radier", "z radier", "fil d'eau", "fe", "invert", "invert level"),
    )


def _give_inverts(draft: Draft, inverts: dict[str, float]) -> None:
    """Surveys give one invert to a manhole, where the network has one at each end of a pipe."""
    given = 0
    for row in (pipe.row for pipe in draft.of(PIPES)):
        for end, column in (("from", "invert_up_m"), ("to", "invert_down_m")):
            if row.get(end) in inverts and row.get(column) is None:
                row[column], given = inverts[row[end]], given + 1
    draft.done(
        "Pipe ends laid at the invert of their manhole, with no drop: {count}.",
        "Extrémités de tronçon calées au radier de leur regard, sans chute : {count}.",
        given,
    )


def _law(draft: Draft) -> None:
    given = [
        pipe.row["roughness"] for pipe in draft.of(PIPES) if pipe.layer and "roughness" in pipe.row
    ]
    if draft.options.law != "auto":
        draft.settings["law"] = draft.options.law
    elif given and "law" not in draft.settings and max(given) <= _MOST_MANNING:
        draft.settings["law"] = "manning"
        draft.warnings.append(
            Text(
                "The roughnesses are read as Manning's n. Choose the formula if that is wrong.",
                "Les rugosités sont lues comme des n de Manning. Choisissez la formule si c'est inexact.",
            )
        )


def _marked_outfalls(draft: Draft, manholes: dict[str, Item]) -> list[str]:
    if asked := draft.options.outfall_node:
        if asked not in manholes:
            message = Text(
                "There is no manhole “{id}” for the outfall.", "L'exutoire « {id} » n'existe pas."
            )
            draft.problems.append(Problem(message.format(id=asked), "outfall_node"))
        return [asked] if asked in manholes else []
    return [
        name
        for name, item in manholes.items()
        if item.row.get("outfall") or (item.layer and is_named(item.layer, "exutoire|outfall"))
    ]


def _runs_as_drawn(pipes: list[Item], ground: dict[str, float], outfalls: list[str]) -> bool:
    """No manhole has two pipes leaving, and the network as a whole does not run uphill."""
    leaving = Counter(pipe.row["from"] for pipe in pipes)
    ends = {pipe.row["to"] for pipe in pipes} - set(leaving)
    if max(leaving.values()) > 1 or not ends or (outfalls and ends != set(outfalls)):
        return False
    if any("invert_up_m" in pipe.row for pipe in pipes):
        return True
    joined = ((pipe.row["from"], pipe.row["to"]) for pipe in pipes)
    falls = [ground[a] - ground[b] for a, b in joined if a in ground and b in ground]
    # Two pipes drawn head to head on a slope would make an outfall of their meeting.
    arriving = Counter(pipe.row["to"] for pipe in pipes)
    meetings = [(p.row["from"], p.row["to"]) for p in pipes if arriving[p.row["to"]] > 1]
    climbs = any(
        b in ends and ground.get(a, math.inf) < ground.get(b, -math.inf) for a, b in meetings
    )
    return bool(outfalls) or (sum(falls) >= 0 and not climbs)


def _turn(pipe: Item) -> None:
    row = pipe.row
    row["from"], row["to"], pipe.path = row["to"], row["from"], pipe.path[::-1]
    row |= {"vertices": row["vertices"][::-1]} if "vertices" in row else {}
    up, down = row.pop("invert_up_m", None), row.pop("invert_down_m", None)
    row |= {k: v for k, v in (("invert_up_m", down), ("invert_down_m", up)) if v is not None}


def _ways_out(
    pipes: list[Item], ground: dict[str, float], outfalls: list[str]
) -> tuple[dict[str, Item | None], list[str]]:
    """Each manhole's pipe to an outfall, shunning climbs. A part without one takes its lowest."""
    touching: dict[str, list[tuple[str, Item]]] = defaultdict(list)
    for pipe in pipes:
        touching[pipe.row["from"]].append((pipe.row["to"], pipe))
        touching[pipe.row["to"]].append((pipe.row["from"], pipe))
    leaving: dict[str, Item | None] = {}
    added: list[str] = []
    lowest_first = sorted((name for name in touching if name in ground), key=ground.__getitem__)
    for roots in (outfalls, *([name] for name in lowest_first)):
        queue: list[tuple[float, int, str, Item | None]] = [
            (0, 0, n, None) for n in roots if n not in leaving
        ]
        added += [name for _, _, name, _ in queue if name not in outfalls]
        rank = 0
        while queue:
            cost, _, name, way = heapq.heappop(queue)
            if name in leaving:
                continue
            leaving[name] = way
            for other, pipe in touching[name]:
                climb = ground[name] - ground[other] if name in ground and other in ground else 0
                step, rank = pipe.row.get("length_m", 0) + _CLIMB_M * max(climb, 0), rank + 1
                heapq.heappush(queue, (cost + step, rank, other, pipe))
    return leaving, added


def _orient(
    draft: Draft,
    manholes: dict[str, Item],
    pipes: list[Item],
    ground: dict[str, float],
    outfalls: list[str],
) -> None:
    """A street that closes a block starts from a head manhole of its own, at its higher end."""
    leaving, added = _ways_out(pipes, ground, outfalls)
    starts = {pipe: name for name, pipe in leaving.items() if pipe}
    taken, turned, heads = set(manholes), 0, []
    for pipe in (pipe for pipe in pipes if pipe.row["from"] in leaving):
        ends = [name for name in (pipe.row["from"], pipe.row["to"]) if leaving[name]]
        start = starts.get(pipe) or max(
            ends, key=lambda name: ground.get(name, -math.inf), default=pipe.row["from"]
        )
        if start != pipe.row["from"]:
            _turn(pipe)
            turned += 1
        if pipe not in starts and start in manholes:
            place = {k: v for k, v in manholes[start].row.items() if k in ("x", "y", "ground_m")}
            pipe.row["from"] = next(free_names(f"{start}.", taken))
            draft.items["manholes"].append(
                Item(place | {"id": pipe.row["from"]}, path=manholes[start].path)
            )
            heads.append(pipe.row["from"])
    for name in (name for name in added if name in manholes):
        manholes[name].row["outfall"] = True
    draft.done(
        "Pipes turned towards the outfall: {count}.",
        "Tronçons retournés vers l'exutoire : {count}.",
        turned,
    )
    draft.warn(
        "The lowest manhole is taken as the outfall: {names}.",
        "Le regard le plus bas est pris pour exutoire : {names}.",
        added,
    )
    draft.warn(
        "A sewer network is branched, so each loop was opened by a new head manhole: {names}.",
        "Un réseau d'assainissement étant ramifié, chaque maille a été ouverte par un regard de tête : {names}.",
        heads,
    )


def _complete(draft: Draft) -> None:
    _law(draft)
    manholes = {name_of(item): item for item in draft.nodes}
    ground = {
        n: item.row["ground_m"]
        for n, item in manholes.items()
        if item.row.get("ground_m") is not None
    }
    inverts = {
        n: item.row.pop("invert_m") for n, item in manholes.items() if "invert_m" in item.row
    }
    ground |= inverts if len(inverts) == len(manholes) else {}  # they say better where water goes
    outfalls = _marked_outfalls(draft, manholes)
    for name in outfalls:
        manholes[name].row["outfall"] = True
    pipes = [pipe for pipe in draft.of(PIPES) if pipe.row.keys() >= {"from", "to"}]
    direction = draft.options.direction
    if pipes and direction == "auto":
        # A table names each pipe's upstream end. Stored streets may still await their levels.
        is_stored = not any(pipe.layer for pipe in pipes)
        forks = len({pipe.row["from"] for pipe in pipes}) < len(pipes)
        is_open = forks if is_stored else any(pipe.ends for pipe in pipes)
        is_given = not is_open and not draft.options.outfall_node
        direction = "drawn" if is_given or _runs_as_drawn(pipes, ground, outfalls) else "outfall"
    if pipes and direction == "outfall":
        _orient(draft, manholes, pipes, ground, outfalls)
    _give_inverts(draft, inverts)
    complete_catchments(draft)


SEWERS = Target(
    kind="sewer",
    content=SewerData,
    options=SewerOptions,
    node_tables=("manholes",),
    link_tables=(PIPES,),
    ground="ground_m",
    prefixes=("R", "T"),
    written={"diameter": "diameter_mm", "material": "material"},
    shared=("area_ha", "wastewater_l_s"),
    graded=("invert_up_m", "invert_down_m"),
    aliases={
        "manholes": aliases(id=NODE_IDS, ground_m=f"{GROUND_HEADERS} elev rimelev ztampon"),
        "catchments": aliases(
            id="idbv numbv nombv label ref", runoff_coefficient="cr coefruis coefruiss"
        ),
        PIPES: LINK_ALIASES
        | aliases(
            diameter_mm="diam diamnom",
            invert_up_m="feam zamont radam radieram upinvert invertup",
            invert_down_m="feav zaval radav radierav dninvert invertdown",
            roughness="k ks n manning strickler rugo",
        ),
    },
    complete=_complete,
    problems=problems,
    is_terminal=lambda row: bool(row.get("outfall")),
    terminal_option="outfall_node",
    foreign=r"aep\b|adduct|potable|water ?main|vanne|valve",
    outlines="catchments",
    wider={"manholes": _SurveyedManhole},
)
