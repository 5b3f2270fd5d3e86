"""The economic diameter of a rising main, against hand figures."""

import math

import pytest

from calcnote import InputError
from tests.hydraulics.mains_support import (
    HILLS,
    darcy,
    run,
    survey,
)
from tests.support import load_case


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
