"""The pages' and the API's side of `projects.geodata`: what is stored, and what is exported."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from django.http import Http404

from calcnote import InputError, Text
from projects.datasets import KINDS, PageLink, add_page_link, kinds
from projects.geodata import MAP_FILES
from projects.geodata.readers import in_reader
from projects.models import Dataset, Run
from projects.study.actions import SheetAction, add_sheet_action

if TYPE_CHECKING:
    from projects.geodata.exporting import Results
    from projects.geodata.target import Target


@dataclass(frozen=True)
class MappedKind:
    """A kind of dataset that has a plan.

    declared   `module:NAME` of its `Target`, which needs libraries that most requests do not
    solved     calculation: `(run) -> (the network as it was solved, its results)`
    write_inp  `(run, that network) -> (content, warnings)`, for the kind's engine
    left_out   what the sheets add to a dataset, and its rows alone do not say
    """

    name: str
    declared: str
    solved: Mapping[str, Callable[[Run], tuple[Any, "Results"]]] = field(default_factory=dict)
    write_inp: Callable[[Run, Any], tuple[bytes, list[Text]]] | None = None
    left_out: Callable[[Dataset], Iterable[Text]] = lambda dataset: ()

    def target(self) -> "Target":
        from projects.geodata.target import target_named

        return target_named(self.declared)


MAPPED: dict[str, MappedKind] = {}
_USE_THE_WIZARD = Text(
    "To choose layers, columns and defaults, with a preview, use “Import a plan or a survey”.",
    "Pour choisir les calques, les colonnes et les valeurs par défaut, avec un aperçu, passez par « Importer un plan ou un levé ».",
)
_CODE = Text(
    "The coordinates are in EPSG:{code}. Enter this code on the plan to keep it.",
    "Les coordonnées sont en EPSG:{code}. Saisissez ce code sur le plan pour le conserver.",
)


def _read_as_it_is(kind: MappedKind, files: kinds.Files) -> tuple[Any, list[Text]]:
    """For the plain import, which has no options and keeps no coordinate system."""
    from projects.geodata.trials import read_as_it_is

    try:
        network, said, epsg = in_reader(read_as_it_is, kind.declared, files)
    except InputError as error:
        raise InputError(_USE_THE_WIZARD, *error.problems) from None
    return network, said + ([_CODE.format(code=str(epsg))] if epsg else [])


def register_mapped_kind(kind: MappedKind) -> None:
    """Call it once the kind of dataset is registered."""
    MAPPED[kind.name] = kind
    KINDS[kind.name].readers.update(dict.fromkeys(MAP_FILES, partial(_read_as_it_is, kind)))
    kinds.EXPORT_WARNINGS[kind.name] = kind.left_out
    importing = Text("Import a plan or a survey", "Importer un plan ou un levé")
    add_page_link(kind.name, PageLink("import-into", importing, "action", editors_only=True))
    add_page_link(
        kind.name, PageLink("layers-export", Text("GIS or CAD export", "Export SIG, DAO"), "action")
    )
    for calculation in kind.solved:
        label = Text("Export the network", "Exporter le réseau")
        add_sheet_action(calculation, SheetAction("results-export", label))


def mapped_kind(name: str) -> MappedKind:
    if name not in MAPPED:
        raise Http404
    return MAPPED[name]
