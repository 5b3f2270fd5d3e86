"""One line of quantities, opened to its formula and to the elements that it sums."""

from typing import Any

from calcnote import Locale, Note, NoteBuilder, Quantity, Text, layout
from calcnote.expression import Expr
from calcnote.tables import number_column, text_column
from costing.calc.items import ARTICLES, QUANTITY
from costing.calc.quantities.details import ELEMENT
from costing.calc.quantities.formulas import LEGEND, TRENCH_STEPS, formula_of, trench_formulas
from costing.calc.quantities.inputs import QuantitiesInputs
from costing.calc.quantities.section import section
from costing.calc.quantities.takeoff import Line, Origin, element_name

_FINDING = Text(
    "{quantity} in all, summed over {count} row{count||s}.",
    "{quantity} au total, somme de {count} terme{count||s}.",
)
_IMPOSED = Text(
    "The estimate takes the imposed quantity, {quantity}. {reason}",
    "Le devis retient la quantité imposée, {quantity}. {reason}",
)
_ALLOWANCE = Text(
    "An allowance: the length L over the spacing d, or the people to connect over those of one "
    "connection, rounded up.",
    "Quantité estimée par ratio : le linéaire L sur l'espacement d, ou la population à raccorder sur "
    "celle d'un branchement, arrondi par excès.",
)


def trace_note(line: Line, inputs: QuantitiesInputs) -> Note:
    code = line.item.code
    note, unit = NoteBuilder(line.item.label), ARTICLES[code].unit
    measured = Quantity(float(line.measured), unit, 2)
    note.finding(_FINDING.format(quantity=measured, count=len(line.origins)))
    if line.override:
        imposed = Quantity(float(line.quantity), unit, 2)
        note.warning(_IMPOSED.format(quantity=imposed, reason=line.override.reason))
    largest = line.origins[line.terms.index(max(line.terms))]
    heading = Text("Formula, worked for the largest term", "Formule, appliquée au plus grand terme")
    note.heading(heading)
    _worked(note, line, largest, inputs)
    note.heading(Text("Elements", "Éléments"))
    values = [_values(formula_of(code, origin, inputs)) for origin in line.origins]
    units = {name: known.unit for row in values for name, known in row.items()}
    note.table(
        line.item.label,
        text_column(
            Text("Sheet", "Fiche"), (s.sheet for s in line.origins), Text("Total", "Total")
        ),
        text_column(ELEMENT, (origin.element for origin in line.origins)),
        *(
            number_column(
                name.replace("_", ""),
                (row[name].value if name in row else None for row in values),
                u,
                3,
            )
            for name, u in units.items()
        ),
        number_column(QUANTITY, line.terms, unit, 3, footer=float(line.measured)),
    )
    return note.build()


def _values(formula: Expr) -> dict[str, Expr]:
    return {str(known.name): known for known in formula.symbols()}


def _worked(note: NoteBuilder, line: Line, origin: Origin, inputs: QuantitiesInputs) -> None:
    code = line.item.code
    if not (origin.trench and origin.stretch):
        if origin.per:
            note.paragraph(_ALLOWANCE)
        note.step("Q", formula_of(code, origin, inputs), ARTICLES[code].unit, QUANTITY, 2)
        return
    note.paragraph(LEGEND)
    formulas = trench_formulas(origin.trench, origin.stretch, inputs)
    needed = {TRENCH_STEPS[code][0]}
    for key in reversed(formulas):
        if TRENCH_STEPS[key][0] in needed:
            needed |= _values(formulas[key]).keys()
    for key, formula in formulas.items():
        letter, unit, label = TRENCH_STEPS[key]
        if letter in needed:
            note.step(letter, formula, unit, label, 2)
    title = Text("Trench section: {name}", "Coupe de la tranchée : {name}")
    note.add(
        section(
            title.format(name=element_name(origin.trench.work)),
            origin.trench,
            origin.stretch,
            inputs,
        )
    )


def origin_document(
    code: str, origin: Origin, inputs: QuantitiesInputs, locale: Locale
) -> dict[str, Any]:
    formula = formula_of(code, origin, inputs)
    return {
        "sheet": origin.sheet,
        "element": origin.element,
        "formula": layout.plain(layout.formula(formula, locale)),
        "substitution": layout.plain(layout.substitution(formula, locale)),
        "values": {name: known.value for name, known in _values(formula).items()},
    }
