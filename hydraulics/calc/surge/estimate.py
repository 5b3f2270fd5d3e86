"""The `surge-estimate` calculation: celerity, then Joukowsky's or Michaud's surge."""

import numpy as np

from calcnote import (
    InputError,
    Inputs,
    Note,
    NoteBuilder,
    Quantity,
    Text,
    calculation,
    field,
    from_rule,
)
from calcnote.expression import GRAVITY, Expr
from calcnote.figures import Axis, Chart, Marker, Series
from hydraulics.calc.catalogue import Material, material_field
from hydraulics.calc.mains import rules, words
from hydraulics.calc.mains.fields import length_field
from hydraulics.calc.mains.rows import METRES_PER_BAR, size_field
from hydraulics.calc.mains.walls import WALL_MODULUS_GPA, WATER_MODULUS_GPA, celerity_formula
from hydraulics.calc.surge.line import class_field

TITLE = Text("Surge estimate", "Estimation du coup de bélier")
CLOSURE = Text("Closing time", "Temps de fermeture")
RETURN_TIME = Text("Return time of the wave", "Temps d'aller-retour de l'onde")
_SURGE = Text("Surge", "Surpression")
_MODULUS = Text("Modulus of the wall", "Module d'élasticité de la paroi")
_REMEDY = Text(
    "Close more slowly or protect the main, and simulate the surge along its profile.",
    "Fermer plus lentement ou protéger la conduite, et simuler le coup de bélier sur son profil.",
)


class EstimateInputs(Inputs):
    length_m: float = length_field(["main-profile:length_m"])
    velocity_m_s: float = field(
        words.VELOCITY,
        "m/s",
        ge=0,
        le=50,
        initial=1,
        symbol="V",
        group=words.MAIN,
        link=["main-profile:velocity_m_s"],
    )
    diameter_mm: float = size_field(
        words.BORE, initial=200, symbol="D", group=words.MAIN, link=["main-profile:diameter_mm"]
    )
    wall_mm: float = field(
        words.WALL,
        "mm",
        ge=0.1,
        le=10_000,
        initial=4.7,
        symbol="e",
        group=words.MAIN,
        link=["main-profile:wall_mm"],
    )
    material: Material = material_field(
        "ductile-iron", group=words.MAIN, link=["main-profile:material"]
    )
    closure_s: float = field(
        CLOSURE,
        "s",
        default=0,
        ge=0,
        le=86_400,
        symbol="T",
        group=words.MAIN,
        help=Text("0 for a pump trip.", "0 pour une disjonction de pompe."),
    )
    wall_modulus_gpa: float | None = field(
        _MODULUS,
        "GPa",
        default=None,
        ge=1e-3,
        le=1e4,
        symbol="E",
        group=words.MAIN,
        advanced=True,
        help=Text("Leave empty for the material's.", "Laisser vide pour celui du matériau."),
    )
    bulk_modulus_gpa: float = field(
        Text("Bulk modulus of water", "Module de compression de l'eau"),
        "GPa",
        default=WATER_MODULUS_GPA,
        ge=1e-3,
        le=100,
        symbol="K",
        group=words.MAIN,
        advanced=True,
    )
    celerity_m_s: float | None = field(
        Text("Celerity given by the maker", "Célérité donnée par le fabricant"),
        "m/s",
        default=None,
        ge=10,
        le=2000,
        symbol="c",
        group=words.MAIN,
        advanced=True,
    )
    pressure_m: float | None = field(
        Text("Pressure before the surge", "Pression avant le coup de bélier"),
        "m",
        default=None,
        ge=-10,
        le=1e6,
        symbol="p_0",
        group=words.LIMITS,
        link=["main-profile:max_pressure_m"],
    )
    pressure_class_bar: float | None = class_field(group=words.LIMITS)
    least_pressure_m: float = from_rule(rules.LEAST_SURGE_PRESSURE, group=words.LIMITS)


@calculation(
    "surge-estimate",
    TITLE,
    Text(
        "Wave celerity by material, and the surge by Joukowsky's or Michaud's formula.",
        "Célérité selon le matériau, et surpression par la formule de Joukowsky ou de Michaud.",
    ),
    stage="surge",
    key_figure="surge_m",
    order=30,
)
def surge_estimate(inputs: EstimateInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    length, velocity, closure = (
        note.input(inputs, name) for name in ("length_m", "velocity_m_s", "closure_s")
    )
    celerity = _write_celerity(note, inputs)
    note.result("celerity_m_s", celerity, words.CELERITY, decimals=0)
    note.heading(_SURGE)
    critical = note.step(
        "t_r", 2 * length / celerity, "s", RETURN_TIME, 2, result="critical_time_s"
    )
    sudden = inputs.closure_s <= float(critical)
    formula = (
        celerity * velocity / GRAVITY if sudden else 2 * length * velocity / (GRAVITY * closure)
    )
    author = "Joukowsky" if sudden else "Michaud"
    surge = note.step("ΔH", formula, "m", _SURGE, 2, source=author, result="surge_m")
    note.finding(
        Text(
            "The wave returns in {time}, so the manoeuvre is {pace}: {author}'s formula gives ±{surge}, or {bar}.",
            "L'onde revient en {time} ; la manœuvre est donc {pace} : la formule de {author} donne ±{surge}, soit {bar}.",
        ).format(
            time=Quantity(critical.value, "s", 2),
            pace=Text("sudden", "brusque") if sudden else Text("slow", "lente"),
            author=author,
            surge=Quantity(surge.value, "m", 1),
            bar=Quantity(float(surge) / METRES_PER_BAR, "bar", 1),
        )
    )
    if not sudden:
        note.paragraph(
            Text(
                "Michaud's formula assumes that the flow falls steadily. Most valves act only at the end of their stroke.",
                "La formule de Michaud suppose une baisse linéaire du débit. La plupart des vannes n'agissent qu'en fin de course.",
            )
        )
    note.add(_curve(inputs, float(celerity), float(critical), float(surge)))
    if inputs.pressure_m is not None:
        _check(note, inputs, surge)
    return note.build()


def _write_celerity(note: NoteBuilder, inputs: EstimateInputs) -> Expr:
    if inputs.celerity_m_s:
        return note.input(inputs, "celerity_m_s")
    if inputs.wall_mm > inputs.diameter_mm:
        message = Text(
            "The wall is thicker than the bore is wide. Both are in mm.",
            "L'épaisseur dépasse le diamètre intérieur. Les deux sont en mm.",
        )
        raise InputError(message, field="wall_mm")
    bore, wall, bulk = (
        note.input(inputs, name) for name in ("diameter_mm", "wall_mm", "bulk_modulus_gpa")
    )
    if inputs.wall_modulus_gpa is None:
        note.input(inputs, "material")
    modulus = note.given(
        "E", inputs.wall_modulus_gpa or WALL_MODULUS_GPA[inputs.material], "GPa", _MODULUS
    )
    formula = celerity_formula(bulk, modulus, bore, wall)
    return note.step("c", formula, "m/s", words.CELERITY, 0, source="Korteweg, Allievi")


def _check(note: NoteBuilder, inputs: EstimateInputs, surge: Expr) -> None:
    note.heading(words.CHECKS)
    pressure = note.input(inputs, "pressure_m")
    high = note.step(
        "p_max",
        pressure + surge,
        "m",
        words.MAX_PRESSURE,
        1,
        result="max_pressure_m",
    )
    low = note.step(
        "p_min",
        pressure - surge,
        "m",
        words.MIN_PRESSURE,
        1,
        result="min_pressure_m",
    )
    label = Text("Highest pressure within the class", "Pression maximale inférieure à la PN")
    note.check_each(
        "pressure-class",
        label,
        {"": float(high) / METRES_PER_BAR},
        "<=",
        inputs.pressure_class_bar,
        "bar",
        remedy=_REMEDY,
    )
    label = Text("Least pressure at this point", "Pression minimale en ce point")
    note.check("least-pressure", label, low, ">=", inputs.least_pressure_m, remedy=_REMEDY)
    if float(low) < -10:
        note.warning(
            Text(
                "The head falls below the vapour pressure: the column would part.",
                "La charge passe sous la pression de vapeur : la veine se romprait.",
            )
        )
    note.paragraph(
        Text(
            "High points, where the pressure is lower, are not checked here.",
            "Les points hauts, où la pression est moindre, ne sont pas vérifiés ici.",
        )
    )


def _curve(inputs: EstimateInputs, celerity: float, critical: float, surge: float) -> Chart:
    times = np.append(0, np.geomspace(critical, max(10 * critical, 1.2 * inputs.closure_s), 40))
    surges = celerity * inputs.velocity_m_s / 9.81 * critical / np.maximum(times, critical)
    return Chart(
        title=Text("Surge against closing time", "Surpression selon le temps de fermeture"),
        x_axis=Axis(label=CLOSURE, unit="s", minimum=0),
        y_axis=Axis(label=_SURGE, unit="m", minimum=0),
        series=[Series(label=_SURGE, x=times.tolist(), y=surges.tolist(), tone="water")],
        markers=[Marker(x=inputs.closure_s, y=surge, label=Text("This case", "Cas étudié"))],
    )
