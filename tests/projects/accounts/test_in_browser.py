import pytest

from projects.accounts import first_account_path


@pytest.mark.browser
def test_a_newcomer_makes_an_account_and_a_token_then_tries_the_api(live_server, blank_page):
    page, complaints, requested = blank_page, [], []
    page.on("console", lambda said: said.type == "error" and complaints.append(said.text))
    page.on("request", lambda request: requested.append(request.url))
    page.goto(live_server.url + first_account_path())
    page.fill("[name=username]", "bureau")
    for field in ("password1", "password2"):
        page.fill(f"[name={field}]", "a long river bed")
    page.click("text=Créer mon compte")
    page.goto(f"{live_server.url}/account/")
    page.click(".topbar .end summary")
    page.click("text=Jetons d’API")
    page.get_by_label("Usage du jeton").fill("essai")
    page.click("text=Créer un jeton")
    assert page.inner_text("#secret").startswith("fog_")

    page.click("text=Documentation de l’API")
    page.click("#operations-tag-account")
    page.click("#operations-account-me_retrieve .opblock-summary-control")
    page.click("text=Try it out")
    page.click("button.execute")
    assert '"bureau"' in page.inner_text(".live-responses-table")
    assert not complaints
    assert all(url.startswith((live_server.url, "data:", "blob:")) for url in requested)
