"""The plant as a whole: its balance, its checks, its refusals and its drawings."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcnote import InputError, Locale
from calcnote.figures import Sketch
from calcnote.inputs import fields_of
from calcnote.note import Given, Paragraph, Step
from calcnote.validation import validate
from costing.calc.works import Running, Work
from tests.support import assert_sound
from tests.treatment.plants import failed, plant, refusal, warned
from treatment.calc import train
from treatment.calc.inputs import PlantInputs

FIELDS = fields_of(PlantInputs)
POPULATIONS = st.floats(2.699, 6).map(lambda power: 10**power)
CHOICES = {
    name: st.sampled_from(list(item.spec.choices or (True, False)))
    for name, item in FIELDS.items()
    if item.kind in ("choice", "flag")
}
# Above this, water that has been settled still has the carbon to denitrify.
REACHABLE = {"effluent_nitrate_mg_l": st.just(40)}
USUAL = {
    name: st.floats(*FIELDS[name].spec.usual)
    for name in (
        "thickener_capture",
        "dewatering_capture",
        "bed_capture",
        "primary_tss_removal",
        "grit_tss_removal",
        "temperature_c",
    )
}


def assert_nothing_is_negative(note):
    for block in note.blocks:
        if isinstance(block, Step | Given) and getattr(block.value, "unit", "m") not in ("m", "°C"):
            assert block.value.value >= 0, block.label
    for sides in note.result("structures").values():
        assert min(sides.values()) >= 0


def assert_closes(note):
    found = note.result("balance")
    assert found["water_out"] == pytest.approx(found["water_in"], rel=1e-3)
    assert found["solids_out"] == pytest.approx(found["solids_in"], rel=1e-3)


@settings(max_examples=80)
@given(st.fixed_dictionaries({"population": POPULATIONS} | CHOICES | USUAL | REACHABLE))
def test_water_and_solids_balance_for_any_town_and_any_stages(inputs):
    note = plant(**inputs)
    assert_closes(note)
    assert_nothing_is_negative(note)
    sized = {key for key in failed(note) if not key.startswith(("effluent-", "usual-"))}
    assert sized <= {
        "gravity-flow",
        "bed-stabilised",
        "digester-heat",
        "aeration-mass-load",
        "aeration-outage",
    }
    for row in note.result("works"):
        validate(Work, row)
    validate(Running, *note.result("running"))


def _extremes():
    for name, item in FIELDS.items():
        if item.kind in ("number", "integer"):
            for bound in item.info.metadata:
                yield name, getattr(bound, "ge", None) if hasattr(bound, "ge") else bound.le


@settings(max_examples=80)
@given(
    st.fixed_dictionaries(CHOICES),
    st.lists(st.sampled_from(list(_extremes())), min_size=1, max_size=6),
)
def test_extreme_inputs_give_a_closed_plant_or_name_what_to_change(choices, extremes):
    try:
        note = plant(**choices | dict(extremes))
    except InputError as error:
        fields = {problem.field for problem in error.problems}
    else:
        fields = set()
        assert_closes(note)
        assert_nothing_is_negative(note)
    assert fields <= FIELDS.keys()


def test_the_balance_fails_when_the_liquors_have_not_converged(monkeypatch):
    monkeypatch.setattr(train, "_TOLERANCE", 1)
    assert failed(plant()) == {"balance-water", "balance-solids"}


def test_the_liquors_load_the_water_line():
    counted, ignored = plant(), plant(return_liquors=False)
    extra = counted.result("primary_sludge_kg_d") - ignored.result("primary_sludge_kg_d")
    assert extra == pytest.approx(0.6 * counted.result("liquors.tss_kg_d"))
    assert ["not counted" in warned(note) for note in (counted, ignored)] == [False, True]


def test_a_size_that_swings_with_the_liquors_settles_on_the_larger():
    """Between these towns the tanks lengthen by a step; the swing lies at the change."""
    low, high = 20_000, 21_000
    smaller = plant(population=low).result("aeration_m3")
    for _ in range(22):
        note = plant(population=(middle := (low + high) / 2))
        assert_closes(note)
        assert note.result("aeration_m3") >= note.result("aeration.needed_m3")
        low, high = (middle, high) if note.result("aeration_m3") == smaller else (low, middle)
    assert high < 21_000


@pytest.mark.parametrize(
    "inputs",
    [
        {},
        {"population": 500},
        {"population": 1_000_000, "wet_weather_l_s": 9000},
        {"method": "a131", "phosphorus_removal": "biological", "dewatering": "mechanical"},
        {"stabilisation": "aerobic", "primary": False, "print_other_method": True},
        {"process": "ponds", "filtered_samples": True},
    ],
)
def test_a_plant_left_to_size_itself_passes_every_check(inputs):
    note = plant(**inputs, compare=True)
    assert_sound(note)
    assert failed(note) == set()


@pytest.mark.parametrize(
    ("inputs", "checks"),
    [
        ({"primary_diameter_m": 6}, {"primary-hours", "primary-upflow-m-h", "primary-outage"}),
        ({"clarifier_units": 1}, {"clarifier-outage"}),
        ({"method": "a131", "aeration_length_m": 20}, {"aeration-solids"}),
        ({"aeration_length_m": 6}, {"aeration-mass-load", "aeration-outage", "effluent-bod"}),
        ({"target_bod_mg_l": 20, "aeration_length_m": 18}, {"aeration-target"}),
        ({"screen_width_m": 0.2}, {"screens-velocity"}),
        ({"digester_diameter_m": 4}, {"digester-days", "digester-load", "digester-outage"}),
        ({"thickener": False}, {"digester-heat"}),
        ({"stabilisation": "none"}, {"bed-stabilised"}),
        ({"lift": False}, {"gravity-flow"}),
        ({"mlvss_g_l": 1.5}, {"usual-mlvss_g_l"}),
        ({"bod_g_d": 35}, {"biodegradability"}),
        ({"standard": "algeria"}, {"effluent-kjeldahl"}),
        ({"limit_phosphorus_mg_l": 2}, {"effluent-phosphorus"}),
        ({"process": "ponds", "polishing_series": 1}, {"effluent-coliforms"}),
    ],
)
def test_what_is_imposed_is_verified_again(inputs, checks):
    assert checks <= failed(plant(**inputs))


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"sludge_volume_index": 300}, "sludge_volume_index"),
        ({"mass_load": 0.02}, "mass_load"),
        ({"aeration_m3": 50_000}, "aeration_m3"),
        ({"aeration_length_m": 900}, "aeration_length_m"),
        ({"target_bod_mg_l": 1}, "target_bod_mg_l"),
        ({"target_bod_mg_l": 900}, "target_bod_mg_l"),
        ({"method": "a131", "treatment_goal": "denitrification"}, "effluent_nitrate_mg_l"),
        ({"thickened_g_l": 5}, "thickened_g_l"),
        ({"dewatering": "mechanical", "cake_dryness_percent": 2}, "cake_dryness_percent"),
        ({"dry_weather_l_s": 30, "peak_dry_weather_l_s": 20}, "peak_dry_weather_l_s"),
        ({"process": "ponds", "evaporation_mm_d": 30, "per_capita_l_d": 50}, "evaporation_mm_d"),
        ({"process": "ponds", "coldest_month_c": 0, "evaporation_mm_d": 0}, "target_coliforms"),
    ],
)
def test_an_impossible_setting_names_the_input_to_change(inputs, field):
    assert refusal(**inputs) == field


def test_the_sewers_flows_replace_the_population_s():
    note = plant(dry_weather_l_s=30, peak_dry_weather_l_s=55, wet_weather_l_s=400)
    found = [note.result(k) for k in ("daily_flow_m3", "peak_flow_m3_h", "admitted_flow_m3_h")]
    assert found == pytest.approx([2592, 198, 216])
    assert note.result("overflow.spilled_m3_s") == pytest.approx(0.34)
    assert plant(wet_weather_l_s=400, storm_overflow=False).result("admitted_flow_m3_h") == 1440


def test_flows_that_are_not_the_population_s_are_pointed_out():
    assert "2\u202f778" in warned(plant(dry_weather_l_s=5))


def test_each_comparison_gives_what_choosing_the_alternative_would():
    note = plant(compare=True, return_liquors=False)
    a131, ponds = plant(method="a131", return_liquors=False), plant(process="ponds")
    assert note.result("methods.a131.oxygen_kg_d") == a131.result("oxygen_kg_d")
    assert note.result("methods.loading.oxygen_kg_d") == note.result("oxygen_kg_d")
    assert (
        note.result("processes.ponds.land_m2")
        == ponds.result("land_m2")
        > 5 * note.result("land_m2")
    )
    assert note.result("works") == plant(return_liquors=False).result("works")


def test_an_alternative_that_cannot_be_computed_is_explained_and_stops_nothing():
    note = plant(compare=True, treatment_goal="denitrification")
    said = [Locale().text(block.text) for block in note.blocks if isinstance(block, Paragraph)]
    assert any("effluent_nitrate_mg_l" in sentence for sentence in said)
    assert "methods" not in note.results


def test_phasing_scales_flows_and_loads_to_each_horizon():
    rows = [{"year": 2050, "population": 20_000}, {"year": 2030, "population": 5000}]
    first, last = plant(projection=rows, dry_weather_l_s=40).result("phasing")
    assert (first["year"], first["daily_flow_m3"], first["bod_kg_d"]) == pytest.approx(
        (2030, 864, 300)
    )
    assert last["capacity_used"] == pytest.approx(1)


def test_the_water_falls_from_the_head_of_the_plant_to_the_ground():
    note = plant(inlet_invert_m=-2, ground_level_m=1, outlet_level_m=0)
    levels = list(note.result("profile.levels_m").values())
    assert all(upper > lower + 0.2 for upper, lower in pairwise([*levels, 1]))
    assert note.result("lift.head_m") == pytest.approx(levels[0] + 2 + 1.5 + 1)
    assert failed(plant(lift=False, inlet_invert_m=10, outlet_level_m=0)) == set()


@pytest.mark.parametrize(
    "inputs", [{"population": 500}, {"population": 300_000}, {"process": "ponds"}]
)
def test_the_layout_holds_every_unit_within_the_land_and_none_overlap(inputs):
    note = plant(**inputs)
    (layout,) = (block for block in note.blocks if isinstance(block, Sketch) and block.to_scale)
    boxes = []
    for shape in layout.shapes:
        if shape.form in ("circle", "rectangle"):
            xs, ys = zip(*shape.points, strict=True)
            r = shape.radius
            boxes.append((min(xs) - r, min(ys) - r, max(xs) + r, max(ys) + r))
    (_, bottom, right, _), *units = boxes
    assert -bottom * right == note.result("land_m2")
    assert len(units) == sum(item["count"] for item in note.result("structures").values())
    assert all(u[0] > 0 and u[2] < right and bottom < u[1] and u[3] < 0 for u in units)
    for a, b in combinations(units, 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]


def test_costing_gets_the_structures_and_a_year_s_consumption():
    note = plant(dewatering="mechanical")
    works = {row["kind"]: row for row in note.result("works")}
    tanks = works["aeration-tank"]
    assert tanks["count"] * tanks["size"] == note.result("aeration_m3")
    assert works["land"]["size"] == note.result("land_m2") > works["site-works"]["size"]
    (year,) = note.result("running")
    assert year["volume_m3"] == note.result("treated_m3_yr") == 365 * 2400
    assert year["chlorine_kg"] == pytest.approx(4 * 365 * 2.4, rel=0.01)
    assert year["sludge_t"] > 365 * note.result("sludge_kg_d") / 220
    assert year["polymer_kg"] > 0
