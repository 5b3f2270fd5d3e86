"""Cuts the ground that a tank serves into bands that each stay under the greatest pressure."""

from calcnote import NoteBuilder, Quantity, Text
from calcnote.expression import Expr, ceil, maximum, symbol
from calcnote.tables import number_column, text_column
from hydraulics.calc.population.faults import fault
from hydraulics.calc.storage.levels_inputs import ZONES, LevelsInputs

_STATIC = Text("Greatest static pressure", "Pression statique maximale")
_COUNT = Text("Pressure zones needed", "Étages de pression nécessaires")
_MOST_ZONES = 50


def write_zones(
    note: NoteBuilder, inputs: LevelsInputs, overflow: Expr, ground: Expr, need: Expr
) -> None:
    """`need` is the head that the worst point, on `ground`, requires of its source."""
    if inputs.lowest_ground_m is None:
        return
    if inputs.lowest_ground_m > float(ground):
        above = Text(
            "it cannot be above the worst point's, {level}.",
            "elle ne peut dépasser celle du point le plus défavorisé, {level}.",
        )
        raise fault(inputs, "lowest_ground_m", above.format(level=Quantity(ground.value, "m", 2)))
    note.heading(ZONES)
    lowest, limit = note.input(inputs, "lowest_ground_m"), note.input(inputs, "max_pressure_m")
    static = note.step("P_st", overflow - lowest, "m", _STATIC, 2, result="max_static_pressure_m")
    if float(static) > float(limit) and _write_bands(note, inputs, overflow, ground, need):
        return
    if float(static) <= float(limit):
        note.result("zone_count", 1, _COUNT, decimals=0)
    remedy = Text(
        "Lower the tank, and give the tallest buildings boosters of their own.",
        "Abaisser le réservoir, et équiper les immeubles les plus hauts de surpresseurs.",
    )
    note.check("static-pressure", _STATIC, static, "<=", limit, remedy=remedy)


def _write_bands(
    note: NoteBuilder, inputs: LevelsInputs, overflow: Expr, ground: Expr, need: Expr
) -> bool:
    """False where no zoning helps, because the worst point alone takes all the pressure allowed."""
    lowest = symbol("Z_min", inputs.lowest_ground_m, "m")
    limit = symbol("P_max", inputs.max_pressure_m, "m")
    label = Text("Foot of the tank's own zone", "Limite basse de l'étage du réservoir")
    foot = note.step("Z_1", overflow - limit, "m", label, 2)
    label = Text("Height of a lower zone", "Dénivelée d'un étage inférieur")
    band = note.step("ΔZ", limit - (need - ground), "m", label, 2)
    if float(foot) > float(ground) or float(band) * _MOST_ZONES < float(foot - lowest):
        return False
    count = note.step(
        "N", 1 + maximum(ceil((foot - lowest) / band), 1), "", _COUNT, 0, result="zone_count"
    )
    highest = max([inputs.ground_m, *(point.ground_m for point in inputs.points)])
    rows = [{"top_m": highest, "bottom_m": float(foot), "head_m": float(overflow)}]
    for _ in range(round(float(count)) - 1):
        top = rows[-1]["bottom_m"]
        bottom = max(top - float(band), float(lowest))
        rows.append({"top_m": top, "bottom_m": bottom, "head_m": top + float(need - ground)})
    note.result("zones", rows)
    device = Text("Reducing valve or break tank", "Réducteur ou brise-charge")
    note.table(
        ZONES,
        text_column(Text("Zone", "Étage"), [str(index + 1) for index in range(len(rows))]),
        text_column(
            Text("Fed by", "Alimenté par"), [Text("Tank", "Réservoir"), *[device] * (len(rows) - 1)]
        ),
        number_column(Text("Highest ground", "Terrain haut"), [row["top_m"] for row in rows], "m"),
        number_column(Text("Lowest ground", "Terrain bas"), [r["bottom_m"] for r in rows], "m"),
        number_column(Text("Head", "Cote piézométrique"), [row["head_m"] for row in rows], "m"),
        number_column(_STATIC, [row["head_m"] - row["bottom_m"] for row in rows], "m"),
        key="zones",
        remark=Text(
            "Each lower zone is given the buildings and the head loss of the worst point.",
            "Chaque étage inférieur est calculé avec les bâtiments et la perte de charge du point le plus défavorisé.",
        ),
    )
    note.finding(
        Text(
            "To stay under {limit}, the network needs {count} pressure zones: ground below {foot} is fed at reduced pressure.",
            "Pour rester sous {limit}, le réseau demande {count} étages de pression : sous la cote {foot}, la pression doit être réduite.",
        ).format(
            limit=Quantity(limit.value, "m", 0), count=len(rows), foot=Quantity(foot.value, "m", 2)
        )
    )
    remedy = Text(
        "The design must provide for that number of zones, with a reducing valve or a break tank at the head of each lower one.",
        "Le projet doit prévoir ce nombre d'étages, avec un réducteur de pression ou un brise-charge en tête de chaque étage inférieur.",
    )
    note.check("zones", _COUNT, count, "<=", inputs.most_zones, remedy=remedy)
    return True
