"""The `pump-power-supply` calculation: kVA running and starting, generator or transformer, cable."""

from typing import Literal

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation, field, from_rule
from calcnote.expression import Expr, maximum, sqrt
from costing.calc.works import Row, give_works, work
from hydraulics.calc.mains.printing import about
from hydraulics.calc.pumps import rules, words
from hydraulics.calc.pumps.cable import MOST_LOW_VOLTAGE_V, write_cable
from hydraulics.calc.pumps.motors import next_size

TITLE = Text("Power supply", "Alimentation électrique")
_SUPPLY, _CABLE = Text("Supply", "Alimentation"), Text("Cable", "Câble")
_RATIO = Text("Starting over rated current", "Rapport Id/In")
_STARTS = {
    "direct": (5, Text("Direct on line", "Direct")),
    "star-delta": (1.65, Text("Star-delta", "Étoile-triangle")),
    "autotransformer": (2.45, Text("Autotransformer", "Autotransformateur")),
    "rotor-resistance": (2.5, Text("Rotor resistance", "Résistances rotoriques")),
    "soft": (3, Text("Soft starter", "Démarreur progressif")),
    "drive": (1.2, Text("Speed drive", "Variateur de vitesse")),
}
_GENERATORS_KVA = (
    5, 7.5, 10, 12.5, 15, 20, 25, 30, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 400, 500,
    630, 800, 1000, 1250, 1600, 2000, 2500,
)  # fmt: skip
_TRANSFORMERS_KVA = (
    25, 50, 100, 160, 250, 400, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000,
)  # fmt: skip
_RESERVE = 1.25  # a transformer or a generator runs at 80 % of its rating at most


class SupplyInputs(Inputs):
    power_kw: float = field(
        Text("Power drawn by the station", "Puissance absorbée par la station"),
        "kW",
        ge=1e-4,
        le=1e6,
        initial=25.2,
        symbol="P",
        group=words.PUMP,
        link=["duty-point:power_kw"],
    )
    running_motors: int = field(
        Text("Motors running", "Moteurs en service"),
        default=1,
        ge=1,
        le=400,
        symbol="n",
        group=words.PUMP,
        link=["duty-point:running_motors"],
    )
    standby_motors: int = field(
        Text("Motors on standby", "Moteurs de secours"),
        default=0,
        ge=0,
        le=200,
        group=words.PUMP,
        link=["duty-point:standby_motors"],
    )
    motor_kw: float | None = field(
        words.MOTOR,
        "kW",
        default=None,
        ge=0.01,
        le=1e6,
        symbol="P_n",
        group=words.PUMP,
        link=["duty-point:motor_kw"],
        help=Text(
            "Left empty, the supply is sized on the power drawn, with no reserve.",
            "À défaut, l'alimentation est calculée sur la puissance absorbée, sans réserve.",
        ),
    )
    motor_efficiency: float | None = field(
        words.MOTOR_EFFICIENCY,
        default=None,
        ge=0.1,
        le=1,
        symbol="η_m",
        group=words.PUMP,
        advanced=True,
        link=["duty-point:motor_efficiency"],
    )
    supply: Literal["grid", "generator", "both"] = field(
        _SUPPLY,
        default="grid",
        group=_SUPPLY,
        choices={
            "grid": Text("Grid", "Réseau électrique"),
            "generator": Text("Generator", "Groupe électrogène"),
            "both": Text("Grid, with a standby generator", "Réseau et groupe de secours"),
        },
    )
    starting: Literal[
        "direct", "star-delta", "autotransformer", "rotor-resistance", "soft", "drive"
    ] = field(
        Text("Starting", "Démarrage"),
        default="soft",
        choices={key: mode[1] for key, mode in _STARTS.items()},
        group=_SUPPLY,
    )
    starting_ratio: float | None = field(
        _RATIO, default=None, ge=1, le=12, symbol="k_d", group=_SUPPLY, advanced=True
    )
    voltage_v: float = field(
        Text("Three-phase voltage", "Tension triphasée"),
        "V",
        default=400,
        ge=100,
        le=15_000,
        symbol="U",
        group=_SUPPLY,
        help=Text(
            "At the motors: 400 V, 690 V, or 5 500 to 6 600 V for the largest.",
            "Aux moteurs : 400 V, 690 V, ou 5 500 à 6 600 V pour les plus gros.",
        ),
    )
    most_current_a: float = from_rule(rules.MOTOR_CURRENT, group=_SUPPLY, advanced=True)
    power_factor: float = field(
        Text("Power factor", "Facteur de puissance"),
        default=0.8,
        ge=0.1,
        le=1,
        symbol="cosφ",
        group=_SUPPLY,
    )
    low_voltage_limit_kva: float = field(
        Text("Most that the low-voltage grid supplies", "Limite du branchement basse tension"),
        "kVA",
        default=40,
        ge=0,
        le=1e6,
        group=_SUPPLY,
        advanced=True,
    )
    cable_length_m: float = field(
        Text("Length to each motor", "Longueur par moteur"),
        "m",
        default=30,
        gt=0,
        le=1e4,
        symbol="L_0",
        group=_CABLE,
        help=Text(
            "From the switchboard, without the descent below.",
            "Depuis l'armoire, hors descente ci-dessous.",
        ),
    )
    descent_m: float = field(
        Text("Descent in the borehole", "Descente dans le forage"),
        "m",
        default=0,
        ge=0,
        le=25_000,
        symbol="L_f",
        group=_CABLE,
        link=["main-profile:suction_depth_m"],
    )
    voltage_drop_percent: float = from_rule(rules.VOLTAGE_DROP, symbol="Δu_max", group=_CABLE)
    ambient_c: float = field(
        Text("Ambient temperature", "Température ambiante"),
        "°C",
        default=30,
        ge=0,
        le=60,
        symbol="T",
        group=_CABLE,
    )
    resistivity: float = field(
        Text("Resistivity of the copper", "Résistivité du cuivre"),
        "Ω·mm²/m",
        default=0.0225,
        ge=0.015,
        le=0.03,
        symbol="ρ",
        group=_CABLE,
        advanced=True,
        help=Text("0.0225 in service; 0.018 cold.", "0,0225 en service ; 0,018 à froid."),
    )


@calculation(
    "pump-power-supply",
    TITLE,
    Text(
        "kVA by starting mode, generator or transformer, and cable section.",
        "Puissance en kVA selon le démarrage, groupe électrogène ou transformateur, section du câble.",
    ),
    stage="pumps",
    key_figure="running_kva",
    gives=("works",),
    order=40,
)
def pump_power_supply(inputs: SupplyInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    names = ("power_kw", "running_motors", "voltage_v", "power_factor")
    power, count, voltage, factor = (note.input(inputs, name) for name in names)
    note.input(inputs, "supply")
    note.input(inputs, "starting")
    ratio = note.given("k_d", inputs.starting_ratio or _STARTS[inputs.starting][0], "", _RATIO)
    drawn = power / count
    if inputs.motor_kw:
        rated = note.input(inputs, "motor_kw")
        drawn = maximum(
            drawn,
            rated / note.input(inputs, "motor_efficiency") if inputs.motor_efficiency else rated,
        )
    note.heading(Text("Apparent power", "Puissance apparente"))
    each = note.step(
        "S_1", drawn / factor, "kVA", Text("One motor at full load", "Un moteur à pleine charge"), 1
    )
    running = note.step(
        "S_m",
        count * each,
        "kVA",
        Text("Apparent power, running", "Puissance apparente en marche"),
        1,
        result="running_kva",
    )
    last = Text(
        "The last motor starts while the others run",
        "Le dernier moteur démarre, les autres étant en marche",
    )
    starting = note.step(
        "S_d",
        (count - 1 + ratio) * each,
        "kVA",
        Text("Apparent power, starting", "Puissance apparente au démarrage"),
        1,
        source=last,
        result="starting_kva",
    )
    note.finding(
        Text(
            "The station needs {running} at full load and {starting} at starting.",
            "La station appelle {running} à pleine charge et {starting} au démarrage.",
        ).format(running=about(running.value, "kVA"), starting=about(starting.value, "kVA"))
    )
    works = _write_sources(note, inputs, running, starting)
    note.heading(_CABLE)
    current = note.step(
        "I",
        1000 * each / (sqrt(3) * voltage),
        "A",
        Text("Current of one motor", "Courant d'un moteur"),
        1,
        result="current_a",
    )
    note.check(
        "motor-current",
        Text("The voltage suits the motors' current", "La tension convient au courant des moteurs"),
        current,
        "<=",
        inputs.most_current_a,
        remedy=Text(
            "Feed the motors at 690 V or at medium voltage, or share the flow among more pumps.",
            "Alimenter les moteurs en 690 V ou en moyenne tension, ou répartir le débit sur plus de pompes.",
        ),
    )
    length = note.input(inputs, "cable_length_m")
    laid = [
        note.input(inputs, name) for name in ("resistivity", "ambient_c", "voltage_drop_percent")
    ]
    if inputs.descent_m:
        whole = Text("Length of the cable", "Longueur du câble")
        length = note.step("L", length + note.input(inputs, "descent_m"), "m", whole, 0)
    cables = write_cable(
        note, current, voltage, factor, length, *laid, star_delta=inputs.starting == "star-delta"
    )
    motors = inputs.running_motors + inputs.standby_motors
    give_works(note, [*works, work("cable", count=cables * motors, size=float(length))])
    return note.build()


def _write_sources(
    note: NoteBuilder, inputs: SupplyInputs, running: Expr, starting: Expr
) -> list[Row]:
    needs: list[tuple[str, Text, Expr, tuple[float, ...]]] = []
    if inputs.supply != "grid":
        needs.append(
            (
                "generator",
                Text("Generating set", "Groupe électrogène"),
                maximum(starting, _RESERVE * running),
                _GENERATORS_KVA,
            )
        )
    rows, limit = [], inputs.low_voltage_limit_kva
    if inputs.supply != "generator" and (
        float(running) > limit or inputs.voltage_v > MOST_LOW_VOLTAGE_V
    ):
        needs.append(
            (
                "transformer",
                Text("Transformer", "Transformateur"),
                _RESERVE * running,
                _TRANSFORMERS_KVA,
            )
        )
    elif inputs.supply != "generator":
        note.finding(
            Text(
                "A low-voltage connection is enough, up to {limit}.",
                "Un branchement basse tension suffit, jusqu'à {limit}.",
            ).format(limit=Quantity(limit, "kVA"))
        )
    for kind, label, formula, sizes in needs:
        least = note.step(
            "S_min",
            formula,
            "kVA",
            Text("{source}: least rating", "{source} : puissance minimale").format(source=label),
            1,
        )
        size = next_size(float(least), sizes)
        note.given("S_n", size, "kVA", label, result=f"{kind}_kva")
        note.finding(
            Text("{source} adopted: {size}.", "{source} retenu : {size}.").format(
                source=label, size=Quantity(size, "kVA")
            )
        )
        rows.append(work(kind, size=size))
    return rows
