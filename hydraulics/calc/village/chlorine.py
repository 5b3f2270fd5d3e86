"""The `chlorine-dosing` calculation: a dosing pump on a drinking-water main."""

from typing import Literal

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation, field, from_rule
from calcnote.expression import Expr, maximum, symbol
from costing.calc.works import give_running, give_works, running, work
from hydraulics.calc.demand.peaks import PEAK_HOUR
from hydraulics.calc.demand.volumes import AVERAGE_DAY
from hydraulics.calc.population.faults import fault
from hydraulics.calc.village import rules

TITLE = Text("Chlorine dosing", "Chloration de l'eau potable")
_WATER = Text("Water", "Eau à traiter")
_PRODUCT = Text("Product", "Réactif")
_CONTACT = Text("Contact", "Contact")
_RESIDUAL = Text("Free chlorine after contact", "Chlore libre après contact")
_STRENGTH = Text("Active chlorine in the solution injected", "Chlore actif de la solution injectée")
_MORE_THAN_FLOWS = Text(
    "Even running all day, this flow gives only {most}, less than the daily volume: the rest of the water needs its own dosing.",
    "Même en continu, ce débit ne fournit que {most}, moins que le volume journalier : le reste de l'eau demande sa propre chloration.",
)
_BLEACH = {"product": ["bleach"]}
_POWDER = {"product": ["calcium-hypochlorite"]}
_G_L_PER_DEGREE = 3.17  # one chlorometric degree is a litre of chlorine gas in a litre
_PUMPS_L_H = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_HIGHEST_SETTING = 0.8  # leaves room to raise the dose
_LOWEST_SETTING_PERCENT = 10  # below it a diaphragm pump doses unevenly


class ChlorineInputs(Inputs):
    flow_l_s: float = field(
        Text("Flow treated", "Débit à traiter"),
        "l/s",
        ge=0.001,
        le=1e6,
        initial=10,
        symbol="Q",
        link=["duty-point:flow_l_s", "demand:design.transmission_l_s"],
        group=_WATER,
    )
    average_day_m3: float | None = field(
        AVERAGE_DAY,
        "m³/d",
        default=None,
        ge=0.001,
        le=1e9,
        symbol="V_j",
        link=["demand:design.average_day_m3"],
        group=_WATER,
        help=Text("Empty: the flow runs all day.", "Vide : le débit est traité 24 h sur 24."),
    )
    dose_mg_l: float = field(
        Text("Dose", "Taux de traitement"),
        "mg/l",
        default=1,
        ge=0.01,
        le=100,
        symbol="C",
        group=_WATER,
    )
    chlorine_demand_mg_l: float = field(
        Text("Chlorine demand of the water", "Demande en chlore de l'eau"),
        "mg/l",
        default=0.5,
        ge=0,
        le=100,
        symbol="C_d",
        group=_WATER,
        help=Text("From a laboratory test.", "D'après un essai de laboratoire."),
    )
    product: Literal["bleach", "calcium-hypochlorite"] = field(
        _PRODUCT,
        default="bleach",
        choices={
            "bleach": Text("Bleach", "Eau de Javel"),
            "calcium-hypochlorite": Text("Calcium hypochlorite", "Hypochlorite de calcium"),
        },
        group=_PRODUCT,
    )
    chlorometric_degree: float = field(
        Text("Chlorometric degree, as bought", "Degré chlorométrique à l'achat"),
        "°",
        default=12,
        ge=0.1,
        le=60,
        symbol="D",
        group=_PRODUCT,
        when=_BLEACH,
    )
    dilution: float = field(
        Text("Litres of solution from a litre of bleach", "Litres de solution par litre de Javel"),
        default=1,
        ge=1,
        le=1000,
        symbol="f",
        group=_PRODUCT,
        when=_BLEACH,
    )
    active_percent: float = field(
        Text("Active chlorine in the powder", "Teneur en chlore actif"),
        "%",
        default=65,
        ge=1,
        le=100,
        symbol="a",
        group=_PRODUCT,
        when=_POWDER,
    )
    solution_g_l: float = field(
        _STRENGTH, "g/l", default=10, ge=0.1, le=100, symbol="c", group=_PRODUCT, when=_POWDER
    )
    refill_days: float = field(
        Text("Days between refills", "Autonomie du bac"),
        "d",
        default=7,
        ge=0.5,
        le=90,
        symbol="n",
        group=_PRODUCT,
    )
    contact_volume_m3: float | None = field(
        Text("Volume of the tank", "Volume du réservoir"),
        "m³",
        default=None,
        gt=0,
        le=1e10,
        symbol="V_r",
        link=["storage:total_m3"],
        group=_CONTACT,
    )
    peak_hour_l_s: float | None = field(
        PEAK_HOUR,
        "l/s",
        default=None,
        gt=0,
        le=1e9,
        symbol="Q_p",
        link=["demand:design.peak_hour_l_s"],
        group=_CONTACT,
        help=Text(
            "Leaving the tank. Empty: the flow treated.",
            "En sortie du réservoir. Vide : le débit traité.",
        ),
    )
    baffling_factor: float = field(
        Text("Effective share of the volume", "Part efficace du volume"),
        default=0.1,
        ge=0.01,
        le=1,
        symbol="k",
        group=_CONTACT,
        help=Text(
            "0.1 with no baffles, 0.5 to 0.7 with them.", "0,1 sans chicanes, 0,5 à 0,7 avec."
        ),
    )
    min_residual_mg_l: float = from_rule(rules.LEAST_RESIDUAL, group=_CONTACT, advanced=True)
    max_residual_mg_l: float = from_rule(rules.GREATEST_RESIDUAL, group=_CONTACT, advanced=True)
    min_contact_min: float = from_rule(rules.CONTACT_TIME, group=_CONTACT, advanced=True)


@calculation(
    "chlorine-dosing",
    TITLE,
    Text(
        "The dosing pump, its solution tank, the product used in a year and the contact time.",
        "Pompe doseuse, bac de solution, consommation annuelle de réactif et temps de contact.",
    ),
    stage="storage",
    key_figure="dosing_l_h",
    gives=("works", "running"),
    order=30,
)
def chlorine_dosing(inputs: ChlorineInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(Text("Dosing", "Dosage"))
    flow, dose = note.input(inputs, "flow_l_s").to("m³/h"), note.input(inputs, "dose_mg_l")
    note.input(inputs, "product")
    if inputs.product == "bleach":
        bought = _G_L_PER_DEGREE * note.input(inputs, "chlorometric_degree")
        strength = note.step("c", bought / note.input(inputs, "dilution"), "g/l", _STRENGTH, 2)
    else:
        strength = note.input(inputs, "solution_g_l")
    label = Text("Flow of the dosing pump", "Débit de la pompe doseuse")
    dosing = note.step("q", flow * dose / strength, "l/h", label, 3, result="dosing_l_h")
    _write_pump(note, inputs, dosing)
    _write_consumption(note, inputs, flow, dose, strength)
    _write_contact(note, inputs, flow, dose)
    give_works(note, [work("chlorinator")])
    return note.build()


def _write_pump(note: NoteBuilder, inputs: ChlorineInputs, dosing: Expr) -> None:
    size = next((s for s in _PUMPS_L_H if float(dosing) <= _HIGHEST_SETTING * s), None)
    if size is None:
        beyond = Text(
            "it takes {flow} of solution, too much for one dosing pump. Use a stronger solution, or share the flow.",
            "il demande {flow} de solution, trop pour une pompe doseuse. Concentrer la solution, ou répartir le débit.",
        )
        raise fault(inputs, "flow_l_s", beyond.format(flow=Quantity(dosing.value, "l/h", 0)))
    label = Text("Dosing pump adopted", "Pompe doseuse retenue")
    pump = note.given("q_n", size, "l/h", label, 1, result="pump_l_h")
    label = Text("Setting of the pump", "Réglage de la pompe")
    setting = note.step("s", 100 * dosing / pump, "%", label, 0, result="setting_percent")
    remedy = Text("Dilute the solution further.", "Diluer davantage la solution.")
    note.check("setting", label, setting, ">=", _LOWEST_SETTING_PERCENT, remedy=remedy)
    note.finding(
        Text(
            "A dose of {dose} takes {dosing} of solution: a {pump} dosing pump set at {setting}.",
            "Un taux de {dose} demande {dosing} de solution : une pompe doseuse de {pump} réglée à {setting}.",
        ).format(
            dose=Quantity.as_typed(inputs.dose_mg_l, "mg/l"),
            dosing=Quantity(dosing.value, "l/h", 2),
            pump=Quantity.as_typed(size, "l/h"),
            setting=Quantity(setting.value, "%", 0),
        )
    )


def _write_consumption(
    note: NoteBuilder, inputs: ChlorineInputs, flow: Expr, dose: Expr, strength: Expr
) -> None:
    note.heading(Text("Consumption", "Consommation de réactif"))
    if inputs.average_day_m3:
        daily = note.given("V_j", inputs.average_day_m3, "m³/d", AVERAGE_DAY, 1)
        if inputs.average_day_m3 > 24 * float(flow) * (1 + 1e-9):
            note.warning(_MORE_THAN_FLOWS.format(most=Quantity(24 * float(flow), "m³/d", 1)))
    else:
        daily = note.step("V_j", 24 * flow, "m³/d", AVERAGE_DAY, 1)
    held = note.input(inputs, "refill_days") * daily * dose / strength
    label = Text("Volume of the solution tank", "Volume du bac de solution")
    note.step("V_b", held, "l", label, 1, result="solution_tank_l")
    label = Text("Active chlorine used", "Consommation de chlore actif")
    mass = note.step("M", 365 * daily * dose / 1000, "kg/yr", label, 1, result="chlorine_kg_yr")
    if inputs.product == "bleach":
        bought = 1000 * mass / (_G_L_PER_DEGREE * symbol("D", inputs.chlorometric_degree, "°"))
        label = Text("Bleach used", "Consommation d'eau de Javel")
        used = note.step("V_p", bought, "l/yr", label, 0, result="bleach_l_yr")
    else:
        label = Text("Powder used", "Consommation d'hypochlorite")
        bought = 100 * mass / note.input(inputs, "active_percent")
        used = note.step("M_p", bought, "kg/yr", label, 1, result="powder_kg_yr")
    sentence = Text("{label}: {amount}.", "{label} : {amount}.")
    note.finding(sentence.format(label=label, amount=Quantity(used.value, used.unit, 0)))
    give_running(note, [running(volume_m3=365 * float(daily), chlorine_kg=float(mass))])


def _write_contact(note: NoteBuilder, inputs: ChlorineInputs, flow: Expr, dose: Expr) -> None:
    note.heading(Text("Residual and contact", "Résiduel et temps de contact"))
    left = maximum(dose - note.input(inputs, "chlorine_demand_mg_l"), 0)
    residual = note.step("C_r", left, "mg/l", _RESIDUAL, 2, result="residual_mg_l")
    more = Text("Raise the dose.", "Augmenter le taux de traitement.")
    less = Text("Lower the dose.", "Réduire le taux de traitement.")
    least, most = rules.LEAST_RESIDUAL.label, rules.GREATEST_RESIDUAL.label
    note.check("least-residual", least, residual, ">=", inputs.min_residual_mg_l, remedy=more)
    note.check("greatest-residual", most, residual, "<=", inputs.max_residual_mg_l, remedy=less)
    label, time = Text("Contact time", "Temps de contact"), symbol("t_c", None, "min")
    if inputs.contact_volume_m3:
        drawn = note.input(inputs, "peak_hour_l_s").to("m³/h") if inputs.peak_hour_l_s else flow
        useful = (
            60 * note.input(inputs, "baffling_factor") * note.input(inputs, "contact_volume_m3")
        )
        time = note.step("t_c", useful / drawn, "min", label, 0, result="contact_min")
    remedy = Text(
        "Give the tank's volume; if it is too small, fit baffles or inject further upstream.",
        "Indiquer le volume du réservoir ; s'il est trop faible, poser des chicanes ou injecter plus en amont.",
    )
    note.check("contact", label, time, ">=", inputs.min_contact_min, remedy=remedy)
