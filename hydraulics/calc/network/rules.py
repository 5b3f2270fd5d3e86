"""The design limits of a distribution network."""

from calcnote import Text
from calcnote.rules import Rule, Setting, usual_practice

_TOPIC = Text("Distribution network", "Réseau de distribution")
_MOROCCO = Text("Moroccan practice", "Pratique marocaine")
_MOROCCO_ONE_STOREY = Text(
    "Moroccan practice: buildings of one storey",
    "Pratique marocaine : bâtiments d'un étage",
)
_BORDJ = Text("Study of Bordj-Bou-Arréridj", "Étude de Bordj-Bou-Arréridj")
_GUELMA = Text("Study of Guelma's supply mains", "Étude de l'adduction de Guelma")
_SWISS = Text("Swiss practice", "Pratique suisse")
_SWISS_FIRE = Text(
    "Swiss practice: 2.5 bar at the worst point during a fire",
    "Pratique suisse : 2,5 bar au point le plus défavorable en cas d'incendie",
)

MIN_PRESSURE = Rule(
    "network_min_pressure_m",
    Text("Least service pressure", "Pression de service minimale"),
    "m",
    _TOPIC,
    usual_practice(10),
    {
        "morocco": Setting(12, _MOROCCO_ONE_STOREY),
        "france": usual_practice(20),
        "switzerland": Setting(25.5, _SWISS_FIRE),
    },
    maximum=1000,
)
MAX_PRESSURE = Rule(
    "network_max_pressure_m",
    Text("Greatest pressure", "Pression maximale"),
    "m",
    _TOPIC,
    usual_practice(60),
    {"morocco": Setting(40, _MOROCCO), "switzerland": Setting(100, _SWISS)},
    maximum=10_000,
)
MIN_VELOCITY = Rule(
    "network_min_velocity_m_s",
    Text("Least velocity", "Vitesse minimale"),
    "m/s",
    _TOPIC,
    usual_practice(0.3),
    {
        "algeria": Setting(0.4, _BORDJ),
        "morocco": Setting(0.6, _MOROCCO),
        "switzerland": Setting(0.5, _SWISS),
    },
    maximum=10,
)
MAX_VELOCITY = Rule(
    "network_max_velocity_m_s",
    Text("Greatest velocity", "Vitesse maximale"),
    "m/s",
    _TOPIC,
    usual_practice(2),
    {
        "algeria": Setting(1.2, _BORDJ),
        "morocco": Setting(1.2, _MOROCCO),
        "switzerland": Setting(2, _SWISS),
    },
    maximum=100,
)
MAX_GRADIENT = Rule(
    "network_max_gradient_m_km",
    Text("Greatest head-loss gradient", "Perte de charge unitaire maximale"),
    "m/km",
    _TOPIC,
    usual_practice(10),
    maximum=10_000,
)
COVER = Rule(
    "network_cover_m",
    Text("Cover over the pipes", "Couverture des conduites"),
    "m",
    Text("Pipe laying", "Pose des conduites"),
    usual_practice(0.8),
    {
        "algeria": Setting(1, _GUELMA),
        "morocco": Setting(0.8, _MOROCCO),
        "switzerland": Setting(1.3, _SWISS),
    },
    maximum=20,
)

_FIRE = Text("Fire fighting", "Défense incendie")
_HYDRANT = Text(
    "Moroccan practice: a hydrant of 60 m³/h",
    "Pratique marocaine : bouche d'incendie de 60 m³/h",
)
_VAUD = Text(
    "Swiss practice: 2000 l/min in the canton of Vaud",
    "Pratique suisse : 2000 l/min dans le canton de Vaud",
)
FIRE_FLOW = Rule(
    "network_fire_flow_l_s",
    Text("Flow of a hydrant", "Débit d'un poteau d'incendie"),
    "l/s",
    _FIRE,
    usual_practice(17),
    {
        "algeria": Setting(17, _BORDJ),
        "morocco": Setting(17, _HYDRANT),
        "switzerland": Setting(33.3, _VAUD),
    },
    maximum=10_000,
)
FIRE_MIN_PRESSURE = Rule(
    "network_fire_min_pressure_m",
    Text("Least pressure during a fire", "Pression minimale en cas d'incendie"),
    "m",
    _FIRE,
    usual_practice(10),
    {"algeria": Setting(6.1, _BORDJ), "switzerland": Setting(25.5, _SWISS_FIRE)},
    maximum=1000,
)
FIRE_MAX_VELOCITY = Rule(
    "network_fire_max_velocity_m_s",
    Text("Greatest velocity during a fire", "Vitesse maximale en cas d'incendie"),
    "m/s",
    _FIRE,
    usual_practice(2.5),
    maximum=100,
)
