import io
from dataclasses import replace

import docx
import pytest
from docx.enum.section import WD_ORIENT
from lxml import etree

from calcnote import NoteBuilder
from calcnote.note import Paragraph, Step
from calcnote.tables import Table, number_column, text_column
from reports import word
from reports.cells import cell_texts, row_count
from reports.description import Chapter, Cover, Report, RevisionLine, note_report
from tests.reports.office_files import CONTROLS, NAMES, parts, png, report_named
from tests.reports.specimen import ARABIC, add_formulas, specimen
from tests.support import redo_by_hand

HEADING_MARKS = "//w:bookmarkStart/@w:name[starts-with(., '_Toc')]"
COVER = Cover(
    project="Town",
    office="Office",
    logo=png(300, 100),
    draft=True,
    revisions=(RevisionLine("A", "1 May", "First issue", "Y", "Z"),),
)


def opened(report, language="en"):
    content = word.render(report, language)
    parts(content)
    return docx.Document(io.BytesIO(content))


@pytest.fixture(scope="module")
def french():
    return opened(note_report(specimen(), "fr", COVER), "fr")


def styled(document, *names):
    return [item.text for item in document.paragraphs if item.style.name in names]


def rows_of(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def text_of(document):
    return "".join(document.element.xpath("//w:t/text()"))


def test_headings_are_styles_that_word_numbers_and_the_contents_field_finds(french):
    headings = styled(french, "Heading 1", "Heading 2", "Titre d’annexe 1")
    assert headings[:4] == ["Synthèse", "Hypothèses", "Perte de charge", "Formules longues"]
    assert french.styles["Heading 2"].element.xpath("w:pPr/w:numPr/w:ilvl/@w:val") == ["1"]
    body = french.element
    assert body.xpath("//w:sdt//w:instrText")[0].text.split()[0] == "TOC"
    anchors = body.xpath("//w:sdt//w:hyperlink/@w:anchor")
    assert anchors == body.xpath(HEADING_MARKS)
    assert len(anchors) == len(headings)


def test_outside_word_the_contents_are_whole_references_to_pages(french):
    """LibreOffice computes these, and leaves alone those of a contents field."""
    shown = "//w:sdt//{}[not(ancestor::*[local-name()='Choice'])]"
    body = french.element
    fields = [item.text.split()[:2] for item in body.xpath(shown.format("w:instrText"))]
    assert fields == [["PAGEREF", name] for name in body.xpath(HEADING_MARKS)]
    marks = body.xpath(shown.format("w:fldChar") + "/@w:fldCharType")
    assert marks == ["begin", "separate", "end"] * len(fields)


def test_every_style_used_is_defined_and_the_language_is_set(french):
    used = french.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= {style.style_id for style in french.styles}
    names = [style.name.casefold() for style in french.styles]
    assert len(set(names)) == len(names)
    assert not [name for name in names if "," in name]  # Word would read an alias
    assert french.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["fr-FR"]


def test_captions_are_numbered_by_fields(french):
    assert styled(french, "Caption")[:2] == [
        "Tableau 1 – Travaux",
        "Figure 1 – Point de fonctionnement",
    ]
    counters = [
        text.split()[1] for text in french.element.xpath("//w:instrText/text()") if "SEQ" in text
    ]
    assert [counters.count(name) for name in ("Tableau", "Figure", "Équation")] == [3, 7, 7]


def test_a_sentence_cites_tables_and_figures_by_references_to_their_captions():
    texts = ["Found (tables 1 and 2, figure 1).", "See table 1 of the standard (table 3)."]
    table = Table(title="T", columns=[text_column("Name", ["x"])])
    content = [*(Paragraph(text=text) for text in texts), table, png(9, 9), table]
    document = opened(Report(Cover(), chapters=[Chapter("Site", content)]))
    assert styled(document, "Body Text")[-2:] == texts
    fields = [text.split() for text in document.element.xpath("//w:instrText/text()")]
    captions = [
        document.element.xpath(f"//w:p[w:bookmarkStart/@w:name='{words[1]}']")[0].text
        for words in fields
        if words[0] == "REF"
    ]
    assert captions == ["Table 1 – T", "Table 2 – T", "Figure 1"]


def test_a_short_introduction_stays_with_its_table():
    table = Table(title="T", columns=[text_column("Name", ["x"])])
    report = Report(Cover(), chapters=[Chapter("Site", [Paragraph(text="Here."), table])])
    (lead,) = (item for item in opened(report).paragraphs if item.text == "Here.")
    assert lead.paragraph_format.keep_with_next


def test_tables_hold_the_notes_cells_under_a_repeated_header(french):
    note = specimen()
    wanted = [block for block in note.blocks if isinstance(block, Table)]
    found = [t for t in french.tables if t._tbl.getprevious().style == "Caption"]
    for table, printed in zip(wanted, found, strict=True):
        assert printed.rows[0]._tr.xpath("w:trPr/w:tblHeader")
        rows = rows_of(printed)[1 : 1 + row_count(table)]
        for index, column in enumerate(table.columns):
            marked = [row[index] for row in rows]
            unmarked = [text.rpartition("\u00a0")[2] for text in marked]
            assert unmarked == cell_texts(column, note.locale("fr"))
            assert [n for n, text in enumerate(marked) if "▲" in text] == column.flagged


def linear(node):
    """An equation read back as one line."""
    inner = [linear(child) for child in node if not child.tag.endswith("Pr")]
    match etree.QName(node).localname:
        case "t":
            return node.text
        case "f":
            return f"(({inner[0]})/({inner[1]}))"
        case "sSup":
            return f"{inner[0]}^({inner[1]})"
        case "sSub":
            return "_".join(inner)
        case "rad":
            return f"√({inner[1]})"
        case "d":
            opening, closing = (sign.values()[0] for sign in node[0])
            return opening + inner[0] + closing
    return "".join(inner)


def test_each_equation_redone_from_words_own_markup_gives_the_notes_result():
    builder = NoteBuilder("Main")
    add_formulas(builder)
    note, equations = builder.build(), []
    for item in opened(note_report(note, "en")).paragraphs:
        if item.style.name == "Equation title":
            equations.append("")
        elif item.style.name == "Equation":
            equations[-1] += linear(item._p).replace("\u2003", "")
    blocks = [block for block in note.blocks if block.kind in ("step", "equation")]
    for block, equation in zip(blocks, equations, strict=True):
        if isinstance(block, Step):
            name, _, values, result, *_ = equation.split("=")
            assert name == block.symbol.replace("'", "′")
            assert result == note.locale("en").value(block.value)
            assert redo_by_hand(values) == pytest.approx(block.value.value, rel=2e-4)


def test_a_wide_table_has_a_landscape_section_and_every_page_its_watermark(french):
    turned = [section.orientation == WD_ORIENT.LANDSCAPE for section in french.sections]
    assert turned == [False, False, True, False]
    for section in french.sections:
        assert section.header._element.xpath(".//@string") == ["PROVISOIRE"]
    assert french.sections[2].footer._element.xpath(".//w:instrText/text()") == [
        " PAGE ",
        " NUMPAGES ",
    ]
    assert "Town" in french.sections[2].header.paragraphs[0].text


def test_an_issued_report_has_no_watermark_and_a_stale_one_says_so():
    document = opened(Report(replace(COVER, draft=False, out_of_date=True)))
    assert not any(section.header._element.xpath(".//@string") for section in document.sections)
    assert "Out of date" in text_of(document)
    assert "Out of date" in document.sections[-1].footer.paragraphs[0].text
    assert rows_of(document.tables[-1])[1] == ["A", "1 May", "First issue", "Y", "Z"]


def test_figures_are_sharp_and_fit_the_page(french):
    logo, *figures = french.inline_shapes
    assert (logo.width / logo.height, len(figures)) == (pytest.approx(3), 7)
    for shape in figures:
        link = shape._inline.xpath(".//a:blip/@r:embed")[0]
        assert french.part.related_parts[link].image.px_width / shape.width.inches > 295
        assert shape.width.pt <= 476.5


def test_a_tall_picture_is_shrunk_to_the_page():
    (shape,) = opened(Report(Cover(), chapters=[Chapter("Site", [png(100, 900)])])).inline_shapes
    assert shape.height.pt < 700
    assert shape.height / shape.width == pytest.approx(9)


def test_a_table_wider_than_a_page_is_cut_and_loses_no_column():
    note = NoteBuilder("Wide")
    columns = [number_column(f"C{n}", [1e6 + n], decimals=0) for n in range(40)]
    note.table("Wide", text_column("Name", ["x"]), *columns)
    tables = [rows_of(table) for table in opened(note_report(note.build(), "en")).tables]
    assert len(tables) > 1
    assert {rows[1][0] for rows in tables} == {"x"}
    assert [title for rows in tables for title in rows[0][1:]] == [f"C{n}" for n in range(40)]


def test_the_register_gives_every_check_and_the_reason_for_accepting_one(french):
    register = next(
        rows for t in french.tables[:-2] if (rows := rows_of(t))[0][0] == "Vérification"
    )
    assert [row[4][2:] for row in register[1:]] == ["Conforme", "Non conforme", "Non évalué"]
    *_, subject, check, reason = rows_of(opened(report_named("Zone")).tables[-1])
    assert (subject[0], check[4][2:]) == ("Zone", "Failed, accepted")
    assert reason[0] == "Accepted by Z on 1 May: Zone"


def test_names_come_out_as_typed():
    name = " ".join(NAMES)
    document = opened(report_named(name))
    assert styled(document, "Title") == [name] == styled(document, "List Bullet")
    assert name in styled(document, "Heading 1")
    assert [name] in rows_of(document.tables[-2])
    assert name in document.element.xpath("//m:sub//m:t/text()")
    assert document.core_properties.title == name
    assert set(document.element.xpath("//w:r[w:rPr/w:rtl]/w:t/text()")) == {ARABIC}


def test_control_characters_become_spaces():
    assert styled(opened(report_named(CONTROLS)), "Title") == ["a b c d"]
