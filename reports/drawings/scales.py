"""The scales that a scale rule carries. A scale is given by its denominator."""

from calcnote.text import Locale, Text

STANDARD = tuple(
    sorted(
        [25, 250, 2500, 25_000, *(step * 10**power for power in range(12) for step in (1, 2, 5))]
    )
)
PLAIN = tuple(scale for scale in STANDARD if not str(scale).startswith("25"))


def scale_to_fit(metres: float, millimetres: float, among: tuple[int, ...] = STANDARD) -> int:
    """The largest scale at which `metres` take at most `millimetres`."""
    return next((scale for scale in among if 1000 * metres <= scale * millimetres), among[-1])


def scale_label(scale: int) -> Text:
    return Text("1:{scale}", "1/{scale}").format(scale=str(scale))


def scale_name(scale: int, locale: Locale) -> str:
    figure = locale.number(scale, 0) if scale >= 10_000 else str(scale)
    return f"1/{figure}" if locale.language == "fr" else f"1:{figure}"
