"""The text of a table's cells, the same in every medium."""

from calcnote.checks import STATUS_LABELS
from calcnote.tables import Column, Table
from calcnote.text import Locale
from reports import words


def cell_texts(column: Column, locale: Locale) -> list[str]:
    if column.kind == "status":
        return [locale.text(STATUS_LABELS.get(str(value), "")) for value in column.values]
    return [column.display(value, locale) for value in column.values]


def footer_texts(table: Table, locale: Locale) -> list[str]:
    """Empty where no column has a footer."""
    texts = [
        "" if column.footer is None else column.display(column.footer, locale)
        for column in table.columns
    ]
    if not any(texts):
        return []
    return [texts[0] or locale.text(words.TOTAL), *texts[1:]]


def row_count(table: Table) -> int:
    return len(table.columns[0].values) if table.columns else 0


def is_numeric(column: Column) -> bool:
    return column.kind in ("number", "money")
