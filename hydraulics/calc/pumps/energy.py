"""The `pump-energy` calculation: a year's electricity or diesel, and its cost."""

from typing import Literal

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.expression import Expr, symbol
from costing.calc.works import give_running, running
from hydraulics.calc.mains.fields import VOLUME_SOURCES
from hydraulics.calc.mains.printing import about
from hydraulics.calc.pumps import money, words
from hydraulics.calc.pumps.motors import energy_formula

TITLE = Text("Pumping energy", "Énergie de pompage")
_ELECTRIC, _DIESEL = {"drive": ["electric"]}, {"drive": ["diesel"]}
_COST = Text("Yearly cost of energy", "Frais annuels d'énergie")
_OWN_PRICE = Text(
    "For this sheet alone: the cost of water reads the price list.",
    "Pour cette fiche seulement : le coût de l'eau suit la base de prix.",
)
_NOTABLE_GAP = 1.05


class EnergyInputs(Inputs):
    daily_volume_m3: float = field(
        words.DAILY_VOLUME,
        "m³/d",
        ge=0,
        le=1e9,
        initial=200,
        symbol="V_j",
        link=["pump-selection:daily_volume_m3", *VOLUME_SOURCES],
    )
    head_m: float = field(
        words.HEAD,
        "m",
        gt=0,
        le=1e4,
        initial=120,
        symbol=words.HEAD_SYMBOL,
        link=["duty-point:head_m", "main-profile:total_head_m"],
    )
    efficiency: float = field(
        words.OVERALL_EFFICIENCY,
        default=0.7,
        ge=0.001,
        le=1,
        symbol="η",
        link=["duty-point:efficiency"],
    )
    flat_rate: float | None = field(
        Text("Flat rate, instead of the efficiency", "Ratio forfaitaire, au lieu du rendement"),
        "kWh/(m³·m)",
        default=None,
        ge=0.002725,
        le=0.1,
        symbol="k",
        advanced=True,
        help=Text(
            "Moroccan practice: 0.004 electric, 0.0054 diesel.",
            "Pratique marocaine : 0,004 en électrique, 0,0054 en thermique.",
        ),
    )
    drive: Literal["electric", "diesel"] = field(
        Text("Source of energy", "Source d'énergie"),
        default="electric",
        choices={
            "electric": Text("Electricity", "Électricité"),
            "diesel": Text("Diesel engine or generator", "Moteur diesel ou groupe électrogène"),
        },
    )
    price_per_kwh: float | None = money.kwh_price_field(when=_ELECTRIC, help=_OWN_PRICE)
    scheduled_price_per_kwh: float | None = field(
        Text("Mean price under a schedule", "Prix moyen selon les horaires"),
        "¤/kWh",
        default=None,
        ge=0,
        le=1e9,
        symbol="p",
        group=words.COSTS,
        when=_ELECTRIC,
        help=Text(
            "Link it to the pumping hours: it then replaces the price above, in the cost of water too.",
            "À lier aux horaires de pompage : il remplace alors le prix ci-dessus, y compris dans le coût de l'eau.",
        ),
    )
    price_per_litre: float | None = field(
        Text("Price of diesel", "Prix du gazole"),
        "¤/l",
        default=None,
        ge=0,
        le=1e7,
        symbol="p",
        group=words.COSTS,
        when=_DIESEL,
        link=["price-list:price_per_litre"],
        help=_OWN_PRICE,
    )
    fuel_l_kwh: float = field(
        Text("Fuel consumption", "Consommation de gazole"),
        "l/kWh",
        default=0.34,
        gt=0,
        le=5,
        usual=(0.2, 0.6),
        symbol="c",
        group=words.COSTS,
        when=_DIESEL,
    )
    lubricants_percent: float = field(
        Text("Lubricants", "Lubrifiants"),
        "%",
        default=10,
        ge=0,
        le=100,
        symbol="m",
        group=words.COSTS,
        when=_DIESEL,
    )
    currency: str = money.currency_field()


@calculation(
    "pump-energy",
    TITLE,
    Text(
        "A station's yearly electricity or diesel, and its cost.",
        "Électricité ou gazole consommés par an par une station, et leur coût.",
    ),
    stage="pumps",
    key_figure="energy_kwh_m3",
    gives=("running",),
    order=45,
)
def pump_energy(inputs: EnergyInputs) -> Note:
    note = NoteBuilder(TITLE, inputs.currency)
    note.heading(words.ASSUMPTIONS)
    daily, head = (note.input(inputs, name) for name in ("daily_volume_m3", "head_m"))
    note.input(inputs, "drive")
    rate = (
        note.input(inputs, "flat_rate") * head
        if inputs.flat_rate
        else energy_formula(head, note.input(inputs, "efficiency"))
    )
    note.heading(Text("Energy and cost", "Énergie et coût"))
    specific = note.step("e", rate, "kWh/m³", words.SPECIFIC_ENERGY, 3, result="energy_kwh_m3")
    volume = note.step(
        "V",
        365 * daily,
        "m³/yr",
        Text("Yearly volume", "Volume annuel"),
        0,
        result="yearly_volume_m3",
    )
    energy = note.step(
        "W",
        specific * volume,
        "kWh/yr",
        Text("Yearly energy", "Énergie annuelle"),
        0,
        result="yearly_energy_kwh",
    )
    cost = _write_cost(note, inputs, volume, energy)
    note.finding(
        Text(
            "Pumping {volume} takes about {energy}, which costs {cost}.",
            "Le pompage de {volume} consomme environ {energy}, pour {cost}.",
        ).format(
            volume=about(daily.value, "m³/d"),
            energy=about(energy.value, "kWh/yr"),
            cost=about(cost.value, "¤/yr"),
        )
    )
    real = float(energy_formula(head, symbol("η", inputs.efficiency)))
    if real > _NOTABLE_GAP * float(specific):
        note.warning(
            Text(
                "The flat rate, {flat}, is optimistic: at their efficiency of {efficiency}, these pumps take {real}.",
                "Le ratio forfaitaire, {flat}, est optimiste : avec leur rendement de {efficiency}, ces pompes consomment {real}.",
            ).format(
                efficiency=Quantity(100 * inputs.efficiency, "%", 0),
                flat=Quantity(specific.value, "kWh/m³", 3),
                real=Quantity(real, "kWh/m³", 3),
            )
        )
    return note.build()


def _write_cost(note: NoteBuilder, inputs: EnergyInputs, volume: Expr, energy: Expr) -> Expr:
    if inputs.drive == "diesel":
        fuel = note.step(
            "G",
            note.input(inputs, "fuel_l_kwh") * energy,
            "l/yr",
            Text("Diesel", "Gazole"),
            0,
            result="yearly_fuel_l",
        )
        formula = (
            fuel
            * money.write_price(note, inputs, "price_per_litre")
            * (1 + note.input(inputs, "lubricants_percent") / 100)
        )
        row = running(volume_m3=volume.value, fuel_l=fuel.value)
    elif inputs.scheduled_price_per_kwh is None:
        formula = energy * money.write_price(note, inputs, "price_per_kwh")
        row = running(volume_m3=volume.value, energy_kwh=energy.value)
    else:
        formula = energy * note.input(inputs, "scheduled_price_per_kwh")
        row = running(volume_m3=volume.value, energy_kwh=energy.value, energy_cost=formula.value)
    give_running(note, [row])
    return note.step("C", formula, "¤/yr", _COST, 0, result="yearly_cost")
