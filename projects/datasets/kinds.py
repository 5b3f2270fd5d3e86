"""What a domain app declares to get stored rows, their pages, their API and their history."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from pydantic import create_model

import calcnote
from calcnote import InputError, Inputs, Label, Problem, Text, listing
from calcnote.inputs import InputField, fields_of
from projects.models import DatasetRow

MOST_ROWS = 200_000  # in a table that declares no limit of its own

Row = dict[str, Any]
Content = dict[str, Any]
Files = list[tuple[str, bytes]]
Reader = Callable[[Files], tuple[Inputs | Content, Sequence[Problem | Label]]]
Writer = Callable[[Any], bytes | tuple[bytes, Sequence[Problem | Label]]]


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    declared: InputField
    row: type[Inputs]
    model: type[DatasetRow]

    @property
    def label(self) -> Text:
        return self.declared.spec.label

    @property
    def columns(self) -> dict[str, InputField]:
        return fields_of(self.row)

    @property
    def most_rows(self) -> int:
        limits = (getattr(item, "max_length", MOST_ROWS) for item in self.declared.info.metadata)
        return min(limits, default=MOST_ROWS)


@dataclass(frozen=True, eq=False)
class DatasetKind:
    """A kind of dataset.

    content      its fields named in `models` are tables of rows; the others are the settings
    models       table: Django model, with the row's attribute names and its `id` as `code`
    calculation  what the page's main button runs
    problems     the faults of a validated `content` that is stored, yet cannot be computed
    rename_in_settings
                 `(settings, table, {old id: new id}) -> settings`, for identifiers that
                 stand where no `refers` declares them, as in the text of a control
    readers      `".inp": (files) -> (content, warnings)`; `"*"` takes any other extension
    writers      `".inp": (validated content) -> bytes`, or `(bytes, warnings)`
    inherited    the inputs that a new sheet takes from the sheet of `calculation`

    Every kind also reads and writes JSON and Excel workbooks.
    """

    name: str
    title: Text
    stage: str
    content: type[Inputs]
    models: Mapping[str, type[DatasetRow]]
    calculation: str
    problems: Callable[[Any], Iterable[Problem]] = lambda content: ()
    rename_in_settings: Callable[[Content, str, Mapping[str, str]], Content] | None = None
    readers: dict[str, Reader] = field(default_factory=dict)
    writers: dict[str, Writer] = field(default_factory=dict)
    inherited: tuple[str, ...] = ()

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {
            name: Table(name, declared, declared.row, self.models[name])
            for name, declared in fields_of(self.content).items()
            if name in self.models and declared.row
        }

    @cached_property
    def settings(self) -> dict[str, InputField]:
        declared = fields_of(self.content)
        return {name: item for name, item in declared.items() if name not in self.tables}

    @cached_property
    def draft(self) -> type[Inputs]:
        """`content`, with tables that may still be empty."""
        tables: dict[str, Any] = {
            table.declared.attribute: (
                table.declared.info.annotation,
                calcnote.field(table.label, default=[], alias=name, max_length=table.most_rows),
            )
            for name, table in self.tables.items()
        }
        return create_model(f"{self.content.__name__}Draft", __base__=self.content, **tables)

    @cached_property
    def settings_model(self) -> type[Inputs]:
        fields: dict[str, Any] = {
            item.attribute: (item.info.annotation, item.info) for item in self.settings.values()
        }
        return create_model(f"{self.content.__name__}Settings", __base__=Inputs, **fields)

    def table(self, name: str) -> Table:
        if name not in self.tables:
            message = Text(
                "There is no table “{name}”. Choose from: {known}.",
                "Le tableau « {name} » n'existe pas. Tableaux disponibles : {known}.",
            )
            raise InputError(message.format(name=name[:60], known=listing(self.tables)))
        return self.tables[name]


@dataclass(frozen=True)
class PageLink:
    """A further tab or button of a dataset's page. Its route takes `project_id, dataset_id`."""

    route: str
    label: Text
    place: Literal["first", "tab", "action"] = "tab"
    editors_only: bool = False


KINDS: dict[str, DatasetKind] = {}
PAGE_LINKS: dict[str, list[PageLink]] = {}
# By kind: `(dataset) ->` what an export of its rows alone does not say.
EXPORT_WARNINGS: dict[str, Callable[[Any], Iterable[Label]]] = {}


def register_kind(kind: DatasetKind) -> DatasetKind:
    if kind.name in KINDS:
        raise ValueError(f"{kind.name} is registered twice")
    for name in kind.models:
        if name not in kind.tables or "id" not in kind.tables[name].columns:
            raise ValueError(f"{kind.name}: {name} is not a table of rows with an id")
    KINDS[kind.name] = kind
    return kind


def add_page_link(kind_name: str, link: PageLink) -> None:
    PAGE_LINKS.setdefault(kind_name, []).append(link)


def get_kind(name: str) -> DatasetKind:
    if name not in KINDS:
        message = Text(
            "There is no kind of data “{name}”. Choose from: {known}.",
            "Le type de données « {name} » n'existe pas. Types disponibles : {known}.",
        )
        raise InputError(message.format(name=name[:60], known=listing(KINDS)), field="kind")
    return KINDS[name]
