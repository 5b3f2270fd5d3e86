"""The `rainfall` calculation: Montana's coefficients, whatever convention they came in."""

from typing import Literal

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
    listing,
)
from calcnote.expression import Expr, symbol
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column
from sewerage.calc.fitting import check_fitted, fitted_from, fitted_to
from sewerage.calc.hydrology import INSTRUCTION, L_S_HA_PER_MM_MIN
from sewerage.calc.note import words
from sewerage.calc.structures.fields import number

TITLE = Text("Design rainfall", "Pluie de projet")
_PERIOD = Text("Return period", "Période de retour")
# Return period in years, a for mm/min, b.
REGIONS = {
    "region-1": ((1, 3.1, -0.64), (2, 3.7, -0.62), (5, 5.0, -0.61), (10, 5.9, -0.59)),
    "region-2": ((1, 3.5, -0.62), (2, 4.6, -0.62), (5, 5.5, -0.57), (10, 6.7, -0.55)),
    "region-3": ((1, 3.8, -0.53), (2, 5.0, -0.54), (5, 5.9, -0.51), (10, 6.1, -0.44)),
}
_SOURCES = {
    "local": Text("Local station", "Station locale"),
    **{
        f"region-{at}": Text(f"France, 1977: region {name}", f"France, 1977 : région {name}")
        for at, name in enumerate(("I", "II", "III"), 1)
    },
}
_CONVENTIONS = {
    "mm/min": Text("mm/min, t in min", "mm/min, t en min"),
    "mm/h": Text("mm/h, t in min", "mm/h, t en min"),
    "mm/h-hours": Text("mm/h, t in hours", "mm/h, t en heures"),
    "l/s/ha": Text("l/s/ha, t in min", "l/s/ha, t en min"),
}
_LOCAL = {"source": ("local",)}
_DURATIONS_MIN = (6, 15, 30, 60, 120, 360)


class Montana(Inputs):
    return_period_years: float = field(_PERIOD, "yr", ge=0.01, le=10_000, headers=("t", "période"))
    a: float = field(Text("a", "a"), gt=0, le=1e5)
    b: float = field(Text("b", "b"), ge=-0.99, le=0.99)


class RainfallInputs(Inputs):
    source: Literal["local", "region-1", "region-2", "region-3"] = field(
        Text("Source of the coefficients", "Origine des coefficients"),
        default="local",
        choices=_SOURCES,
    )
    coefficients: list[Montana] = field(
        Text("Montana's coefficients", "Coefficients de Montana"),
        default=[],
        initial=[{"return_period_years": 10, "a": 5.9, "b": -0.59}],
        max_length=30,
        help=Text(
            "Replace these with the local station's. Either sign of b is read: i = a·t^(−|b|). For a depth published as h = a·t^n, type b = n − 1.",
            "À remplacer par ceux de la station locale. Les deux signes de b sont admis : i = a·t^(−|b|). Pour une hauteur publiée sous la forme h = a·t^n, saisir b = n − 1.",
        ),
        when=_LOCAL,
    )
    convention: Literal["mm/min", "mm/h", "mm/h-hours", "l/s/ha"] = field(
        Text("They give the intensity in", "Ils donnent l'intensité en"),
        default="mm/min",
        choices=_CONVENTIONS,
        when=_LOCAL,
    )
    return_period_years: float = field(_PERIOD, "yr", default=10.0, ge=0.01, le=10_000, symbol="T")
    duration_min: float = number(
        "Duration for a fixed intensity",
        "Durée pour une intensité fixe",
        "min",
        "t",
        (1, 1e4),
        default=15.0,
    )
    fitted_from_min: float = fitted_from(6, advanced=True)
    fitted_to_min: float = fitted_to(120, advanced=True)


def _in_mm_min(convention: str, a: Expr, b: Expr) -> Expr:
    return {
        "mm/min": a,
        "mm/h": a / 60,
        "mm/h-hours": a / 60 ** (1 + b),
        "l/s/ha": 60 * a / 10_000,
    }[convention]


def _rows(inputs: RainfallInputs) -> tuple[list[tuple[float, float, float]], str]:
    if inputs.source != "local":
        return list(REGIONS[inputs.source]), "mm/min"
    rows = sorted((row.return_period_years, row.a, -abs(row.b)) for row in inputs.coefficients)
    if len({row[0] for row in rows}) < len(rows):
        twice = Text(
            "A return period is given twice.", "Une période de retour est donnée deux fois."
        )
        raise InputError(twice, field="coefficients")
    return rows, inputs.convention


@calculation(
    "rainfall",
    TITLE,
    Text(
        "Montana's coefficients by return period, and the intensity that sewers are designed for.",
        "Coefficients de Montana par période de retour, et intensité de dimensionnement des réseaux.",
    ),
    stage="sewers",
    key_figure="intensity_l_s_ha",
    order=10,
)
def rainfall(inputs: RainfallInputs) -> Note:
    rows, convention = _rows(inputs)
    chosen = next((row for row in rows if row[0] == inputs.return_period_years), None)
    if chosen is None:
        message = Text(
            "There are no coefficients for a return period of {period}. Periods given: {known}.",
            "Aucun coefficient pour une période de retour de {period}. Périodes données : {known}.",
        ).format(
            period=Quantity.as_typed(inputs.return_period_years, "yr"),
            known=listing(f"{row[0]:g}" for row in rows) or "–",
        )
        raise InputError(message, field="return_period_years")
    note = NoteBuilder(TITLE)
    a, b = _write_coefficients(note, inputs, convention, *chosen[1:])
    note.heading(words.INTENSITY)
    duration = note.input(inputs, "duration_min")
    rate = note.step("i", a * duration**b, "mm/min", words.INTENSITY, 3, source=words.MONTANA)
    specific = note.step(
        "q",
        10_000 * rate / 60,
        "l/s/ha",
        Text("Intensity per hectare", "Intensité à l'hectare"),
        1,
        result="intensity_l_s_ha",
    )
    depth = note.step(
        "h", rate * duration, "mm", Text("Depth of rain", "Hauteur de pluie"), 1, result="depth_mm"
    )
    note.result(
        "duration_min", duration, Text("Duration of the rain", "Durée de la pluie"), decimals=0
    )
    note.finding(
        Text(
            "The {period}-year rain of {duration} brings {depth}, or {intensity}.",
            "Pour une période de retour de {period} an{period||s}, la pluie de {duration} apporte {depth}, soit {intensity}.",
        ).format(
            period=Quantity.as_typed(inputs.return_period_years),
            duration=Quantity.as_typed(inputs.duration_min, "min"),
            depth=Quantity(depth.value, "mm", 1),
            intensity=Quantity(specific.value, "l/s/ha", 1),
        )
    )
    usual = [
        (t, float(_in_mm_min(convention, symbol("a", k), symbol("b", e))), e) for t, k, e in rows
    ]
    _write_curves(note, inputs, usual, float(specific))
    _write_checks(note, inputs, a, b, duration)
    return note.build()


def _write_coefficients(
    note: NoteBuilder, inputs: RainfallInputs, convention: str, given_a: float, given_b: float
) -> tuple[Expr, Expr]:
    note.heading(words.MONTANA)
    source = "" if inputs.source == "local" else INSTRUCTION
    if source:
        note.warning(
            Text(
                "The regions of 1977 cover mainland France alone, and are no longer recommended: prefer a local station's coefficients.",
                "Les régions de 1977 ne couvrent que la France métropolitaine et ne sont plus recommandées : préférer les coefficients d'une station locale.",
            )
        )
    note.paragraph(
        Text(
            "Throughout the study, Montana's formula gives the intensity in mm/min for a duration in minutes, with a negative exponent b.",
            "Dans toute l'étude, la formule de Montana donne l'intensité en mm/min pour une durée en minutes, avec un exposant b négatif.",
        )
    )
    note.input(inputs, "source")
    note.input(inputs, "return_period_years")
    b = note.given(
        "b",
        given_b,
        "",
        Text("Montana's b", "Coefficient b de Montana"),
        3,
        source=source,
        result="b",
    )
    label = Text("Montana's a", "Coefficient a de Montana")
    if convention == "mm/min":
        return note.given("a", given_a, "", label, 3, source=source, result="a"), b
    published = note.given(
        "a_0", given_a, "", Text("As published", "Valeur publiée"), source=_CONVENTIONS[convention]
    )
    return note.step("a", _in_mm_min(convention, published, b), "", label, 3, result="a"), b


def _write_curves(
    note: NoteBuilder, inputs: RainfallInputs, rows: list[tuple[float, float, float]], chosen: float
) -> None:
    ends = inputs.fitted_from_min, inputs.fitted_to_min
    minutes = np.geomspace(min(*ends, inputs.duration_min), max(*ends, inputs.duration_min), 40)
    name = Text("T = {years} {years|year|years}", "T = {years} an{years||s}")
    note.add(
        Chart(
            title=Text("Intensity, duration and frequency", "Courbes intensité-durée-fréquence"),
            x_axis=Axis(label=Text("Duration", "Durée"), unit="min"),
            y_axis=Axis(label=words.INTENSITY, unit="l/s/ha", minimum=0),
            series=[
                Series(
                    label=name.format(years=Quantity.as_typed(t)),
                    x=minutes.tolist(),
                    y=(L_S_HA_PER_MM_MIN * a * minutes**b).tolist(),
                )
                for t, a, b in rows
            ],
            markers=[Marker(x=inputs.duration_min, y=chosen, label=TITLE)],
            key="curves",
        )
    )
    note.table(
        Text("Intensity by duration", "Intensité selon la durée"),
        number_column(_PERIOD, [row[0] for row in rows], "yr", None),
        number_column("a", [row[1] for row in rows], "", 3),
        number_column("b", [row[2] for row in rows], "", 3),
        *(
            number_column(
                f"{t} min", [L_S_HA_PER_MM_MIN * a * t**b for _, a, b in rows], "l/s/ha", 1
            )
            for t in _DURATIONS_MIN
            if ends[0] <= t <= ends[1]
        ),
        strong_rows=[at for at, row in enumerate(rows) if row[0] == inputs.return_period_years],
    )


def _write_checks(
    note: NoteBuilder, inputs: RainfallInputs, a: Expr, b: Expr, duration: Expr
) -> None:
    note.heading(words.CHECKS)
    hour = note.step(
        "h_60", a * 60 ** (1 + b), "mm", Text("Rain in one hour", "Pluie en une heure"), 1
    )
    label = Text("Shortest duration fitted", "Plus courte durée d'ajustement")
    note.result("fitted_from_min", inputs.fitted_from_min, label, "min", 0)
    label = Text("Longest duration fitted", "Plus longue durée d'ajustement")
    note.result("fitted_to_min", inputs.fitted_to_min, label, "min", 0)
    check_fitted(note, duration, inputs.fitted_from_min, inputs.fitted_to_min)
    units = Text(
        "Check the units in which a was published.",
        "Vérifier les unités dans lesquelles a est publié.",
    )
    note.check(
        "plausible-low",
        Text("An hour's rain is not too small", "Pluie horaire vraisemblable (minimum)"),
        hour,
        ">=",
        3,
        remedy=units,
    )
    note.check(
        "plausible-high",
        Text("An hour's rain is not too large", "Pluie horaire vraisemblable (maximum)"),
        hour,
        "<=",
        250,
        remedy=units,
    )
