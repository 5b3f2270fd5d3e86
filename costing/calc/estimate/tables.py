"""The summary and the détail estimatif, with the formulas that keep them live in a workbook."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Any

from calcnote import Label, Quantity, Text
from calcnote.tables import (
    Cell,
    Column,
    Formula,
    Operation,
    Span,
    Table,
    money_column,
    number_column,
    text_column,
)
from costing.calc.estimate.pricing import Estimate, Priced, PricedLot
from costing.calc.items import DESCRIPTION, NUMBER, QUANTITY, UNIT, UNIT_PRICE, unit_label
from costing.calc.money import decimals_of

DETAIL = Text("Priced bill of quantities", "Détail estimatif")
AMOUNT = Text("Amount", "Montant")
NET = Text("Total before tax", "Total hors taxes")
TOTAL = Text("Total with tax", "Total toutes taxes comprises")
WORKS = Text("Total of the works", "Total des travaux")
CONTINGENCIES = Text("Contingencies", "Imprévus")
STUDIES = Text("Studies", "Études et suivi")
VAT = Text("VAT", "TVA")
NO_PRICE = Text("no price", "sans prix")
_LOT_TOTAL = Text("Total of lot {number}: {lot}", "Total du lot {number} : {lot}")
_BLANK = Text("", "")  # in a money column, a plain string is a number
_KEY = "detail"
_LABEL, _QUANTITY, _PRICE, _AMOUNT = 1, 3, 4, 5  # columns of the détail
_LOT_AMOUNT, _LOT_SHARE = 2, 3  # columns of the summary


def marked(label: Label, incomplete: bool) -> Label:
    wording = Text("{label} (incomplete)", "{label} (incomplet)")
    return wording.format(label=label) if incomplete else label


def share(part: Decimal, whole: Decimal) -> float | None:
    return float(100 * part / whole) if whole else None


def exact_cell(amount: Decimal | None) -> Cell:
    return NO_PRICE if amount is None else f"{amount:f}"


def prices_column(priced: Estimate, cells: list[Cell]) -> Column:
    decimals = decimals_of(line.price for line in priced.lines)
    return Column(label=UNIT_PRICE, values=cells, kind="money", unit="¤", decimals=decimals)


def _lacks_prices(lines: list[Priced]) -> bool:
    return any(line.quote is None for line in lines)


def _span(column: int, first: int, last: int | None = None, table: str = "") -> Span:
    return Span(column=column, first=first, last=first if last is None else last, table=table)


def _amounts(rows: list[int]) -> list[Span]:
    """Neighbouring rows make one span."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda x: x[1] - x[0])]
    return [_span(_AMOUNT, run[0], run[-1]) for run in runs]


def _title(row: int, label: Label, watched: Span) -> Formula:
    return Formula(
        row=row,
        column=_LABEL,
        operation="title",
        operands=[watched],
        text=label,
        missing=marked(label, True),
    )


@dataclass(frozen=True)
class _Closing:
    row: int
    label: Label
    amount: Decimal


class Bill:
    """Each lot's lines, then its subtotal; then the closing rows, from the works down."""

    def __init__(self, priced: Estimate) -> None:
        self._priced = priced
        self._rows: list[list[Cell]] = []
        self._formulas: list[Formula] = []
        self._strong: list[int] = []
        self._lots: list[Span] = []
        self._closing: list[_Closing] = []
        self._line_rows: list[tuple[int, Priced]] = []
        for lot in priced.lots:
            self._add_lot(lot)
        self._add_fittings()
        self._close()

    def _formula(
        self, row: int, column: int, operation: Operation, operands: list[Span], **more: Any
    ) -> None:
        self._formulas.append(
            Formula(row=row, column=column, operation=operation, operands=operands, **more)
        )

    def _add_lot(self, lot: PricedLot) -> None:
        first = len(self._rows)
        for row, line in enumerate(lot.lines, first):
            words: list[Cell] = [line.number, line.label, unit_label(line.unit)]
            figures = [float(line.quantity), exact_cell(line.price), exact_cell(line.amount)]
            self._rows.append([*words, *figures])
            self._line_rows.append((row, line))
            factors = [_span(_QUANTITY, row), _span(_PRICE, row)]
            self._formula(row, _AMOUNT, "product", factors, missing=NO_PRICE)
        lines = _span(_AMOUNT, first, len(self._rows) - 1)
        self._lots.append(lines)
        if len(self._priced.lots) > 1:
            label = _LOT_TOTAL.format(number=lot.number, lot=lot.title)
            self._add_total(label, lot.amount, [lines], lines, _lacks_prices(lot.lines))

    def _add_fittings(self) -> None:
        for row, line in self._line_rows:
            if line.pipes:
                pipes = set(map(id, line.pipes))
                rows = [number for number, other in self._line_rows if id(other) in pipes]
                self._add_rate(row, _PRICE, self._priced.inputs.fittings_percent, _amounts(rows))

    def _add_rate(self, row: int, column: int, rate: float, base: list[Span]) -> None:
        self._formula(row, column, "percent", base, rate=rate, missing=NO_PRICE)
        self._formula(row, _LABEL, "rated", [_span(column, row)])

    def _add_row(self, label: Label, amount: Decimal) -> _Closing:
        self._rows.append(["", label, "", _BLANK, _BLANK, exact_cell(amount)])
        return _Closing(len(self._rows) - 1, label, amount)

    def _add_total(
        self, label: Label, amount: Decimal, terms: list[Span], watched: Span, incomplete: bool
    ) -> _Closing:
        added = self._add_row(marked(label, incomplete), amount)
        self._strong.append(added.row)
        self._formula(added.row, _AMOUNT, "sum", terms)
        self._formulas.append(_title(added.row, label, watched))
        return added

    def _close(self) -> None:
        priced, inputs = self._priced, self._priced.inputs
        everything = _span(_AMOUNT, 0, len(self._rows) - 1)

        def total(label: Text, amount: Decimal, terms: list[Span]) -> int:
            added = self._add_total(label, amount, terms, everything, bool(priced.unpriced))
            self._closing.append(added)
            return added.row

        def markup(label: Text, rate: float, amount: Decimal, base: int) -> int:
            wording = Text("{label}, {rate}", "{label}, {rate}")
            title = wording.format(label=label, rate=Quantity.as_typed(rate, "%"))
            self._closing.append(added := self._add_row(title, amount))
            self._add_rate(added.row, _AMOUNT, rate, _amounts([base]))
            return added.row

        terms = _amounts(self._strong) or self._lots
        markups = (
            (CONTINGENCIES, inputs.contingencies_percent, priced.contingencies),
            (STUDIES, inputs.studies_percent, priced.studies),
        )
        if any(rate for _, rate, _ in markups):
            works = total(WORKS, priced.works, terms)
            terms = _amounts([works, *(markup(*item, works) for item in markups if item[1])])
        net = total(NET, priced.net, terms)
        total(
            TOTAL, priced.total, _amounts([net, markup(VAT, inputs.vat_percent, priced.vat, net)])
        )

    def detail(self) -> Table:
        cells = [list(column) for column in zip(*self._rows, strict=True)]
        decimals = decimals_of(line.quantity for line in self._priced.lines)
        columns = [
            Column(label=NUMBER, values=cells[0]),
            Column(label=DESCRIPTION, values=cells[_LABEL]),
            Column(label=UNIT, values=cells[2]),
            Column(label=QUANTITY, values=cells[_QUANTITY], kind="number", decimals=decimals),
            prices_column(self._priced, cells[_PRICE]),
            Column(label=AMOUNT, values=cells[_AMOUNT], kind="money", unit="¤", decimals=2),
        ]
        return Table(
            title=DETAIL,
            columns=columns,
            strong_rows=self._strong,
            key=_KEY,
            formulas=self._formulas,
        )

    def summary(self) -> Table:
        lots, closing, works = self._priced.lots, self._closing, self._priced.works
        titles = [marked(lot.title, _lacks_prices(lot.lines)) for lot in lots]
        shares = number_column(
            Text("Share", "Part"), (share(x.amount, works) for x in lots), "%", 1
        )
        shares.values += [""] * len(closing)
        columns = [
            text_column(Text("Lot", "Lot"), [*(str(x.number) for x in lots), *[""] * len(closing)]),
            text_column(DESCRIPTION, [*titles, *(item.label for item in closing)]),
            money_column(AMOUNT, [*(x.amount for x in lots), *(item.amount for item in closing)]),
            shares,
        ]
        return Table(
            title=Text("Summary by lot", "Récapitulatif par lot"),
            key="summary",
            columns=columns,
            strong_rows=[
                n for n, item in enumerate(closing, len(lots)) if item.row in self._strong
            ],
            formulas=self._summary_formulas(),
        )

    def _summary_formulas(self) -> list[Formula]:
        formulas, count = [], len(self._lots)
        for row, (lot, lines) in enumerate(zip(self._priced.lots, self._lots, strict=True)):
            amounts = _span(_AMOUNT, lines.first, lines.last, _KEY)
            parts = [_span(_LOT_AMOUNT, row), _span(_LOT_AMOUNT, 0, count - 1)]
            formulas += [
                _title(row, lot.title, amounts),
                Formula(row=row, column=_LOT_AMOUNT, operation="sum", operands=[amounts]),
                Formula(row=row, column=_LOT_SHARE, operation="share", operands=parts),
            ]
        for row, item in enumerate(self._closing, count):
            for column, source in ((_LABEL, _LABEL), (_LOT_AMOUNT, _AMOUNT)):
                original = _span(source, item.row, table=_KEY)
                formulas.append(
                    Formula(row=row, column=column, operation="copy", operands=[original])
                )
        return formulas
