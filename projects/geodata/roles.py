"""A first guess of what each layer is for."""

import re
import unicodedata

import numpy as np

from calcnote import Inputs, Label, Text
from projects.geodata.columns import Columns, SurveyPoint, guess_columns
from projects.geodata.layers import Layer
from projects.geodata.target import PIPES, Target
from projects.tables.spelling import folded
from projects.tables.values import cell_columns
from projects.tables.writing import sheet_name

IGNORE, SURVEY, TEXTS, SETTINGS = "ignore", "survey", "texts", "settings"
MORE_SETTINGS = "more_settings"
_LABELS = {
    SURVEY: Text("Survey (ground levels)", "Levé (cotes du terrain)"),
    TEXTS: Text("Texts to read", "Textes à lire"),
    SETTINGS: Text("Settings", "Paramètres"),
    IGNORE: Text("Not imported", "Non importé"),
}
_SURVEY = (
    r"topo|survey|leves?\b|courbe|contour|niveau|altim|semis|spot|terrain|triang|"
    r"(mnt|dem|dtm|tin|tn|cn)\b"
)
_NODES = r"noeud|node|jonction|junction|regard|manhole|reservoir|source|tank|exutoire|outfall"
_PIPES = r"conduit|pipe|canalis|tronc|collecteur|sewer|adduct|reseau|network|(aep|eu|ep|mains?)\b"
_STREETS = r"rues?\b|street|voirie|voies?\b|axe|road|route|centre ?line"
_STREET_NAMES = r"(noms?|names?) (des? )?(rue|voie|street|road)|(street|road) name|toponym"
_AXES = r"axe|axis|cent(re|er) ?line"
_OTHER_NETWORKS = r"elec|eclairage|lighting|telecom|teleph|fibre|ptt\b|(gaz|gas|bt|mt|hta?)\b"
_DEVICES = {"valves": r"vanne|valve|stabilisateur|reducteur|prv", "pumps": r"pomp|pump|surpress"}
_CATCHMENTS = r"bassin|catchment|subcatch|watershed|(s?bv)\b"
_DECOR = (
    r"bord|trottoir|kerb|curb|sidewalk|edge|"
    r"bati|building|cadre|frame|cartouche|title|parcel|cotation|dim|hach|hatch|grid|carroy|limit"
)
_NEAR_M, _LEAST_SHARE_NEAR = 2.0, 0.3


def is_named(layer: Layer, pattern: str) -> bool:
    plain = unicodedata.normalize("NFKD", _bare(layer).casefold().replace("œ", "oe"))
    words = re.sub(r"[^a-z]+", " ", plain.encode("ascii", errors="ignore").decode())
    return re.search(rf"\b({pattern})", words) is not None


def _bare(layer: Layer) -> str:
    return re.sub(r" \[\w+\]( \d+)?$", "", layer.name)


def possible_roles(target: Target, layer: Layer) -> dict[str, Label]:
    spatial = (*target.node_tables, *target.link_tables)
    others = [name for name in target.tables if name not in spatial]
    outlines = [target.outlines] if target.outlines and _is_closed(layer) else []
    names = {
        "point": [*target.node_tables, *target.devices, *others, SURVEY],
        "line": [*target.link_tables, *outlines, SURVEY],
        "area": others,
        "text": [TEXTS, SURVEY],
        "table": [*target.tables, SURVEY, SETTINGS],
        "raster": [SURVEY],
    }[layer.form]
    return {name: _LABELS.get(name) or target.label(name) for name in (*names, IGNORE)}


def _is_closed(layer: Layer) -> bool:
    parts = (part for shape in layer.shapes.values() for part in shape.parts)
    return all(len(part) > 3 and part[0][:2] == part[-1][:2] for part in parts)


def model_of(target: Target, role: str) -> type[Inputs] | None:
    return SurveyPoint if role == SURVEY else target.wider.get(role) or target.tables.get(role)


def columns_as(target: Target, layer: Layer, role: str) -> Columns:
    model = model_of(target, role) or SurveyPoint
    return guess_columns(layer, model, dict(target.aliases.get(role, {})))


def guess_roles(target: Target, layers: list[Layer], has_network: bool) -> dict[str, str]:
    """`has_network` when the files are to complete a network that is already stored."""
    roles = {layer.name: role for layer in layers if (role := _by_own_name(target, layer))}
    if is_own_export(layers):
        roles |= {layer.name: IGNORE for layer in layers if layer.form == "text"}
    roles |= {layer.name: IGNORE for layer in layers if layer.is_hidden}
    roles |= {
        layer.name: role
        for layer in layers
        if layer.name not in roles and (role := _by_theme(target, layer))
    }
    left = [layer for layer in layers if layer.name not in roles]
    lines = [layer for layer in left if layer.form == "line"]
    roles |= _of_lines(target, lines, PIPES in roles.values())
    if any(roles.get(i.name) == PIPES and not _is_foreign(target, i) for i in layers):
        roles |= {i.name: IGNORE for i in left if i.shapes and _is_foreign(target, i)}
        left = [layer for layer in left if not (layer.shapes and _is_foreign(target, layer))]
    roles |= {layer.name: _of_table(target, layer) for layer in left if layer.form == "table"}
    pipes = [layer for layer in layers if roles.get(layer.name) == PIPES]
    for layer in left:
        if layer.form == "point" or roles.get(layer.name) == target.node_tables[0]:
            roles[layer.name] = _of_points(target, layer, pipes, has_network)
    for layer in (layer for layer in left if layer.form == "text"):
        if is_named(layer, _SURVEY):
            roles[layer.name] = IGNORE if SURVEY in roles.values() else SURVEY
        elif any(pipe.drawing for pipe in pipes) and not is_named(
            layer, f"{_DECOR}|{_STREET_NAMES}"
        ):
            roles[layer.name] = TEXTS
    return {layer.name: roles.get(layer.name, IGNORE) for layer in layers}


def is_own_export(layers: list[Layer]) -> bool:
    return any(_bare(layer) == SETTINGS and layer.form == "table" for layer in layers)


def _by_own_name(target: Target, layer: Layer) -> str | None:
    if layer.form == "raster":
        return SURVEY
    if not layer.shapes and not any(set(row) - {""} for row in layer.cells.rows[1:]):
        return IGNORE
    own = folded(_bare(layer)).removesuffix("s")
    if layer.form == "table" and _bare(layer) == MORE_SETTINGS:
        return SETTINGS
    for role, label in possible_roles(target, layer).items():
        words = (role, label.en, label.fr) if isinstance(label, Text) else (role,)
        if role != IGNORE and own in {folded(sheet_name(w)).removesuffix("s") for w in words}:
            is_main = role in (target.node_tables[0], PIPES) or role not in target.tables
            if layer.form == "point" and role in target.devices:
                return _by_theme(target, layer)
            if is_main or _needed(target, layer, role) <= columns_as(target, layer, role).names:
                return role
    return None


def _by_theme(target: Target, layer: Layer) -> str | None:
    """Catchments; and valves or pumps, unless they are bare symbols, as isolating valves are."""
    if target.outlines and layer.shapes and is_named(layer, _CATCHMENTS):
        is_outline = layer.form == "area" or (layer.form == "line" and _is_closed(layer))
        return target.outlines if is_outline else IGNORE
    for role, telling in target.devices.items() if layer.form == "point" else ():
        if is_named(layer, _DEVICES[role]) and not is_named(layer, _NODES):
            columns = columns_as(target, layer, role)
            filled = {i.name for i in columns.mapping.columns if i.index in columns.titles}
            return role if filled & {*telling, "from"} else None
    return None


def _is_foreign(target: Target, layer: Layer) -> bool:
    return is_named(layer, f"{target.foreign}|{_OTHER_NETWORKS}")


def _needed(target: Target, layer: Layer, role: str) -> set[str]:
    needed = {name for name, column in cell_columns(target.tables[role]).items() if column.required}
    return needed - ({"id", "from", "to"} if layer.shapes else set())


def _is_level(layer: Layer) -> bool:
    """Contours: each line at one height, and not all at the same."""
    shapes = layer.shapes.values()
    return len({shape.point[2] for shape in shapes}) > 1 and all(
        p[2] == shape.point[2] for shape in shapes for part in shape.parts for p in part
    )


def _of_lines(target: Target, layers: list[Layer], has_pipes: bool) -> dict[str, str]:
    contours = [
        layer
        for layer in layers
        if not is_named(layer, _PIPES) and (is_named(layer, _SURVEY) or _is_level(layer))
    ]
    left = [layer for layer in layers if layer not in contours]
    pipes = [layer for layer in left if is_named(layer, _PIPES)]
    chosen = [layer for layer in pipes if not _is_foreign(target, layer)]
    if not chosen and not has_pipes:
        plain = [layer for layer in left if not is_named(layer, _DECOR)]
        streets = [layer for layer in plain if is_named(layer, f"{_STREETS}|{_AXES}")]
        axes = [layer for layer in streets if is_named(layer, _AXES)]
        chosen = axes or streets or pipes or plain
    return {layer.name: SURVEY for layer in contours} | {layer.name: PIPES for layer in chosen}


def _of_table(target: Target, layer: Layer) -> str:
    """The table that takes most of its columns."""
    survey = columns_as(target, layer, SURVEY)
    is_survey = survey.names == {"x", "y", "z"}
    if is_survey and is_named(layer, _SURVEY):
        return SURVEY
    best, most = SURVEY if is_survey else IGNORE, 3.5 if is_survey else 1.5
    for role in target.tables:
        found = columns_as(target, layer, role).names
        is_main = role in (target.node_tables[0], PIPES)
        is_whole = _needed(target, layer, role) <= found
        if (is_whole or is_main) and (score := len(found) + is_whole / 2) > most:
            best, most = role, score
    return best


def _of_points(target: Target, layer: Layer, pipes: list[Layer], has_network: bool) -> str:
    """Nodes stand at the ends of pipes; other points with a height are a survey."""
    nodes, survey = target.node_tables[0], columns_as(target, layer, SURVEY)
    has_height = "z" in survey.names or any(shape.point[2] for shape in layer.shapes.values())
    if is_named(layer, _NODES) or not (layer.shapes or {"x", "y"} <= survey.names):
        return nodes
    if has_height and is_named(layer, _SURVEY):
        return SURVEY
    if layer.drawing and any(len(shape.parts) > 1 for shape in layer.shapes.values()):
        return IGNORE  # facets, which may be roofs
    if columns_as(target, layer, nodes).names - {"id", "x", "y", target.ground, "description"}:
        return nodes
    if drawn := [pipe for pipe in pipes if pipe.shapes]:
        is_network = _share_at_ends(layer, survey, drawn) >= _LEAST_SHARE_NEAR
    else:
        is_network = bool(pipes) or not (has_network and has_height)
    return nodes if is_network else SURVEY if has_height else IGNORE


def _share_at_ends(layer: Layer, survey: Columns, pipes: list[Layer]) -> float:
    from scipy.spatial import KDTree

    ends = [
        p[end][:2]
        for pipe in pipes
        for s in pipe.shapes.values()
        for p in s.parts
        for end in (0, -1)
    ]
    points = [shape.point[:2] for shape in layer.shapes.values()] or [
        (row["x"], row["y"]) for row in survey.read("fr").rows if "x" in row and "y" in row
    ]
    if not points:
        return 0.0
    radii = [shape.radius for shape in layer.shapes.values()] or 0.0
    near = min(
        _NEAR_M / (layer.system.unit_m if layer.system else 1), np.ptp(ends, axis=0).max() / 100
    )
    return float(
        np.mean(KDTree(np.unique(ends, axis=0)).query(points)[0] <= near + np.array(radii))
    )
