from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcnote.figures import Series
from calcnote.tables import Table, text_column
from calcnote.text import Text
from hydraulics.calc.mains.drawing import envelope_lines
from hydraulics.calc.mains.rows import EnvelopePoint
from reports.drawings import layers
from reports.drawings.drawing_set import lay_out
from reports.drawings.profile_cuts import MOST_SHEETS
from tests.reports.drawings.specimens import (
    assert_legible,
    captions,
    main,
    read_back,
    report_of,
    strokes,
    texts,
)


def sheets_of(*figures):
    return lay_out(report_of(*figures), "en").sheets[1:]


def test_a_short_profile_takes_the_usual_scales():
    (sheet,) = sheets_of(main([0, 120, 300], [100, 103, 101]))
    assert sheet.scale == "H 1:1000 – V 1:100"
    start, top, end = strokes(sheet, layers.GROUND)[0].points
    assert (end[0] - start[0], top[1] - start[1]) == pytest.approx((300, 30))
    assert {"P1", "103.00", "101.50", "120.00", "DN 200"} <= set(texts(sheet, layers.FIGURES))
    assert {item.angle for item in captions(sheet) if item.text == "103.00"} == {90}


def test_the_datum_changes_on_a_hillside_and_the_scale_is_kept():
    x = np.arange(0, 801, 50)
    (sheet,) = sheets_of(main(x, 500 - 0.05 * x))
    assert sheet.scale == "H 1:1000 – V 1:100"
    assert sum(text.startswith("Datum") for text in texts(sheet, layers.DATUM)) > 1
    chainages, levels = read_back([sheet]).T
    assert levels == pytest.approx(500 - 0.05 * chainages)


def test_a_long_main_is_cut_at_stations_and_each_join_names_its_neighbour():
    x = np.arange(0, 11_001, 250)
    sheets = sheets_of(main(x, 300 + 10 * np.sin(x / 900), head=330))
    assert [texts(sheet, layers.JOINS) for sheet in sheets] == [
        ["Joins drawing 3"],
        ["Joins drawing 2", "Joins drawing 4"],
        ["Joins drawing 3"],
    ]
    names = [[t for t in texts(sheet, layers.FIGURES) if t[0] == "P"] for sheet in sheets]
    assert all(first[-1] == second[0] for first, second in pairwise(names))
    assert {name for part in names for name in part} == {f"P{n}" for n in range(len(x))}


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 0.01, 0.5, 3, 20, 60, 250, 4000]), st.floats(-30, 30), st.booleans()
        ),
        min_size=1,
        max_size=40,
    ),
    st.sampled_from([None, 5, 400]),
)
def test_any_profile_is_legible_and_reads_back_true(steps, pressure):
    x = np.cumsum([0, 1, *(length for length, _, _ in steps)])
    ground = np.cumsum([20, 0, *(rise * min(length / 100, 1) for length, rise, _ in steps)])
    marked = [
        (at, f"V{n}") for n, (at, step) in enumerate(zip(x[2:], steps, strict=True)) if step[2]
    ]
    sheets = sheets_of(main(x, ground, pressure and ground.max() + pressure, marked))
    for sheet in sheets:
        assert_legible(sheet)
    chainages, levels = read_back(sheets).T
    assert chainages[-1] == pytest.approx(x[-1])
    assert levels == pytest.approx(np.interp(chainages, x, ground), abs=1e-6)


def test_close_stations_keep_their_figures_side_by_side():
    (sheet,) = sheets_of(main([0, 100, 100.2, 100.4, 300], [50, 51, 51.1, 51.2, 52]))
    assert {"P1", "P2", "P3"} <= set(texts(sheet, layers.FIGURES))
    assert_legible(sheet)


def test_a_dense_survey_is_thinned_on_a_bounded_number_of_sheets_and_says_so():
    x = np.arange(6000) * 0.5
    sheets = sheets_of(main(x, 100 + np.sin(x / 500)))
    assert len(sheets) <= MOST_SHEETS
    assert "Where points crowd" in " ".join(texts(sheets[0]))
    assert "P5999" in texts(sheets[-1])
    assert_legible(sheets[0])


def test_a_far_limit_does_not_flatten_the_profile():
    profile = main([0, 300], [100, 101])
    limit = Series(label="Class", x=[0, 300], y=[105, 400], tone="limit", dash="dashed")
    profile.series.append(limit)
    (sheet,) = sheets_of(profile)
    assert sheet.scale.endswith("V 1:100")
    assert strokes(sheet, layers.LIMITS)
    assert_legible(sheet)


def test_the_surge_envelopes_of_a_main_are_drawn_whole():
    profile = main([0, 300], [100, 101], head=110)
    heads = [(0, 190, 102), (300, 110, 110)]
    profile.series += envelope_lines(
        [EnvelopePoint(chainage_m=x, max_head_m=high, min_head_m=low) for x, high, low in heads]
    )
    (sheet,) = sheets_of(profile)
    (line,), vertical = strokes(sheet, layers.SURGE), int(sheet.scale.rpartition(":")[2])
    assert (line.points[0][1] - line.points[-1][1]) * vertical / 1000 == pytest.approx(80)
    assert line.dash == "dashed"
    assert_legible(sheet)


def test_a_sewer_has_a_manhole_from_ground_to_invert_at_each_station():
    profile = main([0, 100, 200], [100, 99, 98], cover=2)
    profile.series.append(Series(label="Crown", x=[0, 200], y=[98.4, 96.4], tone="pipe"))
    (sheet,) = sheets_of(profile)
    depths = [np.ptp(shaft.points, axis=0)[1] for shaft in strokes(sheet, layers.MANHOLES)]
    assert depths == pytest.approx([20] * 3, abs=1e-3)


def test_fittings_at_one_place_are_all_named_as_their_table_names_them():
    columns = [
        text_column("Mark", ["V1", "Vi1"]),
        text_column("Kind", [Text("Air valve", "Ventouse"), Text("Washout", "Vidange")]),
    ]
    profile = main([0, 300], [100, 101], markers=[(140, "V1"), (140, "Vi1")])
    (sheet,) = sheets_of([profile, Table(title="Fittings", columns=columns)])
    assert texts(sheet, layers.STRUCTURES) == ["Washout Vi1", "Air valve V1", "Ch. 140.0"]


def test_a_main_that_several_sheets_hold_is_drawn_once_from_the_fullest():
    laid = main([0, 50, 100, 300], [10, 11, 12, 9], head=30)
    route = main([0, 100, 300], [10, 12, 9])
    route.series, route.bands = route.series[:1], route.bands[:1]
    surge = laid.model_copy(update={"series": laid.series[1:], "bands": laid.bands[1:2]})
    assert [sheet.subject for sheet in sheets_of(route, laid, surge, laid)] == ["Sheet 2"]


@pytest.mark.parametrize("change", [{"cover": 2}, {"size": "DN 300"}])
def test_another_pipe_on_the_same_ground_is_another_drawing(change):
    ground = [0, 100, 300], [10, 12, 9]
    sheets = sheets_of(main(*ground), main(*ground, **change))
    assert [sheet.title for sheet in sheets] == ["Main: Sheet 1", "Main: Sheet 2"]


@pytest.mark.parametrize(
    ("x", "ground"),
    [
        ([0], [5]),
        ([0, 0], [5, 9]),
        ([0, 1e-9], [0, 0]),
        ([0, 9e8], [-9e8, 9e8]),
        ([0, 1], [0, 8e3]),
    ],
)
def test_a_degenerate_profile_is_still_drawn(x, ground):
    for sheet in sheets_of(main(x, ground)):
        assert_legible(sheet)


def test_a_profile_without_distances_gets_their_bands():
    profile = main([0, 120, 300], [100, 101, 102])
    profile.bands = profile.bands[:2]
    assert {"120.0", "180.0", "300.0"} <= set(texts(sheets_of(profile)[0], layers.FIGURES))


def test_fittings_a_metre_apart_share_a_flag_and_keep_their_chainages():
    (sheet,) = sheets_of(main([0, 3000], [100, 101], markers=[(900, "V1"), (901, "V2")]))
    assert texts(sheet, layers.STRUCTURES) == ["V2, Ch. 901.0", "V1, Ch. 900.0"]
