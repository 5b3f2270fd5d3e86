"""The `pump-suction` calculation: NPSH available, and the highest level of the pump's axis."""

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation, field, from_rule
from calcnote.expression import Expr, minimum
from hydraulics.calc.mains.atmosphere import write_vacuum_head
from hydraulics.calc.pumps import rules, words
from hydraulics.calc.pumps.catalogue import Kind

TITLE = Text("Suction and NPSH", "Aspiration et NPSH")
_AVAILABLE = Text("NPSH available", "NPSH disponible")


class SuctionInputs(Inputs):
    suction_level_m: float = field(
        Text("Lowest suction level", "Cote minimale du plan d'eau"),
        "m",
        ge=-1000,
        le=6000,
        initial=500,
        symbol="z_e",
        link=["main-profile:suction_level_m"],
    )
    npsh_required_m: float = field(
        words.NPSH_REQUIRED,
        "m",
        ge=0,
        le=2000,
        initial=3,
        symbol="NPSH_r",
        link=["duty-point:npsh_required_m"],
        help=Text("At the largest flow of one pump.", "Au plus fort débit d'une pompe."),
    )
    suction_loss_m: float = field(
        Text("Head loss in the suction", "Perte de charge à l'aspiration"),
        "m",
        default=0.5,
        ge=0,
        le=100,
        symbol="ΔH_a",
        help=Text("At that flow, strainer included.", "À ce débit, crépine comprise."),
    )
    temperature_c: float = field(
        Text("Highest water temperature", "Température maximale de l'eau"),
        "°C",
        default=20,
        ge=0,
        le=100,
        symbol="T",
    )
    axis_level_m: float | None = field(
        Text("Level of the pump's axis", "Cote de l'axe de la pompe"),
        "m",
        default=None,
        ge=-2000,
        le=6000,
        symbol="z_a",
        help=Text("Give it to have it checked.", "La saisir pour la faire vérifier."),
    )
    altitude_m: float | None = field(
        Text("Altitude", "Altitude"),
        "m",
        default=None,
        ge=-500,
        le=6000,
        symbol="z",
        advanced=True,
        help=Text(
            "Needed only if levels are not above sea level.",
            "Utile seulement si les cotes ne sont pas rattachées au niveau de la mer.",
        ),
    )
    kind: Kind = field(words.KIND, default="surface", choices=words.KINDS, link=["duty-point:kind"])
    submergence_m: float = field(
        Text("Least submergence of a borehole pump", "Immersion minimale d'une pompe immergée"),
        "m",
        default=2,
        ge=0,
        le=100,
        symbol="h_i",
        when={"kind": ["borehole"]},
    )
    margin_m: float = from_rule(rules.NPSH_MARGIN, symbol="m")


@calculation(
    "pump-suction",
    TITLE,
    Text(
        "The highest level at which a pump does not cavitate, from altitude and temperature.",
        "La cote maximale de calage d'une pompe sans cavitation, selon l'altitude et la température.",
    ),
    stage="pumps",
    key_figure="highest_axis_level_m",
    order=30,
)
def pump_suction(inputs: SuctionInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    names = ("suction_level_m", "npsh_required_m", "suction_loss_m", "temperature_c", "margin_m")
    level, required, loss, temperature, margin = (note.input(inputs, name) for name in names)
    altitude = level if inputs.altitude_m is None else note.input(inputs, "altitude_m")
    note.heading(Text("Setting of the pump", "Calage de la pompe"))
    head = write_vacuum_head(note, altitude, temperature)
    allowed = head - loss - required - margin
    if inputs.kind == "borehole":  # it cannot prime, and the water cools its motor
        allowed = minimum(allowed, -note.input(inputs, "submergence_m"))
    lift = note.step(
        "h_max",
        allowed,
        "m",
        Text("Greatest suction lift", "Hauteur d'aspiration maximale"),
        2,
        result="greatest_lift_m",
    )
    highest = note.step(
        "z_max",
        level + lift,
        "m",
        Text("Highest level of the axis", "Cote maximale de l'axe"),
        2,
        result="highest_axis_level_m",
    )
    above = Text(
        "The pump's axis must not stand above {level}, which is {lift} over the lowest water level; above the water, it needs priming.",
        "L'axe de la pompe ne doit pas dépasser la cote {level}, soit {lift} au-dessus du plus bas niveau d'eau ; hors d'eau, prévoir son amorçage.",
    )
    below = Text(
        "The pump must be flooded: its axis must not stand above {level}, which is {lift} under the lowest water level.",
        "La pompe doit être en charge : son axe ne doit pas dépasser la cote {level}, soit {lift} sous le plus bas niveau d'eau.",
    )
    sunk = Text(
        "The pump's inlet is to be set at {level} or lower, at least {lift} under the dynamic level.",
        "La crépine de la pompe est à caler à la cote {level} au plus haut, soit au moins {lift} sous le niveau dynamique.",
    )
    note.finding(
        (sunk if inputs.kind == "borehole" else above if float(lift) >= 0 else below).format(
            level=Quantity(highest.value, "m", 2), lift=Quantity(abs(float(lift)), "m", 2)
        )
    )
    if inputs.axis_level_m is not None:
        _check_axis(note, inputs, level, head - loss, required + margin)
    return note.build()


def _check_axis(
    note: NoteBuilder, inputs: SuctionInputs, level: Expr, head: Expr, needed: Expr
) -> None:
    axis = note.input(inputs, "axis_level_m")
    available = note.step(
        "NPSH_d", head - (axis - level), "m", _AVAILABLE, 2, result="npsh_available_m"
    )
    note.check(
        "npsh",
        Text(
            "NPSH available covers that required, with its margin",
            "Le NPSH disponible couvre le NPSH requis et sa marge",
        ),
        available,
        ">=",
        needed,
        remedy=Text(
            "Lower the pump, widen its suction, or take a slower pump.",
            "Abaisser la pompe, élargir son aspiration, ou prendre une pompe plus lente.",
        ),
    )
    if inputs.kind == "borehole":
        note.check(
            "submergence",
            Text("The pump stays under water", "La pompe reste immergée"),
            axis,
            "<=",
            inputs.suction_level_m - inputs.submergence_m,
            remedy=Text("Lower the pump.", "Descendre la pompe."),
        )
