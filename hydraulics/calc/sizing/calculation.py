"""The `network-sizing` calculation: the cheapest catalogue diameters that hold."""

from calcnote import InputError, Monitor, Note, NoteBuilder, Text, calculation
from calcnote.inputs import spec_of
from calcnote.validation import MOST_PROBLEMS
from hydraulics.calc.analyses.loads import write_design_load
from hydraulics.calc.catalogue import MATERIAL_NAMES
from hydraulics.calc.network.integrity import problems
from hydraulics.calc.sizing import note as parts
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.inputs import SizingInputs
from hydraulics.calc.sizing.optimise import optimise

NAME = "network-sizing"
_ILLUSTRATIVE = Text(
    "Some prices are illustrative. Enter a supplier's in the pipe catalogue before relying on the cost.",
    "Certains prix sont indicatifs. Saisir ceux d'un fournisseur dans le catalogue de tuyaux avant de retenir le coût.",
)
_PRICES = Text(
    "Prices are for pipes supplied and laid, without earthworks or tax. The least pressure is owed to the nodes that have a demand; the others must stay above zero.",
    "Les prix s'entendent fourniture et pose, hors terrassements et hors taxes. La pression minimale est due aux nœuds desservis ; les autres doivent rester en pression.",
)
_NOT_SOUGHT = Text(
    "The search does not hold the least velocity or the static pressure, which the network's own sheet checks.",
    "La recherche ne tient ni la vitesse minimale ni la pression statique, que vérifie la fiche du réseau.",
)
_ONE_INSTANT = Text(
    "The design holds at one instant, and counts neither the filling of the tanks nor the pumps' energy. Lock the pumping and feed mains, and follow the result over an extended period.",
    "La solution est vérifiée à un seul instant, sans compter le remplissage des réservoirs ni l'énergie de pompage. Conserver les conduites de refoulement et d'amenée, et contrôler le résultat par une simulation sur une longue durée.",
)
_ZERO_LIMIT = Text("“{label}” must be above zero.", "« {label} » doit être supérieure à zéro.")


@calculation(
    NAME,
    words.TITLE,
    Text(
        "The cheapest catalogue diameters that hold at the peak hour and under fire.",
        "Les diamètres du catalogue les moins chers qui tiennent en pointe et en cas d'incendie.",
    ),
    stage="network",
    key_figure="cost",
    pace="long",
    dataset="network",
    order=60,
)
def network_sizing(inputs: SizingInputs, monitor: Monitor) -> Note:
    if faults := problems(inputs):
        raise InputError(*faults[:MOST_PROBLEMS])
    gradient = ["max_gradient_m_km"] if inputs.limit_gradient else []
    for name in ("max_velocity_m_s", "fire_max_velocity_m_s", *gradient):
        if not getattr(inputs, name):
            raise InputError(
                _ZERO_LIMIT.format(label=spec_of(SizingInputs, name).label), field=name
            )
    brief = inputs.brief(inputs.peak())
    outcome = optimise(brief, inputs.seconds, inputs.seed, monitor, currency=inputs.currency)
    note = NoteBuilder(words.TITLE, inputs.currency)
    parts.write_summary(note, outcome)
    if any(pipe.illustrative for pipe in inputs.offered()):
        note.warning(_ILLUSTRATIVE)
    if inputs.pumps or any(tank.diameter_m or tank.volume_curve for tank in brief.network.tanks):
        note.warning(_ONE_INSTANT)
    _write_assumptions(note, inputs)
    parts.write_body(note, outcome, inputs.seed)
    return note.build()


def _write_assumptions(note: NoteBuilder, inputs: SizingInputs) -> None:
    note.heading(parts.ASSUMPTIONS)
    note.paragraph(_PRICES)
    note.paragraph(_NOT_SOUGHT)
    write_design_load(note, inputs.model_copy(update={"fire_nodes": []}))
    note.state(spec_of(SizingInputs, "material").label, MATERIAL_NAMES[inputs.material])
    names = ["pressure_class_bar", "min_diameter_mm", "min_pressure_m", "max_velocity_m_s"]
    names += ["max_gradient_m_km"] if inputs.limit_gradient else []
    names += ["max_flowing_pressure_m"] if inputs.max_flowing_pressure_m else []
    names += ["catalogue_roughness"] if inputs.catalogue_roughness else []
    names.append("fire")
    if inputs.fire != "none":
        names += [
            "fire_flow_l_s",
            "fire_demand_factor",
            "fire_min_pressure_m",
            "fire_max_velocity_m_s",
        ]
    for name in names:
        note.input(inputs, name)
