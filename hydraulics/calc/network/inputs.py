"""A network's rows, with what its sheet adds to them."""

from typing import Any

from calcnote import InputError, Inputs, Problem, Text, field, from_rule
from calcnote.inputs import spec_of
from hydraulics.calc.network import rules
from hydraulics.calc.network.load import LIMITS, NetworkUnderLoad
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.model.columns import MOST_ID_LENGTH
from hydraulics.calc.network.solve import Method
from hydraulics.calc.network.works import WorksInputs

METHOD_NAMES = {
    "auto": Text(
        "Automatic: Hardy-Cross where it applies", "Automatique : Hardy-Cross s'il s'applique"
    ),
    "hardy-cross": Text("Hardy-Cross", "Hardy-Cross"),
    "epanet": Text("EPANET", "EPANET"),
}
_CALCULATION = Text("Calculation", "Calcul")
_PROFILE = Text("Piezometric profile", "Profil piézométrique")


def _profile_end(label: Text, when_empty: Text) -> Any:
    return field(label, default="", max_length=MOST_ID_LENGTH, help=when_empty, group=_PROFILE)


class Limits(Inputs):
    min_pressure_m: float = from_rule(rules.MIN_PRESSURE, group=LIMITS)
    max_pressure_m: float = from_rule(rules.MAX_PRESSURE, group=LIMITS)
    min_velocity_m_s: float = from_rule(rules.MIN_VELOCITY, group=LIMITS)
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY, group=LIMITS)

    def limit_faults(self) -> list[Problem]:
        message = Text(
            "“{low}” must be below “{high}”.", "« {low} » doit être inférieure à « {high} »."
        )
        pairs = (("min_pressure_m", "max_pressure_m"), ("min_velocity_m_s", "max_velocity_m_s"))
        return [
            Problem(
                message.format(low=spec_of(Limits, low).label, high=spec_of(Limits, high).label),
                low,
            )
            for low, high in pairs
            if getattr(self, low) >= getattr(self, high)
        ]


class NetworkInputs(WorksInputs, Limits, NetworkUnderLoad):
    method: Method = field(
        Text("Method", "Méthode"), default="auto", choices=METHOD_NAMES, group=_CALCULATION
    )
    printed_sweeps: int = field(
        Text("Hardy-Cross approximations to print", "Approximations de Hardy-Cross à imprimer"),
        default=3,
        ge=0,
        le=30,
        group=_CALCULATION,
        when={"method": ("auto", "hardy-cross")},
    )
    max_gradient_m_km: float = from_rule(rules.MAX_GRADIENT, group=LIMITS)
    profile_from: str = _profile_end(
        Text("First node", "Nœud de départ"),
        Text(
            "Left empty, the source that feeds the last.",
            "À défaut, la source qui alimente le nœud d'arrivée.",
        ),
    )
    profile_to: str = _profile_end(
        Text("Last node", "Nœud d'arrivée"),
        Text("Left empty, the node of lowest pressure.", "À défaut, le nœud le plus défavorisé."),
    )
    cover_m: float = from_rule(rules.COVER, group=_PROFILE)

    @classmethod
    def like(cls, other: NetworkData, **changes: Any) -> "NetworkInputs":
        """Another sheet's network, load and limits, to be solved and reviewed as this one is."""
        shared = {name: value for name, value in other if name in cls.model_fields}
        return cls.model_construct(**shared | changes)

    def check_sheet(self) -> None:
        faults = []
        known = {point.id for point in self.points} | {""}
        for name in ("profile_from", "profile_to"):
            if (node := getattr(self, name)) not in known:
                message = Text(
                    "Profile: node “{node}” does not exist.",
                    "Profil : le nœud « {node} » n'existe pas.",
                )
                faults.append(Problem(message.format(node=node), name))
        faults += self.limit_faults()
        if faults:
            raise InputError(*faults)
