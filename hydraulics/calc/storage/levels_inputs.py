"""The inputs of `tank-levels`."""

from typing import Any

from calcnote import Inputs, Text, field, from_rule
from hydraulics.calc.demand import symbols
from hydraulics.calc.network.rules import MAX_PRESSURE, MIN_PRESSURE
from hydraulics.calc.storage import rules
from hydraulics.calc.storage.calculation import INFLOW
from hydraulics.calc.storage.geometry import CELL_AREA
from hydraulics.calc.storage.inputs import WATER_DEPTH

_WORST = Text("Worst node", "Point le plus défavorisé")
_TANK = Text("Tank", "Réservoir")
ZONES = Text("Pressure zones", "Étages de pression")
PIPES = Text("Overflow and drain", "Trop-plein et vidange")
STOREYS = Text("Storeys", "Niveaux")
GROUND = Text("Ground level", "Cote du terrain")
HEADLOSS = Text("Head loss", "Perte de charge")


def _level(label: Text, **options: Any) -> Any:
    return field(label, "m", ge=-500, le=9000, **options)


class ServedPoint(Inputs):
    name: str = field(Text("Point", "Point"), min_length=1, max_length=100, headers=["nœud", "id"])
    ground_m: float = _level(GROUND, headers=["cote"])
    storeys: int = field(STOREYS, ge=0, le=200)
    headloss_m: float = field(HEADLOSS, "m", ge=0, le=2000)


class LevelsInputs(Inputs):
    ground_m: float = _level(
        GROUND, initial=100, symbol="Z_t", link=["network:worst_node_elevation_m"], group=_WORST
    )
    headloss_m: float = field(
        Text("Head lost from the tank", "Perte de charge depuis le réservoir"),
        "m",
        ge=0,
        le=2000,
        initial=5,
        symbol="ΔH",
        link=["network:worst_node_headloss_m"],
        group=_WORST,
    )
    storeys: int = field(
        Text("Storeys, ground floor included", "Niveaux, rez-de-chaussée compris"),
        default=2,
        ge=0,
        le=200,
        symbol="n",
        group=_WORST,
        help=Text("0 for a standpipe.", "R+3 compte 4 niveaux ; 0 pour une borne-fontaine."),
    )
    tap_pressure_m: float = from_rule(rules.TAP_PRESSURE, symbol="P_s", group=_WORST)
    indoor_loss_m: float = from_rule(rules.INDOOR_LOSS, symbol="ΔH_i", group=_WORST)
    min_pressure_m: float = from_rule(MIN_PRESSURE, symbol="P_min", group=_WORST)
    storey_height_m: float = from_rule(
        rules.STOREY_HEIGHT, symbol="h_n", group=_WORST, advanced=True
    )
    standpipe_pressure_m: float = from_rule(
        rules.STANDPIPE_PRESSURE, symbol=symbols.STANDPIPE_PRESSURE, group=_WORST, advanced=True
    )
    points: list[ServedPoint] = field(
        Text("Other points to serve", "Autres points à desservir"),
        default=[],
        max_length=500,
        group=_WORST,
        advanced=True,
        help=Text(
            "A tall building on lower ground may need more.",
            "Un immeuble haut, situé plus bas, peut exiger davantage.",
        ),
    )
    water_depth_m: float = field(
        WATER_DEPTH,
        "m",
        default=4,
        ge=0.1,
        le=100,
        symbol="H",
        link=["storage:water_depth_m"],
        group=_TANK,
    )
    overflow_margin_m: float = field(
        Text("Overflow above top water", "Garde entre plan d'eau et trop-plein"),
        "m",
        default=0.2,
        ge=0,
        le=5,
        symbol="h_g",
        group=_TANK,
    )
    site_ground_m: float | None = _level(
        Text("Ground level at the tank", "Cote du terrain au réservoir"),
        default=None,
        symbol="Z_r",
        group=_TANK,
    )
    adopted_floor_m: float | None = _level(
        Text("Floor level imposed", "Cote de radier imposée"),
        default=None,
        symbol=symbols.FLOOR,
        group=_TANK,
        help=Text("Empty: the lowest that serves.", "Vide : la plus basse qui convienne."),
    )
    network_level_m: float | None = _level(
        Text("Water level in the network's calculation", "Cote d'eau du calcul du réseau"),
        default=None,
        link=["network:tank_level_m"],
        group=_TANK,
        advanced=True,
        help=Text("It must agree with the floor.", "Elle doit s'accorder avec le radier."),
    )
    lowest_ground_m: float | None = _level(
        Text("Lowest ground served", "Cote du point desservi le plus bas"),
        default=None,
        symbol="Z_min",
        link=["network:lowest_node_elevation_m"],
        group=ZONES,
    )
    max_pressure_m: float = from_rule(MAX_PRESSURE, symbol="P_max", group=ZONES)
    most_zones: int = field(
        Text("Pressure zones provided for", "Étages de pression prévus"),
        default=1,
        ge=1,
        le=50,
        group=ZONES,
    )
    inflow_l_s: float | None = field(
        INFLOW,
        "l/s",
        default=None,
        gt=0,
        le=1e9,
        symbol="Q",
        link=["storage:inflow_l_s"],
        group=PIPES,
    )
    cell_area_m2: float | None = field(
        CELL_AREA,
        "m²",
        default=None,
        gt=0,
        le=1e9,
        symbol="A",
        link=["storage:cell_area_m2"],
        group=PIPES,
    )
    overflow_head_m: float = field(
        Text("Head over the overflow's lip", "Lame déversante du trop-plein"),
        "m",
        default=0.15,
        ge=0.01,
        le=2,
        symbol="h",
        group=PIPES,
        advanced=True,
    )
    overflow_velocity_m_s: float = field(
        Text("Velocity in the overflow pipe", "Vitesse dans le trop-plein"),
        "m/s",
        default=1.5,
        ge=0.1,
        le=10,
        symbol="V",
        group=PIPES,
        advanced=True,
    )
    drain_time_h: float = field(
        Text("Time to drain a cell", "Durée de vidange d'une cuve"),
        "h",
        default=6,
        ge=0.1,
        le=240,
        symbol="t",
        group=PIPES,
        advanced=True,
    )
