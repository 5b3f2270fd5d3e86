"""The example of Guelma: from the Bouhamdane dam to Djebel Hallouf, through three stations.

Lengths, site levels, tappings and pipe prices are the town's. The ground between the sites, the
bends and the dam's level are made up, since no survey is published.
"""

from dataclasses import dataclass, field
from typing import Any

from calcnote import Label, Text
from hydraulics.calc.headloss import FrictionInputs
from hydraulics.registrations.pumps import lay_out_station
from projects.study.blueprints import Example, Layout, part_of, register_blueprint
from projects.study.sheets import stored_links, update_sheet

register_blueprint(
    Example(
        "guelma",
        Text("Guelma: transmission from the dam", "Guelma : adduction depuis le barrage"),
        Text(
            "21 km of mains and three stations for 245 000 people in 2040: diameters, long profiles, pumps and surge. They are to make up the shortfall of today's resources. The ground between the sites, the dam's level and the hourly tariff are made up. SP1 lifts 89 m, by the levels of the sites; the 48 m of the original study does not agree with them.",
            "21 km de conduites et trois stations pour 245 000 habitants en 2040 : diamètres, profils en long, pompes et anti-bélier. Ils doivent combler le déficit des ressources actuelles. Le terrain entre les ouvrages, la cote du barrage et le tarif horaire sont fictifs. SP1 relève l'eau de 89 m, d'après les cotes des ouvrages ; les 48 m de l'étude d'origine ne s'accordent pas avec elles.",
        ),
        project={"place": "Guelma", "currency": "DZD", "preset": "algeria"},
    )
)

_BOREHOLES_L_S = 209
_FRICTION = {"roughness": 0.188, "viscosity_m2_s": 1.31e-6, "minor_loss_percent": 15}
_PRICES = {
    400: "14224.68", 500: "20297.94", 600: "21296.64", 700: "24571.55",
    800: "27846.47", 900: "31121.38", 1000: "34396.30",
}  # fmt: skip
# Illustrative: off-peak at night, and a peak from 17:00 to 21:00.
_TARIFF = [2.5] * 6 + [4.5] * 11 + [9] * 4 + [4.5] + [2.5] * 2
_ECONOMICS = {
    "efficiency": 0.8,
    "hours_per_day": 12,  # the mean over the thirty years
    "candidates": [{"diameter_mm": size, "cost_per_m": price} for size, price in _PRICES.items()],
}


@dataclass(frozen=True)
class _Main:
    """A pumped main has the name of its station as its key; a gravity main has a `closure_s`."""

    key: str
    name: Label
    flow: str  # "sheet key:output"
    levels: tuple[float, float]
    ground: dict[float, float]
    closure_s: float = 0
    level_range_m: float = 3
    bends: dict[float, float] = field(default_factory=dict)
    tappings: dict[float, float] = field(default_factory=dict)

    @property
    def volume(self) -> str:
        """The mean volume of a day, from the sheet that gives the flow."""
        sheet, _, output = self.flow.partition(":")
        return f"{sheet}:{'delivered_m3_d' if output == 'delivered_l_s' else 'average_day_m3'}"


# fmt: off
_MAINS = (
    _Main(
        "dam", Text("Dam – plant", "Barrage – station de traitement"), "flow:flow_l_s", (318, 296),
        {0: 308, 240: 301, 480: 294.5, 720: 290, 960: 293.5, 1200: 297, 1440: 292, 1680: 287.5,
         1890: 289.5, 2091: 292},
        closure_s=120, level_range_m=40, bends={720: 22.5},
    ),
    _Main(
        "SP1", Text("SP1 – buffer tank", "SP1 – réservoir tampon"), "dam-profile:delivered_l_s",
        (290, 379),
        {0: 289, 450: 293, 900: 301, 1350: 314, 1800: 308, 2250: 317, 2700: 329, 3150: 341,
         3600: 335, 4080: 346, 4560: 359, 5043: 376},
        bends={900: 22.5, 3150: 11.25}, tappings={2700: 34.7},
    ),
    _Main(
        "buffer", Text("Buffer tank – SP2", "Réservoir tampon – SP2"), "SP1-profile:delivered_l_s",
        (376, 343),
        {0: 375, 500: 361, 1250: 344, 2000: 326, 2750: 333, 3500: 341, 4250: 322, 5000: 301,
         5750: 288, 6500: 296, 7250: 311, 8000: 327, 8750: 316, 9500: 305, 10250: 318,
         11000: 331, 11498: 339},
        closure_s=300, bends={2000: 22.5, 5750: 22.5, 9500: 11.25}, tappings={7250: 8.5},
    ),
    _Main(
        "SP2", "SP2 – SP3", "buffer-profile:delivered_l_s", (341, 427),
        {0: 339, 150: 348, 300: 362, 450: 381, 600: 401, 753: 424},
        bends={300: 11.25},
    ),
    _Main(
        "SP3", "SP3 – Djebel Hallouf", "hallouf-flow:flow_l_s", (425, 608),
        {0: 424, 240: 437, 480: 455, 720: 478, 960: 473, 1200: 502, 1440: 536, 1670: 570,
         1887: 605},
        bends={480: 22.5, 1440: 22.5},
    ),
)
# fmt: on


def _named(main: _Main, english: str, french: str) -> Text:
    return Text(f"{{main}}: {english}", f"{{main}} : {french}").format(main=main.name)


@part_of("guelma", order=10)
def demand(layout: Layout) -> None:
    people = {"population": 133_181, "base_year": 2005, "growth_percent": 1.76}
    layout.sheet("population", "population", inputs=people | {"horizons": [2015, 2020, 2030, 2040]})
    needs = {
        "per_capita_l_d": 200,
        "loss_allowance_percent": 25,
        "daily_peak_factor": 1.3,
        "hourly_peak_factor": 1.5,
        "resources": [
            {"name": Text("Boreholes", "Forages"), "yield_l_s": _BOREHOLES_L_S},
            {"name": Text("Dam, present intake", "Barrage, prise actuelle"), "yield_l_s": 462.96},
        ],
    }
    layout.sheet("demand", "demand", inputs=needs)
    layout.sheet(
        "flow",
        "main-flow",
        Text("Flow from the dam", "Débit à prélever au barrage"),
        {"other_supply_l_s": _BOREHOLES_L_S},
    )
    layout.sheet(
        "hallouf-flow",
        "main-flow",
        Text("Flow to Djebel Hallouf", "Débit vers Djebel Hallouf"),
        {"share_percent": 31.8},
    )


@part_of("guelma", order=40)
def chain(layout: Layout) -> None:
    for main in _MAINS:
        _lay_main(layout, main)
        if not main.closure_s:
            _lay_station(layout, main)
        _protect(layout, main)
    flows = {"inflow_l_s": "SP1-profile:delivered_l_s", "outflow_l_s": "buffer-profile:flow_l_s"}
    tank = {"inflow_hours": 24, "reserve_min": 30, "existing_m3": 1500}
    layout.sheet("buffer-tank", "buffer-tank", inputs=tank, links=flows)
    layout.sheet("main-chain", "main-chain")


def _lay_main(layout: Layout, main: _Main) -> None:
    survey = [
        {
            "chainage_m": x,
            "ground_m": z,
            "angle_deg": main.bends.get(x),
            "draw_l_s": main.tappings.get(x),
        }
        for x, z in main.ground.items()
    ]
    route = {
        "survey": survey,
        "suction_level_m": main.levels[0],
        "level_range_m": main.level_range_m,
        "delivery_level_m": main.levels[1],
    }
    layout.sheet(
        f"{main.key}-route",
        "main-route",
        _named(main, "route (made-up survey)", "tracé (levé fictif)"),
        route,
    )
    sizing, costs = ("gravity-main", {}) if main.closure_s else ("economic-diameter", _ECONOMICS)
    key = f"{main.key}-diameter"
    layout.sheet(
        key,
        sizing,
        _named(main, "diameter", "diamètre"),
        _FRICTION | costs,
        {"flow_l_s": main.flow},
    )
    handed_on = ("mode", "flow_l_s", "sizes", *FrictionInputs.model_fields)
    links = {name: f"{key}:{name}" for name in handed_on} | {"daily_volume_m3": main.volume}
    layout.sheet(
        f"{main.key}-profile",
        "main-profile",
        _named(main, "long profile", "profil en long"),
        links=links,
    )


def _lay_station(layout: Layout, main: _Main) -> None:
    """Only the last station feeds a tank that follows the town's hours, and so has a schedule."""
    tank = {"tank_m3": 3500, "reserve_m3": 500, "price_per_kwh": _TARIFF, "most_starts_per_day": 2}
    tank["at_every_instant"] = True
    lay_out_station(
        layout,
        main.key,
        main=f"{main.key}-profile",
        selection={"duty_pumps": 2},
        supply={"voltage_v": 5500},
        schedule=tank if main is _MAINS[-1] else None,
    )
    source, _, output = main.volume.partition(":")
    mean_day = layout.sheets[source].pk, output
    for key, name in (("selection", "daily_volume_m3"), ("schedule", "max_day_m3")):
        if sheet := layout.sheets.get(f"{main.key}-{key}"):
            links = stored_links(sheet) | {name: mean_day}
            update_sheet(layout.variant.project, sheet, layout.user, None, links=links)


def _protect(layout: Layout, main: _Main) -> None:
    surge, name = f"{main.key}-surge", _named(main, "surge", "coup de bélier")
    if main.closure_s:
        layout.sheet(
            surge, "valve-closure", name, {"closure_s": main.closure_s, "closure_exponent": 2}
        )
    else:
        layout.sheet(surge, "pump-trip", name)
    envelope = {"envelope": f"{surge}:envelope"}
    layout.sheet(
        f"{main.key}-test",
        "pressure-test",
        _named(main, "pressure test", "épreuve"),
        links=envelope,
    )
    layout.sheet(f"{main.key}-blocks", "thrust-blocks", _named(main, "thrust blocks", "butées"))


@part_of("guelma", order=65)
def summaries(layout: Layout) -> None:
    """Linked by name, since the newest sheet of each kind belongs to the last main."""
    for main in _MAINS:
        links: dict[str, Any] = {
            name: f"{main.key}-profile:{name}" for name in ("mode", "profile", "fittings")
        }
        links["envelope"] = f"{main.key}-surge:envelope"
        if main.closure_s:
            links["closure_s"] = f"{main.key}-surge:closure_s"
        else:
            duty = f"{main.key}-duty-point"
            links |= {
                f"pump_{name}": f"{duty}:{name}" for name in ("flow_l_s", "head_m", "power_kw")
            }
            links |= {"pumps": f"{duty}:description", "vessel_m3": f"{main.key}-surge:vessel_m3"}
        if main is _MAINS[-1]:
            links["pump_runs"] = f"{main.key}-schedule:runs"
        layout.sheet(
            f"{main.key}-summary",
            "main-summary",
            _named(main, "summary", "synthèse"),
            links=links,
            autolink=False,
        )
