"""The examples, from their inputs to their documents."""

import re
import subprocess
import sys

import pytest
from django.utils import translation

from calcnote import Locale
from config.cli import main
from projects.exchange.files import export_project
from projects.study.blueprints import create_example
from projects.study.scheduling import recompute
from projects.study.sheets import update_sheet
from reports.drawings.drawing_set import lay_out
from reports.html.report import report_html
from reports.pdf import render
from reports.study.compose import variant_report
from reports.study.editing import update_settings
from tests.reports.drawings.specimens import assert_legible, texts
from tests.reports.study.reading import pdf_pages, plain_text, squeezed
from tests.support import ROOT, load_case
from tests.test_cases import assert_matches

# Words that only one of the two languages uses.
FOREIGN = {
    "fr": r"\b(the|and|with|of|is|are|for|from|each|flow|pipe|check|cost|water)\b",
    "en": r"\b(les|des|une|est|sont|pour|avec|dans|débit|conduite|vérifié|coût|eau)\b",
}


def results(variant, calculation):
    return variant.sheets.get(calculation=calculation).result.note_data["results"]


def assert_gives(variant, case_name, calculation=None):
    case = load_case(case_name)
    assert_matches(results(variant, calculation or case["calculation"]), case["expected"], case)


def assert_gives_once_reset(sheet, case_name, *departures):
    """The sheet's inputs give the case, once those named are set back to the case's own."""
    case = load_case(case_name)
    inputs = sheet.result.inputs | {name: case["inputs"].get(name) for name in departures}
    inputs = {name: value for name, value in inputs.items() if value is not None}
    assert_matches(sheet.definition.run(inputs).results, case["expected"], case)


def assert_translated(variant, language):
    report = variant_report(variant, language)
    text = plain_text(report_html(report, language))
    for sheet in lay_out(report, language).sheets:
        assert_legible(sheet)
        text += " " + " ".join(texts(sheet) + texts(sheet.title_block))
    assert not re.findall(rf".{{,30}}{FOREIGN[language]}", text, re.IGNORECASE)
    assert not re.findall(r"\{\w+\}|Text\(|Quantity\(|\bNone\b|\bnan\b|¤", text)


def example(key, owner, language):
    with translation.override(language):
        return list(create_example(key, owner).variants.all())


def test_bordj_gives_its_cases_and_a_new_population_reaches_the_pdf(owner):
    drawn, variant = example("bordj", owner, "fr")
    for case in ("demand-bordj", "storage-bordj", "network-bordj"):
        assert_gives(variant, case)
    assert_gives(drawn, "sewer-check-bordj")
    assert_gives(drawn, "activated-sludge-bordj", "treatment-plant")
    # The case has prices of its own, and neither intermediate manholes nor a price for them.
    prices = (
        "candidates",
        "excavation_per_m3",
        "trench_extra_width_m",
        "price_list",
        "price_manholes",
    )
    layout = ("max_depth_m", "max_spacing_m", "intermediate_drops", "match_crowns")
    designed = variant.sheets.get(calculation="sewer-design")
    assert_gives_once_reset(designed, "sewer-design-bordj", "rain_l_s_ha", *prices, *layout)
    assert_translated(variant, "fr")

    watched = {
        ("storage", "required_m3"): 0,
        ("network", "total_demand_l_s"): 2,
        ("sewer-design", "outfall.dry_weather_l_s"): 1,
        ("treatment-plant", "capacity_pe"): 0,
        ("estimate", "total"): 2,
    }

    def figures():
        notes = {sheet.calculation: sheet.result.note for sheet in variant.sheets.all()}
        return {key: float(notes[key[0]].result(key[1])) for key in watched}

    before, sheet = figures(), variant.sheets.get(calculation="population")
    update_sheet(variant.project, sheet, owner, None, inputs=sheet.inputs | {"dwellings": 6000})
    recompute(variant.project, variant.pk, owner)
    update_settings(variant, None, detail="none", omitted_variants=[drawn.name])
    pages = pdf_pages(render(variant_report(variant, "fr"), "fr"))
    printed = squeezed("".join(pages))
    for key, value in figures().items():
        assert value > before[key], key
        assert squeezed(Locale("fr").number(value, watched[key])) in printed, key
    assert all(
        title in pages[2] for title in ("Le besoin", "Les ouvrages", "Le coût", "points ouverts")
    )
    assert "2 Objet de l’étude" in pages[3][:150]  # the summary took one page


def test_guelma_gives_its_cases_in_english(owner):
    (variant,) = example("guelma", owner, "en")
    assert_gives(variant, "demand-guelma")
    # The example takes its flow from the demand and its lift from the levels of the works.
    main = variant.sheets.get(calculation="economic-diameter", name__startswith="SP1")
    assert_gives_once_reset(
        main, "economic-diameter-guelma", "flow_l_s", "static_head_m", "tappings"
    )
    assert_translated(variant, "en")


def test_chichaoua_costs_what_its_case_does_on_screen_in_the_api_and_in_the_pdf(
    owner, api, owner_client
):
    (variant,) = example("chichaoua", owner, "en")
    assert_translated(variant, "en")
    assert_gives(variant, "water-cost-chichaoua")
    update_settings(variant, None, phase="aps")
    project = f"/projects/{variant.project_id}/"
    run = variant.sheets.get(calculation="water-cost").result_id
    cost = api.get(f"/api/v1{project}runs/{run}/results/").json()["results"]
    report = f"{project}variants/{variant.pk}/report/"
    built = api.post(f"/api/v1{report}drafts/", {"language": "en"}).json()
    paper = squeezed("".join(pdf_pages(api.get(built["file"]).content)))
    screen = squeezed(plain_text(owner_client.get(f"{report}read/?lang=en").text))
    for key in ("cost_per_m3", "levelised_cost_per_m3"):
        assert f"{cost[key]:.2f}MAD/m³" in paper
        assert f"{cost[key]:.2f}MAD/m³" in screen
    for line in api.get(f"/api/v1{report}checks/").json()["results"]:
        row = squeezed(re.sub(r" \(limit:|\)( at |$)", "", line["comparison"]))
        assert row in paper
        assert row in screen
    numbers = r"(?:Table|Figure)\d+"
    assert set(re.findall(numbers, paper)) == set(re.findall(numbers, screen))


def test_the_command_reports_on_an_exported_project_with_nothing_set_up(town, tmp_path):
    update_settings(town.variant, None, office="Office of the export")
    town.set_population(4000, compute=False)
    (tmp_path / "town.foggara").write_bytes(export_project(town.project))
    command = [sys.executable, "-m", "config", "report", tmp_path / "town.foggara"]
    subprocess.run([*command, "--out", tmp_path / "a.pdf", "--phase", "aps"], cwd=ROOT, check=True)
    pages = pdf_pages((tmp_path / "a.pdf").read_bytes())
    assert "Office of the export" in pages[0]
    assert "5 940 people" in pages[2]
    assert "Out of date" not in pages[0]


@pytest.mark.parametrize(("out", "cause"), [("a.txt", "must end with"), ("no/a.pdf", "no")])
def test_the_command_refuses_a_bad_target_before_any_work(tmp_path, capsys, out, cause):
    assert main(["report", "bordj", "--out", str(tmp_path / out)]) == 2
    assert cause in capsys.readouterr().err
