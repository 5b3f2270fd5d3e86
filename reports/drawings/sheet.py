"""A sheet as neutral primitives, in millimetres from the lower left corner of the paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from calcnote.figures import Dash, Point
from calcnote.text import Locale
from reports.description import Cover
from reports.drawings.layers import Layer
from reports.drawings.lettering import LEADING, SIZE, fitted, one_line, width_of

Align = Literal["left", "center", "right"]
PANEL_WIDTH = 120  # the column on the right: legend, notes and title block


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> list[Point]:
        left, bottom, right, top = self
        return [(left, bottom), (right, bottom), (right, top), (left, top)]

    def inset(self, margin: float) -> "Box":
        return Box(self.left + margin, self.bottom + margin, self.right - margin, self.top - margin)


class Paper(NamedTuple):
    name: str
    width: float
    height: float

    @property
    def frame(self) -> Box:
        """The margins of ISO 5457: the wider one is for filing."""
        return Box(20, 10, self.width - 10, self.height - 10)

    @property
    def zone(self) -> Box:
        """What the panel leaves to the drawing."""
        return self.frame._replace(right=self.frame.right - PANEL_WIDTH)


A3, A2, A1 = Paper("A3", 420, 297), Paper("A2", 594, 420), Paper("A1", 841, 594)
PAPERS = {paper.name: paper for paper in (A3, A2, A1, Paper("A0", 1189, 841))}
# The elongated sizes, which fold to A4.
LOW_STRIPS = (A3, Paper("A4×3", 630, 297), Paper("A4×4", 841, 297), Paper("A4×5", 1051, 297))
TALL_STRIPS = (A2, Paper("A3×3", 891, 420), Paper("A3×4", 1189, 420))


@dataclass(frozen=True, slots=True)
class Stroke:
    """A polyline. An empty colour and a weight of zero are the layer's."""

    layer: Layer
    points: list[Point]
    colour: str = ""
    weight: float = 0
    dash: Dash = "solid"
    closed: bool = False
    fill: str = ""
    outlined: bool = True


@dataclass(frozen=True, slots=True)
class Disc:
    layer: Layer
    centre: Point
    radius: float
    colour: str = ""
    fill: str = ""
    dash: Dash = "solid"
    weight: float = 0


@dataclass(frozen=True, slots=True)
class Caption:
    """One line of text, anchored at the mid-height of its capitals."""

    layer: Layer
    text: str
    at: Point
    size: float = SIZE
    align: Align = "center"
    angle: float = 0  # degrees, anticlockwise
    bold: bool = False
    colour: str = ""
    tag: str = ""  # names a field of the title block

    @property
    def corners(self) -> list[Point]:
        width = width_of(self.text, self.size, self.bold)
        start = -width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return [
            (self.at[0] + x * cos - y * sin, self.at[1] + x * sin + y * cos)
            for x, y in Box(start, -self.size / 2, start + width, self.size / 2).corners
        ]


Item = Stroke | Disc | Caption


def moved(item: Item, across: float, up: float) -> Item:
    if isinstance(item, Stroke):
        return replace(item, points=[(x + across, y + up) for x, y in item.points])
    if isinstance(item, Disc):
        return replace(item, centre=(item.centre[0] + across, item.centre[1] + up))
    return replace(item, at=(item.at[0] + across, item.at[1] + up))


@dataclass
class Canvas:
    items: list[Item] = field(default_factory=list)

    def line(self, layer: Layer, points: Iterable[Iterable[float]], **pen: Any) -> None:
        self.items.append(Stroke(layer, [(float(x), float(y)) for x, y in points], **pen))

    def box(self, layer: Layer, box: Box, **pen: Any) -> None:
        self.line(layer, box.corners, closed=True, **pen)

    def disc(self, layer: Layer, centre: Point, radius: float, **pen: Any) -> None:
        self.items.append(Disc(layer, (float(centre[0]), float(centre[1])), radius, **pen))

    def text(self, layer: Layer, text: str, at: Point, size: float = SIZE, **look: Any) -> None:
        if text.strip() or look.get("tag"):  # an empty field can still be filled in with CAD
            place = float(at[0]), float(at[1])
            self.items.append(Caption(layer, one_line(text), place, size, **look))

    def paragraph(
        self, layer: Layer, text: str, box: Box, size: float = SIZE, tag: str = "", **look: Any
    ) -> None:
        """Text that stays inside `box`, centred on its height."""
        lines, size = fitted(text, box.width, box.height, size, look.get("bold", False))
        x = {"left": box.left, "right": box.right}.get(look.get("align", ""), box.centre[0])
        for index, line in enumerate(lines or [""]):
            y = box.centre[1] + (max(len(lines) - 1, 0) / 2 - index) * size * LEADING
            name = f"{tag}_{index + 1}" if tag and index else tag
            self.text(layer, line, (x, y), size, tag=name, **look)


@dataclass(kw_only=True)
class Sheet(Canvas):
    paper: Paper
    title: str
    subject: str = ""  # the sheet of the study that it comes from
    scale: str = ""
    # Drawn from the lower left corner of the title block, which is one block in the DXF.
    title_block: Canvas = field(default_factory=Canvas)


@dataclass(kw_only=True)
class Survey(Canvas):
    """A whole plan, uncut. Its millimetres times `metres_per_mm` are the real coordinates."""

    metres_per_mm: float


@dataclass
class DrawingSet:
    cover: Cover
    locale: Locale
    sheets: list[Sheet]
    surveys: list[Survey]
