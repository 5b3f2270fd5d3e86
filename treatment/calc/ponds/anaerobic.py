"""Anaerobic ponds, sized on volumetric loading."""

from calcnote import Text
from calcnote.expression import Expr, maximum, minimum
from treatment.calc import tanks, words
from treatment.calc.ponds import basins
from treatment.calc.ponds.basins import MARA, Water
from treatment.calc.ponds.inputs import ANAEROBIC
from treatment.calc.writer import Writer

_LOADING = Text("Volumetric loading", "Charge volumique")
_LARGEST_POND_M2 = 10_000
_LEAST_DAYS = 1


def treat(w: Writer, water: Water, rate: Expr, equivalents: Expr) -> Water:
    w.heading(ANAEROBIC)
    warmth, depth = w.take("coldest_month_c"), w.take("anaerobic_depth_m")
    formula = maximum(100, minimum(20 * warmth - 100, 10 * warmth + 100, 350))
    allowed = w.step(
        "λ_v", formula, "g/(m³·d)", Text("Loading allowed", "Charge admissible"), 0, MARA
    )
    load = water.bod * water.flow
    volume = w.step(
        "V_n",
        maximum(load / allowed, _LEAST_DAYS * water.flow),
        "m³",
        words.VOLUME_NEEDED,
        0,
        result="anaerobic.needed_m3",
    )
    count = tanks.unit_count(w, "anaerobic_units", volume / depth, _LARGEST_POND_M2)
    built = basins.dig(w, "anaerobic", ANAEROBIC, volume / depth, count, depth)
    found = tanks.verify(
        w, built, "load", _LOADING, ("λ'_v", load / built.volume, "g/(m³·d)"), "<=", allowed
    )
    tanks.verify_outage(
        w, built, _LOADING, ("λ''_v", built.load_in_outage(found), "g/(m³·d)"), "<=", 2 * allowed
    )
    days = basins.retention(w, built, built.volume / water.flow, _LEAST_DAYS)
    removal = w.step(
        "r",
        maximum(40, minimum(2 * warmth + 20, 70)),
        "%",
        Text("BOD₅ removed", "Abattement de la DBO₅"),
        0,
        MARA,
    )
    bod = w.step(
        "L_a",
        water.bod * (1 - removal / 100),
        "mg/l",
        words.EFFLUENT_BOD,
        1,
        result="anaerobic.bod_mg_l",
    )
    _desludging(w, built, equivalents)
    tanks.fall(w, built.structure, weirs=1)
    # Under their crust, these ponds lose next to nothing by evaporation.
    return Water(water.flow, bod, basins.die_off(w, "anaerobic", water.coliforms, rate, days))


def _desludging(w: Writer, built: tanks.Tanks, equivalents: Expr) -> None:
    label = Text("Time until sludge fills a third", "Intervalle de curage, au tiers du volume")
    w.step(
        "t_c",
        built.volume / (3 * w.take("pond_sludge_m3_yr") * equivalents),
        "yr",
        label,
        1,
        MARA,
        "anaerobic.desludging_yr",
    )
