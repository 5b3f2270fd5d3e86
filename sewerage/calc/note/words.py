"""Headings that several tables and figures share."""

from calcnote import Quantity, Text
from sewerage.calc.model import Pipe
from sewerage.calc.sections import Floats

PIPE = Text("Pipe", "Tronçon")
MANHOLE = Text("Manhole", "Regard")
COLLECTOR = Text("Collector", "Collecteur")
CATCHMENT = Text("Catchment", "Bassin")
LENGTH = Text("Length", "Longueur")
SECTION = Text("Section", "Section")
SLOPE = Text("Slope", "Pente")
GROUND = Text("Ground", "Terrain naturel")
DEPTH = Text("Depth", "Profondeur")
FLOW = Text("Design flow", "Débit de calcul")
FILLING = Text("Filling h/D", "Remplissage h/D")
VELOCITY = Text("Velocity", "Vitesse")
STORM_FLOW = Text("Storm flow", "Débit pluvial")
INTENSITY = Text("Rain intensity", "Intensité de pluie")
CONCENTRATION = Text("Time of concentration", "Temps de concentration")
CHECKS = Text("Checks", "Vérifications")
ASSUMPTIONS = Text("Assumptions", "Hypothèses")
MONTANA = Text("Montana's formula", "Formule de Montana")
RATIONAL = Text("Rational method", "Méthode rationnelle")


def section_name(pipe: Pipe) -> str:
    height = f"{pipe.diameter_mm or 0:.0f}"
    if pipe.shape == "circular":
        return f"Ø{height}"
    return f"T{height}" if pipe.shape == "egg" else f"{pipe.width_mm or 0:.0f}×{height}"


def flow(value_l_s: float) -> Quantity:
    return Quantity(float(value_l_s), "l/s", 0 if value_l_s >= 100 else 1 if value_l_s >= 1 else 2)


def flow_decimals(flows_l_s: Floats) -> int:
    """For a column: those that its smallest flow needs."""
    least = flows_l_s[flows_l_s > 0].min(initial=100)
    return 0 if least >= 100 else 1 if least >= 1 else 2
