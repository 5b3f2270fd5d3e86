"""Files are read out of the web server, and only once."""

import os
import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calcnote import InputError
from hydraulics.formats.completing import WATER
from projects.geodata import importing, readers
from tests.geodata.support import DEFAULTS, imported, street_plan, survey


def test_a_reader_that_crashes_or_hangs_is_replaced(monkeypatch):
    with pytest.raises(InputError, match="Reading these files failed"):
        readers.in_reader(os._exit, 1)
    first = readers.in_reader(os.getpid)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="was stopped"):  # noqa: PT012
        patch.setattr(readers, "MOST_SECONDS", 0)
        readers.in_reader(time.sleep, 600)
    assert readers.in_reader(os.getpid) not in (first, os.getpid())


def test_each_change_of_option_gives_what_a_fresh_import_would(monkeypatch):
    files = [street_plan(), survey()]
    changes = [
        {"source_node": "N3", "source_head_m": 950},
        {"diameter_mm": 80},
        {"drawing_unit": "ft", "epsg": 32631},
        {"tolerance_m": 0.1},
        {},
    ]
    fresh = [imported(*files, **change) for change in changes]
    importer = importing.Importer(files)
    for change, expected in zip(changes, fresh, strict=True):
        outcome = importer.run(WATER, WATER.options(**DEFAULTS | change), {}, None, "fr")
        assert (outcome.network, outcome.epsg) == (expected.network, expected.epsg)
        assert outcome.draft.warnings == expected.draft.warnings
        monkeypatch.setattr(importing, "read_layers", pytest.fail)


def test_files_are_kept_for_the_user_who_sent_them(owner_client, client, editor, project, variant):
    url = reverse("import-new", args=[project.pk, variant.pk, "network"])
    first = owner_client.post(url, {"file": SimpleUploadedFile(*street_plan())})
    again = {"kept": first.context["kept"], "tolerance_m": "0,1"}
    assert owner_client.post(url, again).context["preview"]["after"]["links"] == 13
    client.force_login(editor)
    assert client.post(url, again).status_code == 204
