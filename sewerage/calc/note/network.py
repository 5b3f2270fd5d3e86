"""The chapters that the check and the design have in common."""

import numpy as np

from calcnote import NoteBuilder, Text
from calcnote.expression import symbol
from calcnote.tables import number_column, text_column
from costing.calc.works import give_running, give_works
from sewerage.calc.inputs import CheckInputs
from sewerage.calc.note import flows, results, tables, uniform, words
from sewerage.calc.note.lifts import write_lifts
from sewerage.calc.note.plan import plan
from sewerage.calc.note.profile import normal_water_line, write_profiles
from sewerage.calc.review import Review
from sewerage.calc.sections import Sections
from sewerage.calc.uniform import Conduits

_LIMITS = (
    "min_cover_m",
    "max_depth_m",
    "min_slope",
    "max_filling",
    "max_velocity_m_s",
    "max_spacing_m",
)


def write_basis(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    note.heading(words.ASSUMPTIONS)
    note.input(limits, "system")
    uniform.write_roughness(note, limits.law, review.tree.roughness)
    for name in _LIMITS:
        note.input(limits, name)
    flows.write_wastewater(note, review)
    flows.write_storm(note, review)
    note.heading(Text("Design flows", "Débits de calcul"))
    tables.write_flows(note, review)
    results.write_outfalls(note, review)


def write_pipes(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    note.heading(Text("Flow in the collectors", "Écoulement dans les collecteurs"))
    tables.write_collectors(note, review)
    _write_example(note, review)
    note.heading(Text("All pipes", "Ensemble des tronçons"), sub=True)
    tables.write_hydraulics(note, review, limits)
    tables.write_levels(note, review, limits)


def _write_example(note: NoteBuilder, review: Review) -> None:
    """The pipe with the largest flow among those that run part full."""
    tree = review.tree
    index = int(np.where(review.overloaded, -1, review.flow_l_s).argmax())
    if review.overloaded[index] or not review.flow_l_s[index]:
        return
    title = Text("Worked example: pipe {name}", "Exemple de calcul : tronçon {name}")
    note.heading(title.format(name=tree.ids[index]), sub=True)
    conduit = Conduits(tree.network.law, Sections.of([tree.pipes[index]], tree.roughness))
    is_round = tree.pipes[index].shape == "circular"
    label = Text("Diameter", "Diamètre") if is_round else Text("Height", "Hauteur")
    note.given("D", tree.height[index], "m", label)
    flow = note.given(
        "Q", review.flow_l_s[index], "l/s", words.FLOW, words.flow_decimals(review.flow_l_s)
    )
    fall = symbol("Z_1", tree.invert_up[index], "m") - symbol("Z_2", tree.invert_down[index], "m")
    slope = note.step("I", fall / symbol("L", tree.length[index], "m"), "m/m", words.SLOPE)
    uniform.write_full_section(note, conduit, slope)
    uniform.write_part_full(note, conduit, slope, flow, float(review.filling[index]))


def write_works(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    """Of a network that has all of its manholes."""
    tree = review.tree
    note.heading(Text("Layout and structures", "Tracé et ouvrages"))
    note.add(plan(review, limits.max_filling, limits.max_velocity_m_s))
    if falling := results.drops(tree, limits.drop_m):
        with tables.is_long(note, len(falling)):
            note.table(
                Text("Drop manholes", "Regards de chute"),
                text_column(words.MANHOLE, [tree.pipes[index].to_node for index in falling]),
                text_column(
                    Text("Pipe arriving", "Tronçon d'arrivée"), [tree.ids[i] for i in falling]
                ),
                number_column(
                    Text("Invert in", "Fil d'eau d'arrivée"), tree.invert_down[falling], "m"
                ),
                number_column(
                    Text("Invert out", "Fil d'eau de départ"),
                    (tree.invert_down - tree.drop)[falling],
                    "m",
                ),
                number_column(Text("Drop", "Chute"), tree.drop[falling], "m"),
            )
    note.result("drop_count", len(falling), Text("Drop manholes", "Regards de chute"), decimals=0)
    stations, running = write_lifts(note, review, limits)
    give_works(note, results.network_works(tree, limits.drop_m) + stations)
    give_running(note, running)
    write_profiles(note, review, [normal_water_line(review)])
