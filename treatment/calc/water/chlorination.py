"""Chlorination in baffled contact tanks."""

from calcnote import Inputs, Text
from calcnote.expression import Expr
from treatment.calc import tanks, words
from treatment.calc.ledger import Passage, Supply
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Flows, Stream
from treatment.calc.writer import Writer

NAME = Text("Chlorination", "Chloration")
_FORM = Section(NAME, ACTIVATED).only(chlorination=[True])
_CONTACT = Text("Contact time", "Temps de contact")
_CHLORINE = Text("Chlorine", "Chlore")
_TANKS = Text("Contact tanks", "Bassins de contact")
_METHOD = Text(
    "The baffled tanks hold the mean flow for the contact time.",
    "Les bassins à chicanes assurent le temps de contact au débit moyen.",
)
_LARGEST_TANK_M2 = 500


class ChlorinationInputs(Inputs):
    contact_minutes: float = _FORM.number(
        _CONTACT, "min", "t_c", 20, (15, 45), (1, 600), shown=True
    )
    chlorine_mg_l: float = _FORM.number(
        Text("Chlorine dose", "Dose de chlore"), "mg/l", "c", 4, (1, 10), (0.1, 100)
    )
    contact_least_minutes: float = _FORM.number(
        Text("Least time in an outage", "Temps minimal à l'arrêt d'un ouvrage"),
        "min",
        "t_lim",
        10,
        (5, 30),
        (0, 600),
    )
    contact_depth_m: float = _FORM.number(words.DEPTH, "m", "H", 2.5, (1, 4), (0.3, 10))
    contact_units: int | None = _FORM.units()
    contact_width_m: float | None = _FORM.dimension(words.WIDTH, "b")
    contact_length_m: float | None = _FORM.dimension(words.LENGTH, "L")


def volume(w: Writer, mean: Expr) -> Expr:
    formula = mean * w.take("contact_minutes") / 60
    return w.step(
        "V_c", formula, "m³", words.of(NAME, words.VOLUME_NEEDED), 1, result="contact_tank_m3"
    )


def size(w: Writer, water: Stream, flows: Flows) -> None:
    w.heading(NAME, _METHOD)
    needed, depth = volume(w, flows.mean), w.take("contact_depth_m")
    count = tanks.unit_count(w, "contact_units", needed / depth, _LARGEST_TANK_M2)
    built = tanks.rectangular(w, "contact", _TANKS, needed / depth, count, depth)
    figure = ("t'", 60 * built.volume / flows.mean, "min")
    minutes = tanks.verify(w, built, "minutes", _CONTACT, figure, ">=", w.take("contact_minutes"))
    label = Text("Contact time at peak flow", "Temps de contact en pointe")
    w.step("t_p", 60 * built.volume / flows.peak, "min", label, 1)
    tanks.verify_outage(
        w,
        built,
        _CONTACT,
        ("t''", built.time_in_outage(minutes), "min"),
        ">=",
        w.take("contact_least_minutes"),
    )
    (flow,) = w.fed(water, "flow")
    dose = w.step(
        "M_Cl",
        w.take("chlorine_mg_l") * flow / 1000,
        "kg/d",
        _CHLORINE,
        2,
        result="contact.chlorine_kg_d",
    )
    tanks.fall_over_weir(w, built, flows.wet)
    w.ledger.supplies.append(Supply("chlorine", _CHLORINE, float(dose), "kg"))
    w.ledger.water.append(Passage("contact", NAME, water))
