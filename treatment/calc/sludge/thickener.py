"""Gravity thickening of the primary and excess sludge together."""

from calcnote import Inputs, Text
from calcnote.expression import Expr
from treatment.calc import tanks, words
from treatment.calc.ledger import Passage
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.sludge.separation import separate
from treatment.calc.streams import Stream
from treatment.calc.water.primary import add_scrapers
from treatment.calc.writer import Writer

NAME = Text("Thickening", "Épaississement")
_FORM = Section(NAME, ACTIVATED).only(thickener=[True])
_THICKENED = Text("Solids of the thickened sludge", "Concentration des boues épaissies")
_TANKS = Text("Thickeners", "Épaississeurs")
_METHOD = Text(
    "All the sludge is thickened together by gravity, in tanks sized on their solids loading.",
    "Toutes les boues sont épaissies ensemble par gravité, dans des ouvrages dimensionnés sur leur charge en matières sèches.",
)
_LARGEST_TANK_M2 = 490  # 25 m across
_PRIMARY_G_L, _EXCESS_G_L = 70, 28  # what gravity reaches with each sludge alone


class ThickenerInputs(Inputs):
    thickened_g_l: float | None = _FORM.number(
        _THICKENED,
        "g/l",
        "X_t",
        None,
        (20, 80),
        (2, 200),
        help=Text(
            "Left blank, it follows from the share of primary sludge.",
            "Laissée vide, elle dépend de la part de boues primaires.",
        ),
    )
    thickener_capture: float = _FORM.number(words.CAPTURE, "", "η", 0.92, (0.85, 0.98), (0.6, 1))
    thickener_load: float = _FORM.number(
        words.SOLIDS_LOAD, "kg/(m²·d)", "C_s", 50, (25, 100), (1, 500)
    )
    thickener_depth_m: float = _FORM.number(words.DEPTH, "m", "H", 3.5, (3, 6), (0.5, 15))
    thickener_units: int | None = _FORM.units()
    thickener_diameter_m: float | None = _FORM.dimension(words.DIAMETER, "D")


def treat(w: Writer, feed: Stream, primary_kg_d: float) -> tuple[Stream, Stream]:
    w.heading(NAME, _METHOD)
    flow, solids = w.fed(feed, "flow", "solids")
    concentration = w.optional("thickened_g_l")
    if concentration is None:
        share = w.given(
            "f_I",
            primary_kg_d / feed.solids,
            "",
            Text("Share of primary sludge", "Part de boues primaires"),
        )
        concentration = w.step(
            "X_t",
            _PRIMARY_G_L * share + _EXCESS_G_L * (1 - share),
            "g/l",
            _THICKENED,
            1,
            words.USUAL,
        )
    sludge, liquor, _ = separate(
        w, feed, w.take("thickener_capture"), concentration, "thickened_g_l"
    )
    w.ledger.sludge.append(Passage("thickener", NAME, sludge, liquor))
    if w.sizing:
        _size(w, flow, solids)
    return sludge, liquor


def _size(w: Writer, flow: Expr, solids: Expr) -> None:
    limit = w.take("thickener_load")
    area = w.step("A_n", solids / limit, "m²", words.AREA_NEEDED, 1)
    count = tanks.unit_count(w, "thickener_units", area, _LARGEST_TANK_M2)
    built = tanks.circular(w, "thickener", _TANKS, area, count, w.take("thickener_depth_m"))
    load = tanks.verify(
        w, built, "load", words.SOLIDS_LOAD, ("C'_s", solids / built.area, "kg/(m²·d)"), "<=", limit
    )
    figure = ("C''_s", built.load_in_outage(load), "kg/(m²·d)")
    tanks.verify_outage(w, built, words.SOLIDS_LOAD, figure, "<=", 2 * limit)
    w.step("t", 24 * built.volume / flow, "h", words.RETENTION, 1)
    add_scrapers(w, built)
