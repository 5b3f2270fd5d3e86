"""What a report's summary says of a plant, and the tables and figures that its chapter keeps."""

from collections.abc import Sequence

from calcnote import Locale, Quantity, Text
from reports.description import SheetResult
from reports.study.contributions import WORKS_READERS, MainWork, Presentation, present

_CAPACITY = Text("a plant for {people} p.e.", "une station de {people} EH")


def capacities(sheets: Sequence[SheetResult], locale: Locale) -> list[MainWork]:
    plants = (sheet for sheet in sheets if sheet.calculation == "treatment-plant")
    sizes = ((x.name, Quantity(x.note.results["capacity_pe"], decimals=0)) for x in plants)
    return [
        MainWork("treatment", name, locale.text(_CAPACITY.format(people=size)))
        for name, size in sizes
    ]


WORKS_READERS.insert(0, capacities)  # ahead of its tanks
present(
    "treatment-plant",
    Presentation(("process-diagram", "effluent", "structures", "layout", "processes")),
)
