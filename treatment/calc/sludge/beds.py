"""Drying beds: part of the water drains back to the plant, and the rest evaporates."""

from calcnote import Inputs, Text
from calcnote.expression import Expr
from treatment.calc import tanks, words
from treatment.calc.ledger import Passage
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.sludge.separation import separate
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

NAME = Text("Drying beds", "Lits de séchage")
DRYNESS = Text("Dryness reached", "Siccité obtenue")
_FORM = Section(NAME, ACTIVATED).only(dewatering=["beds"])
_CYCLE = Text("Drying cycle", "Durée d'un cycle")
_METHOD = Text(
    "The beds hold the sludge of one drying cycle. Part of its water drains back to the plant, and the rest evaporates.",
    "Les lits reçoivent les boues d'un cycle de séchage. Une part de leur eau est drainée vers la station, le reste s'évapore.",
)
_LARGEST_BED_M2 = 360


class BedInputs(Inputs):
    bed_cycle_days: float = _FORM.number(_CYCLE, "d", "t", 20, (10, 45), (1, 365), shown=True)
    bed_layer_m: float = _FORM.number(
        Text("Layer of sludge", "Épaisseur de boues"), "m", "e", 0.3, (0.2, 0.4), (0.05, 2)
    )
    bed_dryness_percent: float = _FORM.number(DRYNESS, "%", "s", 40, (30, 65), (2, 95))
    bed_capture: float = _FORM.number(words.CAPTURE, "", "η", 0.98, (0.9, 1), (0.6, 1))
    bed_drained_share: float = _FORM.number(
        Text("Share of the water that drains", "Part de l'eau drainée"),
        "",
        "f_l",
        0.6,
        (0.3, 0.8),
        (0.05, 1),
    )
    bed_units: int | None = _FORM.units()
    bed_width_m: float | None = _FORM.dimension(words.WIDTH, "b")
    bed_length_m: float | None = _FORM.dimension(words.LENGTH, "L")


def treat(w: Writer, feed: Stream) -> tuple[Stream, Stream]:
    w.heading(NAME, _METHOD)
    flow, _ = w.fed(feed, "flow", "solids")
    concentration = 10 * w.take("bed_dryness_percent")
    cake, liquor, vapour = separate(
        w,
        feed,
        w.take("bed_capture"),
        concentration,
        "bed_dryness_percent",
        w.take("bed_drained_share"),
    )
    w.ledger.leaving.append((words.EVAPORATION, vapour))
    w.ledger.sludge.append(Passage("bed", NAME, cake, liquor))
    if w.sizing:
        _size(w, flow)
    return cake, liquor


def _size(w: Writer, flow: Expr) -> None:
    cycle, layer = w.take("bed_cycle_days"), w.take("bed_layer_m")
    area = w.step("A_n", flow * cycle / layer, "m²", words.AREA_NEEDED, 1)
    count = tanks.unit_count(w, "bed_units", area + _LARGEST_BED_M2, _LARGEST_BED_M2, 4)
    if float(count) > 1:
        label = Text(
            "Area with a spare bed, for cleaning", "Surface avec un lit de réserve, pour le curage"
        )
        area = w.step("A'_n", count * area / (count - 1), "m²", label, 0)
    built = tanks.rectangular(w, "bed", NAME, area, count, layer, elongation=2.5)
    days = tanks.verify(w, built, "days", _CYCLE, ("t'", built.volume / flow, "d"), ">=", cycle)
    tanks.verify_outage(w, built, _CYCLE, ("t''", built.time_in_outage(days), "d"), ">=", cycle)
    if w.note:
        aged = w.setting("method") == "a131" and w.setting("treatment_goal") == "stabilisation"
        stable = w.setting("stabilisation") != "none" or (aged and not w.setting("primary"))
        w.note.check_none(
            "bed-stabilised",
            Text(
                "Sludge is stabilised before it dries in the open",
                "Boues stabilisées avant le séchage à l'air libre",
            ),
            [] if stable else [""],
            remedy=Text(
                "Fresh sludge putrefies: stabilise it, or dewater it by machine.",
                "Les boues fraîches fermentent : les stabiliser ou les déshydrater mécaniquement.",
            ),
        )
