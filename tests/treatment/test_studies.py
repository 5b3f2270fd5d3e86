"""The plant within a study."""

import pytest

from projects.study import blueprints
from projects.study.scheduling import recompute
from projects.study.sheets import stored_links, update_sheet
from tests.costing.support import said
from tests.support import load_case


@pytest.fixture
def bordj(owner, monkeypatch):
    """Without the water supply and the costing, which the plant does not read."""
    parts = [part for part in blueprints._PARTS["bordj"] if part[0] in (10, 70, 80)]
    monkeypatch.setitem(blueprints._PARTS, "bordj", parts)
    return blueprints.create_example("bordj", owner)


def results(variant):
    return variant.sheets.get(calculation="treatment-plant").result.note.results


def test_the_plant_of_bordj_gives_its_study_s_figures_and_follows_the_population(bordj, owner):
    case, variant = load_case("activated-sludge-bordj"), bordj.variants.first()
    found = results(variant)
    assert {key: found[key] for key in case["expected"]} == pytest.approx(
        case["expected"], rel=case["tolerance"]
    )
    assert found["admitted_flow_m3_h"] > found["peak_flow_m3_h"]
    assert min(found["profile"]["levels_m"].values()) > 908  # the ground at the outfall
    assert "storm-overflow" not in {row["kind"] for row in found["works"]}
    note = variant.sheets.get(calculation="treatment-plant").result.note
    assert "serves 143 853" in said(note)
    people = variant.sheets.get(calculation="population")
    update_sheet(bordj, people, owner, None, inputs=people.inputs | {"dwellings": 6000})
    recompute(bordj, variant.pk, owner)
    assert results(variant)["daily_flow_m3"] == pytest.approx((143_853 + 7000) * 0.16)


def test_the_template_links_the_plant_to_the_population_the_demand_and_the_sewers(variant, owner):
    blueprints.apply_template(variant, "sewerage-plant", owner)
    sheet = variant.sheets.get(calculation="treatment-plant")
    assert {"population", "per_capita_l_d", "projection"} <= stored_links(sheet).keys()
    assert {"dry_weather_l_s", "wet_weather_l_s", "inlet_invert_m"} <= stored_links(sheet).keys()
