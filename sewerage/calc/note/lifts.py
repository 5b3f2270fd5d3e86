"""A first size for each lift station of a network."""

import math

from calcnote import NoteBuilder, Quantity, Text, listing
from calcnote.expression import GRAVITY, maximum, symbol
from calcnote.tables import number_column, text_column
from costing.calc.works import Row
from sewerage.calc.inputs import CheckInputs
from sewerage.calc.note import words
from sewerage.calc.review import Review
from sewerage.calc.structures.station import (
    TOTAL_HEAD,
    USEFUL_VOLUME,
    Station,
    write_pumps,
    write_useful_volume,
)

_LEAST_FLOW_L_S = 5.0  # keeps 1 m/s in a riser of 80 mm, which passes solids
_MOST_L_S_A_PUMP = 250.0
_DRAWDOWN_M = 1.0
_RISER_M_S = 1.5
_RISER_LOSS = 6.0  # velocity heads: riser, bends, valves and outlet
_EFFICIENCIES = (0.65, 0.9)
_MOST_WORKED_OUT = 5
_LIFTED = Text("Flow lifted", "Débit relevé")


def write_lifts(
    note: NoteBuilder, review: Review, limits: CheckInputs
) -> tuple[list[Row], list[Row]]:
    """Returns their works and their running."""
    if not review.lifts:
        return [], []
    sentence = Text(
        "The water is lifted at {count|manhole|manholes} {names}.",
        "Les eaux sont relevées {count|au regard|aux regards} {names}.",
    )
    note.finding(sentence.format(names=listing(review.lifts), count=len(review.lifts)))
    stations = [
        _write_station(note if at < _MOST_WORKED_OUT else NoteBuilder(""), review, limits, name)
        for at, name in enumerate(review.lifts)
    ]
    note.table(
        Text("Lift stations", "Postes de relevage"),
        text_column(words.MANHOLE, review.lifts),
        number_column(_LIFTED, [row.flow_l_s for row in stations], "l/s", 1),
        number_column(Text("Head", "HMT"), [row.head_m for row in stations], "m"),
        number_column(
            Text("Duty pumps", "Pompes en service"), [row.duty_pumps for row in stations], "", 0
        ),
        number_column(Text("Motor", "Moteur"), [row.motor_kw for row in stations], "kW"),
        number_column(USEFUL_VOLUME, [row.well_m3 for row in stations], "m³"),
        remark=Text(
            "Each station has one more pump on standby, and delivers at least {least} into the next manhole. Yearly energy counts the dry-weather flow alone.",
            "Chaque poste a une pompe de secours en plus, et refoule au moins {least} dans le regard voisin. L'énergie annuelle ne compte que le débit de temps sec.",
        ).format(least=Quantity(_LEAST_FLOW_L_S, "l/s", 0)),
        key="lifts",
    )
    note.result("lifts", {row.name: vars(row) for row in stations})
    tree = review.tree
    new = [
        row for row in stations if not all(tree.pipes[i].existing for i in tree.arriving[row.name])
    ]
    return [item for row in new for item in row.works()], [row.running() for row in stations]


def _write_station(note: NoteBuilder, review: Review, limits: CheckInputs, name: str) -> Station:
    tree = review.tree
    note.heading(
        Text("Lift station {name}", "Poste de relevage {name}").format(name=name), sub=True
    )
    if (onward := tree.leaving.get(name)) is not None:
        inflow, delivery = review.flow_l_s[onward], tree.invert_up[onward] + tree.height[onward]
        mean = float(review.wastewater.mean[onward])
    else:
        flows, level = review.outflow(tree.arriving[name]), tree.manholes[name].min_invert_m
        inflow, mean, delivery = (
            flows.wet,
            flows.mean,
            tree.ground(name) if level is None else level,
        )
    flow = note.step("Q", maximum(symbol("Q_e", inflow, "l/s"), _LEAST_FLOW_L_S), "l/s", _LIFTED, 1)
    arrival = note.given(
        "Z_e",
        tree.lowest_arrival(name),
        "m",
        Text("Lowest invert arriving", "Fil d'eau d'arrivée le plus bas"),
        2,
    )
    top = note.given("Z_r", delivery, "m", Text("Delivery level", "Cote de refoulement"), 2)
    drawdown = note.given(
        "h_m",
        _DRAWDOWN_M,
        "m",
        Text("Stop level below the arrival", "Niveau d'arrêt sous l'arrivée"),
        2,
    )
    speed = note.given(
        "V", _RISER_M_S, "m/s", Text("Velocity in the riser", "Vitesse au refoulement"), 1
    )
    losses = note.given(
        "ξ",
        _RISER_LOSS,
        "",
        Text("Sum of the loss coefficients", "Somme des coefficients de perte"),
        0,
    )
    lift = maximum(top - arrival, 0) + drawdown + losses * speed**2 / (2 * GRAVITY)
    head = note.step(Text("H", "HMT"), lift, "m", TOTAL_HEAD, 2)
    duty = math.ceil(float(flow) / _MOST_L_S_A_PUMP)
    well = write_useful_volume(note, flow, duty, note.input(limits, "lift_starts_per_hour"))
    pumps = write_pumps(note, flow, head, duty, _EFFICIENCIES)
    return Station(name, float(flow), float(head), duty, float(well), *pumps, mean)
