"""A damaged file is read or refused with a cause. With `THOROUGH=1`, a hundred times as many."""

import copy
import io
import json
import os
import random
import re
import zipfile

import pytest
from django.db import transaction
from django.urls import reverse

from calcnote import InputError, Locale
from calcnote.files import read_json
from projects.datasets import KINDS, create_dataset
from projects.datasets.content import normalised
from projects.datasets.files import export_dataset, read_upload
from projects.exchange.files import dump_project, import_project
from projects.study.projects import create_project
from projects.study.scheduling import recompute
from projects.study.sheets import create_sheet
from tests.support import ROOT, load_case

ROUNDS = 2000 if os.environ.get("THOROUGH") else 20
CASES = {"network": "network-loop-6", "sewer": "sewer-check-bordj"}
WORDS = [
    *b'0 -1 1e308 -1e308 1e-320 1e999 nan inf * ; [ ] " , 1:2:3:4 99999:99 -0:30 1_0 0x10'.split(),
    *(b"", b"\n", b"\0", b"\xff", b"9" * 400, b"9" * 5000, "²".encode(), "٣".encode()),
]
VALUES = [
    *(None, True, 0, -1, 2**63, 10**400, 1e308, float("nan"), float("inf")),
    *("", "x", "\0", "\ud800", "{x}", "{", "x" * 6000, "0001-01-01T00:00:00+23:00"),
    *([], [[]], [None], {}, {"": {}}),
]


def damaged_text(content, chance):
    """Replace, drop or move a few words or lines, or cut the end off."""
    for _ in range(chance.randint(1, 3)):
        pieces = re.split(chance.choice([rb"(\n)", *[rb'([\s;,"<>]+)'] * 4]), content)
        at, other = (chance.randrange(0, len(pieces), 2) for _ in range(2))
        if chance.random() < 0.05:
            del pieces[at + 1 :]
        else:
            pieces[at] = chance.choice([pieces[other], chance.choice(WORDS)])
        content = b"".join(pieces)
    return content


def damaged_json(content, chance):
    """Go down to a random depth, and replace or drop what is there."""
    parent = document = json.loads(content)
    while True:
        keys = list(parent if isinstance(parent, dict) else range(len(parent)))
        deep = [key for key in keys if parent[key] and isinstance(parent[key], dict | list)]
        if not deep or chance.random() < 0.15:
            break
        parent = parent[chance.choice(deep)]
    key = chance.choice(keys)
    if chance.random() < 0.15:
        del parent[key]
    else:
        parent[key] = copy.deepcopy(chance.choice([*VALUES, parent[chance.choice(keys)]]))
    return json.dumps(document).encode()


def damaged_archive(content, chance):
    if chance.random() < 0.3:
        at = chance.randrange(len(content))
        return content[:at] + chance.randbytes(1) + content[at + 1 :]
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        chosen = chance.choice([name for name in old.namelist() if name.startswith("xl/")])
        for name in old.namelist():
            member = old.read(name)
            new.writestr(name, damaged_text(member, chance) if name == chosen else member)
    return packed.getvalue()


DAMAGE = {"inp": damaged_text, "csv": damaged_text, "json": damaged_json, "xlsx": damaged_archive}


def assert_read_or_refused(read, sample, damage, folder):
    read(sample)
    faults = {}
    for seed in range(ROUNDS):
        content = damage(sample, random.Random(seed))
        try:
            read(content)
        except InputError as error:
            error.describe(Locale("fr"))  # its words must print too
        except Exception as error:
            where = pytest.ExceptionInfo.from_exception(error).traceback
            ours = [f"{e.path}:{e.lineno + 1}" for e in where if str(e.path).startswith(str(ROOT))]
            (folder / str(seed)).write_bytes(content)
            faults.setdefault(ours[-1], f"{error!r:.200} on {folder / str(seed)}")
    assert not faults, json.dumps(faults, indent=1)


def stored(variant, kind):
    given = load_case(CASES[kind])["inputs"]
    names = {*KINDS[kind].tables, *KINDS[kind].settings}
    return create_dataset(variant, kind, kind, None, {k: v for k, v in given.items() if k in names})


@pytest.mark.parametrize("form", DAMAGE)
@pytest.mark.parametrize("kind", CASES)
def test_a_damaged_network_file(variant, tmp_path, kind, form):
    table = next(iter(KINDS[kind].tables))
    sample = export_dataset(stored(variant, kind), form, Locale("fr"), table).content
    if (kind, form) == ("network", "inp"):
        sample = (ROOT / "tests/hydraulics/files/everything.inp").read_bytes()

    def read(content):
        upload = read_upload(KINDS[kind], [(f"{table}.{form}", content)], "fr")
        json.dumps(normalised(KINDS[kind], upload.content), allow_nan=False)

    assert_read_or_refused(read, sample, DAMAGE[form], tmp_path)


def test_a_damaged_export_is_refused_or_its_pages_open(owner, owner_client, tmp_path):
    project = create_project(owner, name="Town")
    variant = project.variants.get()
    for case in map(load_case, ("network-loop-6", "demand-bordj", "storage-bordj")):
        create_sheet(variant, case["calculation"], owner, inputs=case["inputs"])
    recompute(project, variant.pk, owner)

    @transaction.atomic
    def read(content):
        copied = import_project("town.foggara", content, owner)
        pages = [item.get_absolute_url() for item in [*copied.variants.all(), *copied.sheets.all()]]
        for page in [*pages, f"/projects/{copied.pk}/history/"]:
            assert owner_client.get(page).status_code == 200
        transaction.set_rollback(True)

    sample = dump_project(project).model_dump_json().encode()
    assert_read_or_refused(read, sample, damaged_json, tmp_path)


def test_an_export_whose_result_holds_nan_is_refused(owner, project, variant):
    create_sheet(variant, "head-loss", owner, inputs=load_case("head-loss-colebrook")["inputs"])
    recompute(project, variant.pk, owner)
    document = dump_project(project).model_dump(mode="json")
    document["variants"][0]["sheets"][0]["result"]["inputs"]["length_m"] = float("nan")
    with pytest.raises(InputError, match=r"result\.inputs\.length_m"):
        import_project("town.foggara", json.dumps(document).encode(), owner)


@pytest.mark.parametrize("instant", ["0001-01-01T00:00:00+23:00", "9999-12-31T23:00:00-23:00"])
def test_an_export_dated_at_the_calendars_end_is_refused(owner, project, variant, instant):
    create_sheet(variant, "head-loss", owner)
    document = dump_project(project).model_dump(mode="json")
    document["history"][0]["at"] = instant
    with pytest.raises(InputError, match=r"history\.0\.at"):
        import_project("town.foggara", json.dumps(document).encode(), owner)


@pytest.mark.parametrize(("content", "cause"), [(b" \n", "is empty"), (b"[1,\n]", "the comma")])
def test_the_usual_slips_in_json_are_named(content, cause):
    with pytest.raises(InputError, match=cause):
        read_json(content)


def test_a_form_sent_to_a_page_that_reads_json_is_refused(owner_client, project, variant):
    url = reverse("dataset-map-save", args=[project.pk, stored(variant, "network").pk])
    assert owner_client.post(url, {"version": 1}).status_code == 415
