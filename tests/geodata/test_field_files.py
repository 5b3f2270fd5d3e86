"""Files as surveyors, other programs and printed studies lay them out."""

import pytest

from sewerage.layers import SEWERS
from tests.geodata.support import EAST, NORTH, csv, drawing, ground, imported, lines, said

STREET = [(EAST, NORTH), (EAST + 200, NORTH + 150)]
POINTS = [(EAST + x, NORTH + y) for x in (-20, 110, 240) for y in (-20, 90, 180)]


def surveyed(line, more=""):
    rows = (line.format(n=n, x=x, y=y, z=ground(x, y)) for n, (x, y) in enumerate(POINTS, 1))
    return imported(lines(STREET), csv("points.txt", "\n".join([*rows, more])))


def levels(outcome):
    return [node.elevation_m for node in outcome.network.nodes]


@pytest.mark.parametrize(
    ("line", "is_swapped"),
    [
        ("{n} {x}.00 {y}.00 {z:.2f} 10", False),
        ("{x}.00 {y}.00 {z:.2f} 10", False),
        ("{n},{y}.00,{x}.00,{z:.2f},TN", True),
    ],
)
def test_a_survey_without_a_header_gives_its_levels(line, is_swapped):
    outcome = surveyed(line)
    assert levels(outcome) == [900, 905.5]
    assert ("exchanged" in said(outcome), "45°" in said(outcome)) == (is_swapped, False)


def test_a_point_without_a_level_does_not_sink_its_neighbours():
    outcome = surveyed("{x};{y};{z:.2f}", f"{EAST + 3};{NORTH + 2};0")
    assert levels(outcome) == [900, 905.5]
    assert "at the level 0, far from all others, were left out: (660003 ; 3990002)" in said(outcome)


def test_a_mistyped_level_is_pointed_out():
    outcome = surveyed("{x};{y};{z:.2f}", f"{EAST + 3};{NORTH + 2};90.08")
    assert "look for a wrong level there: N1." in said(outcome)


@pytest.mark.parametrize(("layer", "expected"), [("MNT", [900, 905.5]), ("3D", [None, None])])
def test_facets_are_a_survey_only_where_their_layer_says_so(layer, expected):
    def draw(space):
        space.add_line(*STREET, {"layer": "AEP"})
        for corners in ((0, 2, 8), (0, 6, 8)):
            facet = [(*POINTS[index], ground(*POINTS[index])) for index in corners]
            space.add_3dface(facet, {"layer": layer})

    assert levels(imported(drawing(draw))) == expected


NODES = csv("n.csv", "Noeuds;Côte du terrain (m);Charge (m)\nR;100;130\n1;90;\n2;85;\n")


@pytest.mark.parametrize(
    "pipes",
    [
        "Tronçons;L (m);D (mm)\nR-1;1 200;96,8\n1 - 2;300;200\n",
        "Label,Length (Scaled) (m),Start Node,Stop Node,Diameter (mm)\na,1200,R,1,96.8\nb,300,1,2,200",
        "De;Vers;L;Diamètre;Matériau\nR;1;1200;Ø 110;PEHD\n1;2;300;DN200;Fonte\n",
    ],
)
def test_tables_of_pipes_are_read_as_they_are_printed(pipes):
    network = imported(NODES, csv("t.csv", pipes)).network
    assert [(p.from_node, p.to_node, p.length_m, p.diameter_mm) for p in network.pipes] == [
        ("R", "1", 1200, 96.8),
        ("1", "2", 300, 200),
    ]


def test_a_manholes_invert_lays_its_pipes_and_tells_which_way_they_run():
    manholes = "Regard;X;Y;Z_TAMPON;Z_RADIER\nA;1000;0;103;101,5\nB;1050;0;104;101,2\n"
    outcome = imported(csv("regards.csv", manholes), lines([(1050, 0), (1000, 0)]), target=SEWERS)
    (pipe,) = outcome.network.pipes
    assert (pipe.from_node, pipe.invert_up_m, pipe.invert_down_m) == ("A", 101.5, 101.2)
