"""The slips of a day's work: a double click, a tab left unsaved, a server that has gone."""

import pytest
from playwright.sync_api import expect

from projects.study.sheets import create_sheet
from tests.test_main_path import paste

pytestmark = pytest.mark.browser


def test_a_sheet_loses_no_edit(page, live_server, chain):
    page.goto(live_server.url + chain.town.get_absolute_url())
    page.route("**/preview/", lambda route: route.abort())
    page.fill("[name=people]", "6 000")
    expect(page.locator("#offline")).to_be_visible()
    with page.expect_event("dialog") as warning:
        page.once("dialog", lambda dialog: dialog.dismiss())
        page.click("a[rel=next]", no_wait_after=True)
    assert warning.value.type == "beforeunload"

    # A second post would carry the old version, and be refused as a conflict.
    sent = """() => {
        const form = document.getElementById("sheet-form");
        const refused = [];
        window.addEventListener("submit", (event) => refused.push(event.defaultPrevented));
        form.requestSubmit();
        form.requestSubmit();
        return refused;
    }"""
    with page.expect_navigation():
        assert page.evaluate(sent) == [False, True]
    assert chain.value("Town", "people") == 6000


def test_a_survey_pasted_and_saved_at_once_replaces_the_longer_one(
    page, live_server, variant, owner
):
    sheet = create_sheet(variant, "main-route", owner)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(live_server.url + sheet.get_absolute_url())
    paste(page, "Distance cumulée (m);Cote TN (m)\n0;92\n700;104")
    with page.expect_navigation():
        page.click(".save-bar button")
    sheet.refresh_from_db()
    assert [point["ground_m"] for point in sheet.inputs["survey"]] == [92, 104]
