"""A file to its sheets of cells, within limits that are checked before anything is unpacked."""

import io
import re
import zipfile
import zlib
from typing import Any
from xml.parsers import expat

from calcnote import InputError, Problem, Text, listing
from calcnote.files import check_size, decode
from calcnote.validation import located
from projects.tables.cells import (
    MOST_CELLS,
    MOST_LINES,
    Cell,
    Cells,
    split_text,
    too_large,
    trimmed,
)
from projects.tables.code_pages import garbled

MOST_UNPACKED_BYTES = 128 * 2**20
MOST_SHEETS = 100
_ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb"""\bt=["']e["']""")


def _unreadable(name: str) -> InputError:
    message = Text(
        "{name} cannot be read as a table. Save it as .xlsx, .ods or .csv, without a password.",
        "{name} n'est pas un tableau lisible. Enregistrez-le en .xlsx, .ods ou .csv, sans mot de passe.",
    )
    return InputError(message.format(name=name), field="file")


def read_cells(name: str, content: bytes) -> list[Cells]:
    """The sheets that hold something. The format is told from the content, not from the name."""
    check_size(name, len(content))
    if content.startswith((_ZIP, OLD_EXCEL)):
        sheets = _read_workbook(name, content)
    else:
        text = decode(content).rstrip("\0")
        if "\0" in text:
            raise _unreadable(name)
        sheets = [split_text(text, name=name.rpartition(".")[0] or name)]
        sheets[0].warnings += [Problem(located(name, doubt)) for doubt in garbled(content)]
    sheets = [sheet for sheet in sheets if any(cell != "" for row in sheet.rows for cell in row)]
    if not sheets:
        raise InputError(
            Text("{name} is empty.", "{name} est vide.").format(name=name), field="file"
        )
    return sheets


def _read_workbook(name: str, content: bytes) -> list[Cells]:
    from python_calamine import CalamineError, CalamineWorkbook

    sheets, cell_count = [], 0
    try:
        warnings = _inspect_archive(name, content) if content.startswith(_ZIP) else []
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if len(workbook.sheet_names) > MOST_SHEETS:
            raise too_large()
        for title in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(title)
            last_row, last_column = sheet.end or (0, 0)
            cell_count += (last_row + 1) * (last_column + 1)
            _check_extent(last_row + 1, cell_count)
            rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            sheets.append(Cells(rows, title, warnings=warnings))
    except (CalamineError, zipfile.BadZipFile, zlib.error, expat.ExpatError):
        raise _unreadable(name) from None
    except (OSError, EOFError, RuntimeError, ValueError):  # what zipfile makes of a damaged file
        raise _unreadable(name) from None
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # from Rust; it cannot be imported
            raise _unreadable(name) from None
        raise
    return sheets


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        return float(value)
    return trimmed(str(value))


def _check_extent(lines: int, cells: int) -> None:
    if lines > MOST_LINES or cells > MOST_CELLS:
        raise too_large()


def _inspect_archive(name: str, content: bytes) -> list[Problem]:
    """The reader allocates the whole rectangle of a sheet: one far cell would take gigabytes."""
    errors: list[str] = []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            message = Text(
                "{name} is larger than {limit} MB once unpacked.",
                "{name} dépasse {limit} Mo une fois décompressé.",
            )
            raise InputError(
                message.format(name=name, limit=MOST_UNPACKED_BYTES >> 20), field="file"
            )
        for member in archive.namelist():
            if member.lower() == "xl/workbook.bin":
                raise _unreadable(name)
            if member.lower() == "content.xml":
                _OdsExtent().check(archive.read(member))
            elif member.lower().endswith(".xml"):
                errors += _inspect_sheet(archive.read(member))
    message = Text(
        "Cells that hold a formula error, such as #DIV/0!, were read as empty: {cells}.",
        "Les cellules en erreur de formule, comme #DIV/0!, ont été lues comme vides : {cells}.",
    )
    return [Problem(message.format(cells=listing(errors)))] if errors else []


def _inspect_sheet(xml: bytes) -> list[str]:
    """Check the extent of an .xlsx sheet, and name its cells that hold an error."""
    errors, columns, lines = [], set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        columns.add(cell[1])
        lines = max(lines, int(cell[2][:9]))
        if _ERROR_CELL.search(cell[0]):
            errors.append((cell[1] + cell[2]).decode())
    width = 0
    for letter in max(columns, key=lambda letters: (len(letters), letters), default=b"").upper()[
        :9
    ]:
        width = width * 26 + letter - ord("A") + 1
    _check_extent(lines, lines * width)
    return errors


class _OdsExtent:
    """OpenDocument writes a run of equal rows or cells once, with its count."""

    def __init__(self) -> None:
        self.line = self.column = self.lines = self.width = self.earlier_cells = 0

    def check(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.earlier_cells += self.lines * self.width
            self.line = self.lines = self.width = 0
        elif tag == "table:table-row":
            self.line += abs(int(attributes.get("table:number-rows-repeated", 1)))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.lines, self.width = self.line, max(self.width, self.column)
                _check_extent(self.lines, self.earlier_cells + self.lines * self.width)
