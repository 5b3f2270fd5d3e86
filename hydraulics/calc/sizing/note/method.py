"""How the design was found, and the dearer ones beside it."""

from calcnote import NoteBuilder, Quantity, Text
from calcnote.tables import money_column, number_column, text_column
from hydraulics.calc.analyses.layout import METHOD
from hydraulics.calc.sizing import words
from hydraulics.calc.sizing.note.bill import total
from hydraulics.calc.sizing.note.figures import convergence
from hydraulics.calc.sizing.optimise import Outcome

_METHOD = Text(
    "Successive linear programmes, in which a pipe may be laid in two sizes, look for the cheapest way to route the water. Their diameters are rounded to the catalogue, then improved by changing a few pipes at a time. Every design tried is solved by EPANET at time zero. This finds a very good design, but does not prove that none is cheaper.",
    "Des programmes linéaires successifs, où une conduite peut être posée en deux diamètres, recherchent la répartition des débits la moins coûteuse. Leurs diamètres sont arrondis à ceux du catalogue, puis améliorés en modifiant quelques conduites à la fois. Chaque solution essayée est calculée par EPANET à l'instant initial. La méthode donne une très bonne solution, sans prouver qu'il n'en existe pas de moins chère.",
)
_EFFORT = Text(
    "The search lasted {seconds} and tried {trials} designs, from seed {seed}.",
    "La recherche a duré {seconds} et a essayé {trials} jeux de diamètres (graine {seed}).",
)
_WHY = Text(
    "The cheapest design keeps no reserve on purpose. The resilience index is the share of the power available above the nodes' needs that reaches them, in the first load case. The dearer designs hold in every case too.",
    "La solution la moins chère ne cherche à garder aucune réserve. L'indice de résilience est la part de la puissance disponible au-delà du besoin des nœuds qui leur parvient, dans le premier cas de charge. Les solutions renforcées respectent elles aussi tous les cas.",
)


def write_method(note: NoteBuilder) -> None:
    note.heading(METHOD)
    note.paragraph(_METHOD)


def write_search(note: NoteBuilder, outcome: Outcome, seed: int) -> None:
    note.heading(Text("The search", "Déroulement de la recherche"), annex=True)
    seconds = Quantity(outcome.seconds, "s", 1)
    note.paragraph(_EFFORT.format(seconds=seconds, trials=outcome.trials, seed=str(seed)))
    if outcome.history:
        note.add(convergence(outcome))


def write_alternatives(note: NoteBuilder, outcome: Outcome) -> None:
    if not outcome.alternatives:
        return
    cheapest = outcome.verdict
    note.heading(Text("More resilient designs", "Solutions renforcées"))
    note.paragraph(_WHY)
    surplus_label = Text(
        "Surplus at the nodes: sum of demand × spare pressure",
        "Excédent aux nœuds : somme des débits × pression excédentaire",
    )
    lost_label = Text(
        "Lost in the links: sum of flow × head loss",
        "Dissipé dans les tronçons : somme des débits × perte de charge",
    )
    surplus = note.given("P_e", cheapest.powers[0], "m·l/s", surplus_label)
    lost = note.given("P_d", cheapest.powers[1], "m·l/s", lost_label)
    note.step("I_r", surplus / (surplus + lost), "", words.RESILIENCE, 3, source="Todini (2000)")
    designs = [cheapest, *outcome.alternatives]
    extra = [100 * (d.cost / cheapest.cost - 1) if cheapest.cost else None for d in designs]
    note.table(
        Text("Cost against resilience", "Coût et résilience"),
        text_column(Text("Design", "Solution"), map(words.design_name, range(len(designs)))),
        money_column(words.COST, [total(d.brief, d.design) for d in designs]),
        number_column(Text("Extra cost", "Surcoût"), extra, "%", 1),
        number_column(words.RESILIENCE, [d.resilience for d in designs], decimals=3),
        number_column(words.PRESSURE_MARGIN, [d.pressure_margin_m for d in designs], "m"),
        number_column(
            Text("Pipes widened", "Conduites agrandies"),
            [int((d.design != cheapest.design).sum()) for d in designs],
            decimals=0,
        ),
        strong_rows=[0],
        key="alternatives",
    )
