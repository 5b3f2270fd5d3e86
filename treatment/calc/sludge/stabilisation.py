"""Anaerobic digestion with its gas, or aerobic stabilisation."""

from dataclasses import replace

from calcnote import Inputs, Text
from calcnote.expression import PI, Expr, maximum, ratio, symbol
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine, Passage, Structure
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

DIGESTION = Text("Anaerobic digestion", "Digestion anaérobie")
AEROBIC = Text("Aerobic stabilisation", "Stabilisation aérobie")
_DIGESTER = Section(DIGESTION, ACTIVATED).only(stabilisation=["anaerobic"])
_AEROBIC = Section(AEROBIC, ACTIVATED).only(stabilisation=["aerobic"])
_GAS_HOLDER = Text("Gas holder", "Gazomètre")
_DIGESTERS, _TANKS = (
    Text("Digesters", "Digesteurs"),
    Text("Stabilisation tanks", "Bassins de stabilisation"),
)
_DIGESTION_METHOD = Text(
    "The heated digesters are sized on retention time and on volatile loading. Their gas must cover their heating.",
    "Les digesteurs chauffés sont dimensionnés sur le temps de séjour et sur la charge en MVS. Leur gaz doit couvrir leur chauffage.",
)
_AEROBIC_METHOD = Text(
    "The aerated tanks are sized on retention time, and their aerators on oxygen or on mixing.",
    "Les bassins aérés sont dimensionnés sur le temps de séjour, et leurs aérateurs sur l'oxygène ou sur le brassage.",
)
_LARGEST_DIGESTER_M3, _LARGEST_TANK_M2 = 8000, 1000
_WATER_KWH_M3_K = 1.163
_HEAT_LOSSES = 1.3  # through the walls, over the heat that the feed takes
_DIGESTER_MIXING_KW_M3, _AEROBIC_MIXING_KW_M3 = 0.006, 0.025
_OXYGEN_PER_VOLATILE = 2  # kg/kg destroyed, nitrification included
_HEAT_FROM_BOILER, _HEAT_FROM_ENGINE = 0.85, 0.45  # of the gas's energy


class StabilisationInputs(Inputs):
    digester_days: float = _DIGESTER.number(
        words.RETENTION, "d", "t", 25, (18, 40), (2, 200), shown=True
    )
    cogeneration: bool = _DIGESTER.flag(Text("Make electricity of the gas", "Cogénération"), False)
    digester_volatile_removal: float = _DIGESTER.number(
        words.VOLATILE_REMOVAL, "", "r_v", 0.45, (0.35, 0.55), (0.01, 0.9)
    )
    digester_temperature_c: float = _DIGESTER.number(
        Text("Temperature of digestion", "Température de digestion"),
        "°C",
        "T_d",
        35,
        (30, 38),
        (10, 60),
    )
    digester_max_load: float = _DIGESTER.number(
        Text("Greatest volatile loading", "Charge maximale en MVS"),
        "kg/(m³·d)",
        "C_max",
        2.5,
        (1, 3.5),
        (0.1, 10),
    )
    digester_least_days: float = _DIGESTER.number(
        Text("Least time in an outage", "Séjour minimal à l'arrêt d'un ouvrage"),
        "d",
        "t_lim",
        12,
        (10, 20),
        (0, 200),
    )
    gas_m3_kg: float = _DIGESTER.number(
        Text("Gas per kg destroyed", "Gaz par kg de MVS détruit"),
        "m³/kg",
        "y",
        0.75,
        (0.45, 1.1),
        (0.05, 2),
    )
    gas_kwh_m3: float = _DIGESTER.number(
        Text("Heating value of the gas", "PCI du biogaz"), "kWh/m³", "H_i", 6.4, (5.5, 7), (1, 12)
    )
    gas_storage_hours: float = _DIGESTER.number(
        Text("Gas stored", "Stockage du gaz"), "h", "t_g", 8, (4, 24), (0.5, 100)
    )
    engine_efficiency: float = _DIGESTER.only(cogeneration=[True]).number(
        Text("Electrical efficiency", "Rendement électrique"),
        "",
        "η_e",
        0.33,
        (0.25, 0.42),
        (0.05, 0.55),
    )
    digester_depth_m: float = _DIGESTER.number(
        Text("Greatest depth", "Hauteur maximale"), "m", "H_max", 12, (6, 25), (1, 50)
    )
    digester_units: int | None = _DIGESTER.units()
    digester_diameter_m: float | None = _DIGESTER.dimension(words.DIAMETER, "D")
    stabiliser_days: float = _AEROBIC.number(
        words.RETENTION, "d", "t", 18, (12, 30), (1, 200), shown=True
    )
    stabiliser_volatile_removal: float = _AEROBIC.number(
        words.VOLATILE_REMOVAL, "", "r_v", 0.35, (0.25, 0.45), (0.01, 0.9)
    )
    stabiliser_depth_m: float = _AEROBIC.number(words.DEPTH, "m", "H", 4, (2.5, 6), (0.5, 15))
    stabiliser_units: int | None = _AEROBIC.units()
    stabiliser_width_m: float | None = _AEROBIC.dimension(words.WIDTH, "b")
    stabiliser_length_m: float | None = _AEROBIC.dimension(words.LENGTH, "L")


def treat(w: Writer, feed: Stream) -> Stream:
    anaerobic = w.setting("stabilisation") == "anaerobic"
    key, name = ("digester", DIGESTION) if anaerobic else ("stabiliser", AEROBIC)
    w.heading(name, _DIGESTION_METHOD if anaerobic else _AEROBIC_METHOD)
    flow, volatile = w.fed(feed, "flow", "volatile")
    share = w.take(f"{key}_volatile_removal")
    label = Text("Volatile solids destroyed each day", "MVS détruites par jour")
    destroyed = w.step("S_d", share * volatile, "kg/d", label, 1, result=f"{key}.destroyed_kg_d")
    sludge = replace(
        feed,
        solids=feed.solids - float(destroyed),
        volatile=feed.volatile - float(destroyed),
        released_nitrogen=feed.released_nitrogen
        + float(share) * (feed.nitrogen - feed.released_nitrogen),
    )
    w.ledger.react(name, -float(destroyed))
    w.ledger.sludge.append(Passage(key, name, sludge))
    if w.sizing and anaerobic:
        _gas(w, flow, destroyed, _digesters(w, flow, volatile))
    elif w.sizing:
        _aerobic(w, flow, destroyed)
    return sludge


def _digesters(w: Writer, flow: Expr, volatile: Expr) -> tanks.Tanks:
    days, limit = w.take("digester_days"), w.take("digester_max_load")
    volume = w.step("V_n", maximum(flow * days, volatile / limit), "m³", words.VOLUME_NEEDED, 1)
    fewest = tanks.units_for_standby(float(w.take("digester_least_days") * flow / volume))
    count = tanks.unit_count(w, "digester_units", volume, _LARGEST_DIGESTER_M3, fewest)
    cube = tanks.rounded_up(w, (volume / count) ** ratio(1, 3))
    depth = symbol("H", min(cube, float(w.take("digester_depth_m"))), "m")
    built = tanks.circular(w, "digester", _DIGESTERS, volume / depth, count, depth)
    held = tanks.verify(
        w, built, "days", words.RETENTION, ("t'", built.volume / flow, "d"), ">=", days
    )
    label = Text("Volatile loading", "Charge en MVS")
    tanks.verify(
        w, built, "load", label, ("C_v", volatile / built.volume, "kg/(m³·d)"), "<=", limit
    )
    tanks.verify_outage(
        w,
        built,
        words.RETENTION,
        ("t''", built.time_in_outage(held), "d"),
        ">=",
        w.take("digester_least_days"),
    )
    return built


def _gas(w: Writer, flow: Expr, destroyed: Expr, built: tanks.Tanks) -> None:
    w.heading(Text("Gas and heat", "Biogaz et chauffage"), sub=True)
    gas = w.step(
        "Q_g",
        w.take("gas_m3_kg") * destroyed,
        "m³/d",
        Text("Biogas", "Production de biogaz"),
        0,
        result="biogas_m3_d",
    )
    label = Text("Energy of the gas", "Énergie du biogaz")
    energy = w.step(
        "E_g", gas * w.take("gas_kwh_m3"), "kWh/d", label, 0, result="digester.gas_kwh_d"
    )
    _heat_and_power(w, flow, energy)
    stored = w.step(
        "V_g",
        gas * w.take("gas_storage_hours") / 24,
        "m³",
        words.of(_GAS_HOLDER, words.VOLUME_NEEDED),
        1,
    )
    # A cylinder about as tall as it is wide.
    side = tanks.rounded_up(w, (4 * stored / PI) ** ratio(1, 3))
    tanks.adopt(w, Structure("gas_holder", _GAS_HOLDER, 1, side, None, side))
    power, count = _DIGESTER_MIXING_KW_M3 * built.structure.volume, built.structure.count
    name = Text("Mixers of the digesters", "Brassage des digesteurs")
    w.ledger.machines.append(Machine("mixer", name, count, power, 24 * power * count))


def _heat_and_power(w: Writer, flow: Expr, energy: Expr) -> None:
    warming = maximum(w.take("digester_temperature_c") - w.take("temperature_c"), 0)
    label = Text("Heat needed, losses included", "Besoins de chauffage, pertes comprises")
    heat = w.step(
        "E_h", _HEAT_LOSSES * (_WATER_KWH_M3_K * flow * warming), "kWh/d", label, 0, words.USUAL
    )
    engine = w.choice("cogeneration")
    label = Text("Heat recovered from the gas", "Chaleur récupérée sur le biogaz")
    recovered = w.step(
        "E_th",
        (_HEAT_FROM_ENGINE if engine else _HEAT_FROM_BOILER) * energy,
        "kWh/d",
        label,
        0,
        words.USUAL,
    )
    remedy = Text(
        "Thicken the sludge further, or provide another fuel.",
        "Épaissir davantage les boues ou prévoir un combustible d'appoint.",
    )
    w.check("digester-heat", label, recovered, ">=", heat, remedy)
    if engine:
        label = Text("Electricity generated", "Électricité produite")
        made = float(
            w.step(
                "E_e",
                w.take("engine_efficiency") * energy,
                "kWh/d",
                label,
                0,
                result="digester.electricity_kwh_d",
            )
        )
        w.ledger.machines.append(
            Machine(
                "cogeneration", Text("Gas engine", "Groupe de cogénération"), 1, made / 24, -made
            )
        )


def _aerobic(w: Writer, flow: Expr, destroyed: Expr) -> None:
    days, depth = w.take("stabiliser_days"), w.take("stabiliser_depth_m")
    volume = w.step("V_n", flow * days, "m³", words.VOLUME_NEEDED, 1)
    count = tanks.unit_count(w, "stabiliser_units", volume / depth, _LARGEST_TANK_M2)
    built = tanks.rectangular(w, "stabiliser", _TANKS, volume / depth, count, depth, elongation=2)
    held = tanks.verify(
        w, built, "days", words.RETENTION, ("t'", built.volume / flow, "d"), ">=", days
    )
    tanks.verify_outage(
        w, built, words.RETENTION, ("t''", built.time_in_outage(held), "d"), ">=", days / 2
    )
    oxygen = w.step("O_s", _OXYGEN_PER_VOLATILE * destroyed, "kg/d", words.OXYGEN, 1, words.USUAL)
    aeration = oxygen / (24 * w.take("oxygen_transfer") * w.take("aerator_kg_kwh"))
    formula = maximum(aeration, _AEROBIC_MIXING_KW_M3 * built.volume)
    power = float(
        w.step("P_s", formula, "kW", Text("Power of the aerators", "Puissance des aérateurs"), 1)
    )
    name = Text("Aerators of the sludge", "Aérateurs des boues")
    w.ledger.machines.append(
        Machine("aerator", name, built.structure.count, power / float(count), 24 * power)
    )
