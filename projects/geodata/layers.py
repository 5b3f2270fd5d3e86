"""What every reader gives: layers of cells, with a shape for each row where there is one."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from calcnote import InputError, Label, Problem, Text
from projects.tables.cells import MOST_CELLS, Cell, Cells, too_large, trimmed

if TYPE_CHECKING:
    from projects.geodata.rasters import Raster

MOST_FEATURES = 250_000
MOST_VERTICES = 2_000_000
MOST_LAYERS = 500
MOST_COLUMNS = 255
FARTHEST = 1e12

File = tuple[str, bytes]
XY = tuple[float, float]
XYZ = tuple[float, float, float]  # z is 0 where the file has none
Form = Literal["point", "line", "area", "text", "table", "raster"]
FORMS: dict[str, Text] = {
    "point": Text("points", "points"),
    "line": Text("lines", "lignes"),
    "area": Text("polygons", "polygones"),
    "text": Text("texts", "textes"),
    "table": Text("rows", "lignes de tableau"),
    "raster": Text("cells", "mailles"),
}


@dataclass
class Shape:
    form: Form
    parts: list[list[XYZ]]
    radius: float = 0.0  # of a node drawn as a circle: pipes often stop at its rim

    @property
    def point(self) -> XYZ:
        return self.parts[0][0]


@dataclass(frozen=True)
class System:
    """A coordinate system. Only its code is ever given to PROJ to transform with."""

    epsg: int | None = None
    unit_m: float = 1.0  # without a code


@dataclass
class Layer:
    """`shapes` is keyed by the index of the row in `cells`."""

    name: str
    form: Form
    cells: Cells
    shapes: dict[int, Shape] = field(default_factory=dict)
    system: System | None = None
    is_sheet: bool = False  # its header is to be found; otherwise it is the first row
    drawing: File | None = None  # the DXF that it comes from
    is_hidden: bool = False  # switched off or frozen in that drawing
    raster: Raster | None = None
    warnings: list[Text] = field(default_factory=list)


Feature = tuple[Mapping[str, Any], Shape | None]


def refusal(en: str, fr: str, **values: Label | float) -> InputError:
    return InputError(Problem(Text(en, fr).format(**values), "file"))


def damaged(name: str) -> InputError:
    return refusal(
        "{name} is damaged or incomplete. Export it again.",
        "{name} est endommagé ou incomplet. Exportez-le de nouveau.",
        name=name,
    )


class Budget:
    """Counts what the files of one import hold, and stops the reading at the limits."""

    def __init__(self) -> None:
        self.features = self.vertices = self.cells = self.raster_cells = 0

    def spend(self, features: int = 0, vertices: int = 0, cells: int = 0) -> None:
        self.features += features
        self.vertices += vertices
        self.cells += cells
        if self.cells > MOST_CELLS:
            raise too_large()
        if self.features > MOST_FEATURES or self.vertices > MOST_VERTICES:
            raise refusal(
                "An import takes at most {features} features and {vertices} vertices. Export only the layers that you need.",
                "Un import admet au plus {features} objets et {vertices} sommets. N'exportez que les couches utiles.",
                features=MOST_FEATURES,
                vertices=MOST_VERTICES,
            )


def shape_of(form: Form, parts: Iterable[Iterable[Sequence[float]]]) -> Shape | None:
    """None for a geometry that is empty, or that is not at a finite place."""
    least = 1 if form in ("point", "text") else 2
    lines = [[(float(p[0]), float(p[1]), _height(p)) for p in part] for part in parts]
    lines = [line for line in lines if len(line) >= least]
    finite = all(abs(x) < FARTHEST and abs(y) < FARTHEST for line in lines for x, y, _ in line)
    return Shape(form, lines) if lines and finite else None


def _height(point: Sequence[float]) -> float:
    return float(point[2]) if len(point) > 2 and abs(point[2]) < FARTHEST else 0.0


def as_cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return value
    if isinstance(value, float):
        # NaN is how GDAL gives an empty number. An infinity is refused where its column is read.
        return value if math.isfinite(value) else "" if math.isnan(value) else str(value)
    if isinstance(value, int):
        return float(value) if abs(value) < 10**15 else str(value)
    if isinstance(value, str):
        # Composed, so that an accent typed on a Mac matches that of another file.
        text = unicodedata.normalize("NFC", trimmed(value.replace("\0", "")))
        return text.encode(errors="replace").decode()
    return ""


def layers_of(
    name: str, features: Sequence[Feature], budget: Budget, system: System | None = None
) -> list[Layer]:
    """One layer for each form. Features without a shape go with the commonest."""
    groups: dict[Form, list[Feature]] = {}
    for feature in features:
        if feature[1] is not None:
            groups.setdefault(feature[1].form, []).append(feature)
    commonest: Form = max(groups, key=lambda form: len(groups[form]), default="table")
    groups[commonest] = [f for f in features if f[1] is None or f[1].form == commonest]
    return [_layer(name, form, group, budget, system) for form, group in groups.items() if group]


def _layer(
    name: str, form: Form, features: list[Feature], budget: Budget, system: System | None
) -> Layer:
    header = list(dict.fromkeys(key for values, _ in features for key in values))
    if len(header) > MOST_COLUMNS:
        raise refusal(
            "{name} has more than {most} attributes.",
            "{name} compte plus de {most} attributs.",
            name=name,
            most=MOST_COLUMNS,
        )
    budget.spend(cells=len(header) * len(features))
    rows: list[list[Cell]] = [[as_cell(key) for key in header]]
    rows += [[as_cell(values.get(key)) for key in header] for values, _ in features]
    shapes = {index: shape for index, (_, shape) in enumerate(features, 1) if shape}
    name = str(as_cell(name))[:120]
    return Layer(name, form, Cells(rows, name), shapes, system)
