"""What the quantities are taken from."""

from typing import Any

from calcnote import Inputs, Text, field, from_rule
from costing.calc import rules
from costing.calc.items import QUANTITY, ItemRow, Service, service_field
from costing.calc.works import WORKS, Work
from hydraulics.calc.network.rules import COVER

MOST_WORKS = 300_000
GROUND = Text("Ground", "Terrain")
TRENCH = Text("Trench", "Tranchée")
ALLOWANCES = Text("Network equipment", "Équipement des réseaux")
BY_HAND = Text("Additions and corrections", "Ajouts et corrections")
ROCK = Text("Share of rock", "Part de rocher")
ROAD = Text("Share under roads", "Part sous chaussée")
REUSABLE = Text("Soil fit for backfill", "Déblais réutilisables")


def _share(label: Text, default: float | None, **options: Any) -> Any:
    return field(label, "%", default=default, ge=0, le=100, **options)


def _spacing(label: Text, default: float) -> Any:
    hint = Text("0 for none.", "0 pour n'en compter aucun.")
    return field(label, "m", default=default, ge=0, le=1e5, group=ALLOWANCES, help=hint)


class Ground(Inputs):
    """The ground of a sheet's pipes, or of one of them. An empty share stays the general one."""

    sheet: str = field(Text("Sheet", "Fiche"), default="", max_length=200)
    element: str = field(Text("Element", "Élément"), default="", max_length=200)
    rock_percent: float | None = _share(ROCK, None)
    road_percent: float | None = _share(ROAD, None)
    reusable_percent: float | None = _share(REUSABLE, None)


class Override(ItemRow):
    """Replaces the quantity of the one line that its filled columns match."""

    quantity: float = field(QUANTITY, ge=0, le=1e12)
    reason: str = field(Text("Reason", "Motif"), default="", max_length=200)
    service: Service | None = service_field(default=None)


class QuantitiesInputs(Inputs):
    earthworks: bool = field(
        Text("Measure the trenches", "Métrer les terrassements"),
        default=True,
        group=GROUND,
        help=Text(
            "Untick when the price of the pipes includes them.",
            "À décocher si le prix des conduites les comprend.",
        ),
    )
    rock_percent: float = _share(ROCK, 0, symbol="r", group=GROUND)
    road_percent: float = _share(ROAD, 0, symbol="c", group=GROUND)
    reusable_percent: float = _share(REUSABLE, 100, symbol="u", group=GROUND)
    bulking_percent: float = _share(
        Text("Bulking of spoil", "Foisonnement"), 25, symbol="f", group=GROUND
    )
    grounds: list[Ground] = field(
        Text("Ground by sheet or by pipe", "Terrain par fiche ou par tronçon"),
        default=[],
        max_length=20_000,
        group=GROUND,
        advanced=True,
    )
    cover_m: float = from_rule(COVER, symbol="h_c", group=TRENCH)
    bedding_m: float = from_rule(rules.BEDDING, symbol="e_l", group=TRENCH)
    surround_m: float = from_rule(rules.SURROUND, symbol="e_e", group=TRENCH)
    clearance_m: float = from_rule(rules.CLEARANCE, symbol="a", group=TRENCH)
    shoring_depth_m: float = from_rule(rules.SHORING_DEPTH, symbol="h_b", group=TRENCH)
    batter: float = field(
        Text("Slope of the sides", "Fruit des talus"),
        "m/m",
        default=0,
        ge=0,
        le=3,
        symbol="m",
        group=TRENCH,
        advanced=True,
        help=Text(
            "Horizontal over vertical. Sloped sides are not shored.",
            "Horizontal sur vertical. Une fouille talutée n'est pas blindée.",
        ),
    )
    road_thickness_m: float = field(
        Text("Thickness of the road", "Épaisseur de la chaussée"),
        "m",
        default=0.3,
        ge=0,
        le=2,
        symbol="e_c",
        group=TRENCH,
        advanced=True,
    )
    road_overlap_m: float = field(
        Text("Road repair beyond each edge", "Surlargeur de réfection, par côté"),
        "m",
        default=0.1,
        ge=0,
        le=5,
        symbol="s",
        group=TRENCH,
        advanced=True,
    )
    valve_spacing_m: float = _spacing(Text("One valve every", "Une vanne tous les"), 500)
    hydrant_spacing_m: float = _spacing(
        Text("One hydrant every", "Un poteau d'incendie tous les"), 300
    )
    hydrant_least_dn_mm: float = field(
        Text("Hydrants on pipes from DN", "Poteaux sur les conduites à partir du DN"),
        "mm",
        default=100,
        ge=0,
        le=1000,
        group=ALLOWANCES,
        advanced=True,
    )
    gully_spacing_m: float = _spacing(Text("One gully every", "Un avaloir tous les"), 0)
    population: float | None = field(
        Text("Population at the start", "Population à la mise en service"),
        "inh",
        default=None,
        ge=0,
        le=1e8,
        symbol="P",
        group=ALLOWANCES,
        link=["population:base_population", "demand:design.population"],
    )
    connected_percent: float = _share(
        Text("Share to connect", "Part à raccorder"),
        100,
        symbol="t",
        group=ALLOWANCES,
        link=["demand:connection_percent"],
    )
    people_per_connection: float = field(
        Text("People per connection", "Habitants par branchement"),
        "inh",
        default=6,
        ge=1,
        le=10_000,
        symbol="p",
        group=ALLOWANCES,
    )
    extra_works: list[Work] = field(
        Text("Works that no sheet gives", "Ouvrages hors fiches"),
        default=[],
        max_length=5000,
        group=BY_HAND,
        advanced=True,
    )
    overrides: list[Override] = field(
        Text("Imposed quantities", "Quantités imposées"),
        default=[],
        max_length=1000,
        group=BY_HAND,
        advanced=True,
    )
    works: list[Work] = field(
        WORKS, default=[], max_length=MOST_WORKS, gather="works", group=BY_HAND, advanced=True
    )
