"""Formulas as Word's own equations (OMML)."""

import re

from calcnote.layout import Box
from calcnote.numbers import THOUSANDS
from calcnote.text import Locale
from reports.formulas import Statement, lettering, scientific
from reports.word.markup import escaped

# About the characters on a line. Word would break a long equation itself; LibreOffice does not.
_LINE = 78
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_UNGROUPED = re.compile(r"[\d.,]+")
_EQUALS = Box("operator", "=")


def equation_lines(statement: Statement, locale: Locale) -> list[str]:
    """`symbol = formula = values = result`. A member that fits on a line is never cut."""
    results = [[Box("word", locale.value(result))] for result in statement.results]
    lines, used = [list(statement.left)], sum(map(_width, statement.left))
    for first, *others in (*statement.members, *results):
        member = [Box("row", parts=(_EQUALS, first)), *others]
        whole = sum(map(_width, member))
        for piece in member:
            needed = whole if piece is member[0] and whole <= _LINE else _width(piece)
            if used + needed > _LINE:
                lines.append([Box("word", "\u2003")])  # also the left operand of its operator
                used = 2
            lines[-1].append(piece)
            used += _width(piece)
    return [
        '<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        f"<m:oMath>{''.join(map(omml, line))}</m:oMath></m:oMathPara>"
        for line in lines
    ]


def _width(box: Box) -> float:
    if box.kind == "fraction":
        return 1 + max(map(_width, box.parts))
    own = len(box.text) + 0.75 * len(box.subscript) + 1.3 * (box.kind in ("operator", "root"))
    return own + sum(map(_width, box.parts))


def omml(box: Box) -> str:
    parts = [omml(part) for part in box.parts]
    match box.kind:
        case "number":
            mantissa, exponent = scientific(box.text)
            if not exponent:
                # LibreOffice would push a numerator or denominator of ordinary text to the left.
                first, space, rest = mantissa.partition(THOUSANDS)
                is_plain = _UNGROUPED.fullmatch(first)
                return _symbol(first) + _upright(space + rest) if is_plain else _upright(mantissa)
            return _upright(mantissa) + _symbol("×") + _power(_upright("10"), _upright(exponent))
        case "name" | "word":
            return _name(box)
        case "operator":
            # Alone, a bracket or a radical of an opened-out formula is only a character.
            return _upright(box.text) if box.text in "(√" else _symbol(box.text)
        case "fraction":
            return f"<m:f><m:num>{parts[0]}</m:num><m:den>{parts[1]}</m:den></m:f>"
        case "power":
            return _power(*parts)
        case "root":
            hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            return f"<m:rad>{hidden}<m:e>{parts[0]}</m:e></m:rad>"
        case "fence":
            signs = f'<m:begChr m:val="{box.text[0]}"/><m:endChr m:val="{box.text[1]}"/>'
            return f"<m:d><m:dPr>{signs}</m:dPr><m:e>{parts[0]}</m:e></m:d>"
    return "".join(parts)


def _name(box: Box) -> str:
    prefix, letter, primes = lettering(box.text) if box.kind == "name" else (box.text, "", "")
    base = _upright(prefix) + _symbol(letter) + _upright(primes)
    if not box.subscript:
        return base
    return f"<m:sSub><m:e>{base}</m:e><m:sub>{_upright(box.subscript)}</m:sub></m:sSub>"


def _power(base: str, exponent: str) -> str:
    return f"<m:sSup><m:e>{base}</m:e><m:sup>{exponent}</m:sup></m:sSup>"


def _symbol(text: str) -> str:
    return text and f"<m:r>{_FONT}<m:t>{escaped(text)}</m:t></m:r>"


def _upright(text: str) -> str:
    """Ordinary text: its spaces are kept, and nothing in it is an operator."""
    content = f'<m:t xml:space="preserve">{escaped(text)}</m:t>'
    return text and f"<m:r><m:rPr><m:nor/></m:rPr>{_FONT}{content}</m:r>"
