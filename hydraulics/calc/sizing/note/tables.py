"""The tables of a sizing."""

from decimal import Decimal

import numpy as np

from calcnote import NoteBuilder, Text
from calcnote.expression import symbol
from calcnote.tables import money_column, number_column, status_column, text_column
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.note.bill import bill, total
from hydraulics.calc.sizing.note.checks import hardest_cases
from hydraulics.calc.sizing.optimise import Outcome
from hydraulics.calc.sizing.verification import Verdict

_MOST_CASES = 15
_DN = Text("DN", "DN")
_PRESSURE, _VELOCITY = Text("Pressure", "Pression"), Text("Velocity", "Vitesse")
_REQUIRED = Text("Required", "Exigée")
_BEFORE = Text(
    "The diameters as drawn are priced at the nearest size on offer. Locked pipes are left out.",
    "Les diamètres initiaux sont chiffrés au diamètre proposé le plus proche. Les conduites conservées ne sont pas comptées.",
)
_TIGHTEST = Text(
    "The first case, and the tightest of the {count} others.",
    "Le premier cas, et les plus contraignants des {count} autres.",
)


def write_bill(note: NoteBuilder, verdict: Verdict) -> None:
    brief, drawn = verdict.brief, verdict.brief.drawn()
    laid = {*drawn[brief.free].tolist(), *verdict.design[brief.free].tolist()}
    lines = zip(brief.sizes, bill(brief, drawn), bill(brief, verdict.design), strict=True)
    rows = [row for rank, row in enumerate(lines) if rank in laid]
    sizes, before, after = zip(*rows, strict=True)
    label = Text(
        "Cost of one size: length × unit price", "Coût d'un diamètre : longueur × prix unitaire"
    )
    note.equation(symbol("C"), symbol("L") * symbol("p"), label)
    names = [
        f"DN {size.nominal_diameter_mm:g} PN {size.pressure_class_bar:g}"
        if size.nominal_diameter_mm
        else f"Ø{size.diameter_mm:.0f}"
        for size in sizes
    ]
    length = float(sum((line.length_m for line in after), Decimal(0)))
    note.table(
        Text(
            "Lengths and cost by size, before and after",
            "Linéaire et coût par diamètre, avant et après",
        ),
        text_column(Text("Size", "Tuyau"), names, Text("Total", "Total")),
        number_column(words.BORE, [size.diameter_mm for size in sizes], "mm", 1),
        money_column(words.UNIT_PRICE, [line.unit_price for line in after], "¤/m"),
        number_column(
            Text("Length before", "Linéaire initial"),
            [float(line.length_m) for line in before],
            "m",
            footer=length,
        ),
        money_column(
            Text("Cost before", "Coût initial"),
            [line.amount for line in before],
            footer=total(brief, drawn),
        ),
        number_column(
            Text("Length adopted", "Linéaire retenu"),
            [float(line.length_m) for line in after],
            "m",
            footer=length,
        ),
        money_column(
            Text("Cost adopted", "Coût retenu"),
            [line.amount for line in after],
            footer=total(brief, verdict.design),
        ),
        remark=_BEFORE,
        key="bill",
    )


def write_pipes(note: NoteBuilder, outcome: Outcome) -> None:
    verdict, brief = outcome.verdict, outcome.verdict.brief
    old, new = brief.network.pipes, brief.built(verdict.design).pipes
    names = [pipe.nominal_diameter_mm for pipe in new]
    too_fast = (verdict.velocity > verdict.fastest).any(axis=0)
    highest = [
        number_column(
            words.MAX_VELOCITY,
            verdict.velocity.max(axis=0),
            "m/s",
            flagged=np.flatnonzero(too_fast),
        )
    ]
    note.table(
        Text("Diameters of the pipes", "Diamètres des conduites"),
        text_column(words.PIPE, [pipe.id for pipe in old]),
        number_column(words.LENGTH, brief.length, "m", 1),
        number_column(Text("Bore before", "Ø int. initial"), [p.diameter_mm for p in old], "mm", 1),
        number_column(Text("Bore adopted", "Ø int. retenu"), [p.diameter_mm for p in new], "mm", 1),
        *([number_column(_DN, names, decimals=0)] if any(names) else []),
        number_column(
            Text("Flow", "Débit"), 1000 * np.abs(verdict.solution.flow[: len(old)]), "l/s"
        ),
        number_column(
            _VELOCITY,
            verdict.velocity[0],
            "m/s",
            flagged=np.flatnonzero(verdict.velocity[0] > verdict.fastest[0]),
        ),
        *(highest if len(brief.cases) > 1 else []),
        remark=Text("Flow and velocity: {case}.", "Débit et vitesse : {case}.").format(
            case=brief.cases[0].name
        ),
    )


def write_cases(note: NoteBuilder, verdict: Verdict) -> None:
    state, cases = verdict.solution.state, verdict.brief.cases
    nodes = hardest_cases(verdict.pressure.T, verdict.least.T, ">=")
    velocity = np.where(verdict.brief.free, verdict.velocity, -1.0)
    pipes, every = velocity.argmax(axis=1), np.arange(len(cases))
    margins = (verdict.pressure - verdict.least)[every, nodes]
    fails = verdict.misses(verdict.pressure, verdict.velocity).max(axis=1) > 0
    tightest = np.lexsort((margins[1:], ~fails[1:]))[: _MOST_CASES - 1] + 1
    rows = np.concatenate([[0], np.sort(tightest)])
    nodes, pipes = nodes[rows], pipes[rows]
    note.table(
        Text("Load cases, as EPANET solves them", "Cas de charge, calculés par EPANET"),
        text_column(words.CASE, [cases[row].name for row in rows]),
        text_column(
            Text("Critical node", "Nœud critique"), [state.node_ids[node] for node in nodes]
        ),
        number_column(_PRESSURE, verdict.pressure[rows, nodes], "m"),
        number_column(_REQUIRED, verdict.least[rows, nodes], "m"),
        text_column(
            Text("Fastest pipe", "Conduite la plus rapide"),
            [state.link_ids[pipe] for pipe in pipes],
        ),
        number_column(_VELOCITY, velocity[rows, pipes], "m/s"),
        number_column(Text("Allowed", "Admise"), verdict.fastest[rows, pipes], "m/s"),
        status_column(
            Text("Outcome", "Résultat"), ["fail" if fails[row] else "pass" for row in rows]
        ),
        remark=_TIGHTEST.format(count=len(cases) - 1) if len(rows) < len(cases) else "",
    )


def write_nodes(note: NoteBuilder, verdict: Verdict) -> None:
    state = verdict.solution.state
    nodes = np.flatnonzero(~state.is_source)
    cases = hardest_cases(verdict.pressure, verdict.least, ">=")[nodes]
    pressure, least = verdict.pressure[cases, nodes], verdict.least[cases, nodes]
    note.table(
        Text("Each node in its hardest load case", "Chaque nœud dans son cas le plus défavorable"),
        text_column(words.NODE, [state.node_ids[node] for node in nodes]),
        number_column(Text("Ground level", "Cote du terrain"), state.ground[nodes], "m"),
        text_column(words.CASE, [verdict.brief.cases[case].name for case in cases]),
        number_column(_PRESSURE, pressure, "m", flagged=np.flatnonzero(pressure < least)),
        number_column(_REQUIRED, least, "m"),
    )
