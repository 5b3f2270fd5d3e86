"""The tables and figures of each calculation that a report keeps in its chapters."""

from reports.study.contributions import Presentation, present

present("quantities", Presentation(()))
present("estimate", Presentation(("summary", "detail", "closing"), long_tables=True))
present("water-cost", Presentation(("rates", "breakdown")))
present("tariff", Presentation(("bill",)))
