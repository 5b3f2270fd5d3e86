"""Who changed what, and undoing it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from projects.access import UserRequest, project_view
from projects.history.describing import describe
from projects.history.restoring import restorable, restore
from projects.models import Change, Project
from projects.pages import problems_as_messages, whole_number

_SUBJECTS = {
    "project": gettext_lazy("Project"),
    "variant": gettext_lazy("Variant"),
    "sheet": gettext_lazy("Sheet"),
    "dataset": gettext_lazy("Network"),
}


def _variant_id(change: Change) -> int:
    return (change.after or change.before or {}).get("variant") or 0


@project_view()
def history_page(request: UserRequest, project: Project) -> HttpResponse:
    changes = project.changes.all()
    if sheet_id := whole_number(request.GET.get("sheet")):
        changes = changes.filter(subject="sheet", subject_id=sheet_id)
    page = Paginator(changes, 30).get_page(request.GET.get("page"))
    variants = dict(project.variants.values_list("pk", "name"))
    sheets = set(project.sheets.values_list("pk", flat=True))
    rows = [
        {
            "change": change,
            "subject": _SUBJECTS.get(change.subject, ""),
            "variant": variants.get(_variant_id(change)) if len(variants) > 1 else None,
            "is_live_sheet": change.subject == "sheet" and change.subject_id in sheets,
            "lines": describe(change),
            "restorable": restorable(change),
        }
        for change in page
    ]
    context = {
        "project": project,
        "page": page,
        "rows": rows,
        "filtered": sheet_id,
        "tab": "history",
    }
    return render(request, "projects/history.html", context)


@project_view()
@require_POST
def history_restore(request: UserRequest, project: Project, change_id: int) -> HttpResponse:
    change = get_object_or_404(project.changes, pk=change_id)
    with problems_as_messages(request):
        restore(project, change, request.user)
        messages.success(
            request, _("The change to “%(name)s” is undone.") % {"name": change.subject_name}
        )
    return redirect("history", project.pk)


urlpatterns = [
    path("projects/<int:project_id>/history/", history_page, name="history"),
    path(
        "projects/<int:project_id>/history/<int:change_id>/restore/",
        history_restore,
        name="history-restore",
    ),
]
