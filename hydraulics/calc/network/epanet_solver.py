"""A network's state at time zero according to EPANET."""

import numpy as np

from calcnote import Monitor, Text, listing
from hydraulics.calc.network.connectivity import components, cut_off, shares_a_component
from hydraulics.calc.network.engine import Engine, LinkValue, NodeValue, open_engine
from hydraulics.calc.network.equivalent import with_same_losses
from hydraulics.calc.network.model import NetworkData, Pipe
from hydraulics.calc.network.solution import Solution, in_link, not_converged, unbalanced
from hydraulics.calc.network.state import Flags, Floats, Indexes, State, pipe_losses

_MOST_FITS = 12
_FITTED_M = 1e-5
_NO_WATER_M = -1000.0
# EPANET's inner link states.
_CLOSED, _CANNOT_PASS_FLOW = 2, 6

_SHORT_OF_FLOW = Text(
    "These flow-control valves are fully open and pass less than their setting: {names}.",
    "Ces limiteurs de débit sont grands ouverts et laissent passer moins que leur consigne : {names}.",
)


def solve_by_epanet(
    state: State, velocity: Floats | None = None, monitor: Monitor | None = None
) -> Solution:
    """Equivalent roughnesses start from `velocity`, and follow the flows until they settle."""
    for fit in range(_MOST_FITS):
        (monitor or Monitor()).report(0.5 + 0.3 * fit / _MOST_FITS)
        equivalent = with_same_losses(state.network, velocity)
        with open_engine(tied_together(state, settled(state, equivalent))) as engine:
            solution = solve_open(engine, state)
        if equivalent is state.network or _misfit(solution, equivalent) < _FITTED_M:
            break
        velocity = solution.velocity[state.pipes]
    return solution


def _misfit(solution: Solution, equivalent: NetworkData) -> float:
    flow = solution.flow[solution.state.pipes]
    gaps = pipe_losses(equivalent)(flow)[0] - solution.state.pipe_losses(flow)[0]
    return float(np.abs(gaps).max(initial=0))


def _blocked(state: State) -> Flags:
    """Links that can pass water neither way, such as a pump into a full tank."""
    return state.barred[0] & state.barred[1]


def settled(state: State, network: NetworkData) -> NetworkData:
    """Close the blocked links beforehand: EPANET would open and close them without end."""
    blocked = {state.link_ids[link] for link in np.flatnonzero(_blocked(state))}
    if not blocked:
        return network
    changes: dict[str, dict[str, object]] = {
        "pipes": {"status": "closed", "check_valve": False},
        "pumps": {"status": "closed", "pattern": ""},
        "valves": {"status": "closed"},
    }
    tables = {
        table: [
            row.model_copy(update=change) if row.id in blocked else row
            for row in getattr(network, table)
        ]
        for table, change in changes.items()
    }
    controls = [control for control in network.controls if control.link not in blocked]
    return network.model_copy(update={**tables, "controls": controls})


def tied_together(state: State, network: NetworkData) -> NetworkData:
    """EPANET refuses a part that no link joins to a source: tie each on by a closed pipe."""
    labels = components(state, np.ones(len(state.link_ids), dtype=bool))
    loose = sorted(set(labels[~shares_a_component(labels, state.is_source)].tolist()))
    if not loose:
        return network
    source = state.node_ids[int(state.is_source.argmax())]
    tie = {"length_m": 1, "diameter_mm": 100, "roughness": 1, "status": "closed", "from": source}
    # No link of the user's can have an identifier this long.
    prefix = "_" * (1 + max(map(len, state.link_ids)))
    ties = [
        Pipe.model_validate({"id": "tie", "to": state.node_ids[node], **tie}).model_copy(
            update={"id": f"{prefix}{node}"}
        )
        for node in loose
    ]
    return network.model_copy(update={"pipes": [*network.pipes, *ties]})


def _stop_dry_pumps(engine: Engine, state: State, links: Indexes) -> bool:
    """A constant-power pump with its inlet shut sucks through the closed link in EPANET."""
    inlets = engine.node_values(NodeValue.HEAD)[state.starts[state.pumps]]
    sucking = [
        int(engine.link_indexes[link])
        for link, pump, inlet in zip(links[state.pumps], state.network.pumps, inlets, strict=True)
        if pump.power_kw and inlet < _NO_WATER_M
    ]
    for index in sucking:
        engine.call("setlinkvalue", index, LinkValue.INITIAL_STATUS, 0)
    return bool(sucking)


def solve_open(engine: Engine, state: State) -> Solution:
    """EPANET draws a cut-off demand through the closed links, so remove it and run again."""
    links = engine.link_positions(state.link_ids)
    dry = np.zeros(len(state.node_ids), dtype=bool)
    pumps_stopped = False
    while True:
        converged = engine.solve()
        is_open = engine.link_values(LinkValue.STATUS)[links] > 0
        inner = engine.link_values(LinkValue.INNER_STATE)[links]
        allowed = state.settings.allowed.copy()
        commanded = ~state.barred[1]
        commanded[state.pumps], commanded[state.valves] = True, False
        commanded &= ~_blocked(state)
        allowed[commanded] = inner[commanded] != _CLOSED
        newly = cut_off(state, is_open, allowed) & ~dry
        dry |= newly
        drawing = np.flatnonzero(newly & (state.demand != 0))
        if len(drawing):
            engine.remove_demands(drawing.tolist())
        elif pumps_stopped or not (pumps_stopped := _stop_dry_pumps(engine, state, links)):
            break
    in_service = is_open & ~dry[state.starts] & ~dry[state.ends]
    drawn = np.where(state.is_source, state.demand, engine.node_values(NodeValue.DEMAND) / 1000)
    speeds = engine.link_values(LinkValue.SETTING)[links][state.pumps]
    solution = Solution(
        state,
        head=np.where(dry, np.nan, engine.node_values(NodeValue.HEAD)),
        flow=np.where(in_service, engine.link_values(LinkValue.FLOW)[links] / 1000, 0.0),
        is_open=is_open,
        speeds=np.where(_blocked(state)[state.pumps], state.settings.speeds, speeds),
        demand=np.where(dry, 0.0, drawn),
    )
    if not converged:
        if not engine.keeps_water():
            raise unbalanced(solution.continuity_residual())
        worst = solution.energy_residual()
        raise not_converged("EPANET", in_link(worst.element), worst.value)
    if short := [state.link_ids[link] for link in np.flatnonzero(inner == _CANNOT_PASS_FLOW)]:
        solution.warnings.append(_SHORT_OF_FLOW.format(names=listing(short)))
    return solution
