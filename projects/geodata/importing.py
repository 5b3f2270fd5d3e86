"""An import from end to end. It stores nothing: the caller previews the outcome, or stores it."""

import gc
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from calcnote import InputError, Problem, Text, listing
from calcnote.validation import MOST_PROBLEMS, validate
from projects.geodata import building, devices, gathering, labels, placing, roles
from projects.geodata.checking import checked_network
from projects.geodata.columns import LayerChoice, correct
from projects.geodata.coordinates import WGS84, needs_code
from projects.geodata.elevations import Survey, give_levels
from projects.geodata.gathering import Use
from projects.geodata.layers import File, Layer, System, refusal
from projects.geodata.reading import in_layer, read_layers
from projects.geodata.target import PIPES, Content, Draft, Item, Options, Target


@dataclass(frozen=True)
class Stored:
    """The network that the files are to complete or replace."""

    content: Content
    epsg: int | None = None


@dataclass
class Counts:
    nodes: int = 0
    links: int = 0
    length_m: float = 0.0


@dataclass
class Outcome:
    """`network` is None while `draft.problems` bar the import. `remaining` bar only the solving."""

    draft: Draft
    uses: list[Use] = field(default_factory=list)
    before: Counts = field(default_factory=Counts)
    after: Counts = field(default_factory=Counts)
    survey: Survey = field(default_factory=Survey)
    network: Any = None
    epsg: int | None = None
    replaces_all: bool = True
    is_built: bool = False  # as far as its nodes, lines and levels
    remaining: list[Problem] = field(default_factory=list)
    left_out: list[Text] = field(default_factory=list)


class Importer:
    """One set of files, tried under one choice after another. A step whose inputs have not changed
    is not done again: the reading, then the building of nodes and levels."""

    def __init__(self, files: list[File]) -> None:
        self.files = files
        self._read: tuple[str | None, list[Layer]] | None = None
        self._built: tuple[Any, Outcome] | None = None

    def run(
        self,
        target: Target,
        options: Options,
        choices: Mapping[str, Any],
        stored: Stored | None,
        language: str,
    ) -> Outcome:
        """`choices` correct the guesses: a `LayerChoice` for each layer's name."""
        shared = {name: getattr(options, name) for name in Options.model_fields}
        asked = target, shared, deepcopy(choices), stored, language
        with _without_collection():
            if self._built is None or self._built[0] != asked:
                self._built = None  # first, or two large networks would be held at once
                self._built = asked, self._build(Draft(target, options), choices, stored, language)
            built = self._built[1]
            return _finished(replace(built, draft=built.draft.copy(options)))

    def _layers(self, page: str | None) -> list[Layer]:
        if self._read is None or self._read[0] != page:
            self._read = page, read_layers(self.files, page)
        return [replace(layer) for layer in self._read[1]]  # each import settles their systems

    def _build(
        self, draft: Draft, choices: Mapping[str, Any], stored: Stored | None, language: str
    ) -> Outcome:
        outcome = Outcome(draft)
        try:
            layers = self._layers(draft.options.code_page)
            draft.is_own_export = roles.is_own_export(layers)
            _settle_uses(outcome, layers, choices, stored)
            _build(outcome, stored, language)
            outcome.is_built = True
        except InputError as error:
            draft.problems += error.problems
        return outcome


@contextmanager
def _without_collection() -> Iterator[None]:
    """An import makes millions of small objects that all stay: looking for cycles among them
    would take over a quarter of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # with `unfreeze`, this files them as old without looking at them
        gc.unfreeze()
        if was_enabled:
            gc.enable()


def _finished(outcome: Outcome) -> Outcome:
    draft = outcome.draft
    earlier, draft.warnings = draft.warnings, []
    try:
        if outcome.is_built:
            draft.target.complete(draft)
            outcome.after = _counts(draft)
            outcome.network, outcome.remaining = checked_network(draft)
    except InputError as error:
        draft.problems += error.problems
    draft.problems = list(dict.fromkeys(draft.problems))[:MOST_PROBLEMS]
    # What was assumed comes first, and the layers left out last: the wizard lists those too.
    ordered = [*draft.warnings, *earlier, *outcome.left_out]
    draft.warnings = list(dict.fromkeys(ordered))[:MOST_PROBLEMS]
    return outcome


def import_files(
    target: Target,
    files: list[File],
    options: Options | None = None,
    choices: Mapping[str, Any] | None = None,
    *,
    stored: Stored | None = None,
    language: str = "fr",
) -> Outcome:
    return Importer(files).run(target, options or target.options(), choices or {}, stored, language)


def read_network(
    target: Target,
    files: list[File],
    options: Options | None = None,
    choices: Mapping[str, Any] | None = None,
) -> Outcome:
    """For callers without a preview: raises every problem that bars the import."""
    outcome = import_files(target, files, options, choices, language="en")
    if outcome.draft.problems:
        raise InputError(*outcome.draft.problems, *outcome.remaining)
    return outcome


def _settle_uses(
    outcome: Outcome, layers: list[Layer], choices: Mapping[str, Any], stored: Stored | None
) -> None:
    draft, target = outcome.draft, outcome.draft.target
    guessed = roles.guess_roles(target, layers, bool(stored and stored.content.get(PIPES)))
    draft.warn(
        "The files have no layer called: {names}.",
        "Les fichiers n'ont pas de couche nommée : {names}.",
        (name[:60] for name in choices if name not in guessed),
    )
    for layer in layers:
        choice = validate(LayerChoice, choices.get(layer.name, {}))
        use = Use(layer, choice.role or guessed[layer.name], join=bool(choice.join))
        use.guesses_join = choice.join is None
        if use.role not in (possible := roles.possible_roles(target, layer)):
            reason = Text(
                "its use must be one of: {known}.", "son usage doit être parmi : {known}."
            )
            raise InputError(in_layer(layer, reason.format(known=listing(possible))))
        if roles.model_of(target, use.role) and not layer.raster:
            use.columns = roles.columns_as(target, layer, use.role)
            correct(use.columns, choice)
            if use.columns.in_degrees and not layer.shapes:
                layer.system = System(WGS84)
        outcome.uses.append(use)
    ignored = [use.layer for use in outcome.uses if use.role == roles.IGNORE]
    draft.warnings += [
        in_layer(i, note).message for i in ignored if not i.shapes for note in i.warnings
    ]
    names = [
        layer.name
        for layer in ignored
        if len(layer.cells.rows) > 1
        and layer.name not in choices
        and not (draft.is_own_export and layer.form == "text")
    ]
    message = Text(
        "These layers are not imported: {names}.", "Ces couches ne sont pas importées : {names}."
    )
    outcome.left_out = [message.format(names=listing(names))] if names else []


def _build(outcome: Outcome, stored: Stored | None, language: str) -> None:
    draft, target = outcome.draft, outcome.draft.target
    uses = [use for use in outcome.uses if use.role != roles.IGNORE]
    if not uses:
        raise refusal(
            "No layer was recognised: say which holds the pipes, the nodes or the survey.",
            "Aucune couche n'a été reconnue : indiquez celle des conduites, des nœuds ou du levé.",
        )
    own_epsg = None
    for use in uses:
        gathering.read_rows(draft, use, language)
        if use.role == roles.SETTINGS:
            own_epsg = gathering.read_settings(draft, use.layer, language) or own_epsg
    _guess_joins(draft, uses, stored)
    _ends_from_names(draft, uses, stored)
    drawn = [use for use in uses if use.role in target.tables and not use.join]
    given = [use for use in drawn if not devices.holds_points(target, use)]
    kept = _kept(outcome, given, stored)
    _settle_plane(outcome, uses, kept, own_epsg or (stored.epsg if stored else None))
    for use in given:
        draft.items.setdefault(use.role, []).extend(gathering.items_of(draft, use))
    points = {
        item: use.role
        for use in drawn
        if devices.holds_points(target, use)
        for item in gathering.items_of(draft, use)
    }
    for use in uses:
        if use.role == roles.SURVEY:
            gathering.add_to_survey(draft, use, outcome.survey)
    old = _keep(draft, kept) if kept else set()
    _join(draft, uses, points, links=True)
    outcome.before = _counts(draft)
    texts = [
        t for use in uses if use.role == roles.TEXTS for t in gathering.texts_of(draft, use.layer)
    ]
    building.build_nodes(
        draft, any("diameter" in labels.pipe_values(text[:200]) for text, _ in texts)
    )
    lengths = labels.read_texts(draft, texts) if texts else {}
    building.name_and_share(draft)
    for pipe, length in lengths.items():
        pipe.row.setdefault("length_m", length)
    _join(draft, uses, {}, links=False)
    building.measure(draft, {*draft.nodes, *draft.links} - old)
    between = devices.insert(draft, points)
    if outcome.survey:
        give_levels(draft, outcome.survey)
    devices.interpolate_levels(draft, between)
    if not draft.nodes and not draft.links and outcome.survey:
        raise refusal(
            "A survey gives levels to a network: add the file of the pipes.",
            "Un levé donne ses cotes à un réseau : ajoutez le fichier des conduites.",
        )
    building.check_connections(draft)


def _guess_joins(draft: Draft, uses: list[Use], stored: Stored | None) -> None:
    """A table that cannot stand alone completes the elements that other layers draw."""
    target = draft.target
    has_lines = any(use.role in target.link_tables and use.layer.form == "line" for use in uses)
    for use in uses:
        if not use.guesses_join or use.layer.shapes or draft.is_own_export or not use.columns:
            continue
        names, others = use.columns.names, [o for o in uses if o is not use and o.role == use.role]
        if use.role in target.link_tables:
            drawn = {row.get("id") for o in others if o.layer.shapes for row in o.rows.values()}
            is_drawn = any(row.get("id", "") in drawn for row in use.rows.values())
            use.join = "id" in names and (is_drawn or not names >= {"from", "to"})
        elif use.role == target.node_tables[0] and "id" in names:
            fuller = [o for o in others if o.layer.shapes or (o.points and not use.points)]
            known = {row.get("id") for other in fuller for row in other.rows.values()}
            if stored and not any(other.role in target.link_tables for other in uses):
                known |= {row["id"] for row in stored.content.get(use.role, ())}
                known = known if target.ground not in names or not use.points else set()
            overlaps = any(row.get("id", "") in known for row in use.rows.values())
            use.join = overlaps or (has_lines and not use.points)


def _ends_from_names(draft: Draft, uses: list[Use], stored: Stored | None) -> None:
    """A table of pipes called `R-1`, `1-2`… needs no column for their ends."""
    tables = [use for use in uses if use.role == PIPES]
    if len(tables) != 1 or tables[0].layer.shapes or (stored and stored.content.get(PIPES)):
        return
    rows = list(tables[0].rows.values())
    nodes = (use.rows.values() for use in uses if use.role in draft.target.node_tables)
    known = {row.get("id") for listed in nodes for row in listed}
    ends = [re.split(r"\s*[-–→]\s*", row.get("id", "")) for row in rows]
    if any(row.keys() & {"from", "to"} for row in rows) or any(len(pair) != 2 for pair in ends):
        return
    if any(known.issuperset(pair) for pair in ends):
        for row, pair in zip(rows, ends, strict=True):
            row["from"], row["to"] = pair
        tables[0].join = False
        draft.done(
            "Pipes whose nodes were read in their name: {count}.",
            "Tronçons dont les nœuds sont lus dans le repère : {count}.",
            len(rows),
        )


def _kept(outcome: Outcome, given: list[Use], stored: Stored | None) -> Stored | None:
    """Drawn pipes, or pipes with their nodes, are a new network. Other files amend the stored one."""
    draft, target = outcome.draft, outcome.draft.target
    if stored is None:
        return None
    links = [use for use in given if use.role in target.link_tables]
    has_nodes = any(use.role in target.node_tables for use in given)
    outcome.replaces_all = bool(links) and (has_nodes or any(use.layer.shapes for use in links))
    if not outcome.replaces_all or not stored.content.get(PIPES):
        settings = {
            name: value for name, value in stored.content.items() if name in target.settings
        }
        draft.settings = settings | draft.settings
    if outcome.replaces_all:
        return None
    replaced = {use.role for use in given}
    tables = {name: stored.content.get(name, []) for name in target.tables if name not in replaced}
    return Stored(tables, stored.epsg)


def _places(rows: list[dict[str, Any]]) -> list[tuple[float, float]]:
    return [(row["x"], row["y"]) for row in rows if None not in (row.get("x"), row.get("y"))]


def _settle_plane(
    outcome: Outcome, uses: list[Use], kept: Stored | None, known: int | None
) -> None:
    draft, target = outcome.draft, outcome.draft.target
    layers, asked = [use.layer for use in uses], draft.options.epsg
    placing.settle_drawing_units(draft, layers)
    placing.assume_system(layers, asked or (known if draft.is_own_export else None))
    placed = (*target.link_tables, *target.node_tables, target.outlines)
    spatial = [use for use in uses if use.role in placed]
    spatial.sort(key=lambda use: use.role == target.outlines)
    sources = [(use.layer.system, use.points) for use in spatial]
    old = _places(kept.content.get(target.node_tables[0], [])) if kept else []
    if kept and old:
        code = kept.epsg or asked
        draft.plane = placing.choose_plane([(System(code), old)], code)
        outcome.epsg = code
        if draft.plane.epsg != code and any(points for _, points in sources):
            raise needs_code()
        return
    draft.plane = placing.choose_plane(sources, asked or known)
    outcome.epsg = draft.plane.epsg
    if not draft.is_own_export:
        undeclared = [points for system, points in sources if not (system and system.epsg)]
        placing.refuse_undeclared_degrees([point for points in undeclared for point in points])
    if draft.plane.geodesic:
        message = Text(
            "The coordinates were converted to metres, in EPSG:{code}; lengths are measured on the ellipsoid.",
            "Les coordonnées ont été converties en mètres, en EPSG:{code} ; les longueurs sont mesurées sur l'ellipsoïde.",
        )
        draft.steps.append(message.format(code=str(draft.plane.epsg)))


def _keep(draft: Draft, kept: Stored) -> set[Item]:
    old: set[Item] = set()
    for table, rows in kept.content.items():
        items = draft.items[table] = [Item(dict(row)) for row in rows]
        old.update(items)
        placed = [
            item for item in items if table in draft.target.node_tables and _places([item.row])
        ]
        points = draft.plane.placed(_places([item.row for item in placed]), System(kept.epsg))
        for item, (x, y) in zip(placed, points.tolist(), strict=True):
            item.path = [(x, y)]
    return old


def _join(draft: Draft, uses: list[Use], points: dict[Item, str], links: bool) -> None:
    """Pipes are joined before they are cut, and nodes once they have their names."""
    for use in uses:
        if (
            use.join
            and use.role in draft.target.tables
            and (use.role in draft.target.link_tables) == links
        ):
            waiting = [item for item, table in points.items() if table == use.role]
            gathering.join_rows(draft, use, draft.of(use.role) + waiting)


def _counts(draft: Draft) -> Counts:
    lengths = (
        pipe.row.get("length_m") or (draft.plane.length(pipe.path) if pipe.path else 0.0)
        for pipe in draft.of(PIPES)
    )
    return Counts(len(draft.nodes), len(draft.links), sum(lengths))
