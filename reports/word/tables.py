"""Tables: of results, of givens and of checks."""

from collections.abc import Iterator
from itertools import groupby

from calcnote.layout import name_box
from calcnote.note import Given
from calcnote.tables import Column, Table
from calcnote.text import Locale, Quantity
from reports import words
from reports.cells import cell_texts, footer_texts, is_numeric
from reports.description import CheckLine
from reports.formulas import lettering
from reports.office import SHADE, STATES
from reports.outline import offenders
from reports.pdf.items import Item
from reports.pdf.pages import PORTRAIT
from reports.pdf.tables import table_items
from reports.word import markup
from reports.word.markup import AFTER_TABLE, KEEP_WITH_NEXT, RIGHT, paragraph, run
from reports.word.sections import text_width
from reports.word.styles import TABLE_SIZES, state_style, table_style

_MOST_ROWS_KEPT_TOGETHER = 15


def _stays_with_next(row: int, count: int) -> bool:
    """A short table stays whole; a long one leaves no row alone at either end."""
    return row < count - 1 and (count <= _MOST_ROWS_KEPT_TOGETHER or row < 2 or row == count - 2)


def stated(status: str, text: str) -> str:
    return run(f"{STATES[status].sign}\u00a0{text}", state_style(status))


def text_cell(content: str, properties: str = "", span: int = 1, fill: str = "") -> str:
    return markup.cell(paragraph(content, table_style(TABLE_SIZES[-1]), properties), span, fill)


def results(table: Table, locale: Locale) -> Iterator[tuple[Item, str]]:
    """Each part of a table as the PDF fits it, with its XML. Parts repeat the first column."""
    footers, start = footer_texts(table, locale), 1
    for fit in table_items(table, locale):
        end = start + len(fit["columns"]) - 1
        chosen, start = [0, *range(start, end)], end
        # Calibri's figures are a little wider than the PDF's.
        size = max(size for size in TABLE_SIZES if size <= max(fit["size"] - 0.5, TABLE_SIZES[0]))
        columns = [
            _cells(table, table.columns[n], footers[n : n + 1], table_style(size), locale)
            for n in chosen
        ]
        rows = [markup.row(list(c), header=not n) for n, c in enumerate(zip(*columns, strict=True))]
        shares = [column["width"] for column in fit["columns"]]
        xml = markup.table(rows, shares, text_width(fit["landscape"]))
        yield fit, xml + (paragraph(run(fit["remark"]), "Remark") if fit["remark"] else AFTER_TABLE)


def _cells(
    table: Table, column: Column, footer: list[str], style: str, locale: Locale
) -> list[str]:
    """From the title down to the footer."""
    strong, flagged = set(table.strong_rows), set(column.flagged)
    title = locale.text(column.label) + f"\n({locale.unit(column.unit)})" * bool(column.unit)
    contents = [(run(title), "")]
    for row, text in enumerate(cell_texts(column, locale)):
        if column.kind == "status" and text:
            content = stated(str(column.values[row]), text)
        elif row in flagged:
            content = stated("flagged", text)
        else:
            content = run(text, "Strong" * (row in strong))
        contents.append((content, SHADE * (row in strong)))
    contents += [(run(text, "Strong"), SHADE) for text in footer]
    side, count = RIGHT * is_numeric(column), len(contents)
    return [
        markup.cell(
            paragraph(content, style, KEEP_WITH_NEXT * _stays_with_next(row, count) + side),
            fill=fill,
        )
        for row, (content, fill) in enumerate(contents)
    ]


def sourced(label: str, source: str) -> str:
    return run(label) + run(source and f"   {source}", "Aside")


def _symbol(name: str) -> str:
    """As formatted text: hundreds of tiny equations would slow the document for nothing."""
    box = name_box(name)
    prefix, letter, primes = lettering(box.text)
    return run(prefix) + run(letter, "Emphasis") + run(primes) + run(box.subscript, "Subscript")


def givens(rows: list[Given], locale: Locale) -> str:
    lines = []
    for row, given in enumerate(rows):
        keep = KEEP_WITH_NEXT * _stays_with_next(row, len(rows))
        label = text_cell(sourced(locale.text(given.label), locale.text(given.source)), keep)
        symbol, value = _symbol(locale.text(given.symbol)), given.value
        if isinstance(value, Quantity):
            number = text_cell(run(locale.number(value.value, value.decimals)), RIGHT)
            cells = [text_cell(symbol), number, text_cell(run(locale.unit(value.unit)))]
        else:
            cells = [text_cell((symbol and symbol + run(" ")) + run(locale.text(value)), span=3)]
        lines.append(markup.row([label, *cells]))
    return markup.table(lines, [280, 54, 76, 66], PORTRAIT[0], header=False) + AFTER_TABLE


def checks(lines: list[CheckLine], locale: Locale, *, register: bool) -> str:
    """The register has titles and groups its lines by subject; elsewhere a line is tinted."""
    say, rows = locale.text, []
    if register:
        titles = (words.CHECK, words.COMPARISON, words.OUTCOME)
        rows.append(
            markup.row([text_cell(run(say(t)), KEEP_WITH_NEXT) for t in titles], header=True)
        )
    for subject, group in groupby(lines, lambda line: say(line.subject)):
        if subject:
            rows.append(markup.row([text_cell(run(subject, "Strong"), KEEP_WITH_NEXT, 3, SHADE)]))
        for line in group:
            fill, keep = "" if register else STATES[line.status].soft, bool(line.acceptance)
            contents = (
                run(say(line.check.label)),
                run(say(line.check.comparison())),
                stated(line.status, say(line.outcome)),
            )
            rows.append(
                markup.row([text_cell(c, KEEP_WITH_NEXT * keep, 1, fill) for c in contents])
            )
            if line.acceptance:
                reason = run(say(line.acceptance.sentence), "Emphasis")
                rows.append(markup.row([text_cell(reason, span=3, fill=STATES["accepted"].soft)]))
    return (
        markup.table(rows, [210, 186, 80], PORTRAIT[0], header=register) + AFTER_TABLE
        if rows
        else ""
    )


def alert(line: CheckLine, locale: Locale) -> str:
    """The runs of a panel that gives an unmet check with its remedy."""
    say, check = locale.text, line.check
    runs = stated(line.status, say(line.outcome)) + run(f"   {say(check.label)}", "Strong")
    runs += sourced("", say(line.subject))
    remedy = f"{say(words.REMEDY)} {say(check.remedy)}" * (
        line.status == "fail" and bool(check.remedy)
    )
    for text, style in (
        (say(check.comparison()), ""),
        (offenders(check, locale), "Aside"),
        (remedy, ""),
        (say(line.acceptance.sentence) if line.acceptance else "", "Emphasis"),
    ):
        runs += run(text and f"\n{text}", style)
    return runs
