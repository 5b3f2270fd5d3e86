from collections.abc import Iterable

from django import template

from calcnote import Label, Text
from projects.datasets import KINDS
from projects.language import active_locale
from projects.models import Dataset

register = template.Library()


@register.filter
def table_counts(dataset: Dataset) -> list[tuple[Text, int]]:
    tables, counts = KINDS[dataset.kind].tables, dataset.row_counts
    return [(table.label, counts[name]) for name, table in tables.items() if counts.get(name)]


@register.filter
def say_all(labels: Iterable[Label]) -> str:
    return ", ".join(map(active_locale().text, labels))


@register.filter
def of_kind(datasets: Iterable[Dataset], kind: str) -> list[Dataset]:
    return [dataset for dataset in datasets if dataset.kind == kind]
