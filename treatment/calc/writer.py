"""Runs a stage's formulas with or without printing them.

The return liquors make a loop, so the stages are computed several times in silence before the
pass that is printed. The same formulas serve both.
"""

from dataclasses import dataclass, field
from typing import Any, NoReturn

from calcnote import InputError, Inputs, Label, NoteBuilder, Text
from calcnote.checks import Relation
from calcnote.expression import Expr, Operand, symbol
from calcnote.figures import Figure
from calcnote.inputs import spec_of
from calcnote.note import Block, Heading
from calcnote.tables import Column
from calcnote.validation import located
from treatment.calc.ledger import Ledger
from treatment.calc.streams import Stream

_METHOD = "method"
_PLACES = {"given": 1, "check": 3}
_FED = {
    "flow": ("Q", "m³/d", Text("Flow received", "Débit reçu")),
    "bod": ("B", "kg/d", Text("BOD₅ received", "DBO₅ reçue")),
    "solids": ("S", "kg/d", Text("Solids received", "MES reçues")),
    "volatile": ("S_v", "kg/d", Text("Volatile solids received", "MVS reçues")),
    "nitrogen": ("N", "kg/d", Text("Nitrogen received", "Azote reçu")),
    "phosphorus": ("P", "kg/d", Text("Phosphorus received", "Phosphore reçu")),
}


def in_reading_order(blocks: list[Block]) -> list[Block]:
    """Under each heading: the method, the data in one table, the calculation, then the checks."""
    section = 0
    ranked: list[tuple[int, int, int, Block]] = []
    for block in blocks:
        opens = isinstance(block, Heading)
        section += opens
        place = 0 if opens or block.key == _METHOD else _PLACES.get(block.kind, 2)
        ranked.append((section, place, len(ranked), block))
    return [row[-1] for row in sorted(ranked)]


@dataclass
class Writer:
    inputs: Inputs
    note: NoteBuilder | None = None
    sizing: bool = True  # False in the loop, which needs the streams only
    adopted: bool = True  # False for an alternative, which is neither checked nor published
    taken: dict[str, Expr] = field(default_factory=dict)
    found: dict[str, float] = field(default_factory=dict)  # by the `result` of each step
    ledger: Ledger = field(default_factory=Ledger)

    def setting(self, name: str) -> Any:
        return getattr(self.inputs, name)

    def take(self, name: str) -> Expr:
        """An input as a symbol. It is printed where it is first used."""
        if name not in self.taken:
            if self.note:
                self.taken[name] = self.note.input(self.inputs, name)
            else:
                spec = spec_of(type(self.inputs), name)
                self.taken[name] = symbol(spec.symbol, self.setting(name), spec.unit)
        return self.taken[name]

    def optional(self, name: str) -> Expr | None:
        """An input that counts only when it is neither blank nor zero."""
        return self.take(name) if self.setting(name) else None

    def choice(self, name: str) -> Any:
        if self.note:
            self.take(name)
        return self.setting(name)

    def heading(self, text: Text, method: Text | None = None, *, sub: bool = False) -> None:
        """`method` says in a sentence how the stage is sized."""
        if self.note:
            self.note.heading(text, sub=sub or not self.adopted)
            if method:
                self.note.paragraph(method, key=_METHOD)

    def paragraph(self, text: Text) -> None:
        if self.note:
            self.note.paragraph(text)

    def table(self, title: Text, *columns: Column, **more: Any) -> None:
        if self.note:
            self.note.table(title, *columns, **more)

    def figure(self, figure: Figure) -> None:
        if self.note:
            self.note.add(figure)

    def given(
        self,
        name: str,
        value: float,
        unit: str,
        label: Text,
        source: Label = "",
        result: str = "",
        decimals: int | None = None,
    ) -> Expr:
        if self.note:
            self.note.given(name, value, unit, label, decimals, source=source)
        return self.keep(result, symbol(name, value, unit), label)

    def fed(self, stream: Stream, *names: str) -> list[Expr]:
        """Parts of the stream that enters a stage, as symbols."""
        return [self.given(_FED[n][0], getattr(stream, n), *_FED[n][1:]) for n in names]

    def step(
        self,
        name: str,
        formula: Expr,
        unit: str,
        label: Text,
        decimals: int | None = None,
        source: Label = "",
        result: str = "",
    ) -> Expr:
        if self.note:
            value = self.note.step(name, formula, unit, label, decimals, source=source)
        else:
            value = symbol(name, float(formula), unit)
        return self.keep(result, value, label, decimals)

    def keep(self, path: str, value: Expr, label: Text, decimals: int | None = None) -> Expr:
        """Store a result. Those at the top level are the ones that other sheets may link to."""
        if path:
            self.found[path] = float(value)
            if self.note and self.adopted:
                self.note.result(path, value, "" if "." in path else label, decimals=decimals)
        return value

    def result(self, path: str, value: Any) -> None:
        if self.note and self.adopted:
            self.note.result(path, value)

    def check(
        self, key: str, label: Text, value: Expr, relation: Relation, limit: Operand, remedy: Text
    ) -> None:
        if self.note and self.adopted:
            self.note.check(key, label, value, relation, limit, remedy=remedy)

    def refuse(self, name: str, reason: Text) -> NoReturn:
        """Stop on an impossible setting, naming the input to change."""
        label = spec_of(type(self.inputs), name).label
        place = Text("{label} ({name})", "{label} ({name})").format(label=label, name=name)
        raise InputError(located(place, reason), field=name)
