"""The surge solver against Joukowsky, Vibert, a steady flow and conservation of water."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Locale
from hydraulics.calc.mains.walls import celerity_of
from hydraulics.calc.surge.boundaries import AirVessel, ClosingValve, Pumps, Station, tank
from hydraulics.calc.surge.characteristics import History, Pipeline, lay_grid, simulate
from tests.hydraulics.mains_support import failed, rising, run, survey
from tests.support import load_case

AREA = math.pi * 0.01  # of a 200 mm bore
STATION = {"flow_l_s": 30, "suction_level_m": 100, "static_head_m": 60}
VALVE = load_case("valve-closure")["inputs"]


def findings(note):
    return " ".join(Locale().text(b.text) for b in note.blocks if b.detail == "finding")


def line_of(*columns):
    return Pipeline(*(np.array(values, dtype=float) for values in columns))


@pytest.fixture(scope="module")
def main():
    return STATION | {"profile": rising().results["profile"]}


@pytest.mark.parametrize(
    ("material", "bore", "wall", "allievi"),
    [
        ("steel", 600, 5, 951),
        ("ductile-iron", 200, 6.3, 1201),
        ("pvc", 96.8, 6.6, 429),
        ("pe100", 96.8, 6.6, 278),
    ],
)
def test_celerity_agrees_with_allievis_coefficients(material, bore, wall, allievi):
    assert celerity_of(material, bore, wall) == pytest.approx(allievi, rel=0.025)


def test_a_sudden_closure_without_friction_gives_joukowsky():
    results = run(
        "valve-closure", **VALVE | {"friction_factor": 0, "closure_s": 0, "flow_l_s": 200}
    ).results
    surge = 1200 * 0.2 / (math.pi * 0.25**2) / 9.81
    assert (results["max_head_m"], results["min_head_m"]) == pytest.approx(
        (150 + surge, 150 - surge)
    )


def test_a_wave_splits_at_a_change_of_pipe_by_the_impedances():
    line = line_of([0, 1000, 1500], [100] * 3, [0.4, 0.2], [1000, 500], [0.03] * 2)
    found = simulate(lay_grid(line, 20, 1.5), tank(100), ClosingValve(0.03, 100, 0, 0, 1))
    wide, narrow = 1000 / (9.81 * 4 * AREA), 500 / (9.81 * AREA)
    assert found.highest[8] - 100 == pytest.approx(narrow * 0.03 * 2 * wide / (wide + narrow))


def test_vibert_gives_the_worked_vessel():
    pipe = {"flow_l_s": 1000 * AREA, "length_m": 1200, "diameter_mm": 200}
    results = run("air-vessel", static_pressure_m=60, max_pressure_m=120, **pipe).results
    found = [results[name] for name in ("air_volume_m3", "max_air_volume_m3", "min_pressure_m")]
    assert found == pytest.approx([0.174, 0.291, 31.9], rel=3e-3)


def test_a_stiff_pipe_without_losses_meets_vibert():
    grid = lay_grid(line_of([0, 1200], [60, 60], [0.2], [12_000], [AREA]), 8, 22)
    vessel = AirVessel(0.1743, 60, -10, 1, 0, 0, grid.step_s, History.over(grid.steps, 0.1743))
    found = simulate(grid, Station(Pumps(-50, 137.5, 27.5 / AREA**2, 0), vessel), tank(60))
    assert (found.highest[0] + 10, found.lowest[0] + 10) == pytest.approx((130, 41.9), rel=3e-3)
    assert max(vessel.history.values) == pytest.approx(0.291, rel=3e-3)


@given(
    st.lists(
        st.tuples(
            st.floats(50, 2000),
            st.floats(0, 20),
            st.floats(0.1, 0.5),
            st.floats(200, 1300),
            st.floats(0, 0.005),
        ),
        min_size=1,
        max_size=5,
    ),
    st.integers(8, 40),
)
def test_with_no_event_the_flow_stays_steady(spans, reaches):
    lengths, losses, bores, celerities, draws = np.array(spans).T
    heads, flows = 300 - np.append(0, np.cumsum(losses)), 0.05 - np.cumsum(draws)
    line = Pipeline(np.append(0, np.cumsum(lengths)), heads, bores, celerities, flows)
    grid = lay_grid(line, reaches, 4 * line.travel_s)
    vessel = AirVessel(0.5, 300, 190, 1.2, 10, 100, grid.step_s, History.over(grid.steps, 0.5))
    station = Station(Pumps(200, 125, 25 / flows[0] ** 2, math.inf), vessel)
    found = simulate(grid, station, ClosingValve(flows[-1], heads[-1], 0, math.inf, 1))
    assert np.abs([found.highest - grid.head, found.lowest - grid.head]).max() < 1e-6


def test_a_throttled_vessel_with_friction_agrees_with_an_integrated_rigid_column():
    from scipy.integrate import solve_ivp

    pipe = {"length_m": 500, "diameter_mm": 200, "celerity_m_s": 2000, "headloss_m": 5}
    results = run(
        "pump-trip",
        vessel="given",
        air_volume_m3=1,
        inflow_percent=35,
        suction_level_m=0,
        static_head_m=60,
        flow_l_s=30,
        **pipe,
    ).results

    def column(time, state):
        flow, air = state
        orifice = 0.6 * AREA * (0.75 if flow > 0 else 0.35) ** 2
        head = 75.33 / air**1.2 - 10.33 - flow * abs(flow) / (19.62 * orifice**2)
        return 9.81 * AREA / 500 * (head - 60 - 5 * flow * abs(flow) / 0.03**2), flow

    air = solve_ivp(column, (0, 20), (0.03, 1), max_step=0.05).y[1].max()
    assert results["max_air_volume_m3"] - 1 == pytest.approx(air - 1, rel=0.01)
    assert results["min_head_m"] == pytest.approx(75.33 / air**1.2 - 10.33, abs=0.3)


def test_an_unprotected_trip_is_flagged_below_the_vapour_pressure(main):
    note = run("pump-trip", vessel="none", **main)
    assert note.results["below_vapour_pressure"]
    assert {"vapour", "least-pressure"} == failed(note).keys()
    assert [c.status for c in note.checks if c.key == "pressure-class"] == ["not-evaluated"]
    assert "the highest pressure is not known" in findings(note)
    for sheet in ("pressure-test", "main-summary"):
        built_on = run(sheet, profile=main["profile"], envelope=note.results["envelope"])
        assert "falls to the vapour pressure" in Locale().text(built_on.warnings[0])


def test_a_very_short_main_asks_for_the_inertia_that_spares_its_vessel():
    levels = {"suction_level_m": 98, "static_head_m": 20, "flow_l_s": 15, "reaches": 8}
    pipe = {"length_m": 25, "diameter_mm": 130, "celerity_m_s": 1250, "headloss_m": 0.3}
    sudden = run("pump-trip", **levels, **pipe)
    assert "give their inertia" in Locale().text(sudden.warnings[0])
    slowing = run("pump-trip", inertia_kg_m2=0.02, speed_rpm=2900, **levels, **pipe)
    assert (slowing.results["vessel_m3"], slowing.warnings) == (0, [])


def test_the_vessel_found_holds_on_a_finer_grid_and_a_smaller_one_fails(main):
    note = run("pump-trip", **main)
    found, given_air = note.results, {"vessel": "given", **main}
    assert failed(note) == {}
    assert found["works"][0]["size"] == found["vessel_m3"] >= 1.25 * found["max_air_volume_m3"]
    assert failed(run("pump-trip", air_volume_m3=0.85 * found["air_volume_m3"], **given_air))
    finer = run("pump-trip", air_volume_m3=found["air_volume_m3"], reaches=400, **given_air).results
    for name in ("max_pressure_m", "min_pressure_m"):
        assert finer[name] == pytest.approx(found[name], abs=0.2)


def test_a_trip_is_protected_at_both_extreme_levels(main):
    levels = {"largest_flow_l_s": 36, "level_range_m": 3, "delivery_range_m": 1}
    both = run("pump-trip", reaches=24, **main, **levels)
    assert failed(both) == {}
    assert (
        both.results["air_volume_m3"]
        > run("pump-trip", reaches=24, **main).results["air_volume_m3"]
    )
    vessel = {"vessel": "given", "air_volume_m3": both.results["air_volume_m3"], "reaches": 24}
    vessel["inflow_percent"] = both.results["inflow_orifice_mm"] / 2
    other = {"flow_l_s": 36, "suction_level_m": 103, "static_head_m": 56}
    alone = [run("pump-trip", **vessel, **main | changes).results for changes in ({}, other)]
    for name, worst in (
        ("min_pressure_m", min),
        ("max_pressure_m", max),
        ("max_air_volume_m3", max),
    ):
        assert both.results[name] == pytest.approx(worst(found[name] for found in alone))


def test_a_head_held_by_a_valve_is_not_silently_taken_for_a_tank():
    ridge = rising(survey=survey([(0, 102), (1500, 190), (3000, 156)])).results
    lift = {"profile": ridge["profile"], "static_head_m": ridge["static_head_m"]}
    note = run("pump-trip", vessel="none", reaches=8, **STATION | lift)
    assert "held by a valve" in Locale().text(note.warnings[0])


def test_inertia_softens_the_fall(main):
    lows = [
        run("pump-trip", vessel="none", inertia_kg_m2=inertia, **main).results["min_pressure_m"]
        for inertia in (0, 3, 30)
    ]
    assert lows[0] < lows[1] < lows[2]
    assert lows[2] > 0


def test_a_relief_valve_caps_the_peak_at_either_end(main):
    relief = {"relief_diameter_mm": 200, "relief_setting_bar": 18}
    capped = run("valve-closure", **VALVE | relief).results
    assert 18 < capped["max_head_m"] * 0.0981 < 19.8
    relief = {"relief_diameter_mm": 60, "relief_setting_bar": 8}
    capped = run("pump-trip", vessel="none", **main, **relief).results
    assert 8 < (capped["max_head_m"] - main["profile"][0]["pipe_m"]) * 0.0981 < 8.8
    with pytest.raises(InputError, match="open in normal service"):
        run("pump-trip", **main, **relief | {"relief_setting_bar": 5})


def test_when_no_vessel_suffices_the_note_names_the_cause(main):
    note = run("pump-trip", least_pressure_m=6, reaches=8, **main)
    assert "the pressure falls to 4.9\xa0m at 3+000" in Locale().text(note.warnings[0])
    assert note.results["works"] == []


def test_too_fast_a_closure_is_given_a_time_that_holds():
    profile = [{"chainage_m": 0, "pipe_m": 145}, {"chainage_m": 600, "pipe_m": 0}]
    inputs = VALVE | {"profile": profile, "pressure_class_bar": 20, "duration_s": None}
    note = run("valve-closure", **inputs)
    assert "pressure-class" in failed(note)
    assert "the pressures leave their limits" in findings(note)
    assert (
        failed(run("valve-closure", **inputs | {"closure_s": note.results["safe_closure_s"]})) == {}
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"duration_s": 1e9}, "duration_s"),
        ({"duration_s": 80_000}, "time steps; the limit is"),
        ({"length_m": 0.1, "duration_s": 100}, "time steps; the limit is"),
        ({"flow_l_s": 5000}, "cannot carry this flow"),
        ({"celerity_m_s": None}, "link a long profile"),
    ],
)
def test_what_cannot_be_simulated_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        run("valve-closure", **VALVE | changes)


def test_a_history_keeps_its_extremes_in_bounded_memory():
    history = History.over(30_000, 0)
    for step in range(30_000):
        history.add(step, {777: 5, 778: -4}.get(step, 0))
    assert (max(history.values), min(history.values), len(history.values) <= 601) == (5, -4, True)
