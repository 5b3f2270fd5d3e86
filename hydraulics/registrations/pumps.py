"""The pumping sheets in reports, templates and examples."""

from collections.abc import Mapping
from typing import Any

from calcnote import Text
from calcnote.registry import get_calculation
from projects.study.blueprints import Layout, part_of
from reports.study.contributions import Presentation, present

present(
    "pump-selection",
    Presentation((), superseded={"station-curves": ("duty-point",)}, once=("worked-offer",)),
)
present(
    "duty-point", Presentation(("station-curves", "running-conditions"), once=("efficiency-curve",))
)
present("pump-suction", Presentation(once=("atmosphere",)))
present("pump-schedule", Presentation(("running-times", "pumping-and-tariff")))

Typed = Mapping[str, Any] | None


def lay_out_station(
    layout: Layout,
    station: str = "",
    *,
    main: str = "",
    selection: Typed = None,
    suction: Typed = None,
    supply: Typed = None,
    energy: Typed = None,
    schedule: Typed = None,
) -> None:
    """Each sheet links to the one before; `main` is the key of the station's `main-profile`.

    Sheets are keyed "SP1-duty-point", or by their calculation for a station with no name.
    There is a schedule only if `schedule` is given, even empty.
    """

    def add(
        key: str, calculation: str, inputs: Typed, links: Mapping[str, str] | None = None
    ) -> str:
        key = f"{station}-{key}" if station else calculation
        title = get_calculation(calculation).title
        en, fr = (words[0].lower() + words[1:] for words in (title.en, title.fr))
        name = Text(f"{{station}}: {en}", f"{{station}} : {fr}").format(station=station)
        kept = {field: to for field, to in (links or {}).items() if field not in (inputs or {})}
        layout.sheet(key, calculation, name if station else "", inputs, kept)
        return key

    def from_main(*names: str) -> dict[str, str]:
        return {name: f"{main}:{name}" for name in names if main}

    add(
        "selection",
        "pump-selection",
        selection,
        from_main("flow_l_s", "static_head_m", "headloss_m", "level_range_m"),
    )
    add("duty-point", "duty-point", None)
    add("suction", "pump-suction", suction, from_main("suction_level_m"))
    add(
        "power-supply",
        "pump-power-supply",
        supply,
        {"descent_m": f"{main}:suction_depth_m"} if main else {},
    )
    priced = {}
    if schedule is not None:
        key = add("schedule", "pump-schedule", schedule)
        priced["scheduled_price_per_kwh"] = f"{key}:billed_price_per_kwh"
    add("energy", "pump-energy", energy, priced)


@part_of("transmission-main", order=50)
def scheduled_station(layout: Layout) -> None:
    lay_out_station(layout, schedule={})


@part_of("town-supply", order=50)
def station(layout: Layout) -> None:
    lay_out_station(layout)


@part_of("village-supply", order=50)
def village_borehole(layout: Layout) -> None:
    lay_out_station(layout, selection={"kind": "borehole"})


@part_of("chichaoua", order=50)
def chichaoua_borehole(layout: Layout) -> None:
    lay_out_station(
        layout,
        selection={"kind": "borehole", "standby_pumps": 0},
        supply={"supply": "generator", "voltage_v": 380, "cable_length_m": 15},
        energy={"flat_rate": 0.004},
    )
