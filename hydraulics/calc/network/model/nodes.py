"""Junctions, fixed heads, tanks, and what is attached to a node."""

from typing import Literal

from calcnote import Inputs, Text, field, headers
from hydraulics.calc.network.model import columns, quality
from hydraulics.calc.network.model.columns import (
    flow,
    identifier,
    level,
    number,
    optional_reference,
)

_DEMAND = Text("Demand", "Débit soutiré")
_DEMAND_HEADERS = (
    "demand",
    "base demand",
    "demande",
    "demande de base",
    "débit",
    "débit nodal",
    "débit au nœud",
    "consommation",
    "soutirage",
    "q",
    "qn",
)
_PATTERN = Text("Demand pattern", "Courbe de modulation")
_CATEGORY = Text("Demand category", "Catégorie de demande")


class Point(Inputs):
    """What nodes and tanks share. They also share one set of identifiers."""

    id: str = identifier("node", "nœud", "noeud", "n° nœud", "numéro nœud", "junction", "node id")


class Node(Point):
    """A junction; with `head_m`, a source at a fixed head, which may have a demand of its own."""

    elevation_m: float | None = level(
        Text("Ground level", "Cote du terrain"),
        default=None,
        headers=headers.GROUND,
    )
    demand_l_s: float = flow(_DEMAND, default=0.0, headers=_DEMAND_HEADERS)
    head_m: float | None = level(
        Text("Fixed head", "Cote piézométrique imposée"),
        default=None,
        help=Text(
            "Only for a source: the water level of its reservoir.",
            "Pour une source seulement : la cote du plan d'eau de son réservoir.",
        ),
        headers=(
            *("head", "total head", "charge", "charge imposée", "charge totale"),
            *("cote imposée", "cote du plan d'eau"),
        ),
    )
    x: float | None = number(Text("X", "X"), default=None, headers=headers.X)
    y: float | None = number(Text("Y", "Y"), default=None, headers=headers.Y)
    pattern: str = optional_reference(
        _PATTERN, "patterns", advanced=True, headers=("pattern", "modulation")
    )
    category: str = columns.words(_CATEGORY)
    head_pattern: str = optional_reference(
        Text("Head pattern", "Modulation de la charge"), "patterns", advanced=True
    )
    emitter_l_s: float = number(
        Text("Emitter flow at 1 m", "Débit de l'émetteur sous 1 m"),
        "l/s",
        default=0.0,
        ge=0,
        advanced=True,
    )
    initial_quality: float = quality.initial()
    source_type: quality.SourceType | None = quality.source_type()
    source_strength: float = quality.source_strength()
    source_pattern: str = quality.source_pattern()
    tag: str = columns.tag()
    description: str = columns.description()

    @property
    def ground_m(self) -> float:
        """The level that pressure is measured from: a source without one is at its own head."""
        return (self.head_m or 0.0) if self.elevation_m is None else self.elevation_m


class Tank(Point):
    """Storage whose level varies. Levels are measured from its floor."""

    elevation_m: float = level(
        Text("Floor level", "Cote du radier"), headers=("elevation", "radier", "altitude", "cote")
    )
    initial_level_m: float = level(
        Text("Initial level", "Niveau initial"), ge=0, headers=("initlevel", "hauteur d'eau")
    )
    min_level_m: float = level(
        Text("Lowest level", "Niveau minimal"),
        default=0.0,
        ge=0,
        headers=("minlevel", "niveau min"),
    )
    max_level_m: float = level(
        Text("Highest level", "Niveau maximal"),
        ge=0,
        headers=("maxlevel", "niveau max", "trop-plein"),
    )
    diameter_m: float = level(Text("Diameter", "Diamètre"), ge=0)
    x: float | None = number(Text("X", "X"), default=None, headers=headers.X)
    y: float | None = number(Text("Y", "Y"), default=None, headers=headers.Y)
    min_volume_m3: float = number(
        Text("Volume at the lowest level", "Volume au niveau minimal"),
        "m³",
        default=0.0,
        ge=0,
        advanced=True,
    )
    volume_curve: str = optional_reference(
        Text("Volume curve", "Courbe de volume"), "curves", advanced=True
    )
    overflow: bool = field(Text("May overflow", "Peut déborder"), default=False, advanced=True)
    mixing: Literal["mixed", "2comp", "fifo", "lifo"] = field(
        Text("Mixing", "Modèle de mélange"),
        default="mixed",
        choices={
            "mixed": Text("Complete", "Parfait"),
            "2comp": Text("Two compartments", "Deux compartiments"),
            "fifo": Text("First in, first out", "Premier entré, premier sorti"),
            "lifo": Text("Last in, first out", "Dernier entré, premier sorti"),
        },
        advanced=True,
    )
    mixing_fraction: float | None = field(
        Text("Mixed fraction", "Fraction mélangée"), default=None, ge=0, le=1, advanced=True
    )
    bulk_coefficient: float | None = quality.bulk_coefficient()
    initial_quality: float = quality.initial()
    source_type: quality.SourceType | None = quality.source_type()
    source_strength: float = quality.source_strength()
    source_pattern: str = quality.source_pattern()
    tag: str = columns.tag()
    description: str = columns.description()


class Demand(Inputs):
    """A demand that adds to its node's own."""

    id: str = identifier()
    node: str = columns.reference(Text("Node", "Nœud"), "nodes", headers=("junction", "noeud"))
    demand_l_s: float = flow(_DEMAND, headers=_DEMAND_HEADERS)
    pattern: str = optional_reference(_PATTERN, "patterns", headers=("pattern", "modulation"))
    category: str = field(
        _CATEGORY,
        default="",
        max_length=columns.MOST_TEXT_LENGTH,
        headers=("category", "catégorie"),
    )


class MapLabel(Inputs):
    id: str = identifier()
    text: str = field(Text("Text", "Texte"), default="", max_length=columns.MOST_TEXT_LENGTH)
    x: float = number(Text("X", "X"))
    y: float = number(Text("Y", "Y"))
    anchor: str = optional_reference(Text("Anchor node", "Nœud d'ancrage"), columns.NODES)
