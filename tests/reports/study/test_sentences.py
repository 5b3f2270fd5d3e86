"""The sentences that a report writes about a study quote the right figure under the right name."""

import pytest

from projects.models import Sheet
from projects.study.sheets import update_sheet
from tests.reports.study.reading import squeezed


def retyped(town, sheet, **typed):
    sheet.refresh_from_db()
    update_sheet(town.project, sheet, town.owner, None, inputs=sheet.inputs | typed)
    town.compute()
    return squeezed(town.text())


def test_the_allowance_is_called_a_mean_where_some_draw_at_standpipes(town):
    text = retyped(town, town.demand, per_capita_l_d=100, connection_percent=100)
    assert squeezed("Domestic use is 100 l/inh/d.") in text
    text = retyped(town, town.demand, connection_percent=75, standpipe_l_d=20)
    assert squeezed("domestic use averages 80 l/inh/d.") in text


@pytest.mark.parametrize(
    ("stored", "language", "printed"),
    [
        ("Besoins en eau", "en", "Water demand"),
        ("Water demand 2", "fr", "Besoins en eau 2"),
        ("Water demand uptown", "fr", "Water demand uptown"),
    ],
)
def test_only_a_default_name_follows_the_language_of_the_report(town, stored, language, printed):
    Sheet.objects.filter(pk=town.demand.pk).update(name=stored)
    text = town.text(language)
    assert printed in text
    assert (stored in text) == (stored == printed)
    assert printed in [sheet.name for sheet in town.report(language).sheets]
