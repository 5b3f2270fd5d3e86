"""Every look is a named style, so that an office restyles the document in one place."""

from calcnote.text import Locale, Text
from reports import words
from reports.office import ACCENT, ACCENT_SOFT, MUTED, RULE, STATES
from reports.pdf.pages import PORTRAIT
from reports.word.markup import CENTRE, KEEP_WITH_NEXT, escaped, right_tab, shading

LEVELS = 4
TABLE_SIZES = (6.5, 7, 7.5, 8, 8.5, 9)
_CHAPTERS, _ANNEXES, _BULLETS = 1, 2, 3  # the lists of `numbering`
_LANGUAGE_TAGS = {"fr": "fr-FR", "en": "en-GB"}
_KEEP_LINES = "<w:keepLines/>"
_STATE_NAMES = {**words.OUTCOMES, "flagged": words.FLAGGED}


def language_tag(locale: Locale) -> str:
    return _LANGUAGE_TAGS[locale.language]


def table_style(size: float) -> str:
    return f"TableText{round(2 * size)}"


def state_style(status: str) -> str:
    return "State" + status.title().replace("-", "")


def panel_style(status: str) -> str:
    return "PanelFailed" if status == "fail" else "PanelWarning"


def _type(size: float = 0, colour: str = "", *, bold: bool = False, italic: bool = False) -> str:
    halves = round(2 * size)
    return (
        "<w:b/><w:bCs/>" * bold
        + "<w:i/><w:iCs/>" * italic
        + f'<w:color w:val="{colour}"/>' * bool(colour)
        + f'<w:sz w:val="{halves}"/><w:szCs w:val="{halves}"/>' * bool(size)
    )


def _space(before: int, after: int) -> str:
    return f'<w:spacing w:before="{20 * before}" w:after="{20 * after}"/>'


def _line(side: str, colour: str, eighths: int = 4, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'


def _underlined(colour: str) -> str:
    return f"<w:pBdr>{_line('bottom', colour, space=3)}</w:pBdr>"


def listed(number: int, level: int = 0) -> str:
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>'


class _Sheet:
    """Word translates the names of its own styles, which are plain strings here."""

    def __init__(self, locale: Locale) -> None:
        self.locale = locale
        self.styles: list[str] = []

    def add(self, kind: str, key: str, name: str | Text, content: str) -> None:
        custom = ' w:customStyle="1"' * isinstance(name, Text)
        default = ' w:default="1"' * (key in ("Normal", "TableNormal"))
        self.styles.append(
            f'<w:style w:type="{kind}"{default}{custom} w:styleId="{key}">'
            f'<w:name w:val="{escaped(self.locale.text(name))}"/>{content}</w:style>'
        )

    def paragraph(
        self, key: str, name: str | Text, layout: str = "", face: str = "", base: str = "Normal"
    ) -> None:
        then = '<w:next w:val="BodyText"/>' * (KEEP_WITH_NEXT in layout)
        looks = f"<w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{face}</w:rPr>"
        self.add("paragraph", key, name, f'<w:basedOn w:val="{base}"/>{then}{looks}')

    def character(self, key: str, name: str | Text, face: str) -> None:
        self.add("character", key, name, f"<w:rPr>{face}</w:rPr>")


def styles(locale: Locale) -> str:
    sheet = _Sheet(locale)
    sheet.add("paragraph", "Normal", "Normal", "<w:qFormat/>")
    for group in (_headings, _body, _front, _tables):
        group(sheet)
    return (
        "<w:docDefaults><w:rPrDefault><w:rPr>"
        '<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" w:eastAsia="Calibri" w:cs="Arial"/>'
        f'{_type(10.5)}<w:lang w:val="{language_tag(locale)}" w:bidi="ar-DZ"/></w:rPr>'
        "</w:rPrDefault><w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>"
        f"</w:docDefaults>{''.join(sheet.styles)}"
    )


def _headings(sheet: _Sheet) -> None:
    for level, size in enumerate((15, 12.5, 11, 10.5)):
        look = _underlined(ACCENT) + _space(20, 8) if level == 0 else _space(14, 6)
        layout = KEEP_WITH_NEXT + _KEEP_LINES + listed(_CHAPTERS, level) + look
        face = _type(size, ACCENT, bold=True)
        outline = f'<w:outlineLvl w:val="{level}"/>'
        sheet.paragraph(f"Heading{level + 1}", f"heading {level + 1}", layout + outline, face)
        # One outline level down, the parts of annexes stay out of the contents, as in the PDF.
        outline = f'<w:outlineLvl w:val="{level and level + 1}"/>'
        name = Text("Annex heading {n}", "Titre d'annexe {n}").format(n=level + 1)
        layout = KEEP_WITH_NEXT + listed(_ANNEXES, level) + outline
        sheet.paragraph(f"AnnexHeading{level + 1}", name, layout, base=f"Heading{level + 1}")


def _body(sheet: _Sheet) -> None:
    add = sheet.paragraph
    add("BodyText", "Body Text", _space(0, 6))
    add("ListBullet", "List Bullet", listed(_BULLETS) + _space(0, 4))
    add("Caption", "caption", _KEEP_LINES + _space(8, 6), _type(9.5, ACCENT, bold=True))
    add("Figure", Text("Figure", "Figure"), KEEP_WITH_NEXT + _space(8, 0) + CENTRE)
    add("Remark", Text("Remark", "Remarque"), _space(3, 8), _type(8.5, MUTED))
    name = Text("Equation title", "Titre d'équation")
    add("EquationTitle", name, KEEP_WITH_NEXT + right_tab(PORTRAIT[0]) + _space(6, 2))
    add("Equation", Text("Equation", "Équation"), _space(0, 4) + '<w:ind w:left="340"/>')
    for status, name in (("fail", words.OUTCOMES["fail"]), ("not-evaluated", words.WARNING)):
        state = STATES[status]
        layout = f"{_KEEP_LINES}<w:pBdr>{_line('left', state.colour, 18, 6)}</w:pBdr>"
        layout += shading(state.soft) + _space(6, 8) + '<w:ind w:left="160"/>'
        add(panel_style(status), Text("Panel: {x}", "Encadré : {x}").format(x=name), layout)
    sheet.character("Strong", "Strong", _type(bold=True))
    sheet.character("Emphasis", "Emphasis", _type(italic=True))
    sheet.character("Subscript", Text("Subscript", "Indice"), '<w:vertAlign w:val="subscript"/>')
    sheet.character("Aside", Text("Source", "Origine"), _type(8.5, MUTED, italic=True))
    for status, state in STATES.items():
        face = _type(colour=state.colour, bold=status != "pass")
        sheet.character(state_style(status), _STATE_NAMES[status], face)


def _front(sheet: _Sheet) -> None:
    add = sheet.paragraph
    add("Title", "Title", _space(10, 70), _type(26, ACCENT, bold=True))
    add("Subtitle", "Subtitle", _underlined(ACCENT) + _space(24, 0), _type(13, ACCENT))
    add("CoverParty", Text("Client", "Maître d'ouvrage"), _space(0, 2), _type(14, bold=True))
    add("CoverProject", Text("Project", "Projet"), _space(80, 0), _type(19))
    add(
        "TOCHeading",
        "TOC Heading",
        _underlined(ACCENT) + _space(0, 8),
        _type(15, ACCENT, bold=True),
    )
    dots = right_tab(PORTRAIT[0], "dot")
    add("TOC1", "toc 1", dots + _space(4, 0), _type(bold=True))
    add("TOC2", "toc 2", dots + '<w:ind w:left="284"/>', _type(10))
    add("Header", "header", _underlined(RULE), _type(8.5, MUTED))
    add("Footer", "footer", "", _type(8.5, MUTED))


def _tables(sheet: _Sheet) -> None:
    for size in TABLE_SIZES:
        name = Text("Table text {size}", "Texte de tableau {size}")
        # A comma would part a style's name from its alias.
        sheet.paragraph(table_style(size), name.format(size=f"{size:g}"), "", _type(size))
    gap = '<w:spacing w:line="140" w:lineRule="exact"/>'
    sheet.paragraph("TableGap", Text("After a table", "Après un tableau"), gap, _type(4))
    sheet.add("table", "TableNormal", "Normal Table", "<w:semiHidden/>")
    rules = _line("top", ACCENT, 6) + _line("bottom", ACCENT, 6) + _line("insideH", RULE, 2)
    margins = "".join(
        f'<w:{side} w:w="{twips}" w:type="dxa"/>'
        for side, twips in (("top", 30), ("left", 55), ("bottom", 30), ("right", 55))
    )
    sheet.add(
        "table",
        "ReportTable",
        Text("Report table", "Tableau du rapport"),
        f'<w:basedOn w:val="TableNormal"/><w:tblPr><w:tblBorders>{rules}</w:tblBorders>'
        f'<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblStylePr w:type="firstRow">'
        f"<w:rPr>{_type(bold=True)}</w:rPr><w:tcPr>{shading(ACCENT_SOFT)}"
        '<w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr>',
    )


def numbering(locale: Locale) -> str:
    """Word numbers the headings itself, so a chapter added later renumbers the others."""
    patterns = [".".join(f"%{n + 1}" for n in range(level + 1)) for level in range(LEVELS)]
    annex = f"{locale.text(words.DOCUMENT['annex'])} %1"
    lists = {
        _CHAPTERS: [_level(n, "decimal", f"Heading{n + 1}", patterns[n]) for n in range(LEVELS)],
        _ANNEXES: [
            _level(0, "upperLetter", "AnnexHeading1", annex),
            *(_level(n, "decimal", f"AnnexHeading{n + 1}", patterns[n]) for n in range(1, LEVELS)),
        ],
        _BULLETS: [_level(0, "bullet", "ListBullet", "•")],
    }
    return "".join(
        f'<w:abstractNum w:abstractNumId="{key}"><w:multiLevelType w:val="multilevel"/>'
        f"{''.join(levels)}</w:abstractNum>"
        for key, levels in lists.items()
    ) + "".join(f'<w:num w:numId="{key}"><w:abstractNumId w:val="{key}"/></w:num>' for key in lists)


def _level(level: int, form: str, style: str, pattern: str) -> str:
    bullet = form == "bullet"
    suffix = "" if bullet else '<w:suff w:val="space"/>'
    indent = '<w:pPr><w:ind w:left="284" w:hanging="284"/></w:pPr>' * bullet
    return (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
        f'<w:pStyle w:val="{style}"/>{suffix}<w:lvlText w:val="{pattern}{"" if bullet else " "}"/>'
        f'<w:lvlJc w:val="left"/>{indent}</w:lvl>'
    )
