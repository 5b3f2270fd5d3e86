"""What a kind of network declares to be imported from layers, and the options of an import."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from typing import Any, Literal

import calcnote
from calcnote import Inputs, Label, Problem, Text, listing
from calcnote.inputs import InputField, fields_of
from projects.geodata.coordinates import Plane
from projects.geodata.layers import XY, Layer
from projects.tables.code_pages import CODE_PAGES

Row = dict[str, Any]
Content = dict[str, Any]

PIPES = "pipes"
DRAWING_UNITS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
_MOST_NAMES = 12
_LINES = Text("Lines and nodes", "Tracé et nœuds")
_LEVELS = Text("Levels from the survey", "Cotes tirées du levé")
AUTOMATIC = Text("Automatic", "Automatique")


class Options(Inputs):
    tolerance_m: float = calcnote.field(
        Text("Joining tolerance", "Tolérance de raccordement"),
        "m",
        default=0.5,
        ge=0,
        le=100,
        group=_LINES,
        help=Text(
            "A pipe's end this close to a node or to another pipe is joined to it.",
            "Une extrémité à moins de cette distance d'un nœud ou d'une conduite s'y raccorde.",
        ),
    )
    crossings: Literal["auto", "join", "apart"] = calcnote.field(
        Text("Lines that cross", "Lignes qui se croisent"),
        default="auto",
        group=_LINES,
        choices={
            "auto": AUTOMATIC,
            "join": Text("Joined", "Raccordées"),
            "apart": Text("Not joined", "Non raccordées"),
        },
    )
    lengths: Literal["given", "drawn"] = calcnote.field(
        Text("Lengths", "Longueurs"),
        default="given",
        group=_LINES,
        advanced=True,
        choices={"given": Text("As written", "Écrites"), "drawn": Text("As drawn", "Dessinées")},
    )
    drawing_unit: Literal["auto", "m", "cm", "mm", "km", "ft", "in"] = calcnote.field(
        Text("Unit of a DXF drawing", "Unité du dessin DXF"),
        default="auto",
        group=_LINES,
        advanced=True,
        choices={"auto": AUTOMATIC, **{name: name for name in DRAWING_UNITS_M}},
    )
    text_distance_m: float = calcnote.field(
        Text("Reach of texts", "Portée des textes"),
        "m",
        default=10.0,
        ge=0,
        le=1000,
        group=_LINES,
        advanced=True,
    )
    epsg: int | None = calcnote.field(
        Text("EPSG code", "Code EPSG"),
        default=None,
        ge=1024,
        le=999_999,
        group=_LINES,
        advanced=True,
        help=Text(
            "For files that name no system. Longitude and latitude are 4326.",
            "Pour les fichiers sans système déclaré. Longitude et latitude : 4326.",
        ),
    )
    encoding: Literal[
        "auto",
        "cp1252",
        "cp850",
        "cp1256",
        "cp1251",
        "cp1250",
        "cp1253",
        "cp1254",
        "gbk",
        "cp950",
        "cp932",
        "cp949",
    ] = calcnote.field(
        Text("Encoding of texts", "Encodage des textes"),
        default="auto",
        group=_LINES,
        advanced=True,
        choices={"auto": AUTOMATIC, **CODE_PAGES},
        help=Text(
            "For files that are not in Unicode, if their names look garbled.",
            "Pour les fichiers hors Unicode, si leurs noms sont illisibles.",
        ),
    )
    levels: Literal["missing", "all"] = calcnote.field(
        Text("Nodes concerned", "Nœuds concernés"),
        default="missing",
        group=_LEVELS,
        choices={"missing": Text("Without a level", "Sans cote"), "all": Text("All", "Tous")},
    )
    reach_m: float = calcnote.field(
        Text("Reach outside the survey", "Portée hors du levé"),
        "m",
        default=0.0,
        ge=0,
        le=10_000,
        group=_LEVELS,
        help=Text(
            "A node this close to the survey takes the level of its nearest point.",
            "Un nœud à moins de cette distance du levé prend la cote du point le plus proche.",
        ),
    )

    @property
    def code_page(self) -> str | None:
        return None if self.encoding == "auto" else self.encoding


@dataclass(eq=False)
class Item:
    """A row on its way in. `path` is a node's place or a link's line, on the plane."""

    row: Row
    layer: Layer | None = None
    line: int | None = None
    path: list[XY] = field(default_factory=list)
    radius: float = 0.0
    ends: "tuple[Item, Item] | None" = None  # of a link whose nodes were found from its line
    cut_from: "Item | None" = None
    span: tuple[float, float] = (0.0, 1.0)  # along the line that it was cut from
    host: str | None = None  # of a device drawn as a point: the pipe that it stands on
    rings: list[list[XY]] = field(default_factory=list)  # of a row drawn as a polygon


@dataclass
class Draft:
    """The network being built, and all that there is to say about it."""

    target: "Target"
    options: Any
    plane: Plane = field(default_factory=Plane)
    settings: Content = field(default_factory=dict)
    items: dict[str, list[Item]] = field(default_factory=dict)
    headers: dict[str, list[tuple[str, str]]] = field(default_factory=dict)  # field: (header, unit)
    is_own_export: bool = False
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    steps: list[Text] = field(default_factory=list)  # what was done as asked
    marks: dict[str, list[XY]] = field(default_factory=dict)  # places to show on the map

    def copy(self, options: Any) -> "Draft":
        """To be completed under other `options`, leaving this one as it is."""
        items = {
            name: [replace(item, row=dict(item.row)) for item in listed]
            for name, listed in self.items.items()
        }
        return replace(
            self,
            options=options,
            items=items,
            settings=dict(self.settings),
            problems=list(self.problems),
            warnings=list(self.warnings),
            steps=list(self.steps),
        )

    def of(self, *tables: str) -> list[Item]:
        return [item for table in tables for item in self.items.get(table, ())]

    @property
    def nodes(self) -> list[Item]:
        return self.of(*self.target.node_tables)

    @property
    def links(self) -> list[Item]:
        return self.of(*self.target.link_tables)

    def warn(self, en: str, fr: str, names: Iterable[str], **values: Any) -> None:
        """Says nothing without `names`."""
        if found := list(names):
            self.warnings.append(_about(en, fr, found, values))

    def refuse(self, en: str, fr: str, names: Iterable[str], option: str, **values: Any) -> None:
        if found := list(names):
            message = _about(en, fr, found, values | {"option": option})
            self.problems.append(Problem(message, option))

    def done(self, en: str, fr: str, count: int, **values: Any) -> None:
        if count:
            self.steps.append(Text(en, fr).format(count=count, **values))


def _about(en: str, fr: str, names: list[str], values: dict[str, Any]) -> Text:
    return Text(en, fr).format(names=listing(names, _MOST_NAMES), count=len(names), **values)


@dataclass(frozen=True, eq=False)
class Target:
    """A kind of network.

    node_tables, link_tables
               the first of each takes what is built from lines
    ground     the column that a survey fills
    written    what a text beside a pipe gives ("diameter", "material"…): its column
    shared     columns that the pieces of a cut pipe share in proportion to their length
    graded     (upstream, downstream) columns that vary linearly along a pipe
    aliases    table: {header: column}, for the abbreviations of GIS layers
    complete   fills in what a drawing lacks; it alone reads the options that the kind adds
    foreign    a pattern for the names of the layers that draw another kind of network
    devices    table: the columns by which a layer of points is known to hold such links
    outlines   the table whose rows may be drawn as polygons
    wider      table: its rows with further columns that files give, and that `complete` takes out
    """

    kind: str
    content: type[Inputs]
    options: type[Options]
    node_tables: tuple[str, ...]
    link_tables: tuple[str, ...]
    ground: str
    prefixes: tuple[str, str]  # of the identifiers made for nodes and for pipes
    written: Mapping[str, str]
    shared: tuple[str, ...]
    aliases: Mapping[str, Mapping[str, str]]
    complete: Callable[[Draft], None]
    problems: Callable[[Any], Iterable[Problem]]
    is_terminal: Callable[[Row], bool]  # a source or an outfall
    terminal_option: str
    foreign: str
    graded: tuple[str, str] | None = None
    devices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    outlines: str | None = None
    wider: Mapping[str, type[Inputs]] = field(default_factory=dict)

    @cached_property
    def tables(self) -> dict[str, type[Inputs]]:
        return {name: item.row for name, item in fields_of(self.content).items() if item.row}

    @cached_property
    def settings(self) -> dict[str, InputField]:
        return {name: item for name, item in fields_of(self.content).items() if not item.row}

    @property
    def proposed(self) -> dict[str, Any]:
        """The defaults that the wizard shows. The API and the command assume none of them."""
        specs = {name: item.spec for name, item in fields_of(self.options).items()}
        return {name: spec.initial for name, spec in specs.items() if spec.initial is not None}

    def label(self, table: str) -> Label:
        return fields_of(self.content)[table].spec.label


def target_named(name: str) -> Target:
    """From `module:NAME`, by which a reader's process finds it."""
    module, _, attribute = name.partition(":")
    return getattr(import_module(module), attribute)


def aliases(**columns: str) -> dict[str, str]:
    """From each column's headers, parted by spaces."""
    return {word: name.rstrip("_") for name, words in columns.items() for word in words.split()}


LINK_ALIASES = aliases(
    id="troncons conduites idtroncon idtronc idconduite idcond idpipe pipeid dcid numtroncon label ref",
    from_="noeudam noeudamon ndamont namont idamont fnode fromid startid noeuddeb regardam nodefrom",
    to="noeudav ndaval naval idaval tnode toid endid stopnode noeudfin regardav nodeto",
    length_m="len lg longm",
    material="mat materiel materiaux",
)
NODE_IDS = "noeuds nodes regards idnoeud idnode idregard numnoeud numregard dcid num mat matricule label ref"
GROUND_HEADERS = "alt ztn zsol zterrain coteterrain coteterra cotetampon ground groundlevel"
