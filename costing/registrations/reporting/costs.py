"""The estimate and the cost of water: their methods, round figures and recommendations."""

from collections import Counter
from collections.abc import Iterator, Sequence

from calcnote import Label, Quantity, Text
from costing.calc.kinds import LOTS
from costing.comparison import compare_costs
from reports.study.computed import Computed
from reports.study.contributions import ADVICE, HEADLINES, METHODS, VARIANT_COMPARISONS, VERDICTS
from reports.study.phrasing import about, joined, sum_of_money

VARIANT_COMPARISONS.append(compare_costs)

_MARK_UPS = {
    "contingencies_percent": Text("{rate} for contingencies", "{rate} d'imprévus"),
    "studies_percent": Text("{rate} for design and supervision", "{rate} d'études et de suivi"),
}
_SHARE = Text("“{lot}” ({share})", "« {lot} » ({share})")


@HEADLINES.of("quantities", "tariff")
def _nothing(_: Computed) -> list[Label]:
    return []


@METHODS.of("quantities")
def _trenches(sheet: Computed) -> Iterator[Label]:
    if sheet.value("excavation_m3") and not sheet.input("grounds"):
        yield Text(
            "The trenches are taken to be {rock} in rock and {road} under roads.",
            "Les tranchées sont supposées à {rock} en terrain rocheux et à {road} sous chaussée.",
        ).format(rock=sheet.given("rock_percent"), road=sheet.given("road_percent"))


@METHODS.of("estimate")
def _mark_ups(sheet: Computed) -> Iterator[Label]:
    added = [text.format(rate=sheet.given(x)) for x, text in _MARK_UPS.items() if sheet.input(x)]
    if added:
        yield Text("To the works are added {added}.", "Aux travaux s'ajoutent {added}.").format(
            added=joined(added)
        )


@VERDICTS.of("estimate")
def _estimated(sheet: Computed) -> Iterator[Label]:
    if not sheet.value("complete"):
        yield from sheet.findings[:1]
        return
    net, total = (sum_of_money(sheet.value(key), sheet.note.currency) for key in ("net", "total"))
    wording = Text(
        "The project is estimated at about {net} before tax, or {total} with tax.",
        "Le projet est estimé à environ {net} hors taxes, soit {total} toutes taxes comprises.",
    )
    if not float(sheet.value("vat")):
        wording = Text(
            "The project is estimated at about {net}, with no tax counted.",
            "Le projet est estimé à environ {net}, sans compter de taxe.",
        )
    yield wording.format(net=net, total=total)


@HEADLINES.of("estimate")
def _estimate(sheet: Computed) -> Iterator[Label]:
    yield from _estimated(sheet)
    if not sheet.value("complete"):
        return
    amounts: Counter[str] = Counter()
    for lots in sheet.value("lots").values():
        amounts.update({lot: round(float(amount)) for lot, amount in lots.items()})
    if len(amounts) > 2 and amounts.total() > 0:
        shares = [
            _SHARE.format(lot=LOTS.get(lot, lot), share=Quantity(100 * x / amounts.total(), "%", 0))
            for lot, x in amounts.most_common(2)
        ]
        yield Text(
            "The largest items of the works are {lots}.",
            "Les premiers postes des travaux sont {lots}.",
        ).format(lots=joined(shares))
    if float(sheet.value("illustrative_amount")):
        yield Text(
            "The amount rests on illustrative prices, to be confirmed.",
            "Le montant repose sur des prix indicatifs, à confirmer.",
        )
    if sheet.value("zero_priced"):
        yield Text(
            "Some items are listed at no price.",
            "Certains postes sont comptés pour mémoire, à prix nul.",
        )


@ADVICE.of("estimate")
def _confirm_prices(sheets: Sequence[Computed]) -> Iterator[Label]:
    doubtful, works = (
        sum(float(sheet.value(key) or 0) for sheet in sheets)
        for key in ("illustrative_amount", "works")
    )
    if doubtful and works:
        yield Text(
            "Before the budget is set, replace the illustrative prices, which make {share} of the "
            "works, by those of recent contracts.",
            "Avant d'arrêter le budget, remplacer par ceux de marchés récents les prix indicatifs, qui "
            "font {share} du montant des travaux.",
        ).format(share=about(100 * doubtful / works, "%", 2))


@METHODS.of("water-cost")
def _discounting(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "Spending is discounted year by year. The levelised cost discounts the volumes too: it is "
        "the constant price that would repay it all.",
        "Les dépenses sont actualisées année par année. Le coût dynamique actualise aussi les "
        "volumes : c'est le prix constant qui les rembourserait toutes.",
    )
    if sheet.input("residual_value"):
        yield Text(
            "What the works are still worth at the end of the period is deducted.",
            "La valeur résiduelle des ouvrages en fin de période vient en déduction.",
        )


@VERDICTS.of("water-cost")
@HEADLINES.of("water-cost")
def _cost(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "{name}: {cost} (levelised, at a discount rate of {rate}).",
        "{name} : {cost} en coût dynamique, au taux d'actualisation de {rate}.",
    ).format(
        name=sheet.name,
        cost=Quantity(sheet.value("levelised_cost_per_m3"), "¤/m³", 2),
        rate=Quantity.as_typed(sheet.value("discount_percent")[0], "%"),
    )
    if not sheet.value("complete"):
        yield Text(
            "Some costs have no price yet: the true figure is higher.",
            "Certains postes restent sans prix : le coût réel est plus élevé.",
        )


@ADVICE.of("water-cost")
def _keep_a_margin(sheets: Sequence[Computed]) -> Iterator[Label]:
    sheet = sheets[0]
    changes, costs = sheet.value("sensitivity.changes_percent"), sheet.value("sensitivity.volume")
    if changes and costs and costs[0] and (cost := sheet.value("levelised_cost_per_m3")):
        yield Text(
            "Leave a margin in the tariff: {drop} less water would raise the cost of a cubic metre "
            "by {rise}.",
            "Garder une marge dans le tarif : {drop} de volume en moins renchériraient le mètre cube "
            "de {rise}.",
        ).format(drop=Quantity(-changes[0], "%"), rise=about(100 * (costs[0] / cost - 1), "%", 2))
