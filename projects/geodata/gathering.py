"""Layers, once their uses and columns are settled, to rows, survey points and settings."""

from dataclasses import dataclass, field, replace
from typing import Any

import shapely

from calcnote import InputError, Locale, Problem, Text, listing
from calcnote.files import read_json
from calcnote.validation import located
from projects.geodata.columns import Columns
from projects.geodata.elevations import Survey
from projects.geodata.layers import XY, Layer, Shape
from projects.geodata.reading import in_layer
from projects.geodata.target import PIPES, Draft, Item, Row
from projects.tables.mapping import cell_at
from projects.tables.spelling import folded, unit_factor
from projects.tables.values import CellError, cell_text, header_of, read_value, typed_marks

EPSG_SETTING = "epsg"
_LAND_M = (-500, 9000)


@dataclass
class Use:
    """A layer and what it is for. `rows` are keyed like its shapes."""

    layer: Layer
    role: str
    columns: Columns | None = None
    join: bool = False
    guesses_join: bool = True
    rows: dict[int, Row] = field(default_factory=dict)

    @property
    def points(self) -> list[XY]:
        """Where it lies, in its own coordinates."""
        drawn = [
            part[end][:2] for s in self.layer.shapes.values() for part in s.parts for end in (0, -1)
        ]
        return drawn or [(r["x"], r["y"]) for r in self.rows.values() if "x" in r and "y" in r]


def read_rows(draft: Draft, use: Use, language: str) -> None:
    layer, columns = use.layer, use.columns
    notes = [*layer.warnings, *(columns.notes if columns else ())]
    draft.warnings += [in_layer(layer, note).message for note in notes]
    if columns is None:
        return
    for item in columns.mapping.columns:
        draft.headers.setdefault(item.name, []).append(
            (columns.titles.get(item.index, ""), item.unit)
        )
    # A roughness has the unit of its law; written with a length, it is k, which is kept in mm.
    mapped = columns.mapping.columns
    to_mm = next(
        (unit_factor(i.unit, "mm") for i in mapped if i.name == "roughness" and i.unit), None
    )
    plain = [replace(i, unit="") if to_mm and i.name == "roughness" else i for i in mapped]
    table = replace(columns, mapping=replace(columns.mapping, columns=plain)).read(language)
    if layer.form != "text":  # where most texts are no levels
        draft.problems += [in_layer(layer, item.message, item.line) for item in table.problems]
        draft.warnings += [
            in_layer(layer, item.message, item.line).message for item in table.warnings
        ]
    use.rows = {line - 1: row for line, row in zip(table.lines, table.rows, strict=True)}
    use.rows = dict(sorted(({index: {} for index in layer.shapes} | use.rows).items()))
    for row in use.rows.values() if to_mm else ():
        row |= (
            {"roughness": float(f"{row['roughness'] * to_mm:.12g}")} if "roughness" in row else {}
        )
    if not use.rows and layer.form == "table":
        reason = Text(
            "none of its columns was recognised: say which is which.",
            "aucune de ses colonnes n'a été reconnue : précisez leur correspondance.",
        )
        draft.problems.append(in_layer(layer, reason))


def _shapes(draft: Draft, use: Use) -> dict[int, Shape]:
    """On the plane. Columns X and Y place the rows that have no shape."""
    shapes = draft.plane.shapes(use.layer)
    typed = {
        i: (r["x"], r["y"])
        for i, r in use.rows.items()
        if i not in shapes and r.keys() >= {"x", "y"}
    }
    placed = draft.plane.placed(list(typed.values()), use.layer.system).tolist()
    return shapes | {
        i: Shape("point", [[(x, y, 0.0)]]) for i, (x, y) in zip(typed, placed, strict=True)
    }


def items_of(draft: Draft, use: Use) -> list[Item]:
    target, layer = draft.target, use.layer
    if use.role == target.outlines and layer.form in ("area", "line"):
        rings = {
            index: [[point[:2] for point in part] for part in shape.parts]
            for index, shape in draft.plane.shapes(layer).items()
        }
        return [Item(row, layer, i + 1, rings=rings.get(i, [])) for i, row in use.rows.items()]
    if use.role not in (*target.node_tables, *target.link_tables):
        return [Item(row, layer, index + 1) for index, row in use.rows.items()]
    shapes, items, shapeless = _shapes(draft, use), [], []
    takes_height = (
        use.role == target.node_tables[0] and use.columns and target.ground not in use.columns.names
    )
    for index, row in use.rows.items():
        item, shape = Item(row, layer, index + 1), shapes.get(index)
        if shape is None:
            shapeless += [row.get("id") or f"#{index + layer.is_sheet}"] * (layer.form != "table")
            is_usable = row.keys() >= ({"id"} if use.role in target.node_tables else {"from", "to"})
            items += [item] * (is_usable or layer.form == "table")
        elif shape.form == "line":
            items += _lines(draft, item, shape, use.role)
        else:
            for rank, ((x, y, z), *_) in enumerate(shape.parts):
                own = (row if rank == 0 else {}) | (
                    {target.ground: z} if takes_height and z else {}
                )
                items.append(Item(own, layer, item.line, [(x, y)], shape.radius))
    if layer.form != "table":
        rows = layer.cells.rows
        blank = [i for i in range(1, len(rows)) if i not in use.rows and not layer.is_sheet]
        shapeless += [f"#{index}" for index in blank]
    if shapeless and not draft.is_own_export:
        reason = Text(
            "these features have no usable geometry, and are kept only if their attributes place them in the network: {names}.",
            "ces objets n'ont pas de géométrie exploitable, et ne sont gardés que si leurs attributs les situent dans le réseau : {names}.",
        )
        draft.warnings.append(in_layer(layer, reason.format(names=listing(shapeless))).message)
    return items


def _lines(draft: Draft, item: Item, shape: Shape, role: str) -> list[Item]:
    """A feature in parts that do not touch gives a pipe for each."""
    parts = [[point[:2] for point in part] for part in shape.parts]
    if len(parts) > 1:
        merged = shapely.line_merge(shapely.MultiLineString(parts), directed=True)
        parts = [list(line.coords) for line in shapely.get_parts(merged)] or parts[:1]
    if len(parts) == 1 or role != PIPES or item.row.keys() >= {"from", "to"}:
        return [Item(item.row, item.layer, item.line, [point for part in parts for point in part])]
    lengths, items = [draft.plane.length(part) for part in parts], []
    for rank, (part, length) in enumerate(zip(parts, lengths, strict=True), 1):
        shared = item.row.keys() & {"length_m", *draft.target.shared}
        row = item.row | {name: item.row[name] * length / (sum(lengths) or 1) for name in shared}
        row |= {"id": f"{row['id']}.{rank}"} if "id" in row else {}
        for name in draft.target.graded or ():
            row.pop(name, None)
        items.append(replace(item, row=row, path=part))
    return items


def join_rows(draft: Draft, use: Use, items: list[Item]) -> None:
    """The cells of a table go to the elements of the same identifier."""
    by_id: dict[Any, list[Item]] = {}
    for item in items:
        by_id.setdefault(item.row.get("id"), []).append(item)
    unmatched, seen = [], set()
    for index, row in use.rows.items():
        name = row.get("id")
        if name in seen:
            reason = Text("“{id}” is given twice.", "« {id} » est donné deux fois.")
            draft.problems.append(in_layer(use.layer, reason.format(id=name or ""), index + 1))
        seen |= {name} - {None}
        if name is None or name not in by_id:
            unmatched.append(name or f"#{index + 1}")
        for item in by_id.get(name, ()) if name else ():
            item.row |= row
            if row.keys() >= {"x", "y"}:
                x, y = draft.plane.placed([(row["x"], row["y"])], use.layer.system)[0].tolist()
                item.path, item.row["x"], item.row["y"] = [(x, y)], x, y
    matched = len(use.rows) - len(unmatched)
    draft.done(
        "{layer}: rows joined by their identifier: {count}.",
        "{layer} : lignes jointes par leur repère : {count}.",
        matched,
        layer=use.layer.name,
    )
    draft.warn(
        "{layer}: these rows match no element, and were left out: {names}.",
        "{layer} : ces lignes ne correspondent à aucun élément, et ont été écartées : {names}.",
        unmatched,
        layer=use.layer.name,
    )
    draft.warn(
        "{layer} has no row for: {names}.",
        "{layer} n'a pas de ligne pour : {names}.",
        (name for name in by_id if name and name not in seen and matched),
        layer=use.layer.name,
    )


def add_to_survey(draft: Draft, use: Use, survey: Survey) -> None:
    if use.layer.raster:
        survey.rasters.append(use.layer)
        return
    shapes, kept = _shapes(draft, use), 0
    for index, row in use.rows.items():
        shape = shapes.get(index)
        parts = [
            [(x, y, row.get("z", z)) for x, y, z in part] for part in (shape.parts if shape else ())
        ]
        heights = [z for part in parts for _, _, z in part]
        has_level = "z" in row or (any(heights) and use.layer.form != "text")
        if heights and has_level and _LAND_M[0] < min(heights) and max(heights) < _LAND_M[1]:
            kept += 1
            survey.contours += [part for part in parts if len(part) > 1]
            survey.points += [part[0] for part in parts if len(part) == 1]
    if kept < len(use.rows):
        reason = Text(
            "{count} of its {total} features have no position or no likely level, and were left out.",
            "{count} de ses {total} objets, sans position ou sans cote vraisemblable, ont été écartés.",
        ).format(count=len(use.rows) - kept, total=len(use.rows))
        draft.warnings.append(in_layer(use.layer, reason).message)


def texts_of(draft: Draft, layer: Layer) -> list[tuple[str, XY]]:
    shapes = draft.plane.shapes(layer).items()
    return [(cell_text(layer.cells.rows[index][0]), shape.point[:2]) for index, shape in shapes]


def read_settings(draft: Draft, layer: Layer, language: str) -> int | None:
    """Rows of a name, a value and perhaps a key, under a header. Gives the EPSG code among them."""
    known = {
        folded(word): column
        for column in draft.target.settings.values()
        for word in (header_of(column, Locale("en")), header_of(column, Locale("fr")), column.name)
    }
    marks, epsg = typed_marks("fr" if folded(layer.name) == "parametres" else language), None
    titles = [cell_text(title).lower() for title in layer.cells.rows[0]]
    order = [index for index, title in enumerate(titles) if title != "fid"]
    if {"setting", "value"} <= set(titles):  # the members of a JSON object come in any order
        order = [titles.index(title) for title in ("setting", "value", "key") if title in titles]
    for line, cells in enumerate(layer.cells.rows[1:], 2):
        row = [cell_at(cells, index) for index in order]
        name, value = cell_text(cell_at(row, 2) or cell_at(row, 0)), cell_at(row, 1)
        column = known.get(folded(name))
        try:
            if name == EPSG_SETTING and cell_text(value).isdecimal():
                epsg = int(cell_text(value)[:7])
            elif name and column is None:
                raise CellError(Text("there is no such setting.", "ce paramètre n'existe pas."))
            elif column and value != "":
                is_list = column.kind == "data"
                draft.settings[column.name] = (
                    read_json(cell_text(value).encode())
                    if is_list
                    else read_value(column, value, marks)
                )
        except CellError as error:
            draft.problems.append(in_layer(layer, located(name[:60], error.reason), line))
        except InputError as error:
            draft.problems.append(Problem(located(name[:60], error.problems[0].message), "file"))
    return epsg
