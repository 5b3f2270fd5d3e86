"""All that a variant's report is made from, read in a fixed number of queries."""

from functools import cached_property

from calcnote import Locale
from projects.models import Run, Variant
from projects.study.differences import MOST_COMPARED
from projects.study.graph import Entry, Study
from reports.description import CheckLine
from reports.models import CheckAcceptance, ReportImage, ReportPlan
from reports.study.computed import Computed
from reports.study.contributions import WORKS_READERS, MainWork
from reports.study.outlines import PlannedChapter, planned_chapters
from reports.study.settings import Settings


def stored_settings(variant: Variant) -> tuple[Settings, int]:
    """With their version."""
    plan = ReportPlan.objects.filter(variant=variant).first()
    return (Settings.model_validate(plan.settings), plan.version) if plan else (Settings(), 0)


class Material:
    def __init__(self, variant: Variant, language: str) -> None:
        self.variant, self.project, self.language = variant, variant.project, language
        self.locale = Locale(language, self.project.currency)
        self.settings, self.version = stored_settings(variant)
        self.study = Study(self.project, variant.pk)

    @cached_property
    def chapters(self) -> list[PlannedChapter]:
        return planned_chapters(self.settings)

    @cached_property
    def entries(self) -> list[Entry]:
        """In the order of the chapters."""
        places = {chapter.key: place for place, chapter in enumerate(self.chapters)}
        return sorted(self.study.in_reading_order, key=lambda e: places[e.sheet.definition.stage])

    @cached_property
    def computed(self) -> list[Computed]:
        runs = Run.objects.in_bulk([e.sheet.result_id for e in self.entries if e.sheet.result_id])
        written: dict[int, dict[str, CheckAcceptance]] = {pk: {} for pk in self.study.sheets}
        for acceptance in CheckAcceptance.objects.filter(sheet__in=written):
            written[acceptance.sheet_id][acceptance.key] = acceptance
        items = {
            e.sheet.pk: Computed(e, runs[e.sheet.result_id], written[e.sheet.pk], self.language)
            for e in self.entries
            if e.sheet.result_id in runs
        }
        for pk, item in items.items():
            far_ends = ((name, link.sheet.pk) for name, link in self.study.links[pk].items())
            item.links = {name: items[far] for name, far in far_ends if far in items}
        return list(items.values())

    @cached_property
    def presented(self) -> list[Computed]:
        return [item for item in self.computed if item.sheet.pk not in self.settings.omitted_sheets]

    def of_stage(self, *stages: str) -> list[Computed]:
        return [item for item in self.presented if item.stage in stages]

    @property
    def register(self) -> list[CheckLine]:
        """Leaving out a sheet or a chapter hides none of its checks."""
        return [line for item in self.computed for line in item.lines]

    @property
    def not_current(self) -> list[Entry]:
        """A sheet that was never computed counts, unless the report leaves it out."""
        stale = (entry for entry in self.entries if not entry.fresh)
        omitted = self.settings.omitted_sheets
        return [entry for entry in stale if entry.sheet.result_id or entry.sheet.pk not in omitted]

    @cached_property
    def main_works(self) -> list[MainWork]:
        counted = [item.result for item in self.computed if item.sheet.included]
        return [work for read in WORKS_READERS for work in read(counted, self.locale)]

    @cached_property
    def images(self) -> dict[int, ReportImage]:
        return {image.number: image for image in self.variant.report_images.defer("content")}

    @cached_property
    def rivals(self) -> list[Variant]:
        """The other variants that the report compares this one with."""
        others = self.project.variants.filter(sheets__result__isnull=False).distinct()
        others = others.exclude(pk=self.variant.pk).exclude(name__in=self.settings.omitted_variants)
        return list(others[: MOST_COMPARED - 1])

    def includes(self, key: str) -> bool:
        return any(chapter.key == key and chapter.included for chapter in self.chapters)
