"""Adding, copying, deleting and computing sheets."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.access import UserRequest, project_view
from projects.models import Dataset, Project, Role
from projects.pages import problems_as_messages, whole_number
from projects.study.applying import apply_to_new_variant
from projects.study.graph import Study
from projects.study.overview import Overview
from projects.study.scheduling import compute_sheet
from projects.study.sheets import create_sheet, delete_sheet, main_sheet, stored_links, users_of


@project_view(read=Role.EDITOR)
def sheet_create(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    variant = get_object_or_404(project.variants, pk=variant_id)
    if request.method == "POST":
        calculation, _, dataset_id = request.POST.get("calculation", "").partition("@")
        dataset = None
        if dataset_id:
            dataset = get_object_or_404(variant.datasets, pk=whole_number(dataset_id) or 0)
        with problems_as_messages(request):
            sheet = create_sheet(variant, calculation, request.user, dataset=dataset, propose=True)
            empty = sheet.dataset and not any(sheet.dataset.row_counts.values())
            return redirect(sheet.dataset if sheet.dataset and empty else sheet)
    datasets = list(variant.datasets.defer("settings"))
    context = {
        "project": project,
        "variant": variant,
        "stages": Overview(Study(project, variant.pk), datasets).stages.values(),
        "datasets": datasets,
        "tab": "study",
    }
    return render(request, "study/add_sheet.html", context)


@project_view()
@require_POST
def sheet_copy(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    with problems_as_messages(request):
        sheet = create_sheet(
            sheet.variant or project.variants.all()[0],
            sheet.calculation,
            request.user,
            name=_("%(name)s (copy)") % {"name": sheet.name[:180]},
            inputs=sheet.inputs,
            links=stored_links(sheet),
            dataset=sheet.dataset,
            autolink=False,
        )
    return redirect(sheet)


@project_view(read=Role.EDITOR)
def sheet_delete(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    if request.method == "POST":
        with problems_as_messages(request):
            delete_sheet(project, sheet, request.user, unlink="unlink" in request.POST)
            messages.success(request, _("“%(name)s” has been deleted.") % {"name": sheet.name})
            return redirect(sheet.variant or project)
    uses = [
        (link.sheet, link.sheet.definition.fields[link.field].spec.label)
        for link in users_of(sheet)
    ]
    study = Study(project, sheet.variant_id)
    gatherers = [
        other
        for other in study.sheets.values()
        if any(sheet in givers for givers in study.givers(other).values())
    ]
    context = {
        "project": project,
        "sheet": sheet,
        "uses": uses,
        "gatherers": gatherers,
        "tab": "study",
    }
    return render(request, "study/delete_sheet.html", context)


@project_view()
@require_POST
def sheet_compute(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    with problems_as_messages(request):
        compute_sheet(project, sheet, request.user)
    return redirect(sheet)


@project_view()
@require_POST
def sheet_catch_up(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    """Compute what the sheet waits for, and the sheet too if it has its inputs."""
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    entry = Study(project, sheet.variant_id).entries[sheet.pk]
    with problems_as_messages(request):
        for wanted in [sheet] if entry.computable else entry.awaited:
            compute_sheet(project, wanted, request.user)
    return redirect(sheet)


@project_view()
@require_POST
def sheet_apply(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    with problems_as_messages(request):
        option = request.POST.get("option", "")
        return redirect(apply_to_new_variant(project, sheet, request.user, option=option))
    return redirect(sheet)


@project_view()
@require_POST
def dataset_compute(request: UserRequest, project: Project, dataset_id: int) -> HttpResponse:
    dataset = get_object_or_404(Dataset, variant__project=project, pk=dataset_id)
    with problems_as_messages(request):
        sheet = main_sheet(project, dataset, request.user)
        compute_sheet(project, sheet, request.user)
        return redirect(sheet)
    return redirect(dataset)


_PROJECT = "projects/<int:project_id>/"
urlpatterns = [
    path(f"{_PROJECT}variants/<int:variant_id>/sheets/new/", sheet_create, name="sheet-create"),
    path(f"{_PROJECT}sheets/<int:sheet_id>/copy/", sheet_copy, name="sheet-copy"),
    path(f"{_PROJECT}sheets/<int:sheet_id>/apply/", sheet_apply, name="sheet-apply"),
    path(f"{_PROJECT}sheets/<int:sheet_id>/compute/", sheet_compute, name="sheet-compute"),
    path(f"{_PROJECT}sheets/<int:sheet_id>/catch-up/", sheet_catch_up, name="sheet-catch-up"),
    path(f"{_PROJECT}sheets/<int:sheet_id>/delete/", sheet_delete, name="sheet-delete"),
    path(f"{_PROJECT}datasets/<int:dataset_id>/compute/", dataset_compute, name="dataset-compute"),
]
