import io
import json
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, TiffImagePlugin
from pyogrio.raw import read as gdal_read
from pyproj import Transformer

from calcnote import InputError
from config.cli import main
from hydraulics.formats import read_located, read_network, write_network
from projects.geodata import EXPORTS
from projects.geodata.exporting import write
from sewerage.layers import SEWERS
from tests.geodata.support import (
    EAST,
    NORTH,
    attempt,
    csv,
    drawing,
    gdal,
    geojson,
    ground,
    imported,
    lines,
    refusals,
    said,
    street_plan,
    survey,
    zipped,
)
from tests.hydraulics.files.support import EVERYTHING, SMALL, read

NODES = "Réseau de la ville\n\nN° nœud;Cote TN (m);Débit (m3/h);Charge imposée (m)\nR;;;1 050\nA;1 000,5;36;\n\nB;990;18;\n"
PIPES = (
    "Pipe,From,To,Length (km),Diameter (mm),Roughness (mm)\n1,R,A,1.2,200,0.1\n2,A,B,0.5,100,0.1\n"
)
LINE = f"LINESTRING ({EAST} {NORTH}, {EAST + 300} {NORTH + 400})"


def close(value):
    if isinstance(value, dict):
        return {key: close(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        rows = (
            sorted(value, key=lambda row: row["id"])
            if value and isinstance(value[0], dict)
            else value
        )
        return [close(item) for item in rows]
    return float(f"{value:.11g}") if isinstance(value, float) else value


def test_ordinary_tables_are_told_apart_and_converted():
    network = read_network(csv("b.csv", PIPES), csv("a.csv", NODES)).network
    assert [(n.id, n.elevation_m, n.demand_l_s, n.head_m) for n in network.nodes] == [
        ("R", None, 0, 1050),
        ("A", 1000.5, 10, None),
        ("B", 990, 5, None),
    ]
    assert [(pipe.length_m, pipe.roughness) for pipe in network.pipes] == [(1200, 0.1), (500, 0.1)]


def test_the_user_corrects_a_column_and_its_unit():
    pipes = csv("b.csv", PIPES.replace("Diameter (mm)", "Calibre"))
    choices = {"b": {"columns": {"Calibre": "diameter_mm"}, "units": {"Calibre": "cm"}}}
    outcome = imported(pipes, csv("a.csv", NODES), layers=choices)
    assert [pipe.diameter_mm for pipe in outcome.network.pipes] == [2000, 1000]


def test_every_problem_is_listed_at_once_with_its_line():
    pipes = PIPES.replace("1.2", "-1.2") + "2,A,B,abc,100,0.1\n"
    found = refusals(attempt(csv("b.csv", pipes), csv("a.csv", NODES.replace("990", "haut"))))
    for place in (
        "b, line 2: 1: Length",
        "b, line 4: Length: “abc”",
        "“2” is used twice",
        "a, line 7",
    ):
        assert place in found


def test_a_coefficient_is_never_taken_for_millimetres():
    nodes, pipes = csv("a.csv", NODES), PIPES.replace(",0.1", ",130")
    plain = csv("b.csv", pipes.replace("Roughness (mm)", "Roughness"))
    assert "Choose the head-loss law" in refusals(attempt(nodes, plain))
    assert imported(nodes, plain, law="strickler").network.law == "strickler"
    named = csv("b.csv", pipes.replace("Roughness (mm)", "CHW"))
    assert imported(nodes, named).network.law == "hazen-williams"


@pytest.mark.parametrize(
    ("encoding", "name"), [("UTF-8", "Cité"), ("CP1252", "Cité"), ("CP1256", "وادي")]
)
@pytest.mark.parametrize("packed", [False, True])
def test_a_shapefile_is_read_in_its_code_page(encoding, name, packed):
    columns = {"ID": [name], "DIAMETRE": [150]}
    files = gdal("aep.shp", [LINE], columns, "EPSG:32631", encoding=encoding)
    outcome = imported(*([zipped(files)] if packed else files))
    (pipe,) = outcome.network.pipes
    assert (pipe.id, pipe.diameter_mm, pipe.length_m, outcome.epsg) == (name, 150, 500, 32631)


@pytest.mark.parametrize("name", ["a.geojson", "a.gpkg", "a.shp"])
@pytest.mark.parametrize("epsg", [4326, 3857])
def test_degrees_and_mercator_give_true_lengths(name, epsg):
    ends = zip(
        *Transformer.from_crs(4326, epsg, always_xy=True).transform([4, 4], [44.995, 45.005]),
        strict=True,
    )
    line = "LINESTRING ({})".format(", ".join(f"{x} {y}" for x, y in ends))
    outcome = imported(*gdal(name, [line], {"id": ["A"]}, f"EPSG:{epsg}"))
    assert outcome.network.pipes[0].length_m == pytest.approx(
        1111.32, abs=0.01
    )  # 111 132 m a degree
    assert outcome.epsg == 32631


def test_degrees_without_a_system_are_not_taken_for_metres():
    files = gdal("a.shp", ["LINESTRING (4 44.995, 4 45.005)"], {"id": ["A"]})
    assert "look like degrees" in refusals(attempt(*files))
    assert imported(*files, epsg=4326).after.length_m == pytest.approx(1111.32, abs=0.01)


def _heights():
    return np.array(
        [[ground(EAST + x, NORTH + y) for x in range(-25, 450, 50)] for y in range(425, -50, -50)]
    )


def _grid():
    head = f"ncols 10\nnrows 10\nxllcorner {EAST - 50}\nyllcorner {NORTH - 50}\ncellsize 50\nNODATA_value -9999\n"
    return [csv("mnt.asc", head + "\n".join(" ".join(map(str, row)) for row in _heights()))]


def _tiff():
    tags, stream = TiffImagePlugin.ImageFileDirectory_v2(), io.BytesIO()
    tags[33550], tags[33922] = (50.0, 50.0, 0.0), (0.0, 0.0, 0.0, EAST - 50.0, NORTH + 450.0, 0.0)
    Image.fromarray(_heights().astype("float32")).save(
        stream, "TIFF", tiffinfo=tags, compression="tiff_lzw"
    )
    return [("mnt.tif", stream.getvalue())]


def _contours():
    ends = [
        ((EAST + x + 50, NORTH - 100), (EAST + x - 250, NORTH + 500)) for x in range(-100, 701, 100)
    ]
    shapes = ["LINESTRING ({} {}, {} {})".format(*a, *b) for a, b in ends]
    return gdal("courbes.gpkg", shapes, {"ELEV": [ground(*a) for a, _ in ends]})


def _points():
    def draw(space):
        for x, y in ((-50, -50), (450, -50), (450, 450), (-50, 450)):
            space.add_point((EAST + x, NORTH + y, ground(EAST + x, NORTH + y)))

    return [("semis.dxf", drawing(draw)[1])]


def _numbered():
    rows = (
        f"{n};{line.replace(' ', ';').replace('.', ',')}"
        for n, line in enumerate(survey()[1].decode().splitlines())
    )
    return [csv("points.csv", "N°;X;Y;Z\n" + "\n".join(rows))]


@pytest.mark.parametrize("files", [_grid, _tiff, _contours, _points, _numbered, lambda: [survey()]])
def test_every_kind_of_survey_gives_a_plane_its_exact_levels(files):
    nodes = imported(street_plan(), *files()).network.nodes
    assert len(nodes) == 11
    assert [n.elevation_m for n in nodes] == pytest.approx(
        [ground(n.x, n.y) for n in nodes], abs=1e-3
    )


def test_a_node_outside_the_survey_is_named_and_gets_no_level_unasked():
    outcome = imported(street_plan(), survey(top=320))
    (outside,) = (node for node in outcome.network.nodes if node.elevation_m is None)
    assert f"take no level from it: {outside.id}." in said(outcome)
    reached = imported(street_plan(), survey(top=320), reach_m=80)
    assert f"nearest point: {outside.id}." in said(reached)


def test_a_cell_without_data_gives_no_level():
    grid = csv(
        "a.asc", "ncols 3\nnrows 1\nxllcenter 0\nyllcenter 0\ncellsize 100\nnodata_value 0\n5 7 0"
    )
    nodes = imported(lines([(50, 0), (150, 0)]), grid).network.nodes
    assert [node.elevation_m for node in nodes] == [6, None]


@pytest.mark.parametrize("extension", EXPORTS)
@pytest.mark.parametrize("text", [EVERYTHING, SMALL], ids=["everything", "small"])
def test_our_exports_import_again_with_no_mapping(extension, text):
    network = read(text)
    network.pipes[0].description = "=1+1 وادي ^J \\P é"
    again = read_network((f"a{extension}", write_network(network, f"a{extension}").content)).network
    assert close(again.model_dump()) == close(network.model_dump())


def test_geojson_is_read_whatever_the_order_of_its_members_but_not_with_an_infinity():
    network = read(SMALL)
    text = write_network(network, "a.geojson").content
    document = json.loads(text, object_pairs_hook=lambda pairs: dict(reversed(pairs)))
    again = read_network(("a.geojson", json.dumps(document).encode())).network
    assert close(again.model_dump()) == close(network.model_dump())
    node = next(x["properties"] for x in document["features"] if "demand_l_s" in x["properties"])
    node["demand_l_s"] = float("inf")
    with pytest.raises(InputError, match="is not a number"):
        read_network(("a.geojson", json.dumps(document).encode()))


@pytest.mark.parametrize("extension", EXPORTS)
def test_sewers_come_back_in_their_coordinate_system(extension):
    network = imported(street_plan(), survey(), target=SEWERS).network
    content, _ = write(SEWERS, network, extension, epsg=32631)
    again = imported((f"a{extension}", content), target=SEWERS)
    assert close(again.network.model_dump()) == close(network.model_dump())
    assert again.epsg == 32631


@pytest.mark.parametrize(
    ("name", "layer"), [("a.gpkg", "pipes"), ("a.shp.zip", "pipes"), ("a.geojson", None)]
)
def test_gdal_reads_our_exports(name, layer, tmp_path):
    (network, _), epsg = read_located(
        [street_plan(), survey()],
        {"options": {"diameter_mm": 80, "roughness": 0.1, "source_height_m": 30, "epsg": 32631}},
    )
    (tmp_path / name).write_bytes(write_network(network, name, epsg).content)
    about, _, _, columns = gdal_read(tmp_path / name, layer=layer)
    assert about["crs"] == ("EPSG:32631" if layer else "EPSG:4326")
    assert np.nansum(columns[list(about["fields"]).index("length_m")]) == 2180


@pytest.mark.parametrize("name", ["out.shp", "out.csv", "out.xlsx", "out.zip", "out.dxf"])
def test_the_commands_take_tables_and_what_they_wrote(name, tmp_path, capsys):
    (tmp_path / "a.csv").write_text(NODES)
    (tmp_path / "b.csv").write_text(PIPES)
    tables = [str(tmp_path / "a.csv"), str(tmp_path / "b.csv")]
    assert main(["convert", *tables, str(tmp_path / name)]) == 0
    capsys.readouterr()
    for files in (tables, [str(tmp_path / name)]):
        assert main(["solve", *files, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["links"]["1"]["flow_l_s"] == pytest.approx(15)


def test_the_command_takes_options_for_a_street_plan(tmp_path, capsys):
    for name, content in (street_plan(), survey()):
        (tmp_path / name).write_bytes(content)
    files = [str(path) for path in tmp_path.iterdir()]
    assert main(["solve", *files]) == 2
    assert "diameter_mm" in capsys.readouterr().err
    options = ["--set=diameter_mm=100", "--set=roughness=0.1", "--set=source_head_m=950"]
    assert main(["solve", *files, *options, "--json"]) == 0
    assert {node["head_m"] for node in json.loads(capsys.readouterr().out)["nodes"].values()} == {
        950
    }


def test_an_epanet_file_loads_no_gis_library():
    script = (
        "import sys; from hydraulics.formats import read_network\n"
        f"read_network(('a.inp', {SMALL.encode()!r}))\n"
        "assert not {'shapely', 'pyproj', 'pyogrio', 'ezdxf', 'django'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_geojson_in_metres_says_so():
    assert "taken as metres" in said(imported(geojson((LINE, {}))))
