"""Equipment, energy and supplies, and the rows that costing gathers."""

from collections import defaultdict

from calcnote import Text
from calcnote.expression import maximum, symbol
from calcnote.tables import number_column, text_column
from costing.calc.works import Row, running, work
from treatment.calc import words
from treatment.calc.ledger import Structure
from treatment.calc.streams import Influent
from treatment.calc.writer import Writer

TITLE = Text("Equipment, energy and supplies", "Équipements, énergie et consommables")
_BY_VOLUME = {
    "wet_well": "wet-well",
    "grit": "grit-chamber",
    "primary": "primary-settler",
    "aeration": "aeration-tank",
    "clarifier": "clarifier",
    "contact": "contact-tank",
    "thickener": "thickener",
    "digester": "digester",
    "gas_holder": "gas-holder",
    "stabiliser": "stabilisation-tank",
    "anaerobic": "anaerobic-pond",
    "facultative": "facultative-pond",
    "maturation": "maturation-pond",
    "polishing": "maturation-pond",
}
_BY_AREA = {"bed": "drying-bed", "building": "building"}
# kg of metal in a kg of the solution delivered: ferric chloride at 40 %, alum at 48 %
_METAL_SHARES = {"iron": 0.138, "aluminium": 0.043}


def write(w: Writer) -> None:
    w.heading(TITLE)
    machines, supplies = w.ledger.machines, w.ledger.supplies
    if machines:
        w.table(
            Text("Equipment, standby units included", "Équipements, secours compris"),
            text_column(Text("Equipment", "Équipement"), [item.name for item in machines]),
            number_column(Text("Units", "Nombre"), [item.count for item in machines], "", 0),
            number_column(
                Text("Power of each", "Puissance unitaire"),
                [item.power_kw for item in machines],
                "kW",
                2,
            ),
            number_column(
                Text("Energy used", "Consommation"),
                [item.energy_kwh_d if item.energy_kwh_d > 0 else None for item in machines],
                "kWh/d",
                0,
            ),
        )
    used = w.given(
        "E_m",
        sum(max(item.energy_kwh_d, 0) for item in machines),
        "kWh/d",
        Text("Energy of the machines listed below", "Consommation des équipements ci-dessous"),
        decimals=0,
    )
    daily = used * (1 + w.take("auxiliary_percent") / 100)
    if made := w.found.get("digester.electricity_kwh_d"):
        daily = maximum(daily - symbol("E_e", made, "kWh/d"), 0)
    energy = w.step("E", 365 * daily, "kWh/yr", words.ELECTRICITY, 0, result="energy_kwh_yr")
    formula = 365 * symbol("Q_j", w.found["daily_flow_m3"], "m³/d")
    label = Text("Volume treated in a year", "Volume épuré par an")
    treated = w.step("V_an", formula, "m³/yr", label, 0, result="treated_m3_yr")
    w.step(
        "e",
        energy / treated,
        "kWh/m³",
        Text("Energy per cubic metre", "Énergie par mètre cube"),
        2,
        result="energy_kwh_m3",
    )
    w.table(
        Text("Chemicals and waste", "Réactifs et déchets"),
        text_column(Text("Item", "Poste"), [item.name for item in supplies]),
        text_column(Text("Unit", "Unité"), [item.unit for item in supplies]),
        number_column(
            Text("A day", "Par jour"),
            [words.three_digits(item.per_day) for item in supplies],
            "",
            None,
        ),
        number_column(
            Text("A year", "Par an"),
            [words.three_digits(365 * item.per_day) for item in supplies],
            "",
            None,
        ),
    )


def works(w: Writer, influent: Influent) -> list[Row]:
    """A structure's element is its number on the layout."""
    wet_l_s = float(influent.flows.wet) / 3.6
    rows = []
    for number, item in enumerate(w.ledger.structures, 1):
        rows += [
            work(kind, str(number), count=count, size=size)
            for kind, count, size in _priced(w, item, wet_l_s)
        ]
    rows += [
        work(item.kind, count=item.count, size=item.size or item.power_kw)
        for item in w.ledger.machines
    ]
    if installed := sum(item.count * item.power_kw for item in w.ledger.machines):
        rows.append(work("switchgear", size=installed))
    dosed = sum(
        item.key in (*_METAL_SHARES, "polymer") and item.per_day > 0 for item in w.ledger.supplies
    )
    if dosed:
        rows.append(work("dosing-unit", count=dosed))
    land = w.found["land_m2"]
    covered = sum(item.count * item.footprint for item in w.ledger.structures)
    return [*rows, work("site-works", size=land - covered), work("land", size=land)]


def _priced(w: Writer, item: Structure, wet_l_s: float) -> list[tuple[str, int, float | None]]:
    rows: list[tuple[str, int, float | None]] = []
    if item.key in _BY_VOLUME:
        rows.append((_BY_VOLUME[item.key], item.count, item.volume))
    if item.key in _BY_AREA:
        rows.append((_BY_AREA[item.key], item.count, item.area))
    if item.key == "overflow":
        rows.append(("storm-overflow", 1, 1000 * w.found["overflow.spilled_m3_s"]))
    if item.key == "grit":
        rows += [(kind, item.count, wet_l_s / item.count) for kind in ("grit-equipment", "flume")]
    if item.key == "contact":
        rows.append(("chlorinator", 1, None))
    if item.bank and w.setting("pond_liner"):
        rows.append(("pond-liner", item.count, item.footprint))
    return rows


def consumption(w: Writer) -> Row:
    """Screenings, grit and grease are taken at a tonne a cubic metre."""
    yearly: dict[str, float] = defaultdict(float)
    for item in w.ledger.supplies:
        yearly[item.key] += 365 * item.per_day
    return running(
        volume_m3=w.found["treated_m3_yr"],
        energy_kwh=w.found["energy_kwh_yr"],
        chlorine_kg=yearly["chlorine"],
        coagulant_kg=sum(yearly[metal] / share for metal, share in _METAL_SHARES.items()),
        polymer_kg=yearly["polymer"],
        sludge_t=yearly["waste"],
    )
