from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError
from costing.calc.comparison import Candidate, comparison_note
from tests.costing.support import pipe, run, said, statuses, table
from tests.support import assert_sound


def asset(cost, years=40, upkeep=0, **more):
    return {"cost": cost, "lifetime_years": years, "upkeep_percent": upkeep, **more}


def cost(assets=(), volumes=(1000,) * 10, **inputs):
    return run("water-cost", assets=list(assets), yearly_volumes_m3=list(volumes), **inputs)


def flows(note, head):
    return [float(amount) for amount in note.results["flows"][head]]


def test_agourai_costs_96_91_and_87_centimes():
    flows_l_s = [11.33, 13, 14, 15, 16, 16.9, 17.8, 18.7, 19.6, 20.5, 21.4, 22.3, 23.2]
    assets = [asset(1_709_500, 40, 0.5), asset(170_950, 20, 0.5), asset(786_000, 40, 0.5)]
    assets.append(asset(1_115_300, 13, 3))
    volumes = [flow * 31_536 for flow in flows_l_s]
    rates = cost(assets, volumes, energy_kwh_m3=0.0042 * 168, price_per_kwh=0.95).results["rates"]
    assert [round(rate["cost_per_m3"], 2) for rate in rates.values()] == [0.96, 0.91, 0.87]
    # The total published at 8 %, 6 940 000, rests on factors such as 1.25 for 1.08³.
    energy = sum(0.0042 * 168 * 0.95 * v / 1.08**year for year, v in enumerate(volumes, 1))
    at_8 = 3_781_750 + (13_332.25 + 33_459) * (1 - 1.08**-13) / 0.08 + energy
    assert rates["8"]["present_cost"] == pytest.approx(at_8, rel=1e-6)
    found = [rates[rate]["present_cost"] for rate in ("10", "12")]
    assert found == pytest.approx([6_581_000, 6_282_000], rel=5e-4)


@pytest.mark.parametrize(("years", "renewed"), [(13, []), (14, [13]), (26, [13]), (27, [13, 26])])
def test_an_asset_is_renewed_when_its_life_ends_before_the_last_year(years, renewed):
    renewals = flows(cost([asset(100, 13)], [1] * years), "renewals")
    assert [year for year, amount in enumerate(renewals) if amount] == renewed


def test_a_later_asset_is_kept_up_from_then_and_leaves_its_unused_life():
    note = cost([asset(1000, 20, 1, year=6)], residual_value=True)
    assert flows(note, "investment")[6] == 1000
    assert flows(note, "upkeep") == [0] * 7 + [10] * 4
    assert flows(note, "residual")[10] == -800


def test_inflation_equal_to_the_rate_cancels_the_discounting():
    note = cost(
        [asset(500, 4)], staff_per_year=100, inflation_percent=7.5, discount_percent=[7.5, 0]
    )
    assert note.results["rates"]["7.5"]["present_cost"] == pytest.approx(1500 + 1000, abs=0.1)


def test_stations_keep_their_share_of_the_water_and_never_lift_more_than_all_of_it():
    def energy(**row):
        note = cost(volumes=[500, 1000], running=[{"energy_kwh": 100} | row], price_per_kwh=2)
        return flows(note, "energy")[1:]

    assert energy(volume_m3=400) == energy(volume_m3=1000) == [100, 200]
    assert energy(volume_m3=2000) == [50, 100]
    assert energy() == [200, 200]
    assert energy(volume_m3=1000, energy_cost=60) == [30, 60]


def test_pumps_also_lift_what_the_mains_lose():
    station = {"energy_kwh": 100, "volume_m3": 1250}
    note = cost(volumes=[1000], running=[station], price_per_kwh=2, upstream_efficiency_percent=80)
    assert flows(note, "energy") == [0, 200]


def test_a_pump_that_is_only_drawn_is_named_until_its_energy_is_given():
    works = [{"kind": "pump", "element": "B1", "sheet": "Network"}]
    drawn = run("quantities", works=[pipe(distribution=True), *works]).results["drawn_pumps"]
    assert "B1" in said(cost(drawn_pumps=drawn))
    assert "B1" not in said(cost(drawn_pumps=drawn, energy_kwh_m3=0.2, price_per_kwh=1))


def test_each_service_counts_its_own_works_and_consumption():
    inputs = {
        "assets": [asset(100, service="supply"), asset(900, service="sewerage")],
        "running": [{"sheet": "Pumps", "energy_kwh": 1}, {"sheet": "Plant", "sludge_t": 3}],
        "sewerage_sheets": ["Plant"],
        "price_per_kwh": 1,
        "sludge_per_t": 10,
    }
    found = [cost(scope=scope, **inputs).results for scope in ("supply", "sewerage", "all")]
    assert [(float(r["investment"]), float(r["running_cost"])) for r in found] == [
        (100, 1),
        (900, 30),
        (1000, 31),
    ]


def test_the_water_treated_follows_the_plant_and_a_mismatch_is_pointed_out():
    inputs = {"volumes": [50, 100], "running": [{"volume_m3": 900}], "treated_m3_yr": 900}
    treated, mixed = cost(scope="sewerage", **inputs), cost(**inputs)
    assert treated.results["volumes_m3"] == [0, 450, 900]
    assert ("more than twice" in said(treated), "more than twice" in said(mixed)) == (False, True)


def test_water_from_other_resources_bears_none_of_the_cost():
    note = cost(volumes=[20_000, 41_536], other_supply_l_s=1)
    assert note.results["volumes_m3"] == [0, 0, 10_000]


def test_energy_without_a_price_is_not_free():
    note = cost(energy_kwh_m3=0.5)
    assert (statuses(note), note.results["complete"]) == ({"all-priced": "fail"}, False)


def test_energy_at_a_price_of_zero_is_named():
    assert "price of zero: Electricity" in said(cost(energy_kwh_m3=0.5, price_per_kwh=0))
    assert "price of zero" not in said(cost(price_per_kwh=0))


@given(
    st.lists(
        st.builds(asset, st.integers(1, 10**9), st.integers(1, 50), st.floats(0, 5)), max_size=4
    ),
    st.lists(st.integers(1, 10**7), min_size=1, max_size=30),
    st.floats(0, 25),
    st.booleans(),
)
def test_water_sold_at_the_levelised_cost_repays_a_loan_at_that_rate(
    assets, volumes, rate, residual
):
    inputs = {"staff_per_year": 1234.56, "energy_kwh_m3": 0.4, "price_per_kwh": 1.1}
    note = cost(assets, volumes, discount_percent=[rate], residual_value=residual, **inputs)
    spent = [sum(map(float, year)) for year in zip(*note.results["flows"].values(), strict=True)]
    debt = 0
    for amount, volume in zip(spent, [0, *volumes], strict=True):
        debt = debt * (1 + rate / 100) + amount - note.results["levelised_cost_per_m3"] * volume
    assert debt / (1 + rate / 100) ** len(volumes) == pytest.approx(0, abs=1)
    present = table(note, "Costs year by year").columns[-1]
    assert sum(map(Decimal, present.values)) == Decimal(present.footer)
    assert float(present.footer) == pytest.approx(note.results["present_cost"], abs=0.001)


def test_the_sensitivity_curves_agree_with_computing_again():
    def levelised(price=1, volume=1000, works=5000):
        note = cost([asset(works, 4, 2)], [volume] * 10, energy_kwh_m3=1, price_per_kwh=price)
        return note.results["levelised_cost_per_m3"], note.results["sensitivity"]

    curves = levelised()[1]
    again = [levelised(price=1.2)[0], levelised(volume=1200)[0], levelised(works=6000)[0]]
    assert [curves[name][-1] for name in ("energy", "volume", "works")] == pytest.approx(
        again, 1e-5
    )


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"volumes": [0, 0]}, "at least one year"),
        ({"volumes": []}, "yearly_volumes_m3"),
        ({"discount_percent": [-100]}, "Discount rates"),
        ({"assets": [asset(1, 0)]}, "lifetime_years"),
        ({"assets": [asset(1, name="Tank", year=10)]}, "“Tank” is bought in year 10"),
    ],
)
def test_a_cost_that_has_no_meaning_is_refused(inputs, cause):
    with pytest.raises(InputError, match=cause):
        cost(**inputs)


def compared(*candidates):
    note = comparison_note(candidates, "DZD")
    assert_sound(note)
    return note


def variant(name, invested, kwh_m3, years=30, price=1, **state):
    inputs = {"energy_kwh_m3": kwh_m3, "price_per_kwh": price, "discount_percent": [4, 20]}
    sheet = cost([asset(invested, lot="pipes")], [1000] * years, **inputs)
    return Candidate(name, [sheet.results], **state)


def test_the_comparison_says_which_variant_is_cheaper_over_its_life_and_why():
    note = compared(variant("DN200", 10_000, 1), variant("DN300", 15_000, 0.5, failed_checks=2))
    assert note.results["cheapest"] == "DN300"
    # 500 a year for 30 years at 4 % is worth 8646.
    for words in ("3 646 DZD", "“Energy”, by 8 646 DZD", "5 000 DZD more on “Investment”"):
        assert words in said(note)
    assert "fails 2 checks" in said(note)
    assert "At 20 %, “DN200” becomes the cheapest" in said(note)


@pytest.mark.parametrize("flaw", [{"current": False}, {"price": None}, {"years": 10}])
def test_no_winner_is_named_from_stale_incomplete_or_unlike_costs(flaw):
    note = compared(variant("A", 10_000, 1), variant("B", 100, 1, **flaw))
    assert (note.results["cheapest"], len(note.warnings)) == (None, 1)


def test_each_service_is_levelised_over_its_own_volumes_in_a_comparison():
    supply = cost([asset(5000)], [100] * 10, scope="supply").results
    sewerage = cost([asset(9000)], [700] * 10, scope="sewerage").results
    found = compared(Candidate("A", [supply, sewerage])).results["variants"][0]
    both = supply["levelised_cost_per_m3"] + sewerage["levelised_cost_per_m3"]
    assert (found["present_cost"], found["levelised_cost_per_m3"]) == (
        "14000.00",
        pytest.approx(both),
    )


CASABLANCA = [{"up_to_m3": 24, "price": 2.43}, {"up_to_m3": 60, "price": 7.15}, {"price": 9.87}]
HOUSEHOLD = {"people": 8, "per_capita_l_d": 100, "cost_per_m3": 6}


def test_a_bill_takes_each_block_at_its_own_price():
    note = run(
        "tariff",
        blocks=CASABLANCA,
        fixed_charge=18,
        vat_percent=7,
        monthly_income=3000,
        **HOUSEHOLD,
    )
    # 73 m³: 58.32 + 257.40 + 128.31 + 18 = 462.03, and 32.34 of tax
    assert note.results["bill"] == "494.37"
    assert statuses(note) == {"affordable": "fail", "covers-all-costs": "pass"}


def test_the_break_even_blocks_recover_the_costs_with_losses_and_unpaid_bills():
    spread = [{"share_percent": 60, "factor": 0.5}, {"share_percent": 40, "factor": 1.75}]
    inputs = HOUSEHOLD | {"produced_m3_d": 100, "billed_m3_d": 75, "collected_percent": 80}
    inputs |= {"consumers": spread, "fixed_charge": 18}
    first = run("tariff", blocks=CASABLANCA, **inputs).results
    assert first["break_even_per_m3"] == pytest.approx(10)
    blocks = [b | {"price": p} for b, p in zip(CASABLANCA, first["break_even_prices"], strict=True)]
    assert run("tariff", blocks=blocks, **inputs).results["recovery_percent"] == pytest.approx(
        100, abs=0.05
    )


@pytest.mark.parametrize("blocks", [CASABLANCA[:2], CASABLANCA[::-1], [CASABLANCA[1], *CASABLANCA]])
def test_blocks_out_of_order_are_refused(blocks):
    with pytest.raises(InputError, match="Blocks, row"):
        run("tariff", blocks=blocks, **HOUSEHOLD)


def test_the_pivots_of_the_bahira_earn_2_28_on_a_cubic_metre():
    wheat = {"area_ha": 807, "yield_t_ha": 6, "price_per_t": 2350}
    costs = {"running_costs": 4_510_785.46, "depreciation_per_ha": 2228.70}
    found = run("irrigation-value", crops=[wheat], volume_m3=2_220_616, **costs).results
    assert (round(found["cost_per_m3"], 2), round(found["value_per_m3"], 2)) == (2.84, 2.28)
    assert found["profit"] == pytest.approx(5_069_353.6, abs=0.1)


def test_machines_that_use_no_energy_are_pointed_out():
    pumps = [asset(500, 4) | {"nature": "machines"}]
    assert "no energy is counted" in said(cost(pumps))
    assert "no energy is counted" not in said(cost(pumps, energy_kwh_m3=0.3, price_per_kwh=1))
