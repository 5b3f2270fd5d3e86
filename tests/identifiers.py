"""A project with one of everything, for tests that walk every route."""

import gzip
from collections import namedtuple

from django.urls import get_resolver, reverse

from projects.accounts.invitations import invite
from projects.models import Background, Role
from projects.study.projects import create_project
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet
from reports.models import CheckAcceptance
from reports.study.revisions import create_link
from tests.support import load_case

# Route arguments that are not a project's own rows.
WORDS = {
    "kind": "network",
    "table": "nodes",
    "table_name": "nodes",
    "row_id": "1",
    "name": "head-loss",
    "key": "x",
    "secret": "x",
    "uidb64": "x",
    "token": "x",
    "token_id": 1,
    "user_id": 1,
    "number": 1,
}
# What some routes need besides, to find something.
_KEYS = {"report-chapter": "purpose", "revision-file": "pdf"}
_SHEETS = {
    **dict.fromkeys(("quantity-lines", "quantity-terms"), "quantities"),
    **dict.fromkeys(("estimate-prices", "sheet-preview"), "estimate"),
    "sewer-swmm": "sewer-check",
    "sizing-designs": "network-sizing",
}
_QUERIES = {
    **dict.fromkeys(("dataset-export", "layers-export", "results-export"), "as=.xlsx"),
    "dataset-map-frame": "x=0&y=0",
    "sheet-sources": "input=demand_factor",
}
Route = namedtuple("Route", "name arguments")


def routes(patterns=None, namespace=""):
    for item in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(item, "url_patterns"):
            yield from routes(
                item.url_patterns, f"{item.namespace}:" if item.namespace else namespace
            )
        else:
            yield Route(namespace + item.name, list(item.pattern.converters))


def address(route, project, identifiers):
    """The route on the things of a furnished project. `identifiers` may name another project."""
    name = route.name.removeprefix("api:")
    values = {**WORDS, "key": _KEYS.get(name, "x"), "project_id": project.pk, **identifiers}
    if name in _SHEETS:
        values["sheet_id"] = project.sheets.filter(calculation=_SHEETS[name]).first().pk
    path = reverse(route.name, kwargs={argument: values[argument] for argument in route.arguments})
    return f"{path}?{_QUERIES[name]}" if name in _QUERIES else path


def furnished_project(owner):
    """The project, and each kind of identifier that a route under it takes."""
    project = create_project(owner, name="Furnished")
    variant = project.variants.get()
    sheet = create_sheet(variant, "network", owner, inputs=load_case("network-loop-6")["inputs"])
    for kind in Background.Kind:
        Background.objects.create(dataset=sheet.dataset, kind=kind, content=gzip.compress(b"{}"))
    run = compute_sheet(project, sheet, owner)
    for calculation in ("quantities", "estimate"):
        compute_sheet(project, create_sheet(variant, calculation, owner), owner)
    create_sheet(variant, "sewer-check", owner)
    create_sheet(variant, "network-sizing", owner, dataset=sheet.dataset, inputs={"seconds": 1})
    variant.report_images.create(number=1, format="png", width_px=1, height_px=1, content=b"PNG")
    invite(owner, project=project, role=Role.VIEWER)
    revision = project.revisions.create(
        letter="A", variant_name="Base", language="fr", date=project.created_at.date(), figures=[]
    )
    revision.files.create(format="pdf", size=4, content=b"%PDF")
    build = variant.report_builds.create(
        language="fr", formats=["pdf"], status="done", content=b"%PDF"
    )
    acceptance = CheckAcceptance.objects.create(
        sheet=sheet, key="x", reason="Why", accepted={"key": "x", "label": "", "status": "fail"}
    )
    return project, {
        "revision_id": revision.pk,
        "link_id": create_link(revision, owner)[0].pk,
        "build_id": build.pk,
        "acceptance_id": acceptance.pk,
        "variant_id": variant.pk,
        "sheet_id": sheet.pk,
        "dataset_id": sheet.dataset_id,
        "run_id": run.pk,
        "change_id": project.changes.first().pk,
        "member_id": project.memberships.get().pk,
        "invitation_id": project.invitations.get().pk,
    }
