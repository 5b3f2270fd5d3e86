"""The water network on the plan."""

from collections import Counter
from types import SimpleNamespace
from typing import Any, cast

import numpy as np

from calcnote import Monitor, NoteBuilder, Text
from calcnote.figures import Plan
from hydraulics.calc.network.calculation import TITLE
from hydraulics.calc.network.inputs import NetworkInputs
from hydraulics.calc.network.layout import positions
from hydraulics.calc.network.note import checks, findings, words
from hydraulics.calc.network.note.plan import plan, spread_theme
from hydraulics.calc.network.note.review import Review
from hydraulics.calc.network.solve import solve
from hydraulics.calc.network.state import State
from projects.datasets.kinds import Content, Row
from projects.maps.kinds import (
    Element,
    Graph,
    Lines,
    MapKind,
    Outcome,
    Place,
    Points,
    Trace,
    register_map,
)

# For a first pipe: a smooth one, in the terms of each law. The others take k = 0.1 mm.
_ROUGHNESS = {"hazen-williams": 130.0, "strickler": 100.0, "manning": 0.01, "chezy": 60.0}
_POINT_CHECKS = (
    *("cut-off", "min-pressure", "negative-pressure", "max-pressure"),
    *("continuity", "epanet-head"),
)
_DEMANDS_REPLACED = Text(
    "The sheet's nodal demands replace those typed at the nodes.",
    "Les débits aux nœuds de la fiche remplacent ceux qui sont saisis aux nœuds.",
)
_DRAWN = Text("Demand computed", "Débit de calcul")
_NO_DEMAND = Text(
    "No node draws water yet: click “Spread the demand”, or type it at the nodes.",
    "Aucun nœud ne consomme encore : cliquez sur « Répartir les débits », ou saisissez-les aux nœuds.",
)
_SIZES_REPLACED = Text(
    "The sheet's diameters replace those typed on the pipes.",
    "Les diamètres de la fiche remplacent ceux qui sont saisis sur les conduites.",
)


def _commonest(rows: list[Row], column: str, otherwise: Any) -> Any:
    counts = Counter(row[column] for row in rows)
    return max(counts, key=counts.__getitem__, default=otherwise)


def _defaults(content: Content) -> dict[str, Row]:
    pipes, roughness = content["pipes"], _ROUGHNESS.get(content["law"], 0.1)
    bore = {"diameter_mm": _commonest(pipes, "diameter_mm", 100.0)}
    return {
        "pipe": bore | {"roughness": _commonest(pipes, "roughness", roughness)},
        "valve": bore | {"type": "tcv"},
        "tank": {"initial_level_m": 2, "max_level_m": 4, "diameter_m": 10},
    }


def _plan(review: Review) -> Plan:
    """With the demands and the diameters in force, which a sheet may have replaced."""
    figure, pipes = plan(review), review.inputs.pipes
    demands = np.where(review.junctions, 1000 * review.solution.demand, np.nan)
    sizes = np.full(len(figure.link_ids), np.nan)
    sizes[review.state.pipes] = [pipe.nominal_diameter_mm or pipe.diameter_mm for pipe in pipes]
    figure.node_themes.append(spread_theme(_DRAWN, "l/s", demands))
    figure.link_themes.append(spread_theme(Text("Diameter", "Diamètre"), "mm", sizes, 0))
    return figure


def _solve(inputs: NetworkInputs, monitor: Monitor) -> Outcome:
    inputs.check_sheet()
    review = Review(inputs.resized(), solve(inputs.loaded(), inputs.method, monitor=monitor))
    note, state = NoteBuilder(TITLE), review.state
    has_typed_demands = bool(inputs.demands) or any(node.demand_l_s for node in inputs.nodes)
    if inputs.nodal_demands and has_typed_demands:
        note.warning(_DEMANDS_REPLACED)
    if not (inputs.nodal_demands or has_typed_demands):
        note.warning(_NO_DEMAND)
    if inputs.pipe_sizes:
        note.warning(_SIZES_REPLACED)
    findings.write_warnings(note, review)
    checks.write_accuracy(note, review)
    checks.write_limits(note, review)
    head = review.solution.head
    ends = zip(state.link_ids, head[state.starts].tolist(), head[state.ends].tolist(), strict=True)
    heads = Trace(words.HEAD, "water", {name: [(0, up), (1, down)] for name, up, down in ends})
    return Outcome(_plan(review), note.build(), [heads], _POINT_CHECKS)


def lay_out(graph: Graph) -> list[Place]:
    """The diagram of the notes, turned and scaled onto the points that have a place."""
    count = len(graph.places)
    points = [SimpleNamespace(x=x, y=y) for x, y in (p or (None, None) for p in graph.places)]
    state = SimpleNamespace(  # all that the layout reads of a state
        network=SimpleNamespace(points=points),
        node_ids=range(count),
        starts=np.array(graph.starts, dtype=np.intp),
        ends=np.array(graph.ends, dtype=np.intp),
        lengths=np.array(graph.lengths_m, dtype=float),
        is_source=np.array(graph.sources),
    )
    found = positions(cast(State, state))[0] @ (1, 1j) if count > 1 else np.zeros(1, complex)
    known = np.array([place is not None for place in graph.places])
    if known.any():
        given = np.array([complex(*place) for place in graph.places if place])
        found -= found[known].mean()
        turn = np.vdot(found[known], given - given.mean())
        found = given.mean() + found * (turn / np.vdot(found[known], found[known]) if turn else 1)
    return [(place.real, place.imag) for place in found.tolist()]


_TANK = ("elevation_m", "initial_level_m", "max_level_m", "diameter_m")
_PIPE = ("diameter_mm", "roughness", "material")
_VALVE = ("type", "diameter_mm", "setting")
register_map(
    "network",
    MapKind(
        points={
            "nodes": Points("elevation_m", summed=("demand_l_s", "emitter_l_s")),
            "tanks": Points("elevation_m"),
        },
        lines={
            "pipes": Lines("length_m", shared=("minor_loss",), signed=("initial_flow_l_s",)),
            "pumps": Lines(),
            "valves": Lines(),
        },
        elements=[
            Element("pipe", Text("Pipe", "Conduite"), "pipes", "C", "c", asked=_PIPE),
            Element("junction", words.NODE, "nodes", "N", "n", asked=("elevation_m", "demand_l_s")),
            Element(
                "reservoir", Text("Source", "Ressource"), "nodes", "S", "o", "head_m", ["head_m"]
            ),
            Element("tank", Text("Tank", "Réservoir"), "tanks", "R", "r", asked=_TANK),
            Element("pump", Text("Pump", "Pompe"), "pumps", "P", "p", asked=("curve", "power_kw")),
            Element("valve", Text("Valve", "Vanne"), "valves", "V", "v", asked=_VALVE),
        ],
        defaults=_defaults,
        solvers={"network": _solve},
        lay_out=lay_out,
        rings={"loops": "nodes"},
    ),
)
