import pytest
from playwright.sync_api import expect

from projects.study.sheets import create_sheet


@pytest.mark.browser
def test_the_plant_is_previewed_as_its_stages_and_population_change(
    page, live_server, variant, owner
):
    sheet = create_sheet(variant, "treatment-plant", owner)
    page.goto(live_server.url + sheet.get_absolute_url())
    page.fill("[name=population]", "12 500")
    expect(page.get_by_text("(boues activées) est dimensionnée pour 12 500 EH")).to_be_visible()
    page.select_option("[name=process]", "ponds")
    expect(page.get_by_text("(lagunage naturel) est dimensionnée pour 12 500 EH")).to_be_visible()
    expect(page.locator("[name=coldest_month_c]")).to_be_visible()
    expect(page.locator("[name=mlvss_g_l]")).to_be_hidden()
