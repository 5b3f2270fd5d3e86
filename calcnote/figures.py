"""Figures described by their data alone. Renderers choose colours from each item's `tone`."""

from typing import Literal

from calcnote.base import BaseBlock, Part
from calcnote.text import Label

# `auto` takes the next colour of the palette.
Tone = Literal["auto", "water", "ground", "pipe", "limit", "muted", "sludge", "green"]
Dash = Literal["solid", "dashed", "dotted"]
Point = tuple[float, float]
NO_FRAME_VALUE = -32768


class Axis(Part):
    label: Label = ""
    unit: str = ""
    logarithmic: bool = False
    minimum: float | None = None
    maximum: float | None = None
    # Names for positions 0, 1, 2…; series then give those positions.
    categories: list[Label] | None = None


class Series(Part):
    """`None` in `y` breaks the line. A `step` holds each value until the next `x`."""

    label: Label
    x: list[float]
    y: list[float | None]
    style: Literal["line", "step", "points", "line-points", "bar", "area"] = "line"
    tone: Tone = "auto"
    dash: Dash = "solid"
    right_axis: bool = False


class Marker(Part):
    """A labelled point: a duty point, an optimum, an air valve."""

    x: float
    y: float
    label: Label
    shape: Literal["circle", "up", "down", "square", "diamond", "cross"] = "circle"


class Chart(BaseBlock):
    kind: Literal["chart"] = "chart"
    title: Label
    x_axis: Axis
    y_axis: Axis
    right_axis: Axis | None = None
    series: list[Series]
    markers: list[Marker] = []
    stacked: bool = False


class Band(Part):
    """A row under a long profile: one value per station, or one per span between stations."""

    label: Label
    values: list[float | Label | None]
    unit: str = ""
    decimals: int = 2
    per: Literal["station", "span"] = "station"


class Profile(BaseBlock):
    """Levels in metres against chainage in metres, with the bands of a drawing."""

    kind: Literal["profile"] = "profile"
    title: Label
    chainages_m: list[float]
    stations: list[str]
    series: list[Series]
    markers: list[Marker] = []
    bands: list[Band] = []
    route: list[Point] = []  # X and Y of each station, in metres, where the survey has them


class Theme(Part):
    """A quantity that colours the nodes or the links of a plan, in classes cut at `breaks`."""

    label: Label
    unit: str
    values: list[float | None]
    breaks: list[float]
    decimals: int = 2
    # Its values at each of the plan's `times`, one instant after the other, times 10^decimals:
    # little-endian 16-bit integers in base 64, where `NO_FRAME_VALUE` stands for a missing one.
    frames: str = ""
    symbol: Label = ""  # drawings write each value beside its node or link, after this: "L", "TN"
    low_is_bad: bool = False  # colours then run from red up to blue


class Plan(BaseBlock):
    """A network seen from above, as parallel arrays. Links give the indexes of their nodes."""

    kind: Literal["plan"] = "plan"
    title: Label
    node_ids: list[str]
    node_kinds: list[str]  # junction, reservoir, tank, manhole or outfall
    x: list[float]
    y: list[float]
    link_ids: list[str]
    link_kinds: list[str]  # pipe, pump or valve
    link_starts: list[int]
    link_ends: list[int]
    vertices: dict[int, list[Point]] = {}  # by link index
    link_directions: list[int] = []  # 1 from start to end, -1 against, 0 for no flow
    link_captions: list[str] = []  # written along each link on a drawing: "Ø200"
    node_themes: list[Theme] = []  # the first of each list is the one shown first
    link_themes: list[Theme] = []
    to_scale: bool = True  # False where the layout was made up, or its unit is unknown
    times: list[Label] = []  # the instants of a slider, for the themes that have `frames`
    time_shown: int = 0  # the one that their `values` hold, which is the one printed
    direction_frames: str = ""  # `link_directions` at each instant, packed like `frames`


class Shape(Part):
    """`points`: two corners of a rectangle; a circle's centre; a text's anchor; else the path.

    A rectangle, circle or polygon holds its label; a line or an arrow has it beside its middle.
    """

    form: Literal["rectangle", "circle", "polygon", "line", "arrow", "dimension", "text"]
    points: list[Point]
    radius: float = 0
    label: Label = ""  # may hold line breaks
    tone: Tone = "muted"
    dash: Dash = "solid"
    filled: bool = True
    bold: bool = False  # a text's letters, or a line
    align: Literal["start", "middle", "end"] = "middle"  # a text, on its anchor


class Sketch(BaseBlock):
    """A diagram, a section or a layout. Both axes have one scale, and y points up."""

    kind: Literal["sketch"] = "sketch"
    title: Label
    shapes: list[Shape]
    to_scale: bool = False  # True where coordinates are metres: a scale bar is drawn
    full_size: bool = False  # True where they are pixels: it is not shrunk to the usual height


Figure = Chart | Profile | Plan | Sketch
