"""The clarifiers, by retention time or by A 131, and the pumps that return their sludge."""

from calcnote import Inputs, Quantity, Text
from calcnote.expression import GRAVITY, Expr, maximum, minimum, symbol, total
from treatment.calc import tanks, words
from treatment.calc.biology.basin import Reactor
from treatment.calc.ledger import Machine
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Flows
from treatment.calc.water.primary import UPFLOW, add_scrapers
from treatment.calc.words import A131
from treatment.calc.writer import Writer

NAME = Text("Clarifiers", "Clarificateurs")
_FORM = Section(NAME, ACTIVATED)
_SLUDGE_LOAD = Text("Sludge volume loading", "Charge en volume de boues")
_SLUDGE_VOLUME = Text("Diluted sludge volume", "Volume de boues décantées")
_METHODS = {
    "loading": Text(
        "The area is the largest of three: for the retention of the peak flow with its recycle, for the upflow in wet weather, and for the sludge that this flow brings.",
        "La surface est la plus grande de trois : celle du séjour du débit de pointe et de sa recirculation, celle de la vitesse ascensionnelle par temps de pluie et celle des boues que ce débit apporte.",
    ),
    "a131": Text(
        "The area follows from the volume of sludge that the greatest flow brings, and the depth is the sum of four zones.",
        "La surface découle du volume de boues qu'apporte le débit maximal, et la hauteur est la somme de quatre zones.",
    ),
}
_LARGEST_TANK_M2 = 1960  # 50 m across
_MOST_SLUDGE_VOLUME = 600  # l/m³: the end of the range of A 131
_LEAST_DEPTH_M = 3


class ClarifierInputs(Inputs):
    clarifier_hours: float = _FORM.number(
        Text("Retention (loading method)", "Séjour (méthode des charges)"),
        "h",
        "t_II",
        2,
        (1, 4),
        (0.1, 24),
    )
    clarifier_depth_m: float = _FORM.number(
        Text("Depth (loading method)", "Hauteur (méthode des charges)"),
        "m",
        "H",
        3,
        (2.5, 5),
        (0.5, 10),
    )
    clarifier_sludge_load: float = _FORM.number(
        Text("Greatest sludge volume loading", "Charge maximale en volume de boues"),
        "l/(m²·h)",
        "q_SV",
        500,
        (300, 500),
        (50, 1000),
    )
    clarifier_upflow_m_h: float = _FORM.number(
        Text("Greatest upflow", "Vitesse ascensionnelle maximale"),
        "m/h",
        "v_max",
        1.6,
        (0.6, 2),
        (0.1, 10),
    )
    clarifier_outage_m_h: float = _FORM.number(
        Text("Greatest daytime upflow in an outage", "Vitesse diurne maximale en avarie"),
        "m/h",
        "v_lim",
        2,
        (1, 2.5),
        (0.1, 10),
    )
    recycle_head_m: float = _FORM.number(
        Text("Head of the return pumps", "HMT de recirculation"), "m", "H_R", 2.5, (1, 6), (0.1, 30)
    )
    clarifier_units: int | None = _FORM.units()
    clarifier_diameter_m: float | None = _FORM.dimension(words.DIAMETER, "D")


def volume(w: Writer, peak: Expr, recycle: Expr) -> Expr:
    formula = peak * (1 + recycle) * w.take("clarifier_hours")
    return w.step(
        "V_II", formula, "m³", words.of(NAME, words.VOLUME_NEEDED), 1, result="clarifier_m3"
    )


def size(w: Writer, reactor: Reactor, flows: Flows) -> None:
    w.heading(NAME, _METHODS[w.setting("method")])
    by_method = _by_retention if w.setting("method") == "loading" else _by_sludge_volume
    built = by_method(w, reactor, flows)
    w.found["clarifier.depth_m"] = built.structure.depth
    figure = ("v_w", flows.wet / built.area, "m/h")
    tanks.verify(w, built, "upflow-m-h", UPFLOW, figure, "<=", w.take("clarifier_upflow_m_h"))
    figure = ("v'", built.count * flows.daytime / ((built.count - 1) * built.area), "m/h")
    tanks.verify_outage(w, built, UPFLOW, figure, "<=", w.take("clarifier_outage_m_h"))
    tanks.fall_over_weir(w, built, flows.wet)
    add_scrapers(w, built)
    _return_pumps(w, reactor.recycle, flows, built.structure.count)


def _adopt(w: Writer, needed: Expr, depth: Expr, flows: Flows) -> tanks.Tanks:
    used = flows.daytime / needed / w.take("clarifier_outage_m_h")
    fewest = tanks.units_for_standby(float(used))
    count = tanks.unit_count(w, "clarifier_units", needed, _LARGEST_TANK_M2, fewest)
    return tanks.circular(w, "clarifier", NAME, needed, count, depth)


def _by_retention(w: Writer, reactor: Reactor, flows: Flows) -> tanks.Tanks:
    needed, depth = volume(w, flows.peak, reactor.recycle), w.take("clarifier_depth_m")
    settled, limit = _sludge_volume(w, reactor.mixed_liquor), w.take("clarifier_sludge_load")
    by_upflow = flows.wet / w.take("clarifier_upflow_m_h")
    formula = maximum(needed / depth, by_upflow, flows.wet * settled / limit)
    area = w.step("A_n", formula, "m²", words.AREA_NEEDED, 1, result="clarifier.needed_m2")
    built = _adopt(w, area, depth, flows)
    figure = ("t'", built.volume / (flows.peak * (1 + reactor.recycle)), "h")
    tanks.verify(w, built, "hours", words.RETENTION, figure, ">=", w.take("clarifier_hours"))
    _verify_sludge_load(w, built, flows, settled)
    return built


def _sludge_volume(w: Writer, solids: Expr) -> Expr:
    formula = solids * w.take("sludge_volume_index")
    return w.step("V_30", formula, "l/m³", _SLUDGE_VOLUME, 0, A131, "clarifier.sludge_volume_l_m3")


def _verify_sludge_load(w: Writer, built: tanks.Tanks, flows: Flows, settled: Expr) -> None:
    """Past this loading, the sludge blanket rises over the weirs in wet weather."""
    figure = ("q'_SV", flows.wet * settled / built.area, "l/(m²·h)")
    tanks.verify(
        w, built, "sludge-load", _SLUDGE_LOAD, figure, "<=", w.take("clarifier_sludge_load")
    )


def _by_sludge_volume(w: Writer, reactor: Reactor, flows: Flows) -> tanks.Tanks:
    allowed = symbol("X_max", w.found["a131.allowed_solids_g_l"], "g/l")
    solids = reactor.mixed_liquor if float(reactor.mixed_liquor) > float(allowed) else allowed
    settled = _sludge_volume(w, solids)
    if float(settled) >= 1000:
        reason = Text(
            "the mixed liquor, at {solids}, would not settle at all. The tanks must hold thinner sludge.",
            "à {solids}, les boues du bassin ne décanteraient pas. Elles doivent être moins concentrées.",
        ).format(solids=Quantity(solids.value, "g/l"))
        w.refuse("return_sludge_ratio" if solids is allowed else "aeration_length_m", reason)
    remedy = Text(
        "Lower the recycle ratio, or enlarge the aeration tanks.",
        "Réduire la recirculation ou agrandir les bassins d'aération.",
    )
    w.check("clarifier-sludge-volume", _SLUDGE_VOLUME, settled, "<=", _MOST_SLUDGE_VOLUME, remedy)
    limit = w.take("clarifier_sludge_load")
    formula = minimum(limit / settled, w.take("clarifier_upflow_m_h"))
    upflow = w.step("q_A", formula, "m/h", UPFLOW, 3, A131, "clarifier.design_upflow_m_h")
    area = w.step(
        "A_n", flows.wet / upflow, "m²", words.AREA_NEEDED, 1, result="clarifier.needed_m2"
    )
    built = _adopt(w, area, _depth(w, upflow * (1 + reactor.recycle), settled, solids), flows)
    w.keep("clarifier_m3", built.volume, words.of(NAME, words.VOLUME_BUILT), 1)
    _verify_sludge_load(w, built, flows, settled)
    return built


def _depth(w: Writer, through: Expr, settled: Expr, solids: Expr) -> Expr:
    """`through` is the surface loading with the return sludge, in m/h."""
    bottom = symbol("X_f", w.found["a131.bottom_solids_g_l"], "g/l")
    hours = symbol("t_E", w.found["a131.thickening_hours"], "h")
    zones = [
        w.given("h_1", 0.5, "m", Text("Clear water zone", "Zone d'eau claire"), A131),
        w.step(
            "h_2",
            0.5 * through / (1 - settled / 1000),
            "m",
            Text("Separation zone", "Zone de séparation"),
            2,
            A131,
        ),
        w.step(
            "h_3",
            0.45 * through * settled / 500,
            "m",
            Text("Storage zone", "Zone de stockage"),
            2,
            A131,
        ),
        w.step(
            "h_4",
            solids * through * hours / bottom,
            "m",
            Text("Thickening zone", "Zone d'épaississement"),
            2,
            A131,
        ),
    ]
    label = Text("Depth needed", "Hauteur nécessaire")
    needed = w.step("H_n", total(zones), "m", label, 2, result="clarifier.needed_depth_m")
    return symbol("H", max(tanks.rounded_up(w, needed, 0.1), _LEAST_DEPTH_M), "m")


def _return_pumps(w: Writer, recycle: Expr, flows: Flows, duty: int) -> None:
    label = Text("Greatest return flow", "Débit de recirculation maximal")
    flow = w.step("Q_R", recycle * flows.wet, "m³/h", label, 1, result="clarifier.return_m3_h")
    formula = GRAVITY * flow * w.take("recycle_head_m") / (3600 * w.take("pump_efficiency"))
    power = w.step(
        "P_R", formula, "kW", Text("Power of the return pumps", "Puissance de recirculation"), 1
    )
    energy = float(24 * power * flows.mean / flows.wet)
    name = Text("Return sludge pumps", "Pompes de recirculation")
    w.ledger.machines.append(Machine("sludge-pump", name, duty + 1, float(power) / duty, energy))
