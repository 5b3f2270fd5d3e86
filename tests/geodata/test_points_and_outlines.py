"""Pumps and valves drawn as points, catchments drawn as polygons, and the layers of a real plan."""

import math

import pytest

from hydraulics.calc.network.solve import solve
from projects.geodata.importing import Stored
from sewerage.layers import SEWERS
from tests.geodata.support import drawing, gdal, geojson, imported, lines, said

MAIN = "LINESTRING (1400 0, 1200 0, 1000 0)"  # drawn towards the source


def main_with(*devices, name="vannes.geojson"):
    nodes = [
        ("POINT (1000 0)", {"id": "S", "elevation_m": 100, "head_m": 180}),
        ("POINT (1400 0)", {"id": "A", "elevation_m": 60, "demand_l_s": 5}),
    ]
    return (
        geojson(*nodes, name="noeuds.geojson"),
        geojson((MAIN, {"id": "P", "length_m": 500, "diameter_mm": 150, "minor_loss": 4})),
        geojson(*devices, name=name),
    )


def test_a_reducing_valve_is_set_into_its_pipe_and_faces_the_zone_that_it_feeds():
    valve = ("POINT (1100 0.3)", {"id": "V", "type": "prv", "consigne": 20})
    network = imported(*main_with(valve)).network
    (valve,), nodes = network.valves, {node.id: node for node in network.nodes}
    assert (nodes[valve.from_node].x, nodes[valve.to_node].x) == (1099.5, 1100.5)
    assert (valve.diameter_mm, nodes[valve.to_node].elevation_m) == (150, 89.95)
    assert sum(pipe.length_m for pipe in network.pipes) == pytest.approx(500)
    assert sum(pipe.minor_loss for pipe in network.pipes) == pytest.approx(4)
    assert [pipe.vertices for pipe in network.pipes] == [((1200, 0),), ()]
    heads = dict(zip(nodes, solve(network, "epanet").solution.head, strict=True))
    assert heads[valve.to_node] == pytest.approx(89.95 + 20, abs=1e-3)


@pytest.mark.parametrize(
    "places", [(1000,), (1400,), (1000, 1400), (1200, 1200, 1200.2), (1000, 1000), (1399.9, 1400)]
)
def test_valves_at_an_end_or_side_by_side_leave_one_chain_of_the_same_length(places):
    outcome = imported(*main_with(*((f"POINT ({x} 0)", {"status": "open"}) for x in places)))
    network = outcome.network
    assert (len(network.valves), outcome.remaining) == (len(places), [])
    assert len(network.nodes) == len(network.pipes) + len(places) + 1
    assert sum(pipe.length_m for pipe in network.pipes) == pytest.approx(500)
    assert "parts" not in said(outcome)


def test_a_pump_is_added_to_a_stored_network_and_a_stray_one_is_named():
    pumps = [("POINT (1000 0)", {"power_kw": 2}), ("POINT (1200 9)", {"id": "X", "power_kw": 2})]
    *plan, points = main_with(*pumps, name="pompes.geojson")
    stored = Stored(imported(*plan).network.model_dump(mode="json", by_alias=True))
    outcome = imported(points, stored=stored)
    assert [pump.from_node for pump in outcome.network.pumps] == ["S"]
    assert [(pipe.id, pipe.length_m) for pipe in outcome.network.pipes] == [("P", 500)]
    assert "on no pipe, and were left out; widen the tolerance if they should be: X" in said(
        outcome
    )


def test_a_valve_on_a_tee_is_not_given_to_one_pipe_by_chance():
    plan = lines([(1000, 0), (1400, 0)], [(1200, 0), (1200, 90)])
    outcome = imported(plan, geojson(("POINT (1200 0)", {"status": "closed"}), name="vannes.json"))
    assert not outcome.network.valves
    assert "where several pipes meet" in said(outcome)


def sewer():
    levels = {1000: 103, 1100: 102, 1200: 101, 1300: 100}
    manholes = [(f"POINT ({x} 0)", {"id": f"R{x}", "ground_m": z}) for x, z in levels.items()]
    return geojson(*manholes, name="regards.geojson"), lines([(1000, 0), (1300, 0)], layer="EU")


def test_catchments_take_their_area_and_their_manhole_from_their_outline():
    shapes = [
        "POLYGON ((950 -50, 1050 -50, 1050 50, 950 50, 950 -50), (960 10, 980 10, 980 30, 960 30, 960 10))",
        "POLYGON ((1050 -50, 1350 -50, 1350 50, 1050 50, 1050 -50))",
        "POLYGON ((1080 60, 1120 60, 1120 160, 1080 160, 1080 60))",
    ]
    layer = gdal("bassins.shp", shapes, {"id": ["A", "B", "C"], "CR": [0.4, 0.5, 0.6]})
    outcome = imported(*sewer(), *layer, target=SEWERS)
    assert [(c.manhole, c.area_ha, c.runoff_coefficient) for c in outcome.network.catchments] == [
        ("R1000", 0.96, 0.4),
        ("R1200", 3, 0.5),
        ("R1100", 0.4, 0.6),
    ]
    assert "to size those pipes: B → R1200" in said(outcome)
    assert "enter at the nearest: C → R1100" in said(outcome)


def test_a_closed_polyline_is_a_catchment_too():
    def draw(space):
        ring = [(970, 0, 1), (1030, 0, 1)]
        space.add_lwpolyline(ring, "xyb", close=True, dxfattribs={"layer": "BV"})

    (catchment,) = imported(*sewer(), drawing(draw), target=SEWERS).network.catchments
    assert catchment.area_ha == pytest.approx(math.pi * 30**2 / 1e4, abs=1e-4)


@pytest.mark.parametrize(
    ("names", "water", "sewers"),
    [
        ("VOIRIE_AXE VOIRIE_BORDURE VOIRIE_MARQUAGE ANCIEN_AXE", "VOIRIE_AXE", "VOIRIE_AXE"),
        ("RESEAU_AEP RESEAU_EU RESEAU_ELEC VOIRIE", "RESEAU_AEP", "RESEAU_EU"),
        ("RESEAU_EU RUES", "RUES", "RESEAU_EU"),
    ],
)
def test_kerbs_hidden_layers_and_other_networks_are_not_taken_for_pipes(names, water, sewers):
    def draw(space):
        space.doc.layers.add("ANCIEN_AXE").off()
        for rank, name in enumerate(names.split()):
            space.add_line((0, 9 * rank), (200, 9 * rank), {"layer": name})

    file = drawing(draw)
    for outcome, name in ((imported(file), water), (imported(file, target=SEWERS), sewers)):
        assert [use.layer.name for use in outcome.uses if use.role == "pipes"] == [name]


def test_a_line_traced_over_another_makes_no_node_where_they_cross():
    outcome = imported(lines([(0, 0), (90, 0), (200, 0)], [(0, 0.2), (200, -0.2)]))
    assert (outcome.after.nodes, outcome.after.links) == (2, 1)
