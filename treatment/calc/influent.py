"""The flows and loads that reach the plant."""

from typing import Literal

from calcnote import Inputs, Text, field, from_rule
from calcnote.expression import Expr, maximum, minimum, sqrt, total
from sewerage.calc.rules import MAX_PEAK_FACTOR
from treatment.calc import words
from treatment.calc.sections import Section
from treatment.calc.streams import Flows, Influent, Stream
from treatment.calc.writer import Writer

TITLE = Text("Flows and loads", "Débits et charges")
_FLOWS = Section(Text("Population and flows", "Population et débits"))
_LOADS = Section(Text("Pollution", "Pollution"))
_RATIOS = _LOADS.only(load_basis=["equivalents"])
_ANALYSES = _LOADS.only(load_basis=["analyses"])
_DAILY = Text("Daily flow", "Débit journalier")
_PEAK = Text("Peak dry-weather flow", "Débit de pointe de temps sec")
_ADMITTED = Text("Greatest flow admitted", "Débit maximal admis")
_FROM_POPULATION = Text(
    "Left blank, the flows follow from the population and its water use.",
    "Laissés vides, les débits découlent de la population et de la dotation.",
)
_MOST_COD_TO_BOD = 3
# part of a stream: (stem of its inputs, symbol, label)
_POLLUTANTS = {
    "bod": ("bod", "B_0", words.BOD),
    "cod": ("cod", "D_0", words.COD),
    "solids": ("tss", "S_0", words.SOLIDS),
    "nitrogen": ("nitrogen", "N_0", words.KJELDAHL),
    "phosphorus": ("phosphorus", "P_0", words.PHOSPHORUS),
}


def from_sewers(output: str) -> list[str]:
    return [f"sewer-design:outfall.{output}", f"sewer-check:outfall.{output}"]


def _sewer_flow(label: Text, symbol: str, output: str) -> float | None:
    link = from_sewers(output)
    if output == "wet_weather_l_s":  # an overflow of the network spills before the plant does
        link.insert(0, "storm-overflow:to_plant_l_s")
    help_ = _FROM_POPULATION if output == "dry_weather_l_s" else None
    return _FLOWS.number(
        label, "l/s", symbol, None, None, (0, 1e6), shown=True, link=link, help=help_
    )


def _ratio(label: Text, symbol: str, default: float, usual: tuple[float, float]) -> float:
    return _RATIOS.number(label, "g/PE/d", symbol, default, usual, (0.01, 1000))


def _analysis(label: Text, symbol: str, default: float, usual: tuple[float, float]) -> float:
    return _ANALYSES.number(label, "mg/l", symbol, default, usual, (0.1, 50_000), shown=True)


class InfluentInputs(Inputs):
    population: float = field(
        Text("Population served", "Population raccordée"),
        "inh",
        ge=10,
        le=2e7,
        initial=20_000,
        symbol="P",
        group=_FLOWS.title,
        link=["demand:design.population", "population:population"],
    )
    other_population: float = _FLOWS.number(
        Text("Other districts served", "Autres quartiers raccordés"),
        "inh",
        "P_a",
        0,
        None,
        (0, 2e7),
        shown=True,
        help=Text(
            "People outside the study and its sewers.",
            "Habitants hors de l'étude et de son réseau.",
        ),
    )
    per_capita_l_d: float = _FLOWS.number(
        Text("Water use", "Dotation"),
        "l/inh/d",
        "q",
        150,
        (40, 400),
        (5, 2000),
        shown=True,
        link=["demand:design.per_capita_l_d"],
    )
    return_ratio: float = _FLOWS.number(
        Text("Share returned to the sewer", "Coefficient de rejet"),
        "",
        "c_r",
        0.8,
        (0.6, 0.95),
        (0.05, 1),
        shown=True,
    )
    dry_weather_l_s: float | None = _sewer_flow(
        Text("Sewers: mean dry flow", "Réseau : moyen de temps sec"), "Q_r", "dry_weather_l_s"
    )
    peak_dry_weather_l_s: float | None = _sewer_flow(
        Text("Sewers: peak dry flow", "Réseau : pointe de temps sec"),
        "Q_r,p",
        "peak_dry_weather_l_s",
    )
    wet_weather_l_s: float | None = _sewer_flow(
        Text("Sewers: wet-weather flow", "Réseau : temps de pluie"), "Q_r,w", "wet_weather_l_s"
    )
    extra_flow_m3_d: float = _FLOWS.number(
        Text("Industry and infiltration", "Industries et eaux parasites"),
        "m³/d",
        "Q_i",
        0,
        None,
        (0, 1e7),
        help=Text(
            "Only what the sewers' flows leave out.",
            "Seulement ce que les débits du réseau ne comptent pas.",
        ),
    )
    daytime_hours: float = _FLOWS.number(
        Text("Length of the day", "Durée de la période diurne"), "h", "t_d", 16, (14, 20), (8, 24)
    )
    max_peak_factor: float = from_rule(
        MAX_PEAK_FACTOR, symbol="C_p,max", group=_FLOWS.title, advanced=True
    )
    wet_weather_factor: float = _FLOWS.number(
        Text("Flow admitted, over the mean", "Débit admis, en multiple du moyen"),
        "",
        "k_w",
        2,
        (2, 5),
        (1, 20),
    )
    load_basis: Literal["equivalents", "analyses"] = _LOADS.choice(
        Text("Basis of the loads", "Origine des charges"),
        {
            "equivalents": Text("Population equivalents", "Équivalents-habitants"),
            "analyses": Text("Analyses", "Analyses"),
        },
    )
    industry_pe: float = _RATIOS.number(
        Text("Industrial load", "Charge industrielle"), "PE", "P_i", 0, None, (0, 2e7), shown=True
    )
    bod_g_d: float = _ratio(words.BOD, "b_B", 60, (30, 80))
    cod_g_d: float = _ratio(words.COD, "b_D", 120, (60, 160))
    tss_g_d: float = _ratio(words.SOLIDS, "b_S", 70, (35, 90))
    nitrogen_g_d: float = _ratio(words.KJELDAHL, "b_N", 11, (7, 15))
    phosphorus_g_d: float = _ratio(words.PHOSPHORUS, "b_P", 1.8, (1, 4))
    bod_mg_l: float = _analysis(words.BOD, "C_B", 300, (100, 800))
    cod_mg_l: float = _analysis(words.COD, "C_D", 600, (200, 1600))
    tss_mg_l: float = _analysis(words.SOLIDS, "C_S", 350, (100, 900))
    nitrogen_mg_l: float = _analysis(words.KJELDAHL, "C_N", 55, (20, 130))
    phosphorus_mg_l: float = _analysis(words.PHOSPHORUS, "C_P", 9, (3, 25))
    volatile_fraction: float = _LOADS.number(
        Text("Volatile share of solids", "Part volatile des MES"),
        "",
        "f_v",
        0.8,
        (0.6, 0.85),
        (0.1, 1),
    )


def domestic_flow(w: Writer, people: Expr) -> Expr:
    return people * w.take("per_capita_l_d") * w.take("return_ratio") / 1000


def daily_and_mean(w: Writer, formula: Expr) -> tuple[Expr, Expr]:
    daily = w.step("Q_j", formula, "m³/d", _DAILY, 1, result="daily_flow_m3")
    label = Text("Mean flow", "Débit moyen")
    return daily, w.step("Q_m", daily / 24, "m³/h", label, 1, result="flows.mean_m3_h")


def peak_flow(w: Writer, mean: Expr, sewers: tuple[Expr, Expr] | None = None) -> Expr:
    """`sewers`: their mean and peak flows in l/s. The factor then serves for the rest only."""
    factor = w.step(
        "C_p",
        minimum(1.5 + 2.5 / sqrt(mean.to("l/s")), w.take("max_peak_factor")),
        "",
        Text("Peak factor, for Qm in l/s", "Coefficient de pointe, pour Qm en l/s"),
        3,
        result="peak_factor",
    )
    formula = factor * mean
    if sewers:
        formula = 3.6 * sewers[1] + factor * maximum(mean - 3.6 * sewers[0], 0)
    return w.step("Q_p", formula, "m³/h", _PEAK, 1, result="peak_flow_m3_h")


def load(w: Writer, part: str, daily: Expr, equivalents: Expr | None = None) -> Expr:
    """From the population `equivalents` if they are given, else from the analysis."""
    stem, name, label = _POLLUTANTS[part]
    if equivalents is None:
        formula = w.take(f"{stem}_mg_l") * daily / 1000
    else:
        formula = w.take(f"{stem}_g_d") * equivalents / 1000
    title = words.of(Text("Daily load", "Charge journalière"), label)
    return w.step(name, formula, "kg/d", title, 1, result=f"loads.{stem}_kg_d")


def biodegradability(w: Writer, bod: Expr, cod: Expr, cod_input: str) -> None:
    if float(cod) < float(bod):
        w.refuse(
            cod_input,
            Text("the COD cannot be below the BOD₅.", "la DCO ne peut être inférieure à la DBO₅."),
        )
    label = Text("Biodegradability, COD over BOD₅", "Biodégradabilité, DCO sur DBO₅")
    found = w.step("K", cod / bod, "", label, 2, result="loads.cod_to_bod")
    remedy = Text(
        "This is not domestic sewage: have the industries pretreat theirs, or run treatability tests.",
        "L'effluent n'est pas domestique : imposer un prétraitement aux industries ou faire des essais de traitabilité.",
    )
    w.check("biodegradability", label, found, "<=", _MOST_COD_TO_BOD, remedy)


def write(w: Writer) -> Influent:
    w.heading(TITLE)
    people = total(filter(None, [w.take("population"), w.optional("other_population")]))
    daily, flows, arriving = _flows(w, people)
    w.heading(_LOADS.title, sub=True)
    label = Text("Capacity", "Capacité")
    equivalents = None
    if w.choice("load_basis") == "equivalents":
        served = total(filter(None, [people, w.optional("industry_pe")]))
        equivalents = w.step("P_e", served, "PE", label, 0, result="capacity_pe")
    loads = {part: load(w, part, daily, equivalents) for part in _POLLUTANTS}
    biodegradability(w, loads["bod"], loads["cod"], "cod_g_d" if equivalents else "cod_mg_l")
    if equivalents is None:
        source = Text("60 g of BOD₅ a day each", "60 g de DBO₅ par jour et par EH")
        equivalents = w.step("P_e", 1000 * loads["bod"] / 60, "PE", label, 0, source, "capacity_pe")
    stream = Stream(float(daily), **{part: float(value) for part, value in loads.items()})
    return Influent(stream, flows, equivalents, arriving)


def _flows(w: Writer, people: Expr) -> tuple[Expr, Flows, Expr]:
    sewer_mean, sewers = w.optional("dry_weather_l_s"), None
    if sewer_mean is None:
        parts = [domestic_flow(w, people)]
    else:
        parts = [86.4 * sewer_mean]
        if others := w.optional("other_population"):
            parts.append(domestic_flow(w, others))
        if sewer_peak := w.optional("peak_dry_weather_l_s"):
            sewers = (sewer_mean, sewer_peak)
            if float(sewer_peak) < float(sewer_mean) * (1 - 1e-9):
                reason = Text(
                    "a peak cannot be below the mean flow.",
                    "la pointe ne peut être inférieure au débit moyen.",
                )
                w.refuse("peak_dry_weather_l_s", reason)
    daily, mean = daily_and_mean(w, total(filter(None, [*parts, w.optional("extra_flow_m3_d")])))
    label = Text("Daytime flow", "Débit diurne")
    daytime = w.step(
        "Q_d", daily / w.take("daytime_hours"), "m³/h", label, 1, result="flows.daytime_m3_h"
    )
    peak = peak_flow(w, mean, sewers)
    wet, arriving = _wet_weather(w, mean, peak)
    return daily, Flows(mean, daytime, peak, wet), arriving


def _wet_weather(w: Writer, mean: Expr, peak: Expr) -> tuple[Expr, Expr]:
    """The flow admitted, and the flow that arrives."""
    storm = w.optional("wet_weather_l_s")
    if storm is None:
        formula = maximum(peak, w.take("wet_weather_factor") * mean)
        wet = w.step("Q_w", formula, "m³/h", _ADMITTED, 1, result="admitted_flow_m3_h")
        return wet, wet
    inflow = 3.6 * storm
    if others := w.optional("other_population"):
        label = Text("Daily flow of the other districts", "Débit journalier des autres quartiers")
        theirs = w.step("Q_o", domestic_flow(w, others), "m³/d", label, 1)
        inflow += w.take("wet_weather_factor") * theirs / 24
    if extra := w.optional("extra_flow_m3_d"):
        inflow += extra / 24
    label = Text("Flow arriving in wet weather", "Débit arrivant par temps de pluie")
    arriving = w.step("Q_a", maximum(peak, inflow), "m³/h", label, 1, result="flows.arriving_m3_h")
    formula = arriving
    if w.setting("storm_overflow"):
        formula = maximum(peak, minimum(arriving, w.take("wet_weather_factor") * mean))
    return w.step("Q_w", formula, "m³/h", _ADMITTED, 1, result="admitted_flow_m3_h"), arriving
