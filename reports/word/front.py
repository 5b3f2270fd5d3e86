"""The cover and the contents."""

from calcnote.text import Locale, Text
from reports import words
from reports.description import Cover
from reports.numbering import Title
from reports.pdf.items import heading
from reports.pdf.pages import PORTRAIT
from reports.word import markup
from reports.word.markup import AFTER_TABLE, TAB, for_word_alone, paragraph, run
from reports.word.package import Package
from reports.word.styles import panel_style
from reports.word.tables import stated, text_cell

_UPDATE = Text(
    "To show the page numbers: enable editing, click in the contents and press F9.",
    "Pour afficher les numéros de page : activer la modification, cliquer dans le sommaire, puis F9.",
)
_LOGO = (156, 57)  # the most that it takes, in points
_MOST_REVISIONS = 6
_UNDER_TITLE, _LINE = 350, 15  # points: what a long title leaves of the page, and a row of a table


def bookmark(title: Title) -> str:
    return "_Toc_" + title.number.replace(".", "_")


def cover_page(cover: Cover, locale: Locale, package: Package) -> str:
    say = locale.text
    lines = [
        paragraph(run(cover.client or ""), "CoverParty"),
        paragraph(run((cover.client and cover.place) or "")),
        paragraph(run(cover.project or ""), "CoverProject"),
        paragraph(run(say(cover.kind)), "Subtitle"),
        paragraph(run(cover.title or ""), "Title", f'<w:spacing w:after="{_gap(cover, locale)}"/>'),
    ]
    if cover.out_of_date:
        warning = stated("fail", say(words.DOCUMENT["stale"]))
        warning += run("\n" + say(words.DOCUMENT["stale-reason"]))
        lines.append(paragraph(warning, panel_style("fail")))
    if logo := cover.logo:
        across, up = logo.pixels
        scale = min(_LOGO[0] / across, _LOGO[1] / up)
        size = across * scale, up * scale
        lines.append(paragraph(package.picture(logo.data, logo.format, *size, cover.office or "")))
    if cover.office:
        lines.append(paragraph(run(cover.office), "CoverParty"))
    if cover.office_address:
        lines.append(paragraph(run(cover.office_address), "Remark"))
    return "".join(lines) + _title_block(cover, locale) + _revisions(cover, locale)


def _gap(cover: Cover, locale: Locale) -> int:
    """The twips under the title that bring the title block down to the foot of the page."""
    address = len((cover.office_address or "").splitlines())
    revisions = min(len(cover.revisions), _MOST_REVISIONS) + 2 * bool(cover.revisions)
    lines = len(cover.facts(locale)) + revisions + address + 2 * bool(cover.office)
    taken = _LINE * (lines + 4 * cover.out_of_date) + _LOGO[1] * bool(cover.logo)
    return markup.TWIPS * max(_UNDER_TITLE - taken, _LINE)


def _title_block(cover: Cover, locale: Locale) -> str:
    rows = [
        markup.row([text_cell(run(label, "Strong")), text_cell(run(value))])
        for label, value in cover.facts(locale)
    ]
    return markup.table(rows, [1, 3.5], PORTRAIT[0], header=False) + AFTER_TABLE if rows else ""


def _revisions(cover: Cover, locale: Locale) -> str:
    if not cover.revisions:
        return ""
    titles = [text_cell(run(locale.text(title))) for title in words.REVISION.values()]
    rows = [
        markup.row([text_cell(run(getattr(line, key))) for key in words.REVISION])
        for line in cover.revisions[::-1][:_MOST_REVISIONS]
    ]
    return markup.table([markup.row(titles, header=True), *rows], [2, 4, 7, 4, 4], PORTRAIT[0])


def contents(titles: list[Title], locale: Locale) -> str:
    """A contents field, already holding its entries. Only a word processor knows their pages.

    Word fills them in as it opens the file. LibreOffice would leave a contents field as it is, but
    keeps up to date the references to pages that it finds outside one: it is not shown the field.
    """
    listed = [title for title in titles if title.level <= (1 if title.annex else 2)]
    if not listed:
        return ""
    entries = [_entry(title, locale) for title in listed]
    entries[0] = for_word_alone(markup.field_start(r'TOC \o "1-2" \h \z \u')) + entries[0]
    hint = run(locale.text(_UPDATE))  # part of the field, so it goes once that is updated
    lines = [paragraph(e, f"TOC{title.level}") for e, title in zip(entries, listed, strict=True)]
    return (
        '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/>'
        "<w:docPartUnique/></w:docPartObj></w:sdtPr><w:sdtContent>"
        + paragraph(run(locale.text(words.DOCUMENT["contents"])), "TOCHeading")
        + "".join(lines)
        + paragraph(for_word_alone(hint + markup.FIELD_END), "Remark")
        + "</w:sdtContent></w:sdt>"
    )


def _entry(title: Title, locale: Locale) -> str:
    item, anchor = heading(title, locale), bookmark(title)
    text = (
        run(f"{item['number']}  {item['text']}") + TAB + markup.field(rf"PAGEREF {anchor} \h", "")
    )
    return f'<w:hyperlink w:anchor="{anchor}">{text}</w:hyperlink>'
