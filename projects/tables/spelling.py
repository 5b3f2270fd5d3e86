"""Headers and units as people write them."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from calcnote.units import CURRENCY, compatible, convert

_NAMES = {
    **dict.fromkeys(("mce", "mh2o", "mwc", "mngf", "mnga", "mngm", "msm", "masl"), "m"),
    **dict.fromkeys(("ml", "metre", "metres", "meter", "meters"), "m"),  # ml: mètre linéaire
    **dict.fromkeys(("j", "jour", "day"), "d"),
    **dict.fromkeys(("an", "ans", "year", "years"), "yr"),
    **dict.fromkeys(("hab", "habitants", "cap"), "inh"),
    **dict.fromkeys(("litre", "litres"), "l"),
    **dict.fromkeys(("pct", "percent"), "%"),
    **dict.fromkeys(("da", "dzd", "dh", "dhs", "mad", "eur", "€", "chf", "usd", "$"), CURRENCY),
    **dict.fromkeys(("tnd", "xof", "fcfa"), CURRENCY),
    **{"sec": "s", "mn": "min", "eh": "PE", "mois": "month", "bars": "bar", "u": "unit"},
    **{name.lower(): name for name in ("kW", "kWh", "MWh", "kN", "Pa", "kPa", "MPa", "GPa", "W")},
    **{"pe": "PE", "°c": "°C"},
}
# Units that results are never given in: (size, unit). The inch and the US gallon are exact.
_FOREIGN = {
    **dict.fromkeys(("ft", "feet", "pieds"), (0.3048, "m")),
    **dict.fromkeys(("in", "inch", "inches", "pouces", '"'), (25.4, "mm")),
    **{"gpm": (3.785411784, "l/min"), "cfs": (0.3048**3, "m³/s"), "psi": (6894.757293, "Pa")},
    **{"lps": (1, "l/s"), "lpm": (1, "l/min"), "cmh": (1, "m³/h"), "tr/min": (1, "rpm")},
}
_LINKING_WORDS = frozenset(("de", "du", "des", "d", "le", "la", "l", "au", "aux", "of", "the"))
_QUALIFIER = re.compile(r"\([^()]*\)\s*(?=\([^()]*\)$)")
_BRACKETED = re.compile(r"(.*?)\s*[(\[（]\s*(?:en |in )?(.*?)\s*[)\]）]\s*\*?", re.DOTALL)


def folded(text: str) -> str:
    """Without case, accents, spaces or punctuation: `Nœud aval` and `NOEUD_AVAL` are equal."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace("œ", "oe"))
    return "".join(character for character in plain if character.isalnum())


def terse(text: str) -> str:
    """Folded, and without linking words: `Cote du terrain` and `Cote terrain` are equal."""
    words = [folded(word) for word in re.split(r"[\s_'’]+", text)]
    # At either end such a word is a symbol or a unit: `D amont`, `Dotation l`.
    inner = [word for word in words[1:-1] if word not in _LINKING_WORDS]
    return "".join([words[0], *inner, *words[1:][-1:]])


@lru_cache(maxsize=1024)
def unit_factor(written: str, unit: str) -> float | None:
    """What turns a value in the unit `written` into one in `unit`; None if nothing does."""
    if written == unit:
        return 1.0
    text = "".join(written.lower().split()).replace("^", "").replace("c.e.", "ce")
    size, source = _FOREIGN.get(text, (1, ""))
    if not source:
        text = re.sub(r"[.·*]([a-z]+)(?:-1|⁻¹)", r"/\1", text).replace(".", "·")
        source = re.sub(r"[^/·()²³]+", lambda name: _unit_name(name[0]), text)
    if not source or len(source) > 40 or not compatible(source, unit):
        return None
    return size * convert(1, source, unit)


def _unit_name(name: str) -> str:
    return _NAMES.get(name) or re.sub(r"(?<=[a-z])[23]$", lambda n: "²³"[int(n[0]) - 2], name)


def bracketed(header: str) -> tuple[str, str] | None:
    """`Débit (l/s)` gives `Débit` and `l/s`; `Length (Scaled) (m)` gives `Length` and `m`."""
    match = _BRACKETED.fullmatch(_QUALIFIER.sub("", header))
    return (match[1], match[2]) if match else None


def endings(header: str) -> Iterator[tuple[str, str]]:
    """The ways to read the last words as a unit: `flow_l_s`, `Débit en l/s`, `Length, m`."""
    words = [word for word in re.split(r"[\s_,]+", header) if word]
    for count in range(1, min(len(words), 5)):
        name = words[:-count]
        if len(name) > 1 and name[-1].lower() in ("en", "in"):
            name.pop()
        yield " ".join(name), "/".join(word for word in words[-count:] if word != "per")
