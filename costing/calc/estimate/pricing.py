"""Prices each line and adds them up. Each line, then each mark-up, is rounded half up."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Any

from calcnote import InputError, Label, Problem, Quantity, Text
from calcnote.validation import MOST_PROBLEMS
from costing.calc.estimate import inputs as declared
from costing.calc.estimate.inputs import EstimateInputs, EstimateLine
from costing.calc.items import ARTICLES, Item, lot_order, lot_title, unit_label
from costing.calc.kinds import KINDS, NATURES
from costing.calc.money import (
    MOST_DECIMALS,
    one_currency,
    percent_of,
    rounded,
    shared_out,
    summed,
    times,
)
from costing.calc.prices.book import PriceBook, Quote
from costing.calc.prices.sheet import refuse_twins

_NO_LINES = Text(
    "There is nothing to estimate: give at least one line.",
    "Il n'y a rien à chiffrer : il faut au moins une ligne.",
)
_NAMELESS = Text(
    "{table}, row {row}: give a description or choose an item.",
    "{table}, ligne {row} : saisir une désignation ou choisir un article.",
)
_OTHER_UNIT = Text(
    "{table}, row {row}: this item is priced by the {unit}. Use that unit, or give a unit price.",
    "{table}, ligne {row} : cet article se paie en {unit}. Prendre cette unité, ou saisir un prix.",
)
_FITTINGS = Text(
    "Bends, tees and joints: {percent} of the pipes", "Pièces spéciales : {percent} des conduites"
)
_OTHER_FITTINGS = Text(
    "Joints and fittings other than the bends and tees measured: {percent} of the pipes",
    "Pièces spéciales, hors coudes et tés métrés : {percent} des conduites",
)
_SPELLINGS = {"m3": "m³", "m2": "m²", "ml": "m", "u": "unit", "each": "unit"}
# How a line typed in a lot wears, unless it says otherwise: like the lot's first kind.
_LOT_NATURES = {kind.lot: kind.nature for kind in reversed(KINDS.values())} | {
    "earthworks": "pipes",
    "other": "civil",
}


@dataclass
class Priced:
    label: Label
    unit: str
    quantity: Decimal
    quote: Quote | None
    service: str
    lot: str
    nature: str
    item: Item | None = None
    number: str = ""
    pipes: tuple["Priced", ...] = ()  # those whose amounts price this line of fittings

    @property
    def price(self) -> Decimal | None:
        return self.quote.price if self.quote else None

    @cached_property
    def amount(self) -> Decimal | None:
        return times(self.quantity, self.quote.price) if self.quote else None


@dataclass(frozen=True)
class PricedLot:
    number: int
    title: Text
    service: str
    key: str
    lines: list[Priced]

    @cached_property
    def amount(self) -> Decimal:
        return summed(line.amount for line in self.lines)


class Estimate:
    def __init__(self, inputs: EstimateInputs) -> None:
        self.inputs = inputs
        self.currency = one_currency(
            inputs.currency,
            ("lines", declared.LINES, inputs.lines),
            ("extra_lines", declared.EXTRA_LINES, inputs.extra_lines),
            ("own_prices", declared.VARIANT_PRICES, inputs.own_prices),
            ("prices", declared.PRICES, inputs.prices),
        )
        _refuse_unclear(inputs)
        refuse_twins(inputs.own_prices, "own_prices")
        books = PriceBook(inputs.own_prices), PriceBook(inputs.prices)
        rows = [*inputs.lines, *inputs.extra_lines]
        service = next((row.service for row in rows if row.service), "supply")
        priced = [_priced(row, books, service) for row in rows]
        self.lots = _in_lots([*priced, *_fittings(priced, inputs.fittings_percent)])
        self.lines = [line for lot in self.lots for line in lot.lines]
        self.unpriced = [line for line in self.lines if line.quote is None]
        self.works = summed(lot.amount for lot in self.lots)
        self.contingencies = percent_of(self.works, inputs.contingencies_percent)
        self.studies = percent_of(self.works, inputs.studies_percent)
        self.net = summed([self.works, self.contingencies, self.studies])
        self.vat = percent_of(self.net, inputs.vat_percent)
        self.total = summed([self.net, self.vat])

    def assets(self) -> list[dict[str, Any]]:
        """The investment by lot and by lifetime. Mark-ups are spread in proportion."""
        groups: dict[tuple[str, str, str], list[Priced]] = defaultdict(list)
        for line in self.lines:
            groups[line.service, line.lot, line.nature].append(line)
        weights = [summed(line.amount for line in lines) for lines in groups.values()]
        costs = shared_out(self.total if self.inputs.invest_with_vat else self.net, weights)
        return [
            {
                "service": service,
                "lot": lot,
                "nature": nature,
                "cost": cost,
                "lifetime_years": NATURES[nature].life_years,
                "upkeep_percent": NATURES[nature].upkeep_percent,
                "year": self._year(service, lot),
                "currency": self.currency,
                "with_vat": self.inputs.invest_with_vat and bool(self.vat),
                "incomplete": any(line.quote is None for line in lines),
                "illustrative": any(line.quote and line.quote.illustrative for line in lines),
            }
            for ((service, lot, nature), lines), cost in zip(groups.items(), costs, strict=True)
        ]

    def _year(self, service: str, lot: str) -> int:
        phases = (p for p in self.inputs.phases if p.lot == lot and p.service in (None, service))
        return next((phase.year for phase in phases), 0)


def _unit(typed: str) -> str:
    return _SPELLINGS.get(typed.strip().lower(), typed.strip())


def _refuse_unclear(inputs: EstimateInputs) -> None:
    if not inputs.lines and not inputs.extra_lines:
        raise InputError(_NO_LINES, field="lines")
    problems = []
    for name, table in (("lines", declared.LINES), ("extra_lines", declared.EXTRA_LINES)):
        for index, row in enumerate(getattr(inputs, name)):
            unit = ARTICLES[row.code].unit if row.code else ""
            place: dict[str, Text | int] = {"table": table, "row": index + 1}
            if not row.code and not row.label.strip():
                problems.append(Problem(_NAMELESS.format(**place), f"{name}.{index}.label"))
            elif unit and row.unit_price is None and _unit(row.unit) not in ("", unit):
                message = _OTHER_UNIT.format(unit=unit_label(unit), **place)
                problems.append(Problem(message, f"{name}.{index}.unit"))
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])


def _priced(row: EstimateLine, books: tuple[PriceBook, ...], service: str) -> Priced:
    item, quote = row.item, None
    if row.unit_price is not None:
        quote = Quote(rounded(row.unit_price, MOST_DECIMALS))
    elif item:
        quote = next((found for book in books if (found := book.quote(item))), None)
    article = ARTICLES[item.code] if item else None
    lot = row.lot or (article.lot if article else "other")
    return Priced(
        row.label.strip() or (item.label if item else ""),
        _unit(row.unit) or (article.unit if article else ""),
        rounded(row.quantity, MOST_DECIMALS),
        quote,
        row.service or ("sewerage" if lot == "sewers" else service),
        lot,
        row.nature or (article.nature if article else _LOT_NATURES[lot]),
        item,
    )


def _fittings(lines: list[Priced], percent: float) -> list[Priced]:
    """A lump sum for each service. It has no price while one of its pipes has none."""
    pipes: dict[str, list[Priced]] = defaultdict(list)
    for line in lines:
        if percent and line.item and line.item.code == "pipe":
            pipes[line.service].append(line)
    measured = {line.service for line in lines if line.item and line.item.code in ("bend", "tee")}
    sums = []
    for service, group in pipes.items():
        price = percent_of(summed(line.amount for line in group), percent)
        quotes = [line.quote for line in group if line.quote]
        illustrative = any(quote.illustrative for quote in quotes)
        quote = Quote(price, illustrative) if len(quotes) == len(group) else None
        wording = _OTHER_FITTINGS if service in measured else _FITTINGS
        label = wording.format(percent=Quantity.as_typed(percent, "%"))
        kind = (service, "pipes", "hydraulic")
        sums.append(Priced(label, "lump-sum", Decimal(1), quote, *kind, pipes=tuple(group)))
    return sums


def _in_lots(lines: list[Priced]) -> list[PricedLot]:
    lines.sort(key=lambda line: lot_order(line.service, line.lot))
    both = len({line.service for line in lines}) > 1
    groups = groupby(lines, lambda line: (line.service, line.lot))
    lots = [
        PricedLot(number, lot_title(service, lot, both_services=both), service, lot, list(group))
        for number, ((service, lot), group) in enumerate(groups, 1)
    ]
    for priced_lot in lots:
        for rank, line in enumerate(priced_lot.lines, 1):
            line.number = f"{priced_lot.number}.{rank:02}"
    return lots
