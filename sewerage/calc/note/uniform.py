"""One pipe's uniform flow, worked out step by step."""

from calcnote import NoteBuilder, Text
from calcnote.expression import GRAVITY, PI, Expr, arccos, log10, ratio, sin, sqrt, symbol
from sewerage.calc.note import words
from sewerage.calc.sections import CIRCULAR
from sewerage.calc.uniform import VISCOSITY, Conduits

ROUGHNESS = {
    "strickler": ("K", "", Text("Strickler coefficient", "Coefficient de Strickler")),
    "manning": ("n", "", Text("Manning coefficient", "Coefficient de Manning")),
    "bazin": ("γ", "", Text("Bazin coefficient", "Coefficient de Bazin")),
    "colebrook": ("k", "mm", Text("Absolute roughness", "Rugosité absolue")),
}
_AUTHORS = {
    "strickler": "Manning-Strickler",
    "manning": "Manning",
    "bazin": "Bazin",
    "colebrook": "Colebrook",
}
_GEOMETRY = Text("Geometry of the section", "Géométrie de la section")


def velocity_formula(law: str, roughness: float | None, radius: Expr, slope: Expr) -> Expr:
    name, unit, _ = ROUGHNESS[law]
    wall = symbol(name, roughness, unit)
    if law == "bazin":
        return 87 * radius * sqrt(slope) / (wall + sqrt(radius))
    if law == "colebrook":
        shear, viscosity = sqrt(8 * GRAVITY * radius * slope), symbol("ν", VISCOSITY, "m²/s")
        rough = wall.to("m") / (14.8 * radius)
        return -2 * shear * log10(rough + 2.51 * viscosity / (4 * radius * shear))
    law_of_depth = radius ** ratio(2, 3) * sqrt(slope)
    return wall * law_of_depth if law == "strickler" else law_of_depth / wall


def write_roughness(note: NoteBuilder, law: str, roughness: float) -> None:
    name, unit, label = ROUGHNESS[law]
    note.state(Text("Flow formula", "Formule d'écoulement"), _AUTHORS[law])
    note.given(name, roughness, unit, label)


def write_full_section(note: NoteBuilder, conduit: Conduits, slope: Expr) -> Expr:
    """`conduit` holds one section. Returns its full-section flow."""
    sections = conduit.sections
    height = symbol("D", sections.height[0], "m")
    areas = Text("Full section", "Section pleine")
    radii = Text("Hydraulic radius, full", "Rayon hydraulique à pleine section")

    def named(letter: str) -> Text:
        return Text(f"{letter}_f", f"{letter}_ps")

    if sections.shape[0] == CIRCULAR:
        area = note.step(named("S"), PI * height**2 / 4, "m²", areas)
        radius = note.step(named("R"), height / 4, "m", radii)
    else:
        whole = sections.wetted(1.0)
        area = note.given(named("S"), whole[0][0], "m²", areas, source=_GEOMETRY)
        radius = note.given(named("R"), whole[1][0], "m", radii, source=_GEOMETRY)
    formula = velocity_formula(conduit.law, sections.roughness[0], radius, slope)
    label = Text("Velocity at full section", "Vitesse à pleine section")
    velocity = note.step(named("V"), formula, "m/s", label, 2, source=_AUTHORS[conduit.law])
    label = Text("Flow at full section", "Débit à pleine section")
    return note.step(named("Q"), velocity * area, "m³/s", label, to="l/s")


def write_part_full(
    note: NoteBuilder, conduit: Conduits, slope: Expr, flow: Expr, filling: float
) -> None:
    sections = conduit.sections
    height = symbol("D", sections.height[0], "m")
    wetted = [float(values[0]) for values in sections.wetted(filling)]
    area, radius = symbol("S", wetted[0], "m²"), symbol("R", wetted[1], "m")
    depth = note.solved(
        symbol("h", filling * float(height), "m"),
        flow.to("m³/s"),
        area * velocity_formula(conduit.law, sections.roughness[0], radius, slope),
        Text("Normal depth", "Hauteur normale"),
        3,
        method=Text("Bisection", "Dichotomie"),
    )
    areas = Text("Wetted section", "Section mouillée")
    radii = Text("Hydraulic radius", "Rayon hydraulique")
    if sections.shape[0] == CIRCULAR:
        label = Text("Wetted angle", "Angle mouillé")
        angle = note.step("θ", 2 * arccos(1 - 2 * depth / height), "rad", label)
        area = note.step("S", height**2 * (angle - sin(angle)) / 8, "m²", areas)
        note.step("R", 2 * area / (angle * height), "m", radii)
    else:
        note.given("S", wetted[0], "m²", areas, source=_GEOMETRY)
        note.given("R", wetted[1], "m", radii, source=_GEOMETRY)
    note.step("y", depth / height, "", words.FILLING, 2)
    note.step("V", flow.to("m³/s") / area, "m/s", words.VELOCITY, 2)
