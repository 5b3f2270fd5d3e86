"""A run's progress, its record and its documents."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from projects.access import UserRequest, project_view
from projects.language import active_locale, requested_language
from projects.models import Project, RunStatus
from projects.study.differences import shown_inputs
from projects.study.graph import runs_of
from projects.study.outputs import output_of
from projects.study.printing import NOTE_FORMATS, is_current, run_document
from projects.study.recovery import recover_if_silent
from projects.study.scheduling import cancel, finish_early
from reports.html import note_html


@project_view()
def sheet_runs(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    page = Paginator(runs_of(project).filter(sheet=sheet), 50).get_page(request.GET.get("page"))
    rows = [(run, output_of(run, sheet.definition.key_figure)) for run in page]
    context = {"project": project, "sheet": sheet, "page": page, "rows": rows, "tab": "study"}
    return render(request, "study/runs.html", context)


@project_view()
def run_page(request: UserRequest, project: Project, run_id: int) -> HttpResponse:
    run = get_object_or_404(runs_of(project), pk=run_id)
    done = run.status == RunStatus.DONE
    context = {
        "project": project,
        "run": run,
        "sheet": run.sheet,
        "inputs": shown_inputs(run),
        "note": note_html(run.note, active_locale().language) if done else "",
        "outdated": done and not is_current(project, run),
        "tab": "study",
    }
    return render(request, "study/run.html", context)


@project_view()
def run_progress(request: UserRequest, project: Project, run_id: int) -> HttpResponse:
    """Polled. A run that proved needless is deleted: the page must move on then too."""
    run = runs_of(project).filter(pk=run_id).first()
    if run is None or not run.pending:
        return HttpResponse(status=204 if run else 404, headers={"HX-Trigger": "run-finished"})
    recover_if_silent(run)
    return render(request, "study/progress.html", {"project": project, "run": run})


@project_view()
@require_POST
def run_cancel(request: UserRequest, project: Project, run_id: int) -> HttpResponse:
    run = get_object_or_404(runs_of(project), pk=run_id)
    (finish_early if "keep" in request.POST else cancel)(run)
    return redirect(run.sheet)


@project_view()
def run_download(request: UserRequest, project: Project, run_id: int, form: str) -> HttpResponse:
    run = get_object_or_404(runs_of(project), pk=run_id, status=RunStatus.DONE)
    return run_document(project, run, requested_language(request), form)


_RUN = "projects/<int:project_id>/runs/<int:run_id>/"
urlpatterns = [
    path("projects/<int:project_id>/sheets/<int:sheet_id>/runs/", sheet_runs, name="sheet-runs"),
    path(_RUN, run_page, name="run"),
    path(f"{_RUN}progress/", run_progress, name="run-progress"),
    path(f"{_RUN}cancel/", run_cancel, name="run-cancel"),
    *(path(f"{_RUN}{form}/", run_download, {"form": form}, f"run-{form}") for form in NOTE_FORMATS),
]
