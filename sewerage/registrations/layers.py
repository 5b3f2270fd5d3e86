"""Sewer networks in the import wizard, and in exports for GIS and CAD."""

from collections.abc import Iterator
from typing import Any

from calcnote import NoteBuilder, Text, listing
from calcnote.inputs import fields_of
from calcnote.validation import validate
from projects.importing import MappedKind, register_mapped_kind
from projects.models import Dataset, Run
from sewerage.calc.inputs import CheckInputs
from sewerage.calc.model import SewerData
from sewerage.calc.note.results import publish_pipes
from sewerage.calc.review import Review
from sewerage.registrations.network import SEWER

# A result's name in a sheet, and in a file, where a Shapefile leaves it ten letters.
_RESULTS = {
    "flow_l_s": "r_flow_l_s",
    "storm_l_s": "r_rain_l_s",
    "wastewater_l_s": "r_foul_l_s",
    "full_flow_l_s": "r_full_l_s",
    "filling": "r_filling",
    "velocity_m_s": "r_vel_m_s",
    "slope": "r_slope",
}


def _solved(run: Run) -> tuple[SewerData, dict[str, Any]]:
    """A design cuts long pipes at new manholes, so its pipes are reviewed again as they are built."""
    given = run.inputs | run.note.results.get("network", {})
    inputs = validate(CheckInputs, {k: v for k, v in given.items() if k in fields_of(CheckInputs)})
    note = NoteBuilder(Text("", ""))
    publish_pipes(note, Review(inputs))
    links = {
        name: {short: row[key] for key, short in _RESULTS.items()}
        for name, row in note.build().results["pipes"].items()
    }
    network = SewerData.model_construct(**{k: getattr(inputs, k) for k in SewerData.model_fields})
    return network, {"links": links}


def _write_inp(run: Run, network: SewerData) -> tuple[bytes, list[Text]]:
    from sewerage.calc.swmm.export import export_simulation
    from sewerage.calc.swmm.scenarios import SimulationInputs

    given = run.inputs | network.model_dump(mode="json", by_alias=True)
    known = fields_of(SimulationInputs)
    return export_simulation(
        validate(SimulationInputs, {k: v for k, v in given.items() if k in known})
    )


def _left_out(dataset: Dataset) -> Iterator[Text]:
    designs = dataset.sheets.filter(calculation="sewer-design", result__isnull=False)
    if names := list(designs.values_list("name", flat=True)):
        yield Text(
            "This file holds the tables alone, without the diameters and inverts found by: {names}. To carry those, export the network from its sheet.",
            "Ce fichier ne contient que les tableaux, sans les diamètres ni les fils d'eau calculés par : {names}. Pour les reprendre, exportez le réseau depuis sa fiche.",
        ).format(names=listing(names, most=5))


register_mapped_kind(
    MappedKind(
        name=SEWER.name,
        declared="sewerage.layers:SEWERS",
        solved=dict.fromkeys(("sewer-design", "sewer-check"), _solved),
        write_inp=_write_inp,
        left_out=_left_out,
    )
)
