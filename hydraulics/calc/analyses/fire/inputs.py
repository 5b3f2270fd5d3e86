"""A network, its hydrants and what each must give."""

import numpy as np

from calcnote import InputError, Inputs, Text, field, from_rule
from hydraulics.calc.analyses.rules import HYDRANT_REACH
from hydraulics.calc.network import rules
from hydraulics.calc.network.load import JUNCTIONS, LIMITS, NODE, NetworkUnderLoad, require_known
from hydraulics.calc.network.model import columns
from hydraulics.calc.network.state import State

HYDRANTS = Text("Hydrants", "Poteaux d'incendie")
REQUIRED_FLOW = Text("Required flow", "Débit requis")
_NO_JUNCTION = Text(
    "The network has no junction to draw a fire flow from.",
    "Le réseau n'a aucun nœud où soutirer un débit d'incendie.",
)
_TWICE = Text("Hydrant {node} is listed twice.", "Le poteau {node} figure deux fois dans la liste.")


class Hydrant(Inputs):
    node: str = field(
        NODE, min_length=1, max_length=columns.MOST_ID_LENGTH, headers=("id", "noeud", "poteau")
    )
    flow_l_s: float | None = field(
        REQUIRED_FLOW, "l/s", default=None, ge=0, le=rules.FIRE_FLOW.maximum, headers=("débit", "q")
    )


class FireFlowInputs(NetworkUnderLoad):
    hydrants: list[Hydrant] = field(
        HYDRANTS,
        default=[],
        max_length=columns.MOST_ROWS,
        group=HYDRANTS,
        help=Text(
            "Left empty, every junction is tried. Give a flow only where it differs from a hydrant's.",
            "À défaut, chaque nœud est essayé. N'indiquer un débit que s'il diffère de celui d'un poteau.",
        ),
    )
    hydrant_bore_mm: float = field(
        Text("Least bore that feeds a hydrant", "Diamètre minimal portant un poteau"),
        "mm",
        default=0,
        initial=90,
        ge=0,
        le=1000,
        group=HYDRANTS,
        help=Text(
            "With no hydrant listed, only junctions on such a pipe are tried.",
            "Sans liste de poteaux, seuls les nœuds d'une telle conduite sont essayés.",
        ),
    )
    seek_available_flow: bool = field(
        Text("Seek the flow available", "Rechercher le débit disponible"),
        default=True,
        group=HYDRANTS,
        advanced=True,
    )
    most_flow_l_s: float = field(
        Text("Seek no further than", "Débit plafond de la recherche"),
        "l/s",
        default=200,
        ge=1,
        le=rules.FIRE_FLOW.maximum,
        group=HYDRANTS,
        advanced=True,
    )
    fire_min_pressure_m: float = from_rule(rules.FIRE_MIN_PRESSURE, group=LIMITS)
    fire_max_velocity_m_s: float = from_rule(rules.FIRE_MAX_VELOCITY, group=LIMITS)
    hydrant_reach_m: float = from_rule(HYDRANT_REACH, group=LIMITS)

    def required_flows(self, state: State) -> dict[int, float]:
        """In l/s, by the position of each node to try."""
        if self.hydrants:
            return self._listed(state)
        junctions = ~state.is_source
        if not junctions.any():
            raise InputError(_NO_JUNCTION, field="nodes")
        wide = np.flatnonzero([p.diameter_mm >= self.hydrant_bore_mm for p in state.network.pipes])
        fitted = np.full(len(junctions), not self.hydrant_bore_mm)
        fitted[state.starts[wide]] = fitted[state.ends[wide]] = True
        tried = junctions & fitted if (junctions & fitted).any() else junctions
        return dict.fromkeys(np.flatnonzero(tried).tolist(), self.fire_flow_l_s)

    def _listed(self, state: State) -> dict[int, float]:
        junctions = (node.id for node in self.nodes if node.head_m is None)
        require_known(self, "hydrants", (row.node for row in self.hydrants), junctions, JUNCTIONS)
        flows: dict[int, float] = {}
        for row in self.hydrants:
            if (node := state.node_index[row.node]) in flows:
                raise InputError(_TWICE.format(node=row.node), field="hydrants")
            flows[node] = self.fire_flow_l_s if row.flow_l_s is None else row.flow_l_s
        return flows
