"""Blocks as the plain data that typst/blocks.typ sets."""

from typing import Any

from calcnote.layout import Box, name_box
from calcnote.note import Equation, Given, Paragraph, Step
from calcnote.text import Locale, Quantity
from reports import words
from reports.description import CheckLine
from reports.formulas import lettering, method_remark, scientific, statements
from reports.numbering import Title
from reports.outline import offenders

Item = dict[str, Any]


def heading(title: Title, locale: Locale) -> Item:
    named = title.annex and title.level == 1
    return {
        "kind": "heading",
        "text": locale.text(title.text),
        "level": title.level,
        "number": f"{locale.text(words.DOCUMENT['annex'])} {title.number}"
        if named
        else title.number,
        "annex": title.annex,
        "new_page": title.new_page,
    }


def paragraph(block: Paragraph, locale: Locale) -> Item:
    role = "warning" if block.warning else block.detail
    return {"kind": "paragraph", "text": locale.text(block.text), "role": role}


def givens(run: list[Given], locale: Locale) -> Item:
    rows = []
    for given in run:
        name, value = locale.text(given.symbol), given.value
        row: Item = {
            "label": locale.text(given.label),
            "symbol": maths(name_box(name)) if name else None,
            "source": locale.text(given.source),
        }
        if isinstance(value, Quantity):
            row |= {
                "value": locale.number(value.value, value.decimals),
                "unit": locale.unit(value.unit, value.value),
            }
        else:
            row |= {"value": locale.text(value), "unit": None}
        rows.append(row)
    return {"kind": "givens", "rows": rows}


def check(line: CheckLine, locale: Locale) -> Item:
    block = line.check
    return {
        "subject": locale.text(line.subject),
        "acceptance": locale.text(line.acceptance.sentence) if line.acceptance else "",
        "label": locale.text(block.label),
        "status": line.status,
        "outcome": locale.text(line.outcome),
        "comparison": locale.text(block.comparison()),
        "sides": [locale.text(side) for side in block.sides()],
        "offenders": offenders(block, locale),
        "remedy": locale.text(block.remedy) if line.status == "fail" else "",
    }


def formula(block: Step | Equation, locale: Locale) -> Item:
    lines = [
        {
            "left": [maths(piece) for piece in statement.left],
            "members": [[maths(piece) for piece in member] for member in statement.members],
            "results": [locale.value(result) for result in statement.results],
        }
        for statement in statements(block, locale)
    ]
    return {
        "kind": "formula",
        "label": locale.text(block.label),
        "source": locale.text(block.source),
        "remark": method_remark(block, locale),
        "statements": lines,
    }


def maths(box: Box) -> Item:
    if box.kind == "number":
        mantissa, exponent = scientific(box.text)
        return {"kind": "number", "text": mantissa, "exponent": exponent}
    if box.kind in ("name", "word"):
        return {"kind": "name", "letters": lettering(box.text), "subscript": box.subscript}
    return {"kind": box.kind, "text": box.text, "parts": [maths(part) for part in box.parts]}
