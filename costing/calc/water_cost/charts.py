"""What the cost of water is made of, and what moves it."""

from decimal import Decimal

from calcnote import Label, Quantity, Text
from calcnote.figures import Axis, Chart, Series
from costing.calc.water_cost.flows import HEADS, Ledger, present_by_head, present_volume

LEVELISED = Text("Levelised cost", "Coût dynamique")
CHANGES_PERCENT = (-20, -10, 0, 10, 20)
_PARAMETERS = {
    "works": Text("Cost of the works", "Coût des ouvrages"),
    "energy": Text("Price of energy", "Prix de l'énergie"),
    "staff": HEADS["staff"],
    "volume": Text("Volumes", "Volumes"),
    "rate": Text("Discount rate", "Taux d'actualisation"),
}
_HEADS_MOVED = {
    "works": ("investment", "renewals", "upkeep", "residual"),
    "energy": ("energy",),
    "staff": ("staff",),
}


def at_rate(title: Text, percent: float) -> Text:
    wording = Text("{title}, at {rate}", "{title}, à {rate}")
    return wording.format(title=title, rate=Quantity.as_typed(percent, "%"))


def breakdown_chart(present: dict[str, Decimal], volume: float, percent: float) -> Chart:
    heads = [head for head, amount in present.items() if amount] or ["investment"]
    names: list[Label] = [HEADS[head] for head in heads]
    costs: list[float | None] = [float(present[head]) / volume for head in heads]
    return Chart(
        title=at_rate(
            Text("What the levelised cost is made of", "Composition du coût dynamique"), percent
        ),
        key="breakdown",
        x_axis=Axis(categories=names),
        y_axis=Axis(label=LEVELISED, unit="¤/m³"),
        series=[Series(label=LEVELISED, x=list(range(len(heads))), y=costs, style="bar")],
    )


def sensitivity(ledger: Ledger, percent: float) -> dict[str, list[float]]:
    """The levelised cost as each parameter moves alone. Consumption follows the volumes."""
    present = {head: float(v) for head, v in present_by_head(ledger.flows, percent).items()}
    cost, volume = sum(present.values()), present_volume(ledger.volumes, percent)
    changes = [change / 100 for change in CHANGES_PERCENT]
    curves = {
        name: [(cost + change * moved) / volume for change in changes]
        for name, heads in _HEADS_MOVED.items()
        if (moved := sum(present[head] for head in heads))
    }
    variable = present["energy"] + present["chemicals"]
    curves["volume"] = [(cost + c * variable) / (volume * (1 + c)) for c in changes]
    rates = [percent * (1 + change) for change in changes]
    curves["rate"] = [
        float(sum(present_by_head(ledger.flows, rate).values()))
        / present_volume(ledger.volumes, rate)
        for rate in rates
    ]
    return curves


def sensitivity_chart(curves: dict[str, list[float]], percent: float) -> Chart:
    return Chart(
        title=at_rate(
            Text("Sensitivity of the levelised cost", "Sensibilité du coût dynamique"), percent
        ),
        x_axis=Axis(label=Text("Change of the parameter", "Variation du paramètre"), unit="%"),
        y_axis=Axis(label=LEVELISED, unit="¤/m³"),
        series=[
            Series(label=_PARAMETERS[name], x=list(CHANGES_PERCENT), y=list(y), style="line-points")
            for name, y in curves.items()
        ],
    )
