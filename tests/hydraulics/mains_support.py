"""What the tests of mains and of surge build their cases from."""

import math

from fluids.friction import Colebrook

from calcnote.registry import get_calculation
from tests.support import assert_sound

HILLS = [(0, 102), (900, 126), (1400, 118), (2100, 137), (3000, 156)]


def run(name, **inputs):
    note = get_calculation(name).run(inputs)
    assert_sound(note)
    return note


def survey(points):
    return [{"chainage_m": x, "ground_m": z} for x, z in points]


def failed(note):
    return {check.key: check for check in note.checks if check.status == "fail"}


def rising(**changes):
    sizes = [{"material": "ductile-iron", "nominal_mm": 200}]
    levels = {"suction_level_m": 100, "delivery_level_m": 160}
    inputs = {"flow_l_s": 30, "roughness": 0.1, "survey": survey(HILLS), "sizes": sizes, **levels}
    return run("main-profile", **inputs | changes)


def by_gravity(points, source, outlet, **sizing):
    levels = {"suction_level_m": source, "delivery_level_m": outlet}
    route = run("main-route", survey=survey(points), **levels).results
    shared = {
        "survey": route["survey"],
        "roughness": 0.1,
        "flow_l_s": sizing.pop("flow", 20),
        **levels,
    }
    sized = run("gravity-main", length_m=route["length_m"], **shared, **sizing)
    return route, sized, run("main-profile", mode="gravity", sizes=sized.results["sizes"], **shared)


def darcy(flow_l_s, bore_mm, length_m):
    bore = bore_mm / 1000
    velocity = flow_l_s / 1000 / (math.pi * bore**2 / 4)
    return (
        Colebrook(velocity * bore / 1.3097e-6, 1e-4 / bore) * length_m / bore * velocity**2 / 19.62
    )


def places(note, kind):
    return [item["chainage_m"] for item in note.results["fittings"] if item["kind"] == kind]
