"""Tables, stored by column so that a large one stays compact."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, Self

from pydantic import model_validator

from calcnote.base import BaseBlock, Part
from calcnote.expression import finite
from calcnote.text import Label, Locale

Cell = float | Label | None
Operation = Literal["product", "sum", "percent", "share", "copy", "title", "rated"]


class Column(Part):
    """A `money` column holds exact decimal strings; a `status` column holds check statuses."""

    label: Label
    values: list[Cell]
    kind: Literal["text", "number", "money", "status"] = "text"
    unit: str = ""
    decimals: int | None = None
    footer: Cell = None
    flagged: list[int] = []  # rows whose value fails a check

    def display(self, cell: Cell, locale: Locale) -> str:
        if self.kind == "money" and isinstance(cell, str):
            return locale.number(Decimal(cell), self.decimals)
        if isinstance(cell, int | float):
            return locale.number(cell, self.decimals)
        if cell is None:
            return "" if self.kind == "text" else locale.number(None)
        return locale.text(cell)


class Span(Part):
    """Rows `first` to `last` of a column, in this table or in the note's table with that key."""

    column: int
    first: int
    last: int
    table: str = ""


class Formula(Part):
    """How a cell follows from others, for a workbook to keep it live. Money is rounded to the cent.

    product  of two cells
    sum      of the operands that are numbers
    percent  `rate` % of the sum of the operands
    share    the first operand, in % of the sum of the others
    copy     of one cell
    title    `text`
    rated    the cell's own text, which quotes the rate of the `percent` cell that is its operand

    A product, a percent and a title give `missing` while one of their operands is not a number.
    """

    row: int
    column: int
    operation: Operation
    operands: list[Span]
    rate: float | None = None
    text: Label = ""
    missing: Label = ""


class Table(BaseBlock):
    kind: Literal["table"] = "table"
    title: Label
    columns: list[Column]
    strong_rows: list[int] = []  # subtotals, group headings, the option adopted
    remark: Label = ""
    formulas: list[Formula] = []

    @model_validator(mode="after")
    def _columns_are_even(self) -> Self:
        if len({len(column.values) for column in self.columns}) > 1:
            raise ValueError("the columns of a table must have the same length")
        return self


def text_column(
    label: Label, values: Iterable[Label | None], footer: Label | None = None
) -> Column:
    return Column(label=label, values=list(values), footer=footer)


def number_column(
    label: Label,
    values: Iterable[float | None],
    unit: str = "",
    decimals: int | None = 2,
    *,
    footer: float | None = None,
    flagged: Iterable[int] = (),
) -> Column:
    """NaN and infinities become missing values."""
    return Column(
        label=label,
        kind="number",
        values=[finite(value) for value in values],
        unit=unit,
        decimals=decimals,
        footer=finite(footer),
        flagged=[int(row) for row in flagged],
    )


def money_column(
    label: Label, values: Iterable[Decimal | None], unit: str = "¤", footer: Decimal | None = None
) -> Column:
    return Column(
        label=label,
        kind="money",
        values=[None if value is None else str(value) for value in values],
        unit=unit,
        decimals=2,
        footer=None if footer is None else str(footer),
    )


def status_column(label: Label, statuses: Iterable[str]) -> Column:
    return Column(label=label, kind="status", values=list(statuses))
