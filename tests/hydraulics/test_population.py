import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError
from calcnote.registry import get_calculation
from tests.support import assert_sound

TOWN = {"population": 10_000, "base_year": 2020, "growth_percent": 2, "horizons": [2045]}


def project(**changes):
    note = get_calculation("population").run(TOWN | changes)
    assert_sound(note)
    return note.results


def censuses(counts, locality=""):
    return [{"year": y, "population": p, "locality": locality} for y, p in counts.items()]


@pytest.mark.parametrize(
    ("people", "year", "percent", "printed"),
    [
        (133_181, 2005, 1.76, {2010: 145_321, 2015: 158_567, 2020: 173_021, 2025: 188_792}),
        (66_704, 1977, 3.5, {1985: 87_836}),
        (89_686, 1985, 3.2, {2000: 143_853}),
        (500_000, 2000, 1.1, {2010: 557_804}),
        (500, 2007, 1.5, {2010: 523, 2016: 572}),
    ],
)
def test_geometric_growth_gives_the_figures_of_real_studies(people, year, percent, printed):
    found = project(population=people, base_year=year, growth_percent=percent, horizons=[*printed])
    for horizon, expected in printed.items():
        assert found["horizons"][str(horizon)]["population"] == pytest.approx(expected, abs=1)


def test_a_population_that_does_not_grow_has_no_table_or_chart():
    note = get_calculation("population").run(TOWN | {"growth_percent": 0})
    assert note.results["population"] == 10_000
    assert not {"table", "chart"} & {block.kind for block in note.blocks}


def test_arithmetic_growth_gains_the_same_number_each_year():
    assert project(growth_model="arithmetic")["population"] == pytest.approx(15_000)


def test_growth_to_saturation_solves_its_differential_equation():
    people, decay = 10_000, 0.02 * 10_000 / 4000
    for _ in range(25_000):
        people += decay * (14_000 - people) / 1000
    found = project(growth_model="saturation", saturation_population=14_000)
    assert found["population"] == pytest.approx(people, rel=1e-5)


def test_dwellings_give_the_population():
    found = project(basis="dwellings", dwellings=5000, people_per_dwelling=7)
    assert found["base_population"] == 35_000


def test_localities_grow_at_their_own_rate_or_the_common_one():
    rows = [{"name": "A", "population": 100}, {"name": "B", "population": 50, "growth_percent": 0}]
    found = project(basis="localities", localities=rows, horizons=[2045, 2030, 2030])
    assert found["population"] == pytest.approx(100 * 1.02**25 + 50)
    assert [row["year"] for row in found["projection"] if row["horizon"]] == [2020, 2030, 2045]


@given(st.sampled_from(["geometric", "arithmetic"]), st.floats(-2, 2.5))
def test_a_fit_finds_the_law_that_made_the_censuses(law, percent):
    def at(year):
        rate, span = percent / 100, year - 2020
        return 8000 * ((1 + rate) ** span if law == "geometric" else 1 + rate * span)

    rows = censuses({year: at(year) for year in (1987, 1998, 2008, 2020)})
    found = project(basis="censuses", censuses=rows, growth_model=law)
    assert found["population"] == pytest.approx(at(2045))


def test_a_fit_finds_the_ceiling():
    rows = censuses({y: 50_000 - 30_000 * math.exp(-0.04 * (y - 1980)) for y in (1980, 1995, 2014)})
    found = project(basis="censuses", censuses=rows, growth_model="saturation")
    assert found["localities"][0]["saturation_population"] == pytest.approx(50_000, rel=1e-4)
    assert found["population"] == pytest.approx(50_000 - 30_000 * math.exp(-2.6), rel=1e-4)


def test_each_locality_is_fitted_to_its_own_censuses():
    rows = censuses({2000: 100, 2010: 200}, "A") + censuses({2004: 70, 2014: 70}, "B")
    found = project(basis="censuses", censuses=rows, horizons=[2030])
    assert (found["base_year"], found["population"]) == (2014, pytest.approx(870))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"horizons": [2010]}, "The horizon 2010 is before the base year 2020"),
        ({"horizons": [2300]}, "more than 150 years"),
        ({"population": None}, "a value is needed"),
        ({"growth_model": "saturation"}, "population at saturation above"),
        ({"growth_model": "arithmetic", "growth_percent": -5}, "vanishes"),
        ({"basis": "censuses", "censuses": censuses({2000: 5})}, "at least two"),
        ({"basis": "censuses", "censuses": censuses({2000: 5}) * 2}, "given twice"),
        (
            {"basis": "censuses", "censuses": censuses({1900: 1, 1901: 1e9}), "horizons": [2045]},
            "passes ten billion",
        ),
        (
            {
                "basis": "censuses",
                "censuses": censuses({1990: 100, 2000: 200, 2010: 400}),
                "growth_model": "saturation",
            },
            "no slowing",
        ),
    ],
)
def test_what_cannot_be_projected_is_explained(changes, words):
    with pytest.raises(InputError, match=words):
        project(**changes)
