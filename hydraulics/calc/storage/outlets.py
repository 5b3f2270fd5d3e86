"""A tank's overflow and drain pipes."""

from calcnote import NoteBuilder, Quantity, Text
from calcnote.expression import GRAVITY, PI, Expr, maximum, ratio, sqrt
from hydraulics.calc.storage.calculation import INFLOW
from hydraulics.calc.storage.levels_inputs import PIPES, LevelsInputs

_SIZES_MM = (50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000)
_WEIR_COEFFICIENT = 0.4  # of a bellmouth's circular lip
_DRAIN_COEFFICIENT = 0.6  # of a short pipe with its entry and its valve
_NEEDED = Text("Least diameter", "Diamètre minimal")
_OVERFLOW = Text("Overflow pipe", "Conduite de trop-plein")
_DRAIN = Text("Drain pipe", "Conduite de vidange")


def write_outlets(note: NoteBuilder, inputs: LevelsInputs, depth: Expr) -> None:
    if inputs.inflow_l_s is None and inputs.cell_area_m2 is None:
        return
    note.heading(PIPES)
    if inputs.inflow_l_s:
        _write_overflow(note, inputs)
    if inputs.cell_area_m2:
        _write_drain(note, inputs, depth)


def _adopt(note: NoteBuilder, needed: Expr, label: Text, result: str) -> Expr:
    """Past the list, sizes go by 100 mm."""
    least = float(needed)
    size = next((size for size in _SIZES_MM if size >= least), -(-least // 100) * 100)
    return note.given("DN", size, "mm", label, 0, result=result)


def _write_overflow(note: NoteBuilder, inputs: LevelsInputs) -> None:
    """The overflow carries the whole inflow, as when the float valve fails."""
    flow = note.given("Q", inputs.inflow_l_s, "l/s", INFLOW, 2).to("m³/s")
    velocity, head = (note.input(inputs, n) for n in ("overflow_velocity_m_s", "overflow_head_m"))
    needed = note.step("D", sqrt(4 * flow / (PI * velocity)), "m", _NEEDED, 0, to="mm")
    pipe = _adopt(note, needed, _OVERFLOW, "overflow_diameter_mm")
    weir = note.given(
        "μ", _WEIR_COEFFICIENT, "", Text("Weir coefficient", "Coefficient de déversoir"), 2
    )
    mouth = note.step(
        "D_e",
        maximum(flow / (weir * PI * sqrt(2 * GRAVITY) * head ** ratio(3, 2)), pipe.to("m")),
        "m",
        Text("Diameter of the bellmouth", "Diamètre de l'évasement"),
        2,
        source=Text("Circular weir", "Déversoir circulaire"),
        result="bellmouth_diameter_m",
    )
    note.finding(
        Text(
            "The overflow is a DN {size} pipe with a mouth of {mouth}.",
            "Le trop-plein est une conduite DN {size}, évasée à {mouth}.",
        ).format(size=round(float(pipe)), mouth=Quantity(mouth.value, "m", 2))
    )


def _write_drain(note: NoteBuilder, inputs: LevelsInputs, depth: Expr) -> None:
    area, time = note.input(inputs, "cell_area_m2"), note.input(inputs, "drain_time_h").to("s")
    label = Text("Discharge coefficient", "Coefficient de débit")
    coefficient = note.given("C_d", _DRAIN_COEFFICIENT, "", label, 2)
    emptying = 8 * area * sqrt(depth / (2 * GRAVITY))
    source = Text("Torricelli, under a falling head", "Torricelli, à charge variable")
    needed = note.step(
        "D", sqrt(emptying / (PI * coefficient * time)), "m", _NEEDED, 0, to="mm", source=source
    )
    pipe = _adopt(note, needed, _DRAIN, "drain_diameter_mm")
    taken = note.step(
        "t_v",
        emptying / (PI * coefficient * pipe.to("m") ** 2),
        "s",
        Text("Draining time", "Durée de vidange obtenue"),
        1,
        to="h",
        result="drain_time_h",
    )
    note.finding(
        Text(
            "A DN {size} drain empties a cell in {time}.",
            "Une cuve se vide en {time} par une conduite DN {size}.",
        ).format(size=round(float(pipe)), time=Quantity(taken.value, "h", 1))
    )
