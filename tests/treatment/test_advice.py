"""Warnings, and the figures that a refusal advises."""

import re

import pytest

from calcnote import InputError
from tests.treatment.plants import failed, plant, warned


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"population": 800}, "Heated digesters"),
        ({"population": 300_000}, "drying beds cover"),
        ({"temperature_c": 8, "method": "loading"}, "no account of temperature"),
        ({"temperature_c": 8, "stabilisation": "aerobic"}, "is slow at"),
        ({"wet_weather_l_s": 300, "storm_overflow": False}, "10.8 times its mean"),
        ({"treatment_goal": "carbon", "summer_temperature_c": 24}, "nitrifies"),
    ],
)
def test_a_doubtful_choice_is_pointed_out(inputs, words):
    assert words in warned(plant(**{"method": "a131"} | inputs))


@pytest.mark.parametrize("inputs", [{"method": "a131"}, {"mass_load": 0.4}, {"process": "ponds"}])
def test_a_usual_plant_has_no_warning(inputs):
    assert not plant(**inputs).warnings


def test_the_oxygen_of_an_unwanted_nitrification_is_that_of_a131():
    settings = {"mass_load": 0.1, "primary": False, "return_liquors": False}
    quoted = re.search(r"up to (\d+)", warned(plant(**settings)))[1]
    counted = plant(**settings, method="a131").result("a131.nitrogen_oxygen_kg_d")
    assert int(quoted) == pytest.approx(counted, rel=0.06)  # less what the wasted sludge holds


@pytest.mark.parametrize(
    ("inputs", "name", "pattern"),
    [
        ({"method": "a131", "treatment_goal": "denitrification"}, "effluent_nitrate_mg_l", "for"),
        ({"process": "ponds", "coldest_month_c": 3}, "maturation_days", "water"),
    ],
)
def test_the_figure_that_a_refusal_advises_is_accepted(inputs, name, pattern):
    with pytest.raises(InputError) as caught:
        plant(**inputs)
    advised = int(re.search(rf"{pattern} (\d+)", str(caught.value))[1])
    assert "effluent-coliforms" not in failed(plant(**inputs, **{name: advised}))


def test_sludge_thickens_for_less_time_in_water_that_holds_nitrate():
    """A 131 allows 1 to 1.5 h with nitrification alone."""
    found = plant(method="a131").result("a131.bottom_solids_g_l")
    assert found == pytest.approx(1000 / 120 * 1.5 ** (1 / 3))
    assert failed(plant(method="a131", thickening_hours=2)) == {"clarifier-thickening"}
