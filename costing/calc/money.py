"""Exact money: rounding to the cent, sharing out, currencies, and amounts in words."""

import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any

from calcnote import InputError, Label, Problem, Quantity, Text, field
from calcnote.validation import MOST_PROBLEMS

ZERO = Decimal("0.00")
MOST_MONEY = 1e15
MOST_DECIMALS = 6
# Wide enough that no product of bounded inputs is rounded before its cents are.
EXACT = Context(prec=120, rounding=ROUND_HALF_UP)
CURRENCY = Text("Currency", "Monnaie")

# Code: (English singular and plural, French singular and plural, English hundredth).
_NAMES = {
    "DZD": ("Algerian dinar", "Algerian dinars", "dinar algérien", "dinars algériens", "centime"),
    "MAD": ("dirham", "dirhams", "dirham", "dirhams", "centime"),
    "EUR": ("euro", "euros", "euro", "euros", "cent"),
    "CHF": ("Swiss franc", "Swiss francs", "franc suisse", "francs suisses", "centime"),
    "USD": ("US dollar", "US dollars", "dollar américain", "dollars américains", "cent"),
    "XOF": ("CFA franc", "CFA francs", "franc CFA", "francs CFA", "centime"),
    "XAF": ("CFA franc", "CFA francs", "franc CFA", "francs CFA", "centime"),
}
_MIXED = Text(
    "{table}, row {row}: this amount is in {found}, and the study is in {wanted}. Nothing is "
    "converted: give it in {wanted}.",
    "{table}, ligne {row} : ce montant est en {found}, et l'étude en {wanted}. Aucune conversion "
    "n'est faite : le saisir en {wanted}.",
)


def exact(value: float | Decimal) -> Decimal:
    return value if isinstance(value, Decimal) else Decimal(str(value))


def rounded(value: float | Decimal, decimals: int = 2) -> Decimal:
    """Half up, and never a negative zero."""
    return EXACT.plus(EXACT.quantize(exact(value), Decimal(1).scaleb(-decimals)))


def times(first: float | Decimal, second: float | Decimal) -> Decimal:
    """A product, to the cent."""
    return rounded(EXACT.multiply(exact(first), exact(second)))


def percent_of(amount: Decimal, percent: float) -> Decimal:
    return times(amount, exact(percent) / 100)


def summed(amounts: Iterable[Decimal | None]) -> Decimal:
    """Of the amounts that are known."""
    result = ZERO
    for amount in amounts:
        result = result if amount is None else EXACT.add(result, amount)
    return result


def shared_out(whole: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """In proportion, the largest share taking the cents that rounding leaves over."""
    weight = summed(weights)
    if not weight:
        return [ZERO] * len(weights)
    shares = [times(whole, EXACT.divide(part, weight)) for part in weights]
    shares[weights.index(max(weights))] += whole - summed(shares)
    return shares


def decimals_of(values: Iterable[Decimal | None]) -> int:
    """As many as print these values whole, and at least two."""
    lengths = (len(f"{value or 0:f}".partition(".")[2].rstrip("0")) for value in values)
    return max([2, *lengths])


def money(amount: float | Decimal | None, unit: str = "¤", decimals: int = 2) -> Quantity:
    return Quantity(None if amount is None else float(amount), unit, decimals)


def round_money(amount: float | Decimal) -> Quantity:
    """To four significant digits, for a sentence: no estimate is known more closely."""
    return money(float(f"{amount:.4g}"), decimals=0 if abs(float(amount)) >= 100 else 2)


def currency_field(group: Text | None = None) -> Any:
    return field(CURRENCY, default="", max_length=3, project="currency", advanced=True, group=group)


def row_currency_field() -> Any:
    hint = Text("Empty: the project's.", "Vide : celle du projet.")
    return field(CURRENCY, default="", max_length=3, help=hint, headers=("devise",))


def money_field(label: Text, unit: str = "¤", **options: Any) -> Any:
    return field(label, unit, ge=0, le=MOST_MONEY, **options)


def one_currency(currency: str, *tables: tuple[str, Label, Sequence[Any]]) -> str:
    """The currency of the study, or else of the first row that has one. Refuses any other."""
    wanted, problems = currency.strip().upper(), []
    for name, label, rows in tables:
        for index, row in enumerate(rows):
            found = row.currency.strip().upper()
            wanted = wanted or found
            if found and found != wanted:
                message = _MIXED.format(table=label, row=index + 1, found=found, wanted=wanted)
                problems.append(Problem(message, f"{name}.{index}.currency"))
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])
    return wanted


def in_words(amount: Decimal, currency: str) -> Text:
    """« Deux millions de dirhams », « Cent vingt euros et cinq centimes »."""
    english, french = (_spelled(amount, currency, language) for language in ("en", "fr"))
    return Text(english[0].upper() + english[1:], french[0].upper() + french[1:])


@lru_cache(maxsize=4096)  # a preview spells the same unit prices at every keystroke
def _spelled(amount: Decimal, currency: str, language: str) -> str:
    from num2words import num2words

    def spell(number: int) -> str:
        return str(num2words(number, lang=language)).replace(",", "")

    french = language == "fr"
    units, _, fraction = f"{amount:f}".partition(".")
    whole, fraction = int(units), fraction.rstrip("0")
    code = re.sub(r"\W", "", currency)
    names = _NAMES.get(code, (code, code, code, code, ""))
    name = names[2 + (whole > 1)] if french else names[whole != 1]
    if len(fraction) > 2 or (fraction and not names[4]):
        digits = " ".join(spell(int(digit)) for digit in fraction.ljust(2, "0"))
        name = name if french else names[1]
        return f"{spell(whole)} {'virgule' if french else 'point'} {digits} {name}".strip()
    if french and name and whole and whole % 1_000_000 == 0:
        name = f"d'{name}" if name[0] in "aeiou" else f"de {name}"
    words = f"{spell(whole)} {name}".strip()
    if not fraction:
        return words
    cents = int(fraction.ljust(2, "0"))
    hundredth = ("centime" if french else names[4]) + "s" * (cents > 1)
    return f"{words} {'et' if french else 'and'} {spell(cents)} {hundredth}"
