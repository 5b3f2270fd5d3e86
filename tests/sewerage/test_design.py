import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcnote import InputError, Monitor
from calcnote.registry import get_calculation
from sewerage.calc.design.inputs import DesignInputs
from sewerage.calc.design.programme import range_minimum
from sewerage.calc.design.solve import design
from tests.sewerage.networks import chain, failures, random_tree, run, said
from tests.support import load_case


def broken_rules(note):
    """Caquot's limits bear on the catchments, which no design can change."""
    return {key: found for key, found in failures(note).items() if not key.startswith("caquot")}


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_a_design_passes_the_check_or_is_refused_with_its_place_and_rule(seed):
    network, sheet, freedoms = random_tree(seed)
    try:
        designed = get_calculation("sewer-design").run(network | sheet | freedoms)
    except InputError as error:
        refusal = str(error)
    else:
        assert not broken_rules(
            get_calculation("sewer-check").run(designed.result("network") | sheet)
        )
        return
    assert re.match(
        r"Pipe P\d.*cannot be designed: .*(slope|diameter|upstream)|The outfall M0", refusal
    )


def test_bordj_redesigned_holds_by_hand():
    inputs = load_case("sewer-design-bordj")["inputs"]
    note = run("sewer-design", inputs)
    ground = {row["id"]: row["ground_m"] for row in inputs["manholes"]}
    prices = {row["diameter_mm"]: row["cost_per_m"] for row in inputs["candidates"]}
    cost = 0
    for pipe in inputs["pipes"]:
        found = note.result("pipes")[pipe["id"]]
        bore = found["diameter_mm"] / 1000
        depths = (
            ground[pipe["from"]] - found["invert_up_m"],
            ground[pipe["to"]] - found["invert_down_m"],
        )
        assert all(bore + 1 - 1e-9 <= depth <= 7 + 1e-9 for depth in depths)
        cost += pipe["length_m"] * (
            prices[found["diameter_mm"]] + 600 * (bore + 0.6) * sum(depths) / 2
        )
    assert note.result("cost") == pytest.approx(cost) == pytest.approx(102_215_500, rel=1e-6)
    assert not failures(note)


@pytest.mark.parametrize(("manhole", "drop"), [(0, 0), (20_000, 300_000)])
@pytest.mark.parametrize("crowns", [False, True])
@pytest.mark.parametrize("grounds", [(10, 9.9, 9.7), (10, 7, 7.1), (10, 10.2, 7)])
def test_no_other_laying_on_the_grid_is_cheaper(grounds, crowns, manhole, drop):
    network = chain(grounds, 60, wastewater_l_s=70)
    network["pipes"][1]["wastewater_l_s"] = 120
    network["manholes"][1]["min_depth_m"] = least = 2.5 if drop else 0  # calls for a drop
    prices, depths = {300: 2600, 400: 3000, 600: 4000}, np.arange(0, 3.01, 0.1)
    angle = 2 * np.arccos(1 - 2 * 0.8)

    def ways(at, flow):
        for size, up, down in itertools.product(prices, depths, depths):
            bore, slope = size / 1000, (grounds[at] - up - grounds[at + 1] + down) / 60
            area = bore**2 * (angle - np.sin(angle)) / 8
            speed = 75 * (2 * area / angle / bore) ** (2 / 3) * max(slope, 0) ** 0.5
            if min(up, down) >= bore + 0.8 - 1e-9 and slope >= 0.002 and speed * area >= flow:
                yield bore, up, down, 60 * (prices[size] + 600 * (bore + 0.6) * (up + down) / 2)

    cheapest = min(
        a[3] + b[3] + manhole * (a[1] + b[1]) + drop * (b[1] - a[2] >= 0.8 - 1e-9)
        for a, b in itertools.product(ways(0, 0.07), list(ways(1, 0.19)))
        if b[0] >= a[0] and b[1] >= max(a[2] + crowns * (b[0] - a[0]), least) - 1e-9
    )
    limits = {
        "max_depth_m": 3,
        "max_velocity_m_s": 50,
        "cleansing_tenth_m_s": 0,
        "cleansing_hundredth_m_s": 0,
    }
    candidates = [{"diameter_mm": size, "cost_per_m": price} for size, price in prices.items()]
    choices = {"depth_step_m": 0.1, "match_crowns": crowns, "candidates": candidates}
    choices |= {"price_manholes": bool(drop), "manhole_per_m": manhole, "drop_each": drop}
    assert run("sewer-design", network | limits | choices).result("cost") == pytest.approx(cheapest)


@given(st.lists(st.floats(0, 9), min_size=1, max_size=40), st.data())
def test_range_minimum_is_the_minimum_of_the_range(values, data):
    first, stop = (data.draw(st.integers(0, len(values))) for _ in range(2))
    found = range_minimum(np.array([values]), np.array([[first]]), np.array([[stop]]))
    assert found[0, 0] == min(values[first:stop], default=np.inf)


def test_locked_sections_and_levels_are_kept_off_the_grid():
    network = chain([10, 9.8, 9.6, 9.4], wastewater_l_s=20)
    kept = {"diameter_mm": 450, "invert_up_m": 7.1234, "invert_down_m": 6.8765}
    network["pipes"][1] |= {"locked": "all", **kept}
    network["pipes"][2] |= {"locked": "levels", "invert_down_m": 6.5432}
    note = run("sewer-design", network)
    pipes = note.result("pipes")
    assert {name: pipes["P2"][name] for name in kept} == kept
    assert (pipes["P3"]["invert_down_m"], pipes["P3"]["diameter_mm"]) == (6.5432, 500)
    assert not failures(note)


def test_an_existing_pipe_that_is_too_small_is_kept_and_reported():
    old = {"existing": True, "diameter_mm": 300, "invert_up_m": 8, "invert_down_m": 7.75}
    note = run("sewer-design", chain([10, 9.8, 9.6], wastewater_l_s=200, **old))
    assert failures(note)["capacity"] == ["P1"]


def test_steep_ground_gets_manholes_and_drops():
    note = run("sewer-design", chain([130, 100], 78, wastewater_l_s=400))
    assert note.result("drop_count") >= 4
    assert not failures(note)


def test_intermediate_manholes_follow_the_drawn_route():
    network = chain([10, 8], 200, wastewater_l_s=20, vertices=[(120, 0)])
    for manhole, (x, y) in zip(network["manholes"], [(0, 0), (120, 80)], strict=True):
        manhole |= {"x": x, "y": y}
    built = run("sewer-design", network | {"max_spacing_m": 50}).result("network")
    assert [(m["x"], m["y"], m["ground_m"]) for m in built["manholes"][2:]] == [
        (50, 0, 9.5),
        (100, 0, 9),
        (120, 30, 8.5),
    ]
    assert [pipe.get("vertices") for pipe in built["pipes"]] == [None, None, [[120, 0]], None]


def test_flat_ground_gets_as_few_lifts_as_it_needs_with_their_pumps():
    flat = chain([10] * 41, wastewater_l_s=10) | {"system": "foul", "max_depth_m": 4}
    note = run("sewer-design", flat)
    (station,) = note.result("lifts").values()
    assert station["power_kw"] == pytest.approx(9.81 * 0.01 * station["head_m"] / 0.65 / 0.9)
    assert {"wet-well", "sewage-pump"} <= {row["kind"] for row in note.result("works")}
    assert note.result("running")[0]["energy_kwh"] > 0
    assert not failures(note)
    with pytest.raises(InputError, match=r"Pipe P\d+, from M\d+ .*greatest depth, 4"):
        run("sewer-design", flat | {"allow_lifts": False})


def test_an_outfall_that_lies_too_high_is_lifted_to_or_refused():
    network = chain([10, 9.9], wastewater_l_s=10)
    network["manholes"][1]["min_invert_m"] = 9.5
    note = run("sewer-design", network)
    assert (list(note.result("lifts")), note.result("outfall.invert_m")) == (["M1"], 9.5)
    with pytest.raises(InputError, match="outfall M1 cannot be reached"):
        run("sewer-design", network | {"allow_lifts": False})


def test_a_flow_that_no_size_carries_is_refused():
    with pytest.raises(InputError, match=r"Pipe P1.*no diameter allowed carries its flow"):
        run("sewer-design", chain([10, 9], wastewater_l_s=1e6))


def test_a_chain_of_2000_pipes_meets_no_recursion_limit():
    network = chain([500 - 0.25 * at for at in range(2001)], wastewater_l_s=20)
    coarse = {"depth_step_m": 0.25, "candidates": [{"diameter_mm": 300, "cost_per_m": 1}]}
    assert design(DesignInputs(**network, **coarse), Monitor()).review.tree.slope == pytest.approx(
        0.005
    )


def test_the_least_diameter_follows_the_system_unless_the_range_is_the_users():
    network = chain([10, 9], wastewater_l_s=5)
    own = [{"diameter_mm": size, "cost_per_m": size} for size in (200, 300)]
    choices = (
        {},
        {"system": "foul"},
        {"candidates": own},
        {"candidates": own, "min_diameter_mm": 250},
    )
    notes = [run("sewer-design", network | choice) for choice in choices]
    assert [note.result("pipes.P1.diameter_mm") for note in notes] == [300, 200, 200, 300]
    assert "below the usual 300" in said(notes[2].warnings)
