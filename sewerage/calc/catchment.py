"""The `catchment` calculation: one basin's time of concentration and peak flow."""

from typing import Any, Literal

from calcnote import Inputs, Note, NoteBuilder, Text, calculation, field
from calcnote.expression import Expr, total
from sewerage.calc import hydrology
from sewerage.calc.fitting import check_fitted, fitted_from, fitted_to
from sewerage.calc.inputs import montana_a, montana_b
from sewerage.calc.model import CONCENTRATIONS, Elongation, elongation_field
from sewerage.calc.note import flows, words
from sewerage.calc.structures.fields import number

TITLE = Text("Flow of a catchment", "Débit d'un bassin versant")
_FORMULAS = {name: label for name, label in CONCENTRATIONS.items() if name != "entry"}
_CAQUOT = Text("Caquot's method", "Méthode de Caquot")
_OF_RATIONAL: dict[str, Any] = {"when": {"method": ("rational",)}, "advanced": True}
_PEAK = Text("Peak flow", "Débit de pointe")


class CatchmentInputs(Inputs):
    area_ha: float = number("Area", "Surface", "ha", "A", (1e-4, 1e6), initial=10)
    runoff_coefficient: float = number(
        "Runoff coefficient", "Coefficient de ruissellement", "", "C", (0, 1), initial=0.6
    )
    length_m: float = number(
        "Longest path", "Plus long parcours", "m", "L", (0.01, 1e6), initial=500
    )
    slope: float = number("Slope", "Pente", "m/m", "I", (1e-5, 2), initial=0.01)
    height_m: float | None = number(
        "Mean height above the outlet",
        "Hauteur moyenne sur l'exutoire",
        "m",
        "H",
        (0.001, 1e4),
        default=None,
        help=Text(
            "For Giandotti. If empty: half the fall.",
            "Pour Giandotti. À défaut : la demi-dénivelée.",
        ),
    )
    montana_a: float = montana_a(initial=5.9)
    montana_b: float = montana_b(initial=-0.59)
    method: Literal["rational", "caquot"] = field(
        Text("Method", "Méthode"),
        default="rational",
        choices={"rational": words.RATIONAL, "caquot": _CAQUOT},
    )
    concentration: Literal["kirpich", "giandotti", "passini", "ventura", "mean"] = field(
        words.CONCENTRATION,
        default="kirpich",
        choices={**_FORMULAS, "mean": Text("Mean of the four", "Moyenne des quatre")},
        when={"method": ("rational",)},
    )
    elongation: Elongation = elongation_field(when={"method": ("caquot",)})
    fitted_from_min: float = fitted_from(6, link=["rainfall:fitted_from_min"], **_OF_RATIONAL)
    fitted_to_min: float = fitted_to(120, link=["rainfall:fitted_to_min"], **_OF_RATIONAL)


@calculation(
    "catchment",
    TITLE,
    Text(
        "Four times of concentration, and the peak flow by the rational method or Caquot's.",
        "Quatre temps de concentration, et le débit de pointe par la méthode rationnelle ou celle de Caquot.",
    ),
    stage="sewers",
    key_figure="flow_l_s",
    order=80,
)
def catchment(inputs: CatchmentInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    names = ("area_ha", "runoff_coefficient", "length_m", "slope", "montana_a", "montana_b")
    given = [note.input(inputs, name) for name in names]
    flow = (_by_caquot if inputs.method == "caquot" else _by_rational)(note, inputs, *given)
    sentence = Text(
        "The catchment's peak flow is {flow}.", "Le débit de pointe du bassin est de {flow}."
    )
    note.finding(sentence.format(flow=words.flow(float(flow))))
    return note.build()


def _by_rational(note: NoteBuilder, inputs: CatchmentInputs, *given: Expr) -> Expr:
    area, runoff, length, slope, a, b = given
    note.heading(words.CONCENTRATION)
    if inputs.height_m is None:
        label = Text("Mean height above the outlet", "Hauteur moyenne sur l'exutoire")
        height = note.step("H", slope * length / 2, "m", label, 2)
    else:
        height = note.input(inputs, "height_m")
    times = {
        name: note.step(
            f"t_{label.en[0]}",
            hydrology.concentration(name, area, length, slope, height),
            "min",
            label,
            1,
            result=f"{name}_min",
        )
        for name, label in _FORMULAS.items()
    }
    adopted = times.get(inputs.concentration) or total(times.values()) / len(times)
    minutes = note.step(
        "t_c", adopted, "min", Text("Time adopted", "Temps retenu"), 1, result="concentration_min"
    )
    note.heading(words.RATIONAL)
    rate = note.step(
        "i",
        10_000 * a * minutes**b / 60,
        "l/s/ha",
        words.INTENSITY,
        1,
        source=words.MONTANA,
        result="intensity_l_s_ha",
    )
    flow = note.step("Q", runoff * rate * area, "l/s", _PEAK, 1, result="flow_l_s")
    note.heading(words.CHECKS)
    check_fitted(note, minutes, inputs.fitted_from_min, inputs.fitted_to_min)
    if inputs.concentration == "kirpich":
        note.check_usual(
            "kirpich-area",
            Text("Area for Kirpich's formula", "Surface pour la formule de Kirpich"),
            area,
            (0.4, 80),
        )
    return flow


def _by_caquot(note: NoteBuilder, inputs: CatchmentInputs, *given: Expr) -> Expr:
    area, runoff, length, slope, a, b = given
    note.heading(_CAQUOT)
    terms = flows.write_caquot_terms(note, hydrology.caquot_terms(a, b))
    raw = note.step(
        "Q_b",
        hydrology.caquot_raw(terms, slope, runoff, area),
        "m³/s",
        flows.RAW_FLOW,
        3,
        source=hydrology.INSTRUCTION,
    )
    stretch = note.step("M", hydrology.elongation(length, area), "", flows.ELONGATION, 3)
    correction = hydrology.caquot_correction(inputs.elongation, stretch, b, terms["u"])
    factor = note.step("m", correction, "", flows.CORRECTION, 3)
    flow = note.step("Q", factor * raw, "m³/s", _PEAK, 1, to="l/s", result="flow_l_s")
    note.heading(words.CHECKS)
    slopes = inputs.slope, inputs.slope
    basin = hydrology.Basin(
        "", inputs.area_ha, inputs.runoff_coefficient, inputs.slope, inputs.length_m, slopes
    )
    flows.check_caquot(note, [basin])
    return flow
