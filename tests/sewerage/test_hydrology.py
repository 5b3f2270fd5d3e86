import numpy as np
import pytest

from calcnote import InputError
from sewerage.calc.hydrology import Caquot
from tests.sewerage.networks import chain, failures, laid_chain, run

REGION_I = {"montana_a": 5.9, "montana_b": -0.59}
BASINS = {"B1": (10, 0.6, 0.01, 500), "B2": (6, 0.4, 0.02, 600), "B3": (8, 0.7, 0.01, 300)}


def basin(name, manhole="M0", **more):
    columns = ("area_ha", "runoff_coefficient", "slope", "length_m")
    return {"id": name, "manhole": manhole, **dict(zip(columns, BASINS[name], strict=True)), **more}


def flows(note):
    return [pipe["flow_l_s"] for pipe in note.results["pipes"].values()]


def unloaded(count, **settings):
    return laid_chain(count, flow=None) | settings


@pytest.mark.parametrize(("name", "flow"), [("B1", 1413), ("B2", 548), ("B3", 1812)])
def test_caquot_gives_the_worked_flows(name, flow):
    inputs = {key: value for key, value in basin(name).items() if key not in ("id", "manhole")}
    note = run("catchment", inputs | REGION_I | {"method": "caquot"})
    assert note.result("flow_l_s") == pytest.approx(flow, abs=0.6)
    assert not failures(note)


@pytest.mark.parametrize(
    ("how", "other", "slope", "formula", "kept"),
    [
        ("series", "B3", 0.01, 2.197, 2.197),
        ("series", "B2", 0.014164, 1.383, 1.413),
        ("parallel", "B2", 0.012794, 2.149, 1.961),
    ],
)
def test_caquot_assemblies_keep_within_their_bounds(how, other, slope, formula, kept):
    caquot = Caquot(5.9, -0.59, "0.84b/u")
    whole = getattr(caquot, how)([caquot.single(name, *BASINS[name]) for name in ("B1", other)])
    assert (whole.slope, whole.raw * whole.correction) == pytest.approx((slope, formula), rel=5e-4)
    catchments = [basin("B1"), basin(other, "M1", assembly=how)]
    note = run("sewer-check", unloaded(2, storm_method="caquot", catchments=catchments) | REGION_I)
    assert flows(note) == pytest.approx([1413, 1000 * kept], abs=0.7)


def test_the_later_form_of_the_elongation_differs_by_twelve_percent():
    old, new = (
        Caquot(5.9, -0.59, form).single("B3", *BASINS["B3"]) for form in ("0.84b/u", "0.7b")
    )
    assert old.flow / new.flow == pytest.approx(1.12, abs=0.005)


def test_caquot_names_the_basins_outside_its_limits():
    catchments = [
        basin("B1", area_ha=250, slope=0.001),
        basin("B2", "M1", runoff_coefficient=0.1, slope=0.06),
    ]
    found = failures(
        run("sewer-check", unloaded(2, storm_method="caquot", catchments=catchments) | REGION_I)
    )
    assert "B1" in found["caquot-area"]
    assert (found["caquot-runoff"], found["caquot-steep"]) == (["B2"], ["B2"])
    assert {"caquot-flat", "caquot-spread"} <= found.keys()


def test_times_of_concentration_match_the_worked_figures():
    inputs = {
        "area_ha": 1200,
        "length_m": 6000,
        "slope": 0.02,
        "height_m": 70,
        "runoff_coefficient": 0.3,
    }
    results = run("catchment", inputs | REGION_I).results
    times = [results[f"{name}_min"] for name in ("kirpich", "giandotti", "ventura", "passini")]
    assert times == pytest.approx([71.3, 204.9, 186.9, 190.6], abs=0.1)


def test_times_accumulate_down_the_network():
    catchments = [basin("B1", concentration_min=10), basin("B3", "M1", concentration_min=8)]
    network = laid_chain(2, flow=None, length=600) | {
        "storm_method": "rational-time",
        "catchments": catchments,
    }
    later = 10 + 600 / (75 * 0.125 ** (2 / 3) * 0.005**0.5) / 60
    expected = [10_000 / 60 * 5.9 * t**-0.59 * area for t, area in ((10, 6), (later, 11.6))]
    assert flows(run("sewer-check", network | REGION_I)) == pytest.approx(expected)


def test_a_longer_time_never_lowers_the_flow():
    network = unloaded(4, storm_method="rational-time", catchments=[basin("B1")])
    assert len(set(flows(run("sewer-check", network | REGION_I)))) == 1


@pytest.mark.parametrize(
    ("system", "flow"), [("combined", 610), ("foul", 10), ("storm", 600), ("pseudo-separate", 190)]
)
def test_each_system_admits_its_own_waters(system, flow):
    network = laid_chain(1, flow=10) | {"system": system, "catchments": [basin("B1")]}
    assert flows(run("sewer-check", network | {"rain_l_s_ha": 100})) == pytest.approx([flow])


def test_the_peak_factor_applies_to_the_accumulated_flow():
    catchments = [
        {"id": "a", "manhole": "M0", "population": 10},
        {"id": "b", "manhole": "M1", "population": 990, "industrial_l_s": 3},
    ]
    network = unloaded(2, system="foul", catchments=catchments, infiltration_l_s_km=10)
    note = run("sewer-check", network | {"consumption_m3_d": 25 * 86.4 / 0.8})
    assert flows(note) == pytest.approx([4 * 0.25 + 0.5, 2 * 25 + 2 * 3 + 1])
    assert note.result("outfall.dry_weather_l_s") == pytest.approx(25 + 3 + 1)


def test_a_typed_peak_replaces_the_pipes_share_and_gives_back_its_mean():
    note = run("sewer-check", laid_chain(1, flow=50) | {"consumption_m3_d": 9999})
    outfall = note.result("outfall")
    assert (outfall["peak_dry_weather_l_s"], outfall["dry_weather_l_s"]) == pytest.approx((50, 25))


def test_surfaces_without_rain_are_refused():
    with pytest.raises(InputError, match="rain_l_s_ha"):
        run("sewer-design", chain([10, 9], area_ha=1, runoff_coefficient=0.5))


@pytest.mark.parametrize(
    ("convention", "a", "b"),
    [
        ("mm/min", 6.8, -0.6),
        ("mm/min", 6.8, 0.6),
        ("mm/h", 408, 0.6),
        ("mm/h-hours", 34.975, 0.6),
        ("l/s/ha", 1133.33, -0.6),
    ],
)
def test_every_convention_gives_the_same_rain(convention, a, b):
    rows = [{"return_period_years": 10, "a": a, "b": b}]
    note = run("rainfall", {"coefficients": rows, "convention": convention, "duration_min": 30})
    assert (note.result("intensity_l_s_ha"), note.result("b")) == pytest.approx(
        (147.26, -0.6), rel=1e-4
    )


def test_rain_in_the_wrong_unit_or_for_another_period_is_caught():
    rows = [{"return_period_years": 10, "a": 408, "b": 0.6}]
    assert "plausible-high" in failures(run("rainfall", {"coefficients": rows}))
    with pytest.raises(InputError, match="Periods given: 1, 2, 5, 10"):
        run("rainfall", {"source": "region-2", "return_period_years": 20})


def test_the_basin_holds_the_worked_volume():
    inputs = {"active_area_ha": 6, "outflow_l_s": 50, "montana_a": 15.096, "montana_b": -0.803}
    note = run("retention-basin", inputs)
    found = [note.result(name) for name in ("critical_duration_min", "volume_m3", "emptying_h")]
    assert found == pytest.approx([162.1, 1982, 11.0], rel=2e-3)
    minutes = np.arange(1, 2000, 0.1)
    assert found[1] == pytest.approx((60 * 15.096 * minutes**0.197 - 3 * minutes).max())
    assert set(failures(run("retention-basin", inputs | {"outflow_l_s": 5}))) == {
        "fitted-to",
        "emptying",
    }


def test_the_overflow_conserves_water_and_its_weir_passes_the_spill():
    inputs = {
        "wet_weather_l_s": 1200,
        "dry_weather_l_s": 30,
        "peak_dry_weather_l_s": 60,
        "inlet_diameter_mm": 1200,
    }
    found = run("storm-overflow", inputs).results
    assert (found["to_plant_l_s"], found["spilled_l_s"]) == (90, 1110)
    assert 0.4 * found["weir_length_m"] / 1.5 * 19.62**0.5 * 0.48**1.5 == pytest.approx(1.11)
    assert run("storm-overflow", inputs | {"dilution": 1}).result("to_plant_l_s") == 60
    assert "approach" in failures(run("storm-overflow", inputs | {"inlet_diameter_mm": 600}))


def test_a_widened_overflow_keeps_its_water_within_the_sewer():
    flows = {"wet_weather_l_s": 9000, "dry_weather_l_s": 50, "peak_dry_weather_l_s": 90}
    sewer = {"sewer_diameter_mm": 1800, "sewer_invert_m": 100}
    found = run("storm-overflow", flows | sewer | {"inlet_diameter_mm": 2500}).results
    assert (found["invert_m"] + 2.5, found["crest_level_m"]) == pytest.approx((101.8, 100.8))
    assert (
        run("storm-overflow", flows | sewer | {"inlet_diameter_mm": 1800}).result("invert_m") == 100
    )


def test_a_catchment_quicker_than_the_rain_was_fitted_fails_a_check():
    roof = {"area_ha": 0.5, "runoff_coefficient": 0.9, "length_m": 80, "slope": 0.05}
    note = run("catchment", roof | {"montana_a": 5.9, "montana_b": -0.59})
    assert (note.result("concentration_min") < 2, set(failures(note))) == (True, {"fitted-from"})


def test_no_inflow_starts_the_pump_of_a_wet_well_too_often():
    inputs = {"peak_flow_l_s": 30, "mean_flow_l_s": 14, "inlet_invert_m": 96, "lift_m": 5}
    found = run("wet-well", inputs).results
    inflow, volume = np.linspace(0.001, 0.029, 281), found["useful_volume_m3"]
    assert (3600 / (volume / inflow + volume / (0.03 - inflow))).max() == pytest.approx(6)
    assert found["total_head_m"] == pytest.approx(101 - found["stop_level_m"] + 1)
    assert found["power_kw"] == pytest.approx(9.81 * 0.03 * found["total_head_m"] / 0.65 / 0.9)
