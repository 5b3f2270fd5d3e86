"""The page that sets the paper and the scales of the drawings."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _

from projects.access import UserRequest, project_view
from projects.models import Project, Role
from projects.pages import form_page, problems_on_form
from reports.drawing_choices import PAPER_NAMES, SCALES, DrawingChoices
from reports.forms import VersionedForm
from reports.study import editing
from reports.views.builder import VARIANT, material_of, page_context, to_report

_AUTOMATIC = ("", _("Chosen for each drawing"))


def _scale(label: Any, help_text: Any = "") -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label,
        help_text=help_text,
        choices=[_AUTOMATIC, *((scale, f"1/{scale}") for scale in SCALES)],
        coerce=int,
        required=False,
        empty_value=None,
    )


class DrawingsForm(VersionedForm):
    paper = forms.TypedChoiceField(
        label=_("Paper"),
        help_text=_("A drawing that does not fit is cut into several sheets."),
        choices=[_AUTOMATIC, *((name, name) for name in PAPER_NAMES)],
        required=False,
        empty_value=None,
    )
    plan_scale = _scale(_("Plans of networks and routes"))
    main_scale = _scale(_("Long profiles of mains: lengths"))
    main_level_scale = _scale(
        _("Long profiles of mains: levels"),
        _(
            "At a large scale, the head lines may run off the sheet. The bands still give the heads."
        ),
    )
    sewer_scale = _scale(_("Long profiles of sewers: lengths"))
    sewer_level_scale = _scale(_("Long profiles of sewers: levels"))


@project_view(read=Role.EDITOR)
def report_drawings(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    material = material_of(request, project, variant_id)
    initial = material.settings.drawings.model_dump() | {"version": material.version}
    form = DrawingsForm(request.POST or None, initial=initial)
    if form.is_valid():
        values = dict(form.cleaned_data)
        version = values.pop("version")
        with problems_on_form(form):
            editing.update_settings(material.variant, version, drawings=DrawingChoices(**values))
            return to_report(material.variant)
    return form_page(request, "reports/drawings.html", form, **page_context(material))


urlpatterns = [path(f"{VARIANT}drawings/", report_drawings, name="report-drawings")]
