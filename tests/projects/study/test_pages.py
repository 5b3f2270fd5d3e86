import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calcnote import Locale, Quantity
from projects.models import Project, Run, Sheet
from projects.study.differences import Line
from projects.study.scheduling import compute_sheet, recompute
from projects.study.sheets import create_sheet, delete_sheet, update_sheet
from projects.study.variants import create_variant
from tests.support import load_case


@pytest.fixture
def english(owner_client):
    owner_client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    return owner_client


def town_form(sheet, **values):
    sheet.refresh_from_db()
    fixed = {"sheet:version": sheet.version, "sheet:name": "Town", "area_ha": "10", "kind": "town"}
    return {**fixed, "years": "2030", **values}


def test_a_new_project_takes_the_currency_of_its_preset(english):
    response = english.post(reverse("project-create"), {"name": "Safi", "preset": "morocco"})
    project = Project.objects.get()
    assert (response.status_code, project.currency, project.variants.count()) == (302, "MAD", 1)


@pytest.mark.parametrize("role", ["owner", "viewer"])
def test_every_page_of_a_study_opens_for_its_members(
    request, client, chain, project, variant, owner, role
):
    create_variant(project, owner, "<b>Copy</b>", copy_of=variant)
    client.force_login(request.getfixturevalue(role))
    routes = {
        (): ["rules", "history", "variant-compare", "project-settings"],
        (variant.pk,): ["variant", "variant-changes"],
        (chain.need.pk,): ["sheet", "sheet-runs"],
        (Run.objects.first().pk,): ["run"],
    }
    for arguments, names in routes.items():
        for name in names:
            response = client.get(reverse(name, args=[project.pk, *arguments]))
            assert response.status_code == 200, name
            assert "<b>Copy" not in response.text


def test_a_viewer_cannot_save_and_an_outsider_cannot_look(client, chain, viewer, outsider):
    url = chain.town.get_absolute_url()
    client.force_login(viewer)
    assert client.post(url, town_form(chain.town, people="1")).status_code == 403
    client.force_login(outsider)
    assert client.get(url).status_code == 404


def test_saving_reads_french_numbers_and_computes(owner_client, chain):
    form = town_form(chain.town, people="1 234,5", years="2030\t2040\n")
    assert owner_client.post(chain.town.get_absolute_url(), form).status_code == 302
    town = chain.entries()["Town"]
    assert (town.sheet.inputs, town.state) == ({"people": 1234.5, "years": [2030, 2040]}, "current")


@pytest.mark.parametrize(
    ("typed", "cause"), [("12x", "not a number"), ("-3", "must be above 0"), ("1,234", "two ways")]
)
def test_a_refused_form_keeps_what_was_typed(english, chain, typed, cause):
    response = english.post(chain.town.get_absolute_url(), town_form(chain.town, people=typed))
    assert response.status_code == 400
    assert f'value="{typed}"' in response.text
    assert cause in response.text
    assert chain.entries()["Town"].sheet.inputs == {"people": 5000}


def test_a_conflict_keeps_both_peoples_values(english, chain, project, editor):
    form = town_form(chain.town, people="7000")
    update_sheet(project, chain.town, editor, None, inputs={"people": 6000})
    response = english.post(chain.town.get_absolute_url(), form)
    assert (response.status_code, 'value="7000"' in response.text) == (409, True)
    assert chain.entries()["Town"].sheet.inputs == {"people": 6000}


def test_the_form_shows_the_value_that_is_computed_with(english, project, variant):
    url = english.post(
        reverse("sheet-create", args=[project.pk, variant.pk]), {"calculation": "toy-town"}
    ).url
    town = variant.sheets.get()
    assert 'name="area_ha" value="25"' in english.get(url).text
    english.post(url, town_form(town, people="1", area_ha="10"))
    assert 'name="area_ha" value="10"' in english.get(url).text


def test_a_preview_follows_links_and_stores_nothing(english, chain, project):
    form = {
        "source:people": f"link:{chain.town.pk}:people",
        "source:ration_l_d": "typed",
        "ration_l_d": "7",
    }
    response = english.post(reverse("sheet-preview", args=[project.pk, chain.need.pk]), form)
    assert "35\u202f000" in response.text
    assert Run.objects.count() == 4


def test_overriding_starts_from_the_linked_value(english, chain, project):
    form = {"source:people": f"link:{chain.town.pk}:people", "rebind": "people|typed"}
    response = english.post(reverse("sheet-rebind", args=[project.pk, chain.need.pk]), form)
    assert 'name="source:people" value="typed"' in response.text
    assert 'name="people" value="5000"' in response.text


def test_only_results_that_fit_and_make_no_cycle_are_offered(english, chain, project):
    def offered(sheet, name):
        return english.get(
            reverse("sheet-sources", args=[project.pk, sheet.pk]), {"input": name}
        ).text

    assert f"link:{chain.town.pk}:people" in offered(chain.need, "people")
    assert "area_ha" not in offered(chain.need, "people")
    assert "link:" not in offered(chain.town, "feedback_m3")


def test_the_rules_page_stores_only_what_differs_from_the_preset(english, project):
    url = reverse("rules", args=[project.pk])
    assert english.post(url, {"version": 1, "toy_ration_l_d": "many"}).status_code == 400
    assert english.post(url, {"version": 1, "toy_ration_l_d": "120,5"}).status_code == 302
    assert english.post(url, {"version": 1, "toy_ration_l_d": "90"}).status_code == 409
    assert Project.objects.get().rules == {"toy_ration_l_d": {"value": 120.5, "source": ""}}


def test_a_study_opens_with_the_same_queries_at_50_sheets(english, chain, project, variant, owner):
    def queries():
        english.get(variant.get_absolute_url())
        with CaptureQueriesContext(connection) as captured:
            assert english.get(variant.get_absolute_url()).status_code == 200
        return len(captured)

    few = queries()
    for _ in range(46):
        create_sheet(variant, "toy-need", owner)
    recompute(project, variant.pk, owner)
    assert queries() == few


def test_a_missing_row_is_a_conflict_only_after_a_deletion(
    english, chain, project, owner, monkeypatch
):
    def vanished(*arguments):
        raise Sheet.DoesNotExist

    monkeypatch.setattr("projects.views.sheets.compute_sheet", vanished)
    url = reverse("sheet-compute", args=[project.pk, chain.town.pk])
    with pytest.raises(Sheet.DoesNotExist):
        english.post(url)
    delete_sheet(project, chain.bill, owner)
    assert english.post(url).status_code == 409


def test_a_sheet_added_on_a_network_starts_under_its_load(variant, owner):
    inputs = load_case("network-loop-6")["inputs"] | {"demand_factor": 1.4, "source_level_m": 215}
    network = create_sheet(variant, "network", owner, inputs=inputs).dataset
    shared = create_sheet(variant, "criticality", owner, dataset=network, propose=True)
    assert (shared.inputs["demand_factor"], shared.inputs["source_level_m"]) == (1.4, 215)
    own = create_sheet(variant, "criticality", owner, inputs={"demand_factor": 2}, propose=True)
    assert (own.inputs["demand_factor"], own.inputs["source_level_m"]) == (2, 215)


def test_a_sheet_catches_up_with_what_it_reads_and_leaves_the_rest(english, chain, project, owner):
    update_sheet(project, chain.town, owner, None, inputs={"people": 6000})
    catch_up = reverse("sheet-catch-up", args=[project.pk, chain.tank.pk])
    assert catch_up in english.get(chain.tank.get_absolute_url()).text
    english.post(catch_up)
    assert chain.value("Tank", "volume_m3") == pytest.approx(600)
    assert chain.states()["Bill"] == "out-of-date"


def test_a_sheet_names_what_must_be_filled_in_before_it(english, variant, owner):
    town, _, tank = (create_sheet(variant, f"toy-{n}", owner) for n in ("town", "need", "tank"))
    page = english.get(tank.get_absolute_url())
    assert page.context["fill_first"] == [("Town", town.get_absolute_url())]
    assert "Bring up to date" not in page.text


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        (Quantity(3071.24, "", 1), Quantity(3919.56, "", 1), "848.4"),
        (Quantity.as_typed(2.5), Quantity.as_typed(3), "0.5"),
        (Quantity(0.23849), Quantity(0.27712), "0.0386"),
        (Quantity(12.001, "", 1), Quantity(12.002, "", 1), None),
    ],
)
def test_a_difference_is_that_of_the_printed_values(old, new, gap):
    shown = Line("x", "x", [old, new], [old.value, new.value], "", True).cells[1][2]
    assert (shown and Locale("en").value(shown)) == gap


def test_a_comparison_strikes_out_what_is_out_of_date(english, chain, project, variant, owner):
    create_variant(project, owner, "Copy", copy_of=variant)
    url = reverse("variant-compare", args=[project.pk])
    assert "number outdated" not in english.get(url).text
    update_sheet(project, chain.town, owner, None, inputs={"people": 6000})
    compute_sheet(project, chain.town, owner)
    assert english.get(url).text.count("number outdated") == 1  # the need; the town is current


def test_a_run_lists_only_the_inputs_that_it_used(english, project, variant, owner):
    inputs = {"population": 8000, "dwellings": 1234, "base_year": 2025, "growth_percent": 2}
    sheet = create_sheet(variant, "population", owner, inputs=inputs | {"horizons": [2050]})
    page = english.get(compute_sheet(project, sheet, owner).get_absolute_url())
    values = [getattr(value, "value", value) for _, value in page.context["inputs"]]
    assert (8000 in values, 1234 in values) == (True, False)
