"""The wet well and its pumps."""

from calcnote import Inputs, Text
from calcnote.expression import GRAVITY, Expr, maximum, symbol
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine
from treatment.calc.sections import Section
from treatment.calc.streams import Flows
from treatment.calc.writer import Writer

NAME = Text("Lift station", "Poste de relevage")
WELL = Text("Wet well", "Bâche d'aspiration")
_FORM = Section(NAME, {"lift": [True]})
_DUTY = Text("Pumps on duty", "Pompes en service")
_STARTS = Text("Starts of a pump per hour", "Démarrages d'une pompe par heure")
_METHOD = Text(
    "The duty pumps lift the greatest flow admitted, and one more stands by. They start in turn, so the well is sized on the flow of one.",
    "Les pompes en service relèvent le débit maximal admis, et une autre reste en secours. Elles démarrent à tour de rôle : la bâche est dimensionnée sur le débit d'une seule.",
)
_LARGEST_PUMP_M3_H = 1500


class LiftInputs(Inputs):
    lift_pumps: int | None = _FORM.units(_DUTY)
    lift_starts_per_hour: float = _FORM.number(_STARTS, "", "z", 6, (4, 12), (1, 60))
    wet_well_depth_m: float = _FORM.number(
        Text("Working depth", "Marnage"), "m", "H", 1.5, (0.5, 3), (0.1, 10)
    )
    wet_well_diameter_m: float | None = _FORM.dimension(words.DIAMETER, "D")
    lift_loss_m: float = _FORM.number(
        Text("Losses of the delivery pipes", "Pertes au refoulement"),
        "m",
        "J",
        1,
        (0.3, 5),
        (0, 100),
    )
    pump_efficiency: float = _FORM.number(
        Text("Efficiency of the pump sets", "Rendement des groupes"),
        "",
        "η",
        0.65,
        (0.4, 0.85),
        (0.1, 1),
    )


def size(w: Writer, flows: Flows) -> None:
    w.heading(NAME, _METHOD)
    duty = tanks.unit_count(w, "lift_pumps", flows.wet, _LARGEST_PUMP_M3_H, label=_DUTY)
    w.keep("lift.duty_pumps", duty, _DUTY)
    label = Text("Flow of a pump", "Débit d'une pompe")
    each = w.step("Q_u", flows.wet / duty, "m³/h", label, 1, result="lift.pump_m3_h")
    starts = w.take("lift_starts_per_hour")
    volume = w.step(
        "V_u", each / (4 * starts), "m³", words.VOLUME_NEEDED, 1, result="lift.needed_m3"
    )
    depth = w.take("wet_well_depth_m")
    well = tanks.circular(w, "wet_well", WELL, volume / depth, symbol("n_b", 1), depth)
    tanks.verify(w, well, "starts", _STARTS, ("z'", each / (4 * well.volume), ""), "<=", starts)


def power(w: Writer, flows: Flows, top: Expr, invert: Expr) -> None:
    """Once the hydraulic profile has given the level, `top`, that the pumps must reach."""
    label = Text("Level at which the pumps stop", "Cote d'arrêt des pompes")
    static = maximum(top - w.step("Z_b", invert - w.take("wet_well_depth_m"), "m", label, 2), 0)
    label = Text("Total head of the lift pumps", "HMT des pompes de relevage")
    head = w.step("H_mt", static + w.take("lift_loss_m"), "m", label, 2, result="lift.head_m")
    label = Text("Power drawn at the greatest flow", "Puissance absorbée au débit maximal")
    formula = GRAVITY * flows.wet * head / (3600 * w.take("pump_efficiency"))
    drawn = w.step("P_r", formula, "kW", label, 1, result="lift.power_kw")
    label = Text("Energy of the lift", "Énergie du relevage")
    energy = w.step("E_r", 24 * drawn * flows.mean / flows.wet, "kWh/d", label, 0)
    duty = round(w.found["lift.duty_pumps"])
    name = Text("Lift pumps", "Pompes de relevage")
    w.ledger.machines.append(
        Machine("sewage-pump", name, duty + 1, float(drawn) / duty, float(energy))
    )
