"""The signs of the diagram, as strokes within 28 by 24 pixels around their centre."""

from collections.abc import Iterator

from calcnote.figures import Point, Shape, Tone
from reports.study.contributions import Symbol


def _wave(y: float) -> list[Point]:
    return [(x, y + (1.5 if x % 8 else -1.5)) for x in range(-12, 13, 4)]


_STROKES: dict[Symbol, list[list[Point]]] = {
    "source": [[(-5, 11), (5, 11), (0, 4), (-5, 11)], _wave(1), _wave(-6)],
    "station": [[(-8, 5), (8, 5), (0, -10), (-8, 5)]],
    "tank": [[(-12, 9), (-12, -9), (12, -9), (12, 9)], [(-12, 4), (12, 4)]],
    "tower": [
        [(-10, 11), (10, 11), (10, 4), (3, 0), (3, -11), (-3, -11), (-3, 0), (-10, 4), (-10, 11)],
        [(-8, -11), (8, -11)],
    ],
    "users": [
        [(-10, 2), (-10, -10), (10, -10), (10, 2)],
        [(-13, 0), (0, 11), (13, 0)],
        [(-3, -10), (-3, -3), (3, -3), (3, -10)],
    ],
    "basin": [[(-13, 7), (-8, -7), (8, -7), (13, 7)], [(-11, 2), (11, 2)]],
    "plant": [[(-10, 0), (10, 0)]],
    "river": [_wave(6), _wave(0), _wave(-6)],
}
_RADII: dict[Symbol, list[float]] = {"station": [10], "plant": [10, 3]}


def pictogram(symbol: Symbol, centre: Point, tone: Tone) -> Iterator[Shape]:
    for radius in _RADII.get(symbol, ()):
        yield Shape(form="circle", points=[centre], radius=radius, tone=tone, filled=False)
    for stroke in _STROKES[symbol]:
        points = [(centre[0] + x, centre[1] + y) for x, y in stroke]
        yield Shape(form="line", points=points, tone=tone)
