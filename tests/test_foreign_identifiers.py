"""Another project's identifiers in bodies, queries and links. `test_access` covers paths."""

import pytest
from django.urls import reverse

from projects.models import Link, Variant
from projects.study.projects import create_project
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from tests.support import load_case

NAME, PEOPLE = "Confidential", 987


@pytest.fixture
def theirs(outsider):
    variant = create_project(outsider, name=NAME).variants.get()
    Variant.objects.filter(pk=variant.pk).update(name=NAME)
    inputs = {"population": PEOPLE, "base_year": 2025, "growth_percent": 0, "horizons": [2050]}
    sheet = create_sheet(variant, "population", outsider, name=NAME, inputs=inputs)
    assert compute_sheet(variant.project, sheet, outsider).status == "done"
    return sheet


@pytest.fixture
def mine(variant, owner):
    return create_sheet(variant, "population", owner)


def assert_tells_nothing(response):
    assert NAME not in response.text
    assert f">{PEOPLE}" not in response.text
    assert f'value="{PEOPLE}"' not in response.text


def test_no_link_reaches_another_project(owner_client, api, project, mine, theirs):
    token = f"link:{theirs.pk}:population"
    form = {"sheet:version": mine.version, "sheet:name": "Mine", "source:population": token}
    form |= {"rebind": "population|typed", "base_year": 2025, "growth_percent": 0, "horizons": 2050}
    for name, status in {"sheet": 400, "sheet-preview": 200, "sheet-rebind": 200}.items():
        response = owner_client.post(reverse(name, args=[project.pk, mine.pk]), form)
        assert response.status_code == status
        assert_tells_nothing(response)
    links = {"links": {"population": {"sheet": theirs.pk, "output": "population"}}}
    for response in (
        api.patch(reverse("api:sheet", args=[project.pk, mine.pk]), links),
        api.post(
            reverse("api:sheets", args=[project.pk, mine.variant_id]),
            links | {"calculation": "population"},
        ),
    ):
        assert response.status_code == 400
        assert_tells_nothing(response)
    assert not Link.objects.exists()


def test_no_body_borrows_a_variant_a_network_or_a_check(
    owner_client, api, project, variant, theirs, outsider
):
    inputs = load_case("network-loop-6")["inputs"]
    network = create_sheet(theirs.variant, "network", outsider, inputs=inputs).dataset_id
    copy = {"name": "Copy", "copy_of": theirs.variant_id}
    check = {"sheet": theirs.pk, "check": "x", "reason": "Why", "run": theirs.runs.get().pk}
    inside = [project.pk, variant.pk]
    for client, name, arguments, body, status in [
        (owner_client, "variant-create", [project.pk], copy, 400),
        (api, "api:variants", [project.pk], copy, 404),
        (owner_client, "sheet-create", inside, {"calculation": f"network@{network}"}, 404),
        (api, "api:sheets", inside, {"calculation": "network", "dataset": network}, 404),
        (owner_client, "report-checks", inside, check, 404),
        (api, "api:acceptances", inside, check, 404),
    ]:
        response = client.post(reverse(name, args=arguments), body)
        assert response.status_code == status, name
        assert_tells_nothing(response)
    assert (project.variants.count(), project.sheets.count()) == (1, 0)


def test_no_query_compares_or_lists_another_project(owner_client, project, variant, theirs):
    query = {"variant": [variant.pk, theirs.variant_id], "copy": theirs.variant_id}
    for name in (
        *("variant-compare", "cost-comparison", "variant-create", "history"),
        *("api:comparison", "api:cost-comparison", "api:history"),
    ):
        url = reverse(name, args=[project.pk])
        assert_tells_nothing(owner_client.get(url, query | {"sheet": theirs.pk}))


def test_a_reports_text_quotes_no_figure_of_another_project(api, project, owner, variant, theirs):
    mine = create_sheet(variant, "population", owner, inputs=theirs.inputs)
    compute_sheet(project, mine, owner)
    url = reverse("api:report-chapter", args=[project.pk, variant.pk, "purpose"])
    for sheet, status in ((mine, 200), (theirs, 400)):
        response = api.patch(url, {"text": f"{{{{{sheet.pk}:population}}}}"})
        assert response.status_code == status
    assert_tells_nothing(response)
