"""The editor, driven with the mouse and the keyboard."""

import pytest
from pyproj import Geod, Transformer

from projects.datasets import TableChanges, apply_changes, create_dataset, read_content
from projects.maps.coordinates import set_epsg

_PIXEL = """([x, y]) => {
  const { map, frame } = document.querySelector("#editor").editor;
  map.renderSync();
  const [u, v] = map.getPixelFromCoordinate(frame.toView([x, y]));
  const box = map.getViewport().getBoundingClientRect();
  return [box.left + u, box.top + v];
}"""


class Plan:
    def __init__(self, page, live_server, dataset):
        self.page, self.dataset = page, dataset
        page.goto(f"{live_server.url}{dataset.get_absolute_url()}plan/")
        page.wait_for_selector("#editor.ready")

    def part(self, name):
        return self.page.locator(f"[data-part={name}]")

    def wait_for(self, part, text):
        self.part(part).filter(has_text=text).wait_for()

    def click(self, *place, shift=False):
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*self.page.evaluate(_PIXEL, place))
        self.page.keyboard.up("Shift")

    def drag(self, start, end):
        self.page.mouse.move(*self.page.evaluate(_PIXEL, start))
        self.page.mouse.down()
        self.page.mouse.move(*self.page.evaluate(_PIXEL, end), steps=3)
        self.page.mouse.up()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, column, text):
        self.part("selection").locator(f"[name={column}]").fill(text)
        self.press("Enter")

    def saved(self):
        """The stored rows, by table and identifier, once Ctrl+S has been pressed."""
        self.press("Control+s")
        self.page.wait_for_selector("[data-do=save]:disabled")
        self.dataset.refresh_from_db()
        content = read_content(self.dataset)
        tables = (name for name in self.dataset.row_counts)
        return {name: {row["id"]: row for row in content[name]} for name in tables}


def test_a_network_is_drawn_solved_undone_and_saved(page, live_server, variant, owner):
    plan = Plan(page, live_server, create_dataset(variant, "network", "Neuf", owner))
    plan.press("o")
    plan.click(200, 200)
    plan.wait_for("message", "Saisissez d’abord")
    plan.type("head_m", "150")
    plan.click(200, 200)
    plan.press("n")
    plan.type("elevation_m", "110,5")
    plan.type("demand_l_s", "3")
    page.get_by_role("button", name="Conduite", exact=True).click()
    plan.click(203, 202)  # snaps to the source
    plan.click(500, 200)
    plan.click(500, 300, shift=True)
    plan.click(700, 300)
    plan.click(800, 150)
    plan.press("Escape", "Control+z", "Control+z", "Control+y")
    page.get_by_role("link", name="Conduites 2").wait_for()
    rows = plan.saved()
    assert [(p["from"], p["to"]) for p in rows["pipes"].values()] == [("S1", "N1"), ("N1", "N2")]
    assert [p["length_m"] for p in rows["pipes"].values()] == pytest.approx([300, 300], abs=2)
    assert (len(rows["pipes"]["C2"]["vertices"]), rows["nodes"]["N2"]["elevation_m"]) == (1, 110.5)

    plan.press("Escape")
    plan.click(350, 200)
    plan.wait_for("selection", "Débit (l/s)6,00")
    plan.press("Control+z")  # past the save
    plan.wait_for("selection", "Débit (l/s)3,00")
    assert list(plan.saved()["nodes"]) == ["S1", "N1"]


def test_edits_keep_totals_typed_lengths_and_the_work_of_others(page, live_server, town, editor):
    plan = Plan(page, live_server, town)
    plan.press("n")
    plan.type("demand_l_s", "7")  # for nodes to come: a split must not add it
    plan.press("x")
    plan.click(400, 0)
    rows = plan.saved()
    first, second = rows["pipes"]["AB"], rows["pipes"]["C1"]
    assert first["length_m"] + second["length_m"] == pytest.approx(400)
    assert first["minor_loss"] + second["minor_loss"] == pytest.approx(2)
    assert rows["nodes"]["N1"]["elevation_m"] == pytest.approx(
        110 - first["length_m"] / 50, abs=1e-3
    )
    assert rows["loops"]["I"]["nodes"] == ["A", "N1", "B", "C"]
    assert rows["nodes"]["N1"]["demand_l_s"] == 0

    plan.press("Escape")
    plan.drag((700, 300), (150, 1))  # onto the pipe from the source
    rows = plan.saved()
    assert (rows["pipes"]["SA"]["to"], rows["nodes"]["C"]["y"]) == ("C", 0)
    assert rows["pipes"]["SA"]["length_m"] + rows["pipes"]["C2"]["length_m"] == pytest.approx(300)
    plan.press("Control+z", "Escape")
    plan.click(400, 0)
    plan.type("demand_l_s", "2")
    page.get_by_role("button", name="Fusionner").click()
    plan.drag((700, 300), (600, 250))
    plan.wait_for("message", "Longueurs saisies conservées")
    rows = plan.saved()
    lengths = {name: row["length_m"] for name, row in rows["pipes"].items()}
    assert lengths == {"SA": 300, "C1": 400, "BC": 310, "CA": pytest.approx(390.5, abs=2)}
    assert (rows["nodes"]["A"]["demand_l_s"], rows["loops"]["I"]["nodes"]) == (6, ["A", "B", "C"])

    page.get_by_role("button", name="Conduites", exact=True).click()
    page.locator('.grid.ready [data-index="0"] [data-column="4"]').click()
    plan.wait_for("selection", "Conduite SA")
    page.keyboard.type("200\n")
    apply_changes(town, {"nodes": TableChanges(update=[{"id": "B", "demand_l_s": 9}])}, editor)
    plan.press("Control+s")
    plan.wait_for("message", "editor a modifié ce réseau")
    with page.expect_navigation():
        page.get_by_role("button", name="Ajouter mes modifications").click()
    page.wait_for_selector("#editor.ready")
    rows = plan.saved()
    assert (rows["pipes"]["SA"]["diameter_mm"], rows["nodes"]["B"]["demand_l_s"]) == (200, 9)


def test_a_sewer_is_split_bulk_edited_and_measured_on_the_ellipsoid(page, live_server, sewer):
    plan = Plan(page, live_server, sewer)
    plan.press("x")
    plan.click(50, 0)
    plan.press("Escape")
    page.keyboard.down("Shift")
    plan.drag((-4, 10), (205, -6))
    page.keyboard.up("Shift")
    plan.type("collector", "A")
    pipes = plan.saved()["pipes"]
    assert {name: row["collector"] for name, row in pipes.items()} == {"a": "A", "b": "", "T1": "A"}
    level = pytest.approx(102 - pipes["a"]["length_m"] / 100, abs=1e-3)
    assert pipes["a"]["invert_down_m"] == pipes["T1"]["invert_up_m"] == level
    assert pipes["a"]["wastewater_l_s"] + pipes["T1"]["wastewater_l_s"] == pytest.approx(8)
    page.get_by_role("button", name="Profil en long").click()
    plan.wait_for("drawer", "Génératrice supérieure")

    ends = [(4.75, 36.07), (4.78, 36.09)]
    true_length = Geod(ellps="WGS84").inv(*ends[0], *ends[1])[2]
    for epsg in (4326, 3857):
        places = Transformer.from_crs(4326, epsg, always_xy=True).itransform(ends * 2)
        rows = [{"id": name, "x": x, "y": y} for name, (x, y) in zip("123", places, strict=False)]
        set_epsg(apply_changes(sewer, {"manholes": TableChanges(update=rows)}, None), epsg)
        measure = "(path) => document.querySelector('#editor').editor.frame.length(path)"
        Plan(page, live_server, sewer)
        if epsg == 3857:  # the manhole left at (50, 0) draws the view, and the fit, far away
            page.wait_for_function(
                "() => document.querySelector('#editor').editor.frame.centre[1] < 3e6"
            )
        path = [[row["x"], row["y"]] for row in rows[:2]]
        assert page.evaluate(measure, path) == pytest.approx(true_length, abs=0.01)
