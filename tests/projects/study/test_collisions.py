"""Colleagues who edit, compute, copy and delete in one project at the same moment."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from rest_framework.test import APIClient

from projects.models import Run, Sheet
from projects.models.runs import PENDING
from projects.study import sources
from projects.study.scheduling import compute_sheet, recompute
from projects.study.sheets import create_sheet, delete_sheet, update_sheet
from tests.support import load_case, unavailable

COLLEAGUES, STEPS = 6, 30 if os.environ.get("THOROUGH") else 14


@pytest.fixture
def on_postgresql(transactional_db):
    if connection.vendor != "postgresql":
        unavailable("needs PostgreSQL: set DATABASE_URL")


def work(project, owner, kept, seed):
    """The statuses of a seeded series of requests, aimed at what the others are working on."""
    client, chance = APIClient(), random.Random(seed)
    client.force_authenticate(owner)
    statuses = []
    try:
        for _ in range(STEPS):
            sheet = chance.choice(project.sheets.order_by("-pk")[:7])
            here, variant = f"sheets/{sheet.pk}/", f"variants/{sheet.variant_id}/"
            requests = [
                ("post", f"{here}runs/", {}),
                ("post", f"{variant}recompute/", {}),
                ("patch", here, {"inputs": {"people": chance.randint(1, 9999)}}),
                ("post", "variants/", {"name": "Copy", "copy_of": sheet.variant_id}),
                ("post", f"{variant}sheets/", {"calculation": "toy-tank"}),
                ("post", f"runs/{sheet.last_run_id}/cancel/", {}),
                ("patch", f"datasets/{sheet.dataset_id}/", {"name": f"N{seed}"}),
            ]
            if sheet.variant_id != kept.pk:
                network = f"datasets/{sheet.dataset_id}/?with_sheets=true"
                undo = f"history/{project.changes.order_by('pk').last().pk}/restore/"
                requests += [
                    ("delete", path, {}) for path in (f"{here}?unlink=1", variant, network)
                ]
                requests += [("delete", variant, {}), ("post", undo, {})]
            method, path, body = chance.choice(requests)
            url = f"/api/v1/projects/{project.pk}/{path}"
            statuses.append(getattr(client, method)(url, body, format="json").status_code)
    finally:
        connection.close()
    return statuses


@pytest.mark.services
def test_no_request_fails_or_deadlocks_and_no_run_is_left(
    on_postgresql, chain, project, variant, owner, caplog
):
    create_sheet(variant, "network", owner, inputs=load_case("network-loop-6")["inputs"])
    with ThreadPoolExecutor(COLLEAGUES) as pool:
        done = pool.map(lambda seed: work(project, owner, variant, seed), range(COLLEAGUES))
        statuses = {status for series in done for status in series}
    assert {200, 201, 202} <= statuses <= {200, 201, 202, 204, 400, 404, 409}
    assert "deadlock" not in caplog.text
    assert not Run.objects.filter(status__in=PENDING).exists()
    recompute(project, variant.pk, owner)
    assert not {"out-of-date", "running", "error"} & set(chain.states().values())


def test_computing_a_sheet_that_was_just_deleted_is_a_conflict(api, chain, project, monkeypatch):
    def overtaken(project, sheet, user):
        delete_sheet(project, Sheet.objects.get(pk=sheet.pk), user)
        return compute_sheet(project, sheet, user)

    monkeypatch.setattr("projects.api.runs.compute_sheet", overtaken)
    answer = api.post(f"/api/v1/projects/{project.pk}/sheets/{chain.bill.pk}/runs/")
    assert answer.status_code == 409
    assert "at the same moment" in answer.json()["detail"]


def test_a_run_whose_inputs_cannot_be_read_fails_rather_than_waits(
    chain, project, owner, monkeypatch
):
    update_sheet(project, chain.town, owner, None, inputs={"people": 1})
    monkeypatch.setattr(sources.Resolution, "load", lambda _: {}["missing"])
    run = compute_sheet(project, chain.town, owner)
    assert (run.status, "KeyError" in str(run.causes)) == ("failed", True)
