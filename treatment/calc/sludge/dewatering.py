"""Mechanical dewatering, by centrifuge or belt press."""

from calcnote import Inputs, Text
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine, Passage, Supply
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.sludge.beds import DRYNESS
from treatment.calc.sludge.separation import separate
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

NAME = Text("Mechanical dewatering", "Déshydratation mécanique")
_FORM = Section(NAME, ACTIVATED).only(dewatering=["mechanical"])
_POLYMER = Text("Polymer", "Polymère")
_HOURS = Text("Hours run in a week", "Heures de marche par semaine")
_METHOD = Text(
    "The machines take a week's sludge in the hours that they run, and make up for one that is out by running longer.",
    "Les machines traitent les boues d'une semaine pendant leurs heures de marche, qu'on allonge si l'une d'elles est à l'arrêt.",
)
_LARGEST_MACHINE_KG_H = 1500
_WEEK_H = 168


class DewateringInputs(Inputs):
    cake_dryness_percent: float = _FORM.number(DRYNESS, "%", "s", 22, (15, 35), (2, 95), shown=True)
    dewatering_hours: float = _FORM.number(_HOURS, "h", "t", 40, (20, 120), (1, _WEEK_H))
    dewatering_capture: float = _FORM.number(words.CAPTURE, "", "η", 0.95, (0.9, 0.99), (0.6, 1))
    polymer_kg_t: float = _FORM.number(
        Text("Polymer dose", "Dose de polymère"), "kg/t", "d_p", 8, (3, 15), (0, 50)
    )
    dewatering_kwh_t: float = _FORM.number(
        Text("Energy per dry tonne", "Énergie par tonne sèche"),
        "kWh/t",
        "e",
        50,
        (10, 100),
        (1, 500),
    )
    dewatering_units: int | None = _FORM.units()


def treat(w: Writer, feed: Stream) -> tuple[Stream, Stream]:
    w.heading(NAME, _METHOD)
    _, solids = w.fed(feed, "flow", "solids")
    polymer = Stream(
        solids=float(w.step("M_p", w.take("polymer_kg_t") * solids / 1000, "kg/d", _POLYMER, 2))
    )
    w.ledger.entering.append((_POLYMER, polymer))
    w.ledger.supplies.append(Supply("polymer", _POLYMER, polymer.solids, "kg"))
    concentration = 10 * w.take("cake_dryness_percent")
    cake, liquor, _vapour = separate(
        w, feed + polymer, w.take("dewatering_capture"), concentration, "cake_dryness_percent"
    )
    w.ledger.sludge.append(Passage("dewatering", NAME, cake, liquor))
    if not w.sizing:
        return cake, liquor
    hours = w.take("dewatering_hours")
    rate = w.step(
        "S_h", 7 * solids / hours, "kg/h", Text("Capacity needed", "Capacité nécessaire"), 1
    )
    count = tanks.unit_count(w, "dewatering_units", rate, _LARGEST_MACHINE_KG_H)
    if float(count) > 1:
        label = words.one_out(_HOURS)
        longer = w.step("t'", hours * count / (count - 1), "h", label, 0)
        w.check(
            "dewatering-outage",
            label,
            longer,
            "<=",
            _WEEK_H,
            Text("Add a machine.", "Ajouter une machine."),
        )
    specific, each = w.take("dewatering_kwh_t") / 1000, float(rate / count)
    energy = w.step("E", specific * solids, "kWh/d", Text("Energy", "Énergie"), 1)
    w.ledger.machines.append(
        Machine(
            "dewatering", NAME, round(float(count)), each * float(specific), float(energy), each
        )
    )
    return cake, liquor
