"""The `wet-well` calculation: a sewage pumping station's well and pumps."""

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import PI, Expr, maximum
from calcnote.figures import Shape, Sketch
from costing.calc.works import give_running, give_works
from sewerage.calc.note import words
from sewerage.calc.structures import station
from sewerage.calc.structures.fields import flow, from_network, number

TITLE = Text("Lift station and wet well", "Poste de relevage et bâche")
_WELL = Text("Well", "Bâche")
_PUMPS = Text("Pumps", "Pompes")


class WetWellInputs(Inputs):
    peak_flow_l_s: float = number(
        "Peak inflow",
        "Débit de pointe entrant",
        "l/s",
        "Q",
        (0.001, 1e7),
        initial=30,
        link=["storm-overflow:to_plant_l_s", *from_network("outfall.wet_weather_l_s")],
    )
    mean_flow_l_s: float = flow(
        Text("Mean inflow", "Débit moyen entrant"), "Q_m", "dry_weather_l_s", 14, 0
    )
    inlet_invert_m: float = number(
        "Invert arriving",
        "Fil d'eau d'arrivée",
        "m",
        "Z_e",
        (-1e4, 1e4),
        initial=96,
        link=["storm-overflow:invert_m", *from_network("outfall.invert_m")],
    )
    lift_m: float = number(
        "Delivery above the arrival",
        "Refoulement au-dessus de l'arrivée",
        "m",
        "H_g",
        (0, 500),
        initial=5,
    )
    headloss_m: float = number(
        "Head loss in delivery", "Pertes de charge au refoulement", "m", "ΔH", (0, 500), default=1.0
    )
    duty_pumps: int = number(
        "Duty pumps", "Pompes en service", "", "n", (1, 20), default=1, group=_PUMPS
    )
    standby_pumps: int = number(
        "Standby pumps", "Pompes de secours", "", "", (0, 20), default=1, group=_PUMPS
    )
    starts_per_hour: float = number(
        "Pump starts per hour", "Démarrages par heure", "", "z", (1, 60), default=6.0, group=_PUMPS
    )
    pump_efficiency_percent: float = number(
        "Pump efficiency", "Rendement de la pompe", "%", "", (5, 100), default=65.0, group=_PUMPS
    )
    motor_efficiency_percent: float = number(
        "Motor efficiency", "Rendement du moteur", "%", "", (5, 100), default=90.0, group=_PUMPS
    )
    diameter_m: float = number(
        "Inside diameter", "Diamètre intérieur", "m", "D", (0.5, 100), default=2.5, group=_WELL
    )
    submergence_m: float = number(
        "Water left at stop",
        "Hauteur d'eau à l'arrêt",
        "m",
        "h_0",
        (0.05, 10),
        default=0.5,
        group=_WELL,
    )
    guard_m: float = number(
        "Start level below the arrival",
        "Garde sous l'arrivée",
        "m",
        "h_g",
        (0, 10),
        default=0.2,
        group=_WELL,
    )
    min_band_m: float = number(
        "Least working depth",
        "Marnage minimal",
        "m",
        "h_min",
        (0.05, 10),
        default=0.3,
        group=_WELL,
        advanced=True,
    )
    max_band_m: float = number(
        "Greatest working depth",
        "Marnage maximal",
        "m",
        "",
        (0.1, 20),
        default=2.0,
        group=_WELL,
        advanced=True,
    )
    max_stay_min: float = number(
        "Longest stay",
        "Temps de séjour maximal",
        "min",
        "",
        (1, 1e4),
        default=120.0,
        group=_WELL,
        advanced=True,
    )


@calculation(
    "wet-well",
    TITLE,
    Text(
        "Volume and levels of a sewage pumping station's well, and the power of its pumps.",
        "Volume et niveaux de la bâche d'un poste de relevage, et puissance de ses pompes.",
    ),
    stage="sewers",
    key_figure="useful_volume_m3",
    gives=("works", "running"),
    order=70,
)
def wet_well(inputs: WetWellInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    names = ("peak_flow_l_s", "mean_flow_l_s", "lift_m", "headloss_m", "starts_per_hour")
    peak, mean, lift, loss, starts = (note.input(inputs, name) for name in names)
    note.heading(_WELL)
    useful = station.write_useful_volume(note, peak, inputs.duty_pumps, starts)
    note.result("useful_volume_m3", useful, station.USEFUL_VOLUME, decimals=2)
    band, held, drawdown = _write_levels(note, inputs, useful)
    note.heading(_PUMPS)
    head = note.step(
        Text("H", "HMT"), lift + drawdown + loss, "m", station.TOTAL_HEAD, 2, result="total_head_m"
    )
    efficiencies = inputs.pump_efficiency_percent / 100, inputs.motor_efficiency_percent / 100
    pumps = station.write_pumps(note, peak, head, inputs.duty_pumps, efficiencies)
    sized = station.Station(
        "", float(peak), float(head), inputs.duty_pumps, float(held), *pumps, float(mean)
    )
    note.result("flow_l_s", peak, Text("Flow pumped", "Débit pompé"), decimals=1)
    note.result("power_kw", sized.power_kw, Text("Power drawn", "Puissance absorbée"), "kW", 1)
    note.finding(
        Text(
            "The well, {diameter} across, holds {volume} between stop and start. {duty} duty {duty|pump lifts|pumps lift} {flow} against {head} and {duty|draws|draw} {power}, with {standby} more on standby.",
            "La bâche, de {diameter} de diamètre, offre {volume} entre l'arrêt et le démarrage. {duty} pompe{duty||s} en service relève{duty||nt} {flow} sous {head} et absorbe{duty||nt} {power}, avec {standby} de plus en secours.",
        ).format(
            diameter=Quantity(inputs.diameter_m, "m", 2),
            volume=Quantity(float(band * PI * inputs.diameter_m**2 / 4), "m³", 2),
            duty=inputs.duty_pumps,
            standby=inputs.standby_pumps,
            flow=words.flow(float(peak)),
            head=Quantity(head.value, "m", 2),
            power=Quantity(sized.power_kw, "kW", 1),
        )
    )
    _write_checks(note, inputs, band, held, mean)
    give_works(note, sized.works(inputs.standby_pumps))
    give_running(note, [sized.running()])
    return note.build()


def _write_levels(
    note: NoteBuilder, inputs: WetWellInputs, useful: Expr
) -> tuple[Expr, Expr, Expr]:
    names = ("diameter_m", "inlet_invert_m", "guard_m", "submergence_m", "min_band_m")
    diameter, inlet, guard, left, least = (note.input(inputs, name) for name in names)
    area = note.step(
        "S", PI * diameter**2 / 4, "m²", Text("Area of the well", "Surface de la bâche"), 2
    )
    band = note.step(
        "h",
        maximum(useful / area, least),
        "m",
        Text("Working depth", "Marnage"),
        2,
        result="band_m",
    )
    start = note.step(
        "Z_d",
        inlet - guard,
        "m",
        Text("Start level", "Cote de démarrage"),
        2,
        result="start_level_m",
    )
    stop = note.step(
        "Z_a", start - band, "m", Text("Stop level", "Cote d'arrêt"), 2, result="stop_level_m"
    )
    floor = note.step(
        "Z_f", stop - left, "m", Text("Floor level", "Cote du radier"), 2, result="floor_level_m"
    )
    held = note.step(
        "V",
        area * (band + left),
        "m³",
        Text("Volume of water", "Volume en eau"),
        2,
        result="volume_m3",
    )
    note.add(_sketch(float(diameter), *(float(level) for level in (floor, stop, start, inlet))))
    return band, held, guard + band


def _write_checks(
    note: NoteBuilder, inputs: WetWellInputs, band: Expr, held: Expr, mean: Expr
) -> None:
    note.heading(words.CHECKS)
    widen = Text(
        "Widen the well, or allow more starts.", "Élargir la bâche, ou admettre plus de démarrages."
    )
    note.check(
        "band", Text("Working depth", "Marnage"), band, "<=", inputs.max_band_m, remedy=widen
    )
    label = Text("Stay at the mean flow", "Temps de séjour au débit moyen")
    stay = note.step("t", held / mean.to("m³/h"), "h", label, 0, to="min")
    septic = Text(
        "Narrow the well or treat the odours: sewage that stands turns septic.",
        "Réduire la bâche ou traiter les odeurs : un effluent qui stagne devient septique.",
    )
    note.check("stay", label, stay, "<=", inputs.max_stay_min, remedy=septic)
    label = Text("Mean inflow below the peak", "Débit moyen inférieur à la pointe")
    note.check(
        "flows",
        label,
        mean,
        "<=",
        inputs.peak_flow_l_s,
        remedy=Text("Check the two flows.", "Vérifier les deux débits."),
    )


def _sketch(width: float, floor: float, stop: float, start: float, inlet: float) -> Sketch:
    top = inlet - floor + 0.8
    levels = (
        (Text("Start {z}", "Démarrage {z}"), start),
        (Text("Stop {z}", "Arrêt {z}"), stop),
        (Text("Floor {z}", "Radier {z}"), floor),
    )
    arrival = Text("Arrival {z}", "Arrivée {z}").format(z=Quantity(inlet, "m", 2))
    shapes = [
        Shape(form="rectangle", points=[(0, 0), (width, top)], filled=False),
        Shape(
            form="rectangle",
            points=[(0, stop - floor), (width, start - floor)],
            tone="water",
            label=Text("Useful volume", "Volume utile"),
        ),
        Shape(
            form="arrow",
            points=[(-0.6 * width, inlet - floor), (0, inlet - floor)],
            tone="pipe",
            label=arrival,
        ),
        *(
            Shape(
                form="text",
                points=[(1.35 * width, z - floor)],
                label=label.format(z=Quantity(z, "m", 2)),
            )
            for label, z in levels
        ),
    ]
    return Sketch(
        title=Text("Section of the well", "Coupe de la bâche"), shapes=shapes, to_scale=True
    )
