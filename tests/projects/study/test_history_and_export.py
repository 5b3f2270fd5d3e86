import io
import json
import zipfile

import pytest

from calcnote import InputError, Locale
from projects.exchange.files import dump_project, export_project, import_project
from projects.history.describing import describe
from projects.history.restoring import restore
from projects.models import Project
from projects.study.graph import Study
from projects.study.projects import change_rules
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet, delete_sheet, update_sheet
from projects.study.variants import create_variant, delete_variant
from tests.support import load_case


def test_the_history_tells_who_changed_what(chain, project, editor):
    update_sheet(project, chain.town, editor, None, inputs={"people": 6000.5})
    change = project.changes.first()
    lines = [[Locale("fr").value(part) for part in line] for line in describe(change)]
    assert (change.author, lines) == (
        "editor",
        [["People", "5\u202f000\xa0hab", "6\u202f000,5\xa0hab"]],
    )


def test_undoing_a_change_keeps_later_edits_of_other_inputs(chain, project, owner):
    update_sheet(project, chain.town, owner, None, inputs={"people": 6000, "kind": "village"})
    change = project.changes.first()
    update_sheet(project, chain.town, owner, None, inputs=chain.town.inputs | {"area_ha": 3})
    restore(project, change, owner)
    assert chain.entries()["Town"].sheet.inputs == {"people": 5000, "area_ha": 3}


def test_a_deleted_sheet_and_the_links_to_it_come_back(chain, project, owner):
    delete_sheet(project, chain.town, owner, unlink=True)
    restore(project, project.changes.first(), owner)
    assert chain.entries()["Need"].resolution.sources["people"].origin == "linked"


def test_a_value_typed_since_the_deletion_is_not_linked_again(chain, project, owner):
    delete_sheet(project, chain.town, owner, unlink=True)
    deletion = project.changes.first()
    chain.need.refresh_from_db()
    update_sheet(project, chain.need, owner, None, inputs={"people": 7000})
    restore(project, deletion, owner)
    need = chain.entries()["Need"]
    assert (need.resolution.sources["people"].origin, need.sheet.inputs) == (
        "typed",
        {"people": 7000},
    )


def test_the_history_names_the_cell_that_changed(chain, project, owner):
    for volume in (1, 2.5):
        items = [{"name": "a", "volume_m3": 9}, {"name": "b", "volume_m3": volume}]
        update_sheet(project, chain.bill, owner, None, inputs={"items": items})
    lines = [list(map(Locale("en").value, line)) for line in describe(project.changes.first())]
    assert lines == [["Items, row 2, Volume", "1\xa0m³", "2.5\xa0m³"]]


def test_a_rule_and_a_deleted_variant_come_back(chain, project, variant, owner):
    change_rules(project, owner, None, {"toy_ration_l_d": {"value": 1, "source": ""}})
    restore(project, project.changes.first(), owner)
    create_variant(project, owner, "Other")
    delete_variant(project, variant, owner)
    restore(project, project.changes.first(), owner)
    assert set(chain.states(project.variants.get(name="Base")).values()) == {"current"}


def test_the_last_variant_stays(project, variant, owner):
    with pytest.raises(InputError, match="at least one variant"):
        delete_variant(project, variant, owner)


def _by_name(project):
    """The exported document, with names in place of identifiers."""
    document = dump_project(project).model_dump(mode="json")
    for variant in document["variants"]:
        sheets = {sheet.pop("id"): sheet["name"] for sheet in variant["sheets"]}
        datasets = {dataset.pop("id"): dataset["name"] for dataset in variant["datasets"]}
        for sheet in variant["sheets"]:
            sheet["dataset"] = datasets.get(sheet["dataset"])
            sheet["links"] = {
                name: [sheets[to], path] for name, (to, path) in sheet["links"].items()
            }
    return document


def test_a_project_exports_and_imports_unchanged(chain, project, variant, owner, outsider):
    network = create_sheet(variant, "network", owner, inputs=load_case("network-loop-6")["inputs"])
    compute_sheet(project, network, owner)
    create_variant(project, owner, "برج", copy_of=variant)
    change_rules(project, owner, None, {"toy_ration_l_d": {"value": 120, "source": "CCTP"}})
    states = chain.states()
    imported = import_project("x.foggara", export_project(project), outsider)
    assert _by_name(imported) == _by_name(project)
    assert imported.memberships.get().user == outsider

    entries = Study(imported, imported.variants.first().pk).in_reading_order
    assert {entry.sheet.name: entry.state for entry in entries} == states


def _sheets(document):
    return document["variants"][0]["sheets"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda d: d.update(foggara_project=99), "later Foggara"),
        (lambda d: d.pop("foggara_project"), "not a project exported"),
        (lambda d: d.update(currency="dinar"), "bad value at currency"),
        (lambda d: _sheets(d)[0]["inputs"].update(people=-1), "Town: People"),
        (lambda d: _sheets(d)[0].update(calculation="gone"), "no calculation “gone”"),
        (lambda d: _sheets(d)[1]["links"].update(people=[0, "people"]), "no longer exists"),
        (lambda d: _sheets(d)[0]["links"].update(feedback_m3=[_sheets(d)[2]["id"], "v"]), "circle"),
        (lambda d: _sheets(d)[3]["result"]["note"].update(blocks=[1]), "Bill: its stored result"),
    ],
)
def test_a_damaged_export_is_explained_and_stores_nothing(chain, project, owner, damage, cause):
    with zipfile.ZipFile(io.BytesIO(export_project(project))) as archive:
        document = json.loads(archive.read("project.json"))
    damage(document)
    with pytest.raises(InputError, match=cause):
        import_project("x.json", json.dumps(document).encode(), owner)
    assert Project.objects.count() == 1
