"""What a drawing or a GIS layer of a water network lacks: bores, roughness, the law, a source."""

import re
from typing import Any, Literal

from calcnote import Problem, Quantity, Text, field
from hydraulics.calc.network.integrity import problems
from hydraulics.calc.network.model import LAWS, Law, NetworkData, columns
from hydraulics.formats.devices import complete_devices
from projects.geodata.building import name_of
from projects.geodata.roles import is_named
from projects.geodata.target import (
    AUTOMATIC,
    GROUND_HEADERS,
    LINK_ALIASES,
    NODE_IDS,
    PIPES,
    Draft,
    Item,
    Options,
    Target,
    aliases,
)
from projects.tables.spelling import folded, unit_factor

_MISSING = Text("Where the files say nothing", "À défaut dans les fichiers")
_USUAL_CLASS_BAR = 10
_PLASTICS = ("pe100", "pvc")
# Outside these, a roughness was meant for another law.
_ROUGHNESS = {
    "hazen-williams": (20, 200),
    "strickler": (20, 200),
    "chezy": (10, 200),
    "manning": (0.005, 0.1),
}
_ABSOLUTE_MM = (0, 20)
_LAW_HEADERS = {
    "hazen-williams": r".*hazen.*|(coeff?|rugosite|roughness)?(c|c?hw|hwc)",
    "strickler": r".*strickler.*|(rugosite|roughness)?ks",
    "manning": r".*manning.*|(rugosite|roughness)?n",
}


class WaterOptions(Options):
    diameter_mm: float | None = field(
        Text("Bore", "Diamètre intérieur"),
        "mm",
        default=None,
        gt=0,
        le=1e4,
        initial=100,
        group=_MISSING,
    )
    roughness: float | None = field(
        Text("Roughness", "Rugosité"),
        default=None,
        ge=0,
        le=1000,
        initial=0.1,
        group=_MISSING,
        help=Text(
            "k in mm, or the coefficient of the law.", "k en mm, ou le coefficient de la loi."
        ),
    )
    law: Law | Literal["auto"] = field(
        Text("Head-loss law", "Loi de perte de charge"),
        default="auto",
        choices={"auto": AUTOMATIC, **LAWS},
        group=_MISSING,
    )
    source_node: str = field(
        Text("Source node", "Nœud d'alimentation"),
        default="",
        max_length=columns.MOST_ID_LENGTH,
        group=_MISSING,
        help=Text(
            "Click it on the map. Left empty: the reservoir drawn, or the highest node.",
            "Cliquez-le sur le plan. À défaut : le réservoir dessiné, ou le nœud le plus haut.",
        ),
    )
    source_head_m: float | None = columns.level(
        Text("Its water level", "Cote de son plan d'eau"), default=None, group=_MISSING
    )
    source_height_m: float | None = field(
        Text("Or its height above the ground", "Ou sa hauteur sur le terrain"),
        "m",
        default=None,
        ge=0,
        le=1000,
        initial=30,
        group=_MISSING,
    )


def _bores(draft: Draft) -> None:
    """A plastic pipe is named by its outside diameter."""
    from hydraulics.calc.catalogue import SHIPPED_PIPES, material_of

    sizes: dict[tuple[Any, ...], float] = {
        (p.material, p.nominal_diameter_mm, p.pressure_class_bar): p.bore_mm for p in SHIPPED_PIPES
    }
    found: dict[str, list[str]] = {"listed": [], "assumed": [], "nominal": [], "outside": []}
    for pipe in (pipe for pipe in draft.of(PIPES) if pipe.layer):
        row = pipe.row
        material, rating = material_of(row.get("material", "")), row.get("pressure_class_bar")
        nominal = row.get("nominal_diameter_mm")
        size = nominal or row.get("diameter_mm")
        bore = (
            sizes.get((material, size, rating or _USUAL_CLASS_BAR))
            if material in _PLASTICS
            else None
        )
        if "diameter_mm" not in row and nominal:
            row["diameter_mm"] = bore or nominal
            found["nominal" if not bore else "listed" if rating else "assumed"].append(
                name_of(pipe)
            )
        elif bore and row["diameter_mm"] == size and not draft.is_own_export:
            found["outside"].append(name_of(pipe))
    draft.done(
        "Plastic pipes given the catalogue's bore for their outside diameter: {count}.",
        "Conduites en plastique dont le diamètre intérieur est tiré du catalogue : {count}.",
        len(found["listed"] + found["assumed"]),
    )
    draft.warn(
        "These plastic pipes have no pressure class, and take the bore of PN 10: {names}.",
        "Ces conduites en plastique, sans pression nominale, prennent le diamètre intérieur du PN 10 : {names}.",
        found["assumed"],
    )
    draft.warn(
        "The nominal diameter is taken as the bore, which is too large if these pipes are of plastic: {names}.",
        "Le diamètre nominal est pris pour diamètre intérieur, ce qui est trop grand si ces conduites sont en plastique : {names}.",
        found["nominal"],
    )
    draft.warn(
        "The bore of these plastic pipes looks like an outside diameter. If it is, map the column to “Nominal diameter”: {names}.",
        "Le diamètre intérieur de ces conduites en plastique ressemble à un diamètre extérieur. Si c'est le cas, associez la colonne à « Diamètre nominal » : {names}.",
        found["outside"],
    )


def _default(draft: Draft, column: str, label: Text, unit: str) -> None:
    value = getattr(draft.options, column)
    lacking = [pipe for pipe in draft.of(PIPES) if column not in pipe.row]
    names = [name_of(pipe) for pipe in lacking]
    if value is None:
        draft.refuse(
            "“{label}” is missing for the pipes {names}. Map its column, or give the option {option}.",
            "« {label} » manque aux conduites {names}. Associez sa colonne, ou renseignez l'option {option}.",
            names,
            column,
            label=label,
        )
        return
    for pipe in lacking:
        pipe.row[column] = value
    if len(lacking) == len(draft.of(PIPES)) > 1:
        message = Text(
            "{label}: {value} is assumed for every pipe.",
            "{label} : {value} par défaut pour toutes les conduites.",
        )
        draft.warnings.append(message.format(label=label, value=Quantity.as_typed(value, unit)))
        return
    draft.warn(
        "{label}: {value} is assumed for {count} pipe{count||s}: {names}.",
        "{label} : {value} par défaut pour {count} conduite{count||s} : {names}.",
        names,
        label=label,
        value=Quantity.as_typed(value, unit),
    )


def _law_of_headers(draft: Draft, values: list[float]) -> str | None:
    for title, unit in draft.headers.get("roughness", ()):
        for law, pattern in _LAW_HEADERS.items():
            low, high = _ROUGHNESS[law]
            if re.fullmatch(pattern, folded(title)) and all(low <= v <= high for v in values):
                return law
        if unit and unit_factor(unit, "mm"):
            return "colebrook"
    return None


def _law(draft: Draft, given: list[float]) -> None:
    """A coefficient of 130 read as 130 mm would multiply the losses in silence."""
    named = _law_of_headers(draft, given)
    is_known = draft.options.law != "auto" or "law" in draft.settings
    law = draft.options.law if draft.options.law != "auto" else draft.settings.get("law", named)
    law = draft.settings["law"] = law or "colebrook"
    low, high = _ROUGHNESS.get(law, _ABSOLUTE_MM)
    is_chosen = draft.options.law != "auto"  # it then applies to the stored pipes too
    read = [p for p in draft.of(PIPES) if (p.layer or is_chosen) and "roughness" in p.row]
    unfit = [name_of(pipe) for pipe in read if not low <= pipe.row["roughness"] <= high]
    if unfit and not draft.is_own_export:
        draft.refuse(
            "The roughness of the pipes {names} does not suit {law}, which takes {low} to {high}. Choose the head-loss law (option law), or mend the values.",
            "La rugosité des conduites {names} ne convient pas à la loi de {law}, qui admet de {low} à {high}. Choisissez la loi de perte de charge (option law), ou corrigez les valeurs.",
            unfit,
            "law",
            law=LAWS[law],
            low=Quantity(low),
            high=Quantity(high),
        )
    elif given and not is_known and named != "colebrook":
        message = Text(
            "The files name no head-loss law: the roughnesses are read as those of {law}{unit}.",
            "Les fichiers ne précisent pas la loi de perte de charge : les rugosités sont lues pour {law}{unit}.",
        )
        draft.warnings.append(message.format(law=LAWS[law], unit="" if named else " (k, mm)"))


def _likely_source(draft: Draft) -> Item | None:
    served = {link.row.get(end) for link in draft.links for end in ("from", "to")}
    nodes = [node for node in draft.of("nodes") if node.row.get("id") in served]
    drawn = [n for n in nodes if n.layer and is_named(n.layer, "reservoir|source|tank|chateau")]
    levelled = [node for node in drawn or nodes if node.row.get("elevation_m") is not None]
    return max(levelled, key=lambda node: node.row["elevation_m"], default=next(iter(drawn), None))


def _source(draft: Draft) -> None:
    options, nodes = draft.options, draft.of("nodes")
    fixed = [node for node in nodes if node.row.get("head_m") is not None]
    if len(fixed) > max(len(nodes) / 2, 3) and not draft.is_own_export:
        draft.warn(
            "Most nodes have a fixed head, and so are sources. If that column holds results, do not import it: {names}.",
            "La plupart des nœuds ont une cote piézométrique imposée, et sont donc des sources. Si cette colonne contient des résultats, ne l'importez pas : {names}.",
            map(name_of, fixed),
        )
    if options.source_node:
        source = next((node for node in nodes if node.row.get("id") == options.source_node), None)
        if source is None:
            message = Text(
                "There is no node “{id}” for the source.",
                "Le nœud d'alimentation « {id} » n'existe pas.",
            )
            draft.problems.append(Problem(message.format(id=options.source_node), "source_node"))
    else:
        source = None if fixed or draft.of("tanks") else _likely_source(draft)
    ground, head = source.row.get("elevation_m") if source else None, options.source_head_m
    if head is None and ground is not None and options.source_height_m is not None:
        head = round(ground + options.source_height_m, 3)
    if source and head is not None:
        source.row["head_m"] = head
        message = Text(
            "Node {id} is made the source, with its water at {head}: check both.",
            "Le nœud {id} est pris pour source, avec un plan d'eau à {head} : vérifiez l'un et l'autre.",
        )
        draft.warnings.append(message.format(id=name_of(source), head=Quantity(head, "m", 2)))
    elif source and options.source_node and source not in fixed:
        message = Text(
            "Give the source's water level.", "Indiquez la cote du plan d'eau de la source."
        )
        draft.problems.append(Problem(message, "source_head_m"))


def _complete(draft: Draft) -> None:
    given = [p.row["roughness"] for p in draft.of(PIPES) if p.layer and "roughness" in p.row]
    _bores(draft)
    _default(draft, "diameter_mm", Text("Bore", "Diamètre intérieur"), "mm")
    _default(draft, "roughness", Text("Roughness", "Rugosité"), "")
    _law(draft, given)
    _source(draft)
    complete_devices(draft)


def _is_source(row: dict[str, Any]) -> bool:
    return row.get("head_m") is not None or "max_level_m" in row


_NODE_ALIASES = aliases(
    id=NODE_IDS,
    elevation_m=GROUND_HEADERS,
    demand_l_s="basedem basedeman demandebas conso debitls qls",
    head_m="cotepiezo coteeau planeau",
)
_PIPE_ALIASES = LINK_ALIASES | aliases(
    diameter_mm="diamint dint bore",
    nominal_diameter_mm="diamnom diamext dext",
    roughness="rugo rough hw hwc hazenwilliams hazenwilliamsc chazenwilliams strickler manning manningn",
)
WATER = Target(
    kind="network",
    content=NetworkData,
    options=WaterOptions,
    node_tables=("nodes", "tanks"),
    link_tables=(PIPES, "pumps", "valves"),
    ground="elevation_m",
    prefixes=("N", "P"),
    written={
        "diameter": "nominal_diameter_mm",
        "material": "material",
        "class": "pressure_class_bar",
    },
    shared=("minor_loss",),
    aliases={
        "nodes": _NODE_ALIASES,
        PIPES: _PIPE_ALIASES,
        "pumps": LINK_ALIASES,
        "valves": LINK_ALIASES | aliases(diameter_mm="dn diamnom"),
    },
    complete=_complete,
    problems=problems,
    is_terminal=_is_source,
    terminal_option="source_node",
    foreign=r"assain|egout|sewer|collecteur|regard|manhole|pluvial|eaux? usee|eu\b",
    devices={"pumps": ("curve", "power_kw"), "valves": ("setting", "status")},
)
