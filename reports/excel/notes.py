"""One sheet of the study: its results, its steps, its checks and its inputs, then its tables."""

from collections.abc import Iterable

from calcnote.layout import formula, plain, substitution
from calcnote.note import Block, Equation, Given, Heading, Paragraph, Step
from calcnote.tables import Table
from calcnote.text import Label, Quantity
from reports import words as report_words
from reports.description import CheckLine, SheetResult
from reports.excel import words
from reports.excel.book import Book, Page
from reports.excel.formulas import Placed
from reports.excel.inputs import input_givens, input_tables, result_given
from reports.excel.summary import check_remarks, sides, write_header, write_value
from reports.excel.tables import write_tables
from reports.formulas import method_remark

_WIDTHS = (50, 14, 18, 11, 42, 46, 30)
_VALUE = 2  # the column; the unit is in the next
_ITEM, _SYMBOL, _NUMBER, _UNIT, _SOURCE = (
    report_words.DOCUMENT[key] for key in ("quantity", "symbol", "value", "unit", "source")
)


class NoteSheets:
    def __init__(self, book: Book, sheet: SheetResult, register: list[CheckLine]) -> None:
        self._book, self._sheet, self._page = book, sheet, book.page(sheet.name)
        self._accepted = [x for x in register if x.acceptance and x.subject in ("", sheet.name)]
        self._placed: dict[int, Placed] = {}

    def write(self) -> Page:
        page, sheet, note = self._page, self._sheet, self._sheet.note
        tables = [block for block in note.blocks if isinstance(block, Table) and block.columns]
        typed = [table for table in input_tables(sheet) if table.columns]
        placed = write_tables(self._book, sheet.name, [*tables, *typed])
        self._placed = {id(item.table): item for item in placed}
        page.set_widths(_WIDTHS)
        page.heading(sheet.name, "title")
        titles = [_ITEM, _SYMBOL, _NUMBER, _UNIT, words.FORMULA, words.VALUES, _SOURCE]
        write_header(page, titles, _VALUE)
        page.worksheet.freeze_panes(page.row, 0)
        page.worksheet.repeat_rows(page.row - 1)
        opening = [block for block in note.blocks if block.detail == "finding"]
        self._section(report_words.SUMMARY, opening)
        self._section("", (block for block in note.blocks if block.detail != "finding"))
        self._checks()
        results = (result_given(note, output) for output in note.outputs)
        self._section(words.RESULTS, filter(None, results))
        self._section(words.INPUTS, [*input_givens(sheet), *typed])
        return page

    def _section(self, title: Label, blocks: Iterable[Block]) -> None:
        """A heading waits for something to stand under it: figures and checks do not."""
        page, waiting = self._page, {1: title} if title else {}
        for block in blocks:
            if isinstance(block, Heading):
                waiting = {level: text for level, text in waiting.items() if level < block.level}
                waiting[block.level] = block.text
            elif isinstance(block, Paragraph | Given | Step | Equation | Table):
                for level in sorted(waiting):
                    page.heading(waiting.pop(level), "heading" if level == 1 else "subheading")
                self._block(block)

    def _block(self, block: Paragraph | Given | Step | Equation | Table) -> None:
        page, locale = self._page, self._page.locale
        match block:
            case Paragraph():
                warning = f"{locale.text(report_words.WARNING)}. " * block.warning
                page.paragraph(warning + locale.text(block.text), "not-evaluated" * block.warning)
            case Given():
                self._line(block.label, block.symbol, block.value, "", "", block.source)
            case Step():
                texts = (plain(way(block.expression, locale)) for way in (formula, substitution))
                self._line(block.label, block.symbol, block.value, *texts, block.source)
                if block.converted:
                    self._line(words.CONVERTED, block.symbol, block.converted, "", "", "")
            case Equation():
                sides = " = ".join(plain(formula(x, locale)) for x in (block.left, block.right))
                remark = method_remark(block, locale)
                self._line(
                    block.label, block.symbol, block.value or "", sides, remark, block.source
                )
            case Table() if block.columns:
                target = self._placed[id(block)]
                row = page.line([""] * len(_WIDTHS))
                page.link(row, block.title, target.page, target.top - 2)

    def _line(self, label: Label, symbol: Label, value: Quantity | Label, *others: Label) -> int:
        row = self._page.line([label, symbol, "", "", *others])
        write_value(self._page, row, _VALUE, value)
        return row

    def _checks(self) -> None:
        page, checks = self._page, self._sheet.note.checks
        if not checks:
            return
        page.heading(words.CHECKS)
        titles = [report_words.CHECK, report_words.OUTCOME, _NUMBER, _UNIT, report_words.COMPARISON]
        write_header(page, [*titles, words.REMARKS, ""], _VALUE)
        for check in checks:
            line = next((x for x in self._accepted if x.check == check), CheckLine(check))
            value = sides(check)[0] if check.relation else ""
            remarks = check_remarks(line, page.locale)
            row = self._line(check.label, "", value, check.comparison(), remarks, "")
            page.text(row, 1, line.outcome, f"cell {line.status}")
