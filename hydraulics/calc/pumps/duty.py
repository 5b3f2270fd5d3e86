"""The `duty-point` calculation: where a station's pumps meet the curve of their main."""

import numpy as np

from calcnote import InputError, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import Expr, sqrt, symbol
from calcnote.tables import number_column
from hydraulics.calc.pumps import words
from hydraulics.calc.pumps.curves import TRIM_LOSS, PumpCurve, fit_curve
from hydraulics.calc.pumps.duty_checks import write_checks
from hydraulics.calc.pumps.duty_inputs import DutyInputs
from hydraulics.calc.pumps.duty_results import (
    TITLE,
    conclude,
    publish_curves,
    pump_chart,
    write_regimes,
)
from hydraulics.calc.pumps.motors import energy_formula, power_formula
from hydraulics.calc.pumps.station import Regime, Station, station_chart


@calculation(
    "duty-point",
    TITLE,
    Text(
        "Flow, head, power and motor of pumps in series or parallel, with speed and trimming, at both extreme levels.",
        "Débit, HMT, puissance et moteur de pompes en série ou en parallèle, avec vitesse et rognage, aux deux niveaux extrêmes.",
    ),
    stage="pumps",
    key_figure="flow_l_s",
    gives=("works",),
    order=20,
)
def duty_point(inputs: DutyInputs) -> Note:
    rated = fit_curve(inputs.curve, inputs.curve_fit)
    station = Station(
        rated.adjusted(inputs.speed_ratio, inputs.trim_ratio, inputs.pumps_in_series),
        inputs.pumps_in_parallel,
        inputs.static_head_m,
        inputs.reference_headloss_m / inputs.reference_flow_l_s**2,
        inputs.level_range_m,
        inputs.efficiency,
    )
    design = _design_regime(station)
    regimes = [regime for regime in station.regimes().values() if regime]
    note = NoteBuilder(TITLE)
    flow, head = _write_crossing(note, inputs, rated, design)
    note.add(station_chart(station))
    _write_power(note, inputs, rated, flow, head)
    note.heading(Text("Running conditions and motor", "Régimes de marche et moteur"))
    write_regimes(note, inputs, regimes)
    if station.curve.best_flow:
        note.add(pump_chart(station.curve, design))
    write_checks(note, inputs, station)
    conclude(note, inputs, design)
    publish_curves(note, inputs, regimes)
    return note.build()


def _design_regime(station: Station) -> Regime:
    design = station.regime(station.duty_pumps, station.static_head)
    if design is None:
        raise _no_crossing(station)
    if not design.efficiency:
        missing = Text(
            "Give the pump's efficiency, or its values along the curve.",
            "Donner le rendement de la pompe, ou ses valeurs le long de la courbe.",
        )
        raise InputError(missing, field="efficiency")
    return design


def _no_crossing(station: Station) -> InputError:
    highest, static = station.curve.highest_head, station.static_head
    if static >= highest * (1 - 1e-9):
        cause = Text(
            "The pump cannot lift the water: its highest head, {highest}, does not exceed the static head, {static}. Take a pump of higher head, more stages or pumps in series, or a higher speed; pumps in parallel add no head.",
            "La pompe ne peut pas relever l'eau : sa hauteur maximale, {highest}, ne dépasse pas la hauteur géométrique, {static}. Prendre une pompe de plus forte HMT, plus d'étages ou de pompes en série, ou une vitesse supérieure ; la mise en parallèle n'ajoute pas de hauteur.",
        )
    elif static >= station.curve.head(0) * (1 - 1e-9):
        cause = Text(
            "The pump cannot lift the water: its head rises to {highest}, but the static head, {static}, and the losses together stay above its curve at every flow. Take a pump of higher head or a wider main.",
            "La pompe ne peut pas relever l'eau : sa hauteur atteint {highest}, mais la hauteur géométrique, {static}, augmentée des pertes de charge reste au-dessus de sa courbe à tout débit. Prendre une pompe de plus forte HMT ou une conduite plus large.",
        )
    else:
        cause = Text(
            "The pump would run off the end of its curve: the static head, {static}, and the losses are too small for a pump of {highest}. Take a pump of lower head, or give its curve at larger flows.",
            "La pompe sortirait de sa courbe : la hauteur géométrique, {static}, et les pertes de charge sont trop faibles pour une pompe de {highest}. Prendre une pompe de moindre HMT, ou donner sa courbe à de plus forts débits.",
        )
    values = {"highest": Quantity(highest, "m", 2), "static": Quantity(static, "m", 2)}
    return InputError(cause.format(**values), field="static_head_m")


def _write_crossing(
    note: NoteBuilder, inputs: DutyInputs, rated: PumpCurve, design: Regime
) -> tuple[Expr, Expr]:
    note.heading(words.ASSUMPTIONS)
    names = ("static_head_m", "reference_flow_l_s", "reference_headloss_m", "pumps_in_parallel")
    static, reference, loss, count = (note.input(inputs, name) for name in names)
    for name in ("standby_pumps", "level_range_m", "required_flow_l_s"):
        if getattr(inputs, name):
            note.input(inputs, name)
    note.input(inputs, "curve_fit")
    series, speed, trim = (
        None if getattr(inputs, name) == 1 else note.input(inputs, name)
        for name in ("pumps_in_series", "speed_ratio", "trim_ratio")
    )
    note.heading(Text("Curves", "Courbes caractéristiques"))
    a, b, c = _write_pump_curve(note, inputs, rated, design)
    # Each of these scales flows by one factor and heads by another: see `PumpCurve.adjusted`.
    if series is not None:
        a, b, c = a * series, b * series, c * series
    if speed is not None:
        a, b = a * speed**2, b * speed
    if trim is not None:
        a = a * trim**2
    if inputs.pumps_in_parallel > 1:
        b, c = b / count, c / (count if trim is None else count * trim) ** 2
    elif trim is not None:
        c = c / trim**2
    if a.args or c.args:
        laws = Text(
            "Heads add in series and flows in parallel; Q ∝ s·r² and H ∝ s²·r²",
            "Les hauteurs s'ajoutent en série, les débits en parallèle ; Q ∝ s·r² et H ∝ s²·r²",
        )
        term = Text("Station's curve: term in {power}", "Courbe de la station : terme en {power}")
        a = note.step(
            "A",
            a,
            "m",
            Text("Station's head at no flow", "HMT de la station à débit nul"),
            source=laws,
        )
        if float(b):
            b = note.step("B", b, "m·s/l", term.format(power="Q"))
        c = note.step("C", c, "m·s²/l²", term.format(power="Q²"))
    resistance = note.step(
        "R",
        loss / reference**2,
        "m·s²/l²",
        Text("Resistance of the main", "Résistance de la conduite"),
    )
    note.heading(TITLE)
    q = symbol("Q")
    note.equation(
        a + b * q + c * q**2 if float(b) else a + c * q**2,
        static + resistance * q**2,
        Text(
            "The pumps give the head that the main needs",
            "Les pompes fournissent la hauteur que demande la conduite",
        ),
    )
    root = sqrt(b**2 + 4 * (resistance - c) * (a - static))
    formula = 2 * (a - static) / (root - b) if float(b) < 0 else (b + root) / (2 * (resistance - c))
    if not float(b):
        formula = sqrt((a - static) / (resistance - c))
    stable = Text(
        "The stable crossing, at the larger flow", "Intersection stable, au plus fort débit"
    )
    flow = note.step("Q", formula, "l/s", words.FLOW, 2, source=stable, result="flow_l_s")
    head = note.step(
        words.HEAD_SYMBOL, static + resistance * flow**2, "m", words.HEAD, 2, result="head_m"
    )
    return flow, head


def _write_pump_curve(
    note: NoteBuilder, inputs: DutyInputs, rated: PumpCurve, design: Regime
) -> tuple[Expr, Expr, Expr]:
    points = sorted(inputs.curve, key=lambda point: point.flow_l_s)
    efficiencies = dict(rated.efficiencies)
    decimals = 1 if points[-1].flow_l_s >= 20 else 2
    columns = [
        number_column(words.FLOW, (p.flow_l_s for p in points), "l/s", decimals),
        number_column(words.SHORT_HEAD, (p.head_m for p in points), "m"),
        number_column(
            Text("Fitted head", "HMT ajustée"), (rated.head(p.flow_l_s) for p in points), "m"
        ),
        number_column(
            words.EFFICIENCY, (100 * efficiencies.get(p.flow_l_s, np.nan) for p in points), "%", 1
        ),
        number_column(words.NPSH_REQUIRED, (p.npsh_m for p in points), "m", 1),
    ]
    if all(abs(rated.head(p.flow_l_s) - p.head_m) < 0.005 for p in points):
        del columns[2]  # the fit passes through every point
    note.table(words.CURVE, *(c for c in columns if any(v is not None for v in c.values)))
    if len(points) == 1:
        note.warning(
            Text(
                "With one point, the curve is assumed: a parabola with a third more head at no flow.",
                "Avec un seul point, la courbe est supposée : une parabole, plus haute d'un tiers à débit nul.",
            )
        )
    arc = rated.arc_at(design.pump_flow / (inputs.speed_ratio * inputs.trim_ratio**2))
    q = symbol("q")
    note.equation(
        symbol("h"),
        symbol("a") + symbol("b") * q + symbol("c") * q**2,
        Text("One pump, around its duty point", "Une pompe, autour de son point de fonctionnement"),
    )
    term = Text("Term in {power}", "Terme en {power}")
    return (
        note.given("a", arc.a, "m", Text("Constant term", "Terme constant")),
        note.given("b", arc.b, "m·s/l", term.format(power="q")),
        note.given("c", arc.c, "m·s²/l²", term.format(power="q²")),
    )


def _write_power(
    note: NoteBuilder, inputs: DutyInputs, rated: PumpCurve, flow: Expr, head: Expr
) -> None:
    if inputs.efficiency:
        efficiency = note.input(inputs, "efficiency")
    else:
        homologous = float(flow) / (
            inputs.pumps_in_parallel * inputs.speed_ratio * inputs.trim_ratio**2
        )
        read = Text("Read on the curve at {flow}", "Lu sur la courbe à {flow}").format(
            flow=Quantity(homologous, "l/s")
        )
        efficiency = note.given(
            "η_p", rated.efficiency(homologous), "", words.PUMP_EFFICIENCY, 3, source=read
        )
        if inputs.trim_ratio < 1:
            kept = 1 - TRIM_LOSS * (1 - symbol("r", inputs.trim_ratio))
            trimmed = Text("Efficiency after trimming", "Rendement après rognage")
            efficiency = note.step("η_r", efficiency * kept, "", trimmed, 3)
    note.result("pump_efficiency", efficiency, words.PUMP_EFFICIENCY, decimals=3)
    if inputs.motor_efficiency:
        motor = note.input(inputs, "motor_efficiency")
        efficiency = note.step("η", efficiency * motor, "", words.OVERALL_EFFICIENCY, 3)
    note.step("P", power_formula(flow, head, efficiency), "kW", words.POWER, 2, result="power_kw")
    note.result("efficiency", efficiency, words.OVERALL_EFFICIENCY, decimals=3)
    note.step(
        "e",
        energy_formula(head, efficiency),
        "kWh/m³",
        words.SPECIFIC_ENERGY,
        3,
        result="energy_kwh_m3",
    )
