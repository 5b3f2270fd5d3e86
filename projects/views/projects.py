"""The list of projects, and a project's creation, settings, export and import."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.db.models import OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calcnote.files import MOST_FILE_BYTES
from projects.access import UserRequest, project_view, projects_of
from projects.exchange.files import EXTENSION, export_project, import_project
from projects.forms import NewProjectForm, ProjectSettingsForm
from projects.models import Change, Project, Role
from projects.pages import download, form_page, problems_as_messages, problems_on_form
from projects.study.blueprints import EXAMPLES, apply_template, create_example
from projects.study.projects import (
    RECOVERY_DAYS,
    create_project,
    delete_project,
    deleted_projects,
    project_state,
    recover_project,
    update_project,
)


@login_required
def project_list(request: UserRequest) -> HttpResponse:
    latest = Change.objects.filter(project=OuterRef("pk")).values("at")[:1]
    mine = projects_of(request.user).annotate(changed_at=Coalesce(Subquery(latest), "created_at"))
    projects = [(project, Role(project.role).label) for project in mine.order_by("-changed_at")]
    context = {
        "projects": projects,
        "examples": EXAMPLES.values(),
        "deleted": deleted_projects(request.user),
        "days": RECOVERY_DAYS,
    }
    return render(request, "projects/list.html", context)


@login_required
def project_create(request: UserRequest) -> HttpResponse:
    form = NewProjectForm(request.POST or None, initial={"currency": ""})
    if form.is_valid():
        template = form.cleaned_data.pop("template")
        with problems_on_form(form), transaction.atomic():
            project = create_project(request.user, **form.cleaned_data)
            if template:
                apply_template(project.variants.get(), template, request.user)
            return redirect(project)
    return form_page(request, "projects/create.html", form)


@login_required
@require_POST
def example_create(request: UserRequest) -> HttpResponse:
    with problems_as_messages(request):
        return redirect(create_example(request.POST.get("example", ""), request.user))
    return redirect("project-list")


@login_required
@require_POST
def project_import(request: UserRequest) -> HttpResponse:
    for upload in request.FILES.getlist("file")[:1]:
        with problems_as_messages(request):
            content = upload.read(MOST_FILE_BYTES + 1)
            return redirect(import_project(upload.name or "", content, request.user))
    return redirect("project-list")


@project_view()
def project_home(request: UserRequest, project: Project) -> HttpResponse:
    """The variant that the user last looked at, or else the first."""
    variants = project.variants.all()
    last = variants.filter(pk=request.session.get(f"variant-{project.pk}", 0)).first()
    return redirect(last or variants[0])


@project_view()
def project_settings(request: UserRequest, project: Project) -> HttpResponse:
    initial = project_state(project) | {"version": project.version}
    form = ProjectSettingsForm(request.POST or None, initial=initial)
    if form.is_valid():
        with problems_on_form(form):
            update_project(project, request.user, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect("project-settings", project.pk)
    context = {"project": project, "days": RECOVERY_DAYS, "tab": "settings"}
    return form_page(request, "projects/settings.html", form, **context)


@project_view()
def project_export(request: UserRequest, project: Project) -> HttpResponse:
    return download(export_project(project), project.name, EXTENSION, "application/zip")


@project_view(write=Role.OWNER)
@require_POST
def project_delete(request: UserRequest, project: Project) -> HttpResponse:
    delete_project(project)
    messages.success(request, _("“%(name)s” has been deleted.") % {"name": project.name})
    return redirect("project-list")


@login_required
@require_POST
def project_recover(request: UserRequest, project_id: int) -> HttpResponse:
    return redirect(recover_project(request.user, project_id))


urlpatterns = [
    path("", project_list, name="project-list"),
    path("projects/new/", project_create, name="project-create"),
    path("projects/example/", example_create, name="example-create"),
    path("projects/import/", project_import, name="project-import"),
    path("projects/<int:project_id>/", project_home, name="project"),
    path("projects/<int:project_id>/settings/", project_settings, name="project-settings"),
    path("projects/<int:project_id>/export/", project_export, name="project-export"),
    path("projects/<int:project_id>/delete/", project_delete, name="project-delete"),
    path("projects/<int:project_id>/recover/", project_recover, name="project-recover"),
]
