import base64
import math
import re
from functools import partial

import numpy as np
import pytest

from calcnote import InputError
from calcnote.figures import Plan
from hydraulics.calc.analyses.period import history
from hydraulics.calc.demand.profiles import PROFILES
from hydraulics.calc.network.engine import Engine
from hydraulics.formats import read_network
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from reports.pdf import Cover, note_pdf
from tests.hydraulics.analyses.towns import check, offenders, pressures, run, town, warned
from tests.hydraulics.networks import junction, pipe, source, tank
from tests.support import shared_file

extended_period = partial(run, "extended-period")
SHARES = PROFILES["town"]


def public(name, **changes):
    network = read_network(shared_file(f"networks/{name}.inp")).network
    return network.model_dump(by_alias=True, exclude_defaults=True) | changes


def plan_of(note):
    return next(block for block in note.blocks if isinstance(block, Plan))


def frames(plan, theme):
    codes = np.frombuffer(base64.b64decode(theme.frames), "<i2")
    return codes.reshape(len(plan.times), -1) / 10**theme.decimals


def test_a_typed_network_follows_the_hourly_use_and_peaks_at_its_steady_state():
    inputs = town(0.1, law="colebrook", minor_loss_percent=10, demand_factor=2)
    note = extended_period(inputs | {"hourly_use_percent": SHARES, "simulated_h": 24})
    plan = plan_of(note)
    for hour in (3, 9, 20):
        steady = pressures(inputs, demand_factor=2 * SHARES[hour] / max(SHARES))
        assert frames(plan, plan.node_themes[0])[hour, 3] == pytest.approx(steady["C"], abs=0.051)
    assert note.results["min_pressure_m"] == pytest.approx(pressures(inputs)["C"], abs=0.002)
    assert note.results["worst_time_h"] == plan.time_shown == SHARES.index(max(SHARES))
    assert note.results["demand_m3"] == pytest.approx(30 * 3.6 * 100 / max(SHARES), rel=1e-4)
    assert note_pdf(note, "fr", Cover()).startswith(b"%PDF")


def test_mean_demands_give_their_daily_volume_and_constant_ones_a_warning():
    mean = town(hourly_use_percent=SHARES, row_demands="mean", simulated_h=24)
    assert extended_period(mean).results["demand_m3"] == pytest.approx(15 * 86.4, rel=1e-4)
    assert warned(extended_period(town()), "stay constant")


def test_what_is_drawn_at_the_source_counts_in_the_volume():
    inputs = town(hourly_use_percent=SHARES, row_demands="mean", simulated_h=24)
    inputs["nodes"][0]["demand_l_s"] = 5
    results = extended_period(inputs).results
    assert (results["demand_m3"], results["unserved_m3"]) == pytest.approx((20 * 86.4, 0), rel=1e-4)


def test_the_highest_pressure_is_checked_with_the_tank_full():
    levels = {"source_level_m": 60, "source_overflow_level_m": 66, "source_headloss_m": 1}
    note = extended_period(town(**levels, demand_factor=0, simulated_h=2))
    assert note.results["max_pressure_m"] == pytest.approx(59 - 5, abs=1e-3)
    assert check(note, "max-pressure").value == pytest.approx(66 - 5, abs=1e-3)
    assert offenders(note, "max-pressure") == ["E"]


def test_age_and_chlorine_are_those_of_plug_flow_whatever_the_minor_losses():
    main = pipe("SA", length_m=4000, diameter_mm=300, roughness=0.1)
    inputs = {"nodes": [source("S", 50), junction("A", 5)], "pipes": [main]}
    note = extended_period(inputs | {"minor_loss_percent": 20, "chlorine_mg_l": 0.25})
    hours = math.pi * 0.15**2 * 4000 / 0.005 / 3600
    assert note.results["max_age_h"] == pytest.approx(hours, rel=0.01)
    assert note.results["min_chlorine_mg_l"] == pytest.approx(
        0.25 * math.exp(-hours / 48), rel=0.01
    )
    assert (check(note, "max-age").status, offenders(note, "min-chlorine")) == ("pass", ["A"])


def test_an_age_that_still_rises_passes_no_check():
    note = extended_period(town(demand_factor=0.001, simulated_h=48, chlorine_mg_l=1))
    assert warned(note, "still rising")
    assert {check(note, key).status for key in ("max-age", "min-chlorine")} == {"not-evaluated"}


@pytest.mark.parametrize("pressure_driven", [False, True])
def test_a_tank_gives_only_the_water_that_it_holds(pressure_driven):
    inputs = {"nodes": [junction("A", 10)], "tanks": [tank("T", 40, 4)], "pipes": [pipe("TA")]}
    settings = {"law": "hazen-williams", "simulated_h": 24, "pressure_driven": pressure_driven}
    note = extended_period(inputs | settings)
    delivered = note.results["demand_m3"] - note.results["unserved_m3"]
    assert delivered == pytest.approx(math.pi * 25 * 3, rel=1e-3)
    assert offenders(note, "cut-off") == ["A"]
    assert offenders(note, "tank-empty") == ["T"]
    assert check(note, "converged").status == "pass"
    assert note.results["min_pressure_m"] > 39


def test_demands_fall_with_the_pressure_when_asked():
    inputs = {"nodes": [source("S", 10), junction("A", 1)], "pipes": [pipe("SA", diameter_mm=900)]}
    note = extended_period(inputs | {"pressure_driven": True, "min_pressure_m": 40})
    assert note.results["unserved_percent"] == pytest.approx(50, abs=0.01)


def test_levels_pressures_and_chlorine_agree_with_wntr(tmp_path):
    import wntr

    model = wntr.network.WaterNetworkModel(str(shared_file("networks/Net1.inp")))
    nodes = wntr.sim.EpanetSimulator(model).run_sim(str(tmp_path / "run")).node
    note = extended_period(public("Net1"))
    plan = plan_of(note)
    hourly = [row for row, time in enumerate(plan.times) if time.values["clock"].endswith(":00")]
    for theme, expected, within in (
        (0, nodes["pressure"], 0.06),
        (2, 1000 * nodes["quality"], 0.02),
    ):
        found = frames(plan, plan.node_themes[theme])[hourly, :9]
        assert found == pytest.approx(expected[plan.node_ids[:9]].to_numpy(), abs=within)
    assert note.result("tanks.2.final_level_m") == pytest.approx(
        nodes["pressure"]["2"].iloc[-1], abs=0.01
    )


def test_energy_costs_what_epanet_reports(tmp_path):
    import epanet

    path, report = shared_file("scheduling/van_zyl.inp"), tmp_path / "out.rpt"
    handle = epanet.EN_createproject()[1]
    epanet.EN_open(handle, str(path), str(report), "")
    epanet.EN_setreport(handle, "ENERGY YES")
    for stage in (epanet.EN_solveH, epanet.EN_saveH, epanet.EN_report, epanet.EN_deleteproject):
        stage(handle)
    reported = float(re.search(r"Total Cost:\s+(\S+)", report.read_text())[1])
    note = extended_period(read_network(path).network.model_dump(by_alias=True))
    assert note.results["energy_cost_per_day"] == pytest.approx(reported, rel=0.002)


def test_a_step_that_loses_water_has_no_figures_and_lets_no_limit_pass(monkeypatch):
    monkeypatch.setattr(Engine, "keeps_water", lambda self: self.call("gettimeparam", 11) != 7200)
    note = extended_period(public("Net1"))
    assert offenders(note, "converged") == ["2 h 00"]
    assert check(note, "min-pressure").status == "not-evaluated"
    assert note.results["energy_kwh_d"] is note.results["unserved_m3"] is None
    assert (frames(plan := plan_of(note), plan.node_themes[0])[2] < -3000).all()


def test_the_plan_is_bounded_and_keeps_the_worst_instant(monkeypatch):
    monkeypatch.setattr(history, "_MOST_VALUES", 30)
    note = extended_period(town(hourly_use_percent=SHARES))
    plan = plan_of(note)
    assert len(plan.times) <= 30 // 6 + 2
    assert plan.node_themes[0].values[3] == pytest.approx(note.results["min_pressure_m"], abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"hourly_use_percent": [50, 50]}, "24 hourly shares"),
        ({"hourly_use_percent": SHARES, "pattern_step_min": 120}, "every hour"),
        ({"simulated_h": 1e6}, "744"),
    ],
)
def test_bad_input_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        extended_period(town(**changes))


@pytest.mark.browser
def test_the_slider_moves_the_plan_through_time(page, live_server, project, variant, owner):
    inputs = town(hourly_use_percent=SHARES, demand_factor=2, simulated_h=24)
    sheet = create_sheet(variant, "extended-period", owner, inputs=inputs)
    compute_sheet(project, sheet, owner)
    page.goto(live_server.url + sheet.get_absolute_url())
    page.locator(".note-plan").scroll_into_view_if_needed()
    page.fill(".note-plan input[type=search]", "C")
    page.keyboard.press("Enter")
    for hour in (SHARES.index(max(SHARES)), 2):
        page.fill(".note-time input", str(hour))
        expected = pressures(inputs, demand_factor=2 * SHARES[hour] / max(SHARES))["C"]
        assert f"{expected:.1f}".replace(".", ",") in page.inner_text(".note-card p:nth-child(2)")
        assert page.inner_text(".note-time output") == f"jour 1, {hour:02}:00"
