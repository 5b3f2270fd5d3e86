"""The water network as a kind of dataset."""

from collections.abc import Iterator
from typing import Any

from calcnote import Text, listing
from calcnote.validation import validate
from hydraulics import models
from hydraulics.calc.network.inputs import NetworkInputs
from hydraulics.calc.network.integrity import problems
from hydraulics.calc.network.model import NetworkData
from hydraulics.formats import File, Imported, Written, read_network, write_network
from projects.datasets.kinds import DatasetKind, register_kind
from projects.importing import MappedKind, register_mapped_kind
from projects.models import Dataset, Run

# A result's name in a sheet, and in a file, where a Shapefile leaves it ten letters.
_RESULTS = {
    "head_m": "r_head_m",
    "pressure_m": "r_press_m",
    "demand_l_s": "r_dem_l_s",
    "flow_l_s": "r_flow_l_s",
    "velocity_m_s": "r_vel_m_s",
    "headloss_m": "r_loss_m",
}
_REPLACING = ("nodal_demands", "source_level_m", "source_headloss_m", "pipe_sizes")


def _read(files: list[File]) -> Imported:
    return read_network(*files)


def _write_inp(network: NetworkData) -> Written:
    return write_network(network, "network.inp")


NETWORK = register_kind(
    DatasetKind(
        name="network",
        title=Text("Water network", "Réseau de distribution"),
        stage="network",
        content=NetworkData,
        models={
            "nodes": models.Node,
            "pipes": models.Pipe,
            "tanks": models.Tank,
            "pumps": models.Pump,
            "valves": models.Valve,
            "curves": models.Curve,
            "patterns": models.Pattern,
            "loops": models.Loop,
            "demands": models.Demand,
            "controls": models.Control,
            "rules": models.Rule,
            "clauses": models.Clause,
            "labels": models.MapLabel,
        },
        calculation="network",
        problems=problems,
        readers={".inp": _read, "*": _read},
        writers={".inp": _write_inp},
        inherited=(*_REPLACING, "source_overflow_level_m", "source_node", "demand_factor"),
    )
)


def _solved(run: Run) -> tuple[NetworkData, dict[str, Any]]:
    """With the sheet's demands, levels and sizes in its rows."""
    loaded = validate(NetworkInputs, run.inputs).loaded()
    network = NetworkData.model_construct(
        **{name: getattr(loaded, name) for name in NetworkData.model_fields}
    )
    results = {
        group: {
            name: {_RESULTS[key]: value for key, value in row.items() if key in _RESULTS}
            for name, row in run.note.results[group].items()
        }
        for group in ("nodes", "links")
    }
    return network, results


def _left_out(dataset: Dataset) -> Iterator[Text]:
    sheets = dataset.sheets.prefetch_related("links")
    names = [
        sheet.name
        for sheet in sheets
        if any(sheet.inputs.get(name) for name in _REPLACING)
        or any(link.field in _REPLACING for link in sheet.links.all())
    ]
    if names:
        yield Text(
            "This file holds the tables alone. These sheets replace their demands, source level or diameters, so it will not give their results: {names}. To carry those, export the network from its sheet.",
            "Ce fichier ne contient que les tableaux. Ces fiches en remplacent les débits, la cote de la source ou les diamètres, et il ne donnera donc pas leurs résultats : {names}. Pour les reprendre, exportez le réseau depuis sa fiche.",
        ).format(names=listing(names, most=5))


register_mapped_kind(
    MappedKind(
        name="network",
        declared="hydraulics.formats.completing:WATER",
        solved={"network": _solved},
        write_inp=lambda run, network: _write_inp(network),
        left_out=_left_out,
    )
)
