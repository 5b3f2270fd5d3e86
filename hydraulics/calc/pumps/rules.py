"""The limits of a pumping station."""

from calcnote import Text
from calcnote.rules import Rule, Setting, usual_practice

_TOPIC = Text("Pumping", "Pompage")
_MOROCCO = Text("Moroccan practice", "Pratique marocaine")

LEAST_FLOW = Rule(
    "pump_least_flow_percent",
    Text("Least flow, of that of best efficiency", "Débit minimal, en part du débit optimal"),
    "%",
    _TOPIC,
    usual_practice(70),
    maximum=100,
)
MOST_FLOW = Rule(
    "pump_most_flow_percent",
    Text("Greatest flow, of that of best efficiency", "Débit maximal, en part du débit optimal"),
    "%",
    _TOPIC,
    usual_practice(120),
    minimum=100,
    maximum=300,
)
NPSH_MARGIN = Rule(
    "pump_npsh_margin_m",
    Text("NPSH margin", "Marge de NPSH"),
    "m",
    _TOPIC,
    usual_practice(0.5),
    maximum=20,
)
VOLTAGE_DROP = Rule(
    "pump_voltage_drop_percent",
    Text("Greatest voltage drop", "Chute de tension admise"),
    "%",
    _TOPIC,
    usual_practice(3),
    {"morocco": Setting(3, _MOROCCO)},
    minimum=0.1,
    maximum=20,
)
MOTOR_CURRENT = Rule(
    "pump_motor_current_a",
    Text("Greatest current of one motor", "Courant maximal d'un moteur"),
    "A",
    _TOPIC,
    usual_practice(700),  # about 355 kW at 400 V, and 630 kW at 690 V
    minimum=10,
    maximum=10_000,
)
