"""How the flows were found."""

from collections.abc import Sequence

import numpy as np

from calcnote import Label, NoteBuilder, Quantity, Text
from calcnote.checks import Relation
from calcnote.expression import Expr, minimum, sqrt, symbol
from calcnote.tables import Column, number_column, text_column
from sewerage.calc import hydrology
from sewerage.calc.hydrology import INSTRUCTION, Basin
from sewerage.calc.inputs import FlowInputs
from sewerage.calc.model import CONCENTRATIONS, STORM_WATER, WASTEWATER
from sewerage.calc.note import words
from sewerage.calc.note.tables import Rows, is_long
from sewerage.calc.review import Review

_BASES = {
    "population": Text("By population", "Au prorata de la population"),
    "area": Text("By area", "Au prorata des surfaces"),
    "length": Text("By length of pipe", "Au prorata des longueurs"),
}
_ASSEMBLIES = {
    "series": Text("Series: {parts}", "Série : {parts}"),
    "parallel": Text("Parallel: {parts}", "Parallèle : {parts}"),
}
_USUAL_RAIN_MIN = 15  # the shortest rain that practice takes for a fixed intensity
_NOTABLY_MORE = 1.15
_MEAN = Text("Mean wastewater flow", "Débit moyen d'eaux usées")


def write_wastewater(note: NoteBuilder, review: Review) -> None:
    inputs, water = review.inputs, review.wastewater
    if not water.peak.any():
        return
    note.heading(WASTEWATER)
    if water.basis:
        _write_domestic(note, review)
    mean, factor, peak = symbol("Q_m"), symbol("C_p"), []
    if inputs.peak_factor is not None:
        note.input(inputs, "peak_factor")
    else:
        formula = minimum(1.5 + 2.5 / sqrt(mean), inputs.max_peak_factor)
        label = Text(
            "Peak factor, on the accumulated mean flow in l/s",
            "Coefficient de pointe, sur le débit moyen cumulé en l/s",
        )
        note.equation(factor, formula, label, INSTRUCTION)
    if water.domestic.any():
        peak.append(factor * mean)
    if water.typed.any():
        note.paragraph(
            Text(
                "A peak flow Q₀ typed for a pipe is taken as it is, in place of its share of the consumption. The mean flow is found back from it by the peak factor.",
                "Un débit de pointe Q₀ saisi sur un tronçon est repris tel quel, à la place de sa part de la consommation. Le débit moyen s'en déduit par le coefficient de pointe.",
            )
        )
        peak.append(symbol("Q_0"))
    if water.industrial.any():
        peak.append(note.input(inputs, "industrial_peak_factor") * symbol("Q_ind"))
    if water.constant.any():
        note.input(inputs, "infiltration_l_s_km")
        peak.append(symbol("Q_inf"))
    label = Text("Peak dry-weather flow", "Débit de pointe de temps sec")
    note.equation(symbol("Q_p"), sum(peak[1:], peak[0]), label)
    if len(peak) > 1 or (water.domestic.any() and inputs.peak_factor is None):
        _write_wastewater_table(note, review)


def _write_domestic(note: NoteBuilder, review: Review) -> None:
    inputs = review.inputs
    returned = note.input(inputs, "return_percent").to("")
    if inputs.consumption_m3_d is None:
        people = review.tree.gathered("population").sum()
        population = note.given("N", people, "inh", Text("Population", "Population"), 0)
        used = note.input(inputs, "per_capita_l_d")
        note.step("Q_m", returned * population * used, "l/d", _MEAN, 2, to="l/s")
    else:
        used = note.input(inputs, "consumption_m3_d")
        served = note.input(inputs, "served_percent").to("")
        note.step("Q_m", returned * served * used, "m³/d", _MEAN, 2, to="l/s")
    note.state(Text("Spreading", "Répartition"), _BASES[review.wastewater.basis])


def _write_wastewater_table(note: NoteBuilder, review: Review) -> None:
    water = review.wastewater
    rows = Rows(review.tree, water.peak.round(2))
    parts: list[tuple[Label, np.ndarray, str]] = [
        (Text("Mean domestic", "Domestique moyen"), water.domestic, "l/s"),
        ("Cp", water.peak_factor * (water.domestic > 0), ""),
        (Text("Typed peak", "Pointe saisie"), water.typed, "l/s"),
        (Text("Mean industrial", "Industriel moyen"), water.industrial, "l/s"),
        (Text("Infiltration, inflows", "Parasites, apports"), water.constant, "l/s"),
        (
            Text("Total mean", "Total moyen"),
            water.mean * (water.mean != water.domestic).any(),
            "l/s",
        ),
        (Text("Total peak", "Total en pointe"), water.peak, "l/s"),
    ]
    rows.write(
        note,
        Text("Accumulated wastewater flows", "Débits cumulés d'eaux usées"),
        *(rows.numbers(label, values, unit) for label, values, unit in parts if values.any()),
    )


def write_storm(note: NoteBuilder, review: Review) -> None:
    inputs, storm = review.inputs, review.storm
    if not storm.surfaces:
        return
    note.heading(STORM_WATER)
    note.input(inputs, "storm_method")
    if inputs.system == "pseudo-separate":
        note.input(inputs, "roof_percent")
    if inputs.storm_method == "caquot":
        _write_caquot(note, inputs, storm.basins)
        return
    if inputs.storm_method == "rational":
        note.input(inputs, "rain_l_s_ha")
        _warn_of_a_long_rain(note, review)
    else:
        _write_times(note, review)
    label = Text(
        "Storm flow in l/s, from the active area Sa = ΣC·A upstream, in ha",
        "Débit pluvial en l/s, d'après la surface active amont Sa = ΣC·A, en ha",
    )
    flow = symbol("i") * symbol("S_a")
    admitted = symbol("τ_r") * flow / 100 if inputs.system == "pseudo-separate" else flow
    note.equation(symbol("Q_r"), admitted, label, words.RATIONAL)


def _warn_of_a_long_rain(note: NoteBuilder, review: Review) -> None:
    """A fixed intensity is safe only if its rain is no longer than the network's own time."""
    inputs = review.inputs
    if not (inputs.rain_l_s_ha and inputs.montana_a and inputs.montana_b):
        return
    minutes = max(inputs.entry_time_min + review.longest_travel_s / 60, _USUAL_RAIN_MIN)
    intensity = hydrology.L_S_HA_PER_MM_MIN * inputs.montana_a * minutes**inputs.montana_b
    if intensity > _NOTABLY_MORE * inputs.rain_l_s_ha:
        message = Text(
            "Water crosses the network within {minutes}. The rain of that duration brings {found}, against the {fixed} adopted: the storm flows are those of a more frequent rain. Take a shorter rain, or the method of accumulated times, to keep the return period.",
            "L'eau traverse le réseau en {minutes} au plus. La pluie de cette durée apporte {found}, contre {fixed} retenus : les débits pluviaux sont ceux d'une pluie plus fréquente. Pour tenir la période de retour, prendre une pluie plus courte ou la méthode des temps cumulés.",
        )
        note.warning(
            message.format(
                minutes=Quantity(minutes, "min", 0),
                found=Quantity(intensity, "l/s/ha", 0),
                fixed=Quantity(inputs.rain_l_s_ha, "l/s/ha", 0),
            )
        )


def _write_times(note: NoteBuilder, review: Review) -> None:
    inputs, surfaces = review.inputs, review.storm.surfaces
    a, b = note.input(inputs, "montana_a"), note.input(inputs, "montana_b")
    note.input(inputs, "entry_time_min")
    if inputs.concentration != "entry":
        symbols = symbol("A", None, "ha"), symbol("L", None, "m"), symbol("I"), symbol("H")
        formula = hydrology.concentration(inputs.concentration, *symbols)
        units = "L: m" if inputs.concentration == "kirpich" else "A: km², L: km, H: m"
        label = Text("Time in minutes ({units})", "Temps en minutes ({units})").format(units=units)
        note.equation(symbol("t_c"), formula, label, CONCENTRATIONS[inputs.concentration])
    label = Text("Intensity in l/s/ha", "Intensité en l/s/ha")
    note.equation(symbol("i"), 10_000 * a * symbol("t_c") ** b / 60, label, words.MONTANA)
    note.paragraph(
        Text(
            "The time at the head of a pipe is the longest among its catchments and the pipes that arrive, run at their full-section velocity. No pipe is given less than one of these brings alone.",
            "Le temps en tête d'un tronçon est le plus long parmi ses bassins et les tronçons qui y arrivent, parcourus à leur vitesse à pleine section. Un tronçon ne reçoit jamais moins que ce que l'un d'eux apporte seul.",
        )
    )
    with is_long(note, len(surfaces)):
        note.table(
            Text("Catchments", "Bassins versants"),
            text_column(words.CATCHMENT, [row.name for row in surfaces]),
            number_column("A", [row.area_ha for row in surfaces], "ha"),
            number_column("C", [row.runoff for row in surfaces]),
            number_column("L", [row.length_m for row in surfaces], "m", 0),
            number_column("I", [row.slope for row in surfaces], "m/m", 4),
            number_column("tc", [row.minutes(inputs) for row in surfaces], "min", 1),
        )


def _write_caquot(note: NoteBuilder, inputs: FlowInputs, basins: Sequence[Basin]) -> None:
    a, b = note.input(inputs, "montana_a"), note.input(inputs, "montana_b")
    terms = write_caquot_terms(note, hydrology.caquot_terms(a, b))
    raw = hydrology.caquot_raw(terms, symbol("I"), symbol("C"), symbol("A"))
    note.equation(symbol("Q_b"), raw, RAW_FLOW, INSTRUCTION)
    note.equation(symbol("M"), hydrology.elongation(symbol("L"), symbol("A")), ELONGATION)
    correction = hydrology.caquot_correction(inputs.elongation, symbol("M"), b, terms["u"])
    note.equation(symbol("m"), correction, CORRECTION)

    def numbers(label: str | Text, name: str, unit: str = "", decimals: int = 3) -> Column:
        return number_column(label, [getattr(row, name) for row in basins], unit, decimals)

    made = [
        _ASSEMBLIES[row.assembly].format(parts=", ".join(row.parts[:6])) if row.parts else None
        for row in basins
    ]
    with is_long(note, len(basins)):
        note.table(
            Text("Catchments and their assemblies", "Bassins élémentaires et assemblages"),
            text_column(words.CATCHMENT, [row.name for row in basins]),
            text_column(Text("Assembly", "Assemblage"), made),
            numbers("A", "area", "ha", 2),
            numbers("C", "runoff"),
            numbers("I", "slope", "m/m", 4),
            numbers("L", "length", "m", 0),
            numbers("M", "stretch", "", 2),
            numbers("Qb", "raw", "m³/s"),
            numbers("m", "correction"),
            number_column("m·Qb", [row.raw * row.correction for row in basins], "m³/s", 3),
            numbers(Text("Q kept", "Q retenu"), "flow", "m³/s"),
            remark=Text(
                "Series: I = (ΣL / Σ(L/√I))², lengths added. Parallel: I = ΣIQ / ΣQ, length of the basin with the largest flow. An assembly's flow stays between the largest of its parts and their sum.",
                "En série : I = (ΣL / Σ(L/√I))², longueurs cumulées. En parallèle : I = ΣIQ / ΣQ, longueur du bassin au plus fort débit. Le débit d'un assemblage reste compris entre le plus fort de ses éléments et leur somme.",
            ),
        )
    check_caquot(note, basins)


RAW_FLOW = Text("Raw flow, in m³/s for A in ha", "Débit brut, en m³/s pour A en ha")
ELONGATION = Text("Elongation", "Allongement")
CORRECTION = Text("Correction for elongation", "Coefficient correcteur d'allongement")


def write_caquot_terms(note: NoteBuilder, terms: dict[str, Expr]) -> dict[str, Expr]:
    label = Text("Caquot's coefficient {name}", "Coefficient {name} de Caquot")
    return {
        name: note.step(name, term, "", label.format(name=name)) for name, term in terms.items()
    }


def check_caquot(note: NoteBuilder, basins: Sequence[Basin]) -> None:
    remedy = Text(
        "Caquot's formula does not hold here: use the rational method, or simulate the storm.",
        "La formule de Caquot ne s'applique pas ici : employer la méthode rationnelle, ou simuler la pluie.",
    )
    area, runoff, slope, spread = np.array(
        [(row.area, row.runoff, row.slope, row.slopes[1] / row.slopes[0]) for row in basins]
    ).T
    flattest, steepest = hydrology.CAQUOT_SLOPES
    limits: list[tuple[str, str, str, np.ndarray, Relation, float, str]] = [
        ("area", "area", "surface", area, "<=", hydrology.CAQUOT_MOST_HA, "ha"),
        ("runoff", "runoff", "ruissellement", runoff, ">=", hydrology.CAQUOT_LEAST_RUNOFF, ""),
        ("flat", "least slope", "pente minimale", slope, ">=", flattest, "m/m"),
        ("steep", "greatest slope", "pente maximale", slope, "<=", steepest, "m/m"),
        (
            "spread",
            "ratio of slopes",
            "rapport des pentes",
            spread,
            "<=",
            hydrology.CAQUOT_MOST_SLOPE_RATIO,
            "",
        ),
    ]
    for key, en, fr, values, relation, limit, unit in limits:
        if key != "spread" or len(basins) > 1:
            label = Text(f"Caquot's validity: {en}", f"Validité de Caquot : {fr}")
            by_name = dict(zip((row.name for row in basins), values.tolist(), strict=True))
            note.check_each(f"caquot-{key}", label, by_name, relation, limit, unit, remedy=remedy)
