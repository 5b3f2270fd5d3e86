"""The `tank-levels` calculation: how high the tank must stand."""

from calcnote import Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import Expr, maximum, symbol
from calcnote.figures import Point, Shape, Sketch
from calcnote.inputs import spec_of
from calcnote.tables import number_column, text_column
from hydraulics.calc.demand import symbols
from hydraulics.calc.storage.levels_inputs import (
    GROUND,
    HEADLOSS,
    STOREYS,
    LevelsInputs,
    ServedPoint,
)
from hydraulics.calc.storage.outlets import write_outlets
from hydraulics.calc.storage.zones import write_zones

TITLE = Text("Levels of the tank", "Calage du réservoir")
_FLOOR = Text("Floor level", "Cote du radier")
_LEAST_FLOOR = Text("Lowest floor level", "Cote minimale du radier")
_OVERFLOW = Text("Overflow level", "Cote du trop-plein")
_WORST = Text("Worst node", "Point le plus défavorisé")
_LEVELS_AGREE_M = 0.5
_PRESSURE = Text("Pressure needed at ground level", "Pression nécessaire au sol")


@calculation(
    "tank-levels",
    TITLE,
    Text(
        "Floor and overflow levels from the worst node and its storeys; pressure zones; overflow and drain pipes.",
        "Cotes du radier et du trop-plein d'après le point le plus défavorisé ; étages de pression ; trop-plein et vidange.",
    ),
    stage="storage",
    key_figure="floor_level_m",
    order=20,
)
def tank_levels(inputs: LevelsInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(_WORST)
    point = _write_worst(note, inputs)
    ground = note.given("Z_t", point.ground_m, "m", GROUND, 2)
    loss = note.given("ΔH", point.headloss_m, "m", HEADLOSS, 2)
    pressure = _write_pressure(note, inputs, point.storeys)

    note.heading(Text("Levels", "Cotes"))
    depth, margin = note.input(inputs, "water_depth_m"), note.input(inputs, "overflow_margin_m")
    floor = need = note.step(symbols.LEAST_FLOOR, ground + pressure + loss, "m", _LEAST_FLOOR, 2)
    if inputs.adopted_floor_m is not None:
        floor = note.input(inputs, "adopted_floor_m")
        remedy = Text(
            "Raise the tank, enlarge the pipes that lead to the worst node, or boost it.",
            "Rehausser le réservoir, agrandir les conduites menant au point le plus défavorisé, ou le surpresser.",
        )
        note.check("floor", _FLOOR, floor, ">=", need, remedy=remedy)
    note.result("floor_level_m", floor, _FLOOR, decimals=2)
    label = Text("Top water level", "Cote du plan d'eau maximal")
    top = note.step(symbols.TOP_WATER, floor + depth, "m", label, 2, result="top_water_level_m")
    overflow = note.step(
        symbols.OVERFLOW, top + margin, "m", _OVERFLOW, 2, result="overflow_level_m"
    )
    note.result("least_floor_level_m", need, _LEAST_FLOOR, decimals=2)
    note.result("ground_pressure_m", pressure, _PRESSURE, decimals=1)
    note.finding(
        Text(
            "The floor is set at {floor} and the overflow at {overflow}; the worst node, on ground at {ground}, needs {pressure} of pressure.",
            "Le radier est calé à {floor} et le trop-plein à {overflow} ; le point le plus défavorisé, à la cote {ground}, demande {pressure} de pression.",
        ).format(floor=_m(floor), overflow=_m(overflow), ground=_m(ground), pressure=_m(pressure))
    )
    _write_site(note, inputs, floor)
    _check_network(note, inputs, floor, overflow)
    note.add(_sketch(floor, overflow, ground, pressure, point.storeys))
    write_zones(note, inputs, overflow, ground, need)
    write_outlets(note, inputs, depth)
    return note.build()


def _m(level: Expr) -> Quantity:
    return Quantity(level.value, "m", 2)


def _pressure(inputs: LevelsInputs, storeys: int) -> Expr:
    if not storeys:
        return symbol(symbols.STANDPIPE_PRESSURE, inputs.standpipe_pressure_m, "m")
    height = symbol("n", storeys) * symbol("h_n", inputs.storey_height_m, "m")
    indoors = symbol("ΔH_i", inputs.indoor_loss_m, "m")
    building = height + indoors + symbol("P_s", inputs.tap_pressure_m, "m")
    return maximum(building, symbol("P_min", inputs.min_pressure_m, "m"))


def _write_pressure(note: NoteBuilder, inputs: LevelsInputs, storeys: int) -> Expr:
    if not storeys:
        return note.input(inputs, "standpipe_pressure_m")
    note.given("n", storeys, "", STOREYS, 0)
    for name in ("storey_height_m", "indoor_loss_m", "tap_pressure_m", "min_pressure_m"):
        note.input(inputs, name)
    return note.step(symbols.GROUND_PRESSURE, _pressure(inputs, storeys), "m", _PRESSURE, 2)


def _write_worst(note: NoteBuilder, inputs: LevelsInputs) -> ServedPoint:
    first = ServedPoint(
        name="–", ground_m=inputs.ground_m, storeys=inputs.storeys, headloss_m=inputs.headloss_m
    )
    if not inputs.points:
        return first
    points = [first, *inputs.points]
    heads = [p.ground_m + float(_pressure(inputs, p.storeys)) + p.headloss_m for p in points]
    worst = heads.index(max(heads))
    note.table(
        Text("Points to serve", "Points à desservir"),
        text_column(
            Text("Point", "Point"),
            [Text("Reference node", "Nœud de référence"), *(p.name for p in inputs.points)],
        ),
        number_column(GROUND, [point.ground_m for point in points], "m"),
        number_column(STOREYS, [point.storeys for point in points], "", 0),
        number_column(HEADLOSS, [point.headloss_m for point in points], "m"),
        number_column(_LEAST_FLOOR, heads, "m"),
        strong_rows=[worst],
    )
    return points[worst]


def _write_site(note: NoteBuilder, inputs: LevelsInputs, floor: Expr) -> None:
    if inputs.site_ground_m is None:
        return
    label = Text("Floor above the ground", "Hauteur du radier au-dessus du sol")
    rise = floor - note.input(inputs, "site_ground_m")
    height = note.step("H_t", rise, "m", label, 2, result="tower_height_m")
    if float(height) > 0:
        sentence = Text(
            "On this site the floor stands {height} above the ground.",
            "Sur ce site, le radier se trouve à {height} au-dessus du sol.",
        )
    else:
        sentence = Text(
            "The site is high enough for a tank on the ground, with {height} to spare.",
            "Le site est assez haut pour un réservoir au sol, avec {height} de marge.",
        )
    note.finding(sentence.format(height=_m(abs(height))))


def _check_network(note: NoteBuilder, inputs: LevelsInputs, floor: Expr, overflow: Expr) -> None:
    """The network gives this sheet its worst node, so it cannot be linked back to these levels."""
    if inputs.network_level_m is None:
        return
    label = spec_of(LevelsInputs, "network_level_m").label
    solved = note.given("Z_c", inputs.network_level_m, "m", label, 2)
    label = Text(
        "Gap between the floor and the network's water level",
        "Écart entre le radier et la cote d'eau du réseau",
    )
    gap = note.step("δ", abs(solved - floor), "m", label, 2)
    remedy = Text(
        "The network's pressures are not those of this tank. On the network's sheet, type {floor} as the lowest water level and {overflow} as the overflow level; or impose a floor of {solved} here.",
        "Les pressions du réseau ne sont pas celles de ce réservoir. Sur la fiche du réseau, saisir {floor} comme cote du plan d'eau le plus bas et {overflow} comme cote du trop-plein ; ou imposer ici un radier à {solved}.",
    ).format(floor=_m(floor), overflow=_m(overflow), solved=_m(solved))
    note.check("network-level", label, gap, "<=", _LEVELS_AGREE_M, remedy=remedy)


def _sketch(floor: Expr, overflow: Expr, ground: Expr, pressure: Expr, storeys: int) -> Sketch:
    """A diagram: its proportions are fixed, and its labels carry the figures."""

    def level(label: Text, value: Expr, at: Point) -> Shape:
        words = Text("{label}\n{value}", "{label}\n{value}").format(label=label, value=_m(value))
        return Shape(form="text", points=[at], label=words)

    return Sketch(
        title=Text("Levels, not to scale", "Schéma de calage, sans échelle"),
        key="levels",
        shapes=[
            Shape(form="line", points=[(10, 12), (36, 12), (70, 0), (110, 0)], tone="ground"),
            Shape(form="rectangle", points=[(25, 12), (29, 34)]),
            Shape(form="rectangle", points=[(19, 34), (35, 44)], tone="water"),
            Shape(form="rectangle", points=[(78, 0), (90, 17) if storeys else (80, 4)]),
            Shape(
                form="line",
                points=[(35, 34), (96, 26)],
                label=Text("Head at the peak hour", "Ligne piézométrique en pointe"),
                tone="water",
                dash="dashed",
            ),
            Shape(
                form="dimension",
                points=[(96, 0), (96, 26)],
                label=Text("≥ {value}", "≥ {value}").format(value=_m(pressure)),
            ),
            level(_OVERFLOW, overflow, (6, 44)),
            level(_FLOOR, floor, (6, 34)),
            level(_WORST, ground, (84, -5)),
        ],
    )
