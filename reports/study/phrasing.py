"""Figures and lists as a report's sentences give them."""

from collections.abc import Callable, Iterable, Sequence

from calcnote import Label, Quantity, Text
from reports.study.computed import Computed

NAMED = Text("{name}: {text}", "{name} : {text}")
_RANGE = Text("{low} to {high}", "{low} à {high}")
_ASIDE = Text("{value} ({name})", "{value} ({name})")
_MILLIONS = Text("{count}\u00a0million {currency}", "{count}\u00a0million{count||s} de {currency}")


def about(value: float | str | None, unit: str = "", digits: int = 3) -> Quantity:
    """In round figures: 61 317 gives 61 300."""
    return Quantity(None if value is None else float(f"{float(value):.{digits}g}"), unit)


def sum_of_money(value: float | str, currency: str) -> Label | Quantity:
    if abs(float(value)) < 1e6:
        return about(value, "¤")
    return _MILLIONS.format(count=about(float(value) / 1e6, digits=4), currency=currency)


def length(metres: float | None) -> Quantity:
    return Quantity(metres, "m", 0) if (metres or 0) < 10_000 else about((metres or 0) / 1000, "km")


def spread(
    values: Iterable[float | None], unit: str = "", decimals: int | None = None
) -> Label | Quantity:
    """`2 to 5 m`, or one figure where they are all alike."""
    known = [round(x, 9 if decimals is None else decimals) for x in values if x is not None]
    high = Quantity(max(known, default=None), unit, decimals)
    if len(set(known)) < 2:
        return high
    return _RANGE.format(low=Quantity(min(known), "", decimals), high=high)


def joined(items: Sequence[Label | Quantity], last: Text = Text(" and ", " et ")) -> Text:  # noqa: B008
    """`a, b and c`."""
    names = [f"{{item{index}}}" for index in range(len(items))]
    pattern = "{last}".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
    values = {f"item{index}": item for index, item in enumerate(items)}
    return Text(pattern, pattern).format(last=last, **values)


def for_each(sheets: Sequence[Computed], read: Callable[[Computed], Quantity]) -> Label | Quantity:
    """`3 m (SP1) and 5 m (SP2)`; a lone sheet needs no name."""
    found = [(sheet, value) for sheet in sheets if (value := read(sheet)).value is not None]
    if not found:
        return Quantity(None)
    alone = len(sheets) == 1 and found[0][0].structure == found[0][0].name
    return (
        found[0][1]
        if alone
        else joined([_ASIDE.format(value=v, name=x.structure) for x, v in found])
    )


def is_whole(label: object) -> bool:
    """False for a sentence that lacks one of its figures, which is then better left unsaid."""
    if isinstance(label, Text):
        return all(map(is_whole, label.values.values()))
    return (label.value if isinstance(label, Quantity) else label) is not None


def volume(cubic_metres: float | None) -> Quantity:
    if cubic_metres and cubic_metres < 1:
        return about(1000 * cubic_metres, "l")
    return about(cubic_metres, "m³", 4)
