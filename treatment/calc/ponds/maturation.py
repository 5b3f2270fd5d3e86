"""Maturation ponds: a first one sized on its loading, then as many as the coliform target needs."""

from calcnote import Quantity, Text
from calcnote.expression import Expr, ceil, ln, maximum
from treatment.calc import tanks, words
from treatment.calc.ponds import basins
from treatment.calc.ponds.basins import MARA, Water
from treatment.calc.ponds.facultative import LOADING
from treatment.calc.ponds.inputs import MATURATION, SERIES
from treatment.calc.writer import Writer

FIRST = Text("First maturation ponds", "Premiers bassins de maturation")
FURTHER = Text("Further maturation ponds", "Bassins de maturation suivants")
_METHOD = Text(
    "The first ponds are sized on their loading, and the others on the die-off of coliforms. No removal of BOD₅ is credited to them, which errs on the safe side.",
    "Les premiers bassins sont dimensionnés sur leur charge, les suivants sur la mortalité des coliformes. Aucun abattement de DBO₅ ne leur est attribué, ce qui va dans le sens de la sécurité.",
)
_SHARE_OF_LOADING = 0.75
_MOST_IN_SERIES = 12


def treat(w: Writer, water: Water, rate: Expr, allowed: Expr, raw_bod: Expr) -> Water:
    w.heading(MATURATION, _METHOD)
    depth, least = w.take("maturation_depth_m"), w.take("maturation_days")
    left = (0.3 if w.setting("coldest_month_c") < 20 else 0.2) * raw_bod
    formula = maximum(10 * left * depth / (_SHARE_OF_LOADING * allowed), least)
    days = w.step(
        "θ_1",
        formula,
        "d",
        Text("Retention needed in the first pond", "Séjour nécessaire dans le premier bassin"),
        2,
        MARA,
        "maturation.needed_days",
    )
    area = w.step("A_n", basins.area_for(w, water.flow, days, depth), "m²", words.AREA_NEEDED, 0)
    lines = tanks.unit_count(w, "maturation_units", area, basins.LARGEST_POND_M2)
    built = basins.dig(w, "maturation", FIRST, area, lines, depth)
    outflow = basins.evaporate(w, water.flow, built)
    held = basins.retention(w, built, 2 * built.volume / (water.flow + outflow), least)
    tanks.verify(
        w,
        built,
        "load",
        LOADING,
        ("λ_1", 10 * left * depth / held, "kg/(ha·d)"),
        "<=",
        _SHARE_OF_LOADING * allowed,
    )
    tanks.fall(w, built.structure, weirs=1)
    water = Water(outflow, water.bod, basins.die_off(w, "maturation", water.coliforms, rate, held))
    target = w.take("target_coliforms")
    if float(water.coliforms) > float(target) or w.setting("polishing_series"):
        water = _further(w, water, rate, lines)
    remedy = Text(
        "Add a pond in series, or enlarge them.", "Ajouter un bassin en série ou les agrandir."
    )
    w.check("effluent-coliforms", basins.COLIFORMS, water.coliforms, "<=", target, remedy)
    return water


def _further(w: Writer, water: Water, rate: Expr, lines: Expr) -> Water:
    w.heading(FURTHER, sub=True)
    depth, days = w.take("maturation_depth_m"), w.take("maturation_days")
    series = w.optional("polishing_series") or w.step(
        "n_s",
        ceil(ln(water.coliforms / w.take("target_coliforms")) / ln(1 + rate * days)),
        "",
        SERIES,
        0,
        "Marais",
    )
    if float(series) > _MOST_IN_SERIES:
        reason = Text(
            "at this temperature it would take {count} ponds in series. Raise the target, or hold the water {days} or more in each (maturation_days).",
            "à cette température, il faudrait {count} bassins en série. Relever l'objectif ou porter le séjour par bassin (maturation_days) à {days} au moins.",
        )
        each = float(water.coliforms / w.take("target_coliforms")) ** (1 / _MOST_IN_SERIES)
        enough = Quantity(float(ceil((each - 1) / rate)), "d", 0)
        w.refuse("target_coliforms", reason.format(count=round(float(series)) + 1, days=enough))
    w.keep("polishing.series", series, SERIES)
    area = w.step(
        "A_n", basins.area_for(w, water.flow, series * days, depth), "m²", words.AREA_NEEDED, 0
    )
    built = basins.dig(
        w, "polishing", FURTHER, area, w.step("n'", lines * series, "", words.UNITS, 0), depth
    )
    outflow = basins.evaporate(w, water.flow, built)
    held = basins.retention(w, built, 2 * built.volume / (series * (water.flow + outflow)), days)
    tanks.fall(w, built.structure, weirs=round(float(series)))
    return Water(
        outflow, water.bod, basins.die_off(w, "polishing", water.coliforms, rate, held, series)
    )
