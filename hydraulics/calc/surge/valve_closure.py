"""The `valve-closure` calculation: a valve shuts at the lower end of a gravity main."""

from dataclasses import dataclass, replace

import numpy as np

from calcnote import (
    InputError,
    Inputs,
    Monitor,
    Note,
    NoteBuilder,
    Quantity,
    Text,
    calculation,
    field,
)
from calcnote.expression import GRAVITY, PI, sqrt, symbol
from calcnote.figures import Axis, Chart, Series
from costing.calc.works import give_works, work
from hydraulics.calc.mains import words
from hydraulics.calc.mains.fields import flow_field, velocity_of
from hydraulics.calc.mains.rows import between_tanks, column, level_field, station
from hydraulics.calc.surge.boundaries import ClosingValve, ReliefValve, tank
from hydraulics.calc.surge.characteristics import (
    G,
    Transient,
    affordable_reaches,
    enveloping,
    lay_grid,
    simulate,
)
from hydraulics.calc.surge.envelope import (
    TIME,
    Envelope,
    least_pressure,
    write_envelope,
    write_method,
)
from hydraulics.calc.surge.estimate import CLOSURE, RETURN_TIME
from hydraulics.calc.surge.line import (
    LineInputs,
    Section,
    points_of,
    relief_valve,
    scaled_losses,
    section_of,
    write_line,
)

TITLE = Text("Surge on closing a valve", "Coup de bélier à la fermeture d'une vanne")
_VALVE = Text("Valve", "Vanne")
_REMEDY = Text(
    "Close more slowly, above all at the end of the stroke; or add a relief valve, or take a heavier class.",
    "Fermer plus lentement, surtout en fin de course ; sinon ajouter une soupape, ou prendre une PN supérieure.",
)
_SLOW_ENOUGH = Text(
    "The outlet valve is to close in {time} or more.",
    "La vanne aval doit se fermer en {time} au moins.",
)
_TOO_FAST = Text(
    "With the outlet valve closing in {time}, the pressures leave their limits.",
    "Avec une vanne aval fermée en {time}, les pressions sortent de leurs limites.",
)
_ROUND_TRIPS_AFTER = 4
_MOST_SECTIONS = 51
_SLOWER_TRIES = 6


class _Valve(Inputs):
    flow_l_s: float = flow_field(["main-profile:flow_l_s"], group=_VALVE)
    upstream_head_m: float = level_field(
        words.HIGHEST_LEVEL,
        initial=80,
        symbol="Z_1",
        group=_VALVE,
        link=["main-profile:highest_level_m"],
    )
    level_range_m: float = field(
        Text("Fall of the upstream level", "Baisse du plan d'eau amont"),
        "m",
        default=0,
        ge=0,
        le=1000,
        symbol="Δz",
        group=_VALVE,
        link=["main-profile:level_range_m"],
    )
    outlet_level_m: float = level_field(
        Text("Level that the valve discharges at", "Cote de restitution de la vanne"),
        default=0,
        symbol="Z_2",
        group=_VALVE,
        link=["main-profile:delivery_level_m"],
    )
    closure_s: float = field(CLOSURE, "s", ge=0, le=86_400, initial=60, symbol="T", group=_VALVE)
    closure_exponent: float = field(
        Text("Exponent of the closing law", "Exposant de la loi de fermeture"),
        default=1,
        ge=0.01,
        le=100,
        symbol="m",
        group=_VALVE,
        help=Text(
            "1 is linear; above 1, the end of the stroke is slower.",
            "1 : linéaire ; au-delà, la fin de course est plus lente.",
        ),
    )
    friction_factor: float = field(
        Text("Friction factor, without a profile", "Coefficient de frottement, sans profil"),
        default=0.02,
        ge=0,
        le=10,
        symbol="λ",
        group=_VALVE,
    )


class ValveInputs(LineInputs, _Valve):
    pass


@dataclass(frozen=True)
class _Closure:
    section: Section
    transient: Transient
    relief: ReliefValve | None


@calculation(
    "valve-closure",
    TITLE,
    Text(
        "Envelopes along a gravity main as its outlet valve shuts, by the method of characteristics.",
        "Enveloppes le long d'une adduction gravitaire à la fermeture de sa vanne aval, par la méthode des caractéristiques.",
    ),
    stage="surge",
    key_figure="max_pressure_m",
    pace="quick",
    gives=("works",),
    order=20,
)
def valve_closure(inputs: ValveInputs, monitor: Monitor) -> Note:
    sections = _sections(inputs)
    runs = _close(inputs, sections, monitor)
    envelope, last = _envelope(runs), runs[-1].transient
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    note.input(inputs, "flow_l_s")
    note.input(inputs, "upstream_head_m")
    if inputs.level_range_m:
        note.input(inputs, "level_range_m")
    for name in ("outlet_level_m", "closure_s", "closure_exponent"):
        note.input(inputs, name)
    if not inputs.has_heads:
        note.input(inputs, "friction_factor")
    write_line(note, inputs, sections)
    if inputs.level_range_m:
        note.paragraph(
            Text(
                "The closure is simulated at the highest and at the lowest upstream level, with the valve set to the same flow. The envelopes cover both; the curve at the valve and the steady line are those of the highest level.",
                "La fermeture est simulée aux deux plans d'eau amont extrêmes, la vanne étant réglée au même débit. Les enveloppes couvrent les deux cas ; la courbe à la vanne et la ligne piézométrique sont celles du plus haut niveau.",
            )
        )
    write_method(note, last.grid)
    _write_valve(note, inputs, runs)
    holds = not envelope.breach(least_pressure(inputs, sections))
    note.finding(
        (_SLOW_ENOUGH if holds else _TOO_FAST).format(time=Quantity(inputs.closure_s, "s"))
    )
    write_envelope(note, inputs, sections, envelope, _REMEDY)
    elapsed = min(
        run.transient.grid.steps * run.transient.grid.step_s - 2 * run.section.line.travel_s
        for run in runs
    )
    if elapsed < inputs.closure_s:
        note.warning(
            Text(
                "The simulation ends before the last wave has come back: the extremes may be missed.",
                "La simulation s'arrête avant le retour de la dernière onde : les extrêmes peuvent lui échapper.",
            )
        )
    if inputs.profile and not holds:
        _suggest_slower(note, inputs, sections, monitor)
    reliefs = [station(run.section.points[-1].chainage_m) for run in runs if run.relief]
    give_works(
        note, [work("relief-valve", place, dn_mm=inputs.relief_diameter_mm) for place in reliefs]
    )
    return note.build()


def _sections(inputs: ValveInputs) -> list[Section]:
    points = points_of(inputs, inputs.outlet_level_m, inputs.outlet_level_m, tanks=True)
    if not inputs.has_heads:
        bores = column(points[:-1], "diameter_mm")
        gradients = (
            inputs.friction_factor
            * velocity_of(inputs.flow_l_s, bores) ** 2
            / (2 * G * bores / 1000)
        )
        lost = np.append(0, np.cumsum(gradients * np.diff(column(points, "chainage_m"))))
        return [
            section_of(points, inputs.upstream_head_m - lost, np.full(len(points), inputs.flow_l_s))
        ]
    share, parts = inputs.flow_l_s / column(points, "flow_l_s")[0], between_tanks(points)
    if len(parts) > _MOST_SECTIONS:
        message = Text(
            "A profile may hold {most} tanks at most.",
            "Un profil compte au plus {most} brise-charges.",
        )
        raise InputError(message.format(most=_MOST_SECTIONS - 1), field="profile")
    sources = [inputs.upstream_head_m, *(column(part, "head_m")[0] for part in parts[1:])]
    return [
        section_of(part, source - scaled_losses(part, share), share * column(part, "flow_l_s"))
        for part, source in zip(parts, sources, strict=True)
    ]


def _close(inputs: ValveInputs, sections: list[Section], monitor: Monitor) -> list[_Closure]:
    """The full tank gives the highest pressures, and the empty one the lowest: both are run."""
    first, *others = _close_at(inputs, sections, monitor)
    if inputs.level_range_m:
        line = sections[0].line
        lowered = replace(sections[0], line=replace(line, head=line.head - inputs.level_range_m))
        low = _close_at(inputs, [lowered, *sections[1:]], monitor)[0].transient
        first = replace(first, transient=enveloping([first.transient, low]))
    return [first, *others]


def _close_at(inputs: ValveInputs, sections: list[Section], monitor: Monitor) -> list[_Closure]:
    """Each break-pressure tank has an inlet valve of its own, which shuts in the same way."""
    outlets = [*(float(section.line.head[0]) for section in sections[1:]), inputs.outlet_level_m]
    runs: list[_Closure] = []
    for section, outlet in zip(sections, outlets, strict=True):
        line, end = section.line, section.points[-1]
        head = float(line.head[-1])
        if head <= outlet + 1e-6:
            message = Text(
                "The pipe cannot carry this flow: friction leaves a head of {head} at {place}, where the valve discharges at {outlet}.",
                "La conduite ne peut transiter ce débit : il reste une cote de {head} au PK {place}, où la vanne restitue à {outlet}.",
            ).format(
                head=Quantity(head, "m", 2),
                place=station(end.chainage_m),
                outlet=Quantity(outlet, "m", 2),
            )
            raise InputError(message, field="flow_l_s")
        duration = inputs.duration_s or inputs.closure_s + 2 * _ROUND_TRIPS_AFTER * line.travel_s
        wanted, steps = (100, 10_000) if inputs.profile else (400, 50_000)
        grid = lay_grid(
            line, inputs.reaches or affordable_reaches(line, duration, wanted, steps), duration
        )
        relief = relief_valve(inputs, end.pipe_m, float(line.head[0]))
        valve = ClosingValve(
            float(line.flow[-1]), head, outlet, inputs.closure_s, inputs.closure_exponent, relief
        )
        monitor.report(len(runs) / len(sections))
        runs.append(
            _Closure(section, simulate(grid, tank(float(line.head[0])), valve, monitor), relief)
        )
    return runs


def _envelope(runs: list[_Closure]) -> Envelope:
    return Envelope.of([(run.section, run.transient) for run in runs])


def _write_valve(note: NoteBuilder, inputs: ValveInputs, runs: list[_Closure]) -> None:
    line, last = runs[-1].section.line, runs[-1].transient
    note.heading(Text("At the valve", "À la vanne"))
    opening = (1 - symbol("t") / symbol("T")) ** symbol("m")
    drop = (symbol("H") - symbol("Z_2")) / (symbol("H_0") - symbol("Z_2"))
    note.equation(
        symbol("Q"),
        symbol("Q_0") * opening * sqrt(drop),
        Text("Law of the valve", "Loi de la vanne"),
    )
    note.given(
        "H_0",
        line.head[-1],
        "m",
        Text("Steady head", "Cote en régime permanent"),
        2,
        result="steady_head_m",
    )
    note.given("t_r", 2 * line.travel_s, "s", RETURN_TIME, 2, result="critical_time_s")
    flow, bore = symbol("Q_0", line.flow[-1], "m³/s"), symbol("D", line.bore[-1], "m")
    sudden = symbol("c", line.celerity[-1], "m/s") / GRAVITY * (4 * flow / (PI * bore**2))
    note.step(
        "ΔH_J",
        sudden,
        "m",
        Text("For comparison: a sudden closure", "Pour comparaison : fermeture brusque"),
        1,
        source="Joukowsky",
    )
    note.given(
        "H_max",
        last.highest[-1],
        "m",
        Text("Highest head at the valve", "Cote maximale à la vanne"),
        2,
        result="max_head_m",
    )
    note.given(
        "H_min",
        last.lowest[-1],
        "m",
        Text("Lowest head at the valve", "Cote minimale à la vanne"),
        2,
        result="min_head_m",
    )
    if peaks := [run.relief.peak_flow for run in runs if run.relief]:
        note.given(
            "Q_s",
            1000 * max(peaks),
            "l/s",
            Text("Peak flow of the relief valve", "Débit maximal de la soupape"),
            1,
            result="relief_flow_l_s",
        )
    note.result("closure_s", inputs.closure_s, CLOSURE, "s")
    note.add(
        Chart(
            title=Text("Head at the valve", "Cote piézométrique à la vanne"),
            x_axis=Axis(label=TIME, unit="s", minimum=0),
            y_axis=Axis(label=words.HEAD, unit="m"),
            series=[
                Series(
                    label=station(run.section.points[-1].chainage_m),
                    x=run.transient.downstream.times,
                    y=[*run.transient.downstream.values],
                )
                for run in runs
            ],
        )
    )


def _suggest_slower(
    note: NoteBuilder, inputs: ValveInputs, sections: list[Section], monitor: Monitor
) -> None:
    closure = max(inputs.closure_s, float(np.ceil(2 * max(s.line.travel_s for s in sections))))
    for _ in range(_SLOWER_TRIES):
        closure *= 2
        slower = inputs.model_copy(
            update={"closure_s": closure, "duration_s": None, "reaches": None}
        )
        try:
            runs = _close(slower, sections, monitor)
        except InputError:  # too slow a closure to simulate
            return
        if not _envelope(runs).breach(least_pressure(inputs, sections)):
            note.result("safe_closure_s", closure)
            sentence = Text(
                "Closing in {time} would keep the pressures within their limits.",
                "Une fermeture en {time} maintiendrait les pressions dans leurs limites.",
            )
            note.finding(sentence.format(time=Quantity(closure, "s")))
            return
