"""The worksheets that open a workbook: the summary, and the register of checks."""

from collections.abc import Sequence

from calcnote.checks import RELATION_SIGNS, Check
from calcnote.note import Paragraph
from calcnote.registry import CALCULATIONS
from calcnote.text import Label, Locale, Quantity
from reports import words as report_words
from reports.description import Chapter, CheckLine, Cover, Report, SheetResult
from reports.excel import words
from reports.excel.book import Page, cautions, printed_decimals
from reports.excel.inputs import result_given
from reports.outline import offenders, verdict

_VALUE, _UNIT = report_words.DOCUMENT["value"], report_words.DOCUMENT["unit"]


def write_value(page: Page, row: int, column: int, value: Quantity | Label) -> None:
    """A number has its unit in the next column."""
    if isinstance(value, Quantity):
        page.number(row, column, value.value, value.decimals, bare=not value.unit)
        page.text(row, column + 1, page.locale.unit(value.unit, value.value), "cell indented")
    else:
        page.text(row, column, value, "cell right")


def write_header(page: Page, titles: Sequence[Label], column: int) -> int:
    """`column` heads values and the next their units, aligned as `write_value` aligns them."""
    row = page.line(titles, "header")
    page.text(row, column, titles[column], "header right")
    page.text(row, column + 1, titles[column + 1], "header indented")
    return row


def sides(check: Check) -> tuple[Quantity, Quantity]:
    """The whole value, to be shown with the digits that the note prints, and the limit."""
    printed, limit = check.figures()
    decimals = printed.decimals
    if decimals is None and printed.value is not None:
        decimals = printed_decimals(printed.value)
    return Quantity(check.value, check.unit, decimals), limit


def check_remarks(line: CheckLine, locale: Locale) -> str:
    check, say = line.check, locale.text
    remarks = [offenders(check, locale)]
    if line.acceptance:
        remarks.append(say(line.acceptance.sentence))
    elif line.status == "fail" and check.remedy:
        remarks.append(f"{say(report_words.REMEDY)} {say(check.remedy)}")
    return "\n".join(filter(None, remarks))


def write_summary(page: Page, report: Report, index: list[tuple[SheetResult, Page]]) -> None:
    cover = report.cover
    page.set_widths((38, 42, 19, 12, 44))
    page.heading(cover.title or cover.kind, "title")
    if cover.project:
        page.line([cover.project], "heading")
    page.line([cover.kind], "aside")
    for caution in cautions(cover):
        page.line([caution], "fail")
    if cover.out_of_date:
        page.paragraph(report_words.DOCUMENT["stale-reason"])
    _title_block(page, cover)
    if page.book.live:
        page.heading(words.LIVE_TABLES)
    for title, target in page.book.live:
        page.link(page.line([""]), title, target)
    if report.chapters and report.chapters[0].title == report_words.SUMMARY:
        _write_words(page, report.chapters[0])
    page.heading(words.SHEETS)
    write_header(page, [words.SHEET, words.KEY_FIGURE, _VALUE, _UNIT, words.CHECKS], 2)
    for sheet, target in index:
        _index_line(page, sheet, target)
    if report.register:
        page.row += 1
        status, sentence = verdict([line.check for line in report.register], page.locale)
        page.paragraph(sentence, status)


def _write_words(page: Page, chapter: Chapter) -> None:
    """The sentences of the report's own summary."""
    paragraphs = [block for block in chapter.content if isinstance(block, Paragraph)]
    if paragraphs:
        page.heading(chapter.title)
    for block in paragraphs:
        page.paragraph(block.text, "not-evaluated" * block.warning)
    for part in chapter.parts:
        _write_words(page, part)


def _title_block(page: Page, cover: Cover) -> None:
    page.row += 1
    if cover.office:
        page.line([words.OFFICE, "\n".join(filter(None, (cover.office, cover.office_address)))])
    for fact in cover.facts(page.locale):
        page.line(fact)
    if cover.revisions:
        page.row += 1
        keys = ("letter", "purpose", "date", "author", "checker")
        page.line([report_words.REVISION[key] for key in keys], "header")
        for revision in reversed(cover.revisions):
            page.line([getattr(revision, key) for key in keys])


def _index_line(page: Page, sheet: SheetResult, target: Page) -> None:
    row, note = page.line([""] * 5), sheet.note
    page.link(row, sheet.name, target)
    path = CALCULATIONS[sheet.calculation].key_figure if sheet.calculation in CALCULATIONS else ""
    for output in note.outputs:
        if output.path == path and (figure := result_given(note, output, worded=True)):
            page.text(row, 1, figure.label)
            write_value(page, row, 2, figure.value)
    if note.checks:
        status, sentence = verdict(note.checks, page.locale)
        page.text(row, 4, sentence, f"cell {status}")


def write_register(page: Page, register: list[CheckLine]) -> None:
    page.set_widths((26, 48, 15, 14, 13, 9, 13, 10, 60))
    page.heading(report_words.REGISTER, "title")
    titles = [words.SHEET, report_words.CHECK, report_words.OUTCOME, words.ELEMENT]
    top = write_header(page, [*titles, "", "", words.LIMIT, _UNIT, words.REMARKS], 6)
    for column, title in enumerate((_VALUE, words.RELATION), 4):
        page.text(top, column, title, "header right")
    for line in register:
        check, remarks = line.check, check_remarks(line, page.locale)
        element = check.element if check.relation else check.comparison()
        row = page.line([line.subject, check.label, "", element, "", "", "", "", remarks])
        page.text(row, 2, line.outcome, f"cell {line.status}")
        if check.relation:
            value, limit = sides(check)
            page.number(row, 4, value.value, value.decimals)
            page.text(row, 5, RELATION_SIGNS[check.relation], "cell right")
            write_value(page, row, 6, limit)
    page.worksheet.freeze_panes(top + 1, 0)
    page.worksheet.repeat_rows(top)
    page.worksheet.autofilter(top, 0, page.row - 1, 8)
