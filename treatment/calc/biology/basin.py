"""What both methods share: the aeration tanks, the sludge wasted, and the power of the aerators."""

from dataclasses import dataclass
from typing import NoReturn

from calcnote import Inputs, Quantity, Text
from calcnote.expression import Expr, maximum
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Flows
from treatment.calc.writer import Writer

NAME = Text("Aeration tanks", "Bassins d'aération")
POWER = Text(
    "Power installed for aeration and mixing", "Puissance installée d'aération et de brassage"
)
VOLUME, OXYGEN = Text("Volume", "Volume"), Text("Oxygen", "Oxygène")
SLUDGE = Text("Sludge", "Boues")
FORM = Section(NAME, ACTIVATED)
_LARGEST_LANE_M2 = 2500
# Of nitrogen and phosphorus, the biomass takes these shares of the BOD₅ (A 131).
NITROGEN_UPTAKE, PHOSPHORUS_UPTAKE = 0.05, 0.01


class BasinInputs(Inputs):
    sludge_volume_index: float = FORM.number(
        Text("Sludge volume index", "Indice de Mohlman"),
        "ml/g",
        "I_M",
        120,
        (75, 180),
        (20, 1000),
        shown=True,
    )
    effluent_tss_mg_l: float = FORM.number(
        Text("Solids of the effluent", "MES en sortie"),
        "mg/l",
        "C_S,e",
        20,
        (10, 35),
        (0, 500),
        shown=True,
    )
    oxygen_transfer: float = FORM.number(
        Text("Transfer, sludge over clean water", "Transfert, boues sur eau claire"),
        "",
        "α",
        0.7,
        (0.5, 0.95),
        (0.1, 1.2),
    )
    aerator_kg_kwh: float = FORM.number(
        Text("Yield of the aerators", "Apport spécifique des aérateurs"),
        "kg/kWh",
        "η_O",
        2,
        (1.2, 4),
        (0.2, 10),
    )
    mixing_w_m3: float = FORM.number(
        Text("Specific mixing power", "Puissance spécifique de brassage"),
        "W/m³",
        "p_b",
        8,
        (3, 40),
        (0, 200),
        help=Text(
            "About 25 for surface aerators, 5 for mixers with diffused air.",
            "Environ 25 en aération de surface, 5 pour des agitateurs avec insufflation.",
        ),
    )
    separate_mixing: bool = FORM.flag(
        Text("Mixing adds to aeration", "Brassage en plus de l'aération"), False, shown=False
    )
    max_mass_load: float = FORM.number(
        Text("Greatest mass loading", "Charge massique maximale"),
        "kg/(kg·d)",
        "C_max",
        0.5,
        (0.1, 0.6),
        (0.01, 5),
    )
    outage_mass_load: float = FORM.number(
        Text("Greatest mass loading in an outage", "Charge massique maximale en avarie"),
        "kg/(kg·d)",
        "C_lim",
        1,
        (0.2, 1),
        (0.01, 5),
    )
    aeration_depth_m: float = FORM.number(words.DEPTH, "m", "H", 4, (2, 8), (0.5, 15))
    aeration_units: int | None = FORM.units()
    aeration_width_m: float | None = FORM.dimension(words.WIDTH, "b")
    aeration_length_m: float | None = FORM.dimension(words.LENGTH, "L")


@dataclass(frozen=True)
class Reactor:
    """What a method finds. Loads are in kg/d, solids in g/l."""

    built: tanks.Tanks
    production: Expr
    net_growth: Expr  # formed less destroyed, for the balance
    mixed_liquor: Expr
    return_solids: Expr
    recycle: Expr
    effluent_bod: Expr  # mg/l
    oxygen: Expr
    peak_oxygen: Expr  # kg/h
    clean_water_oxygen: Expr  # kg/h at the peak
    biomass: Expr | None = None  # kg of volatile solids, where the sludge age follows from it
    mineral: float = 0  # of the production, from phosphorus removal: digestion finds no gas in it
    nitrate: float = 0
    denitrified: float = 0
    phosphorus_removed: float = 0  # beyond what growth takes


def inlet_bod(w: Writer, flow: Expr, bod: Expr) -> Expr:
    return w.step("L_0", 1000 * bod / flow, "mg/l", Text("BOD₅ at the inlet", "DBO₅ à l'entrée"), 1)


def adopt(w: Writer, needed: Expr) -> tanks.Tanks:
    depth = w.take("aeration_depth_m")
    count = tanks.unit_count(w, "aeration_units", needed / depth, _LARGEST_LANE_M2)
    built = tanks.rectangular(w, "aeration", NAME, needed / depth, count, depth)
    w.keep("aeration_m3", built.volume, words.of(NAME, words.VOLUME_BUILT), 0)
    return built


def refuse_decay(w: Writer, name: str) -> NoReturn:
    reason = Text(
        "the biomass would decay faster than it grows, so the sludge production is negative. The tanks must be smaller, or loaded more.",
        "la biomasse se détruirait plus vite qu'elle ne croît : la production de boues est négative. Il faut des bassins plus petits ou plus chargés.",
    )
    w.refuse(name, reason)


def excess_sludge(w: Writer, production: Expr, outflow: Expr) -> Expr:
    """What is produced, less what the effluent carries off."""
    formula = production - w.take("effluent_tss_mg_l") * outflow / 1000
    if float(formula) <= 0:
        reason = Text(
            "the effluent would carry off more than the {production} of sludge produced. Lower it, or load the tanks more.",
            "l'eau épurée emporterait plus que les {production} de boues produites. Réduire cette valeur ou charger davantage les bassins.",
        ).format(production=Quantity(production.value, "kg/d"))
        w.refuse("effluent_tss_mg_l", reason)
    return w.step("S_ex", formula, "kg/d", words.EXCESS, 1, result="excess_sludge_kg_d")


def power(
    w: Writer, oxygen: Expr, peak: Expr, clean_water: Expr, volume: Expr
) -> tuple[Expr, Expr]:
    """The power installed, and the energy of a day."""
    label = Text("Aeration power at the peak", "Puissance d'aération en pointe")
    aeration = w.step(
        "P_a", clean_water / w.take("aerator_kg_kwh"), "kW", label, 1, result="aeration.aerators_kw"
    )
    label = Text("Mixing power", "Puissance de brassage")
    mixing = w.step(
        "P_b", w.take("mixing_w_m3") * volume / 1000, "kW", label, 1, result="aeration.mixing_kw"
    )
    label = Text("Mean aeration power", "Puissance moyenne d'aération")
    mean = w.step("P_m", aeration * oxygen / (24 * peak), "kW", label, 1)
    if w.choice("separate_mixing"):
        installed, drawn = aeration + mixing, mean + mixing
    else:
        installed, drawn = maximum(aeration, mixing), maximum(mean, mixing)
    label = Text("Energy of aeration and mixing", "Énergie d'aération et de brassage")
    return (
        w.step("P_t", installed, "kW", POWER, 1, result="aeration_power_kw"),
        w.step("E_a", 24 * drawn, "kWh/d", label, 0, result="aeration.energy_kwh_d"),
    )


def equip_and_verify(w: Writer, reactor: Reactor, bod: Expr, flows: Flows) -> None:
    w.heading(Text("Power and loading", "Puissance et charges"), sub=True)
    built, count = reactor.built, reactor.built.structure.count
    installed, energy = power(
        w, reactor.oxygen, reactor.peak_oxygen, reactor.clean_water_oxygen, built.volume
    )
    name = Text("Aerators and mixers, by tank", "Aérateurs et agitateurs, par bassin")
    w.ledger.machines.append(
        Machine("aerator", name, count, float(installed) / count, float(energy))
    )
    formula = bod / (w.take("volatile_fraction") * reactor.mixed_liquor * built.volume)
    load = tanks.verify(
        w,
        built,
        "mass-load",
        words.MASS_LOAD,
        ("C_m", formula, "kg/(kg·d)"),
        "<=",
        w.take("max_mass_load"),
    )
    figure = ("C'_m", built.load_in_outage(load), "kg/(kg·d)")
    tanks.verify_outage(w, built, words.MASS_LOAD, figure, "<=", w.take("outage_mass_load"))
    w.step(
        "C_v", bod / built.volume, "kg/(m³·d)", Text("Volumetric loading", "Charge volumique"), 2
    )
    tanks.fall_over_weir(w, built, flows.wet * (1 + reactor.recycle))
