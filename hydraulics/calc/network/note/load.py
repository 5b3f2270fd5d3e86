"""Says what a sheet adds to its network's rows."""

from calcnote import NoteBuilder, Quantity, Text, listing
from calcnote.inputs import spec_of
from hydraulics.calc.network.load import NetworkAtLevel, NetworkUnderLoad

_REPLACED = Text(
    "The nodes draw {total} in all, as spread for this calculation in place of the demands drawn with the network.",
    "Les nœuds soutirent {total} au total, selon la répartition faite pour ce calcul et non celle saisie avec le réseau.",
)
_LEVELLED = Text(
    "The network is fed at {source}, from a tank at these levels.",
    "Le réseau est alimenté en {source}, par un réservoir aux cotes suivantes.",
)


def write_load(note: NoteBuilder, inputs: NetworkUnderLoad) -> None:
    """Call it under the note's assumptions, with the inputs as they were before `loaded()`."""
    if inputs.nodal_demands:
        total = sum(row.demand_l_s for row in inputs.nodal_demands)
        note.paragraph(_REPLACED.format(total=Quantity(total, "l/s", 2)))
    elif inputs.demand_multiplier != 1:
        note.input(inputs, "demand_multiplier")
    if inputs.demand_factor != 1:
        note.input(inputs, "demand_factor")
    if inputs.fire_nodes:
        note.state(spec_of(NetworkUnderLoad, "fire_nodes").label, listing(inputs.fire_nodes))
        note.input(inputs, "fire_flow_l_s")
    if inputs.pipe_sizes:
        label = Text("Pipes that take the sheet's sizes", "Tronçons aux diamètres de la fiche")
        note.state(label, listing(row.pipe for row in inputs.pipe_sizes))
    write_level(note, inputs)


def write_level(note: NoteBuilder, inputs: NetworkAtLevel) -> None:
    if source := inputs.levelled_source():
        note.paragraph(_LEVELLED.format(source=source.id))
        for name in ("source_level_m", "source_overflow_level_m"):
            if (level := getattr(inputs, name)) is not None:
                note.given("", level, "m", spec_of(NetworkAtLevel, name).label, 2)
        if inputs.source_headloss_m:
            note.input(inputs, "source_headloss_m")
