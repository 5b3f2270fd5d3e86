"""Demands that fall when the pressure does, by Wagner's relation."""

from typing import TypeVar

from calcnote import NoteBuilder, Quantity, Text
from calcnote.expression import symbol
from hydraulics.calc.network.model import NetworkData

Network = TypeVar("Network", bound=NetworkData)
_LEAST_RANGE_M = 0.2  # EPANET refuses two pressures closer than 0.1

_RANGE = Text(
    "At a pressure P, a consumer receives nothing below P₀ = {least}, and its whole demand from P₁ = {required}.",
    "Sous une pression P, un abonné ne reçoit rien en dessous de P₀ = {least}, et toute sa demande à partir de P₁ = {required}.",
)


def pressure_driven(network: Network, service_pressure_m: float) -> Network:
    """A network that already has such demands keeps its own pressures."""
    if network.demand_model == "pressure-driven":
        return network
    model = {
        "demand_model": "pressure-driven",
        "minimum_pressure_m": 0.0,
        "required_pressure_m": max(service_pressure_m, _LEAST_RANGE_M),
        "pressure_exponent": 0.5,
    }
    return network.model_copy(update=model)


def write_relation(note: NoteBuilder, network: NetworkData) -> None:
    least, required = network.minimum_pressure_m, network.required_pressure_m
    share = (symbol("P") - symbol("P_0")) / (symbol("P_1") - symbol("P_0"))
    note.equation(
        symbol("q"),
        symbol("q_d") * share**network.pressure_exponent,
        Text("Flow received, between the two pressures", "Débit reçu, entre les deux pressions"),
        source="Wagner, Shamir, Marks (1988)",
    )
    pressures = {"least": Quantity(least, "m", 1), "required": Quantity(required, "m", 1)}
    note.paragraph(_RANGE.format(**pressures))
