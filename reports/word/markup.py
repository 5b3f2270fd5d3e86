"""WordprocessingML as strings: a tree of objects is too slow for tables of thousands of rows.

Users' text enters through `run` and `escaped` alone. Word refuses properties that are out of the
schema's order, so each `properties` argument follows it.
"""

import re
from html import escape

from reports.office import legible

TWIPS = 20  # to the point
_ARABIC = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT = re.compile(f"([{_ARABIC}](?:[{_ARABIC} ]*[{_ARABIC}])?)")
_OPEN = '<w:t xml:space="preserve">'
TAB = "<w:r><w:tab/></w:r>"
KEEP_WITH_NEXT = "<w:keepNext/>"
RIGHT = '<w:jc w:val="right"/>'
CENTRE = '<w:jc w:val="center"/>'


def escaped(text: str) -> str:
    return escape(legible(text))


def run(text: str, style: str = "") -> str:
    """Word orders Arabic words from right to left only in a run that says so."""
    styled = f'<w:rStyle w:val="{style}"/>' if style else ""
    return "".join(
        _run(part, styled + "<w:rtl/>" * (index % 2))
        for index, part in enumerate(_RIGHT_TO_LEFT.split(text))
        if part
    )


def _run(text: str, properties: str) -> str:
    content = escaped(text).replace("\n", f"</w:t><w:br/>{_OPEN}")
    content = content.replace("\t", f"</w:t><w:tab/>{_OPEN}")
    return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{_OPEN}{content}</w:t></w:r>"


def paragraph(content: str, style: str = "BodyText", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str, shown: str) -> str:
    return field_start(instruction) + run(shown) + FIELD_END


def for_word_alone(runs: str) -> str:
    """Word reads these from its 2013 release on; LibreOffice takes the empty fallback."""
    choice = f'<mc:Choice Requires="w15">{runs}</mc:Choice>'
    return f"<mc:AlternateContent>{choice}<mc:Fallback/></mc:AlternateContent>"


def right_tab(width: float, leader: str = "none") -> str:
    position = round(width * TWIPS)
    return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{position}"/></w:tabs>'


def shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def cell(paragraphs: str, span: int = 1, fill: str = "") -> str:
    properties = f'<w:gridSpan w:val="{span}"/>' * (span > 1) + (fill and shading(fill))
    return f"<w:tc>{properties and f'<w:tcPr>{properties}</w:tcPr>'}{paragraphs}</w:tc>"


def row(cells: list[str], *, header: bool = False) -> str:
    return (
        f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * header}</w:trPr>{''.join(cells)}</w:tr>"
    )


def table(rows: list[str], shares: list[float], width: float, *, header: bool = True) -> str:
    """Columns share `width` points. A fixed layout spares Word from measuring every cell."""
    twips = [round(TWIPS * width * share / sum(shares)) for share in shares]
    grid = "".join(f'<w:gridCol w:w="{column}"/>' for column in twips)
    return (
        '<w:tbl><w:tblPr><w:tblStyle w:val="ReportTable"/><w:tblW w:w="5000" w:type="pct"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblLook w:val="{"0620" if header else "0600"}"/>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


# Two tables with nothing between them would become one.
AFTER_TABLE = paragraph("", "TableGap")
