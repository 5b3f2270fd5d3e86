"""The water and solids balance, summed from the streams that the stages gave."""

from calcnote import Text
from calcnote.expression import symbol
from calcnote.tables import number_column, text_column
from treatment.calc import words
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

TITLE = Text("Water and solids balance", "Bilan de l'eau et des matières")
_MOST_GAP_PERCENT = 0.1
_WATER, _SOLIDS = Text("Water", "Eau"), Text("Solids", "Matières sèches")


def write(w: Writer) -> None:
    w.heading(TITLE)
    entering, leaving = w.ledger.entering, w.ledger.leaving
    sums = [sum((stream for _, stream in side), Stream()) for side in (entering, leaving)]
    rows = [
        *entering,
        (Text("Total entering or formed", "Total entrant ou formé"), sums[0]),
        *leaving,
        (Text("Total leaving or destroyed", "Total sortant ou détruit"), sums[1]),
    ]
    w.table(
        Text("Balance of a dry-weather day", "Bilan d'un jour de temps sec"),
        text_column(Text("Term", "Poste"), [label for label, _ in rows]),
        number_column(_WATER, [stream.flow or None for _, stream in rows], "m³/d", 1),
        number_column(_SOLIDS, [stream.solids or None for _, stream in rows], "kg/d", 1),
        strong_rows=[len(entering), len(rows) - 1],
    )
    remedy = Text(
        "Check the capture of each sludge stage.",
        "Vérifier le taux de capture de chaque étape de la file boues.",
    )
    for key, part, name, letter, unit in (
        ("water", "flow", _WATER, "Q", "m³/d"),
        ("solids", "solids", _SOLIDS, "S", "kg/d"),
    ):
        came = w.keep(
            f"balance.{key}_in", symbol(f"{letter}_e", getattr(sums[0], part), unit), name
        )
        went = w.keep(
            f"balance.{key}_out", symbol(f"{letter}_s", getattr(sums[1], part), unit), name
        )
        label = words.of(Text("Gap of the balance", "Écart du bilan"), name)
        found = round(float(100 * abs(came - went) / came), 4)
        gap = w.keep(f"balance.{key}_gap_percent", symbol("ε", found, "%"), label)
        w.check(f"balance-{key}", label, gap, "<=", _MOST_GAP_PERCENT, remedy)
