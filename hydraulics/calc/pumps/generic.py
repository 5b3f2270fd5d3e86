"""A generic range of pumps, generated from typical shapes. None of them is a maker's product."""

import math
from collections.abc import Iterator
from typing import Any

GENERIC_PREFIX = "GEN-"
_SHARES = (0, 0.4, 0.6, 0.8, 0.9, 1, 1.1, 1.25, 1.45)  # of the best-efficiency flow
# Flow in l/s: head of a stage in m. From 4-inch to 10-inch boreholes.
_BOREHOLE = {
    0.2: 4, 0.32: 4, 0.5: 4, 0.8: 4, 1.25: 4.5, 2: 4.5, 3.2: 5, 5: 7, 8: 8, 12.5: 9, 20: 12,
    32: 15, 50: 20,
}  # fmt: skip
_SURFACE_FLOWS = (1, 1.6, 2.5, 4, 6.3, 10, 16, 25, 40, 63, 100, 160, 250, 400, 630)
# Head of a stage in m: most stages. Trimming bridges the steps between them.
_SURFACE_HEADS = {5: 1, 6.3: 1, 8: 1, 10: 1, 12.5: 2, 16: 1, 20: 3, 32: 12, 50: 8}
_LEAST_FLOW_FOR_HIGH_STAGES = 40
_SUCTION_SPECIFIC_SPEED = 190  # rpm, m³/s and m
_LEAST_NPSH_M = 2.5  # at best efficiency; it keeps a suction lift under 7 m


def generic_rows() -> Iterator[dict[str, Any]]:
    for flow, head in _BOREHOLE.items():
        yield from _curve(f"B {flow:g}", "borehole", flow, head, 60 if flow < 20 else 25)
    for flow in _SURFACE_FLOWS:
        for head, stages in _SURFACE_HEADS.items():
            if head < 50 or flow >= _LEAST_FLOW_FOR_HIGH_STAGES:
                yield from _curve(f"S {flow:g}/{head:g}", "surface", flow, head, stages)


def _curve(name: str, kind: str, flow: float, head: float, stages: int) -> Iterator[dict[str, Any]]:
    best = min(88 - 33 * flow**-0.37, 80 if kind == "borehole" else 86)  # 62 % at 2 l/s
    speed = 2900 if kind == "borehole" or (flow <= 25 and head >= 20) else 1450
    if flow >= 160 and head <= 20:
        speed = 980
    npsh = max((speed * math.sqrt(flow / 1000) / _SUCTION_SPECIFIC_SPEED) ** (4 / 3), _LEAST_NPSH_M)
    for share in _SHARES:
        yield {
            "pump": GENERIC_PREFIX + name,
            "flow_l_s": round(flow * share, 4),
            "head_m": round(head * (1.25 - 0.25 * share**2), 7),
            "efficiency_percent": round(best * share * (2 - share), 1),
            "npsh_m": round(npsh * (0.6 + 0.4 * share**3), 1),
            **({} if share else {"kind": kind, "most_stages": stages}),
        }
