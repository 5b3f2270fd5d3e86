"""Every route, page and API, as a stranger, an outsider, a viewer and an editor."""

import re

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from projects.models import Membership, Role, User
from projects.study.projects import create_project
from tests.identifiers import Route, address, furnished_project, routes

METHODS = ("get", "post", "put", "patch", "delete")
PUBLIC = {
    *("login", "logout", "invitation", "password-forgotten", "password-reset"),
    *("set_language", "healthz", "api:root", "api:schema", "api:docs", "api:token-from-password"),
    *("client-report", "client-file"),
}
VIEWERS_MAY_POST = {"member-leave"}
OWNERS_ONLY = {
    *("members", "member-role", "member-remove", "invitation-revoke", "project-delete"),
    *("api:members", "api:member", "api:invitations", "api:invitation"),
}


@pytest.fixture
def walk(client, owner):
    """Ask for routes of the owner's project; give each answer, and fail on any write."""
    project, identifiers = furnished_project(owner)

    def ask(user, chosen, methods=METHODS, project_id=project.pk):
        client.force_login(user) if user else client.logout()
        assert chosen
        for route in chosen:
            url = address(route, project, identifiers | {"project_id": project_id})
            for method in methods:
                with CaptureQueriesContext(connection) as queries:
                    response = client.generic(method.upper(), url, "{}", "application/json")
                writes = [q["sql"] for q in queries if re.match("INSERT|UPDATE|DELETE", q["sql"])]
                assert not [sql for sql in writes if "django_session" not in sql], (method, url)
                yield f"{method} {url}", response

    ask.project, ask.identifiers = project, identifiers
    ask.inside = [route for route in routes() if "project_id" in route.arguments]
    return ask


def member(project, role):
    user = User.objects.create_user(role)
    Membership.objects.create(project=project, user=user, role=role)
    return user


def answers_other_than(statuses, answers):
    return {
        asked: response.status_code
        for asked, response in answers
        if response.status_code not in statuses
    }


def test_a_stranger_is_sent_to_log_in(walk):
    for asked, response in walk(None, [route for route in routes() if route.name not in PUBLIC]):
        assert response.status_code == 401 or response.get("Location", "").startswith("/login/"), (
            asked
        )


def test_an_outsider_finds_nothing_even_as_an_administrator(walk, outsider):
    outsider.is_superuser = True
    outsider.save()
    assert not answers_other_than((404, 405), walk(outsider, walk.inside))


def test_another_projects_identifiers_find_nothing_under_ones_own(walk, outsider):
    mine = create_project(outsider, name="Mine")
    borrowed = [route for route in walk.inside if set(route.arguments) & set(walk.identifiers)]
    assert not answers_other_than((404, 405), walk(outsider, borrowed, project_id=mine.pk))


def test_a_viewer_reads_without_error_and_changes_nothing(walk):
    viewer = member(walk.project, Role.VIEWER)
    # No 404 here: so that of an outsider comes from the guard, and not from a wrong address.
    assert not answers_other_than(
        (200, 204, 302, 400, 403, 405), walk(viewer, walk.inside, ["get"])
    )
    writing = [route for route in walk.inside if route.name not in VIEWERS_MAY_POST]
    assert not answers_other_than((403, 404, 405), walk(viewer, writing, METHODS[1:]))


def test_an_editor_reaches_every_route_that_writes(walk, client, monkeypatch):
    monkeypatch.setattr("celery.Task.apply_async", lambda *_, **__: None)  # runs stay queued
    client.force_login(member(walk.project, Role.EDITOR))
    answers = []
    for route in walk.inside:
        url = address(route, walk.project, walk.identifiers)
        for method in () if route.name in OWNERS_ONLY else METHODS[1:]:
            with transaction.atomic():
                answer = client.generic(method.upper(), url, "{}", "application/json")
                answers.append((f"{method} {route.name}", answer))
                transaction.set_rollback(True)
    assert answers_other_than((200, 201, 202, 204, 302, 400, 405, 409, 415), answers) == {
        "delete api:project": 403,
        "post api:project-recover": 404,
        "post project-recover": 404,
        # These name what they work on in their body, which is empty here.
        "post sheet-rebind": 404,
        "post report-checks": 404,
    }


def test_every_api_route_answers_options(walk, owner):
    api = [route for route in routes() if route.name.startswith("api:")]
    assert not answers_other_than((200, 404), walk(owner, api, ["options"]))


def test_an_editor_manages_neither_members_nor_the_projects_life(walk):
    editor = member(walk.project, Role.EDITOR)
    managing = [route for route in walk.inside if route.name in OWNERS_ONLY]
    assert len(managing) == len(OWNERS_ONLY)
    assert not answers_other_than((403, 405), walk(editor, managing, METHODS[1:]))
    assert not answers_other_than(
        (403,), walk(editor, [Route("api:project", ["project_id"])], ["delete"])
    )
