"""Laying, classes, fittings and anchors, against hand figures and conservation."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Locale
from hydraulics.calc.mains.laying import lay_pipe, subdivided
from hydraulics.calc.mains.summary import pumping_hours
from tests.hydraulics.mains_support import (
    HILLS,
    darcy,
    failed,
    places,
    rising,
    run,
    survey,
)


def test_chainages_out_of_order_name_their_row():
    with pytest.raises(
        InputError, match=r"Row 3: chainage 400\sm does not come after 900"
    ) as error:
        run(
            "main-route",
            survey=survey([(0, 1), (900, 2), (400, 3)]),
            suction_level_m=0,
            delivery_level_m=9,
        )
    assert error.value.problems[0].field == "survey.2.chainage_m"


@given(
    st.lists(st.tuples(st.floats(1, 900), st.floats(-3, 3)), min_size=1, max_size=15),
    st.floats(0.0001, 0.02),
    st.floats(0.0001, 0.02),
)
def test_a_laid_pipe_keeps_its_cover_and_its_slopes(steps, up, down):
    surveyed, levels = np.cumsum([(0, 0), *steps], axis=0).T
    chainage = subdivided(surveyed, up, down)
    ceiling = np.interp(chainage, surveyed, levels)
    pipe = lay_pipe(chainage, ceiling, up, down)
    slopes = np.diff(pipe) / np.diff(chainage)
    assert (pipe <= ceiling + 1e-9).all()
    assert ((slopes >= up - 1e-9) | (slopes <= -down + 1e-9)).all()


def test_a_rising_main_loses_what_colebrook_gives_and_follows_steep_ground():
    results = rising().results
    assert results["total_head_m"] == pytest.approx(60 + darcy(30, 200, 3000), rel=1e-3)
    assert {round(p["ground_m"] - p["pipe_m"], 3) for p in results["profile"]} == {0.911}
    assert sum(
        row["length_m"] for row in results["works"] if row["kind"] == "pipe"
    ) == pytest.approx(sum(math.dist(a, b) for a, b in pairwise(HILLS)))


def test_a_tapping_lightens_the_flow_downstream_and_cannot_take_it_all():
    points = survey(HILLS)
    points[2]["draw_l_s"] = 10
    note = rising(survey=points)
    assert note.results["headloss_m"] == pytest.approx(
        darcy(30, 200, 1400) + darcy(20, 200, 1600), rel=1e-3
    )
    assert (note.results["delivered_l_s"], places(note, "tapping")) == (20, [1400])
    with pytest.raises(InputError, match=r"tappings up to 1\+400"):
        rising(survey=points, flow_l_s=10)


def test_a_summit_above_the_tank_sets_the_pumping_head():
    note = rising(survey=survey([(0, 102), (2000, 190), (3000, 156)]))
    assert note.results["total_head_m"] == pytest.approx(
        190 - 0.911 + 2 + darcy(30, 200, 2000) - 100, abs=0.02
    )
    assert "2+000" in Locale().text(note.warnings[0])


def test_each_span_takes_the_lightest_class_that_holds_and_too_much_fails():
    plastic = {
        "sizes": [{"material": "pe100", "nominal_mm": 250}],
        "survey": survey([(0, 102), (3000, 205)]),
    }
    note = rising(delivery_level_m=210, **plastic)
    classes = [point["pressure_class_bar"] for point in note.results["profile"]]
    assert (classes[0], classes[-1], failed(note)) == (16, 10, {})
    assert classes == sorted(classes, reverse=True)
    assert failed(rising(delivery_level_m=260, **plastic))["pressure-class"].element == "0+000"


def test_edits_to_the_fittings_survive_a_new_diameter():
    assert (900 in places(rising(), "air-valve"), places(rising(), "washout")) == (True, [1400])
    edits = [
        {"action": "move", "kind": "air-valve", "chainage_m": 900, "to_m": 910, "dn_mm": 80},
        {"action": "add", "kind": "valve", "chainage_m": 2000},
        {"action": "remove", "kind": "washout", "chainage_m": 1400},
        {"action": "remove", "kind": "washout", "chainage_m": 200},
    ]
    for size in (200, 250):
        note = rising(edits=edits, sizes=[{"nominal_mm": size}])
        assert (places(note, "air-valve")[0], note.results["fittings"][0]["dn_mm"]) == (910, 80)
        assert (places(note, "valve"), places(note, "washout")) == ([2000], [])
        assert list(failed(note)) == ["washouts"]
        assert "0+200" in Locale().text(note.warnings[0])


def test_the_diameters_of_another_main_are_refused():
    with pytest.raises(InputError, match="chosen for a main of"):
        rising(sizes=[{"nominal_mm": 200, "to_m": 5000}])


def test_the_test_pressure_and_the_allowed_loss_follow_en_805():
    laid = rising().results
    first = run("pressure-test", profile=laid["profile"], section_m=5000).results["sections"][0]
    design = laid["max_pressure_m"] * 0.0981 + 2
    assert first["test_pressure_bar"] == pytest.approx(1.5 * design, rel=1e-3)
    litres = 1.2 * (1000 * math.pi * 0.01 * 3000) * 20 * (1 / 2.1e6 + 200 / (4.7 * 1.7e8))
    assert first["allowed_loss_l"] == pytest.approx(litres)


def test_thrust_blocks_hold_their_thrust():
    pipe = {"diameter_mm": 326, "pressure_bar": 10}
    kinds = [
        {"kind": "bend", "angle_deg": 90},
        {"kind": "end"},
        {"kind": "taper", "other_diameter_mm": 222},
        {"kind": "bend", "crest_deg": 22.5},
    ]
    blocks = run("thrust-blocks", thrusts=[pipe | kind for kind in kinds]).results["blocks"]
    assert [b["horizontal_kn"] for b in blocks] == pytest.approx(
        [118.04, 83.47, 44.76, 0], abs=0.01
    )
    assert blocks[3]["upward_kn"] == pytest.approx(32.57, abs=0.01)
    assert 1.5 <= 23 * blocks[3]["volume_m3"] / 32.57 < 1.7


@pytest.mark.parametrize("links", [0, 1, 4])
def test_twin_mains_meet_the_closed_form_of_a_square_law(links):
    per_flow = 3000 / (90**2 * (math.pi * 0.01) ** 2 * 0.05 ** (4 / 3))
    pipes = {"law": "strickler", "roughness": 90, "diameter_mm": 200, "length_m": 3000}
    results = run(
        "twin-mains",
        flow_l_s=60,
        available_head_m=per_flow * 0.03**2,
        cross_connections=links,
        **pipes,
    ).results
    kept = 60 * math.sqrt((links + 1) / (links + 4))
    assert results["outage_flow_l_s"] == pytest.approx(kept)
    assert results["reserve_m3"] == pytest.approx((60 - kept) * 3.6 * 12)
    assert (
        run("twin-mains", flow_l_s=60, available_head_m=per_flow * 0.03**2, **pipes).results[
            "cross_connections"
        ]
        == 2
    )


def test_a_buffer_tank_holds_what_arrives_while_the_pumps_stand():
    flows = {"inflow_l_s": 10, "inflow_hours": 24, "outflow_l_s": 30}
    results = run("buffer-tank", outflow_start_h=22, reserve_min=0, **flows).results
    assert (results["outflow_hours"], results["volume_m3"]) == pytest.approx((8, 16 * 36))
    with pytest.raises(InputError, match="outflow is too small"):
        run("buffer-tank", **flows | {"outflow_l_s": 9})


def test_a_chain_finds_a_break_in_its_levels_or_flows():
    def leg(name, lift, flow):
        laid = rising(
            survey=survey((x, z + lift) for x, z in HILLS),
            suction_level_m=100 + lift,
            delivery_level_m=160 + lift,
            flow_l_s=flow,
        )
        return [row | {"sheet": name} for row in laid.results["legs"]]

    first = leg("A", 0, 30)
    assert failed(run("main-chain", legs=first + leg("B", 57, 30))) == {}
    assert list(failed(run("main-chain", legs=first + leg("B", 57, 35)))) == ["flows"]
    assert list(failed(run("main-chain", legs=first + leg("B", 65, 30)))) == ["levels"]


def test_pumping_hours_are_read_as_periods():
    assert pumping_hours([2] * 6 + [0] * 16 + [1] * 2) == ["00:00–06:00 (2)", "22:00–24:00 (1)"]


def test_a_full_source_raises_the_static_pressure_and_the_class_but_not_the_flow_line():
    levels = {"mode": "gravity", "suction_level_m": 160, "delivery_level_m": 104}
    pipe = {
        "survey": survey([(0, 158), (3000, 100)]),
        "sizes": [{"material": "pe100", "nominal_mm": 250}],
    }
    low, full = (rising(level_range_m=rise, **levels, **pipe).results for rise in (0, 40))
    assert full["max_pressure_m"] == pytest.approx(low["max_pressure_m"] + 40)
    assert [found["profile"][-1]["pressure_class_bar"] for found in (low, full)] == [10, 16]
    assert full["profile"][1]["head_m"] == low["profile"][1]["head_m"]


def test_at_rest_a_rising_main_stays_full_up_to_its_summit():
    points = rising(survey=survey([(0, 102), (1500, 190), (3000, 156)])).results["profile"]
    assert points[0]["static_m"] == max(point["pipe_m"] for point in points)
    assert points[-1]["static_m"] == 160


def test_test_sections_are_even_and_iron_is_held_to_its_own_limit():
    points = rising(survey=survey([(0, 102), (2100, 156)])).results["profile"]
    note = run("pressure-test", profile=points)
    assert [s["name"] for s in note.results["sections"]] == ["0+000 – 1+167", "1+167 – 2+100"]
    assert note.checks[0].limit == 1.2 * points[0]["pressure_class_bar"] + 5


def test_the_long_profile_has_a_column_for_each_fitting_and_follows_the_coordinates():
    points = survey(HILLS)
    points[0] |= {"x_m": 1000, "y_m": 5000}
    points[-1] |= {"x_m": 2800, "y_m": 7400}
    note = rising(survey=points, line_valve_spacing_m=700)
    drawing = next(block for block in note.blocks if block.key == "long-profile")
    marks = " ".join(drawing.bands[-1].values).split()
    assert sorted(marks) == sorted(item["name"] for item in note.results["fittings"])
    walked = [math.dist(drawing.route[0], place) for place in drawing.route]
    assert walked == pytest.approx(drawing.chainages_m)


def test_a_least_flow_shortens_the_hours_and_keeps_the_volume():
    days = {"max_day_m3": 36, "average_day_m3": 18, "hours": 10}
    found = run("main-flow", least_flow_l_s=2, **days).results
    assert (found["flow_l_s"], found["hours"], found["mean_hours"]) == pytest.approx((2, 5, 2.5))
    assert run("main-flow", least_flow_l_s=0.5, **days).results["flow_l_s"] == pytest.approx(1)


def test_each_length_of_one_pipe_is_cut_into_even_test_sections():
    sizes = [{"nominal_mm": 250}, {"from_m": 4000, "nominal_mm": 200}]
    laid = rising(survey=survey([(0, 100), (4000, 130), (6500, 156)]), sizes=sizes)
    sections = run("pressure-test", profile=laid.results["profile"]).results["sections"]
    assert [section["name"][-5:] for section in sections] == ["2+000", "4+000", "5+250", "6+500"]
