"""The investments, volumes and running costs behind the cost of water."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from calcnote import Inputs, Label, Text, field, from_rule
from costing.calc import items, rules
from costing.calc.estimate.inputs import NATURE, NATURE_NAMES, YEAR, NatureKey
from costing.calc.items import CONSUMABLES, SERVICES, Lot, Service
from costing.calc.kinds import LOTS, NATURES
from costing.calc.money import currency_field, money_field, row_currency_field
from costing.calc.prices.sheet import RUNNING_PRICES
from costing.calc.works import DRAWN_PUMPS, RUNNING, Running

MOST_YEARS = 100
MOST_ASSETS = 500
ASSETS = Text("Investments", "Investissements")
EXTRA_ASSETS = Text("Other investments", "Autres investissements")
VOLUMES = Text("Volumes", "Volumes")
OPERATION = Text("Operation", "Exploitation")
DISCOUNTING = Text("Discounting", "Actualisation")
LIFETIME = Text("Lifetime", "Durée de vie")
UPKEEP = Text("Yearly upkeep", "Entretien annuel")
SCOPES = {"all": Text("All the works", "Tous les ouvrages"), **SERVICES}


class Asset(Inputs):
    name: str = field(items.DESCRIPTION, default="", max_length=200, headers=("name", "nom"))
    cost: Decimal = money_field(Text("Cost", "Coût"), headers=("montant", "amount"))
    upkeep_percent: float = field(UPKEEP, "%", default=0, ge=0, le=100)
    lifetime_years: int = field(LIFETIME, "yr", ge=1, le=1000)
    year: int = field(YEAR, default=0, ge=0, le=MOST_YEARS)
    service: Service | None = items.service_field(default=None)
    lot: Lot | None = items.lot_field(default=None, advanced=True)
    nature: NatureKey | None = field(NATURE, default=None, choices=NATURE_NAMES, advanced=True)
    currency: str = row_currency_field()
    incomplete: bool = field(Text("Lacks prices", "Prix manquants"), default=False, advanced=True)
    illustrative: bool = field(Text("Illustrative", "Indicatif"), default=False, advanced=True)
    with_vat: bool = field(Text("VAT included", "TVA comprise"), default=False, advanced=True)

    @property
    def label(self) -> Label:
        return self.name or LOTS.get(self.lot or "", ASSETS)


class Wear(Inputs):
    """Changes the lifetime or upkeep that an estimate gives to one nature of works."""

    nature: NatureKey = field(NATURE, choices=NATURE_NAMES)
    lifetime_years: int | None = field(LIFETIME, "yr", default=None, ge=1, le=1000)
    upkeep_percent: float | None = field(UPKEEP, "%", default=None, ge=0, le=100)


def _price(code: str) -> Any:
    article = CONSUMABLES[code]
    return money_field(
        article.label,
        f"¤/{article.unit}",
        default=None,
        link=[f"price-list:{RUNNING_PRICES[code]}"],
        group=OPERATION,
        advanced=code != "electricity",
    )


def _drift(label: Text, **options: Any) -> Any:
    return field(label, "%/yr", default=0, ge=-20, le=50, group=DISCOUNTING, **options)


class WaterCostInputs(Inputs):
    scope: Literal["all", "supply", "sewerage"] = field(
        Text("Works counted", "Ouvrages comptés"), default="all", choices=SCOPES, group=ASSETS
    )
    assets: list[Asset] = field(
        ASSETS,
        max_length=MOST_ASSETS,
        link=["estimate:assets"],
        group=ASSETS,
        initial=[{"lot": "pipes", "cost": 1_000_000, "upkeep_percent": 0.5, "lifetime_years": 40}],
    )
    extra_assets: list[Asset] = field(
        EXTRA_ASSETS, default=[], max_length=MOST_ASSETS, group=ASSETS, advanced=True
    )
    wear: list[Wear] = field(
        Text("Lifetimes and upkeep", "Durées de vie et entretien"),
        default=[],
        max_length=len(NATURES),
        group=ASSETS,
        advanced=True,
    )
    yearly_volumes_m3: list[Annotated[float, Field(ge=0, le=1e12)]] = field(
        Text("Volume of each year", "Volume de chaque année"),
        "m³",
        min_length=1,
        max_length=MOST_YEARS,
        link=["demand:yearly_volumes_m3"],
        initial=[100_000] * 20,
        group=VOLUMES,
    )
    other_supply_l_s: float = field(
        Text("Supplied by other resources", "Apport des autres ressources"),
        "l/s",
        default=0,
        ge=0,
        le=1e6,
        group=VOLUMES,
        advanced=True,
        help=Text(
            "Taken off each year's volume: this water does not pass through the works.",
            "Déduit du volume de chaque année : cette eau ne passe pas par les ouvrages.",
        ),
    )
    volume_percent: float = field(
        Text("Share of these volumes", "Part retenue de ces volumes"),
        "%",
        default=100,
        ge=1,
        le=500,
        group=VOLUMES,
        help=Text(
            "For sewerage, the share that reaches the treatment plant.",
            "En assainissement, la part qui parvient à la station d'épuration.",
        ),
    )
    upstream_efficiency_percent: float = field(
        Text("Efficiency from source to network", "Rendement de la ressource au réseau"),
        "%",
        default=100,
        ge=1,
        le=100,
        link=["demand:upstream_efficiency_percent"],
        when={"scope": ["all", "supply"]},
        group=VOLUMES,
        advanced=True,
        help=Text(
            "The pumps also lift what the treatment and the mains lose.",
            "Les pompes relèvent aussi ce que perdent le traitement et l'adduction.",
        ),
    )
    treated_m3_yr: float | None = field(
        Text("Treated at the horizon", "Volume épuré à l'horizon"),
        "m³/yr",
        default=None,
        ge=1,
        le=1e12,
        link=["treatment-plant:treated_m3_yr"],
        when={"scope": ["sewerage"]},
        group=VOLUMES,
        help=Text(
            "Replaces the share: the volumes are scaled so that the greatest is this one.",
            "Remplace la part retenue : les volumes sont ajustés pour culminer à celui-ci.",
        ),
    )
    population: float | None = field(
        Text("Population", "Population"),
        "inh",
        default=None,
        ge=0,
        le=1e9,
        symbol="P",
        link=["demand:design.population", "population:population"],
        group=VOLUMES,
    )
    staff_per_year: Decimal = money_field(
        Text("Staff", "Personnel"), "¤/yr", default=Decimal(0), group=OPERATION
    )
    other_per_year: Decimal = money_field(
        Text("Other fixed costs", "Autres frais fixes"), "¤/yr", default=Decimal(0), group=OPERATION
    )
    energy_kwh_m3: float = field(
        Text("Energy not given by a sheet", "Énergie hors fiches"),
        "kWh/m³",
        default=0,
        ge=0,
        le=1000,
        group=OPERATION,
        help=Text(
            "Added to what the pumps and the plant of the variant consume.",
            "S'ajoute à ce que consomment les pompes et la station de la variante.",
        ),
    )
    chemicals_per_m3: Decimal = money_field(
        Text("Chemicals not given by a sheet", "Réactifs hors fiches"),
        "¤/m³",
        default=Decimal(0),
        group=OPERATION,
        advanced=True,
    )
    price_per_kwh: Decimal | None = _price("electricity")
    price_per_litre: Decimal | None = _price("diesel")
    chlorine_per_kg: Decimal | None = _price("chlorine")
    coagulant_per_kg: Decimal | None = _price("coagulant")
    polymer_per_kg: Decimal | None = _price("polymer")
    sludge_per_t: Decimal | None = _price("sludge")
    running: list[Running] = field(
        RUNNING, default=[], max_length=2000, gather="running", group=OPERATION, advanced=True
    )
    sewerage_sheets: list[Annotated[str, Field(max_length=200)]] = field(
        Text("Sewerage sheets", "Fiches d'assainissement"),
        default=[],
        max_length=1000,
        link=["quantities:sewerage_sheets"],
        when={"scope": ["supply", "sewerage"]},
        group=OPERATION,
        advanced=True,
    )
    drawn_pumps: list[Annotated[str, Field(max_length=200)]] = field(
        DRAWN_PUMPS,
        default=[],
        max_length=1000,
        link=["quantities:drawn_pumps"],
        when={"scope": ["all", "supply"]},
        group=OPERATION,
        advanced=True,
    )
    reference_discount_percent: float = from_rule(rules.DISCOUNT, group=DISCOUNTING)
    discount_percent: list[Annotated[float, Field(ge=0, le=100)]] = field(
        Text("Discount rates", "Taux d'actualisation"),
        "%",
        default=[],
        max_length=12,
        group=DISCOUNTING,
        help=Text(
            "Empty: the rate above, then 2 and 4 points more. The first is the reference.",
            "Vide : le taux ci-dessus, puis 2 et 4 points de plus. Le premier sert de référence.",
        ),
    )
    inflation_percent: float = _drift(
        Text("Inflation", "Inflation"),
        symbol="i",
        help=Text(
            "With inflation, the discount rates must include it.",
            "Avec une inflation, les taux d'actualisation doivent l'inclure.",
        ),
    )
    energy_drift_percent: float = _drift(
        Text("Rise of energy above inflation", "Dérive du prix de l'énergie"), advanced=True
    )
    residual_value: bool = field(
        Text("Deduct the residual value", "Déduire la valeur résiduelle"),
        default=False,
        group=DISCOUNTING,
    )
    currency: str = currency_field(DISCOUNTING)

    @property
    def rates(self) -> list[float]:
        """The discount rates, each once, the reference first."""
        usual = (round(self.reference_discount_percent + more, 9) for more in (0, 2, 4))
        return list(dict.fromkeys(abs(rate) for rate in self.discount_percent or usual))
