"""Finds the price of an item among rows of prices."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from calcnote import Text, field
from costing.calc.items import UNIT_PRICE, Item, ItemRow, material_key
from costing.calc.money import money_field, rounded, row_currency_field

MOST_PRICES = 5000
_USUAL_CLASS_BAR = 10  # what a pipe of unknown class is priced as


class OwnPrice(ItemRow):
    """A row without a price is a reminder, and prices nothing."""

    unit_price: Decimal | None = money_field(
        UNIT_PRICE, default=None, headers=("price", "prix", "pu", "prix unitaire ht")
    )
    currency: str = row_currency_field()
    source: str = field(Text("Source", "Origine"), default="", max_length=200)


# The first that has a price for an item gives it.
ORIGINS = {
    "project": Text("Project", "Projet"),
    "catalogue": Text("Pipe catalogue", "Catalogue de tuyaux"),
    "illustrative": Text("Illustrative", "Indicatif"),
}


class Price(OwnPrice):
    origin: Literal["project", "catalogue", "illustrative"] = field(
        Text("Standing", "Statut"), default="project", choices=ORIGINS
    )

    @property
    def illustrative(self) -> bool:
        return self.origin == "illustrative"


@dataclass(frozen=True)
class Quote:
    price: Decimal
    illustrative: bool = False
    between: tuple[float, float] | None = None  # the sizes that it is interpolated from


class PriceBook:
    """Prices rank by their origin; then a material's come before those of any material.

    Among equals, the first row wins.
    """

    def __init__(self, rows: Iterable[OwnPrice]) -> None:
        self._rows: dict[tuple[str, str, str], list[OwnPrice]] = defaultdict(list)
        for row in rows:
            if row.unit_price is not None:
                origin = row.origin if isinstance(row, Price) else "project"
                self._rows[row.code, origin, material_key(row.material)].append(row)

    def quote(self, item: Item) -> Quote | None:
        return next(self._quotes(item), None)

    def _quotes(self, item: Item) -> Iterator[Quote]:
        materials = dict.fromkeys((material_key(item.material), ""))
        for origin in ORIGINS:
            illustrative = origin == "illustrative"
            for material in materials:
                if not (rows := self._rows.get((item.code, origin, material))):
                    continue
                prices = _by_size(rows, item.pressure_class_bar)
                if item.size in prices:
                    yield Quote(prices[item.size], illustrative)
                if item.size and (quote := _interpolated(prices, item.size, illustrative)):
                    yield quote
                if None in prices:
                    yield Quote(prices[None], illustrative)


def _by_size(rows: list[OwnPrice], wanted_bar: float | None) -> dict[float | None, Decimal]:
    """For each size: the class wanted, else a price for any class, else the next stronger class."""
    bar = wanted_bar or _USUAL_CLASS_BAR

    def misfit(row: OwnPrice) -> tuple[bool, bool, float]:
        found = row.pressure_class_bar or 0
        return found != bar, 0 < found < bar, found

    prices: dict[float | None, Decimal] = {}
    for row in sorted(rows, key=misfit):
        too_weak = bool(wanted_bar) and misfit(row)[1]
        if not too_weak and row.unit_price is not None:
            prices.setdefault(row.size, row.unit_price)
    return prices


def _interpolated(
    prices: dict[float | None, Decimal], size: float, illustrative: bool
) -> Quote | None:
    """On logarithmic scales, as costs follow a power of size. Never outside the sizes listed."""
    sizes = [known for known, price in prices.items() if known and float(price)]
    below, above = [s for s in sizes if s < size], [s for s in sizes if s > size]
    if not below or not above:
        return None
    low, high = max(below), min(above)
    share = math.log(size / low) / math.log(high / low)
    price = float(prices[low]) ** (1 - share) * float(prices[high]) ** share
    return Quote(rounded(Decimal(f"{price:.4g}")), illustrative, (low, high))
