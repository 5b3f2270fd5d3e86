"""Colours of figures, the same on screen and on paper."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise

from calcnote.figures import Series, Theme
from calcnote.text import Locale
from reports import words
from reports.outline import titled

INK = "#1b2630"
MUTED = "#5a6772"
RULE = "#9aa6b0"
GRID = "#e3e7ea"
TONES = {
    "auto": "#0b5c8a",
    "water": "#1479b8",
    "ground": "#8a6534",
    "pipe": "#2f3b45",
    "limit": "#b3261e",
    "muted": "#76838e",
    "sludge": "#a2561b",
    "green": "#2e8150",
}
_AUTOMATIC = (
    "#0b5c8a",
    "#d9820b",
    "#2e8150",
    "#8a4f9e",
    "#3fa9c9",
    "#c2476b",
    "#7d7a1c",
    "#555555",
)
# Blue to red with no green beside red, and nothing so pale that a thin line fades on white.
_RAMP = ("#283a90", "#2f7fc1", "#45b5c4", "#e2b714", "#ee7f22", "#cf2f27", "#7a1230")
_NO_VALUE = "#b4bcc3"
_COLOURED_KINDS = ("junction", "manhole", "pipe")


def series_colours(series: Sequence[Series]) -> list[str]:
    """Automatic colours keep clear of the tones that the same figure names."""
    named = {item.tone for item in series}
    taken = {TONES["auto"] if tone == "water" else TONES[tone] for tone in named - {"auto"}}
    automatic = cycle(colour for colour in _AUTOMATIC if colour not in taken)
    return [next(automatic) if item.tone == "auto" else TONES[item.tone] for item in series]


def blend(first: str, second: str, share: float) -> str:
    """`first`, moved towards `second` by `share`."""
    channels = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in channels).hex()


@dataclass(frozen=True)
class Classes:
    """A theme cut at its breaks. `members` gives each element's index in `labels` and `colours`."""

    title: str
    labels: list[str]
    colours: list[str]
    members: list[int]


def classify(theme: Theme, kinds: Sequence[str], locale: Locale) -> Classes:
    """Structures have symbols of their own, so their missing values add nothing to the legend."""
    breaks = sorted(set(theme.breaks))
    cuts = [locale.number(value, digits=6) for value in breaks]
    between = [locale.text(words.RANGE.format(low=a, high=b)) for a, b in pairwise(cuts)]
    labels = [f"< {cuts[0]}", *between, f"≥ {cuts[-1]}"] if cuts else [locale.text(theme.label)]
    count = len(labels)
    colours = [_ramp(index / max(count - 1, 1), count) for index in range(count)]
    if theme.low_is_bad:
        colours.reverse()
    members = [count if value is None else bisect_right(breaks, value) for value in theme.values]
    colours.append(_NO_VALUE)
    if any(m == count and kind in _COLOURED_KINDS for m, kind in zip(members, kinds, strict=True)):
        labels.append(locale.text(words.NO_VALUE))
    return Classes(titled(theme.label, theme.unit, locale), labels, colours, members)


def _ramp(share: float, count: int) -> str:
    if count < len(_RAMP):
        return _RAMP[round(share * (len(_RAMP) - 2))]
    index = min(int(position := share * (len(_RAMP) - 1)), len(_RAMP) - 2)
    return blend(_RAMP[index], _RAMP[index + 1], position - index)
