"""The process diagram: the water line down the left, the sludge line down the right."""

from calcnote import Quantity, Text
from calcnote.figures import Point, Shape, Sketch, Tone
from treatment.calc import words
from treatment.calc.ledger import Ledger, Passage
from treatment.calc.streams import Stream

_PITCH, _BOX, _WIDE = 56.0, 22.0, 170.0  # in the drawing's own units, about a pixel each
_STEM, _COLLECTOR, _SLUDGE, _LIQUOR = 20.0, 385.0, 410.0, 625.0
_WATER = Text("{flow}\nBOD₅ {bod} · SS {solids}", "{flow}\nDBO₅ {bod} · MES {solids}")
_SOLIDS = Text("{flow}\nDS {solids}", "{flow}\nMS {solids}")


def _load(stream: Stream, wording: Text, name: Text | None = None) -> Text:
    flow: Text | Quantity = Quantity(
        stream.flow, "m³/d", 0 if stream.flow >= 100 else 1 if stream.flow >= 1 else 2
    )
    if name:
        flow = Text("{name}, {flow}", "{name}, {flow}").format(name=name, flow=flow)
    return wording.format(
        flow=flow,
        bod=Quantity(stream.bod, "", 0 if stream.bod >= 10 else 1),
        solids=Quantity(stream.solids, "kg/d", 0 if stream.solids >= 10 else 1),
    )


def _arrow(points: list[Point], tone: Tone, label: Text | str = "") -> Shape:
    return Shape(form="arrow", points=points, tone=tone, label=label)


def _column(
    stages: list[Passage], x: float, first: int, tone: Tone, last: Text, final: Stream
) -> list[Shape]:
    shapes = []
    for row, stage in enumerate(stages, first):
        y, ends = -row * _PITCH, stage is stages[-1]
        label = _load(
            final if ends else stage.outflow,
            _WATER if tone == "water" else _SOLIDS,
            last if ends else None,
        )
        if stage.key == "aeration":
            label = Text("Mixed liquor", "Liqueur mixte")
        shapes += [
            Shape(
                form="rectangle",
                points=[(x, y + _BOX / 2), (x + _WIDE, y - _BOX / 2)],
                tone=tone,
                label=stage.name,
            ),
            _arrow([(x + _STEM, y - _BOX / 2), (x + _STEM, y - _PITCH + _BOX / 2)], tone, label),
        ]
    return shapes


def draw(ledger: Ledger, raw: Stream, effluent: Stream, liquors: Stream | None) -> Sketch:
    stages = ledger.water
    shapes = [
        _arrow(
            [(_STEM, _PITCH - _BOX / 2), (_STEM, _BOX / 2)],
            "water",
            _load(raw, _WATER, words.RAW_WATER),
        ),
        *_column(stages, 0, 0, "water", words.TREATED_WATER, effluent),
    ]
    rows = {stage.key: row for row, stage in enumerate(stages)}
    if "clarifier" in rows:
        low, high = -rows["clarifier"] * _PITCH + 6, -rows["aeration"] * _PITCH
        path = [(_WIDE, low), (_WIDE + 55, low), (_WIDE + 55, high), (_WIDE, high)]
        caption = Text("Return sludge", "Recirculation")
        shapes += [
            _arrow(path, "sludge"),
            Shape(form="text", points=[(_WIDE + 105, (low + high) / 2)], label=caption),
        ]
        shapes += _sludge_line(ledger, rows, liquors)
    if "overflow" in rows:
        shapes.append(
            _arrow(
                [(_WIDE, 0), (_COLLECTOR, 0)],
                "muted",
                Text("Storm water spilled", "Surverse par temps de pluie"),
            )
        )
    return Sketch(
        title=Text(
            "Process diagram: flows and loads of a dry day",
            "Synoptique : débits et charges d'un jour de temps sec",
        ),
        shapes=shapes,
        key="process-diagram",
    )


def _sludge_line(ledger: Ledger, rows: dict[str, int], liquors: Stream | None) -> list[Shape]:
    first = rows.get("primary", rows["aeration"])
    top, shapes = -first * _PITCH, []
    for row, stage in enumerate(ledger.water):
        if stage.side:
            primary = stage.key == "primary"
            y = -row * _PITCH - (0 if primary else 5)
            name = words.PRIMARY_SLUDGE if primary else words.EXCESS
            shapes += [
                _arrow([(_WIDE, y), (_COLLECTOR, y), (_COLLECTOR, top), (_SLUDGE, top)], "sludge"),
                Shape(
                    form="text",
                    points=[(295, y + (16 if primary else -16))],
                    label=_load(stage.side, _SOLIDS, name),
                ),
            ]
    if not ledger.sludge:
        return shapes
    shapes += _column(
        ledger.sludge,
        _SLUDGE,
        first,
        "sludge",
        Text("Carted away", "Évacuées"),
        ledger.sludge[-1].outflow,
    )
    if not (liquors and liquors.flow):
        return shapes
    level = -rows["returns"] * _PITCH if "returns" in rows else top + _PITCH * 0.6
    for row, stage in enumerate(ledger.sludge, first):
        if stage.side:
            path = [(_SLUDGE + _WIDE, -row * _PITCH), (_LIQUOR, -row * _PITCH), (_LIQUOR, level)]
            shapes.append(Shape(form="line", points=path, dash="dashed"))
    name = (
        words.LIQUORS if "returns" in rows else Text("Liquors, not counted", "Retours, non comptés")
    )
    path = [(_LIQUOR, level), (_WIDE if "returns" in rows else _SLUDGE, level)]
    return [
        *shapes,
        Shape(form="arrow", points=path, dash="dashed", label=_load(liquors, _WATER, name)),
    ]
