"""The `retention-basin` calculation, by the rainfall method."""

import numpy as np

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import GRAVITY, PI, Expr, sqrt
from calcnote.figures import Axis, Chart, Marker, Series
from costing.calc.works import give_works, work
from sewerage.calc.fitting import check_fitted, fitted_from, fitted_to
from sewerage.calc.inputs import montana_a, montana_b
from sewerage.calc.note import words
from sewerage.calc.structures.fields import from_network, number

TITLE = Text("Retention basin", "Bassin de rétention")
_METHOD = Text("Rainfall method", "Méthode des pluies")
_SHAPE = Text("Basin and outlet", "Bassin et ouvrage de fuite")
_RAIN = Text("Rainfall", "Pluie")
_EMPTYING = Text("Time to empty", "Durée de vidange")


class BasinInputs(Inputs):
    active_area_ha: float = number(
        "Active area Ca·A",
        "Surface active Ca·A",
        "ha",
        "S_a",
        (1e-4, 1e6),
        initial=6,
        link=from_network("active_area_ha"),
    )
    outflow_l_s: float = number(
        "Outflow allowed", "Débit de fuite", "l/s", "Q_f", (0.01, 1e7), initial=50
    )
    montana_a: float = montana_a(initial=15.096, group=_RAIN)
    montana_b: float = montana_b(initial=-0.803, group=_RAIN)
    fitted_from_min: float = fitted_from(30, 0, link=["rainfall:fitted_from_min"], group=_RAIN)
    fitted_to_min: float = fitted_to(360, link=["rainfall:fitted_to_min"], group=_RAIN)
    water_depth_m: float = number(
        "Depth of water", "Hauteur d'eau", "m", "H", (0.05, 30), default=2.0, group=_SHAPE
    )
    orifice_coefficient: float = number(
        "Orifice coefficient",
        "Coefficient de l'orifice",
        "",
        "μ",
        (0.1, 1),
        default=0.6,
        group=_SHAPE,
        advanced=True,
    )
    max_emptying_h: float = number(
        "Longest emptying",
        "Durée de vidange maximale",
        "h",
        "",
        (0.1, 1e4),
        default=24.0,
        group=_SHAPE,
    )


@calculation(
    "retention-basin",
    TITLE,
    Text(
        "The volume that holds back a storm behind a constant outflow, by the rainfall method.",
        "Volume qui écrête un orage à débit de fuite constant, par la méthode des pluies.",
    ),
    stage="sewers",
    key_figure="volume_m3",
    gives=("works",),
    order=60,
)
def retention_basin(inputs: BasinInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    note.paragraph(
        Text(
            "The outflow and the runoff coefficient are constant, and the rain reaches the basin at once. Depths of rain follow from Montana's formula, in mm for t in minutes.",
            "Le débit de fuite et le coefficient d'apport sont constants, et la pluie parvient aussitôt au bassin. Les hauteurs de pluie découlent de la formule de Montana, en mm pour t en minutes.",
        )
    )
    names = ("active_area_ha", "outflow_l_s", "montana_a", "montana_b")
    area, outflow, a, b = (note.input(inputs, name) for name in names)
    note.heading(Text("Volume to hold", "Volume à stocker"))
    rate = note.step(
        "q_s",
        6 * outflow.to("m³/s") / area,
        "mm/min",
        Text("Specific outflow", "Débit de fuite spécifique"),
    )
    label = Text("Critical duration", "Durée critique")
    critical = note.step(
        "t_c",
        (rate / (a * (1 + b))) ** (1 / b),
        "min",
        label,
        1,
        source=_METHOD,
        result="critical_duration_min",
    )
    label = Text("Depth to store", "Hauteur à stocker")
    stored = note.step(
        "Δh", a * critical ** (1 + b) - rate * critical, "mm", label, 2, result="stored_depth_mm"
    )
    volume = note.step(
        "V",
        10 * area * stored,
        "m³",
        Text("Volume of the basin", "Volume du bassin"),
        0,
        result="volume_m3",
    )
    emptying = note.step("t_v", volume / outflow.to("m³/h"), "h", _EMPTYING, 1, result="emptying_h")
    note.add(_chart(float(a), float(b), float(rate), float(critical), float(stored)))
    _write_outlet(note, inputs, volume, outflow)
    note.finding(
        Text(
            "The basin must hold {volume}, filled by a rain of {duration}. It empties in {emptying}.",
            "Le bassin doit stocker {volume}, atteints pour une pluie de {duration}. Il se vide en {emptying}.",
        ).format(
            volume=Quantity(volume.value, "m³", 0),
            duration=Quantity(critical.value, "min", 0),
            emptying=Quantity(emptying.value, "h", 1),
        )
    )
    _write_checks(note, inputs, critical, emptying)
    give_works(note, [work("retention-basin", size=float(volume))])
    return note.build()


def _write_outlet(note: NoteBuilder, inputs: BasinInputs, volume: Expr, outflow: Expr) -> None:
    note.heading(_SHAPE)
    depth, coefficient = (note.input(inputs, n) for n in ("water_depth_m", "orifice_coefficient"))
    note.step(
        "S",
        volume / depth,
        "m²",
        Text("Mean water surface", "Surface moyenne en eau"),
        0,
        result="surface_m2",
    )
    opening = outflow.to("m³/s") / (coefficient * sqrt(2 * GRAVITY * depth))
    label = Text("Orifice, basin full", "Orifice de fuite, bassin plein")
    note.step(
        "d",
        sqrt(4 * opening / PI),
        "m",
        label,
        0,
        to="mm",
        source="Torricelli",
        result="orifice_mm",
    )
    note.result("outflow_l_s", outflow, Text("Outflow", "Débit de fuite"), decimals=1)
    note.paragraph(
        Text(
            "A plain orifice passes less as the basin empties: the volume above needs a flow regulator.",
            "Un simple orifice débite moins à mesure que le niveau baisse : le volume ci-dessus suppose un régulateur de débit.",
        )
    )


def _write_checks(note: NoteBuilder, inputs: BasinInputs, critical: Expr, emptying: Expr) -> None:
    note.heading(words.CHECKS)
    check_fitted(note, critical, inputs.fitted_from_min, inputs.fitted_to_min)
    faster = Text(
        "Raise the outflow, or allow for a second storm.",
        "Augmenter le débit de fuite, ou compter un second orage.",
    )
    note.check("emptying", _EMPTYING, emptying, "<=", inputs.max_emptying_h, remedy=faster)


def _chart(a: float, b: float, rate: float, critical: float, stored: float) -> Chart:
    minutes = 3 * critical * np.linspace(0, 1, 61) ** 2
    rain, gone = a * minutes ** (1 + b), rate * minutes
    curves = (
        (Text("Rain fallen", "Hauteur précipitée"), rain),
        (Text("Drained away", "Hauteur évacuée"), gone),
        (Text("Stored", "Hauteur stockée"), np.maximum(rain - gone, 0)),
    )
    return Chart(
        title=_METHOD,
        x_axis=Axis(label=Text("Duration of the rain", "Durée de la pluie"), unit="min"),
        y_axis=Axis(label=Text("Depth", "Hauteur"), unit="mm"),
        series=[Series(label=label, x=minutes.tolist(), y=y.tolist()) for label, y in curves],
        markers=[Marker(x=critical, y=stored, label="Δh")],
    )
