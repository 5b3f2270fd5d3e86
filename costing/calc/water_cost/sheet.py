"""The cost of a cubic metre, as local practice gives it and levelised."""

from dataclasses import dataclass
from decimal import Decimal

from calcnote import Label, Note, NoteBuilder, Quantity, Text, calculation, listing
from calcnote.checks import Check
from calcnote.expression import symbol, total
from calcnote.tables import number_column, text_column
from costing.calc.items import CONSUMABLES
from costing.calc.money import money, round_money, summed
from costing.calc.water_cost import charts, ledger_tables
from costing.calc.water_cost.charts import LEVELISED, at_rate
from costing.calc.water_cost.flows import (
    HEADS,
    RUNNING_HEADS,
    Ledger,
    discount_factors,
    mean_running_cost,
    present_by_head,
    present_volume,
)
from costing.calc.water_cost.inputs import WaterCostInputs
from costing.calc.wording import enumerated

TITLE = Text("Cost of water", "Prix de revient de l'eau")
PRESENT_COST = Text("Present cost", "Coût total actualisé")
LOCAL_COST = Text("Cost per m³", "Prix de revient du m³")
MEAN_RUNNING = Text("Mean yearly running cost", "Charges annuelles moyennes")
_TOTAL = Text("Total", "Total")
_FINDING = Text(
    "Over {years} year{years||s} at {rate}, the present cost is about {present}, of which "
    "{invested} is investment. Divided by the plain volume, as local practice has it, this gives "
    "{local}. The levelised cost, which is the price that recovers all costs, is {levelised}.",
    "Sur {years} an{years||s} à {rate}, le coût total actualisé est d'environ {present}, dont "
    "{invested} d'investissement. Rapporté au volume non actualisé, selon l'usage local, il donne "
    "{local}. Le coût dynamique, prix qui couvre toutes les dépenses, est de {levelised}.",
)
_INCOMPLETE = Text(
    "These costs are incomplete, and so too low. Prices are missing for: {items}.",
    "Ces coûts sont incomplets, donc sous-estimés. Il manque des prix pour : {items}.",
)
_FREE = Text(
    "Used, but counted at a price of zero: {items}.",
    "Consommations comptées à prix nul : {items}.",
)
_SUMMED = Text(
    "Summed over the n years, the present values are as follows.",
    "Cumulées sur les n années, les valeurs actuelles sont les suivantes.",
)
_DRAWN_PUMPS = Text(
    "A pump that is only drawn in a network brings no energy cost: {names}. Unless a pumping "
    "energy sheet covers it, give the energy of a cubic metre, which the network's note shows.",
    "Une pompe seulement dessinée dans un réseau n'apporte aucun coût d'énergie : {names}. Si "
    "aucune fiche d'énergie de pompage ne la couvre, saisir l'énergie par mètre cube, que donne la "
    "note du réseau.",
)
_OVERSIZED = 2  # a station sized on the peak day, all year, stays well under this
_MORE_WATER = Text(
    "{names}: the volume handled is more than twice the greatest counted here. Check that the "
    "volumes are those of the works costed.",
    "{names} : le volume traité dépasse le double du plus grand volume compté ici. Vérifier que "
    "les volumes sont bien ceux des ouvrages chiffrés.",
)
_NO_ENERGY = Text(
    "The works hold machines, but no energy is counted. Add a pumping energy sheet for each "
    "station, or give the energy of a cubic metre.",
    "Les ouvrages comportent des machines, mais aucune énergie n'est comptée. Ajouter une fiche "
    "d'énergie de pompage par station, ou saisir l'énergie par mètre cube.",
)
_METHOD = Text(
    "Works are paid in their year, and again at the end of each lifetime that ends before the last "
    "year. Running costs fall at the end of each year; consumption follows the year's volume. Local "
    "practice divides the present cost by the plain sum of the volumes. The levelised cost discounts "
    "the volumes too: sold at that constant price, the water repays all costs.",
    "Les ouvrages sont payés l'année de leur réalisation, puis renouvelés au terme de chaque durée "
    "de vie qui précède la dernière année. Les charges tombent en fin d'année ; les consommations "
    "suivent le volume. L'usage local divise le coût actualisé par la somme brute des volumes. Le "
    "coût dynamique actualise aussi les volumes : vendue à ce prix constant, l'eau rembourse toutes "
    "les dépenses.",
)
_SYMBOLS = dict(zip(HEADS, ("I", "R", "E_n", "E", "C_r", "C_p", "V_r"), strict=True))


@dataclass(frozen=True)
class Outcome:
    """The costs at one discount rate."""

    percent: float
    by_head: dict[str, Decimal]
    volume: float
    present_volume: float

    @property
    def present(self) -> Decimal:
        return summed(self.by_head.values())

    @property
    def local(self) -> float:
        return float(self.present) / self.volume

    @property
    def levelised(self) -> float:
        return float(self.present) / self.present_volume


@calculation(
    "water-cost",
    TITLE,
    Text(
        "Investments, renewals and running costs, discounted, over the volume supplied or treated.",
        "Investissements, renouvellements et charges actualisés, rapportés au volume fourni ou épuré.",
    ),
    stage="cost",
    key_figure="cost_per_m3",
    order=10,
)
def water_cost(inputs: WaterCostInputs) -> Note:
    ledger = Ledger(inputs)
    note, volume = NoteBuilder(TITLE, ledger.currency), float(sum(ledger.volumes))
    outcomes = [
        Outcome(
            rate, present_by_head(ledger.flows, rate), volume, present_volume(ledger.volumes, rate)
        )
        for rate in inputs.rates
    ]
    first = outcomes[0]
    note.heading(Text("Results", "Résultats"))
    _findings(note, ledger, first)
    _warnings(note, ledger)
    _rates_table(note, outcomes)
    note.add(charts.breakdown_chart(first.by_head, first.present_volume, first.percent))
    _heads_table(note, outcomes)
    ledger_tables.write_assets(note, ledger)
    ledger_tables.write_operation(note, ledger)
    _check_prices(note, ledger)
    _worked(note, ledger, first)
    note.heading(Text("Sensitivity", "Sensibilité"))
    curves = charts.sensitivity(ledger, first.percent)
    note.add(charts.sensitivity_chart(curves, first.percent))
    ledger_tables.write_years(note, ledger, first.percent)
    _publish(note, ledger, outcomes)
    note.result("sensitivity", {"changes_percent": charts.CHANGES_PERCENT, **curves})
    return note.build()


def _findings(note: NoteBuilder, ledger: Ledger, first: Outcome) -> None:
    note.finding(
        _FINDING.format(
            years=ledger.last,
            rate=Quantity.as_typed(first.percent, "%"),
            present=round_money(first.present),
            invested=round_money(first.by_head["investment"]),
            local=money(first.local, "¤/m³"),
            levelised=money(first.levelised, "¤/m³"),
        )
    )


def _check_prices(note: NoteBuilder, ledger: Ledger) -> None:
    lacking: list[Label] = [CONSUMABLES[code].label for code in ledger.unpriced]
    if any(asset.incomplete for asset in ledger.assets):
        lacking.insert(0, Text("Lines of the estimate", "Lignes du devis"))
    if lacking:
        note.finding(_INCOMPLETE.format(items=enumerated(lacking)))
    if free := [CONSUMABLES[code].label for code in ledger.free]:
        note.warning(_FREE.format(items=enumerated(free)))
    note.result("complete", not lacking, Text("Every cost is priced", "Coûts complets"))
    note.add(
        Check(
            key="all-priced",
            label=Text("Every cost has a price", "Tous les coûts ont un prix"),
            status="fail" if lacking else "pass",
            remedy=Text(
                "Complete the estimate, and the prices of energy and chemicals in the price list.",
                "Compléter le devis, et les prix de l'énergie et des réactifs dans la base de prix.",
            ),
        )
    )


def _warnings(note: NoteBuilder, ledger: Ledger) -> None:
    inputs = ledger.inputs
    if any(asset.illustrative for asset in ledger.assets):
        note.warning(
            Text(
                "The investment rests on illustrative prices.",
                "L'investissement repose sur des prix indicatifs.",
            )
        )
    most = _OVERSIZED * float(max(ledger.volumes))
    if larger := [row.sheet or row.element for row in ledger.running if row.volume_m3 > most]:
        note.warning(_MORE_WATER.format(names=listing(larger, 5)))
    if not ledger.assets:
        note.warning(Text("No investment is counted.", "Aucun investissement n'est compté."))
    has_machines = any(asset.nature == "machines" for asset in ledger.assets)
    if inputs.drawn_pumps and inputs.scope != "sewerage" and not inputs.energy_kwh_m3:
        note.warning(_DRAWN_PUMPS.format(names=listing(inputs.drawn_pumps, 5)))
    elif has_machines and not any(ledger.flows["energy"]) and not ledger.unpriced:
        note.warning(_NO_ENERGY)
    if not inputs.staff_per_year:
        note.warning(Text("No staff is counted.", "Aucun frais de personnel n'est compté."))


def _rates_table(note: NoteBuilder, outcomes: list[Outcome]) -> None:
    rates = [outcome.percent for outcome in outcomes]
    note.table(
        Text("Cost by discount rate", "Prix de revient selon le taux d'actualisation"),
        number_column(Text("Rate", "Taux"), rates, "%", None),
        number_column(PRESENT_COST, (float(outcome.present) for outcome in outcomes), "¤", 0),
        number_column(LOCAL_COST, (outcome.local for outcome in outcomes), "¤/m³"),
        number_column(
            Text("Discounted volume", "Volume actualisé"),
            (outcome.present_volume for outcome in outcomes),
            "m³",
            0,
        ),
        number_column(LEVELISED, (outcome.levelised for outcome in outcomes), "¤/m³"),
        remark=Text(
            "The plain volume is {volume}. These costs are those of the study's works alone, without what lies upstream or downstream of them.",
            "Le volume non actualisé est de {volume}. Ces coûts sont ceux des seuls ouvrages de l'étude, sans ce qui se trouve à leur amont ou à leur aval.",
        ).format(volume=Quantity(outcomes[0].volume, "m³", 0)),
        key="rates",
    )


def _heads_table(note: NoteBuilder, outcomes: list[Outcome]) -> None:
    heads = [head for head in HEADS if any(outcome.by_head[head] for outcome in outcomes)]
    note.table(
        Text("Present cost by head", "Coût actualisé par poste"),
        text_column(Text("Head", "Poste"), (HEADS[head] for head in heads), _TOTAL),
        *(
            number_column(
                Text("At {rate}", "À {rate}").format(rate=Quantity.as_typed(o.percent, "%")),
                (float(o.by_head[head]) for head in heads),
                "¤",
                0,
                footer=float(o.present),
            )
            for o in outcomes
        ),
    )


def _worked(note: NoteBuilder, ledger: Ledger, first: Outcome) -> None:
    inputs = ledger.inputs
    note.heading(at_rate(Text("Calculation", "Calcul"), first.percent))
    note.paragraph(_METHOD)
    years = note.given("n", ledger.last, "yr", Text("Period studied", "Période étudiée"), 0)
    note.input(inputs, "inflation_percent")
    if inputs.energy_drift_percent:
        note.input(inputs, "energy_drift_percent")
    note.input(inputs, "residual_value")
    year, rate = symbol("t"), symbol("a", first.percent / 100)
    note.equation(
        symbol("D_a"),
        symbol("D") * ((1 + symbol("i")) / (1 + symbol("a"))) ** year,
        Text(
            "Present value at the rate a of a sum D, at today's prices, spent in year t",
            "Valeur actuelle, au taux a, d'une dépense D aux prix d'aujourd'hui, faite en année t",
        ),
    )
    note.paragraph(_SUMMED)
    heads = (
        note.given(_SYMBOLS[head], float(amount), "¤", HEADS[head], 0)
        for head, amount in first.by_head.items()
        if amount
    )
    present = note.step("C", total(heads), "¤", PRESENT_COST, 0, result="present_cost")
    plain = note.given("V", first.volume, "m³", Text("Sum of the volumes", "Volume cumulé"), 0)
    label = Text("Sum of the discounted volumes", "Volume cumulé actualisé")
    lowered = note.given("V_a", first.present_volume, "m³", label, 0)
    note.step("p", present / plain, "¤/m³", LOCAL_COST, 2, result="cost_per_m3")
    note.step("p_d", present / lowered, "¤/m³", LEVELISED, 2, result="levelised_cost_per_m3")
    spread = (
        present * rate / (1 - (1 + rate) ** -years) if first.percent > 1e-6 else present / years
    )
    label = Text("Equivalent yearly cost", "Annuité équivalente")
    annuity = note.step("A", spread, "¤/yr", label, 0, result="yearly_cost")
    if inputs.population:
        people = note.given("P", inputs.population, "inh", Text("Population", "Population"), 0)
        invested = symbol("I_0", float(summed(ledger.flows["investment"])), "¤")
        label = Text("Investment per inhabitant", "Investissement par habitant")
        note.step("i_h", invested / people, "¤/inh", label, 0, result="investment_per_inhabitant")
        label = Text("Yearly cost per inhabitant", "Coût annuel par habitant")
        note.step("a_h", annuity / people, "¤/inh/yr", label, 2, result="cost_per_inhabitant")


def _publish(note: NoteBuilder, ledger: Ledger, outcomes: list[Outcome]) -> None:
    first, flows = outcomes[0], ledger.flows
    note.result("investment", summed(flows["investment"]), HEADS["investment"], "¤", 0)
    note.result("running_cost", mean_running_cost(flows), MEAN_RUNNING, "¤/yr", 0)
    running = float(summed(first.by_head[head] for head in RUNNING_HEADS)) / first.present_volume
    label = Text("Running cost per m³", "Coût d'exploitation du m³")
    note.result("running_cost_per_m3", running, label, "¤/m³", 2)
    label = Text("Discounted mean volume", "Volume annuel équivalent")
    years = float(sum(discount_factors(first.percent, ledger.last + 1)[1:]))
    note.result("equivalent_volume_m3", first.present_volume / years, label, "m³/yr", 0)
    rates = {
        f"{outcome.percent:.12g}": {
            "present_cost": float(outcome.present),
            "cost_per_m3": outcome.local,
            "levelised_cost_per_m3": outcome.levelised,
            "by_head": outcome.by_head,
        }
        for outcome in outcomes
    }
    note.result("rates", rates)
    note.result("discount_percent", [outcome.percent for outcome in outcomes])
    inputs = ledger.inputs
    note.result("scope", inputs.scope)
    note.result(
        "terms", [inputs.inflation_percent, inputs.energy_drift_percent, inputs.residual_value]
    )
    note.result("flows", flows)
    note.result("volumes_m3", [float(volume) for volume in ledger.volumes])
    by_lot = ({"lot": asset.lot or "other", "cost": asset.cost} for asset in ledger.assets)
    note.result("assets", by_lot)
