"""A whole report as HTML, with the numbers that the other formats give."""

from base64 import b64encode
from html import escape

from django.utils.safestring import SafeString

from calcnote.note import Equation, Paragraph, Step
from calcnote.tables import Table
from calcnote.text import Locale
from reports import words
from reports.description import CheckLine, Cover, Image, Register, Report, Verdict
from reports.html.blocks import blocks_html
from reports.numbering import Checks, Givens, Numbered, Piece, Title, pieces
from reports.outline import offenders, verdict

_WIDTH_PX = 900  # of the text, as the style sheet sets it
_TONES = {"accepted": "warning"}


def report_html(report: Report, language: str) -> SafeString:
    locale, everything = report.locale(language), list(pieces(report))
    links = "".join(
        f'<li><a href="#part-{piece.number}">{_titled(piece, locale)}</a></li>'
        for piece in everything
        if isinstance(piece, Title) and piece.level == 1
    )
    contents = locale.text(words.DOCUMENT["contents"])
    return SafeString(
        f'<article class="note report" lang="{escape(language)}">{_cover(report.cover, locale)}'
        f'<nav class="report-contents" aria-label="{contents}"><h2>{contents}</h2>'
        f"<ol>{links}</ol></nav>{pieces_html(everything, locale)}</article>"
    )


def pieces_html(shown: list[Piece], locale: Locale) -> str:
    return "".join(_piece(piece, locale) for piece in shown)


def _piece(piece: Piece, locale: Locale) -> str:
    match piece:
        case Title():
            tag, starts = f"h{min(piece.level + 1, 6)}", ' class="report-page"' * piece.new_page
            return f'<{tag} id="part-{piece.number}"{starts}>{_titled(piece, locale)}</{tag}>'
        case Paragraph():
            return _paragraph(piece, locale)
        case Givens() | Checks():
            return blocks_html(piece.rows, locale)
        case CheckLine():
            return _alert(piece, locale)
        case Register():
            return _register(piece, locale)
        case Verdict():
            status, sentence = verdict(piece.checks, locale)
            return f'<p class="note-verdict note-{status}">{sentence}</p>'
        case Numbered():
            return _numbered(piece, locale)


def _titled(title: Title, locale: Locale) -> str:
    word = locale.text(words.DOCUMENT["annex"]) + " " if title.annex and title.level == 1 else ""
    return f"<span>{word}{title.number}</span> {escape(locale.text(title.text))}"


def _paragraph(paragraph: Paragraph, locale: Locale) -> str:
    text = escape(locale.text(paragraph.text))
    if paragraph.warning:
        word = locale.text(words.WARNING)
        return f'<p class="note-alert note-warning"><strong>{word}.</strong> {text}</p>'
    bullet = " report-bullet" * (paragraph.detail == "finding")
    return f'<p class="note-text{bullet}" dir="auto">{text}</p>'


def _numbered(piece: Numbered, locale: Locale) -> str:
    block = piece.block
    if isinstance(block, Step | Equation):
        body = blocks_html([block], locale)
        return f'<div class="report-equation">{body}<span>({piece.number})</span></div>'
    word = locale.text(words.DOCUMENT["table" if isinstance(block, Table) else "figure"])
    title = " – ".join(filter(None, (f"{word} {piece.number}", locale.text(block.title))))
    if isinstance(block, Image):
        width = _WIDTH_PX * block.width_percent // 100
        return (
            f'<figure class="note-figure"><figcaption>{escape(title)}</figcaption>'
            f'<img src="{_address(block)}" width="{width}" alt="{escape(block.title)}"></figure>'
        )
    return blocks_html([block.model_copy(update={"title": title})], locale)


def _address(image: Image) -> str:
    return f"data:image/{image.format};base64,{b64encode(image.data).decode()}"


def _badge(line: CheckLine, locale: Locale) -> str:
    tone = _TONES.get(line.status, line.status)
    return f'<span class="badge {tone}">{locale.text(line.outcome)}</span>'


def _alert(line: CheckLine, locale: Locale) -> str:
    check, say = line.check, locale.text
    html = (
        f"<p>{_badge(line, locale)} <strong>{escape(say(check.label))}</strong> "
        f"<span>{escape(say(check.comparison()))}</span> <small>{escape(say(line.subject))}</small></p>"
    )
    if names := offenders(check, locale):
        html += f'<p class="note-remark">{escape(names)}</p>'
    if line.acceptance:
        html += f"<p><em>{escape(say(line.acceptance.sentence))}</em></p>"
    elif check.remedy and check.status == "fail":
        html += f"<p><em>{say(words.REMEDY)}</em> {escape(say(check.remedy))}</p>"
    return f'<div class="note-alert note-{_TONES.get(line.status, line.status)}">{html}</div>'


def _register(register: Register, locale: Locale) -> str:
    say, rows, subject = locale.text, [], ""
    for line in register.lines:
        if say(line.subject) != subject:
            subject = say(line.subject)
            rows.append(f'<tr class="note-strong"><th colspan="5">{escape(subject)}</th></tr>')
        sides = "".join(f"<td>{escape(say(side))}</td>" for side in line.check.sides())
        rows.append(
            f'<tr><th scope="row">{escape(say(line.check.label))}</th>'
            f"{sides}<td>{_badge(line, locale)}</td></tr>"
        )
        if line.acceptance:
            reason = escape(say(line.acceptance.sentence))
            rows.append(f'<tr><td colspan="5"><em>{reason}</em></td></tr>')
    head = "".join(f"<th>{say(x)}</th>" for x in (words.CHECK, *words.SIDES, words.OUTCOME))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>"
    return f'<div class="note-table">{table}</div>'


def _cover(cover: Cover, locale: Locale) -> str:
    say = locale.text
    html = f'<img src="{_address(cover.logo)}" alt="">' if cover.logo else ""
    for line in filter(None, (cover.office, cover.office_address, cover.project)):
        html += f'<p dir="auto">{escape(line)}</p>'
    html += (
        f'<p class="report-kind">{escape(say(cover.kind))}</p><h1>{escape(cover.title or "")}</h1>'
    )
    if cover.out_of_date:
        html += f'<p class="note-alert note-fail">{say(words.DOCUMENT["stale-reason"])}</p>'
    facts = (f"<tr><th>{escape(a)}</th><td>{escape(b)}</td></tr>" for a, b in cover.facts(locale))
    html += f"<table><tbody>{''.join(facts)}</tbody></table>"
    if cover.revisions:
        head = "".join(f"<th>{say(title)}</th>" for title in words.REVISION.values())
        rows = "</tr><tr>".join(
            "".join(f"<td>{escape(getattr(line, key))}</td>" for key in words.REVISION)
            for line in cover.revisions
        )
        table = f"<table><thead><tr>{head}</tr></thead><tbody><tr>{rows}</tr></tbody></table>"
        html += f'<div class="note-table">{table}</div>'
    mark = f'<p class="report-watermark">{say(words.DRAFT)}</p>' * cover.draft
    return f'<header class="report-cover">{html}</header>{mark}'
