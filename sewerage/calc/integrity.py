"""What keeps stored rows from being computed. Each fault names its element."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from calcnote import InputError, Problem, Quantity, Text, listing
from calcnote.validation import MOST_PROBLEMS
from sewerage.calc.model import Catchment, Pipe, SewerData

# Outside these, a roughness was meant for another formula.
_ROUGHNESS = {"strickler": (5, 200), "manning": (0.005, 0.2), "bazin": (0, 5), "colebrook": (0, 50)}


def _named(en: str, fr: str, names: Iterable[str], table: str) -> Iterator[Problem]:
    if found := list(names):
        yield Problem(Text(en, fr).format(names=listing(found)), table)


def refuse(faults: Iterable[Problem]) -> None:
    if found := list(faults):
        raise InputError(*found[:MOST_PROBLEMS])


def problems(network: SewerData) -> Iterator[Problem]:
    """Sections and inverts may still be missing: the design finds them."""
    if not network.pipes:
        yield Problem(Text("The network has no pipe.", "Le réseau n'a aucun tronçon."), "pipes")
        return
    yield from _identifiers(network)
    yield from _topology(network)
    yield from _values(network)
    yield from roughness_problems(network.law, network.roughness, "roughness")
    for index, pipe in enumerate(network.pipes):
        yield from roughness_problems(
            network.law, pipe.roughness, f"pipes.{index}.roughness", f" ({pipe.id})"
        )


def roughness_problems(
    law: str, roughness: float | None, place: str, element: str = ""
) -> Iterator[Problem]:
    low, high = _ROUGHNESS[law]
    if roughness is not None and not low <= roughness <= high:
        message = Text(
            "The roughness {value}{element} does not suit the formula chosen, which takes {low} to {high}.",
            "La rugosité {value}{element} ne convient pas à la formule choisie, qui admet de {low} à {high}.",
        ).format(value=Quantity(roughness), element=element, low=Quantity(low), high=Quantity(high))
        yield Problem(message, place)


def _identifiers(network: SewerData) -> Iterator[Problem]:
    for table in ("manholes", "pipes", "catchments"):
        counts = Counter(row.id for row in getattr(network, table))
        yield from _named(
            "These identifiers are used twice: {names}.",
            "Ces repères sont utilisés deux fois : {names}.",
            (name for name, count in counts.items() if count > 1),
            table,
        )
    known = {manhole.id for manhole in network.manholes}
    ends = ((pipe.id, end) for pipe in network.pipes for end in (pipe.from_node, pipe.to_node))
    yield from _named(
        "These pipes end at a manhole that does not exist: {names}.",
        "Ces tronçons aboutissent à un regard qui n'existe pas : {names}.",
        (f"{name} ({end})" for name, end in ends if end not in known),
        "pipes",
    )
    drained = known & {pipe.from_node for pipe in network.pipes}
    yield from _named(
        "These catchments must enter at a manhole that a pipe leaves: {names}.",
        "Ces bassins doivent entrer par un regard d'où part un tronçon : {names}.",
        (f"{row.id} ({row.manhole})" for row in network.catchments if row.manhole not in drained),
        "catchments",
    )


def _topology(network: SewerData) -> Iterator[Problem]:
    leaving: dict[str, list[Pipe]] = defaultdict(list)
    for pipe in network.pipes:
        leaving[pipe.from_node].append(pipe)
    yield from _named(
        "The network must be branched, but several pipes leave these manholes: {names}. Keep one at each, and start the others from a head manhole of their own.",
        "Le réseau doit être ramifié, or plusieurs tronçons partent de ces regards : {names}. N'en garder qu'un, et faire partir les autres d'un regard de tête distinct.",
        (
            f"{name} ({', '.join(pipe.id for pipe in pipes[:5])})"
            for name, pipes in leaving.items()
            if len(pipes) > 1
        ),
        "pipes",
    )
    for cycle in _cycles({name: pipes[0].to_node for name, pipes in leaving.items()}):
        yield from _named(
            "The pipes form a cycle, with no outfall, through the manholes {names}.",
            "Les tronçons forment une boucle sans exutoire par les regards {names}.",
            cycle,
            "pipes",
        )
    outfalls = [manhole.id for manhole in network.manholes if manhole.outfall]
    yield from _named(
        "A pipe leaves these outfalls: {names}.",
        "Un tronçon part de ces exutoires : {names}.",
        (name for name in outfalls if name in leaving),
        "manholes",
    )
    dead_ends = {pipe.to_node for pipe in network.pipes} - {*leaving, *outfalls}
    yield from _named(
        "No outfall: the water stops at the manholes {names}. Add the pipe that leaves, or tick Outfall.",
        "Exutoire manquant : l'eau s'arrête aux regards {names}. Ajouter le tronçon qui en part, ou cocher Exutoire.",
        sorted(dead_ends) if outfalls else (),
        "manholes",
    )


def _cycles(following: dict[str, str]) -> Iterator[list[str]]:
    seen: set[str] = set()
    for name in following:
        path = []
        while name in following and name not in seen:
            seen.add(name)
            path.append(name)
            name = following[name]
        if name in path:
            yield path[path.index(name) :]


def _values(network: SewerData) -> Iterator[Problem]:
    used = {end for pipe in network.pipes for end in (pipe.from_node, pipe.to_node)}
    yield from _named(
        "The ground level is missing at the manholes {names}.",
        "La cote du terrain manque aux regards {names}.",
        (row.id for row in network.manholes if row.ground_m is None and row.id in used),
        "manholes",
    )
    for table in ("pipes", "catchments") if network.runoff_share else ():
        rows: list[Pipe | Catchment] = getattr(network, table)
        yield from _named(
            "An area is given without its runoff coefficient: {names}.",
            "Une surface est donnée sans son coefficient de ruissellement : {names}.",
            (row.id for row in rows if row.area_ha and row.runoff_coefficient is None),
            table,
        )
    yield from _named(
        "The width of these sections is missing: {names}.",
        "La largeur de ces sections manque : {names}.",
        (pipe.id for pipe in network.pipes if _lacks_width(pipe)),
        "pipes",
    )


def _lacks_width(pipe: Pipe) -> bool:
    has_banks = pipe.shape == "trapezoidal" and pipe.side_slope >= 0.01
    is_flat = pipe.shape in ("rectangular", "trapezoidal")
    return is_flat and not has_banks and (pipe.width_mm or 0) < 10


def unlaid(network: SewerData) -> Iterator[Problem]:
    """What a check needs beyond `problems`."""
    yield from _named(
        "The diameter is missing for the pipes {names}. Type it, or have the network designed.",
        "Le diamètre manque aux tronçons {names}. Le saisir, ou faire dimensionner le réseau.",
        (pipe.id for pipe in network.pipes if pipe.diameter_mm is None),
        "pipes",
    )
    yield from _named(
        "An invert level is missing for the pipes {names}.",
        "Un fil d'eau manque aux tronçons {names}.",
        (pipe.id for pipe in network.pipes if None in (pipe.invert_up_m, pipe.invert_down_m)),
        "pipes",
    )


def empty_locks(network: SewerData) -> Iterator[Problem]:
    yield from _named(
        "These pipes are existing or locked, but the value to keep is missing: {names}.",
        "Ces tronçons sont existants ou imposés, mais la valeur à conserver manque : {names}.",
        (
            pipe.id
            for pipe in network.pipes
            if (pipe.keeps_section and pipe.diameter_mm is None)
            or (pipe.keeps_levels and pipe.invert_up_m is None and pipe.invert_down_m is None)
        ),
        "pipes",
    )
