import io
import math

import ezdxf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pyproj import Transformer

from calcnote import InputError
from config.settings import environment
from projects.datasets import delete_dataset, describe_change, restore_dataset
from projects.maps import drawings
from projects.maps.backgrounds import describe_map
from projects.maps.coordinates import frame_of
from projects.maps.copies import dump_map, load_map
from projects.study.variants import create_variant


def street_plan(form="asc"):
    document = ezdxf.new("R2013")
    space = document.modelspace()
    space.add_lwpolyline([(0, 0), (300, 0), (300, 200)])
    space.add_text("Rue de l'Évêché", height=8).set_placement((20, 5))
    document.blocks.new("place").add_circle((0, 0), 10)
    space.add_blockref("place", (100, 50), {"xscale": 2, "yscale": 2})
    document.layers.add("hidden").off()
    space.add_line((0, 0), (9, 9), {"layer": "hidden"})
    stream = io.StringIO() if form == "asc" else io.BytesIO()
    document.write(stream, form)
    return stream.getvalue().encode() if form == "asc" else stream.getvalue()


def scan(size=(40, 30), form="PNG", **options):
    stream = io.BytesIO()
    Image.new("RGB", size, "tan").save(stream, form, **options)
    return stream.getvalue()


@pytest.fixture
def url(project, town):
    return f"/api/v1/projects/{project.pk}/datasets/{town.pk}/map/"


def upload(api, url, content, **placement):
    return api.post(url, {"file": SimpleUploadedFile("f", content), **placement}, "multipart")


def test_a_drawing_keeps_its_visible_lines_blocks_and_texts():
    plain = street_plan()
    drawing = drawings.read_drawing("rues.dxf", plain)
    street, circle = drawing.lines
    assert street == [0, 0, 300, 0, 300, 200]
    radii = [math.dist(at, (100, 50)) for at in zip(circle[::2], circle[1::2], strict=True)]
    assert radii == pytest.approx([20] * len(radii), abs=0.02)
    assert drawing.texts == [(20, 5, 8, 0, "Rue de l'Évêché")]
    for saved in (
        street_plan("bin"),
        plain.replace(b"\n", b"\r\n"),
        plain.replace(b"\n", b"\r"),
        plain.decode().encode("utf-8-sig"),
        plain.decode().encode("utf-16"),
        plain.replace(b"\n", b"  \n"),
        plain.replace(b"AC1027", b"AC1015"),  # UTF-8 under a version that names a code page
        plain.decode().replace("AC1027", "AC1015").encode("cp1252"),
    ):
        assert drawings.read_drawing("rues.dxf", saved) == drawing


def test_a_drawing_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(drawings, "MOST_POINTS", 5)
    with pytest.raises(InputError, match="too heavy"):
        drawings.read_drawing("rues.dxf", street_plan())


@pytest.mark.parametrize("kind", ["drawing", "image"])
@pytest.mark.parametrize("content", [b"", b"AC1032\0\0", b"<svg/>", scan()[:60]])
def test_an_unreadable_file_stores_nothing(api, url, kind, content):
    assert upload(api, f"{url}{kind}/", content).status_code == 400
    assert api.get(url).json()[kind] is None


def test_a_reduced_or_turned_image_keeps_its_size_on_the_ground(api, url):
    turned = Image.Exif()
    turned[0x0112] = 6
    answer = upload(api, f"{url}image/", scan((12_000, 40), "JPEG", exif=turned), x=5, scale=0.1)
    assert answer.json()["image"] == {"name": "f", "x": 5, "y": 0, "scale": 0.2}
    assert Image.open(io.BytesIO(api.get(f"{url}image/").content)).size == (20, 6000)
    for scale in (0, "nan", "x"):
        assert api.patch(f"{url}image/", {"scale": scale}).status_code == 400
    assert api.delete(f"{url}image/").json()["image"] is None


def test_the_map_outdates_nothing_and_follows_copies_and_restores(api, url, project, town, owner):
    before = (town.version, town.digest)
    upload(api, f"{url}drawing/", street_plan(), x=12)
    upload(api, f"{url}image/", scan())
    described = api.patch(url, {"epsg": 32631}).json()
    town.refresh_from_db()
    assert (town.version, town.digest) == before
    assert api.get(f"{url}drawing/").json()["lines"][0] == [0, 0, 300, 0, 300, 200]

    document = dump_map(town)
    copy = create_variant(project, owner, "Copie", copy_of=town.variant).datasets.get()
    assert (describe_map(copy), dump_map(copy)) == (described, document)
    delete_dataset(town, owner)
    assert dump_map(restore_dataset(project.changes.first(), owner)) == document


def test_each_change_of_background_is_in_the_history_and_is_undone(api, url, project, town, owner):
    edits = [
        lambda: api.patch(url, {"epsg": 32631}),
        lambda: upload(api, f"{url}image/", scan()),
        lambda: api.patch(f"{url}image/", {"x": 5}),
        lambda: upload(api, f"{url}image/", scan((9, 9))),
        lambda: api.delete(f"{url}image/"),
    ]
    api.patch(url, {"epsg": 4326})
    done = []
    for edit in edits:
        before = dump_map(town)
        edit()
        done.append((project.changes.first(), before))
    assert describe_change(done[0][0])[0][1:] == ("4326", "32631")
    for change, before in reversed(done):
        assert len(describe_change(change)) == 1
        assert dump_map(restore_dataset(change, owner)) == before


@pytest.mark.parametrize("kind", ["drawing", "image", "video"])
def test_a_damaged_export_is_refused(town, kind):
    background = {"name": "f", "content": "AAAA", "x": 0, "y": 0, "scale": 1}
    with pytest.raises(InputError, match="damaged"):
        load_map(town, {"backgrounds": {kind: background}})


def test_tiles_come_only_from_the_hosts_that_the_server_allows(api, url, settings):
    tiles = "https://tiles.example.org/{z}/{x}/{y}.png"
    assert "FOGGARA_TILE_HOSTS" in api.patch(url, {"epsg": 4326, "tiles": tiles}).json()["detail"]
    assert api.get(url).json()["epsg"] is None
    settings.FOGGARA_TILE_HOSTS = ["https://tiles.example.org"]
    assert api.patch(url, {"tiles": tiles}).json()["tiles"] == tiles
    assert api.patch(url, {"tiles": "https://tiles.example.org/"}).status_code == 400
    settings.FOGGARA_TILE_HOSTS = []
    assert api.get(url).json()["tiles"] == ""


def test_open_street_map_is_offered_unless_tiles_are_forbidden(api, url, monkeypatch):
    tiles = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    assert api.get(url).json()["tiles"] == ""
    assert api.patch(url, {"epsg": 4326, "tiles": tiles}).json()["tiles"] == tiles
    monkeypatch.setenv("FOGGARA_TILE_HOSTS", "none")
    assert environment.tile_hosts() == []


@pytest.mark.parametrize("code", [99_999, 5703, 4978, 32600, "UTM"])
def test_a_code_that_is_no_map_system_is_refused(api, url, code):
    assert api.patch(url, {"epsg": code}).json()["problems"][0]["field"] == "epsg"


@pytest.mark.parametrize(
    ("epsg", "town"),
    [(30731, (4.76, 36.07)), (26191, (-8.76, 31.54)), (27572, (2.35, 48.85)), (2263, (-74, 40.7))],
)
def test_the_fitted_projection_finds_a_place_5_km_away_within_a_metre(epsg, town):
    to_grid = Transformer.from_crs(4326, epsg, always_xy=True)
    place = (town[0] + 0.04, town[1] + 0.03)
    frame = frame_of(epsg, to_grid.transform(*town))
    offsets = zip(to_grid.transform(*place), frame["centre"], strict=True)
    u, v = ((at - centre) / frame["fit"]["reach"] for at, centre in offsets)
    found = [
        shift + sum(term[2 + axis] * u ** term[0] * v ** term[1] for term in frame["fit"]["terms"])
        for axis, shift in enumerate(frame["shift"])
    ]
    assert found == pytest.approx(place, abs=9e-6)
    assert not frame["geodesic"]


def test_metres_under_a_geographic_code_are_noticed():
    assert frame_of(4326, (660_000, 3_990_000))["outside"]
