"""Turns works into lines of quantities, each of which keeps what it was summed from."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from calcnote import InputError, Problem, Text
from calcnote.validation import MOST_PROBLEMS
from costing.calc.items import ARTICLES, EACH, Item, lot_order, material_key
from costing.calc.kinds import KINDS
from costing.calc.money import rounded
from costing.calc.quantities.inputs import Ground, Override, QuantitiesInputs
from costing.calc.quantities.trench import DEEPEST_M, Soil, Stretch, Trench, band_of, dig
from costing.calc.works import Work
from hydraulics.calc.catalogue import material_of

MOST_LINES = 5000
_SEWERAGE_LOTS = ("sewers", "plant-civil", "plant-equipment")
_IN_EITHER_SERVICE = ("chlorinator", "dosing-unit", "building", "site-works", "contact-tank")
_SEWERAGE_KINDS = {key for key, kind in KINDS.items() if kind.lot in _SEWERAGE_LOTS} - {
    *_IN_EITHER_SERVICE
} | {"sewage-pump"}
_FAULT = Text("{kind} “{name}”: {fault}", "{kind} « {name} » : {fault}")
_NO_LENGTH = Text("its length is needed.", "sa longueur est nécessaire.")
_NO_DIAMETER = Text("its diameter is needed.", "son diamètre est nécessaire.")
_NO_SIZE = Text("its size is needed.", "sa taille est nécessaire.")
_TOO_DEEP = Text(
    "no trench is dug deeper than {most} m. Check its levels.",
    "une tranchée ne dépasse pas {most} m de profondeur. Vérifier ses cotes.",
).format(most=DEEPEST_M)
_TOO_VARIED = Text(
    "The works make more than {most} different lines. Bring the diameters to commercial sizes.",
    "Les ouvrages donnent plus de {most} lignes différentes. Ramener les diamètres à ceux du commerce.",
).format(most=MOST_LINES)


class Origin(NamedTuple):
    """An element, a stretch of its trench, or an allowance: `basis / per`, rounded up."""

    sheet: str
    element: str
    work: Work | None = None
    trench: Trench | None = None
    stretch: Stretch | None = None
    basis: float | None = None
    per: float | None = None


@dataclass
class Line:
    service: str
    item: Item
    # In step. One origin serves all the lines of its trench, which keeps large networks light.
    origins: list[Origin] = field(default_factory=list)
    terms: list[float] = field(default_factory=list)
    override: Override | None = None
    number: str = ""

    @property
    def lot(self) -> str:
        return ARTICLES[self.item.code].lot

    @cached_property
    def measured(self) -> Decimal:
        return rounded(round(math.fsum(self.terms), 8))

    @property
    def quantity(self) -> Decimal:
        return self.measured if self.override is None else rounded(self.override.quantity)


class TakeOff:
    def __init__(self, inputs: QuantitiesInputs) -> None:
        self.inputs = inputs
        _refuse_unmeasurable(inputs)
        given = [*inputs.works, *inputs.extra_works]
        self.replaced = {work.replaces for work in given} - {""}
        self.works = [
            work
            for work in given
            if work.count and not (work.kind == "pump" and work.element in self.replaced)
        ]
        self.sewerage_sheets = {w.sheet for w in self.works if w.kind in _SEWERAGE_KINDS} - {""}
        self.trenches: list[Trench] = []
        self._lines: dict[tuple[str, Item], Line] = {}
        self._grounds = {(row.sheet, row.element): row for row in inputs.grounds}
        shares = inputs.rock_percent, inputs.road_percent, inputs.reusable_percent
        self._usual_soil = Soil(*(share / 100 for share in shares))
        self._used_grounds: set[tuple[str, str]] = set()
        for work in self.works:
            self._measure(work)
        self._allow_for_equipment()
        if len(self._lines) > MOST_LINES:
            raise InputError(_TOO_VARIED, field="works")
        self.lines = _numbered([line for line in self._lines.values() if line.measured])
        self.idle_overrides = [
            position for position, row in enumerate(inputs.overrides, 1) if not self._impose(row)
        ]

    @property
    def drawn_pumps(self) -> list[Work]:
        """Pumps of a network that no station's sheet names as its own."""
        networks = {work.sheet for work in self.works if work.distribution}
        return [work for work in self.works if work.kind == "pump" and work.sheet in networks]

    @property
    def doubtful_pumps(self) -> list[Work]:
        """Pumps drawn in a network, while a station's sheet names none of them as its own."""
        networks = {work.sheet for work in self.works if work.distribution}
        stations = {work.sheet for work in self.works if work.kind == "pump-house"}
        drawn = {work.element for work in self.inputs.works if work.kind == "pump"} - {""}
        settled = {work.sheet for work in self.inputs.works if work.replaces in drawn}
        return self.drawn_pumps if stations - settled - networks else []

    @property
    def idle_grounds(self) -> list[Ground]:
        return [row for key, row in self._grounds.items() if key not in self._used_grounds]

    def _service(self, work: Work) -> str:
        """A sheet serves one service: a plant's land and panels go with its tanks."""
        sewerage = work.kind in _SEWERAGE_KINDS or work.sheet in self.sewerage_sheets
        return "sewerage" if sewerage else "supply"

    def _add(self, service: str, item: Item, origin: Origin, quantity: float) -> None:
        if quantity > 0:
            line = self._lines.get((service, item))
            if line is None:
                line = self._lines[service, item] = Line(service, item)
            line.origins.append(origin)
            line.terms.append(quantity)

    def _measure(self, work: Work) -> None:
        service, linear = self._service(work), KINDS[work.kind].measure == "length"
        each = 1 if ARTICLES[work.kind].unit == EACH else work.length_m if linear else work.size
        self._add(
            service, _item(work), Origin(work.sheet, work.element, work), work.count * (each or 0)
        )
        if linear and work.length_m and self.inputs.earthworks:
            trench = dig(work, service, self._soil(work), self.inputs)
            self.trenches.append(trench)
            for stretch in trench.stretches:
                origin = Origin(work.sheet, work.element, work, trench, stretch)
                for item, quantity in _earthworks(trench, stretch, self.inputs):
                    self._add(service, item, origin, quantity)

    def _soil(self, work: Work) -> Soil:
        if not self._grounds:
            return self._usual_soil
        keys = ((work.sheet, work.element), ("", work.element), (work.sheet, ""))
        found = [key for key in keys if key in self._grounds]
        self._used_grounds.update(found)
        rows = [*(self._grounds[key] for key in found), self.inputs]
        names = ("rock_percent", "road_percent", "reusable_percent")
        given = ((getattr(row, name) for row in rows) for name in names)
        return Soil(*(next(v for v in values if v is not None) / 100 for values in given))

    def _allow_for_equipment(self) -> None:
        """By spacing and by population, where the design places none of its own."""
        inputs = self.inputs
        # A count of zero is a choice too.
        placed = {(work.sheet, work.kind) for work in (*inputs.works, *inputs.extra_works)}
        lengths: dict[tuple[str, Item], float] = defaultdict(float)
        for work in self.works:
            length = (work.length_m or 0) * work.count
            if work.kind == "sewer":
                lengths[work.sheet, Item("gully")] += length
            elif work.kind == "pipe" and work.distribution:
                size = _item(work).size or 0
                lengths[work.sheet, Item("valve", size=size)] += length
                feeds_hydrants = size >= inputs.hydrant_least_dn_mm
                lengths[work.sheet, Item("hydrant")] += length if feeds_hydrants else 0
        for (sheet, item), length in lengths.items():
            spacing = getattr(inputs, f"{item.code}_spacing_m")
            if spacing and (sheet, item.code) not in placed:
                self._allow(item, sheet, length, spacing)
        people = (inputs.population or 0) * inputs.connected_percent / 100
        networks = {item.code for _, item in lengths}
        for network, code in (("hydrant", "connection"), ("gully", "sewer-connection")):
            if network in networks and all(kind != code for _, kind in placed):
                self._allow(Item(code), "", people, inputs.people_per_connection)

    def _allow(self, item: Item, sheet: str, basis: float, per: float) -> None:
        service = "sewerage" if item.code in _SEWERAGE_KINDS else "supply"
        count = math.ceil(round(basis / per, 9))
        self._add(service, item, Origin(sheet, "", basis=basis, per=per), count)

    def _impose(self, row: Override) -> bool:
        matching = [line for line in self.lines if _matches(row, line)]
        if len(matching) != 1 or matching[0].override is not None:
            return False
        matching[0].override = row
        return True


def _matches(row: Override, line: Line) -> bool:
    item = line.item
    return (
        row.code == item.code
        and material_key(row.material) in ("", material_key(item.material))
        and row.size in (None, item.size)
        and row.pressure_class_bar in (None, item.pressure_class_bar)
        and row.service in (None, line.service)
    )


def _item(work: Work) -> Item:
    article = ARTICLES[work.kind]
    if article.size_unit == "mm":
        size = round(work.dn_mm or work.outside_mm or 0, 1)
        material = material_of(work.material) or work.material.strip()
        return Item(work.kind, material, size, work.pressure_class_bar or None)
    if not article.size_unit or not work.size:
        return Item(work.kind)
    if article.by_depth:
        return Item(work.kind, size=band_of(work.size, 1.0))
    return Item(work.kind, size=float(f"{work.size:.4g}") if work.size < 1000 else round(work.size))


_BEDDING, _SURROUND, _MESH = Item("bedding"), Item("surround"), Item("warning-mesh")
_BACKFILL, _IMPORTED, _SPOIL = Item("backfill"), Item("imported-fill"), Item("spoil")
_SHORING, _REPAIR = Item("shoring"), Item("road-repair")


def _earthworks(
    trench: Trench, stretch: Stretch, inputs: QuantitiesInputs
) -> Iterator[tuple[Item, float]]:
    rock = stretch.excavation * trench.soil.rock
    yield Item("excavation", size=stretch.band), stretch.excavation - rock
    yield Item("rock-excavation", size=stretch.band), rock
    yield _SHORING, stretch.shoring
    yield _BEDDING, stretch.bedding
    yield _SURROUND, stretch.surround
    if trench.work.kind == "pipe":
        yield _MESH, stretch.length * trench.work.count
    yield _BACKFILL, stretch.reused
    yield _IMPORTED, stretch.fill - stretch.reused
    yield _SPOIL, (stretch.excavation - stretch.reused) * (1 + inputs.bulking_percent / 100)
    yield _REPAIR, stretch.repair


def _numbered(lines: list[Line]) -> list[Line]:
    lines.sort(key=lambda line: (lot_order(line.service, line.lot), line.item.order))
    lots: dict[tuple[str, str], int] = {}
    for line in lines:
        lots[line.service, line.lot] = rank = lots.get((line.service, line.lot), 0) + 1
        line.number = f"{len(lots)}.{rank:02}"
    return lines


def element_name(work: Work) -> str:
    return " › ".join(name for name in (work.sheet, work.element) if name)


def _refuse_unmeasurable(inputs: QuantitiesInputs) -> None:
    problems = [
        Problem(
            _FAULT.format(
                kind=ARTICLES[work.kind].label, name=element_name(work) or index + 1, fault=fault
            ),
            f"{name}.{index}",
        )
        for name in ("works", "extra_works")
        for index, work in enumerate(getattr(inputs, name))
        if work.count and (fault := _fault(work))
    ]
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])


def _fault(work: Work) -> Text | None:
    """A structure sold by the piece may lack its size: it then lacks a price, and says so."""
    if KINDS[work.kind].measure != "length":
        return _NO_SIZE if ARTICLES[work.kind].unit != EACH and work.size is None else None
    if work.length_m is None:
        return _NO_LENGTH
    if not (work.dn_mm or work.outside_mm):
        return _NO_DIAMETER
    return _TOO_DEEP if max(work.start_depth_m or 0, work.end_depth_m or 0) > DEEPEST_M else None
