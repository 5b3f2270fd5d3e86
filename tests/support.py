"""Helpers that tests share."""

import json
import math
import os
import re
from pathlib import Path

import pytest

from calcnote import Locale, Note, Quantity, Text
from calcnote.layout import SUBSTITUTION_TOLERANCE, plain, substitution
from calcnote.note import Step

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
SHARED_DATA = ROOT.parent / "shared" / "data"


def unavailable(reason):
    """Skip for want of a service, except in CI, which must provide them all."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(relative):
    path = SHARED_DATA / relative
    if not path.exists():
        pytest.skip(f"the public data file {relative} is not in ../shared/data")
    return path


def load_case(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


_FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sqrt", "exp", "sin", "cos", "tan", "pi")},
    **{"ln": math.log, "log_10": math.log10},
    **{"arcsin": math.asin, "arccos": math.acos, "arctan": math.atan},
    "ceil": lambda value: math.ceil(round(value, 9)),
    "floor": lambda value: math.floor(round(value, 9)),
}
_SPELLING = {"\u202f": "", "−": "-", "×": "*", "^": "**", "√": "sqrt", "π": "pi", ";": ","}
_SPELLING |= {"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")"}
_SPELLING |= dict(zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", strict=True))


def redo_by_hand(printed):
    """Evaluate a printed English substitution with Python's own parser and precedence."""
    text = re.sub(r"×10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "e", printed)
    text = re.sub(r"(?<=[\d⁰¹²³⁴⁵⁶⁷⁸⁹)π⌉⌋])\|+", lambda bars: ")" * len(bars[0]), text).replace(
        "|", "abs("
    )
    return eval(text.translate(str.maketrans(_SPELLING)), dict(_FUNCTIONS))


def _texts(value):
    if isinstance(value, Text):
        yield value
        yield from _texts(list(value.values.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts(item)
    elif hasattr(value, "__dict__") and not isinstance(value, Quantity):
        yield from _texts(list(vars(value).values()))


def assert_sound(note):
    """What holds for every note: it stores, its substitutions recompute, its texts are whole."""
    stored = json.loads(json.dumps(note.to_data(), allow_nan=False))
    assert Note.from_data(stored).to_data() == stored
    for step in note.blocks:
        if isinstance(step, Step) and step.value.value is not None:
            printed = plain(substitution(step.expression, Locale("en")))
            expected = pytest.approx(step.value.value, rel=2 * SUBSTITUTION_TOLERANCE, abs=1e-9)
            assert redo_by_hand(printed) == expected, printed
    keys = [check.key for check in note.checks]
    assert len(keys) == len(set(keys)), f"check keys repeat: {keys}"
    for text in _texts([note.title, note.blocks, note.outputs]):
        english, french = (set(re.findall(r"\{(\w+)\}", words)) for words in (text.en, text.fr))
        assert english == french, text
        counted = set(re.findall(r"\{(\w+)\|", text.en + text.fr))
        assert english | counted <= text.values.keys(), text
