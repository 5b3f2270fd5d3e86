"""Worksheets and their cells. Text is only ever written as text, so none becomes a formula."""

import math
import re
import textwrap
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_rowcol_to_cell

from calcnote.numbers import format_number
from calcnote.text import Label, Locale
from reports import words
from reports.description import Cover
from reports.office import ACCENT, ACCENT_SOFT, MUTED, RULE, SHADE, STATES, legible, shortened

_LONGEST_NAME = 31  # in UTF-16 units
_LONGEST_TEXT = 32_767
_FORBIDDEN_IN_NAMES = re.compile(r"[\[\]:*?/\\]|[^\x00-\uffff]")
_LINE_HEIGHT, _TALLEST_ROW = 13.5, 409
_A4 = 9
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": f"#{ACCENT}"},
    "heading": {"bold": True, "font_size": 12, "font_color": f"#{ACCENT}"},
    "subheading": {"bold": True, "font_color": f"#{ACCENT}"},
    "header": {"bold": True, "bg_color": f"#{ACCENT_SOFT}", "text_wrap": True, "valign": "bottom"}
    | {"top": 1, "bottom": 1, "top_color": f"#{ACCENT}", "bottom_color": f"#{ACCENT}"},
    "cell": {"bottom": 1, "bottom_color": f"#{RULE}", "text_wrap": True},
    "wrapped": {"text_wrap": True},
    "right": {"align": "right"},
    "indented": {"align": "left", "indent": 1},
    "strong": {"bold": True, "bg_color": f"#{SHADE}"},
    "aside": {"italic": True, "font_color": f"#{MUTED}"},
    "link": {"underline": 1, "font_color": f"#{ACCENT}"},
    "editable": {"bg_color": "#FFF9DB"},
    **{name: {"font_color": f"#{s.colour}", "bold": name != "pass"} for name, s in STATES.items()},
}


def printed_decimals(value: float | Decimal) -> int | None:
    """Of a value whose note sets no number of them; none if it prints with a power of ten."""
    mantissa, _, exponent = format_number(value, "en").partition("×")
    return None if exponent else len(mantissa.partition(".")[2])


def number_format(value: float | Decimal, decimals: int | None, *, bare: bool = False) -> str:
    """Shows the digits that the note prints. The cell keeps them all.

    A whole number that is `bare` of a unit may be a year, which takes no thousands separator.
    """
    if decimals is None and (decimals := printed_decimals(value)) is None:
        return "0.0##E+00"
    if bare and not decimals and -10_000 < value < 10_000:
        return "0"
    return "#,##0." + "0" * decimals if decimals > 0 else "#,##0"


def _abridged(name: str, most: int) -> str:
    """Cut in the middle: the names of like sheets differ by their start or by their end."""
    line, end = " ".join(legible(name).split()), most // 3
    if len(line) <= most:
        return line
    # Whole words, where one end holds any.
    tail = line[-end - 3 :].partition(" ")[2] or line[-end:]
    head = line[: most - len(tail)].rpartition(" ")[0] or line[: most - len(tail) - 1]
    return f"{head}…{tail}"


def worksheet_name(wanted: str, taken: set[str], ending: str = "") -> str:
    """Within Excel's rules, and unlike any of `taken`, which are case-folded."""
    stem, copies = _FORBIDDEN_IN_NAMES.sub(" ", wanted).replace("'", "’"), 1
    stem = re.sub("_(?=x[0-9a-fA-F]{4}_)", " ", stem)  # Excel would read a character's code
    while True:
        tail = ending + f" ({copies})" * (copies > 1)
        name = (_abridged(stem, _LONGEST_NAME - len(tail)) or "–") + tail
        if name.upper().casefold() not in taken:
            return name
        copies += 1


class Book:
    def __init__(self, workbook: Workbook, cover: Cover, locale: Locale) -> None:
        self.cover, self.locale, self._workbook = cover, locale, workbook
        self.live: list[tuple[Label, Page]] = []  # the summary points to these first
        self._names = {"history", "historique"}  # Excel keeps these for itself
        self._formats: dict[tuple[str, str], Format] = {}

    def page(self, wanted: Label, ending: str = "") -> "Page":
        name = worksheet_name(self.locale.text(wanted), self._names, ending)
        self._names.add(name.upper().casefold())
        return Page(self, self._workbook.add_worksheet(name))

    def format(self, looks: str, numbers: str = "General") -> Format:
        """`looks` are names of `_LOOKS`, parted by spaces."""
        if (looks, numbers) not in self._formats:
            properties = {"font_size": 10, "valign": "top", "num_format": numbers}
            for look in looks.split():
                properties |= _LOOKS[look]
            self._formats[looks, numbers] = self._workbook.add_format(properties)
        return self._formats[looks, numbers]


class Page:
    """A worksheet, written downwards: `row` is the next free one."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book, self.locale, self.worksheet = book, book.locale, worksheet
        self.row = 0
        self._widths: Sequence[float] = ()
        self._lines: dict[int, int] = {}  # of the rows that hold wrapped text
        worksheet.hide_gridlines(2)
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # names such as "12"
        worksheet.set_paper(_A4)
        worksheet.fit_to_pages(1, 0)
        worksheet.set_margins(left=0.5, right=0.5)
        project = shortened(book.cover.project or book.cover.title, 60).replace("&", "&&")
        marks = " · ".join(map(self.locale.text, cautions(book.cover)))
        worksheet.set_header(f"&L{project}&R{marks}")
        worksheet.set_footer("&L&A&R&P / &N")

    def reference(self, cells: str) -> str:
        return f"'{self.worksheet.name}'!{cells}"

    def set_widths(self, widths: Sequence[float]) -> None:
        """In characters."""
        self._widths = widths
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        if sum(widths) > 125:
            self.worksheet.set_landscape()

    def text(self, row: int, column: int, label: Label | None, looks: str = "cell") -> None:
        text, style = legible(self.locale.text(label))[:_LONGEST_TEXT], self.book.format(looks)
        if looks.startswith(("cell", "header")):
            self._make_room(row, text, self._widths[column])
        if not text:
            self.worksheet.write_blank(row, column, None, style)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take it for its own markup. In two runs, it is escaped.
            self.worksheet.write_rich_string(row, column, text[:1], style, text[1:], style)
        else:
            self.worksheet.write_string(row, column, text, style)

    def _make_room(self, row: int, text: str, width: float) -> None:
        """Spreadsheets do not all fit a row to its wrapped text, and none does for merged cells."""
        if len(text) < width and "\n" not in text:
            return
        lines = sum(len(textwrap.wrap(line, int(width))) or 1 for line in text.split("\n"))
        if lines > self._lines.get(row, 1):
            self._lines[row] = lines
            self.worksheet.set_row(row, min(_LINE_HEIGHT * lines + 2, _TALLEST_ROW))

    def number(
        self,
        row: int,
        column: int,
        value: float | Decimal | None,
        decimals: int | None,
        looks: str = "cell",
        *,
        bare: bool = False,
    ) -> None:
        if value is None or not math.isfinite(value):
            self.text(row, column, self.locale.number(None), f"{looks} right")
        else:
            shown = number_format(value, decimals, bare=bare)
            if "flagged" in looks:
                shown = f'"▲ "{shown};"▲ "-{shown}'
            style = self.book.format(looks, shown)
            self.worksheet.write_number(row, column, float(value), style)

    def line(self, labels: Sequence[Label | None], looks: str = "cell") -> int:
        """Returns the row written."""
        for column, label in enumerate(labels):
            self.text(self.row, column, label, looks)
        self.row += 1
        return self.row - 1

    def heading(self, label: Label, looks: str = "heading") -> None:
        self.row += self.row > 0
        self.line([label], looks)

    def paragraph(self, label: Label, looks: str = "") -> None:
        """Across the columns."""
        text, last = self.locale.text(label), len(self._widths) - 1
        if last > 0:
            self.worksheet.merge_range(self.row, 0, self.row, last, "", self.book.format(looks))
        self._make_room(self.row, text, sum(self._widths))
        self.line([text], f"wrapped {looks}")

    def link(self, row: int, label: Label, target: "Page", target_row: int = 0) -> None:
        """In the first column."""
        place = target.reference(xl_rowcol_to_cell(target_row, 0))
        self.worksheet.write_url(row, 0, f"internal:{place}")
        self.text(row, 0, label, "cell link")


def cautions(cover: Cover) -> list[Label]:
    marks = ((words.DRAFT, cover.draft), (words.DOCUMENT["stale"], cover.out_of_date))
    return [mark for mark, applies in marks if applies]
