"""The plan of a main's route."""

import numpy as np
import pytest

from reports.drawings import layers
from reports.drawings.drawing_set import lay_out
from tests.reports.drawings.specimens import assert_legible, main, report_of, strokes, texts

EAST, NORTH = 652_000, 3_993_000


def surveyed(step=50, metres=1.0, **options):
    """600 m to the east, then 400 m to the north."""
    x = np.arange(0, 1001, step)
    profile = main(x, 100 + x / 100, **options)
    profile.route = [(EAST + metres * min(at, 600), NORTH + metres * max(at - 600, 0)) for at in x]
    return profile


@pytest.mark.parametrize("step", [2, 50, 200])
def test_a_route_is_drawn_in_its_coordinates_with_its_fittings(step):
    drawings = lay_out(report_of(surveyed(step, markers=[(725, "V1")])), "en")
    sheet, (survey,) = drawings.sheets[1], drawings.surveys
    assert sheet.title == "Route plan of the main"
    assert_legible(sheet)
    assert {"P0", "Ch. 1 000.0", "GL 110.00", "V1", "Ch. 725.0", "DN 200"} <= {
        text.replace("\u202f", " ").replace(",", " ") for text in texts(sheet)
    }
    pipes = [survey.metres_per_mm * np.array(s.points) for s in strokes(survey, layers.PIPES)]
    assert sum(np.hypot(*np.diff(pipe, axis=0).T).sum() for pipe in pipes) == pytest.approx(1000)
    assert pipes[-1][-1] == pytest.approx((EAST + 600, NORTH + 400), abs=1e-3)
    (valve,) = (s for s in strokes(survey, layers.STRUCTURES) if s.closed)
    tip = survey.metres_per_mm * np.add(valve.points[2], (0, -1.8))
    assert tip == pytest.approx((EAST + 600, NORTH + 125), abs=1e-3)


def test_the_fullest_profile_takes_the_coordinates_of_another_sheet_of_its_main():
    bare, full = surveyed(), main(np.arange(0, 1001, 25), np.linspace(100, 110, 41), size="DN 300")
    bare.series, bare.bands = bare.series[:1], []
    _, route, profile = lay_out(report_of(bare, full), "en").sheets
    assert route.subject == profile.subject == "Sheet 2"
    assert "DN 300" in texts(route, layers.LEGEND)


def test_coordinates_that_disagree_with_the_chainages_give_no_plan_and_a_reason():
    listed, profile = lay_out(report_of(surveyed(metres=3.28)), "en").sheets
    assert profile.title == "Main"
    assert "has no plan: it measures 3" in " ".join(texts(listed, layers.NOTES))
