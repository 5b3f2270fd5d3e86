import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError
from calcnote.note import Step
from calcnote.registry import get_calculation
from hydraulics.calc.demand.profiles import PROFILES
from hydraulics.calc.demand.symbols import AVERAGE_DAY
from tests.costing.support import said
from tests.support import assert_sound, load_case

GUELMA = load_case("demand-guelma")["inputs"]
TOWN = {"projection": [{"year": 2030, "population": 8000}], "per_capita_l_d": 150}
TOWN |= {"loss_allowance_percent": 0, "daily_peak_factor": 1.3}


def demand(base=TOWN, **changes):
    note = get_calculation("demand").run(base | changes)
    assert_sound(note)
    return note


def design(base=TOWN, **changes):
    return demand(base, **changes).results["design"]


def test_a_linked_projection_gives_the_same_demand_as_a_law_of_its_own():
    names = ("population", "base_year", "growth_model", "growth_percent", "horizons")
    people = get_calculation("population").run({name: GUELMA[name] for name in names})
    rest = {name: value for name, value in GUELMA.items() if name not in names}
    linked, own = demand(rest, projection=people.results["projection"]), demand(GUELMA)
    assert linked.results["design"] == own.results["design"]
    assert linked.results["yearly_volumes_m3"] == own.results["yearly_volumes_m3"]


def test_a_resource_too_slow_for_the_hours_of_supply_is_pointed_out():
    # The peak day is 18.06 l/s over 24 hours, and so 36.11 l/s over 12.
    resources = [{"name": "Source", "yield_l_s": 20}]
    assert "draws 36.11 l/s" in said(demand(resources=resources, supply_hours=12))
    assert "draws" not in said(demand(resources=resources, supply_hours=24))


def test_a_typed_projection_grows_at_a_constant_rate_between_its_years():
    rows = [{"year": 2032, "population": 400}, {"year": 2030, "population": 100}]
    volumes = demand(projection=rows).results["yearly_volumes_m3"]
    assert volumes == pytest.approx([people * 0.15 * 365 for people in (100, 200, 400)])


def test_a_population_with_no_law_grows_geometrically():
    unsaid = {name: value for name, value in GUELMA.items() if name != "growth_model"}
    assert design(unsaid) == design(GUELMA)


def test_guelma_runs_short_in_2022():
    note = demand(GUELMA)
    assert note.results["first_deficit_year"] == 2022
    assert [(check.status, check.element) for check in note.checks] == [("fail", "2040")]


def test_a_resource_counts_only_in_its_years_and_hours():
    dam = {"name": "Barrage 2", "yield_l_s": 600, "hours_per_day": 12}
    late, timely = ([*GUELMA["resources"], dam | {"from_year": year}] for year in (2025, 2022))
    assert demand(GUELMA, resources=late).results["first_deficit_year"] == 2022
    found = demand(GUELMA, resources=timely).results
    assert found["first_deficit_year"] is None
    assert found["design"]["balance_l_s"] == pytest.approx(300 - 250.6334, abs=1e-3)


def test_guelmas_peak_factor_on_the_mean_flow_gives_its_printed_flows():
    found = demand(GUELMA, hourly_peak_method="mean-flow").results["horizons"]
    peaks = [found[year]["peak_hour_l_s"] for year in ("2015", "2020", "2030")]
    assert peaks == pytest.approx([741.77, 806.90, 955.13], abs=0.02)


def test_guelmas_public_uses_as_a_share_give_its_printed_demand():
    found = design(GUELMA, horizons=[2020], other_uses_percent=20)
    assert found["average_day_m3"] == pytest.approx(51_906.3, abs=0.1)


def test_alpha_and_beta_give_the_peak_and_the_night():
    found = design(hourly_peak_method="alpha-beta")
    assert found["max_day_m3"] == pytest.approx(1560)
    assert found["peak_hour_l_s"] * 3.6 == pytest.approx(114.1, abs=0.05)
    assert found["night_l_s"] * 3.6 == pytest.approx(65 * 0.5 * 0.325)


def test_the_genie_rural_factor_takes_cubic_metres_an_hour_and_stops_at_three():
    factor = design(hourly_peak_method="genie-rural")["hourly_peak_factor"]
    assert factor == pytest.approx(1.5 + 2.5 / 65**0.5)
    assert design(hourly_peak_method="genie-rural", per_capita_l_d=1)["hourly_peak_factor"] == 3


@pytest.mark.parametrize(
    ("name", "peak"),
    [("small-town", 1.68), ("town", 1.5), ("large-town", 1.34), ("city", 1.25), ("rural", 2.04)],
)
def test_each_profile_makes_a_whole_day_and_has_its_known_peak(name, peak):
    assert sum(PROFILES[name]) == pytest.approx(100)
    found = design(hourly_profile=name, hourly_peak_method="profile")
    assert found["hourly_peak_factor"] == pytest.approx(peak, abs=0.005)


def test_efficiencies_and_hours_set_the_three_flows():
    found = design(
        loss_method="efficiencies",
        transmission_efficiency_percent=90,
        seasonal_peak_factor=1.2,
        supply_hours=16,
    )
    day = 1200 * 1.2 * 1.3 / 0.85
    assert found["peak_hour_l_s"] * 3.6 == pytest.approx(2 * day / 24)
    assert found["transmission_l_s"] * 3.6 == pytest.approx(day / 0.9 / 16)
    assert found["production_l_s"] * 3.6 == pytest.approx(day / 0.9 / 0.95 / 16)
    assert found["balance_l_s"] * 86.4 == pytest.approx(-day / 0.9 / 0.95)


@pytest.mark.parametrize(("people", "allowance"), [(4999, 1), (5000, 2), (20_001, 3), (1e6, 4)])
def test_the_allowance_follows_the_size_of_the_town(people, allowance):
    rules = {"rural_l_d": 1, "small_town_l_d": 2, "town_l_d": 3, "city_l_d": 4}
    found = design(rules, projection=[{"year": 2030, "population": people}])
    assert found["per_capita_l_d"] == pytest.approx(allowance)


@given(st.floats(0, 100), st.floats(0, 50), st.booleans())
def test_the_uses_and_the_losses_add_up_to_the_printed_demand(connected, unlisted, grows):
    uses = [
        {"use": "hospital", "count": 100, "grows": grows},
        {"use": "sheep", "count": 2000},
        {"use": "industrial", "count": 1, "unit_l_d": 30_000},
    ]
    note = demand(
        GUELMA, facilities=uses, connection_percent=connected, other_uses_percent=unlisted
    )
    found = note.results["design"]
    allowance = 2 * connected + 0.25 * (100 - connected)
    assert found["domestic_m3_d"] == pytest.approx(found["population"] * allowance / 1000)
    assert (found["livestock_m3_d"], found["industrial_m3_d"]) == (10, 30)
    parts = ("domestic", "public", "industrial", "livestock", "losses")
    printed = next(b for b in note.blocks if isinstance(b, Step) and b.symbol == AVERAGE_DAY)
    assert sum(found[f"{part}_m3_d"] for part in parts) == pytest.approx(printed.value.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"horizons": [2000]}, "The horizon 2000 is before the base year 2005"),
        ({"horizons": []}, "Horizons: a value is needed"),
        ({"growth_model": "projection", "population": None}, "link it to a population sheet"),
        ({"facilities": [{"count": 3}]}, "row 1: give a unit demand"),
        ({"hourly_profile": "custom", "hourly_use_percent": [4] * 24}, "sum to 96.00"),
        ({"first_service_year": 2050}, "between the base year"),
    ],
)
def test_what_cannot_be_computed_is_explained(changes, words):
    with pytest.raises(InputError, match=words):
        demand(GUELMA, **changes)
