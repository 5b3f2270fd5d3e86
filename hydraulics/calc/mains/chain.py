"""The `main-chain` calculation: all the mains of a variant, end to end."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from calcnote import InputError, Inputs, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.counting import counted
from hydraulics.calc.mains import words
from hydraulics.calc.mains.rows import chainage_field, column, level_field, size_field
from hydraulics.calc.pumps.motors import power_kw

TITLE = Text("Chain of stations and tanks", "Chaîne de stations et de réservoirs")
_LEG = Text("Main", "Tronçon")
_MOST_LEGS = 500


class LegPoint(Inputs):
    sheet: str = field(_LEG, default="", max_length=200)
    start: bool = field(Text("Starts a main", "Début d'un tronçon"), default=False)
    mode: Literal["pumped", "gravity"] = field(words.MODE, choices=words.MODES)
    chainage_m: float = chainage_field()
    ground_m: float = level_field(words.GROUND)
    head_m: float = field(words.HEAD, "m", ge=-1e9, le=1e9)
    flow_l_s: float = field(words.FLOW, "l/s", gt=0, le=1e6)
    nominal_mm: float = size_field(words.NOMINAL)
    suction_level_m: float = level_field(words.START_LEVEL)
    delivery_level_m: float = level_field(words.END_LEVEL)


class ChainInputs(Inputs):
    legs: list[LegPoint] = field(
        Text("Mains of the variant", "Adductions de la variante"),
        default=[],
        max_length=200_000,
        gather="legs",
        advanced=True,
    )
    tank_depth_m: float = field(
        Text("Greatest depth of a tank", "Hauteur d'eau maximale d'une cuve"),
        "m",
        default=10,
        ge=0,
        le=1000,
        help=Text(
            "A main draws from the one that delivers up to this far above its upstream level.",
            "Un tronçon part de celui qui arrive au plus à cette hauteur au-dessus de son plan d'eau amont.",
        ),
    )


@dataclass(frozen=True)
class Leg:
    points: list[LegPoint]
    feeder: "Leg | None"

    @property
    def first(self) -> LegPoint:
        return self.points[0]

    @property
    def name(self) -> str:
        """`SP1 – tank: long profile` is the main `SP1 – tank`."""
        return self.first.sheet.partition(":")[0].strip()

    @property
    def length_m(self) -> float:
        return self.points[-1].chainage_m - self.first.chainage_m

    @property
    def origin_m(self) -> float:
        return self.feeder.origin_m + self.feeder.length_m if self.feeder else 0

    @property
    def lift_m(self) -> float:
        return self.first.head_m - self.first.suction_level_m


def _chained(inputs: ChainInputs) -> list[Leg]:
    """Each main draws from the latest before it that delivers into its tank."""
    starts = [at for at, point in enumerate(inputs.legs) if point.start or not at]
    if not 1 <= len(starts) <= _MOST_LEGS:
        message = Text(
            "A chain takes from 1 to {most} long profiles. Add one for each main.",
            "Une chaîne réunit de 1 à {most} profils en long. En ajouter un par tronçon.",
        )
        raise InputError(message.format(most=_MOST_LEGS), field="legs")
    legs: list[Leg] = []
    for start, end in zip(starts, [*starts[1:], len(inputs.legs)], strict=True):
        level = inputs.legs[start].suction_level_m
        feeders = (
            leg
            for leg in reversed(legs)
            if 0 <= leg.first.delivery_level_m - level <= inputs.tank_depth_m
        )
        legs.append(Leg(inputs.legs[start:end], next(feeders, None)))
    return legs


@calculation(
    "main-chain",
    TITLE,
    Text(
        "All the mains end to end on one profile, with the continuity of their levels and flows.",
        "Tous les tronçons bout à bout sur un même profil, avec la continuité des cotes et des débits.",
    ),
    stage="mains",
    key_figure="length_m",
    pace="quick",
    order=40,
)
def main_chain(inputs: ChainInputs) -> Note:
    legs = _chained(inputs)
    stations = [leg for leg in legs if leg.first.mode == "pumped"]
    note = NoteBuilder(TITLE)
    length, power = sum(leg.length_m for leg in legs), sum(_power_kw(leg) for leg in stations)
    note.result("length_m", length, words.LENGTH, "m", 0)
    note.result("station_count", len(stations), Text("Pumped mains", "Refoulements"), decimals=0)
    note.result(
        "water_power_kw", power, Text("Power given to the water", "Puissance hydraulique"), "kW", 0
    )
    note.finding(
        Text(
            "The chain is {length} long, in {count}, with {pumped}.",
            "La chaîne mesure {length}, en {count}, avec {pumped}.",
        ).format(
            length=Quantity(length, "m", 0),
            count=counted(len(legs), "main{s}", "tronçon{s}"),
            pumped=counted(len(stations), "pumping station{s}", "station{s} de pompage"),
        )
    )
    note.heading(Text("Levels and flows", "Cotes et débits"))
    note.add(_chart(legs))
    _write_table(note, legs)
    if len(legs) > 1:
        _check(note, legs)
    return note.build()


def _power_kw(leg: Leg) -> float:
    return power_kw(leg.first.flow_l_s, leg.lift_m, 1)


def _write_table(note: NoteBuilder, legs: list[Leg]) -> None:
    firsts = [leg.first for leg in legs]
    note.table(
        Text("Mains of the chain", "Tronçons de la chaîne"),
        text_column(_LEG, (f"{number}. {leg.name}" for number, leg in enumerate(legs, 1))),
        text_column(words.MODE, (words.MODES[first.mode] for first in firsts)),
        number_column(words.LENGTH, (leg.length_m for leg in legs), "m", 0),
        text_column(
            "DN",
            (" / ".join(dict.fromkeys(f"{p.nominal_mm:g}" for p in leg.points)) for leg in legs),
        ),
        number_column(words.FLOW, column(firsts, "flow_l_s"), "l/s", 1),
        number_column(Text("From level", "Cote amont"), column(firsts, "suction_level_m"), "m"),
        number_column(Text("To level", "Cote aval"), column(firsts, "delivery_level_m"), "m"),
        number_column(
            words.TOTAL_HEAD,
            (leg.lift_m if leg.first.mode == "pumped" else None for leg in legs),
            "m",
        ),
    )


def _check(note: NoteBuilder, legs: list[Leg]) -> None:
    note.heading(words.CHECKS)
    note.check_none(
        "levels",
        Text(
            "Each main starts from the tank of another",
            "Chaque tronçon part du réservoir d'un autre",
        ),
        (leg.name or "?" for leg in legs[1:] if leg.feeder is None),
        remedy=Text(
            "Its upstream level must be at or a little under the delivery level of an earlier main, unless it has a source of its own.",
            "Son plan d'eau amont doit être au niveau d'arrivée d'un tronçon précédent, ou un peu dessous, sauf s'il a sa propre ressource.",
        ),
    )
    drawn, brought = {}, {}
    for number, leg in enumerate(legs, 1):
        if fed := [other.first.flow_l_s for other in legs if other.feeder is leg]:
            name = f"{number}. {leg.name}"
            drawn[name], brought[name] = sum(fed), leg.points[-1].flow_l_s
    if drawn:
        remedy = Text(
            "Raise the flow upstream, or run it for longer into a buffer tank.",
            "Augmenter le débit amont, ou le faire durer plus longtemps avec un réservoir tampon.",
        )
        note.check_each(
            "flows",
            Text(
                "Flow drawn from each tank, within what arrives",
                "Débit repris à chaque réservoir, inférieur à l'apport",
            ),
            drawn,
            "<=",
            brought,
            "l/s",
            remedy=remedy,
        )


def _chart(legs: list[Leg]) -> Chart:
    x: list[float] = []
    ground: list[float | None] = []
    heads: list[float | None] = []
    for leg in legs:
        places = (column(leg.points, "chainage_m") - leg.first.chainage_m + leg.origin_m).tolist()
        x += [places[0], *places, places[-1], places[-1]]
        ground += [None, *(point.ground_m for point in leg.points), None, None]
        heads += [
            leg.first.suction_level_m,
            *(p.head_m for p in leg.points),
            leg.first.delivery_level_m,
            None,
        ]
    return Chart(
        key="chain-profile",
        title=Text("Hydraulic profile of the chain", "Profil hydraulique de la chaîne"),
        x_axis=Axis(label=words.CHAINAGE, unit="km"),
        y_axis=Axis(label=Text("Level", "Cote"), unit="m"),
        series=[
            Series(label=words.GROUND, x=np.divide(x, 1000).tolist(), y=ground, tone="ground"),
            Series(
                label=words.PIEZOMETRIC_LINE, x=np.divide(x, 1000).tolist(), y=heads, tone="water"
            ),
        ],
        markers=[
            Marker(
                x=(leg.origin_m + leg.length_m) / 1000,
                y=leg.first.delivery_level_m,
                label=str(number),
                shape="square",
            )
            for number, leg in enumerate(legs, 1)
        ],
    )
