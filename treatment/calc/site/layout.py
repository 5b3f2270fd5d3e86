"""A block layout to scale: each stage's units in a grid, the stages in rows with roads between."""

import math
from dataclasses import dataclass

from calcnote import Quantity, Text
from calcnote.expression import symbol
from calcnote.figures import Shape, Sketch, Tone
from calcnote.tables import number_column, text_column
from treatment.calc import words
from treatment.calc.ledger import Structure
from treatment.calc.writer import Writer

TITLE = Text("Structures and layout", "Ouvrages et implantation")
_METHOD = Text(
    "The land is the rectangle that holds the structures in the order of the process, with roads between them. It has no buffer zone.",
    "L'emprise est le rectangle qui contient les ouvrages dans l'ordre de la filière, séparés par des voiries. Elle ne comprend pas de zone tampon.",
)
_BUILDING = Text("Operations building", "Bâtiment d'exploitation")
_SLUDGE_LINE = {"thickener", "digester", "gas_holder", "stabiliser", "bed"}
_WALKWAY_M = 1  # on each side of a concrete tank
_WIDTHS_TRIED = (1.0, 1.15, 1.3, 1.45, 1.6, 1.8)  # of the site, over the side of its bare blocks


@dataclass(frozen=True)
class Block:
    """The units of one structure, lengthwise along x."""

    structure: Structure
    columns: int
    x: float = 0
    y: float = 0

    @property
    def cell(self) -> tuple[float, float]:
        item = self.structure
        margin = 2 * (item.bank or _WALKWAY_M)
        return (item.length or item.width) + margin, item.width + margin

    @property
    def size(self) -> tuple[float, float]:
        along, across = self.cell
        return self.columns * along, math.ceil(self.structure.count / self.columns) * across


def _pack(
    structures: list[Structure], width: float, road: float
) -> tuple[list[Block], float, float]:
    """In the order of the process, from the top left. Also the sides of the site."""
    blocks, x, y, row, reach = [], road, road, 0.0, 0.0
    for item in structures:
        along, across = Block(item, 1).cell
        most = max(min(item.count, int(width // along)), 1)
        # As many rows as make the block about a quarter as deep as the site is wide.
        rows = max(math.ceil(item.count / most), min(item.count, int(width / 4 // across)), 1)
        columns = math.ceil(item.count / rows)
        wide, deep = Block(item, columns).size
        if x > road and x + wide > road + width:
            x, y, row = road, y + row + road, 0
        blocks.append(Block(item, columns, x, y))
        x, row = x + wide + road, max(row, deep)
        reach = max(reach, x)
    return blocks, math.ceil(reach), math.ceil(y + row + road)


def arrange(structures: list[Structure], road: float) -> tuple[list[Block], float, float]:
    side = math.sqrt(sum(math.prod(Block(item, 1).cell) * item.count for item in structures))
    plans = (_pack(structures, share * (side + 2 * road), road) for share in _WIDTHS_TRIED)
    return min(plans, key=lambda plan: plan[1] * plan[2])


def write(w: Writer, equivalents: float) -> None:
    # An allowance for the office, workshop and switchgear: 40 m², and 2 m² per thousand people.
    side = math.ceil(math.sqrt(min(40 + equivalents / 500, 800) / 2))
    structures = w.ledger.structures
    structures.append(Structure("building", _BUILDING, 1, side, 2 * side, 0))
    w.heading(TITLE, _METHOD)
    blocks, length, width = arrange(structures, float(w.take("road_width_m")))
    if w.note:
        _schedule(w, structures)
        w.figure(_plan(blocks, length, width))
    w.step(
        "A_t",
        symbol("L_t", length, "m") * symbol("b_t", width, "m"),
        "m²",
        words.LAND,
        0,
        result="land_m2",
    )


def _schedule(w: Writer, items: list[Structure]) -> None:
    w.table(
        Text("Structures", "Ouvrages"),
        text_column(Text("No.", "Rep."), [str(number) for number in range(1, len(items) + 1)]),
        text_column(Text("Structure", "Ouvrage"), [item.name for item in items]),
        number_column(Text("Units", "Nombre"), [item.count for item in items], "", 0),
        number_column("Ø", [None if item.length else item.width for item in items], "m", 1),
        number_column(Text("Length", "Longueur"), [item.length for item in items], "m", 1),
        number_column(
            Text("Width", "Largeur"), [item.length and item.width for item in items], "m", 1
        ),
        number_column(
            Text("Useful depth", "Hauteur utile"), [item.depth or None for item in items], "m", 1
        ),
        number_column(
            Text("Volume of each", "Volume unitaire"),
            [item.volume or None for item in items],
            "m³",
            0 if min(item.volume or 10 for item in items) >= 5 else 1,
        ),
        key="structures",
    )
    for item in items:
        sides = (
            {"length_m": item.length, "width_m": item.width}
            if item.length
            else {"diameter_m": item.width}
        )
        w.result(f"structures.{item.key}", {"count": item.count, "depth_m": item.depth, **sides})


def _plan(blocks: list[Block], length: float, width: float) -> Sketch:
    gap = 0.03 * max(length, width)
    metres = Text("{length}", "{length}")
    shapes = [
        Shape(
            form="rectangle",
            points=[(0, 0), (length, -width)],
            tone="green",
            dash="dashed",
            filled=False,
        ),
        Shape(
            form="dimension",
            points=[(0, gap), (length, gap)],
            label=metres.format(length=Quantity(length, "m")),
        ),
        Shape(
            form="dimension",
            points=[(-gap, -width), (-gap, 0)],
            label=metres.format(length=Quantity(width, "m")),
        ),
    ]
    for number, block in enumerate(blocks, 1):
        item, (along, across) = block.structure, block.cell
        tone: Tone = "sludge" if item.key in _SLUDGE_LINE else "water" if item.depth else "muted"
        for index in range(item.count):
            row, column = divmod(index, block.columns)
            x, y = block.x + (column + 0.5) * along, -block.y - (row + 0.5) * across
            # Under the last unit there is room for a number that does not fit inside.
            label = str(number) if index == item.count - 1 else ""
            if item.length is None:
                shapes.append(
                    Shape(
                        form="circle",
                        points=[(x, y)],
                        radius=item.width / 2,
                        tone=tone,
                        label=label,
                    )
                )
            else:
                corners = [
                    (x + sign * item.length / 2, y + sign * item.width / 2) for sign in (-1, 1)
                ]
                shapes.append(Shape(form="rectangle", points=corners, tone=tone, label=label))
    title = Text("Block layout of the plant", "Plan de masse schématique")
    return Sketch(title=title, shapes=shapes, to_scale=True, key="layout")
