import random
from functools import partial

import pytest

from calcnote import InputError
from hydraulics.calc.analyses.calibration import readings
from projects.datasets import read_rows
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from tests.hydraulics.analyses.towns import (
    OverTheWire,
    by_hardy_cross,
    check,
    offenders,
    run,
    town,
    warned,
)
from tests.hydraulics.networks import junction, pipe, source

calibration = partial(run, "calibration")
MATERIALS = {"SA": "iron", "AB": "iron", "BC": "pvc", "DC": "pvc", "AD": "pvc", "BE": "steel"}
TESTS = [
    {"test": "C open", "hydrant": "C", "hydrant_flow_l_s": 22, "demand_factor": 0.5},
    {"test": "E open", "hydrant": "E", "hydrant_flow_l_s": 7, "source_level_m": 58},
]
TRUE_C = {"iron": 85, "pvc": 140, "steel": 100}


def surveyed(true=TRUE_C, drawn=120, noise=lambda: 0, **settings):
    """The town as drawn, with what gauges read in the town as it is."""
    inputs, real = town(drawn, **settings), town(**settings)
    for row, actual in zip(inputs["pipes"], real["pipes"], strict=True):
        row["material"] = MATERIALS[row["id"]]
        actual["roughness"] = true[row["material"]]
    inputs |= {"tests": TESTS, "measured_pressures": [], "measured_flows": []}
    for test in TESTS:
        load = {name: test[name] for name in ("demand_factor", "source_level_m") if name in test}
        fire = {"fire_nodes": [test["hydrant"]], "fire_flow_l_s": test["hydrant_flow_l_s"]}
        solution = by_hardy_cross(real, **load, **fire)
        inputs["measured_pressures"] += [
            {"node": node, "pressure_m": pressure + noise(), "test": test["test"]}
            for node, pressure in zip("ABCDE", solution.pressure[1:], strict=True)
        ]
        flow = {"link": "AD", "flow_l_s": 1000 * solution.flow[4], "test": test["test"]}
        inputs["measured_flows"].append(flow)
    return inputs


@pytest.mark.parametrize(
    ("law", "true", "drawn"),
    [
        ("hazen-williams", TRUE_C, 120),
        ("colebrook", {"iron": 2.0, "pvc": 0.05, "steel": 0.6}, 0),
        ("manning", {"iron": 0.015, "pvc": 0.009, "steel": 0.012}, 0.011),
    ],
)
def test_known_roughnesses_are_recovered(law, true, drawn):
    note = calibration(surveyed(true, drawn, law=law) | {"pressure_error_m": 0.1})
    found = {name: group["roughness"] for name, group in note.results["groups"].items()}
    assert found == pytest.approx(true, rel=0.01)
    assert note.results["pressure_rms_m"] < 0.01
    assert {item.status for item in note.checks} == {"pass"}
    assert not note.warnings


def test_the_intervals_hold_the_truth_about_as_often_as_they_say():
    draw, held, widths = random.Random(1), [], []
    for _ in range(15):
        groups = calibration(surveyed(noise=partial(draw.gauss, 0, 0.5))).results["groups"]
        held += [groups[name]["low"] < c < groups[name]["high"] for name, c in TRUE_C.items()]
        widths.append(groups["iron"]["high"] - groups["iron"]["low"])
    assert sum(held) >= 0.88 * len(held)
    assert max(widths) < 15


def test_pipes_in_series_with_one_gauge_cannot_be_told_apart_and_an_idle_one_is_left():
    inputs = {
        "law": "hazen-williams",
        "nodes": [source("S", 60), junction("A"), junction("B", 25), junction("C")],
        "pipes": [pipe("SA", tag="up"), pipe("AB", tag="down"), pipe("BC", tag="idle")],
        "measured_pressures": [{"node": "B", "pressure_m": 38}],
        "group_by": "tag",
    }
    note = calibration(inputs)
    assert note.results["confounded_groups"] == [["up", "down"]]
    assert warned(note, "cannot tell these groups apart")
    assert warned(note, "roughness: idle")
    assert offenders(note, "determined") == ["up", "down", "idle"]
    assert list(note.results["roughnesses"]) == ["SA", "AB"]
    assert note.results["pressure_rms_m"] < 0.01


def test_a_group_that_is_determined_is_not_named_among_those_confounded():
    inputs = {
        "law": "hazen-williams",
        "nodes": [source("S", 80), junction("A"), junction("B", 15), junction("C", 10)],
        "pipes": [
            pipe("SA", tag="up"),
            pipe("AB", tag="down"),
            pipe("BC", tag="far", diameter_mm=80),
        ],
        "measured_pressures": [{"node": "B", "pressure_m": 58}, {"node": "C", "pressure_m": 30}],
        "group_by": "tag",
    }
    results = calibration(inputs).results
    assert results["groups"]["far"]["determined"]
    assert results["confounded_groups"] == [["up", "down"]]


def test_a_wrong_gauge_and_an_impossible_roughness_fail_their_checks():
    inputs = surveyed()
    inputs["measured_pressures"][0]["pressure_m"] -= 6
    assert check(calibration(inputs), "fit").element == "A (C open)"
    assert offenders(calibration(surveyed(TRUE_C | {"steel": 220})), "plausible") == ["steel"]


def test_trials_sent_to_workers_give_the_same_fit(monkeypatch):
    here, monitor = calibration(surveyed()).results["roughnesses"], OverTheWire()
    monkeypatch.setattr(readings, "_WORTH_SHARING", 1)
    assert calibration(surveyed(), monitor).results["roughnesses"] == pytest.approx(here)
    assert monitor.parts > 3


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"measured_pressures": [], "measured_flows": []}, "at least one"),
        ({"measured_flows": [{"link": "X", "flow_l_s": 1}]}, "pipes: X"),
        ({"tests": TESTS[:1]}, "“E open” is not described"),
        ({"tests": TESTS * 2}, "twice"),
        ({"tests": [*TESTS, {"test": "x", "hydrant_flow_l_s": 3}]}, "names no hydrant"),
        ({"group_by": "list"}, "0 groups"),
        ({"law": "lechapt-calmon"}, "Colebrook"),
    ],
)
def test_bad_input_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        calibration(surveyed() | changes)


def test_the_roughnesses_go_into_a_new_variant(api, project, variant, owner):
    inputs = surveyed(TRUE_C | {"steel": 120}) | {"pipe_groups": [{"pipe": "BE"}]}
    sheet = create_sheet(variant, "calibration", owner, inputs=inputs)
    compute_sheet(project, sheet, owner)
    answer = api.post(f"/api/v1/projects/{project.pk}/sheets/{sheet.pk}/apply/")
    rows = read_rows(project.variants.get(pk=answer.json()["id"]).datasets.get(), "pipes")
    assert [row["roughness"] for row in rows] == pytest.approx(
        [85, 85, 140, 140, 140, 120], rel=0.01
    )
    assert {row["roughness"] for row in read_rows(sheet.dataset, "pipes")} == {120}
