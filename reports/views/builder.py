"""The report's home, its settings, its chapters and its reading on screen."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calcnote.registry import STAGES
from projects.access import UserRequest, project_view
from projects.language import requested_language
from projects.models import Project, Role, Variant
from projects.models.base import ConflictError
from projects.pages import form_page, problems_as_messages, problems_on_form, whole_number
from reports.description import Chapter, Cover, Report
from reports.formats import FORMATS
from reports.forms import LANGUAGES, ChapterForm, SettingsForm
from reports.html.report import pieces_html, report_html
from reports.models import ReportImage
from reports.numbering import pieces
from reports.study import editing
from reports.study.building import builds_of, recover_builds
from reports.study.compose import REPLACED_BY_TEXT, compose, has_content
from reports.study.downloads import picture_response
from reports.study.material import Material
from reports.study.open_points import tally
from reports.study.outlines import DETAILS, OUTLINES, TITLES, detail_of
from reports.study.pictures import MOST_BYTES
from reports.study.revisions import next_letter, obstacles
from reports.study.writing import live_figures, own_content

VARIANT = "projects/<int:project_id>/variants/<int:variant_id>/report/"


def material_of(request: UserRequest, project: Project, variant_id: int) -> Material:
    return Material(get_object_or_404(project.variants, pk=variant_id), requested_language(request))


def page_context(material: Material, /, **more: Any) -> dict[str, Any]:
    return {"project": material.project, "variant": material.variant, "tab": "report", **more}


def to_report(variant: Variant) -> HttpResponse:
    return redirect("variant-report", variant.project_id, variant.pk)


@project_view()
def report(request: UserRequest, project: Project) -> HttpResponse:
    """That of the variant that the user last looked at."""
    last = project.variants.filter(pk=request.session.get(f"variant-{project.pk}", 0)).first()
    return to_report(last or project.variants.all()[0])


@project_view()
def report_home(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    material = material_of(request, project, variant_id)
    builds = builds_of(project).filter(variant=variant_id)
    recover_builds(builds)
    # A stage that the study does not have would only lengthen the list.
    chapters = [(item, has_content(item, material)) for item in material.chapters]
    chapters = [
        (item, full) for item, full in chapters if full or item.key not in (*STAGES, "variants")
    ]
    keys = ["", *(item.key for item, _full in chapters), ""]
    context = page_context(
        material,
        material=material,
        variants=project.variants.all(),
        chapters=[(*pair, keys[n], keys[n + 2]) for n, pair in enumerate(chapters)],
        outline=OUTLINES[material.settings.phase].label,
        detail=DETAILS[detail_of(material.settings)],
        formats=FORMATS,
        languages=LANGUAGES,
        builds=builds,
        issuing=any(build.issue and build.pending for build in builds),
        tally=tally(material.register, material.locale) if material.register else "",
        obstacles=obstacles(material),
        letter=next_letter(project),
        revisions=project.revisions.defer("figures").reverse(),
    )
    return render(request, "reports/home.html", context)


@project_view()
def report_view(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    material = material_of(request, project, variant_id)
    html = report_html(compose(material), material.language)
    return render(request, "reports/view.html", page_context(material, report=html))


@project_view(read=Role.EDITOR)
def report_settings(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    material = material_of(request, project, variant_id)
    form = SettingsForm(material, request.POST or None, request.FILES or None)
    if form.is_valid():
        values = dict(form.cleaned_data)
        with problems_on_form(form), transaction.atomic():
            if logo := values.pop("logo"):
                editing.add_picture(material.variant, logo.read(MOST_BYTES + 1), logo=True)
            editing.update_settings(material.variant, **values)
            return to_report(material.variant)
    context = page_context(material, has_logo=ReportImage.LOGO in material.images)
    return form_page(request, "reports/settings.html", form, **context)


@project_view()
@require_POST
def report_chapters(request: UserRequest, project: Project, variant_id: int) -> HttpResponse:
    """The buttons of the list of chapters."""
    variant, posted = get_object_or_404(project.variants, pk=variant_id), request.POST
    version = whole_number(posted.get("version"))
    try:
        with problems_as_messages(request):
            if "swap" in posted:
                key, _space, other = posted["swap"].partition(" ")
                editing.swap_chapters(variant, version, key, other)
            elif key := posted.get("include") or posted.get("exclude", ""):
                editing.update_chapter(variant, version, key, included="include" in posted)
            elif "delete" in posted:
                editing.delete_chapter(variant, version, posted["delete"])
            else:
                key = editing.add_chapter(variant, version, title=posted.get("title", "")[:200])
                return redirect("report-chapter", project.pk, variant.pk, key)
    except ConflictError:
        messages.error(
            request, _("Someone else has just changed the report. Here it is: try again.")
        )
    return to_report(variant)


@project_view(read=Role.EDITOR)
def report_chapter(
    request: UserRequest, project: Project, variant_id: int, key: str
) -> HttpResponse:
    material = material_of(request, project, variant_id)
    chapter = editing.find_chapter(material.settings, key)
    initial = material.settings.chapter(key).model_dump() | {"version": material.version}
    form = ChapterForm(request.POST or None, request.FILES or None, initial=initial)
    form.fields["title"].widget.attrs["placeholder"] = material.locale.text(TITLES.get(key))
    if form.is_valid():
        with problems_on_form(form):
            _save_chapter(material.variant, key, form.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect(request.path)
    written = Report(Cover(), chapters=[Chapter("", own_content(chapter.text, material))])
    context = page_context(
        material,
        chapter=chapter,
        generated=has_content(replace(chapter, text=""), material),
        replaced=key in REPLACED_BY_TEXT,
        version=material.version,
        figures=list(live_figures(material)),
        pictures=[image for number, image in material.images.items() if number != ReportImage.LOGO],
        preview=SafeString(pieces_html(list(pieces(written))[1:], material.locale)),
    )
    return form_page(request, "reports/chapter.html", form, **context)


@transaction.atomic
def _save_chapter(variant: Variant, key: str, values: dict[str, Any]) -> None:
    text = values["text"]
    if upload := values["picture"]:
        content = upload.read(MOST_BYTES + 1)
        image = editing.add_picture(
            variant, content, values["caption"], values["width_percent"] or 100
        )
        text = f"{text}\n{image.code}".lstrip()
    editing.update_chapter(variant, values["version"], key, title=values["title"], text=text)


@project_view()
def report_picture(
    request: UserRequest, project: Project, variant_id: int, number: int
) -> HttpResponse:
    """Posting to it deletes it."""
    variant = get_object_or_404(project.variants, pk=variant_id)
    if request.method != "POST":
        return picture_response(variant, number)
    with problems_as_messages(request):
        editing.delete_picture(variant, number)
    return to_report(variant)


urlpatterns = [
    path("projects/<int:project_id>/report/", report, name="report"),
    path(VARIANT, report_home, name="variant-report"),
    path(f"{VARIANT}read/", report_view, name="report-view"),
    path(f"{VARIANT}settings/", report_settings, name="report-settings"),
    path(f"{VARIANT}chapters/", report_chapters, name="report-chapters"),
    path(f"{VARIANT}chapters/<slug:key>/", report_chapter, name="report-chapter"),
    path(f"{VARIANT}pictures/<int:number>/", report_picture, name="report-picture"),
]
