"""Facultative ponds, sized on surface loading."""

from calcnote import Text
from calcnote.expression import Expr, maximum, minimum
from treatment.calc import tanks, words
from treatment.calc.ponds import basins
from treatment.calc.ponds.basins import MARA, Water
from treatment.calc.ponds.inputs import FACULTATIVE, RATE
from treatment.calc.writer import Writer

LOADING = Text("Surface loading", "Charge surfacique")


def allowed_loading(w: Writer) -> Expr:
    warmth = w.take("coldest_month_c")
    formula = maximum(80, minimum(350 * (1.107 - 0.002 * warmth) ** (warmth - 25), 350))
    label = Text(
        "Loading allowed on facultative ponds", "Charge admissible des bassins facultatifs"
    )
    return w.step("λ_s", formula, "kg/(ha·d)", label, 1, MARA, "facultative.allowed_kg_ha_d")


def treat(w: Writer, water: Water, rate: Expr, allowed: Expr) -> Water:
    w.heading(FACULTATIVE)
    warmth, depth = w.take("coldest_month_c"), w.take("facultative_depth_m")
    least = w.given(
        "θ_min",
        5 if float(warmth) < 20 else 4,
        "d",
        Text("Least retention", "Séjour minimal"),
        MARA,
    )
    load = 10 * water.bod * water.flow
    formula = maximum(load / allowed, basins.area_for(w, water.flow, least, depth))
    area = w.step("A_n", formula, "m²", words.AREA_NEEDED, 0, MARA, "facultative.needed_m2")
    count = tanks.unit_count(w, "facultative_units", area, basins.LARGEST_POND_M2)
    built = basins.dig(w, "facultative", FACULTATIVE, area, count, depth)
    found = tanks.verify(
        w, built, "load", LOADING, ("λ'_s", load / built.area, "kg/(ha·d)"), "<=", allowed
    )
    tanks.verify_outage(
        w, built, LOADING, ("λ''_s", built.load_in_outage(found), "kg/(ha·d)"), "<=", 2 * allowed
    )
    outflow = basins.evaporate(w, water.flow, built)
    days = basins.retention(w, built, 2 * built.volume / (water.flow + outflow), least)
    usual = 0.1 if w.setting("anaerobic_ponds") else 0.3
    removal = w.optional("facultative_rate_per_day") or w.given("k_20", usual, "1/d", RATE, MARA)
    formula = water.bod / (1 + removal * 1.05 ** (warmth - 20) * days)
    bod = w.step("L_f", formula, "mg/l", words.EFFLUENT_BOD, 1, MARA, "facultative.bod_mg_l")
    tanks.fall(w, built.structure, weirs=1)
    return Water(outflow, bod, basins.die_off(w, "facultative", water.coliforms, rate, days))
