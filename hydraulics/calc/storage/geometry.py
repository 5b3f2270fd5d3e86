"""The cells of a tank: their depth, their plan and their section."""

from calcnote import NoteBuilder, Quantity, Text
from calcnote.expression import PI, Expr, sqrt, symbol
from calcnote.figures import Shape, Sketch
from hydraulics.calc.demand import symbols
from hydraulics.calc.storage.inputs import WATER_DEPTH, StorageInputs
from hydraulics.calc.storage.rules import FIRE_RESERVE

CELL_AREA = Text("Plan area of a cell", "Section d'une cuve")
_TWO_CELLS_FROM_M3 = 200
# Volume of a tank (m³): depth (m). Swiss optima, and the Moroccan range for the largest.
_USUAL_DEPTHS = {100: 3.0, 500: 4.0, 1000: 4.5, 5000: 5.5}
_LARGEST_DEPTH_M = 7.0
_FREEBOARD_DRAWN = 0.12  # of the depth


def usual_depth_m(volume_m3: float) -> float:
    return next((h for most, h in _USUAL_DEPTHS.items() if volume_m3 < most), _LARGEST_DEPTH_M)


def write_cells(note: NoteBuilder, inputs: StorageInputs, tank: Expr, stored_m3: float) -> Text:
    """Size the cells of one tank, and return the sentence that describes them."""
    note.heading(Text("Dimensions", "Dimensions"))
    note.input(inputs, "kind")
    twin = inputs.kind == "ground" and float(tank) >= _TWO_CELLS_FROM_M3
    count = inputs.cells or (2 if twin else 1)
    cells = note.given("n", count, "", Text("Cells in each tank", "Cuves par réservoir"), 0)
    note.result("cells", count)
    depth = note.given(
        "H",
        inputs.water_depth_m or usual_depth_m(float(tank)),
        "m",
        WATER_DEPTH,
        2,
        source=""
        if inputs.water_depth_m
        else Text("Usual for this volume", "Usuelle pour ce volume"),
        result="water_depth_m",
    )
    label = Text("Volume of a cell", "Volume d'une cuve")
    volume = tank if count == 1 else note.step("V_c", tank / cells, "m³", label, 1)
    note.result("cell_volume_m3", volume, label, decimals=1)
    area = note.step("A", volume / depth, "m²", CELL_AREA, 2, result="cell_area_m2")
    width, plan = _write_plan(note, inputs, area)
    # Existing tanks hold their share of the reserve.
    fire_depth = float(depth) * inputs.fire_reserve_m3 / stored_m3
    if fire_depth:
        label = Text("Depth of the fire reserve", "Hauteur de la réserve d'incendie")
        share = symbol(symbols.FIRE, inputs.fire_reserve_m3, "m³") / symbol(
            "V_tot", stored_m3, "m³"
        )
        note.step(symbols.FIRE_DEPTH, depth * share, "m", label, 2, result="fire_depth_m")
    note.add(_section(float(volume), width, float(depth), fire_depth))
    sentence = Text(
        "{tanks|It|Each} has {count} cells of {volume}, {plan}, with {depth} of water.",
        "{tanks|Il|Chacun} compte {count} cuves de {volume}, {plan}, pour {depth} de hauteur d'eau.",
    )
    if count == 1:
        sentence = Text(
            "{tanks|It|Each} has a single cell, {plan}, with {depth} of water.",
            "{tanks|Il|Chacun} a une seule cuve, {plan}, pour {depth} de hauteur d'eau.",
        )
    return sentence.format(
        tanks=inputs.tanks,
        count=count,
        volume=Quantity.as_typed(round(float(volume), 1), "m³"),
        plan=plan,
        depth=Quantity(depth.value, "m", 2),
    )


def _write_plan(note: NoteBuilder, inputs: StorageInputs, area: Expr) -> tuple[float, Text]:
    if inputs.shape == "circular":
        label = Text("Diameter of a cell", "Diamètre d'une cuve")
        diameter = note.step("D", sqrt(4 * area / PI), "m", label, 2, result="cell_diameter_m")
        words = Text("{size} across", "de {size} de diamètre")
        return float(diameter), words.format(size=Quantity(diameter.value, "m", 2))
    ratio = note.input(inputs, "length_ratio")
    label = Text("Width of a cell", "Largeur d'une cuve")
    width = note.step("l", sqrt(area / ratio), "m", label, 2, result="cell_width_m")
    label = Text("Length of a cell", "Longueur d'une cuve")
    length = note.step("L", ratio * width, "m", label, 2, result="cell_length_m")
    return float(length), Text("{length} by {width}", "de {length} sur {width}").format(
        length=Quantity(length.value, "m", 2), width=Quantity(width.value, "m", 2)
    )


def _section(volume_m3: float, width: float, depth: float, fire_depth: float) -> Sketch:
    top, gap = depth * (1 + _FREEBOARD_DRAWN), 0.08 * max(width, depth)

    def metres(value: float) -> Text:
        return Text("{size}", "{size}").format(size=Quantity(value, "m", 2))

    full = Text("Overflow level", "Niveau du trop-plein")
    inside = Text("{size} inside", "{size} intérieur").format(size=metres(width))
    held = Text("{size}", "{size}").format(size=Quantity.as_typed(round(volume_m3, 1), "m³"))
    shapes = [
        Shape(form="rectangle", points=[(0, 0), (width, depth)], tone="water", label=held),
        Shape(form="line", points=[(0, depth), (width, depth)], tone="water", label=full),
        Shape(form="line", points=[(0, top), (0, 0), (width, 0), (width, top)], tone="pipe"),
        Shape(form="dimension", points=[(0, -gap), (width, -gap)], label=inside),
        Shape(
            form="dimension", points=[(width + gap, 0), (width + gap, depth)], label=metres(depth)
        ),
    ]
    if fire_depth:
        label = Text("{name}: {size}", "{name} : {size}").format(
            name=FIRE_RESERVE.label, size=metres(fire_depth)
        )
        level = [(0.0, fire_depth), (width, fire_depth)]
        shapes.append(Shape(form="line", points=level, label=label, tone="limit", dash="dashed"))
    return Sketch(title=Text("Section of a cell", "Coupe d'une cuve"), shapes=shapes, to_scale=True)
