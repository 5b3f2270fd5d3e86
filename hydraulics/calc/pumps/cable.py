"""The copper cable of a three-phase motor, by heating and by voltage drop."""

import math

from calcnote import InputError, NoteBuilder, Quantity, Text
from calcnote.expression import Expr, as_expr, sqrt, symbol

# mm²: A. Three loaded copper cores under PVC, in free air at 30 °C; to be confirmed with the maker.
_CAPACITIES = {
    1.5: 18.5, 2.5: 25, 4: 34, 6: 43, 10: 60, 16: 80, 25: 101, 35: 126, 50: 153, 70: 196,
    95: 238, 120: 276, 150: 319, 185: 364, 240: 430, 300: 497,
}  # fmt: skip
_REACTANCE = symbol("x", 8e-5, "Ω/m")
_GROUPING = 0.8  # for cables that lie side by side
_MOST_CABLES = 12
_SMALLEST_DOUBLED_MM2 = 95
MOST_LOW_VOLTAGE_V = 1000
_SMALLEST_MEDIUM_VOLTAGE_MM2 = 25


def write_cable(
    note: NoteBuilder,
    current: Expr,
    voltage: Expr,
    factor: Expr,
    length: Expr,
    resistivity: Expr,
    temperature: Expr,
    most_drop: Expr,
    *,
    star_delta: bool,
) -> int:
    """Return the number of cables to each motor.

    A star-delta motor has six leads: each winding's current, I/√3, goes and returns by two of them.
    """
    leads = 2 if star_delta else 1
    path = as_expr(2) if star_delta else sqrt(3)
    if star_delta:
        current = note.step(
            "I_c",
            current / sqrt(3),
            "A",
            Text("Current in each of the six leads", "Courant dans chacun des six conducteurs"),
            1,
        )
    least = 100 * path * resistivity * length * current * factor / (most_drop * voltage)
    note.step(
        "S_min",
        least,
        "mm²",
        Text(
            "Section for the voltage drop, by resistance alone",
            "Section pour la chute de tension, résistance seule",
        ),
        2,
        result="least_section_mm2",
    )
    warmth = note.step(
        "k_T",
        sqrt((70 - temperature) / 40),
        "",
        Text("Correction for temperature", "Correction de température"),
        2,
    )

    def drop(section: Expr, runs: Expr) -> Expr:
        impedance = resistivity / section * factor + _REACTANCE * symbol(
            "sinφ", math.sqrt(1 - float(factor) ** 2)
        )
        return 100 * path * length * current * impedance / (runs * voltage)

    def capacity(size: float, count: int) -> Expr:
        alone = symbol("N", count) * symbol("I_0", _CAPACITIES[size]) * warmth
        return _GROUPING * alone if count * leads > 1 else alone

    smallest = _SMALLEST_MEDIUM_VOLTAGE_MM2 if float(voltage) > MOST_LOW_VOLTAGE_V else 0
    options = (
        (size, count)
        for count in range(1, _MOST_CABLES + 1)
        for size in _CAPACITIES
        if size >= (smallest if count == 1 else _SMALLEST_DOUBLED_MM2)
    )
    for size, count in options:
        if float(capacity(size, count)) >= float(current) and float(
            drop(as_expr(size), as_expr(count))
        ) <= float(most_drop):
            break
    else:
        beyond = Text(
            "No cable carries {current} over {length} within the voltage drop allowed. Raise the voltage.",
            "Aucun câble ne porte {current} sur {length} dans la chute de tension admise. Augmenter la tension.",
        )
        raise InputError(
            beyond.format(current=Quantity(current.value, "A"), length=Quantity(length.value, "m")),
            field="voltage_v",
        )
    section = note.given(
        "S", size, "mm²", Text("Section adopted", "Section retenue"), result="cable_section_mm2"
    )
    runs = note.given("N", count, "", Text("Cables in parallel", "Câbles en parallèle"), 0)
    source = Text(
        "Copper under PVC, in free air; to be confirmed with the maker",
        "Cuivre sous PVC, à l'air libre ; à confirmer auprès du câblier",
    )
    note.step(
        "I_z",
        capacity(size, count),
        "A",
        Text("Current that it can carry", "Courant admissible"),
        0,
        source=source,
    )
    note.step(
        "Δu",
        drop(section, runs),
        "%",
        Text("Voltage drop", "Chute de tension"),
        2,
        result="voltage_drop_percent",
    )
    note.result(
        "cables", count * leads, Text("Cables to each motor", "Câbles par moteur"), decimals=0
    )
    note.finding(
        Text(
            "Each motor is fed at {voltage} by {count} copper cable{count||s} of 3 × {section}.",
            "Chaque moteur est alimenté sous {voltage} par {count} câble{count||s} en cuivre de 3 × {section}.",
        ).format(
            voltage=Quantity(voltage.value, "V", 0),
            count=count * leads,
            section=Quantity(size, "mm²"),
        )
    )
    if smallest:
        note.paragraph(
            Text(
                "At medium voltage the short-circuit current often sets the section: have it checked against the grid's fault level.",
                "En moyenne tension, le courant de court-circuit impose souvent la section : la faire vérifier avec les données du distributeur.",
            )
        )
    return count * leads
