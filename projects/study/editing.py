"""A sheet's form: what is typed, and where the other inputs come from, until it is saved."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.urls import reverse

from calcnote import InputError, Label, Note, Quantity, Text, listing
from calcnote.inputs import InputField
from projects.inputs import Binding, InputsForm
from projects.models import Project, Sheet
from projects.study.graph import Study, sheets_with_results
from projects.study.linking import Reference, mismatch
from projects.study.outputs import RunOutput, outputs_of
from projects.study.rules import ProjectRule
from projects.study.sources import Resolution, Source, dataset_fields, own_fields

TYPED, AUTOMATIC = "typed", "auto"
_LINK = re.compile(r"link:(\d{1,18}):(.+)")
_LINKABLE = ("number", "integer", "money", "series", "table", "data")

_FROM_SHEET = Text("← {sheet} · {output}", "← {sheet} · {output}")
_WITH_VALUE = Text("{caption} ({value})", "{caption} ({value})")
_FROM_UNCOMPUTED = Text("← {sheet} (no value yet)", "← {sheet} (pas encore de valeur)")
_GATHERED = Text("← Gathered from: {sheets}", "← Relevé dans : {sheets}")
_NOTHING_GATHERED = Text("← No sheet gives any yet", "← Aucune fiche n'en fournit encore")
_RULE = Text("Project rule · {source}", "Règle du projet · {source}")
_RULE_TO_CONFIRM = Text(
    "Project rule · {source}, to be confirmed", "Règle du projet · {source}, à confirmer"
)
_RULE_OVERRIDDEN = Text(
    "Typed; the project's rule is {value}", "Saisie ; la règle du projet est {value}"
)
_FROM_PROJECT = Text("From the project's settings", "D'après les paramètres du projet")


def link_token(sheet: Sheet, path: str) -> str:
    return f"link:{sheet.pk}:{path}"


def has_automatic_source(declared: InputField) -> bool:
    return bool(declared.spec.rule or declared.spec.gather or declared.spec.project)


def stored_tokens(sheet: Sheet, links: Mapping[str, Reference]) -> dict[str, str]:
    tokens = {
        name: AUTOMATIC if has_automatic_source(declared) and name not in sheet.inputs else TYPED
        for name, declared in own_fields(sheet).items()
    }
    return tokens | {name: link_token(to.sheet, to.path) for name, to in links.items()}


def posted_tokens(sheet: Sheet, posted: QueryDict) -> dict[str, str]:
    return {
        name: str(
            posted.get(f"source:{name}", AUTOMATIC if has_automatic_source(declared) else TYPED)
        )
        for name, declared in own_fields(sheet).items()
    }


def linkable_outputs(
    study: Study, sheet: Sheet, declared: InputField
) -> Iterator[tuple[Sheet, list[RunOutput]]]:
    """The results that fit this input, from the sheets that do not follow from `sheet`."""
    following = study.downstream(sheet)
    for entry in study.in_reading_order:
        outputs = outputs_of(entry.sheet.result).values()
        fitting = [output for output in outputs if not mismatch(declared, output)]
        if fitting and entry.sheet.pk not in following:
            yield entry.sheet, fitting


class SheetEditor:
    """`tokens` say where each input comes from: `typed`, `auto` or `link:<sheet>:<output>`."""

    def __init__(
        self,
        project: Project,
        sheet: Sheet,
        tokens: Mapping[str, str],
        posted: QueryDict | None = None,
        study: Study | None = None,
    ) -> None:
        self.project, self.sheet, self.posted, self._study = project, sheet, posted, study
        self.fields, self.tokens = own_fields(sheet), dict(tokens)
        self.links = {
            name: (int(match[1]), match[2])
            for name, token in self.tokens.items()
            if (match := _LINK.fullmatch(token))
        }

    @cached_property
    def _references(self) -> dict[str, Reference]:
        wanted = {pk for pk, _ in self.links.values()}
        known = (
            self._study.sheets if self._study else sheets_with_results(self.project).in_bulk(wanted)
        )
        return {
            name: Reference(known[pk], path)
            for name, (pk, path) in self.links.items()
            if pk in known
        }

    @cached_property
    def _givers(self) -> Mapping[str, list[Sheet]]:
        if not any(declared.spec.gather for declared in self.fields.values()):
            return {}
        return (self._study or Study(self.project, self.sheet.variant_id)).givers(self.sheet)

    def _resolution(self, typed: Mapping[str, Any]) -> Resolution:
        return Resolution(self.project, self.sheet, typed, self._references, self._givers)

    def _is_bound(self, name: str) -> bool:
        automatic = self.tokens[name] == AUTOMATIC and has_automatic_source(self.fields[name])
        return automatic or name in self._references

    def form(self, *, described: bool = True) -> InputsForm:
        """Without `described`, it only serves to read what was posted."""
        bindings = {
            name: Binding(self.tokens[name]) for name in self.fields if self._is_bound(name)
        }
        if described:
            resolution = self._resolution({})
            bindings = {
                name: self._binding(resolution.source(declared))
                for name, declared in self.fields.items()
                if declared.kind in _LINKABLE
                or declared.spec.link
                or has_automatic_source(declared)
            }
        return InputsForm(
            self.sheet.definition.inputs,
            self.sheet.inputs,
            self.posted,
            exclude=dataset_fields(self.sheet),
            currency=self.project.currency,
            readonly=not self.project.can_edit,
            bindings=bindings,
        )

    def value_of(self, name: str) -> Any:
        """What a bound input is given now, for the user to start from when overriding it."""
        source = self._resolution({}).source(self.fields[name])
        return None if source.obstacle else source.load()

    def typed(self, form: InputsForm) -> dict[str, Any]:
        """What to store: a value equal to its default is left to follow the default."""
        return {
            name: value
            for name, value in form.read().items()
            if has_automatic_source(self.fields[name])
            or value != self.fields[name].plain(self.fields[name].default)
        }

    def preview(self, form: InputsForm) -> Note | None:
        """The note for what the form holds, with nothing stored. Raises `InputError`.

        None while a sheet that it reads has no result, which is no fault of this form.
        """
        resolution = self._resolution(self.typed(form))
        if any(used.result is None for used in resolution.upstream):
            return None
        note = self.sheet.definition.run(resolution.load())
        note.currency = note.currency or self.project.currency
        return note

    def try_preview(self, form: InputsForm) -> tuple[Note | None, InputError | None]:
        try:
            return self.preview(form), None
        except InputError as error:
            form.add_problems(error.problems)
            return None, error

    def _binding(self, source: Source) -> Binding:
        name, rule = source.declared.name, source.declared.spec.rule
        if not self._is_bound(name):
            caption: Label = ""
            if rule:
                value = Quantity.as_typed(ProjectRule(self.project, rule).value, rule.unit)
                caption = _RULE_OVERRIDDEN.format(value=value)
            return Binding(TYPED, caption=caption)
        token = self.tokens[name]
        if source.origin == "linked":
            to = self._references[name]
            caption = _FROM_UNCOMPUTED.format(sheet=to.sheet.name)
            if to.output is not None:
                caption = _FROM_SHEET.format(sheet=to.sheet.name, output=to.output.label)
                if (
                    source.value is None or source.declared.kind == "table"
                ):  # it has no field to show in
                    caption = _WITH_VALUE.format(caption=caption, value=to.output.shown)
            return Binding(token, source.value, caption, to.sheet.get_absolute_url())
        if source.origin == "gathered":
            names = listing(sheet.name for sheet in source.sheets)
            return Binding(
                token, None, _GATHERED.format(sheets=names) if names else _NOTHING_GATHERED
            )
        if rule:
            setting = ProjectRule(self.project, rule)
            caption = (_RULE if setting.confirmed else _RULE_TO_CONFIRM).format(
                source=setting.source
            )
            url = f"{reverse('rules', args=[self.project.pk])}#rule-{rule.key}"
            return Binding(token, source.value, caption, url)
        return Binding(token, source.value, _FROM_PROJECT)
