import math

import pytest
from django.urls import reverse

from calcnote import InputError, Locale
from calcnote.registry import get_calculation
from hydraulics.calc.sizing.calculation import NAME
from hydraulics.sizing import sizing_sheet, with_design
from projects.datasets import read_content
from projects.study.applying import apply_to_new_variant
from projects.study.graph import Study
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet, update_sheet
from tests.hydraulics.networks import junction, pipe, source
from tests.support import assert_sound

TOWN = {
    "law": "colebrook",
    "nodes": [source("S", 60), junction("A", 6, 10), junction("B", 4, 25), junction("C", 5, 15)],
    "pipes": [pipe(ends, roughness=0.1, diameter_mm=250) for ends in ("SA", "AB", "BC", "AC")],
}


def run(**inputs):
    return get_calculation(NAME).run(TOWN | {"seconds": 0.5} | inputs)


def test_the_design_holds_on_the_network_sheet_at_peak_and_under_each_fire():
    note = run(demand_factor=1.5, fire_flow_l_s=25)
    assert_sound(note)
    assert {check.status for check in note.checks} == {"pass"}
    assert note.results["cost"] < note.results["cost_before"]
    sized = TOWN | {"demand_factor": 1.5, "fire_flow_l_s": 25}
    sized["pipe_sizes"] = note.results["pipe_sizes"]
    fires = [[], ["A"], ["B"], ["C"]]
    found = [get_calculation("network").run(sized | {"fire_nodes": f}).results for f in fires]
    lowest = min(results["min_pressure_m"] for results in found)
    assert lowest - 10 == pytest.approx(note.results["pressure_margin_m"], abs=0.005)
    assert found[0]["max_velocity_m_s"] <= 2
    assert max(results["max_velocity_m_s"] for results in found) <= 2.5


@pytest.mark.parametrize(("law", "roughness"), [("colebrook", 0.1), ("hazen-williams", 120)])
def test_the_gradient_is_held_at_least_cost_as_the_network_sheet_measures_it(law, roughness):
    pipes = [row | {"roughness": roughness} for row in TOWN["pipes"][:3]]
    town = {"law": law, "pipes": pipes, "minor_loss_percent": 10, "max_gradient_m_km": 2}
    note = run(**town, fire="none", limit_gradient=True)
    (found,) = (check for check in note.checks if check.key == "max-gradient")
    bores = [size["diameter_mm"] for size in note.results["sizes"]]

    def steepest(sizes):
        checks = get_calculation("network").run(TOWN | town | {"pipe_sizes": sizes}).checks
        return next(check.value for check in checks if check.key == "max-gradient")

    sizes = note.results["pipe_sizes"]
    assert steepest(sizes) == pytest.approx(found.value, abs=0.01)
    assert found.value <= 2
    for row in sizes:
        narrower = row | {"diameter_mm": bores[bores.index(row["diameter_mm"]) - 1]}
        assert steepest([narrower if other is row else other for other in sizes]) > 2


def test_a_gradient_that_no_size_holds_is_explained():
    note = run(fire="none", limit_gradient=True, max_gradient_m_km=1e-4)
    assert "too steep in these pipes: SA" in " ".join(
        Locale().text(b.text) for b in note.blocks[:2]
    )


def test_existing_pipes_are_kept_when_asked():
    pipes = [TOWN["pipes"][0] | {"tag": "Existant"}, *TOWN["pipes"][1:]]
    bores = run(pipes=pipes, fire="none", keep_existing=True).results["diameters_mm"]
    assert [name for name, bore in bores.items() if bore == 250] == ["SA"]


def test_a_node_out_of_reach_fails_its_check_and_is_explained():
    note = run(fire="none", node_limits=[{"node": "B", "min_pressure_m": 40}])
    assert_sound(note)
    (failed,) = (check for check in note.checks if check.status == "fail")
    assert (failed.key, failed.element, note.results["feasible"]) == ("min-pressure", "B", False)
    assert "needs a head of 65" in " ".join(Locale().text(b.text) for b in note.blocks[:2])


def test_any_design_that_holds_can_be_laid_and_no_other():
    note = run(fire="none")
    note.results["designs"].append({"feasible": True, "sizes": {"AB": 0}})
    note.results["designs"].append({"feasible": False, "sizes": {"AB": 0}})
    last = len(note.results["designs"]) - 1
    pipes = with_design(TOWN, note, str(last - 1))["pipes"]
    smallest = note.results["sizes"][0]["diameter_mm"]
    assert [row["diameter_mm"] for row in pipes] == [250, smallest, 250, 250]
    with pytest.raises(InputError, match="do not meet"):
        with_design(TOWN, note, str(last))


def test_a_static_pressure_above_the_class_fails():
    note = run(nodes=[source("S", 130), *TOWN["nodes"][1:]], fire="none")
    assert [check.key for check in note.checks if check.status == "fail"] == ["pressure-class"]


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"hydrants": ["Z"]}, "hydrants"),
        ({"fire": "listed"}, "fire_nodes"),
        ({"currency": "XOF"}, "catalogue"),
        ({"pressure_class_bar": 900}, "material"),
        ({"max_velocity_m_s": 0}, "max_velocity_m_s"),
        ({"load_cases": [{"name": "Usine", "added_l_s": 4}]}, "load_cases"),
        ({"law": "chezy", "catalogue_roughness": True}, "catalogue_roughness"),
        ({"seconds": 1e9}, "seconds"),
    ],
)
def test_bad_input_names_its_field(inputs, field):
    with pytest.raises(InputError) as caught:
        run(**inputs)
    assert caught.value.problems[0].field == field


def test_a_fire_at_every_node_of_a_very_large_network_is_refused():
    nodes = [source("N0", 60), *(junction(f"N{n}", 0.1) for n in range(1, 1000))]
    pipes = [pipe([f"N{n}", f"N{n + 1}"], id=f"P{n}", roughness=0.1) for n in range(999)]
    with pytest.raises(InputError, match="List the nodes that have a hydrant"):
        run(nodes=nodes, pipes=pipes)


@pytest.fixture
def solved(variant, owner):
    return create_sheet(variant, "network", owner, inputs=TOWN | {"demand_factor": 1.2})


@pytest.fixture
def sheet(project, solved, owner):
    made = sizing_sheet(project, solved.dataset, owner)
    return update_sheet(project, made, owner, None, inputs=made.inputs | {"seconds": 0.4})


def test_the_sheet_takes_the_load_of_the_network_and_the_project_catalogue(sheet):
    assert sheet.inputs["demand_factor"] == 1.2
    assert sheet.links.get(field="catalogue").source.calculation == "pipe-catalogue"


def test_a_design_goes_to_a_new_variant_that_is_recomputed(project, variant, sheet, owner, api):
    url = reverse("api:sheet-apply", args=[project.pk, sheet.pk])
    assert api.post(url, {}).status_code == 400  # not computed yet
    results = compute_sheet(project, sheet, owner).note.results
    assert api.post(url, {"option": "9"}).status_code == 400
    assert project.variants.count() == 1

    new = project.variants.get(pk=api.post(url, {}).json()["id"])
    pipes = read_content(new.datasets.get())["pipes"]
    assert {p["id"]: p["diameter_mm"] for p in pipes} == results["diameters_mm"]
    assert {(p["material"], p["pressure_class_bar"]) for p in pipes} == {("pe100", 10)}
    assert {p["diameter_mm"] for p in read_content(variant.datasets.get())["pipes"]} == {250}
    entries = [e for e in Study(project, new.pk).entries.values() if e.sheet.variant_id]
    assert [(entry.sheet.calculation, entry.fresh) for entry in entries] == [("network", True)]


def test_only_editors_start_or_apply(project, sheet, viewer, outsider, client):
    start = reverse("sizing-start", args=[project.pk, sheet.dataset_id])
    posts = [reverse(n, args=[project.pk, sheet.pk]) for n in ("sheet-apply", "api:sheet-apply")]
    for user, status in ((viewer, 403), (outsider, 404)):
        client.force_login(user)
        assert {client.post(url).status_code for url in (start, *posts)} == {status}
    assert client.get(reverse("sizing-designs", args=[project.pk, sheet.pk])).status_code == 404


@pytest.mark.browser
def test_a_network_is_sized_into_a_new_variant_in_chromium(page, live_server, project, solved):
    page.goto(live_server.url + solved.dataset.get_absolute_url())
    page.get_by_role("link", name="Dimensionner").click()
    page.click("button[name=review]")
    page.fill("[name=seconds]", "0,5")
    page.get_by_role("button", name="Calculer").first.click()
    page.wait_for_selector("text=La solution la moins chère trouvée")
    page.get_by_role("link", name="Autres solutions").click()
    assert "Moindre coût" in page.inner_text("table.data")
    page.go_back()
    page.get_by_role("button", name="Appliquer à une nouvelle variante").click()
    page.wait_for_selector("text=Base, diamètres optimisés")
    assert project.variants.last().sheets.get().result.note.results["min_pressure_m"] >= 10


def test_sizes_given_on_the_network_sheet_do_not_hide_those_applied(project, solved, sheet, owner):
    imposed = {"pipe_sizes": [{"pipe": "SA", "diameter_mm": 900}]}
    update_sheet(project, solved, owner, None, inputs=solved.inputs | imposed)
    chosen = compute_sheet(project, sheet, owner).note.results["diameters_mm"]["SA"]
    copy = apply_to_new_variant(project, sheet, owner).sheets.get(calculation="network")
    link = copy.result.note.results["links"]["SA"]
    assert link["velocity_m_s"] == pytest.approx(4000 * link["flow_l_s"] / (math.pi * chosen**2))
    assert copy.inputs == {"demand_factor": 1.2}
