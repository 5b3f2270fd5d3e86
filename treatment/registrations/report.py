"""The tables and figures of a plant that its chapter keeps."""

from reports.study.contributions import Presentation, present

present(
    "treatment-plant",
    Presentation(("process-diagram", "effluent", "structures", "layout", "processes")),
)
