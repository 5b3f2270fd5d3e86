"""From an area needed to buildable units, and their check with one of them out of service."""

import math
from dataclasses import dataclass

from calcnote import Quantity, Text
from calcnote.checks import Relation
from calcnote.expression import GRAVITY, PI, Expr, Operand, ceil, ratio, sqrt, symbol
from treatment.calc import words
from treatment.calc.ledger import Drop, Structure
from treatment.calc.writer import Writer

_SMALLEST_DIAMETER_M = 2
_MOST_UNITS = 100
_MOST_UNITS_FOR_STANDBY = 4
WEIR_COEFFICIENT = symbol("μ", 0.6)  # of Poleni's formula, for a sharp crest
_ROUND = Text(
    "Adopted: {count} {count|unit|units} {width} across, with a depth of {depth}.",
    "On retient {count} ouvrage{count||s} de {width} de diamètre, sur {depth} de hauteur utile.",
)
_OBLONG = Text(
    "Adopted: {count} {count|unit|units} of {length} by {width}, with a depth of {depth}.",
    "On retient {count} ouvrage{count||s} de {length} par {width}, sur {depth} de hauteur utile.",
)
_DIAMETER_NEEDED = Text("Diameter needed", "Diamètre nécessaire")
_LENGTH_NEEDED = Text(
    "Length needed, for a width of {width}", "Longueur nécessaire, pour {width} de largeur"
)


@dataclass(frozen=True)
class Tanks:
    """The units adopted. `area` and `volume` are those of all of them."""

    structure: Structure
    count: Expr
    area: Expr
    volume: Expr
    weir: Expr  # the length of the outlet weirs

    def load_in_outage(self, load: Expr) -> Expr:
        return self.count * load / (self.count - 1)

    def time_in_outage(self, time: Expr) -> Expr:
        return (self.count - 1) * time / self.count


def units_for_standby(used_share: float) -> int:
    """The fewest units that can lose one, if together they use this share of the outage limit."""
    counts = range(2, _MOST_UNITS_FOR_STANDBY)
    return next((n for n in counts if used_share <= (n - 1) / n), _MOST_UNITS_FOR_STANDBY)


def unit_count(
    w: Writer, name: str, duty: Expr, largest: float, fewest: int = 2, label: Text = words.UNITS
) -> Expr:
    """The input `name`, or else enough units for none to take more than `largest` of the `duty`."""
    count = min(max(fewest, math.ceil(float(duty) / largest)), _MOST_UNITS)
    return w.optional(name) or w.given("n", count, "", label)


def rounded_up(w: Writer, length: Expr, step: float | None = None) -> float:
    step = step or w.setting("dimension_step_m")
    return round(float(ceil(length / step)) * step, 9)


def _area_needed(w: Writer, area: Expr) -> Expr:
    return area if area.name else w.step("A_n", area, "m²", words.AREA_NEEDED, 1)


def circular(w: Writer, key: str, name: Text, area: Expr, count: Expr, depth: Expr) -> Tanks:
    """The input `<key>_diameter_m` overrides the diameter."""
    diameter = w.optional(f"{key}_diameter_m")
    if diameter is None:
        formula = sqrt(4 * _area_needed(w, area) / (count * PI))
        needed = w.step("D_n", formula, "m", _DIAMETER_NEEDED, 2)
        diameter = symbol("D", max(rounded_up(w, needed), _SMALLEST_DIAMETER_M), "m")
    structure = Structure(key, name, round(float(count)), float(diameter), None, float(depth))
    return _built(w, structure, count, count * PI * diameter**2 / 4, depth, count * PI * diameter)


def rectangular(
    w: Writer,
    key: str,
    name: Text,
    area: Expr,
    count: Expr,
    depth: Expr,
    *,
    elongation: float = 3,
    bank: float = 0,
) -> Tanks:
    """The inputs `<key>_width_m` and `<key>_length_m` override the sides."""
    width = w.optional(f"{key}_width_m") or symbol(
        "b", rounded_up(w, sqrt(area / (elongation * count))), "m"
    )
    length = w.optional(f"{key}_length_m")
    if length is None:
        label = _LENGTH_NEEDED.format(width=Quantity.as_typed(width.value, "m"))
        needed = w.step("L_n", _area_needed(w, area) / (count * width), "m", label, 2)
        length = symbol("L", rounded_up(w, needed), "m")
    sides = (float(width), float(length), float(depth))
    structure = Structure(key, name, round(float(count)), *sides, bank)
    return _built(w, structure, count, count * width * length, depth, count * width)


def adopt(w: Writer, structure: Structure) -> None:
    w.ledger.structures.append(structure)
    if w.note:
        sides = {
            name: Quantity.as_typed(getattr(structure, name), "m")
            for name in ("width", "length", "depth")
        }
        w.paragraph(
            (_OBLONG if structure.length else _ROUND).format(count=structure.count, **sides)
        )


def _built(
    w: Writer, structure: Structure, count: Expr, plan: Expr, depth: Expr, weir: Expr
) -> Tanks:
    adopt(w, structure)
    decimals = 0 if structure.area >= 100 else 1
    area = w.step("A", plan, "m²", words.AREA_BUILT, decimals, result=f"{structure.key}.area_m2")
    path = f"{structure.key}.volume_m3"
    volume = w.step("V", area * depth, "m³", words.VOLUME_BUILT, decimals, result=path)
    return Tanks(structure, count, area, volume, weir)


def verify(
    w: Writer,
    tanks: Tanks,
    key: str,
    label: Text,
    figure: tuple[str, Expr, str],
    relation: Relation,
    limit: Operand,
) -> Expr:
    """Print a load of the units adopted (symbol, formula, unit), and check it."""
    structure = tanks.structure
    decimals = 2 if float(figure[1]) < 10 else 1 if float(figure[1]) < 100 else 0
    value = w.step(*figure, label, decimals, result=f"{structure.key}.{key.replace('-', '_')}")
    title = words.of(structure.name, label)
    w.check(f"{structure.key}-{key}", title, value, relation, limit, words.ENLARGE)
    return value


def verify_outage(
    w: Writer,
    tanks: Tanks,
    label: Text,
    figure: tuple[str, Expr, str],
    relation: Relation,
    limit: Operand,
) -> None:
    structure = tanks.structure
    if structure.count > 1:
        verify(w, tanks, "outage", words.one_out(label), figure, relation, limit)
        return
    remedy = Text(
        "With a single unit, the stage stops for every repair: build two, or provide a bypass.",
        "Avec un seul ouvrage, chaque intervention arrête l'étape : en prévoir deux, ou un by-pass.",
    )
    title = words.one_out(words.of(structure.name, words.UNITS))
    w.check(f"{structure.key}-outage", title, tanks.count, ">=", 2, remedy)


def weir_head(flow_m3_s: Expr, length: Expr, coefficient: Operand = WEIR_COEFFICIENT) -> Expr:
    return (3 * flow_m3_s / (2 * (coefficient * length * sqrt(2 * GRAVITY)))) ** ratio(2, 3)


def fall(
    w: Writer,
    structure: Structure,
    loss: float = 0,
    *,
    weirs: int = 0,
    weir: tuple[float, float] | None = None,
) -> None:
    """Record the fall to the next structure: its own loss, and a free fall and a link a weir."""
    links = weirs * w.setting("free_fall_m") + max(weirs, 1) * w.setting("link_loss_m")
    w.ledger.drops.append(Drop(structure, loss + links, loss, weir))


def fall_over_weir(w: Writer, tanks: Tanks, flow_m3_h: Expr) -> None:
    head = float(weir_head(flow_m3_h / 3600, tanks.weir))
    fall(w, tanks.structure, head, weirs=1, weir=(float(flow_m3_h), float(tanks.weir)))
