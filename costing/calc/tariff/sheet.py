"""A block tariff: a household's bill, what it recovers, and the tariff that breaks even."""

from collections.abc import Sequence

from calcnote import InputError, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import Expr, maximum, symbol
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.inputs import spec_of
from calcnote.tables import money_column, number_column, text_column
from costing.calc.money import (
    decimals_of,
    exact,
    money,
    percent_of,
    rounded,
    summed,
    times,
)
from costing.calc.tariff.inputs import HOUSEHOLD, PRICE, Block, TariffInputs

TITLE = Text("Tariff", "Tarification")
_BREAK_EVEN = Text("Break-even price", "Prix d'équilibre")
_BILL = Text("A household's bill", "Facture d'un ménage")
_VOLUME = Text("Volume of a bill", "Volume par facture")
_RECOVERY = Text("Costs recovered", "Taux de couverture des coûts")
_BLOCKS_OUT_OF_ORDER = Text(
    "Blocks, row {row}: each block must end above the one before, and only the last has no end.",
    "Tranches, ligne {row} : chaque tranche doit finir au-delà de la précédente, et seule la "
    "dernière est sans limite.",
)
_SHARES = Text(
    "The shares of households add up to {sum}, not 100 %.",
    "Les parts des ménages totalisent {sum}, et non 100 %.",
)


@calculation(
    "tariff",
    TITLE,
    Text(
        "Block tariffs, a household's bill, and the price at which the service breaks even.",
        "Tranches tarifaires, facture d'un ménage et prix d'équilibre du service.",
    ),
    stage="cost",
    key_figure="break_even_per_m3",
    order=20,
)
def tariff(inputs: TariffInputs) -> Note:
    _refuse_disorder(inputs)
    note = NoteBuilder(TITLE, inputs.currency)
    even, to_billed = _break_even(note, inputs)
    note.heading(_BILL)
    people, use = note.input(inputs, "people"), note.input(inputs, "per_capita_l_d")
    bills, fixed = note.input(inputs, "bills_per_year"), note.input(inputs, "fixed_charge")
    volume = note.step(
        "v", 365 * people * use / (1000 * bills), "m³", _VOLUME, 2, result="volume_m3"
    )
    flat = max(float(even) - float(fixed) / _mean_volume(inputs, float(volume)), 0)
    blocks = inputs.blocks or [Block(price=rounded(min(flat, 1e15), 4))]
    bill = _bill(note, inputs, blocks, float(volume))
    note.finding(
        Text(
            "The service breaks even at {even} billed, before tax. {at}, a household that uses {volume} "
            "pays {bill}, with {bills} such bill{bills||s} a year.",
            "Le service s'équilibre à {even} facturé, hors taxes. {at}, un ménage qui consomme "
            "{volume} paie {bill}, à raison de {bills} facture{bills||s} par an.",
        ).format(
            even=money(even.value, "¤/m³"),
            volume=Quantity(volume.value, "m³", 1),
            bill=money(bill.value),
            bills=inputs.bills_per_year,
            at=Text("Under the tariff", "Au tarif étudié")
            if inputs.blocks
            else Text("At that price", "À ce prix"),
        )
    )
    if inputs.monthly_income:
        _affordability(note, inputs, bill * bills)
    if inputs.blocks:
        _recovery(note, inputs, float(volume), even, to_billed)
    if len(blocks) > 1:
        note.add(_chart(inputs, blocks, float(volume)))
    return note.build()


def _refuse_disorder(inputs: TariffInputs) -> None:
    reached = 0.0
    for row, block in enumerate(inputs.blocks, 1):
        last = row == len(inputs.blocks)
        if (block.up_to_m3 is None) != last or (block.up_to_m3 or reached + 1) <= reached:
            raise InputError(
                _BLOCKS_OUT_OF_ORDER.format(row=row), field=f"blocks.{row - 1}.up_to_m3"
            )
        reached = block.up_to_m3 or reached
    shares = sum(row.share_percent for row in inputs.consumers)
    if inputs.consumers and abs(shares - 100) > 0.05:
        raise InputError(_SHARES.format(sum=Quantity(shares, "%")), field="consumers")


def _break_even(note: NoteBuilder, inputs: TariffInputs) -> tuple[Expr, Expr]:
    """The price, and the factor from a cubic metre produced to one paid for."""
    note.heading(_BREAK_EVEN)
    label = spec_of(TariffInputs, "cost_per_m3").label
    cost = note.given("c", float(inputs.cost_per_m3), "¤/m³", label, 2)
    factor = 100 / note.input(inputs, "collected_percent")
    if inputs.produced_m3_d and inputs.billed_m3_d:
        factor = factor * (note.input(inputs, "produced_m3_d") / note.input(inputs, "billed_m3_d"))
    label = Text("Cubic metres produced for one paid", "Mètres cubes produits pour un encaissé")
    to_billed = note.step("k", factor, "", label, 3)
    even = note.step("p_0", to_billed * cost, "¤/m³", _BREAK_EVEN, 2, result="break_even_per_m3")
    return even, to_billed


def in_blocks(blocks: Sequence[Block], volume: float) -> list[float]:
    """Each block takes its own share of the volume, whatever the total."""
    ends = [volume if block.up_to_m3 is None else min(block.up_to_m3, volume) for block in blocks]
    return [end - start for start, end in zip([0, *ends], ends, strict=False)]


def _charge(blocks: Sequence[Block], volume: float) -> float:
    parts = zip(blocks, in_blocks(blocks, volume), strict=True)
    return sum(float(block.price) * part for block, part in parts)


def _spread(inputs: TariffInputs) -> list[tuple[float, float]]:
    return [(row.share_percent / 100, row.factor) for row in inputs.consumers] or [(1, 1)]


def _mean_volume(inputs: TariffInputs, volume: float) -> float:
    return sum(share * factor * volume for share, factor in _spread(inputs))


def _block_names(blocks: Sequence[Block]) -> list[Text]:
    if len(blocks) == 1:
        return [Text("Single price", "Tranche unique")]
    starts = [0, *(block.up_to_m3 for block in blocks)]
    bounded = Text("From {start} to {end}", "De {start} à {end}")
    return [
        (bounded if block.up_to_m3 else Text("Beyond {start} m³", "Au-delà de {start} m³")).format(
            start=Quantity.as_typed(start), end=Quantity.as_typed(block.up_to_m3, "m³")
        )
        for start, block in zip(starts, blocks, strict=False)
    ]


def _bill(note: NoteBuilder, inputs: TariffInputs, blocks: list[Block], volume: float) -> Expr:
    volumes = [rounded(part) for part in in_blocks(blocks, volume)]
    amounts = [times(part, block.price) for part, block in zip(volumes, blocks, strict=True)]
    names, fixed = _block_names(blocks), rounded(inputs.fixed_charge)
    vat = Text("VAT, {rate}", "TVA, {rate}").format(rate=Quantity.as_typed(inputs.vat_percent, "%"))
    tax = percent_of(summed([*amounts, fixed]), inputs.vat_percent)
    for name, amount in ((Text("Fixed charge", "Redevance fixe"), fixed), (vat, tax)):
        if amount:
            names.append(name)
            amounts.append(amount)
    blanks = [None] * (len(names) - len(blocks))
    prices = money_column(PRICE, [*(block.price for block in blocks), *blanks], "¤/m³")
    prices.decimals = decimals_of(rounded(block.price, 6) for block in blocks)
    note.table(
        _BILL,
        text_column(Text("Block", "Tranche"), names, Text("Total", "Total")),
        number_column(Text("Volume", "Volume"), [*map(float, volumes), *blanks], "m³"),
        prices,
        money_column(Text("Amount", "Montant"), amounts, footer=summed(amounts)),
        key="bill" if len(names) > 1 else "",
    )
    note.result("bill", summed(amounts), _BILL, "¤", 2)
    return symbol("B", float(summed(amounts)), "¤")


def _affordability(note: NoteBuilder, inputs: TariffInputs, yearly: Expr) -> None:
    income, label = note.input(inputs, "monthly_income"), Text("Share of income", "Part du revenu")
    share = note.step("e", 100 * yearly / (12 * income), "%", label, 1, result="income_percent")
    remedy = Text(
        "Lower the first block or the fixed charge, or subsidise the investment.",
        "Baisser la première tranche ou la redevance fixe, ou subventionner l'investissement.",
    )
    note.check("affordable", label, share, "<=", inputs.max_income_percent, remedy=remedy)


def _recovery(
    note: NoteBuilder, inputs: TariffInputs, volume: float, even: Expr, to_billed: Expr
) -> None:
    note.heading(_RECOVERY)
    charge = sum(
        share * _charge(inputs.blocks, factor * volume) for share, factor in _spread(inputs)
    )
    label = Text("Mean charge for the water of a bill", "Part variable moyenne d'une facture")
    variable, fixed = (
        note.given("W", charge, "¤", label, 2),
        symbol("F", float(inputs.fixed_charge)),
    )
    label = Text("Mean volume of a bill", "Volume moyen d'une facture")
    mean = note.given("v_m", _mean_volume(inputs, volume), "m³", label, 2)
    label = Text("Mean price, before tax", "Prix moyen hors taxes")
    price = note.step("p", (variable + fixed) / mean, "¤/m³", label, 2, result="mean_price_per_m3")
    note.step("t", 100 * price / even, "%", _RECOVERY, 1, result="recovery_percent")
    remedy = Text(
        "Raise the tariff, or provide a subsidy for the difference.",
        "Relever le tarif, ou prévoir une subvention d'équilibre.",
    )
    label = Text("The tariff covers all costs", "Le tarif couvre le coût complet")
    note.check("covers-all-costs", label, price, ">=", even, remedy=remedy)
    if inputs.running_cost_per_m3 is not None:
        label = Text("The tariff covers running costs", "Le tarif couvre l'exploitation")
        least = float(inputs.running_cost_per_m3) * float(to_billed)
        note.check("covers-running-costs", label, price, ">=", least, remedy=remedy)
    if charge < 1e-6:
        return
    label = Text("Factor on the blocks that breaks even", "Coefficient d'équilibre des tranches")
    needed = maximum((even * mean - fixed) / variable, 0)
    factor = exact(float(note.step("x", needed, "", label, 3, result="break_even_factor")))
    balanced = [times(block.price, factor) for block in inputs.blocks]
    note.result("break_even_prices", balanced)
    note.table(
        Text("The same blocks, at break-even", "Mêmes tranches, à l'équilibre"),
        text_column(Text("Block", "Tranche"), _block_names(inputs.blocks)),
        money_column(PRICE, (block.price for block in inputs.blocks), "¤/m³"),
        money_column(_BREAK_EVEN, balanced, "¤/m³"),
    )


def _chart(inputs: TariffInputs, blocks: list[Block], volume: float) -> Chart:
    def billed(used: float) -> float:
        return (float(inputs.fixed_charge) + _charge(blocks, used)) * (1 + inputs.vat_percent / 100)

    ends = [block.up_to_m3 for block in blocks if block.up_to_m3]
    volumes = [0, *ends, 1.5 * max([volume, *ends])]
    return Chart(
        title=Text("The bill against the volume used", "Facture selon la consommation"),
        x_axis=Axis(label=_VOLUME, unit="m³"),
        y_axis=Axis(label=Text("Bill, with tax", "Facture TTC"), unit="¤"),
        series=[Series(label=_BILL, x=volumes, y=[billed(used) for used in volumes])],
        markers=[Marker(x=volume, y=billed(volume), label=HOUSEHOLD)],
    )
