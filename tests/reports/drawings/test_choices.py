"""The paper and the scales that the engineer asks for."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from calcnote.errors import InputError
from calcnote.figures import Marker
from calcnote.text import Text
from reports.drawing_choices import DrawingChoices
from reports.drawings import layers
from reports.drawings.drawing_set import lay_out
from reports.study.compose import variant_report
from tests.reports.drawings.specimens import (
    assert_legible,
    main,
    read_back,
    report_of,
    strokes,
    texts,
    town,
)
from tests.support import ROOT

X = np.arange(0, 3001, 100)
GROUND = 200 + 0.02 * X + 8 * np.sin(X / 300)


def drawn(*figures, **choices):
    report = replace(report_of(*figures), drawings=DrawingChoices(**choices))
    sheets = lay_out(report, "en").sheets
    for sheet in sheets:
        assert_legible(sheet)
    return sheets


@pytest.mark.parametrize("paper", ["A3", "A1", "A0"])
def test_every_sheet_is_on_the_paper_asked_for_and_a_profile_reads_back_true(paper):
    sheets = drawn(main(X, GROUND), town(4), paper=paper, main_scale=2500, main_level_scale=250)
    assert {sheet.paper.name for sheet in sheets} == {paper}
    profiles = [sheet for sheet in sheets if sheet.title.startswith("Main")]
    assert {sheet.scale for sheet in profiles} == {"H 1:2500 – V 1:250"}
    points = read_back(profiles)
    assert points[-1, 0] == pytest.approx(3000)
    assert points[:, 1] == pytest.approx(np.interp(points[:, 0], X, GROUND))


def test_a_scale_of_levels_is_kept_though_the_head_line_leaves_the_sheet():
    profile = main(X, GROUND, head=400)
    profile.markers = [Marker(x=0, y=400, label="Pumps")]
    profile.series[-1].label = Text("Head", "Charge")
    first = drawn(profile, main_level_scale=200)[1]
    assert first.scale.endswith("V 1:200")
    assert "Drawn only where it lies within the sheet: Head." in texts(first, layers.NOTES)
    assert "Head" not in texts(first, layers.LEGEND)
    assert "Pumps" in texts(first, layers.STRUCTURES)


def test_the_scales_of_sewers_leave_mains_alone():
    profile = main(X, GROUND)
    assert drawn(profile, sewer_scale=500)[1].scale == drawn(profile)[1].scale


def test_a_plan_is_cut_into_as_many_sheets_as_its_scale_needs():
    _, whole, *tiles = drawn(town(6), paper="A3", plan_scale=1000)
    assert "general view" in whole.title
    assert {tile.scale for tile in tiles} == {"1:1000"}
    pipes = [np.diff(line.points, axis=0) for t in tiles for line in strokes(t, layers.PIPES)]
    assert sum(np.hypot(*pipe.T).sum() for pipe in pipes) == pytest.approx(60 * 100)  # mm for m


def test_a_list_too_long_for_its_paper_goes_on_at_the_end():
    sheets = drawn(main(X, GROUND), paper="A3", main_scale=250)
    assert len(sheets) > 70
    listed = [text for s in sheets if s.title.startswith("List") for text in texts(s, layers.NOTES)]
    assert all(sheet.title in listed for sheet in sheets)
    assert "Joins drawing 3" in texts(sheets[1], layers.JOINS)


@pytest.mark.parametrize(
    ("figure", "choices", "message"),
    [
        (main(X, GROUND), {"main_scale": 50}, "“Main” would take more than 100 sheets at 1:50"),
        (town(6), {"plan_scale": 50}, "“Town” would take more than 100 sheets at 1:50"),
        (main([0, 9], [0, 0], cover=30), {"main_level_scale": 50}, "“Main” is too steep or too"),
    ],
)
def test_a_scale_that_cannot_be_drawn_is_refused_by_name(figure, choices, message):
    with pytest.raises(InputError, match=message):
        drawn(figure, paper="A3", **choices)


def test_the_page_and_the_api_keep_the_same_choices(owner_client, api, variant):
    page = f"/projects/{variant.project_id}/variants/{variant.pk}/report/drawings/"
    route = f"/api/v1{page}"
    posted = {"version": 0, "paper": "A1", "sewer_scale": "1000"}
    assert owner_client.post(page, posted).status_code == 302
    assert owner_client.post(page, posted).status_code != 302  # made on an older version
    answer = api.patch(route, {"plan_scale": 2000, "paper": None}).json()
    assert (answer["paper"], answer["plan_scale"], answer["sewer_scale"]) == (None, 2000, 1000)
    assert '<option value="2000" selected>' in owner_client.get(page).text
    refused = api.patch(route, {"main_scale": 7})
    assert (refused.status_code, "main_scale" in refused.text) == (400, True)
    assert variant_report(variant, "en").drawings == DrawingChoices(
        plan_scale=2000, sewer_scale=1000
    )


@pytest.mark.slow
def test_the_command_takes_a_paper_and_scales(tmp_path):
    out = tmp_path / "a.drawings.pdf"
    asked = ["--paper", "A2", "--main-scale", "5000", "--main-level-scale", "250"]
    command = [sys.executable, "-m", "config", "report", "chichaoua", "--out", out, *asked]
    subprocess.run(command, cwd=ROOT, check=True)
    pages = PdfReader(out).pages
    assert {round(page.mediabox.width * 25.4 / 72) for page in pages} == {594}
    assert "H 1:5000 – V 1:250" in pages[0].extract_text()
