"""Writes a note from top to bottom while the calculation runs."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from calcnote.base import Detail
from calcnote.checks import Check, Offender, Relation, Status, judge, margin
from calcnote.expression import Expr, Operand, as_expr, finite, symbol
from calcnote.inputs import Inputs, spec_of
from calcnote.note import Block, Equation, Given, Heading, Note, Output, Paragraph, Step
from calcnote.tables import Column, Table
from calcnote.text import Label, Quantity, Text


def _as_data(value: Any) -> Any:
    """Plain JSON data: numpy becomes Python, NaN becomes None, money becomes exact text."""
    if isinstance(value, float):
        return finite(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {str(key): _as_data(item) for key, item in value.items()}
    if isinstance(value, Expr):
        return value.value
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", by_alias=True)
    if hasattr(value, "tolist"):
        return _as_data(value.tolist())
    return [_as_data(item) for item in value]


class NoteBuilder:
    """Methods that print a value return it as a symbol, ready for the next formula."""

    def __init__(self, title: Label, currency: str = "") -> None:
        self._note = Note.model_construct(title=title, currency=currency)
        # Blocks added from now on take this level, unless they are marked otherwise.
        self.detail: Detail = "main"

    def build(self) -> Note:
        return self._note

    def add(self, block: Block) -> None:
        if "detail" not in block.model_fields_set:
            block.detail = self.detail
        self._note.blocks.append(block)

    def heading(self, text: Label, *, sub: bool = False, annex: bool = False) -> None:
        """Open a section. With `annex`, a report moves the whole section to its annexes."""
        if annex or not sub:
            self.detail = "annex" if annex else "main"
        self.add(Heading(text=text, level=2 if sub else 1))

    def paragraph(self, text: Label, *, key: str = "") -> None:
        self.add(Paragraph(text=text, key=key))

    def warning(self, text: Label) -> None:
        self.add(Paragraph(text=text, warning=True, detail="main"))

    def finding(self, text: Label) -> None:
        """A sentence that says what was found or adopted. Renderers show findings first."""
        self.add(Paragraph(text=text, detail="finding"))

    def engine(self, name: str, version: str) -> None:
        self._note.engines[name] = version

    def result(
        self, path: str, value: Any, label: Label = "", unit: str = "", decimals: int | None = None
    ) -> None:
        """Store `value` at a dotted path. With a label, other sheets can link to it."""
        *parents, leaf = path.split(".")
        branch = self._note.results
        for key in parents:
            branch = branch.setdefault(key, {})
        branch[leaf] = _as_data(value)
        if label:
            unit = unit or (value.unit if isinstance(value, Expr) else "")
            self._note.outputs.append(Output(path=path, label=label, unit=unit, decimals=decimals))

    def input(self, inputs: Inputs, name: str) -> Expr:
        """Print an input under its declared label, symbol and unit, and check its usual range."""
        spec, value = spec_of(type(inputs), name), getattr(inputs, name)
        if spec.choices:
            self.state(spec.label, spec.choices[value])
            return symbol(spec.symbol or name)
        if isinstance(value, bool):
            self.state(spec.label, Text("Yes", "Oui") if value else Text("No", "Non"))
            return symbol(spec.symbol or name, value)
        number = None if value is None else float(value)
        given = self.given(
            spec.symbol, number, spec.unit, spec.label, Quantity.as_typed(number).decimals
        )
        if spec.usual and number is not None:
            self.check_usual(f"usual-{name}", spec.label, given, spec.usual)
        return given

    def state(self, label: Label, value: Label, source: Label = "") -> None:
        """Print an assumption that is not a number."""
        self.add(Given(label=label, value=value, source=source))

    def given(
        self,
        name: Label,
        value: float | None,
        unit: str,
        label: Label,
        decimals: int | None = None,
        *,
        source: Label = "",
        result: str = "",
    ) -> Expr:
        shown = Quantity(finite(value), unit, decimals)
        self.add(Given(label=label, symbol=name, value=shown, source=source))
        return self._publish(symbol(name, value, unit), label, decimals, result)

    def step(
        self,
        name: Label,
        expression: Operand,
        unit: str,
        label: Label,
        decimals: int | None = None,
        *,
        to: str | None = None,
        source: Label = "",
        result: str = "",
    ) -> Expr:
        """Evaluate and print a formula that gives `unit`; `to` converts the result afterwards."""
        formula = as_expr(expression)
        outcome = symbol(name, formula.value, unit)
        value, converted = Quantity(outcome.number, unit, decimals), None
        if to is not None:
            value, outcome = Quantity(outcome.number, unit), outcome.to(to)
            converted = Quantity(outcome.number, to, decimals)
        self.add(
            Step(
                label=label,
                symbol=name,
                expression=formula,
                value=value,
                converted=converted,
                source=source,
            )
        )
        return self._publish(outcome, label, decimals, result)

    def equation(self, left: Operand, right: Operand, label: Label, source: Label = "") -> None:
        """Print a general relation in symbols, such as the one behind a table's column."""
        self.add(Equation(label=label, left=as_expr(left), right=as_expr(right), source=source))

    def solved(
        self,
        root: Expr,
        left: Operand,
        right: Operand,
        label: Label,
        decimals: int | None = None,
        *,
        method: Label,
        source: Label = "",
        result: str = "",
    ) -> Expr:
        """Print the symbol `root`, found by iteration; the residual comes from the printed sides."""
        self.add(
            Equation(
                label=label,
                left=as_expr(left),
                right=as_expr(right),
                source=source,
                method=method,
                symbol=root.name,
                value=Quantity(root.value, root.unit, decimals),
                residual=abs(as_expr(left) - right).value,
            )
        )
        return self._publish(root, label, decimals, result)

    def table(
        self,
        title: Label,
        *columns: Column,
        strong_rows: Iterable[int] = (),
        remark: Label = "",
        key: str = "",
    ) -> None:
        rows = list(strong_rows)
        self.add(
            Table(title=title, columns=list(columns), strong_rows=rows, remark=remark, key=key)
        )

    def check(
        self,
        key: str,
        label: Label,
        value: Expr,
        relation: Relation,
        limit: Operand | None,
        *,
        remedy: Label,
        element: str = "",
    ) -> Status:
        """Compare a symbol with a limit. A limit that is a symbol is converted to the same unit."""
        if isinstance(limit, Expr):
            limit = (limit.to(value.unit) if limit.unit and value.unit else limit).value
        values = {element: value.value}
        return self.check_each(key, label, values, relation, limit, value.unit, remedy=remedy)

    def check_each(
        self,
        key: str,
        label: Label,
        values: Mapping[str, float | None],
        relation: Relation,
        limit: float | Mapping[str, float | None] | None,
        unit: str,
        *,
        remedy: Label,
    ) -> Status:
        """One check over many elements, against one limit or a limit for each."""
        limits = limit if isinstance(limit, Mapping) else dict.fromkeys(values, limit)
        sides = [(name, finite(value), finite(limits.get(name))) for name, value in values.items()]
        known = [
            (name, v, bound) for name, v, bound in sides if v is not None and bound is not None
        ]
        known.sort(key=lambda side: margin(side[1], relation, side[2]))
        failed = [side for side in known if judge(side[1], relation, side[2]) == "fail"]
        missing = [side for side in sides if None in side]
        status: Status = "fail" if failed else "not-evaluated" if missing or not known else "pass"
        element, value, bound = (failed or missing or known or [("", None, None)])[0]
        offenders = [Offender(element=n, value=v, limit=b) for n, v, b in failed or missing if n]
        self.add(
            Check(
                key=key,
                label=label,
                status=status,
                value=value,
                relation=relation,
                limit=bound,
                unit=unit,
                element=element,
                offenders=offenders,
                remedy=remedy,
            )
        )
        return status

    def check_none(
        self, key: str, label: Label, offenders: Iterable[str] | None, *, remedy: Label
    ) -> Status:
        """Pass when no element offends. `None` means that it could not be found out."""
        found = [Offender(element=name) for name in offenders or ()]
        status: Status = "not-evaluated" if offenders is None else "fail" if found else "pass"
        self.add(Check(key=key, label=label, status=status, offenders=found, remedy=remedy))
        return status

    def check_usual(self, key: str, label: Label, value: Expr, usual: tuple[float, float]) -> None:
        """Add a failed check when a parameter leaves its usual range; stay silent inside it."""
        low, high = usual
        bounds: list[tuple[Relation, float]] = [(">=", low), ("<=", high)]
        title = Text("{label}: usual range", "{label} : plage usuelle").format(label=label)
        remedy = Text(
            "Take a value from {low} to {high}, or justify this one.",
            "Prendre une valeur entre {low} et {high}, ou justifier celle-ci.",
        ).format(low=Quantity(low), high=Quantity(high, value.unit))
        for relation, limit in bounds:
            if judge(value.value, relation, limit) == "fail":
                self.check(key, title, value, relation, limit, remedy=remedy)

    def _publish(self, value: Expr, label: Label, decimals: int | None, path: str) -> Expr:
        if path:
            self.result(path, value, label, decimals=decimals)
        return value
