"""The line that a transient runs along: a linked profile, or else one uniform pipe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcnote import InputError, Inputs, Label, NoteBuilder, Quantity, Text, field, from_rule
from calcnote.inputs import spec_of
from calcnote.validation import located
from hydraulics.calc.mains import rules, words
from hydraulics.calc.mains.fields import length_field
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    MOST_STATIONS,
    ProfilePoint,
    check_order,
    column,
    size_field,
)
from hydraulics.calc.mains.walls import wall_celerity
from hydraulics.calc.surge.boundaries import ReliefValve, orifice_resistance
from hydraulics.calc.surge.characteristics import FEWEST_REACHES, MOST_REACHES, Floats, Pipeline

PROTECTION = Text("Protection", "Protection")
SIMULATION = Text("Simulation", "Simulation")
_NEEDED = Text(
    "give this value, or link a long profile.", "saisir cette valeur, ou lier un profil en long."
)
_SAME = 0.02


def class_field(**more: Any) -> Any:
    link = ["main-profile:pressure_class_bar"]
    return field(words.CLASS, "bar", default=None, gt=0, le=1000, symbol="PN", link=link, **more)


class LineInputs(Inputs):
    profile: list[ProfilePoint] = field(
        words.PROFILE,
        default=[],
        max_length=MOST_STATIONS,
        group=words.MAIN,
        link=["main-profile:profile"],
        help=Text(
            "Its columns prevail over the single values below, which describe a uniform pipe.",
            "Ses colonnes l'emportent sur les valeurs ci-dessous, qui décrivent une conduite uniforme.",
        ),
    )
    length_m: float | None = length_field(["main-profile:length_m"], default=None)
    diameter_mm: float | None = size_field(
        words.BORE,
        default=None,
        initial=200,
        symbol="D",
        group=words.MAIN,
        link=["main-profile:diameter_mm"],
    )
    celerity_m_s: float | None = field(
        words.CELERITY,
        "m/s",
        default=None,
        ge=10,
        le=2000,
        initial=1150,
        symbol="c",
        group=words.MAIN,
        link=["main-profile:celerity_m_s", "surge-estimate:celerity_m_s"],
    )
    pressure_class_bar: float | None = class_field(initial=16, group=words.MAIN)
    least_pressure_m: float = from_rule(rules.LEAST_SURGE_PRESSURE, group=words.LIMITS)
    temperature_c: float = field(
        Text("Water temperature", "Température de l'eau"),
        "°C",
        default=20,
        ge=0,
        le=60,
        symbol="θ",
        group=words.LIMITS,
        advanced=True,
    )
    relief_diameter_mm: float | None = size_field(
        Text("Relief valve: diameter", "Soupape de décharge : diamètre"),
        default=None,
        group=PROTECTION,
        advanced=True,
    )
    relief_setting_bar: float | None = field(
        Text("Relief valve: setting", "Soupape de décharge : tarage"),
        "bar",
        default=None,
        ge=0.01,
        le=1000,
        group=PROTECTION,
        advanced=True,
    )
    duration_s: float | None = field(
        Text("Time simulated", "Durée simulée"),
        "s",
        default=None,
        ge=1e-3,
        le=86_400,
        group=SIMULATION,
        advanced=True,
        help=Text("Leave empty to cover the extremes.", "Laisser vide pour couvrir les extrêmes."),
    )
    reaches: int | None = field(
        Text("Number of reaches", "Nombre de biefs"),
        default=None,
        ge=FEWEST_REACHES,
        le=MOST_REACHES,
        group=SIMULATION,
        advanced=True,
    )

    @property
    def has_heads(self) -> bool:
        return bool(self.profile) and all(p.head_m is not None and p.flow_l_s for p in self.profile)


@dataclass(frozen=True)
class Section:
    """A line between two free surfaces, with the points that it is checked at."""

    points: Sequence[ProfilePoint]
    line: Pipeline


def _needed(inputs: LineInputs, name: str) -> float:
    if (value := getattr(inputs, name)) is None:
        raise InputError(located(spec_of(type(inputs), name).label, _NEEDED), field=name)
    return value


def points_of(
    inputs: LineInputs, start_m: float, end_m: float, *, tanks: bool
) -> list[ProfilePoint]:
    """With their empty cells filled. Without a profile, the pipe runs straight between two levels."""
    if len(inputs.profile) == 1:
        message = Text(
            "A profile needs two points or more.", "Un profil compte au moins deux points."
        )
        raise InputError(message, field="profile")
    check_order(inputs.profile, "profile", tanks=tanks and inputs.has_heads)
    points = inputs.profile or [
        ProfilePoint.model_construct(chainage_m=0.0, pipe_m=start_m),
        ProfilePoint.model_construct(chainage_m=_needed(inputs, "length_m"), pipe_m=end_m),
    ]
    return [
        point.model_copy(
            update={
                "diameter_mm": point.diameter_mm or _needed(inputs, "diameter_mm"),
                "celerity_m_s": point.celerity_m_s or _needed(inputs, "celerity_m_s"),
                "pressure_class_bar": point.pressure_class_bar or inputs.pressure_class_bar,
            }
        )
        for point in points
    ]


def scaled_losses(points: Sequence[ProfilePoint], share: float) -> Floats:
    """The profile's loss up to each point, at this share of the flow that it was drawn for."""
    heads = column(points, "head_m")
    if (np.diff(heads) > 1e-6).any():
        message = Text(
            "The profile's piezometric level rises along the flow.",
            "La cote piézométrique du profil monte dans le sens de l'écoulement.",
        )
        raise InputError(message, field="profile")
    return (heads[0] - heads) * share**2


def section_of(points: Sequence[ProfilePoint], heads: Floats, flows_l_s: Floats) -> Section:
    spans = points[:-1]
    bores, celerities = column(spans, "diameter_mm") / 1000, column(spans, "celerity_m_s")
    line = Pipeline(column(points, "chainage_m"), heads, bores, celerities, flows_l_s[:-1] / 1000)
    fastest = float(np.max(4 * line.flow / (np.pi * bores**2)))
    if fastest > 50:
        message = Text(
            "The water would run at {velocity}. Check the units of the flow and the diameter.",
            "L'eau circulerait à {velocity}. Vérifier les unités du débit et du diamètre.",
        )
        raise InputError(message.format(velocity=Quantity(fastest, "m/s")), field="flow_l_s")
    return Section(points, line)


def relief_valve(inputs: LineInputs, level_m: float, steady_head_m: float) -> ReliefValve | None:
    diameter, setting = inputs.relief_diameter_mm, inputs.relief_setting_bar
    if diameter is None and setting is None:
        return None
    if diameter is None or setting is None:
        message = Text(
            "A relief valve needs its diameter and its setting.",
            "Une soupape demande son diamètre et son tarage.",
        )
        raise InputError(message, field="relief_setting_bar" if diameter else "relief_diameter_mm")
    if setting <= (steady := (steady_head_m - level_m) / METRES_PER_BAR):
        message = Text(
            "The relief valve would be open in normal service: set it above {pressure}.",
            "La soupape serait ouverte en service normal : la tarer au-dessus de {pressure}.",
        )
        raise InputError(
            message.format(pressure=Quantity(steady, "bar", 2)), field="relief_setting_bar"
        )
    return ReliefValve(level_m, setting * METRES_PER_BAR, orifice_resistance(diameter / 1000))


def write_line(note: NoteBuilder, inputs: LineInputs, sections: Sequence[Section]) -> None:
    first, points = sections[0].line, sections[0].points
    length = float(sum(np.ptp(section.line.chainage) for section in sections))
    used = {
        "length_m": length,
        "diameter_mm": 1000 * first.bore[0],
        "celerity_m_s": length / sum(section.line.travel_s for section in sections),
        "pressure_class_bar": points[0].pressure_class_bar,
    }
    for name, value in used.items():
        spec, typed = spec_of(type(inputs), name), getattr(inputs, name)
        if value is not None:
            note.given(spec.symbol, value, spec.unit, spec.label, source=_source(inputs, name))
        if value and typed and abs(typed / value - 1) > _SAME:
            note.warning(
                Text(
                    "{label}: the profile's {used} is used, not the {typed} given here.",
                    "{label} : le calcul retient {used}, selon le profil, et non {typed} saisi ici.",
                ).format(
                    label=spec.label,
                    used=Quantity(value, spec.unit),
                    typed=Quantity(typed, spec.unit),
                )
            )
    if inputs.relief_diameter_mm:
        note.input(inputs, "relief_diameter_mm")
        note.input(inputs, "relief_setting_bar")
    note.input(inputs, "least_pressure_m")
    _write_celerity(note, points[0])


def _source(inputs: LineInputs, name: str) -> Label:
    if len({getattr(point, name, None) for point in inputs.profile}) < 2:
        return words.PROFILE if inputs.profile else ""
    if name == "celerity_m_s":
        return Text("Long profile, mean", "Profil en long, en moyenne")
    return Text("Long profile, at the start", "Profil en long, au départ")


def _write_celerity(note: NoteBuilder, pipe: ProfilePoint) -> None:
    """Unless the celerity is the maker's, which the wall does not give."""
    if not (pipe.wall_mm and pipe.diameter_mm and pipe.celerity_m_s):
        return
    formula = wall_celerity(pipe.material, pipe.diameter_mm, pipe.wall_mm)
    if math.isclose(float(formula), pipe.celerity_m_s, rel_tol=1e-6):
        label = Text(
            "Celerity in the first pipe, from its wall and the moduli K and E",
            "Célérité dans le premier tuyau, selon sa paroi et les modules K et E",
        )
        note.step("c_1", formula, "m/s", label, 0, source="Korteweg")
