"""What a pump or a valve drawn as a point does not say: its bore, its type and its direction."""

from collections import defaultdict

from projects.geodata.building import name_of
from projects.geodata.target import PIPES, Draft, Item

_ONE_WAY_VALVES = ("prv", "psv", "pbv", "fcv")


def complete_devices(draft: Draft) -> None:
    valves = [valve for valve in draft.of("valves") if valve.host]
    bores = {pipe.row.get("id"): pipe.row.get("diameter_mm") for pipe in draft.of(PIPES)}
    for valve in valves:
        if bore := bores.get(valve.host):
            valve.row.setdefault("diameter_mm", bore)
    # A setting means nothing without a type: those valves are left for the rows' checks to name.
    plain = [v for v in valves if "type" not in v.row and not v.row.get("setting")]
    for valve in plain:
        valve.row = {"type": "tcv", "status": "open"} | valve.row
    draft.done(
        "Valves without a type, taken as isolating valves: {count}.",
        "Vannes sans type, prises pour des vannes de sectionnement : {count}.",
        len(plain),
    )
    pumps = [pump for pump in draft.of("pumps") if pump.host]
    _orient(draft, pumps + [valve for valve in valves if valve.row.get("type") in _ONE_WAY_VALVES])


def _orient(draft: Draft, devices: list[Item]) -> None:
    """A device that alone feeds a zone points into it. Elsewhere only the drawing can tell."""
    touching: dict[str, list[tuple[str, Item]]] = defaultdict(list)
    for link in draft.links if devices else ():
        first, last = link.row.get("from", ""), link.row.get("to", "")
        touching[first].append((last, link))
        touching[last].append((first, link))
    sources = {name_of(node) for node in draft.nodes if draft.target.is_terminal(node.row)}

    def is_fed(start: str, without: Item) -> bool:
        reached, seen = [start], {start}
        for name in reached:
            if name in sources:
                return True
            fresh = {other for other, link in touching[name] if link is not without} - seen
            reached += fresh
            seen |= fresh
        return False

    doubtful = []
    for device in devices:
        row = device.row
        upstream, downstream = is_fed(row["from"], device), is_fed(row["to"], device)
        if downstream and not upstream:
            row["from"], row["to"] = row["to"], row["from"]
        elif upstream == downstream:
            doubtful.append(f"{row['id']} ({row['from']} → {row['to']})")
    draft.warn(
        "These pumps or valves take the direction in which their pipe is drawn; reverse them on the plan if it is wrong: {names}.",
        "Ces pompes ou vannes prennent le sens de dessin de leur conduite ; inversez-les sur le plan s'il est inexact : {names}.",
        doubtful,
    )
