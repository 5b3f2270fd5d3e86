"""Every page, and API route that reads, takes as many queries on a study ten times the size."""

import re
from collections import Counter

from django.db import connection
from django.test.utils import CaptureQueriesContext

from projects.accounts.invitations import invite
from projects.accounts.tokens import create_token
from projects.datasets import read_content, replace_content
from projects.models import Role, Run, User
from projects.study.differences import MOST_COMPARED
from projects.study.projects import create_project, delete_project
from projects.study.scheduling import recompute
from projects.study.sheets import create_sheet
from projects.study.variants import create_variant
from reports.study.revisions import create_link
from tests.identifiers import address, furnished_project, routes
from tests.support import load_case

# Downloads are not pages: an export reads the tables of each network.
FILES = re.compile("schema|export|pdf")


def grow(project, owner, numbers):
    """For each number, one more of all that a page may list."""
    variant = project.variants.first()
    network = variant.sheets.first()
    content = read_content(network.dataset)
    for number in numbers:
        name = f"more{number}"
        project.memberships.create(user=User.objects.create_user(name), role=Role.EDITOR)
        invite(owner, project=project, role=Role.VIEWER)
        create_token(owner, name)
        create_project(owner, name=name)
        delete_project(create_project(owner, name=name))
        project.revisions.create(
            letter=str(number), language="fr", date=project.created_at.date(), figures=[]
        )
        variant.report_builds.create(user=owner, language="fr", formats=["pdf"], status="failed")
        variant.report_images.create(
            number=number + 2, format="png", width_px=1, height_px=1, content=b"PNG"
        )
        create_variant(project, owner, name)
        create_link(project.revisions.first(), owner)
        create_sheet(variant, "demand", owner, inputs=load_case("demand-bordj")["inputs"])
        create_sheet(variant, "storage", owner)
        create_sheet(variant, "network", owner, inputs=load_case("network-loop-6")["inputs"])
        Run.objects.create(sheet=network, user=owner, status="failed")
        content["nodes"].append({"id": name, "elevation_m": 0})
        content["pipes"].append(content["pipes"][0] | {"id": name, "to": name})
    replace_content(network.dataset, content, owner)
    recompute(project, variant.pk, owner)


def queries(client, urls):
    counted = {}
    for url in urls:
        with CaptureQueriesContext(connection) as captured:
            client.get(url)
        counted[url] = Counter(query["sql"][:70] for query in captured)
    return counted


def test_no_page_takes_more_queries_as_the_study_grows(owner, owner_client):
    project, identifiers = furnished_project(owner)
    urls = [
        address(route, project, identifiers) for route in routes() if not FILES.search(route.name)
    ]
    for number in range(MOST_COMPARED):  # a comparison reads each of the variants that it shows
        create_variant(project, owner, f"compared{number}")
    grow(project, owner, range(1))
    small = queries(owner_client, urls)
    grow(project, owner, range(1, 10))
    large = queries(owner_client, urls)
    grown = [
        f"{url} {dict(large[url] - small[url])}"
        for url in urls
        if large[url].total() > small[url].total()
    ]
    assert not grown, "\n".join(grown)
