"""The way of the drinking water, from the sources to the users, as links and levels give it.

Two works are joined when a link, their levels or their names say so, or when there is no other
choice. Otherwise the diagram leaves them apart.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calcnote import Label, Quantity, Text
from hydraulics.registrations.reporting.comparisons import along, pump_sets, tapped_l_s, velocities
from reports.study.computed import Computed
from reports.study.contributions import SCHEME_READERS, Element, key_of
from reports.study.phrasing import about, joined, length, spread, volume

_SIZINGS = ("economic-diameter", "gravity-main")
_NETWORKS = ("network", "branched-network")
_TANK_DEPTH_M = 10  # a main draws from one that delivers at most this far above its own start
_ENDS = re.compile(r"\s+(?:[-–—→]|->)\s+")  # "SP1 – R2" names both ends of a main
_SOURCE, _TANK = Text("Source", "Ressource"), Text("Tank", "Réservoir")
_SUCTION_TANK = Text("Suction tank of {name}", "Bâche de {name}")
_STATION = Text("Pumping station", "Station de pompage")
_NAMED_STATION = Text("Pumping station {name}", "Station de pompage {name}")
_MODES = {
    "pumped": Text("Rising main", "Refoulement"),
    "gravity": Text("Gravity main", "Adduction gravitaire"),
}
_LEVEL = Text("level {level}", "cote {level}")
_FLOOR = Text("floor {floor}, overflow {top}", "radier {floor}, trop-plein {top}")
_SIZES = Text("{length} of DN {sizes}", "{length} en DN {sizes}")
_BORES = Text("{length} of Ø {sizes}", "{length} en Ø {sizes}")
_RUNNING = Text("velocity {velocity}", "vitesse de {velocity}")
_DUTY = Text("{flow} against {head}", "{flow} sous {head} de HMT")
_IN_PART = Text(
    "only partly supplied by this branch", "desservis en partie seulement par cette branche"
)
_PEAK = Text("{flow} at the peak hour", "{flow} à l'heure de pointe")


@dataclass(eq=False)
class _Main:
    """From its long profile, or else from the sheet that sizes it."""

    sheet: Computed
    feeder: "_Main | None" = None

    @property
    def pumped(self) -> bool:
        return bool(self.sheet.value("mode") == "pumped")

    @property
    def ends(self) -> list[str]:
        names = _ENDS.split(self.sheet.structure)
        return [name[:1].upper() + name[1:] for name in names] if len(names) == 2 else ["", ""]

    def figure(self, name: str) -> float | None:
        route = [x for x in self.sheet.links.values() if x.calculation == "main-route"]
        found = (self.sheet.value(name), self.sheet.input(name), *(x.value(name) for x in route))
        return next((value for value in found if value is not None), None)

    @property
    def delivered_l_s(self) -> float | None:
        return self.figure("delivered_l_s") or self.figure("flow_l_s")

    def arrives_above(self, level: float | None) -> bool:
        arrival = self.figure("delivery_level_m")
        return arrival is not None and level is not None and 0 <= arrival - level <= _TANK_DEPTH_M


def _of(sheets: Sequence[Computed], *calculations: str) -> list[Computed]:
    return [sheet for sheet in sheets if sheet.calculation in calculations]


def _only(sheets: Sequence[Computed]) -> list[Computed]:
    return list(sheets) if len(sheets) == 1 else []


def _readers(sheets: Sequence[Computed], source: Computed, *calculations: str) -> list[Computed]:
    return [sheet for sheet in _of(sheets, *calculations) if source in sheet.links.values()]


def _mains(sheets: Sequence[Computed]) -> list[_Main]:
    profiles = _of(sheets, "main-profile")
    laid = {profile.links.get("sizes") for profile in profiles}
    routes = {profile.links.get("survey") for profile in profiles} - {None}
    sized = [
        sheet
        for sheet in _of(sheets, *_SIZINGS)
        if sheet not in laid and routes.isdisjoint(sheet.links.values())
    ]
    mains = [_Main(x) for x in sheets if x in profiles or x in sized]
    for place, main in enumerate(mains):
        flows = _flow_sources(main.sheet)
        linked = [other for other in mains if other.sheet in flows and other.sheet in profiles]
        level = [x for x in mains[:place] if x.arrives_above(main.figure("suction_level_m"))]
        named = [x for x in mains if x is not main and x.ends[1] == main.ends[0] != ""]
        main.feeder = next(
            iter(sorted(linked, key=lambda x: flows.index(x.sheet)) or named or level[-1:]), None
        )
    return mains


def _flow_sources(sheet: Computed) -> list[Computed]:
    source = sheet.links.get("flow_l_s")
    return [source, *_flow_sources(source)] if source else []


def _levels(*levels: float | None) -> Label:
    return _LEVEL.format(level=spread(levels, "m", 2))


def _source(main: _Main, sheets: Sequence[Computed], alone: bool) -> Element:
    resources = [row for sheet in _of(sheets, "demand") for row in sheet.input("resources") or ()]
    named = resources[0].get("name") if alone and len(resources) == 1 else ""
    low = main.figure("suction_level_m")
    high = None if low is None else low + (main.figure("level_range_m") or 0)
    details: list[Label] = [_yield(resources[0], "")] if named and not main.ends[0] else []
    title = main.ends[0] or named or _SOURCE
    return Element(f"source-{key_of(main.sheet)}", "source", title, details, [], _levels(low, high))


def _yield(resource: dict, name: str) -> Text:
    wording = (
        Text("{name} {flow}", "{name} {flow}") if name else Text("yield {flow}", "débit {flow}")
    )
    return wording.format(name=name, flow=about(resource.get("yield_l_s"), "l/s"))


def _station(main: _Main, sheets: Sequence[Computed], after: str) -> Element:
    def serves(sheet: Computed) -> bool:
        source = sheet.links.get("static_head_m")
        return source is not None and (source is main.sheet or serves(source))

    pumps = [x for kind in ("duty-point", "pump-selection") for x in _of(sheets, kind) if serves(x)]
    flow, head = main.figure("flow_l_s"), main.figure("total_head_m")
    details: list[Label] = []
    if pumps:
        flow, head = pumps[0].value("flow_l_s"), pumps[0].value("head_m")
    if pumps and pumps[0].calculation == "duty-point":
        sets = Text("{sets} sets of {motor}", "{sets} groupes de {motor}")
        if pumps[0].value("running_motors") == 1 and not pumps[0].value("standby_motors"):
            sets = Text("one set of {motor}", "un groupe de {motor}")
        motor = about(pumps[0].value("motor_kw"), "kW")
        details.append(sets.format(sets=pump_sets(pumps[0]), motor=motor))
    details.append(_DUTY.format(flow=about(flow, "l/s"), head=about(head, "m")))
    vessel = Text("air vessel of {size}", "anti-bélier de {size}")
    trips = _readers(sheets, main.sheet, "pump-trip")
    details += [vessel.format(size=volume(x.value("vessel_m3") or None)) for x in trips[:1]]
    name = pumps[0].own_name if pumps else ""
    title = _NAMED_STATION.format(name=name) if 0 < len(name) <= 6 else name or _STATION
    return Element(f"station-{key_of(main.sheet)}", "station", title, details, [after])


def _pipe(main: _Main, after: str) -> Element:
    sheet, mode = main.sheet, _MODES["pumped" if main.pumped else "gravity"]
    sizes = along(sheet, "nominal_mm") or [row["nominal_mm"] for row in sheet.value("sizes") or ()]
    flow = about(main.figure("flow_l_s"), "l/s")
    laid = sheet.calculation == "main-profile"
    speeds = velocities(sheet) if laid else [sheet.value("velocity_m_s")]
    details: list[Label] = [
        _SIZES.format(length=length(main.figure("length_m")), sizes=spread(sizes, "", 0)),
        joined([flow]),
        _RUNNING.format(velocity=spread(speeds, "m/s", 2)),
    ]
    if laid:
        tapped = Text("{flow} tapped on the way", "{flow} piqués en route")
        details.append(tapped.format(flow=about(tapped_l_s(sheet), "l/s")))
    named = Text("{mode}: {name}", "{mode} : {name}").format(mode=mode, name=sheet.structure)
    return Element(
        key_of(sheet),
        "pipe",
        named if all(main.ends) else sheet.own_name or mode,
        details,
        [after],
    )


def _storage_fed(main: _Main, last: list[_Main], sheets: Sequence[Computed]) -> list[Computed]:
    storages = _of(sheets, "storage")
    named = [x for x in storages if x.structure.casefold() == main.ends[1].casefold()]
    level = [
        x
        for x in storages
        for levels in _readers(sheets, x, "tank-levels")
        if main.arrives_above(levels.value("floor_level_m"))
    ]
    # A main that names another end, or that is one of several, may go elsewhere.
    obvious = (
        len(last) == 1 and main in last and not (main.ends[1] and all(x.own_name for x in storages))
    )
    return _only(named) or _only(level) or (_only(storages) if obvious else [])


def _arrival(main: _Main, fed: list[_Main], sheets: Sequence[Computed]) -> Element:
    """The tank at the end of a main, where no storage sheet designs it."""
    buffers = [x for x in _of(sheets, "buffer-tank") if x.links.get("inflow_l_s") is main.sheet]
    title: Label = next(filter(None, (*(x.own_name for x in buffers), main.ends[1])), "") or _TANK
    if any(x.pumped and x.ends[0] == title for x in fed):
        title = _SUCTION_TANK.format(name=title)
    needed = Text("{size} needed", "{size} nécessaires")
    details: list[Label] = [needed.format(size=volume(x.value("volume_m3"))) for x in buffers[:1]]
    left = (main.delivered_l_s or 0) - sum(x.figure("flow_l_s") or 0 for x in fed)
    if fed and left > 0.01 * (main.delivered_l_s or 0):
        rest = Text("{flow} left for other uses", "{flow} disponibles pour d'autres départs")
        details.append(rest.format(flow=about(left, "l/s")))
    levels = _levels(main.figure("delivery_level_m"), *(x.figure("suction_level_m") for x in fed))
    return Element(
        f"tank-{key_of(main.sheet)}", "tank", title, details, [key_of(main.sheet)], levels
    )


def _storage(sheet: Computed, sheets: Sequence[Computed], mains: list[_Main]) -> Element:
    count, adopted = sheet.input("tanks"), sheet.value("adopted_m3")
    built = Text("{count} × {size}", "{count} × {size}") if count > 1 else Text("{size}", "{size}")
    details: list[Label] = [
        built.format(count=count, size=volume(adopted / count if adopted else None)),
        Text("{size} existing", "{size} existants").format(
            size=volume(sheet.input("existing_m3") or None)
        ),
        Text("fire reserve {size}", "réserve d'incendie de {size}").format(
            size=volume(sheet.value("fire_reserve_m3") or None)
        ),
    ]
    level = _levels(*(main.figure("delivery_level_m") for main in mains))
    for levels in _readers(sheets, sheet, "tank-levels")[:1]:
        floor, top = (Quantity(levels.value(f"{x}_level_m"), "m", 2) for x in ("floor", "overflow"))
        level = _FLOOR.format(floor=floor, top=top)
    symbol = "tower" if sheet.input("kind") == "elevated" else "tank"
    after = [key_of(main.sheet) for main in mains]
    return Element(key_of(sheet), symbol, sheet.structure, details, after, level)  # type: ignore[arg-type]


def _network(sheet: Computed, tanks: list[str]) -> Element:
    rows = sheet.value("pipe_sizes") or sheet.input("pipe_sizes") or sheet.input("pipes") or ()
    bores = spread((row.get("diameter_mm") for row in rows), "mm", 0)
    pressures = spread((sheet.value(f"{x}_pressure_m") for x in ("min", "max")), "m", 0)
    details: list[Label] = [
        _BORES.format(length=length(sheet.value("total_length_m")), sizes=bores),
        _PEAK.format(flow=about(sheet.value("total_demand_l_s"), "l/s")),
        Text("pressure {range}", "pression de {range}").format(range=pressures),
    ]
    return Element(key_of(sheet), "pipe", sheet.structure, details, tanks)


def _users(sheet: Computed, sheets: Sequence[Computed], after: list[str]) -> Element:
    details: list[Label] = [
        Text("{people} people in {year}", "{people} habitants en {year}").format(
            people=about(sheet.value("design.population")), year=sheet.value("design.year")
        ),
        Text("{volume} on the peak day", "{volume} le jour de pointe").format(
            volume=about(sheet.value("design.max_day_m3"), "m³/d")
        ),
    ]
    standpipes = Text(
        "{count} standpipe{count||s}", "{count} {count|borne-fontaine|bornes-fontaines}"
    )
    counts = [x.value("standpipes") for x in _readers(sheets, sheet, "village-supply")[:1]]
    details += [standpipes.format(count=count) for count in counts if count]
    title = sheet.own_name or Text("Users", "Usagers")
    return Element(key_of(sheet), "users", title, details, after)


def _transmission(sheets: Sequence[Computed], mains: list[_Main]) -> Iterator[Element]:
    last = [main for main in mains if all(other.feeder is not main for other in mains)]
    storages = {main: _storage_fed(main, last, sheets) for main in mains}
    roots = [main for main in mains if main.feeder is None]
    for main in mains:
        if feeder := main.feeder:
            after = (
                key_of(storages[feeder][0]) if storages[feeder] else f"tank-{key_of(feeder.sheet)}"
            )
        else:
            yield (source := _source(main, sheets, alone=len(roots) == 1))
            after = source.key
        if main.pumped:
            yield (station := _station(main, sheets, after))
            after = station.key
        yield _pipe(main, after)
        if not storages[main]:
            yield _arrival(main, [other for other in mains if other.feeder is main], sheets)
    for sheet in _of(sheets, "storage"):
        yield _storage(sheet, sheets, [main for main in mains if sheet in storages[main]])


def supply(sheets: Sequence[Computed]) -> Iterator[Element]:
    mains, demands, storages = _mains(sheets), _of(sheets, "demand"), _of(sheets, "storage")
    works = {element.key: element for element in _transmission(sheets, mains)}
    feeding = {key for element in works.values() for key in element.after}
    # The tanks from which no main draws, each with the sheet that tells whose demand it meets.
    ends = {key_of(x): x for x in storages}
    ends |= {
        key: x.sheet for x in mains if (key := f"tank-{key_of(x.sheet)}") in works.keys() - feeding
    }
    for sheet in _of(sheets, *_NETWORKS):
        tanks = [key_of(x) for x in sheet.upstream("storage")[:1]]
        tanks = tanks or (list(ends) if len(ends) == 1 else [])
        works[key_of(sheet)] = _network(sheet, tanks)
    networks = {key_of(x): x for x in _of(sheets, *_NETWORKS)}
    piped = {key for network in networks for key in works[network].after}
    for demand in demands:
        serving = [
            key
            for key, sheet in (networks | ends).items()
            if key not in piped and (sheet.upstream("demand") or _only(demands))[:1] == [demand]
        ]
        if not mains and (resources := demand.input("resources")):
            filled = [works[key_of(x)] for x in _readers(storages, demand, "storage")]
            yield (source := _resources(demand, resources))
            for tank in filled:
                tank.after.append(source.key)
            serving += [source.key] * (not filled)
        works[key_of(demand)] = _users(demand, sheets, serving)
        arriving = [x.delivered_l_s or 0 for x in mains if f"tank-{key_of(x.sheet)}" in serving]
        if arriving and sum(arriving) < 0.9 * (demand.value("design.transmission_l_s") or 0):
            works[key_of(demand)].details.append(_IN_PART)
    yield from works.values()


def _resources(demand: Computed, rows: list[dict]) -> Element:
    """Where no main is studied."""
    title = rows[0].get("name") if len(rows) == 1 else Text("Resources", "Ressources")
    details: list[Label] = [_yield(row, row.get("name", "") if rows[1:] else "") for row in rows]
    drawn = Text("{flow} to be conveyed", "{flow} à amener")
    details.append(drawn.format(flow=about(demand.value("design.transmission_l_s"), "l/s")))
    return Element(f"source-{key_of(demand)}", "source", title or _SOURCE, details)


SCHEME_READERS.append(supply)
