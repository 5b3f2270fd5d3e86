"""From documents to the database, inside the caller's transaction. Nothing in them is trusted."""

from collections.abc import Mapping, Sequence

from calcnote import InputError, Note, Text
from calcnote.registry import get_calculation
from calcnote.validation import located, validate_draft
from projects.datasets import create_dataset
from projects.exchange.reports import load_acceptances, load_report
from projects.exchange.schema import ResultDocument, SheetDocument, VariantDocument
from projects.maps.copies import load_map
from projects.models import Dataset, Link, Project, Run, RunStatus, Sheet, User, Variant
from projects.study.graph import Study
from projects.study.outputs import count_checks, digest, summarise_outputs
from projects.study.sheets import refuse_cycles
from projects.study.sources import own_fields

_MISPLACED = Text(
    "it is not in the variant, or on the network, that its calculation needs.",
    "elle n'est pas dans la variante, ou sur le réseau, que son calcul demande.",
)
_BROKEN_LINK = Text(
    "its input “{name}” is linked to a sheet that no longer exists.",
    "sa donnée « {name} » est liée à une fiche qui n'existe plus.",
)
_DAMAGED_RESULT = Text("its stored result is damaged.", "son résultat enregistré est endommagé.")


def load_variant(
    project: Project,
    document: VariantDocument,
    shared: Mapping[int, Sheet],
    user: User | None = None,
) -> Variant:
    variant = Variant.objects.create(
        project=project, name=document.name, description=document.description
    )
    datasets = {
        item.id: create_dataset(variant, item.kind, item.name, user, item.content)
        for item in document.datasets
    }
    for item in document.datasets:
        load_map(datasets[item.id], item.map)
    sheets = load_sheets(project, variant, document.sheets, datasets, shared)
    if document.report:
        load_report(variant, document.report, {**shared, **sheets})
    return variant


def load_sheets(
    project: Project,
    variant: Variant | None,
    documents: Sequence[SheetDocument],
    datasets: Mapping[int, Dataset],
    shared: Mapping[int, Sheet],
) -> dict[int, Sheet]:
    """The new sheets, by their identifiers in the document."""
    created = [_sheet(project, variant, document, datasets) for document in documents]
    sheets = {document.id: sheet for document, sheet in zip(documents, created, strict=True)}
    known, links = {**shared, **sheets}, []
    for document, sheet in zip(documents, created, strict=True):
        for name, (source, path) in document.links.items():
            if known.get(source, sheet) is sheet or name not in own_fields(sheet):
                raise InputError(located(sheet.name, _BROKEN_LINK.format(name=name[:60])))
            links.append(Link(sheet=sheet, field=name, source=known[source], output=path))
    Link.objects.bulk_create(links)
    refuse_cycles(Study(project, variant.pk if variant else None))
    return sheets


def _sheet(
    project: Project,
    variant: Variant | None,
    document: SheetDocument,
    datasets: Mapping[int, Dataset],
) -> Sheet:
    definition = get_calculation(document.calculation)
    dataset = None if document.dataset is None else datasets.get(document.dataset)
    if (
        definition.shared != (variant is None)
        or (dataset.kind if dataset else "") != definition.dataset
    ):
        raise InputError(located(document.name, _MISPLACED))
    try:
        inputs = validate_draft(definition.inputs, document.inputs)
    except InputError as error:
        raise InputError(*(located(document.name, p.message) for p in error.problems)) from None
    sheet = Sheet.objects.create(
        project=project,
        variant=variant,
        calculation=definition.name,
        name=document.name,
        dataset=dataset,
        included=document.included,
        inputs=inputs,
    )
    if document.result:
        sheet.result = sheet.last_run = _run(sheet, document.result)
        sheet.save(update_fields=["result", "last_run"])
    load_acceptances(sheet, document.acceptances)
    return sheet


def _run(sheet: Sheet, document: ResultDocument) -> Run:
    try:
        note = Note.from_data(document.note)
        outputs = summarise_outputs(note)
    except (ValueError, LookupError, TypeError):
        raise InputError(located(sheet.name, _DAMAGED_RESULT)) from None
    return Run.objects.create(
        sheet=sheet,
        status=RunStatus.DONE,
        progress=1,
        inputs=document.inputs,
        input_digests=document.input_digests,
        input_hash=digest(document.input_digests),
        engines=document.engines,
        note_data=document.note,
        outputs=outputs,
        check_counts=count_checks(note),
        finished_at=document.finished_at,
    )
