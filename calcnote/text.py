"""Words and numbers that belong to no language until a `Locale` prints them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from calcnote.numbers import format_number
from calcnote.units import CURRENCY, french_unit

LANGUAGES = ("fr", "en")
NO_BREAK_SPACE = "\u00a0"
_PLACEHOLDER = re.compile(r"\{(\w+)(?:\|([^{}|]*)\|([^{}|]*))?\}")
_SPACED_PUNCTUATION = re.compile(r" (?=[:;?!»%])|(?<=«) ")


@dataclass(frozen=True)
class Quantity:
    """A number with its unit. Without `decimals` it prints four significant digits."""

    value: float | None
    unit: str = ""
    decimals: int | None = None

    @classmethod
    def as_typed(cls, value: float | None, unit: str = "") -> Quantity:
        """With the decimals that it was typed with: 974.63, not 974.6."""
        decimals = len(f"{value or 0:.10f}".rstrip("0").partition(".")[2])
        typed = value is not None and decimals <= 4 and (decimals > 0 or abs(value) >= 1)
        return cls(value, unit, decimals if typed else None)


@dataclass(frozen=True)
class Text:
    """A sentence in English and French, with `{name}` placeholders.

    `{count} {count|pipe fails|pipes fail}` takes the first wording when `count` is singular in
    the reader's language, and the second otherwise.

    Both wordings travel with a note, so a stored note reads the same whatever later
    releases reword.
    """

    en: str
    fr: str
    values: dict[str, str | int | float | Quantity | Text] = field(default_factory=dict, hash=False)

    def format(self, **values: str | float | Quantity | Text) -> Text:
        """Fill placeholders. Strings are printed as they are, never interpreted."""
        return Text(self.en, self.fr, {**self.values, **values})


# A plain string is a user's own text or an identifier: it is never translated.
Label = Text | str


def listing(items: Iterable[str], most: int = 20) -> Label:
    """Join identifiers with commas, counting those past `most`."""
    names = list(items)
    if len(names) <= most:
        return ", ".join(names)
    return Text("{names} and {count} more", "{names} et {count} autre{count||s}").format(
        names=", ".join(names[:most]), count=len(names) - most
    )


@dataclass(frozen=True)
class Locale:
    """Prints texts, numbers and units for one reader."""

    language: str = "en"
    currency: str = ""

    def text(self, label: Label | None) -> str:
        if not isinstance(label, Text):
            return label or ""
        wording = label.en
        if self.language == "fr":
            wording = _SPACED_PUNCTUATION.sub(NO_BREAK_SPACE, label.fr).replace("'", "’")
        return _PLACEHOLDER.sub(lambda match: self._filled(match, label), wording)

    def _filled(self, match: re.Match[str], text: Text) -> str:
        name, one, many = match.groups()
        if name not in text.values:
            return match[0]
        value = text.values[name]
        if one is None:
            return self.value(value)
        return (
            one
            if self._is_singular(value.value if isinstance(value, Quantity) else value)
            else many
        )

    def _is_singular(self, count: object) -> bool:
        """French keeps the singular below two: `0 conduite`, `1,5 an`."""
        if not isinstance(count, int | float):
            return False
        return abs(count) < 2 if self.language == "fr" else abs(count) == 1

    def value(self, value: Label | float | Quantity | None) -> str:
        if isinstance(value, Quantity):
            return self.quantity(value.value, value.unit, value.decimals)
        if isinstance(value, Text | str):
            return self.text(value)
        if isinstance(value, int) and abs(value) < 10_000:
            return str(value)  # a year takes no thousands separator
        return self.number(value)

    def number(
        self, value: float | Decimal | None, decimals: int | None = None, digits: int = 4
    ) -> str:
        return format_number(value, self.language, decimals, digits)

    def unit(self, unit: str, value: float | Decimal | None = None) -> str:
        """As it is written after `value`, or else at the head of a column."""
        spelled = french_unit(unit) if self.language == "fr" else unit
        if spelled == "an" and (value is None or not self._is_singular(float(value))):
            return "ans"  # the one unit that French writes as a word
        if value is not None and re.fullmatch(r"1/[a-z]+", spelled):
            return spelled[2:] + "⁻¹"  # after a figure, `1/h` would read as more digits
        return spelled.replace(CURRENCY, self.currency or CURRENCY)

    def quantity(
        self, value: float | Decimal | None, unit: str, decimals: int | None = None
    ) -> str:
        number = self.number(value, decimals)
        if value is None or not unit:
            return number
        return f"{number}{NO_BREAK_SPACE}{self.unit(unit, value)}"
