"""What the editor in the browser is given."""

from dataclasses import asdict
from statistics import median
from typing import Any

from django.conf import settings
from django.http import Http404
from django.urls import reverse

from calcnote import Locale
from calcnote.registry import get_calculation
from projects.datasets.kinds import KINDS, Content, Row, Table
from projects.datasets.pages import get_dataset, table_url
from projects.grids import grid_config
from projects.maps.backgrounds import describe_map
from projects.maps.coordinates import frame_of
from projects.maps.kinds import MAP_KINDS, MapKind
from projects.models import Dataset, Project
from projects.tables.values import choices_of

MOST_LIVE_POINTS = 1000  # past this, a solve takes longer than the pause between two edits


def get_mapped_dataset(project: Project, dataset_id: int) -> Dataset:
    dataset = get_dataset(project, dataset_id)
    if dataset.kind not in MAP_KINDS:
        raise Http404
    return dataset


def _group_of(kind: MapKind, table: str) -> str:
    return "points" if table in kind.points else "lines" if table in kind.lines else table


def _references(kind: MapKind, table: Table) -> dict[str, str]:
    """Column: the group, points or lines, whose identifiers it holds."""
    groups = {
        name: _group_of(kind, column.spec.refers.split("|")[0])
        for name, column in table.columns.items()
    }
    return {name: group for name, group in groups.items() if group in ("points", "lines")}


def _edited_tables(dataset: Dataset) -> list[Table]:
    """Those that are drawn, and those that must follow when a drawn row is renamed or goes."""
    kind = MAP_KINDS[dataset.kind]
    tables = KINDS[dataset.kind].tables.values()
    return [table for table in tables if table.name in kind.points or _references(kind, table)]


def edited_rows(dataset: Dataset, content: Content) -> dict[str, list[Row]]:
    """Without the cells that hold their default, which are most of a large network."""
    rows = {}
    for table in _edited_tables(dataset):
        usual = {name: c.plain(c.default) for name, c in table.columns.items() if not c.required}
        rows[table.name] = [
            {name: value for name, value in row.items() if value != usual.get(name)}
            for row in content[table.name]
        ]
    return rows


def _table(kind: MapKind, table: Table, locale: Locale, readonly: bool) -> dict[str, Any]:
    config = grid_config(table.declared, locale, readonly)
    for described in config["columns"]:
        column = table.columns[described["name"]]
        described["usual"] = None if column.required else column.plain(column.default)
        if "choices" in described:
            described["values"] = list(choices_of(column))
    drawn = kind.points.get(table.name) or kind.lines.get(table.name)
    return {
        "grid": config | {"table": table.name, "fixed": True},
        "group": _group_of(kind, table.name),
        "references": _references(kind, table),
        "ring": kind.rings.get(table.name),
        **(asdict(drawn) if drawn else {}),
    }


def _centre(kind: MapKind, content: Content) -> tuple[float, float] | None:
    rows = [row for table in kind.points for row in content[table] if "x" in row and "y" in row]
    return (median(row["x"] for row in rows), median(row["y"] for row in rows)) if rows else None


def editor_data(
    project: Project, dataset: Dataset, content: Content, locale: Locale
) -> dict[str, Any]:
    kind, described = MAP_KINDS[dataset.kind], describe_map(dataset)
    defaults, readonly = kind.defaults(content), not project.can_edit
    used = set(dataset.sheets.values_list("calculation", flat=True))
    solvers = sorted(kind.solvers, key=lambda name: name not in used)
    routes = {
        name: f"dataset-map-{name}" for name in ("rows", "save", "results", "layout", "frame")
    } | {name: f"api:dataset-map-{name}" for name in ("drawing", "image")}
    routes |= {"map": "api:dataset-map", "survey": "import-into"}
    return {
        "version": dataset.version,
        "language": locale.language,
        "readonly": readonly,
        "directed": kind.directed,
        "mostLivePoints": MOST_LIVE_POINTS,
        "tables": {t.name: _table(kind, t, locale, readonly) for t in _edited_tables(dataset)},
        "elements": [
            vars(item) | {"label": locale.text(item.label), "cells": defaults.get(item.name, {})}
            for item in kind.elements
        ],
        "solvers": {name: locale.text(get_calculation(name).title) for name in solvers},
        "map": described,
        "frame": frame_of(described["epsg"], _centre(kind, content)),
        "tileHosts": settings.FOGGARA_TILE_HOSTS,
        "urls": {key: reverse(name, args=[project.pk, dataset.pk]) for key, name in routes.items()},
        "tabs": {table.name: table_url(dataset, table.name) for table in _edited_tables(dataset)},
        "rows": edited_rows(dataset, content),
    }
