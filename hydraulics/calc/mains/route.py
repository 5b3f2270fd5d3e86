"""The `main-route` calculation: a survey, its two water levels, and its break-pressure tanks."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from calcnote import (
    InputError,
    Inputs,
    Note,
    NoteBuilder,
    Quantity,
    Text,
    calculation,
    field,
    from_rule,
    listing,
)
from calcnote.figures import Band, Marker, Profile, Series
from hydraulics.calc.mains import rules, words
from hydraulics.calc.mains.drawing import route_of
from hydraulics.calc.mains.fields import LEVEL_RANGE, level_range_field
from hydraulics.calc.mains.laying import Floats
from hydraulics.calc.mains.printing import keyed
from hydraulics.calc.mains.rows import (
    FITTING_NAMES,
    MOST_POINTS,
    SUMMITS,
    TAPPINGS,
    RoutePoint,
    Summit,
    SurveyPoint,
    Tapping,
    check_order,
    column,
    level_field,
    station,
    with_points,
)

TITLE = Text("Route of a main", "Tracé de l'adduction")
_TANKS = Text("Break-pressure tanks", "Brise-charges")
_MOST_TANKS = 50
_SITES_TRIED = 5000
_LEAST_GRADIENT = 0.003  # a tank leaves at least this much head for each metre downstream
_SAMPLE = ((0, 102), (400, 109), (900, 126), (1400, 118), (2100, 137), (2600, 146), (3000, 156))


class RouteInputs(Inputs):
    survey: list[SurveyPoint] = field(
        words.SURVEY,
        min_length=2,
        max_length=MOST_POINTS,
        initial=[{"chainage_m": x, "ground_m": z} for x, z in _SAMPLE],
        help=Text(
            "From upstream. Chainage and ground level are enough; give a cover only where it differs, as at a crossing.",
            "De l'amont vers l'aval. La distance cumulée et la cote TN suffisent ; ne saisir une couverture que là où elle diffère, en traversée par exemple.",
        ),
    )
    suction_level_m: float = level_field(
        words.START_LEVEL,
        initial=100,
        symbol="Z_1",
        help=Text(
            "The lowest: of the suction tank, of the source, or a borehole's dynamic level.",
            "La plus basse : bâche d'aspiration, captage, ou niveau dynamique du forage.",
        ),
    )
    level_range_m: float = level_range_field()
    delivery_level_m: float = level_field(
        words.END_LEVEL,
        initial=160,
        symbol="Z_2",
        link=["tank-levels:overflow_level_m"],
        help=Text("The overflow of the tank that is fed.", "Trop-plein du réservoir alimenté."),
    )
    tank_siting: Literal["proposed", "typed"] = field(
        _TANKS,
        default="proposed",
        choices={
            "proposed": Text("Proposed where needed", "Proposés au besoin"),
            "typed": Text("At my own chainages", "Aux distances saisies"),
        },
        group=_TANKS,
    )
    max_static_m: float = from_rule(rules.MAX_STATIC, group=_TANKS, symbol="p_max")
    tank_chainages_m: list[Annotated[float, Field(ge=-1e7, le=1e7)]] = field(
        Text("Chainages of the tanks", "Distances des brise-charges"),
        "m",
        default=[],
        max_length=_MOST_TANKS,
        group=_TANKS,
        when={"tank_siting": ["typed"]},
    )


@calculation(
    "main-route",
    TITLE,
    Text(
        "Paste the survey once: length, lift, tappings and break-pressure tanks feed the other sheets.",
        "Le levé se colle une seule fois : longueur, dénivelée, piquages et brise-charges alimentent les autres fiches.",
    ),
    stage="mains",
    key_figure="length_m",
    order=10,
)
def main_route(inputs: RouteInputs) -> Note:
    check_order(inputs.survey, "survey")
    points = _with_tanks(inputs)
    ground = column(points, "ground_m")
    note = NoteBuilder(TITLE)
    with keyed(note, "levels"):
        note.heading(words.ASSUMPTIONS)
        start, end = note.input(inputs, "suction_level_m"), note.input(inputs, "delivery_level_m")
        if inputs.level_range_m:
            note.input(inputs, "level_range_m")
        span = points[-1].chainage_m - points[0].chainage_m
        length = note.given("L", span, "m", words.LENGTH, 0, result="length_m")
        lowest = note.given(
            "Z_min", ground.min(), "m", Text("Lowest ground", "Cote TN minimale"), 2
        )
        note.heading(Text("Levels", "Dénivelées"))
        lift = note.step("H_g", end - start, "m", words.STATIC_HEAD, 2, result="static_head_m")
        dip = Text("Lowest point, below the upstream level", "Point bas, sous le plan d'eau amont")
        note.step("h_b", start - lowest, "m", dip, 2, result="dip_m")
    note.result("suction_level_m", start, words.START_LEVEL, decimals=2)
    note.result("delivery_level_m", end, words.END_LEVEL, decimals=2)
    note.result("level_range_m", inputs.level_range_m, LEVEL_RANGE, "m", 2)
    summits = [
        Summit(
            distance_m=p.chainage_m - points[0].chainage_m,
            height_m=p.ground_m - inputs.suction_level_m,
        )
        for p in points
        if p.ground_m > inputs.delivery_level_m
    ]
    note.result("summits", summits, SUMMITS)
    tappings = [
        Tapping(distance_m=p.chainage_m - points[0].chainage_m, draw_l_s=p.draw_l_s)
        for p in points[:-1]
        if p.draw_l_s
    ]
    note.result("tappings", tappings, TAPPINGS)
    note.result("survey", points, words.SURVEY)
    rises = Text(
        "The route is {length} long, with a static head of {height} to pump against.",
        "Le tracé mesure {length}, en refoulement, pour une hauteur géométrique de {height}.",
    )
    falls = Text(
        "The route is {length} long, with {height} of head between its water levels.",
        "Le tracé mesure {length} et offre une charge de {height}.",
    )
    note.finding(
        (rises if float(lift) >= 0 else falls).format(
            length=Quantity(length.value, "m", 0), height=Quantity(abs(float(lift)), "m", 1)
        )
    )
    _review(note, inputs, points)
    note.add(_profile(inputs, points))
    return note.build()


def propose_tanks(inputs: RouteInputs, chainage: Floats, ground: Floats) -> list[float]:
    """As far down as the static pressure allows, and high enough to pass all that follows."""
    sites = np.union1d(
        chainage, np.round(np.linspace(chainage[0], chainage[-1], _SITES_TRIED))[1:-1]
    )
    levels = np.interp(sites, chainage, ground)
    obstacles = np.append(levels[:-1], inputs.delivery_level_m) + _LEAST_GRADIENT * sites
    commands = obstacles >= np.maximum.accumulate(obstacles[::-1])[::-1] - 1e-9
    commands[-1] = False
    tanks: list[float] = []
    at, level = 0, inputs.suction_level_m
    while len(tanks) < _MOST_TANKS:
        index = np.arange(len(sites))
        static = level if tanks else level + inputs.level_range_m
        too_low = np.flatnonzero((index > at) & (static - levels > inputs.max_static_m))
        if not too_low.size:
            break
        fed = levels < level - 1 - _LEAST_GRADIENT * (sites - sites[at])
        usable = np.flatnonzero((index > at) & (index < too_low[0]) & commands & fed)
        if not usable.size:
            break
        at = int(usable[-1])
        level = float(levels[at])
        tanks.append(float(sites[at]))
    return tanks


def _with_tanks(inputs: RouteInputs) -> list[RoutePoint]:
    points = [RoutePoint(**vars(point)) for point in inputs.survey]
    chainage, ground = column(points, "chainage_m"), column(points, "ground_m")
    sites = inputs.tank_chainages_m if inputs.tank_siting == "typed" else []
    if inputs.tank_siting == "proposed" and inputs.delivery_level_m < inputs.suction_level_m:
        sites = propose_tanks(inputs, chainage, ground)
    for site in sites:
        if not chainage[0] < site < chainage[-1]:
            message = Text(
                "The break-pressure tank at {place} is not inside the route.",
                "Le brise-charge du PK {place} n'est pas à l'intérieur du tracé.",
            )
            raise InputError(message.format(place=station(site)), field="tank_chainages_m")
    points = with_points(points, sites)
    for point in points[1:-1]:
        point.tank = any(abs(point.chainage_m - site) <= 0.01 for site in sites)
    return points


def _review(note: NoteBuilder, inputs: RouteInputs, points: list[RoutePoint]) -> None:
    tanks = [point for point in points if point.tank]
    note.result("tank_chainages_m", [tank.chainage_m for tank in tanks], _TANKS, "m", 0)
    if tanks:
        note.finding(
            Text(
                "Break-pressure tanks, with their water at ground level, stand at {places}.",
                "Des brise-charges, au plan d'eau calé sur le terrain, sont placés aux PK {places}.",
            ).format(places=listing(station(tank.chainage_m) for tank in tanks))
        )
    top = max(points, key=lambda point: point.ground_m)
    if top.ground_m > max(inputs.suction_level_m, inputs.delivery_level_m) + 2:
        note.warning(
            Text(
                "The ground at {place}, {level}, is above both water levels: the water cannot pass it by gravity, and it may set the head of pumps.",
                "Le terrain au PK {place}, à {level}, domine les deux plans d'eau : l'eau ne le franchit pas par gravité, et il peut imposer la HMT des pompes.",
            ).format(place=station(top.chainage_m), level=Quantity(top.ground_m, "m", 2))
        )
    if inputs.delivery_level_m >= inputs.suction_level_m:
        return
    level, pressures = inputs.suction_level_m + inputs.level_range_m, {}
    for point in points:
        pressures[station(point.chainage_m)] = level - point.ground_m
        level = point.ground_m if point.tank else level
    note.check_each(
        "static-pressure",
        Text("Static pressure at ground level", "Pression statique au sol"),
        pressures,
        "<=",
        inputs.max_static_m,
        "m",
        remedy=Text(
            "Add a tank upstream. In a valley that the water must climb out of, none can help: take a stronger pipe and raise this limit.",
            "Ajouter un brise-charge en amont. Dans un siphon, il n'y peut rien : prendre un tuyau plus résistant et relever cette limite.",
        ),
    )


def _profile(inputs: RouteInputs, points: list[RoutePoint]) -> Profile:
    x, ground = [p.chainage_m for p in points], [p.ground_m for p in points]
    tank = FITTING_NAMES["break-pressure-tank"]
    return Profile(
        key="ground-profile",
        route=route_of(points),
        title=Text("Ground along the route", "Profil du terrain naturel"),
        chainages_m=x,
        stations=[point.name or str(number) for number, point in enumerate(points, 1)],
        series=[Series(label=words.GROUND, x=x, y=[*ground], tone="ground")],
        markers=[
            Marker(x=x[0], y=inputs.suction_level_m, label=words.START_LEVEL, shape="down"),
            Marker(x=x[-1], y=inputs.delivery_level_m, label=words.END_LEVEL, shape="down"),
            *(
                Marker(x=p.chainage_m, y=p.ground_m, label=tank, shape="square")
                for p in points
                if p.tank
            ),
        ],
        bands=[
            Band(label=words.GROUND, values=[*ground], unit="m"),
            Band(label=words.CHAINAGE, values=[*x], unit="m", decimals=0),
        ],
    )
