import io
import re
import subprocess
import sys
import unicodedata

import pytest
from pypdf import PdfReader

from calcnote import NoteBuilder
from calcnote.expression import symbol
from calcnote.figures import Axis, Band, Chart, Plan, Profile, Series, Shape, Sketch
from calcnote.tables import number_column, text_column
from reports.description import Chapter, Report
from reports.outline import outline
from reports.pdf import Cover, note_pdf, render
from tests.reports.specimen import ARABIC, AWKWARD, named_everywhere, specimen
from tests.support import ROOT


def read(pdf):
    return PdfReader(io.BytesIO(pdf))


def text_of(reader):
    return "\n".join(page.extract_text() for page in reader.pages)


@pytest.fixture(scope="module")
def french():
    cover = Cover(
        project="Ville haute", client=ARABIC, engines={"Foggara": "1.2"}, out_of_date=True
    )
    return read(note_pdf(specimen(), "fr", cover))


@pytest.fixture(scope="module")
def pages(french):
    return [page.extract_text() for page in french.pages]


def test_the_cover_names_the_project_and_the_engines(french):
    cover = french.pages[0].extract_text()
    for part in ("Ville haute", "Alimentation de la ville haute", "EPANET 2.3, Foggara 1.2"):
        assert part in cover


def test_every_page_of_a_stale_note_says_so(pages):
    assert all("Résultats périmés" in page for page in pages)


def test_bookmarks_run_from_the_summary_to_the_annexes(french):
    titles = [entry.title for entry in french.outline if not isinstance(entry, list)]
    assert titles[0].endswith("Synthèse")
    assert titles[-2].endswith("Registre des vérifications")
    assert titles[-1] == "Annexe A Itérations"


def test_a_wide_table_turns_its_page_and_a_long_one_repeats_its_header(french, pages):
    (turned,) = [page for page in french.pages if page.mediabox.width > page.mediabox.height]
    assert "Essai 17" in turned.extract_text()
    assert all("Vitesse" in page for page in pages[-5:])
    assert len(set(re.findall(r"\bP\d+", "\n".join(pages)))) == 450


def test_figures_are_vectors_with_decimal_commas_and_arabic_letters(french, pages):
    assert not any(page.images for page in french.pages)
    page = next(page for page in pages if "HMT" in page)
    assert "0,8" in page
    assert set(ARABIC) <= set(unicodedata.normalize("NFKC", page))


def test_names_come_out_as_typed_wherever_they_stand():
    name = '=1+1#read("x")$x$<b>'
    typed, plain = (text_of(read(note_pdf(named_everywhere(n), "en"))) for n in (name, "Zzz"))
    assert "".join(typed.split()).count(name) == plain.count("Zzz") > 25


def test_awkward_names_survive_in_a_paragraph_and_a_table(pages):
    assert all("".join(pages).count(name) >= 2 for name in AWKWARD)


def test_a_table_too_wide_for_any_page_is_cut_and_keeps_its_first_column():
    note = NoteBuilder("Note")
    columns = [number_column(f"C{n}", [1_000_000 + n]) for n in range(30)]
    note.table("Wide", text_column("Name", ["Alpha"]), *columns)
    text = text_of(read(note_pdf(note.build(), "en")))
    assert text.count("Alpha") == len(re.findall(r"Wide \(\d/\d\)", text)) > 1
    assert all(f"{n:03}.00" in text for n in range(30))


def test_the_rows_of_a_long_table_stay_level_across_columns():
    note = NoteBuilder("Note")
    names = [["", ARABIC, "a\nb", "Ж Ж Ж"][row % 4] for row in range(200)]
    note.table(
        "Long",
        text_column("Id", [f"R{row}" for row in range(200)]),
        text_column("Name", [name and f"{name} T{row}" for row, name in enumerate(names)]),
        number_column("Value", [row + 0.25 for row in range(200)], flagged=range(0, 200, 7)),
    )
    pages = read(note_pdf(note.build(), "en")).pages[1:]
    lines = "\n".join(page.extract_text(extraction_mode="layout") for page in pages).splitlines()
    rows = [re.findall(r"R(\d+)|T(\d+)|(\d+)\.25", line) for line in lines]
    numbers = [{"".join(groups) for groups in row} for row in rows if row]
    assert numbers == [{str(row)} for row in range(200)]


def test_blocks_with_nothing_in_them_still_print():
    note = NoteBuilder("")
    note.step("x", 1 / symbol("", None), "m", "Undefined\x00")
    note.table("No columns")
    note.table("No rows", number_column("A", []))
    lone = Series(label="", x=[0], y=[None])
    note.add(Chart(title="", x_axis=Axis(), y_axis=Axis(logarithmic=True), series=[lone]))
    note.add(Profile(title="", chainages_m=[], stations=[], series=[]))
    links = {"link_ids": [], "link_kinds": [], "link_starts": [], "link_ends": []}
    note.add(Plan(title="", node_ids=["A\x01"], node_kinds=["tank"], x=[0], y=[0], **links))
    note.add(Sketch(title="", shapes=[Shape(form="arrow", points=[])], to_scale=True))
    assert "Figure 4" in text_of(read(note_pdf(note.build(), "en")))


def test_numbers_run_on_across_the_notes_of_one_document():
    report = Report(Cover(title="Study"))
    for name in ("Demand", "Storage"):
        sections = outline(named_everywhere(name)).body
        report.chapters.append(Chapter(name, parts=[Chapter(s.title, s.blocks) for s in sections]))
    text = text_of(read(render(report, "en")))
    assert all(part in text for part in ("2.1 Storage", "Table 2", "Figure 4", "(2)"))


def test_the_pdf_needs_no_django():
    code = "import sys, reports.pdf; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


@pytest.mark.parametrize(("bands", "landscape"), [(3, True), (14, False)])
def test_a_long_profile_shares_its_page_with_its_opening(bands, landscape):
    along = [250.0 * at for at in range(48)]
    note = NoteBuilder("Main")
    note.heading("Long profile")
    note.add(
        Profile(
            title="Dam to plant",
            chainages_m=along,
            stations=[str(at) for at in range(48)],
            series=[Series(label="Ground", x=along, y=along)],
            bands=[Band(label=f"Band {at}", values=along) for at in range(bands)],
        )
    )
    pages = read(note_pdf(note.build(), "en")).pages
    (page,) = [page for page in pages if "Dam to plant" in page.extract_text()]
    assert "Long profile" in page.extract_text()
    assert (page.mediabox.width > page.mediabox.height) == landscape
