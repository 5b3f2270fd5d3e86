"""The tables and figures of each calculation that a report keeps in its chapters."""

from reports.study.contributions import Presentation, present

_BODY = {
    "population": ("horizons", "growth"),
    "demand": ("mean-demand", "design-flows", "balance", "needs-and-resources"),
    "storage": ("mass-curves",),
    "tank-levels": ("levels", "zones"),
    "nodal-demands": (),
    "network": ("lengths", "plan", "nodes"),
    "load-cases": ("cases",),
    "extended-period": ("plan", "pressure", "levels", "pumping"),
    "fire-flow": ("plan", "points"),
    "criticality": ("plan", "critical-pipes"),
    "calibration": ("groups", "fit"),
    "network-sizing": ("bill", "plan", "alternatives"),
}
for calculation, keys in _BODY.items():
    present(calculation, Presentation(keys))
