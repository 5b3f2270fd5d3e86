"""Nodal demands, the load of a sheet, load cases, route flows and works."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcnote import InputError
from calcnote.registry import get_calculation
from config.cli import main
from costing.calc.works import Work
from hydraulics.calc.network.load import NetworkUnderLoad
from tests.hydraulics.networks import junction, link, pipe, random_network, source, tank
from tests.support import assert_sound, load_case

TREE_LAW = {"law": "hazen-williams"}
# S feeds the square ABCD, of 200 m a side.
SQUARE = {
    "law": "hazen-williams",
    "nodes": [
        source("S", 50, x=-300, y=0),
        junction("A", x=0, y=0),
        junction("B", x=200, y=0),
        junction("C", x=200, y=200, elevation_m=8),
        junction("D", x=0, y=200),
    ],
    "pipes": [pipe("SA", length_m=300)] + [pipe(p, length_m=200) for p in ("AB", "BC", "CD", "DA")],
}
TREE = {
    "law": "hazen-williams",
    "nodes": [source("S", 50), junction("A"), junction("B"), junction("C", elevation_m=10)],
    "pipes": [pipe("SA"), pipe("AB", length_m=600), pipe("CA", length_m=400)],
    "total_flow_l_s": 12,
    "transit_pipes": ["SA"],
    "point_demands": [{"node": "C", "demand_l_s": 2}],
}


def run(calculation, network, **inputs):
    note = get_calculation(calculation).run(network | inputs)
    assert_sound(note)
    return note


def shares(network=SQUARE, **inputs):
    note = run("nodal-demands", network, **{"total_flow_l_s": 22, **inputs})
    return {row["node"]: row["demand_l_s"] for row in note.results["demands"]}


def rows(column="demand_l_s", **values):
    return [{"node": node, column: value} for node, value in values.items()]


def failed(note):
    return {check.key for check in note.checks if check.status != "pass"}


def test_length_gives_half_a_pipe_to_each_end_and_none_to_a_source():
    assert shares() == pytest.approx({"S": 0, "A": 10, "B": 4, "C": 4, "D": 4})


def test_point_demands_come_off_the_total_and_some_pipes_serve_less():
    found = shares(transit_pipes=["SA"], one_sided_pipes=["BC"], point_demands=rows(D=8))
    assert found == pytest.approx({"S": 0, "A": 4, "B": 3, "C": 3, "D": 12})


def test_population_and_measured_areas_give_proportions():
    people = rows("population", A=300, C=800)
    assert shares(spread_by="population", populations=people)["C"] == pytest.approx(16)
    areas = [{"node": "A", "area_ha": 3}, {"node": "C", "area_ha": 4, "density_inh_ha": 200}]
    assert shares(spread_by="area", areas=areas)["C"] == pytest.approx(16)


@pytest.mark.parametrize("unit", [1, 0.3048])
def test_bisectors_cut_the_boundary_halfway_between_nodes(unit):
    nodes = [node | {"x": node["x"] / unit, "y": node["y"] / unit} for node in SQUARE["nodes"]]
    corners = [{"x": x / unit, "y": y / unit} for x, y in [(0, 0), (400, 0), (400, 200), (0, 200)]]
    inputs = {"nodes": nodes, "spread_by": "area", "boundary": corners, "total_flow_l_s": 8}
    assert shares(**inputs) == pytest.approx({"S": 0, "A": 1, "B": 3, "C": 3, "D": 1}, rel=1e-3)
    assert run("nodal-demands", SQUARE, **inputs).results["area_ha"] == pytest.approx(8)


def test_without_a_boundary_the_loop_and_a_strip_round_it_are_served():
    note = run("nodal-demands", SQUARE, total_flow_l_s=8, spread_by="area", transit_pipes=["SA"])
    assert note.results["area_ha"] == pytest.approx(4 + 4 + math.pi / 4, rel=0.005)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from(["length", "area", "population"]), st.floats(0, 1))
def test_the_total_is_conserved(seed, method, point_share):
    network = random_network(seed, devices=False).model_dump(by_alias=True, exclude_defaults=True)
    for rank, node in enumerate(network["nodes"] + network.get("tanks", [])):
        node |= {"x": 100 * (rank % 3), "y": 100 * ((rank * seed) % 7)}  # some nodes coincide
    found = shares(
        network,
        spread_by=method,
        point_demands=rows(**{"1": 22 * point_share}),
        populations=rows("population", **{"1": seed, "2": 40}),
    )
    assert sum(found.values()) == pytest.approx(22, abs=1e-9)
    assert min(found.values()) >= 0


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"point_demands": rows(A=30)}, "exceed the total"),
        ({"point_demands": rows(Z=1)}, "not among the network's nodes: Z"),
        ({"transit_pipes": ["ZZ"]}, "not among the network's pipes: ZZ"),
        ({"transit_pipes": ["SA", "AB", "BC", "CD", "DA"]}, "No pipe serves"),
        ({"spread_by": "population"}, "No node has a share"),
        ({"spread_by": "rows"}, "No node has a share"),
        ({"spread_by": "population", "populations": rows("population", A=1) * 2}, "twice: A"),
        ({"spread_by": "area", "areas": [{"node": "A", "area_ha": 1}, {"node": "B"}]}, "for: B"),
        ({"spread_by": "area", "boundary": [{"x": 0, "y": 0}]}, "three corners"),
        (TREE | {"spread_by": "area"}, "coordinates of these nodes"),
    ],
)
def test_demands_that_cannot_be_spread_are_explained(inputs, words):
    with pytest.raises(InputError, match=words):
        shares(**inputs)


PATTERNED = SQUARE | {
    "nodes": [*SQUARE["nodes"][:3], junction("C", 9), junction("D", -1)],
    "patterns": [{"id": "day", "multipliers": [0.5, 2]}],
    "default_pattern": "day",
    "demand_multiplier": 3,
    "nodal_demands": rows(B=10),
}


def test_nodal_demands_and_fire_are_drawn_as_given_while_inflows_stay():
    note = run("network", PATTERNED, demand_factor=2, fire_nodes=["C"])
    drawn = {name: node["demand_l_s"] for name, node in note.results["nodes"].items()}
    assert drawn == pytest.approx({"S": 0, "A": 0, "B": 20, "C": 17, "D": -3})
    assert not failed(note) & {"epanet-head", "epanet-flow"}


def test_over_time_a_pattern_peaks_at_the_nodal_demand_and_loading_twice_adds_nothing():
    inputs = NetworkUnderLoad(**PATTERNED, fire_nodes=["C"], source_level_m=60, source_headloss_m=1)
    assert inputs.loaded(over_time=True).nodes[2].demand_l_s == 5
    assert inputs.loaded().loaded() == inputs.loaded()
    assert inputs.nodes[2].demand_l_s == 0


@pytest.mark.parametrize("as_tank", [False, True])
def test_flow_starts_from_the_floor_and_static_pressure_from_the_overflow(as_tank):
    fed = {"nodes": SQUARE["nodes"][1:], "tanks": [tank("S", 10, 3)]} if as_tank else {}
    levels = {"source_level_m": 40, "source_overflow_level_m": 45, "source_headloss_m": 1}
    note = run("network", SQUARE | fed, nodal_demands=rows(C=10), **levels)
    results = note.results
    assert (results["nodes"]["S"]["head_m"], results["max_pressure_m"]) == (39, 45)
    assert results["lowest_node_elevation_m"] == 8
    assert results["worst_node_headloss_m"] == pytest.approx(40 - results["nodes"]["C"]["head_m"])
    assert results["tank_level_m"] == pytest.approx(40)
    assert not failed(note) & {"epanet-head", "epanet-flow"}


def test_a_level_needs_its_source_named_when_there_are_several():
    two = SQUARE | {"tanks": [tank("T", 40, 3)], "pipes": [*SQUARE["pipes"], pipe("TC")]}
    with pytest.raises(InputError, match="among: S, T"):
        run("network", two, source_level_m=60)
    assert (
        run("network", two, source_level_m=60, source_node="T").results["nodes"]["T"]["head_m"]
        == 60
    )


def test_each_load_case_is_the_network_under_that_load():
    bordj = load_case("network-bordj")["inputs"]
    results = run("load-cases", bordj, night_flow_l_s=33.106).results
    fires = {
        str(node): get_calculation("network").run(bordj | {"fire_nodes": [node]}).results
        for node in range(2, 16)
    }
    worst = min(fires, key=lambda node: fires[node]["min_pressure_m"])
    assert results["fire_nodes"] == [worst]
    assert results["fire"]["demand_l_s"] == pytest.approx(182.53)  # as the study prints it
    cases = {"peak": run("network", bordj).results, "fire": fires[worst]}
    cases["night"] = run("network", bordj, demand_factor=0.2).results
    for key, alone in cases.items():
        expected = pytest.approx(alone["nodes"]["12"]["pressure_m"], abs=1e-4)
        assert results["nodes"]["12"][f"{key}_pressure_m"] == expected


def test_each_case_has_its_own_limits_and_one_governs_each_element():
    inputs = {"nodal_demands": rows(B=5, C=5), "fire_nodes": ["C"], "min_velocity_m_s": 0}
    note = run(
        "load-cases",
        SQUARE,
        **inputs,
        fire_min_pressure_m=40,
        max_pressure_m=52,
        source_overflow_level_m=55,
    )
    assert failed(note) == {"fire-min-pressure", "night-max-pressure"}
    nodes = note.results["nodes"]
    assert (nodes["C"]["governing_case"], nodes["A"]["governing_case"]) == ("fire", "night")
    assert note.results["pipes"]["SA"]["governing_case"] == "fire"
    with pytest.raises(InputError, match="night flow"):
        run("load-cases", SQUARE, **inputs, night_flow_l_s=11)


def test_route_flows_sizes_and_pressures_agree_with_a_calculation_by_hand():
    note = run("branched-network", TREE)
    links = note.results["links"]
    flows = {name: row["design_flow_l_s"] for name, row in links.items()}
    assert flows == pytest.approx({"SA": 12, "AB": 0.55 * 6, "CA": 2 + 0.55 * 4})
    assert [row["diameter_mm"] for row in links.values()] == [141, 66, 79.2]  # 123.4 is just short
    assert links["CA"]["velocity_m_s"] == pytest.approx(0.0042 / (math.pi * 0.0792**2 / 4))
    lost = sum(
        10.667 * length * (flow / 130) ** 1.852 / bore**4.871
        for length, flow, bore in [(500, 0.012, 0.141), (400, 0.0042, 0.0792)]
    )
    assert note.results["nodes"]["C"]["pressure_m"] == pytest.approx(40 - lost, abs=1e-4)
    assert [row["dn_mm"] for row in note.results["works"]] == [160, 75, 90]
    network = {name: TREE[name] for name in ("law", "nodes", "pipes")}
    resized = run("network", network, pipe_sizes=note.results["pipe_sizes"])
    assert resized.results["works"] == note.results["works"]


def test_route_flow_is_near_the_loss_of_many_small_taps():
    count = 50
    taps = [junction(f"N{n}", 10 / count) for n in range(count)]
    ends = zip(["S", *(tap["id"] for tap in taps)], (tap["id"] for tap in taps), strict=False)
    pieces = [pipe("xx", length_m=500 / count) | {"id": b, "from": a, "to": b} for a, b in ends]
    fine = run("network", TREE_LAW, nodes=[source("S", 50), *taps], pipes=pieces)
    whole = {"nodes": [source("S", 50), junction("A")], "pipes": [pipe("SA")]}
    lumped = run("branched-network", TREE_LAW | whole, total_flow_l_s=10, diameters="drawn")
    lost = [note.results["worst_node_headloss_m"] for note in (fine, lumped)]
    assert lost[1] == pytest.approx(lost[0], rel=0.1)


def test_a_flow_beyond_the_catalogue_or_a_weak_class_fails_its_check():
    assert "max-velocity" in failed(run("branched-network", TREE, total_flow_l_s=900))
    assert "pressure-class" in failed(run("branched-network", TREE, source_level_m=130))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (SQUARE, "closes a loop"),
        ({"pipes": [pipe("SA"), pipe("AB"), pipe("CA", status="closed")]}, "not fed: C"),
        ({"pumps": [link("BC", power_kw=1)]}, "pumps or valves: BC"),
    ],
)
def test_the_route_flow_method_refuses_what_is_not_a_tree(changes, words):
    with pytest.raises(InputError, match=words):
        run("branched-network", TREE | changes)


def test_works_name_commercial_pipes_and_leave_out_what_exists():
    network = SQUARE | {
        "pipes": [
            pipe("SA", tag="Existant"),
            pipe("AB", diameter_mm=96.8, material="PEHD", check_valve=True),
            pipe("BC"),
        ],
        "valves": [link("CD", type="tcv", diameter_mm=100)],
        "pumps": [link("AD", power_kw=3, status="closed")],
    }
    note = run("network", network, pipe_material="ductile-iron", hydrant_count=4, cover_m=1)
    works = [Work(**row) for row in note.results["works"]]
    assert [w.kind for w in works] == [
        "pipe",
        "check-valve",
        "pipe",
        "pump",
        "control-valve",
        "hydrant",
    ]
    plastic, iron = works[0], works[2]
    assert (plastic.material, plastic.dn_mm, plastic.pressure_class_bar) == ("pe100", 110, 10)
    assert (iron.material, iron.dn_mm, iron.start_depth_m) == ("ductile-iron", 150, 1.16)
    assert (works[3].size, works[5].count) == (4.6, 4)


def test_the_solve_command_honours_the_sheet_of_a_case_file(tmp_path, capsys):
    inputs = SQUARE | {"nodal_demands": rows(C=4), "demand_factor": 2, "method": "epanet"}
    case = tmp_path / "case.json"
    case.write_text(json.dumps({"calculation": "network", "inputs": inputs}))
    for flags, method in (([], "epanet"), (["--method", "auto"], "hardy-cross")):
        main(["solve", str(case), "--json", *flags])
        printed = json.loads(capsys.readouterr().out)
        assert (printed["method"], printed["warnings"]) == (method, [])
        assert printed["links"]["SA"]["flow_l_s"] == pytest.approx(8)
