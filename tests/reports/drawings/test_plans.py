import math
import re

import pytest

from calcnote.errors import InputError
from calcnote.figures import Shape, Sketch, Theme
from calcnote.tables import Table, text_column
from calcnote.text import Text
from reports.drawings import drawing_set, layers, plan_cuts
from reports.drawings.drawing_set import lay_out
from tests.reports.drawings.specimens import (
    assert_legible,
    main,
    report_of,
    strokes,
    texts,
    town,
)


def drawn_length(sheet):
    """Of the pipes, in metres, by the stated scale."""
    scale = int(re.sub(r"\D", "", sheet.scale[2:]))
    lines = (line.points for line in strokes(sheet, layers.PIPES))
    return sum(sum(map(math.dist, line, line[1:])) for line in lines) * scale / 1000


def test_a_small_network_is_whole_on_one_sheet_at_a_standard_scale():
    _, sheet = lay_out(report_of(town(4)), "en").sheets
    assert (sheet.scale, sheet.paper.name) == ("1:2000", "A3")
    assert drawn_length(sheet) == pytest.approx(24 * 100)
    assert {f"N{n}" for n in range(16)} <= set(texts(sheet, layers.NODE_LABELS))
    assert len(texts(sheet, layers.PIPE_LABELS)) == 24
    assert {"N", "100\u00a0m", "Tank", "Pressure (m)"} <= set(texts(sheet, layers.LEGEND))


@pytest.mark.parametrize("seed", range(2))
def test_labels_never_overlap_in_a_tangle_and_those_left_out_are_counted(seed):
    plan = town(12, jitter=140, seed=seed, node_ids=[f"Carrefour {n}" for n in range(144)])
    _, sheet = lay_out(report_of(plan), "en").sheets
    assert_legible(sheet)
    names = [text for text in texts(sheet, layers.NODE_LABELS) if text.startswith("Carrefour")]
    missing = 144 + 264 - len(names) - len(texts(sheet, layers.PIPE_LABELS))
    assert f"Labels left out for lack of room: {missing}." in texts(sheet)


def test_a_large_network_is_cut_into_sheets_that_lose_nothing():
    plan = town(12)
    plan.x = [x + 5000 * (n % 12 // 6) for n, x in enumerate(plan.x)]  # two districts
    _, key, *tiles = lay_out(report_of(plan), "en").sheets
    assert len(tiles) > 1
    assert texts(key, layers.JOINS) == [str(3 + rank) for rank in range(len(tiles))]
    assert "Joins drawing 4" in texts(tiles[0])
    assert sum(map(drawn_length, tiles)) == pytest.approx(264 * 100 + 12 * 5000)
    names = [text for tile in tiles for text in texts(tile, layers.NODE_LABELS) if text[0] == "N"]
    assert sorted(names) == sorted(plan.node_ids)
    for sheet in (key, *tiles):
        assert_legible(sheet)


def test_far_flung_nodes_make_a_bounded_number_of_sheets():
    plan = town(4, spacing=10)
    plan.x[-1] += 5e6
    plan.y[-1] += 5e6
    assert len(lay_out(report_of(plan), "en").sheets) <= plan_cuts.MOST_TILES + 2


def test_past_the_limit_a_network_has_only_its_general_view(monkeypatch):
    monkeypatch.setattr(plan_cuts, "MOST_DETAILED", 400)
    _, sheet = lay_out(report_of(town(12)), "en").sheets
    assert drawn_length(sheet) == pytest.approx(264 * 100)
    assert texts(sheet, layers.NODE_LABELS, layers.PIPE_LABELS) == ["N0"]  # the tank
    assert "only the pipes and the structures" in " ".join(texts(sheet))


def test_a_diagram_has_no_scale_no_north_and_no_real_coordinates():
    drawings = lay_out(report_of(town(3, spacing=1e-4, origin=(0, 0), to_scale=False)), "fr")
    assert drawings.sheets[1].scale == "Sans échelle"
    assert "N" not in texts(drawings.sheets[1])
    assert not drawings.surveys
    assert_legible(drawings.sheets[1])


@pytest.mark.parametrize("plan", [town(1), town(3, spacing=0)], ids=["one node", "one place"])
def test_a_degenerate_plan_is_still_drawn(plan):
    assert_legible(lay_out(report_of(plan), "en").sheets[1])


def test_a_network_is_drawn_again_only_if_its_sizes_differ():
    bare, resized = town(2, link_captions=[]), town(2, link_captions=["Ø160"] * 4)
    sheets = lay_out(report_of(bare, town(2), town(2, node_themes=[]), resized), "en").sheets
    assert [sheet.subject for sheet in sheets[1:]] == ["Sheet 2", "Sheet 4"]


def test_only_a_sketch_in_metres_is_drawn_and_its_marks_are_explained():
    shapes = [Shape(form="rectangle", points=[(0, 0), (40, 15)], label="1")]
    names = [text_column("No.", ["1"]), text_column("Name", [Text("Basin", "Bassin")])]
    layout = [Table(title="", columns=names), Sketch(title="Site", shapes=shapes, to_scale=True)]
    _, sheet = lay_out(report_of(layout, Sketch(title="Idea", shapes=shapes)), "fr").sheets
    assert sheet.scale == "1/200"
    assert math.dist(*strokes(sheet, layers.STRUCTURES)[0].points[:2]) == pytest.approx(200)
    assert "Bassin" in texts(sheet, layers.LEGEND)


def test_the_list_names_every_drawing_and_those_past_the_limit():
    mains = [main([0, 20 + n], [5, 6], title=f"Main {n}") for n in range(145)]
    listed, *sheets = lay_out(report_of(*mains), "en").sheets
    assert len(sheets) + 1 == drawing_set.MOST_SHEETS
    assert {sheet.title for sheet in sheets} <= set(texts(listed))
    assert "Not drawn (6): Main 139," in " ".join(texts(listed))
    assert_legible(listed)


def test_nothing_to_draw_is_refused():
    with pytest.raises(InputError, match="nothing to draw"):
        lay_out(report_of(), "en")


@pytest.mark.parametrize("value", [1e300, math.nan])
def test_an_impossible_coordinate_is_refused_by_name(value):
    with pytest.raises(InputError, match="“Town” cannot be drawn"):
        lay_out(report_of(town(2, x=[0, 1, 2, value])), "en")


def test_themes_with_a_symbol_are_written_on_the_plan_and_explained():
    def theme(label, symbol, values):
        return Theme(label=label, symbol=symbol, unit="m", values=values, breaks=[], decimals=1)

    nodes = [theme("Head", "", [9.0] * 4), theme("Ground", "GL", [1.0, 2.0, 3.0, 4.0])]
    plan = town(2, node_themes=nodes, link_themes=[theme("Length", "L", [100.0] * 4)])
    sheet = lay_out(report_of(plan), "en").sheets[1]
    assert_legible(sheet)
    written = [text.replace("\u00a0", " ") for text in texts(sheet)]
    assert written.count("L 100.0 m") == 4
    assert {"GL 1.0 m", "GL 4.0 m", "GL: ground (m).", "L: length (m)."} <= set(written)
    assert "9.0 m" not in written
