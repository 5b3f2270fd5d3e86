"""The `load-cases` calculation."""

import numpy as np

from calcnote import Monitor, Note, NoteBuilder, Quantity, Text, calculation, listing
from hydraulics.calc.network.cases import tables
from hydraulics.calc.network.cases.cases import NAMES, Cases, LoadCaseInputs, solve_cases
from hydraulics.calc.network.engine import engine_version
from hydraulics.calc.network.note import checks, words
from hydraulics.calc.network.note.load import write_load
from hydraulics.calc.network.note.plan import bare_plan, limits_theme
from hydraulics.calc.network.note.review import Review, value_at
from hydraulics.calc.network.solve import HEAD_AGREEMENT_M

TITLE = Text("Load cases", "Cas de charge")
_MOST_ROWS_IN_CHAPTER = 150
_PEAK = Text(
    "At the peak hour ({flow}), the lowest pressure is {pressure}, at node {node}, for {limit} required.",
    "À l'heure de pointe ({flow}), la pression la plus faible est de {pressure}, au nœud {node}, pour {limit} demandés.",
)
_FIRE = Text(
    "With a fire at node{fires||s} {fire} ({flow} in all), it is {pressure}, at node {node}, for {limit} required.",
    "Avec un incendie {fires|au nœud|aux nœuds} {fire} ({flow} au total), elle est de {pressure}, au nœud {node}, pour {limit} demandés.",
)
_NIGHT = Text(
    "At night ({flow}), the highest pressure is {pressure}, at node {node}, and {static} at rest, for {limit} allowed.",
    "La nuit ({flow}), la pression la plus forte est de {pressure}, au nœud {node}, et de {static} à l'arrêt, pour {limit} admis.",
)
_METHOD = Text(
    "The network is solved three times: at the peak hour; at the peak hour with the fire flow added; and at night, with all demands scaled down{full}.",
    "Le réseau est calculé trois fois : à l'heure de pointe ; à l'heure de pointe avec le débit d'incendie en plus ; et la nuit, tous les débits étant réduits en proportion{full}.",
)
_FULL = Text(" and the tank full", " et le réservoir plein")
_SOUGHT = Text(
    "The fire was placed in turn at {tried} node{tried||s} able to carry a hydrant. Node {node} leaves the lowest pressure.",
    "L'incendie a été placé tour à tour en {tried} nœud{tried||s} pouvant porter un poteau. Le nœud {node} laisse la pression la plus faible.",
)
_NOT_ALL = Text(
    "Of {eligible} nodes, only those of lowest pressure were tried for the fire: another may be worse.",
    "Sur {eligible} nœuds, seuls ceux de plus faible pression ont été essayés pour l'incendie : un autre peut être plus défavorable.",
)


@calculation(
    "load-cases",
    TITLE,
    Text(
        "Peak hour, peak with fire and night, side by side, each against its own limits.",
        "Pointe, pointe avec incendie et nuit, côte à côte, chacune avec ses valeurs limites.",
    ),
    stage="network",
    key_figure="fire.min_pressure_m",
    pace="quick",
    dataset="network",
    order=30,
)
def load_cases(inputs: LoadCaseInputs, monitor: Monitor) -> Note:
    cases = solve_cases(inputs, monitor)
    note = NoteBuilder(TITLE)
    note.engine("EPANET", engine_version())
    note.result("fire_nodes", cases.fire_nodes)
    for key, review in cases.reviews.items():
        _report_case(note, key, review, cases)
    note.heading(Text("Data and assumptions", "Données et hypothèses"))
    note.paragraph(_METHOD.format(full="" if inputs.source_overflow_level_m is None else _FULL))
    write_load(note, inputs)
    if cases.tried:
        note.input(inputs, "fire_flow_l_s")
        note.paragraph(_SOUGHT.format(tried=cases.tried, node=cases.fire_nodes[0]))
    if cases.tried < cases.eligible:
        note.warning(_NOT_ALL.format(eligible=cases.eligible))
    note.heading(Text("Results", "Résultats"))
    tables.write_summary(note, cases.reviews)
    _write_plan(note, inputs, cases.reviews)
    note.heading(Text("Design checks", "Vérifications"))
    _write_checks(note, cases.reviews)
    is_large = len(inputs.pipes) > _MOST_ROWS_IN_CHAPTER
    note.heading(Text("Nodes and pipes", "Détail par nœud et par tronçon"), annex=is_large)
    tables.write_nodes(note, cases.reviews)
    tables.write_pipes(note, cases.reviews)
    return note.build()


def _report_case(note: NoteBuilder, key: str, review: Review, cases: Cases) -> None:
    figures = tables.key_figures(review)
    for name, (label, unit) in tables.FIGURES.items():
        note.result(f"{key}.{name}", figures[name], tables.of_case(key, label), unit, 2)
    is_night = key == "night"
    node = tables.fullest_node(review) if is_night else review.worst_node
    if node is not None:
        limit = review.inputs.max_pressure_m if is_night else review.inputs.min_pressure_m
        note.finding(
            {"peak": _PEAK, "fire": _FIRE, "night": _NIGHT}[key].format(
                flow=Quantity(review.total_demand_l_s, "l/s", 2),
                pressure=Quantity(float(review.pressure[node]), "m", 2),
                static=Quantity(value_at(review.highest_pressure, review.highest_node), "m", 2),
                node=review.state.node_ids[node],
                limit=Quantity.as_typed(limit, "m"),
                fire=listing(cases.fire_nodes),
                fires=len(cases.fire_nodes),
            )
        )
    for warning in review.solution.warnings:
        note.warning(tables.of_case(key, warning))


def _write_plan(note: NoteBuilder, inputs: LoadCaseInputs, reviews: dict[str, Review]) -> None:
    plan = bare_plan(reviews["peak"].state)
    plan.title = Text("Pressures and velocities in plan", "Pressions et vitesses en plan")
    pressures = (inputs.min_pressure_m, inputs.max_pressure_m)
    velocities = (inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    for key in ("fire", "peak", "night"):
        review = reviews[key]
        pressure = np.where(review.junctions, review.pressure, np.nan)
        label = tables.of_case(key, words.PRESSURE)
        plan.node_themes.append(limits_theme(label, "m", pressure, *pressures))
        label = tables.of_case(key, words.VELOCITY)
        plan.link_themes.append(limits_theme(label, "m/s", review.solution.velocity, *velocities))
    note.add(plan)


def _write_checks(note: NoteBuilder, reviews: dict[str, Review]) -> None:
    wanted = {
        "peak": ("cut-off", "min-pressure", "negative-pressure", "min-velocity", "max-velocity"),
        "fire": ("cut-off", "min-pressure", "negative-pressure", "max-velocity"),
        "night": ("max-pressure",),
    }
    for key, review in reviews.items():
        draft = NoteBuilder(NAMES[key])
        checks.write_limits(draft, review)
        for check in draft.build().checks:
            if check.key in wanted[key]:
                renamed = {"key": f"{key}-{check.key}", "label": tables.of_case(key, check.label)}
                note.add(check.model_copy(update=renamed))
    gaps = {}
    for key, review in reviews.items():
        comparison = review.solved.comparison
        gap = comparison.head if comparison else review.solution.energy_residual()
        gaps[key] = round(gap.value, 6)
    note.check_each(
        "accuracy",
        Text("Largest doubt on a head, in all cases", "Plus grand écart de contrôle sur une cote"),
        {"": max(gaps.values())},
        "<=",
        HEAD_AGREEMENT_M,
        "m",
        remedy=checks.DISTRUST,
    )
