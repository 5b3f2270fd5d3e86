"""A main from its survey to its long profile, in the examples and in a template."""

import pytest

from calcnote import Note
from calcnote.figures import Profile
from projects.study import blueprints
from projects.study.graph import Study
from projects.study.scheduling import recompute
from projects.study.sheets import update_sheet
from tests.support import assert_sound, load_case


@pytest.fixture(autouse=True)
def _up_to_surge(monkeypatch):
    parts = {key: [p for p in found if p[0] < 70] for key, found in blueprints._PARTS.items()}
    monkeypatch.setattr(blueprints, "_PARTS", parts)


def notes(variant, calculation):
    sheets = variant.sheets.filter(calculation=calculation).order_by("pk")
    return [Note.from_data(sheet.result.note_data) for sheet in sheets]


def computed_with(project, variant, owner, typed):
    for name, inputs in typed.items():
        sheet = variant.sheets.get(calculation=name)
        update_sheet(project, sheet, owner, None, inputs=sheet.inputs | inputs)
    recompute(project, variant.pk, owner)
    return Study(project, variant.pk).entries.values()


def test_guelma_runs_from_its_population_to_its_vessels(owner):
    project = blueprints.create_example("guelma", owner)
    variant = project.variants.get()
    entries = Study(project, variant.pk).entries.values()
    # The present intake falls short in 2040, which is why the mains are studied.
    assert {e.sheet.calculation for e in entries if e.state != "current"} == {"demand"}
    needs = load_case("demand-guelma")["expected"]["horizons"]["2040"]["max_day_m3"]
    first = notes(variant, "economic-diameter")[0].results
    assert (first["diameter_mm"], first["flow_l_s"]) == (800, pytest.approx(needs / 86.4 - 209))
    assert notes(variant, "main-chain")[0].results["length_m"] == 2091 + 5043 + 11_498 + 753 + 1887
    pumped = [n.results for n in notes(variant, "main-profile") if n.results["mode"] == "pumped"]
    stations = zip(pumped, notes(variant, "duty-point"), notes(variant, "pump-trip"), strict=True)
    for main, duty, trip in stations:
        assert duty.results["head_m"] == pytest.approx(main["total_head_m"], rel=0.01)
        assert trip.results["envelope"][-1]["chainage_m"] == main["length_m"]
        assert trip.results["vessel_m3"] > 0
        cases = next(block for block in trip.blocks if block.kind == "table")
        assert max(cases.columns[2].values) == duty.results["largest_flow_l_s"]
    # The lowest surge envelope is that of the lowest upstream level, as the long profile is.
    falling = [n.results for n in notes(variant, "main-profile") if n.results["mode"] == "gravity"]
    for main, closure in zip(falling, notes(variant, "valve-closure"), strict=True):
        envelope = closure.results["envelope"]
        assert envelope[0]["min_head_m"] == pytest.approx(main["suction_level_m"])
        assert envelope[0]["max_head_m"] == pytest.approx(main["highest_level_m"])
        assert envelope[-1]["min_head_m"] <= main["profile"][-1]["head_m"] + 1e-6
    # The second station does not lift what the tappings have drawn.
    sp1, sp2, _ = (note.results for note in notes(variant, "pump-selection"))
    kept = 1 - (34.7 + 8.5) / first["flow_l_s"]
    assert sp2["daily_volume_m3"] == pytest.approx(kept * sp1["daily_volume_m3"])
    for note in notes(variant, "main-summary"):
        assert_sound(note)
        assert note.warnings == []


def test_chichaoua_has_the_head_of_its_study_and_a_pump_that_follows_its_people(owner):
    project = blueprints.create_example("chichaoua", owner)
    variant = project.variants.get()
    assert notes(variant, "main-profile")[0].results["total_head_m"] == pytest.approx(122, abs=0.1)
    people = variant.sheets.get(calculation="population")
    update_sheet(project, people, owner, None, inputs=people.inputs | {"population": 800})
    recompute(project, variant.pk, owner)
    in_six_hours = 800 * 1.015**9 * 45 * 1.5 / (6 * 3600)
    assert notes(variant, "duty-point")[0].results["flow_l_s"] == pytest.approx(in_six_hours, 1e-3)


def test_a_survey_pasted_once_reaches_the_long_profile(project, variant, owner):
    project.currency = "DZD"
    project.save()
    blueprints.apply_template(variant, "transmission-main", owner)
    ground = [
        {"chainage_m": x, "ground_m": z} for x, z in ((0, 52), (800, 75), (1200, 70), (2500, 118))
    ]
    typed = {
        "population": {
            "population": 9000,
            "base_year": 2025,
            "growth_percent": 2,
            "horizons": [2045],
        },
        "main-route": {"survey": ground, "suction_level_m": 53, "delivery_level_m": 122},
        "economic-diameter": {"roughness": 0.1},
        "pump-schedule": {"tank_m3": 2000, "price_per_kwh": [2] * 8 + [6] * 16},
    }
    entries = computed_with(project, variant, owner, typed)
    assert [e.sheet.calculation for e in entries if e.state not in ("current", "failing")] == []
    drawing = next(b for b in notes(variant, "main-summary")[0].blocks if isinstance(b, Profile))
    assert {"Highest surge head", "Piezometric line"} <= {
        series.label.en for series in drawing.series
    }
    assert {"up", "down", "circle", "square"} == {marker.shape for marker in drawing.markers}


def test_a_spring_reaches_its_tank_through_break_pressure_tanks(project, variant, owner):
    blueprints.apply_template(variant, "gravity-transmission", owner)
    ground = [{"chainage_m": x, "ground_m": z} for x, z in ((0, 900), (1500, 740), (3000, 640))]
    typed = {
        "population": {
            "population": 4000,
            "base_year": 2025,
            "growth_percent": 0,
            "horizons": [2045],
        },
        "main-route": {"survey": ground, "suction_level_m": 900, "delivery_level_m": 644},
        "gravity-main": {"roughness": 0.1},
        "valve-closure": {"closure_s": 60},
    }
    entries = computed_with(project, variant, owner, typed)
    assert {e.sheet.calculation: e.state for e in entries if e.state != "current"} == {}
    profile = notes(variant, "main-profile")[0].results
    assert [f["kind"] for f in profile["fittings"]].count("break-pressure-tank") == 1
    assert 140 * 0.0981 < notes(variant, "main-summary")[0].results["max_pressure_bar"] < 17
