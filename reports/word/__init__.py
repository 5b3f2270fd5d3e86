"""A report as a Word document that an office can go on editing. Nothing here needs Django."""

from reports.description import Report
from reports.numbering import Title, pieces
from reports.pdf.document import Progress
from reports.pdf.pages import keep_openings_together, paginate
from reports.word import front
from reports.word.blocks import Setter, placed
from reports.word.package import Package
from reports.word.sections import Sections

__all__ = ["render"]


def render(report: Report, language: str, progress: Progress | None = None) -> bytes:
    locale, everything = report.locale(language), list(pieces(report))
    package = Package(report.cover, locale)
    sections, setter = Sections(package, report.cover, locale), Setter(package, locale, everything)
    items = []
    for done, piece in enumerate(everything):
        if progress:
            progress(done / len(everything))
        items += setter.items(piece)
    keep_openings_together(items)
    titles = [piece for piece in everything if isinstance(piece, Title)]
    pages = [(False, front.contents(titles, locale))]
    for run in paginate(items):
        pages.append((run["landscape"], "".join(map(placed, run["items"]))))
    return package.saved(sections.body(front.cover_page(report.cover, locale, package), pages))
