"""The loading method: first-order removal of BOD₅, and Eckenfelder's oxygen and sludge balances."""

from dataclasses import dataclass

from calcnote import Inputs, Quantity, Text
from calcnote.expression import Expr
from treatment.calc import words
from treatment.calc.biology import basin
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

NAME = Text("Loading method", "Méthode des charges")
_FORM = Section(NAME, ACTIVATED)
METHOD = Text(
    "The BOD₅ is removed at a first-order rate in fully mixed tanks. Oxygen and sludge follow from Eckenfelder's balances, which count no nitrification.",
    "La DBO₅ est éliminée selon une cinétique du premier ordre, en mélange intégral. L'oxygène et les boues découlent des bilans d'Eckenfelder, qui ne comptent pas de nitrification.",
)
_SOURCE = "Eckenfelder"
_MOST_RECYCLE = 1.5


class LoadingInputs(Inputs):
    aeration_m3: float | None = _FORM.number(
        Text("Volume imposed", "Volume imposé"),
        "m³",
        "V_n",
        None,
        None,
        (0.1, 1e8),
        shown=True,
        help=Text(
            "Left blank, it follows from the target BOD₅, or else from the mass loading.",
            "Laissé vide, il découle de la DBO₅ visée ou, à défaut, de la charge massique.",
        ),
    )
    target_bod_mg_l: float | None = _FORM.number(
        Text("Target BOD₅", "DBO₅ visée"), "mg/l", "L_obj", None, (10, 120), (0.1, 5000), shown=True
    )
    mass_load: float = _FORM.number(
        Text("Target mass loading", "Charge massique visée"),
        "kg/(kg·d)",
        "C_obj",
        0.2,
        (0.1, 0.5),
        (0.005, 5),
        shown=True,
    )
    mlvss_g_l: float = _FORM.number(
        Text("Volatile solids in the tanks", "MVS dans les bassins"),
        "g/l",
        "X_a",
        3.5,
        (2, 5),
        (0.1, 30),
        shown=True,
    )
    kinetic_l_g_h: float = _FORM.number(
        Text("Removal rate", "Coefficient cinétique"), "l/(g·h)", "k", 0.4, (0.3, 0.5), (0.001, 20)
    )
    synthesis_oxygen: float = _FORM.number(
        Text("Oxygen for synthesis", "Oxygène de synthèse"),
        "kg/kg",
        "a'",
        0.62,
        (0.5, 0.66),
        (0.01, 3),
    )
    endogenous_oxygen_per_day: float = _FORM.number(
        Text("Endogenous respiration", "Respiration endogène"),
        "1/d",
        "b'",
        0.11,
        (0.06, 0.15),
        (0, 2),
    )
    oxygen_peak_hours: float = _FORM.number(
        Text("Hours that take the day's load", "Durée d'élimination de la charge"),
        "h",
        "t_O",
        18,
        (14, 20),
        (4, 24),
    )
    growth_yield: float = _FORM.number(
        Text("Growth yield", "Taux de synthèse des boues"), "kg/kg", "a_m", 0.88, (0.5, 0.9), (0, 3)
    )
    decay_per_day: float = _FORM.number(
        Text("Decay rate", "Taux d'auto-oxydation"), "1/d", "b_m", 0.075, (0.04, 0.08), (0, 2)
    )
    inert_volatile_fraction: float = _FORM.number(
        Text("Inert share of volatile solids", "Part dure des MVS"),
        "",
        "f_d",
        0.3,
        (0.15, 0.4),
        (0, 1),
    )


@dataclass(frozen=True)
class Removal:
    effluent_bod: Expr  # mg/l
    removed: Expr  # kg/d
    biomass: Expr  # kg


def volume_input(w: Writer) -> str:
    """The input that sets the volume."""
    return next(name for name in ("aeration_m3", "target_bod_mg_l", "mass_load") if w.setting(name))


def volume_needed(w: Writer, flow: Expr, bod: Expr, inlet: Expr) -> Expr:
    biomass, name = w.take("mlvss_g_l"), volume_input(w)
    target = w.take(name)
    if name == "aeration_m3":
        return w.keep("aeration.needed_m3", target, words.VOLUME_NEEDED)
    formula = bod / (target * biomass)
    if name == "target_bod_mg_l":
        if float(target) >= float(inlet):
            reason = Text(
                "the water reaches the tanks at {inlet}: the target must be lower.",
                "l'eau arrive aux bassins à {inlet} : l'objectif doit être plus bas.",
            )
            w.refuse(name, reason.format(inlet=Quantity(inlet.value, "mg/l")))
        formula = flow * (inlet / target - 1) / (24 * w.take("kinetic_l_g_h") * biomass)
    return w.step("V_n", formula, "m³", words.VOLUME_NEEDED, 1, result="aeration.needed_m3")


def removal(w: Writer, flow: Expr, inlet: Expr, volume: Expr) -> Removal:
    solids = w.take("mlvss_g_l")
    hours = w.step("t_m", 24 * volume / flow, "h", words.RETENTION, 2)
    formula = inlet / (1 + w.take("kinetic_l_g_h") * solids * hours)
    outlet = w.step("L_f", formula, "mg/l", words.EFFLUENT_BOD, 1, _SOURCE, "effluent_bod_mg_l")
    removed = w.step(
        "L_e", (inlet - outlet) * flow / 1000, "kg/d", Text("BOD₅ removed", "DBO₅ éliminée"), 1
    )
    biomass = w.step("B_a", solids * volume, "kg", Text("Volatile solids held", "Masse de MVS"), 0)
    return Removal(outlet, removed, biomass)


def oxygen(w: Writer, found: Removal) -> tuple[Expr, Expr, Expr]:
    """Of a day, of the peak hour, and the latter in clean water."""
    synthesis = w.take("synthesis_oxygen") * found.removed
    respiration = w.take("endogenous_oxygen_per_day") * found.biomass
    daily = w.step("O_j", synthesis + respiration, "kg/d", words.OXYGEN, 0, _SOURCE, "oxygen_kg_d")
    formula = synthesis / w.take("oxygen_peak_hours") + respiration / 24
    peak = w.step("O_h", formula, "kg/h", words.PEAK_OXYGEN, 1, result="aeration.peak_oxygen_kg_h")
    return (
        daily,
        peak,
        w.step("O_c", peak / w.take("oxygen_transfer"), "kg/h", words.CLEAN_WATER_OXYGEN, 1),
    )


def production(w: Writer, found: Removal, solids: Expr) -> tuple[Expr, Expr]:
    """The sludge produced, and the net change of the solids across the tanks."""
    volatile, inert = w.take("volatile_fraction"), w.take("inert_volatile_fraction")
    growth = w.take("growth_yield") * found.removed - w.take("decay_per_day") * found.biomass
    formula = (1 - volatile) * solids + inert * volatile * solids + growth
    if float(formula) <= 0:
        imposed = getattr(w.inputs, "aeration_length_m", None)
        basin.refuse_decay(w, "aeration_length_m" if imposed else volume_input(w))
    produced = w.step(
        "S_p", formula, "kg/d", words.PRODUCTION, 1, _SOURCE, "aeration.production_kg_d"
    )
    return produced, growth - (1 - inert) * volatile * solids


def sludge_age(w: Writer, biomass: Expr, excess: Expr) -> None:
    source = Text(
        "Volatile solids held, over the sludge wasted", "MVS en place sur boues extraites"
    )
    w.step("θ", biomass / excess, "d", words.SLUDGE_AGE, 1, source, "sludge_age_d")


def recycle(w: Writer) -> tuple[Expr, Expr, Expr]:
    """The solids of the mixed liquor and of the return sludge, and the ratio that they need."""
    formula = w.take("mlvss_g_l") / w.take("volatile_fraction")
    mixed = w.step("X", formula, "g/l", words.MIXED_LIQUOR, 2, result="aeration.mixed_liquor_g_l")
    returned = w.step("X_r", 1200 / w.take("sludge_volume_index"), "g/l", words.RETURN_SOLIDS, 2)
    if float(returned) <= float(mixed) * (1 + 1e-9):
        reason = Text(
            "the return sludge ({returned}) is no thicker than the mixed liquor ({mixed}). Take an index below {index}, or lower the volatile solids (mlvss_g_l).",
            "les boues recirculées ({returned}) ne sont pas plus concentrées que celles du bassin ({mixed}). Prendre un indice inférieur à {index} ou réduire les MVS (mlvss_g_l).",
        ).format(
            returned=Quantity(returned.value, "g/l"),
            mixed=Quantity(mixed.value, "g/l"),
            index=Quantity(1200 / float(mixed), "ml/g"),
        )
        w.refuse("sludge_volume_index", reason)
    ratio = w.step("R", mixed / (returned - mixed), "", words.RECYCLE, 3, result="recycle_ratio")
    remedy = Text("Lower the volatile solids in the tanks.", "Réduire les MVS dans les bassins.")
    w.check("recycle-ratio", words.RECYCLE, ratio, "<=", _MOST_RECYCLE, remedy)
    return mixed, returned, ratio


def react(w: Writer, inflow: Stream) -> basin.Reactor:
    flow, bod, solids = w.fed(inflow, "flow", "bod", "solids")
    inlet = basin.inlet_bod(w, flow, bod)
    built = basin.adopt(w, volume_needed(w, flow, bod, inlet))
    found = removal(w, flow, inlet, built.volume)
    if volume_input(w) == "target_bod_mg_l":
        w.check(
            "aeration-target",
            words.EFFLUENT_BOD,
            found.effluent_bod,
            "<=",
            w.take("target_bod_mg_l"),
            words.ENLARGE,
        )
    w.heading(basin.OXYGEN, sub=True)
    demands = oxygen(w, found)
    w.heading(basin.SLUDGE, sub=True)
    sludge = production(w, found, solids)
    return basin.Reactor(
        built, *sludge, *recycle(w), found.effluent_bod, *demands, biomass=found.biomass
    )
