import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError
from calcnote.registry import get_calculation
from tests.support import assert_sound

BORDJ = {"ground_m": 940, "headloss_m": 1.61, "storeys": 8, "tap_pressure_m": 5}
BORDJ |= {"indoor_loss_m": 5, "water_depth_m": 5, "overflow_margin_m": 0.5}


def levels(**changes):
    note = get_calculation("tank-levels").run(BORDJ | changes)
    assert_sound(note)
    return note


def failed(note):
    return [check.key for check in note.checks if check.status == "fail"]


def test_the_tank_of_bordj_stands_for_eight_storeys():
    found = levels(site_ground_m=960).results
    assert found["floor_level_m"] == pytest.approx(975.61)
    assert found["overflow_level_m"] == pytest.approx(981.11)
    assert found["tower_height_m"] == pytest.approx(15.61)


def test_a_standpipe_needs_five_metres():
    assert levels(storeys=0).results["floor_level_m"] == pytest.approx(946.61)


def test_a_tall_building_on_lower_ground_can_set_the_level():
    tower = {"name": "Tour", "ground_m": 930, "storeys": 15, "headloss_m": 4}
    assert levels(points=[tower]).results["floor_level_m"] == pytest.approx(989)


def test_an_imposed_floor_is_kept_and_checked():
    low = levels(adopted_floor_m=970)
    assert (low.results["overflow_level_m"], failed(low)) == (975.5, ["floor"])
    assert not failed(levels(adopted_floor_m=980))


def test_a_network_solved_at_another_level_than_the_floor_fails():
    assert failed(levels(network_level_m=980)) == ["network-level"]
    assert not failed(levels(network_level_m=980, adopted_floor_m=980))


@given(st.floats(600, 940), st.floats(50, 160))
def test_the_zones_cover_the_ground_within_both_pressures(lowest, limit):
    found = levels(lowest_ground_m=lowest, max_pressure_m=limit).results
    assert (found["zone_count"] == 1) == (found["max_static_pressure_m"] <= limit)
    top = 940
    for zone in found.get("zones", []):
        assert zone["top_m"] == top
        assert zone["head_m"] - zone["bottom_m"] <= limit + 1e-6
        assert zone["head_m"] - zone["top_m"] >= 35.61 - 1e-6
        top = zone["bottom_m"]
    assert found["zone_count"] == 1 or top == pytest.approx(lowest)


def test_zones_fail_until_they_are_provided_for():
    assert failed(levels(lowest_ground_m=908.5)) == ["zones"]
    assert not failed(levels(lowest_ground_m=908.5, most_zones=2))


def test_no_zoning_is_offered_when_the_worst_point_takes_all_the_pressure():
    assert failed(levels(lowest_ground_m=900, max_pressure_m=30)) == ["static-pressure"]


def test_the_lowest_ground_cannot_be_above_the_worst_point():
    with pytest.raises(InputError, match="Lowest ground"):
        levels(lowest_ground_m=950)


def test_the_overflow_passes_the_inflow_by_duponts_formula():
    found = levels(inflow_l_s=103.5).results
    assert found["overflow_diameter_mm"] == 300
    radius = found["bellmouth_diameter_m"] / 2
    assert 27.828 * 0.4 * radius * 0.15**1.5 == pytest.approx(0.1035, rel=1e-3)


def test_the_draining_time_agrees_with_a_step_by_step_emptying():
    found = levels(cell_area_m2=100).results
    opening, depth, seconds = math.pi * (found["drain_diameter_mm"] / 1000) ** 2 / 4, 5, 0
    while depth > 0:
        depth -= 0.6 * opening * math.sqrt(2 * 9.81 * depth) / 100
        seconds += 1
    assert found["drain_time_h"] == pytest.approx(seconds / 3600, rel=2e-3)
    assert found["drain_time_h"] <= 6
