import pytest

from calcnote import Locale
from projects.tables import read_cells
from tests.geodata.support import gdal, imported, lines, said

NAMES = {
    "cp1251": "Водовод",
    "cp1256": "قناة",
    "gbk": "水管",
    "cp932": "水道管",
    "cp866": "Водовод",
}


def plan(page, declared):
    name, content = lines([(0, 0), (200, 0)], layer=NAMES[page])
    text = content.decode().replace("AC1024", "AC1015").replace("ANSI_1252", declared)
    return name, text.encode(page)


@pytest.mark.parametrize(
    ("page", "declared", "driver"),
    [
        ("cp1251", "ANSI_1251", 0xC9),
        ("cp1256", "ANSI_1256", 0x7E),
        ("gbk", "ANSI_936", 0x4D),
        ("cp932", "ANSI_932", 0x13),
        ("cp866", "dos866", 0x65),
    ],
)
def test_a_declared_code_page_is_honoured(page, declared, driver):
    outcome = imported(plan(page, declared))
    assert outcome.uses[0].layer.name == NAMES[page]
    assert "garbled" not in said(outcome)
    files = dict(gdal("a.shp", ["LINESTRING (0 0, 200 0)"], {"id": ["?" * 20]}))
    table = files["a.dbf"].replace(b"?" * 20, NAMES[page].encode(page).ljust(20))
    for marks in (
        {"a.dbf": table, "a.cpg": page.encode()},
        {"a.dbf": table[:29] + bytes([driver]) + table[30:], "a.cpg": b""},
    ):
        assert imported(*(files | marks).items()).network.pipes[0].id == NAMES[page]


@pytest.mark.parametrize("page", ["cp1251", "cp1256", "gbk", "cp932"])
def test_an_undeclared_code_page_is_noticed_and_can_be_chosen(page):
    table = "pipes.csv", f'id;WKT\n{NAMES[page]};"LINESTRING (0 0, 200 0)"'.encode(page)
    for file in (table, plan(page, "ANSI_1252")):
        assert "looks garbled" in said(imported(file))
        assert "garbled" not in said(imported(file, encoding=page))
    assert imported(table, encoding=page).network.pipes[0].id == NAMES[page]
    assert "looks garbled" in read_cells(*table)[0].warnings[0].describe(Locale())


def test_french_in_windows_1252_raises_no_doubt():
    text = "id;note\nØ1;créée à l’été, « Évêché » n°2 — 5 m³"
    assert not read_cells("a.csv", text.encode("cp1252"))[0].warnings
