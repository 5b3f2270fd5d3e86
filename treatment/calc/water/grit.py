"""Aerated grit and grease channels, whose level a venturi holds."""

from calcnote import Inputs, Quantity, Text
from calcnote.expression import Expr, maximum, ratio, symbol
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine, Supply
from treatment.calc.sections import Section
from treatment.calc.streams import Influent, Stream
from treatment.calc.writer import Writer

NAME = Text("Grit and grease removal", "Dessablage-déshuilage")
_FORM = Section(NAME, {"grit": [True]})
_SURFACE_LOAD = Text("Surface loading", "Charge superficielle")
_THROAT = Text("Throat of the venturi", "Col du venturi")
_GRIT, _GREASE = Text("Grit", "Sables"), Text("Grease", "Graisses")
_CHANNELS = Text("Grit and grease channels", "Dessableurs-déshuileurs")
_METHOD = Text(
    "The aerated channels are sized on the greatest flow, by retention time and by surface loading. A venturi at the outlet of each holds its level.",
    "Les chenaux aérés sont dimensionnés au débit maximal, sur le temps de séjour et sur la charge superficielle. Un venturi en sortie de chacun y tient le plan d'eau.",
)
_LARGEST_CHANNEL_M2 = 120
_NARROWEST_THROAT_M = 0.05
_SCOUR_M_S = 0.3  # above it, settled grit is carried off
_BLOWER_KWH_M3 = 0.015  # of air, under a few metres of water


class GritInputs(Inputs):
    grit_minutes: float = _FORM.number(
        words.RETENTION, "min", "t", 4, (3, 15), (0.5, 60), shown=True
    )
    grit_depth_m: float = _FORM.number(words.DEPTH, "m", "H", 1.5, (0.5, 4), (0.1, 10))
    grit_tss_removal: float = _FORM.number(
        Text("Share of the solids removed", "Part des MES retenue"),
        "",
        "r_s",
        0.05,
        (0, 0.25),
        (0, 0.9),
    )
    grit_max_load_m_h: float = _FORM.number(
        Text("Greatest loading, for grease", "Charge maximale, pour les graisses"),
        "m/h",
        "q_max",
        25,
        (10, 30),
        (1, 200),
    )
    grit_outage_load_m_h: float = _FORM.number(
        Text("Greatest loading, for grit", "Charge maximale, pour les sables"),
        "m/h",
        "q_lim",
        70,
        (40, 70),
        (1, 200),
    )
    grit_air: float = _FORM.number(
        Text("Air blown", "Air insufflé"), "m³/(m³·h)", "a", 1, (0.5, 2), (0, 10)
    )
    venturi_coefficient: float = _FORM.number(
        Text("Venturi coefficient", "Coefficient du venturi"),
        "",
        "K",
        1.93,
        (1.6, 2),
        (1, 3),
        initial=1.7,
        help=Text(
            "Of Q = K·b·h^1.5. Critical flow gives 1.7; more needs a fast approach.",
            "De Q = K·b·h^1,5. Le régime critique donne 1,7 ; au-delà, l'approche doit être rapide.",
        ),
    )
    grit_l_yr: float = _FORM.number(
        Text("Grit collected", "Production de sables"), "l/PE/yr", "s", 8, (2, 15), (0, 100)
    )
    grease_l_yr: float = _FORM.number(
        Text("Grease collected", "Production de graisses"), "l/PE/yr", "s_g", 2, (0.5, 6), (0, 100)
    )
    grit_units: int | None = _FORM.units()
    grit_width_m: float | None = _FORM.dimension(words.WIDTH, "b")
    grit_length_m: float | None = _FORM.dimension(words.LENGTH, "L")
    venturi_width_m: float | None = _FORM.dimension(_THROAT, "b_c")


def removed(w: Writer, solids: Expr) -> Expr:
    label = Text("Solids removed with the grit", "MES retenues au dessablage")
    return w.step(
        "S_s", w.take("grit_tss_removal") * solids, "kg/d", label, 1, result="grit.solids_kg_d"
    )


def treat(w: Writer, influent: Influent) -> Stream:
    w.heading(NAME, _METHOD)
    grit = Stream()
    if w.optional("grit_tss_removal"):
        grit = Stream(solids=float(removed(w, *w.fed(influent.stream, "solids"))))
        w.ledger.leaving.append((_GRIT, grit))
    w.result("grit.solids_kg_d", grit.solids)
    if w.sizing:
        _size(w, influent.flows.wet)
        for name, label, key in (("R_s", _GRIT, "grit_l_yr"), ("R_g", _GREASE, "grease_l_yr")):
            litres = w.step(name, w.take(key) * influent.equivalents / 365, "l/d", label, 0)
            w.ledger.supplies.append(Supply("waste", label, float(litres) / 1000, "m³"))
    return influent.stream - grit


def _size(w: Writer, flow: Expr) -> None:
    minutes, depth = w.take("grit_minutes"), w.take("grit_depth_m")
    limit = w.take("grit_max_load_m_h")
    area = w.step(
        "A_n", maximum(flow * minutes / (60 * depth), flow / limit), "m²", words.AREA_NEEDED
    )
    count = tanks.unit_count(w, "grit_units", area, _LARGEST_CHANNEL_M2)
    built = tanks.rectangular(w, "grit", _CHANNELS, area, count, depth, elongation=6)
    tanks.verify(
        w, built, "minutes", words.RETENTION, ("t'", 60 * built.volume / flow, "min"), ">=", minutes
    )
    load = tanks.verify(
        w, built, "load-m-h", _SURFACE_LOAD, ("q", flow / built.area, "m/h"), "<=", limit
    )
    label = Text("Horizontal velocity", "Vitesse horizontale")
    tanks.verify(
        w,
        built,
        "velocity-m-s",
        label,
        ("v_h", flow / (3600 * built.weir * depth), "m/s"),
        "<=",
        _SCOUR_M_S,
    )
    tanks.verify_outage(
        w,
        built,
        _SURFACE_LOAD,
        ("q'", built.load_in_outage(load), "m/h"),
        "<=",
        w.take("grit_outage_load_m_h"),
    )
    label = Text("Flow of a channel", "Débit d'un chenal")
    _venturi(w, built, w.step("Q_u", flow / (3600 * count), "m³/s", label, 3), depth)
    air = w.step(
        "Q_air", w.take("grit_air") * built.volume, "m³/h", Text("Air flow", "Débit d'air"), 1
    )
    power = float(air) * _BLOWER_KWH_M3
    name = Text("Blowers of the grit channels", "Surpresseurs du dessablage")
    if power:
        w.ledger.machines.append(Machine("blower", name, 2, power, 24 * power))


def _venturi(w: Writer, built: tanks.Tanks, flow: Expr, depth: Expr) -> None:
    coefficient = w.take("venturi_coefficient")
    label = Text("Throat needed at the venturi", "Col nécessaire au venturi")
    needed = w.step("b_n", flow / (coefficient * depth ** ratio(3, 2)), "m", label, 3)
    throat = w.optional("venturi_width_m") or symbol(
        "b_c", max(tanks.rounded_up(w, needed, 0.01), _NARROWEST_THROAT_M), "m"
    )
    adopted = Text("Adopted: a throat of {width}.", "On retient un col de {width}.")
    w.paragraph(adopted.format(width=Quantity.as_typed(throat.value, "m")))
    w.keep("grit.throat_m", throat, _THROAT)
    label = Text("Head over the venturi's sill", "Charge sur le seuil du venturi")
    head = w.step("h_v", (flow / (coefficient * throat)) ** ratio(2, 3), "m", label, 2)
    remedy = Text("Widen the throat.", "Élargir le col.")
    w.check("grit-venturi", words.of(_CHANNELS, label), head, "<=", depth, remedy)
    # The throat stays critical while the water downstream is a third of the head lower.
    tanks.fall(w, built.structure, float(head) / 3)
