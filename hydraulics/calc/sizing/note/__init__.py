"""The note of a sizing, for the sheet and for the command."""

from calcnote import NoteBuilder, Quantity, Text, listing
from hydraulics.calc.analyses.layout import ASSUMPTIONS, CHECKS
from hydraulics.calc.headloss import ROUGHNESS
from hydraulics.calc.network.model import LAWS
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.note import figures, tables
from hydraulics.calc.sizing.note.checks import write_checks
from hydraulics.calc.sizing.note.method import write_alternatives, write_method, write_search
from hydraulics.calc.sizing.note.summary import write_summary
from hydraulics.calc.sizing.optimise import Outcome
from hydraulics.calc.sizing.verification import Verdict

__all__ = ["ASSUMPTIONS", "write_body", "write_checks", "write_summary"]

_MOST_ROWS_IN_CHAPTER = 60


def write_body(note: NoteBuilder, outcome: Outcome, seed: int) -> None:
    """Goes on from the assumptions, which the caller has opened."""
    verdict, brief = outcome.verdict, outcome.verdict.brief
    note.state(Text("Head-loss law", "Loi de perte de charge"), LAWS[brief.network.law])
    _write_roughness(note, verdict)
    if locked := [
        p.id for p, free in zip(brief.network.pipes, brief.free, strict=True) if not free
    ]:
        note.state(words.LOCKED, listing(locked))
    write_method(note)
    note.heading(Text("Diameters adopted", "Diamètres retenus"))
    tables.write_bill(note, verdict)
    note.add(figures.plan(verdict))
    is_long = len(brief.rows) > _MOST_ROWS_IN_CHAPTER
    if not is_long:
        tables.write_pipes(note, outcome)
    note.heading(CHECKS)
    tables.write_cases(note, verdict)
    write_checks(note, verdict)
    write_alternatives(note, outcome)
    if is_long:
        note.heading(Text("Diameter of each pipe", "Diamètre de chaque conduite"), annex=True)
        tables.write_pipes(note, outcome)
    note.heading(Text("Pressure at each node", "Pression à chaque nœud"), annex=True)
    tables.write_nodes(note, verdict)
    write_search(note, outcome, seed)


def _write_roughness(note: NoteBuilder, verdict: Verdict) -> None:
    brief = verdict.brief
    laid = brief.roughness[brief.rows, verdict.design][brief.free]
    unit = "mm" if (law := ROUGHNESS.get(brief.network.law)) and law.is_height else ""
    low, high = (
        Quantity.as_typed(float(f"{value:.4g}"), unit) for value in (laid.min(), laid.max())
    )
    said = Text("{low}", "{low}") if low == high else Text("{low} to {high}", "{low} à {high}")
    note.state(
        Text("Roughness of the pipes sized", "Rugosité des conduites dimensionnées"),
        said.format(low=low, high=high),
    )
