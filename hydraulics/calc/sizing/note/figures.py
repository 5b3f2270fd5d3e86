"""The course of the search, and the plan of the diameters."""

import numpy as np

from calcnote import Text
from calcnote.expression import finite
from calcnote.figures import Axis, Chart, Plan, Series, Theme
from hydraulics.calc.network.inputs import NetworkInputs
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.note.plan import plan as network_plan
from hydraulics.calc.network.note.review import Review
from hydraulics.calc.network.solve import Solved
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.optimise import Outcome
from hydraulics.calc.sizing.verification import Verdict

_SHOWN_UP_TO = 2.0  # times the last cost: the first designs would flatten the rest


def convergence(outcome: Outcome) -> Chart:
    last = outcome.history[-1].cost
    steps = [step for step in outcome.history if step.cost <= _SHOWN_UP_TO * last]
    best = Text("Cheapest design so far", "Meilleure solution trouvée")
    x = [step.seconds for step in steps]
    return Chart(
        title=Text("Course of the search", "Convergence de la recherche"),
        x_axis=Axis(label=Text("Time", "Temps"), unit="s", minimum=0),
        y_axis=Axis(label=words.COST, unit="¤"),
        series=[
            Series(
                label=best,
                x=[*x, max(outcome.seconds, x[-1])],
                y=[*(step.cost for step in steps), last],
                style="step",
            )
        ],
    )


def plan(verdict: Verdict) -> Plan:
    """The network's own plan in the first load case, coloured by bore before anything else."""
    network = verdict.solution.state.network
    rows = {name: getattr(network, name) for name in NetworkData.model_fields}
    drawing = network_plan(
        Review(NetworkInputs.model_construct(**rows), Solved("epanet", verdict.solution))
    )
    bores = [pipe.diameter_mm for pipe in network.pipes]
    used = np.unique(bores)
    cuts = np.unique(np.linspace(0, len(used), 6).astype(int)[1:-1].clip(min=1))
    cuts = cuts[cuts < len(used)]
    by_bore = Theme(
        label=words.BORE,
        unit="mm",
        values=[*bores, *[None] * (len(network.links) - len(bores))],
        breaks=np.unique(np.floor(used[cuts] if len(cuts) else used)).tolist(),
        decimals=0,
    )
    margins = np.fmin.reduce(verdict.pressure - verdict.least)
    by_margin = Theme(
        label=words.PRESSURE_MARGIN,
        unit="m",
        values=[finite(margin) for margin in margins.round(3).tolist()],
        breaks=[0, 2, 5, 15],
        decimals=1,
        low_is_bad=True,
    )
    return drawing.model_copy(
        update={
            "key": "plan",
            "title": Text("Plan of the diameters", "Plan des diamètres"),
            "link_themes": [by_bore, *drawing.link_themes],
            "node_themes": [*drawing.node_themes, by_margin],
        }
    )
