"""Primary settling in round scraped tanks."""

from calcnote import Inputs, Quantity, Text
from calcnote.expression import Expr, maximum
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine, Passage
from treatment.calc.sections import ACTIVATED, Section
from treatment.calc.streams import Flows, Stream
from treatment.calc.writer import Writer

NAME = Text("Primary settling", "Décantation primaire")
UPFLOW = Text("Upflow velocity", "Vitesse ascensionnelle")
_FORM = Section(NAME, ACTIVATED).only(primary=[True])
_TANKS = Text("Primary tanks", "Décanteurs primaires")
_METHOD = Text(
    "The round scraped tanks take the largest of three areas: for the retention time, for the upflow at the peak, and for the upflow in wet weather.",
    "Les décanteurs circulaires raclés reçoivent la plus grande de trois surfaces : celle du temps de séjour, celle de la vitesse ascensionnelle en pointe et celle de la vitesse par temps de pluie.",
)
_LARGEST_TANK_M2 = 1250  # 40 m across
SCRAPER_KW_M = 0.03  # per metre of diameter
# The raw and settled loads of A 131: 11 to 10 g of nitrogen, 1.8 to 1.6 g of phosphorus.
_NITROGEN_REMOVAL, _PHOSPHORUS_REMOVAL = 1 / 11, 1 / 9


class PrimaryInputs(Inputs):
    primary_hours: float = _FORM.number(
        Text("Retention at peak flow", "Séjour en pointe"),
        "h",
        "t_I",
        1.5,
        (0.5, 2.5),
        (0, 24),
        shown=True,
    )
    primary_bod_removal: float = _FORM.number(
        Text("BOD₅ removed", "Abattement de la DBO₅"), "", "r_B", 0.3, (0.2, 0.4), (0, 0.9)
    )
    primary_tss_removal: float = _FORM.number(
        Text("Solids removed", "Abattement des MES"), "", "r_S", 0.6, (0.4, 0.7), (0, 0.95)
    )
    primary_sludge_g_l: float = _FORM.number(
        Text("Solids of the sludge", "Concentration des boues"),
        "g/l",
        "X_I",
        30,
        (15, 50),
        (2, 120),
    )
    primary_depth_m: float = _FORM.number(words.DEPTH, "m", "H", 2.5, (2, 4), (0.5, 10))
    primary_upflow_m_h: float = _FORM.number(
        Text("Greatest upflow at peak", "Vitesse maximale en pointe"),
        "m/h",
        "v_max",
        2.5,
        (1.5, 3),
        (0.1, 20),
    )
    primary_overload_m_h: float = _FORM.number(
        Text("Greatest upflow in rain or an outage", "Vitesse maximale par pluie ou avarie"),
        "m/h",
        "v_lim",
        5,
        (3, 6),
        (0.1, 20),
    )
    primary_units: int | None = _FORM.units()
    primary_diameter_m: float | None = _FORM.dimension(words.DIAMETER, "D")


def removed(w: Writer, bod: Expr, solids: Expr) -> tuple[Expr, Expr]:
    """The BOD₅ removed is part of the solids removed: it adds nothing to the sludge."""
    label = Text("BOD₅ settled", "DBO₅ décantée")
    settled = w.step("B_I", w.take("primary_bod_removal") * bod, "kg/d", label, 1)
    formula = w.take("primary_tss_removal") * solids
    return settled, w.step(
        "S_I", formula, "kg/d", words.PRIMARY_SLUDGE, 1, result="primary_sludge_kg_d"
    )


def volume(w: Writer, peak: Expr) -> Expr:
    label = words.of(NAME, words.VOLUME_NEEDED)
    return w.step("V_I", peak * w.take("primary_hours"), "m³", label, 1, result="primary_tank_m3")


def treat(w: Writer, inflow: Stream, flows: Flows) -> tuple[Stream, Stream]:
    """The settled water and the sludge."""
    w.heading(NAME, _METHOD)
    bod, solids = removed(w, *w.fed(inflow, "bod", "solids"))
    label = Text("Volume of primary sludge", "Volume des boues primaires")
    drawn = float(w.step("Q_I", solids / w.take("primary_sludge_g_l"), "m³/d", label, 1))
    if drawn >= inflow.flow / 2:
        reason = Text(
            "so thin a sludge would draw off {flow}, over half of the water. Raise it.",
            "des boues aussi diluées soutireraient {flow}, plus de la moitié de l'eau. L'augmenter.",
        )
        w.refuse("primary_sludge_g_l", reason.format(flow=Quantity(drawn, "m³/d")))
    sludge = Stream(
        flow=drawn,
        bod=float(bod),
        cod=inflow.cod * w.setting("primary_bod_removal"),
        solids=float(solids),
        nitrogen=inflow.nitrogen * _NITROGEN_REMOVAL,
        phosphorus=inflow.phosphorus * _PHOSPHORUS_REMOVAL,
        volatile=float(solids * w.take("volatile_fraction")),
    )
    settled = inflow - sludge + Stream(volatile=sludge.volatile)
    w.ledger.water.append(Passage("primary", NAME, settled, sludge))
    if w.sizing:
        _size(w, flows)
    return settled, sludge


def _size(w: Writer, flows: Flows) -> None:
    needed, depth = volume(w, flows.peak), w.take("primary_depth_m")
    limit, overload = w.take("primary_upflow_m_h"), w.take("primary_overload_m_h")
    formula = maximum(needed / depth, flows.peak / limit, flows.wet / overload)
    area = w.step("A_n", formula, "m²", words.AREA_NEEDED, 1)
    fewest = tanks.units_for_standby(float(flows.peak / area / overload))
    count = tanks.unit_count(w, "primary_units", area, _LARGEST_TANK_M2, fewest)
    built = tanks.circular(w, "primary", _TANKS, area, count, depth)
    tanks.verify(
        w,
        built,
        "hours",
        words.RETENTION,
        ("t'", built.volume / flows.peak, "h"),
        ">=",
        w.take("primary_hours"),
    )
    upflow = tanks.verify(
        w, built, "upflow-m-h", UPFLOW, ("v", flows.peak / built.area, "m/h"), "<=", limit
    )
    label = Text("Upflow in wet weather", "Vitesse par temps de pluie")
    tanks.verify(
        w, built, "wet-upflow-m-h", label, ("v_w", flows.wet / built.area, "m/h"), "<=", overload
    )
    tanks.verify_outage(
        w, built, UPFLOW, ("v'", built.load_in_outage(upflow), "m/h"), "<=", overload
    )
    tanks.fall_over_weir(w, built, flows.wet)
    add_scrapers(w, built)


def add_scrapers(w: Writer, built: tanks.Tanks) -> None:
    structure = built.structure
    power = SCRAPER_KW_M * structure.width
    name = words.of(structure.name, Text("scrapers", "ponts racleurs"))
    w.ledger.machines.append(
        Machine(
            "scraper", name, structure.count, power, 24 * power * structure.count, structure.width
        )
    )
