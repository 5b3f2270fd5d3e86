"""The `storm-overflow` calculation: a high side weir, with a throttled outlet to the plant."""

from calcnote import InputError, Inputs, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import GRAVITY, PI, Expr, maximum, minimum, ratio, sqrt, symbol
from calcnote.figures import Shape, Sketch
from costing.calc.works import give_works, work
from sewerage.calc.note import words
from sewerage.calc.structures.fields import flow, from_network, number

TITLE = Text("Storm overflow", "Déversoir d'orage")
_WEIR = Text("Weir", "Seuil")
_LEVELS = Text("Approach", "Arrivée")
_FLOOR = Text("Floor of the overflow", "Radier du déversoir")
_OPENING = Text(
    "Opening, with the water at the crest", "Section de passage, l'eau affleurant la crête"
)
_LENGTH = Text("Length of the weir", "Longueur du seuil")


class OverflowInputs(Inputs):
    wet_weather_l_s: float = flow(
        Text("Wet-weather inflow", "Débit de temps de pluie"), "Q_e", "wet_weather_l_s", 1200
    )
    dry_weather_l_s: float = flow(
        Text("Mean dry-weather flow", "Débit moyen de temps sec"), "Q_m", "dry_weather_l_s", 30
    )
    peak_dry_weather_l_s: float = flow(
        Text("Peak dry-weather flow", "Débit de pointe de temps sec"),
        "Q_p",
        "peak_dry_weather_l_s",
        60,
    )
    dilution: float = number(
        "Multiple of the mean flow kept",
        "Multiple du débit moyen conservé",
        "",
        "d",
        (1, 100),
        default=3.0,
    )
    inlet_diameter_mm: float = number(
        "Diameter of the approach",
        "Diamètre du bief d'approche",
        "mm",
        "D",
        (100, 50_000),
        initial=1200,
        link=from_network("outfall.diameter_mm"),
        help=Text(
            "That of the sewer, or of a wider reach that calms the flow before the weir.",
            "Celui du collecteur, ou d'un bief élargi qui tranquillise l'écoulement avant le seuil.",
        ),
        group=_LEVELS,
    )
    sewer_diameter_mm: float | None = number(
        "Diameter of the sewer",
        "Diamètre du collecteur",
        "mm",
        "D_e",
        (10, 50_000),
        default=None,
        link=from_network("outfall.diameter_mm"),
        group=_LEVELS,
    )
    sewer_invert_m: float | None = number(
        "Invert of the sewer",
        "Fil d'eau du collecteur",
        "m",
        "Z_e",
        (-1e4, 1e4),
        default=None,
        link=from_network("outfall.invert_m"),
        group=_LEVELS,
    )
    crest_ratio: float = number(
        "Crest height over diameter",
        "Hauteur de crête sur diamètre",
        "",
        "k",
        (0.1, 0.95),
        default=0.6,
        usual=(0.5, 0.8),
        group=_WEIR,
    )
    sides: int = number(
        "Crests (one or both sides)",
        "Crêtes (un ou deux côtés)",
        "",
        "n",
        (1, 2),
        default=1,
        group=_WEIR,
    )
    weir_coefficient: float = number(
        "Discharge coefficient", "Coefficient de débit", "", "μ", (0.2, 1), default=0.6, group=_WEIR
    )
    safety_factor: float = number(
        "Factor for a side weir",
        "Majoration pour seuil latéral",
        "",
        "η",
        (1, 3),
        default=1.5,
        group=_WEIR,
    )
    max_length_m: float = number(
        "Greatest length",
        "Longueur maximale",
        "m",
        "",
        (0.5, 1000),
        default=15.0,
        group=_WEIR,
        advanced=True,
    )
    orifice_coefficient: float = number(
        "Throttle coefficient",
        "Coefficient de l'orifice",
        "",
        "μ_o",
        (0.1, 1),
        default=0.6,
        advanced=True,
    )
    min_orifice_mm: float = number(
        "Least throttle", "Orifice minimal", "mm", "", (10, 2000), default=150.0, advanced=True
    )


@calculation(
    "storm-overflow",
    TITLE,
    Text(
        "Parts a combined sewer's flow between the plant and the river, and sizes the side weir.",
        "Partage le débit unitaire entre la station et le milieu récepteur, et dimensionne le seuil latéral.",
    ),
    stage="sewers",
    key_figure="to_plant_l_s",
    gives=("works",),
    order=50,
)
def storm_overflow(inputs: OverflowInputs) -> Note:
    if inputs.wet_weather_l_s < inputs.peak_dry_weather_l_s * (1 - 1e-9):
        message = Text(
            "The wet-weather flow includes the peak dry-weather flow, and cannot be smaller.",
            "Le débit de temps de pluie comprend la pointe de temps sec : il ne peut lui être inférieur.",
        )
        raise InputError(message, field="wet_weather_l_s")
    note = NoteBuilder(TITLE)
    note.heading(Text("Parting of the flows", "Partage des débits"))
    names = ("wet_weather_l_s", "dry_weather_l_s", "peak_dry_weather_l_s", "dilution")
    wet, mean, peak, dilution = (note.input(inputs, name) for name in names)
    label = Text("Flow kept for the plant", "Débit conservé vers la station")
    kept = note.step(
        "Q_c", minimum(maximum(dilution * mean, peak), wet), "l/s", label, 1, result="to_plant_l_s"
    )
    spilled = note.step(
        "Q_d",
        wet - kept,
        "l/s",
        Text("Flow spilled", "Débit déversé"),
        0 if inputs.wet_weather_l_s >= 1000 else 1,
        result="spilled_l_s",
    )
    note.heading(_WEIR)
    diameter = note.input(inputs, "inlet_diameter_mm").to("m")
    names = ("crest_ratio", "sides", "weir_coefficient", "safety_factor")
    share, sides, mu, safety = (note.input(inputs, name) for name in names)
    crest = note.step(
        "p",
        share * diameter,
        "m",
        Text("Height of the crest", "Hauteur de la crête"),
        2,
        result="crest_height_m",
    )
    label = Text(
        "Head on the weir, water at the crown", "Lame déversante, l'eau affleurant la voûte"
    )
    head = note.step("h", diameter - crest, "m", label, 2)
    per_metre = 2 * sides * mu * sqrt(2 * GRAVITY) * head ** ratio(3, 2)
    length = note.step(
        "L",
        3 * safety * spilled.to("m³/s") / per_metre,
        "m",
        _LENGTH,
        2,
        source="Poleni",
        result="weir_length_m",
    )
    _write_levels(note, inputs, diameter, crest)
    orifice = _write_throttle(note, inputs, kept, crest, diameter)
    note.add(_sketch(float(wet), float(kept), float(length)))
    sentence = Text(
        "The overflow keeps {kept} for the plant, through a flow regulator, and spills {spilled} over {sides} {sides|crest|crests} of {length}, set {crest} above its floor.",
        "Le déversoir conserve {kept} vers la station, à travers un régulateur de débit, et déverse {spilled} par {sides} crête{sides||s} de {length}, à {crest} au-dessus de son radier.",
    )
    if float(spilled) <= 0:
        sentence = Text(
            "All of the {kept} goes on to the plant: no overflow is needed.",
            "La totalité du débit, soit {kept}, va à la station : aucun déversoir n'est nécessaire.",
        )
    note.finding(
        sentence.format(
            kept=words.flow(float(kept)),
            spilled=words.flow(float(spilled)),
            sides=inputs.sides,
            length=Quantity(length.value, "m", 2),
            crest=Quantity(crest.value, "m", 2),
        )
    )
    _write_checks(note, inputs, length, orifice, wet, diameter)
    give_works(note, [work("storm-overflow", size=float(wet))] if float(spilled) > 0 else [])
    return note.build()


def _write_levels(note: NoteBuilder, inputs: OverflowInputs, diameter: Expr, crest: Expr) -> None:
    """A wider approach hangs from the sewer's crown, or its water would back up the sewer."""
    if inputs.sewer_invert_m is None:
        note.result("invert_m", None, _FLOOR, "m", 2)
        return
    note.heading(Text("Levels", "Calage"))
    floor = note.input(inputs, "sewer_invert_m")
    if inputs.sewer_diameter_mm and inputs.sewer_diameter_mm < inputs.inlet_diameter_mm:
        floor -= diameter - note.input(inputs, "sewer_diameter_mm").to("m")
        note.paragraph(
            Text(
                "The approach is wider than the sewer. It is joined to it by the crown, so that the water over the weir does not put the sewer under pressure.",
                "Le bief d'approche est plus large que le collecteur. Il lui est raccordé par la génératrice supérieure, pour que la lame déversante ne le mette pas en charge.",
            )
        )
    floor = note.step("Z_r", floor, "m", _FLOOR, 2, result="invert_m")
    label = Text(
        "Level of the crest, to stay above the river in flood",
        "Cote de la crête, à tenir au-dessus des crues du milieu récepteur",
    )
    note.step("Z_c", floor + crest, "m", label, 2)
    note.result(
        "crest_level_m", floor + crest, Text("Level of the crest", "Cote de la crête"), "m", 2
    )


def _write_throttle(
    note: NoteBuilder, inputs: OverflowInputs, kept: Expr, crest: Expr, diameter: Expr
) -> Expr:
    note.heading(Text("Outlet to the plant", "Départ vers la station"))
    speed = note.input(inputs, "orifice_coefficient") * sqrt(2 * GRAVITY * crest)
    opening = note.step("S_o", kept.to("m³/s") / speed, "m²", _OPENING, source="Torricelli")
    label = Text("Throttle, with its axis at the invert", "Orifice d'étranglement, axe au radier")
    orifice = note.step(
        "d_o",
        sqrt(4 * opening / PI),
        "m",
        label,
        0,
        to="mm",
        result="orifice_mm",
    )
    label = Text(
        "Flow let through at the peak, without a regulator",
        "Débit admis en pointe, sans régulateur",
    )
    most = minimum(kept * sqrt(diameter / crest), symbol("Q_e", inputs.wet_weather_l_s, "l/s"))
    note.step("Q_c,max", most, "l/s", label, 1, result="most_to_plant_l_s")
    return orifice


def _write_checks(
    note: NoteBuilder,
    inputs: OverflowInputs,
    length: Expr,
    orifice: Expr,
    wet: Expr,
    diameter: Expr,
) -> None:
    note.heading(words.CHECKS)
    label = Text("Froude number of the approach (Hager)", "Nombre de Froude à l'amont (Hager)")
    froude = note.step("F", wet.to("m³/s") / sqrt(GRAVITY * diameter**5), "", label, 2)
    shorten = Text(
        "Spill on both sides, or lower the crest.", "Déverser des deux côtés, ou abaisser la crête."
    )
    note.check("length", _LENGTH, length, "<=", inputs.max_length_m, remedy=shorten)
    clogs = Text(
        "So small an opening clogs: use a vortex regulator.",
        "Un si petit orifice se bouche : prévoir un régulateur à vortex.",
    )
    note.check(
        "throttle",
        Text("Size of the throttle", "Diamètre de l'orifice"),
        orifice,
        ">=",
        inputs.min_orifice_mm,
        remedy=clogs,
    )
    calm = Text(
        "A side weir needs a calm approach: enlarge and flatten the last reach, and give its diameter here.",
        "Un seuil latéral exige un écoulement fluvial : élargir et aplanir le dernier tronçon, et saisir ici son diamètre.",
    )
    note.check("approach", label, froude, "<=", 0.75, remedy=calm)


def _sketch(wet: float, kept: float, length: float) -> Sketch:
    def labelled(en: str, fr: str, value: float) -> Text:
        return Text(f"{en}\n{{flow}}", f"{fr}\n{{flow}}").format(flow=words.flow(value))

    crest = Text("Weir {length}", "Seuil {length}").format(length=Quantity(length, "m", 2))
    return Sketch(
        title=Text("Diagram of the overflow", "Schéma du déversoir"),
        shapes=[
            Shape(form="rectangle", points=[(4, 0), (8, 1.4)], tone="water", label=crest),
            Shape(
                form="arrow",
                points=[(0, 0.7), (4, 0.7)],
                tone="pipe",
                label=labelled("Inflow", "Arrivée", wet),
            ),
            Shape(
                form="arrow",
                points=[(8, 0.7), (12, 0.7)],
                tone="sludge",
                label=labelled("To the plant", "Vers la station", kept),
            ),
            Shape(
                form="arrow",
                points=[(6, 0), (6, -2.2)],
                tone="water",
                label=labelled("Spilled", "Déversé", wet - kept),
            ),
        ],
    )
