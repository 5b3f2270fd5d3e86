import re
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcnote import Locale
from calcnote.registry import get_calculation
from calcnote.tables import Table
from reports import excel
from reports.description import Cover, Report, SheetResult, note_report
from reports.excel.book import number_format, worksheet_name
from tests.reports.office_files import CONTROLS, NAMES, Spreadsheet, parts, report_named, worksheets
from tests.reports.specimen import specimen
from tests.support import load_case

DETAIL, SUMMARY = "Priced bill of quantities", "Estimate – tables"
RATES = {
    "fittings_percent": 7.5,
    "contingencies_percent": 10,
    "studies_percent": 4,
    "vat_percent": 19,
}
PIPE = {"code": "pipe", "material": "PE100", "size": 110}
LINES = [
    PIPE | {"quantity": 1000.5, "unit_price": 1234.57},
    {"label": "Bend", "lot": "pipes", "quantity": 1.005, "unit_price": 1},
    PIPE | {"size": 160, "quantity": 20, "unit_price": 2000},
    {"label": "=1+1", "lot": "earthworks", "quantity": 812.25, "unit_price": 350.1},
]


@pytest.fixture(scope="module")
def french():
    return worksheets(excel.render(note_report(specimen(), "fr", Cover(draft=True)), "fr"))


def starting(rows, first):
    return next(row for row in rows if row[0] == first)


def test_the_summary_and_the_register_come_first(french):
    assert list(french)[:3] == ["Synthèse", "Vérifications", "Alimentation de la ville haute"]
    assert starting(french["Synthèse"], "PROVISOIRE")
    _, _, passed, failed, unknown = french["Vérifications"]
    assert (passed[2], unknown[2]) == ("Conforme", "Non évalué")
    assert failed[1:8] == ["Pression", "Non conforme", "N4", 12.3, "≥", 20, "m"]
    assert failed[8].endswith("Augmenter le diamètre.")


def test_a_step_has_its_whole_value_its_unit_and_its_formula(french):
    rows = french["Alimentation de la ville haute"]
    step = next(block for block in specimen().blocks if block.kind == "step")
    assert starting(rows, "Débit de pointe")[1:4] == ["Q_max,h", 42.5, "l/s"]
    assert starting(rows, "Vitesse")[1:6] == [
        *("V", pytest.approx(step.value.value, rel=1e-14), "m/s"),
        *("(4 · Q_max,h)/(π · D^2)", "(4 × 0,0425)/(π × 0,25^2)"),
    ]


def test_every_number_of_a_table_is_the_notes_own_under_its_unit(french):
    rows, locale = [row for sheet in list(french.values())[3:] for row in sheet], Locale("fr", "DA")
    for table in (block for block in specimen().blocks if isinstance(block, Table)):
        header, *body = rows[rows.index(starting(rows, locale.text(table.title))) + 1 :]
        for index, column in enumerate(table.columns):
            if column.kind in ("number", "money"):
                assert header[index].endswith(f"({locale.unit(column.unit)})")
                values = [*column.values, *[column.footer] * (column.footer is not None)]
                wanted = ["–" if x is None else pytest.approx(float(x), rel=1e-14) for x in values]
                assert [row[index] for row in body[: len(values)]] == wanted


@pytest.mark.parametrize(
    ("value", "decimals", "shown"),
    [(12.3, 2, "#,##0.00"), (0.018671, None, "#,##0.00000"), (165230.4, None, "#,##0"), (1.31e-6, None, "0.0##E+00")],
)  # fmt: skip
def test_a_format_shows_the_digits_that_the_note_prints(value, decimals, shown):
    assert number_format(value, decimals) == shown


def test_a_sheet_lists_its_inputs_and_results_and_its_key_figure_is_in_the_summary():
    inputs = {"lines": LINES[:1], "extra_lines": LINES[3:], **RATES, "currency": "DZD"}
    note = get_calculation("estimate").run(inputs)
    report = Report(Cover(), "DZD", sheets=[SheetResult("Bill", note, "estimate", inputs)])
    book, total = worksheets(excel.render(report, "en")), float(note.results["total"])
    assert starting(book["Summary"], "Bill")[1:4] == ["Total with tax", total, "DZD"]
    assert starting(book["Summary"], DETAIL)
    assert starting(book["Bill"], "Total with tax")[2] == total
    assert starting(book["Bill"], "Count VAT in the cost of water")[2] == "No"
    assert [19, "%"] in [row[2:4] for row in book["Bill"]]
    assert starting(book["Bill – tables"], "=1+1")[1:3] == [812.25, 350.1]


def test_every_head_of_a_solved_network_is_in_the_workbook():
    case = load_case("network-bordj")
    note = get_calculation(case["calculation"]).run(case["inputs"])
    book = worksheets(excel.render(note_report(note, "en"), "en"))
    numbers = {
        round(x, 8) for rows in book.values() for r in rows for x in r if isinstance(x, float)
    }
    assert {round(node["head_m"], 8) for node in note.results["nodes"].values()} <= numbers


def estimate(lines, **rates):
    note = get_calculation("estimate").run({"lines": lines, **RATES, **rates})
    return note, Spreadsheet(excel.render(note_report(note, "en"), "en"))


def assert_computes_as(book, other):
    """Each formula of `book` gives what the note of `other` printed in that cell."""
    for place in book.formulas:
        found, wanted = book.value(*place), other.cached(*place)
        is_share = (place[0], place[2]) == (SUMMARY, 3) and isinstance(wanted, Decimal)
        assert found == (pytest.approx(wanted) if is_share else wanted), book.formulas[place]


def test_amounts_and_totals_are_formulas_that_give_the_notes_cents():
    note, book = estimate(LINES)
    assert_computes_as(book, book)
    amounts = [n for n, row in enumerate(book.cells[DETAIL]) if isinstance(row[5], float)]
    assert all((DETAIL, row, 5) in book.formulas for row in amounts)
    assert book.formulas[DETAIL, 4, 5] == 'IF(COUNT(D5,E5)=2,ROUND(D5*E5,2),"no price")'
    assert book.value(DETAIL, amounts[-1], 5) == Decimal(note.results["total"])


def test_changing_a_quantity_and_the_rates_gives_what_the_study_would():
    _, book = estimate(LINES)
    book.cells[DETAIL][book.row_of(DETAIL, "=1+1")][3] = 77.7
    book.cells[DETAIL][book.row_of(DETAIL, "VAT")][6] = 9
    book.cells[DETAIL][book.row_of(DETAIL, "Bends, tees")][6] = 12.25
    changed = [*LINES[:3], LINES[3] | {"quantity": 77.7}]
    assert_computes_as(book, estimate(changed, vat_percent=9, fittings_percent=12.25)[1])


def test_a_line_without_a_price_is_never_zero_and_marks_its_totals_until_it_has_one():
    unpriced = [LINES[0] | {"unit_price": None}, *LINES[1:]]
    (_, whole), (_, lacking) = estimate(LINES), estimate(unpriced)
    row = next(n for n, cells in enumerate(whole.cells[DETAIL]) if cells[3] == 1000.5)
    total = whole.row_of(DETAIL, "Total with tax")
    whole.cells[DETAIL][row][4] = ""
    assert whole.value(DETAIL, row, 5) == "no price"
    assert whole.value(DETAIL, total, 1) == "Total with tax (incomplete)"
    assert whole.value(DETAIL, total, 5) == lacking.cached(DETAIL, total, 5)
    assert_computes_as(lacking, lacking)
    lacking.cells[DETAIL][row][4] = 1234.57
    assert lacking.value(DETAIL, total, 1) == "Total with tax"
    assert lacking.value(DETAIL, total, 5) == whole.cached(DETAIL, total, 5)


_LINE = st.fixed_dictionaries(
    {
        "quantity": st.decimals(0, 10_000, places=3),
        "unit_price": st.none() | st.decimals(0, 100_000, places=2),
        "lot": st.sampled_from(["pipes", "earthworks", "other"]),
    }
).flatmap(lambda line: st.sampled_from([line | PIPE, line | {"label": "Work"}]))


@settings(max_examples=10)
@given(
    st.lists(_LINE, min_size=1, max_size=6), st.sampled_from([0, 2.5]), st.sampled_from([0, 8.1])
)
def test_the_formulas_of_any_estimate_give_its_note(lines, markup, tax):
    _, book = estimate(lines, contingencies_percent=markup, studies_percent=0, vat_percent=tax)
    assert_computes_as(book, book)


@pytest.mark.parametrize("name", [*NAMES, "https://example.org/"])
def test_a_name_comes_out_as_typed_and_never_as_a_formula_or_a_link(name):
    content = excel.render(report_named(name), "en")
    summary, register, note, tables = worksheets(content).values()
    assert summary[0][0] == note[0][0] == tables[-2][0] == register[2][0] == name
    assert register[2][2] == "Failed, accepted"
    assert register[2][8].endswith(f"Accepted by Z on 1 May: {name}")
    trees = parts(content)
    assert not [formula for tree in trees.values() for formula in tree.iter("{*}f")]
    assert not [part for part in trees if part.startswith("xl/worksheets/_rels")]


def test_control_characters_become_spaces():
    assert worksheets(excel.render(report_named(CONTROLS), "en"))["Summary"][0][0] == "a b c d"


def test_sheets_of_one_name_each_get_a_worksheet():
    report = report_named("x")
    names = ["summary", "R" * 40, "r" * 40, "History", "", "'a/b'"]
    report.sheets = [replace(report.sheets[0], name=name) for name in names]
    titles = [rows[0][0] for rows in list(worksheets(excel.render(report, "en")).values())[2::2]]
    assert titles == names


@given(st.lists(st.text(max_size=40) | st.text("aA'[: 😀", max_size=40), max_size=6))
def test_any_names_give_valid_and_distinct_worksheet_names(wanted):
    taken = set()
    for name in (worksheet_name(item, taken) for item in wanted * 2):
        assert 0 < len(name.encode("utf-16-le")) <= 62
        assert not re.search(r"[\[\]:*?/\\'\x00-\x1f]", name)
        taken.add(name.upper().casefold())
    assert len(taken) == 2 * len(wanted)
