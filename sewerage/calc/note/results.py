"""What a network's sheet hands on: results, works, and the findings that sum them up."""

import re

import numpy as np

from calcnote import NoteBuilder, Quantity, Text, listing
from calcnote.inputs import spec_of
from calcnote.tables import number_column, text_column
from costing.calc.works import Row, work
from sewerage.calc.inputs import LOADS, FlowInputs
from sewerage.calc.note import words
from sewerage.calc.review import Review
from sewerage.calc.tree import Tree

_SYSTEMS = {
    "combined": Text("combined", "unitaire"),
    "foul": Text("foul", "d'eaux usées"),
    "storm": Text("storm", "d'eaux pluviales"),
    "pseudo-separate": Text("pseudo-separate", "pseudo-séparatif"),
}
_MEAN = Text("Mean dry-weather flow", "Débit moyen de temps sec")
_PEAK = Text("Peak dry-weather flow", "Débit de pointe de temps sec")
_WET = Text("Wet-weather flow", "Débit de temps de pluie")
_INVERT = Text("Invert at the outfall", "Fil d'eau à l'exutoire")
_GROUND = Text("Ground level at the outfall", "Cote du terrain à l'exutoire")
_MOST_LINKABLE_OUTFALLS = 8
_LEAST_WALL_MM, _WALL_SHARE = 50, 0.1  # usual for concrete pipes
_THIN_WALLED = re.compile(
    r"\b(u?pvc|pe\b|pe\d|pehd|hdpe|pp\b|prv|grp|poly|fonte|ductile|iron|acier|steel)", re.I
)


def publish_pipes(note: NoteBuilder, review: Review) -> None:
    tree = review.tree
    columns = {
        "flow_l_s": review.flow_l_s,
        "storm_l_s": review.storm.flow_l_s,
        "wastewater_l_s": review.wastewater.peak,
        "full_flow_l_s": review.full_flow_l_s,
        "overloaded": review.overloaded,
        "filling": review.filling,
        "velocity_m_s": review.velocity,
        "diameter_mm": tree.column("diameter_mm"),
        "invert_up_m": tree.invert_up,
        "invert_down_m": tree.invert_down,
        "slope": tree.slope,
    }
    rows = zip(*(values.tolist() for values in columns.values()), strict=True)
    by_pipe = zip(tree.ids, rows, strict=True)
    note.result("pipes", {name: dict(zip(columns, row, strict=True)) for name, row in by_pipe})


def _discharge_level(tree: Tree, name: str) -> float:
    row = tree.manholes[name]
    lifted = row.min_invert_m if row.lift and row.min_invert_m is not None else -np.inf
    return max(tree.floor(name), lifted)


def _publish_outflow(
    note: NoteBuilder, review: Review, path: str, names: list[str], title: Text | None
) -> None:
    tree = review.tree
    flows = review.outflow([index for name in names for index in tree.arriving[name]])
    lowest = min(names, key=lambda name: _discharge_level(tree, name))
    for key, label, value, unit in (
        ("dry_weather_l_s", _MEAN, flows.mean, "l/s"),
        ("peak_dry_weather_l_s", _PEAK, flows.peak, "l/s"),
        ("wet_weather_l_s", _WET, flows.wet, "l/s"),
        ("invert_m", _INVERT, _discharge_level(tree, lowest), "m"),
        ("ground_m", _GROUND, tree.ground(lowest), "m"),
    ):
        note.result(f"{path}.{key}", value, title.format(label=label) if title else "", unit, 2)


def _manhole_count(tree: Tree) -> int:
    """An outfall is a structure of its own, as in the take-off."""
    return len(tree.leaving)


def publish(note: NoteBuilder, review: Review) -> None:
    """`outfall` is that of all outfalls together; `outfalls` has each."""
    tree, storm = review.tree, review.storm
    _publish_outflow(note, review, "outfall", tree.outfalls, Text("{label}", "{label}"))
    keys = [name.replace(".", "_") for name in tree.outfalls]  # a dot would split the path
    if len(set(keys)) < len(keys):
        keys = [f"{key}_{number}" for number, key in enumerate(keys, 1)]
    is_linkable = 1 < len(keys) <= _MOST_LINKABLE_OUTFALLS
    for key, name in zip(keys, tree.outfalls, strict=True):
        title = Text("{label} ({name})", "{label} ({name})").format(name=name)
        _publish_outflow(note, review, f"outfalls.{key}", [name], title if is_linkable else None)
        note.result(f"outfalls.{key}.id", name)
    deepest = max(tree.depth_up.max(), tree.depth_down.max())
    for path, value, en, fr, unit, decimals in (
        (
            "outfall.diameter_mm",
            1000 * tree.height[tree.last].max(),
            "Diameter at the outfall",
            "Diamètre à l'exutoire",
            "mm",
            0,
        ),
        ("area_ha", storm.area_ha[tree.last].sum(), "Area drained", "Surface drainée", "ha", 2),
        (
            "active_area_ha",
            storm.active_ha[tree.last].sum() * review.inputs.runoff_share,
            "Active area",
            "Surface active",
            "ha",
            2,
        ),
        ("length_m", tree.length.sum(), "Length of sewers", "Linéaire de collecteurs", "m", 0),
        ("manhole_count", _manhole_count(tree), "Manholes", "Regards", "", 0),
        ("lift_count", len(review.lifts), "Lift stations", "Postes de relevage", "", 0),
        (
            "overloaded_count",
            review.overloaded.sum(),
            "Overloaded pipes",
            "Tronçons saturés",
            "",
            0,
        ),
        ("max_filling", review.filling.max(), "Greatest filling", "Remplissage maximal", "", 2),
        (
            "max_velocity_m_s",
            review.velocity.max(),
            "Greatest velocity",
            "Vitesse maximale",
            "m/s",
            2,
        ),
        ("max_depth_m", deepest, "Greatest depth", "Profondeur maximale", "m", 2),
    ):
        note.result(path, value, Text(en, fr), unit, decimals)
    for name in LOADS:
        spec = spec_of(FlowInputs, name)
        note.result(f"loads.{name}", getattr(review.inputs, name), spec.label, spec.unit)


def _sizes(tree: Tree) -> Text:
    least, most = (Quantity(1000 * float(pick(tree.height)), "mm", 0) for pick in (min, max))
    if least.value == most.value:
        return Text("{least} in size", "de {least}").format(least=least)
    return Text("{least} to {most} in size", "de {least} à {most}").format(
        least=Quantity(least.value, "", 0), most=most
    )


def write_summary(note: NoteBuilder, review: Review) -> None:
    tree, flows = review.tree, review.outflow(review.tree.last)
    note.finding(
        Text(
            "The {system} network has {length} of sewers, {sizes}, and {manholes} {manholes|manhole|manholes}. It discharges at {ends|outfall|outfalls} {outfalls}.",
            "Le réseau {system} compte {length} de collecteurs {sizes} et {manholes} regard{manholes||s}. Il aboutit {ends|à l'exutoire|aux exutoires} {outfalls}.",
        ).format(
            system=_SYSTEMS[tree.network.system],
            ends=len(tree.outfalls),
            length=Quantity(float(tree.length.sum()), "m", 0),
            sizes=_sizes(tree),
            manholes=_manhole_count(tree),
            outfalls=listing(tree.outfalls),
        )
    )
    if flows.peak:
        dry = Text(
            "In dry weather it carries {mean} on average and {peak} at the peak.",
            "Par temps sec, il évacue {mean} en moyenne et {peak} en pointe.",
        )
        note.finding(dry.format(mean=words.flow(flows.mean), peak=words.flow(flows.peak)))
    if flows.storm:
        wet = Text(
            "Under the design rain it carries {flow}.", "Sous la pluie de projet, il évacue {flow}."
        )
        note.finding(wet.format(flow=words.flow(flows.wet)))
    if not flows.wet:
        note.warning(
            Text(
                "No flow enters the network: give catchments, wastewater flows or a consumption.",
                "Aucun débit n'entre dans le réseau : saisir des bassins, des débits d'eaux usées ou une consommation.",
            )
        )
    if tree.unused:
        message = Text(
            "No pipe reaches the manholes {names}.", "Aucun tronçon ne dessert les regards {names}."
        )
        note.warning(message.format(names=listing(tree.unused)))


def write_outfalls(note: NoteBuilder, review: Review) -> None:
    tree = review.tree
    flows = [review.outflow(tree.arriving[name]) for name in tree.outfalls]
    note.table(
        Text("Outfalls", "Exutoires"),
        text_column(words.MANHOLE, tree.outfalls),
        number_column(_MEAN, [flow.mean for flow in flows], "l/s"),
        number_column(_PEAK, [flow.peak for flow in flows], "l/s"),
        number_column(
            _WET, [flow.wet for flow in flows], "l/s", words.flow_decimals(review.flow_l_s)
        ),
        number_column(_INVERT, [_discharge_level(tree, name) for name in tree.outfalls], "m"),
        key="outfalls" if len(flows) > 1 else "",  # the findings say all of a single one
    )


def drops(tree: Tree, least_m: float) -> list[int]:
    falling = np.flatnonzero(tree.drop >= least_m - 1e-9).tolist()
    return [
        at
        for at in falling
        if not (tree.pipes[at].existing and tree.pipes[tree.downstream[at]].existing)
    ]


def _walls_mm(material: str, span_mm: float) -> float:
    """Both together. Those of plastic and metal are neglected; an unnamed pipe is of concrete."""
    return 0 if _THIN_WALLED.search(material) else 2 * max(_LEAST_WALL_MM, _WALL_SHARE * span_mm)


def network_works(tree: Tree, least_drop_m: float) -> list[Row]:
    spans = (1000 * tree.conduits.sections.span).round(3).tolist()
    materials = [pipe.material or tree.network.material for pipe in tree.pipes]
    walls = [_walls_mm(*pipe) for pipe in zip(materials, spans, strict=True)]
    rows = [
        work(
            "sewer",
            pipe.id[:200],
            length_m=pipe.length_m,
            material=materials[at],
            dn_mm=spans[at],
            outside_mm=spans[at] + walls[at],
            height_mm=None
            if pipe.shape == "circular"
            else 1000 * float(tree.height[at]) + walls[at],
            start_depth_m=float(tree.depth_up[at]),
            end_depth_m=float(tree.depth_down[at]),
        )
        for at, pipe in enumerate(tree.pipes)
        if not pipe.existing
    ]
    for name in tree.new_manholes:
        depth = max(round(tree.ground(name) - tree.floor(name), 3), 0)
        is_outfall = name not in tree.leaving
        rows.append(
            work("outfall", name[:200]) if is_outfall else work("manhole", name[:200], size=depth)
        )
    return rows + [
        work("drop", tree.pipes[at].to_node[:200], size=round(float(tree.drop[at]), 3))
        for at in drops(tree, least_drop_m)
    ]
