"""The inputs of `main-profile`."""

from typing import Literal

from calcnote import Inputs, Text, field, from_rule
from hydraulics.calc.catalogue import CataloguePipe, catalogue_field
from hydraulics.calc.mains import fields, rules, words
from hydraulics.calc.mains.rows import (
    FITTING_NAMES,
    MOST_POINTS,
    RoutePoint,
    Size,
    chainage_field,
    size_field,
)
from hydraulics.calc.network.rules import COVER

_LAYING = Text("Laying", "Pose")
_SAMPLE = ((0, 102), (900, 126), (1400, 118), (2100, 137), (3000, 156))
EDITABLE = ("air-valve", "washout", "valve")


class FittingEdit(Inputs):
    action: Literal["add", "remove", "move"] = field(
        Text("Action", "Action"),
        choices={
            "add": Text("Add", "Ajouter"),
            "remove": Text("Remove", "Supprimer"),
            "move": Text("Move or resize", "Déplacer ou modifier"),
        },
    )
    kind: Literal["air-valve", "washout", "valve"] = field(
        words.KIND, choices={kind: FITTING_NAMES[kind] for kind in EDITABLE}
    )
    chainage_m: float = chainage_field()
    to_m: float | None = chainage_field(Text("New chainage", "Nouvelle distance"), default=None)
    dn_mm: float | None = size_field(Text("DN", "DN"), default=None)


class _Profile(Inputs):
    mode: Literal["pumped", "gravity"] = field(
        words.MODE,
        default="pumped",
        choices=words.MODES,
        group=words.MAIN,
        link=fields.from_diameter_sheet("mode"),
    )
    flow_l_s: float = fields.flow_field(
        [*fields.from_diameter_sheet("flow_l_s"), *fields.FLOW_SOURCES]
    )
    daily_volume_m3: float | None = field(
        Text("Mean volume carried", "Volume moyen transité"),
        "m³/d",
        default=None,
        ge=0,
        le=1e9,
        group=words.MAIN,
        advanced=True,
        link=fields.VOLUME_SOURCES,
        help=Text(
            "Handed on to the next station, less the share of the tappings.",
            "Transmis à la station suivante, déduction faite de la part des piquages.",
        ),
    )
    suction_level_m: float = fields.start_level_field("main-route")
    level_range_m: float = fields.level_range_field(
        group=words.MAIN, link=["main-route:level_range_m"], advanced=True
    )
    delivery_level_m: float = fields.end_level_field("main-route")
    survey: list[RoutePoint] = field(
        words.SURVEY,
        min_length=2,
        max_length=MOST_POINTS + 100,
        initial=[{"chainage_m": x, "ground_m": z} for x, z in _SAMPLE],
        group=words.MAIN,
        link=["main-route:survey"],
    )
    sizes: list[Size] = field(
        fields.SIZES,
        min_length=1,
        max_length=200,
        initial=[{"from_m": 0, "material": "ductile-iron", "nominal_mm": 200}],
        group=words.MAIN,
        link=fields.from_diameter_sheet("sizes"),
    )
    catalogue: list[CataloguePipe] = catalogue_field(group=words.MAIN)
    celerity_m_s: float | None = field(
        words.CELERITY,
        "m/s",
        default=None,
        ge=10,
        le=2000,
        group=words.MAIN,
        advanced=True,
        help=Text(
            "The maker's value. Leave empty to compute it from the wall.",
            "Valeur du fabricant. Laisser vide pour la déduire de la paroi.",
        ),
    )
    edits: list[FittingEdit] = field(
        Text("My changes to the fittings proposed", "Mes modifications des ouvrages proposés"),
        default=[],
        max_length=500,
        group=words.FITTINGS,
        help=Text(
            "They are applied again at each computation. Break-pressure tanks and tappings are set on the route.",
            "Elles sont réappliquées à chaque calcul. Brise-charges et piquages se règlent dans la fiche du tracé.",
        ),
    )
    air_valve_spacing_m: float = from_rule(
        rules.AIR_VALVE_SPACING, group=words.FITTINGS, advanced=True
    )
    line_valve_spacing_m: float = from_rule(
        rules.LINE_VALVE_SPACING, group=words.FITTINGS, advanced=True
    )
    tank_retention_min: float = field(
        Text("Retention in a break-pressure tank", "Temps de séjour en brise-charge"),
        "min",
        default=5,
        ge=0.1,
        le=1440,
        group=words.FITTINGS,
        advanced=True,
    )
    cover_m: float = from_rule(COVER, group=_LAYING)
    rising_slope_permille: float = from_rule(rules.RISING_SLOPE, group=_LAYING, advanced=True)
    falling_slope_permille: float = from_rule(rules.FALLING_SLOPE, group=_LAYING, advanced=True)
    existing: bool = field(
        Text("Existing main: leave out of the estimate", "Conduite existante : exclure du devis"),
        default=False,
        group=_LAYING,
        advanced=True,
    )
    summit_pressure_m: float = from_rule(rules.SUMMIT_PRESSURE, group=words.LIMITS)
    surge_allowance_bar: float = from_rule(rules.SURGE_ALLOWANCE, group=words.LIMITS, symbol="Δp")
    min_velocity_m_s: float = from_rule(rules.MIN_VELOCITY, group=words.LIMITS, advanced=True)
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY, group=words.LIMITS, advanced=True)


class ProfileInputs(fields.InheritedFriction, _Profile):
    pass
