import pytest
from playwright.sync_api import expect

from projects.study.scheduling import recompute
from projects.study.sheets import create_sheet
from tests.sewerage.networks import chain


@pytest.mark.browser
def test_a_heavier_rain_widens_the_sewer_and_the_design_goes_to_a_new_variant(
    page, live_server, project, variant, owner
):
    network = chain([10, 9, 8], 70, area_ha=2, runoff_coefficient=0.5)
    sheet = create_sheet(variant, "sewer-design", owner, inputs=network | {"rain_l_s_ha": 50})
    recompute(project, variant.pk, owner)
    page.goto(live_server.url + sheet.get_absolute_url())
    expect(page.locator(".sheet-note")).to_contain_text("collecteurs de 300 mm")

    page.fill("[name=rain_l_s_ha]", "400")
    with page.expect_navigation():
        page.click(".save-bar button.primary")
    expect(page.locator(".sheet-note")).to_contain_text("collecteurs de 500 mm")
    with page.expect_navigation():
        page.get_by_text("Appliquer à une nouvelle variante").click()
    copy = project.variants.exclude(pk=variant.pk).get()
    laid = copy.sheets.get().result.note.result("pipes").values()
    assert {pipe["diameter_mm"] for pipe in laid} == {500}
