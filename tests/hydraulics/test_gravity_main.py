"""Gravity mains: diameters in series, summits and break-pressure tanks."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Locale
from tests.hydraulics.mains_support import HILLS, by_gravity, darcy, failed, places, run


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
