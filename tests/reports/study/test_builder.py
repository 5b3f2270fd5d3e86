"""Outlines, chapters, the engineer's text and pictures."""

import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from calcnote import InputError
from projects.study.sheets import create_sheet, delete_sheet
from projects.study.variants import create_variant
from reports.pdf import render
from reports.study.compose import variant_report
from reports.study.pictures import read_picture
from tests.reports.study.reading import accept, issue, pdf_pages, plain_text, squeezed

HOSTILE = '=1+1 #read("x") <b>{name}</b> $a_b$ \\ *x*'


def test_an_empty_variant_has_pages_and_nothing_to_issue(owner_client, api, variant):
    pages = f"/projects/{variant.project_id}/variants/{variant.pk}/report/"
    for page in ("", "read/", "checks/", "settings/", "issue/", "chapters/site/"):
        assert owner_client.get(pages + page).status_code == 200
    assert api.get(f"/api/v1{pages}").json()["obstacles"] == ["This variant has no result yet."]


def test_the_outline_sets_the_chapters_and_the_annexes(town, api):
    assert town.titles() == [
        *("Summary", "Purpose of the study", "Design criteria", "Population and horizons"),
        *("Water demand", "The scheme", "Storage", "Checks and open points"),
        "Conclusion and recommendations",
    ]
    assert len(town.report().annexes) == 4
    api.patch(town.api, {"phase": "aps"})
    assert "Preliminary design (APS)" in town.text()
    assert len(town.report().annexes) == 1  # the register
    assert "set out in annex" not in town.text()


def test_each_chapter_points_to_the_annex_that_holds_its_calculation(town, api):
    api.patch(town.api, {"order": ["storage", "demand"]})
    text = town.text()
    assert town.titles()[:2] == ["Storage", "Water demand"]
    assert "Annex B Calculation notes: Storage" in text
    assert text.index("set out in annex B.") < text.rindex("2 Water demand")


def test_nothing_of_a_note_is_lost_or_printed_twice_in_a_full_report(town):
    def blocks(chapters):
        return [b for chapter in chapters for b in (*chapter.content, *blocks(chapter.parts))]

    report = town.report()
    printed = [id(block) for block in blocks(report.chapters + report.annexes)]
    for block in (block for sheet in report.sheets for block in sheet.note.blocks):
        if block.kind in ("step", "given", "equation", "table", "chart", "sketch"):
            assert printed.count(id(block)) == 1, block


def test_leaving_out_a_chapter_or_a_sheet_hides_none_of_its_checks(town, api):
    before = len(town.report().register)
    api.patch(f"{town.api}chapters/demand/", {"included": False})
    api.patch(town.api, {"omitted_sheets": [town.storage.pk]})
    assert not {"Water demand", "Storage"} & set(town.titles())
    assert len(town.report().register) == before
    assert "1 remains to be settled" in town.text()
    assert api.patch(f"{town.api}chapters/checks/", {"included": False}).status_code == 400


def test_a_live_figure_follows_the_study(town, api):
    figures = api.get(f"{town.api}figures/").json()["results"]
    code = next(item["code"] for item in figures if item["code"].endswith(":population}}"))
    api.post(f"{town.api}chapters/", {"title": "Mine", "text": f"# Who\n- We serve {code}."})
    assert "Who We serve 2 972 inh." in town.text()
    town.set_population(4000)
    assert "We serve 5 944 hab." in town.text("fr")


def test_a_figure_whose_sheet_is_gone_shows_and_stops_an_issue(town, api):
    api.patch(f"{town.api}chapters/site/", {"text": f"V = {{{{{town.storage.pk}:adopted_m3}}}}"})
    delete_sheet(town.project, town.storage, town.owner)
    assert "V = [figure not available]" in town.text()
    assert "no longer exists" in issue(api, town).json()["detail"]


def test_a_text_cannot_quote_another_variants_sheet(town, api):
    other = create_variant(town.project, town.owner, "Other", copy_of=town.variant)
    foreign = other.sheets.get(calculation="storage").pk
    refused = api.patch(f"{town.api}chapters/site/", {"text": f"{{{{{foreign}:adopted_m3}}}}"})
    assert refused.json()["problems"][0]["field"] == "text"
    assert api.patch(town.api, {"omitted_sheets": [foreign]}).status_code == 400
    assert api.get(town.api).json()["version"] == 0


def test_the_second_of_two_writers_is_stopped_and_keeps_their_text(town, api, owner_client):
    assert api.patch(town.api, {"version": 0, "office": "First"}).json()["version"] == 1
    assert api.patch(town.api, {"version": 0, "office": "Second"}).status_code == 409
    late = owner_client.post(f"{town.pages}chapters/site/", {"version": 0, "text": "Long work"})
    assert late.status_code == 409
    assert "Long work" in late.text
    assert "Long work" not in town.text()


def test_a_stale_result_is_marked_on_the_cover_and_in_its_chapter(town):
    town.set_population(3000, compute=False)
    assert town.report().cover.out_of_date
    assert "The results of “Storage tank” are out of date" in town.text()


def test_criteria_give_the_projects_rule_and_the_sheet_that_departs_from_it(town):
    town.project.rules = {
        "storage_fire_reserve_m3": {"value": 60, "source": "Fire brigade's letter"}
    }
    town.project.save()
    create_sheet(town.variant, "storage", town.owner, name="R2", inputs={"fire_reserve_m3": 240})
    town.compute()
    assert "60 m³ Fire brigade's letter" in town.text()
    assert "240 m³ Chosen for: R2" in town.text()


def test_variants_are_compared_unless_left_out(town, api):
    create_variant(town.project, town.owner, "As before", copy_of=town.variant)
    town.set_population(4000)
    assert "5 944 inh 2 972 inh" in town.text()
    api.patch(town.api, {"omitted_variants": ["As before"]})
    assert "As before" not in town.text()


def test_hostile_names_and_pictures_come_out_as_given(town, api, picture):
    api.patch(town.api, {"title": HOSTILE, "office": HOSTILE, "detail": "none"})
    api.post(f"{town.api}pictures/", {"file": picture(), "logo": True}, format="multipart")
    upload = {"file": picture((900, 2500), "JPEG"), "caption": HOSTILE}
    code = api.post(f"{town.api}pictures/", upload, format="multipart").json()["code"]
    api.post(f"{town.api}chapters/", {"title": HOSTILE, "text": f"{HOSTILE}\n{code}"})
    accept(api, town, HOSTILE)
    town.variant.sheets.filter(pk=town.demand.pk).update(name=HOSTILE)
    on_screen = town.text()
    # Title and office; the chapter in the contents, its title, text and caption; then the sheet
    # and the reason in its chapter, in the open points and in the register; the diagram.
    assert on_screen.count(HOSTILE) == 2 + 4 + 2 * 3 + 1
    pages = pdf_pages(render(town.report(), "en"))
    assert squeezed("".join(pages)).count(squeezed(HOSTILE)) >= on_screen.count(HOSTILE)
    assert all("DRAFT" in page for page in pages)
    assert api.delete(f"{town.api}pictures/1/").status_code == 400  # a text uses it


def test_a_photograph_is_turned_upright_and_made_small(picture):
    turned = Image.Exif()
    turned[0x0112] = 6
    stored = read_picture(picture((4000, 1000), "JPEG", "CMYK", exif=turned).read())
    assert (stored.format, stored.width_px, stored.height_px) == ("jpeg", 500, 2000)
    assert not Image.open(io.BytesIO(stored.content)).getexif()
    assert read_picture(stored.content, stored=True) == stored


def test_a_damaged_picture_is_refused_and_the_text_is_kept(town, owner_client, picture):
    for content in (b"", b"<svg/>", picture().read()[:60]):
        with pytest.raises(InputError, match="not a readable picture"):
            read_picture(content)
    broken = io.BytesIO(b"not a picture")
    form = {"version": 0, "text": "The site is flat.", "picture": broken}
    refused = owner_client.post(f"{town.pages}chapters/site/", form)
    assert refused.status_code == 400
    assert "The site is flat." in plain_text(refused.text)


def test_a_report_takes_as_many_queries_for_many_sheets(town):
    def count():
        with CaptureQueriesContext(connection) as queries:
            variant_report(town.variant, "en")
        return len(queries)

    few = count()
    for number in range(10):
        create_sheet(town.variant, "storage", town.owner, name=f"R{number}")
    town.compute()
    assert count() == few


def test_the_conclusion_claims_no_more_than_the_checks_show(town, api):
    def conclusion():
        return town.text().rpartition("Conclusion and recommendations")[2].partition("Annex A")[0]

    assert "1 remains to be settled" in conclusion()
    assert "Departures to settle" in conclusion()
    accept(api, town)
    assert "1 departure is accepted with a reason" in conclusion()
    assert "Departures to settle" not in conclusion()
    town.set_population(500, compute=False)
    assert "Conclusion and recommendations" not in town.titles()
    town.compute()
    register = town.report().register
    all_met = f"All {len(register)} checks are met" in conclusion()
    assert all_met == all(line.status == "pass" for line in register)


def test_the_summary_of_a_crowded_study_keeps_to_one_page(town, api):
    for number in range(12):
        name, short = f"{number} " + "Long name " * 19, {"resources": [{"yield_l_s": 1}]}
        create_sheet(town.variant, "demand", town.owner, name=name, inputs=short)
        create_sheet(town.variant, "storage", town.owner, name=name)
    town.compute()
    report = town.report()
    report.chapters[2:], report.annexes = [], []
    pages = pdf_pages(render(report, "en"))
    assert "The chapter on checks gives the others" in pages[2]
    assert len(pages) == 4
