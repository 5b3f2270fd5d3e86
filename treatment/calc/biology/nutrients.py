"""Nitrogen and phosphorus removal by ATV-DVWK-A 131. Concentrations are in mg/l."""

import math
from dataclasses import dataclass

import numpy as np

from calcnote import Quantity, Text
from calcnote.expression import Expr, maximum, minimum, total
from treatment.calc.biology.basin import NITROGEN_UPTAKE, PHOSPHORUS_UPTAKE
from treatment.calc.ledger import Supply
from treatment.calc.words import A131
from treatment.calc.writer import Writer

ORGANIC_NITROGEN_OUT = 2
_ANOXIC_SHARES = (0.2, 0.3, 0.4, 0.5)
# kg of nitrate nitrogen denitrified per kg of BOD₅, at each of these shares
_CAPACITIES = {"pre-anoxic": (0.11, 0.13, 0.14, 0.15), "simultaneous": (0.06, 0.09, 0.12, 0.15)}
_STORED_PHOSPHORUS = 0.01  # of the BOD₅, with an anaerobic tank
# kg of metal, and kg of sludge, per kg of phosphorus precipitated
_PRECIPITANTS = {
    "iron": (Text("Iron, as Fe", "Fer, en Fe"), 2.7, 6.8),
    "aluminium": (Text("Aluminium, as Al", "Aluminium, en Al"), 1.3, 5.3),
}


@dataclass(frozen=True)
class Nitrogen:
    nitrified: Expr
    denitrified: Expr | None = None
    anoxic_share: Expr | None = None


def nitrogen(w: Writer, flow: Expr, strength: Expr, load: Expr, *, denitrify: bool) -> Nitrogen:
    """`strength` is the BOD₅ of the inflow."""
    left = 1000 * load / flow - ORGANIC_NITROGEN_OUT - w.take("effluent_ammonium_mg_l")
    label = Text("Nitrogen to nitrify", "Azote à nitrifier")
    formula = maximum(left - NITROGEN_UPTAKE * strength, 0)
    nitrified = w.step("N_n", formula, "mg/l", label, 1, A131, "a131.nitrified_mg_l")
    if not denitrify:
        return Nitrogen(nitrified)
    target = w.take("effluent_nitrate_mg_l")
    label = Text("Nitrate to denitrify", "Azote à dénitrifier")
    removed = w.step(
        "N_d", maximum(nitrified - target, 0), "mg/l", label, 1, result="a131.denitrified_mg_l"
    )
    scheme = w.choice("denitrification")
    capacities = _CAPACITIES[scheme]
    label = Text("Denitrification capacity needed", "Capacité de dénitrification nécessaire")
    needed = float(w.step("c_D", removed / strength, "kg/kg", label, 3))
    # The liquors are not yet known in the loop's passes: the figure to quote is that of the last.
    if needed > capacities[-1] and w.sizing:
        reason = Text(
            "the water has too little BOD₅ to denitrify so far. Aim for {least} or more, or leave out the primary settling.",
            "l'eau manque de DBO₅ pour dénitrifier autant. Viser au moins {least} ou supprimer la décantation primaire.",
        )
        # Up to a whole figure, since the liquors shift a little with the target.
        least = math.ceil(float(nitrified) - capacities[-1] * float(strength) + 0.1)
        w.refuse("effluent_nitrate_mg_l", reason.format(least=Quantity(least, "mg/l", 0)))
    found = float(np.interp(needed, capacities, _ANOXIC_SHARES))
    label = Text("Anoxic share of the volume", "Part anoxique du volume")
    share = w.given("f_D", found, "", label, A131, "a131.anoxic_share")
    if scheme == "pre-anoxic":
        label = Text("Total recirculation", "Recirculation totale")
        w.step("R_C", maximum(nitrified / target - 1, 0), "", label, 2, A131, "a131.recirculation")
    return Nitrogen(nitrified, removed, share)


def phosphorus(w: Writer, flow: Expr, strength: Expr, load: Expr) -> tuple[Expr, float]:
    """The sludge that its removal adds, and the kg/d removed beyond what growth takes."""
    spare = 1000 * load / flow - w.take("effluent_phosphorus_mg_l") - PHOSPHORUS_UPTAKE * strength
    label = Text("Phosphorus to remove", "Phosphore à éliminer")
    removed = w.step("P_x", maximum(spare, 0), "mg/l", label, 2, A131)
    way, terms, precipitated = w.setting("phosphorus_removal"), [], removed
    if way == "biological":
        label = Text("Phosphorus stored by the biomass", "Phosphore suraccumulé par la biomasse")
        stored = w.step(
            "P_bio", minimum(_STORED_PHOSPHORUS * strength, removed), "mg/l", label, 2, A131
        )
        label = Text("Phosphorus precipitated", "Phosphore précipité")
        precipitated = w.step("P_c", removed - stored, "mg/l", label, 2)
        terms.append(3 * stored)
    metal = "aluminium" if way == "aluminium" else "iron"
    name, dose, sludge = _PRECIPITANTS[metal]
    used = w.step(
        "M_c", dose * precipitated * flow / 1000, "kg/d", name, 1, A131, "a131.precipitant_kg_d"
    )
    w.ledger.supplies.append(Supply(metal, name, float(used), "kg"))
    label = Text("Sludge from phosphorus removal", "Boues de déphosphatation")
    formula = flow * total([*terms, sludge * precipitated]) / 1000
    added = w.step("S_P", formula, "kg/d", label, 1, A131, "a131.phosphorus_sludge_kg_d")
    return added, float(removed * flow / 1000)
