"""The ponds in series, and what becomes of the water and the solids in them."""

from dataclasses import replace

from calcnote import Text
from calcnote.expression import Expr
from treatment.calc import effluent, words
from treatment.calc.biology.basin import inlet_bod
from treatment.calc.ledger import Passage, Supply
from treatment.calc.ponds import anaerobic, basins, facultative, inputs, maturation
from treatment.calc.ponds.basins import Water
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

_METHOD = Text(
    "The ponds are sized by Mara's method, for the coldest month. Their sides are given at half depth.",
    "Les bassins sont dimensionnés par la méthode de Mara, pour le mois le plus froid. Leurs côtés sont donnés à mi-hauteur d'eau.",
)
_NITROGEN_LEFT = Text("Nitrogen of the effluent", "Azote en sortie")
_PHOSPHORUS_LEFT = Text("Phosphorus of the effluent", "Phosphore en sortie")
_SETTLED_IN_ANAEROBIC = 0.6  # of the solids, as in a primary tank
_CARTED_KG_T = 400  # dry solids in a tonne of sludge dried on the banks


def treat(w: Writer, inflow: Stream, equivalents: Expr) -> Stream:
    w.heading(inputs.NAME, _METHOD)
    flow, bod, solids = w.fed(inflow, "flow", "bod", "solids")
    strength = inlet_bod(w, flow, bod)
    label = Text("Die-off rate of coliforms", "Constante de mortalité des coliformes")
    rate = w.step("k_T", 2.6 * 1.19 ** (w.take("coldest_month_c") - 20), "1/d", label, 3, "Marais")
    allowed = facultative.allowed_loading(w)
    water = Water(flow, strength, w.take("raw_coliforms"))
    algae = w.take("pond_effluent_tss_mg_l")
    if w.setting("anaerobic_ponds"):
        water = anaerobic.treat(w, water, rate, equivalents)
        _pass(
            w,
            "anaerobic",
            inputs.ANAEROBIC,
            water,
            (1 - _SETTLED_IN_ANAEROBIC) * inflow.mg_l("solids"),
        )
    water = facultative.treat(w, water, rate, allowed)
    _pass(w, "facultative", inputs.FACULTATIVE, water, float(algae))
    if w.setting("maturation_ponds"):
        water = maturation.treat(w, water, rate, allowed, strength)
        _pass(w, "maturation", inputs.MATURATION, water, float(algae))
    w.heading(Text("Effluent and sludge of the ponds", "Rejet et boues du lagunage"))
    w.keep("effluent_coliforms", water.coliforms, basins.COLIFORMS)
    _balance(w, solids, algae * water.flow / 1000)
    sampled, counted = effluent.pond_sample(w, water.bod, algae)
    w.keep("effluent_bod_mg_l", sampled, words.EFFLUENT_BOD, 1)
    to_load = float(water.flow) / 1000
    nitrogen, phosphorus = (
        w.step(name, 1000 * (1 - w.take(share)) * load / water.flow, "mg/l", label, 1, words.USUAL)
        for name, share, label, load in zip(
            ("N_f", "P_f"),
            ("pond_nitrogen_removal", "pond_phosphorus_removal"),
            (_NITROGEN_LEFT, _PHOSPHORUS_LEFT),
            w.fed(inflow, "nitrogen", "phosphorus"),
            strict=True,
        )
    )
    return replace(
        w.ledger.water[-1].outflow,
        bod=float(sampled) * to_load,
        cod=float(effluent.cod(w, inflow, sampled, counted)) * to_load,
        nitrogen=float(nitrogen) * to_load,
        phosphorus=float(phosphorus) * to_load,
    )


def _pass(w: Writer, key: str, name: Text, water: Water, solids_mg_l: float) -> None:
    flow = float(water.flow)
    stream = Stream(flow, bod=float(water.bod) * flow / 1000, solids=solids_mg_l * flow / 1000)
    w.ledger.water.append(Passage(key, name, stream))


def _balance(w: Writer, solids: Expr, algae: Expr) -> None:
    """All the solids of the sewage settle; those of the effluent are algae grown in the ponds."""
    volatile, share = w.take("volatile_fraction"), w.take("pond_volatile_removal")
    label = Text("Sludge digested in the ponds", "Boues digérées dans les bassins")
    w.ledger.react(label, -float(w.step("S_d", share * volatile * solids, "kg/d", label, 1)))
    formula = (1 - volatile) * solids + (1 - share) * volatile * solids
    stored = float(w.step("S_b", formula, "kg/d", words.SLUDGE_OUT, 1, result="sludge_kg_d"))
    w.ledger.leaving.append((words.SLUDGE_OUT, Stream(solids=stored)))
    name = Text("Sludge, dried on site", "Boues, séchées sur place")
    w.ledger.supplies.append(Supply("waste", name, stored / _CARTED_KG_T, "t"))
    w.ledger.react(Text("Algae grown", "Algues produites"), float(algae))
    open_water = sum(
        w.found.get(f"{key}.area_m2", 0) for key in ("facultative", "maturation", "polishing")
    )
    vapour = Stream(flow=w.setting("evaporation_mm_d") * open_water / 1000)
    w.ledger.leaving.append((words.EVAPORATION, vapour))
