import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcnote import InputError, Locale, Quantity, Text
from calcnote.files import decode, read_json
from calcnote.numbers import editable_number, format_number, parse_number
from calcnote.units import UnitError, convert


@pytest.mark.parametrize(
    "typed",
    ["1 234,5", "1\u202f234.5", "1.234,5", "1,234.5", "1'234.5", "1234,5", "1.2345e3", "١٢٣٤٫٥"],
)
def test_numbers_are_read_as_people_write_them(typed):
    assert parse_number(typed, "fr") == parse_number(typed, "en") == 1234.5


@pytest.mark.parametrize("typed", ["", "nan", "inf", "1e999", "1,2,3", "12 34", "1_000", "5 m"])
def test_what_is_not_a_number_is_refused(typed):
    with pytest.raises(ValueError, match=r"^.*$"):
        parse_number(typed)


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["fr", "en"]))
def test_a_form_field_reads_back_its_own_value(value, language):
    assert parse_number(editable_number(value, language), language) == value


@pytest.mark.parametrize(
    ("value", "decimals", "printed"),
    [
        (2.675, 2, "2,68"),
        (-0.001, 2, "0,00"),
        (158567.2, None, "158\u202f567"),
        (1.31e-6, None, "1,31×10⁻⁶"),
    ],
)
def test_numbers_round_half_up_for_display(value, decimals, printed):
    assert format_number(value, "fr", decimals) == printed


@pytest.mark.parametrize(
    ("count", "english", "french"),
    [
        (0, "0 pipes fail", "0 conduite"),
        (1, "1 pipe fails", "1 conduite"),
        (Quantity(1.5), "1.5 pipes fail", "1,5 conduite"),
        (2, "2 pipes fail", "2 conduites"),
    ],
)
def test_words_agree_with_their_number_by_each_language_s_rule(count, english, french):
    text = Text("{n} {n|pipe fails|pipes fail}", "{n} conduite{n||s}").format(n=count)
    assert (Locale("en").text(text), Locale("fr").text(text)) == (english, french)


def test_units_convert_only_within_a_dimension():
    assert convert(1, "l/s", "m³/d") == 86.4
    assert convert(0.3, "m", "mm") == 300
    assert convert(15, "%", "") == 0.15
    assert convert(1, "kg/(m³·d)", "g/l/d") == 1
    with pytest.raises(UnitError):
        convert(1, "m³/d", "m³")


def test_a_users_text_is_never_taken_for_a_placeholder():
    text = Text("{name}: {flow}", "{name} : {flow}").format(
        name="{flow}", flow=Quantity(2.5, "¤/m³/d")
    )
    assert Locale("fr", "DZD").text(text) == "{flow}\xa0: 2,5\xa0DZD/m³/j"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_a_file_reads_the_same_however_it_was_saved(encoding):
    assert decode("Château d'eau, nœud 7".encode(encoding)) == "Château d'eau, nœud 7"


def test_a_stray_byte_does_not_garble_the_other_accents():
    assert (
        decode("Château, nœud, ".encode() + "réservoir".encode("cp1252"))
        == "Château, nœud, réservoir"
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"[" * 100_000, "nested"),
        (b"[" * 70 + b"]" * 70, "nested"),
        (b'{"a":1,"a":2}', "twice"),
        (b"{\n,", "Line 2"),
    ],
)
def test_bad_json_is_explained(content, cause):
    with pytest.raises(InputError, match=cause):
        read_json(content)
