"""Brings a variant's notes and the engineer's settings together into one `Report`."""

import datetime
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from django.utils import timezone

from calcnote import Label, Text
from calcnote.note import Paragraph
from calcnote.registry import STAGES
from calcnote.tables import Table, number_column, text_column
from projects.models import Variant
from reports import words
from reports.description import Chapter, Content, Cover, Register, Report, RevisionLine
from reports.models import ReportImage, Revision
from reports.numbering import letters
from reports.study import changes
from reports.study.computed import worded_date
from reports.study.conclusion import conclusion
from reports.study.criteria import criteria
from reports.study.exhibits import Citation, word_citations
from reports.study.facts import FACTS
from reports.study.material import Material
from reports.study.open_points import not_current_warning, reservations, tally
from reports.study.outlines import LEADS, OUTLINES, PlannedChapter
from reports.study.phrasing import joined
from reports.study.scheme import scheme
from reports.study.stages import Stage
from reports.study.summary import bullets, summary
from reports.study.variants import variants_compared
from reports.study.writing import described, own_content

_SEE_REGISTER = Text(
    "Annex A gives every check, with its value and its limit.",
    "L'annexe A donne chaque vérification, avec sa valeur et sa limite.",
)
_UNMET = Text(
    "{count|This check is|These checks are} not met.",
    "{count|La vérification suivante n'est pas satisfaite|Les vérifications suivantes ne sont pas "
    "satisfaites}.",
)
_RESERVED = Text(
    "The results are also given with {count|this reservation|these reservations}.",
    "Les résultats sont en outre donnés sous {count|la réserve suivante|les réserves suivantes}.",
)
_PURPOSE = Text(
    "This report sets out the {phase} of the project “{name}”.",
    "Le présent rapport constitue l'{phase} du projet « {name} ».",
)
_SCOPE = Text(
    "The study covers: {subjects}.", "L'étude porte sur les volets suivants : {subjects}."
)
_PHASES = {
    "aps": Text("preliminary design", "avant-projet sommaire"),
    "apd": Text("detailed design", "avant-projet détaillé"),
}


@dataclass(frozen=True)
class Issue:
    """What the title block of a new revision says."""

    author: str
    checker: str
    date: datetime.date
    purpose: str = ""


def variant_report(variant: Variant, language: str) -> Report:
    """The draft, as the study stands."""
    return compose(Material(variant, language))


def compose(material: Material, issue: Issue | None = None) -> Report:
    earlier = list(material.project.revisions.defer("figures"))
    report = Report(
        _cover(material, earlier, issue),
        material.project.currency,
        sheets=[item.result for item in material.presented],
        register=material.register,
        drawings=material.settings.drawings,
    )
    if report.register:
        report.annexes.append(Chapter(words.REGISTER, [Register(report.register)], own_page=True))
    included = (planned for planned in material.chapters if planned.included)
    citations = [c for planned in included for c in _add_chapter(report, planned, material)]
    word_citations(report, citations, material.locale)
    if earlier:
        last, locale = earlier[-1], material.locale
        then = FACTS.validate_python(last.figures)
        found = changes.differences(then, changes.facts_of(material), locale)
        content = changes.changes_content(found, last.letter, locale)
        report.annexes.append(Chapter(changes.TITLE.format(letter=last.letter), content))
    return report


def _add_chapter(report: Report, planned: PlannedChapter, material: Material) -> list[Citation]:
    """A chapter with neither results nor text is left out."""
    chapter = Chapter(planned.title, own_content(planned.text, material))
    citations = []
    if sheets := material.of_stage(planned.key):
        stage = Stage(material, sheets, letters(len(report.annexes)))
        report.annexes += stage.write(
            chapter, "" if chapter.content else LEADS.get(planned.key, "")
        )
        citations = stage.citations
    elif planned.key == "variants":
        body, details = variants_compared(material, letters(len(report.annexes)))
        chapter.content += body
        report.annexes += [Chapter(planned.title, details)] if details else []
    elif planned.key in WRITERS and not (planned.key in REPLACED_BY_TEXT and chapter.content):
        chapter.content += WRITERS[planned.key](material)
    chapter.own_page = planned.key == "summary"
    if chapter.content or chapter.parts:
        report.chapters.append(chapter)
    return citations


def has_content(planned: PlannedChapter, material: Material) -> bool:
    if planned.key == "variants":
        return bool(planned.text or material.rivals)
    return bool(planned.text or planned.key in WRITERS or material.of_stage(planned.key))


def _purpose(material: Material) -> list[Content]:
    project = material.project
    opening = _PURPOSE.format(phase=_PHASES[material.settings.phase], name=project.name)
    lines = [line for line in project.description.splitlines() if line.strip()]
    studied = (x for x in material.chapters if x.key in STAGES and x.included)
    titles = [material.locale.text(x.title) for x in studied if material.of_stage(x.key)]
    subjects = [
        title[:1].lower() + title[1:] if title[1:2].islower() else title for title in titles
    ]
    scope = [_SCOPE.format(subjects=joined(subjects, Text(", ", ", ")))] * bool(subjects)
    texts: list[Label] = [opening, *lines, *scope]
    return [Paragraph(text=text) for text in texts]


def _checks(material: Material) -> list[Content]:
    lines, content = material.register, not_current_warning(material)
    if lines:
        opening = f"{tally(lines, material.locale)} {material.locale.text(_SEE_REGISTER)}"
        content += [Paragraph(text=opening), _counts(material)]
    if unmet := [line for line in lines if line.status != "pass"]:
        content += [Paragraph(text=_UNMET.format(count=len(unmet))), Register(unmet)]
    if warnings := reservations(material):
        content += [Paragraph(text=_RESERVED.format(count=len(warnings))), *bullets(warnings)]
    return content


def _counts(material: Material) -> Table:
    counts: dict[str, Counter[str]] = {}
    for item in material.computed:
        if item.lines:
            counts.setdefault(item.stage, Counter()).update(line.status for line in item.lines)
    titles = {chapter.key: chapter.title for chapter in material.chapters}
    columns = [text_column(Text("Subject", "Domaine"), map(titles.get, counts), "Total")]
    for status, label in words.OUTCOMES.items():
        numbers = [count[status] for count in counts.values()]
        if any(numbers) or status in ("pass", "fail"):
            columns.append(number_column(label, numbers, decimals=0, footer=sum(numbers)))
    return Table(title=Text("Checks by subject", "Bilan des vérifications"), columns=columns)


WRITERS: dict[str, Callable[[Material], list[Content]]] = {
    "summary": summary,
    "purpose": _purpose,
    "criteria": criteria,
    "scheme": scheme,
    "checks": _checks,
    "conclusion": conclusion,
}
REPLACED_BY_TEXT = ("purpose", "conclusion")


def _cover(material: Material, earlier: list[Revision], issue: Issue | None) -> Cover:
    project, settings, language = material.project, material.settings, material.language
    issues: list[Revision | Issue] = [*earlier, *([issue] if issue else [])]
    lines = [
        RevisionLine(letters(n), worded_date(x.date, language), x.purpose, x.author, x.checker)
        for n, x in enumerate(issues)
    ]
    logo = material.images.get(ReportImage.LOGO)
    return Cover(
        project=project.name if settings.title else None,
        title=settings.title or project.name,
        kind=OUTLINES[settings.phase].label,
        client=project.client,
        place=project.place,
        variant=material.variant.name if project.variants.count() > 1 else None,
        reference=settings.reference,
        office=settings.office,
        office_address=settings.office_address,
        logo=described(logo) if logo else None,
        author=issue.author if issue else settings.author,
        checker=issue.checker if issue else None,  # nobody has checked a draft
        date=worded_date(issue.date if issue else timezone.localdate(), language),
        revision=lines[-1].letter if issue else None,
        revisions=tuple(lines),
        draft=issue is None,
        out_of_date=any(not item.entry.fresh for item in material.computed),
        engines={k: v for item in material.computed for k, v in item.run.engines.items()},
    )
