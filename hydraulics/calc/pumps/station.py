"""Identical pumps on a main: where they run, for each number running and each level."""

from dataclasses import dataclass

import numpy as np

from calcnote import Text
from calcnote.figures import Axis, Chart, Marker, Series
from hydraulics.calc.pumps import words
from hydraulics.calc.pumps.curves import PumpCurve
from hydraulics.calc.pumps.motors import power_kw


@dataclass(frozen=True)
class Regime:
    """`flow` is that of the whole station, in l/s."""

    running: int
    static_head: float
    flow: float
    head: float
    efficiency: float | None
    npsh: float | None

    @property
    def pump_flow(self) -> float:
        return self.flow / self.running

    @property
    def shaft_kw(self) -> float | None:
        """Of one line of pumps."""
        return power_kw(self.pump_flow, self.head, self.efficiency) if self.efficiency else None


@dataclass(frozen=True)
class Station:
    """`curve` is that of one line of pumps as installed; `resistance` is in m/(l/s)²."""

    curve: PumpCurve
    duty_pumps: int
    static_head: float
    resistance: float
    level_range: float = 0
    efficiency: float | None = None  # in place of the curve's

    @property
    def static_heads(self) -> list[float]:
        lowest = [self.static_head - self.level_range] if self.level_range else []
        return [self.static_head, *lowest]

    def regime(self, running: int, static_head: float) -> Regime | None:
        flow = self.curve.crossing(static_head, self.resistance * running**2)
        if flow is None or self.curve.head(flow) <= 0:
            return None
        efficiency = self.efficiency or self.curve.efficiency(flow)
        head, npsh = self.curve.head(flow), self.curve.npsh_required(flow)
        return Regime(running, static_head, flow * running, head, efficiency, npsh)

    def regimes(self) -> dict[tuple[int, float], Regime | None]:
        """The design regime first: all duty pumps, against the highest static head."""
        return {
            (running, static): self.regime(running, static)
            for static in self.static_heads
            for running in range(self.duty_pumps, 0, -1)
        }


def station_chart(station: Station) -> Chart:
    curve, count = station.curve, station.duty_pumps
    regimes = [regime for regime in station.regimes().values() if regime]
    flows = np.linspace(0, max(curve.last_flow, *(r.pump_flow for r in regimes)), 41)
    heads: list[float | None] = [max(curve.head(flow), 0) for flow in flows.tolist()]
    series = [
        Series(
            label=Text("{count} pumps", "{count} pompes").format(count=running)
            if running > 1
            else Text("One pump", "Une pompe"),
            x=(flows * running).tolist(),
            y=heads,
            tone="water" if running == count else "auto",
        )
        for running in range(count, 0, -1)
    ]
    names = (
        Text("Main, highest static head", "Conduite, hauteur géométrique maximale"),
        Text("Main, lowest static head", "Conduite, hauteur géométrique minimale"),
    )
    reach = np.linspace(0, 1.25 * max(regime.flow for regime in regimes), 31)
    series += [
        Series(
            label=names[index] if station.level_range else Text("Main", "Conduite"),
            x=reach.tolist(),
            y=(static + station.resistance * reach**2).tolist(),
            tone="ground",
            dash="dashed" if index else "solid",
        )
        for index, static in enumerate(station.static_heads)
    ]
    design = Text("P1, duty point", "P1, point de fonctionnement")
    return Chart(
        key="station-curves",
        title=Text("Curves of the pumps and of the main", "Courbes des pompes et de la conduite"),
        x_axis=Axis(label=words.FLOW, unit="l/s", minimum=0),
        y_axis=Axis(label=words.SHORT_HEAD, unit="m"),
        series=series,
        markers=[
            Marker(x=r.flow, y=r.head, label=f"P{i + 1}" if i else design)
            for i, r in enumerate(regimes)
        ],
    )
