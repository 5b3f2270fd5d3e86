"""The prices by which pumps are compared. Comparisons are estimates, so they use floats."""

from typing import Any

from calcnote import InputError, Inputs, NoteBuilder, Text, field, from_rule
from calcnote.expression import Expr
from calcnote.inputs import spec_of
from costing.calc.rules import DISCOUNT
from hydraulics.calc.pumps import words

# Orders of magnitude, used only while the user has given no price.
_ILLUSTRATIVE: dict[str, dict[str, float]] = {
    "price_per_kwh": {"DZD": 4.7, "MAD": 1.0, "EUR": 0.16, "CHF": 0.22},
    "price_per_litre": {"DZD": 29, "MAD": 12, "EUR": 1.5, "CHF": 1.8},
    "reference_set_price": {"DZD": 900_000, "MAD": 65_000, "EUR": 7_000, "CHF": 10_000},
}
_TO_CONFIRM = Text("Order of magnitude, to be confirmed", "Ordre de grandeur, à confirmer")
REFERENCE_RATING_KW = 10
PRICE_EXPONENT = 0.7  # the usual economy of scale of rotating machines


class SetCosts(Inputs):
    """What it costs to own pump sets."""

    reference_set_price: float | None = field(
        Text("Price of a 10 kW set", "Prix d'un groupe de 10 kW"),
        "¤",
        default=None,
        ge=0,
        le=1e12,
        symbol="C_10",
        group=words.COSTS,
        help=Text(
            "Prices the pumps that the catalogue does not.",
            "Sert à estimer les pompes sans prix au catalogue.",
        ),
    )
    discount_percent: float = from_rule(DISCOUNT, symbol="i", group=words.COSTS)
    life_years: int = field(
        Text("Life of the pumps", "Durée de vie des pompes"),
        "yr",
        default=13,
        ge=1,
        le=100,
        symbol="N",
        group=words.COSTS,
        advanced=True,
    )
    upkeep_percent: float = field(
        Text("Yearly upkeep", "Entretien annuel"),
        "%",
        default=3,
        ge=0,
        le=100,
        symbol="t",
        group=words.COSTS,
        advanced=True,
    )


def currency_field() -> Any:
    return field(
        Text("Currency", "Monnaie"),
        default="",
        max_length=20,
        project="currency",
        group=words.COSTS,
        advanced=True,
    )


def kwh_price_field(**presentation: Any) -> Any:
    return field(
        Text("Price of electricity", "Prix de l'électricité"),
        "¤/kWh",
        default=None,
        ge=0,
        le=1e7,
        symbol="p",
        group=words.COSTS,
        link=["price-list:price_per_kwh"],
        **presentation,
    )


def write_price(note: NoteBuilder, inputs: Inputs, name: str) -> Expr:
    """Print the price given, or else an illustrative one in the note's currency."""
    if getattr(inputs, name) is not None:
        return note.input(inputs, name)
    spec, currency = spec_of(type(inputs), name), note.build().currency.upper() or "EUR"
    if currency not in _ILLUSTRATIVE[name]:
        missing = Text(
            "{label} ({name}): a value is needed, as none is shipped in {currency}.",
            "{label} ({name}) : une valeur est nécessaire, aucune n'étant fournie en {currency}.",
        )
        raise InputError(missing.format(label=spec.label, name=name, currency=currency), field=name)
    note.build().currency = note.build().currency or currency
    price = _ILLUSTRATIVE[name][currency]
    return note.given(spec.symbol, price, spec.unit, spec.label, source=_TO_CONFIRM)


def write_annuity(note: NoteBuilder, percent: Expr, years: Expr) -> Expr:
    """The present value of one unit paid at the end of each year."""
    rate = percent.to("")
    formula = (1 - (1 + rate) ** -years) / rate if float(percent) > 1e-6 else years
    return note.step(
        "F", formula, "", Text("Present-value factor", "Coefficient d'actualisation"), 3
    )
