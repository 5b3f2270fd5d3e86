import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError
from calcnote.validation import validate
from costing.calc.kinds import KINDS
from costing.calc.quantities.formulas import formula_of
from costing.calc.quantities.inputs import QuantitiesInputs
from costing.calc.quantities.takeoff import TakeOff
from costing.calc.quantities.trace import trace_note
from tests.costing.support import measured, pipe, run, said, statuses, table
from tests.support import assert_sound, load_case


def test_a_plain_trench_has_the_volumes_worked_by_hand():
    # B = 0.2 + 2 × 0.25 = 0.7 m, h = 0.8 + 0.2 + 0.1 = 1.1 m
    found = measured(run("quantities", works=[pipe()]))
    assert found == {
        ("excavation", 1.5): 77,
        "bedding": 7,
        "surround": 24.86,
        "warning-mesh": 100,
        "backfill": 42,
        "spoil": 43.75,
        ("pipe", 200): 100,
    }


def test_a_deepening_sewer_is_cut_at_bands_widths_and_shoring():
    sewer = pipe(kind="sewer", dn_mm=200, start_depth_m=1.1, end_depth_m=3.1)
    found = measured(run("quantities", works=[sewer]))
    # The bottom goes from 1.2 to 3.2 m: 15 m at 0.70, 25 m at 0.75, 50 m at 0.80, 10 m at 0.90.
    assert found["excavation", 1.5] == pytest.approx(15 * 1.35 * 0.7, abs=0.006)
    assert found["excavation", 3] == pytest.approx(25 * 1.75 * 0.75 + 50 * 2.5 * 0.8, abs=0.006)
    assert found["excavation", 4.5] == pytest.approx(10 * 3.1 * 0.9)
    assert found["shoring"] == pytest.approx(2 * 85 * 2.35)


def test_the_trench_goes_under_the_wall_of_a_pipe_laid_by_its_invert():
    sewer = pipe(kind="sewer", dn_mm=300, outside_mm=400, start_depth_m=1.2, end_depth_m=1.2)
    found = measured(run("quantities", works=[sewer]))
    assert found["excavation", 1.5] == pytest.approx(100 * 0.9 * (1.2 + 0.05 + 0.1))


def test_like_reaches_of_a_main_make_one_row_under_the_totals_of_its_sheet():
    reaches = [("0+000 – 0+100", 200), ("0+100 – 0+200", 200), ("0+200 – 0+300", 160)]
    works = [pipe(), *(pipe(name, dn_mm=size, sheet="Main") for name, size in reaches)]
    names, _, lengths, *_ = table(run("quantities", works=works), "Trenches").columns
    assert names.values == ["Network", "Main", "0+000 – 0+200", "0+200 – 0+300"]
    assert (lengths.values, lengths.footer) == ([100, 300, 200, 100], 400)


def test_small_pipes_carry_no_hydrant():
    pipes = [pipe(dn_mm=size, length_m=900, distribution=True) for size in (63, 110)]
    assert measured(run("quantities", works=pipes))["hydrant"] == 3


def test_a_depth_of_exactly_the_limit_needs_no_shoring():
    found = measured(run("quantities", works=[pipe(dn_mm=600)]))
    assert "shoring" not in found
    assert ("excavation", 1.5) in found


def test_sloped_sides_match_a_numerical_integration():
    work = pipe(dn_mm=800, start_depth_m=1.9, end_depth_m=5.9)
    note = run("quantities", works=[work], batter=0.5)
    depths = np.linspace(2, 6, 20_001)
    expected = np.trapezoid((1.3 + 0.5 * depths) * depths, dx=100 / 20_000)
    assert note.results["balance"]["excavation_m3"] == pytest.approx(expected, rel=1e-7)
    assert "shoring" not in measured(note)


def test_rock_is_not_put_back_and_roads_are_repaired():
    found = measured(run("quantities", works=[pipe()], rock_percent=100, road_percent=50))
    assert (found["rock-excavation", 1.5], found["spoil"]) == (77, 96.25)
    assert (found["imported-fill"], found["road-repair"]) == (42 - 10.5, 45)
    assert "backfill" not in found


def test_the_ground_of_one_pipe_comes_before_its_sheets():
    grounds = [{"sheet": "Network", "rock_percent": 100}, {"element": "P2", "rock_percent": 0}]
    note = run("quantities", works=[pipe(), pipe("P2")], grounds=[*grounds, {"sheet": "Gone"}])
    assert measured(note)["excavation", 1.5] == measured(note)["rock-excavation", 1.5] == 77
    assert [offender.element for offender in note.checks[0].offenders] == ["Gone"]


_DEPTHS = st.none() | st.floats(-2, 12)
_WORKS = st.builds(
    pipe,
    kind=st.sampled_from(["pipe", "sewer"]),
    count=st.integers(1, 3),
    length_m=st.floats(1, 2000),
    dn_mm=st.floats(20, 2000),
    height_mm=st.none() | st.floats(100, 3000),
    start_depth_m=_DEPTHS,
    end_depth_m=_DEPTHS,
    distribution=st.booleans(),
)
_PERCENT = st.sampled_from([0, 35, 100])


@given(
    st.lists(_WORKS, min_size=1, max_size=4),
    _PERCENT,
    _PERCENT,
    _PERCENT,
    st.sampled_from([0, 0.4]),
)
def test_trenches_balance_and_each_term_equals_its_printed_formula(works, rock, road, fit, batter):
    shares = {"rock_percent": rock, "road_percent": road, "reusable_percent": fit}
    inputs = validate(QuantitiesInputs, {"works": works, "batter": batter, **shares})
    takeoff = TakeOff(inputs)

    def total(*codes):
        return sum(float(line.measured) for line in takeoff.lines if line.item.code in codes)

    stretches = [stretch for trench in takeoff.trenches for stretch in trench.stretches]
    taken = sum(stretch.pipe + stretch.road for stretch in stretches)
    dug = total("excavation", "rock-excavation")
    filled = total("bedding", "surround", "backfill", "imported-fill")
    assert dug == pytest.approx(filled + taken, abs=0.2)
    assert dug == pytest.approx(total("backfill") + total("spoil") / 1.25, abs=0.2)
    assert sum(s.length for s in stretches) == pytest.approx(sum(w["length_m"] for w in works))
    for line in takeoff.lines:
        for origin, term in zip(line.origins, line.terms, strict=True):
            value = formula_of(line.item.code, origin, inputs).value
            assert value == pytest.approx(term, abs=1e-6)


def test_pipes_are_summed_by_material_diameter_and_class():
    works = [pipe(), pipe(material="PEHD", count=2), pipe(pressure_class_bar=16), pipe(dn_mm=110)]
    lines = run("quantities", works=works, earthworks=False).results["lines"]
    found = [(x["material"], x["size"], x["pressure_class_bar"], x["quantity"]) for x in lines]
    assert found == [
        ("pe100", 110, 10, "100.00"),
        ("pe100", 200, 10, "300.00"),
        ("pe100", 200, 16, "100.00"),
    ]


def test_a_network_earns_equipment_unless_it_places_its_own():
    works = [pipe(length_m=1600, distribution=True), pipe(sheet="Main", length_m=9000)]
    found = measured(run("quantities", works=works, population=1000))
    assert (found["valve", 200], found["hydrant"], found["connection"]) == (4, 6, 167)
    works.append({"sheet": "Network", "kind": "hydrant", "count": 0})
    assert "hydrant" not in measured(run("quantities", works=works))


def test_an_imposed_quantity_follows_its_line_and_an_orphan_fails_a_check():
    imposed = [{"code": "pipe", "size": 200, "quantity": 120, "reason": "Offcuts"}]
    note = run("quantities", works=[pipe(dn_mm=90), pipe()], overrides=imposed)
    assert (measured(note)["pipe", 200], statuses(note)) == (120, {"overrides-apply": "pass"})
    note = run("quantities", works=[pipe(dn_mm=250)], overrides=imposed)
    assert (measured(note)["pipe", 250], statuses(note)) == (100, {"overrides-apply": "fail"})


def test_a_pipe_above_ground_gives_no_negative_volume():
    note = run("quantities", works=[pipe(start_depth_m=-1, end_depth_m=2)])
    assert min(note.results["balance"].values()) >= 0
    assert "Too shallow" in said(note)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"length_m": None}, "length"),
        ({"dn_mm": None}, "diameter"),
        ({"end_depth_m": 940}, "deeper"),
    ],
)
def test_a_pipe_that_cannot_be_measured_is_named(fault, words):
    with pytest.raises(InputError, match=f"Network › P1.*{words}"):
        run("quantities", works=[pipe(**fault)])


def test_every_kind_of_work_is_measured_traced_and_priced_in_each_shipped_currency():
    works = [{"kind": kind, "length_m": 10, "dn_mm": 300, "size": 2} for kind in KINDS]
    inputs = validate(QuantitiesInputs, {"works": works, "population": 9, "rock_percent": 5})
    for line in TakeOff(inputs).lines:
        assert_sound(trace_note(line, inputs))
    lines = run("quantities", works=works).results["lines"]
    assert {line["code"] for line in lines} >= set(KINDS)
    rows = [{key: value for key, value in line.items() if key != "number"} for line in lines]
    for currency in ("DZD", "MAD", "EUR", "CHF"):
        prices = run("price-list", currency=currency).results["prices"]
        results = run("estimate", lines=rows, prices=prices).results
        assert [line for line in results["lines"] if line["amount"] is None] == []
        assert [x["number"] for x in results["lines"]] == [x["number"] for x in lines]
        assert math.isclose(float(results["illustrative_amount"]), float(results["works"]))


def test_a_pump_that_is_drawn_and_has_a_sheet_is_pointed_out_then_counted_once():
    def counted(**named):
        station = run("duty-point", **load_case("duty-point-well")["inputs"], **named)
        network = [pipe(distribution=True), {"kind": "pump", "element": "PU1", "size": 15}]
        works = [row | {"sheet": "Network"} for row in network]
        works += [row | {"sheet": "Station"} for row in station.results["works"]]
        note = run("quantities", works=works)
        pumps = [line for line in note.results["lines"] if line["code"] == "pump"]
        return sum(float(line["quantity"]) for line in pumps), "Network › PU1" in said(note)

    assert counted() == (3, True)
    assert counted(drawn_pumps=["PU1"]) == (2, False)
    assert counted(drawn_pumps=["misspelt"]) == (3, True)
