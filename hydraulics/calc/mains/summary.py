"""The `main-summary` calculation: pipes, fittings, pumps and surge on one long profile."""

import re
from collections import Counter
from itertools import groupby
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from calcnote import Inputs, Label, Note, NoteBuilder, Quantity, Text, calculation, field, listing
from calcnote.figures import Marker, Profile
from calcnote.tables import text_column
from hydraulics.calc.mains import words
from hydraulics.calc.mains.design import runs_of
from hydraulics.calc.mains.drawing import check_extent, long_profile, warn_if_parted
from hydraulics.calc.mains.fields import envelope_field, laid_profile_field
from hydraulics.calc.mains.rows import (
    FITTING_NAMES,
    METRES_PER_BAR,
    MOST_STATIONS,
    EnvelopePoint,
    Fitting,
    LaidPoint,
    check_order,
    column,
    stretch,
)
from hydraulics.calc.pumps.schedule.printing import RUNS, PumpRun, clock

TITLE = Text("Main as designed", "Synthèse de l'adduction")
_PUMPS = Text("Pumps", "Pompes")
_VESSEL = Text("Air vessel", "Réservoir anti-bélier")
_CLOSURE = Text("Closing time of the valve", "Temps de fermeture de la vanne")
_PUMPED = {"mode": ["pumped"]}


def _figure(label: Text, unit: str, link: str, mode: str = "pumped") -> Any:
    return field(label, unit, default=None, ge=0, le=1e9, link=[link], when={"mode": [mode]})


class SummaryInputs(Inputs):
    mode: Literal["pumped", "gravity"] = field(
        words.MODE, default="pumped", choices=words.MODES, link=["main-profile:mode"]
    )
    profile: list[LaidPoint] = laid_profile_field()
    fittings: list[Fitting] = field(
        words.FITTINGS,
        default=[],
        max_length=MOST_STATIONS,
        link=["main-profile:fittings"],
        advanced=True,
    )
    envelope: list[EnvelopePoint] = envelope_field()
    pumps: str = field(
        _PUMPS, default="", max_length=500, link=["duty-point:description"], when=_PUMPED
    )
    pump_flow_l_s: float | None = _figure(
        Text("Flow of the station", "Débit de la station"), "l/s", "duty-point:flow_l_s"
    )
    pump_head_m: float | None = _figure(words.TOTAL_HEAD, "m", "duty-point:head_m")
    pump_power_kw: float | None = _figure(words.POWER, "kW", "duty-point:power_kw")
    pumps_running: list[Annotated[float, Field(ge=0, le=1000)]] = field(
        Text("Pumps running through the day", "Pompes en marche au fil de la journée"),
        default=[],
        max_length=1440,
        when=_PUMPED,
        advanced=True,
        help=Text("In the absence of running times.", "À défaut de plages de marche."),
    )
    pump_runs: list[PumpRun] = field(
        RUNS, default=[], max_length=1000, link=["pump-schedule:runs"], when=_PUMPED, advanced=True
    )
    vessel_m3: float | None = _figure(_VESSEL, "m³", "pump-trip:vessel_m3")
    closure_s: float | None = _figure(_CLOSURE, "s", "valve-closure:closure_s", "gravity")


@calculation(
    "main-summary",
    TITLE,
    Text(
        "Pipes, fittings, pumps, pumping hours and surge lines, on one long profile.",
        "Tuyaux, ouvrages, pompes, heures de pompage et enveloppes du coup de bélier, sur un seul profil en long.",
    ),
    stage="surge",
    key_figure="max_pressure_bar",
    pace="quick",
    order=90,
)
def main_summary(inputs: SummaryInputs) -> Note:
    points = inputs.profile
    check_order(points, "profile", tanks=True)
    check_extent(points, inputs.envelope)
    note = NoteBuilder(TITLE)
    chainage, axis = column(points, "chainage_m"), column(points, "pipe_m")
    highest = float(np.max(np.maximum(column(points, "head_m"), column(points, "static_m")) - axis))
    if inputs.envelope:
        levels = np.interp(column(inputs.envelope, "chainage_m"), chainage, axis)
        highest = max(highest, float(np.max(column(inputs.envelope, "max_head_m") - levels)))
        warn_if_parted(note, points, inputs.envelope)
    else:
        note.warning(
            Text(
                "No surge sheet is linked: the profile shows steady flow only.",
                "Aucune fiche de coup de bélier n'est liée : le profil ne montre que le régime permanent.",
            )
        )
    note.result(
        "max_pressure_bar",
        highest / METRES_PER_BAR,
        words.MAX_PRESSURE,
        "bar",
        1,
    )
    note.finding(
        Text(
            "The main carries {flow} over {length}, and bears {pressure} at most.",
            "La conduite transite {flow} sur {length}, et subit au plus {pressure}.",
        ).format(
            flow=Quantity(points[0].flow_l_s, "l/s"),
            length=Quantity(float(np.ptp(chainage)), "m", 0),
            pressure=Quantity(highest / METRES_PER_BAR, "bar", 1),
        )
    )
    note.heading(words.PROFILE)
    note.add(_drawing(inputs))
    rows = _description(inputs)
    note.table(
        Text("Works adopted", "Dispositions retenues"),
        text_column(Text("Item", "Élément"), (row[0] for row in rows)),
        text_column(Text("Adopted", "Disposition"), (row[1] for row in rows)),
        key="works-adopted",
    )
    if (
        inputs.mode == "pumped"
        and inputs.pump_flow_l_s
        and abs(inputs.pump_flow_l_s / points[0].flow_l_s - 1) > 0.1
    ):
        note.warning(
            Text(
                "The pumps give {flow}, far from the flow that the piezometric line is drawn for. Check that they are this main's.",
                "Les pompes donnent {flow}, loin du débit pour lequel la ligne piézométrique est tracée. Vérifier qu'elles sont bien celles de cette conduite.",
            ).format(flow=Quantity(inputs.pump_flow_l_s, "l/s"))
        )
    return note.build()


def pumping_hours(running: list[float]) -> list[str]:
    """`00:00–06:00 (2)`: each period of the day with its number of pumps."""
    periods, step = [], 0
    for pumps, same in groupby(round(value, 2) for value in running):
        start, step = step, step + len(list(same))
        ends = (divmod(round(1440 * at / len(running)), 60) for at in (start, step))
        if pumps:
            periods.append("–".join(f"{h:02d}:{m:02d}" for h, m in ends) + f" ({pumps:g})")
    return periods


def _duty(inputs: SummaryInputs) -> Text:
    return Text("{flow} at {head}", "{flow} sous {head}").format(
        flow=Quantity(inputs.pump_flow_l_s, "l/s"), head=Quantity(inputs.pump_head_m, "m", 1)
    )


def _localised(pumps: str) -> Label:
    """A duty point describes its sets as `(1 + 1) × 5.5 kW`, in no language."""
    if match := re.fullmatch(r"(.+) × (\d{1,9}(?:\.\d+)?) kW", pumps):
        sets = Text("{count} × {motor}", "{count} × {motor}")
        return sets.format(count=match[1], motor=Quantity(float(match[2]), "kW"))
    return pumps


def _description(inputs: SummaryInputs) -> list[tuple[Label, Label]]:
    points = inputs.profile
    rows: list[tuple[Label, Label]] = []
    for _, same in groupby(runs_of(points), lambda run: points[run[0]].pipe):
        runs = list(same)
        first, last = points[runs[0][0]], points[runs[-1][1]]
        place = stretch(first.chainage_m, last.chainage_m)
        rows.append(
            (Text("Pipe, {place}", "Tuyau, PK {place}").format(place=place), first.pipe_name)
        )
    rows += [
        (FITTING_NAMES[kind], str(count))
        for kind, count in Counter(item.kind for item in inputs.fittings).items()
    ]

    def figure(value: Quantity) -> Text:
        return Text("{value}", "{value}").format(value=value)

    if inputs.mode == "gravity":
        return rows + (
            [(_CLOSURE, figure(Quantity(inputs.closure_s, "s")))] if inputs.closure_s else []
        )
    if inputs.pumps:
        rows.append((_PUMPS, _localised(inputs.pumps)))
    if inputs.pump_flow_l_s:
        rows.append((Text("Duty point", "Point de fonctionnement"), _duty(inputs)))
    if inputs.pump_power_kw:
        rows.append(
            (
                words.POWER,
                figure(Quantity(inputs.pump_power_kw, "kW", 1)),
            )
        )
    for pump, runs_of_pump in groupby(inputs.pump_runs, lambda run: run.pump):
        label = Text("Hours of pump {pump}", "Marche de la pompe {pump}").format(pump=pump)
        rows.append((label, listing(f"{clock(r.start_h)}–{clock(r.stop_h)}" for r in runs_of_pump)))
    if inputs.pumps_running and not inputs.pump_runs:
        rows.append(
            (
                Text("Pumping hours (pumps running)", "Heures de pompage (pompes en marche)"),
                listing(pumping_hours(inputs.pumps_running), 24),
            )
        )
    if inputs.vessel_m3 is not None:
        rows.append(
            (
                _VESSEL,
                figure(words.vessel_volume(inputs.vessel_m3))
                if inputs.vessel_m3
                else Text("None", "Aucun"),
            )
        )
    return rows


def _drawing(inputs: SummaryInputs) -> Profile:
    drawing, start = (
        long_profile(inputs.profile, inputs.fittings, inputs.envelope),
        inputs.profile[0],
    )
    if inputs.mode == "pumped" and inputs.pump_flow_l_s:
        label = Text("Pumps: {duty}", "Pompes : {duty}").format(duty=_duty(inputs))
        drawing.markers.insert(0, Marker(x=start.chainage_m, y=start.head_m, label=label))
    if inputs.mode == "pumped" and inputs.vessel_m3:
        label = Text("Air vessel, {volume}", "Anti-bélier de {volume}").format(
            volume=words.vessel_volume(inputs.vessel_m3)
        )
        drawing.markers.insert(
            0, Marker(x=start.chainage_m, y=start.pipe_m, label=label, shape="square")
        )
    return drawing
