from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Locale
from costing.calc.items import ARTICLES
from costing.calc.money import in_words
from hydraulics.calc.catalogue import SHIPPED_PIPES
from tests.costing.support import run, said, statuses, table

PIPE = {"code": "pipe", "material": "PEHD", "size": 110, "pressure_class_bar": 10, "quantity": 1}


def price_of(line, own=(), **listed):
    prices = run("price-list", **{"currency": "DZD", "prices": list(own), **listed}).results[
        "prices"
    ]
    return run("estimate", lines=[line], prices=prices).results["lines"][0]["unit_price"]


@pytest.mark.parametrize(
    ("amount", "currency", "french", "english"),
    [
        ("1.01", "EUR", "Un euro et un centime", "One euro and one cent"),
        ("0.50", "CHF", "Zéro franc suisse et cinquante centimes", "Zero Swiss francs and fifty centimes"),
        ("80.00", "MAD", "Quatre-vingts dirhams", "Eighty dirhams"),
        ("2000000.00", "EUR", "Deux millions d’euros", "Two million euros"),
        ("1000000", "DZD", "Un million de dinars algériens", "One million Algerian dinars"),
        ("200071.00", "MAD", "Deux cent mille soixante et onze dirhams", "Two hundred thousand and seventy-one dirhams"),
        ("3.05", "TND", "Trois virgule zéro cinq TND", "Three point zero five TND"),
    ],
)  # fmt: skip
def test_amounts_are_written_in_words(amount, currency, french, english):
    words = in_words(Decimal(amount), currency)
    assert (Locale("fr").text(words), Locale("en").text(words)) == (french, english)


def test_half_a_cent_rounds_up_where_binary_arithmetic_would_not():
    note = run(
        "estimate", vat_percent=50, lines=[{"label": "A", "quantity": 1.005, "unit_price": 1}]
    )
    assert [note.results[key] for key in ("net", "vat", "total")] == ["1.01", "0.51", "1.52"]


_LINES = st.fixed_dictionaries(
    {
        "label": st.just("Line"),
        "lot": st.sampled_from(["earthworks", "pipes", "sewers"]),
        "quantity": st.decimals(0, 10**6, places=3),
        "unit_price": st.decimals(0, 10**7, places=3),
    }
)


@given(st.lists(_LINES, min_size=1, max_size=8), st.sampled_from([0, 8.1, 19]))
def test_totals_equal_the_printed_lines_to_the_cent(lines, vat):
    note = run(
        "estimate", lines=lines, vat_percent=vat, contingencies_percent=7.5, studies_percent=3
    )
    columns = table(note, "Priced bill").columns
    printed = [
        [c.display(cell, Locale()).replace("\u202f", "") for cell in c.values] for c in columns
    ]
    rows = [[Decimal(cell) for cell in row[3:]] for row in zip(*printed, strict=True) if row[0]]
    assert all(
        abs(quantity * price - amount) <= Decimal("0.005") for quantity, price, amount in rows
    )
    works, contingencies, studies, net, tax, total = map(Decimal, printed[5][-6:])
    assert sum(row[2] for row in rows) == works
    assert (works + contingencies + studies, net + tax) == (net, total)
    assert sum(Decimal(asset["cost"]) for asset in note.results["assets"]) == net


def test_a_line_without_a_price_is_listed_and_the_total_is_marked():
    lines = [
        {"label": "Priced", "quantity": 2, "unit_price": 5},
        {"label": "Crossing", "quantity": 1},
    ]
    note = run("estimate", lines=lines)
    assert (note.results["complete"], note.results["total_in_words"]) == (False, None)
    assert note.results["lines"][1]["amount"] is None
    assert statuses(note) == {"all-priced": "fail"}
    assert table(note, "Lines without").columns[1].values == ["Crossing"]
    assert "incomplete" in Locale().text(next(o.label for o in note.outputs if o.path == "total"))
    cost = run("water-cost", assets=note.results["assets"], yearly_volumes_m3=[10])
    assert statuses(cost) == {"all-priced": "fail"}


@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("estimate", {"lines": [PIPE | {"unit_price": 9, "currency": "eur"}]}),
        ("estimate", {"lines": [PIPE], "prices": [{"code": "pipe", "unit_price": 9, "currency": "EUR"}]}),
        ("price-list", {"prices": [{"code": "spoil", "unit_price": 9, "currency": "EUR"}]}),
        ("water-cost", {"assets": [{"cost": 1, "lifetime_years": 9, "currency": "EUR"}], "yearly_volumes_m3": [1]}),
    ],
)  # fmt: skip
def test_mixed_currencies_are_refused(name, inputs):
    with pytest.raises(InputError, match=r"row 1: this amount is in EUR, and the study is in MAD"):
        run(name, currency="MAD", **inputs)


def test_no_illustrative_price_is_lent_to_another_currency():
    note = run("price-list", currency="XOF")
    assert (note.results["prices"], note.results["price_per_kwh"]) == ([], None)
    assert "never converted" in said(note)


def test_the_projects_price_comes_before_the_catalogues_and_is_indexed():
    listed = next(p for p in SHIPPED_PIPES if p.code == "PE100 DN110 PN10")
    catalogue = [listed.model_dump() | {"price_per_m": 1500}]
    assert Decimal(price_of(PIPE, catalogue=catalogue)) == 1500
    own = [{"code": "pipe", "material": "pe100", "size": 110, "unit_price": 1000}]
    assert Decimal(price_of(PIPE, own, catalogue=catalogue, current_index=112.5)) == 1125


def test_a_weaker_class_never_prices_a_stronger_pipe():
    own = [
        {"code": "pipe", "pressure_class_bar": bar, "unit_price": 100 * bar} for bar in (6, 16, 25)
    ]
    assert Decimal(price_of(PIPE, own, illustrative=False)) == 1600
    assert price_of(PIPE | {"pressure_class_bar": 40}, own, illustrative=False) is None


def test_sizes_are_interpolated_and_never_extrapolated():
    own = [
        {"code": "tank", "size": 100, "unit_price": 1000},
        {"code": "tank", "size": 400, "unit_price": 2250},
    ]
    tank = {"code": "tank", "quantity": 1}
    assert Decimal(price_of(tank | {"size": 200}, own, illustrative=False)) == 1500
    assert price_of(tank | {"size": 500}, own, illustrative=False) is None


def test_fittings_are_a_share_of_the_pipes_and_later_lots_keep_their_year():
    lines = [
        PIPE | {"quantity": 5260, "unit_price": 325},
        {"code": "tank", "quantity": 1, "unit_price": 9},
    ]
    note = run("estimate", lines=lines, fittings_percent=10, phases=[{"lot": "storage", "year": 5}])
    assets = [(a["cost"], a["lifetime_years"], a["year"]) for a in note.results["assets"]]
    assert assets == [("1709500.00", 40, 0), ("170950.00", 20, 0), ("9.00", 40, 5)]


@pytest.mark.parametrize(
    ("name", "inputs", "cause"),
    [
        ("estimate", {"lines": []}, "nothing to estimate"),
        ("estimate", {"lines": [{"quantity": 1}]}, "row 1: give a description"),
        ("estimate", {"lines": [PIPE | {"unit": "km"}]}, "priced by the m"),
        ("estimate", {"lines": [PIPE | {"quantity": -1}]}, "quantity"),
        ("estimate", {"lines": [PIPE | {"unit_price": "1e400"}]}, "unit_price"),
        ("price-list", {"prices": [{"code": "spoil", "unit_price": p} for p in (1, 2)]}, "Rows 1 and 2"),
    ],
)  # fmt: skip
def test_unclear_input_is_refused_with_its_place(name, inputs, cause):
    with pytest.raises(InputError, match=cause):
        run(name, **inputs)


def test_the_largest_amounts_stay_exact():
    line = {"label": "A", "quantity": "999999999999.999", "unit_price": "999999999999999.99"}
    note = run("estimate", lines=[line, line], currency="DZD")
    assert note.results["net"] == "1999999999999997980000000000.00"
    assert (
        sum(int(Decimal(a["cost"])) for a in note.results["assets"]) == 1999999999999997980000000000
    )


def test_each_item_has_a_name_of_its_own_so_that_spreadsheets_read_back():
    for language in ("en", "fr"):
        names = {Locale(language).text(article.label) for article in ARTICLES.values()}
        assert len(names) == len(ARTICLES)


def test_investments_say_whether_they_include_vat():
    taxed = {"lines": [{"label": "Valve", "quantity": 1, "unit_price": 100}], "vat_percent": 20}
    assets = [
        run("estimate", **taxed, invest_with_vat=v).results["assets"][0] for v in (False, True)
    ]
    assert [(float(a["cost"]), a["with_vat"]) for a in assets] == [(100, False), (120, True)]


def test_a_line_priced_at_zero_is_named_in_a_warning():
    lines = [{"label": "Valve", "quantity": 1, "unit_price": price} for price in (40, 0)]
    note = run("estimate", lines=lines)
    assert "1 line is priced at zero: Valve (1.02)" in said(note)
    assert note.results["zero_priced"] == ["1.02"]
