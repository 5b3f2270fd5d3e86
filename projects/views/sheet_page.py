"""A sheet's page: its form on the left, its note on the right."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from calcnote import InputError, Note
from projects.access import UserRequest, project_view
from projects.inputs import InputsForm
from projects.language import active_locale
from projects.models import Project, Role, Sheet
from projects.models.base import ConflictError
from projects.pages import CONFLICT, problems_as_messages, whole_number
from projects.study.actions import actions_for
from projects.study.editing import (
    TYPED,
    SheetEditor,
    has_automatic_source,
    link_token,
    linkable_outputs,
    posted_tokens,
    stored_tokens,
)
from projects.study.graph import Entry, Study
from projects.study.overview import Overview, places_to_fill
from projects.study.scheduling import compute_sheet
from projects.study.sheets import update_sheet
from projects.study.sources import own_fields
from reports.html import note_html


def _sheet_and_study(project: Project, sheet_id: int) -> tuple[Sheet, Study]:
    variant = get_object_or_404(project.sheets.select_related("variant"), pk=sheet_id).variant
    study = Study(project, variant.pk if variant else None)
    if sheet_id not in study.sheets:
        raise Http404
    study.sheets[sheet_id].variant = variant
    return study.sheets[sheet_id], study


def _note_context(note: Note | None, error: InputError | None) -> dict[str, Any]:
    return {
        "note": note_html(note, active_locale().language) if note else "",
        "problems": error.problems if error else [],
    }


def _form_context(project: Project, sheet: Sheet, form: InputsForm) -> dict[str, Any]:
    sources_url = reverse("sheet-sources", args=[project.pk, sheet.pk])
    return {"project": project, "sheet": sheet, "form": form, "sources_url": sources_url}


def _surroundings(study: Study, entry: Entry) -> dict[str, Any]:
    """Where the sheet stands in its study, and what is to be done before it or after it."""
    siblings, stale = study.in_reading_order, study.stale_upstream(entry)
    place, overview = siblings.index(entry), Overview(study, [])
    runs = (other.pending_run for other in [entry, *stale])
    own_address = entry.sheet.get_absolute_url()
    return {
        "siblings": siblings,
        "previous": siblings[:place][-1:],
        "next": siblings[place + 1 :][:1],
        "followers": [other for other in siblings if entry in other.upstream],
        "followed_run": next(filter(None, runs), None),
        "fill_first": [item for item in places_to_fill([*stale, entry]) if item[1] != own_address],
        "outdated": overview.to_recompute,
        "to_fill": overview.to_fill,
    }


def _page(
    request: UserRequest,
    study: Study,
    editor: SheetEditor,
    form: InputsForm,
    status: int = 200,
    **extra: Any,
) -> HttpResponse:
    sheet, posted = editor.sheet, editor.posted
    entry = study.entries[sheet.pk]
    previewed = sheet.definition.pace == "instant" and (posted is not None or not entry.fresh)
    if previewed and not form.problems and not any(c.problems for c in form.controls.values()):
        shown = _note_context(*editor.try_preview(form))
    elif previewed:
        shown = {}
    else:
        form.add_problems(
            problem
            for problem in entry.problems
            if problem.field.partition(".")[0] in form.controls
        )
        shown = _note_context(sheet.result.note if sheet.result else None, None)
        shown["problems"] = entry.problems
    context = {
        **_form_context(study.project, sheet, form),
        **shown,
        "entry": entry,
        "previewed": previewed,
        **_surroundings(study, entry),
        "actions": actions_for(sheet) if entry.fresh else [],
        "name": posted.get("sheet:name", "") if posted else sheet.name,
        "included": "sheet:included" in posted if posted else sheet.included,
        "version": posted.get("sheet:version", "") if posted else sheet.version,
        "unsaved": posted is not None,
        "tab": "study",
    }
    return render(request, "study/sheet.html", context | extra, status=status)


@project_view()
def sheet_page(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet, study = _sheet_and_study(project, sheet_id)
    if request.method != "POST":
        editor = SheetEditor(
            project, sheet, stored_tokens(sheet, study.links[sheet.pk]), study=study
        )
        return _page(request, study, editor, editor.form())
    editor = SheetEditor(project, sheet, posted_tokens(sheet, request.POST), request.POST, study)
    form = editor.form()
    try:
        update_sheet(
            project,
            project.sheets.get(pk=sheet.pk),
            request.user,
            whole_number(request.POST.get("sheet:version")) or 0,
            name=" ".join(request.POST.get("sheet:name", "").split())[:200],
            inputs=editor.typed(form),
            links=editor.links,
            included="sheet:included" in request.POST if sheet.definition.gives else None,
        )
    except InputError as error:
        form.add_problems(error.problems)
        return _page(request, study, editor, form, 400, problems=error.problems, refused=True)
    except ConflictError as conflict:
        return _page(
            request, study, editor, form, 409, conflict=CONFLICT, version=conflict.current_version
        )
    with problems_as_messages(request):
        compute_sheet(project, sheet, request.user)
    return redirect(sheet)


@project_view()
@require_POST
def sheet_preview(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(project.sheets, pk=sheet_id)
    if sheet.definition.pace != "instant":
        raise Http404
    editor = SheetEditor(project, sheet, posted_tokens(sheet, request.POST), request.POST)
    context = {
        "project": project,
        "sheet": sheet,
        **_note_context(*editor.try_preview(editor.form(described=False))),
    }
    return render(request, "study/preview.html", context)


@project_view()
@require_POST
def sheet_rebind(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    """The form again, with one input taken from another source. Nothing is stored."""
    sheet, study = _sheet_and_study(project, sheet_id)
    tokens = posted_tokens(sheet, request.POST)
    name, _, token = request.POST.get("rebind", "").partition("|")
    if name not in tokens:
        raise Http404
    form = SheetEditor(project, sheet, tokens | {name: token}, request.POST, study).form()
    if token == TYPED != tokens[name] and name in form.controls:
        form.show(name, SheetEditor(project, sheet, tokens, study=study).value_of(name))
    return render(request, "inputs/form.html", _form_context(project, sheet, form))


@project_view(read=Role.EDITOR)
def sheet_sources(request: UserRequest, project: Project, sheet_id: int) -> HttpResponse:
    sheet, study = _sheet_and_study(project, sheet_id)
    declared = own_fields(sheet).get(request.GET.get("input", ""))
    if declared is None:
        raise Http404
    offers = [
        (source, [(link_token(source, output.path), output) for output in outputs])
        for source, outputs in linkable_outputs(study, sheet, declared)
    ]
    automatic = has_automatic_source(declared)
    context = {"project": project, "declared": declared, "offers": offers, "automatic": automatic}
    return render(request, "study/sources.html", context)


_SHEET = "projects/<int:project_id>/sheets/<int:sheet_id>/"
urlpatterns = [
    path(_SHEET, sheet_page, name="sheet"),
    path(f"{_SHEET}preview/", sheet_preview, name="sheet-preview"),
    path(f"{_SHEET}rebind/", sheet_rebind, name="sheet-rebind"),
    path(f"{_SHEET}sources/", sheet_sources, name="sheet-sources"),
]
