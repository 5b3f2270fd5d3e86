"""Tables: of results, of givens and of checks."""

from collections.abc import Iterator
from itertools import groupby

from calcnote.checks import Check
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
from reports.word.markup import AFTER_TABLE, CENTRE, KEEP_WITH_NEXT, RIGHT, paragraph, run
from reports.word.sections import text_width
from reports.word.styles import TABLE_SIZES, state_style, table_style

_MOST_ROWS_KEPT_TOGETHER = 15
_REGISTER_SHARES: list[float] = [176, 72, 74, 72, 82]
_REGISTER_SIDES = ("", RIGHT, RIGHT, CENTRE, "")
_CLEAR_OF_FIGURES = '<w:ind w:left="160"/>'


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
        style, columns = table_style(size), []
        for rank, n in enumerate(chosen):
            column, is_clear = table.columns[n], rank in fit["indented"]
            side = RIGHT if is_numeric(column) else _CLEAR_OF_FIGURES * is_clear
            contents = _contents(table, column, footers[n : n + 1], locale)
            columns.append(_cells(contents, style, side, remarked=bool(fit["remark"])))
        rows = [markup.row(list(c), header=not n) for n, c in enumerate(zip(*columns, strict=True))]
        shares = [column["width"] for column in fit["columns"]]
        xml = markup.table(rows, shares, text_width(fit["landscape"]))
        yield fit, xml + (paragraph(run(fit["remark"]), "Remark") if fit["remark"] else AFTER_TABLE)


def _contents(
    table: Table, column: Column, footer: list[str], locale: Locale
) -> list[tuple[str, str]]:
    """The runs and the fill of each cell, from the title down to the footer."""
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
    return contents + [(run(text, "Strong"), SHADE) for text in footer]


def _cells(contents: list[tuple[str, str]], style: str, side: str, *, remarked: bool) -> list[str]:
    count = len(contents) + remarked  # a remark stays under its table, like a last row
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
            cells = [
                text_cell(symbol),
                number,
                text_cell(run(locale.unit(value.unit, value.value))),
            ]
        else:
            cells = [text_cell((symbol and symbol + run(" ")) + run(locale.text(value)), span=3)]
        lines.append(markup.row([label, *cells]))
    return markup.table(lines, [280, 54, 76, 66], PORTRAIT[0], header=False) + AFTER_TABLE


def checks(rows: list[Check], locale: Locale) -> str:
    lines = []
    for line in map(CheckLine, rows):
        texts = (run(locale.text(text)) for text in (line.check.label, line.check.comparison()))
        contents = (*texts, stated(line.status, locale.text(line.outcome)))
        lines.append(markup.row([text_cell(c, fill=STATES[line.status].soft) for c in contents]))
    return markup.table(lines, [210, 186, 80], PORTRAIT[0], header=False) + AFTER_TABLE


def register(lines: list[CheckLine], locale: Locale) -> str:
    """Grouped by subject, with each acceptance under its check."""
    say, span = locale.text, len(_REGISTER_SHARES)
    titles = zip((words.CHECK, *words.SIDES, words.OUTCOME), _REGISTER_SIDES, strict=True)
    header = [text_cell(run(say(title)), KEEP_WITH_NEXT + side) for title, side in titles]
    rows = [markup.row(header, header=True)]
    for subject, group in groupby(lines, lambda line: say(line.subject)):
        if subject:
            name = text_cell(run(subject, "Strong"), KEEP_WITH_NEXT, span, SHADE)
            rows.append(markup.row([name]))
        for line in group:
            rows.append(markup.row(_register_cells(line, locale)))
            if line.acceptance:
                reason = run(say(line.acceptance.sentence), "Emphasis")
                rows.append(markup.row([text_cell(reason, "", span, STATES["accepted"].soft)]))
    return markup.table(rows, _REGISTER_SHARES, PORTRAIT[0]) + AFTER_TABLE


def _register_cells(line: CheckLine, locale: Locale) -> list[str]:
    """A check without figures lends their room to its name, or to the elements that fail it."""
    keep = KEEP_WITH_NEXT * bool(line.acceptance)
    texts = [run(locale.text(text)) for text in (line.check.label, *line.check.sides())]
    label, value, _, element = texts
    if value:
        cells = [text_cell(c, keep + side) for c, side in zip(texts, _REGISTER_SIDES, strict=False)]
    elif element:
        cells = [text_cell(label, keep), text_cell(element, keep, 3)]
    else:
        cells = [text_cell(label, keep, 4)]
    return [*cells, text_cell(stated(line.status, locale.text(line.outcome)), keep)]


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
