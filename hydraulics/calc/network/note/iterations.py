"""The annex of Hardy-Cross tables."""

from collections import defaultdict

import numpy as np

from calcnote import Label, NoteBuilder, Quantity, Text, listing
from calcnote.tables import number_column, text_column
from hydraulics.calc.network.hardy_cross import Balance, Loop, Sweep
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.method import is_quadratic
from hydraulics.calc.network.note.review import Review

_MOST_ROWS_A_SWEEP = 150

_OWN_START = Text(
    "The starting flows share the demand among the pipes according to their capacity.",
    "La première répartition partage la demande entre les tronçons selon leur capacité.",
)
_GIVEN_START = Text(
    "The starting flows are those given with the pipes.",
    "La première répartition est celle donnée avec les tronçons.",
)
_READING = Text(
    "Flows and losses are positive in the direction in which the loop is travelled. All the corrections of one approximation come from the same flows.",
    "Débits et pertes de charge sont comptés positivement dans le sens de parcours de la maille. Toutes les corrections d'une approximation sont calculées sur les mêmes débits.",
)
_KEY = Text(
    "Own: the loop's correction. Adjacent: those of the other loops that hold the pipe. ΔH includes minor losses{pumps}.",
    "CPM : correction propre à la maille. CMA : correction des mailles adjacentes. ΔH comprend les pertes singulières{pumps}.",
)
_PUMPS = Text("; a pump's is minus its head", " ; pour une pompe, c'est l'opposé de sa HMT")
_SOME_LOOPS = Text(
    "The tables show {shown} of the {count} loops.",
    "Les tableaux détaillent {shown} des {count} mailles.",
)
_PSEUDO = Text("less {fall}", "moins {fall}")

Row = tuple[Label | None, Label | None, Label | None, list[float | None]]


def write_iterations(note: NoteBuilder, review: Review) -> None:
    balance = review.solved.balance
    if balance is None or not balance.loops:
        return
    note.heading(Text("Hardy-Cross iterations", "Itérations de Hardy-Cross"), annex=True)
    note.paragraph(_GIVEN_START if balance.from_given_flows else _OWN_START)
    _write_convergence(note, balance)
    sweeps = balance.sweeps[: review.inputs.printed_sweeps]
    rows = np.cumsum([len(loop.links) + 1 for loop in balance.loops])
    shown = int((rows <= _MOST_ROWS_A_SWEEP).sum())
    if not sweeps:
        return
    note.paragraph(_READING)
    if shown < len(balance.loops):
        note.paragraph(_SOME_LOOPS.format(shown=shown, count=len(balance.loops)))
    users: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, loop in enumerate(balance.loops):
        for link, sign in zip(loop.links, loop.signs, strict=True):
            users[link].append((index, sign))
    for number, sweep in enumerate(sweeps if shown else [], 1):
        table = [
            row
            for index in range(shown)
            for row in _rows(review, balance.loops, index, sweep, users)
        ]
        _write_sweep(note, review, number, table, rows[:shown] - 1)


def _rows(
    review: Review,
    loops: list[Loop],
    index: int,
    sweep: Sweep,
    users: dict[int, list[tuple[int, int]]],
) -> list[Row]:
    loop, own, pipes = loops[index], 1000 * float(sweep.correction[index]), review.inputs.pipes
    rows: list[Row] = []
    for link, sign in zip(loop.links, loop.signs, strict=True):
        others = [(other, way) for other, way in users[link] if other != index]
        adjacent = 1000 * sign * sum(way * sweep.correction[other] for other, way in others)
        flow = 1000 * sign * sweep.flow[link]
        size = (
            [pipes[link].diameter_mm, pipes[link].length_m] if link < len(pipes) else [None, None]
        )
        figures = [
            flow,
            sign * sweep.loss[link],
            sweep.slope[link],
            own,
            adjacent if others else None,
        ]
        names = listing((loops[other].name for other, _ in others), most=3)
        first = None if rows else loop.name
        rows.append(
            (first, names, review.state.link_ids[link], [*size, *figures, flow + own + adjacent])
        )
    fall = _PSEUDO.format(fall=Quantity(loop.fall_m, "m", 3)) if loop.is_pseudo else None
    sums = [sweep.closure[index], sweep.slope[loop.links].sum(), own]
    return [*rows, (None, fall, "Σ", [None, None, None, *sums, None, None])]


def _write_sweep(
    note: NoteBuilder, review: Review, number: int, rows: list[Row], sums: np.ndarray
) -> None:
    loops, adjacent, links, figures = zip(*rows, strict=True)
    headings: list[tuple[Label, str, int | None]] = [
        ("D", "mm", None),
        ("L", "m", 0),
        ("Q", "l/s", 2),
        ("ΔH", "m", 3),
        ("2rQ" if is_quadratic(review) else "nΔH/Q", "s/m²", 1),
        (Text("Own", "CPM"), "l/s", 2),
        (Text("Adjacent", "CMA"), "l/s", 2),
        (Text("New Q", "Q corrigé"), "l/s", 2),
    ]
    columns = []
    for (label, unit, decimals), values in zip(headings, zip(*figures, strict=True), strict=True):
        column = number_column(label, values, unit, decimals)
        column.values = ["" if value is None else value for value in column.values]
        columns.append(column)
    note.table(
        Text("Approximation {number}", "Approximation n° {number}").format(number=number),
        text_column(words.LOOP, loops),
        text_column(Text("Shared with", "Maille adj."), adjacent),
        text_column(words.PIPE, links),
        *columns,
        strong_rows=sums.tolist(),
        remark=_KEY.format(pumps=_PUMPS if review.inputs.pumps else ""),
    )


def _write_convergence(note: NoteBuilder, balance: Balance) -> None:
    steps = [(np.abs(s.closure).max(), np.abs(s.correction).max()) for s in balance.sweeps]
    kinds = [Text("Loop by loop", "Maille par maille")] * len(steps)
    kinds += [Text("All loops at once", "Toutes mailles ensemble")] * len(balance.newton)
    steps += balance.newton
    note.table(
        Text("Convergence", "Convergence"),
        text_column(
            Text("Iteration", "Itération"), [*(str(n + 1) for n in range(len(steps))), None]
        ),
        text_column(
            Text("Corrections", "Corrections"), [*kinds, Text("At balance", "À l'équilibre")]
        ),
        number_column(
            Text("Largest ΣΔH", "Plus grand ΣΔH"),
            [*(s[0] for s in steps), balance.closure_m],
            "m",
            6,
        ),
        number_column(
            Text("Largest ΔQ", "Plus grand ΔQ"), [*(1000 * s[1] for s in steps), None], "l/s", 5
        ),
        strong_rows=[len(steps)],
    )
