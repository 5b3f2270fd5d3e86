"""The extreme heads along a line, against its pressure class and the vapour pressure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcnote import NoteBuilder, Quantity, Text, listing
from calcnote.expression import GRAVITY, symbol
from calcnote.figures import Band, Profile, Series
from hydraulics.calc.mains import words
from hydraulics.calc.mains.atmosphere import (
    HIGHEST_ALTITUDE_M,
    vapour_pressure_m,
    write_vacuum_head,
)
from hydraulics.calc.mains.drawing import along, class_lines, envelope_lines
from hydraulics.calc.mains.printing import keyed
from hydraulics.calc.mains.profile_checks import class_check_sides
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    EnvelopePoint,
    by_station,
    column,
    station,
    stretches,
)
from hydraulics.calc.surge.characteristics import Floats, Grid, Transient
from hydraulics.calc.surge.line import LineInputs, Section

TIME = Text("Time", "Temps")
_VAPOUR = Text("Vapour pressure", "Pression de vapeur")


def altitude_of(sections: Sequence[Section]) -> float:
    return min(max(p.pipe_m for section in sections for p in section.points), HIGHEST_ALTITUDE_M)


@dataclass(frozen=True)
class Envelope:
    """At the grid's nodes and at the profile's points. A class that is not known is NaN."""

    chainage: Floats
    level: Floats
    class_bar: Floats
    highest: Floats
    lowest: Floats

    @classmethod
    def of(cls, runs: Sequence[tuple[Section, Transient]]) -> "Envelope":
        parts = []
        for section, transient in runs:
            stations, nodes = section.line.chainage, transient.grid.chainage
            apart = np.abs(
                nodes
                - stations[np.searchsorted(stations, nodes - 1e-3).clip(max=len(stations) - 1)]
            )
            x = np.union1d(stations, nodes[apart > 1e-3])
            spans = np.searchsorted(stations[:-1], x, side="right") - 1
            parts.append(
                [
                    x,
                    np.interp(x, stations, column(section.points, "pipe_m")),
                    column(section.points, "pressure_class_bar")[spans],
                    np.interp(x, nodes, transient.highest),
                    np.interp(x, nodes, transient.lowest),
                ]
            )
        return cls(*np.concatenate(parts, axis=1))

    @property
    def max_pressure(self) -> Floats:
        return self.highest - self.level

    @property
    def min_pressure(self) -> Floats:
        return self.lowest - self.level

    def breach(self, least_m: float) -> Text | None:
        """The limit that is passed, and where; None if the envelope is inside."""
        if self.min_pressure[at := int(self.min_pressure.argmin())] < least_m:
            return Text(
                "the pressure falls to {value} at {place}, under the limit of {limit}",
                "la pression tombe à {value} au PK {place}, sous la limite de {limit}",
            ).format(
                value=Quantity(self.min_pressure[at], "m", 1),
                place=station(self.chainage[at]),
                limit=Quantity(least_m, "m", 1),
            )
        limits = np.fmin(self.class_bar, np.append(self.class_bar[0], self.class_bar[:-1]))
        excess = np.nan_to_num(self.max_pressure / METRES_PER_BAR - limits, nan=-1)
        if excess[at := int(excess.argmax())] > 0:
            return Text(
                "the pressure rises to {value} at {place}, over the class of {limit}",
                "la pression monte à {value} au PK {place}, au-delà de la PN de {limit}",
            ).format(
                value=Quantity(excess[at] + limits[at], "bar", 1),
                place=station(self.chainage[at]),
                limit=Quantity(limits[at], "bar"),
            )
        return None

    def rows(self) -> list[EnvelopePoint]:
        return [
            EnvelopePoint.model_construct(chainage_m=x, max_head_m=high, min_head_m=low)
            for x, high, low in np.column_stack([self.chainage, self.highest, self.lowest]).tolist()
        ]


def least_pressure(inputs: LineInputs, sections: Sequence[Section]) -> float:
    vapour = vapour_pressure_m(altitude_of(sections), inputs.temperature_c)
    return max(inputs.least_pressure_m, vapour)


def write_method(note: NoteBuilder, grid: Grid) -> None:
    note.heading(Text("Method of characteristics", "Méthode des caractéristiques"))
    with keyed(note, "characteristics"):
        _write_equations(note)
    note.given("N", grid.reaches, "", Text("Number of reaches", "Nombre de biefs"), 0)
    note.given("Δt", grid.step_s, "s", Text("Time step", "Pas de temps"))
    note.given("t_max", grid.steps * grid.step_s, "s", Text("Time simulated", "Durée simulée"))


def _write_equations(note: NoteBuilder) -> None:
    head, flow, b, r = symbol("H_P"), symbol("Q_P"), symbol("B"), symbol("R")
    for sign, name, label in (
        (1, "A", Text("From the node upstream", "Depuis le nœud amont")),
        (-1, "B", Text("From the node downstream", "Depuis le nœud aval")),
    ):
        known_head, known_flow = symbol(f"H_{name}"), symbol(f"Q_{name}")
        change = b * (flow - known_flow) + r * flow * abs(known_flow)
        note.equation(
            head, known_head - change if sign > 0 else known_head + change, label, "Wylie, Streeter"
        )
    note.equation(
        b,
        symbol("c") / (GRAVITY * symbol("S")),
        Text("Impedance of a reach", "Impédance d'un bief"),
    )
    note.equation(
        r,
        symbol("ΔH_0") / symbol("Q_0") ** 2,
        Text("Its resistance, from the steady flow", "Sa résistance, tirée du régime permanent"),
    )


def write_envelope(
    note: NoteBuilder,
    inputs: LineInputs,
    sections: Sequence[Section],
    envelope: Envelope,
    remedy: Text,
) -> None:
    note.heading(Text("Envelopes", "Enveloppes"))
    altitude = note.given(
        "z",
        altitude_of(sections),
        "m",
        Text("Altitude of the highest point", "Altitude du point le plus haut"),
        0,
    )
    vapour = -float(write_vacuum_head(note, altitude, note.input(inputs, "temperature_c")))
    x, highs, lows = envelope.chainage, envelope.max_pressure, envelope.min_pressure
    note.result("max_pressure_m", highs.max(), words.MAX_PRESSURE, "m", 1)
    note.result("min_pressure_m", lows.min(), words.MIN_PRESSURE, "m", 1)
    note.result("envelope", envelope.rows(), Text("Surge envelope", "Enveloppe du coup de bélier"))
    boiling = stretches(x, lows < vapour)
    note.result("below_vapour_pressure", bool(boiling))
    ranging = Text(
        "During the surge the pressure ranges from {low} at {low_place} to {high} ({bar}) at {high_place}.",
        "En régime transitoire, la pression varie de {low} au PK {low_place} à {high} ({bar}) au PK {high_place}.",
    )
    parting = Text(
        "During the surge the water boils at {low_place}: the highest pressure is not known, and may exceed the {bar} computed.",
        "En régime transitoire, l'eau se vaporise au PK {low_place} : la pression maximale n'est pas connue, et peut dépasser les {bar} calculés.",
    )
    note.finding(
        (parting if boiling else ranging).format(
            low=Quantity(lows.min(), "m", 1),
            low_place=station(x[lows.argmin()]),
            high=Quantity(highs.max(), "m", 1),
            bar=Quantity(highs.max() / METRES_PER_BAR, "bar", 1),
            high_place=station(x[highs.argmax()]),
        )
    )
    if boiling:
        note.warning(
            Text(
                "The head falls below the vapour pressure at {places}. The column would part there, which is not modelled: such lows cannot occur, and the real peaks may be higher.",
                "La charge passe sous la pression de vapeur aux PK {places}. La veine s'y romprait, ce qui n'est pas modélisé : ces dépressions sont fictives, et les surpressions réelles peuvent être plus fortes.",
            ).format(places=listing(boiling, 5))
        )
    note.add(_drawing(sections, envelope, vapour))
    note.heading(words.CHECKS)
    _check_class(note, envelope, bool(boiling), remedy)
    worst = sorted({int(lows.argmin()), *_worst_of_each_run(lows, lows < inputs.least_pressure_m)})
    label = Text("Least pressure during the surge", "Pression minimale en régime transitoire")
    note.check_each(
        "least-pressure",
        label,
        by_station(x[worst], lows[worst], min),
        ">=",
        inputs.least_pressure_m,
        "m",
        remedy=remedy,
    )
    note.check_none(
        "vapour",
        Text("Heads above the vapour pressure", "Absence de cavitation"),
        boiling,
        remedy=remedy,
    )


def _worst_of_each_run(values: Floats, flagged: np.ndarray) -> list[int]:
    edges = np.flatnonzero(np.diff(np.concatenate([[0], flagged.astype(int), [0]])))
    return [int(first + values[first:after].argmin()) for first, after in edges.reshape(-1, 2)]


def _check_class(note: NoteBuilder, envelope: Envelope, parted: bool, remedy: Text) -> None:
    label = Text("Highest pressure within the class", "Pression maximale inférieure à la PN")
    bars = envelope.max_pressure / METRES_PER_BAR
    pressures, limits = class_check_sides(envelope.chainage, bars, envelope.class_bar)
    over = [name for name in pressures if pressures[name] > limits[name]]
    if not over and (parted or np.isnan(envelope.class_bar).any()):
        unknown = Text("Give the pressure class.", "Saisir la pression nominale.")
        note.check_none("pressure-class", label, None, remedy=remedy if parted else unknown)
        return
    note.check_each("pressure-class", label, pressures, "<=", limits, "bar", remedy=remedy)


def _drawing(sections: Sequence[Section], envelope: Envelope, vapour_m: float) -> Profile:
    points = [point for section in sections for point in section.points]
    x, axis, rows = column(points, "chainage_m").tolist(), column(points, "pipe_m"), envelope.rows()
    steady = np.concatenate([section.line.head for section in sections])
    series = [
        Series(label=words.AXIS, x=x, y=axis.tolist(), tone="pipe"),
        Series(label=words.PIEZOMETRIC_LINE, x=x, y=steady.tolist(), tone="water"),
        *envelope_lines(rows),
        Series(label=_VAPOUR, x=x, y=(axis + vapour_m).tolist(), tone="limit", dash="dotted"),
        *class_lines(points, envelope.highest.max()),
    ]
    bands = (
        (words.AXIS, axis),
        (Text("Steady pressure", "Pression de service"), steady - axis),
        (words.MAX_PRESSURE, along(rows, "max_head_m", points) - axis),
        (words.MIN_PRESSURE, along(rows, "min_head_m", points) - axis),
    )
    return Profile(
        key="envelopes",
        title=Text("Surge envelopes", "Enveloppes du coup de bélier"),
        chainages_m=x,
        stations=[point.name or str(number) for number, point in enumerate(points, 1)],
        series=series,
        bands=[
            *(
                Band(label=label, values=values.tolist(), unit="m", decimals=1)
                for label, values in bands
            ),
            Band(
                label=words.CLASS,
                values=[p.pressure_class_bar for p in points[:-1]],
                unit="bar",
                decimals=0,
                per="span",
            ),
        ],
    )
