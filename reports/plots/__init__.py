"""Figures for print, as SVG whose text stays text: Typst sets it, and so shapes Arabic."""

from calcnote.figures import Chart, Figure, Plan, Profile
from calcnote.text import Locale
from reports.sketch import sketch_svg


def figure_svg(figure: Figure, locale: Locale, width: float, most_height: float) -> str:
    """Sizes are in points. A sketch keeps a size of its own."""
    if not isinstance(figure, Chart | Profile | Plan):
        return sketch_svg(figure, locale)
    # matplotlib takes half a second to import, which a note without figures is spared.
    from reports.plots import charts, paper, plans, profiles

    with paper.print_style():
        if isinstance(figure, Chart):
            return paper.as_svg(charts.draw_chart(figure, locale, width))
        if isinstance(figure, Profile):
            return paper.as_svg(profiles.draw_profile(figure, locale, width, most_height))
        return paper.as_svg(plans.draw_plan(figure, locale, width, most_height))


def least_profile_height(profile: Profile, locale: Locale, width: float) -> float:
    """In points: with many bands, a profile outgrows the height that it is given."""
    from reports.plots import paper, profiles

    with paper.print_style():
        return profiles.least_height(profile, locale, width)
