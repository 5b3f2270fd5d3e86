"""Says where a design is impossible, and which rule forbids it."""

import numpy as np

from calcnote import InputError, Quantity, Text
from sewerage.calc.design.inputs import DesignInputs
from sewerage.calc.model import Manhole
from sewerage.calc.note import words
from sewerage.calc.sections import Floats
from sewerage.calc.tree import Tree

_NO_SIZE = Text(
    "no diameter allowed carries its flow, {flow}, within a filling of {filling} and a velocity of {velocity}, at a self-cleansing slope. Offer larger diameters, unlock its section, or relieve it with an overflow or a basin.",
    "aucun diamètre admis n'écoule son débit de {flow} sous un remplissage de {filling} et une vitesse de {velocity}, à une pente d'autocurage. Élargir la gamme, libérer sa section, ou le délester par un déversoir ou un bassin.",
)
_NO_ROOM = Text(
    "the diameter that it needs does not fit between a cover of {cover} and the greatest depth, {depth}, or the levels imposed at its manholes.",
    "le diamètre nécessaire ne tient pas entre la couverture de {cover} et la profondeur maximale de {depth}, ou les cotes imposées à ses regards.",
)
_SHRINKS = Text(
    "it would be smaller than a pipe upstream. Unlock its section, or allow sections to shrink.",
    "il serait plus petit qu'un tronçon amont. Libérer sa section, ou admettre une section réduite vers l'aval.",
)
_TOO_LOW = Text(
    "the pipes upstream arrive below the level at which it must leave. Unlock its inverts, or allow a lift station.",
    "les tronçons amont arrivent sous la cote à laquelle il doit partir. Libérer ses fils d'eau, ou admettre un relevage.",
)
_NO_SLOPE = Text(
    "no slope meets both the least slope (capacity, self-cleansing) and the greatest velocity, {velocity}, between a cover of {cover}, the greatest depth, {depth}, and the levels imposed. The ground falls by {ground}. Relax a limit or a lock, or allow a lift station.",
    "aucune pente ne satisfait à la fois la pente minimale (capacité, autocurage) et la vitesse maximale de {velocity}, entre la couverture de {cover}, la profondeur maximale de {depth} et les cotes imposées. La pente du terrain est de {ground}. Assouplir une limite ou une cote, ou admettre un relevage.",
)


def refusal(
    inputs: DesignInputs,
    tree: Tree,
    index: int,
    flow_l_s: float,
    usable: np.ndarray,
    allowed_down: np.ndarray,
    arrives: np.ndarray,
    heads: Floats,
) -> InputError:
    """`usable` and `arrives` are by size: it carries the flow; the branches can flow into it."""
    pipe = tree.pipes[index]
    stages = (
        (usable.any(), _NO_SIZE),
        (allowed_down.any(), _NO_ROOM),
        ((usable & arrives).any(), _SHRINKS),
        (np.isfinite(heads).any(), _NO_ROOM if inputs.allow_lifts else _TOO_LOW),
        (False, _NO_SLOPE),
    )
    reason = next(reason for is_met, reason in stages if not is_met).format(
        flow=words.flow(flow_l_s),
        filling=Quantity(inputs.max_filling, "", 2),
        velocity=Quantity.as_typed(inputs.max_velocity_m_s, "m/s"),
        cover=Quantity.as_typed(inputs.min_cover_m, "m"),
        depth=Quantity.as_typed(inputs.max_depth_m, "m"),
        ground=Quantity(100 * float(tree.ground_slope[index]), "%", 2),
    )
    message = Text(
        "Pipe {pipe}, from {start} to {end}, cannot be designed: {reason}",
        "Le tronçon {pipe}, de {start} à {end}, ne peut pas être calé : {reason}",
    ).format(pipe=pipe.id, start=pipe.from_node, end=pipe.to_node, reason=reason)
    return InputError(message, field="pipes")


def no_outlet(outfall: Manhole) -> InputError:
    message = Text(
        "The outfall {name} cannot be reached by gravity at or above {level}. Lower that level, or allow a lift station.",
        "L'exutoire {name} ne peut pas être atteint en gravitaire à la cote {level} ou plus haut. Abaisser cette cote, ou admettre un relevage.",
    ).format(name=outfall.id, level=Quantity(outfall.min_invert_m, "m", 2))
    return InputError(message, field="manholes")
