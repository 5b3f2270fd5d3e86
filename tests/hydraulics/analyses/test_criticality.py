from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError
from hydraulics.calc.analyses.criticality.outages import Outages
from tests.hydraulics.analyses.towns import check, offenders, pressures, run, town, warned
from tests.hydraulics.networks import junction, pipe, random_network, source

criticality = partial(run, "criticality")


def test_a_branch_loses_all_that_lies_beyond_it_and_a_sound_loop_nothing():
    note = criticality(town())
    lost = {name: row["cut_off_l_s"] for name, row in note.results["pipes"].items()}
    assert lost == pytest.approx({"SA": 15, "BE": 1, "AB": 0, "BC": 0, "DC": 0, "AD": 0}, abs=1e-3)
    assert note.result("pipes.DC.lost_l_s") == 0
    assert (note.results["worst_pipe"], offenders(note, "lost-demand")) == ("SA", ["SA"])


@pytest.mark.parametrize(("law", "roughness"), [("hazen-williams", 130), ("colebrook", 0.5)])
def test_what_still_arrives_obeys_both_the_pipe_and_wagner(law, roughness):
    thin = pipe("SA2", diameter_mm=80, roughness=roughness)
    pipes = [pipe("SA", diameter_mm=300, roughness=roughness), thin]
    inputs = {"law": law, "nodes": [source("S", 30), junction("A", 20)], "min_pressure_m": 20}
    lost = criticality(inputs | {"pipes": pipes}).result("pipes.SA")
    arriving = 20 - lost["short_l_s"]
    left = pressures(inputs, pipes=[thin], demand_factor=arriving / 20, min_pressure_m=1)["A"]
    assert (lost["cut_off_l_s"], 2 < arriving < 15) == (0, True)
    assert arriving == pytest.approx(20 * (left / 20) ** 0.5, rel=2e-3)


def test_check_valves_and_controlled_pipes_are_taken_out_too():
    opens = {"id": "1", "link": "BE", "status": "open", "condition": "time", "time_h": 0}
    inputs = town(controls=[opens])
    inputs["pipes"][0]["check_valve"], inputs["pipes"][-1]["status"] = True, "closed"
    pipes = criticality(inputs).results["pipes"]
    assert [pipes[name]["cut_off_l_s"] for name in ("SA", "BE")] == pytest.approx([15, 1], abs=1e-3)


@pytest.mark.parametrize(("inflow", "lost"), [(6, 9), (20, 0)])
def test_an_inflow_still_feeds_what_is_cut_off_with_it(inflow, lost):
    inputs = town(tried_pipes=["SA"])
    inputs["nodes"].append(junction("W", -inflow, 8))
    inputs["pipes"].append(pipe("WD"))
    assert criticality(inputs).result("pipes.SA.lost_l_s") == pytest.approx(lost, abs=1e-3)


def test_a_time_zero_far_below_the_peak_is_said_until_the_factor_makes_up_for_it():
    day = {"patterns": [{"id": "day", "multipliers": [0.5, 1.5]}], "default_pattern": "day"}
    assert warned(criticality(town(**day)), "to about 3.00")
    assert not criticality(town(**day, demand_factor=3, min_pressure_m=5)).warnings


def test_what_lacks_anyway_is_said_and_not_counted():
    note = criticality(town(min_pressure_m=40))
    assert warned(note, "already cannot be delivered")
    assert 10 < note.result("pipes.SA.lost_l_s") < 14.5


@given(st.integers(0, 10_000))
def test_closing_in_place_equals_solving_afresh(seed):
    inputs = random_network(seed, devices=False).model_dump(by_alias=True, exclude_defaults=True)
    inputs["nodes"][1]["demand_l_s"] = 5
    inputs |= {"tried_pipes": [row["id"] for row in inputs["pipes"][:4]], "min_pressure_m": 30}
    in_place = criticality(inputs).results["pipes"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Outages, "_closed_in_place", lambda *_: None)
        for name, row in criticality(inputs).results["pipes"].items():
            assert in_place[name]["lost_l_s"] == pytest.approx(row["lost_l_s"], abs=0.02)


def test_an_outage_without_a_solution_is_missing_and_named(monkeypatch):
    for way in ("_closed_in_place", "_closed_afresh"):
        monkeypatch.setattr(Outages, way, lambda *_: None)
    note = criticality(town(tried_pipes=["BE"]))
    assert note.result("pipes.BE.lost_l_s") is None
    assert note.result("pipes.BE.cut_off_l_s") == pytest.approx(1, abs=1e-3)
    assert warned(note, "known: BE")
    assert check(note, "lost-demand").status == "not-evaluated"


@pytest.mark.parametrize(
    ("changes", "cause"), [({"tried_pipes": ["X"]}, "pipes: X"), ({"demand_factor": 0}, "a demand")]
)
def test_bad_input_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        criticality(town(**changes))
