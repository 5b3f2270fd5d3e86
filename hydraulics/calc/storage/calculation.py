"""The `storage` calculation: the volume to build."""

import math

from calcnote import InputError, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import Expr, maximum, symbol, total
from costing.calc.works import give_works, work
from hydraulics.calc.demand import symbols
from hydraulics.calc.demand.calculation import INFLOW_HOURS
from hydraulics.calc.demand.rules import SVGW
from hydraulics.calc.demand.volumes import AVERAGE_DAY, MAX_DAY
from hydraulics.calc.population.faults import fault, required
from hydraulics.calc.storage import rules
from hydraulics.calc.storage.geometry import CELL_AREA, usual_depth_m, write_cells
from hydraulics.calc.storage.inputs import EMERGENCY, WATER_DEPTH, StorageInputs
from hydraulics.calc.storage.mass_curve import (
    BALANCING,
    MassCurve,
    mass_curve,
    periods,
    write_mass_curve,
)

TITLE = Text("Storage tank", "Réservoir")
INFLOW = Text("Inflow to the tank", "Débit d'apport au réservoir")
_REQUIRED = Text("Volume needed", "Capacité nécessaire")
_ADOPTED = Text("Volume adopted", "Capacité retenue")
_WHOLE = Text("Whole storage", "Capacité totale")
_LARGE_NETWORK_M3_D = 4000


@calculation(
    "storage",
    TITLE,
    Text(
        "A tank's volume by the hourly mass curve, hours of autonomy or the Swiss reserves, then its cells.",
        "Capacité d'un réservoir par le bilan horaire, l'autonomie ou les réserves suisses, puis dimensions des cuves.",
    ),
    stage="storage",
    key_figure="adopted_m3",
    gives=("works",),
    order=10,
)
def storage(inputs: StorageInputs) -> Note:
    curve = mass_curve(inputs)
    if (inputs.average_day_m3 or 0) > inputs.max_day_m3 * (1 + 1e-9):
        above = Text(
            "it cannot exceed the peak day's.", "il ne peut dépasser celui du jour de pointe."
        )
        raise fault(inputs, "average_day_m3", above)
    note = NoteBuilder(TITLE)
    note.heading(Text("Assumptions", "Hypothèses"))
    note.input(inputs, "method")
    max_day = mean_day = note.given(symbols.MAX_DAY, inputs.max_day_m3, "m³/d", MAX_DAY, 2)
    if inputs.average_day_m3:
        mean_day = note.given(symbols.AVERAGE_DAY, inputs.average_day_m3, "m³/d", AVERAGE_DAY, 2)
    note.state(INFLOW_HOURS, periods(inputs.inflow_hours))
    label = Text("Hours of inflow a day", "Durée journalière d'apport")
    hours = note.given("T", len(inputs.inflow_hours), "h", label, 0)
    fire = note.input(inputs, "fire_reserve_m3")

    note.heading(Text("Volume", "Capacité"))
    inflow = note.step("Q_a", max_day / hours, "m³/h", INFLOW, 2, to="l/s")
    reserves = _write_reserves(note, inputs, curve, max_day, mean_day)
    needed = note.step("V_n", total([*reserves, fire]), "m³", _REQUIRED, 1)
    tank, adopted = _write_choice(note, inputs, needed)
    note.result("adopted_m3", adopted, _ADOPTED, "m³", 0)
    note.result("required_m3", needed, _REQUIRED, decimals=1)
    note.result("balancing_m3", curve.balancing_m3, BALANCING, "m³", 1)
    note.result("fire_reserve_m3", fire, rules.FIRE_RESERVE.label, decimals=0)
    note.result("inflow_l_s", inflow, INFLOW, decimals=2)
    note.finding(_adoption(inputs, float(needed), float(tank)))
    stored = _write_service(note, inputs, curve, adopted, max_day, mean_day)
    if float(tank):
        note.finding(write_cells(note, inputs, tank, stored))
    else:
        depth = inputs.water_depth_m or usual_depth_m(stored)
        note.result("water_depth_m", depth, WATER_DEPTH, "m", 2)
        note.result("cell_area_m2", None, CELL_AREA, "m²", 2)
    note.result("total_m3", stored, _WHOLE, "m³", 0)
    kind = "water-tower" if inputs.kind == "elevated" else "tank"
    give_works(note, [work(kind, count=inputs.tanks, size=float(tank))] if float(tank) else [])
    return note.build()


def _write_reserves(
    note: NoteBuilder, inputs: StorageInputs, curve: MassCurve, max_day: Expr, mean_day: Expr
) -> list[Expr]:
    """All that is stored besides the fire reserve."""
    if inputs.method == "swiss":
        return _write_swiss(note, inputs, mean_day)
    if inputs.method == "mass-curve":
        working = write_mass_curve(note, curve)
    else:
        label = Text("Volume for the autonomy", "Volume d'autonomie")
        drawn = max_day * note.input(inputs, "autonomy_h") / 24
        working = note.step("V_u", drawn, "m³", label, 2, result="autonomy_m3")
    if not inputs.emergency_reserve_m3:
        return [working]
    return [working, note.input(inputs, "emergency_reserve_m3")]


def _write_swiss(note: NoteBuilder, inputs: StorageInputs, mean_day: Expr) -> list[Expr]:
    required(inputs, "average_day_m3")
    label = Text("Supply reserve", "Réserve d'alimentation")
    supply = note.step(
        "V_a", 0.5 * mean_day, "m³", label, 2, source=SVGW, result="supply_reserve_m3"
    )
    if float(mean_day) < _LARGE_NETWORK_M3_D:
        spare = 0.5 * mean_day
    else:
        required(inputs, "peak_hour_l_s")
        spare = symbol("t", 2, "h") * note.input(inputs, "peak_hour_l_s").to("m³/h")
    emergency = note.step(
        "V_s", spare, "m³", EMERGENCY, 2, source=SVGW, result="emergency_reserve_m3"
    )
    return [supply, emergency]


def _write_choice(note: NoteBuilder, inputs: StorageInputs, needed: Expr) -> tuple[Expr, Expr]:
    """The volume of one new tank, and of all of them."""
    if inputs.existing_m3:
        lacking = maximum(needed - note.input(inputs, "existing_m3"), 0)
        needed = note.step("V_m", lacking, "m³", Text("Volume lacking", "Capacité manquante"), 2)
        if not float(needed):
            nothing = note.given("V", 0, "m³", _ADOPTED, 0)
            return nothing, nothing
    each = float(needed) / inputs.tanks
    fitting = [volume for volume in inputs.standard_volumes_m3 if volume >= each * (1 - 1e-9)]
    if not fitting:
        largest = max(inputs.standard_volumes_m3)
        message = Text(
            "The {needed} to store exceed the largest standard tank, {largest}. Share them among {count} tanks (“Number of tanks”), or add a larger standard volume.",
            "Les {needed} à stocker dépassent la plus grande capacité normalisée, {largest}. Les répartir en {count} réservoirs (« Nombre de réservoirs »), ou ajouter une capacité plus grande.",
        ).format(
            needed=Quantity(needed.value, "m³", 0),
            largest=Quantity.as_typed(largest, "m³")
            if inputs.tanks == 1
            else _times(inputs.tanks, largest),
            count=math.ceil(float(needed) / largest),
        )
        raise InputError(message, field="tanks")
    source = Text("Standard size", "Taille normalisée")
    volume = min(fitting)
    decimals = Quantity.as_typed(volume).decimals
    if inputs.tanks == 1:
        tank = note.given("V", volume, "m³", _ADOPTED, decimals, source=source)
        return tank, tank
    count = note.input(inputs, "tanks")
    label = Text("Volume of each tank", "Capacité de chaque réservoir")
    tank = note.given("V_r", volume, "m³", label, decimals, source=source)
    return tank, note.step("V", count * tank, "m³", _ADOPTED, decimals)


def _times(count: int, volume_m3: float) -> Text:
    wording = Text("{count} × {volume}", "{count} × {volume}")
    return wording.format(count=count, volume=Quantity.as_typed(volume_m3, "m³"))


def _write_service(
    note: NoteBuilder,
    inputs: StorageInputs,
    curve: MassCurve,
    adopted: Expr,
    max_day: Expr,
    mean_day: Expr,
) -> float:
    """What the storage, new and existing, gives in service. Returns its whole volume."""
    stored = adopted
    if inputs.existing_m3:
        whole = adopted + symbol("V_ex", inputs.existing_m3, "m³")
        stored = note.step("V_tot", whole, "m³", _WHOLE, 0)
    usable = stored - symbol(symbols.FIRE, inputs.fire_reserve_m3, "m³")
    label = Text("Autonomy on the peak day", "Autonomie le jour de pointe")
    note.step("t_u", 24 * usable / max_day, "h", label, 1, result="autonomy_h")
    label = Text("Renewal time", "Temps de renouvellement")
    renewal = note.step("t_r", stored / mean_day, "d", label, 2, result="renewal_d")
    note.check(
        "renewal",
        label,
        renewal,
        "<=",
        inputs.max_renewal_d,
        remedy=Text(
            "Build in stages, lower the reserves, or chlorinate again at the tank.",
            "Construire par tranches, réduire les réserves, ou prévoir une rechloration au réservoir.",
        ),
    )
    if inputs.method != "mass-curve":
        source = Text("Hourly mass curve", "Bilan horaire")
        note.given("", curve.balancing_m3, "m³", BALANCING, 2, source=source)
        note.check(
            "balancing",
            Text(
                "The usable volume covers the hourly balance",
                "Le volume utile couvre le bilan horaire",
            ),
            symbol("V_u", usable.value, "m³"),
            ">=",
            curve.balancing_m3,
            remedy=Text(
                "Size the tank by the mass curve, or spread the inflow over the hours of use.",
                "Dimensionner par le bilan horaire, ou étaler l'apport sur les heures de consommation.",
            ),
        )
    return float(stored)


def _adoption(inputs: StorageInputs, needed_m3: float, tank_m3: float) -> Text:
    if not tank_m3:
        adopted = Text("the existing tanks suffice", "les réservoirs existants suffisent")
    elif inputs.tanks == 1:
        adopted = Text("a tank of {volume} is adopted", "on retient un réservoir de {volume}")
    else:
        adopted = Text(
            "{count} tanks of {volume} are adopted", "on retient {count} réservoirs de {volume}"
        )
    sentence = Text(
        "{needed} must be stored{fire}{existing}: {adopted}.",
        "Il faut stocker {needed}{fire}{existing} : {adopted}.",
    )
    fire = Text(", {volume} of it for fire", ", dont {volume} de réserve d'incendie")
    existing = Text(", and {volume} exist", ", pour {volume} existants")
    return sentence.format(
        needed=Quantity(needed_m3, "m³", 0 if needed_m3 >= 100 else 1),
        fire=_if_any(fire, inputs.fire_reserve_m3),
        existing=_if_any(existing, inputs.existing_m3),
        adopted=adopted.format(count=inputs.tanks, volume=Quantity.as_typed(tank_m3, "m³")),
    )


def _if_any(words: Text, volume_m3: float) -> Text | str:
    return words.format(volume=Quantity.as_typed(volume_m3, "m³")) if volume_m3 else ""
