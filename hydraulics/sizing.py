"""The sizing sheet of a stored network, and its designs as rows."""

from typing import Any

from django.db import transaction

from calcnote import InputError, Note, Text
from hydraulics.calc.sizing.brief import Size
from hydraulics.calc.sizing.calculation import NAME
from projects.models import Dataset, Project, Sheet, User
from projects.study.scheduling import lock_study
from projects.study.sheets import create_sheet, stored_links

# What the network's own sheet may have been told, beyond the load that every new sheet inherits.
_SHARED_INPUTS = {
    "fire_nodes",
    "fire_flow_l_s",
    "min_pressure_m",
    "max_velocity_m_s",
    "max_gradient_m_km",
}

_NO_SUCH_DESIGN = Text(
    "There is no such design: choose from 0 to {last}.",
    "Cette solution n'existe pas : choisir de 0 à {last}.",
)
_DOES_NOT_HOLD = Text(
    "These diameters do not meet every limit. Remove the cause that the note gives, and size again.",
    "Ces diamètres ne respectent pas toutes les limites. Lever la cause indiquée dans la note, puis relancer le dimensionnement.",
)


@transaction.atomic
def sizing_sheet(project: Project, dataset: Dataset, user: User) -> Sheet:
    """Made on first use, with the load, the limits and the material of the network's own sheet."""
    lock_study(project)
    if sheet := dataset.sheets.filter(calculation=NAME).first():
        return sheet
    solved = dataset.sheets.filter(calculation="network").first()
    inputs, links = (solved.inputs, stored_links(solved)) if solved else ({}, {})
    typed = {name: inputs[name] for name in inputs.keys() & _SHARED_INPUTS}
    if material := inputs.get("pipe_material"):
        typed["material"] = material
    return create_sheet(
        dataset.variant,
        NAME,
        user,
        dataset=dataset,
        inputs=typed,
        links={name: links[name] for name in links.keys() & _SHARED_INPUTS},
        propose=True,
    )


def with_design(content: dict[str, Any], note: Note, option: str) -> dict[str, Any]:
    """`option` is a place in the result `designs`; left empty, the cheapest."""
    designs = {str(rank): design for rank, design in enumerate(note.results["designs"])}
    if (design := designs.get(option or "0")) is None:
        raise InputError(_NO_SUCH_DESIGN.format(last=len(designs) - 1), field="option")
    if not design["feasible"]:
        raise InputError(_DOES_NOT_HOLD)
    cells = [Size(**size).cells for size in note.results["sizes"]]
    laid = {pipe: cells[size] for pipe, size in design["sizes"].items()}
    return content | {"pipes": [row | laid.get(row["id"], {}) for row in content["pipes"]]}
