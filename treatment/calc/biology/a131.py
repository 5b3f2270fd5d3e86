"""The tanks of ATV-DVWK-A 131 (2000), sized on sludge age."""

from bisect import bisect_right
from typing import Literal

import numpy as np

from calcnote import Inputs, Text
from calcnote.expression import Expr, maximum, minimum, ratio, symbol, total
from treatment.calc import words
from treatment.calc.biology import basin, nutrients
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Stream
from treatment.calc.tanks import Tanks
from treatment.calc.words import A131
from treatment.calc.writer import Writer

NAME = Text("ATV A 131", "ATV A 131")
_FORM = Section(NAME, ACTIVATED)
METHOD = Text(
    "The goal and the temperature set the sludge age. The tanks hold the sludge of that many days, at the concentration that the clarifiers allow.",
    "L'objectif et la température fixent l'âge des boues. Les bassins contiennent la production de cette durée, à la concentration que permettent les clarificateurs.",
)
_DENITRIFYING = ["denitrification", "stabilisation"]
_NITRATE = _FORM.only(treatment_goal=_DENITRIFYING)
_PLANT_SIZES = (1200, 6000)  # kg of BOD₅ a day: a small plant, a large one
_STABILISATION_DAYS = 25
_SAFETY_FACTORS = (1.8, 1.45)
OXYGEN_PER_NITROGEN = 4.3  # kg/kg nitrified
_THICKENING = Text("Thickening in the clarifier", "Épaississement au clarificateur")
_THICKENING_H, _NITRATE_THICKENING_H = 2, 1.5
# Peak factors of the oxygen demand, from each sludge age (d) on: carbon, then nitrogen by size.
_CARBON_PEAKS = {4: 1.3, 6: 1.25, 8: 1.2, 15: 1.15, 25: 1.1}
_NITROGEN_PEAKS = ({10: 2.5, 15: 2.0, 25: 1.5}, {8: 2.0, 10: 1.8, 15: 1.5})
# The effluent's BOD₅: a dissolved rest in mg/l, and a share of its solids.
_DISSOLVED_BOD, _BOD_OF_SOLIDS = 5, 0.5


class A131Inputs(Inputs):
    treatment_goal: Literal["nitrification", "carbon", "denitrification", "stabilisation"] = (
        _FORM.choice(
            Text("Goal", "Objectif"),
            {
                "nitrification": Text("Nitrification", "Nitrification"),
                "carbon": Text("Carbon only", "Carbone seul"),
                "denitrification": Text("Nitrogen removal", "Nitrification et dénitrification"),
                "stabilisation": Text("Extended aeration", "Aération prolongée"),
            },
        )
    )
    temperature_c: float = _FORM.number(
        Text("Design water temperature", "Température de calcul de l'eau"),
        "°C",
        "T",
        12,
        (8, 25),
        (4, 35),
        shown=True,
        help=Text(
            "That of the cold season. It also sets the heating of the digesters.",
            "Celle de la saison froide. Elle fixe aussi le chauffage des digesteurs.",
        ),
    )
    summer_temperature_c: float | None = _FORM.number(
        Text("Water temperature in summer", "Température de l'eau en été"),
        "°C",
        "T_max",
        None,
        (12, 32),
        (4, 40),
        shown=True,
        initial=22,
        help=Text(
            "Sizes the aerators: warm sludge takes more oxygen. Left blank: the design temperature.",
            "Dimensionne les aérateurs : les boues respirent plus en eau chaude. À défaut : la température de calcul.",
        ),
    )
    denitrification: Literal["pre-anoxic", "simultaneous"] = _NITRATE.choice(
        Text("Denitrification", "Dénitrification"),
        {
            "pre-anoxic": Text("Anoxic zone upstream", "Zone anoxique en tête"),
            "simultaneous": Text("Simultaneous or intermittent", "Simultanée ou par syncopage"),
        },
    )
    effluent_nitrate_mg_l: float = _NITRATE.number(
        Text("Target nitrate, as N", "Nitrates visés, en N"),
        "mg/l",
        "N_NO3",
        10,
        (4, 40),
        (0.5, 500),
        shown=True,
    )
    phosphorus_removal: Literal["none", "iron", "aluminium", "biological"] = _FORM.choice(
        Text("Phosphorus removal", "Déphosphatation"),
        {
            "none": Text("None", "Aucune"),
            "iron": Text("Iron salt", "Sel de fer"),
            "aluminium": Text("Aluminium salt", "Sel d'aluminium"),
            "biological": Text("Biological, then iron", "Biologique, complétée au fer"),
        },
    )
    effluent_phosphorus_mg_l: float = _FORM.only(
        phosphorus_removal=["iron", "aluminium", "biological"]
    ).number(
        Text("Target phosphorus", "Phosphore visé"),
        "mg/l",
        "P_obj",
        1.5,
        (0.5, 10),
        (0.1, 100),
        shown=True,
    )
    anaerobic_zone_hours: float = _FORM.only(phosphorus_removal=["biological"]).number(
        Text("Contact in the anaerobic zone", "Contact en zone anaérobie"),
        "h",
        "t_an",
        0.75,
        (0.5, 1),
        (0.1, 10),
    )
    effluent_ammonium_mg_l: float = _FORM.number(
        Text("Ammonium left, as N", "Ammonium résiduel, en N"), "mg/l", "N_NH4", 0, (0, 1), (0, 50)
    )
    thickening_hours: float | None = _FORM.number(
        _THICKENING,
        "h",
        "t_E",
        None,
        (1, 2.5),
        (0.2, 6),
        help=Text(
            "Left blank: 1.5 h with nitrification alone, whose nitrate lifts the sludge; else 2 h.",
            "À défaut : 1,5 h en nitrification seule, dont les nitrates font remonter les boues ; sinon 2 h.",
        ),
    )
    return_sludge_ratio: float = _FORM.number(words.RECYCLE, "", "R", 0.75, (0.5, 1), (0.1, 3))
    dissolved_oxygen_mg_l: float = _FORM.number(
        Text("Dissolved oxygen", "Oxygène dissous"), "mg/l", "C_x", 2, (1, 3), (0, 6)
    )


def _by_size(bod: Expr | float, small: float, large: float) -> float:
    return float(np.interp(float(bod), _PLANT_SIZES, (small, large)))


def _from_age(table: dict[int, float], age: Expr) -> float:
    """The factor of the tabulated age just below, which is the safer one."""
    ages = list(table)
    return table[ages[max(bisect_right(ages, float(age)) - 1, 0)]]


def _aerobic_age(safety: Expr, temperature: Expr) -> Expr:
    return safety * 3.4 * 1.103 ** (15 - temperature)


def nitrifying_age(bod_kg_d: float, temperature_c: float) -> float:
    """The days from which a sludge nitrifies reliably."""
    safety = symbol("SF", _by_size(bod_kg_d, *_SAFETY_FACTORS))
    return float(_aerobic_age(safety, symbol("T", temperature_c)))


def _sludge_age(w: Writer, bod: Expr, nitrogen: nutrients.Nitrogen | None) -> Expr:
    if nitrogen is None:
        return w.given("θ", _by_size(bod, 5, 4), "d", words.SLUDGE_AGE, A131, "sludge_age_d")
    safety = w.given(
        "SF",
        _by_size(bod, *_SAFETY_FACTORS),
        "",
        Text("Safety factor", "Coefficient de sécurité"),
        A131,
    )
    label = Text("Aerobic sludge age", "Âge de boues aérobie")
    formula = _aerobic_age(safety, w.take("temperature_c"))
    age = w.step("θ_aer", formula, "d", label, 2, A131, "a131.aerobic_age_d")
    if nitrogen.anoxic_share:
        age = age / (1 - nitrogen.anoxic_share)
    # Warm water nitrifies in less time than the removal of carbon needs.
    stabilised = w.setting("treatment_goal") == "stabilisation"
    least = _STABILISATION_DAYS if stabilised else round(_by_size(bod, 5, 4), 2)
    return w.step("θ", maximum(age, least), "d", words.SLUDGE_AGE, 2, A131, "sludge_age_d")


def _thickening(w: Writer) -> Expr:
    """Sludge that lies long in nitrate denitrifies, and rises on its bubbles."""
    holds_nitrate = w.setting("treatment_goal") == "nitrification"
    usual = _NITRATE_THICKENING_H if holds_nitrate else _THICKENING_H
    typed = w.optional("thickening_hours")
    if typed and holds_nitrate:
        remedy = Text(
            "The sludge would rise in the clarifiers: shorten this time, or denitrify.",
            "Les boues remonteraient dans les clarificateurs : réduire cette durée, ou dénitrifier.",
        )
        w.check("clarifier-thickening", _THICKENING, typed, "<=", usual, remedy)
    hours = typed or w.given("t_E", usual, "h", _THICKENING, A131)
    return w.keep("a131.thickening_hours", hours, _THICKENING)


def _solids(w: Writer) -> tuple[Expr, Expr]:
    """Of the return sludge, and the most that the clarifier lets the tanks hold."""
    label = Text("Solids at the clarifier's floor", "MES au fond du clarificateur")
    formula = 1000 / w.take("sludge_volume_index") * _thickening(w) ** ratio(1, 3)
    bottom = w.step("X_f", formula, "g/l", label, 2, A131, "a131.bottom_solids_g_l")
    returned = w.step("X_r", 0.7 * bottom, "g/l", words.RETURN_SOLIDS, 2, A131)
    recycle = w.keep("recycle_ratio", w.take("return_sludge_ratio"), words.RECYCLE)
    label = Text("Mixed liquor solids allowed", "MES admissibles dans le bassin")
    formula = recycle * returned / (1 + recycle)
    return returned, w.step("X_max", formula, "g/l", label, 2, A131, "a131.allowed_solids_g_l")


def _oxygen(
    w: Writer, flow: Expr, bod: Expr, age: Expr, decay: Expr, nitrogen: nutrients.Nitrogen | None
) -> tuple[Expr, Expr, Expr]:
    """In the warmest water, where the biomass respires most and oxygen dissolves least."""
    w.heading(basin.OXYGEN, sub=True)
    temperature = w.take("temperature_c")
    if (summer := w.optional("summer_temperature_c")) and float(summer) > float(temperature):
        temperature, decay = summer, _decay(w, age, summer)
    label = Text("Oxygen for carbon", "Oxygène pour le carbone")
    carbon = w.step(
        "O_C", bod * (0.56 + 0.15 * decay), "kg/d", label, 0, A131, "a131.carbon_oxygen_kg_d"
    )
    label = Text("Peak factor, carbon", "Coefficient de pointe, carbone")
    carbon_peak = w.given("f_C", _from_age(_CARBON_PEAKS, age), "", label, A131)
    daily, hourly = carbon, carbon_peak * carbon
    if nitrogen:
        label = Text("Oxygen for nitrification", "Oxygène pour la nitrification")
        used = w.step(
            "O_N",
            OXYGEN_PER_NITROGEN * flow * nitrogen.nitrified / 1000,
            "kg/d",
            label,
            0,
            A131,
            "a131.nitrogen_oxygen_kg_d",
        )
        if nitrogen.denitrified:
            label = Text(
                "Oxygen regained by denitrification", "Oxygène restitué par la dénitrification"
            )
            formula = 2.9 * flow * nitrogen.denitrified / 1000
            carbon = carbon - w.step(
                "O_D", formula, "kg/d", label, 0, A131, "a131.regained_oxygen_kg_d"
            )
        factor = _by_size(bod, *(_from_age(table, age) for table in _NITROGEN_PEAKS))
        nitrogen_peak = w.given(
            "f_N", factor, "", Text("Peak factor, nitrogen", "Coefficient de pointe, azote"), A131
        )
        daily = carbon + used
        hourly = maximum(carbon_peak * carbon + used, carbon + nitrogen_peak * used)
    daily = w.step("O_j", daily, "kg/d", words.OXYGEN, 0, result="oxygen_kg_d")
    peak = w.step(
        "O_h", hourly / 24, "kg/h", words.PEAK_OXYGEN, 1, A131, "aeration.peak_oxygen_kg_h"
    )
    anoxic_share = nitrogen.anoxic_share if nitrogen else None
    return daily, peak, _in_clean_water(w, peak, temperature, anoxic_share)


def _in_clean_water(w: Writer, peak: Expr, temperature: Expr, anoxic_share: Expr | None) -> Expr:
    label = Text("Oxygen at saturation", "Oxygène à saturation")
    saturation = w.step("C_s", 468 / (31.6 + temperature), "mg/l", label, 2)
    transfer = w.take("oxygen_transfer") * (saturation - w.take("dissolved_oxygen_mg_l"))
    if anoxic_share and w.setting("denitrification") == "simultaneous":
        transfer *= 1 - anoxic_share  # the aerators stand still while the tanks denitrify
    return w.step("O_c", peak * saturation / transfer, "kg/h", words.CLEAN_WATER_OXYGEN, 1)


def _tanks(w: Writer, mass: Expr, allowed: Expr, peak: Expr) -> tuple[Tanks, Expr]:
    """The tanks adopted, and the solids that they must hold to keep the sludge age."""
    needed = w.step("V_n", mass / allowed, "m³", words.VOLUME_NEEDED, 0, A131, "aeration.needed_m3")
    zone = None
    if w.setting("phosphorus_removal") == "biological":
        formula = w.take("anaerobic_zone_hours") * peak * (1 + w.take("return_sludge_ratio"))
        label = Text(
            "Anaerobic zone, at the head of the tanks", "Zone anaérobie, en tête des bassins"
        )
        zone = w.step("V_an", formula, "m³", label, 0, A131, "a131.anaerobic_zone_m3")
    built = basin.adopt(w, needed + zone if zone else needed)
    active = built.volume - zone if zone else built.volume
    if float(active) <= 0:
        reason = Text(
            "the anaerobic zone alone fills the tanks. Lengthen them.",
            "la zone anaérobie occupe à elle seule les bassins. Les allonger.",
        )
        w.refuse("aeration_length_m", reason)
    mixed = w.step(
        "X", mass / active, "g/l", words.MIXED_LIQUOR, 2, result="aeration.mixed_liquor_g_l"
    )
    w.check(
        "aeration-solids",
        words.of(basin.NAME, words.MIXED_LIQUOR),
        mixed,
        "<=",
        allowed,
        words.ENLARGE,
    )
    return built, mixed


def _decay(w: Writer, age: Expr, temperature: Expr) -> Expr:
    label = Text("Temperature factor", "Facteur de température")
    warmth = w.step("F_T", 1.072 ** (temperature - 15), "", label, 4, A131)
    label = Text("Term of endogenous decay", "Terme de respiration endogène")
    return w.step("e", age * warmth / (1 + 0.17 * age * warmth), "d", label, 3, A131)


def react(w: Writer, inflow: Stream, peak: Expr) -> basin.Reactor:
    flow, bod, solids = w.fed(inflow, "flow", "bod", "solids")
    strength = basin.inlet_bod(w, flow, bod)
    goal, nitrogen = w.choice("treatment_goal"), None
    if goal != "carbon":
        (load,) = w.fed(inflow, "nitrogen")
        nitrogen = nutrients.nitrogen(w, flow, strength, load, denitrify=goal in _DENITRIFYING)
    age = _sludge_age(w, bod, nitrogen)
    decay = _decay(w, age, w.take("temperature_c"))
    growth, phosphorus_removed = [bod * (0.75 - 0.102 * decay)], 0.0
    if w.choice("phosphorus_removal") != "none":
        added, phosphorus_removed = nutrients.phosphorus(
            w, flow, strength, *w.fed(inflow, "phosphorus")
        )
        growth.append(added)
    formula = total([*growth, 0.6 * solids])
    production = w.step(
        "S_p", formula, "kg/d", words.PRODUCTION, 1, A131, "aeration.production_kg_d"
    )
    mass = w.step(
        "M", age * production, "kg", Text("Solids held", "Masse de boues"), 0, result="a131.mass_kg"
    )
    returned, allowed = _solids(w)
    built, mixed = _tanks(w, mass, allowed, peak)
    demands = _oxygen(w, flow, bod, age, decay, nitrogen)
    w.heading(basin.SLUDGE, sub=True)
    formula = minimum(_DISSOLVED_BOD + _BOD_OF_SOLIDS * w.take("effluent_tss_mg_l"), strength)
    effluent = w.step(
        "L_f", formula, "mg/l", words.EFFLUENT_BOD, 1, words.USUAL, "effluent_bod_mg_l"
    )
    nitrified = float(nitrogen.nitrified) if nitrogen else 0
    denitrified = float(nitrogen.denitrified or 0) if nitrogen else 0
    return basin.Reactor(
        built,
        production,
        total(growth) - 0.4 * solids,
        mixed,
        returned,
        w.take("return_sludge_ratio"),
        effluent,
        *demands,
        mineral=float(total(growth[1:])),
        nitrate=(nitrified - denitrified) * inflow.flow / 1000,
        denitrified=denitrified * inflow.flow / 1000,
        phosphorus_removed=phosphorus_removed,
    )
