"""What the network is made of, and what the calculation takes for granted."""

from collections import defaultdict

from calcnote import Label, NoteBuilder, Text
from calcnote.tables import number_column
from hydraulics.calc.headloss import DARCY_LAWS
from hydraulics.calc.headloss.steps import VISCOSITY
from hydraulics.calc.headloss.water import viscosity_formula
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.load import write_load
from hydraulics.calc.network.note.review import Review
from hydraulics.calc.network.state import follows_epanet

_MOST_BORES = 30
_LIMITS = (
    "min_pressure_m",
    "max_pressure_m",
    "min_velocity_m_s",
    "max_velocity_m_s",
    "max_gradient_m_km",
)
_TIME_ZERO = Text(
    "The flow is steady. Demands, water levels, pumps and valves are in the state that their patterns, statuses and simple controls give them at time zero.",
    "Le régime est permanent. Les demandes, les niveaux, les pompes et les vannes sont pris à l'instant initial, selon leurs modulations, leurs états et leurs commandes simples.",
)
_STEADY = Text(
    "The flow is steady, and demands are drawn at the nodes.",
    "Le régime est permanent et les débits sont soutirés aux nœuds.",
)
_RULES_WAIT = Text(
    "As in EPANET, control rules only act after time zero: they play no part here.",
    "Comme dans EPANET, les règles de commande n'agissent qu'après l'instant initial : elles n'interviennent pas ici.",
)
_EPANET_CONSTANTS = Text(
    "Head losses follow EPANET's own formulas and constants.",
    "Les pertes de charge suivent les formules et les constantes d'EPANET.",
)


def write_assumptions(note: NoteBuilder, review: Review) -> None:
    inputs = review.inputs
    note.heading(Text("Data and assumptions", "Données et hypothèses"))
    note.paragraph(_TIME_ZERO if inputs.patterns or inputs.controls else _STEADY)
    if inputs.rules:
        note.paragraph(_RULES_WAIT)
    counts: list[tuple[Label, int]] = [
        (Text("Junctions", "Nœuds"), int(review.junctions.sum())),
        (Text("Sources and tanks", "Sources et réservoirs"), int(review.state.is_source.sum())),
        (Text("Pipes", "Tronçons"), len(inputs.pipes)),
        (Text("Pumps", "Pompes"), len(inputs.pumps)),
        (Text("Control valves", "Vannes de régulation"), len(inputs.valves)),
    ]
    for label, count in counts:
        if count:
            note.given("", count, "", label, 0)
    note.given("", review.total_demand_l_s, "l/s", words.TOTAL_DEMAND, 2)
    write_load(note, inputs)
    if inputs.demand_model != "fixed":
        for name in ("demand_model", "minimum_pressure_m", "required_pressure_m"):
            note.input(inputs, name)
    write_friction(note, review)
    note.heading(Text("Limits to meet", "Valeurs limites à respecter"), sub=True)
    for name in _LIMITS:
        note.input(inputs, name)
    _write_lengths(note, review)


def write_friction(note: NoteBuilder, review: Review) -> None:
    inputs = review.inputs
    note.heading(Text("Head losses", "Pertes de charge"), sub=True)
    note.input(inputs, "law")
    if inputs.minor_loss_percent:
        note.input(inputs, "minor_loss_percent")
    if inputs.law in DARCY_LAWS and inputs.viscosity_m2_s:
        note.given("ν", inputs.viscosity_m2_s, "m²/s", VISCOSITY)
    elif inputs.law in DARCY_LAWS:
        label = Text("Water temperature", "Température de l'eau")
        formula = viscosity_formula(note.given("T", inputs.temperature_c, "°C", label))
        note.step("ν", formula, "m²/s", VISCOSITY, source="Poiseuille")
    if follows_epanet(inputs):
        note.paragraph(_EPANET_CONSTANTS)


def _write_lengths(note: NoteBuilder, review: Review) -> None:
    by_bore = defaultdict(list)
    for pipe in review.inputs.pipes:
        by_bore[round(pipe.diameter_mm, 1)].append(pipe.length_m)
    if not 0 < len(by_bore) <= _MOST_BORES:
        return
    bores = sorted(by_bore)
    lengths = [sum(by_bore[bore]) for bore in bores]
    counts = [len(by_bore[bore]) for bore in bores]
    sizes = number_column(words.BORE, bores, "mm", None)
    sizes.footer = words.TOTAL
    note.heading(Text("Pipes", "Conduites"), sub=True)
    note.table(
        Text("Length by diameter", "Linéaire par diamètre"),
        sizes,
        number_column(Text("Pipes", "Tronçons"), counts, "", 0, footer=sum(counts)),
        number_column(words.LENGTH, lengths, "m", 0, footer=sum(lengths)),
        key="lengths",
    )
