"""The import wizard, and the exports for GIS and CAD."""

from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from calcnote import InputError, Label, Quantity
from projects.access import UserRequest, project_view
from projects.datasets import KINDS
from projects.datasets.files import Export
from projects.datasets.pages import CONFLICT, download, get_dataset
from projects.importing import exports, mapped_kind, wizard
from projects.inputs import InputsForm
from projects.language import active_locale
from projects.models import Dataset, Project, Role, Variant
from projects.models.base import ConflictError
from projects.views.datasets import posted_version
from projects.views.grids import uploads


def _wizard(
    request: UserRequest, project: Project, kind: str, place: Dataset | Variant
) -> HttpResponse:
    target, dataset = mapped_kind(kind).target(), place if isinstance(place, Dataset) else None
    form = InputsForm(
        target.options, target.proposed, request.POST if request.method == "POST" else None
    )
    context: dict[str, Any] = {"project": project, "tab": "study", "dataset": dataset}
    context |= {"kind": KINDS[kind], "place": place}
    if request.method != "POST":
        context |= {"form": form, "terminal": target.terminal_option}
        return render(request, "importing/wizard.html", context)
    language, status = active_locale().language, 400
    try:
        stores, kept = "store" in request.POST, request.POST.get("kept", "")[:100]
        files = kept if kept and not stores else uploads(request)
        choices = wizard.json_field(request.POST.get("layers", ""), "layers")
        wants = "network" if stores else "map"
        trial = wizard.try_import(
            kind, dataset, request.user, files, form.read(), choices, language, wants
        )
        context |= _preview(trial)
        context["kept"] = files if isinstance(files, str) else wizard.key_of(files)
        if isinstance(files, str) or not stores:
            return render(request, "importing/preview.html", context)
        name = request.POST.get("name", "").strip() or wizard.name_from(files)
        stored = wizard.store(trial, place, name, request.user, posted_version(request))
    except wizard.FilesNotKeptError:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    except InputError as error:
        context["problems"] = error.problems
    except ConflictError:
        context["problems"], status = [CONFLICT], 409
    else:
        messages.success(request, _("The import is done. The project's history can undo it."))
        return JsonResponse({"url": reverse("dataset-map", args=[project.pk, stored.pk])})
    return render(request, "importing/preview.html", context, status=status)


def _preview(trial: Any) -> dict[str, Any]:
    preview = trial.preview
    return {
        "preview": preview,
        "problems": trial.problems,
        "map": trial.map,
        "lengths": [Quantity(preview[when]["length_m"], "m", 1) for when in ("before", "after")],
        "tolerance": Quantity.as_typed(preview["tolerance_m"], "m"),
    }


@project_view(read=Role.EDITOR)
def import_new(request: UserRequest, project: Project, variant_id: int, kind: str) -> HttpResponse:
    return _wizard(request, project, kind, get_object_or_404(project.variants, pk=variant_id))


@project_view(read=Role.EDITOR)
def import_into(request: UserRequest, project: Project, dataset_id: int) -> HttpResponse:
    dataset = get_dataset(project, dataset_id)
    return _wizard(request, project, dataset.kind, dataset)


@project_view()
@require_safe
def template(request: UserRequest, project: Project, kind: str) -> HttpResponse:
    return download(exports.blank_workbook(kind, active_locale(project.currency)))


def _export_page(
    request: UserRequest,
    context: dict[str, Any],
    formats: Mapping[str, Label],
    write: Callable[[str], Export],
) -> HttpResponse:
    """What a file cannot hold is said before it is downloaded."""
    context |= {"tab": "study", "formats": formats}
    if form := request.GET.get("as"):
        try:
            file = context["file"] = write(form)
        except InputError as error:
            context["problems"] = error.problems
            return render(request, "importing/export.html", context, status=400)
        if "warned" in request.GET or not file.warnings:
            return download(file)
    return render(request, "importing/export.html", context)


@project_view()
@require_safe
def export_rows(request: UserRequest, project: Project, dataset_id: int) -> HttpResponse:
    dataset = get_dataset(project, dataset_id)
    solved = mapped_kind(dataset.kind).solved
    sheets = dataset.sheets.filter(calculation__in=solved, result__isnull=False)
    context = {"project": project, "origin": dataset, "sheets": sheets.only("name", "dataset")}
    return _export_page(
        request, context, exports.FORMATS, lambda form: exports.export_rows(dataset, form)
    )


@project_view()
@require_safe
def export_results(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = exports.solved_sheet(project, sheet_id)
    context = {"project": project, "origin": sheet, "has_results": True}
    return _export_page(
        request,
        context,
        exports.SHEET_FORMATS,
        lambda form: exports.export_results(project, sheet, form),
    )


_PROJECT = "projects/<int:project_id>"
urlpatterns = [
    path(
        f"{_PROJECT}/variants/<int:variant_id>/layers/<slug:kind>/import/",
        import_new,
        name="import-new",
    ),
    path(f"{_PROJECT}/datasets/<int:dataset_id>/layers/import/", import_into, name="import-into"),
    path(f"{_PROJECT}/datasets/<int:dataset_id>/layers/export/", export_rows, name="layers-export"),
    path(f"{_PROJECT}/sheets/<int:sheet_id>/layers/export/", export_results, name="results-export"),
    path(f"{_PROJECT}/blank-workbooks/<slug:kind>/", template, name="import-template"),
]
