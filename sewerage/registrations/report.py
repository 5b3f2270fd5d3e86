"""The tables and figures of each calculation that a report keeps in its chapters."""

from reports.study.contributions import Presentation, present

_COLLECTORS = Presentation(("collectors", "outfalls", "lifts", "plan"))
present("sewer-check", _COLLECTORS)
present("sewer-design", _COLLECTORS)
present("sewer-simulation", Presentation(("hydrograph",)))
present("rainfall", Presentation(("curves",)))
