"""What is spent in each year, from year 0 to the last, and its present value.

Assets are bought in their year, and again at the end of each lifetime that ends before the last
year. Running costs fall at the end of each year. Every amount is rounded to the cent.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal, localcontext

from calcnote import InputError, Text
from calcnote.numbers import round_significant
from calcnote.units import convert
from costing.calc.money import EXACT, ZERO, exact, one_currency, rounded, summed, times
from costing.calc.prices.sheet import RUNNING_PRICES
from costing.calc.water_cost.inputs import ASSETS, EXTRA_ASSETS, Asset, WaterCostInputs
from costing.calc.works import Running

Flows = Mapping[str, Sequence[Decimal]]
HEADS = {
    "investment": Text("Investment", "Investissement"),
    "renewals": Text("Renewals", "Renouvellement"),
    "upkeep": Text("Upkeep", "Entretien"),
    "energy": Text("Energy", "Énergie"),
    "chemicals": Text("Chemicals and sludge", "Réactifs et boues"),
    "staff": Text("Staff and overheads", "Personnel et frais fixes"),
    "residual": Text("Residual value", "Valeur résiduelle"),
}
RUNNING_HEADS = ("upkeep", "energy", "chemicals", "staff")
# Column of a `Running` row: (consumable, head).
CONSUMED = {
    "energy_kwh": ("electricity", "energy"),
    "fuel_l": ("diesel", "energy"),
    "chlorine_kg": ("chlorine", "chemicals"),
    "coagulant_kg": ("coagulant", "chemicals"),
    "polymer_kg": ("polymer", "chemicals"),
    "sludge_t": ("sludge", "chemicals"),
}
_NO_VOLUME = Text(
    "Volume of each year: at least one year must have a volume, beyond that of other resources.",
    "Volume de chaque année : au moins une année doit avoir un volume, hors autres ressources.",
)
_TOO_LATE = Text(
    "“{name}” is bought in year {year}, which is not before the end of the study, year {last}.",
    "« {name} » est réalisé en année {year}, qui ne précède pas la fin de l'étude, en année {last}.",
)


def scaled_to_plant(inputs: WaterCostInputs) -> bool:
    return inputs.scope == "sewerage" and inputs.treated_m3_yr is not None


def _volumes(inputs: WaterCostInputs) -> list[Decimal]:
    """From year 0, in whole cubic metres as the yearly table prints them, or to four digits."""
    others = convert(inputs.other_supply_l_s, "l/s", "m³/yr")
    volumes = [max(volume - others, 0) for volume in inputs.yearly_volumes_m3]
    greatest, share = max(volumes), exact(inputs.volume_percent) / 100
    if greatest < 0.001:
        raise InputError(_NO_VOLUME, field="yearly_volumes_m3")
    if scaled_to_plant(inputs):
        share = exact(inputs.treated_m3_yr or 0) / exact(greatest)
    return [ZERO, *(round_significant(exact(v) * share, 4) for v in volumes)]


class Ledger:
    def __init__(self, inputs: WaterCostInputs) -> None:
        self.inputs = inputs
        self.currency = one_currency(
            inputs.currency,
            ("assets", ASSETS, inputs.assets),
            ("extra_assets", EXTRA_ASSETS, inputs.extra_assets),
        )
        self.volumes = _volumes(inputs)
        self.last = len(inputs.yearly_volumes_m3)
        assets = (*inputs.assets, *inputs.extra_assets)
        self.assets = [self._worn(asset) for asset in assets if self._counts(asset.service)]
        self.running = [row for row in inputs.running if self._counts(self._service(row))]
        self.unpriced: list[str] = []  # consumables that are used and have no price
        self.free: list[str] = []  # those that are used at a price of zero
        self._constant = {head: [ZERO] * (self.last + 1) for head in HEADS}
        with localcontext(EXACT):
            for asset in self.assets:
                self._own(asset)
            self._operate()
            self.flows = {head: self._inflated(head) for head in HEADS}

    def _service(self, row: Running) -> str | None:
        if not row.sheet:
            return None
        return "sewerage" if row.sheet in self.inputs.sewerage_sheets else "supply"

    def _counts(self, service: str | None) -> bool:
        return self.inputs.scope == "all" or service in (None, self.inputs.scope)

    def _worn(self, asset: Asset) -> Asset:
        for row in self.inputs.wear:
            if row.nature == asset.nature:
                return asset.model_copy(update=row.model_dump(exclude_none=True))
        return asset

    def purchases(self, asset: Asset) -> range:
        return range(asset.year, self.last, asset.lifetime_years)

    def _own(self, asset: Asset) -> None:
        if asset.year >= self.last:
            message = _TOO_LATE.format(name=asset.label, year=asset.year, last=self.last)
            raise InputError(message, field="assets")
        years, cost = self.purchases(asset), rounded(asset.cost)
        for year in years:
            self._constant["investment" if year == asset.year else "renewals"][year] += cost
        upkeep = cost * exact(asset.upkeep_percent) / 100
        for year in range(asset.year + 1, self.last + 1):
            self._constant["upkeep"][year] += upkeep
        if self.inputs.residual_value:
            left = years[-1] + asset.lifetime_years - self.last
            self._constant["residual"][self.last] -= cost * left / asset.lifetime_years

    def _price(self, consumable: str, used: float) -> Decimal:
        """What `used` costs. A missing price is recorded, so that the total says that it lacks it."""
        price = getattr(self.inputs, RUNNING_PRICES[consumable])
        doubtful = self.unpriced if price is None else self.free
        if used and not price and consumable not in doubtful:
            doubtful.append(consumable)
        return exact(used) * (price or 0)

    def _operate(self) -> None:
        inputs, greatest = self.inputs, max(self.volumes)
        per_m3 = {
            "energy": self._price("electricity", inputs.energy_kwh_m3),
            "chemicals": inputs.chemicals_per_m3,
            "staff": ZERO,
        }
        fixed = {"energy": ZERO, "chemicals": ZERO}
        fixed["staff"] = inputs.staff_per_year + inputs.other_per_year
        for row in self.running:
            sewage = "sewerage" in (inputs.scope, self._service(row))
            delivered = 1 if sewage else exact(inputs.upstream_efficiency_percent) / 100
            for column, (consumable, head) in CONSUMED.items():
                if column == "energy_kwh" and row.energy_cost is not None:
                    cost = exact(row.energy_cost)
                else:
                    cost = self._price(consumable, getattr(row, column))
                if row.volume_m3:
                    # A station that lifts part of the water keeps its part; none lifts more than all.
                    per_m3[head] += cost / max(exact(row.volume_m3) * delivered, greatest)
                else:
                    fixed[head] += cost
        for head, rate in per_m3.items():
            self._constant[head][1:] = [fixed[head] + rate * v for v in self.volumes[1:]]

    def _inflated(self, head: str) -> list[Decimal]:
        growth = 1 + exact(self.inputs.inflation_percent) / 100
        if head == "energy":
            growth *= 1 + exact(self.inputs.energy_drift_percent) / 100
        return [times(amount, growth**year) for year, amount in enumerate(self._constant[head])]


def discount_factors(percent: float, years: int) -> list[Decimal]:
    base = 1 + exact(percent) / 100
    return [base**-year for year in range(years)]


def discounted(flows: Flows, percent: float) -> dict[str, list[Decimal]]:
    factors = discount_factors(percent, max(map(len, flows.values())))
    return {
        head: [times(a, factor) if a else ZERO for a, factor in zip(amounts, factors, strict=True)]
        for head, amounts in flows.items()
    }


def present_by_head(flows: Flows, percent: float) -> dict[str, Decimal]:
    return {head: summed(amounts) for head, amounts in discounted(flows, percent).items()}


def present_volume(volumes: Sequence[Decimal], percent: float) -> float:
    factors = discount_factors(percent, len(volumes))
    return float(sum(volume * factor for volume, factor in zip(volumes, factors, strict=True)))


def mean_running_cost(flows: Flows) -> Decimal:
    years = len(flows["upkeep"]) - 1
    return rounded(summed(amount for head in RUNNING_HEADS for amount in flows[head]) / years)
