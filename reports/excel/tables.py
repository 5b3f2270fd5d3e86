"""Tables on worksheets: one header row with the units, then numbers as numbers."""

from decimal import Decimal

from calcnote.checks import STATUS_LABELS
from calcnote.tables import Cell, Column, Table
from calcnote.text import Label, Locale
from reports.cells import footer_texts, is_numeric, row_count
from reports.excel import words
from reports.excel.book import Book, Page, number_format
from reports.excel.formulas import Formulas, Placed
from reports.office import ACCENT
from reports.outline import titled

_FEWEST_ROWS_ALONE = 60  # a longer table has its own worksheet, with frozen titles and filters
_NARROWEST, _WIDEST = 9, 62  # in characters
_RATE_WIDTH = 10


def write_tables(book: Book, name: Label, tables: list[Table]) -> list[Placed]:
    """The tables of one note, in their order. Short ones share a worksheet."""
    shared, placed, ending = None, [], f" – {book.locale.text(words.TABLES)}"
    quoted = {span.table for table in tables for cell in table.formulas for span in cell.operands}
    for table in tables:
        if table.key in quoted - {""} or row_count(table) >= _FEWEST_ROWS_ALONE:
            is_namesake = book.locale.text(table.title) == book.locale.text(name)
            page = book.page(table.title, ending * is_namesake)
        else:
            page = shared = shared or book.page(name, ending)
        placed.append(_place(table, page, name))
    named = {item.table.key: item for item in placed}
    for page in dict.fromkeys(item.page for item in placed):
        own = [item for item in placed if item.page is page]
        page.set_widths(_widths([item.table for item in own], book.locale))
        for item in own:
            _write(item, Formulas(item, named))
        if page is not shared:
            _set_alone(own[0])
    return placed


def _place(table: Table, page: Page, name: Label) -> Placed:
    """Rows are set aside first, since a formula may refer to a table further on."""
    if not page.row:
        page.line([name], "aside")
    top = page.row + 3
    page.row = top + row_count(table) + bool(footer_texts(table, page.locale))
    page.row += len(_remarks(table))
    return Placed(table, page, top)


def _remarks(table: Table) -> list[Label]:
    flagged = any(column.flagged for column in table.columns)
    live = any(formula.operation == "product" for formula in table.formulas)
    remarks = [table.remark, words.FLAGGED if flagged else "", words.LIVE if live else ""]
    return [remark for remark in remarks if remark]


def _widths(tables: list[Table], locale: Locale) -> list[float]:
    widths: list[float] = [_NARROWEST] * max(len(table.columns) for table in tables)
    for table in tables:
        for index, column in enumerate(table.columns):
            title = titled(column.label, column.unit, locale)
            needs = [len(title) / 2, *map(len, title.split()), _longest(column, locale)]
            widths[index] = max(widths[index], min(max(needs) + 2.5, _WIDEST))
    rated = any(f.operation == "percent" for table in tables for f in table.formulas)
    return widths + [_RATE_WIDTH] * rated


def _longest(column: Column, locale: Locale) -> int:
    cells = [*column.values, column.footer]
    if column.decimals is not None:
        numbers = [cell for cell in cells if isinstance(cell, int | float)]
        others = [cell for cell in cells if not isinstance(cell, int | float)]
        cells = [*others, min(numbers, default=0), max(numbers, default=0)]
    return max(len(column.display(cell, locale)) for cell in cells) + 2 * bool(column.flagged)


def _write(placed: Placed, formulas: Formulas) -> None:
    table, page, top = placed.table, placed.page, placed.top
    page.text(top - 2, 0, table.title, "heading")
    strong, footed = set(table.strong_rows), bool(footer_texts(table, page.locale))
    for index, column in enumerate(table.columns):
        side, flagged = " right" * is_numeric(column), set(column.flagged)
        if index and not side and is_numeric(table.columns[index - 1]):
            side = " indented"  # or it would touch the figures on its left
        page.text(top - 1, index, titled(column.label, column.unit, page.locale), f"header{side}")
        for row, cell in enumerate(column.values):
            looks = f"cell{side}" + " strong" * (row in strong) + " flagged" * (row in flagged)
            looks += " editable" * ((row, index) in formulas.editable)
            if formula := formulas.by_cell.get((row, index)):
                _write_formula(
                    page, top + row, index, column, cell, looks, formulas.written(formula)
                )
            else:
                _write_cell(page, top + row, index, column, cell, looks)
        if footed:
            footer = "" if column.footer is None else column.footer
            _write_cell(page, top + row_count(table), index, column, footer, f"cell strong{side}")
    if formulas.rates:
        page.text(top - 1, len(table.columns), words.RATE, "header right")
    for row, rate in formulas.rates.items():
        page.number(top + row, len(table.columns), rate, 2, "cell editable")
    page.row = top + row_count(table) + footed
    for remark in _remarks(table):
        page.paragraph(remark, "aside")


def _number(column: Column, cell: Cell) -> float | Decimal | None:
    if column.kind == "money" and isinstance(cell, str) and cell:
        return Decimal(cell)
    return cell if isinstance(cell, int | float) else None


def _write_cell(page: Page, row: int, index: int, column: Column, cell: Cell, looks: str) -> None:
    if column.kind == "status" and isinstance(cell, str) and cell in STATUS_LABELS:
        page.text(row, index, STATUS_LABELS[cell], f"{looks} {cell}")
    elif (number := _number(column, cell)) is not None:
        page.number(row, index, number, column.decimals, looks, bare=not column.unit)
    else:
        page.text(row, index, "" if cell == "" else column.display(cell, page.locale), looks)


def _write_formula(
    page: Page, row: int, index: int, column: Column, cell: Cell, looks: str, formula: str
) -> None:
    """With the note's value, for readers that compute nothing."""
    number = _number(column, cell)
    cached = column.display(cell, page.locale) if number is None else float(number)
    numbers = number_format(number or 0, column.decimals) if is_numeric(column) else "General"
    page.worksheet.write_formula(row, index, formula, page.book.format(looks, numbers), cached)


def _set_alone(placed: Placed) -> None:
    table, worksheet, top = placed.table, placed.page.worksheet, placed.top
    worksheet.freeze_panes(top, 1)
    worksheet.repeat_rows(top - 1)
    if table.formulas:
        placed.page.book.live.append((table.title, placed.page))
        worksheet.set_tab_color(f"#{ACCENT}")
    else:  # sorting would scramble formulas
        worksheet.autofilter(top - 1, 0, top - 1 + row_count(table), len(table.columns) - 1)
