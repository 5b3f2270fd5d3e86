"""Adding, renaming, deleting and comparing variants."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from projects.access import UserRequest, project_view
from projects.forms import NewVariantForm, VariantSettingsForm
from projects.models import Project, Role
from projects.pages import form_page, problems_as_messages, problems_on_form, whole_number
from projects.study.differences import MOST_COMPARED, compare_variants
from projects.study.graph import Study
from projects.study.variants import create_variant, delete_variant, update_variant, variant_state


@project_view(read=Role.EDITOR)
def variant_create(request: UserRequest, project: Project) -> HttpResponse:
    initial = {"copy_of": whole_number(request.GET.get("copy"))}
    form = NewVariantForm(project, request.POST or None, initial=initial)
    if form.is_valid():
        with problems_on_form(form):
            return redirect(create_variant(project, request.user, **form.cleaned_data))
    return form_page(request, "study/variant_form.html", form, project=project, tab="study")


@project_view(read=Role.EDITOR)
def variant_settings(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    variant = get_object_or_404(project.variants, pk=variant_id)
    initial = variant_state(variant) | {"version": variant.version}
    form = VariantSettingsForm(request.POST or None, initial=initial)
    if form.is_valid():
        with problems_on_form(form):
            return redirect(update_variant(variant, request.user, **form.cleaned_data))
    context = {"project": project, "variant": variant, "tab": "study"}
    return form_page(request, "study/variant_form.html", form, **context)


@project_view()
@require_POST
def variant_delete(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    with problems_as_messages(request):
        delete_variant(project, get_object_or_404(project.variants, pk=variant_id), request.user)
    return redirect(project)


@project_view()
def variant_compare(request: UserRequest, project: Project) -> HttpResponse:
    variants = list(project.variants.all())
    asked = request.GET.getlist("variant")
    chosen = [variant for variant in variants if not asked or str(variant.pk) in asked]
    chosen = chosen[:MOST_COMPARED]
    studies = {variant: Study(project, variant.pk) for variant in chosen}
    context = {
        "project": project,
        "variants": variants,
        "chosen": chosen,
        "everything": "everything" in request.GET,
        "comparisons": compare_variants(list(studies.values())),
        "outdated": [
            variant
            for variant, study in studies.items()
            if any(entry.sheet.result_id and not entry.fresh for entry in study.entries.values())
        ],
        "tab": "compare",
    }
    return render(request, "study/compare.html", context)


_PROJECT = "projects/<int:project_id>/"
urlpatterns = [
    path(f"{_PROJECT}variants/new/", variant_create, name="variant-create"),
    path(
        f"{_PROJECT}variants/<int:variant_id>/settings/", variant_settings, name="variant-settings"
    ),
    path(f"{_PROJECT}variants/<int:variant_id>/delete/", variant_delete, name="variant-delete"),
    path(f"{_PROJECT}compare/", variant_compare, name="variant-compare"),
]
