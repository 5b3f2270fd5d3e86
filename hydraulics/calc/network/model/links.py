"""Pipes, pumps and valves, and the loops that pipes form."""

from typing import Any, Literal

from calcnote import Inputs, Text, field, headers
from hydraulics.calc.network.model import columns, quality
from hydraulics.calc.network.model.columns import (
    Name,
    Number,
    identifier,
    number,
    optional_reference,
    reference,
)

Vertices = tuple[tuple[Number, Number], ...]


def _vertices() -> Any:
    return field(
        Text("Vertices", "Sommets"), default=(), max_length=columns.MOST_VALUES, advanced=True
    )


def _diameter() -> Any:
    return field(
        Text("Bore", "Diamètre intérieur"),
        "mm",
        gt=0,
        le=1e6,
        headers=(
            *("diameter", "diamètre", "diam", "d", "di", "d int", "ø", "inner diameter"),
            *("diamètre int", "diam int", "diam intérieur", "ø int"),
        ),
    )


def _minor_loss() -> Any:
    return number(
        Text("Minor loss coefficient", "Coefficient de perte singulière"),
        default=0.0,
        ge=0,
        advanced=True,
        headers=("minorloss", "minor loss", "pertes singulières", "ξ"),
    )


def _open_or_closed() -> Any:
    return field(
        Text("Status", "État"),
        default="open",
        choices={"open": columns.OPEN, "closed": columns.CLOSED},
        headers=columns.STATUS_HEADERS,
    )


class Link(Inputs):
    """What pipes, pumps and valves share. Flow is positive from `from` to `to`."""

    id: str = identifier(*headers.PIPE, "tuyau", "arc")
    from_node: str = reference(
        Text("From", "Nœud amont"),
        columns.NODES,
        alias="from",
        headers=headers.FROM,
    )
    to_node: str = reference(
        Text("To", "Nœud aval"),
        columns.NODES,
        alias="to",
        headers=headers.TO,
    )


class Pipe(Link):
    length_m: float = field(Text("Length", "Longueur"), "m", gt=0, le=1e7, headers=headers.LENGTH)
    diameter_mm: float = _diameter()
    roughness: float = field(
        Text("Roughness", "Rugosité"),
        ge=0,
        le=1e6,
        help=Text(
            "As the law takes it: k in mm; C for Hazen-Williams and Chézy; Ks for Strickler; n for Manning.",
            "Selon la loi : k en mm ; C pour Hazen-Williams et Chézy ; Ks pour Strickler ; n pour Manning.",
        ),
        headers=(
            "k",
            "ks",
            "c",
            "chw",
            "ε",
            "rugosité absolue",
            "coefficient de rugosité",
            "coef rugosité",
        ),
    )
    status: Literal["open", "closed"] = _open_or_closed()
    check_valve: bool = field(
        Text("Check valve", "Clapet anti-retour"),
        default=False,
        advanced=True,
        headers=("cv", "clapet"),
    )
    minor_loss: float = _minor_loss()
    initial_flow_l_s: float | None = columns.flow(
        Text("Starting flow", "Débit de première répartition"),
        default=None,
        advanced=True,
        headers=("initial flow", "débit initial", "débit arbitraire", "débit supposé", "q0"),
    )
    material: str = columns.words(
        Text("Material", "Matériau"), headers=("matière", "nature", "matériaux", "type de matériau")
    )
    nominal_diameter_mm: float | None = field(
        Text("Nominal diameter", "Diamètre nominal"),
        "mm",
        default=None,
        gt=0,
        le=1e6,
        advanced=True,
        headers=("dn", "diamètre extérieur", "outside diameter", "d ext", "diam ext", "ø ext"),
    )
    pressure_class_bar: float | None = field(
        Text("Pressure class", "Pression nominale"),
        "bar",
        default=None,
        gt=0,
        le=1000,
        advanced=True,
        headers=("pn",),
    )
    leak_area_mm2: float = number(
        Text("Leak area per 100 m", "Section de fuite pour 100 m"),
        "mm²",
        default=0.0,
        ge=0,
        advanced=True,
    )
    leak_expansion_mm2_m: float = number(
        Text("Leak growth with head, per 100 m", "Dilatation des fuites pour 100 m"),
        "mm²/m",
        default=0.0,
        ge=0,
        advanced=True,
    )
    bulk_coefficient: float | None = quality.bulk_coefficient()
    wall_coefficient: float | None = quality.wall_coefficient()
    vertices: Vertices = _vertices()
    tag: str = columns.tag()
    description: str = columns.description()


class Pump(Link):
    """Given by its head curve, or else by the constant power that it gives the water."""

    curve: str = optional_reference(
        Text("Head curve", "Courbe caractéristique"), "curves", headers=("curve", "courbe")
    )
    power_kw: float | None = field(
        Text("Hydraulic power", "Puissance hydraulique"),
        "kW",
        default=None,
        gt=0,
        le=1e7,
        headers=("power", "puissance"),
    )
    speed: float = field(
        Text("Relative speed", "Vitesse relative"),
        default=1.0,
        ge=0,
        le=100,
        headers=("speed", "vitesse"),
    )
    status: Literal["open", "closed"] = _open_or_closed()
    pattern: str = optional_reference(
        Text("Speed pattern", "Modulation de la vitesse"), "patterns", advanced=True
    )
    efficiency_curve: str = optional_reference(
        Text("Efficiency curve", "Courbe de rendement"), "curves", advanced=True
    )
    energy_price: float | None = number(
        Text("Energy price", "Prix de l'énergie"), "¤/kWh", default=None, ge=0, advanced=True
    )
    price_pattern: str = optional_reference(
        Text("Price pattern", "Modulation du prix"), "patterns", advanced=True
    )
    vertices: Vertices = _vertices()
    tag: str = columns.tag()
    description: str = columns.description()


class Valve(Link):
    type: Literal["prv", "psv", "pbv", "fcv", "tcv", "gpv", "pcv"] = field(
        Text("Type", "Type"),
        choices={
            "prv": Text("Pressure reducing", "Stabilisateur aval"),
            "psv": Text("Pressure sustaining", "Stabilisateur amont"),
            "pbv": Text("Pressure breaking", "Brise-charge"),
            "fcv": Text("Flow control", "Limiteur de débit"),
            "tcv": Text("Throttle", "Vanne de laminage"),
            "gpv": Text("By head-loss curve", "À courbe de perte de charge"),
            "pcv": Text("By degree of opening", "À degré d'ouverture"),
        },
    )
    diameter_mm: float = _diameter()
    setting: float = number(
        Text("Setting", "Consigne"),
        default=0.0,
        help=Text(
            "By type: a pressure in m, a flow in l/s, a loss coefficient, or an opening in %.",
            "Selon le type : pression en m, débit en l/s, coefficient de perte ou ouverture en %.",
        ),
    )
    status: Literal["active", "open", "closed"] = field(
        Text("Status", "État"),
        default="active",
        choices=columns.STATUSES,
        headers=columns.STATUS_HEADERS,
    )
    curve: str = optional_reference(Text("Curve", "Courbe"), "curves", advanced=True)
    minor_loss: float = _minor_loss()
    vertices: Vertices = _vertices()
    tag: str = columns.tag()
    description: str = columns.description()


class Loop(Inputs):
    id: str = identifier("loop", "maille")
    nodes: list[Name] = field(
        Text("Nodes, in the positive direction", "Nœuds, dans le sens positif"),
        min_length=2,
        max_length=10_000,
        refers=columns.NODES,
        headers=("nodes", "nœuds", "noeuds"),
    )
