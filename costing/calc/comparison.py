"""Variants side by side: which costs least over its life, and why."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate
from typing import Any

from calcnote import Label, Note, NoteBuilder, Quantity, Text
from calcnote.figures import Axis, Chart, Series
from calcnote.tables import Column, money_column, number_column, text_column
from costing.calc.kinds import LOTS
from costing.calc.money import ZERO, exact, round_money, rounded, summed
from costing.calc.water_cost.charts import LEVELISED, at_rate
from costing.calc.water_cost.flows import (
    HEADS,
    discounted,
    mean_running_cost,
    present_by_head,
    present_volume,
)
from costing.calc.water_cost.sheet import MEAN_RUNNING, PRESENT_COST

TITLE = Text("Costs of the variants", "Comparaison économique des variantes")
_VARIANT = Text("Variant", "Variante")
_TOTAL = Text("Total", "Total")
_NOT_COSTED = Text(
    "“{name}” is left out: it has no computed sheet “Cost of water”.",
    "« {name} » n'est pas comparée : elle n'a pas de fiche « Prix de revient de l'eau » calculée.",
)
_STALE = Text(
    "“{name}” is out of date. Recompute it: no variant is named the cheapest until then.",
    "« {name} » n'est pas à jour. La recalculer : d'ici là, aucune variante n'est déclarée la moins chère.",
)
_INCOMPLETE = Text(
    "“{name}” lacks prices, so its cost is too low: no variant is named the cheapest.",
    "« {name} » manque de prix, son coût est donc sous-estimé : aucune variante n'est déclarée la moins chère.",
)
_UNLIKE = Text(
    "The variants do not count the same services over the same number of years, so their costs "
    "cannot be ranked. Give their cost sheets the same scope and period.",
    "Les variantes ne comptent pas les mêmes services sur la même durée : leurs coûts ne peuvent "
    "être classés. Donner à leurs fiches de coût le même périmètre et la même durée.",
)
_TOO_FEW = Text(
    "Two costed variants are needed for a comparison. Copy a variant, change it, and recompute it.",
    "Il faut deux variantes chiffrées pour comparer. Copier une variante, la modifier et la recalculer.",
)
_CHEAPEST = Text(
    "Over {years} years at {rate}, “{best}” is the cheapest: its present cost is about {cost}, which is "
    "{gap} ({share}) less than that of “{other}”.",
    "Sur {years} ans à {rate}, « {best} » est la moins chère : son coût actualisé est d'environ {cost}, "
    "soit {gap} ({share}) de moins que « {other} ».",
)
_EQUAL = Text(
    "Over {years} years at {rate}, “{best}” and “{other}” cost the same: {cost}.",
    "Sur {years} ans à {rate}, « {best} » et « {other} » ont le même coût : {cost}.",
)
_WHY = Text(
    "It gains most on “{head}”, by {gain}.",
    "Elle gagne surtout sur le poste « {head} », pour {gain}.",
)
_WHY_DESPITE = Text(
    "It gains most on “{head}”, by {gain}, although it spends {loss} more on “{worse}”.",
    "Elle gagne surtout sur le poste « {head} », pour {gain}, bien qu'elle dépense {loss} de plus "
    "sur le poste « {worse} ».",
)
_LOT = Text(
    "The investments differ most in the lot “{lot}”: {best} against {other}.",
    "Les investissements diffèrent surtout par le lot « {lot} » : {best} contre {other}.",
)
_NARROW_GAP = Decimal("0.02")
_NARROW = Text(
    "The gap is under 2 %, well within the precision of an estimate: let other criteria decide.",
    "L'écart est inférieur à 2 %, bien en deçà de la précision d'un devis : d'autres critères doivent trancher.",
)
_FAILS = Text(
    "But “{best}” fails {count} check{count||s}, against {fewest} for “{other}”: being cheaper does not "
    "make it acceptable.",
    "Mais « {best} » compte {count} {count|vérification non satisfaite|vérifications non satisfaites}, "
    "contre {fewest} pour « {other} » : moins chère, elle n'est pas pour autant acceptable.",
)
_REVERSAL = Text(
    "At {rate}, “{name}” becomes the cheapest.", "À {rate}, « {name} » devient la moins chère."
)
_OTHER_VOLUMES = Text(
    "The variants do not deliver the same volumes. For each cubic metre, “{name}” is the cheapest.",
    "Les variantes ne fournissent pas les mêmes volumes. Au mètre cube, « {name} » est la moins chère.",
)
_BOTH_SERVICES = Text(
    "The levelised cost is that of a cubic metre supplied plus that of a cubic metre treated.",
    "Le coût dynamique ajoute celui d'un mètre cube distribué et celui d'un mètre cube épuré.",
)
_OTHER_TERMS = Text(
    "The cost sheets do not treat inflation or the residual value alike, which biases the ranking.",
    "Les fiches de coût ne traitent pas de même l'inflation ou la valeur résiduelle, ce qui fausse le classement.",
)


@dataclass(frozen=True)
class Candidate:
    """`sheets`: the results of its `water-cost` sheets, which count no work twice."""

    name: str
    sheets: Sequence[Mapping[str, Any]]
    failed_checks: int = 0
    current: bool = True


def _present_cost(sheet: Mapping[str, Any], percent: float) -> float:
    flows = {head: list(map(Decimal, amounts)) for head, amounts in sheet["flows"].items()}
    return float(summed(present_by_head(flows, percent).values()))


class _Costed:
    def __init__(self, candidate: Candidate, percent: float) -> None:
        self.name, self.failed = candidate.name, candidate.failed_checks
        self.current, sheets = candidate.current, candidate.sheets
        self.complete = all(sheet["complete"] for sheet in sheets)
        self.basis = sorted((sheet["scope"], len(sheet["volumes_m3"])) for sheet in sheets)
        self.terms = sorted((sheet["scope"], sheet["terms"]) for sheet in sheets)
        self.years = max(length for _, length in self.basis) - 1
        self.flows = {head: [ZERO] * (self.years + 1) for head in HEADS}
        self.lots: dict[str, Decimal] = defaultdict(Decimal)
        for sheet in sheets:
            for head, amounts in sheet["flows"].items():
                for year, amount in enumerate(amounts):
                    self.flows[head][year] += Decimal(amount)
            for asset in sheet["assets"]:
                self.lots[asset["lot"]] += Decimal(asset["cost"])
        volumes = [present_volume(list(map(exact, x["volumes_m3"])), percent) for x in sheets]
        self.volume = sum(volumes)
        self.by_head = present_by_head(self.flows, percent)
        self.present = summed(self.by_head.values())
        # With both services: a cubic metre supplied plus one treated, each over its own volumes.
        self.levelised = sum(
            _present_cost(sheet, percent) / volume
            for sheet, volume in zip(sheets, volumes, strict=True)
        )

    def at(self, percent: float) -> Decimal:
        return summed(present_by_head(self.flows, percent).values())


def comparison_note(candidates: Sequence[Candidate], currency: str) -> Note:
    """All are discounted at the rates of the first, whatever their own sheets say."""
    note, costed = NoteBuilder(TITLE, currency), [c for c in candidates if c.sheets]
    note.result("cheapest", None)
    note.result("variants", [])
    for candidate in candidates:
        if not candidate.sheets:
            note.warning(_NOT_COSTED.format(name=candidate.name))
    if len(costed) < 2:
        note.warning(_TOO_FEW)
    if not costed:
        return note.build()
    rates = costed[0].sheets[0]["discount_percent"]
    variants = [_Costed(candidate, rates[0]) for candidate in costed]
    if _can_be_ranked(note, variants) and len(variants) > 1:
        _verdict(note, variants, rates)
    note.heading(Text("Costs over the life of the works", "Coûts sur la durée de l'étude"))
    _overview(note, variants, rates)
    _details(note, variants, rates)
    note.add(_cumulative_chart(variants, rates[0]))
    return note.build()


def _can_be_ranked(note: NoteBuilder, variants: list[_Costed]) -> bool:
    obstacles = [_STALE.format(name=v.name) for v in variants if not v.current]
    obstacles += [_INCOMPLETE.format(name=v.name) for v in variants if not v.complete]
    if any(variant.basis != variants[0].basis for variant in variants):
        obstacles.append(_UNLIKE)
    elif any(variant.terms != variants[0].terms for variant in variants):
        note.warning(_OTHER_TERMS)
    for obstacle in obstacles:
        note.warning(obstacle)
    return not obstacles


def _whole_column(label: Label, amounts: Iterable[Decimal], unit: str = "¤") -> Column:
    return number_column(label, map(float, amounts), unit, 0)


def _verdict(note: NoteBuilder, variants: list[_Costed], rates: list[float]) -> None:
    best, other = sorted(variants, key=lambda variant: variant.present)[:2]
    gap = other.present - best.present
    note.finding(
        (_CHEAPEST if gap else _EQUAL).format(
            years=best.years,
            rate=Quantity.as_typed(rates[0], "%"),
            best=best.name,
            other=other.name,
            cost=round_money(best.present),
            gap=round_money(gap),
            share=Quantity(float(100 * gap / other.present) if other.present else None, "%", 1),
        )
    )
    if not gap:
        return
    note.result("cheapest", best.name)
    _reasons(note, best, other)
    if gap < other.present * _NARROW_GAP:
        note.finding(_NARROW)
    soundest = min(variants, key=lambda variant: variant.failed)
    if soundest.failed < best.failed:
        counts = {"count": best.failed, "fewest": soundest.failed}
        note.finding(_FAILS.format(best=best.name, other=soundest.name, **counts))
    for rate in rates[1:]:
        winner = min(variants, key=lambda variant: variant.at(rate))
        if winner.at(rate) < best.at(rate):
            note.finding(_REVERSAL.format(rate=Quantity.as_typed(rate, "%"), name=winner.name))
            break
    if not all(math.isclose(variant.volume, best.volume, rel_tol=0.005) for variant in variants):
        thriftiest = min(variants, key=lambda variant: variant.levelised)
        note.finding(_OTHER_VOLUMES.format(name=thriftiest.name))


def _reasons(note: NoteBuilder, best: _Costed, other: _Costed) -> None:
    gains = {head: other.by_head[head] - best.by_head[head] for head in HEADS}
    # The residual value only gives back part of what was bought.
    gains["investment"] += gains.pop("residual")
    head, worse = max(gains, key=gains.__getitem__), min(gains, key=gains.__getitem__)
    names = dict(HEADS)
    if best.by_head["residual"] or other.by_head["residual"]:
        names["investment"] = Text(
            "Investment, less its residual value", "Investissement, net de la valeur résiduelle"
        )
    note.finding(
        (_WHY_DESPITE if gains[worse] < 0 else _WHY).format(
            head=names[head],
            gain=round_money(gains[head]),
            worse=names[worse],
            loss=round_money(-gains[worse]),
        )
    )
    lot = max(LOTS, key=lambda key: abs(best.lots[key] - other.lots[key]))
    if best.lots[lot] != other.lots[lot] and lot != "other":
        amounts = {"best": round_money(best.lots[lot]), "other": round_money(other.lots[lot])}
        note.finding(_LOT.format(lot=LOTS[lot], **amounts))


def _overview(note: NoteBuilder, variants: list[_Costed], rates: list[float]) -> None:
    invested = [summed(variant.flows["investment"]) for variant in variants]
    running = [mean_running_cost(variant.flows) for variant in variants]
    cheapest, fewest = note.build().results["cheapest"], min(v.failed for v in variants)
    note.table(
        at_rate(Text("The variants side by side", "Les variantes côte à côte"), rates[0]),
        text_column(_VARIANT, (variant.name for variant in variants)),
        _whole_column(HEADS["investment"], invested),
        _whole_column(MEAN_RUNNING, running, "¤/yr"),
        _whole_column(PRESENT_COST, (variant.present for variant in variants)),
        number_column(LEVELISED, (variant.levelised for variant in variants), "¤/m³"),
        number_column(
            Text("Failed checks", "Vérifications non satisfaites"),
            (variant.failed for variant in variants),
            decimals=0,
        ),
        strong_rows=[n for n, v in enumerate(variants) if (v.name, v.failed) == (cheapest, fewest)],
        remark=_BOTH_SERVICES if any(len(variant.basis) > 1 for variant in variants) else "",
    )
    rows = (
        {
            "name": variant.name,
            "investment": investment,
            "running_cost": yearly,
            "present_cost": variant.present,
            "levelised_cost_per_m3": variant.levelised,
            "by_head": variant.by_head,
            "failed_checks": variant.failed,
            "current": variant.current,
            "complete": variant.complete,
        }
        for variant, investment, yearly in zip(variants, invested, running, strict=True)
    )
    note.result("variants", rows)
    note.result("discount_percent", rates[0])


def _details(note: NoteBuilder, variants: list[_Costed], rates: list[float]) -> None:
    def table(title: Text, first: Text, rows: dict[Label, list[Decimal]]) -> None:
        rows = {label: amounts for label, amounts in rows.items() if any(amounts)}
        columns = []
        for index, variant in enumerate(variants):
            amounts = [row[index] for row in rows.values()]
            columns.append(money_column(variant.name, amounts, footer=summed(amounts)))
        note.table(title, text_column(first, rows, _TOTAL), *columns)

    title = at_rate(Text("Present cost by head", "Coût actualisé par poste"), rates[0])
    heads = {label: [v.by_head[head] for v in variants] for head, label in HEADS.items()}
    table(title, Text("Head", "Poste"), dict(heads.items()))
    title = Text(
        "Investment by lot, contingencies and studies included",
        "Investissement par lot, imprévus et études compris",
    )
    lots = {label: [rounded(v.lots[lot]) for v in variants] for lot, label in LOTS.items()}
    table(title, Text("Lot", "Lot"), dict(lots.items()))
    if len(rates) > 1:
        title = Text("Present cost by discount rate", "Coût actualisé selon le taux")
        note.table(
            title,
            number_column(Text("Rate", "Taux"), rates, "%", None),
            *(_whole_column(variant.name, map(variant.at, rates)) for variant in variants),
        )


def _cumulative_chart(variants: list[_Costed], percent: float) -> Chart:
    series = []
    for variant in variants:
        years = zip(*discounted(variant.flows, percent).values(), strict=True)
        spent = list(accumulate(float(summed(year)) for year in years))
        series.append(Series(label=variant.name, x=list(range(len(spent))), y=list(spent)))
    return Chart(
        title=at_rate(Text("Cumulative present cost", "Dépenses actualisées cumulées"), percent),
        x_axis=Axis(label=Text("Year", "Année")),
        y_axis=Axis(label=PRESENT_COST, unit="¤"),
        series=series,
    )
