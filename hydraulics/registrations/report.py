"""The tables and figures of each calculation that a report keeps in its chapters."""

from reports.study.contributions import Presentation, present

_BODY = {
    "demand": ("Mean daily demand", "Design flows", "Resources against", "Needs and resources"),
    "storage": ("Mass curves", "Section of a cell"),
    "nodal-demands": (),
    "network": ("Length by diameter", "Plan of the network", "Levels and pressures"),
    "load-cases": ("The three cases",),
}
for calculation, titles in _BODY.items():
    present(calculation, Presentation(titles))
