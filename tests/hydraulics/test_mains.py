"""Diameters, laying, classes, fittings and anchors, against hand figures and conservation."""

import math
from itertools import pairwise

import numpy as np
import pytest
from fluids.friction import Colebrook
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Locale
from calcnote.registry import get_calculation
from hydraulics.calc.mains.laying import lay_pipe, subdivided
from hydraulics.calc.mains.summary import pumping_hours
from tests.support import assert_sound, load_case

HILLS = [(0, 102), (900, 126), (1400, 118), (2100, 137), (3000, 156)]


def run(name, **inputs):
    note = get_calculation(name).run(inputs)
    assert_sound(note)
    return note


def survey(points):
    return [{"chainage_m": x, "ground_m": z} for x, z in points]


def failed(note):
    return {check.key: check for check in note.checks if check.status == "fail"}


def rising(**changes):
    sizes = [{"material": "ductile-iron", "nominal_mm": 200}]
    levels = {"suction_level_m": 100, "delivery_level_m": 160}
    inputs = {"flow_l_s": 30, "roughness": 0.1, "survey": survey(HILLS), "sizes": sizes, **levels}
    return run("main-profile", **inputs | changes)


def by_gravity(points, source, outlet, **sizing):
    levels = {"suction_level_m": source, "delivery_level_m": outlet}
    route = run("main-route", survey=survey(points), **levels).results
    shared = {
        "survey": route["survey"],
        "roughness": 0.1,
        "flow_l_s": sizing.pop("flow", 20),
        **levels,
    }
    sized = run("gravity-main", length_m=route["length_m"], **shared, **sizing)
    return route, sized, run("main-profile", mode="gravity", sizes=sized.results["sizes"], **shared)


def darcy(flow_l_s, bore_mm, length_m):
    bore = bore_mm / 1000
    velocity = flow_l_s / 1000 / (math.pi * bore**2 / 4)
    return (
        Colebrook(velocity * bore / 1.3097e-6, 1e-4 / bore) * length_m / bore * velocity**2 / 19.62
    )


def places(note, kind):
    return [item["chainage_m"] for item in note.results["fittings"] if item["kind"] == kind]


def test_the_first_guesses_follow_their_formulas():
    guesses = run("economic-diameter", **load_case("economic-diameter-guelma")["inputs"]).results[
        "guesses_mm"
    ]
    by_hand = {"bonnin": 849.4, "bresse": 1274.0, "modified_bresse": 717.5, "munier": 1053.2}
    assert {name: guesses[name] for name in by_hand} == pytest.approx(by_hand, abs=0.1)
    flamant = guesses["flamant"] / 1000
    assert 0.7214 / (math.pi * flamant**2 / 4) == pytest.approx(0.6 + flamant)
    assert guesses["vibert"] == pytest.approx(
        1456 * (2.25 / 157.33) ** 0.154 * 0.7214**0.46, rel=1e-3
    )


def test_dearer_energy_never_makes_the_economic_pipe_smaller():
    cases = run("economic-diameter", **load_case("economic-diameter-guelma")["inputs"]).results[
        "sensitivity"
    ]
    sizes = [case["diameter_mm"] for case in cases if case["discount_percent"] == 8]
    assert sizes == sorted(sizes)
    assert sizes[0] < sizes[-1]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"flow_l_s": 5000}, "the largest, Ø 1000, .* above the greatest velocity"),
        ({"flow_l_s": 5}, "Ø 400, .* below the least velocity"),
        ({"min_velocity_m_s": 3}, "is above the greatest"),
        ({"candidates": []}, "has no price"),
        ({"candidates": [], "currency": "DZD", "static_head_m": 400}, "No pipe holds the pressure"),
    ],
)
def test_no_diameter_within_the_limits_names_the_binding_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        run("economic-diameter", **load_case("economic-diameter-guelma")["inputs"] | changes)


def test_a_catalogue_pipe_takes_the_class_of_its_head_and_no_interest_is_allowed():
    inputs = {
        "flow_l_s": 10,
        "length_m": 1000,
        "roughness": 0.1,
        "price_per_kwh": 1,
        "discount_percent": 0,
    }
    low, high = (
        run(
            "economic-diameter", static_head_m=lift, material="pe100", currency="MAD", **inputs
        ).results
        for lift in (30, 110)
    )
    assert low["annuity_factor"] == pytest.approx(1 / 30)
    assert low["diameter_mm"] / low["nominal_mm"] == pytest.approx(15 / 17, rel=0.01)
    assert high["diameter_mm"] / high["nominal_mm"] == pytest.approx(9 / 11, rel=0.01)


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


def test_two_diameters_in_series_use_the_available_head():
    _, sized, laid = by_gravity([(0, 159), (500, 130), (3000, 120)], 160, 125)
    large, small = sized.results["sizes"]
    lost = sum(darcy(20, s["nominal_mm"], s["to_m"] - s["from_m"]) for s in (large, small))
    assert (large["nominal_mm"], small["nominal_mm"]) == (150, 125)
    assert 32.8 < lost <= 33.01
    assert darcy(20, sized.results["exact_diameter_mm"], 3000) == pytest.approx(33, rel=1e-3)
    assert laid.results["residual_head_m"] == pytest.approx(sized.results["residual_head_m"])


def test_a_gravity_main_clears_a_high_point_or_flags_it():
    _, sized, laid = by_gravity([(0, 159), (500, 130), (1500, 152), (3000, 120)], 160, 125)
    assert (sized.results["nominal_mm"], failed(sized), failed(laid)) == (200, {}, {})
    _, sized, laid = by_gravity([(0, 159), (500, 130), (1500, 165), (3000, 120)], 160, 125)
    assert sized.results["free_surface"] == ["1+500"]
    assert {"free-surface", "summit-pressure"} <= failed(laid).keys()
    assert "no diameter will carry the flow" in Locale().text(sized.warnings[0])


def test_a_summit_too_high_for_its_pressure_is_still_kept_full():
    _, sized, laid = by_gravity([(0, 159), (500, 130), (1500, 159.3), (3000, 120)], 160, 125)
    assert sized.results["free_surface"] == []
    assert "free-surface" not in failed(laid)
    assert "summit-pressure" in failed(laid)


def test_past_a_summit_the_pipe_is_as_small_as_the_fall_allows():
    points = [(0, 500), (600, 470), (1500, 492), (2200, 440), (4000, 400)]
    _, sized, laid = by_gravity(points, 500, 404, flow=12, material="pe100")
    assert [size["nominal_mm"] for size in sized.results["sizes"]] == [180, 125]
    assert failed(laid) == {}
    assert "would cavitate" in Locale().text(laid.warnings[0])
    assert by_gravity([(0, 159), (3000, 120)], 160, 125)[2].warnings == []


def test_a_gravity_main_without_head_says_so():
    with pytest.raises(InputError, match="must be pumped"):
        by_gravity(HILLS, 100, 160)


def test_break_pressure_tanks_keep_a_long_fall_within_its_class():
    route, _, laid = by_gravity(
        [(0, 499), (2000, 330), (2500, 340), (6000, 100)], 500, 104, material="pe100"
    )
    assert len(route["tank_chainages_m"]) == 2
    assert places(laid, "break-pressure-tank") == route["tank_chainages_m"]
    assert (failed(laid), laid.results["max_pressure_m"] < 142) == ({}, True)
    profile = laid.results["profile"]
    surge = run(
        "valve-closure",
        profile=profile,
        flow_l_s=20,
        upstream_head_m=500,
        outlet_level_m=104,
        closure_s=90,
    ).results
    tested = run("pressure-test", profile=profile, envelope=surge["envelope"]).results
    assert 142 < surge["max_pressure_m"] < 170
    assert tested["test_pressure_bar"] == pytest.approx(
        surge["max_pressure_m"] * 0.0981 + 1, abs=0.01
    )
    assert tested["thrusts"] == []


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


@given(
    st.lists(st.tuples(st.integers(20, 1500), st.integers(-90, 25)), min_size=1, max_size=6),
    st.integers(2, 80),
)
def test_a_gravity_main_once_laid_has_the_head_that_it_was_sized_with(steps, flow):
    points = (np.cumsum([(0, 0), *steps], axis=0) + np.array([0, 900])).tolist()
    outlet = min(points[-1][1] + 2, 880)
    _, _, laid = by_gravity(points, 901, outlet, flow=flow, material="pe100")
    profile = laid.results["profile"]
    assert laid.results["residual_head_m"] >= 2 - 1e-6
    assert "residual-head" not in failed(laid)
    assert all(b["head_m"] <= a["head_m"] for a, b in pairwise(profile))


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


def test_a_ridge_above_the_tank_sets_the_head_that_diameters_are_compared_on():
    ridge = survey([(500, 100), (1500, 200), (2500, 150), (3500, 118)])
    levels = {"suction_level_m": 100, "delivery_level_m": 120}
    route = run("main-route", survey=ridge, **levels).results
    main = {"flow_l_s": 30, "roughness": 0.1}
    linked = {name: route[name] for name in ("length_m", "static_head_m", "summits")}
    chosen = run("economic-diameter", **main, **linked, price_per_kwh=5, currency="DZD").results
    laid = run("main-profile", **main, **levels, survey=ridge, sizes=chosen["sizes"]).results
    assert chosen["total_head_m"] == pytest.approx(laid["total_head_m"], abs=1.5)
    compared = chosen["options"][f"{chosen['nominal_mm']:g}"]
    assert compared["total_head_m"] == pytest.approx(chosen["total_head_m"])


def test_tappings_lessen_the_loss_that_diameters_are_compared_on():
    points = survey(HILLS)
    points[1]["draw_l_s"] = 12
    route = run("main-route", survey=points, suction_level_m=100, delivery_level_m=160).results
    inputs = {name: route[name] for name in ("length_m", "static_head_m", "tappings", "summits")}
    inputs |= {"flow_l_s": 30, "roughness": 0.1, "price_per_kwh": 1}
    inputs["candidates"] = [{"diameter_mm": 200, "cost_per_m": 100}]
    head = run("economic-diameter", **inputs).results["total_head_m"]
    assert head == pytest.approx(60 + darcy(30, 200, 900) + darcy(18, 200, 2100), rel=1e-4)
    with pytest.raises(InputError, match="draw less than"):
        run("economic-diameter", **inputs | {"flow_l_s": 12})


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
