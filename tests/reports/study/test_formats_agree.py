"""One study, fetched as a user fetches it: every format gives the same figures and names."""

import io
import re
from decimal import Decimal

import docx
import lxml.html

from projects.study.blueprints import create_example
from projects.study.sheets import update_sheet
from reports.formats import FORMATS
from reports.study.editing import update_settings
from tests.reports.drawings.specimens import read_dxf
from tests.reports.office_files import Spreadsheet
from tests.reports.study.reading import pdf_pages, plain_text, squeezed

CLIENT, TANK = "=1+1 <b>", '=2+2 #read("x") <b>'
FIGURE = re.compile(r"−?\d+,\d+")


def figures(cells):
    return [text for cell in cells if FIGURE.fullmatch(text := squeezed(cell))]


def test_screen_api_pdf_word_excel_and_drawings_agree(owner, api, owner_client):
    project = create_example("chichaoua", owner)
    project.client = CLIENT
    project.save()
    variant = project.variants.get()
    update_sheet(project, variant.sheets.get(calculation="storage"), owner, None, name=TANK)
    update_settings(variant, None, detail="none")
    report = f"/projects/{project.pk}/variants/{variant.pk}/report/"
    files = {}
    for key in FORMATS:
        built = api.post(f"/api/v1{report}drafts/", {"format": key, "language": "fr"}).json()
        files[key] = api.get(built["file"]).content
    page = owner_client.get(f"{report}read/?lang=fr").text
    word, book = docx.Document(io.BytesIO(files["docx"])), Spreadsheet(files["xlsx"])
    cells = [cell for rows in book.cells.values() for row in rows for cell in row]
    dxf = read_dxf(files["dxf"]).modelspace()
    lettering = [*dxf.query("TEXT"), *(a for block in dxf.query("INSERT") for a in block.attribs)]
    texts = {
        "screen": plain_text(page),
        "pdf": "".join(pdf_pages(files["pdf"])),
        "docx": "".join(word.element.xpath("//w:t/text()")),
        "xlsx": "".join(cell for cell in cells if isinstance(cell, str)),
        "drawings": "".join(pdf_pages(files["drawings"])),
        "dxf": "".join(entity.plain_text() for entity in lettering),
    }
    texts = {key: squeezed(text) for key, text in texts.items()}
    for key, text in texts.items():
        assert squeezed(CLIENT) in text, key
        assert squeezed(TANK) in text, key
    assert not [formula for formula in book.formulas.values() if "+2" in formula]

    # Every decimal figure of every table, in its order.
    on_screen = lxml.html.fromstring(page).xpath("//article//*[self::td or self::th]")
    shown = figures(cell.text_content() for cell in on_screen)
    assert len(shown) > 100
    assert figures("".join(c.xpath(".//w:t/text()")) for c in word.element.xpath("//w:tc")) == shown
    position = 0
    for figure in shown:
        position = texts["pdf"].index(figure, position) + len(figure)

    def result(calculation, name):
        run = variant.sheets.get(calculation=calculation).result_id
        return api.get(f"/api/v1/projects/{project.pk}/runs/{run}/results/").json()["results"][name]

    total, diameter = Decimal(result("estimate", "total")), result("storage", "cell_diameter_m")
    for value, formats in (
        (total, ("screen", "pdf", "docx")),
        (result("water-cost", "levelised_cost_per_m3"), ("screen", "pdf", "docx")),
        (diameter, ("screen", "pdf", "docx", "drawings", "dxf")),
    ):
        assert all(f"{value:.2f}".replace(".", ",") in texts[key] for key in formats), value
        assert any(isinstance(c, float) and abs(c / float(value) - 1) < 1e-12 for c in cells), value
    detail = "Détail estimatif"
    assert book.value(detail, book.row_of(detail, "Total toutes taxes"), 5) == total
    values = [row[4] for row in book.cells["Vérifications"][2:] if row[5]]
    assert values
    assert all(isinstance(value, float) for value in values)
