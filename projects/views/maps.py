"""The plan of a dataset, and what its editor asks of the server."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import path
from django.views.decorators.http import require_GET, require_POST
from pydantic import BaseModel, Field, ValidationError

from calcnote import InputError, Text
from projects.access import UserRequest, project_view
from projects.datasets import KINDS, TableChanges, apply_changes, create_dataset, read_content
from projects.datasets.changes import changed_content
from projects.datasets.kinds import Content
from projects.datasets.pages import page_context
from projects.language import active_locale
from projects.maps import drafts
from projects.maps.coordinates import epsg_of, frame_of
from projects.maps.drawings import Number
from projects.maps.kinds import MAP_KINDS
from projects.maps.page import edited_rows, editor_data, get_mapped_dataset
from projects.models import Dataset, Project
from projects.models.base import ConflictError
from projects.pages import problems_as_messages
from projects.views.grids import refusal

_UNREADABLE = Text("The edits cannot be read.", "Modifications illisibles.")
_CONFLICT = Text(
    "{author} has changed this network since you opened the plan. Your edits are still here, not saved.",
    "{author} a modifié ce réseau depuis l'ouverture du plan. Vos modifications sont toujours là, non enregistrées.",
)


class Edits(BaseModel):
    version: int = Field(ge=0, lt=2**31)
    tables: dict[str, TableChanges] = {}
    cascade: bool = True


class Place(BaseModel):
    x: Number
    y: Number


Answer = Callable[[UserRequest, Project, Dataset], dict[str, Any]]


def _answered(answer: Answer) -> Callable[..., HttpResponse]:
    @wraps(answer)
    def view(request: UserRequest, project: Project, dataset_id: int) -> HttpResponse:
        dataset = get_mapped_dataset(project, dataset_id)
        try:
            return JsonResponse(answer(request, project, dataset))
        except ValidationError:
            return refusal(InputError(_UNREADABLE))
        except InputError as error:
            return refusal(error)
        except ConflictError:
            last = project.changes.filter(subject="dataset", subject_id=dataset.pk).first()
            author = (last and last.author) or Text("Someone", "Quelqu'un")
            return refusal(InputError(_CONFLICT.format(author=author)), status=409)

    return view


def _draft(request: UserRequest, dataset: Dataset) -> Content:
    """The stored content; with a POST, as the edits would leave it."""
    content = read_content(dataset)
    if request.method != "POST":
        return content
    edits = Edits.model_validate_json(request.body)
    if edits.version != dataset.version:
        raise ConflictError(dataset.version)
    if not edits.tables:
        return content
    return changed_content(KINDS[dataset.kind], content, edits.tables, {}, edits.cascade)


@project_view()
@require_POST
def new(request: UserRequest, project: Project, variant_id: int, kind: str) -> HttpResponse:
    variant = get_object_or_404(project.variants, pk=variant_id)
    if kind not in MAP_KINDS:
        raise Http404
    with problems_as_messages(request):
        name = active_locale().text(KINDS[kind].title)
        dataset = create_dataset(variant, kind, name, request.user)
        return redirect("dataset-map", project.pk, dataset.pk)
    return redirect(variant)


@project_view()
def plan(request: UserRequest, project: Project, dataset_id: int) -> HttpResponse:
    dataset = get_mapped_dataset(project, dataset_id)
    data = editor_data(project, dataset, read_content(dataset), active_locale(project.currency))
    context = page_context(project, dataset, "dataset-map")
    context |= {"data": data, "grid": {"label": dataset.name, "readonly": data["readonly"]}}
    return render(request, "maps/editor.html", context)


@project_view()
@require_GET
@_answered
def rows(request: UserRequest, project: Project, dataset: Dataset) -> dict[str, Any]:
    return {"version": dataset.version, "rows": edited_rows(dataset, read_content(dataset))}


@project_view()
@require_POST
@_answered
def save(request: UserRequest, project: Project, dataset: Dataset) -> dict[str, Any]:
    edits = Edits.model_validate_json(request.body)
    apply_changes(dataset, edits.tables, request.user, edits.version, cascade=edits.cascade)
    state = render_to_string("datasets/state.html", page_context(project, dataset, "dataset-map"))
    return {"version": dataset.version, "state": state}


@project_view()
@_answered
def results(request: UserRequest, project: Project, dataset: Dataset) -> dict[str, Any]:
    calculation, locale = request.GET.get("calculation", ""), active_locale(project.currency)
    content = _draft(request, dataset)
    try:
        return drafts.solve_draft(project, dataset, content, calculation, locale)
    except InputError as error:  # the usual state of a network half drawn
        return {"problems": [drafts.placed(problem, content, locale) for problem in error.problems]}


@project_view()
@_answered
def layout(request: UserRequest, project: Project, dataset: Dataset) -> dict[str, Any]:
    return {"places": drafts.lay_out(dataset, _draft(request, dataset))}


@project_view()
@require_GET
@_answered
def frame(request: UserRequest, project: Project, dataset: Dataset) -> dict[str, Any]:
    place = Place.model_validate(request.GET.dict())
    return frame_of(epsg_of(dataset), (place.x, place.y))


_PLAN = "projects/<int:project_id>/datasets/<int:dataset_id>/plan"
urlpatterns = [
    path(
        "projects/<int:project_id>/variants/<int:variant_id>/plans/<slug:kind>/",
        new,
        name="dataset-map-new",
    ),
    path(f"{_PLAN}/", plan, name="dataset-map"),
    path(f"{_PLAN}/rows/", rows, name="dataset-map-rows"),
    path(f"{_PLAN}/save/", save, name="dataset-map-save"),
    path(f"{_PLAN}/results/", results, name="dataset-map-results"),
    path(f"{_PLAN}/layout/", layout, name="dataset-map-layout"),
    path(f"{_PLAN}/frame/", frame, name="dataset-map-frame"),
]
