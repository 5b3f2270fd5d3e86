"""A note on paper, from the browser's own printer."""

import io

import pytest
from pypdf import PdfReader

from calcnote import NoteBuilder
from calcnote.tables import number_column, text_column
from reports.html import note_html
from tests.reports.site import show

pytestmark = pytest.mark.browser
MM = 72 / 25.4


def test_a_note_prints_whole_on_numbered_pages_with_a_landscape_one_for_a_wide_table(blank_page):
    note = NoteBuilder("Printed")
    note.table("Narrow", text_column("Name", ["first"]))
    columns = [number_column(f"C{n}", [1e9 + n], decimals=0) for n in range(12)]
    note.table("Wide", text_column("Name", ["second"]), *columns)
    note.table("Long", text_column("Pipe", [f"P{n}x" for n in range(450)]))
    errors = show(blank_page, note_html(note.build(), "en"))

    pages = PdfReader(io.BytesIO(blank_page.pdf(prefer_css_page_size=True))).pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    widths = [round(page.mediabox.width / MM) for page in pages]
    assert widths == [210, 297] + [210] * (len(pages) - 2)
    assert "1000000011" in texts[1]
    assert all(f"P{n}x" in "".join(texts) for n in range(450))
    assert all("Pipe" in text for text in texts[2:])
    assert all(f"{n}/{len(pages)}" in text for n, text in enumerate(texts, 1))
    assert not blank_page.locator(".note-on-paper, .note-printed").count()
    assert not errors
