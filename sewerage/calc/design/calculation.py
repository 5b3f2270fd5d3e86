"""The `sewer-design` calculation."""

import numpy as np

from calcnote import Monitor, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import symbol
from calcnote.inputs import spec_of
from calcnote.tables import number_column
from sewerage.calc.design.inputs import DesignInputs
from sewerage.calc.design.options import price_per_m
from sewerage.calc.design.solve import Design, design
from sewerage.calc.model import SewerData
from sewerage.calc.note import checks, network, results, words
from sewerage.calc.review import Review

TITLE = Text("Design of the sewers", "Dimensionnement des collecteurs")
_LEAST_STEP_M = 0.005
_COST = Text(
    "Cost of the laying, at the prices compared", "Coût du calage, aux prix de comparaison"
)


@calculation(
    "sewer-design",
    TITLE,
    Text(
        "Least-cost diameters and inverts, with drops, manholes, lift stations and long profiles.",
        "Diamètres et fils d'eau au moindre coût, avec chutes, regards, relevages et profils en long.",
    ),
    stage="sewers",
    key_figure="length_m",
    pace="quick",
    dataset="sewer",
    gives=("works", "running"),
    order=20,
)
def sewer_design(inputs: DesignInputs, monitor: Monitor) -> Note:
    found, note = design(inputs, monitor), NoteBuilder(TITLE)
    monitor.report(0.8, Text("Writing the note", "Rédaction de la note"))
    built = found.review if found.built is found.laid else Review(found.built)
    results.publish(note, built)
    results.publish_pipes(note, found.review)
    content = found.built.model_dump(
        mode="json", by_alias=True, include=set(SewerData.model_fields), exclude_defaults=True
    )
    note.result("network", content, Text("Network as designed", "Réseau dimensionné"))
    results.write_summary(note, built)
    network.write_basis(note, found.review, inputs)
    _write_method(note, inputs, found)
    _write_cost(note, inputs, built)
    _write_additions(note, inputs, built)
    network.write_pipes(note, found.review, inputs)
    monitor.report(0.9)
    network.write_works(note, built, inputs)
    checks.write_checks(note, built, inputs)
    return note.build()


def _write_method(note: NoteBuilder, inputs: DesignInputs, found: Design) -> None:
    note.heading(Text("Least-cost laying", "Calage au moindre coût"))
    note.paragraph(
        Text(
            "Diameters and inverts are chosen together by dynamic programming, from the heads of the network to its outfalls: every diameter on offer is compared at every depth, in steps of {step}. Each pipe leaves at or below those that arrive.",
            "Diamètres et fils d'eau sont choisis ensemble par programmation dynamique, des têtes de réseau aux exutoires : chaque diamètre disponible est comparé à chaque profondeur, au pas de {step}. Chaque tronçon part au plus à la cote de ceux qui arrivent.",
        ).format(step=Quantity.as_typed(100 * found.step_m, "cm"))
    )
    if found.rounds > 1:
        rounds = Text(
            "The times of travel depend on the pipes: the laying was done {count} times, until it carried its own flows.",
            "Les temps de parcours dépendent des conduites : le calage a été repris {count} fois, jusqu'à écouler ses propres débits.",
        )
        note.paragraph(rounds.format(count=found.rounds))
    note.input(inputs, "intermediate_drops")
    note.input(inputs, "match_crowns")
    note.input(inputs, "price_manholes")
    if inputs.storm_margin_percent:
        note.input(inputs, "storm_margin_percent")
    digging = spec_of(DesignInputs, "excavation_per_m3").label
    costs = inputs.costs()
    price = note.given("p_t", costs.excavation, "¤/m³", digging)
    if inputs.price_manholes:
        for name, value in (("manhole_per_m", costs.manhole), ("drop_each", costs.drop)):
            spec = spec_of(DesignInputs, name)
            note.given(spec.symbol, value, spec.unit, spec.label)
    extra = note.input(inputs, "trench_extra_width_m")
    volume = (symbol("D") + extra) * (symbol("H_1") + symbol("H_2")) / 2
    label = Text(
        "Cost of a pipe of price p, between the depths H₁ and H₂",
        "Coût d'un tronçon de prix p, entre les profondeurs H₁ et H₂",
    )
    note.equation(symbol("c"), symbol("L") * (symbol("p") + price * volume), label)


def _write_cost(note: NoteBuilder, inputs: DesignInputs, review: Review) -> None:
    tree = review.tree
    built = tree.length * [not pipe.existing for pipe in tree.pipes]
    width = tree.conduits.sections.span + inputs.trench_extra_width_m
    dug = built * width * (tree.depth_up + tree.depth_down) / 2
    sizes, size_of = np.unique(tree.column("diameter_mm"), return_inverse=True)
    lengths, volumes = np.bincount(size_of, built), np.bincount(size_of, dug)
    prices = price_per_m(inputs, sizes)
    pipes = float(lengths @ prices)
    costs = inputs.costs()
    remark = Text(
        "These {kind} and these simplified trenches serve only to compare layings. The estimate has its own take-off.",
        "Ces {kind} et ces tranchées simplifiées ne servent qu'à comparer les calages. Le devis a son propre avant-métré.",
    ).format(
        kind=Text("indicative prices", "prix indicatifs")
        if costs.indicative
        else Text("prices", "prix")
    )
    note.table(
        Text("Cost of the laying adopted, by diameter", "Coût du calage retenu, par diamètre"),
        number_column(Text("Diameter", "Diamètre"), sizes, "mm", 0),
        number_column(words.LENGTH, lengths, "m", 0, footer=lengths.sum()),
        number_column(Text("Price", "Prix"), prices, "¤/m", 0),
        number_column(Text("Pipes", "Conduites"), lengths * prices, "¤", 0, footer=pipes),
        number_column(Text("Trench", "Tranchée"), volumes, "m³", 0, footer=volumes.sum()),
        remark=remark,
    )
    volume = symbol("V_t", volumes.sum(), "m³")
    note.result("excavation_m3", volume, Text("Trench volume", "Volume de tranchée"), decimals=0)
    total = symbol("C_c", pipes, "¤") + symbol("p_t", costs.excavation, "¤/m³") * volume
    if inputs.price_manholes:
        names = [name for name in tree.new_manholes if name in tree.leaving]
        depth = tree.depth_up[[tree.leaving[name] for name in names]].sum()
        label = Text("Depth of all new manholes", "Profondeur cumulée des regards neufs")
        total += symbol("p_r", costs.manhole, "¤/m") * note.given("H_r", depth, "m", label, 1)
        count = len(results.drops(tree, inputs.drop_m))
        total += symbol("p_c", costs.drop, "¤") * note.given(
            "n_c", count, "", Text("Drops", "Chutes"), 0
        )
    note.step("C", total, "¤", _COST, 0, result="cost")


def _write_additions(note: NoteBuilder, inputs: DesignInputs, built: Review) -> None:
    usual = inputs.usual_least_diameter_mm
    if (
        inputs.least_diameter_mm < usual > 1000 * built.tree.height.min()
        and not inputs.min_diameter_mm
    ):
        small = Text(
            "Your range of diameters was taken whole, and some pipes are below the usual {usual}. Type a least diameter to forbid them.",
            "La gamme saisie a été prise en entier, et des tronçons sont sous les {usual} d'usage. Saisir un diamètre minimal pour les exclure.",
        )
        note.warning(small.format(usual=Quantity(usual, "mm", 0)))
    added = len(built.tree.manholes) - len(inputs.manholes)
    falling = len(results.drops(built.tree, inputs.drop_m))
    said = [
        Text(
            "Diameters and inverts are those of least cost; the deepest invert is {depth} below the ground.",
            "Les diamètres et les fils d'eau sont ceux du moindre coût ; le fil d'eau descend au plus à {depth} sous le terrain.",
        ).format(
            depth=Quantity(
                float(max(built.tree.depth_up.max(), built.tree.depth_down.max())), "m", 2
            )
        )
    ]
    if added:
        sentence = Text(
            "The design adds {count} intermediate {count|manhole|manholes}.",
            "Le calage ajoute {count} regard{count||s} intermédiaire{count||s}.",
        )
        said.append(sentence.format(count=added))
    if falling:
        sentence = Text(
            "It needs {count} {count|drop|drops} of {least} or more.",
            "Il demande {count} chute{count||s} d'au moins {least}.",
        )
        said.append(sentence.format(count=falling, least=Quantity(inputs.drop_m, "m", 2)))
    if steps := len(results.drops(built.tree, min(_LEAST_STEP_M, inputs.drop_m))) - falling:
        sentence = Text(
            "{count} {count|pipe arrives|pipes arrive} with a step of less than {least}, which an ordinary manhole takes.",
            "{count} {count|tronçon arrive|tronçons arrivent} avec un décrochement de moins de {least}, repris dans un regard ordinaire.",
        )
        said.append(sentence.format(count=steps, least=Quantity(inputs.drop_m, "m", 2)))
    for sentence in said:
        note.finding(sentence)
