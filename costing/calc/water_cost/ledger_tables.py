"""The investments, the consumption and the yearly costs, as the note prints them."""

from decimal import Decimal

from calcnote import Label, NoteBuilder, Text, listing
from calcnote.inputs import spec_of
from calcnote.tables import money_column, number_column, text_column
from costing.calc.estimate.inputs import NATURE_NAMES
from costing.calc.items import DESCRIPTION, SERVICES
from costing.calc.money import rounded, summed
from costing.calc.prices.sheet import RUNNING_PRICES
from costing.calc.water_cost import inputs as declared
from costing.calc.water_cost.charts import at_rate
from costing.calc.water_cost.flows import (
    CONSUMED,
    HEADS,
    Ledger,
    discount_factors,
    discounted,
    scaled_to_plant,
)
from costing.calc.works import RUNNING, Running

_TOTAL = Text("Total", "Total")
_ONE_SERVICE = {
    "supply": Text("Water supply works only. ", "Ouvrages d'eau potable seuls. "),
    "sewerage": Text("Sewerage works only. ", "Ouvrages d'assainissement seuls. "),
}


def write_assets(note: NoteBuilder, ledger: Ledger) -> None:
    assets = [asset for asset in ledger.assets if asset.cost or asset.incomplete]
    note.heading(declared.ASSETS)
    columns = [text_column(DESCRIPTION, (asset.label for asset in assets), _TOTAL)]
    if any(asset.nature for asset in assets):
        natures = (NATURE_NAMES.get(asset.nature or "") for asset in assets)
        columns.append(text_column(Text("Nature", "Nature"), natures))
    if len({asset.service for asset in assets} - {None}) > 1:
        services = (SERVICES.get(asset.service or "") for asset in assets)
        columns.append(text_column(Text("Service", "Service"), services))
    costs = [rounded(asset.cost) for asset in assets]
    columns += [
        money_column(Text("Cost", "Coût"), costs, footer=summed(costs)),
        number_column(declared.UPKEEP, (asset.upkeep_percent for asset in assets), "%", None),
        number_column(declared.LIFETIME, (asset.lifetime_years for asset in assets), "yr", 0),
    ]
    purchases = [ledger.purchases(asset) for asset in assets]
    if any(list(years) != [0] for years in purchases):
        bought = (listing(map(str, years), 6) for years in purchases)
        columns.append(text_column(Text("Bought in years", "Années d'achat"), bought))
    remark = Text(
        "{scope}The amounts of an estimate include its contingencies and studies, {vat}.",
        "{scope}Les montants issus d'un devis en comprennent les imprévus et les études, {vat}.",
    )
    scope = _ONE_SERVICE.get(ledger.inputs.scope, "")
    taxed = any(asset.with_vat for asset in assets)
    vat = Text("with VAT", "TVA comprise") if taxed else Text("before VAT", "hors TVA")
    note.table(declared.ASSETS, *columns, remark=remark.format(scope=scope, vat=vat))


def write_operation(note: NoteBuilder, ledger: Ledger) -> None:
    inputs, rows = ledger.inputs, ledger.running
    note.heading(declared.OPERATION)
    used = [column for column in CONSUMED if any(getattr(row, column) for row in rows)]
    consumables = [CONSUMED[column][0] for column in used]
    consumables += ["electricity"] * bool(inputs.energy_kwh_m3)
    note.input(inputs, "staff_per_year")
    for name in ("other_per_year", "energy_kwh_m3", "chemicals_per_m3", "other_supply_l_s"):
        if getattr(inputs, name):
            note.input(inputs, name)
    for consumable in dict.fromkeys(consumables):
        note.input(inputs, RUNNING_PRICES[consumable])
    if scaled_to_plant(inputs):
        note.input(inputs, "treated_m3_yr")
    elif inputs.volume_percent != 100:
        note.input(inputs, "volume_percent")
    if not rows:
        return
    if inputs.upstream_efficiency_percent < 100 and inputs.scope != "sewerage":
        note.input(inputs, "upstream_efficiency_percent")
    billed = ["energy_cost"] * any(row.energy_cost is not None for row in rows)
    if billed:
        rows = [_billed(row, inputs.price_per_kwh) for row in rows]
    specs = {column: spec_of(Running, column) for column in ("volume_m3", *used, *billed)}
    names: list[Label] = [" › ".join(filter(None, (row.sheet, row.element))) for row in rows]
    note.table(
        RUNNING,
        text_column(DESCRIPTION, names),
        *(
            number_column(spec.label, (getattr(row, column) for row in rows), spec.unit, 0)
            for column, spec in specs.items()
        ),
        remark=Text(
            "These are the figures of the fullest year, and the other years take them in proportion "
            "to their volume. A row that handles more water than the study draws is first brought "
            "down to it; a row without a volume is the same every year.",
            "Ces valeurs sont celles de l'année la plus chargée ; les autres années les prennent au "
            "prorata de leur volume. Une ligne qui traite plus d'eau que l'étude n'en prélève y est "
            "d'abord ramenée ; une ligne sans volume est constante.",
        ),
    )


def _billed(row: Running, price_per_kwh: Decimal | None) -> Running:
    """Beside a station that has its own tariff, an empty bill would read as free energy."""
    if row.energy_cost is not None or price_per_kwh is None:
        return row
    return row.model_copy(update={"energy_cost": row.energy_kwh * float(price_per_kwh)})


def write_years(note: NoteBuilder, ledger: Ledger, percent: float) -> None:
    title = Text("Costs year by year", "Échéancier des dépenses")
    note.heading(title, annex=True)
    flows = {head: amounts for head, amounts in ledger.flows.items() if any(amounts)}
    present = [
        summed(year) for year in zip(*discounted(ledger.flows, percent).values(), strict=True)
    ]
    factors = discount_factors(percent, ledger.last + 1)
    volumes = [float(volume) for volume in ledger.volumes]
    note.table(
        title,
        text_column(Text("Year", "Année"), map(str, range(ledger.last + 1)), _TOTAL),
        number_column(Text("Volume", "Volume"), volumes, "m³", 0, footer=sum(volumes)),
        *(
            money_column(HEADS[head], (amount or None for amount in sums), footer=summed(sums))
            for head, sums in flows.items()
        ),
        number_column(at_rate(Text("Factor", "Facteur"), percent), map(float, factors), "", 5),
        money_column(Text("Present value", "Valeur actuelle"), present, footer=summed(present)),
        remark=Text(
            "Year 0 is that of the first works, and year 1 the first of service.",
            "L'année 0 est celle des premiers travaux, l'année 1 la première de service.",
        ),
    )
