"""A form for any `Inputs` model. Render it with `inputs/form.html`."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.http import QueryDict

from calcnote import InputError, Inputs, Label, Problem
from calcnote.inputs import InputField, fields_of
from calcnote.numbers import round_significant
from projects.inputs.values import as_typed, read_typed
from projects.language import active_locale

_LONGEST_OPTION_IN_LINE = 32  # characters
_SHOWN_DIGITS = 6  # of a value that comes from elsewhere; the calculation gets them all


@dataclass(frozen=True)
class Binding:
    """Where a sheet's input comes from. Unless it is `typed`, the form shows `value` read-only."""

    token: str = "typed"
    value: Any = None
    caption: Label = ""
    url: str = ""
    can_rebind: bool = True

    @property
    def typed(self) -> bool:
        return self.token == "typed"


@dataclass
class Control:
    """One input. `raw` is the text in its field; for a table, its rows or their posted JSON."""

    form: "InputsForm"
    declared: InputField
    raw: Any
    binding: Binding | None
    problems: list[Problem] = field(default_factory=list)

    @property
    def bound(self) -> bool:
        return self.binding is not None and not self.binding.typed

    @property
    def readonly(self) -> bool:
        return self.form.readonly or self.bound

    @property
    def wide(self) -> bool:
        say = active_locale().text
        longest = max((len(say(label)) for _, label, _ in self.options), default=0)
        return (
            self.declared.kind in ("series", "table", "data") or longest > _LONGEST_OPTION_IN_LINE
        )

    @property
    def options(self) -> list[tuple[str, Label, bool]]:
        choices = self.declared.spec.choices or {}
        chosen = self.raw.split("; ") if choices and self.declared.kind == "series" else [self.raw]
        return [(str(value), label, str(value) in chosen) for value, label in choices.items()]

    @property
    def condition(self) -> str:
        """For the script that shows the control only while it applies."""
        when = self.declared.spec.when or {}
        spelled = {name: [_spelled(value) for value in values] for name, values in when.items()}
        return json.dumps(spelled) if spelled else ""

    @property
    def applies(self) -> bool:
        """As that script will judge it, so that the page does not flash."""
        return all(
            set(str(self.form.controls[name].raw).split("; ")) & set(map(_spelled, wanted))
            for name, wanted in (self.declared.spec.when or {}).items()
            if name in self.form.controls
        )

    @property
    def grid(self) -> Any:
        from projects.grids import input_grid

        return input_grid(
            self.declared.name,
            self.declared,
            self.raw or [],
            currency=self.form.currency,
            readonly=self.readonly,
        )


def _shortened(value: Any) -> Any:
    if isinstance(value, list):
        return [_shortened(item) for item in value]
    return float(round_significant(value, _SHOWN_DIGITS)) if isinstance(value, float) else value


def _spelled(value: Any) -> str:
    return {True: "on", False: ""}[value] if isinstance(value, bool) else str(value or "")


@dataclass
class Group:
    title: Label
    controls: list[Control] = field(default_factory=list)
    folded: list[Control] = field(default_factory=list)

    @property
    def unfolded(self) -> bool:
        return any(control.problems for control in self.folded)


class InputsForm:
    """Shows `values`, or what was `posted`, keeping every keystroke when that is refused."""

    def __init__(
        self,
        model: type[Inputs],
        values: Mapping[str, Any],
        posted: QueryDict | None = None,
        *,
        exclude: Collection[str] = (),
        currency: str = "",
        readonly: bool = False,
        bindings: Mapping[str, Binding] | None = None,
    ) -> None:
        self.values, self.currency, self.readonly = values, currency, readonly
        self.language = active_locale().language
        self.leading_groups: tuple[Label, ...] = getattr(model, "leading_groups", ())
        self.problems: list[Problem] = []  # those that belong to no control
        self.controls: dict[str, Control] = {}
        for name, declared in fields_of(model).items():
            binding = (bindings or {}).get(name)
            if name not in exclude and (declared.kind != "data" or binding):
                raw = self._raw(declared, posted, binding)
                self.controls[name] = Control(self, declared, raw, binding)

    def _raw(self, declared: InputField, posted: QueryDict | None, binding: Binding | None) -> Any:
        if binding and not binding.typed:
            value = _shortened(binding.value)
        elif posted is not None and declared.kind != "data":
            return "; ".join(posted.getlist(declared.name))
        else:
            proposed = declared.spec.initial if declared.required else declared.default
            value = declared.plain(self.values.get(declared.name, proposed))
        if declared.kind in ("table", "data"):
            return value
        return as_typed(declared, value, self.language)

    def show(self, name: str, value: Any) -> None:
        control = self.controls[name]
        keeps_rows = control.declared.kind in ("table", "data")
        control.raw = value if keeps_rows else as_typed(control.declared, value, self.language)

    def read(self) -> dict[str, Any]:
        """The typed values as plain data, without the blank ones. Raises `InputError`."""
        values: dict[str, Any] = {}
        problems: list[Problem] = []
        for name, control in self.controls.items():
            try:
                value = None if control.bound else self._value(control)
            except InputError as error:
                problems += [Problem(p.message, p.field or name) for p in error.problems]
            else:
                if value is not None:
                    values[name] = value
        if problems:
            raise InputError(*problems)
        return values

    def _value(self, control: Control) -> Any:
        declared = control.declared
        if declared.kind == "data" or not isinstance(control.raw, str):
            return control.raw
        if declared.kind == "table":
            from projects.grids import parse_grid

            value = parse_grid(declared, control.raw or "[]", self.language)
        else:
            value = read_typed(declared, control.raw, self.language)
        return None if value == [] and (declared.nullable or declared.required) else value

    def add_problems(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            control = self.controls.get(problem.field.partition(".")[0])
            (control.problems if control else self.problems).append(problem)

    @cached_property
    def groups(self) -> list[Group]:
        groups = {title: Group(title) for title in self.leading_groups}
        for control in self.controls.values():
            spec = control.declared.spec
            group = groups.setdefault(spec.group or "", Group(spec.group or ""))
            (group.folded if spec.advanced else group.controls).append(control)
        return [group for group in groups.values() if group.controls or group.folded]
