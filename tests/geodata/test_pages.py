import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from hydraulics.calc.sizing.calculation import NAME as SIZING
from hydraulics.formats import read_network
from projects.datasets import create_dataset, read_content
from projects.geodata.exporting import write
from projects.maps.coordinates import epsg_of
from projects.models import Background, Dataset
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from projects.tables import read_cells
from sewerage.layers import SEWERS
from tests.geodata.support import DEFAULTS, EAST, NORTH, csv, ground, imported, street_plan, survey
from tests.geodata.test_formats import NODES, PIPES
from tests.support import load_case


def post(api, url, *files, **fields):
    fields = {k: json.dumps(v) if isinstance(v, dict) else v for k, v in fields.items()}
    uploads = [SimpleUploadedFile(*file) for file in files]
    return api.post(url, {"file": uploads, **fields}, format="multipart")


@pytest.fixture
def new(project, variant):
    return reverse("api:import-new", args=[project.pk, variant.pk, "network"])


def into(dataset):
    return reverse("api:import-into", args=[dataset.variant.project_id, dataset.pk])


def test_a_preview_stores_nothing_and_shows_the_layers(api, new):
    answer = post(api, new, street_plan(), options=DEFAULTS, preview=True).json()
    assert {layer["name"]: layer["role"] for layer in answer["layers"]} == {
        "VOIRIE": "pipes",
        "BATI": "ignore",
    }
    assert (answer["before"]["links"], answer["after"]["links"], answer["tolerance_m"]) == (
        7,
        14,
        0.5,
    )
    assert answer["remaining"]
    assert not Dataset.objects.exists()


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"options": "["},
        {"options": {"tolerance_m": -1}},
        {"options": DEFAULTS | {"epsg": 9999}},
        {"layers": {"BATI": 3}},
        {"layers": {"BATI": {"role": "x"}}},
    ],
)
def test_a_refused_import_stores_nothing(api, new, fields):
    assert post(api, new, street_plan(), **fields).status_code == 400
    assert not Dataset.objects.exists()


def test_a_plan_takes_its_levels_and_then_its_demands_later(api, new):
    assert post(api, new, street_plan(), options=DEFAULTS | {"epsg": 32631}).status_code == 201
    dataset = Dataset.objects.get()
    assert Background.objects.get(dataset=dataset).name == "plan.dxf"
    pipes = read_content(dataset)["pipes"]
    assert post(api, into(dataset), survey(), version=0).status_code == 409
    assert (
        post(api, into(dataset), survey(), options={"source_height_m": 30}).json()["remaining"]
        == []
    )
    assert post(api, into(dataset), csv("q.csv", "Nœud;Débit\nN2;1,5\n")).status_code == 200
    content = read_content(Dataset.objects.get())
    assert (content["pipes"], epsg_of(dataset)) == (pipes, 32631)
    assert [n["elevation_m"] for n in content["nodes"]] == pytest.approx(
        [ground(n["x"], n["y"]) for n in content["nodes"]]
    )
    assert {n["id"]: n["demand_l_s"] for n in content["nodes"] if n["demand_l_s"]} == {"N2": 1.5}


def test_a_street_plan_is_sized_once_its_demand_is_spread(
    api, owner_client, new, project, variant, owner
):
    post(api, new, street_plan(), survey(), options=DEFAULTS | {"source_height_m": 30})
    dataset = Dataset.objects.get()
    spread = reverse("demands-start", args=[project.pk, dataset.pk])
    assert owner_client.post(spread, {"total_flow_l_s": ""}).status_code == 400
    assert not dataset.sheets.exists()
    owner_client.post(spread, {"total_flow_l_s": "20,5"})
    assert dataset.sheets.get(calculation="network").result
    demands = dataset.sheets.get(calculation="nodal-demands")
    assert demands.result.note.result("total_l_s") == pytest.approx(20.5)
    assert owner_client.get(spread).url == demands.get_absolute_url()
    sheet = create_sheet(variant, SIZING, owner, inputs={"seconds": 1}, dataset=dataset)
    assert sheet.links.filter(field="nodal_demands").exists()
    sizing = compute_sheet(project, sheet, owner)
    sizing.refresh_from_db()
    assert (sizing.status, sizing.check_counts.get("fail", 0)) == ("done", 0)


def test_the_spread_flow_follows_the_demand_sheet(api, owner_client, new, project, variant, owner):
    post(api, new, street_plan(), survey(), options=DEFAULTS | {"source_height_m": 30})
    dataset = Dataset.objects.get()
    demand = create_sheet(variant, "demand", owner, inputs=load_case("demand-bordj")["inputs"])
    owner_client.post(reverse("demands-start", args=[project.pk, dataset.pk]))
    demand.refresh_from_db()
    spread = dataset.sheets.get(calculation="nodal-demands").result.note.result("total_l_s")
    assert spread == pytest.approx(demand.result.note.result("design.peak_hour_l_s"))


def test_stored_streets_drain_once_they_have_their_levels(api, project, variant):
    post(api, reverse("api:import-new", args=[project.pk, variant.pk, "sewer"]), street_plan())
    assert post(api, into(Dataset.objects.get()), survey()).json()["remaining"] == []


@pytest.mark.parametrize("extension", [".gpkg", ".xlsx"])
def test_the_plain_import_takes_our_exports_too(api, project, variant, extension):
    network = imported(street_plan(), survey(), target=SEWERS).network
    file = f"a{extension}", write(SEWERS, network, extension, epsg=32631)[0]
    answer = post(api, reverse("api:datasets", args=[project.pk, variant.pk]), file, kind="sewer")
    assert answer.json()["row_counts"] == {"manholes": 15, "pipes": 14, "catchments": 0}


@pytest.fixture
def sheet(project, variant, owner):
    network = read_network(csv("a.csv", NODES), csv("b.csv", PIPES)).network
    dataset = create_dataset(variant, "network", "Ville", owner, network)
    inputs = {"nodal_demands": [{"node": "B", "demand_l_s": 7}], "source_level_m": 1060}
    sheet = create_sheet(variant, "network", owner, inputs=inputs, dataset=dataset)
    compute_sheet(project, sheet, owner)
    return sheet


@pytest.mark.parametrize("form", ["inp", "gpkg", "xlsx"])
def test_a_sheets_export_carries_its_demands_and_level(api, project, sheet, form):
    answer = api.get(reverse("api:results-export", args=[project.pk, sheet.pk]), {"as": form})
    nodes = {node.id: node for node in read_network((f"a.{form}", answer.content)).network.nodes}
    assert (nodes["A"].demand_l_s, nodes["B"].demand_l_s, nodes["R"].head_m) == (0, 7, 1060)


def test_a_sheets_export_carries_its_results(api, project, sheet):
    answer = api.get(reverse("api:results-export", args=[project.pk, sheet.pk]), {"as": "geojson"})
    rows = {
        item["properties"]["id"]: item["properties"]
        for item in json.loads(answer.content)["features"]
    }
    assert rows["2"]["r_flow_l_s"] == pytest.approx(7)
    assert rows["B"]["r_press_m"] == pytest.approx(
        1060 - rows["1"]["r_loss_m"] - rows["2"]["r_loss_m"] - 990
    )


@pytest.mark.parametrize(("route", "form"), [("layers-export", "dxf"), ("dataset-export", "inp")])
def test_the_bare_rows_warn_that_a_sheet_replaces_them(
    api, owner_client, project, sheet, route, form
):
    arguments = [project.pk, sheet.dataset_id]
    answer = api.get(reverse(f"api:{route}", args=arguments), {"as": form})
    assert "replace their demands" in answer["Foggara-Warnings"]
    shown = owner_client.get(reverse(route, args=arguments), {"as": form})
    assert "warned=1" in shown.text


def test_a_sewer_design_is_exported_as_built(api, project, variant, owner):
    network = imported(street_plan(), survey(), target=SEWERS).network
    for pipe in network.pipes:
        pipe.wastewater_l_s = 2
    dataset = create_dataset(variant, "sewer", "Égouts", owner, network)
    sheet = create_sheet(variant, "sewer-design", owner, dataset=dataset)
    compute_sheet(project, sheet, owner)
    url = reverse("api:results-export", args=[project.pk, sheet.pk])
    features = json.loads(api.get(url, {"as": "geojson"}).content)["features"]
    pipes = [item["properties"] for item in features if item["properties"]["table"] == "pipes"]
    assert sum(pipe["length_m"] for pipe in pipes) == pytest.approx(2180)
    assert all(pipe["diameter_mm"] and pipe["r_flow_l_s"] >= 2 for pipe in pipes)
    assert b"[CONDUITS]" in api.get(url, {"as": "inp"}).content


@pytest.mark.parametrize("language", ["fr", "en"])
def test_the_blank_workbook_is_read_once_filled(api, project, language):
    blank = api.get(
        reverse("api:import-template", args=[project.pk, "network"]), {"lang": language}
    )
    nodes, pipes, *others = read_cells("a.xlsx", blank.content)
    nodes.rows += [["R", "", "", 150], ["A", 100, 5]]
    pipes.rows += [["1", "R", "A", 500, 100, 0.1]]
    files = [
        csv(f"{cells.name}.csv", "\n".join(";".join(map(str, row)) for row in cells.rows))
        for cells in (nodes, pipes, *others)
    ]
    assert read_network(*files).network.pipes[0].length_m == 500


@pytest.mark.browser
def test_an_engineer_imports_a_street_plan_with_its_survey(page, live_server, project, variant):
    page.goto(live_server.url + reverse("import-new", args=[project.pk, variant.pk, "network"]))
    files = [
        {"name": name, "mimeType": "text/plain", "buffer": content}
        for name, content in (street_plan(), survey())
    ]
    page.set_input_files("#wizard-files", files)
    counts = page.locator("#wizard-verdict tbody tr").last
    expect(counts).to_contain_text("2\u202f180,0", timeout=20_000)
    expect(page.locator("#wizard-map canvas").first).to_be_visible()
    buildings = page.locator("[data-layer=BATI] [data-choice=role]")
    buildings.select_option("pipes")
    expect(page.locator("#wizard-report")).to_contain_text("2 morceaux")
    buildings.select_option("ignore")
    expect(counts).to_contain_text("2\u202f180,0")
    label = page.locator("#label_diameter_mm").bounding_box()
    assert label["width"] > 100  # not crushed under its field
    page.fill("#id_diameter_mm", "90,5")
    page.keyboard.press("Tab")
    expect(page.locator("#wizard-report")).to_contain_text("90,5")
    page.get_by_role("button", name="Importer", exact=True).click()
    expect(page.get_by_text("L’import est fait")).to_be_visible()
    content = read_content(Dataset.objects.get())
    assert {pipe["diameter_mm"] for pipe in content["pipes"]} == {90.5}
    assert [(n["x"], n["y"], n["head_m"]) for n in content["nodes"] if "head_m" in n] == [
        (EAST + 400, NORTH + 300, 941)
    ]
