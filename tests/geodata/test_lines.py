import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sewerage.layers import SEWERS
from tests.geodata.support import (
    attempt,
    csv,
    drawing,
    geojson,
    imported,
    lines,
    refusals,
    said,
    street_plan,
    survey,
)


def lengths(outcome):
    return sorted(pipe.length_m for pipe in outcome.network.pipes)


def test_a_street_plan_and_its_survey_give_a_network_that_can_be_solved():
    outcome = imported(street_plan(), survey(), source_height_m=30)
    assert (outcome.before.links, outcome.before.length_m) == (7, pytest.approx(2179.7))
    assert (outcome.after.nodes, outcome.after.links, outcome.after.length_m) == (11, 14, 2180)
    assert not outcome.remaining
    assert [node.head_m for node in outcome.network.nodes if node.head_m] == [941]
    assert "not imported: BATI" in said(outcome)


def test_ends_join_within_the_tolerance_and_a_near_miss_is_named():
    plan = lines([(0, 0), (100, 0)], [(100.8, 0), (200, 0)])
    assert imported(plan, tolerance_m=1).after.nodes == 3
    apart = imported(plan)
    assert apart.after.nodes == 4
    assert "in 2 parts" in said(apart)
    assert "widen the tolerance" in said(apart)


@pytest.mark.parametrize("gap", [0, 0.3, -0.3])
def test_a_pipe_that_ends_on_anothers_middle_cuts_it(gap):
    assert lengths(imported(lines([(0, 0), (100, 0)], [(40, gap), (40, 70)]))) == [40, 60, 70]


def test_the_pieces_of_a_pipe_share_its_written_length():
    main = "LINESTRING (1000 0, 1100 0)", {"ID": "A", "LONGUEUR": 105, "DIAMETRE": 200}
    branch = "LINESTRING (1040 0, 1040 70)", {"ID": "B", "DIAMETRE": 80}
    pipes = imported(geojson(main, branch)).network.pipes
    found = [(pipe.id, pipe.length_m, pipe.diameter_mm) for pipe in pipes]
    assert found == [("A-1", 42, 200), ("A-2", 63, 200), ("B", 70, 80)]


def test_pipes_with_sizes_cross_without_joining_unless_asked():
    first, second = "LINESTRING (1000 0, 1100 0)", "LINESTRING (1050 -50, 1050 50)"
    layer = geojson((first, {"DN": 100}), (second, {"DN": 100}))
    assert "cross without being joined at: (1050 ; 0)" in said(imported(layer))
    assert lengths(imported(layer, crossings="join")) == [50] * 4


def test_a_ring_a_lasso_and_a_line_drawn_twice():
    ring = [(0, 0), (100, 0), (100, 100), (0, 100), (0, 0)]
    assert lengths(imported(lines(ring))) == [200, 200]
    lasso = imported(lines([(-50, 0), *ring[1:-1], (0, 0.2)]))
    assert (lasso.after.nodes, lasso.after.links) == (3, 3)
    twice = imported(lines(ring[:2], ring[1::-1]))
    assert lengths(twice) == [100]
    assert "drawn twice" in said(twice)


@pytest.mark.parametrize("binary", [False, True])
def test_arcs_are_measured_along_their_curve(binary):
    def draw(space):
        space.add_lwpolyline([(0, 0, 1), (200, 0, 0)], format="xyb")
        space.add_arc((300, 0), 100, 90, 180)

    outcome = imported(drawing(draw, binary=binary))
    assert lengths(outcome) == pytest.approx([50 * math.pi, 100 * math.pi], rel=1e-4)
    assert min(y for _, y in outcome.network.pipes[0].vertices) == pytest.approx(-100)
    assert outcome.after.nodes == 3


def test_drawing_units_are_converted_and_a_templates_millimetres_are_doubted():
    assert lengths(imported(lines([(0, 0), (250_000, 0)], units=4))) == [250]
    doubted = imported(lines([(0, 0), (250, 0)], units=4))
    assert lengths(doubted) == [250]
    assert "read in metres" in said(doubted)
    assert lengths(imported(lines([(0, 0), (1000, 0)]), drawing_unit="ft")) == [304.8]


def test_nodes_are_circles_or_blocks_and_texts_give_the_rest():
    def draw(space):
        space.doc.blocks.new("NOEUD").add_circle((0, 0), 1)
        block = space.add_blockref("NOEUD", (0, 0), dxfattribs={"layer": "NOEUDS"})
        block.add_attrib("NUM", "067")
        block.add_attrib("COTE_TN", "101,5")
        space.add_circle((200, 0), 2, dxfattribs={"layer": "NOEUDS"})
        space.add_line((0, 0), (198, 0), dxfattribs={"layer": "AEP"})
        space.add_text("PEHD %%c110 PN16").set_placement((90, 2))
        space.add_mtext("N7\\PTN=98.25").set_location((203, 3))

    network = imported(drawing(draw)).network
    assert [(n.id, n.elevation_m) for n in network.nodes] == [("067", 101.5), ("N7", 98.25)]
    (pipe,) = network.pipes
    assert (pipe.from_node, pipe.to_node, pipe.length_m) == ("067", "N7", 200)
    assert (pipe.nominal_diameter_mm, pipe.diameter_mm) == (110, 90)  # SDR 11: walls of 10 mm


def test_each_stretch_of_a_polyline_takes_its_own_text():
    def draw(space):
        space.add_line((0, 0), (200, 0))
        space.add_line((100, 0), (100, 90))
        for text, place in (("DN200", (50, 2)), ("Ø 150 L=104,5", (150, 2))):
            space.add_text(text).set_placement(place)

    found = [(p.diameter_mm, p.length_m) for p in imported(drawing(draw)).network.pipes]
    assert found == [(200, 100), (150, 104.5), (100, 90)]


@pytest.mark.parametrize(
    ("encoding", "ending"), [("cp1252", "\r\n"), ("utf-16", "\r"), ("utf-8-sig", "  \n")]
)
def test_a_drawing_is_read_however_an_editor_saved_it(encoding, ending):
    def draw(space):
        space.add_line((0, 0), (200, 0))
        space.add_text("Ø150").set_placement((90, 2))

    name, content = drawing(draw)
    saved = content.decode().replace("\n", ending).encode(encoding)
    assert imported((name, saved)).network.pipes[0].diameter_mm == 150


def test_nothing_is_assumed_unless_a_default_is_given():
    outcome = attempt(street_plan(), diameter_mm=None, roughness=None)
    assert len(outcome.draft.problems) == 2
    assert "give the option diameter_mm" in refusals(outcome)


def test_a_table_completes_the_drawn_pipes_and_its_unmatched_rows_are_named():
    layer = geojson(("LINESTRING (1000 0, 1100 0)", {"id": 3788}), (None, {"id": 9}))
    outcome = imported(layer, csv("tailles.csv", "Tronçon;Diamètre (m)\n3788.0;0,25\n12;0,1\n"))
    assert [(pipe.id, pipe.diameter_mm) for pipe in outcome.network.pipes] == [("3788", 250)]
    assert "match no element, and were left out: 12" in said(outcome)
    assert "no usable geometry" in said(outcome)


def test_streets_drain_to_the_lowest_manhole_as_a_tree():
    outcome = imported(street_plan(), survey(), target=SEWERS)
    network = outcome.network
    assert not outcome.remaining
    assert [manhole.ground_m for manhole in network.manholes if manhole.outfall] == [900]
    assert len(network.manholes) == len(network.pipes) + 1 == 15
    assert sum(pipe.length_m for pipe in network.pipes) == 2180


def test_a_cut_sewer_keeps_its_grade_and_metres_become_millimetres():
    values = {"diam": 0.3, "fe_amont": 100, "fe_aval": 99, "surface": 2, "n": 0.013, "cr": 0.5}
    layer = geojson(("LINESTRING (1000 0, 1100 0)", values), ("LINESTRING (1025 50, 1025 0)", {}))
    network = imported(layer, target=SEWERS).network
    found = [(p.diameter_mm, p.invert_up_m, p.invert_down_m, p.area_ha) for p in network.pipes[:2]]
    assert found == [(300, 100, 99.75, 0.5), (300, 99.75, 99, 1.5)]
    assert network.law == "manning"


_STREETS = st.sets(st.integers(1, 19), min_size=1, max_size=5)


@given(_STREETS, _STREETS, st.randoms(use_true_random=False))
def test_a_grid_of_streets_keeps_its_length_however_it_is_drawn(xs, ys, random):
    paths = [[(1000 + 50 * x, 0), (1000 + 50 * x, 1000)] for x in xs]
    paths += [[(1000, 50 * y), (2000, 50 * y)] for y in ys]
    random.shuffle(paths)
    texts = (
        "LINESTRING ({} {}, {} {})".format(*a, *b) for a, b in (random.sample(p, 2) for p in paths)
    )
    outcome = imported(geojson(*((text, {}) for text in texts)))
    assert outcome.after.length_m == pytest.approx(1000 * len(paths))
    assert outcome.after.nodes == len(xs) * len(ys) + 2 * len(paths)
    assert outcome.after.links == 2 * len(xs) * len(ys) + len(paths)
