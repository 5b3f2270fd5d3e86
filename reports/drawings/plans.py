"""The sheets of a network's plan."""

import math
from itertools import product

import numpy as np
import shapely

from calcnote.figures import Point
from calcnote.text import Label, Locale
from reports import words as common
from reports.drawing_choices import DrawingChoices
from reports.drawings import layers, words
from reports.drawings.fittings import draw_fittings, list_fittings
from reports.drawings.labels import Labeller
from reports.drawings.layers import WHITE
from reports.drawings.network import (
    NODE_RADIUS,
    Network,
    draw_network,
    label_network,
    node_figures,
    uncut,
    visible_in,
)
from reports.drawings.panel import Panel
from reports.drawings.plan_cuts import MOST_DETAILED, View, cut_plan
from reports.drawings.scales import scale_name
from reports.drawings.sheet import PAPERS, Box, Item, Sheet, Survey, moved
from reports.drawings.symbols import OF_KIND, draw_arrowhead, draw_north, draw_symbol
from reports.outline import titled
from reports.palette import GRID, INK
from reports.sketch import round_length

_CROSS = 2  # half the width of a cross of the grid


def plan_sheets(
    network: Network, name: Label, choices: DrawingChoices, locale: Locale, first_number: int
) -> tuple[list[Sheet], Survey | None]:
    """One sheet, or a general view and its tiles; and the plan in its real coordinates."""
    plan, paper = network.plan, PAPERS.get(choices.paper or "")
    whole, tiles = cut_plan(plan, network.geometry, paper, choices.plan_scale)
    numbers = {tile: first_number + rank for rank, tile in enumerate(tiles, 1)}
    titles: list[Label] = [words.OVERVIEW.format(title=plan.title) if tiles else plan.title]
    titles += [
        words.PART.format(title=plan.title, part=rank + 1, count=len(tiles))
        for rank in range(len(tiles))
    ]
    sheets, labels = [], {}
    for view, title in zip([whole, *tiles], titles, strict=True):
        scale = scale_name(int(view.scale), locale) if plan.to_scale else words.NO_SCALE
        sheet = Sheet(
            paper=view.paper,
            title=locale.text(title),
            subject=locale.text(name),
            scale=locale.text(scale),
        )
        labels[view] = _draw_sheet(sheet, network, view, numbers, locale)
        sheets.append(sheet)
    detailed = {view: labels[view] for view in tiles or [whole]}
    return sheets, _survey(network, detailed) if plan.to_scale else None


def _draw_sheet(
    sheet: Sheet, network: Network, view: View, numbers: dict[View, int], locale: Locale
) -> list[Item]:
    """Gives its labels and fittings."""
    plan, shown = network.plan, visible_in(network.geometry, view)
    detailed = network.geometry.can_be_detailed and (view in numbers or not numbers)
    panel, labeller = Panel(sheet, locale), Labeller(sheet, view.window.inset(0.5))
    sheet.box(layers.GRID, view.window, weight=0.25)
    crosses = []
    if plan.to_scale:
        crosses = _draw_grid(sheet, view, locale)
        panel.scale_bar(f"{locale.text(words.SCALE)} {sheet.scale}", int(view.scale))
        draw_north(sheet, (panel.right - 5, sheet.paper.frame.top - 9))
    if view in numbers:
        _draw_joins(sheet, view, numbers, locale)
        _draw_key(panel, view, numbers)
    else:
        _draw_tiles(sheet, view, numbers)
    draw_network(sheet, network, shown, detailed)
    labeller.reserve_captions()
    for _, path in shown.links:
        labeller.avoid_line(path)
    inside = shapely.box(*view.ground)
    fittings = [
        (tuple(view.to_paper(np.array(at)).tolist()), marker)
        for at, marker in network.fittings
        if detailed and inside.intersects(shapely.Point(at))
    ]
    first = len(sheet.items)
    missed = draw_fittings(sheet, labeller, fittings, network.marks, locale)
    missed += label_network(labeller, plan, shown, locale, detailed)
    labels = sheet.items[first:]
    for at in crosses:
        if labeller.is_free(at, 2 * _CROSS, 2 * _CROSS):
            sheet.line(layers.GRID, [(at[0] - _CROSS, at[1]), (at[0] + _CROSS, at[1])])
            sheet.line(layers.GRID, [(at[0], at[1] - _CROSS), (at[0], at[1] + _CROSS)])
    _draw_legend(panel, network, detailed)
    list_fittings(panel, [marker for _, marker in fittings], network.marks)
    notes: list[Label] = [words.COORDINATES, words.PRINTING] if plan.to_scale else [words.DIAGRAM]
    if not network.geometry.can_be_detailed:
        notes.append(words.TOO_LARGE.format(most=MOST_DETAILED))
    notes += _label_notes(network, locale) if detailed else []
    panel.notes(notes + [words.UNLABELLED.format(count=missed)] * bool(missed))
    return labels


def _label_notes(network: Network, locale: Locale) -> list[Label]:
    plan = network.plan
    notes: list[Label] = [words.ROUTE_LABELS] * network.is_route
    notes += [words.LINK_LABELS] * any(plan.link_captions)
    for theme in (*node_figures(plan), *(theme for theme in plan.link_themes if theme.symbol)):
        title = titled(theme.label, theme.unit, locale)
        meaning = title[:1].lower() + title[1:]
        if theme.symbol:
            notes.append(words.SYMBOL.format(symbol=theme.symbol, meaning=meaning))
        else:
            notes.append(words.NODE_LABELS.format(value=meaning))
    return notes


def _draw_grid(sheet: Sheet, view: View, locale: Locale) -> list[Point]:
    """Round coordinates, written under the map and on its left. Gives where they cross."""
    step, ground, window = (
        round_length(0.11 * view.scale),
        view.ground.inset(0.014 * view.scale),
        view.window,
    )
    eastings = step * np.arange(math.ceil(ground.left / step), ground.right / step)
    northings = step * np.arange(math.ceil(ground.bottom / step), ground.top / step)
    xs, ys = (
        1000 * values / view.scale + shift
        for values, shift in zip((eastings, northings), view.shift, strict=True)
    )
    for x, easting in zip(xs, eastings.tolist(), strict=True):
        sheet.line(layers.GRID, [(x, window.bottom), (x, window.bottom + 3)])
        sheet.text(layers.GRID, f"X = {locale.number(easting, 0)}", (x, window.bottom - 1.8), 2.25)
    for y, northing in zip(ys, northings.tolist(), strict=True):
        sheet.line(layers.GRID, [(window.left, y), (window.left + 3, y)])
        text = f"Y = {locale.number(northing, 0)}"
        sheet.text(layers.GRID, text, (window.left - 1.8, y), 2.25, angle=90)
    return list(product(xs.tolist(), ys.tolist()))


def _draw_joins(sheet: Sheet, view: View, numbers: dict[View, int], locale: Locale) -> None:
    by_cell = {tile.cell: number for tile, number in numbers.items()}
    (column, row), (x, y), edge = view.cell, view.window.centre, view.window.inset(-4.9)
    for cell, at, angle in (
        ((column - 1, row), (edge.left, y), 90),
        ((column + 1, row), (edge.right, y), 90),
        ((column, row - 1), (x, edge.top), 0),
        ((column, row + 1), (x, edge.bottom), 0),
    ):
        if cell in by_cell:
            text = locale.text(words.JOIN.format(number=by_cell[cell]))
            sheet.text(layers.JOINS, text, at, angle=angle, bold=True)


def _draw_tiles(sheet: Sheet, view: View, numbers: dict[View, int]) -> None:
    """On the general view, the outline and the number of each detailed sheet."""
    for tile, number in numbers.items():
        corners = view.to_paper(np.reshape(tile.ground, (2, 2)))
        box = Box(*np.clip(corners, view.window[:2], view.window[2:]).ravel())
        sheet.box(layers.JOINS, box, dash="dashed")
        if min(box.width, box.height) > 14:
            at = box.left + 2, box.top - 5
            sheet.text(layers.JOINS, str(number), at, 7, bold=True, align="left")


def _draw_key(panel: Panel, view: View, numbers: dict[View, int]) -> None:
    columns, rows = np.max([tile.cell for tile in numbers], axis=0) + 1
    width = min(22, (panel.right - panel.left) / columns, 110 / rows)
    height = width * view.window.height / view.window.width
    panel.heading(words.KEY)
    if room := panel.take(rows * height + 2):
        for tile, number in numbers.items():
            left, top = room.left + tile.cell[0] * width, room.top - 1 - tile.cell[1] * height
            cell = Box(left, top - height, left + width, top)
            panel.sheet.box(layers.LEGEND, cell, fill=GRID if tile == view else "")
            size = min(3.5, width / 2.3)
            panel.sheet.text(layers.LEGEND, str(number), cell.centre, size, bold=tile == view)


def _draw_legend(panel: Panel, network: Network, detailed: bool) -> None:
    plan, sheet = network.plan, panel.sheet
    links, nodes = network.link_classes, network.node_classes
    panel.heading(words.LEGEND)
    for kind, shape in OF_KIND.items():
        if kind in {*plan.node_kinds, *plan.link_kinds} and (at := panel.entry(common.KINDS[kind])):
            draw_symbol(sheet, layers.LEGEND, shape, at)
    is_sewer = "manhole" in plan.node_kinds
    plain = (
        words.STATION if network.is_route else common.KINDS["manhole" if is_sewer else "junction"]
    )
    if detailed and (at := panel.entry(plain)):
        sheet.disc(layers.LEGEND, at, NODE_RADIUS, fill=WHITE if nodes.title else nodes.colours[0])
    if detailed and any(plan.link_directions) and (at := panel.entry(words.FLOW)):
        sheet.line(layers.LEGEND, [(at[0] - 6, at[1]), (at[0] + 6, at[1])])
        draw_arrowhead(sheet, layers.LEGEND, (at[0] + 1.5, at[1]), 0, INK)
    if links.title:
        panel.heading(links.title, 2.75)
    for label, colour in zip(
        links.labels or [panel.locale.text(common.KINDS["pipe"])], links.colours, strict=False
    ):
        panel.line_entry(label, colour, layers.PIPES.weight)
    if detailed and nodes.title:
        panel.heading(nodes.title, 2.75)
        for name, colour in zip(nodes.labels, nodes.colours, strict=False):
            if at := panel.entry(name):
                sheet.disc(layers.LEGEND, at, NODE_RADIUS, fill=colour)


def _survey(network: Network, detailed: dict[View, list[Item]]) -> Survey:
    """The network uncut, with the labels where the sheets found room for them."""
    scale = next(iter(detailed)).scale
    survey = Survey(metres_per_mm=scale / 1000)
    draw_network(survey, network, uncut(network.geometry, scale), network.geometry.can_be_detailed)
    for view, labels in detailed.items():
        survey.items += [moved(item, *(-view.shift).tolist()) for item in labels]
    return survey
