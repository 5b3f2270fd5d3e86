"""What follows from a duty point: running conditions, the motor, and what other sheets take."""

from calcnote import NoteBuilder, Quantity, Text
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column, text_column
from costing.calc.works import give_works, work
from hydraulics.calc.pumps import words
from hydraulics.calc.pumps.curves import PumpCurve
from hydraulics.calc.pumps.duty_inputs import DutyInputs
from hydraulics.calc.pumps.motors import write_motor
from hydraulics.calc.pumps.station import Regime

TITLE = Text("Duty point", "Point de fonctionnement")
_PUMP_FLOW = Text("Flow of one pump", "Débit d'une pompe")


def write_regimes(note: NoteBuilder, inputs: DutyInputs, regimes: list[Regime]) -> None:
    shafts = [(regime.shaft_kw or 0) / inputs.pumps_in_series for regime in regimes]
    decimals = 1 if regimes[0].flow >= 20 else 2
    each = number_column(_PUMP_FLOW, (r.pump_flow for r in regimes), "l/s", decimals)
    note.table(
        Text("Running conditions", "Régimes de marche"),
        text_column(Text("Point", "Point"), (f"P{i + 1}" for i in range(len(regimes)))),
        number_column(Text("Pumps", "Pompes"), (r.running for r in regimes), decimals=0),
        number_column(words.STATIC_HEAD, (r.static_head for r in regimes), "m", 1),
        number_column(words.FLOW, (r.flow for r in regimes), "l/s", decimals),
        number_column(words.SHORT_HEAD, (r.head for r in regimes), "m", 1),
        *([each] if inputs.pumps_in_parallel > 1 else []),
        number_column(words.EFFICIENCY, (100 * (r.efficiency or 0) for r in regimes), "%", 1),
        number_column(words.SHAFT_POWER, shafts, "kW", decimals),
        number_column(words.NPSH_REQUIRED, (r.npsh for r in regimes), "m", 1),
        strong_rows=[0],
        key="running-conditions",
    )
    largest = Text("Largest shaft power of one pump", "Plus forte puissance à l'arbre d'une pompe")
    motor = write_motor(
        note, note.given("P_a", max(shafts), "kW", largest, 2, result="shaft_power_kw")
    )
    note.result("motor_kw", motor, words.MOTOR)
    npsh = [regime.npsh for regime in regimes if regime.npsh is not None]
    worst = max(npsh) if len(npsh) == len(regimes) else None
    note.result(
        "npsh_required_m", worst, Text("Largest NPSH required", "NPSH requis le plus fort"), "m", 2
    )
    most = max(regime.pump_flow for regime in regimes)
    note.result(
        "largest_pump_flow_l_s",
        most,
        Text("Largest flow of one pump", "Plus fort débit d'une pompe"),
        "l/s",
        2,
    )
    most = max(regime.flow for regime in regimes)
    note.result(
        "largest_flow_l_s",
        most,
        Text("Largest flow of the station", "Plus fort débit de la station"),
        "l/s",
        2,
    )


def pump_chart(curve: PumpCurve, design: Regime) -> Chart:
    series = [
        Series(
            label=words.EFFICIENCY,
            x=[flow for flow, _ in curve.efficiencies],
            y=[100 * value for _, value in curve.efficiencies],
            style="line-points",
            tone="green",
        )
    ]
    if curve.npsh:
        flows, values = zip(*curve.npsh, strict=True)
        series.append(
            Series(
                label=words.NPSH_REQUIRED,
                x=list(flows),
                y=list(values),
                tone="limit",
                right_axis=True,
            )
        )
    efficiency = 100 * (curve.efficiency(design.pump_flow) or 0)
    return Chart(
        key="efficiency-curve",
        title=Text("Efficiency and NPSH of one pump", "Rendement et NPSH d'une pompe"),
        x_axis=Axis(label=_PUMP_FLOW, unit="l/s", minimum=0),
        y_axis=Axis(label=words.EFFICIENCY, unit="%", minimum=0, maximum=100),
        right_axis=Axis(label=words.NPSH_REQUIRED, unit="m", minimum=0) if curve.npsh else None,
        series=series,
        markers=[Marker(x=design.pump_flow, y=efficiency, label=TITLE)],
    )


def conclude(note: NoteBuilder, inputs: DutyInputs, design: Regime) -> None:
    found = note.build().results
    note.finding(
        Text(
            "The station gives {flow} at {head}, and draws {power}, or {energy}.",
            "La station refoule {flow} sous une HMT de {head} et absorbe {power}, soit {energy}.",
        ).format(
            flow=Quantity(design.flow, "l/s"),
            head=Quantity(design.head, "m", 1),
            power=Quantity(found["power_kw"], "kW", 1),
            energy=Quantity(found["energy_kwh_m3"], "kWh/m³", 3),
        )
    )
    running, standby = (
        n * inputs.pumps_in_series for n in (inputs.pumps_in_parallel, inputs.standby_pumps)
    )
    note.finding(
        Text(
            "It has {sets}; the motor of a set is rated at {motor}.",
            "Elle compte {sets} ; le moteur d'un groupe est de {motor}.",
        ).format(sets=words.sets(running, standby), motor=Quantity(found["motor_kw"], "kW"))
    )
    note.result("duty_pumps", inputs.pumps_in_parallel, words.DUTY_PUMPS, decimals=0)
    note.result("running_motors", running, Text("Motors running", "Moteurs en service"), decimals=0)
    note.result(
        "standby_motors", standby, Text("Motors on standby", "Moteurs de secours"), decimals=0
    )
    note.result("motor_efficiency", inputs.motor_efficiency, words.MOTOR_EFFICIENCY, decimals=3)
    note.result("kind", inputs.kind, words.KIND)
    count, motor = running + standby, found["motor_kw"]
    note.result(
        "description",
        f"({running} + {standby}) × {motor:g} kW",
        Text("Pump sets", "Groupes de pompage"),
    )
    sets = work(
        "submersible-pump" if inputs.kind == "borehole" else "pump", count=count, size=motor
    )
    housing = (work(kind, size=count * motor) for kind in ("pump-house", "switchgear"))
    drawn = (work("pump", count=0, replaces=name) for name in inputs.drawn_pumps)
    give_works(note, [sets, *housing, *drawn])


def publish_curves(note: NoteBuilder, inputs: DutyInputs, regimes: list[Regime]) -> None:
    design = regimes[0]
    lifted = inputs.pumps_in_series * (inputs.speed_ratio * inputs.trim_ratio) ** 2
    carried = inputs.pumps_in_parallel * inputs.speed_ratio * inputs.trim_ratio**2
    curve = [
        {"flow_l_s": p.flow_l_s * carried, "head_m": p.head_m * lifted}
        for p in sorted(inputs.curve, key=lambda p: p.flow_l_s)
    ]
    note.result("curve", curve, Text("Curve of the station", "Courbe de la station"))
    drawn = inputs.motor_efficiency or 1
    stages = [
        {"flow_l_s": r.flow, "power_kw": r.running * (r.shaft_kw or 0) / drawn}
        for r in reversed(regimes)
        if r.static_head == design.static_head
    ]
    note.result(
        "combinations",
        stages,
        Text("Flow and power by pumps running", "Débit et puissance selon les pompes en marche"),
    )
    alone = Text("Flow of one pump alone", "Débit d'une pompe seule")
    note.result("one_pump_flow_l_s", stages[0]["flow_l_s"], alone, "l/s", 2)
    alone = Text("Power drawn by one pump alone", "Puissance absorbée par une pompe seule")
    note.result("one_pump_power_kw", stages[0]["power_kw"], alone, "kW", 2)
