"""Each kind of block as HTML."""

from collections.abc import Sequence
from html import escape
from typing import cast

from calcnote.checks import STATUS_LABELS, Check
from calcnote.layout import name_box
from calcnote.note import Block, Equation, Given, Heading, Paragraph, Step
from calcnote.tables import Table
from calcnote.text import Locale, Quantity
from reports import words
from reports.formulas import method_remark, statements
from reports.html.figures import figure_html
from reports.html.mathml import mathml, statement_html
from reports.html.tables import table_html
from reports.outline import offenders, runs


def blocks_html(blocks: Sequence[Block], locale: Locale) -> str:
    return "".join(_run(run, locale) for run in runs(blocks))


def _run(run: list[Block], locale: Locale) -> str:
    match block := run[0]:
        case Heading():
            return f"<h3>{escape(locale.text(block.text))}</h3>"
        case Paragraph():
            return f'<p class="note-text">{escape(locale.text(block.text))}</p>'
        case Given():
            rows = "".join(_given(given, locale) for given in cast(list[Given], run))
            return f'<table class="note-givens"><tbody>{rows}</tbody></table>'
        case Check():
            rows = "".join(_check(check, locale) for check in cast(list[Check], run))
            return f'<table class="note-checks"><tbody>{rows}</tbody></table>'
        case Step() | Equation():
            return _formula(block, locale)
        case Table():
            return table_html(block, locale)
        case _:
            return figure_html(block, locale)


def _given(given: Given, locale: Locale) -> str:
    name, value = locale.text(given.symbol), given.value
    symbol = f"<math>{mathml(name_box(name))}</math>" if name else ""
    if isinstance(value, Quantity):
        number = locale.number(value.value, value.decimals)
        cells = (
            f'<td class="note-symbol">{symbol}</td><td class="number">{number}</td>'
            f'<td class="note-unit">{escape(locale.unit(value.unit, value.value))}</td>'
        )
    else:
        cells = f'<td colspan="3" class="note-stated">{symbol} {escape(locale.text(value))}</td>'
    source = f" <small>{escape(locale.text(given.source))}</small>" if given.source else ""
    return f'<tr><th scope="row">{escape(locale.text(given.label))}{source}</th>{cells}</tr>'


def _formula(block: Step | Equation, locale: Locale) -> str:
    source = f" <small>{escape(locale.text(block.source))}</small>" if block.source else ""
    lines = "".join(statement_html(line, locale) for line in statements(block, locale))
    remark = method_remark(block, locale)
    remark = remark and f'<p class="note-remark">{escape(remark)}</p>'
    label = escape(locale.text(block.label))
    return f'<div class="note-step"><p class="note-label">{label}{source}</p>{lines}{remark}</div>'


def _badge(check: Check, locale: Locale) -> str:
    return f'<span class="badge {check.status}">{locale.text(STATUS_LABELS[check.status])}</span>'


def _check(check: Check, locale: Locale) -> str:
    return (
        f'<tr><th scope="row">{escape(locale.text(check.label))}</th>'
        f"<td>{escape(locale.text(check.comparison()))}</td><td>{_badge(check, locale)}</td></tr>"
    )


def check_alert(check: Check, locale: Locale) -> str:
    """All that the engineer needs to act on a check that is not met."""
    html = (
        f"<p>{_badge(check, locale)} <strong>{escape(locale.text(check.label))}</strong> "
        f"<span>{escape(locale.text(check.comparison()))}</span></p>"
    )
    if names := offenders(check, locale):
        html += f'<p class="note-remark">{escape(names)}</p>'
    if check.remedy and check.status == "fail":
        html += f"<p><em>{locale.text(words.REMEDY)}</em> {escape(locale.text(check.remedy))}</p>"
    return f'<div class="note-alert note-{check.status}">{html}</div>'
