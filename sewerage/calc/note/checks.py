"""The checks of a laid network. They know nothing of how it was designed."""

import numpy as np

from calcnote import NoteBuilder, Text, listing
from calcnote.checks import Relation
from calcnote.inputs import spec_of
from sewerage.calc.cleansing import FLUSHING_FILLING
from sewerage.calc.inputs import CheckInputs
from sewerage.calc.note import words
from sewerage.calc.review import Review
from sewerage.calc.sections import Floats

_ENLARGE = Text(
    "Enlarge or steepen the pipe, or relieve it upstream.",
    "Augmenter la section ou la pente, ou délester en amont.",
)
_STEEPEN = Text("Steepen the pipe.", "Augmenter la pente du tronçon.")
_FLATTEN = Text(
    "Flatten the pipe, and take up the height in drop manholes.",
    "Réduire la pente, et reprendre la dénivelée par des regards de chute.",
)
_DEEPEN = Text(
    "Lower the pipe, or protect it with a slab.",
    "Approfondir la conduite, ou la protéger par une dalle.",
)
_RAISE = Text(
    "Change the route, or add a lift station.",
    "Modifier le tracé, ou prévoir un poste de relevage.",
)
_ADD_MANHOLES = Text("Add intermediate manholes.", "Ajouter des regards intermédiaires.")
_WIDEN = Text("Take a larger section.", "Prendre une section plus grande.")


def write_checks(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    tree = review.tree
    note.heading(words.CHECKS)
    note.check_each(
        "capacity",
        Text(
            "Flow within the full-section capacity",
            "Débit inférieur à la capacité à pleine section",
        ),
        tree.by_pipe(review.flow_l_s),
        "<=",
        tree.by_pipe(review.full_flow_l_s),
        "l/s",
        remedy=_ENLARGE,
    )
    deepest = np.maximum(tree.depth_up, tree.depth_down)
    bounded: list[tuple[str, str, Floats, Relation, Text]] = [
        ("filling", "max_filling", review.filling, "<=", _ENLARGE),
        ("velocity", "max_velocity_m_s", review.velocity, "<=", _FLATTEN),
        ("slope", "min_slope", tree.slope, ">=", _STEEPEN),
        ("cover", "min_cover_m", tree.cover, ">=", _DEEPEN),
        ("depth", "max_depth_m", deepest, "<=", _RAISE),
        ("spacing", "max_spacing_m", tree.length, "<=", _ADD_MANHOLES),
        ("diameter", "min_diameter_mm", 1000 * tree.height, ">=", _WIDEN),
    ]
    for key, name, values, relation, remedy in bounded:
        spec, limit = spec_of(CheckInputs, name), getattr(limits, name)
        limit = limits.least_diameter_mm if key == "diameter" else limit
        if by_pipe := tree.by_pipe(values):
            note.check_each(key, spec.label, by_pipe, relation, limit, spec.unit, remedy=remedy)
    for rule in limits.cleansing:
        speeds = tree.by_pipe(rule.velocity(tree.conduits, review.fall))
        key = f"cleansing-{rule.key}"
        note.check_each(key, rule.label, speeds, ">=", rule.least_m_s, "m/s", remedy=_STEEPEN)
    _check_junctions(note, review, limits)
    if limits.cleans_as_foul:
        _warn_of_flushing(note, review)


def _check_junctions(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    tree = review.tree
    place = [f"{pipe.to_node} ({pipe.id})" for pipe in tree.pipes]
    note.check_none(
        "backfall",
        Text(
            "No backfall, in a pipe or at a manhole",
            "Absence de contre-pente, en conduite ou au regard",
        ),
        [tree.ids[index] for index in np.flatnonzero(tree.slope < 0)]
        + [place[index] for index in np.flatnonzero(tree.backfalls)],
        remedy=Text(
            "Each pipe must fall, and leave at or below every pipe that arrives.",
            "Chaque tronçon doit descendre, et partir au plus à la cote de ceux qui arrivent.",
        ),
    )
    if not limits.allow_shrinking:
        note.check_none(
            "shrinking",
            Text("No section shrinks downstream", "Aucune section ne diminue vers l'aval"),
            (
                name
                for name, height, above in zip(tree.ids, tree.height, tree.upstream, strict=True)
                if any(tree.height[index] > height for index in above)
            ),
            remedy=_WIDEN,
        )
    lowest = {
        name: row.min_invert_m
        for name, row in tree.manholes.items()
        if row.min_invert_m is not None and not row.lift and name not in tree.unused
    }
    if lowest:
        label = Text("Lowest invert allowed", "Fil d'eau le plus bas admis")
        floors = {name: tree.floor(name) for name in lowest}
        note.check_each("level", label, floors, ">=", lowest, "m", remedy=_RAISE)
    least = {
        name: row.min_depth_m
        for name, row in tree.manholes.items()
        if row.min_depth_m and name not in tree.unused
    }
    if least:
        label = Text("Least depth imposed", "Profondeur minimale imposée")
        depths = {name: round(tree.ground(name) - tree.floor(name), 9) for name in least}
        note.check_each("least-depth", label, depths, ">=", least, "m", remedy=_DEEPEN)


def _warn_of_flushing(note: NoteBuilder, review: Review) -> None:
    """No laying can give the head of a network this depth, so it is advice and not a check."""
    shallow = np.flatnonzero(review.dry_weather[0] < FLUSHING_FILLING)
    if len(shallow):
        message = Text(
            "The mean flow does not reach 2/10 of the height in {count} {count|pipe|pipes}, which will need flushing: {names}.",
            "Le débit moyen n'atteint pas les 2/10 de la hauteur dans {count} tronçon{count||s}, où des chasses ou un curage sont à prévoir : {names}.",
        )
        names = listing((review.tree.ids[index] for index in shallow), 8)
        note.warning(message.format(count=len(shallow), names=names))
