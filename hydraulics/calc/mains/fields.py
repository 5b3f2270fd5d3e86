"""Inputs that several sheets of a main declare alike, and what a diameter sheet hands on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from calcnote import InputError, NoteBuilder, Quantity, Text, field
from calcnote.inputs import spec_of
from hydraulics.calc.headloss import FrictionInputs, Law, PipeLosses
from hydraulics.calc.mains import words
from hydraulics.calc.mains.laying import Floats
from hydraulics.calc.mains.rows import MOST_STATIONS, Size, level_field

VOLUME_SOURCES = ("main-flow:average_day_m3", "demand:transmitted_m3_d")
FLOW_SOURCES = ("main-flow:flow_l_s", "demand:design.transmission_l_s")
LEVEL_RANGE = Text("Rise of the upstream level", "Marnage du plan d'eau amont")
SIZES = Text("Diameters adopted", "Diamètres retenus")
_FRICTION = tuple(FrictionInputs.model_fields)


def from_diameter_sheet(output: str) -> list[str]:
    return [f"economic-diameter:{output}", f"gravity-main:{output}"]


def flow_field(link: Sequence[str], **more: Any) -> Any:
    shown = {"initial": 30, "symbol": "Q", "group": words.MAIN, "link": link, **more}
    return field(words.FLOW, "l/s", ge=1e-3, le=1e6, **shown)


def length_field(link: Sequence[str], **more: Any) -> Any:
    shown = {"initial": 3000, "symbol": "L", "group": words.MAIN, "link": link, **more}
    return field(words.LENGTH, "m", ge=0.1, le=1e7, **shown)


def start_level_field(sheet: str, initial: float = 100, group: Text = words.MAIN) -> Any:
    link = [f"{sheet}:suction_level_m"]
    return level_field(words.START_LEVEL, initial=initial, symbol="Z_1", group=group, link=link)


def end_level_field(sheet: str, initial: float = 160) -> Any:
    link = [f"{sheet}:delivery_level_m"]
    return level_field(words.END_LEVEL, initial=initial, symbol="Z_2", group=words.MAIN, link=link)


def level_range_field(**more: Any) -> Any:
    return field(
        LEVEL_RANGE,
        "m",
        default=0,
        ge=0,
        le=1000,
        symbol="ΔZ_1",
        help=Text(
            "Above its lowest. It adds to the pressure of a gravity main, and to the flow of pumps.",
            "Au-dessus de sa cote la plus basse. Il accroît la pression en gravitaire, le débit en refoulement.",
        ),
        **more,
    )


def laid_profile_field() -> Any:
    link = ["main-profile:profile"]
    return field(words.PROFILE, min_length=2, max_length=MOST_STATIONS, link=link, advanced=True)


def envelope_field() -> Any:
    return field(
        Text("Surge envelope", "Enveloppe du coup de bélier"),
        default=[],
        max_length=2 * MOST_STATIONS,
        link=["pump-trip:envelope", "valve-closure:envelope"],
        advanced=True,
    )


def _linked_friction(name: str) -> Any:
    info = FrictionInputs.model_fields[name]
    spec = replace(spec_of(FrictionInputs, name), link=from_diameter_sheet(name))
    bounds = {
        key: getattr(item, key)
        for item in info.metadata
        for key in ("ge", "le")
        if hasattr(item, key)
    }
    shown = {key: value for key, value in vars(spec).items() if key not in ("label", "unit")}
    return field(spec.label, spec.unit, default=info.default, **bounds, **shown)


class InheritedFriction(FrictionInputs):
    """The head losses that the diameter was chosen with."""

    law: Law = _linked_friction("law")
    roughness: float = _linked_friction("roughness")
    minor_loss_percent: float = _linked_friction("minor_loss_percent")
    minor_loss_coefficient: float = _linked_friction("minor_loss_coefficient")
    temperature_c: float = _linked_friction("temperature_c")
    viscosity_m2_s: float | None = _linked_friction("viscosity_m2_s")


def hand_on(
    note: NoteBuilder, inputs: FrictionInputs, mode: str, flow_l_s: float, sizes: list[Size]
) -> None:
    note.result("sizes", sizes, SIZES)
    note.result("mode", mode, words.MODE)
    note.result("flow_l_s", flow_l_s, words.FLOW, "l/s", 2)
    for name in _FRICTION:
        spec = spec_of(FrictionInputs, name)
        note.result(name, getattr(inputs, name), spec.label, spec.unit)


def span_losses(
    inputs: FrictionInputs, lengths: Floats, bores_mm: Any, flows_l_s: Floats, whole_m: float
) -> Floats:
    """The minor-loss coefficients are spread evenly over the `whole_m` of the main."""
    pipes = PipeLosses(
        inputs.law,
        lengths,
        np.asarray(bores_mm) / 1000,
        inputs.roughness,
        viscosity_m2_s=inputs.viscosity,
        minor_loss=inputs.minor_loss_coefficient * lengths / whole_m,
        minor_loss_percent=inputs.minor_loss_percent,
    )
    return pipes(flows_l_s / 1000)[0]


def velocity_of(flow_l_s: Any, bore_mm: Any) -> Any:
    return 4000 * flow_l_s / (np.pi * bore_mm**2)


def check_velocity_limits(least: float, greatest: float) -> None:
    if least > greatest:
        message = Text(
            "The least velocity, {least}, is above the greatest, {greatest}.",
            "La vitesse minimale, {least}, dépasse la vitesse maximale, {greatest}.",
        ).format(least=Quantity(least, "m/s"), greatest=Quantity(greatest, "m/s"))
        raise InputError(message, field="min_velocity_m_s")


def check_velocities(
    note: NoteBuilder, velocities: dict[str, float], least: float, greatest: float
) -> None:
    note.check_each(
        "min-velocity",
        Text("Least velocity", "Vitesse minimale"),
        velocities,
        ">=",
        least,
        "m/s",
        remedy=Text(
            "Take a smaller pipe, pass a greater flow for fewer hours, or plan to flush the main.",
            "Réduire le diamètre, transiter un débit plus fort sur moins d'heures, ou prévoir des chasses.",
        ),
    )
    note.check_each(
        "max-velocity",
        Text("Greatest velocity", "Vitesse maximale"),
        velocities,
        "<=",
        greatest,
        "m/s",
        remedy=Text(
            "Take a larger pipe, or lay two.", "Augmenter le diamètre, ou doubler la conduite."
        ),
    )
