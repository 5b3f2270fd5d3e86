"""The head by which the atmosphere exceeds the vapour pressure: the deepest vacuum that water bears."""

from calcnote import NoteBuilder, Text
from calcnote.expression import GRAVITY, Expr, exp, symbol
from hydraulics.calc.mains.printing import keyed
from hydraulics.calc.mains.walls import DENSITY

HIGHEST_ALTITUDE_M = 9000  # within the range of the standard atmosphere's formula


def _air_formula(altitude: Expr) -> Expr:
    """The standard atmosphere, in Pa."""
    return 101_325 * (1 - 2.25577e-5 * altitude) ** 5.25588


def _vapour_formula(temperature: Expr) -> Expr:
    """Buck's formula, in Pa, from °C."""
    return 611.21 * exp((18.678 - temperature / 234.5) * (temperature / (257.14 + temperature)))


def atmosphere_m(altitude_m: float) -> float:
    air = _air_formula(symbol("z", min(altitude_m, HIGHEST_ALTITUDE_M)))
    return float(air / (DENSITY * GRAVITY))


def vapour_pressure_m(altitude_m: float, temperature_c: float) -> float:
    """Relative to the atmosphere, and so negative."""
    vapour = _vapour_formula(symbol("θ", temperature_c)) / (DENSITY * GRAVITY)
    return float(vapour) - atmosphere_m(altitude_m)


def write_vacuum_head(note: NoteBuilder, altitude: Expr, temperature: Expr) -> Expr:
    with keyed(note, "atmosphere"):
        air = note.step(
            "p_atm",
            _air_formula(altitude),
            "Pa",
            Text("Atmospheric pressure", "Pression atmosphérique"),
            0,
            source=Text("Standard atmosphere", "Atmosphère normalisée"),
            result="atmospheric_pressure_pa",
        )
        vapour = note.step(
            "p_v",
            _vapour_formula(temperature),
            "Pa",
            Text("Vapour pressure", "Pression de vapeur"),
            0,
            source="Buck",
            result="vapour_pressure_pa",
        )
    label = Text("Vacuum at which the water boils", "Dépression à laquelle l'eau se vaporise")
    return note.step("h_0", (air - vapour) / (DENSITY * GRAVITY), "m", label, 2)
