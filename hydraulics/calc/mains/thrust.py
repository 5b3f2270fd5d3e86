"""The `thrust-blocks` calculation: concrete that passes a fitting's thrust to the ground."""

import math
from dataclasses import dataclass
from typing import Literal

from calcnote import InputError, Inputs, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.expression import PI, Expr, sin, symbol
from calcnote.tables import number_column, text_column
from costing.calc.works import give_works, work
from hydraulics.calc.counting import counted
from hydraulics.calc.mains import words
from hydraulics.calc.mains.printing import keyed
from hydraulics.calc.mains.rows import MOST_STATIONS, name_field, size_field

TITLE = Text("Thrust blocks", "Butées et massifs d'ancrage")
THRUSTS = Text("Fittings to anchor", "Pièces à buter")
_SOIL = Text("Ground", "Sol")
_KINDS = {
    "bend": Text("Bend", "Coude"),
    "tee": Text("Tee", "Té"),
    "end": Text("Blank end or valve", "Plaque pleine ou vanne"),
    "taper": Text("Taper", "Cône"),
}
_HORIZONTAL = Text("Horizontal thrust", "Poussée horizontale")
_VERTICAL = Text("Vertical thrust, + upward", "Poussée verticale, + vers le haut")
_LEAST_SIDE_M = 0.4
_SURROUND_M = 0.2
_WIDEST_M = 8


class Thrust(Inputs):
    name: str = name_field()
    kind: Literal["bend", "tee", "end", "taper"] = field(words.KIND, choices=_KINDS)
    diameter_mm: float = size_field(words.OUTSIDE)
    pressure_bar: float = field(Text("Test pressure", "Pression d'épreuve"), "bar", ge=0, le=5000)
    angle_deg: float = field(words.ANGLE, "°", default=0, ge=0, le=180)
    crest_deg: float = field(
        Text("Vertical angle, + on a crest", "Angle vertical, + en crête"),
        "°",
        default=0,
        ge=-180,
        le=180,
    )
    other_diameter_mm: float | None = size_field(
        Text("Branch or small end", "Tubulure ou petit bout"), default=None
    )
    depth_m: float = field(
        Text("Depth of the axis", "Profondeur de l'axe"), "m", default=1.2, ge=0.1, le=1000
    )
    nominal_mm: float | None = size_field(words.NOMINAL, default=None, advanced=True)


class ThrustInputs(Inputs):
    thrusts: list[Thrust] = field(
        THRUSTS,
        max_length=2 * MOST_STATIONS,
        initial=[
            {"name": "C1", "kind": "bend", "diameter_mm": 222, "pressure_bar": 12, "angle_deg": 45}
        ],
        link=["pressure-test:thrusts"],
    )
    other_thrusts: list[Thrust] = field(
        Text("Further fittings", "Autres pièces"),
        default=[],
        max_length=1000,
        advanced=True,
        help=Text("Tees, blank ends and valves.", "Tés, plaques pleines et vannes."),
    )
    lateral_bearing_kpa: float = field(
        Text("Bearing of the trench wall", "Butée admissible de la paroi"),
        "kPa",
        default=100,
        ge=1,
        le=10_000,
        symbol="σ_h",
        group=_SOIL,
        help=Text(
            "From the soil survey. Soft clay may bear only 25 kPa.",
            "Selon l'étude de sol. Une argile molle peut se limiter à 25 kPa.",
        ),
    )
    vertical_bearing_kpa: float = field(
        Text("Bearing of the trench floor", "Portance du fond de fouille"),
        "kPa",
        default=150,
        ge=1,
        le=10_000,
        symbol="σ_v",
        group=_SOIL,
    )
    concrete_kn_m3: float = field(
        Text("Unit weight of the concrete", "Poids volumique du béton"),
        "kN/m³",
        default=23,
        ge=5,
        le=40,
        symbol="γ",
        group=_SOIL,
        help=Text("13 under the water table.", "13 sous la nappe."),
    )
    safety_factor: float = field(
        Text("Safety factor", "Coefficient de sécurité"),
        default=1.5,
        ge=1,
        le=10,
        symbol="s",
        group=_SOIL,
    )


@dataclass(frozen=True)
class Block:
    """Its face, `width_m` by `height_m`, bears on the trench wall."""

    thrust: Thrust
    horizontal_kn: float
    upward_kn: float
    width_m: float
    height_m: float
    thickness_m: float

    @property
    def volume_m3(self) -> float:
        return self.width_m * self.height_m * self.thickness_m


def thrust_formulas(item: Thrust) -> tuple[Expr, Expr | None]:
    """The horizontal and the upward thrust, in kN."""
    pressure, size = (
        symbol("p", item.pressure_bar, "bar").to("kPa"),
        symbol("D", item.diameter_mm / 1000, "m"),
    )
    other = symbol("d", (item.other_diameter_mm or item.diameter_mm) / 1000, "m")
    if item.kind == "bend":
        force = 2 * pressure * (PI * size**2 / 4)
        plan, crest = symbol("θ", item.angle_deg, "°"), symbol("φ", item.crest_deg, "°")
        return force * sin(PI * plan / 360), force * sin(PI * crest / 360)
    squares = {"tee": other**2, "end": size**2, "taper": abs(size**2 - other**2)}
    return pressure * (PI * squares[item.kind] / 4), None


def _up(metres: float) -> float:
    return math.ceil(round(20 * metres, 6)) / 20


def size_block(inputs: ThrustInputs, item: Thrust) -> Block:
    """The face bears the horizontal thrust; the weight, or the base, bears the vertical one."""
    sideways, vertical = thrust_formulas(item)
    horizontal, upward = float(sideways), float(vertical or 0)
    size, factor = item.diameter_mm / 1000, inputs.safety_factor
    least = max(_LEAST_SIDE_M, size + _SURROUND_M)
    face = factor * horizontal / inputs.lateral_bearing_kpa
    # A block taller than its axis is deep would lift the shallow soil instead of bearing on it.
    height = _up(max(least, min(math.sqrt(face / 2), item.depth_m)))
    footprint = factor * max(
        upward / inputs.concrete_kn_m3 / height, -upward / inputs.vertical_bearing_kpa
    )
    width = _up(max(least, face / height, math.sqrt(footprint)))
    # The thrust spreads through the concrete at 45°.
    thickness = _up(max(_LEAST_SIDE_M, (face / height - size) / 2, footprint / width))
    return Block(item, horizontal, upward, width, height, thickness)


@calculation(
    "thrust-blocks",
    TITLE,
    Text(
        "Thrust at bends, tees, tapers and ends under the test pressure, and the concrete that holds it.",
        "Poussée aux coudes, tés, cônes et extrémités sous la pression d'épreuve, et béton qui la reprend.",
    ),
    stage="surge",
    key_figure="concrete_m3",
    gives=("works",),
    order=70,
)
def thrust_blocks(inputs: ThrustInputs) -> Note:
    for name in ("thrusts", "other_thrusts"):
        for row, item in enumerate(getattr(inputs, name)):
            if item.kind == "taper" and item.other_diameter_mm is None:
                message = Text(
                    "Row {row}: a taper needs its small end.",
                    "Ligne {row} : un cône demande son petit diamètre.",
                )
                raise InputError(
                    message.format(row=row + 1), field=f"{name}.{row}.other_diameter_mm"
                )
    items = [*inputs.thrusts, *inputs.other_thrusts]
    blocks = [
        size_block(inputs, i.model_copy(update={"name": i.name or str(n)}))
        for n, i in enumerate(items, 1)
    ]
    note = NoteBuilder(TITLE)
    concrete = sum(block.volume_m3 for block in blocks)
    note.result("concrete_m3", concrete, Text("Concrete", "Volume de béton"), "m³", 1)
    note.result(
        "blocks",
        [
            {
                "name": b.thrust.name,
                "horizontal_kn": b.horizontal_kn,
                "upward_kn": b.upward_kn,
                "volume_m3": b.volume_m3,
            }
            for b in blocks
        ],
    )
    rows = [work("thrust-block", block.thrust.name, size=block.volume_m3) for block in blocks]
    rows += [
        work(i.kind, i.name, dn_mm=i.nominal_mm or i.diameter_mm)
        for i in items
        if i.kind in ("bend", "tee")
    ]
    give_works(note, rows)
    if not blocks:
        note.finding(
            Text(
                "No fitting needs a block: the pipe is welded, or its joints take the bends.",
                "Aucune pièce ne demande de butée : la conduite est soudée, ou ses joints reprennent les déviations.",
            )
        )
        return note.build()
    note.finding(
        Text(
            "Its fittings need {count}, or {volume} of concrete.",
            "Ses pièces demandent {count}, soit {volume} de béton.",
        ).format(
            count=counted(len(blocks), "thrust block{s}", "butée{s}"),
            volume=Quantity(concrete, "m³", 1),
        )
    )
    _write_largest(note, inputs, max(blocks, key=lambda block: block.volume_m3))
    _write_table(note, blocks, concrete)
    return note.build()


def _write_largest(note: NoteBuilder, inputs: ThrustInputs, block: Block) -> None:
    note.heading(words.ASSUMPTIONS)
    names = ("lateral_bearing_kpa", "vertical_bearing_kpa", "concrete_kn_m3", "safety_factor")
    lateral, floor, weight, factor = (note.input(inputs, name) for name in names)
    with keyed(note, "worked-block"):
        _write_block(note, block, lateral, floor, weight, factor)


def _write_block(
    note: NoteBuilder, block: Block, lateral: Expr, floor: Expr, weight: Expr, factor: Expr
) -> None:
    note.heading(
        Text("Largest block: {name}", "Plus grande butée : {name}").format(name=block.thrust.name)
    )
    sideways, vertical = thrust_formulas(block.thrust)
    if block.horizontal_kn:
        force = note.step("F_h", sideways, "kN", _HORIZONTAL, 1)
        note.step("A_h", factor * force / lateral, "m²", Text("Bearing face", "Surface d'appui"), 2)
    if vertical is not None and block.upward_kn:
        force = note.step("F_v", vertical, "kN", _VERTICAL, 1)
        if block.upward_kn > 0:
            note.step(
                "V_min",
                factor * force / weight,
                "m³",
                Text("Concrete that holds it down", "Béton de lestage"),
                2,
            )
        else:
            note.step("A_v", factor * abs(force) / floor, "m²", Text("Base", "Surface d'assise"), 2)
    sides = (
        symbol("b", block.width_m) * symbol("h", block.height_m) * symbol("e", block.thickness_m)
    )
    note.step("V", sides, "m³", Text("Block adopted", "Massif retenu"), 2)


def _write_table(note: NoteBuilder, blocks: list[Block], concrete: float) -> None:
    items = [block.thrust for block in blocks]
    note.heading(TITLE)
    note.table(
        Text("Thrusts and dimensions of the blocks", "Poussées et dimensions des massifs"),
        text_column(words.POINT, (item.name for item in items), words.TOTAL if items[1:] else None),
        text_column(words.KIND, (_KINDS[item.kind] for item in items)),
        number_column("θ", (item.angle_deg for item in items), "°", 1),
        number_column("φ", (item.crest_deg for item in items), "°", 1),
        number_column("p", (item.pressure_bar for item in items), "bar", 1),
        number_column("D", (item.diameter_mm for item in items), "mm", 0),
        number_column(_HORIZONTAL, (block.horizontal_kn for block in blocks), "kN", 1),
        number_column(
            Text("Upward thrust", "Poussée ascendante"),
            (block.upward_kn for block in blocks),
            "kN",
            1,
        ),
        number_column("b", (block.width_m for block in blocks), "m"),
        number_column("h", (block.height_m for block in blocks), "m"),
        number_column("e", (block.thickness_m for block in blocks), "m"),
        number_column(
            "V", (block.volume_m3 for block in blocks), "m³", footer=concrete if items[1:] else None
        ),
        remark=Text(
            "θ: angle in plan; φ: vertical angle, + on a crest; p: test pressure; D: outside diameter; b × h: bearing face; e: thickness. Cast against undisturbed ground, and strap the pipe to a block under a crest. Line valves, tees and test ends that are not listed need anchors of their own.",
            "θ : angle en plan ; φ : angle vertical, + en crête ; p : pression d'épreuve ; D : diamètre extérieur ; b × h : face d'appui ; e : épaisseur. Couler à pleine fouille ; en crête, ancrer la conduite au massif par des colliers. Les vannes, tés et fonds d'épreuve non listés demandent leurs propres ancrages.",
        ),
    )
    widths: dict[str, float] = {}
    for block in blocks:
        widths[block.thrust.name] = max(block.width_m, widths.get(block.thrust.name, 0))
    remedy = Text(
        "Use restrained joints, or split the bend in two.",
        "Verrouiller les joints, ou fractionner le coude.",
    )
    note.check_each(
        "block-width",
        Text("Width of a plain concrete block", "Largeur d'une butée non armée"),
        widths,
        "<=",
        _WIDEST_M,
        "m",
        remedy=remedy,
    )
