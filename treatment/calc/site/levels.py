"""The hydraulic profile: water levels worked upstream from the outlet, at the greatest flow."""

from itertools import accumulate

from calcnote import Quantity, Text
from calcnote.expression import Expr, maximum, symbol, total
from calcnote.figures import Shape, Sketch
from calcnote.tables import number_column, text_column
from treatment.calc import tanks
from treatment.calc.ledger import Drop
from treatment.calc.site.inputs import GROUND, INVERT, RIVER
from treatment.calc.streams import Flows
from treatment.calc.water import lift
from treatment.calc.writer import Writer

TITLE = Text("Hydraulic profile", "Profil hydraulique")
_FIGURE = Text(
    "Hydraulic profile: levels in metres, lengths not to scale",
    "Profil hydraulique : cotes en mètres, longueurs hors échelle",
)
_METHOD = Text(
    "Levels are worked upstream from the outlet, at the greatest flow. The fall after a structure is its own loss or the head on its weir, the free fall below that weir, and the loss of the link.",
    "Les cotes sont remontées depuis le rejet, au débit maximal. La chute en aval d'un ouvrage comprend sa perte propre ou sa lame déversante, le dénoyage de son déversoir et la perte de la liaison.",
)
_ASSUMED = Text("Assumed, for want of a survey", "Hypothèse, faute de levé")
_ABOVE_FLOODS = Text(
    "No flood level is given for the outlet. The site is taken to lie above it, and the water leaves at ground level.",
    "Les plus hautes eaux à l'exutoire ne sont pas données. Le site est supposé hors d'eau, et le rejet se fait au niveau du terrain.",
)
_DATUM_M, _SEWER_DEPTH_M, _BANK_M = 100, 3, 1
_WIDTH, _HEIGHT = 640, 220  # of the drawing


def _levels(w: Writer) -> tuple[Expr, Expr, Expr]:
    """The incoming invert, the ground and the receiving water. Zero is a level like any other."""
    invert, ground, river = (
        w.setting(n) for n in ("inlet_invert_m", "ground_level_m", "outlet_level_m")
    )
    if ground is None and invert is not None:
        ground = invert + _SEWER_DEPTH_M
    elif ground is None:
        ground = _DATUM_M if river is None else river + _BANK_M

    def level(name: str, letter: str, assumed: float, label: Text) -> Expr:
        if w.setting(name) is not None:
            return w.take(name)
        return w.given(letter, assumed, "m", label, _ASSUMED, decimals=2)

    inlet = level("inlet_invert_m", "Z_a", ground - _SEWER_DEPTH_M, INVERT)
    site = level("ground_level_m", "Z_0", ground, GROUND)
    if river is None and w.setting("lift"):
        w.paragraph(_ABOVE_FLOODS)
        return inlet, site, site
    return inlet, site, level("outlet_level_m", "Z_r", ground - _BANK_M, RIVER)


def write(w: Writer, flows: Flows) -> None:
    w.heading(TITLE, _METHOD)
    invert, ground, river = _levels(w)
    drops = w.ledger.drops
    w.take("free_fall_m")
    w.take("link_loss_m")
    if w.note and any(drop.weir for drop in drops):
        label = Text(
            "Head on an outlet weir, for Q in m³/s and μ = 0.6",
            "Lame sur un déversoir de sortie, pour Q en m³/s et μ = 0,6",
        )
        w.note.equation(symbol("h"), tanks.weir_head(symbol("Q"), symbol("L")), label, "Poleni")
    falls = total(symbol(f"Δh_{n}", drop.metres, "m") for n, drop in enumerate(drops, 1))
    label = Text("Fall through the plant", "Perte de charge de la station")
    fall = w.step("ΔH", falls, "m", label, 2, result="profile.fall_m")
    # With a lift, the tanks stand out of the ground; without one, they lie as low as they can.
    outlet = maximum(river, ground) if w.setting("lift") and river is not ground else river
    label = Text("Water level at the head of the plant", "Plan d'eau en tête de station")
    top = w.step("Z_t", outlet + fall, "m", label, 2, result="profile.top_level_m")
    if w.setting("lift"):
        lift.power(w, flows, top, invert)
    else:
        remedy = Text(
            "The water cannot cross the plant by gravity: add the lift station.",
            "L'eau ne peut traverser la station gravitairement : ajouter le poste de relevage.",
        )
        w.check("gravity-flow", label, top, "<=", invert, remedy)
    if not w.note:
        return
    levels = list(accumulate((-drop.metres for drop in drops), initial=float(top)))[:-1]
    _table(w, drops, levels)
    w.note.result(
        "profile.levels_m", {d.structure.key: z for d, z in zip(drops, levels, strict=True)}
    )
    w.figure(_section(drops, levels, float(invert), float(ground), float(river)))


def _table(w: Writer, drops: list[Drop], levels: list[float]) -> None:
    flows, crests = zip(*(drop.weir or (None, None) for drop in drops), strict=True)
    floors = [level - drop.structure.depth for level, drop in zip(levels, drops, strict=True)]
    falls, names = [drop.metres for drop in drops], [drop.structure.name for drop in drops]
    columns = (
        text_column(Text("Structure", "Ouvrage"), names, footer=Text("Total", "Total")),
        number_column(Text("Flow Q", "Débit Q"), flows, "m³/h", 0),
        number_column(Text("Weir L", "Déversoir L"), crests, "m", 1),
        number_column(Text("Head or loss", "Lame ou perte"), [d.loss or None for d in drops], "m"),
        number_column(Text("Fall Δh", "Chute Δh"), falls, "m", footer=sum(falls)),
        number_column(Text("Water level", "Plan d'eau"), levels, "m"),
        number_column(Text("Floor", "Radier"), floors, "m"),
    )
    filled = (column for column in columns if any(cell is not None for cell in column.values))
    w.table(Text("Levels at the greatest flow", "Cotes au débit maximal"), *filled)


def _section(
    drops: list[Drop], levels: list[float], invert: float, ground: float, river: float
) -> Sketch:
    floors = [level - drop.structure.depth for level, drop in zip(levels, drops, strict=True)]
    everything = [*levels, *floors, invert, ground, river]
    low = min(everything)
    scale, pitch = _HEIGHT / (max(everything) - low), _WIDTH / (len(drops) + 1.4)

    def at(column: float, level: float) -> tuple[float, float]:
        return (column + 0.8) * pitch, (level - low) * scale

    def caption(column: float, level: float, name: Text | str = "", rise: float = 9) -> Shape:
        x, y = at(column, level)
        label = Text("{name}{z}", "{name}{z}").format(name=name, z=Quantity(level, "", 2))
        return Shape(form="text", points=[(x, y + rise)], label=label)

    end = len(drops)
    shapes = [
        Shape(
            form="line",
            points=[at(-0.8, ground), at(end + 0.6, ground)],
            tone="ground",
            dash="dashed",
        )
    ]
    line = [at(-0.8, invert), at(-0.2, invert), at(-0.2, levels[0])]
    for column, (drop, level, floor) in enumerate(zip(drops, levels, floors, strict=True)):
        middle = at(column + 0.4, low)[0]
        shapes += [
            Shape(
                form="rectangle", points=[at(column, floor), at(column + 0.8, level)], tone="water"
            ),
            caption(column + 0.4, level),
            Shape(
                form="rectangle",
                points=[(middle - pitch / 2, -54), (middle + pitch / 2, -14)],
                label=drop.structure.name,
                filled=False,
                dash="dotted",
            ),
        ]
        line += [at(column, level), at(column + 0.8, level)]
    shapes += [
        Shape(form="arrow", points=[*line, at(end, river), at(end + 0.6, river)], tone="water"),
        caption(-0.55, invert, Text("Inlet\n", "Arrivée\n"), -17),
        caption(end + 0.3, river, Text("Outlet\n", "Rejet\n"), -19),
        caption(-0.55, ground, Text("Ground\n", "TN\n"), 16),
    ]
    return Sketch(title=_FIGURE, shapes=shapes)
