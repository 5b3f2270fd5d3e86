"""The inputs of `demand`."""

from typing import Literal

from calcnote import Inputs, Text, field, from_rule
from hydraulics.calc.demand import rules, symbols
from hydraulics.calc.demand.profiles import HOURLY_USE, PROFILE_NAMES, Share
from hydraulics.calc.demand.uses import Facility
from hydraulics.calc.population import growth
from hydraulics.calc.population.growth import Year
from hydraulics.calc.population.inputs import people_field, rate_field, year_field

_PEOPLE = growth.POPULATION
_USES = Text("Consumption", "Consommation")
_LOSSES = Text("Losses", "Pertes")
_PEAKS = Text("Peaks", "Pointes")
_SUPPLY = Text("Supply", "Adduction et ressources")
_OWN_GROWTH = {"growth_model": list(growth.LAW_NAMES)}
_EFFICIENCIES = {"loss_method": ["efficiencies"]}
_ALPHA_BETA = {"hourly_peak_method": ["alpha-beta"]}
ALLOWANCE = Text("Domestic allowance", "Dotation domestique")


class ProjectedYear(Inputs):
    year: int = year_field(growth.YEAR)
    population: float = field(_PEOPLE, "inh", gt=0, le=1e13)
    horizon: bool = field(Text("Horizon", "Horizon"), default=True)


class Resource(Inputs):
    name: str = field(Text("Resource", "Ressource"), default="", max_length=200, headers=["nom"])
    yield_l_s: float = field(Text("Yield", "Débit"), "l/s", ge=0, le=1e8)
    hours_per_day: float = field(
        Text("Working hours", "Durée"), "h/d", default=24, gt=0, le=24, headers=("worked",)
    )
    from_year: int | None = year_field(Text("From", "À partir de"), default=None)
    until_year: int | None = year_field(Text("Until", "Jusqu'en"), default=None)

    def mean_l_s(self, year: int) -> float:
        in_service = (self.from_year or year) <= year <= (self.until_year or year)
        return self.yield_l_s * self.hours_per_day / 24 if in_service else 0


class DemandInputs(Inputs):
    growth_model: Literal["projection", "geometric", "arithmetic", "saturation"] = field(
        Text("Future population", "Population future"),
        default="projection",
        choices={
            "projection": Text("From a population sheet or a table", "Fiche Population ou tableau"),
            **growth.LAW_NAMES,
        },
        group=_PEOPLE,
    )
    projection: list[ProjectedYear] = field(
        Text("Population year by year", "Population année par année"),
        default=[],
        max_length=growth.LONGEST_SPAN_YEARS + 1,
        initial=[{"year": 2025, "population": 10_000}, {"year": 2050, "population": 16_400}],
        link=["population:projection"],
        group=_PEOPLE,
        when={"growth_model": ["projection"]},
        help=Text(
            "When it is linked, the growth rate and the horizons are set on the population sheet.",
            "Quand elle est liée, le taux d'accroissement et les horizons se règlent sur la fiche Population.",
        ),
    )
    population: float | None = people_field(
        Text("Population in the base year", "Population de référence"),
        default=None,
        symbol="P_0",
        group=_PEOPLE,
        when=_OWN_GROWTH,
    )
    base_year: int | None = year_field(
        growth.BASE_YEAR, default=None, group=_PEOPLE, when=_OWN_GROWTH
    )
    growth_percent: float | None = rate_field(
        growth.GROWTH_RATE, default=None, symbol="τ", group=_PEOPLE, when=_OWN_GROWTH
    )
    saturation_population: float | None = people_field(
        growth.SATURATION,
        default=None,
        symbol="S",
        group=_PEOPLE,
        when={"growth_model": ["saturation"]},
    )
    horizons: list[Year] = field(
        growth.HORIZONS,
        default=[],
        max_length=growth.LONGEST_SPAN_YEARS + 1,
        group=_PEOPLE,
        when=_OWN_GROWTH,
        help=growth.HORIZONS_HELP,
    )

    per_capita_l_d: float | None = field(
        ALLOWANCE,
        "l/inh/d",
        default=None,
        gt=0,
        le=5000,
        symbol="q",
        group=_USES,
        help=Text(
            "Leave empty to take the project's rule for a town of this size.",
            "Laisser vide pour prendre la règle du projet selon la taille de l'agglomération.",
        ),
    )
    connection_percent: float = field(
        Text("Connection rate", "Taux de branchement"),
        "%",
        default=100,
        ge=0,
        le=100,
        symbol=symbols.CONNECTION,
        group=_USES,
        help=Text(
            "The others draw at standpipes.", "Les autres s'alimentent aux bornes-fontaines."
        ),
    )
    standpipe_l_d: float = from_rule(
        rules.STANDPIPE_ALLOWANCE, symbol=symbols.STANDPIPE_USE, group=_USES, advanced=True
    )
    rural_l_d: float = from_rule(rules.RURAL_ALLOWANCE, group=_USES, advanced=True)
    small_town_l_d: float = from_rule(rules.SMALL_TOWN_ALLOWANCE, group=_USES, advanced=True)
    town_l_d: float = from_rule(rules.TOWN_ALLOWANCE, group=_USES, advanced=True)
    city_l_d: float = from_rule(rules.CITY_ALLOWANCE, group=_USES, advanced=True)
    facilities: list[Facility] = field(
        Text("Other uses", "Autres usages"),
        default=[],
        max_length=1000,
        group=_USES,
        help=Text(
            "Schools, hospitals, industry, livestock. An empty unit demand takes the usual one of its kind.",
            "Écoles, hôpitaux, industrie, cheptel. Une dotation vide prend la valeur usuelle de sa nature.",
        ),
    )
    other_uses_percent: float = field(
        Text(
            "Unlisted uses, as a share of domestic use", "Usages non listés, en part du domestique"
        ),
        "%",
        default=0,
        ge=0,
        le=500,
        symbol="e",
        group=_USES,
        advanced=True,
    )

    loss_method: Literal["allowance", "efficiencies"] = field(
        Text("Losses taken as", "Prise en compte des pertes"),
        default="allowance",
        choices={
            "allowance": Text("An allowance", "Par majoration"),
            "efficiencies": Text("Efficiencies", "Par rendements"),
        },
        group=_LOSSES,
    )
    loss_allowance_percent: float = from_rule(
        rules.LOSS_ALLOWANCE, symbol="p", group=_LOSSES, when={"loss_method": ["allowance"]}
    )
    network_efficiency_percent: float = from_rule(
        rules.NETWORK_EFFICIENCY, symbol="η_r", group=_LOSSES, when=_EFFICIENCIES
    )
    transmission_efficiency_percent: float = field(
        Text("Efficiency of the mains", "Rendement de l'adduction"),
        "%",
        default=100,
        ge=10,
        le=100,
        symbol="η_a",
        group=_LOSSES,
        when=_EFFICIENCIES,
    )
    treatment_efficiency_percent: float = from_rule(
        rules.TREATMENT_EFFICIENCY, symbol="η_t", group=_LOSSES, when=_EFFICIENCIES
    )

    seasonal_peak_factor: float = field(
        Text("Seasonal peak factor", "Coefficient de pointe saisonnière"),
        default=1,
        ge=1,
        le=20,
        symbol="K_s",
        group=_PEAKS,
        advanced=True,
    )
    daily_peak_factor: float = from_rule(rules.DAILY_PEAK, symbol=symbols.DAILY_PEAK, group=_PEAKS)
    hourly_peak_method: Literal["given", "alpha-beta", "genie-rural", "mean-flow", "profile"] = (
        field(
            Text("Hourly peak", "Pointe horaire"),
            default="given",
            choices={
                "given": Text("Given factor", "Coefficient donné"),
                "alpha-beta": Text("αmax·βmax", "αmax·βmax"),
                "genie-rural": Text(
                    "1.5 + 2.5/√Q, on the peak day (m³/h)",
                    "1,5 + 2,5/√Q, sur le jour de pointe (m³/h)",
                ),
                "mean-flow": Text(
                    "1.5 + 2.5/√Q, on the mean day (l/s)", "1,5 + 2,5/√Q, sur le jour moyen (l/s)"
                ),
                "profile": Text("Peak of the hourly profile", "Pointe de la répartition horaire"),
            },
            group=_PEAKS,
        )
    )
    hourly_peak_factor: float = from_rule(
        rules.HOURLY_PEAK, symbol="K_h", group=_PEAKS, when={"hourly_peak_method": ["given"]}
    )
    alpha_max: float = field(
        Text("Comfort factor, peak hour", "Coefficient de confort, heure de pointe"),
        default=1.3,
        ge=1,
        le=3,
        usual=(1.2, 1.4),
        symbol="α_max",
        group=_PEAKS,
        when=_ALPHA_BETA,
    )
    alpha_min: float = field(
        Text("Comfort factor, slack hour", "Coefficient de confort, heure creuse"),
        default=0.5,
        ge=0,
        le=1,
        usual=(0.4, 0.6),
        symbol="α_min",
        group=_PEAKS,
        when=_ALPHA_BETA,
    )
    hourly_profile: Literal[
        "by-size", "rural", "small-town", "town", "large-town", "city", "custom"
    ] = field(
        Text("Hourly profile", "Répartition horaire"),
        default="by-size",
        choices={
            "by-size": Text("By the size of the town", "Selon la taille de l'agglomération"),
            **PROFILE_NAMES,
            "custom": Text("Typed", "Saisie"),
        },
        group=_PEAKS,
    )
    hourly_use_percent: list[Share] = field(
        HOURLY_USE,
        "%",
        default=[],
        max_length=100,
        group=_PEAKS,
        when={"hourly_profile": ["custom"]},
        help=Text("24 values, from 0–1 h onwards.", "24 valeurs, à partir de 0–1 h."),
    )

    supply_hours: int = field(
        Text("Hours of supply a day", "Durée journalière d'adduction"),
        "h",
        default=24,
        ge=1,
        le=24,
        symbol="T",
        group=_SUPPLY,
    )
    supply_start_hour: int = field(
        Text("Supply starts at", "Heure de début de l'adduction"),
        "h",
        default=22,
        ge=0,
        le=23,
        group=_SUPPLY,
        advanced=True,
    )
    first_service_year: int | None = year_field(
        Text("First year of service", "Année de mise en service"),
        default=None,
        group=_SUPPLY,
        advanced=True,
        help=Text(
            "Yearly volumes and the balance start then. Empty: the base year.",
            "Début des volumes annuels et du bilan. Vide : l'année de référence.",
        ),
    )
    resources: list[Resource] = field(
        Text("Resources", "Ressources"), default=[], max_length=200, group=_SUPPLY
    )
