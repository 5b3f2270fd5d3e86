"""An import's outcome as plain data: its layers, to be corrected, and its map."""

from typing import Any

from calcnote import InputError, Locale
from calcnote.documents import problems_document
from projects.geodata import roles
from projects.geodata.columns import Columns
from projects.geodata.gathering import Use
from projects.geodata.importing import Outcome
from projects.geodata.layers import FORMS, XY
from projects.geodata.target import Target
from projects.tables.spelling import unit_factor
from projects.tables.values import cell_columns

_UNITS = (
    "mm",
    "cm",
    "m",
    "km",
    "in",
    "ft",
    "l/s",
    "m³/h",
    "m³/d",
    "m³/s",
    "gpm",
    "ha",
    "m²",
    "km²",
)
_MOST_SURVEY_DOTS = 3000


def preview_document(outcome: Outcome, language: str) -> dict[str, Any]:
    """As the API gives it."""
    draft, locale = outcome.draft, Locale(language)
    return {
        "layers": [_layer(draft.target, use, locale) for use in outcome.uses],
        "before": vars(outcome.before),
        "after": vars(outcome.after),
        "tolerance_m": draft.options.tolerance_m,
        "epsg": outcome.epsg,
        "replaces_all": outcome.replaces_all,
        "steps": list(map(locale.text, draft.steps)),
        "warnings": list(map(locale.text, draft.warnings)),
        "problems": problems_document(InputError(*draft.problems), language),
        "remaining": problems_document(InputError(*outcome.remaining), language),
    }


def _layer(target: Target, use: Use, locale: Locale) -> dict[str, Any]:
    layer, columns = use.layer, use.columns
    count = layer.raster.values.size if layer.raster else len(use.rows) or len(layer.shapes)
    count = count or sum(any(cell != "" for cell in row) for row in layer.cells.rows[1:])
    fields = cell_columns(columns.model).items() if columns else ()
    return {
        "name": layer.name,
        "form": layer.form,
        "form_label": locale.text(FORMS[layer.form]),
        "count": count,
        "epsg": layer.system.epsg if layer.system else None,
        "hidden": layer.is_hidden,
        "role": use.role,
        "roles": {
            name: locale.text(text) for name, text in roles.possible_roles(target, layer).items()
        },
        "join": use.join,
        "may_join": use.role in target.tables and not layer.shapes,
        "fields": {name: locale.text(column.spec.label) for name, column in fields},
        "columns": [_column(columns, index) for index in columns.titles] if columns else [],
    }


def _column(columns: Columns, index: int) -> dict[str, Any]:
    item = next((item for item in columns.mapping.columns if item.index == index), None)
    own = cell_columns(columns.model)[item.name].spec.unit if item else ""
    unit = (item.unit if item else "") or own
    fitting = [name for name in _UNITS if own and unit_factor(name, own)]
    return {
        "title": columns.titles[index],
        "samples": columns.samples(index),
        "field": item.name if item else "",
        "unit": unit,
        "units": list(dict.fromkeys([*fitting, own, unit])) if fitting else [],
    }


def _rounded(points: list[XY]) -> list[XY]:
    return [(round(x, 2), round(y, 2)) for x, y in points]


def map_document(outcome: Outcome) -> dict[str, Any]:
    draft, target = outcome.draft, outcome.draft.target
    nodes = [node for node in draft.nodes if node.path]
    places = {node.row.get("id"): node.path[0] for node in nodes}
    paths = (
        link.path
        or [places[name] for end in ("from", "to") if (name := link.row.get(end)) in places]
        for link in draft.links
    )
    dots = [*outcome.survey.points, *(point for line in outcome.survey.contours for point in line)]
    return {
        "links": [_rounded(path) for path in paths if len(path) > 1],
        "nodes": [
            {
                "id": node.row.get("id", ""),
                "at": _rounded(node.path)[0],
                "level": node.row.get(target.ground),
                "terminal": target.is_terminal(node.row),
            }
            for node in nodes
        ],
        "outlines": [
            _rounded(ring) for item in draft.of(target.outlines or "") for ring in item.rings
        ],
        "survey": _rounded([dot[:2] for dot in dots[:: len(dots) // _MOST_SURVEY_DOTS + 1]]),
        "joined": _rounded(draft.marks.get("joined", [])),
        "doubtful": _rounded(draft.marks.get("doubtful", [])),
    }
