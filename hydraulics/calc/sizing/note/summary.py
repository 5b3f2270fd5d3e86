"""What a sizing found: its results, and the sentences that open its note."""

from typing import Any

from calcnote import NoteBuilder, Quantity, Text
from hydraulics.calc.counting import counted
from hydraulics.calc.network.engine import engine_version
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.note.bill import total
from hydraulics.calc.sizing.obstacles import obstacles
from hydraulics.calc.sizing.optimise import Outcome
from hydraulics.calc.sizing.verification import Verdict

_SIZE_COLUMNS = {"diameter_mm", "material", "nominal_diameter_mm", "pressure_class_bar"}
COST_BEFORE = Text("Cost of the diameters as drawn", "Coût des diamètres initiaux")
_FOUND = Text(
    "The cheapest design found costs {cost}, for {count} and {length}. EPANET confirms that it holds {where}.",
    "La solution la moins chère trouvée coûte {cost}, pour {count} et {length}. EPANET confirme qu'elle respecte les limites {where}.",
)
_ONE_CASE = Text("under its load", "sous sa charge")
_ALL_CASES = Text("in all {count} load cases", "dans les {count} cas de charge")
_NONE_FOUND = Text(
    "No design was found that meets every limit. The nearest costs {cost}; it must not be built as it is.",
    "Aucune solution trouvée ne respecte toutes les limites. La plus proche coûte {cost} ; elle ne doit pas être réalisée en l'état.",
)
_SAVES = Text(
    "The diameters as drawn would cost {before}: the saving is {share}.",
    "Les diamètres initiaux coûteraient {before} : l'économie est de {share}.",
)
_COSTS_MORE = Text(
    "The diameters as drawn would cost {before}.",
    "Les diamètres initiaux coûteraient {before}.",
)
_DO_NOT_HOLD = Text(
    "The diameters as drawn would cost {before}, and miss the limits.",
    "Les diamètres initiaux coûteraient {before}, sans respecter les limites.",
)


def write_summary(note: NoteBuilder, outcome: Outcome, money: str = "¤") -> None:
    verdict, brief = outcome.verdict, outcome.verdict.brief
    note.engine("EPANET", engine_version())
    cost, before = float(total(brief, verdict.design)), float(total(brief, brief.drawn()))
    _publish(note, outcome, cost, before)
    if not verdict.holds:
        note.finding(_NONE_FOUND.format(cost=Quantity(cost, money, 0)))
        for obstacle in obstacles(verdict):
            note.finding(obstacle)
        return
    cases = len(brief.cases)
    note.finding(
        _FOUND.format(
            cost=Quantity(cost, money, 0),
            count=counted(int(brief.free.sum()), "pipe{s}", "conduite{s}"),
            length=Quantity(float(brief.length[brief.free].sum()), "m", 0),
            where=_ALL_CASES.format(count=cases) if cases > 1 else _ONE_CASE,
        )
    )
    sentence = _DO_NOT_HOLD if outcome.drawn_holds is False else _COSTS_MORE
    if outcome.drawn_holds and cost < before:
        sentence = _SAVES.format(share=Quantity(100 * (1 - cost / before), "%", 1))
    note.finding(sentence.format(before=Quantity(before, money, 0)))


def _publish(note: NoteBuilder, outcome: Outcome, cost: float, before: float) -> None:
    verdict, brief = outcome.verdict, outcome.verdict.brief
    note.result("feasible", verdict.holds)
    note.result("cost", cost, Text("Cost of the pipes", "Coût des conduites"), "¤", 0)
    note.result("cost_before", before, COST_BEFORE, "¤", 0)
    note.result("pressure_margin_m", verdict.pressure_margin_m, words.PRESSURE_MARGIN, "m", 2)
    note.result("max_velocity_m_s", verdict.velocity.max(), words.MAX_VELOCITY, "m/s", 2)
    note.result("resilience", verdict.resilience, words.RESILIENCE, decimals=3)
    pipes = brief.built(verdict.design).pipes
    note.result("diameters_mm", {pipe.id: pipe.diameter_mm for pipe in pipes})
    sized = [pipe for pipe, free in zip(pipes, brief.free, strict=True) if free]
    rows = [{"pipe": pipe.id, **pipe.model_dump(include=_SIZE_COLUMNS)} for pipe in sized]
    note.result("pipe_sizes", rows, Text("Diameters adopted", "Diamètres retenus"))
    note.result("sizes", [vars(size) for size in brief.sizes])
    note.result("designs", [_design(found) for found in (verdict, *outcome.alternatives)])
    note.result(
        "history", [{"seconds": step.seconds, "cost": step.cost} for step in outcome.history]
    )


def _design(verdict: Verdict) -> dict[str, Any]:
    """`sizes` gives, for each pipe that is not locked, its place in the result `sizes`."""
    brief = verdict.brief
    ranks = zip(brief.network.pipes, verdict.design.tolist(), brief.free, strict=True)
    return {
        "cost": float(total(brief, verdict.design)),
        "feasible": verdict.holds,
        "resilience": verdict.resilience,
        "pressure_margin_m": verdict.pressure_margin_m,
        "sizes": {pipe.id: rank for pipe, rank, free in ranks if free},
    }
