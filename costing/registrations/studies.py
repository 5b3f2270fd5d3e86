"""The last sheets of every template and example: quantities, estimate and cost of water."""

from typing import Any

from calcnote import Text
from projects.study.blueprints import Layout, part_of

_STUDY = Text("Study of the village", "Étude du douar")
_INCLUDED = Text("Included in the pipe or the pump", "Compris dans la conduite ou la pompe")


def _measured_and_priced(layout: Layout, **quantities: Any) -> None:
    layout.sheet("quantities", "quantities", inputs=quantities)
    layout.sheet("estimate", "estimate")


@part_of("town-supply", "transmission-main", "gravity-transmission", "village-supply", order=90)
def supply_costs(layout: Layout) -> None:
    _measured_and_priced(layout)
    layout.sheet("water-cost", "water-cost")


@part_of("sewerage-plant", order=90)
def sewerage_costs(layout: Layout) -> None:
    _measured_and_priced(layout)
    _cost_of_sewerage(layout)


@part_of("town-supply", "village-supply", order=91)
def tariff(layout: Layout) -> None:
    layout.sheet("tariff", "tariff")


def _cost_of_sewerage(layout: Layout, **choices: Any) -> None:
    """The volumes are the plant's, or else four fifths of the water consumed."""
    layout.sheet(
        "sewerage-cost",
        "water-cost",
        Text("Cost of the water treated", "Prix de revient de l'eau épurée"),
        {"scope": "sewerage", "volume_percent": 80, **choices},
        {"yearly_volumes_m3": "demand:yearly_consumption_m3"},
    )


@part_of("bordj", order=90)
def bordj_costs(layout: Layout) -> None:
    """Its people live in blocks of flats, of some ten dwellings to a connection."""
    _measured_and_priced(
        layout, rock_percent=10, road_percent=30, gully_spacing_m=40, people_per_connection=70
    )
    layout.sheet(
        "water-cost",
        "water-cost",
        Text("Cost of the water supplied", "Prix de revient de l'eau distribuée"),
        {"scope": "supply", "staff_per_year": 4_800_000, "residual_value": True},
    )
    layout.sheet("tariff", "tariff", inputs={"people": 7})
    # The plant serves the whole town, and not the district alone.
    _cost_of_sewerage(layout, population=143_853, staff_per_year=7_200_000, residual_value=True)


@part_of("guelma", order=90)
def guelma_costs(layout: Layout) -> None:
    """The pipes cost what their diameters were chosen on, and carry only what the boreholes lack."""
    sized = next(s for s in layout.sheets.values() if s.calculation == "economic-diameter")
    prices = [
        {"code": "pipe", "size": row["diameter_mm"], "unit_price": row["cost_per_m"]}
        for row in sized.inputs["candidates"]
    ]
    layout.sheet("quantities", "quantities", inputs={"rock_percent": 20, "road_percent": 5})
    layout.sheet("estimate", "estimate", inputs={"own_prices": prices})
    boreholes = layout.sheets["flow"].inputs["other_supply_l_s"]
    choices = {"other_supply_l_s": boreholes, "staff_per_year": 14_400_000, "residual_value": True}
    layout.sheet("water-cost", "water-cost", inputs=choices)


_VILLAGE_PRICES = {
    "borehole": 2500,
    "submersible-pump": 80_000,
    "generator": 35_000,
    "pump-house": 30_000,
    "pipe": 50,
    "standpipe": 20_000,
    "water-tower": 100_000,
    "electricity": 1.2,
}
_IN_OTHER_PRICES = ("air-valve", "washout", "valve-chamber", "switchgear", "cable", "air-vessel")
_VILLAGE_PIPE_MM = 75
_VILLAGE_UPKEEP_PERCENT = {"wells": 0.1, "civil": 0.3, "pipes": 0.3, "machines": 0.5}


@part_of("chichaoua", order=5)
def chichaoua_prices(layout: Layout) -> None:
    """Ahead of the pumps, whose sheets would bring an empty price list."""
    prices = [
        {
            "code": code,
            "size": _VILLAGE_PIPE_MM if code == "pipe" else None,
            "unit_price": price,
            "currency": "MAD",
            "source": _STUDY if price else _INCLUDED,
        }
        for code, price in (_VILLAGE_PRICES | dict.fromkeys(_IN_OTHER_PRICES, 0)).items()
    ]
    layout.sheet("price-list", "price-list", inputs={"prices": prices})


@part_of("chichaoua", order=90)
def chichaoua_costs(layout: Layout) -> None:
    """Its prices are all-inclusive: trenches, fittings and tax are in them."""
    borehole = {"kind": "borehole", "size": 120}
    layout.sheet(
        "quantities", "quantities", inputs={"earthworks": False, "extra_works": [borehole]}
    )
    markups = ("fittings_percent", "contingencies_percent", "studies_percent", "vat_percent")
    layout.sheet("estimate", "estimate", inputs=dict.fromkeys(markups, 0))
    wear = [
        {"nature": nature, "upkeep_percent": percent}
        for nature, percent in _VILLAGE_UPKEEP_PERCENT.items()
    ]
    layout.sheet("water-cost", "water-cost", inputs={"wear": wear, "staff_per_year": 12_000})
    layout.sheet("tariff", "tariff")
