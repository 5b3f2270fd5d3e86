"""Each template, saved with its proposed values as a new user would, and what its sheets hand on."""

import pytest

from projects.datasets import replace_content
from projects.models import Project
from projects.study.blueprints import apply_template
from projects.study.graph import Study
from projects.study.scheduling import recompute
from projects.study.sheets import create_sheet, update_sheet
from tests.costing.study import branched_network
from tests.sewerage.networks import chain

CURRENCIES = {"algeria": "DZD", "morocco": "MAD", "france": "EUR", "switzerland": "CHF"}
PEOPLE = {"population": 8000, "base_year": 2025, "growth_percent": 0, "horizons": [2040]}


def drawn(kind):
    if kind == "network":
        network = branched_network(6)
        for rank, node in enumerate(network["nodes"]):
            node["elevation_m"] += 130 - rank
        network["nodes"][0]["head_m"] = 180
        return network
    sewers = chain([100, 99, 98, 97], area_ha=2, runoff_coefficient=0.5)
    return {name: sewers[name] for name in ("manholes", "pipes")}


def under(project, preset):
    Project.objects.filter(pk=project.pk).update(preset=preset, currency=CURRENCIES[preset])
    project.refresh_from_db()


def computed(project, variant, owner):
    """The results by calculation, once every required input has taken its proposal."""
    for entry in Study(project, variant.pk).in_reading_order:
        proposed = {
            name: source.declared.plain(source.declared.spec.initial)
            for name, source in entry.resolution.sources.items()
            if source.origin == "missing"
        }
        if proposed:
            update_sheet(project, entry.sheet, owner, None, inputs=entry.sheet.inputs | proposed)
    recompute(project, variant.pk, owner)
    entries = Study(project, variant.pk).entries.values()
    assert {e.sheet.calculation: e.problems for e in entries if not e.fresh} == {}
    return {e.sheet.calculation: e.sheet.result.note_data["results"] for e in entries}


@pytest.fixture
def study(project, variant, owner):
    def laid_out(template, preset):
        under(project, preset)
        apply_template(variant, template, owner)
        for dataset in variant.datasets.all():
            replace_content(dataset, drawn(dataset.kind), owner)
        found = computed(project, variant, owner)
        assert found["water-cost"]["complete"]
        assert float(found["water-cost"]["flows"]["energy"][-1]) > 0
        return found

    return laid_out


def test_a_town_pays_for_its_pumping_and_its_tank_gives_the_least_pressure(study):
    found = study("town-supply", "switzerland")
    energy = float(found["water-cost"]["flows"]["energy"][-1])
    assert energy == pytest.approx(found["pump-energy"]["yearly_cost"], rel=1e-4)
    levels = found["tank-levels"]
    assert levels["ground_pressure_m"] == 25.5
    assert levels["max_static_pressure_m"] == pytest.approx(levels["overflow_level_m"] - 124)


def test_a_main_is_scheduled_on_its_own_tank_and_one_rate_discounts_everything(study):
    found = study("transmission-main", "france")
    assert found["water-cost"]["discount_percent"] == [4, 6, 8]
    assert found["economic-diameter"]["annuity_factor"] == pytest.approx(0.04 / (1 - 1.04**-30))
    price = float(found["price-list"]["price_per_kwh"])
    schedule, energy = found["pump-schedule"], found["pump-energy"]
    assert 0.7 * price < schedule["mean_price_per_kwh"] < price
    # The tariff is illustrative, so its saving is not counted.
    assert energy["yearly_cost"] == pytest.approx(price * energy["yearly_energy_kwh"])


def test_a_village_is_costed(study):
    assert study("village-supply", "algeria")["village-supply"]["standpipes"] < 10


def test_sewers_are_laid_at_the_prices_of_the_project(study):
    found = study("sewerage-plant", "france")
    lines = found["estimate"]["lines"]
    pipes = sum(float(line["amount"]) for line in lines if line["code"] == "sewer")
    design = found["sewer-design"]
    trench = 13 + 7 + 2 * 9  # excavation, backfill and shoring, in euros
    ground = {row["id"]: row["ground_m"] for row in design["network"]["manholes"]}
    depth = sum(ground[row["from"]] - row["invert_up_m"] for row in design["network"]["pipes"])
    manholes = 1650 / 3 * depth  # by the metre, from the price of one 3 m deep
    assert design["drop_count"] == 0
    assert design["cost"] == pytest.approx(pipes + trench * design["excavation_m3"] + manholes)


def chained(project, variant, owner, sheets):
    under(project, "algeria")
    for calculation, typed in {"population": PEOPLE, **sheets}.items():
        create_sheet(variant, calculation, owner, inputs=typed)
    return computed(project, variant, owner)


def test_a_diameter_is_chosen_on_the_hours_that_its_flow_runs(project, variant, owner):
    sheets = {"demand": {"supply_hours": 8}, "economic-diameter": {}}
    found = chained(project, variant, owner, sheets)
    flow = found["economic-diameter"]["flow_l_s"]
    sheet = variant.sheets.get(calculation="economic-diameter")
    hours = Study(project, variant.pk).entries[sheet.pk].resolution.load()["hours_per_day"]
    assert 3.6 * flow * hours == pytest.approx(found["demand"]["design"]["average_day_m3"])


def test_a_station_pumps_the_share_of_its_main_between_the_levels_of_its_route(
    project, variant, owner
):
    sheets = {"demand": {}, "main-flow": {"share_percent": 40}, "main-route": {"level_range_m": 2}}
    sheets |= {"economic-diameter": {}, "main-profile": {}, "pump-selection": {}}
    found = chained(project, variant, owner, sheets)
    whole = found["demand"]["design"]["average_day_m3"]
    assert found["pump-selection"]["daily_volume_m3"] == pytest.approx(0.4 * whole)
    assert found["pump-selection"]["level_range_m"] == 2


def test_a_schedule_uses_the_tanks_that_exist(project, variant, owner):
    sheets = {
        "demand": {},
        "storage": {"existing_m3": 3000},
        "pump-schedule": {"pump_flow_l_s": 60},
    }
    found = chained(project, variant, owner, sheets)
    assert found["storage"]["adopted_m3"] == 0
    assert found["pump-schedule"]["daily_saving"] > 0


def test_a_wet_well_on_a_combined_sewer_lifts_the_rain_too(project, variant, owner):
    sewers = drawn("sewer") | {"rain_l_s_ha": 100}
    found = chained(project, variant, owner, {"demand": {}, "sewer-design": sewers, "wet-well": {}})
    assert (
        found["wet-well"]["flow_l_s"] == found["sewer-design"]["outfall"]["wet_weather_l_s"] > 100
    )
