"""Small networks for the tests."""

import random

from calcnote import Locale
from calcnote.registry import get_calculation
from tests.support import assert_sound


def run(name, inputs):
    note = get_calculation(name).run(inputs)
    assert_sound(note)
    return note


def failures(note):
    return {
        check.key: [offender.element for offender in check.offenders]
        for check in note.checks
        if check.status != "pass"
    }


def said(texts):
    return " ".join(Locale().text(text) for text in texts)


def chain(grounds, length=50, **first):
    """Manholes M0, M1… joined by pipes P1, P2…; `first` goes to P1."""
    pipes = [
        {"id": f"P{at}", "from": f"M{at - 1}", "to": f"M{at}", "length_m": length}
        for at in range(1, len(grounds))
    ]
    pipes[0] |= first
    manholes = [{"id": f"M{at}", "ground_m": level} for at, level in enumerate(grounds)]
    return {"manholes": manholes, "pipes": pipes}


def laid_chain(count, slope=0.005, flow=100, length=50, **section):
    network = chain([100 - slope * length * at for at in range(count + 1)], length)
    network["pipes"][0]["wastewater_l_s"] = flow
    for pipe, up, down in zip(
        network["pipes"], network["manholes"], network["manholes"][1:], strict=False
    ):
        levels = {"invert_up_m": up["ground_m"] - 3, "invert_down_m": down["ground_m"] - 3}
        pipe |= {"diameter_mm": 500, **levels, **section}
    return network


def random_tree(seed):
    """Flat, steep and rising ground, under every system, method and formula."""
    draw = random.Random(seed)
    manholes, pipes = [{"id": "M0", "ground_m": 100.0}], []
    relief = draw.choice([0.004, 0.02, 0.15])
    for at in range(1, draw.randint(2, 9)):
        below, length = draw.choice(manholes), draw.uniform(10, 220)
        ground = below["ground_m"] + length * relief * draw.uniform(-0.4, 1)
        manholes.append({"id": f"M{at}", "ground_m": round(ground, 3)})
        loads = {
            "area_ha": draw.choice([0, 0.3, 1, 9]),
            "runoff_coefficient": draw.uniform(0.2, 0.9),
        }
        pipes.append(
            {"id": f"P{at}", "from": f"M{at}", "to": below["id"], "length_m": length, **loads}
        )
    if draw.random() < 0.3:
        manholes[0]["min_invert_m"] = 100 - draw.uniform(0.5, 4)
    if draw.random() < 0.3:
        draw.choice(manholes)["min_depth_m"] = draw.uniform(2, 3.5)
    if draw.random() < 0.2:
        draw.choice(pipes).update(
            locked="diameter", diameter_mm=700, shape=draw.choice(["egg", "circular"])
        )
    sheet = {
        "rain_l_s_ha": 120,
        "montana_a": 5.9,
        "montana_b": -0.59,
        "consumption_m3_d": draw.uniform(0, 5000),
        "max_depth_m": draw.choice([4, 6]),
        "max_filling": draw.choice([0.6, 0.8, 1]),
        "max_velocity_m_s": draw.choice([3, 4]),
        "allow_shrinking": draw.random() < 0.3,
        "most_profiles": 1,
    }
    network = {
        "system": draw.choice(["combined", "foul", "storm", "pseudo-separate"]),
        "law": draw.choice(["strickler", "manning", "bazin", "colebrook"]),
        "storm_method": draw.choice(["rational", "rational-time", "caquot"]),
        "concentration": draw.choice(["entry", "kirpich", "passini"]),
        "infiltration_l_s_km": draw.choice([0, 0.5]),
        "manholes": manholes,
        "pipes": pipes,
    }
    freedoms = {
        name: draw.random() < 0.6
        for name in ("intermediate_drops", "match_crowns", "allow_lifts", "price_manholes")
    }
    return network, sheet, freedoms
