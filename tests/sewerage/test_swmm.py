import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Monitor
from calcnote.figures import Profile
from sewerage.calc import integrity
from sewerage.calc.model import SewerData
from sewerage.calc.swmm import engine, scenarios
from sewerage.calc.swmm.export import export_network
from sewerage.calc.swmm.reader import read_swmm
from sewerage.calc.swmm.scenarios import SimulationInputs
from tests.sewerage.networks import chain, failures, laid_chain, run, said
from tests.support import load_case, shared_file

SMALL = """[OPTIONS]
FLOW_UNITS LPS
[JUNCTIONS]
Rég1 98 2.5
067 97.5 2
[OUTFALLS]
"Oued Sbih" 97 FREE
[CONDUITS]
a Rég1 067 50 0.013 0 0.25 ; a drop
b 067 "oued sbih" 60.5 0.012 0 0
[XSECTIONS]
a CIRCULAR 0.3 0 0 0 1
b RECT_CLOSED 0.5 0.8 0 0 1
[DWF]
067 FLOW 4.5
"""


def test_uniform_depths_agree_with_swmm_within_two_percent():
    """Twelve separate runs of pipe, in one model."""
    shapes = [{}, {"shape": "egg", "diameter_mm": 900}, {"shape": "rectangular", "width_mm": 600}]
    network = {"law": "bazin", "manholes": [], "pipes": []}
    loads = [(0.002, 10), (0.002, 100), (0.02, 80), (0.02, 330)]
    for number, (section, (slope, flow)) in enumerate((s, load) for s in shapes for load in loads):
        for table, rows in laid_chain(3, slope, flow, **section).items():
            named = ("id", "from", "to")
            network[table] += [
                row | {k: f"{number}é {row[k]}" for k in named if k in row} for row in rows
            ]
    ours, note = run("sewer-check", network).result("pipes"), run("sewer-simulation", network)
    for name, pipe in note.result("steady.pipes").items():
        depth = ours[name]["filling"] * ours[name]["diameter_mm"] / 1000
        assert pipe["depth_m"] == pytest.approx(depth, rel=0.02), name
    assert not failures(note)


def test_swmm_surcharges_bordj_as_drawn_and_not_as_redesigned():
    drawn = load_case("sewer-check-bordj")["inputs"]
    found = failures(run("sewer-simulation", drawn))
    assert ("11-12" in found["steady-surcharge"], "11" in found["steady-flooding"]) == (True, True)
    freedoms = {"intermediate_drops": True, "match_crowns": True}
    design = run("sewer-design", load_case("sewer-design-bordj")["inputs"] | freedoms)
    note = run("sewer-simulation", drawn | {"design": design.result("network")})
    assert not failures(note)
    profile = next(block for block in note.blocks if isinstance(block, Profile))
    assert [series.tone for series in profile.series].count("water") == 2


def test_a_long_steady_rain_gives_the_rational_flow_through_a_lift():
    network = chain([10, 10, 14, 14], area_ha=1, runoff_coefficient=0.5) | {"rain_l_s_ha": 100}
    design = run(
        "sewer-design", network | {"max_depth_m": 5.5, "min_cover_m": 1, "match_crowns": True}
    )
    assert design.result("lift_count") == 1
    note = run(
        "sewer-simulation", network | {"design": design.result("network"), "storm_duration_min": 90}
    )
    assert note.result("storm.peak_flow_l_s") == pytest.approx(50, rel=0.02)
    back, _ = read_swmm(export_network(SewerData(**design.result("network")))[0])
    assert [row.id for row in back.manholes if row.lift] == list(design.result("lifts"))
    assert not list(integrity.problems(back))


def test_the_chicago_storm_holds_montanas_depth_over_every_duration():
    montana = {
        "montana_a": 5.9,
        "montana_b": -0.59,
        "storm_shape": "chicago",
        "storm_duration_min": 60,
    }
    inputs = SimulationInputs(**laid_chain(1), **montana)
    rain = scenarios.hyetograph(inputs, inputs.reviewed()) / 60
    for minutes in (6, 20, 60):
        assert rain[30 - minutes // 2 : 30 + minutes // 2].sum() == pytest.approx(
            5.9 * minutes**0.41
        )


def test_a_crash_of_the_engine_is_an_error_of_the_run(monkeypatch, tmp_path):
    (tmp_path / "crash.py").write_text("import os; os._exit(139)")
    monkeypatch.setattr(engine, "_CHILD", tmp_path / "crash.py")
    with pytest.raises(InputError, match=r"SWMM could not run this network \(code 139\)"):
        run("sewer-simulation", laid_chain(1))


def test_the_engine_gets_no_word_of_the_users():
    network = laid_chain(1)
    network["pipes"][0]["id"] = 'é\n[FILES]\nUSE HOTSTART "x"'
    inputs = SimulationInputs(**network)
    review = inputs.reviewed()
    found = engine.simulate(review.tree, scenarios.steady(inputs, review), Monitor())
    assert "FILES" not in found.model.text()
    assert found.links("flow") == pytest.approx([100], rel=1e-3)
    assert b"\n[FILES]" not in export_network(SewerData(**network))[0]


def test_an_exported_file_runs_in_swmm_and_comes_back(tmp_path, monkeypatch):
    inputs = load_case("sewer-check-bordj")["inputs"]
    network = SewerData(manholes=inputs["manholes"], pipes=inputs["pipes"], roughness=75)
    network.pipes[0].diameter_mm = 300
    for at, manhole in enumerate(network.manholes):
        manhole.x, manhole.y = 1000.5 + at, 7.0 * at
    content, _ = export_network(network)
    (tmp_path / "model.inp").write_bytes(content)
    assert engine._run_child(tmp_path, Monitor(), 0) == 0
    back, _ = read_swmm(content)
    assert b"CIRCULAR 0.3 " in content
    assert back.pipes[0].roughness == pytest.approx(1 / 75)
    for name in ("id", "from_node", "length_m", "diameter_mm", "invert_up_m", "invert_down_m"):
        assert [getattr(p, name) for p in back.pipes] == [getattr(p, name) for p in network.pipes]
    assert {(m.id, m.ground_m, m.x, m.y) for m in back.manholes} >= {
        (m.id, m.ground_m, m.x, m.y) for m in network.manholes
    }
    assert sum(row.area_ha for row in back.catchments) == pytest.approx(125)


@pytest.mark.parametrize(
    "content",
    [
        SMALL.encode(),
        SMALL.encode("utf-16"),
        SMALL.replace("\n", "\r\n").encode("cp1252"),
        SMALL.replace(".", ",").encode("utf-8-sig"),
        SMALL.replace("CIRCULAR ", "circular\t").replace("[DWF]", "[dwf]").encode(),
    ],
)
def test_a_file_reads_alike_however_it_was_saved(content):
    network, _ = read_swmm(content)
    assert [(m.id, m.ground_m) for m in network.manholes] == [
        ("Rég1", 100.5),
        ("067", 99.5),
        ("Oued Sbih", 97.5),
    ]
    first, second = network.pipes
    assert (first.diameter_mm, first.invert_down_m, second.width_mm, second.to_node) == (
        300,
        97.75,
        800,
        "Oued Sbih",
    )
    assert network.catchments[0].inflow_l_s == 4.5


def test_a_file_without_units_is_in_feet_and_says_so():
    network, warnings = read_swmm(SMALL.replace("FLOW_UNITS LPS", "").encode())
    assert (network.pipes[0].length_m, "FEET" in said(warnings)) == (15.24, True)


def test_all_faults_of_a_file_are_listed_with_their_lines():
    broken = (
        SMALL.replace("98 2.5", "9B 2.5").replace("a Rég1 067", "a Rég1 68").replace("60.5", "-1")
    )
    with pytest.raises(InputError) as raised:
        read_swmm(broken.encode())
    assert [problem.line for problem in raised.value.problems] == [4, 9, 10]


@given(
    st.lists(
        st.tuples(
            st.integers(0, 400),
            st.sampled_from(["", "0", "-1", "nan", "1e999", "*", '""', "a", "\n", "067"]),
        ),
        max_size=4,
    )
)
def test_a_damaged_file_is_read_or_refused(edits):
    words = (
        (SMALL + "[PUMPS]\np 067 Rég1 *\n[SUBCATCHMENTS]\ns g 067 1 50 10 1\n[TAGS]\nNode 067 x\n")
        .replace("\n", " \n ")
        .split(" ")
    )
    for at, word in edits:
        words[at % len(words)] = word
    try:
        network, _ = read_swmm(" ".join(words).encode())
    except InputError as error:
        assert error.problems  # noqa: PT017
    else:
        assert np.isfinite([manhole.ground_m for manhole in network.manholes]).all()


@pytest.mark.parametrize(
    ("name", "pipes", "left", "stop"),
    [
        ("example1", 13, "[POLLUTANTS]", ""),
        ("example3_sanitary", 32, "left out: PUMP1", ""),
        ("example7", 18, "barrels: C2a, C2", "several pipes leave these manholes: J4 (C4, P6)"),
        ("extran1", 9, "[TIMESERIES]", ""),
        ("user1", 59, "[RAINGAGES]", ""),
    ],
)
def test_the_public_networks_import_or_name_what_stops_them(name, pipes, left, stop):
    network, warnings = read_swmm(shared_file(f"sewers/swmm_{name}.inp").read_bytes())
    assert (len(network.pipes), left in said(warnings), stop in said(warnings)) == (
        pipes,
        True,
        True,
    )
    if not stop:
        assert (
            len(run("sewer-check", network.model_dump() | {"rain_l_s_ha": 30}).result("pipes"))
            == pipes
        )


@pytest.mark.parametrize("method", ["rational-time", "caquot"])
def test_the_storm_peaks_near_the_flow_of_the_hand_method(method):
    network = laid_chain(1, 0.01, None, diameter_mm=1500, area_ha=6, runoff_coefficient=0.5)
    inputs = network | {
        "storm_method": method,
        "entry_time_min": 12,
        "montana_a": 5.9,
        "montana_b": -0.59,
    }
    by_hand = run("sewer-check", inputs).result("outfall.wet_weather_l_s")
    assert run("sewer-simulation", inputs).result("storm.peak_flow_l_s") == pytest.approx(
        by_hand, rel=0.25
    )


def test_the_margin_that_the_simulation_advises_ends_the_surcharge():
    network = chain([12, 11.88, 11.76, 11.64, 11.52, 11.4], 60)
    for pipe in network["pipes"]:
        pipe |= {"area_ha": 1, "runoff_coefficient": 0.6}
    network |= {"storm_method": "caquot", "montana_a": 5.9, "montana_b": -0.59}

    def simulated(margin):
        design = run(
            "sewer-design", network | {"match_crowns": True, "storm_margin_percent": margin}
        )
        return run("sewer-simulation", network | {"design": design.result("network")})

    first = simulated(0)
    assert "storm-surcharge" in failures(first)
    assert not failures(simulated(first.result("storm.margin_percent")))


def test_a_rain_as_long_as_the_time_of_concentration_brings_nine_tenths_of_the_flow():
    network = laid_chain(1, 0.01, None, 10, diameter_mm=1500, area_ha=6, runoff_coefficient=0.5)
    rain = {"montana_a": 5.9, "montana_b": -0.59, "storm_shape": "block", "storm_duration_min": 20}
    note = run(
        "sewer-simulation", network | rain | {"storm_method": "rational-time", "entry_time_min": 20}
    )
    rational = 3 * 5.9 * 20**-0.59 * 10_000 / 60
    assert note.result("storm.peak_flow_l_s") / rational == pytest.approx(0.91, abs=0.02)
