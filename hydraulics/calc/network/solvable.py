"""Refuses, with every cause, a network that no solver should be given."""

from calcnote import InputError, Problem
from calcnote.validation import MOST_PROBLEMS, located
from hydraulics.calc.headloss import roughness_fault
from hydraulics.calc.network.integrity import ELEMENTS, problems
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.state import follows_epanet


def require_solvable(network: NetworkData, *, is_sound: bool = False) -> None:
    if faults := ([] if is_sound else problems(network)) or _roughness_problems(network):
        raise InputError(*faults[:MOST_PROBLEMS])


def _roughness_problems(network: NetworkData) -> list[Problem]:
    if follows_epanet(network):  # such files stand for a pipe not yet laid by a hair-thin bore
        return []
    law = "strickler" if network.law == "manning" else network.law
    return [
        Problem(located(ELEMENTS["pipes"].format(id=pipe.id), fault), f"pipes.{index}.roughness")
        for index, pipe in enumerate(network.pipes)
        if (fault := roughness_fault(law, pipe.roughness, pipe.diameter_mm))
    ]
