"""The diameters that a pumped main may take, and what each costs in a year."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from calcnote import InputError, Inputs, Label, Quantity, Text, field, from_rule
from calcnote.expression import Expr, symbol
from costing.calc.rules import DISCOUNT
from hydraulics.calc.catalogue import (
    MATERIAL_NAMES,
    CataloguePipe,
    Material,
    catalogue_field,
    material_field,
    series,
    with_illustrative_prices,
)
from hydraulics.calc.headloss import FrictionInputs
from hydraulics.calc.mains import rules, words
from hydraulics.calc.mains.fields import (
    FLOW_SOURCES,
    flow_field,
    length_field,
    span_losses,
    velocity_of,
)
from hydraulics.calc.mains.laying import Floats
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    MOST_POINTS,
    SUMMITS,
    TAPPINGS,
    Summit,
    Tapping,
    column,
    size_field,
)
from hydraulics.calc.pumps.motors import power_kw

PRICE = Text("Price, supplied and laid", "Prix fourni et posé")
_COSTS = Text("Costs", "Coûts")
_PIPES = Text("Pipes to compare", "Tuyaux à comparer")
_SHOWN_OUTSIDE_LIMITS = 2  # catalogue sizes kept on each side of the velocity limits


class Candidate(Inputs):
    diameter_mm: float = size_field(words.BORE)
    cost_per_m: Decimal = field(PRICE, "¤/m", ge=0, le=1e9)


class _Main(Inputs):
    flow_l_s: float = flow_field(FLOW_SOURCES)
    length_m: float = length_field(["main-route:length_m"])
    static_head_m: float = field(
        words.STATIC_HEAD,
        "m",
        ge=-5000,
        le=5000,
        initial=60,
        symbol="H_g",
        group=words.MAIN,
        link=["main-route:static_head_m"],
    )
    dip_m: float = field(
        Text("Lowest point, below the suction level", "Point bas, sous le plan d'aspiration"),
        "m",
        default=0,
        ge=-25_000,
        le=25_000,
        symbol="h_b",
        group=words.MAIN,
        advanced=True,
        link=["main-route:dip_m"],
    )
    summits: list[Summit] = field(
        SUMMITS,
        default=[],
        max_length=MOST_POINTS + 100,
        group=words.MAIN,
        advanced=True,
        link=["main-route:summits"],
    )
    tappings: list[Tapping] = field(
        TAPPINGS,
        default=[],
        max_length=MOST_POINTS,
        group=words.MAIN,
        advanced=True,
        link=["main-route:tappings"],
    )
    efficiency: float = field(
        Text("Efficiency of the pump sets", "Rendement des groupes"),
        default=0.7,
        ge=0.01,
        le=1,
        symbol="η",
        group=_COSTS,
    )
    hours_per_day: float = field(
        Text("Mean pumping time", "Durée moyenne de pompage"),
        "h/d",
        default=20,
        gt=0,
        le=24,
        symbol="t",
        group=_COSTS,
        link=["main-flow:mean_hours", "demand:mean_supply_hours"],
        help=Text(
            "Over the amortisation period. Linked, it is that of the horizon's mean day.",
            "Sur la durée d'amortissement. Liée, c'est celle du jour moyen de l'horizon.",
        ),
    )
    price_per_kwh: Decimal = field(
        Text("Price of energy", "Prix de l'énergie"),
        "¤/kWh",
        ge=0,
        le=1e6,
        initial=4.5,
        link=["price-list:price_per_kwh"],
        symbol="e",
        group=_COSTS,
    )
    discount_percent: float = from_rule(DISCOUNT, symbol="i", group=_COSTS)
    lifetime_years: float = field(
        Text("Amortisation period", "Durée d'amortissement"),
        "yr",
        default=30,
        ge=1,
        le=200,
        symbol="n",
        group=_COSTS,
    )
    currency: str = field(
        Text("Currency", "Monnaie"), default="", max_length=3, project="currency", advanced=True
    )
    material: Material = material_field("ductile-iron", group=_PIPES)
    least_class_bar: float = field(
        Text("Least pressure class", "PN minimale"), "bar", default=0, ge=0, le=1000, group=_PIPES
    )
    candidates: list[Candidate] = field(
        Text("My own diameters and prices", "Diamètres et prix imposés"),
        default=[],
        max_length=200,
        group=_PIPES,
        advanced=True,
        help=Text("Leave empty to use the catalogue.", "Laisser vide pour utiliser le catalogue."),
    )
    catalogue: list[CataloguePipe] = catalogue_field(group=_PIPES)
    min_velocity_m_s: float = from_rule(rules.MIN_VELOCITY, group=words.LIMITS, symbol="V_min")
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY, group=words.LIMITS, symbol="V_max")
    surge_allowance_bar: float = from_rule(rules.SURGE_ALLOWANCE, group=words.LIMITS, advanced=True)


class EconomicInputs(FrictionInputs, _Main):
    @cached_property
    def spans(self) -> tuple[Floats, Floats]:
        """The distances at which the flow changes, with both ends, and the flow after each."""
        places, draws = column(self.tappings, "distance_m"), column(self.tappings, "draw_l_s")
        if (places >= self.length_m).any() or draws.sum() >= self.flow_l_s:
            message = Text(
                "The tappings must lie within the main's {length}, and draw less than its {flow}.",
                "Les piquages doivent se trouver sur les {length} de la conduite, et prélever moins que ses {flow}.",
            ).format(length=Quantity(self.length_m, "m"), flow=Quantity(self.flow_l_s, "l/s"))
            raise InputError(message, field="tappings")
        ends = np.union1d(places, [0, self.length_m])
        drawn = np.bincount(np.searchsorted(ends, places), draws, len(ends) - 1)
        return ends, self.flow_l_s - np.cumsum(drawn, dtype=np.float64)

    def span_losses(self, bore_mm: float) -> Floats:
        ends, flows = self.spans
        return span_losses(self, np.diff(ends), bore_mm, flows, self.length_m)


@dataclass(frozen=True)
class Option:
    key: str
    name: Label
    bore_mm: float
    price: float
    velocity: float
    loss_m: float
    head_m: float
    power_kw: float
    energy_kwh: float
    pipe: CataloguePipe | None
    holds_pressure: bool
    summit: Summit | None  # where it sets the head, rather than the delivery level


def annuity_formula(rate: Expr, years: Expr) -> Expr:
    return rate / (1 - (1 + rate) ** -years) if float(rate) > 1e-9 else 1 / years


def annuity(percent: float, years: float) -> float:
    return float(annuity_formula(symbol("i", percent / 100), symbol("n", years)))


def yearly_costs(
    inputs: EconomicInputs, options: list[Option], price_per_kwh: float, percent: float
) -> tuple[Floats, Floats]:
    """Of the pipe, and of the energy."""
    factor = annuity(percent, inputs.lifetime_years) * inputs.length_m
    return (
        factor * np.array([option.price for option in options]),
        price_per_kwh * np.array([option.energy_kwh for option in options]),
    )


def pressure_bar(inputs: EconomicInputs, head_m: float) -> float:
    return (head_m + inputs.dip_m) / METRES_PER_BAR + inputs.surge_allowance_bar


def list_options(inputs: EconomicInputs) -> list[Option]:
    """By rising bore."""
    if not inputs.candidates:
        return _from_catalogue(inputs)
    rows = sorted(inputs.candidates, key=lambda row: row.diameter_mm)
    keys = [f"{row.diameter_mm:g}" for row in rows]
    if repeated := next((key for key in keys if keys.count(key) > 1), None):
        message = Text(
            "The diameter {size} mm is listed twice.", "Le diamètre {size} mm figure deux fois."
        )
        raise InputError(message.format(size=repeated), field="candidates")
    return [_option(inputs, row.diameter_mm, row.cost_per_m, None) for row in rows]


def _option(
    inputs: EconomicInputs, bore_mm: float, price: Decimal, pipe: CataloguePipe | None
) -> Option:
    inputs.check_roughness(bore_mm)
    lost = np.append(0, np.cumsum(inputs.span_losses(bore_mm)))
    loss = float(lost[-1])
    to_summits = np.interp(column(inputs.summits, "distance_m"), inputs.spans[0], lost).tolist()
    needs: list[tuple[float, Summit | None]] = [(inputs.static_head_m + loss, None)]
    needs += [(top.height_m + to, top) for top, to in zip(inputs.summits, to_summits, strict=True)]
    head, summit = max(needs, key=lambda need: need[0])
    power = power_kw(inputs.flow_l_s, max(head, 0), inputs.efficiency)
    key = f"{pipe.nominal_diameter_mm if pipe else bore_mm:g}"
    return Option(
        key=key,
        name=f"DN {key} PN {pipe.pressure_class_bar:g}" if pipe else f"Ø {key}",
        bore_mm=bore_mm,
        price=float(price),
        velocity=velocity_of(inputs.flow_l_s, bore_mm),
        loss_m=loss,
        head_m=head,
        power_kw=power,
        energy_kwh=power * inputs.hours_per_day * 365,
        pipe=pipe,
        holds_pressure=pipe is None or pipe.pressure_class_bar >= pressure_bar(inputs, head),
        summit=summit,
    )


def _from_catalogue(inputs: EconomicInputs) -> list[Option]:
    """The sizes near the velocity limits, each in the lightest class that holds its own head."""
    sizes = series(inputs.catalogue, inputs.material, inputs.least_class_bar)
    speeds = np.array([velocity_of(inputs.flow_l_s, pipe.bore_mm) for pipe in sizes])
    first = max(int(np.sum(speeds > inputs.max_velocity_m_s)) - _SHOWN_OUTSIDE_LIMITS, 0)
    last = int(np.sum(speeds >= inputs.min_velocity_m_s)) + _SHOWN_OUTSIDE_LIMITS
    options = []
    for size in sizes[first:last]:
        classes = [
            pipe
            for pipe in inputs.catalogue
            if (pipe.material, pipe.nominal_diameter_mm)
            == (size.material, size.nominal_diameter_mm)
            and pipe.pressure_class_bar >= size.pressure_class_bar
        ]
        priced = [
            _option(inputs, pipe.bore_mm, pipe.price_per_m, pipe)
            for pipe in sorted(_priced(inputs, classes), key=lambda pipe: pipe.pressure_class_bar)
            if pipe.price_per_m is not None
        ]
        options += [option for option in priced if option.holds_pressure][:1] or priced[-1:]
    if not options:
        message = Text(
            "The catalogue has no price for the pipes in {material} that suit this flow. Price them there, or type diameters and prices here.",
            "Le catalogue n'a pas de prix pour les tuyaux en {material} adaptés à ce débit. Les y saisir, ou imposer ici diamètres et prix.",
        )
        raise InputError(
            message.format(material=MATERIAL_NAMES[inputs.material]), field="candidates"
        )
    return sorted(options, key=lambda option: option.bore_mm)


def _priced(inputs: EconomicInputs, pipes: list[CataloguePipe]) -> list[CataloguePipe]:
    """A project's catalogue decides for itself whether to use illustrative prices."""
    if "catalogue" in inputs.model_fields_set:
        return pipes
    return with_illustrative_prices(pipes, inputs.currency)
