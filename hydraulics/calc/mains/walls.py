"""How pipe walls stretch, which sets the speed of a pressure wave and the water a test takes."""

from calcnote.expression import Expr, sqrt, symbol

WATER_MODULUS_GPA = 2.1
DENSITY = symbol("ρ", 1000, "kg/m³")
# Short-term moduli. They agree with Allievi's coefficients K = 98.1/E: 0.5 for steel, 0.59 for
# ductile iron, 33 for PVC and 83 for polyethylene. Concrete is that of a pressure pipe.
WALL_MODULUS_GPA = {"steel": 200, "ductile-iron": 170, "concrete": 35, "pvc": 3, "pe100": 1.2}


def celerity_formula(bulk: Expr, modulus: Expr, bore: Expr, wall: Expr) -> Expr:
    """Korteweg's formula for a thin wall, with moduli in GPa."""
    return sqrt(bulk.to("Pa") / DENSITY) / sqrt(1 + bulk * bore / (modulus * wall))


def wall_celerity(material: str, bore_mm: float, wall_mm: float) -> Expr:
    bulk, modulus = symbol("K", WATER_MODULUS_GPA, "GPa"), symbol("E", WALL_MODULUS_GPA[material])
    return celerity_formula(bulk, modulus, symbol("D", bore_mm), symbol("e", wall_mm))


def celerity_of(material: str, bore_mm: float, wall_mm: float) -> float:
    return float(wall_celerity(material, bore_mm, wall_mm))
