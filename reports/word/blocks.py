"""The pieces of a report as Word's paragraphs, in the items that `paginate` shares out."""

from itertools import count

from calcnote.figures import Figure
from calcnote.note import Equation, Paragraph, Step
from calcnote.tables import Table
from calcnote.text import Locale, Text
from reports import words
from reports.description import CheckLine, Image, Register, Verdict
from reports.formulas import method_remark, statements
from reports.numbering import Checks, Givens, Numbered, Piece, Title
from reports.outline import verdict
from reports.pdf import items
from reports.pdf.document import figure_item
from reports.pdf.items import Item
from reports.pdf.pages import LANDSCAPE, PORTRAIT
from reports.word import citations, front, tables
from reports.word.markup import CENTRE, KEEP_WITH_NEXT, TAB, field, paragraph, run
from reports.word.maths import equation_lines
from reports.word.package import Package
from reports.word.pictures import rasterised
from reports.word.styles import LEVELS, panel_style

# The names of Word's own series, so that a caption that the office inserts takes its place in them.
_EQUATION = Text("Equation", "Équation")
_SKETCH_SCALE = 0.7
_HEADING_AND_CAPTION = 70  # the points of a page that an image leaves to them


def placed(item: Item) -> str:
    """Its XML. An introduction that is marked stays with what it introduces."""
    xml: str = item["xml"]
    return xml.replace("</w:pPr>", f"{KEEP_WITH_NEXT}</w:pPr>", 1) if item.get("sticky") else xml


class Setter:
    def __init__(self, package: Package, locale: Locale, pieces: list[Piece]) -> None:
        self._package, self._locale, self._bookmarks = package, locale, count(1)
        self._counts = {
            "table" if isinstance(piece.block, Table) else "figure": piece.number
            for piece in pieces
            if isinstance(piece, Numbered) and not isinstance(piece.block, Step | Equation)
        }

    def items(self, piece: Piece) -> list[Item]:
        match piece:
            case Title():
                return [items.heading(piece, self._locale) | {"xml": self._title(piece)}]
            case Paragraph():
                return [items.paragraph(piece, self._locale) | {"xml": self._paragraph(piece)}]
            case Numbered():
                return self._numbered(piece)
        kind = "register" if isinstance(piece, Register) else "other"
        return [{"kind": kind, "xml": self._plain(piece)}]

    def _plain(self, piece: Givens | Checks | CheckLine | Register | Verdict) -> str:
        locale = self._locale
        match piece:
            case Givens():
                return tables.givens(piece.rows, locale)
            case Checks():
                return tables.checks(piece.rows, locale)
            case CheckLine():
                return paragraph(tables.alert(piece, locale), panel_style(piece.status))
            case Register():
                return tables.register(piece.lines, locale)
            case Verdict():
                return paragraph(tables.stated(*verdict(piece.checks, locale)))

    def _numbered(self, piece: Numbered) -> list[Item]:
        match block := piece.block:
            case Step() | Equation():
                return [{"kind": "formula", "xml": self._formula(block, piece.number)}]
            case Table():
                return self._table(block, piece.number)
            case Image():
                across, up = block.pixels
                width = PORTRAIT[0] * block.width_percent / 100
                return [self._picture(block, piece.number, width, width * up / across)]
            case _:
                return [self._figure(block, piece.number)]

    def _title(self, title: Title) -> str:
        text = self._marked(run(self._locale.text(title.text)), front.bookmark(title))
        style = f"{'Annex' * title.annex}Heading{min(title.level, LEVELS)}"
        opening = "<w:pageBreakBefore/>" * title.new_page
        return paragraph(text, style, opening)

    def _marked(self, runs: str, name: str) -> str:
        key = next(self._bookmarks)
        return f'<w:bookmarkStart w:id="{key}" w:name="{name}"/>{runs}<w:bookmarkEnd w:id="{key}"/>'

    def _paragraph(self, block: Paragraph) -> str:
        say = self._locale.text
        if block.warning:
            content = run(f"{say(words.WARNING)}. ", "Strong") + run(say(block.text))
            return paragraph(content, panel_style("warning"))
        style = "ListBullet" if block.detail == "finding" else "BodyText"
        return paragraph(citations.with_references(say(block.text), self._counts), style)

    def _formula(self, block: Step | Equation, number: int) -> str:
        locale = self._locale
        title = tables.sourced(locale.text(block.label), locale.text(block.source))
        title += TAB + run("(") + self._counter(_EQUATION, number) + run(")")
        lines = [x for item in statements(block, locale) for x in equation_lines(item, locale)]
        remark = method_remark(block, locale)
        return (
            paragraph(title, "EquationTitle")
            + "".join(paragraph(line, "Equation", KEEP_WITH_NEXT) for line in lines[:-1])
            + paragraph(lines[-1], "Equation")
            + (remark and paragraph(run(remark), "Remark"))
        )

    def _counter(self, series: Text, number: int, *, again: bool = False) -> str:
        switch = r"\c" if again else r"\* ARABIC"
        return field(f"SEQ {self._locale.text(series)} {switch}", str(number))

    def _caption(self, kind: str, number: int, title: str, *, again: bool = False) -> str:
        series = words.DOCUMENT[kind]
        counter = self._counter(series, number, again=again)
        counter = counter if again else self._marked(counter, citations.bookmark(kind, number))
        content = run(f"{self._locale.text(series)} ") + counter
        layout = KEEP_WITH_NEXT if kind == "table" else CENTRE
        return paragraph(content + run(title and f" – {title}"), "Caption", layout)

    def _table(self, table: Table, number: int) -> list[Item]:
        return [
            {
                "kind": "table",
                "landscape": fit["landscape"],
                "xml": self._caption("table", number, fit["title"], again=part > 0) + xml,
            }
            for part, (fit, xml) in enumerate(tables.results(table, self._locale))
        ]

    def _figure(self, figure: Figure, number: int) -> Item:
        drawn = figure_item(figure, self._locale)
        data, width, height = rasterised(drawn["svg"])
        scale = _SKETCH_SCALE if drawn["sketch"] else 1
        image = Image(data, "png", (round(width), round(height)), drawn["title"])
        return self._picture(image, number, scale * width, scale * height, drawn["landscape"])

    def _picture(
        self, image: Image, number: int, width: float, height: float, landscape: bool = False
    ) -> Item:
        across, up = LANDSCAPE if landscape else PORTRAIT
        scale = min(1, across / width, (up - _HEADING_AND_CAPTION) / height)
        size = scale * width, scale * height
        picture = self._package.picture(image.data, image.format, *size, image.title)
        xml = paragraph(picture, "Figure") + self._caption("figure", number, image.title)
        return {"kind": "figure", "landscape": landscape, "xml": xml}
