"""Results, layouts and saves, as the editor asks for them."""

import math

import pytest
from django.urls import reverse

from projects.datasets import TableChanges, apply_changes, create_dataset, read_content
from projects.maps.coordinates import set_epsg
from projects.models import Change, Run, Sheet
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from tests.support import load_case

BRANCH = {
    "nodes": {"upsert": [{"id": "D", "x": 900, "y": 0, "elevation_m": 100}]},
    "pipes": {
        "upsert": [
            {"id": name, "from": name[0], "to": "D", "length_m": 200}
            | {"diameter_mm": 80, "roughness": 0.1}
            for name in ("BD", "CD")
        ]
    },
}


def ask(client, dataset, route, tables=None, version=None):
    body = {"version": version or dataset.version, "tables": tables or {}}
    url = f"{dataset.get_absolute_url()}plan/{route}"
    return client.post(url, body, "application/json", headers={"Accept-Language": "en"})


def first_theme(answer, group):
    found = answer.json()[group]
    return dict(zip(found["ids"], found["themes"][0]["values"], strict=True))


def test_a_draft_gives_what_its_sheets_give_once_it_is_saved(owner_client, project, town, owner):
    variant, total = town.variant, {"total_flow_l_s": 30}
    demands = create_sheet(variant, "nodal-demands", owner, dataset=town, inputs=total)
    sheet = create_sheet(variant, "network", owner, dataset=town, inputs={"demand_factor": 1.2})
    compute_sheet(project, sheet, owner)
    assert sheet.links.filter(source=demands).exists()
    stored = (Run.objects.count(), Change.objects.count(), read_content(town))
    shown = first_theme(ask(owner_client, town, "results/", BRANCH), "points")
    assert (Run.objects.count(), Change.objects.count(), read_content(town)) == stored

    assert ask(owner_client, town, "save/", BRANCH).json()["version"] == town.version + 1
    compute_sheet(project, sheet, owner)
    nodes = Sheet.objects.get(pk=sheet.pk).result.note_data["results"]["nodes"]
    for name in "ABCD":
        assert shown[name] == pytest.approx(nodes[name]["pressure_m"], abs=1e-3)


def test_a_network_without_a_sheet_gives_its_published_pressure(owner_client, variant, owner):
    dataset = create_dataset(variant, "network", "B", owner, load_case("network-bordj")["inputs"])
    answer = ask(owner_client, dataset, "results/")
    assert first_theme(answer, "points")["12"] == pytest.approx(56.45, abs=0.02)
    assert not Sheet.objects.exists()


def test_a_faulty_draft_names_its_fault(owner_client, town):
    unlevelled = {"nodes": {"update": [{"id": "B", "elevation_m": None}]}}
    (problem,) = ask(owner_client, town, "results/", unlevelled).json()["problems"]
    assert (problem["table"], problem["id"]) == ("nodes", "B")
    assert "Ground level" in problem["message"]
    for tables in ({"nodes": {"upsert": 3}}, {"wells": {}}, {"nodes": {"upsert": [{"id": []}]}}):
        for route in ("results/", "save/", "layout/"):
            assert ask(owner_client, town, route, tables).status_code == 400


def test_a_designed_sewer_reports_on_the_pipes_as_drawn(owner_client, sewer):
    designed = ask(owner_client, sewer, "results/").json()
    assert designed["lines"]["ids"] == ["a", "b"]
    assert len(designed["traces"][1]["levels"]["a"]) > 2  # cut by intermediate manholes
    checked = ask(owner_client, sewer, "results/?calculation=sewer-check").json()
    assert checked["traces"][1]["levels"]["a"] == [[0, 102], [1, 100]]
    assert ["a"] in [check["ids"] for check in checked["checks"]]  # 200 m without a manhole


def test_a_conflict_names_who_saved_first(owner_client, town, editor):
    opened = town.version
    apply_changes(town, {"nodes": TableChanges(update=[{"id": "A", "demand_l_s": 1}])}, editor)
    answer = ask(owner_client, town, "save/", BRANCH, opened)
    assert (answer.status_code, len(read_content(town)["nodes"])) == (409, 4)
    assert answer.json()["problems"][0]["message"].startswith("editor has changed")


@pytest.mark.parametrize("unplaced", ["SABC", "ABC", "AC", "C"])
def test_a_layout_places_only_the_nodes_that_have_no_place(owner_client, town, unplaced):
    blanks = {"nodes": {"update": [{"id": name, "x": None, "y": None} for name in unplaced]}}
    places = ask(owner_client, town, "layout/", blanks).json()["places"]
    assert set(places) == set(unplaced)
    places = {row["id"]: (row["x"], row["y"]) for row in read_content(town)["nodes"]} | places
    assert all(50 < math.dist(places[a], places[b]) < 1200 for a, b in ("SA", "AB", "BC", "CA"))


def test_a_layout_in_degrees_stays_the_size_of_a_town(owner_client, town):
    set_epsg(town, 4326)
    blanks = {"nodes": {"update": [{"id": name, "x": None, "y": None} for name in "SABC"]}}
    places = ask(owner_client, town, "layout/", blanks).json()["places"]
    assert 0.001 < math.dist(places["S"], places["A"]) < 0.01


def test_a_viewer_gets_results_and_no_drawing_tool(client, viewer, town):
    client.force_login(viewer)
    url = f"{town.get_absolute_url()}plan/"
    page = client.get(url).text
    assert 'data-tool="select"' in page
    assert 'data-tool="split"' not in page
    assert first_theme(client.get(f"{url}results/"), "points")["A"] > 30


def test_a_network_to_draw_opens_on_its_plan(owner_client, project, variant):
    def start(kind):
        return owner_client.post(reverse("dataset-map-new", args=[project.pk, variant.pk, kind]))

    assert start("wells").status_code == 404
    assert start("sewer").url == reverse(
        "dataset-map", args=[project.pk, variant.datasets.get().pk]
    )


def test_the_plan_points_to_the_sheet_for_an_input_that_it_lacks(owner_client, variant, owner):
    content = {
        "manholes": [{"id": "1", "ground_m": 104}, {"id": "2", "ground_m": 103}],
        "pipes": [{"id": "a", "from": "1", "to": "2", "length_m": 50, "runoff_coefficient": 0.5}],
    }
    dataset = create_dataset(variant, "sewer", "EP", owner, content)
    assert "No pipe carries a flow" in str(
        ask(owner_client, dataset, "results/").json()["warnings"]
    )
    drained = {"pipes": {"update": [{"id": "a", "area_ha": 2}]}}
    (problem,) = ask(owner_client, dataset, "results/", drained).json()["problems"]
    assert problem["in_sheet"]
