"""Simulates the loss of power at a station, and searches for the smallest air vessel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calcnote import InputError, Inputs, Monitor, Quantity, Text, field
from calcnote.expression import GRAVITY, PI, Expr, sqrt, symbol
from hydraulics.calc.mains import words
from hydraulics.calc.mains.atmosphere import atmosphere_m
from hydraulics.calc.mains.fields import flow_field, level_range_field, start_level_field
from hydraulics.calc.mains.rows import column
from hydraulics.calc.surge.boundaries import (
    DISCHARGE_COEFFICIENT,
    AirVessel,
    Pumps,
    Station,
    orifice_resistance,
    tank,
)
from hydraulics.calc.surge.characteristics import (
    G,
    History,
    Transient,
    affordable_reaches,
    enveloping,
    lay_grid,
    simulate,
)
from hydraulics.calc.surge.envelope import Envelope, least_pressure
from hydraulics.calc.surge.line import (
    PROTECTION,
    LineInputs,
    Section,
    points_of,
    relief_valve,
    scaled_losses,
    section_of,
)

AIR_VOLUME = Text("Air in the vessel, pumps running", "Volume d'air, pompes en marche")
MARGIN = Text("Margin that keeps water in the vessel", "Marge pour garder de l'eau en cuve")
SIZES_PER_DECADE = 20  # air volumes are tried in steps of 12 %
_SMALLEST_RANK = -2 * SIZES_PER_DECADE  # ten litres
_STATION = Text("Station", "Station")
_LEVELS = Text("Other extreme of the levels", "Autre extrême des plans d'eau")
_RUN_DOWN = Text("Run-down of the pumps", "Ralentissement des pompes")
_WITH_VESSEL = {"vessel": ["smallest", "given"]}
# Reaches wanted, and time steps afforded. The coarse grid only guides the search, and
# runs the largest flow alone.
_FINE, _COARSE = (160, 20_000), (24, 3000)
_ROUND_TRIPS = 8


class _Station(Inputs):
    flow_l_s: float = flow_field(["duty-point:flow_l_s", "main-profile:flow_l_s"], group=_STATION)
    suction_level_m: float = start_level_field("main-profile", group=_STATION)
    static_head_m: float = field(
        words.STATIC_HEAD,
        "m",
        ge=-5000,
        le=5000,
        initial=60,
        symbol="H_g",
        group=_STATION,
        link=["main-profile:static_head_m"],
    )
    headloss_m: float = field(
        Text("Head loss, without a profile", "Perte de charge, sans profil"),
        "m",
        default=0,
        ge=0,
        le=1e6,
        initial=15,
        symbol="ΔH",
        group=_STATION,
        link=["main-profile:headloss_m"],
    )
    largest_flow_l_s: float | None = field(
        Text("Flow at the lowest static head", "Débit à la hauteur géométrique minimale"),
        "l/s",
        default=None,
        ge=1e-3,
        le=1e6,
        symbol="Q_max",
        group=_LEVELS,
        link=["duty-point:largest_flow_l_s"],
        help=Text(
            "The pumps give more as the lift falls, and this often sizes the vessel.",
            "Les pompes débitent plus quand la hauteur baisse, ce qui dimensionne souvent le réservoir d'air.",
        ),
    )
    level_range_m: float = level_range_field(group=_LEVELS, link=["main-profile:level_range_m"])
    delivery_range_m: float = field(
        Text("Fall of the delivery level", "Baisse du plan d'eau d'arrivée"),
        "m",
        default=0,
        ge=0,
        le=1000,
        symbol="ΔZ_2",
        group=_LEVELS,
        help=Text(
            "The tank's range if the main enters under water; 0 if it enters at the overflow.",
            "Le marnage du réservoir si l'arrivée est noyée ; 0 si elle se fait par surverse.",
        ),
    )
    inertia_kg_m2: float = field(
        Text("Inertia of the running sets", "Inertie des groupes en marche"),
        "kg·m²",
        default=0,
        ge=0,
        le=1e7,
        symbol="I",
        group=_RUN_DOWN,
        help=Text(
            "Pumps, motors and flywheels together: PD²/4. With 0 they stop at once.",
            "Pompes, moteurs et volants réunis : PD²/4. Avec 0, l'arrêt est instantané.",
        ),
    )
    speed_rpm: float = field(
        Text("Speed", "Vitesse de rotation"),
        "rpm",
        default=1450,
        ge=10,
        le=30_000,
        symbol="N",
        group=_RUN_DOWN,
        help=Text("It counts only with an inertia.", "Elle ne compte qu'avec une inertie."),
    )
    efficiency: float = field(
        Text("Efficiency of the pumps", "Rendement des pompes"),
        default=0.75,
        ge=0.01,
        le=1,
        symbol="η",
        group=_RUN_DOWN,
        advanced=True,
        link=["duty-point:pump_efficiency"],
    )
    shutoff_ratio: float = field(
        Text("Head at no flow, over the duty head", "Hauteur à débit nul, rapportée à la HMT"),
        default=1.25,
        ge=1.01,
        le=10,
        group=_RUN_DOWN,
        advanced=True,
    )


class _Vessel(Inputs):
    vessel: Literal["smallest", "given", "none"] = field(
        Text("Air vessel", "Réservoir d'air"),
        default="smallest",
        choices={
            "smallest": Text("The smallest that suffices", "Le plus petit qui suffise"),
            "given": Text("Of a given air volume", "De volume d'air imposé"),
            "none": Text("None", "Aucun"),
        },
        group=PROTECTION,
    )
    air_volume_m3: float | None = field(
        AIR_VOLUME,
        "m³",
        default=None,
        ge=1e-4,
        le=1e5,
        symbol="U_0",
        group=PROTECTION,
        when={"vessel": ["given"]},
    )
    inflow_percent: float | None = field(
        Text("Orifice into the vessel, of the bore", "Tuyère de retour, en part du diamètre"),
        "%",
        default=None,
        ge=2,
        le=1000,
        group=PROTECTION,
        when=_WITH_VESSEL,
        help=Text(
            "Leave empty for one that would lose the absolute working pressure at the full flow.",
            "Laisser vide pour une tuyère qui perdrait la pression absolue de service au plein débit.",
        ),
    )
    outflow_percent: float = field(
        Text("Orifice out of the vessel, of the bore", "Orifice de sortie, en part du diamètre"),
        "%",
        default=75,
        ge=2,
        le=1000,
        group=PROTECTION,
        when=_WITH_VESSEL,
        advanced=True,
    )
    polytropic_exponent: float = field(
        Text("Polytropic exponent of the air", "Exposant polytropique de l'air"),
        default=1.2,
        ge=1,
        le=1.4,
        symbol="γ",
        group=PROTECTION,
        when=_WITH_VESSEL,
        advanced=True,
    )
    margin_percent: float = field(
        MARGIN,
        "%",
        default=25,
        ge=0,
        le=200,
        symbol="m",
        group=PROTECTION,
        when=_WITH_VESSEL,
        advanced=True,
    )


class TripInputs(LineInputs, _Vessel, _Station):
    pass


@dataclass(frozen=True)
class Start:
    """A steady flow that the trip may interrupt, with the inputs at its own levels."""

    inputs: TripInputs
    section: Section


@dataclass(frozen=True)
class Run:
    start: Start
    station: Station
    transient: Transient

    @property
    def greatest_air_m3(self) -> float:
        return max(self.station.vessel.history.values) if self.station.vessel else 0.0


@dataclass(frozen=True)
class Trip:
    """One protection from every start. `air_m3` is the vessel's while the pumps run, or 0."""

    air_m3: float
    runs: list[Run]
    transient: Transient  # with the extremes of all runs
    envelope: Envelope


def starts_of(inputs: TripInputs) -> list[Start]:
    """At the highest static head, then at the lowest if that differs."""
    starts = [Start(inputs, steady_section(inputs))]
    flow = max(inputs.largest_flow_l_s or 0, inputs.flow_l_s)
    fall = inputs.level_range_m + inputs.delivery_range_m
    if fall or flow > inputs.flow_l_s * (1 + 1e-6):
        other = inputs.model_copy(
            update={
                "flow_l_s": flow,
                "suction_level_m": inputs.suction_level_m + inputs.level_range_m,
                "static_head_m": inputs.static_head_m - fall,
                "headloss_m": inputs.headloss_m * (flow / inputs.flow_l_s) ** 2,
            }
        )
        starts.append(Start(other, steady_section(other)))
    return starts


def steady_section(inputs: TripInputs) -> Section:
    end = inputs.suction_level_m + inputs.static_head_m
    points = points_of(inputs, inputs.suction_level_m, end, tanks=False)
    if inputs.has_heads:
        flows = column(points, "flow_l_s")
        share = inputs.flow_l_s / flows[0]
        lost, flows = scaled_losses(points, share), share * flows
    else:
        chainage = column(points, "chainage_m")
        lost = inputs.headloss_m * (chainage - chainage[0]) / np.ptp(chainage)
        flows = np.full(len(points), inputs.flow_l_s)
    start = end + lost[-1]
    if start <= max(inputs.suction_level_m, points[0].pipe_m) + 0.01:
        message = Text(
            "The main needs a head of {head} at its start, which is no higher than the suction level or the pipe: nothing is pumped.",
            "La conduite demande une cote de {head} au départ, qui ne dépasse pas le plan d'aspiration ou la conduite : rien n'est refoulé.",
        )
        raise InputError(message.format(head=Quantity(start, "m", 2)), field="static_head_m")
    return section_of(points, start - lost, flows)


def pumps_of(inputs: TripInputs, section: Section) -> Pumps:
    flow, head = inputs.flow_l_s / 1000, float(section.line.head[0]) - inputs.suction_level_m
    power = 1000 * G * flow * head / inputs.efficiency
    run_down = inputs.inertia_kg_m2 * (math.pi * inputs.speed_rpm / 30) ** 2 / power
    shutoff = inputs.shutoff_ratio * head
    return Pumps(inputs.suction_level_m, shutoff, (shutoff - head) / flow**2, run_down)


def return_orifice(inputs: TripInputs, section: Section) -> Expr:
    """In m. A loss of the order of the working pressure damps the return without a new hammer."""
    line = section.line
    if inputs.inflow_percent:
        return inputs.inflow_percent / 100 * symbol("D", line.bore[0], "m")
    absolute = symbol("Z_0", line.head[0] - section.points[0].pipe_m + 10, "m")
    jet = symbol("C_d", DISCHARGE_COEFFICIENT) * sqrt(2 * GRAVITY * absolute)
    return sqrt(4 * symbol("Q", line.flow[0], "m³/s") / (PI * jet))


def run_trip(
    starts: Sequence[Start],
    air_m3: float,
    monitor: Monitor | None = None,
    fineness: tuple[int, int] = _FINE,
) -> Trip:
    """All starts share the grid's nodes, and the orifices that are sized for the first."""
    inputs, section = starts[0].inputs, starts[0].section
    level = section.points[0].pipe_m
    vacuum = level - atmosphere_m(level)
    duration = inputs.duration_s or needed_duration(starts, air_m3)
    reaches = inputs.reaches or affordable_reaches(section.line, duration, *fineness)
    runs = []
    for start in starts[-1:] if fineness == _COARSE else starts:
        line = start.section.line
        grid, head, vessel = lay_grid(line, reaches, duration), float(line.head[0]), None
        if air_m3:
            outflow = orifice_resistance(float(line.bore[0]) * inputs.outflow_percent / 100)
            inflow = orifice_resistance(float(return_orifice(inputs, section)))
            history, exponent = History.over(grid.steps, air_m3), inputs.polytropic_exponent
            vessel = AirVessel(
                air_m3, head, vacuum, exponent, outflow, inflow, grid.step_s, history
            )
        pumps = pumps_of(start.inputs, start.section)
        station = Station(pumps, vessel, relief_valve(inputs, level, head))
        runs.append(
            Run(start, station, simulate(grid, station, tank(float(line.head[-1])), monitor))
        )
        if vessel:
            vessel.history.flush()
    whole = enveloping([run.transient for run in runs])
    return Trip(air_m3, runs, whole, Envelope.of([(section, whole)]))


def needed_duration(starts: Sequence[Start], air_m3: float) -> float:
    return max(_duration(start.inputs, start.section, air_m3) for start in starts)


def _duration(inputs: TripInputs, section: Section, air_m3: float) -> float:
    """For the pumps and the column to stop, then for more than one swing on the vessel."""
    line, level = section.line, section.points[0].pipe_m
    inertance = float(line.inertances.sum())
    at_rest, running = (max(float(line.head[end]) - level, 0) + 10 for end in (-1, 0))
    stopping = inertance * float(line.flow[0]) / max(min(inputs.static_head_m, at_rest), 5)
    swing = (
        2 * math.pi * math.sqrt(inertance * air_m3 * running / inputs.polytropic_exponent) / at_rest
    )
    run_down = pumps_of(inputs, section).run_down_s
    return 2 * _ROUND_TRIPS * line.travel_s + 4 * stopping + 3 * run_down + 1.5 * swing


def smallest_vessel(starts: Sequence[Start], monitor: Monitor) -> Trip:
    """By bisection over a geometric series. If none suffices, the largest of the series."""
    line, least = starts[0].section.line, least_pressure(starts[0].inputs, [starts[0].section])
    content = float(np.sum(np.diff(line.chainage) * math.pi * line.bore**2 / 4))
    top = math.ceil(SIZES_PER_DECADE * math.log10(max(2 * content, 0.1)))
    failing, passing = max(top - 6 * SIZES_PER_DECADE, _SMALLEST_RANK - 1), top
    span = passing - failing

    def tried(rank: int, fineness: tuple[int, int]) -> Trip:
        air = float(f"{10 ** (rank / SIZES_PER_DECADE):.2g}")
        return run_trip(starts, air, fineness=fineness)

    while passing - failing > 1:
        monitor.report(1 - math.log(passing - failing) / math.log(span))
        middle = (passing + failing) // 2
        if tried(middle, _COARSE).envelope.breach(least):
            failing = middle
        else:
            passing = middle
    # A finer grid catches sharper troughs, and may ask for a few sizes more.
    for more in (0, 1, 2, 3, 5, 8, 13, 21, span):
        monitor.report(1)
        trip = tried(min(passing + more, top), _FINE)
        if passing + more >= top or not trip.envelope.breach(least):
            break
    return trip
