"""Creates, changes and deletes sheets. Pages, the API, templates and imports all write through here."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from django.db import transaction

from calcnote import InputError, Problem, Text, listing
from calcnote.inputs import InputField, fields_of
from calcnote.registry import CALCULATIONS, Calculation, get_calculation
from calcnote.validation import located, validate_draft
from projects.datasets import KINDS, create_dataset
from projects.history import record
from projects.language import active_locale
from projects.models import Dataset, Link, Project, Sheet, User, Variant
from projects.study.graph import Study
from projects.study.linking import Reference, mismatch
from projects.study.scheduling import lock_study
from projects.study.sources import own_fields

# Input name: (source sheet's id, output path).
Links = Mapping[str, tuple[int, str]]
MOST_SHEETS = 500  # in one variant

_NO_SUCH_INPUT = Text("this sheet has no such input.", "cette fiche n'a pas cette donnée.")
_NO_SUCH_SHEET = Text(
    "the sheet to link to is not in this variant.", "la fiche à lier n'est pas dans cette variante."
)
_NO_SUCH_OUTPUT = Text(
    "the sheet “{sheet}” has no result “{path}”.",
    "la fiche « {sheet} » n'a pas de résultat « {path} ».",
)
_CYCLE = Text(
    "These sheets would depend on each other in a circle: {chain}.",
    "Ces fiches dépendraient les unes des autres en boucle : {chain}.",
)


def stored_links(sheet: Sheet) -> dict[str, tuple[int, str]]:
    return {link.field: (link.source_id, link.output) for link in Link.objects.filter(sheet=sheet)}


def sheet_state(sheet: Sheet) -> dict[str, Any]:
    """All that the history needs to bring the sheet back."""
    links = list(
        Link.objects.filter(sheet=sheet).values_list("field", "source", "output", "source__name")
    )
    return {
        "variant": sheet.variant_id,
        "calculation": sheet.calculation,
        "name": sheet.name,
        "dataset": sheet.dataset_id,
        "included": sheet.included,
        "inputs": sheet.inputs,
        "links": {name: [source, path] for name, source, path, _ in links},
        "link_names": {name: source_name for name, _, _, source_name in links},
    }


@transaction.atomic
def create_sheet(
    variant: Variant,
    calculation: str,
    user: User | None,
    *,
    name: str = "",
    inputs: Mapping[str, Any] | None = None,
    links: Links | None = None,
    dataset: Dataset | None = None,
    included: bool | None = None,
    autolink: bool = True,
    propose: bool = False,
) -> Sheet:
    """Inputs that belong to stored rows, as a network's nodes do, make a new dataset.

    With `propose`, optional inputs start at their `initial` value rather than their default,
    and a sheet on a network starts under the load of that network's main sheet.
    """
    project, definition = variant.project, get_calculation(calculation)
    lock_study(project)
    siblings = project.sheets.filter(variant=None if definition.shared else variant)
    if siblings.count() >= MOST_SHEETS:
        full = Text(
            "A variant holds at most {most} sheets.", "Une variante compte au plus {most} fiches."
        )
        raise InputError(full.format(most=MOST_SHEETS))
    name = name or _free_name(definition, set(siblings.values_list("name", flat=True)))
    typed = dict(inputs or {})
    dataset = _dataset_for(variant, definition, dataset, typed, name, user)
    if included is None:
        twins = siblings.filter(dataset=dataset, included=True) if dataset else []
        included = not any(set(twin.definition.gives) & set(definition.gives) for twin in twins)
    if autolink:
        _add_catalogues(variant, definition, user)
    sheet = Sheet.objects.create(
        project=project,
        variant=None if definition.shared else variant,
        calculation=calculation,
        name=name,
        dataset=dataset,
        included=included,
    )
    obvious = obvious_links(Study(project, sheet.variant_id), sheet) if autolink else {}
    inherited, inherited_links = _inheritance(sheet) if propose else ({}, {})
    obvious = {field: target for field, target in obvious.items() if field not in inherited}
    obvious = {field: to for field, to in (obvious | inherited_links).items() if field not in typed}
    typed = (_proposals(sheet) if propose else {}) | inherited | typed
    write_sheet(project, sheet, typed, {**obvious, **(links or {})}, trusted=obvious)
    record(project.pk, user, sheet, None, sheet_state(sheet))
    if autolink and sheet.variant_id:
        _feed_waiting_inputs(project, sheet, user)
    return sheet


@transaction.atomic
def update_sheet(
    project: Project,
    sheet: Sheet,
    user: User | None,
    version: int | None,
    *,
    name: str | None = None,
    inputs: Mapping[str, Any] | None = None,
    links: Links | None = None,
    included: bool | None = None,
) -> Sheet:
    """`inputs` and `links`, where given, replace the sheet's own."""
    lock_study(project)
    sheet.claim(version)
    before, present = sheet_state(sheet), stored_links(sheet)
    sheet.name = name or sheet.name
    sheet.included = sheet.included if included is None else included
    typed = sheet.inputs if inputs is None else inputs
    write_sheet(project, sheet, typed, present if links is None else links, trusted=present)
    record(project.pk, user, sheet, before, sheet_state(sheet))
    return sheet


def users_of(sheet: Sheet) -> list[Link]:
    return list(sheet.uses.select_related("sheet__variant"))


@transaction.atomic
def delete_sheet(
    project: Project, sheet: Sheet, user: User | None, *, unlink: bool = False
) -> None:
    """With `unlink`, the inputs that it fed keep their last values, as typed ones."""
    lock_study(project)
    users = {link.sheet_id: link.sheet for link in users_of(sheet)}
    if users and not unlink:
        in_use = Text(
            "“{sheet}” cannot be deleted while these sheets use it: {users}.",
            "« {sheet} » ne peut être supprimée tant que ces fiches l'utilisent : {users}.",
        )
        raise InputError(
            in_use.format(sheet=sheet.name, users=listing(s.name for s in users.values()))
        )
    unlinked = []
    for other in users.values():
        sources = Study(project, other.variant_id).entries[other.pk].resolution.sources
        typed, links = dict(other.inputs), stored_links(other)
        paths = {field: path for field, (source_id, path) in links.items() if source_id == sheet.pk}
        for field in paths:
            del links[field]
            source = sources[field]
            if source.origin == "linked" and not source.obstacle and source.load() is not None:
                typed[field] = source.load()
        update_sheet(project, other, user, None, inputs=typed, links=links)
        unlinked += [
            {"sheet": other.pk, "field": field, "output": path, "left": other.inputs.get(field)}
            for field, path in paths.items()
        ]
    record(project.pk, user, sheet, sheet_state(sheet) | {"unlinked": unlinked}, None)
    sheet.delete()


def write_sheet(
    project: Project, sheet: Sheet, typed: Mapping[str, Any], links: Links, trusted: Links
) -> None:
    fields = own_fields(sheet)
    problems = [
        Problem(located(name[:60], _NO_SUCH_INPUT), name) for name in {*typed, *links} - {*fields}
    ]
    if problems:
        raise InputError(*problems)
    given = {
        name: value for name, value in typed.items() if name not in links and value is not None
    }
    sheet.inputs = validate_draft(sheet.definition.inputs, given)
    sheet.save(update_fields=["name", "inputs", "included"])
    study = Study(project, sheet.variant_id)
    study.links[sheet.pk] = {}
    for name, (source_id, path) in links.items():
        source = study.sheets.get(source_id)
        reason = _NO_SUCH_SHEET if source is None else None
        if source is not None:
            study.links[sheet.pk][name] = reference = Reference(source, path)
            if trusted.get(name) != (source_id, path):
                reason = _refusal(fields[name], reference)
        if reason:
            problems.append(Problem(located(fields[name].spec.label, reason), name))
    if problems:
        raise InputError(*problems)
    refuse_cycles(study)
    Link.objects.filter(sheet=sheet).delete()
    Link.objects.bulk_create(
        Link(sheet=sheet, field=name, source_id=source, output=path)
        for name, (source, path) in links.items()
    )


def _refusal(declared: InputField, reference: Reference) -> Text | None:
    """A link to a sheet that has no result yet is checked when it is first used."""
    if reference.sheet.result is None:
        return None
    if reference.output is None:
        return _NO_SUCH_OUTPUT.format(sheet=reference.sheet.name, path=reference.path[:60])
    return mismatch(declared, reference.output)


def refuse_cycles(study: Study) -> None:
    try:
        TopologicalSorter(study.needs).prepare()
    except CycleError as error:
        chain = " → ".join(study.sheets[pk].name for pk in error.args[1])
        raise InputError(_CYCLE.format(chain=chain), field="links") from None


def _proposals(sheet: Sheet) -> dict[str, Any]:
    """A required input is left out: until the user has seen its proposal, it is not a datum."""
    optional = (item for item in own_fields(sheet).values() if not item.required)
    return {
        item.name: item.plain(item.spec.initial)
        for item in optional
        if item.spec.initial is not None
    }


def _inheritance(sheet: Sheet) -> tuple[dict[str, Any], dict[str, tuple[int, str]]]:
    """The typed values and the links that `sheet` takes from its network's main sheet."""
    if sheet.dataset is None:
        return {}, {}
    kind = KINDS[sheet.dataset.kind]
    main = sheet.dataset.sheets.filter(calculation=kind.calculation).exclude(pk=sheet.pk).first()
    if main is None:
        return {}, {}
    names = own_fields(sheet).keys() & set(kind.inherited)
    return (
        {name: value for name, value in main.inputs.items() if name in names},
        {name: target for name, target in stored_links(main).items() if name in names},
    )


def _free_name(definition: Calculation, taken: set[str]) -> str:
    title = active_locale().text(definition.title)
    numbered = (f"{title} {number}" for number in range(2, len(taken) + 3))
    return title if title not in taken else next(name for name in numbered if name not in taken)


def _dataset_for(
    variant: Variant,
    definition: Calculation,
    chosen: Dataset | None,
    typed: dict[str, Any],
    name: str,
    user: User | None,
) -> Dataset | None:
    if chosen is not None and (chosen.variant_id, chosen.kind) != (variant.pk, definition.dataset):
        unfit = Text(
            "“{name}” is not a network of this variant that this calculation can use.",
            "« {name} » n'est pas un réseau de cette variante utilisable par ce calcul.",
        )
        raise InputError(unfit.format(name=chosen.name), field="dataset")
    if chosen is not None or not definition.dataset:
        return chosen
    kind = KINDS[definition.dataset]
    content = {field: typed.pop(field) for field in fields_of(kind.content) if field in typed}
    existing = None if content else variant.datasets.filter(kind=kind.name).last()
    name = name if content else active_locale().text(kind.title)
    return existing or create_dataset(variant, kind.name, name, user, content or None)


def _add_catalogues(variant: Variant, definition: Calculation, user: User | None) -> None:
    """A sheet that reads a catalogue brings it into the project."""
    firsts = (item.spec.link[0] for item in definition.fields.values() if item.spec.link)
    for name in dict.fromkeys(target.partition(":")[0] for target in firsts):
        shared = name in CALCULATIONS and CALCULATIONS[name].shared and name != definition.name
        if shared and not variant.project.sheets.filter(calculation=name).exists():
            create_sheet(variant, name, user, propose=True)


def obvious_links(study: Study, sheet: Sheet) -> dict[str, tuple[int, str]]:
    """For each input that names its usual sources, the newest such sheet that it may read."""
    following = study.downstream(sheet)
    candidates = [
        other
        for other in reversed(study.sheets.values())
        if other.pk not in following and not _on_another_dataset(sheet, other)
    ]
    links: dict[str, tuple[int, str]] = {}
    for name, declared in own_fields(sheet).items():
        for calculation, _, path in (target.partition(":") for target in declared.spec.link):
            for other in candidates:
                if other.calculation == calculation:
                    links.setdefault(name, (other.pk, path))
    return links


def _on_another_dataset(sheet: Sheet, other: Sheet) -> bool:
    same_kind = sheet.definition.dataset == other.definition.dataset
    return same_kind and sheet.dataset_id != other.dataset_id


def _feed_waiting_inputs(project: Project, new: Sheet, user: User | None) -> None:
    """Sheets made before their source take it up, for the inputs that are still blank."""
    study = Study(project, new.variant_id)
    prefix = f"{new.calculation}:"
    for sheet in study.sheets.values():
        blank = {
            name
            for name, declared in own_fields(sheet).items()
            if any(target.startswith(prefix) for target in declared.spec.link)
            and declared.default in (None, [])
            and sheet.inputs.get(name) in (None, declared.plain(declared.spec.initial))
            and name not in study.links[sheet.pk]
        }
        if blank and sheet.variant_id:
            obvious = obvious_links(study, sheet).items()
            added = {name: to for name, to in obvious if name in blank and to[0] == new.pk}
            if added:
                update_sheet(project, sheet, user, None, links=stored_links(sheet) | added)


@transaction.atomic
def main_sheet(project: Project, dataset: Dataset, user: User | None) -> Sheet:
    """The sheet that a dataset's Solve button runs, made on first use."""
    lock_study(project)
    calculation = KINDS[dataset.kind].calculation
    sheet = dataset.sheets.filter(calculation=calculation).first()
    return sheet or create_sheet(dataset.variant, calculation, user, dataset=dataset)
