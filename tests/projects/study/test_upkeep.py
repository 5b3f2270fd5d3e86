from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from calcnote import InputError
from projects.models import Project, Run, Sheet, Variant
from projects.study.projects import delete_project, purge_deleted_projects
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from projects.study.variants import create_variant
from tests.projects.study.toys import during_tank


def test_only_an_owner_recovers_a_deleted_project(client, chain, project, owner, editor):
    delete_project(project)
    purge_deleted_projects()
    url = reverse("project-recover", args=[project.pk])
    client.force_login(editor)
    assert client.post(url).status_code == 404
    client.force_login(owner)
    assert url in client.get("/").text
    assert client.post(url, follow=True).status_code == 200
    assert set(chain.states().values()) == {"current"}


def test_a_project_deleted_long_ago_is_purged(chain):
    Project.objects.update(deleted_at=timezone.now() - timedelta(days=31))
    purge_deleted_projects()
    assert not any(model.objects.exists() for model in (Project, Sheet, Run))


def test_a_failed_run_is_listed_until_it_is_computed_again(
    client, api, chain, project, owner, outsider
):
    during_tank.append(lambda _: {}["missing"])
    compute_sheet(project, chain.tank, owner)
    retry = reverse("sheet-compute", args=[project.pk, chain.tank.pk])
    client.force_login(outsider)
    assert "badge failed" not in client.get(reverse("jobs")).text
    outsider.is_superuser = True
    outsider.save()
    seen = client.get(reverse("jobs")).text
    assert ("badge failed" in seen, project.name in seen, "KeyError" in seen) == (
        True,
        False,
        False,
    )
    client.force_login(owner)
    assert retry in client.get(reverse("jobs")).text
    client.post(retry)
    assert api.get("/api/v1/jobs/").json()["count"] == 0


def test_a_study_stops_growing_at_its_stated_limits(project, variant, owner):
    project.variants.bulk_create(Variant(project=project, name=str(n)) for n in range(99))
    with pytest.raises(InputError, match="at most 100 variants"):
        create_variant(project, owner, "More")
    Sheet.objects.bulk_create(
        Sheet(project=project, variant=variant, calculation="toy-town") for _ in range(500)
    )
    with pytest.raises(InputError, match="at most 500 sheets"):
        create_sheet(variant, "toy-town", owner)
