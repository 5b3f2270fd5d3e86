import dataclasses
import json

import numpy as np
import pytest

from calcnote import InputError, Locale, Monitor
from calcnote.figures import Plan, Profile
from calcnote.note import Step
from calcnote.progress import CancelledError
from calcnote.registry import get_calculation
from calcnote.tables import Table
from config.cli import main
from hydraulics.calc.network import calculation
from hydraulics.calc.network import solve as solving
from hydraulics.calc.network.model import LAWS
from tests.hydraulics.networks import junction, link, network, pipe, random_network, source
from tests.support import assert_sound, load_case

BORDJ = load_case("network-bordj")["inputs"]
SMALL_FILE = (
    "[JUNCTIONS]\nB 10 5\n[RESERVOIRS]\nA 50\n[PIPES]\nP A B 500 150 130\n[OPTIONS]\nUnits LPS\n"
)


def compute(inputs):
    note = get_calculation("network").run(inputs)
    assert_sound(note)
    return note


def blocks(note, kind):
    return [block for block in note.blocks if isinstance(block, kind)]


def table(note, title):
    return next(found for found in blocks(note, Table) if Locale().text(found.title) == title)


def statuses(note):
    return {check.key: check.status for check in note.checks}


@pytest.mark.parametrize("name", ["network-bordj", "network-loop-6"])
def test_the_worked_cases_pass(name):
    case = load_case(name)
    note = compute(case["inputs"])
    for group, elements in case["expected"].items():
        for element, expected in elements.items():
            found = note.results[group][element]
            if isinstance(expected, dict):
                found = {key: found[key] for key in expected}
            assert found == pytest.approx(expected, abs=1e-3)
    assert note.results["method"] == "hardy-cross"
    assert {statuses(note)[key] for key in ("epanet-head", "epanet-flow", "energy")} == {"pass"}


def test_each_approximation_can_be_redone_from_its_table():
    note = compute(BORDJ)
    first, second = (table(note, f"Approximation {number}") for number in (1, 2))
    rows = list(zip(*(column.values for column in first.columns), strict=True))
    assert [row[2] for row in rows[:5]] == ["1-6", "3-6", "2-3", "1-2", "Σ"]
    assert rows[0][1] == "III"
    assert rows[0][5:] == pytest.approx((45, 0.768, 34.1, 4.149, 0.593, 49.742), rel=2e-3)
    assert rows[4][6] == pytest.approx(sum(row[6] for row in rows[:4]))
    assert rows[4][8] == pytest.approx(-1000 * rows[4][6] / rows[4][7])
    assert second.columns[5].values == pytest.approx(first.columns[10].values)


@pytest.mark.parametrize("law", LAWS)
def test_the_worked_pipe_loses_what_the_results_say(law):
    note = compute(random_network(7, law).model_copy(update={"minor_loss_percent": 10}))
    worked = next(step for step in blocks(note, Step) if step.symbol == "ΔH").value.value
    losses = np.array([row["headloss_m"] for row in note.results["links"].values()])
    assert np.abs(losses - worked).min() < 1e-6


def test_limits_name_the_worst_element_and_flag_its_cell():
    note = compute(BORDJ | {"min_pressure_m": 38.7, "max_velocity_m_s": 0.9, "max_pressure_m": 70})
    failed = {check.key: check.element for check in note.checks if check.status == "fail"}
    assert failed == {
        "min-pressure": "2",
        "min-velocity": "3-6",
        "max-velocity": "8-13",
        "max-gradient": "13-12",
    }
    assert table(note, "Levels and pressures at the nodes").columns[4].flagged == [1]
    assert note.results["min_pressure_m"] == pytest.approx(38.688, abs=1e-3)
    assert note.results["max_pressure_m"] == pytest.approx(974.63 - 908.5)
    assert note.results["total_demand_l_s"] == pytest.approx(165.53)


def test_the_demand_factor_scales_every_flow():
    flows = [
        compute(BORDJ | {"demand_factor": factor}).results["links"]["1-7"]["flow_l_s"]
        for factor in (1, 1.5)
    ]
    assert flows[1] == pytest.approx(1.5 * flows[0])


def test_negative_pressures_finish_are_listed_and_fail():
    nodes = [source("A", 20), junction("B", 5, 30), junction("C", 5, 0)]
    note = compute(network(nodes, [pipe("AB"), pipe("BC")]))
    assert note.results["nodes"]["B"]["pressure_m"] < -10
    assert statuses(note)["negative-pressure"] == "fail"
    assert note.warnings[0].values == {"names": "B"}


@pytest.mark.parametrize("method", ["hardy-cross", "epanet"])
def test_a_cut_off_node_has_no_pressure_and_no_check_passes_on_it(method):
    nodes = [source("A", 40), junction("B", 5), junction("C", 5)]
    note = compute(network(nodes, [pipe("AB"), pipe("BC", status="closed")], method=method))
    assert note.results["nodes"]["C"] == {"head_m": None, "pressure_m": None, "demand_l_s": 0}
    assert statuses(note)["cut-off"] == "fail"
    assert statuses(note)["min-pressure"] == "not-evaluated"


def test_a_disagreement_with_epanet_fails_a_check(monkeypatch):
    honest = solving.solve_by_epanet

    def shifted(*arguments):
        solution = honest(*arguments)
        return dataclasses.replace(solution, head=solution.head + 0.1)

    monkeypatch.setattr(solving, "solve_by_epanet", shifted)
    assert statuses(compute(BORDJ))["epanet-head"] == "fail"


def test_the_profile_runs_from_the_source_to_the_far_end_or_between_any_two():
    assert [found.stations[-1] for found in blocks(compute(BORDJ), Profile)] == ["12"]
    [profile] = blocks(compute(BORDJ | {"profile_from": "15", "profile_to": "2"}), Profile)
    assert profile.stations == ["15", "7", "1", "2"]
    assert profile.chainages_m == [0, 284, 548, 712]
    ground, axis, static, piezometric = (series.y for series in profile.series)
    assert (ground[0], axis[0], static[0]) == pytest.approx((925, 925 - 0.8 - 0.125, 974.63))
    assert piezometric[-1] == pytest.approx(974.438, abs=1e-3)


@pytest.mark.parametrize("wrong", [{"profile_to": "99"}, {"min_pressure_m": 70}])
def test_a_wrong_sheet_names_its_field(wrong):
    with pytest.raises(InputError) as refusal:
        compute(BORDJ | wrong)
    assert [problem.field for problem in refusal.value.problems] == list(wrong)


def test_a_network_without_coordinates_is_laid_out_with_room_between_its_nodes():
    [plan] = blocks(compute(BORDJ), Plan)
    points = np.array(plan.x) + 1j * np.array(plan.y)
    apart = np.abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
    assert apart.min() > 0.08 * apart.max()
    assert not plan.to_scale


def test_coordinates_are_kept_and_a_missing_one_falls_between_its_neighbours():
    nodes = [source("A", 40, x=0, y=0), junction("B", 1), junction("C", 1, x=1000, y=0)]
    [plan] = blocks(compute(network(nodes, [pipe("AB"), pipe("BC")])), Plan)
    assert plan.x[0] == 0 < plan.x[1] < plan.x[2] == 1000


@pytest.mark.parametrize(
    "odd",
    [
        network([source("A", 40), source("B", 40)], [pipe("AB")]),
        network([source("A", 40), junction("B")], [pipe("AB", status="closed")]),
        network([source("A", 0), junction("B", 5)], pumps=[link("AB", power_kw=2)]),
        network(
            [source("A", 9), junction("B"), junction("C"), junction("D")],
            [pipe("CD")],
            profile_to="C",
        ),
        network(
            [source("A", 9), junction("B", 1)],
            valves=[link("AB", type="tcv", diameter_mm=80, setting=3)],
        ),
    ],
)
def test_a_degenerate_network_still_has_its_note(odd):
    assert statuses(compute(odd))["energy"] == "pass"


def test_a_run_can_be_cancelled_while_it_iterates():
    class Cancelling(Monitor):
        def report(self, fraction, message=""):
            if 0.2 < fraction < 0.5:
                raise CancelledError

    with pytest.raises(CancelledError):
        calculation.network(random_network(1), Cancelling())


def test_the_command_prints_json_or_a_summary(tmp_path, capsys):
    (path := tmp_path / "ville.inp").write_text(SMALL_FILE)
    assert main(["solve", str(path), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert list(document) == ["method", "nodes", "links", "checks", "warnings"]
    assert document["nodes"]["B"]["pressure_m"] == pytest.approx(39.634, abs=1e-3)
    assert document["links"]["P"] == pytest.approx(
        {"flow_l_s": 5, "velocity_m_s": 0.283, "headloss_m": 0.366}, abs=1e-3
    )
    assert main(["solve", str(path), "--method", "epanet", "--lang", "fr"]) == 0
    assert "39,63" in capsys.readouterr().out


def test_the_command_exits_with_the_cause(tmp_path, capsys):
    (path := tmp_path / "ville.inp").write_text(SMALL_FILE + "[EMITTERS]\nB 1\n")
    assert main(["solve", str(path), "--method", "hardy-cross", "--json"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, "emitters (B)" in printed.err) == ("", True)
