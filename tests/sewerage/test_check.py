import pytest

from calcnote import InputError
from calcnote.figures import Plan, Profile
from costing.calc.works import Work
from tests.sewerage.networks import failures, laid_chain, run, said
from tests.support import load_case


@pytest.fixture(scope="module")
def bordj():
    return run("sewer-check", load_case("sewer-check-bordj")["inputs"])


def test_bordj_has_an_overloaded_pipe_a_backfall_and_excess_velocities(bordj):
    found = failures(bordj)
    assert (found["capacity"], found["backfall"]) == (["11-12"], ["11 (10-11)"])
    assert set(found["velocity"]) == {"1a-7", "7-15", "15-14", "14-13", "8-9", "9-11"}
    assert {"cover", "spacing", "shrinking"} <= found.keys()
    assert bordj.result("outfall.wet_weather_l_s") == pytest.approx(5535.819 + 6422.945)


def test_every_pipe_is_on_one_profile_and_on_the_plan(bordj):
    profiles = [block for block in bordj.blocks if isinstance(block, Profile)]
    assert sum(profile.chainages_m[-1] for profile in profiles) == 4692
    for profile in profiles:
        for band in profile.bands:
            assert len(band.values) == len(profile.stations) - (band.per == "span")
    (plan,) = [block for block in bordj.blocks if isinstance(block, Plan)]
    assert len(set(zip(plan.x, plan.y, strict=True))) == 16


def test_the_works_leave_out_what_exists():
    network = laid_chain(3)
    network["pipes"][2] |= {"existing": True, "invert_up_m": 95.5, "invert_down_m": 95}
    rows = [Work(**row) for row in run("sewer-check", network).result("works")]
    assert [(row.kind, row.element) for row in rows] == [
        ("sewer", "P1"),
        ("sewer", "P2"),
        ("manhole", "M0"),
        ("manhole", "M1"),
        ("drop", "M2"),
    ]
    assert (rows[0].start_depth_m, rows[2].size, rows[4].size) == (3, 3, 1)


@pytest.mark.parametrize(
    ("system", "keys"), [("combined", {"tenth", "hundredth"}), ("foul", {"half"})]
)
def test_self_cleansing_follows_the_system(system, keys):
    note = run(
        "sewer-check",
        laid_chain(1, 0.002, 5, diameter_mm=300) | {"system": system, "roughness": 70},
    )
    assert set(failures(note)) == {f"cleansing-{key}" for key in keys}
    assert ("flushing" in said(note.warnings)) == (system == "foul")


@pytest.mark.parametrize("law", ["strickler", "colebrook"])
def test_a_pipe_that_rises_carries_nothing(law):
    note = run("sewer-check", laid_chain(1, slope=-0.01) | {"law": law})
    assert note.result("pipes.P1.full_flow_l_s") == 0
    assert failures(note)["backfall"] == failures(note)["capacity"] == ["P1"]


def test_several_outfalls_are_given_each_and_together():
    network = laid_chain(3, flow=10)
    del network["pipes"][1]
    network["pipes"][1]["wastewater_l_s"] = 30
    note = run("sewer-check", network)
    assert [
        note.result(f"{path}.wet_weather_l_s") for path in ("outfalls.M1", "outfalls.M3", "outfall")
    ] == [10, 30, 40]


def test_profiles_are_bounded_and_give_the_turns_on_plan():
    network = laid_chain(450)
    for at, manhole in enumerate(network["manholes"]):
        manhole |= {"x": 50 * min(at, 1), "y": 50 * max(at - 1, 0)}
    profiles = [
        b
        for b in run("sewer-check", network | {"most_profiles": 2}).blocks
        if isinstance(b, Profile)
    ]
    assert [profile.chainages_m[0] for profile in profiles] == [0, 10_000]
    (turns,) = [band for band in profiles[0].bands if band.label.en == "Alignments on plan"]
    assert (said(turns.values[1:2]), turns.values[2]) == ("90° L", None)


@pytest.mark.parametrize(
    ("table", "row", "change", "cause"),
    [
        ("pipes", 2, {"to": "M1"}, "cycle, with no outfall, through the manholes M1, M2"),
        ("pipes", 2, {"to": "M2"}, "cycle.*M2"),
        ("pipes", 2, {"to": "Z"}, r"does not exist: P3 \(Z\)"),
        ("pipes", 2, {"from": "M1"}, r"several pipes leave these manholes: M1 \(P2, P3\)"),
        ("pipes", 2, {"id": "P1"}, "used twice: P1"),
        ("pipes", 1, {"invert_up_m": None}, "invert level is missing for the pipes P2"),
        ("pipes", 1, {"diameter_mm": None}, "diameter is missing for the pipes P2"),
        ("pipes", 1, {"area_ha": 2}, "without its runoff coefficient: P2"),
        ("pipes", 1, {"shape": "rectangular"}, "width.*P2"),
        ("pipes", 1, {"roughness": 0.013}, r"roughness 0.013 \(P2\)"),
        ("pipes", 1, {"length_m": 0}, "P2.*length_m"),
        ("manholes", 1, {"ground_m": None}, "ground level is missing at the manholes M1"),
        ("manholes", 1, {"outfall": True}, "No outfall: the water stops at the manholes M3"),
    ],
)
def test_a_fault_is_named(table, row, change, cause):
    network = laid_chain(3)
    network[table][row] |= change
    with pytest.raises(InputError, match=cause):
        run("sewer-check", network)


@pytest.mark.parametrize(("rain", "warned"), [(147, True), (223, False)])
def test_a_fixed_intensity_of_too_long_a_rain_is_pointed_out(rain, warned):
    """Of 30 and 15 minutes, on a network that water crosses in less than either."""
    network = laid_chain(2, flow=None, area_ha=1, runoff_coefficient=0.5)
    note = run("sewer-check", network | {"rain_l_s_ha": rain, "montana_a": 6.8, "montana_b": -0.6})
    assert ("brings 223" in said(note.warnings)) == warned


@pytest.mark.parametrize(
    ("material", "outside"), [("", 1200), ("Béton armé", 1200), ("PVC CR8", 1000)]
)
def test_a_concrete_sewer_is_dug_with_its_walls(material, outside):
    note = run("sewer-check", laid_chain(1, diameter_mm=1000) | {"material": material})
    assert note.result("works")[0]["outside_mm"] == outside


def test_the_manholes_counted_are_those_of_the_take_off():
    note = run("sewer-check", laid_chain(3))
    built = [row for row in note.result("works") if row["kind"] == "manhole"]
    assert note.result("manhole_count") == len(built) == 3
