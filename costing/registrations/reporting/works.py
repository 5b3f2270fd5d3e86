"""The main works, as a report's summary names them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from calcnote import Locale, Text
from calcnote.registry import get_calculation
from costing.calc.kinds import KINDS
from reports.description import SheetResult
from reports.study.contributions import WORKS_READERS, MainWork
from reports.study.phrasing import about, joined, volume

Row = dict[str, Any]
# The kinds that a client knows a scheme by, in the plural. Fittings and equipment go with them.
_PLURALS = {
    "borehole": Text("boreholes", "forages"),
    "well": Text("dug wells", "puits"),
    "spring": Text("spring intakes", "captages de source"),
    "intake": Text("surface intakes", "prises d'eau"),
    "pump": Text("pump sets", "groupes électropompes"),
    "submersible-pump": Text("submersible pump sets", "groupes immergés"),
    "hand-pump": Text("hand pumps", "pompes à motricité humaine"),
    "wind-pump": Text("wind pumps", "éoliennes de pompage"),
    "solar-array": Text("solar arrays", "générateurs photovoltaïques"),
    "generator": Text("generating sets", "groupes électrogènes"),
    "air-vessel": Text("air vessels", "réservoirs d'air anti-bélier"),
    "relief-valve": Text("relief valves", "soupapes de décharge"),
    "surge-tank": Text("surge tanks", "cheminées d'équilibre"),
    "tank": Text("ground tanks", "réservoirs semi-enterrés"),
    "water-tower": Text("water towers", "réservoirs surélevés"),
    "buffer-tank": Text("buffer tanks", "bâches de reprise"),
    "break-pressure-tank": Text("break-pressure tanks", "brise-charge"),
    "standpipe": Text("standpipes", "bornes-fontaines"),
    "trough": Text("cattle troughs", "abreuvoirs"),
    "manhole": Text("manholes", "regards de visite"),
    "storm-overflow": Text("storm overflows", "déversoirs d'orage"),
    "retention-basin": Text("retention basins", "bassins de rétention"),
    "wet-well": Text("wet wells", "bâches de relevage"),
    "primary-settler": Text("primary settling tanks", "décanteurs primaires"),
    "aeration-tank": Text("aeration tanks", "bassins d'aération"),
    "clarifier": Text("clarifiers", "clarificateurs"),
    "digester": Text("anaerobic digesters", "digesteurs"),
    "chlorinator": Text("chlorination units", "postes de chloration"),
    "anaerobic-pond": Text("anaerobic ponds", "bassins anaérobies"),
    "facultative-pond": Text("facultative ponds", "bassins facultatifs"),
    "maturation-pond": Text("maturation ponds", "bassins de maturation"),
}
_STAGE_OF_LOT = {"intakes": "intakes", "storage": "storage", "pumping": "pumps", "surge": "surge"}
_LAID = {
    "pipe": Text("{length} of pipe", "{length} de conduites"),
    "sewer": Text("{length} of sewers", "{length} de collecteurs"),
}
# Summed over the study: a client does not need them main by main.
_POOLED = (*_LAID, "manhole", "air-vessel", "relief-valve")
_SIZES = Text("DN\u00a0{least} to {most}", "DN\u00a0{least} à {most}")
_SIZED = Text("{name} of {size}", "{name} de {size}")


def main_works(sheets: Sequence[SheetResult], locale: Locale) -> list[MainWork]:
    works, pooled = [], defaultdict[tuple[str, str], list[Row]](list)
    for sheet in sheets:
        definition = get_calculation(sheet.calculation)
        given = sheet.note.results.get("works", []) if "works" in definition.gives else []
        by_kind: dict[str, list[Row]] = defaultdict(list)
        for row in (*given, *sheet.inputs.get("extra_works", ())):
            if (row["kind"] in _PLURALS or row["kind"] in _LAID) and row.get("count", 1):
                by_kind[row["kind"]].append(row)
        for kind, rows in by_kind.items():
            stage = _stage(kind, definition.stage)
            if kind in _POOLED:
                pooled[stage, kind] += rows
            elif (stage, kind) != ("treatment", "wet-well"):
                works += [MainWork(stage, sheet.name, _described(kind, rows, locale))]
    together = [
        MainWork(stage, "", _described(kind, rows, locale))
        for (stage, kind), rows in pooled.items()
    ]
    return together + works


def _stage(kind: str, of_sheet: str) -> str:
    lot = KINDS[kind].lot
    if of_sheet in ("sewers", "treatment"):
        return of_sheet
    if lot in _STAGE_OF_LOT or of_sheet in ("mains", "network"):
        return _STAGE_OF_LOT.get(lot, of_sheet)
    others = {"pipes": "mains", "connections": "network", "sewers": "sewers"}
    return others.get(lot, "intakes" if kind == "chlorinator" else "treatment")


def _described(kind: str, rows: list[Row], locale: Locale) -> str:
    if kind in _LAID:
        metres = sum(row.get("count", 1) * (row.get("length_m") or 0) for row in rows)
        text = locale.text(
            _LAID[kind].format(
                length=about(metres / 1000, "km") if metres >= 1000 else about(metres, "m")
            )
        )
        sizes = sorted({round(row["dn_mm"]) for row in rows if row.get("dn_mm")})
        if len(sizes) > 1:
            return f"{text} {locale.text(_SIZES.format(least=sizes[0], most=sizes[-1]))}"
        return f"{text} DN\u00a0{sizes[0]}" if sizes else text
    name = locale.text(KINDS[kind].label).partition(",")[0].lower()
    counts: dict[float | None, float] = defaultdict(float)
    for row in rows:
        counts[None if kind == "manhole" else row.get("size")] += row.get("count", 1)
    unit = KINDS[kind].unit

    def counted(count: float, *sizes: float | None) -> str:
        noun = name if count == 1 else locale.text(_PLURALS[kind])
        text = f"{locale.number(count, 0)}\u00a0{noun}"
        shown = [volume(about(x).value) if unit == "m³" else about(x, unit) for x in sizes if x]
        return locale.text(_SIZED.format(name=text, size=joined(shown))) if shown else text

    if set(counts.values()) == {1} and all(counts):
        return counted(len(counts), *counts)
    return ", ".join(counted(count, size) for size, count in counts.items())


WORKS_READERS.append(main_works)
