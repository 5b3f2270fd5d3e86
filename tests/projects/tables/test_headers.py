"""Headers as engineers write them find their fields."""

import pytest

from hydraulics.calc.network.model import links, nodes
from projects.geodata.columns import SurveyPoint
from projects.tables import guess_mapping
from projects.tables.files import split_text
from sewerage.calc import model as sewers


@pytest.mark.parametrize(
    ("model", "header", "fields"),
    [
        (nodes.Node, "N° du nœud;Cote terrain (m);Coord X;Coord Y", "id elevation_m x y"),
        (nodes.Node, "Nœud;Cote du terrain naturel;Cote piézométrique", "id elevation_m"),
        (
            links.Pipe,
            "N° de la conduite;Nœud de départ;Nœud d’arrivée;Diamètre int. (mm);Dext",
            "id from to diameter_mm nominal_diameter_mm",
        ),
        (sewers.Manhole, "Regard;Cote du tampon (m);POINT_X;POINT_Y", "id ground_m x y"),
        (sewers.Pipe, "Tronçon;D amont;Cote du fil d'eau amont", "id invert_up_m"),
        (SurveyPoint, "X;Y;Z_terrain", "x y z"),
    ],
)
def test_a_header_is_read_with_or_without_its_linking_words(model, header, fields):
    mapping = guess_mapping(model, split_text(f"{header}\n{';'.join('1' * header.count(';'))};1"))
    assert [column.name for column in mapping.columns] == fields.split()
