"""The tables that pass from one sheet of a main to the next."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal, Protocol, TypeVar

import numpy as np

from calcnote import InputError, Inputs, Problem, Quantity, Text, field
from hydraulics.calc.catalogue import MATERIAL_NAMES, Material, material_field
from hydraulics.calc.mains import words
from hydraulics.calc.mains.laying import Floats

MOST_POINTS = 5000
MOST_STATIONS = 30_000  # a survey, with the stations that laying adds
LONGEST_M = 500_000
METRES_PER_BAR = 100 / 9.81

FittingKind = Literal["air-valve", "washout", "valve", "break-pressure-tank", "tapping"]
FITTING_NAMES: dict[str, Text] = {
    "air-valve": Text("Air valve", "Ventouse"),
    "washout": Text("Washout", "Vidange"),
    "valve": Text("Line valve", "Vanne de sectionnement"),
    "break-pressure-tank": Text("Break-pressure tank", "Brise-charge"),
    "tapping": Text("Tapping", "Piquage"),
}
_OUT_OF_ORDER = Text(
    "Row {row}: chainage {here} does not come after {before}. Chainages are cumulative, and must increase from the upstream end.",
    "Ligne {row} : la distance {here} ne vient pas après {before}. Les distances sont cumulées, et doivent croître depuis l'amont.",
)
_WRONG_LENGTH = Text(
    "The route is {length} long; it must be from 1 m to {most}. Chainages are in metres.",
    "Le tracé mesure {length} ; il doit mesurer de 1 m à {most}. Les distances sont en mètres.",
)


def level_field(label: Text, **more: Any) -> Any:
    return field(label, "m", ge=-2000, le=20_000, **more)


def chainage_field(label: Text = words.CHAINAGE, **more: Any) -> Any:
    headers = ("pk", "pm", "distance", "distances cumulées", "abscisse", "station")
    return field(label, "m", ge=-1e7, le=1e7, headers=headers * (label is words.CHAINAGE), **more)


def size_field(label: Text, **more: Any) -> Any:
    return field(label, "mm", ge=1, le=20_000, **more)


def name_field() -> Any:
    return field(words.NAME, default="", max_length=200, headers=("point", "piquet", "n°", "id"))


def _coordinate_field(axis: str, *headers: str, **more: Any) -> Any:
    return field(Text(axis, axis), "m", default=None, ge=-1e8, le=1e8, headers=headers, **more)


class SurveyPoint(Inputs):
    chainage_m: float = chainage_field()
    ground_m: float = level_field(
        words.GROUND, headers=("tn", "z", "cote", "altitude", "terrain naturel", "elevation")
    )
    name: str = name_field()
    angle_deg: float | None = field(words.ANGLE, "°", default=None, ge=-180, le=180)
    draw_l_s: float | None = field(Text("Tapping", "Piquage"), "l/s", default=None, ge=0, le=1e6)
    cover_m: float | None = field(Text("Cover", "Couverture"), "m", default=None, ge=-50, le=200)
    x_m: float | None = _coordinate_field("X", "est", "easting")
    y_m: float | None = _coordinate_field("Y", "nord", "northing")


class RoutePoint(SurveyPoint):
    tank: bool = field(FITTING_NAMES["break-pressure-tank"], default=False)


class Size(Inputs):
    """The pipe from `from_m`, counted from the start of the route, to the next row."""

    from_m: float = field(words.FROM, "m", default=0, ge=0, le=1e7)
    material: Material = material_field("ductile-iron")
    nominal_mm: float = size_field(words.NOMINAL)
    least_class_bar: float = field(Text("Least PN", "PN minimale"), "bar", default=0, ge=0, le=1000)
    to_m: float | None = field(words.TO, "m", default=None, ge=0, le=1e7, advanced=True)


class ProfilePoint(Inputs):
    """The pipe and the flow are those that leave the point. A tank has two rows: in, then out."""

    chainage_m: float = chainage_field()
    pipe_m: float = level_field(words.AXIS)
    ground_m: float | None = level_field(words.GROUND, default=None)
    pressure_class_bar: float | None = field(words.CLASS, "bar", default=None, gt=0, le=1000)
    name: str = name_field()
    diameter_mm: float | None = size_field(words.BORE, default=None)
    celerity_m_s: float | None = field(words.CELERITY, "m/s", default=None, ge=10, le=2000)
    flow_l_s: float | None = field(words.FLOW, "l/s", default=None, gt=0, le=1e6)
    head_m: float | None = field(words.HEAD, "m", default=None, ge=-1e9, le=1e9)
    static_m: float | None = level_field(words.STATIC_LINE, default=None, advanced=True)
    material: Material = material_field("ductile-iron", advanced=True)
    nominal_mm: float | None = size_field(words.NOMINAL, default=None, advanced=True)
    outside_mm: float | None = size_field(words.OUTSIDE, default=None, advanced=True)
    wall_mm: float | None = field(words.WALL, "mm", default=None, ge=0.1, le=10_000, advanced=True)
    angle_deg: float | None = field(words.ANGLE, "°", default=None, ge=-180, le=180, advanced=True)
    x_m: float | None = _coordinate_field("X", advanced=True)
    y_m: float | None = _coordinate_field("Y", advanced=True)


class LaidPoint(ProfilePoint):
    """A point with all that `main-profile` knows of it."""

    ground_m: float = level_field(words.GROUND)
    pressure_class_bar: float = field(words.CLASS, "bar", gt=0, le=1000)
    diameter_mm: float = size_field(words.BORE)
    flow_l_s: float = field(words.FLOW, "l/s", gt=0, le=1e6)
    head_m: float = field(words.HEAD, "m", ge=-1e9, le=1e9)
    static_m: float = level_field(words.STATIC_LINE)
    nominal_mm: float = size_field(words.NOMINAL)
    outside_mm: float = size_field(words.OUTSIDE)
    wall_mm: float = field(words.WALL, "mm", ge=0.1, le=10_000)

    @property
    def pipe(self) -> tuple[str, float, float]:
        return self.material, self.nominal_mm, self.pressure_class_bar

    @property
    def pipe_name(self) -> Text:
        return Text("{material} DN {size} PN {bar}", "{material} DN {size} PN {bar}").format(
            material=MATERIAL_NAMES[self.material],
            size=f"{self.nominal_mm:g}",
            bar=Quantity.as_typed(self.pressure_class_bar),
        )


class Fitting(Inputs):
    kind: FittingKind = field(words.KIND, choices=FITTING_NAMES)
    chainage_m: float = chainage_field()
    name: str = name_field()
    dn_mm: float | None = size_field(words.NOMINAL, default=None)


class EnvelopePoint(Inputs):
    chainage_m: float = chainage_field()
    max_head_m: float = field(Text("Highest head", "Cote maximale"), "m", ge=-1e9, le=1e9)
    min_head_m: float = field(Text("Lowest head", "Cote minimale"), "m", ge=-1e9, le=1e9)


class Located(Protocol):
    chainage_m: float


Row = TypeVar("Row", bound=Located)


def column(rows: Sequence[Any], name: str) -> Floats:
    """An empty cell becomes NaN."""
    return np.array([getattr(row, name) for row in rows], dtype=float)


def station(chainage_m: float) -> str:
    """`1+250`, which reads the same in both languages."""
    kilometres, metres = divmod(round(abs(chainage_m)), 1000)
    return f"{'−' * (round(chainage_m) < 0)}{kilometres}+{metres:03d}"


def stretch(start_m: float, end_m: float) -> str:
    return f"{station(start_m)} – {station(end_m)}"


def stretches(chainage: Floats, flagged: Any) -> list[str]:
    """Each run of flagged stations, by its ends."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], np.asarray(flagged, dtype=int), [0]])))
    return [
        station(chainage[first]) if after - first == 1 else stretch(*chainage[[first, after - 1]])
        for first, after in edges.reshape(-1, 2)
    ]


def by_station(chainage: Floats, values: Floats, worst: Any = max) -> dict[str, float]:
    """For a check. Points that share a name are represented by the worst of them."""
    found: dict[str, float] = {}
    for name, value in zip(map(station, chainage.tolist()), values.tolist(), strict=True):
        found[name] = worst(found.get(name, value), value)
    return found


def check_order(rows: Sequence[Located], name: str, *, tanks: bool = False) -> None:
    """With `tanks`, an inner chainage may come twice."""
    chainages = [row.chainage_m for row in rows]
    problems = []
    for at, (before, here) in enumerate(pairwise(chainages), 1):
        is_tank = tanks and here == before and 1 < at < len(rows) - 1 and chainages[at - 2] < here
        if here < before + 1e-4 and not is_tank:
            message = _OUT_OF_ORDER.format(
                row=at + 1, here=Quantity.as_typed(here, "m"), before=Quantity.as_typed(before, "m")
            )
            problems.append(Problem(message, f"{name}.{at}.chainage_m"))
    if problems:
        raise InputError(*problems[:20])
    if rows and not 1 <= (length := chainages[-1] - chainages[0]) <= LONGEST_M:
        most = Quantity(LONGEST_M / 1000, "km")
        raise InputError(_WRONG_LENGTH.format(length=Quantity(length, "m"), most=most), field=name)


def between_tanks(rows: Sequence[Row]) -> list[Sequence[Row]]:
    cuts = [at for at in range(1, len(rows)) if rows[at].chainage_m == rows[at - 1].chainage_m]
    return [rows[start:end] for start, end in pairwise([0, *cuts, len(rows)])]


def with_points(points: Sequence[RoutePoint], chainages: Sequence[float]) -> list[RoutePoint]:
    """The route, with a point on its ground line at each of these chainages."""
    known, ground = column(points, "chainage_m"), column(points, "ground_m")
    wanted = np.unique(np.asarray(chainages, dtype=float))
    wanted = wanted[(wanted > known[0]) & (wanted < known[-1])]
    after = np.searchsorted(known, wanted)
    new = np.minimum(known[after] - wanted, wanted - known[after - 1]) > 0.01
    added = []
    for x, at in zip(wanted[new].tolist(), after[new], strict=True):
        covers = [points[at - 1].cover_m, points[at].cover_m]
        cover = None if None in covers else np.interp(x, known[at - 1 : at + 1], covers)
        added.append(RoutePoint(chainage_m=x, ground_m=np.interp(x, known, ground), cover_m=cover))
    return sorted([*points, *added], key=lambda point: point.chainage_m)


def flows_along(points: Sequence[SurveyPoint], flow_l_s: float) -> Floats:
    """The flow that leaves each point, in l/s; at the last, the flow that arrives."""
    draws = [point.draw_l_s or 0 for point in points[:-1]]
    flows = flow_l_s - np.cumsum([*draws, 0])
    if flows[-1] <= 1e-9 * flow_l_s:
        message = Text(
            "The tappings up to {place} take all of the flow of {flow}.",
            "Les piquages jusqu'au PK {place} prélèvent tout le débit de {flow}.",
        )
        place = station(points[int(np.argmax(flows <= 1e-9 * flow_l_s))].chainage_m)
        raise InputError(
            message.format(place=place, flow=Quantity(flow_l_s, "l/s")), field="survey"
        )
    return flows


SUMMITS = Text("Ground above the delivery level", "Terrain dominant le plan d'eau aval")


class Summit(Inputs):
    """A point that the water must be lifted over, placed from the start and the suction level."""

    distance_m: float = field(Text("From the start", "Depuis l'origine"), "m", ge=0, le=2e7)
    height_m: float = field(
        Text("Above the suction", "Au-dessus de l'aspiration"), "m", ge=-25_000, le=25_000
    )


TAPPINGS = Text("Tappings on the way", "Piquages en route")


class Tapping(Inputs):
    distance_m: float = field(Text("From the start", "Depuis l'origine"), "m", ge=0, le=2e7)
    draw_l_s: float = field(words.FLOW, "l/s", ge=0, le=1e6)
