"""The rows in which a calculation says what it builds and what it consumes.

Register with `gives=("works", "running")`, or one of them, and end with:

    give_works(note, [
        work("pipe", "P1", length_m=250, material="PE100", dn_mm=110, pressure_class_bar=10),
        work("tank", "R1", count=2, size=500),
    ])
    give_running(note, [running("SP1", energy_kwh=84_000, volume_m3=210_000)])

Costing gathers the rows of a whole variant, so each thing is given by one sheet only, and what
exists already is left out. Trenches, and allowances for fittings, follow from the pipes.
`costing.calc.kinds` lists the kinds, with the unit of each one's `size`.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from calcnote import Inputs, NoteBuilder, Text, field
from costing.calc.kinds import KINDS

Row = dict[str, Any]
WORKS = Text("Works to build", "Ouvrages à réaliser")
DRAWN_PUMPS = Text(
    "Pumps that are only drawn in a network", "Pompes seulement dessinées dans un réseau"
)
RUNNING = Text("Yearly consumption", "Consommations annuelles")
if TYPE_CHECKING:
    KindKey = str
else:
    KindKey = Literal[tuple(KINDS)]


def _name(label: Text) -> Any:
    return field(label, default="", max_length=200)


def _measure(label: Text, unit: str, most: float, least: float = 0) -> Any:
    return field(label, unit, default=None, ge=least, le=most)


def _yearly(label: Text, unit: str) -> Any:
    return field(label, unit, default=0, ge=0, le=1e12)


class Work(Inputs):
    """One element, or `count` identical ones."""

    # The name of the sheet that gave the row; the gathering fills it in.
    sheet: str = _name(Text("Sheet", "Fiche"))
    # The id that the user knows it by: "P12", "R3", "0+000 – 1+250".
    element: str = _name(Text("Element", "Élément"))
    kind: KindKey = field(
        Text("Kind", "Nature"), choices={key: kind.label for key, kind in KINDS.items()}
    )
    # Standby units included. Pipes: the number laid side by side in one trench.
    count: float = field(Text("Number", "Nombre"), default=1, ge=0, le=1e7)
    # Pipes and sewers: of one pipe, along its axis.
    length_m: float | None = _measure(Text("Length", "Longueur"), "m", 1e7)
    # As the pipe catalogue spells it; empty if unknown.
    material: str = _name(Text("Material", "Matériau"))
    # The size that it is ordered by (the outside diameter of plastics), or else the bore.
    # Air valves and washouts: their own size. Egg-shaped and box sewers: the inside width.
    dn_mm: float | None = _measure(Text("Nominal diameter", "Diamètre nominal"), "mm", 2e4)
    # Sets the trench; the nominal diameter stands in for it.
    outside_mm: float | None = _measure(Text("Outside diameter", "Diamètre extérieur"), "mm", 2e4)
    # Lies under the invert. Left empty: half of what the outside diameter has over the nominal.
    wall_mm: float | None = _measure(Text("Wall", "Épaisseur"), "mm", 2e3)
    # Sections that are not circular: the outside height.
    height_mm: float | None = _measure(Text("Outside height", "Hauteur extérieure"), "mm", 2e4)
    pressure_class_bar: float | None = _measure(Text("PN", "PN"), "bar", 1000)
    # From the ground to the invert. Without them the pipe lies at the usual cover.
    start_depth_m: float | None = _measure(Text("Start depth", "Profondeur amont"), "m", 1e4, -1e4)
    end_depth_m: float | None = _measure(Text("End depth", "Profondeur aval"), "m", 1e4, -1e4)
    # A pipe that serves houses: it earns allowances of valves, hydrants and connections.
    distribution: bool = field(Text("Distribution", "Distribution"), default=False)
    # Of one unit, in its kind's unit: a tank's volume, a motor's rating, a manhole's depth.
    size: float | None = _measure(Text("Size", "Taille"), "", 1e9)
    # The `element` of a pump drawn in a network, which this sheet costs in its place.
    replaces: str = _name(Text("Replaces", "Remplace"))


class Running(Inputs):
    """What one installation consumes in a year in which it handles `volume_m3`."""

    sheet: str = _name(Text("Sheet", "Fiche"))
    element: str = _name(Text("Element", "Élément"))
    # Consumption is scaled to each year's volume; zero means that it is the same every year.
    volume_m3: float = _yearly(Text("Volume", "Volume"), "m³/yr")
    # Bought from the grid, net of what the site generates.
    energy_kwh: float = _yearly(Text("Electricity", "Électricité"), "kWh/yr")
    # The bill for `energy_kwh`, only from a sheet that knows the tariff hour by hour.
    energy_cost: float | None = _measure(Text("Energy bill", "Facture d'énergie"), "¤/yr", 1e15)
    fuel_l: float = _yearly(Text("Diesel", "Gazole"), "l/yr")
    # As active chlorine.
    chlorine_kg: float = _yearly(Text("Chlorine", "Chlore"), "kg/yr")
    # Iron or aluminium salt, as delivered.
    coagulant_kg: float = _yearly(Text("Coagulant", "Coagulant"), "kg/yr")
    polymer_kg: float = _yearly(Text("Polymer", "Polymère"), "kg/yr")
    # Wet tonnes carted away, screenings and grit included.
    sludge_t: float = _yearly(Text("Sludge and waste", "Boues et déchets"), "t/yr")


def work(kind: str, element: str = "", **measures: float | str | None) -> Row:
    """A `Work` as plain data, which costs a microsecond: it is validated where it is gathered."""
    if kind not in KINDS:
        raise ValueError(f"unknown kind of work: {kind}")
    return _row(_WORK_FIELDS, {"kind": kind, "element": element}, measures)


def running(element: str = "", **yearly: float | None) -> Row:
    return _row(_RUNNING_FIELDS, {"element": element}, yearly)


def give_works(note: NoteBuilder, rows: Iterable[Row | Work]) -> None:
    note.result("works", rows, WORKS)


def give_running(note: NoteBuilder, rows: Iterable[Row | Running]) -> None:
    note.result("running", rows, RUNNING)


_WORK_FIELDS = frozenset(Work.model_fields)
_RUNNING_FIELDS = frozenset(Running.model_fields)


def _row(known: frozenset[str], row: Row, values: Row) -> Row:
    if not known.issuperset(values):
        raise ValueError(f"unknown columns: {sorted(values.keys() - known)}")
    return row | {name: value for name, value in values.items() if value is not None}
