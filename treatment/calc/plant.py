"""The `treatment-plant` calculation."""

from calcnote import Note, NoteBuilder, Quantity, Text, calculation
from costing.calc.works import give_running, give_works
from treatment.calc import advice, balance, comparisons, phasing, train, words
from treatment.calc.inputs import PROCESSES, STAGES, PlantInputs
from treatment.calc.site import diagram, quantities
from treatment.calc.writer import Writer, in_reading_order

TITLE = Text("Treatment plant", "Station d'épuration")


@calculation(
    "treatment-plant",
    TITLE,
    Text(
        "Activated sludge or stabilisation ponds: every structure, the balance, the effluent, the profile and the layout.",
        "Boues activées ou lagunage : ouvrages, bilan, qualité du rejet, profil hydraulique et implantation.",
    ),
    stage="treatment",
    key_figure="capacity_pe",
    gives=("works", "running"),
    order=10,
)
def treatment_plant(inputs: PlantInputs) -> Note:
    note = NoteBuilder(TITLE)
    w = Writer(inputs, note)
    w.heading(STAGES)
    if w.choice("process") == "activated-sludge":
        w.choice("method")
    w.take("dimension_step_m")
    blocks = note.build().blocks
    opening = len(blocks)
    outcome = train.run(w)
    # The diagram opens the note, though it is drawn from all that follows.
    blocks.insert(
        opening, diagram.draw(w.ledger, outcome.influent.stream, outcome.effluent, outcome.liquors)
    )
    balance.write(w)
    compliant = comparisons.complete(w, outcome)
    phasing.write(w, outcome.influent)
    _findings(note, w, compliant)
    if inputs.compare:
        if outcome.settled and outcome.flows:
            comparisons.methods(w, note, outcome.settled, outcome.flows)
        comparisons.processes(w, note)
    give_works(note, quantities.works(w, outcome.influent))
    give_running(note, [quantities.consumption(w)])
    for warning in advice.warnings(w, outcome):
        note.warning(warning)
    blocks[:] = in_reading_order(blocks)
    return note.build()


def _findings(note: NoteBuilder, w: Writer, compliant: bool) -> None:
    found, process = w.found, PROCESSES[w.setting("process")]
    note.finding(
        Text(
            "The plant ({process}) is sized for {capacity}. It receives {daily} in dry weather, {peak} at the peak, and admits {wet} at most.",
            "La station ({process}) est dimensionnée pour {capacity}. Elle reçoit {daily} par temps sec, {peak} en pointe, et admet {wet} au plus.",
        ).format(
            process=Text(process.en.lower(), process.fr.lower()),
            capacity=Quantity(found["capacity_pe"], "PE", 0),
            daily=Quantity(found["daily_flow_m3"], "m³/d", 0),
            peak=Quantity(found["peak_flow_m3_h"], "m³/h"),
            wet=Quantity(found["admitted_flow_m3_h"], "m³/h"),
        )
    )
    if others := w.setting("other_population"):
        own = w.setting("population")
        note.finding(
            Text(
                "It serves {all}: the {own} of this study, and {others} of other districts.",
                "Elle dessert {all} : les {own} de l'étude, et {others} d'autres quartiers.",
            ).format(
                all=Quantity(own + others, "inh", 0),
                own=Quantity(own, "inh", 0),
                others=Quantity(others, "inh", 0),
            )
        )
    if w.setting("load_basis") == "analyses":
        note.finding(
            Text(
                "Its capacity in population equivalents follows from the analyses, at 60 g of BOD₅ a day each.",
                "Sa capacité en équivalents-habitants découle des analyses, à raison de 60 g de DBO₅ par jour.",
            )
        )
    tanks, clarifiers = w.ledger.structure("aeration"), w.ledger.structure("clarifier")
    if tanks and clarifiers:
        note.finding(
            Text(
                "It has {tanks} aeration {tanks|tank|tanks} of {volume}, with {power} in all, and {clarifiers} {clarifiers|clarifier|clarifiers} {diameter} across.",
                "Elle comprend {tanks} bassin{tanks||s} d'aération de {volume}, équipé{tanks||s} de {power} au total, et {clarifiers} clarificateur{clarifiers||s} de {diameter} de diamètre.",
            ).format(
                tanks=tanks.count,
                volume=Quantity(tanks.volume, "m³", 0),
                power=Quantity(words.three_digits(found["aeration_power_kw"]), "kW"),
                clarifiers=clarifiers.count,
                diameter=Quantity(clarifiers.width, "m"),
            )
        )
    note.finding(
        Text(
            "The effluent holds {bod} of BOD₅ and {verdict}. The plant takes {land}, uses {energy} and leaves {sludge} of dry sludge.",
            "Le rejet contient {bod} de DBO₅ et {verdict}. La station occupe {land}, consomme {energy} et laisse {sludge} de boues sèches.",
        ).format(
            bod=Quantity(found["effluent.bod_mg_l"], "mg/l", 1),
            verdict=Text("meets its limits", "respecte les normes")
            if compliant
            else Text("does not meet every limit", "ne respecte pas toutes les normes"),
            land=Quantity(found["land_m2"] / 10_000, "ha", 2),
            energy=Quantity(found["energy_kwh_m3"], "kWh/m³", 2),
            sludge=Quantity(found["sludge_kg_d"], "kg/d", 0),
        )
    )
