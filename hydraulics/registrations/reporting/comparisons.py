"""The tables that set several mains, stations or surge studies side by side."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from calcnote import Label, Text
from hydraulics.calc.catalogue.pipes import MATERIAL_NAMES
from hydraulics.calc.mains.fields import velocity_of
from reports.study.computed import Computed
from reports.study.contributions import COMPARISONS, Comparison, Line
from reports.study.phrasing import about, joined, length, spread

_PROFILE, _ECONOMIC = ("main-profile",), ("economic-diameter",)
_DUTY, _SUPPLY, _ENERGY = ("duty-point",), ("pump-power-supply",), ("pump-energy",)
_TRIP, _CLOSURE = ("pump-trip",), ("valve-closure",)
_SLASH = Text(" / ", " / ")
_FLOW, _TOTAL_HEAD = Text("Flow", "Débit"), Text("Total head", "HMT")


def along(sheet: Computed, column: str) -> list[Any]:
    """The values that a main's profile takes, from upstream."""
    return list(dict.fromkeys(point[column] for point in sheet.value("profile") or ()))


def velocities(sheet: Computed) -> list[float]:
    """Of each length of a main, whose bore and flow may change on the way."""
    lengths = (sheet.value("profile") or ())[:-1]
    return [velocity_of(point["flow_l_s"], point["diameter_mm"]) for point in lengths]


def _sizes(column: str) -> Callable[[Computed], str]:
    return lambda sheet: " / ".join(f"{size:g}" for size in along(sheet, column))


def _materials(sheet: Computed) -> Label:
    return joined([MATERIAL_NAMES.get(name, name) for name in along(sheet, "material")], _SLASH)


def _when(mode: str, path: str) -> Callable[[Computed], float | None]:
    return lambda sheet: sheet.value(path) if sheet.value("mode") == mode else None


def _fittings(kind: str) -> Callable[[Computed], int]:
    return lambda sheet: sum(row["kind"] == kind for row in sheet.value("fittings") or ())


def tapped_l_s(sheet: Computed) -> float | None:
    return round(sheet.value("flow_l_s") - sheet.value("delivered_l_s"), 6) or None


def _mains(sheets: Sequence[Computed]) -> Iterator[Label]:
    yield Text(
        "The {count} mains come to {length}, in DN {sizes}, and run at {velocities}.",
        "Les {count} conduites totalisent {length}, en DN {sizes} ; la vitesse y est de {velocities}.",
    ).format(
        count=len(sheets),
        length=length(sum(sheet.value("length_m") for sheet in sheets)),
        sizes=spread((size for sheet in sheets for size in along(sheet, "nominal_mm")), "", 0),
        velocities=spread((speed for sheet in sheets for speed in velocities(sheet)), "m/s", 2),
    )
    yield _greatest(sheets, "max_pressure_m", _MOST_STEADY)


def _greatest(sheets: Sequence[Computed], path: str, wording: Text, sign: int = 1) -> Text:
    known = [sheet for sheet in sheets if sheet.value(path) is not None] or sheets
    worst = max(known, key=lambda sheet: sign * (sheet.value(path) or 0))
    return wording.format(value=about(worst.value(path), "m"), name=worst.structure)


_MOST_STEADY = Text(
    "The highest pressure, surge aside, is {value}, on “{name}”.",
    "La pression la plus forte, hors coup de bélier, est de {value}, sur « {name} ».",
)
_MOST = Text(
    "The highest transient pressure is {value}, on “{name}”.",
    "La pression transitoire la plus forte est de {value}, sur « {name} ».",
)
_LEAST = Text(
    "The lowest is {value}, on “{name}”.", "La plus faible est de {value}, sur « {name} »."
)


def _stations(sheets: Sequence[Computed]) -> Iterator[Label]:
    powers = [sheet.value("power_kw") for sheet in sheets]
    yield Text(
        "The {count} stations deliver {flows} against {heads}.",
        "Les {count} stations refoulent {flows} sous une HMT de {heads}.",
    ).format(
        count=len(sheets),
        flows=spread((about(sheet.value("flow_l_s")).value for sheet in sheets), "l/s"),
        heads=spread((about(sheet.value("head_m")).value for sheet in sheets), "m"),
    )
    if None not in powers:
        yield Text("Together they draw {power}.", "Elles absorbent ensemble {power}.").format(
            power=about(sum(powers), "kW")
        )


def _surges(sheets: Sequence[Computed]) -> Iterator[Label]:
    if vessels := sum(bool(sheet.value("vessel_m3")) for sheet in sheets):
        yield Text(
            "Of the {count} mains, {vessels} {vessels|has|have} an air vessel.",
            "Sur les {count} conduites, {vessels} {vessels|reçoit|reçoivent} un réservoir anti-bélier.",
        ).format(count=len(sheets), vessels=vessels)
    if all(sheet.value("max_pressure_m") is not None for sheet in sheets):
        yield _greatest(sheets, "max_pressure_m", _MOST)
        yield _greatest(sheets, "min_pressure_m", _LEAST, sign=-1)


def pump_sets(sheet: Computed) -> str:
    return f"{sheet.value('running_motors')} + {sheet.value('standby_motors')}"


def _scaled(path: str, factor: float) -> Callable[[Computed], float | None]:
    return lambda sheet: None if sheet.value(path) is None else factor * sheet.value(path)


def _round(path: str) -> Callable[[Computed], float | None]:
    return lambda sheet: about(sheet.value(path)).value


# fmt: off
COMPARISONS["mains"] = Comparison(
    Text("The mains", "Conduites"),
    Text("The mains adopted", "Caractéristiques des conduites"),
    anchors=_PROFILE,
    companions=("main-route", "gravity-main", *_ECONOMIC),
    overview=_mains,
    lines=(
        Line(Text("Kind", "Type"), _PROFILE, lambda sheet: sheet.choice("mode")),
        Line(Text("Length", "Longueur"), _PROFILE, "length_m", "m", 0),
        Line(Text("Upstream level, lowest", "Plan d'eau amont, au plus bas"), _PROFILE, "suction_level_m", "m", 2),
        Line(Text("Delivery level", "Cote d'arrivée"), _PROFILE, "delivery_level_m", "m", 2),
        Line(_FLOW, _PROFILE, "flow_l_s", "l/s"),
        Line(Text("Of which tapped on the way", "Dont piquages en route"), _PROFILE, tapped_l_s, "l/s"),
        Line(Text("Material", "Matériau"), _PROFILE, _materials),
        Line("DN", _PROFILE, _sizes("nominal_mm"), "mm"),
        Line("PN", _PROFILE, _sizes("pressure_class_bar"), "bar"),
        Line(Text("Velocity", "Vitesse"), _PROFILE, lambda sheet: spread(velocities(sheet), "", 2), "m/s"),
        Line(Text("Head loss", "Perte de charge"), _PROFILE, "headloss_m", "m", 2),
        Line(_TOTAL_HEAD, _PROFILE, _when("pumped", "total_head_m"), "m", 1),
        Line(Text("Head left at the delivery", "Charge restant à l'arrivée"), _PROFILE, _when("gravity", "residual_head_m"), "m", 1),
        Line(Text("Highest pressure", "Pression maximale"), _PROFILE, "max_pressure_m", "m", 1),
        Line(Text("Air valves", "Ventouses"), _PROFILE, _fittings("air-valve")),
        Line(Text("Washouts", "Vidanges"), _PROFILE, _fittings("washout")),
    ),
)
COMPARISONS["pumps"] = Comparison(
    Text("The stations", "Stations de pompage"),
    Text("The pumping stations adopted", "Caractéristiques des stations de pompage"),
    anchors=_DUTY,
    companions=("pump-selection", "pump-suction", *_SUPPLY, *_ENERGY),
    overview=_stations,
    lines=(
        Line(Text("Pump", "Pompe"), ("pump-selection",), lambda sheet: (sheet.value("description") or "").rpartition(" (")[0] or None),
        Line(Text("Sets on duty + on standby", "Groupes en service + de secours"), _DUTY, pump_sets),
        Line(_FLOW, _DUTY, "flow_l_s", "l/s"),
        Line(_TOTAL_HEAD, _DUTY, "head_m", "m", 1),
        Line(Text("Overall efficiency", "Rendement global"), _DUTY, _scaled("efficiency", 100), "%", 0),
        Line(Text("Power drawn", "Puissance absorbée"), _DUTY, _round("power_kw"), "kW"),
        Line(Text("Motor of one set", "Moteur d'un groupe"), _DUTY, "motor_kw", "kW"),
        Line(Text("NPSH required", "NPSH requis"), _DUTY, "npsh_required_m", "m", 1),
        Line(Text("Highest level of the axis", "Cote maximale de l'axe"), ("pump-suction",), "highest_axis_level_m", "m", 2),
        Line(Text("Transformer", "Transformateur"), _SUPPLY, "transformer_kva", "kVA"),
        Line(Text("Generator", "Groupe électrogène"), _SUPPLY, "generator_kva", "kVA"),
        Line(Text("Energy for a cubic metre", "Énergie par mètre cube"), _ENERGY, "energy_kwh_m3", "kWh/m³", 3),
        Line(Text("Yearly energy", "Énergie annuelle"), _ENERGY, _round("yearly_energy_kwh"), "kWh/yr"),
        Line(Text("Its cost", "Coût de l'énergie"), _ENERGY, _round("yearly_cost"), "¤/yr"),
    ),
)
COMPARISONS["surge"] = Comparison(
    Text("Protection of the mains", "Protection des conduites"),
    Text("Transient pressures and protection", "Pressions transitoires et protections"),
    anchors=(*_TRIP, *_CLOSURE),
    companions=("pressure-test", "thrust-blocks", "main-summary"),
    overview=_surges,
    lines=(
        Line(Text("Event", "Manœuvre"), (*_TRIP, *_CLOSURE), lambda sheet: Text("Pump trip", "Disjonction") if sheet.calculation in _TRIP else Text("Closure", "Fermeture")),
        Line(Text("Closing time", "Durée de fermeture"), _CLOSURE, "closure_s", "s"),
        Line(Text("Air vessel", "Réservoir anti-bélier"), _TRIP, lambda sheet: sheet.value("vessel_m3") or None, "m³"),
        Line(Text("Air, with the pumps running", "Air, pompes en marche"), _TRIP, lambda sheet: sheet.value("air_volume_m3") or None, "m³"),
        Line(Text("Return orifice", "Tuyère de retour"), _TRIP, "inflow_orifice_mm", "mm", 0),
        Line(Text("Lowest pressure", "Pression minimale"), (*_TRIP, *_CLOSURE), "min_pressure_m", "m", 1),
        Line(Text("Highest pressure", "Pression maximale"), (*_TRIP, *_CLOSURE), "max_pressure_m", "m", 1),
        Line(Text("Test pressure", "Pression d'épreuve"), ("pressure-test",), "test_pressure_bar", "bar", 1),
        Line(Text("Concrete of the thrust blocks", "Béton des butées"), ("thrust-blocks",), "concrete_m3", "m³", 1),
    ),
)
# fmt: on
