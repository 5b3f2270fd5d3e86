"""Which column of a layer is which: the tables' own guess, the habits of GIS, the user's word."""

import re
from dataclasses import dataclass, field, replace
from functools import cache

import calcnote
from calcnote import InputError, Inputs, Text, headers
from projects.geodata.layers import FARTHEST, MOST_COLUMNS, Layer
from projects.geodata.reading import in_layer
from projects.tables import (
    Cells,
    ColumnMapping,
    ReadTable,
    TableMapping,
    apply_mapping,
    guess_mapping,
)
from projects.tables.cells import is_number
from projects.tables.mapping import cell_at, column_letters
from projects.tables.spelling import folded
from projects.tables.values import cell_columns, cell_text

RESULT_PREFIX = "r_"
SHORT_NAME_LENGTH = 10  # dBASE's limit
DEGREES = {"lon": "x", "long": "x", "lng": "x", "longitude": "x", "lat": "y", "latitude": "y"}
_BOOKKEEPING = re.compile(rf"(?i:fid|objectid|ogc_fid|gid|shape_\w+)|{RESULT_PREFIX}[a-z_]+")
_SIZE_MARK = re.compile(r"^(?:[øφ⌀∅]|dn)\s*(?=\d)", re.IGNORECASE)
_NAMES = ("nom", "name", "ref", "label", "code")
_WIDEST_PIPE_M = 4


def _coordinate(name: str, *names: str) -> float | None:
    label = Text(name, name)
    return calcnote.field(label, default=None, ge=-FARTHEST, le=FARTHEST, headers=names)


class SurveyPoint(Inputs):
    x: float | None = _coordinate("X", "e", *headers.X)
    y: float | None = _coordinate("Y", "n", *headers.Y)
    z: float | None = calcnote.field(
        Text("Ground level", "Cote du terrain"),
        "m",
        default=None,
        headers=(*headers.GROUND, "level", "niveau", "height", "contour", "text"),
    )


class LayerChoice(Inputs):
    """What the user says of a layer. What is left out is guessed."""

    role: str | None = calcnote.field(Text("Use", "Usage"), default=None, max_length=60)
    join: bool | None = calcnote.field(Text("Joined by id", "Jointure par repère"), default=None)
    columns: dict[str, str] = calcnote.field(
        Text("Columns", "Colonnes"), default={}, max_length=MOST_COLUMNS
    )
    units: dict[str, str] = calcnote.field(
        Text("Units", "Unités"), default={}, max_length=MOST_COLUMNS
    )


@dataclass
class Columns:
    """A layer's columns, as the rows of `model` take them."""

    layer: Layer
    model: type[Inputs]
    mapping: TableMapping
    titles: dict[int, str]  # distinct, for the columns that hold something
    notes: list[Text] = field(default_factory=list)

    @property
    def names(self) -> set[str]:
        return {item.name for item in self.mapping.columns}

    @property
    def in_degrees(self) -> bool:
        titles = (
            self.titles.get(i.index, "") for i in self.mapping.columns if i.name in ("x", "y")
        )
        return sum(folded(title) in DEGREES for title in titles) == 2

    def samples(self, index: int, count: int = 3) -> list[str]:
        rows = self.layer.cells.rows[self.mapping.first_row : self.mapping.first_row + 200]
        texts = (cell_text(cell_at(row, index))[:30] for row in rows)
        return [text for text in dict.fromkeys(texts) if text][:count]

    def read(self, language: str) -> ReadTable:
        """Bookkeeping columns, and a surveyor's numbers and codes, are blanked so that leaving
        them out raises no warning."""
        cells, mapped = self.layer.cells, {item.index for item in self.mapping.columns}
        is_survey = self.model is SurveyPoint and "z" in self.names
        quiet = {i for i, t in self.titles.items() if is_survey or _BOOKKEEPING.fullmatch(t)}
        quiet -= mapped
        if quiet:
            rows = [["" if i in quiet else c for i, c in enumerate(row)] for row in cells.rows]
            cells = replace(cells, rows=rows)
        if sizes := {i.index for i in self.mapping.columns if i.name.endswith("diameter_mm")}:
            rows = [
                [
                    _SIZE_MARK.sub("", cell) if i in sizes and isinstance(cell, str) else cell
                    for i, cell in enumerate(row)
                ]
                for row in cells.rows
            ]
            cells = replace(cells, rows=rows)
        if not mapped:
            cells = replace(cells, separator=None)
        return apply_mapping(self.model, cells, self.mapping, language)


@cache
def short_names(model: type[Inputs]) -> dict[str, str]:
    """The columns' names in a Shapefile."""
    names: dict[str, str] = {}
    for name in cell_columns(model):
        short, rank = name[:SHORT_NAME_LENGTH], 1
        while short in names.values():
            rank += 1
            short = f"{name[: SHORT_NAME_LENGTH - 1]}{rank}"
        names[name] = short
    return names


def _titles(layer: Layer, mapping: TableMapping) -> dict[int, str]:
    rows = layer.cells.rows
    header = [] if mapping.header_row is None else rows[mapping.header_row]
    filled = {i for row in rows[mapping.first_row :] for i, cell in enumerate(row) if cell != ""}
    titles: dict[int, str] = {}
    for index in sorted(filled)[:MOST_COLUMNS]:
        title, letters = cell_text(cell_at(header, index))[:100], column_letters(index)
        titles[index] = f"{title} ({letters})" if title in titles.values() else title or letters
    return titles


def _first_guess(layer: Layer, model: type[Inputs]) -> TableMapping:
    if not layer.is_sheet:
        found = guess_mapping(model, Cells([[*row, ""] for row in layer.cells.rows[:6]]))
        return TableMapping(found.columns if found.header_row == 0 else [], 1, 0)
    found = guess_mapping(model, layer.cells)
    if found.header_row is not None:
        return found
    first = next((i for i, row in enumerate(layer.cells.rows) if set(row) - {""}), 0)
    row = layer.cells.rows[first]
    numeric = [index for index, cell in enumerate(row) if is_number(cell)]
    if not numeric:
        return TableMapping([], first + 1, first)
    if model is SurveyPoint and len(numeric) in (3, 4, 5):  # X Y Z, between a number and a code
        is_numbered = len(numeric) > 3 and cell_text(row[numeric[0]]).isdecimal()
        return TableMapping(list(map(ColumnMapping, numeric[is_numbered:], "xyz")))
    return TableMapping([])


def guess_columns(layer: Layer, model: type[Inputs], aliases: dict[str, str]) -> Columns:
    mapping = _first_guess(layer, model)
    columns = Columns(layer, model, mapping, _titles(layer, mapping))
    own = {short: name for name, short in short_names(model).items()}
    own |= {name: name for name in cell_columns(model)}
    for index, title in columns.titles.items() if mapping.header_row is not None else ():
        alias = (DEGREES | aliases).get(folded(title))
        is_free = all(item.index != index for item in mapping.columns)
        if title in own and not (layer.is_sheet and title != own[title]):
            if not layer.is_sheet or own[title] not in columns.names:
                _assign(columns, index, own[title])
        elif is_free and alias in cell_columns(model) and alias not in columns.names:
            _assign(columns, index, alias)
    _doubt_identifier(columns)
    _doubt_bore(columns)
    return columns


def _doubt_bore(columns: Columns) -> None:
    """`Ø110` and `DN 200` name a pipe, whose bore may be smaller."""
    index = next((i.index for i in columns.mapping.columns if i.name == "diameter_mm"), None)
    is_free = "nominal_diameter_mm" in cell_columns(columns.model).keys() - columns.names
    if index is not None and is_free and any(map(_SIZE_MARK.match, columns.samples(index, 200))):
        _assign(columns, index, "nominal_diameter_mm")


def _doubt_identifier(columns: Columns) -> None:
    """`n` may be Manning's rather than a number, and the stretches of a street share its name."""
    index = next((item.index for item in columns.mapping.columns if item.name == "id"), None)
    if index is None or index not in columns.titles:
        return
    rows, title = columns.layer.cells.rows[columns.mapping.first_row :], columns.titles[index]
    texts = [text for row in rows if (text := cell_text(cell_at(row, index)))]
    if title.lower() == "n" and all(re.match(r"0[.,]", text) for text in texts):
        is_free = "roughness" in cell_columns(columns.model).keys() - columns.names
        _assign(columns, index, "roughness" if is_free else "")
    elif columns.layer.shapes and title.lower() in _NAMES and len(set(texts)) < len(texts):
        _assign(columns, index, "")


def _assign(columns: Columns, index: int, name: str) -> None:
    listed = columns.mapping.columns
    if ColumnMapping(index, name) in listed:
        return
    kept = [item for item in listed if item.index != index and item.name != name]
    added = [ColumnMapping(index, name)] if name else []
    columns.mapping.columns = sorted(kept + added, key=lambda item: item.index)


def correct(columns: Columns, choice: LayerChoice) -> None:
    indexes = {title: index for index, title in columns.titles.items()}
    known = {"", *cell_columns(columns.model)}
    unknown = [title for title in (*choice.columns, *choice.units) if title not in indexes]
    if unknown := unknown + [name for name in choice.columns.values() if name not in known]:
        reason = Text("there is no column “{name}”.", "la colonne « {name} » n'existe pas.")
        raise InputError(
            *(in_layer(columns.layer, reason.format(name=n[:60])) for n in unknown[:20])
        )
    for title, name in choice.columns.items():
        _assign(columns, indexes[title], name)
    units = {indexes[title]: unit[:40] for title, unit in choice.units.items()}
    columns.mapping.columns = [
        replace(item, unit=units[item.index]) if item.index in units else _with_unit(columns, item)
        for item in columns.mapping.columns
    ]


def _with_unit(columns: Columns, item: ColumnMapping) -> ColumnMapping:
    """Diameters that are all under 4 are in metres, as SWMM and many GIS layers have them."""
    title = columns.titles.get(item.index, "")
    if item.name in ("x", "y") and item.unit in ("m", "°"):
        return replace(item, unit="")
    if item.unit or "mm" in title or not item.name.endswith("diameter_mm"):
        return item
    cells = (
        cell_at(row, item.index) for row in columns.layer.cells.rows[columns.mapping.first_row :]
    )
    texts = {cell_text(cell).replace(",", ".") for cell in cells} - {"", "0"}
    if not texts or not all(re.fullmatch(rf"[0-{_WIDEST_PIPE_M - 1}](\.\d+)?", t) for t in texts):
        return item
    note = Text(
        "the values of “{column}” are all small, and were read as metres.",
        "les valeurs de « {column} », toutes petites, ont été lues en mètres.",
    )
    columns.notes.append(note.format(column=title))
    return replace(item, unit="m")
