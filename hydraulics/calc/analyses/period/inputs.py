"""A network, how long to follow it, and what to follow in its water."""

from typing import Any, Literal

from calcnote import InputError, Text, field, from_rule
from hydraulics.calc.analyses.pressure_driven import pressure_driven
from hydraulics.calc.analyses.rules import MAX_AGE, MIN_CHLORINE
from hydraulics.calc.demand.profiles import HOURLY_USE, Share, checked_shares
from hydraulics.calc.network import rules
from hydraulics.calc.network.inputs import LIMITS
from hydraulics.calc.network.load import NetworkUnderLoad
from hydraulics.calc.network.model import Demand, NetworkData, Node
from hydraulics.calc.network.over_time import hourly_pattern

MOST_HOURS = 31 * 24
USUAL_HOURS = 72.0
_HOURLY = "#hourly"
# EPANET merges parcels of water whose ages are this close. Below its quality step it merges none,
# so that slow pipes fill with parcels and each hour costs more than the last.
_FINE_AGE_H, _COARSE_AGE_H, _MANY_PIPES = 0.01, 0.25, 5000
_SIMULATION = Text("Simulation", "Simulation")
_QUALITY = Text("Water quality", "Qualité de l'eau")
_UNEVEN = Text(
    "Hourly shares need the network's patterns to change on every hour: check their step and start.",
    "Des coefficients horaires demandent des modulations qui changent à chaque heure ronde : vérifier leur pas et leur origine.",
)


class PeriodInputs(NetworkUnderLoad):
    simulated_h: float | None = field(
        Text("Time simulated", "Durée de la simulation"),
        "h",
        default=None,
        ge=1,
        le=MOST_HOURS,
        group=_SIMULATION,
        help=Text(
            "Left empty, the network's own, or else three days.",
            "À défaut, celle du réseau, ou trois jours.",
        ),
    )
    hourly_use_percent: list[Share] = field(
        HOURLY_USE,
        "%",
        default=[],
        max_length=100,
        link=["demand:hourly_use_percent"],
        group=_SIMULATION,
        help=Text(
            "24 values from 0–1 h, for a network whose demands have no pattern.",
            "24 valeurs à partir de 0–1 h, pour un réseau dont les demandes n'ont pas de modulation.",
        ),
    )
    row_demands: Literal["peak", "mean"] = field(
        Text("The rows' demands are those of", "Les débits saisis sont ceux de"),
        default="peak",
        choices={
            "peak": Text("The peak hour", "L'heure de pointe"),
            "mean": Text("The mean hour", "L'heure moyenne"),
        },
        group=_SIMULATION,
        advanced=True,
        help=Text("With hourly shares only.", "Avec une répartition horaire seulement."),
    )
    pressure_driven: bool = field(
        Text("Demands fall with the pressure", "Demandes dépendantes de la pression"),
        default=False,
        group=_SIMULATION,
        help=Text(
            "Below the least service pressure.", "En dessous de la pression de service minimale."
        ),
    )
    follow_age: bool = field(
        Text("Follow the water's age", "Suivre le temps de séjour"), default=True, group=_QUALITY
    )
    chlorine_mg_l: float | None = field(
        Text("Chlorine leaving the sources", "Chlore au départ des sources"),
        "mg/l",
        default=None,
        gt=0,
        le=20,
        group=_QUALITY,
        help=Text(
            "Left empty, the network's own substance is followed, if it has one.",
            "À défaut, la substance définie dans le réseau est suivie, s'il y en a une.",
        ),
    )
    bulk_decay_per_d: float = field(
        Text("Decay of chlorine in the water", "Décroissance du chlore dans l'eau"),
        "1/d",
        default=0.5,
        ge=0,
        le=100,
        symbol="k_b",
        group=_QUALITY,
        help=Text("From a bottle test.", "D'après un essai en flacon."),
    )
    wall_decay_m_d: float = field(
        Text("Decay of chlorine at the wall", "Décroissance du chlore aux parois"),
        "m/d",
        default=0,
        ge=0,
        le=100,
        symbol="k_w",
        group=_QUALITY,
        advanced=True,
    )
    min_pressure_m: float = from_rule(rules.MIN_PRESSURE, group=LIMITS)
    max_pressure_m: float = from_rule(rules.MAX_PRESSURE, group=LIMITS)
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY, group=LIMITS)
    max_age_h: float = from_rule(MAX_AGE, group=LIMITS)
    min_chlorine_mg_l: float = from_rule(MIN_CHLORINE, group=LIMITS)
    currency: str = field(
        Text("Currency", "Monnaie"), default="", max_length=20, project="currency"
    )

    @property
    def has_demand_patterns(self) -> bool:
        rows: list[Node | Demand] = [*self.nodes, *self.demands]
        return bool(self.default_pattern) or any(row.pattern for row in rows if row.demand_l_s >= 0)

    @property
    def follows_chlorine(self) -> bool:
        is_own = self.quality_model == "chemical" and self.quality_unit.lower() == "mg/l"
        named = "chlor" in self.chemical.lower() or self.chemical.lower() in ("cl", "cl2")
        return self.chlorine_mg_l is not None or (is_own and named)

    @property
    def unused_rise_m(self) -> float:
        """From the head at which a source without a tank is held, up to its overflow."""
        source, top = self.levelled_source(), self.source_overflow_level_m
        if top is None or not isinstance(source, Node):
            return 0.0
        level = source.head_m if self.source_level_m is None else self.source_level_m
        return top - (level or 0.0) + self.source_headloss_m

    def simulated(self) -> NetworkData:
        """Loaded, with its duration, its hourly demands and its demand model."""
        sheet = self._with_hourly_use() if self.hourly_use_percent else self
        hours = self.simulated_h or min(self.duration_h, MOST_HOURS) or USUAL_HOURS
        times = {
            "duration_h": max(hours, 1 / 60),
            "report_start_h": 0.0,
            "report_step_min": self.report_step_min or self.pattern_step_min or 60.0,
        }
        network = sheet.loaded(over_time=True).model_copy(update=times)
        return pressure_driven(network, self.min_pressure_m) if self.pressure_driven else network

    def _with_hourly_use(self) -> "PeriodInputs":
        shares = checked_shares(self.hourly_use_percent)
        if self.has_demand_patterns:
            return self
        unit = max(shares) if self.row_demands == "peak" else 100 / 24
        pattern = hourly_pattern(self, _HOURLY, [share / unit for share in shares])
        if pattern is None:
            raise InputError(_UNEVEN, field="hourly_use_percent")
        rows: dict[str, Any] = {
            table: [
                row.model_copy(update={"pattern": _HOURLY}) if row.demand_l_s >= 0 else row
                for row in getattr(self, table)
            ]
            for table in ("nodes", "demands")
        }
        patterns = [*(p for p in self.patterns if p.id != _HOURLY), pattern]
        return self.model_copy(update={**rows, "patterns": patterns})


def with_age(network: NetworkData) -> NetworkData:
    """Only a network that follows age itself has starting values that are ages."""
    if network.quality_model == "age":
        return network
    tolerance_h = _COARSE_AGE_H if len(network.pipes) > _MANY_PIPES else _FINE_AGE_H
    return _with_quality(network, {"quality_model": "age", "quality_tolerance": tolerance_h}, 0.0)


def with_substance(network: NetworkData, inputs: PeriodInputs) -> NetworkData | None:
    """The sheet's chlorine replaces all of the network's own quality data."""
    if (dose := inputs.chlorine_mg_l) is None:
        return network if network.quality_model in ("chemical", "trace") else None
    reactions = {
        "quality_model": "chemical",
        "quality_tolerance": dose / 1000,
        "bulk_coefficient": -inputs.bulk_decay_per_d,
        "wall_coefficient": -inputs.wall_decay_m_d,
        **dict.fromkeys(("bulk_order", "tank_order", "wall_order", "diffusivity"), 1),
        **dict.fromkeys(("limiting_concentration", "roughness_correlation"), 0.0),
    }
    return _with_quality(network, reactions, dose)


def _with_quality(network: NetworkData, settings: dict[str, Any], start: float) -> NetworkData:
    """All water starts at this value, and all that comes in has it."""
    point = {"initial_quality": start, "source_type": None, "source_pattern": ""}
    dosed = point | {"source_type": "concen", "source_strength": start}
    inflows = {row.node for row in network.demands if row.demand_l_s < 0}
    inflows |= {node.id for node in network.nodes if node.demand_l_s < 0}
    reacting = {"bulk_coefficient": None, "wall_coefficient": None}
    rows = {
        "nodes": [
            node.model_copy(update=dosed if start and node.id in inflows else point)
            for node in network.nodes
        ],
        "tanks": [t.model_copy(update=point | {"bulk_coefficient": None}) for t in network.tanks],
        "pipes": [pipe.model_copy(update=reacting) for pipe in network.pipes],
    }
    return network.model_copy(update=settings | rows)
