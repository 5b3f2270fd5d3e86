"""Each method against a worked example."""

import math

import pytest

from calcnote import InputError
from calcnote.registry import get_calculation
from tests.support import assert_sound, load_case
from tests.treatment.plants import failed, plant

BORDJ = load_case("activated-sludge-bordj")
A131 = {
    "per_capita_l_d": 250,
    "wet_weather_factor": 2.4,
    "method": "a131",
    "treatment_goal": "denitrification",
    "primary": False,
    "grit_tss_removal": 0,
    "return_liquors": False,
}
PONDS = {
    "population": 10_000,
    "per_capita_l_d": 125,
    "bod_g_d": 40,
    "process": "ponds",
    "coldest_month_c": 15,
    "dimension_step_m": 0.01,
}


def first_sizing(**changes):
    return get_calculation("activated-sludge").run(BORDJ["inputs"] | changes)


def assert_figures(note, expected, rel):
    assert_sound(note)
    assert {path: note.result(path) for path in expected} == pytest.approx(expected, rel=rel)


def test_a131_sizes_the_worked_plant_of_20_000_people():
    expected = {
        "daily_flow_m3": 4000,
        "admitted_flow_m3_h": 400,
        "a131.nitrified_mg_l": 38,
        "a131.denitrified_mg_l": 28,
        "a131.anoxic_share": 0.2,
        "a131.recirculation": 2.8,
        "a131.aerobic_age_d": 8.21,
        "sludge_age_d": 10.27,
        "aeration.production_kg_d": 1318,
        "a131.mass_kg": 13_530,
        "a131.bottom_solids_g_l": 10.5,
        "a131.allowed_solids_g_l": 3.15,
        "aeration.needed_m3": 4295,
        "a131.carbon_oxygen_kg_d": 1293,
        "a131.nitrogen_oxygen_kg_d": 654,
        "a131.regained_oxygen_kg_d": 325,
        "oxygen_kg_d": 1621,
        "aeration.peak_oxygen_kg_h": 108.4,
        "clarifier.sludge_volume_l_m3": 378,
        "clarifier.design_upflow_m_h": 1.323,
        "clarifier.needed_m2": 302,
        "clarifier.needed_depth_m": 4.54,
        "effluent.nitrogen_mg_l": 12,
        "effluent.kjeldahl_mg_l": 2,
    }
    assert_figures(plant(**A131), expected, 0.002)


@pytest.mark.parametrize(
    ("population", "temperature", "days"),
    [(20_000, 10, 10.0), (20_000, 12, 8.2), (100_000, 10, 8.0), (100_000, 12, 6.6)],
)
def test_a131_gives_the_tabulated_ages_for_nitrification(population, temperature, days):
    changes = {"treatment_goal": "nitrification", "temperature_c": temperature}
    note = plant(**A131 | changes, population=population)
    assert note.result("sludge_age_d") == pytest.approx(days, abs=0.06)


@pytest.mark.parametrize(
    ("way", "sludge", "metal"),
    [
        ("iron", 6.8 * 4.5, 2.7 * 4.5),
        ("aluminium", 5.3 * 4.5, 1.3 * 4.5),
        ("biological", 3 * 3 + 6.8 * 1.5, 2.7 * 1.5),
    ],
)
def test_phosphorus_removal_reaches_its_target_and_adds_its_sludge(way, sludge, metal):
    """Of 9 mg/l, growth takes 3 and 1.5 may stay, in 4 000 m³ a day."""
    expected = {
        "effluent.phosphorus_mg_l": 1.5,
        "a131.phosphorus_sludge_kg_d": 4 * sludge,
        "a131.precipitant_kg_d": 4 * metal,
    }
    assert_figures(plant(**A131, phosphorus_removal=way), expected, 1e-6)


def test_ponds_size_the_worked_example_of_1000_m3_a_day():
    expected = {
        "anaerobic.needed_m3": 2000,
        "anaerobic.days": 2,
        "anaerobic.bod_mg_l": 200,
        "facultative.allowed_kg_ha_d": 166.7,
        "facultative.needed_m2": 11_998,
        "facultative.days": 18.44,
        "facultative.bod_mg_l": 81.8,
        "facultative.coliforms": 7.46e5,
        "maturation.needed_days": 9.6,
        "maturation.coliforms": 6.51e4,
        "polishing.series": 3,
        "effluent_coliforms": 837,
    }
    assert_figures(plant(**PONDS), expected, 0.003)
    faster = plant(**PONDS, facultative_rate_per_day=0.3)
    assert faster.result("facultative.bod_mg_l") == pytest.approx(37.5, rel=0.003)


@pytest.mark.parametrize(
    ("temperature", "surface", "volumetric"),
    [(10, 100, 100), (12, 124, 140), (20, 253, 300), (25, 350, 350), (30, 350, 350)],
)
def test_pond_loadings_follow_the_coldest_month(temperature, surface, volumetric):
    note = plant(**PONDS | {"coldest_month_c": temperature})
    assert note.result("facultative.allowed_kg_ha_d") == pytest.approx(surface, abs=0.6)
    assert note.result("anaerobic.needed_m3") == pytest.approx(400_000 / volumetric)


def test_filtered_samples_leave_the_algae_out():
    whole, filtered = plant(**PONDS), plant(**PONDS, filtered_samples=True)
    assert filtered.result("effluent.bod_mg_l") == pytest.approx(
        0.3 * whole.result("effluent.bod_mg_l")
    )
    assert (failed(whole), failed(filtered)) == (
        {"effluent-bod", "effluent-cod", "effluent-tss"},
        set(),
    )


def test_the_first_sizing_finds_the_volume_for_a_target_effluent_or_loading():
    by_effluent = first_sizing(aeration_m3=None, target_bod_mg_l=17.50432)
    by_loading = first_sizing(aeration_m3=None, mass_load=3629.22 / 19_200)
    assert [n.result("aeration_m3") for n in (by_effluent, by_loading)] == pytest.approx(
        [4800] * 2, 1e-4
    )
    assert_sound(by_effluent)


def test_the_first_sizing_takes_the_grit_out_before_the_primary_tank():
    note = first_sizing(grit_tss_removal=0.24)
    assert note.result("primary_sludge_kg_d") == pytest.approx(0.6 * 5139.53, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"sludge_volume_index": 240}, "sludge_volume_index"),
        ({"aeration_m3": 30_000}, "aeration_m3"),
        ({"effluent_tss_mg_l": 200}, "effluent_tss_mg_l"),
        ({"population": 0}, "population"),
        ({"cod_mg_l": 100}, "cod_mg_l"),
    ],
)
def test_the_first_sizing_names_an_impossible_input(changes, field):
    with pytest.raises(InputError) as caught:
        first_sizing(**changes)
    assert [problem.field for problem in caught.value.problems] == [field]


def test_the_headworks_follow_their_formulas():
    """Poleni's weir, Q/4z for the well, and Q = K·b·h^1.5 for the venturi, at 200 m³/h."""
    note = plant(wet_weather_l_s=1000 + 200 / 3.6, grit_depth_m=0.4, dimension_step_m=0.01)
    crest = 1.5 / (0.6 * math.sqrt(2 * 9.81) * 0.4**1.5)
    assert note.result("structures.overflow.length_m") == pytest.approx(crest, abs=0.01)
    assert note.result("lift.needed_m3") == pytest.approx(100 / (4 * 6))
    assert note.result("grit.throat_m") == math.ceil(100 / 36 / (1.93 * 0.4**1.5)) / 100
    assert note.result("screens.needed_m2") == pytest.approx(200 / 3600 / (0.8 * 2 / 3 * 0.6))
    assert note.result("screens.screenings_l_d") == pytest.approx(14 / 2 * 20_000 / 365)


def test_the_sludge_line_carries_each_stages_own_outflow():
    note = plant(return_liquors=False, thickened_g_l=50, cogeneration=True, dimension_step_m=0.01)
    fresh = note.result("primary_sludge_kg_d") + note.result("excess_sludge_kg_d")
    thickened = 0.92 * fresh
    destroyed = 0.45 * 0.8 * thickened
    expected = {
        "digester.volume_m3": 25 * thickened / 50,
        "biogas_m3_d": 0.75 * destroyed,
        "digester.electricity_kwh_d": 0.33 * 6.4 * 0.75 * destroyed,
        "sludge_kg_d": 0.98 * (thickened - destroyed),
    }
    assert_figures(note, expected, 0.004)


@pytest.mark.parametrize("factor", [2, 5])
def test_the_clarifiers_of_the_loading_method_hold_their_sludge_in_wet_weather(factor):
    """3.5 g/l of volatile solids are 4.375 g/l in all, and settle to 525 l/m³."""
    note = plant(wet_weather_factor=factor, return_liquors=False)
    upflow = note.result("admitted_flow_m3_h") / note.result("clarifier.area_m2")
    assert 400 < 525 * upflow <= 500
    assert "clarifier-sludge-load" in failed(
        plant(wet_weather_factor=factor, clarifier_diameter_m=11)
    )


def test_a131_sizes_the_tanks_in_winter_and_the_aerators_in_summer():
    winter, both = plant(**A131), plant(**A131, summer_temperature_c=24)
    aged = 10.27 * 1.072**9
    carbon = 1200 * (0.56 + 0.15 * aged / (1 + 0.17 * aged))
    peak, saturation = (carbon - 325 + 2.5 * 654) / 24, 8.42  # mg/l at 24 °C
    power = peak * saturation / (0.7 * (saturation - 2)) / 2
    assert_figures(
        both, {"aeration.aerators_kw": power, "aeration_m3": winter.result("aeration_m3")}, 0.002
    )


def test_precipitated_sludge_gives_no_gas():
    plain, dosed = (
        plant(**A131 | {"effluent_tss_mg_l": 0}, phosphorus_removal=way) for way in ("none", "iron")
    )
    assert dosed.result("sludge_kg_d") > plain.result("sludge_kg_d") + 100
    assert dosed.result("biogas_m3_d") == pytest.approx(plain.result("biogas_m3_d"))
