"""The tables and figures of each calculation that a report keeps in its chapters."""

from reports.study.contributions import Presentation, present

present("quantities", Presentation(()))
present(
    "estimate",
    Presentation(
        ("Summary by lot", "Priced bill"),
        long_tables=True,
        paragraphs=("This estimate is closed", "The total is not written"),
    ),
)
present(
    "water-cost",
    Presentation(("Cost by discount rate", "Present cost by head")),
)
present("tariff", Presentation(("A household's bill",)))
