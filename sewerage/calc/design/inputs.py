"""What the design adds to the check's inputs: prices, and the freedoms that it may take."""

from typing import Any, NamedTuple

import numpy as np

from calcnote import Inputs, Text, field
from costing.calc.items import Item
from costing.calc.prices.book import MOST_PRICES, Price, PriceBook
from sewerage.calc.inputs import CheckInputs

_PRICES = Text("Sizes and prices compared", "Diamètres et prix de comparaison")
_LAYING = Text("Laying", "Calage")


class Candidate(Inputs):
    diameter_mm: float = field(Text("Bore", "Diamètre intérieur"), "mm", ge=10, le=20_000)
    cost_per_m: float | None = field(
        Text("Price laid", "Prix posé"), "¤/m", default=None, ge=0, le=1e9
    )


# Indicative, on the scale of the Algerian dinar, for want of a price list. Only their ratios to
# the excavation matter.
_EXCAVATION_COST, _MANHOLE_COST, _DROP_COST = 600.0, 12_000.0, 15_000.0
_USUAL_MANHOLE_M, _USUAL_DROP_M = 3, 2  # at which a price list is read
_SIZES = (200, 250, 300, 400, 500, 600, 800, 1000, 1200, 1500, 1800, 2000, 2500)
_COSTS = (1700, 2100, 2600, 3600, 4800, 6200, 9800, 14_500, 20_000, 30_000, 42_000, 52_000, 80_000)
USUAL_CANDIDATES = [Candidate(diameter_mm=size) for size in _SIZES]
# What a cubic metre of trench takes. One about a metre wide has two square metres of wall to shore.
_TRENCH = {Item("excavation", size=3): 1, Item("backfill"): 1, Item("shoring"): 2}
_FROM_THE_LIST = Text(
    "A price left empty is that of the price list.",
    "Un prix laissé vide est celui de la base de prix.",
)


def _choice(label: Text, default: bool, **presentation: Any) -> Any:
    return field(label, default=default, group=_LAYING, **presentation)


def _structure_price(label: Text, unit: str, symbol: str) -> Any:
    shown: dict[str, Any] = {
        "help": _FROM_THE_LIST,
        "group": _PRICES,
        "when": {"price_manholes": (True,)},
    }
    return field(label, unit, default=None, ge=0, le=1e9, symbol=symbol, advanced=True, **shown)


class DesignInputs(CheckInputs):
    intermediate_drops: bool = _choice(
        Text("Optimise at intermediate manholes", "Optimiser aux regards intermédiaires"),
        False,
        initial=True,
        help=Text(
            "Slope and diameter may then change at each of them. Otherwise a pipe keeps one grade.",
            "Pente et diamètre peuvent alors y changer. Sinon, chaque tronçon garde une pente unique.",
        ),
    )
    match_crowns: bool = _choice(
        Text("No crown above those arriving", "Raccorder par la génératrice supérieure"),
        False,
        initial=True,
        help=Text(
            "Keeps a large pipe from backing up into a smaller one.",
            "Évite qu'une grosse conduite ne mette en charge une plus petite.",
        ),
    )
    allow_lifts: bool = _choice(
        Text("Lift where gravity cannot do", "Relever si le gravitaire est impossible"), True
    )
    storm_margin_percent: float = field(
        Text("Margin on the storm flows", "Marge sur les débits pluviaux"),
        "%",
        default=0.0,
        ge=0,
        le=300,
        help=Text(
            "Kept in the pipes' capacity, where the simulated storm puts them under pressure.",
            "Réservée dans la capacité des conduites, si la pluie simulée les met en charge.",
        ),
        group=_LAYING,
    )
    depth_step_m: float = field(
        Text("Step of the depths tried", "Pas des profondeurs essayées"),
        "m",
        default=0.01,
        ge=0.001,
        le=0.5,
        group=_LAYING,
        advanced=True,
    )
    excavation_per_m3: float | None = field(
        Text("Price of excavation", "Prix du terrassement"),
        "¤/m³",
        default=None,
        ge=0,
        le=1e9,
        symbol="p_t",
        help=Text(
            "Empty: excavation, backfill and shoring, from the price list.",
            "Vide : déblai, remblai et blindage, d'après la base de prix.",
        ),
        group=_PRICES,
    )
    trench_extra_width_m: float = field(
        Text("Trench width beyond the pipe", "Surlargeur de tranchée"),
        "m",
        default=0.6,
        ge=0,
        le=20,
        symbol="e",
        group=_PRICES,
    )
    price_manholes: bool = field(
        Text("Price manholes and drops too", "Chiffrer aussi les regards et les chutes"),
        default=False,
        initial=True,
        group=_PRICES,
    )
    manhole_per_m: float | None = _structure_price(
        Text("Manhole, by metre of depth", "Regard, par mètre de profondeur"), "¤/m", "p_r"
    )
    drop_each: float | None = _structure_price(
        Text("Price of a drop", "Prix d'une chute"), "¤", "p_c"
    )
    candidates: list[Candidate] = field(
        Text("Diameters on offer", "Diamètres disponibles"),
        default=USUAL_CANDIDATES,
        min_length=1,
        max_length=60,
        group=_PRICES,
        help=_FROM_THE_LIST,
    )
    price_list: list[Price] = field(
        Text("Price list", "Base de prix"),
        default=[],
        max_length=2 * MOST_PRICES,
        group=_PRICES,
        advanced=True,
        link=["price-list:prices"],
    )

    @property
    def least_diameter_mm(self) -> float:
        """A range of the user's own is taken whole, unless a least diameter is typed."""
        sizes = [row.diameter_mm for row in self.candidates]
        is_own = self.min_diameter_mm is None and set(sizes) != set(_SIZES)
        return min(sizes) if is_own else super().least_diameter_mm

    def costs(self) -> "Costs":
        """Typed prices, then the list's. A gap in the list follows the usual curve, on its scale."""
        book = PriceBook(self.price_list)

        def priced(typed: float | None, item: Item) -> float | None:
            quote = book.quote(item)
            return float(quote.price) if typed is None and quote else typed

        sizes = [row.diameter_mm for row in self.candidates]
        found = [
            priced(row.cost_per_m, Item("sewer", self.material, row.diameter_mm))
            for row in self.candidates
        ]
        listed = sum(count * (priced(None, item) or 0) for item, count in _TRENCH.items()) or None
        found.append(listed if self.excavation_per_m3 is None else self.excavation_per_m3)
        usual = [*np.interp(sizes, _SIZES, _COSTS).tolist(), _EXCAVATION_COST]
        ratios = [cost / guide for cost, guide in zip(found, usual, strict=True) if cost]
        scale = float(np.median(ratios)) if ratios and self.price_list else 1
        *pipes, digging = (
            scale * guide if cost is None else cost
            for cost, guide in zip(found, usual, strict=True)
        )
        cheapest_last = sorted(zip(sizes, pipes, strict=True), key=lambda row: -row[1])
        if not self.price_manholes:
            return Costs(dict(cheapest_last), digging, None in found)
        whole = priced(None, Item("manhole", size=_USUAL_MANHOLE_M))
        manhole = self.manhole_per_m
        if manhole is None and whole is not None:
            manhole = whole / _USUAL_MANHOLE_M
        drop = priced(self.drop_each, Item("drop", size=_USUAL_DROP_M))
        dearness = digging / _EXCAVATION_COST  # whatever the currency
        return Costs(
            dict(cheapest_last),
            digging,
            None in (*found, manhole, drop),
            dearness * _MANHOLE_COST if manhole is None else manhole,
            dearness * _DROP_COST if drop is None else drop,
        )


class Costs(NamedTuple):
    """`pipes` is by diameter in mm, the cheapest where one is listed twice."""

    pipes: dict[float, float]
    excavation: float
    indicative: bool
    manhole: float = 0  # of each metre of its depth
    drop: float = 0
