"""The worked examples from Moroccan practice, and independent references."""

import math

import fluids
import pytest

from calcnote import InputError, NoteBuilder
from calcnote.expression import symbol
from hydraulics.calc.pumps.sizing import write_pump_sets
from tests.hydraulics.pumps.running import failed, run


@pytest.mark.parametrize(("celsius", "pascals"), [(5, 872), (20, 2338), (40, 7377), (60, 19_920)])
def test_pressures_match_the_steam_table_and_the_standard_atmosphere(celsius, pascals):
    found = run("pump-suction", temperature_c=celsius, suction_level_m=1200).results
    air = fluids.ATMOSPHERE_1976(1200).P
    assert found["vapour_pressure_pa"] == pytest.approx(pascals, rel=2e-3)
    assert found["highest_axis_level_m"] == pytest.approx(
        1200 + (air - pascals) / 9810 - 4, abs=0.01
    )


def test_a_pump_above_its_highest_level_fails():
    highest = run("pump-suction").results["highest_axis_level_m"]
    assert failed(run("pump-suction", axis_level_m=highest + 0.01)) == {"npsh"}
    assert not failed(run("pump-suction", axis_level_m=highest - 0.01))


@pytest.mark.parametrize(
    ("kw", "running", "starting", "size"), [(25.2, 31.5, 95, 100), (5.88, 7.35, 22, 25)]
)
def test_a_generator_covers_the_start(kw, running, starting, size):
    found = run("pump-power-supply", power_kw=kw, supply="generator", starting_ratio=3).results
    assert (found["running_kva"], found["starting_kva"]) == pytest.approx(
        (running, starting), rel=0.01
    )
    assert found["generator_kva"] == size


def test_only_the_last_motor_starts_and_a_large_station_gets_a_transformer():
    found = run("pump-power-supply", power_kw=480, running_motors=2, starting="direct").results
    assert (found["starting_kva"], found["transformer_kva"]) == (1800, 800)


def test_sixty_metres_at_17_6_amperes_take_2_5_square_millimetres():
    power = math.sqrt(3) * 380 * 17.6 * 0.8 / 1000
    found = run(
        "pump-power-supply", power_kw=power, voltage_v=380, cable_length_m=60, resistivity=0.018
    ).results
    assert found["least_section_mm2"] == pytest.approx(3.1 * 60 * 17.6 * 0.8 / (3 * 380), rel=0.01)
    assert found["cable_section_mm2"] == 2.5


def test_heating_sizes_a_short_cable_and_an_impossible_one_is_refused():
    assert run("pump-power-supply", cable_length_m=1).results["cable_section_mm2"] == 10
    assert run("pump-power-supply", starting="star-delta").results["cables"] == 2
    with pytest.raises(InputError, match="Raise the voltage"):
        run("pump-power-supply", power_kw=5000)


def test_a_large_motor_is_flagged_at_low_voltage_and_cabled_at_medium_voltage():
    assert failed(run("pump-power-supply", power_kw=580)) == {"motor-current"}
    note = run("pump-power-supply", power_kw=580, voltage_v=5500)
    assert note.results["current_a"] == pytest.approx(580_000 / (math.sqrt(3) * 5500 * 0.8))
    assert (failed(note), note.results["cable_section_mm2"]) == (set(), 25)
    assert "transformer_kva" in run("pump-power-supply", voltage_v=5500).results


def test_the_cable_goes_down_the_borehole():
    sunk, flat = (
        run("pump-power-supply", cable_length_m=length, descent_m=descent).results
        for length, descent in ((20, 130), (150, 0))
    )
    assert sunk == flat


def test_a_year_of_electricity_or_diesel():
    electric = run(
        "pump-energy", daily_volume_m3=70_000 / 365, flat_rate=0.004, price_per_kwh=1.3
    ).results
    assert (electric["running"][0]["energy_kwh"], electric["yearly_cost"]) == pytest.approx(
        (33_600, 43_680)
    )
    diesel = run(
        "pump-energy",
        daily_volume_m3=36,
        head_m=60,
        efficiency=0.5,
        drive="diesel",
        price_per_litre=8,
    ).results
    assert diesel["yearly_cost"] == pytest.approx(0.00545 * 0.34 * 8 * 1.1 * 13_140 * 60)
    assert "energy_kwh" not in diesel["running"][0]


def test_an_optimistic_flat_rate_is_pointed_out():
    assert run("pump-energy", flat_rate=0.004, efficiency=0.5).warnings


def test_a_village_takes_21_modules():
    found = run("solar-pumping", module_wp=64).results
    assert (round(found["peak_power_wp"]), found["modules"]) == (1342, 21)
    assert failed(run("solar-pumping", head_m=122)) == {"head"}


def test_a_wind_pump_follows_the_rule_of_thumb():
    rotor = run("wind-pumping").results["least_rotor_m"]
    assert 0.69 * 5**3 * rotor**2 / 41 == pytest.approx(18, rel=0.01)
    assert failed(run("wind-pumping", wind_speed_m_s=2)) == {"wind", "rotor"}


def test_sets_are_sized_from_a_flow_and_a_head():
    given = (symbol("Q", 54, "m³/h"), *(symbol("x", value) for value in (120, 2, 0.875, 0.8)))
    sets = write_pump_sets(NoteBuilder(""), *given)
    assert (float(sets.power), float(sets.motor)) == pytest.approx((25.2, 15), rel=2e-3)


def test_a_borehole_pump_stays_under_water_whatever_its_npsh():
    note = run("pump-suction", kind="borehole", axis_level_m=501)
    assert (note.results["highest_axis_level_m"], failed(note)) == (498, {"submergence"})
