"""The `pump-trip` calculation: the surge after a power failure, and its protection."""

import math

import numpy as np

from calcnote import InputError, Monitor, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import GRAVITY, PI, symbol
from calcnote.figures import Axis, Chart, Series
from calcnote.tables import number_column, status_column, text_column
from costing.calc.works import give_works, work
from hydraulics.calc.mains import words
from hydraulics.calc.mains.atmosphere import vapour_pressure_m
from hydraulics.calc.mains.printing import keyed
from hydraulics.calc.mains.walls import DENSITY
from hydraulics.calc.surge.boundaries import DISCHARGE_COEFFICIENT
from hydraulics.calc.surge.envelope import (
    TIME,
    Envelope,
    altitude_of,
    least_pressure,
    write_envelope,
    write_method,
)
from hydraulics.calc.surge.line import PROTECTION, Section, write_line
from hydraulics.calc.surge.trip import (
    AIR_VOLUME,
    Run,
    Start,
    Trip,
    TripInputs,
    needed_duration,
    return_orifice,
    run_trip,
    smallest_vessel,
    starts_of,
)
from hydraulics.calc.surge.vibert import GREATEST_AIR, VESSEL

TITLE = Text("Surge on a pump trip", "Coup de bélier à la disjonction des pompes")
_REMEDY = Text(
    "Add or enlarge the air vessel, change its orifice, add inertia or a relief valve, or take a heavier class.",
    "Ajouter ou agrandir le réservoir d'air, revoir sa tuyère, ajouter de l'inertie ou une soupape, ou prendre une PN supérieure.",
)
# The preferred numbers R10, in which vessels are commonly sold.
_VESSEL_STEPS = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8, 10)
_SHORT_RETURN_S = 0.5  # of the order of the time that a pump set takes to slow down


@calculation(
    "pump-trip",
    TITLE,
    Text(
        "Envelopes along a rising main after a power failure, and the smallest air vessel that keeps them inside.",
        "Enveloppes le long d'un refoulement après une coupure de courant, et le plus petit réservoir d'air qui les contienne.",
    ),
    stage="surge",
    key_figure="vessel_m3",
    pace="quick",
    gives=("works",),
    order=10,
)
def pump_trip(inputs: TripInputs, monitor: Monitor) -> Note:
    starts = starts_of(inputs)
    section = starts[0].section
    note = NoteBuilder(TITLE)
    bare = run_trip(starts, 0, monitor)
    trip = _protect(note, starts, bare, monitor)
    _write_assumptions(note, starts)
    write_method(note, trip.transient.grid)
    _write_pumps(note, inputs, section)
    note.heading(PROTECTION)
    rows = []
    if trip.air_m3:
        rows.append(work("air-vessel", size=_write_vessel(note, inputs, section, trip)))
    else:
        note.result("vessel_m3", 0.0, VESSEL, "m³", 2)
    if peaks := [run.station.relief.peak_flow for run in trip.runs if run.station.relief]:
        label = Text("Peak flow of the relief valve", "Débit maximal de la soupape")
        note.given("Q_s", 1000 * max(peaks), "l/s", label, 1, result="relief_flow_l_s")
        rows.append(work("relief-valve", dn_mm=inputs.relief_diameter_mm))
    _compare(note, inputs, section, bare, trip)
    note.add(_history(trip.runs[-1]))
    note.result(
        "max_head_m",
        trip.transient.highest[0],
        Text("Highest head at the station", "Cote maximale à la station"),
        "m",
        2,
    )
    note.result(
        "min_head_m",
        trip.transient.lowest[0],
        Text("Lowest head at the station", "Cote minimale à la station"),
        "m",
        2,
    )
    write_envelope(note, inputs, [section], trip.envelope, _REMEDY)
    if (
        trip.transient.highest <= np.max([r.transient.grid.head for r in trip.runs], 0) + 0.01
    ).all():
        note.finding(
            Text(
                "The surge never exceeds the pressure of the running pumps.",
                "Le coup de bélier ne dépasse nulle part la pression des pompes en marche.",
            )
        )
    if inputs.duration_s and inputs.duration_s < (needed := needed_duration(starts, trip.air_m3)):
        note.warning(
            Text(
                "The time simulated is short: the extremes may be missed. Left empty, it would be {time}.",
                "La durée simulée est courte : les extrêmes peuvent lui échapper. Laissée vide, elle serait de {time}.",
            ).format(time=Quantity(needed, "s", 0))
        )
    give_works(note, rows)
    return note.build()


def _write_assumptions(note: NoteBuilder, starts: list[Start]) -> None:
    inputs, section = starts[0].inputs, starts[0].section
    note.heading(words.ASSUMPTIONS)
    for name in ("flow_l_s", "suction_level_m", "static_head_m"):
        note.input(inputs, name)
    for name in ("largest_flow_l_s", "level_range_m", "delivery_range_m"):
        if starts[1:] and getattr(inputs, name):
            note.input(inputs, name)
    write_line(note, inputs, [section])
    if starts[1:]:
        note.paragraph(
            Text(
                "The trip is simulated at the highest and at the lowest static head; the protection and the envelopes cover both.",
                "La disjonction est simulée aux deux hauteurs géométriques extrêmes ; la protection et les enveloppes couvrent les deux cas.",
            )
        )
    end = section.points[-1]
    if end.static_m is not None and section.line.head[-1] > end.static_m + 0.01:
        note.warning(
            Text(
                "The head at the delivery is held by a valve, which the simulation takes for a tank at {level}. The real lows beyond the summit may be deeper: plan a surge tank or air inlets there.",
                "La charge à l'arrivée est tenue par un stabilisateur, que la simulation assimile à un réservoir à {level}. Les dépressions réelles au point haut peuvent être plus fortes : y prévoir une cheminée ou des entrées d'air.",
            ).format(level=Quantity(section.line.head[-1], "m", 2))
        )


def _protect(note: NoteBuilder, starts: list[Start], bare: Trip, monitor: Monitor) -> Trip:
    inputs, section = starts[0].inputs, starts[0].section
    least = least_pressure(inputs, [section])
    if inputs.vessel == "given":
        if inputs.air_volume_m3 is None:
            raise InputError(
                Text("Give the vessel's air volume.", "Saisir le volume d'air du réservoir."),
                field="air_volume_m3",
            )
        return run_trip(starts, inputs.air_volume_m3, monitor)
    if not bare.envelope.breach(least):
        note.finding(
            Text("The main needs no air vessel.", "La conduite se passe de réservoir d'air.")
        )
        return bare
    if inputs.vessel == "none":
        return bare
    trip = smallest_vessel(starts, monitor)
    if cause := trip.envelope.breach(least):
        note.warning(
            Text(
                "No air vessel suffices: even with {air} of air, {cause}. Change the profile, the class or the orifices. The results are those of the main without a vessel.",
                "Aucun réservoir d'air ne suffit : même avec {air} d'air, {cause}. Revoir le profil, la PN ou les orifices. Les résultats sont ceux de la conduite sans réservoir.",
            ).format(air=words.vessel_volume(trip.air_m3), cause=cause)
        )
        return bare
    if not inputs.inertia_kg_m2 and (round_trip := 2 * section.line.travel_s) < _SHORT_RETURN_S:
        note.warning(
            Text(
                "The vessel is sized for pumps that stop at once. On so short a main the wave is back in {time}, while they still turn: give their inertia, which may make the vessel needless.",
                "Le réservoir d'air est calculé pour un arrêt instantané des pompes. Sur une conduite aussi courte, l'onde revient en {time}, alors qu'elles tournent encore : saisir leur inertie, qui peut le rendre inutile.",
            ).format(time=Quantity(round_trip, "s", 2))
        )
    return trip


def _write_pumps(note: NoteBuilder, inputs: TripInputs, section: Section) -> None:
    note.heading(Text("Pumps", "Pompes"))
    note.paragraph(
        key="trip-model",
        text=Text(
            "All pumps lose their power together. Their check valves shut as the flow reverses, and the delivery level stays constant.",
            "Toutes les pompes disjonctent ensemble. Leurs clapets se ferment à l'inversion du débit, et la cote d'arrivée reste constante.",
        ),
    )
    lost = note.given("ΔH", section.line.head[0] - section.line.head[-1], "m", words.LOSS, 2)
    head = note.step(
        words.HEAD_SYMBOL, symbol("H_g", inputs.static_head_m) + lost, "m", words.PUMPING_HEAD, 2
    )
    inertia = note.input(inputs, "inertia_kg_m2")
    if not inputs.inertia_kg_m2:
        return
    note.input(inputs, "shutoff_ratio")
    speed, efficiency = note.input(inputs, "speed_rpm"), note.input(inputs, "efficiency")
    flow = symbol("Q", inputs.flow_l_s / 1000, "m³/s")
    formula = inertia * (PI * speed / 30) ** 2 * efficiency / (DENSITY * GRAVITY * flow * head)
    time = note.step(
        "τ",
        formula,
        "s",
        Text("Time to half speed", "Temps de ralentissement à mi-vitesse"),
        result="run_down_s",
    )
    label = Text(
        "Run-down, under a torque that follows the square of the speed",
        "Ralentissement, sous un couple proportionnel au carré de la vitesse",
    )
    note.equation(symbol("N_t"), speed / (1 + symbol("t") / time), label)


def commercial_volume(needed_m3: float) -> float:
    decade = 10.0 ** math.floor(math.log10(needed_m3))
    return next(
        float(f"{step * decade:.3g}")
        for step in _VESSEL_STEPS
        if step * decade >= needed_m3 * (1 - 1e-9)
    )


def _write_vessel(note: NoteBuilder, inputs: TripInputs, section: Section, trip: Trip) -> float:
    exponent = note.input(inputs, "polytropic_exponent")
    law = Text("Law of the air, in absolute pressure", "Loi de l'air, en pression absolue")
    jet = symbol("C_d") * PI * symbol("d") ** 2
    with keyed(note, "vessel-laws"):
        note.equation(
            symbol("Z") * symbol("U") ** exponent, symbol("Z_0") * symbol("U_0") ** exponent, law
        )
        note.equation(
            symbol("δ"),
            8 * symbol("Q") ** 2 / (GRAVITY * jet**2),
            Text("Loss in an orifice", "Perte dans un orifice"),
        )
    note.given(
        "C_d", DISCHARGE_COEFFICIENT, "", Text("Discharge coefficient", "Coefficient de débit")
    )
    bore = symbol("D", 1000 * section.line.bore[0], "mm")
    note.step(
        "d_1",
        inputs.outflow_percent / 100 * bore,
        "mm",
        Text("Orifice out of the vessel", "Orifice de sortie"),
        0,
    )
    rule = Text(
        "It would lose the absolute working pressure Z₀ at the full flow",
        "Elle perdrait la pression absolue de service Z₀ au plein débit",
    )
    nozzle = note.step(
        "d_2",
        return_orifice(inputs, section),
        "m",
        Text("Orifice into the vessel", "Tuyère de retour"),
        0,
        to="mm",
        source="" if inputs.inflow_percent else rule,
        result="inflow_orifice_mm",
    )
    note.given("U_0", trip.air_m3, "m³", AIR_VOLUME, result="air_volume_m3")
    most = max(run.greatest_air_m3 for run in trip.runs)
    greatest = note.given("U_max", most, "m³", GREATEST_AIR, result="max_air_volume_m3")
    margin = note.input(inputs, "margin_percent")
    needed = note.step(
        "V_min", (1 + margin / 100) * greatest, "m³", Text("Volume needed", "Volume nécessaire")
    )
    volume = commercial_volume(float(needed))
    note.given("V", volume, "m³", VESSEL, result="vessel_m3")
    note.finding(
        Text(
            "An air vessel of {volume} is adopted, holding {air} of air while the pumps run, with a return orifice of {nozzle}.",
            "On retient un réservoir anti-bélier de {volume}, contenant {air} d'air pompes en marche, avec une tuyère de retour de {nozzle}.",
        ).format(
            volume=words.vessel_volume(volume),
            air=words.vessel_volume(trip.air_m3),
            nozzle=Quantity(nozzle.value, "mm", 0),
        )
    )
    return volume


def _compare(
    note: NoteBuilder, inputs: TripInputs, section: Section, bare: Trip, trip: Trip
) -> None:
    least_m = least_pressure(inputs, [section])
    vapour_m = vapour_pressure_m(altitude_of([section]), inputs.temperature_c)

    def peak(envelope: Envelope) -> float | None:
        return envelope.max_pressure.max() if envelope.min_pressure.min() >= vapour_m else None

    runs = bare.runs + trip.runs * (trip is not bare)
    if trip.air_m3:
        lowest = bare.envelope.min_pressure.min()
        note.result(
            "unprotected", {"max_pressure_m": peak(bare.envelope), "min_pressure_m": lowest}
        )
    if len(runs) == 1:
        return
    envelopes = [Envelope.of([(run.start.section, run.transient)]) for run in runs]
    peaks = [peak(envelope) for envelope in envelopes]
    parted = Text(
        "Where no highest pressure is given, the water reaches its vapour pressure and the column parts.",
        "Sans pression maximale indiquée, l'eau atteint sa pression de vapeur et la veine se rompt.",
    )
    airs = number_column(GREATEST_AIR, (run.greatest_air_m3 or None for run in runs), "m³", None)
    note.table(
        Text("Cases simulated", "Cas simulés"),
        text_column(
            Text("Air vessel", "Réservoir d'air"),
            (Text("With", "Avec") if r.station.vessel else Text("Without", "Sans") for r in runs),
        ),
        number_column(words.STATIC_HEAD, (run.start.inputs.static_head_m for run in runs), "m", 1),
        number_column(words.FLOW, (run.start.inputs.flow_l_s for run in runs), "l/s", 1),
        number_column(words.MAX_PRESSURE, peaks, "m", 1),
        number_column(
            words.MIN_PRESSURE, (max(e.min_pressure.min(), vapour_m) for e in envelopes), "m", 1
        ),
        *([airs] if trip.air_m3 else []),
        status_column(words.LIMITS, ("fail" if e.breach(least_m) else "pass" for e in envelopes)),
        remark=parted if None in peaks else "",
    )


def _history(run: Run) -> Chart:
    heads, vessel = run.transient.upstream, run.station.vessel
    air = Text("Air volume", "Volume d'air")
    series = [Series(label=words.HEAD, x=heads.times, y=[*heads.values], tone="water")]
    if vessel:
        series.append(
            Series(
                label=air,
                x=vessel.history.times,
                y=[*vessel.history.values],
                tone="green",
                dash="dashed",
                right_axis=True,
            )
        )
    return Chart(
        title=Text(
            "At the station, after a trip at {flow}", "À la station, après une disjonction à {flow}"
        ).format(flow=Quantity(run.start.inputs.flow_l_s, "l/s")),
        x_axis=Axis(label=TIME, unit="s", minimum=0),
        y_axis=Axis(label=words.HEAD, unit="m"),
        right_axis=Axis(label=air, unit="m³", minimum=0) if vessel else None,
        series=series,
    )
