"""The tutorial's tables, followed as written, lead to a cost."""

import re
from textwrap import dedent

import pytest

from calcnote.registry import get_calculation
from projects.datasets import KINDS, replace_content
from projects.study.blueprints import apply_template
from projects.study.graph import Study
from projects.study.scheduling import recompute
from projects.study.sheets import update_sheet
from projects.tables import read_table, split_text
from tests.support import ROOT


@pytest.mark.parametrize(
    ("page", "language"), [("first-study.md", "en"), ("first-study.fr.md", "fr")]
)
def test_the_first_study_reaches_its_cost(project, variant, owner, page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"```text\n(.*?)```", text, re.DOTALL)
    tables = KINDS["network"].tables
    models = (
        tables["nodes"].row,
        tables["pipes"].row,
        get_calculation("main-route").fields["survey"].row,
    )
    nodes, pipes, survey = (
        read_table(model, split_text(dedent(block)), language).rows
        for model, block in zip(models, blocks, strict=True)
    )
    apply_template(variant, "town-supply", owner)
    replace_content(variant.datasets.get(), {"nodes": nodes, "pipes": pipes}, owner)
    typed = {
        "population": {"population": 8000},
        "main-route": {"suction_level_m": 90, "survey": survey},
        "economic-diameter": {},
    }
    for calculation, inputs in typed.items():
        sheet = variant.sheets.get(calculation=calculation)
        proposed = {
            name: item.spec.initial
            for name, item in sheet.definition.fields.items()
            if item.required
        }
        update_sheet(project, sheet, owner, None, inputs=proposed | sheet.inputs | inputs)
    recompute(project, variant.pk, owner)
    entries = Study(project, variant.pk).in_reading_order
    assert [entry.sheet.calculation for entry in entries if not entry.fresh] == []
    assert variant.sheets.get(calculation="water-cost").result.outputs
    by_kind = {entry.sheet.calculation: entry for entry in entries}
    for quoted in ("population", "storage"):
        assert f"{by_kind[quoted].key_figure.number:,.0f}".replace(",", " ") in text
    assert by_kind["network"].failed_checks == 1
    # The tank stands where the network's table and the main's survey put it.
    floor_m = by_kind["tank-levels"].key_figure.number
    assert nodes[0]["head_m"] == survey[-1]["ground_m"] == pytest.approx(floor_m, abs=0.5)
