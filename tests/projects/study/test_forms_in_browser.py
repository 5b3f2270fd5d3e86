"""The slips of a day's work: a double click, a tab left unsaved, a server that has gone."""

import pytest
from playwright.sync_api import expect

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
