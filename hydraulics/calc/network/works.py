"""What a network builds, for the estimate."""

from collections.abc import Iterator
from functools import lru_cache

from calcnote import Inputs, Text, field
from costing.calc.works import Row, work
from hydraulics.calc.catalogue import (
    MATERIAL_NAMES,
    SHIPPED_PIPES,
    CataloguePipe,
    Material,
    matching,
    material_of,
)
from hydraulics.calc.headloss.pipes import G
from hydraulics.calc.network.model import NetworkData, Pipe, Pump, Valve

WORKS = Text("Works to cost", "Ouvrages à chiffrer")
_EXISTING_TAGS = {"existing", "existant", "existante"}
_MOST_NAME_LENGTH = 200
_MOTOR_MARGIN = 1.15
_BY_RATIO = Text(
    "Left empty, the quantities sheet estimates it.", "À défaut, l'avant-métré l'estime."
)


class WorksInputs(Inputs):
    pipe_material: Material | None = field(
        Text("Material, where a pipe gives none", "Matériau des tronçons qui n'en ont pas"),
        default=None,
        choices=MATERIAL_NAMES,
        group=WORKS,
        help=Text(
            "Pipes, valves and pumps tagged “existing” are not costed.",
            "Les tronçons, vannes et pompes étiquetés « existant » ne sont pas chiffrés.",
        ),
    )
    hydrant_count: int | None = field(
        Text("Fire hydrants", "Poteaux d'incendie"),
        default=None,
        ge=0,
        le=10**6,
        group=WORKS,
        help=_BY_RATIO,
    )
    connection_count: int | None = field(
        Text("House connections", "Branchements particuliers"),
        default=None,
        ge=0,
        le=10**7,
        group=WORKS,
        help=_BY_RATIO,
    )


def is_existing(link: Pipe | Pump | Valve) -> bool:
    return link.tag.strip().lower() in _EXISTING_TAGS


def network_works(network: NetworkData, sheet: WorksInputs, cover_m: float) -> Iterator[Row]:
    """Tanks are left to the storage sheet, which gives them."""
    for link in network.links:
        if is_existing(link):
            continue
        name = link.id[:_MOST_NAME_LENGTH]
        if isinstance(link, Pipe):
            row = _pipe(link, name, sheet.pipe_material, cover_m)
            yield row
            if link.check_valve:
                yield work("check-valve", name, dn_mm=row["dn_mm"])
        elif isinstance(link, Pump):
            yield work("pump", name, size=_motor_kw(network, link))
        else:
            yield work("control-valve", name, dn_mm=link.diameter_mm)
    for kind, count in (("hydrant", sheet.hydrant_count), ("connection", sheet.connection_count)):
        if count is not None:
            yield work(kind, count=count)


def _pipe(pipe: Pipe, name: str, usual: str | None, cover_m: float) -> Row:
    material = material_of(pipe.material) or pipe.material[:_MOST_NAME_LENGTH] or usual or ""
    size, bar = pipe.nominal_diameter_mm, pipe.pressure_class_bar
    outside = max(size or 0, pipe.diameter_mm)
    if standard := _standard(material, pipe.diameter_mm, size, bar):
        size, bar = standard.nominal_diameter_mm, standard.pressure_class_bar
        outside = standard.outside_diameter_mm
    invert_m = round(cover_m + (outside + pipe.diameter_mm) / 2000, 3)
    return work(
        "pipe",
        name,
        length_m=pipe.length_m,
        material=material,
        dn_mm=size or round(pipe.diameter_mm, 1),
        outside_mm=outside,
        wall_mm=round(max(outside - pipe.diameter_mm, 0) / 2, 2),
        pressure_class_bar=bar,
        start_depth_m=invert_m,
        end_depth_m=invert_m,
        distribution=True,
    )


@lru_cache(maxsize=1024)
def _standard(
    material: str, bore_mm: float, size: float | None, bar: float | None
) -> CataloguePipe | None:
    """The standard pipe that has this bore and contradicts nothing in the row."""
    fit = [
        pipe
        for pipe in SHIPPED_PIPES
        if pipe.material == material
        and size in (None, pipe.nominal_diameter_mm)
        and bar in (None, pipe.pressure_class_bar)
    ]
    return matching(fit, bore_mm)


def _motor_kw(network: NetworkData, pump: Pump) -> float:
    """From the point of its curve that takes most power, whether or not it runs at time zero."""
    power = pump.power_kw
    if power is None:
        curve = next(curve for curve in network.curves if curve.id == pump.curve)
        power = max(G * flow / 1000 * head for flow, head in zip(curve.x, curve.y, strict=True))
    return round(_MOTOR_MARGIN * power / (network.pump_efficiency_percent / 100), 1)
