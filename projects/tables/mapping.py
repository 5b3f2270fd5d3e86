"""Guesses which column of a sheet is which, and in what unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from calcnote import Inputs, Problem, Text, listing
from calcnote.inputs import InputField
from calcnote.units import CURRENCY
from projects.tables.cells import Cell, Cells, is_number
from projects.tables.spelling import bracketed, endings, folded, terse, unit_factor
from projects.tables.values import NUMERIC, cell_columns, cell_text, scalar_kind

MOST_TITLE_LINES = 30
MOST_COLUMNS = 1000
_IDENTIFIER_HEADERS = (
    "id",
    "identifiant",
    "identifier",
    "nom",
    "name",
    "n°",
    "no",
    "numéro",
    "code",
)
_SURE, _LIKELY, _WEAK = range(3)


@dataclass(frozen=True)
class ColumnMapping:
    """The sheet's column `index` gives the field `name`. Several may give one series."""

    index: int
    name: str
    unit: str = ""  # as written; "" for the field's own


@dataclass
class TableMapping:
    columns: list[ColumnMapping]
    first_row: int = 0  # of the data
    header_row: int | None = None


def column_letters(index: int) -> str:
    rest, letter = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


@cache
def _spellings(model: type[Inputs]) -> dict[str, list[tuple[int, InputField]]]:
    known: dict[str, list[tuple[int, InputField]]] = {}
    for column in cell_columns(model).values():
        spec = column.spec
        ranked = [(_SURE, word) for word in (column.name, spec.label.en, spec.label.fr)]
        ranked += [(_LIKELY, word) for word in (column.attribute, *spec.headers)]
        ranked += [
            (_LIKELY, stem) for stem, unit in endings(column.name) if unit_factor(unit, spec.unit)
        ]
        symbol = spec.symbol
        symbols = (symbol.en, symbol.fr) if isinstance(symbol, Text) else (symbol,)
        ranked += [(_WEAK, word) for word in symbols]
        if column.name == "id":
            ranked += [(_WEAK, word) for word in _IDENTIFIER_HEADERS]
        for rank, word in ranked:
            for key in filter(None, dict.fromkeys((folded(word), terse(word)))):
                known.setdefault(key, []).append((rank, column))
    return known


def _named(model: type[Inputs], name: str) -> list[tuple[int, InputField]]:
    known = _spellings(model)
    return known.get(folded(name)) or known.get(terse(name), [])


def _readings(model: type[Inputs], header: str) -> Iterator[tuple[int, InputField, str]]:
    """(rank, field, unit) for each field that the header may name."""
    in_brackets = bracketed(header)
    for rank, column in _named(model, header):
        # Folding drops signs such as % and ‰, which the brackets may hold.
        signs = in_brackets and not folded(in_brackets[1])
        yield rank, column, in_brackets[1] if in_brackets and signs else ""
    for name, unit in [in_brackets] if in_brackets else endings(header):
        for rank, column in _named(model, name):
            if unit_factor(unit, column.spec.unit):
                yield rank - (not folded(unit)), column, unit
            elif in_brackets:
                yield rank + _WEAK + 1, column, unit


def _matched(model: type[Inputs], row: Sequence[Cell]) -> list[tuple[int, ColumnMapping]]:
    candidates = sorted(
        (rank, index, order, column.name, unit)
        for index, cell in enumerate(row[:MOST_COLUMNS])
        if isinstance(cell, str) and 0 < len(cell) <= 200
        for order, (rank, column, unit) in enumerate(_readings(model, cell))
    )
    taken: dict[int, tuple[int, ColumnMapping]] = {}
    for rank, index, _, name, unit in candidates:
        if index not in taken and all(found.name != name for _, found in taken.values()):
            taken[index] = rank, ColumnMapping(index, name, "" if unit == "-" else unit)
    return [taken[index] for index in sorted(taken)]


def _mere_names(
    model: type[Inputs], cells: Cells, index: int, found: list[tuple[int, ColumnMapping]]
) -> bool:
    """`DE  D  E` is a pipe between two nodes, though `De` and `D` can both be headers."""
    row, below = cells.rows[index], cells.rows[index + 1 : index + 6]
    words = [folded(cell_text(row[item.index])) for _, item in found]
    if any(len(word) > 2 or word == "id" for word in words):
        return False
    columns = cell_columns(model)
    numeric = [item.index for _, item in found if scalar_kind(columns[item.name]) in NUMERIC]
    return not numeric or not all(
        any(is_number(cell_at(line, position)) for line in below) for position in numeric
    )


def _find_header(model: type[Inputs], cells: Cells) -> tuple[int | None, list[ColumnMapping]]:
    best: tuple[int | None, list[ColumnMapping]] = None, []
    filled = ((index, row) for index, row in enumerate(cells.rows) if any(c != "" for c in row))
    data_above = False
    for _, (index, row) in zip(range(MOST_TITLE_LINES), filled, strict=False):
        found = _matched(model, row)
        numbers = sum(map(is_number, row[:MOST_COLUMNS]))
        series = any(cell_columns(model)[item.name].kind == "series" for _, item in found)
        if len(found) == 1:  # one word is little: it may be a row's own name
            plausible = not (numbers or data_above) and (found[0][0] != _WEAK or len(row) > 1)
        else:
            plausible = len(found) > numbers or series
        if plausible and len(found) > len(best[1]) and not _mere_names(model, cells, index, found):
            best = index, [item for _, item in found]
        data_above = data_above or numbers > 0
    return best


def guess_mapping(
    model: type[Inputs], cells: Cells, order: Sequence[str] | None = None
) -> TableMapping:
    """Map by the header. Without one, the columns are the fields in `order`, or as declared."""
    columns = cell_columns(model)
    header_row, found = _find_header(model, cells)
    if header_row is None:
        names = [name for name in order or columns if name in columns]
        start = 0 if order else _first_filled_column(cells)
        found = [ColumnMapping(start + index, name) for index, name in enumerate(names)]
        mapping = TableMapping(found)
    else:
        mapping = TableMapping(found, header_row + 1, header_row)
        _take_unit_row(columns, cells, mapping)
    _spread_series(columns, cells, mapping)
    return mapping


def _first_filled_column(cells: Cells) -> int:
    firsts = (next((i for i, cell in enumerate(row) if cell != ""), None) for row in cells.rows)
    least = None
    for index in (index for index in firsts if index is not None):
        if not (least := index if least is None else min(least, index)):
            break
    return least or 0


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def _take_unit_row(columns: dict[str, InputField], cells: Cells, mapping: TableMapping) -> None:
    """Units may stand on a line of their own, under the header."""
    below = cells.rows[mapping.first_row] if mapping.first_row < len(cells.rows) else []
    written = {
        item.name: cell_text(cell_at(below, item.index)).strip("()[] ")
        for item in mapping.columns
        if scalar_kind(columns[item.name]) in NUMERIC
    }
    if any(map(is_number, below)) or not any(
        unit_factor(unit, columns[name].spec.unit) for name, unit in written.items() if unit
    ):
        return
    mapping.first_row += 1
    mapping.columns = [
        ColumnMapping(item.index, item.name, written.get(item.name, "").strip("-") or item.unit)
        for item in mapping.columns
    ]


def _spread_series(columns: dict[str, InputField], cells: Cells, mapping: TableMapping) -> None:
    """A series may go on to the right, one value in each column."""
    last = mapping.columns[-1] if mapping.columns else None
    if last is None or columns[last.name].kind != "series":
        return
    header = [] if mapping.header_row is None else cells.rows[mapping.header_row]
    for index in range(last.index + 1, min(max(map(len, cells.rows), default=0), MOST_COLUMNS)):
        title = cell_at(header, index)
        if title != "" and not is_number(title):
            break
        mapping.columns.append(ColumnMapping(index, last.name, last.unit))


def factor_of(column: InputField, written: str) -> float | None:
    """None when the header's unit cannot be converted to the field's."""
    unit = column.spec.unit
    if not written or scalar_kind(column) not in NUMERIC:
        return 1.0
    if CURRENCY in unit:  # any currency code is taken for the project's
        written = re.sub(r"^[A-Z]{3}\b", CURRENCY, written)
    return unit_factor(written, unit)


def left_out(cells: Cells, mapping: TableMapping) -> Iterator[Problem]:
    """Warnings that name what holds data and is not read."""
    header = [] if mapping.header_row is None else cells.rows[mapping.header_row]
    filled = {
        index for row in cells.rows[mapping.first_row :] for index, c in enumerate(row) if c != ""
    }
    if unknown := sorted(filled - {item.index for item in mapping.columns}):
        names = [
            cell_text(cell_at(header, index))[:60] or column_letters(index) for index in unknown
        ]
        message = Text(
            "These columns were not recognised, and are left out: {names}.",
            "Ces colonnes n'ont pas été reconnues et sont ignorées : {names}.",
        )
        yield Problem(message.format(names=listing(names)))
    for index, row in enumerate(cells.rows[: mapping.header_row or 0]):
        if any(map(is_number, row)):
            message = Text(
                "this line is above the header, and is left out.",
                "cette ligne, située au-dessus de l'en-tête, est ignorée.",
            )
            yield Problem(message, line=index + 1)
