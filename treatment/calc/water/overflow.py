"""The storm overflow: a weir that spills what the plant does not admit."""

from calcnote import Inputs, Text
from calcnote.expression import GRAVITY, ratio, sqrt, symbol
from treatment.calc import tanks, words
from treatment.calc.ledger import Passage, Structure
from treatment.calc.sections import Section
from treatment.calc.streams import Influent
from treatment.calc.writer import Writer

NAME = Text("Storm overflow", "Déversoir d'orage")
_FORM = Section(NAME, {"storm_overflow": [True]})
_HEAD = Text("Head over the crest", "Lame déversante")
_CHAMBER_WIDTH_M, _CHAMBER_DEPTH_M = 3, 2


class OverflowInputs(Inputs):
    overflow_head_m: float = _FORM.number(_HEAD, "m", "h_0", 0.4, (0.1, 1), (0.02, 3))
    overflow_coefficient: float = _FORM.number(
        Text("Discharge coefficient", "Coefficient de débit"), "", "μ", 0.6, (0.45, 0.7), (0.2, 1)
    )
    overflow_length_m: float | None = _FORM.dimension(words.LENGTH, "L")


def size(w: Writer, influent: Influent) -> None:
    w.heading(NAME)
    excess = influent.arriving - influent.flows.wet
    if float(excess) <= 0:
        w.paragraph(
            Text(
                "No wet-weather flow above the flow admitted is given: no overflow is built.",
                "Aucun débit de temps de pluie supérieur au débit admis n'est donné : il n'est pas prévu de déversoir.",
            )
        )
        return
    label = Text("Flow spilled", "Débit déversé")
    spilled = w.step("Q_0", excess / 3600, "m³/s", label, 3, result="overflow.spilled_m3_s")
    head, coefficient = w.take("overflow_head_m"), w.take("overflow_coefficient")
    needed = 3 * spilled / (2 * coefficient * sqrt(2 * GRAVITY) * head ** ratio(3, 2))
    needed = w.step("L_n", needed, "m", Text("Crest needed", "Seuil nécessaire"), 2, "Poleni")
    length = w.optional("overflow_length_m") or symbol("L", tanks.rounded_up(w, needed), "m")
    tanks.adopt(
        w, Structure("overflow", NAME, 1, _CHAMBER_WIDTH_M, float(length), _CHAMBER_DEPTH_M)
    )
    found = w.step(
        "h", tanks.weir_head(spilled, length, coefficient), "m", _HEAD, 2, result="overflow.head_m"
    )
    remedy = Text("Lengthen the crest.", "Allonger le seuil.")
    w.check("overflow-head", words.of(NAME, _HEAD), found, "<=", head, remedy)
    w.ledger.water.append(Passage("overflow", NAME, influent.stream))
