"""The mains and their surge protection in reports, in the templates and in Chichaoua."""

from calcnote import Text
from projects.study.blueprints import Layout, part_of
from reports.study.contributions import Presentation, present

_LAID, _SUMMED_UP = ("main-profile",), ("main-summary",)
_SURGE_METHOD = ("characteristics", "trip-model", "vessel-laws", "atmosphere")
_SURGE = Presentation(("envelopes",), superseded={"envelopes": _SUMMED_UP}, once=_SURGE_METHOD)
_SIZED = ("economic-diameter", "gravity-main")
for _calculation, _presentation in {
    "main-route": Presentation((), superseded={"ground-profile": _LAID, "levels": _LAID}),
    "economic-diameter": Presentation(("cost-curve",), once=("first-guesses",)),
    "gravity-main": Presentation(
        (), restated_by="main-profile", superseded={"piezometric-line": _LAID}
    ),
    "main-profile": Presentation(
        ("long-profile",), superseded={"long-profile": _SUMMED_UP, "first-length": _SIZED}
    ),
    "main-chain": Presentation(("chain-profile",)),
    "pump-trip": _SURGE,
    "valve-closure": _SURGE,
    "pressure-test": Presentation((), once=("worked-section",)),
    "thrust-blocks": Presentation((), once=("worked-block",)),
    "main-summary": Presentation(("works-adopted",), superseded={"works-adopted": _LAID}),
}.items():
    present(_calculation, _presentation)


def _lay_main(layout: Layout, **choices: str) -> None:
    layout.sheet("main-route", "main-route")
    layout.sheet("economic-diameter", "economic-diameter", inputs=choices)
    layout.sheet("main-profile", "main-profile")


@part_of("transmission-main", "town-supply", order=40)
def rising_main(layout: Layout) -> None:
    _lay_main(layout)


@part_of("village-supply", order=40)
def village_main(layout: Layout) -> None:
    _lay_main(layout, material="pe100")


@part_of("transmission-main", "town-supply", "village-supply", "chichaoua", order=60)
def surge_protection(layout: Layout) -> None:
    layout.sheet("pump-trip", "pump-trip")


@part_of("gravity-transmission", order=40)
def gravity_main(layout: Layout) -> None:
    for calculation in ("main-route", "gravity-main", "main-profile", "valve-closure"):
        layout.sheet(calculation, calculation)


@part_of("transmission-main", "gravity-transmission", order=62)
def anchors(layout: Layout) -> None:
    layout.sheet("pressure-test", "pressure-test")
    layout.sheet("thrust-blocks", "thrust-blocks")


@part_of(
    "transmission-main",
    "town-supply",
    "village-supply",
    "chichaoua",
    "gravity-transmission",
    order=65,
)
def summary(layout: Layout) -> None:
    layout.sheet("main-summary", "main-summary")


@part_of("chichaoua", order=40)
def chichaoua_main(layout: Layout) -> None:
    """1 500 m across a plain, from water some 100 m down the borehole to a tower of 10 m."""
    smallest_pump = {"least_flow_l_s": 2}
    layout.sheet("main-flow", "main-flow", Text("Flow of the pump", "Débit équipé"), smallest_pump)
    ground = (
        (0, 340),
        (250, 341.2),
        (500, 342.1),
        (750, 340.6),
        (1000, 338.9),
        (1250, 339.4),
        (1500, 340),
    )
    route = {
        "survey": [{"chainage_m": x, "ground_m": z} for x, z in ground],
        "suction_level_m": 240.1,  # brings the total head to the 122 m of the study
        "delivery_level_m": 350,
    }
    layout.sheet(
        "main-route",
        "main-route",
        Text("Route (made-up survey)", "Tracé (levé fictif)"),
        route,
    )
    main = {
        "sizes": [{"material": "pe100", "nominal_mm": 75}],
        "law": "hazen-williams",
        "roughness": 130,
        "minor_loss_percent": 10,
    }
    layout.sheet(
        "main-profile", "main-profile", Text("Rising main", "Conduite de refoulement"), main
    )
