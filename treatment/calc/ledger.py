"""What the stages record as they are computed, for the summaries that follow them."""

from dataclasses import dataclass, field
from math import pi

from calcnote import Text
from treatment.calc.streams import Stream


@dataclass(frozen=True)
class Structure:
    """`count` like units, in metres. A round one has no `length`, and `width` is its diameter."""

    key: str
    name: Text
    count: int
    width: float
    length: float | None
    depth: float
    bank: float = 0  # the earthworks that a pond takes on each side

    @property
    def area(self) -> float:
        return self.width * (pi * self.width / 4 if self.length is None else self.length)

    @property
    def footprint(self) -> float:
        """With its banks."""
        if self.length is None:
            return self.area
        return (self.width + 2 * self.bank) * (self.length + 2 * self.bank)

    @property
    def volume(self) -> float:
        return self.area * self.depth


@dataclass(frozen=True)
class Machine:
    """`count` like machines, standby included, and the energy that they use together."""

    kind: str  # of costing
    name: Text
    count: int
    power_kw: float
    energy_kwh_d: float
    size: float | None = None  # what it is priced by, where that is not its power


@dataclass(frozen=True)
class Supply:
    """A chemical bought, or a waste carried away."""

    key: str
    name: Text
    per_day: float
    unit: str


@dataclass(frozen=True)
class Drop:
    """The fall from the water of a structure to that of the next, at the greatest flow."""

    structure: Structure
    metres: float
    loss: float  # its own part: the head on its outlet weir, or the loss through it
    weir: tuple[float, float] | None  # the flow in m³/h, and the length of the crest


@dataclass(frozen=True)
class Passage:
    """A box of the process diagram, and what leaves it along its line."""

    key: str
    name: Text
    outflow: Stream
    side: Stream | None = None  # sludge drawn from the water, or liquor from the sludge


@dataclass
class Ledger:
    structures: list[Structure] = field(default_factory=list)
    machines: list[Machine] = field(default_factory=list)
    supplies: list[Supply] = field(default_factory=list)
    drops: list[Drop] = field(default_factory=list)
    water: list[Passage] = field(default_factory=list)
    sludge: list[Passage] = field(default_factory=list)
    # Across the plant's fence, or formed and destroyed within it: the terms of the balance.
    entering: list[tuple[Text, Stream]] = field(default_factory=list)
    leaving: list[tuple[Text, Stream]] = field(default_factory=list)

    def structure(self, key: str) -> Structure | None:
        return next((item for item in self.structures if item.key == key), None)

    def react(self, label: Text, solids_kg_d: float) -> None:
        """Solids formed, or destroyed if negative."""
        side = self.entering if solids_kg_d >= 0 else self.leaving
        side.append((label, Stream(solids=abs(solids_kg_d))))
