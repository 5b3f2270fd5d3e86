"""Building drafts, issuing revisions, and giving one to a client."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from projects.access import UserRequest, project_view
from projects.accounts.mail import link_to
from projects.language import active_locale
from projects.models import Project, Role
from projects.pages import form_page, problems_as_messages, problems_on_form
from reports.formats import FORMATS
from reports.forms import DraftForm, IssueForm, LinkForm
from reports.study import revisions
from reports.study.building import builds_of, cancel_build, recover_builds, request_build
from reports.study.compose import Issue
from reports.study.downloads import draft_download, revision_download
from reports.views.builder import VARIANT, material_of, page_context, to_report


@project_view()
@require_POST
def draft_build(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    variant, form = get_object_or_404(project.variants, pk=variant_id), DraftForm(request.POST)
    if form.is_valid():
        with problems_as_messages(request):
            chosen = form.cleaned_data
            request_build(variant, request.user, chosen["language"], [chosen["format"]])
    return to_report(variant)


@project_view()
def build_progress(request: UserRequest, project: Project, build_id: int) -> HttpResponse:
    """One line of the list of documents. Posting to it cancels the build."""
    builds = builds_of(project).filter(pk=build_id)
    recover_builds(builds)
    build = get_object_or_404(builds)
    if request.method == "POST":
        cancel_build(build)
        return to_report(build.variant)
    response = render(request, "reports/build.html", {"project": project, "build": build})
    if build.revision is not None:
        response["HX-Redirect"] = build.revision.get_absolute_url()
    elif build.issue and not build.pending:
        response["HX-Refresh"] = "true"  # the page offers to issue it again
    return response


@project_view()
def build_file(request: UserRequest, project: Project, build_id: int) -> HttpResponse:
    return draft_download(project, build_id)


@project_view(read=Role.EDITOR)
def report_issue(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    material = material_of(request, project, variant_id)
    initial = {
        "author": material.settings.author or str(request.user),
        "checker": material.settings.checker,
        "date": timezone.localdate(),
        "language": material.language,
        "formats": list(FORMATS),
    }
    form = IssueForm(material, request.POST or None, initial=initial)
    if form.is_valid():
        with problems_on_form(form):
            values = dict(form.cleaned_data)
            language, formats = values.pop("language"), values.pop("formats")
            request_build(material.variant, request.user, language, formats, Issue(**values))
            return to_report(material.variant)
    context = page_context(
        material,
        letter=revisions.next_letter(project),
        obstacles=[] if form.errors else revisions.obstacles(material),
        open_points=sum(line.status == "fail" for line in material.register),
        changes=revisions.changes_to_issue(material),
    )
    return form_page(request, "reports/issue.html", form, **context)


@project_view()
@never_cache
def revision_page(request: UserRequest, project: Project, revision_id: int) -> HttpResponse:
    """Posting to it makes a client's link."""
    revision = get_object_or_404(project.revisions, pk=revision_id)
    form, address = LinkForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        with problems_on_form(form):
            _, secret = revisions.create_link(revision, request.user, **form.cleaned_data)
            address = link_to(request, reverse("client-report", args=[secret]))
            form = LinkForm()
    context = {
        "project": project,
        "revision": revision,
        "files": revision.files.defer("content"),
        "changes": revisions.changes_in(revision, active_locale(project.currency)),
        "address": address,
        "tab": "report",
    }
    return form_page(request, "reports/revision.html", form, **context)


@project_view()
def revision_file(
    request: UserRequest, project: Project, revision_id: int, key: str
) -> HttpResponse:
    revision = get_object_or_404(project.revisions.defer("figures"), pk=revision_id)
    return revision_download(revision, revision.files.all(), key)


@project_view()
@require_POST
def link_revoke(request: UserRequest, project: Project, link_id: int) -> HttpResponse:
    return redirect("revision", project.pk, revisions.revoke_link(project, link_id).revision_id)


@require_safe
@never_cache
def client_report(request: HttpRequest, secret: str, key: str = "") -> HttpResponse:
    """The only page that needs no account. It shows one revision, and nothing else of the project."""
    link = revisions.live_link(secret)
    if link is None:
        response = render(request, "reports/client.html", status=404)
    elif key:
        response = revision_download(link.revision, revisions.client_files(link), key)
    else:
        files = revisions.client_files(link).defer("content")
        context = {"revision": link.revision, "files": files, "secret": secret}
        response = render(request, "reports/client.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response


_BUILD = "projects/<int:project_id>/builds/<int:build_id>/"
_REVISION = "projects/<int:project_id>/revisions/<int:revision_id>/"
urlpatterns = [
    path(f"{VARIANT}build/", draft_build, name="report-build"),
    path(f"{VARIANT}issue/", report_issue, name="report-issue"),
    path(_BUILD, build_progress, name="build"),
    path(f"{_BUILD}file/", build_file, name="build-file"),
    path(_REVISION, revision_page, name="revision"),
    path(f"{_REVISION}files/<slug:key>/", revision_file, name="revision-file"),
    path(
        "projects/<int:project_id>/client-links/<int:link_id>/revoke/",
        link_revoke,
        name="client-link-revoke",
    ),
    path("client/<str:secret>/", client_report, name="client-report"),
    path("client/<str:secret>/<slug:key>/", client_report, name="client-file"),
]
