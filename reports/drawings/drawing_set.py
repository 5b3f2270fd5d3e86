"""The whole set: the list of drawings, then plans, long profiles and sections."""

from collections import Counter
from dataclasses import replace

from calcnote.errors import InputError
from calcnote.figures import Plan, Sketch
from calcnote.text import Label, Locale, listing
from reports.description import Report
from reports.drawings import selection, words
from reports.drawings.drawing_list import with_list
from reports.drawings.network import Network
from reports.drawings.plan_cuts import geometry_of
from reports.drawings.plans import plan_sheets
from reports.drawings.profiles import profile_sheets
from reports.drawings.route import disagreement, route_network
from reports.drawings.selection import Drawable, Subject
from reports.drawings.sheet import PAPERS, DrawingSet, Sheet
from reports.drawings.sketches import sketch_sheet
from reports.drawings.title_block import frame_sheet

MOST_SHEETS = 140
MOST_ITEMS = 200_000  # lines and texts, which set the time and the memory that the files take


def lay_out(report: Report, language: str) -> DrawingSet:
    locale, choices = report.locale(language), report.drawings
    drawings, paper = DrawingSet(report.cover, locale, [], []), PAPERS.get(choices.paper or "")
    sheets: list[Sheet] = []
    left_out: list[str] = []
    notes: list[Label] = []

    def admitted(title: Label, drawn: list[Sheet]) -> bool:
        """A drawing comes whole or not at all, and after the first that does not, none does."""
        items = sum(len(sheet.items) for sheet in (*sheets, *drawn))
        if drawn and (
            not sheets or (len(sheets) + len(drawn) < MOST_SHEETS and items <= MOST_ITEMS)
        ):
            sheets.extend(drawn)
            return True
        left_out.append(locale.text(title))
        return False

    def add_plan(network: Network, name: Label) -> None:
        first = len(sheets) + 2
        drawn, survey = (
            ([], None) if left_out else plan_sheets(network, name, choices, locale, first)
        )
        if admitted(network.plan.title, drawn) and survey:
            drawings.surveys.append(survey)

    for route in _told_apart(selection.routes(report), locale):
        if reason := disagreement(route):
            notes.append(reason)
        else:
            add_plan(route_network(route, choices.plan_scale, locale), route.name)
    for plan in _told_apart(selection.plans(report), locale):
        add_plan(Network.coloured(plan.figure, geometry_of(plan.figure), locale), plan.name)
    for profile in _told_apart(selection.profiles(report), locale):
        drawn = [] if left_out else profile_sheets(profile, choices, locale, len(sheets) + 2)
        admitted(profile.figure.title, drawn)
    for sketch in _told_apart(selection.sketches(report), locale):
        admitted(sketch.figure.title, [] if left_out else [sketch_sheet(sketch, paper, locale)])
    if not sheets:
        raise InputError(words.NOTHING)

    if left_out:
        notes.insert(0, words.LEFT_OUT.format(count=len(left_out), titles=listing(left_out, 5)))
    drawings.sheets = with_list(sheets, paper, report.cover.revision, notes, locale)
    for number, sheet in enumerate(drawings.sheets, 1):
        frame_sheet(sheet, report.cover, locale, number, len(drawings.sheets))
    return drawings


def _told_apart(subjects: list[Subject[Drawable]], locale: Locale) -> list[Subject[Drawable]]:
    """The sheet's name follows a title that does not say which work it shows.

    Every main has the same title, no plan's says what it carries, and “Section of a cell” does not
    say of which tank. Of “Dam – plant: summary”, what comes before the colon is enough, if it
    tells them apart.
    """
    titles = [locale.text(subject.figure.title) for subject in subjects]
    names = [locale.text(subject.name) for subject in subjects]
    short = [name.rpartition(":")[0].strip() or name for name in names]
    names = short if len(set(short)) == len(set(names)) else names
    counts, told = Counter(titles), []
    for subject, title, name in zip(subjects, titles, names, strict=True):
        figure = subject.figure
        is_vague = counts[title] > 1 or (isinstance(figure, Plan) and len(subjects) > 1)
        if is_vague or (isinstance(figure, Sketch) and ":" not in title and "," not in title):
            figure = figure.model_copy(
                update={"title": words.OF_SHEET.format(title=title, name=name)}
            )
        told.append(replace(subject, figure=figure))
    return told
