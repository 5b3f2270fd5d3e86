"""The register of checks, where the engineer accepts a failed one."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from calcnote import InputError
from projects.access import UserRequest, project_view
from projects.models import Project
from projects.pages import whole_number
from reports.outline import offenders
from reports.study.acceptances import accept_check, withdraw_acceptance
from reports.study.open_points import tally
from reports.views.builder import VARIANT, material_of, page_context


@project_view()
def report_checks(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    material, posted, problems = material_of(request, project, variant_id), request.POST, []
    sheet_id = whole_number(posted.get("sheet"))
    if request.method == "POST":
        if sheet_id not in material.study.sheets:
            raise Http404
        try:
            accept_check(
                project,
                material.study.sheets[sheet_id],
                request.user,
                posted.get("check", ""),
                posted.get("reason", ""),
                whole_number(posted.get("run")),
            )
            return redirect(request.path)
        except InputError as error:
            problems = error.problems
    # One departure often fails the same check on two sheets: its reason is offered for the other.
    say, reasons = material.locale.text, dict[str, str]()
    for line in material.register:
        if line.acceptance and line.check.element:
            reasons[say(line.check.comparison())] = line.acceptance.reason
    unmet = [
        {
            "item": item,
            "judged": judged,
            "line": line,
            "offenders": offenders(line.check, material.locale),
            # After a refusal, what was typed stays.
            "reason": posted.get("reason")
            if (item.sheet.pk, line.check.key) == (sheet_id, posted.get("check"))
            else (judged.written and judged.written.reason)
            or reasons.get(say(line.check.comparison())),
        }
        for item in material.computed
        for judged, line in zip(item.judged, item.lines, strict=True)
        if line.status != "pass"
    ]
    summary = tally(material.register, material.locale) if material.register else ""
    context = page_context(
        material, sheets=material.computed, unmet=unmet, tally=summary, problems=problems
    )
    return render(request, "reports/checks.html", context, status=400 if problems else 200)


@project_view()
@require_POST
def acceptance_withdraw(
    request: UserRequest, project: Project, variant_id: int, acceptance_id: int
) -> HttpResponse:
    variant = get_object_or_404(project.variants, pk=variant_id)
    withdraw_acceptance(project, acceptance_id)
    return redirect("report-checks", project.pk, variant.pk)


urlpatterns = [
    path(f"{VARIANT}checks/", report_checks, name="report-checks"),
    path(
        f"{VARIANT}acceptances/<int:acceptance_id>/withdraw/",
        acceptance_withdraw,
        name="acceptance-withdraw",
    ),
]
