"""The `buffer-tank` calculation: the tank between a main that arrives and one that leaves."""

import math

import numpy as np

from calcnote import InputError, Inputs, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.expression import maximum
from calcnote.figures import Axis, Chart, Series
from costing.calc.works import give_works, work
from hydraulics.calc.mains import words
from hydraulics.calc.mains.laying import Floats

TITLE = Text("Buffer tank", "Réservoir tampon")
_IN = Text("Inflow", "Arrivée")
_OUT = Text("Outflow", "Départ")
_TANK = Text("Tank", "Cuve")
_STORED = Text("Water stored", "Volume stocké")


class BufferInputs(Inputs):
    inflow_l_s: float = field(
        Text("Flow in", "Débit entrant"),
        "l/s",
        ge=1e-3,
        le=1e6,
        initial=30,
        symbol="Q_1",
        group=_IN,
        link=["main-profile:delivered_l_s"],
    )
    inflow_hours: float = field(
        Text("Hours of inflow", "Durée d'arrivée"),
        "h",
        default=20,
        ge=0.01,
        le=24,
        symbol="t_1",
        link=["main-flow:hours", "demand:supply_hours"],
        group=_IN,
    )
    inflow_start_h: float = field(
        Text("Inflow starts at", "Début de l'arrivée"), "h", default=0, ge=0, le=24, group=_IN
    )
    outflow_l_s: float = field(
        Text("Flow out", "Débit sortant"),
        "l/s",
        ge=1e-3,
        le=1e6,
        initial=36,
        symbol="Q_2",
        group=_OUT,
    )
    outflow_start_h: float = field(
        Text("Outflow starts at", "Début du départ"), "h", default=0, ge=0, le=24, group=_OUT
    )
    starts_per_hour: float = field(
        Text("Most starts in an hour", "Démarrages par heure, au plus"),
        "1/h",
        default=4,
        ge=0.1,
        le=60,
        symbol="z",
        group=_OUT,
    )
    reserve_min: float = field(
        Text("Reserve, at the larger flow", "Réserve, au plus fort débit"),
        "min",
        default=30,
        ge=0,
        le=10_000,
        symbol="t_r",
        group=_TANK,
    )
    existing_m3: float = field(
        Text("Existing volume", "Volume existant"),
        "m³",
        default=0,
        ge=0,
        le=1e7,
        symbol="V_0",
        group=_TANK,
    )


def _hours_run(times: Floats, start_h: float, hours: float) -> Floats:
    """Since midnight; a run may pass midnight."""
    return np.clip(times - start_h, 0, hours) + np.clip(times, 0, max(start_h + hours - 24, 0))


def stored_volume(inputs: BufferInputs, outflow_hours: float) -> tuple[Floats, Floats]:
    """Above its lowest, at each hour when a flow starts or stops."""
    runs = ((inputs.inflow_start_h, inputs.inflow_hours), (inputs.outflow_start_h, outflow_hours))
    times = np.unique(
        [0, 24, *(hour % 24 for start, hours in runs for hour in (start, start + hours))]
    )
    stored = 3.6 * (
        inputs.inflow_l_s * _hours_run(times, *runs[0])
        - inputs.outflow_l_s * _hours_run(times, *runs[1])
    )
    return times.astype(float), np.round(stored - stored.min(), 6)


@calculation(
    "buffer-tank",
    TITLE,
    Text(
        "The volume between two stages of a chain, from their flows, hours and starts.",
        "Le volume entre deux étages d'une chaîne, selon leurs débits, leurs horaires et les démarrages.",
    ),
    stage="mains",
    key_figure="volume_m3",
    gives=("works",),
    order=55,
)
def buffer_tank(inputs: BufferInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    given = {name: note.input(inputs, name) for name in BufferInputs.model_fields}
    inflow, outflow = given["inflow_l_s"].to("m³/h"), given["outflow_l_s"].to("m³/h")
    note.heading(Text("Volume", "Volume"))
    hours = note.step(
        "t_2",
        inflow * given["inflow_hours"] / outflow,
        "h",
        Text("Hours of outflow", "Durée de départ"),
        2,
        result="outflow_hours",
    )
    if float(hours) > 24 * (1 + 1e-9):
        message = Text(
            "The outflow is too small: it would take {hours} to pass on one day's inflow.",
            "Le débit sortant est trop faible : il faudrait {hours} pour évacuer l'apport d'une journée.",
        )
        raise InputError(message.format(hours=Quantity(hours.value, "h", 1)), field="outflow_l_s")
    times, stored = stored_volume(inputs, float(hours))
    curve = Text("Range of the daily mass curve", "Amplitude de la courbe des volumes cumulés")
    balance = note.given(
        "V_1",
        stored.max(),
        "m³",
        Text("Balancing volume", "Volume de régulation"),
        1,
        source=curve,
        result="balancing_m3",
    )
    flow = note.step(
        "Q", maximum(inflow, outflow), "m³/h", Text("Larger flow", "Plus fort débit"), 1
    )
    cycling = note.step(
        "V_2",
        flow / (4 * given["starts_per_hour"]),
        "m³",
        Text("Volume that limits the starts", "Volume limitant les démarrages"),
        1,
    )
    reserve = note.step(
        "V_3", flow * given["reserve_min"].to("h"), "m³", Text("Reserve", "Réserve"), 1
    )
    needed = float(
        note.step(
            "V",
            maximum(balance, cycling) + reserve,
            "m³",
            Text("Volume needed", "Volume nécessaire"),
            1,
            result="volume_m3",
        )
    )
    lacking = max(needed - inputs.existing_m3, 0)
    step = 1 if lacking < 20 else 5 if lacking < 100 else 50
    built = math.ceil(round(lacking / step, 9)) * step
    note.given(
        "V_n", built, "m³", Text("Volume to build", "Volume à construire"), 0, result="adopted_m3"
    )
    build = Text(
        "The buffer tank must hold {needed}; {built} are to be built.",
        "Le réservoir tampon doit contenir {needed} ; {built} sont à construire.",
    )
    enough = Text(
        "The buffer tank must hold {needed}: the existing volume suffices.",
        "Le réservoir tampon doit contenir {needed} : le volume existant suffit.",
    )
    note.finding(
        (build if built else enough).format(
            needed=Quantity(needed, "m³", 0), built=Quantity(built, "m³", 0)
        )
    )
    if stored.any():
        note.add(
            Chart(
                title=Text("Water stored through the day", "Volume stocké au cours de la journée"),
                x_axis=Axis(label=Text("Hour", "Heure"), unit="h", minimum=0, maximum=24),
                y_axis=Axis(label=_STORED, unit="m³", minimum=0),
                series=[
                    Series(
                        label=_STORED,
                        x=times.tolist(),
                        y=stored.tolist(),
                        style="area",
                        tone="water",
                    )
                ],
            )
        )
    give_works(note, [work("buffer-tank", size=built)] if built else [])
    return note.build()
