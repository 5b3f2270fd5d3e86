"""Spreading the peak flow from a network's page, between drawing it and sizing it."""

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from calcnote import InputError, Inputs, field
from calcnote.validation import validate
from hydraulics.calc.network.nodal.spread import TOTAL_FLOW
from projects.access import UserRequest, project_view
from projects.inputs import InputsForm
from projects.models import Dataset, Project, Role
from projects.pages import problems_as_messages
from projects.study.scheduling import compute_sheet, lock_study
from projects.study.sheets import create_sheet, main_sheet

_SPREAD = "nodal-demands"


class _PeakFlow(Inputs):
    total_flow_l_s: float = field(TOTAL_FLOW, "l/s", gt=0, le=1e6)


@project_view(read=Role.EDITOR)
def start(request: UserRequest, project: Project, dataset_id: int) -> HttpResponse:
    """The flow is typed, unless the variant has a demand sheet to link it to."""
    dataset = get_object_or_404(Dataset, variant__project=project, kind="network", pk=dataset_id)
    if existing := dataset.sheets.filter(calculation=_SPREAD).first():
        return redirect(existing)
    demand = dataset.variant.sheets.filter(calculation="demand").last()
    form = InputsForm(_PeakFlow, {}, request.POST if request.method == "POST" else None)
    context = {"project": project, "dataset": dataset, "tab": "study"}
    context |= {"demand": demand, "form": form}
    if request.method != "POST":
        return render(request, "maps/demands.html", context)
    reviews = "review" in request.POST
    try:
        typed = {} if demand else form.read()
        if not demand and (typed or not reviews):
            validate(_PeakFlow, typed)
        with transaction.atomic():
            lock_study(project)
            spread = dataset.sheets.filter(calculation=_SPREAD).first() or create_sheet(
                dataset.variant, _SPREAD, request.user, dataset=dataset, inputs=typed
            )
            solved = main_sheet(project, dataset, request.user)
    except InputError as error:
        form.add_problems(error.problems)
        return render(request, "maps/demands.html", context, status=400)
    if reviews:
        return redirect(spread)
    with problems_as_messages(request):
        compute_sheet(project, solved, request.user)
    return redirect("dataset-map", project.pk, dataset.pk)


urlpatterns = [
    path(
        "projects/<int:project_id>/datasets/<int:dataset_id>/demands/", start, name="demands-start"
    )
]
