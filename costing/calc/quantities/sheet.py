"""The avant-métré: its lines, the trench that they rest on, and the balance of earth."""

import gc
from itertools import groupby

from calcnote import Label, Note, NoteBuilder, Quantity, Text, calculation, listing
from calcnote.tables import number_column, text_column
from costing.calc.items import (
    ARTICLES,
    DESCRIPTION,
    NUMBER,
    QUANTITY,
    SERVICES,
    UNIT,
    lot_title,
    unit_label,
)
from costing.calc.quantities import details
from costing.calc.quantities.formulas import LEGEND, TRENCH_STEPS, trench_formulas
from costing.calc.quantities.inputs import ALLOWANCES, BY_HAND, QuantitiesInputs
from costing.calc.quantities.section import section
from costing.calc.quantities.takeoff import Line, TakeOff, element_name
from costing.calc.works import DRAWN_PUMPS

TITLE = Text("Bill of quantities", "Avant-métré")
_STRUCTURES_ONLY = Text(
    "The works are structures alone: no pipe is laid.",
    "Les travaux ne portent que sur des ouvrages : aucune conduite n'est posée.",
)
_LAID = {
    (True, False): Text(
        "The works include laying {pipes} of pressure pipe.",
        "Les travaux comprennent la pose de {pipes} de conduites sous pression.",
    ),
    (False, True): Text(
        "The works include laying {sewers} of sewers.",
        "Les travaux comprennent la pose de {sewers} de collecteurs.",
    ),
    (True, True): Text(
        "The works include laying {pipes} of pressure pipe and {sewers} of sewers.",
        "Les travaux comprennent la pose de {pipes} de conduites sous pression et de {sewers} de collecteurs.",
    ),
}
_DUG = Text(
    "The trenches give {dug} of excavation, and {spoil} of bulked spoil to cart away.",
    "Les tranchées représentent {dug} de déblais, et {spoil} foisonnés à évacuer.",
)
_NOTHING = Text(
    "No sheet of this variant builds anything yet. Add a network, a main, a tank or a plant.",
    "Aucune fiche de cette variante ne définit encore d'ouvrage. Ajouter un réseau, une adduction, "
    "un réservoir ou une station.",
)
_NO_TRENCHES = Text(
    "Trenches are not measured: the price of the pipes must include them.",
    "Les terrassements ne sont pas métrés : le prix des conduites doit les comprendre.",
)
_SHALLOW = Text(
    "Too shallow for the trench section, which is counted whole all the same: {names}.",
    "Trop peu profonds pour la coupe type, qui est néanmoins comptée en entier : {names}.",
)
_REPLACED = Text(
    "These pumps of the network are counted with their station: {names}.",
    "Ces pompes du réseau sont comptées avec leur station : {names}.",
)
_PUMPS_TWICE = Text(
    "These pumps of the network are counted besides those of the stations: {names}. If they are "
    "the same, give their names on the duty point's sheet.",
    "Ces pompes du réseau sont comptées en plus de celles des stations : {names}. Si ce sont les "
    "mêmes, saisir leurs noms dans la fiche du point de fonctionnement.",
)
_METHOD = Text(
    "Each pipe has its own trench, at the depths that its sheet gives or else under the usual "
    "cover. It is cut into stretches wherever the depth band, the shoring or the least width "
    "changes: 0.65 m beyond a depth of 1 m, 0.75 m beyond 1.5 m, 0.80 m beyond 2 m, 0.90 m beyond "
    "3 m and 1 m beyond 4 m. The longest stretch is worked out below.",
    "Chaque tronçon a sa tranchée, aux profondeurs données par sa fiche ou, à défaut, sous la "
    "couverture courante. Elle est découpée à chaque changement de tranche de profondeur, de "
    "blindage ou de largeur minimale : 0,65 m au-delà de 1 m de profondeur, 0,75 m au-delà de "
    "1,5 m, 0,80 m au-delà de 2 m, 0,90 m au-delà de 3 m et 1 m au-delà de 4 m. La portion la plus "
    "longue est calculée ci-dessous.",
)
_ALLOWED = Text(
    "Where the design places none, valves, hydrants and gullies are counted by spacing, and "
    "connections from the population, rounding up.",
    "Là où le projet n'en place pas, vannes, poteaux et avaloirs sont comptés d'après leur "
    "espacement, et les branchements d'après la population, en arrondissant par excès.",
)
_TRENCH_INPUTS = (
    *("cover_m", "bedding_m", "surround_m", "clearance_m", "shoring_depth_m", "batter"),
    *("road_thickness_m", "road_overlap_m", "rock_percent", "road_percent", "reusable_percent"),
    "bulking_percent",
)
_ALLOWANCE_INPUTS = (
    *("valve_spacing_m", "hydrant_spacing_m", "hydrant_least_dn_mm", "gully_spacing_m"),
    *("population", "connected_percent", "people_per_connection"),
)


@calculation(
    "quantities",
    TITLE,
    Text(
        "Pipes, trenches, valves and structures, measured on all the sheets of the variant.",
        "Conduites, terrassements, robinetterie et ouvrages, métrés sur toutes les fiches de la variante.",
    ),
    stage="quantities",
    key_figure="length_m",
    pace="quick",
    order=10,
)
def quantities(inputs: QuantitiesInputs) -> Note:
    # The take-off makes many small objects and no cycle: collecting meanwhile would cost a third more.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _note(inputs)
    finally:
        if collecting:
            gc.enable()


def _note(inputs: QuantitiesInputs) -> Note:
    note, takeoff = NoteBuilder(TITLE), TakeOff(inputs)
    _publish(note, takeoff)
    if not takeoff.lines:
        note.warning(_NOTHING)
    if takeoff.replaced:
        note.paragraph(_REPLACED.format(names=listing(sorted(takeoff.replaced))))
    if doubtful := takeoff.doubtful_pumps:
        note.warning(_PUMPS_TWICE.format(names=listing(map(element_name, doubtful))))
    note.heading(Text("Quantities", "Quantités"))
    _lines_table(note, takeoff.lines)
    _corrections(note, takeoff)
    if any(line.origins[-1].per for line in takeoff.lines):
        note.heading(ALLOWANCES)
        note.paragraph(_ALLOWED)
        for name in _ALLOWANCE_INPUTS:
            if getattr(inputs, name):
                note.input(inputs, name)
    if not inputs.earthworks:
        note.finding(_NO_TRENCHES)
    if takeoff.trenches:
        _typical_trenches(note, takeoff)
        details.write_balance(note, takeoff.trenches)
        details.write_trenches(note, takeoff.trenches)
    details.write_structures(note, takeoff)
    return note.build()


def _publish(note: NoteBuilder, takeoff: TakeOff) -> None:
    def total(*codes: str) -> float:
        return float(sum(line.quantity for line in takeoff.lines if line.item.code in codes))

    rows = [
        {"number": line.number, "service": line.service, **line.item._asdict()}
        | {"unit": ARTICLES[line.item.code].unit, "quantity": line.quantity}
        for line in takeoff.lines
    ]
    note.result("lines", rows, Text("Lines of quantities", "Lignes de métré"))
    pipes, sewers, dug = total("pipe"), total("sewer"), total("excavation", "rock-excavation")
    for path, value, label, unit in (
        ("length_m", pipes + sewers, Text("Length laid", "Linéaire posé"), "m"),
        ("pipes_m", pipes, Text("Pressure pipes", "Conduites sous pression"), "m"),
        ("sewers_m", sewers, Text("Sewers", "Collecteurs"), "m"),
        ("excavation_m3", dug, Text("Excavation", "Déblais"), "m³"),
        ("spoil_m3", total("spoil"), ARTICLES["spoil"].label, "m³"),
        ("shoring_m2", total("shoring"), ARTICLES["shoring"].label, "m²"),
        ("road_repair_m2", total("road-repair"), ARTICLES["road-repair"].label, "m²"),
    ):
        note.result(path, value, label, unit, 0)
    sheets = sorted(takeoff.sewerage_sheets)
    note.result("sewerage_sheets", sheets, Text("Sewerage sheets", "Fiches d'assainissement"))
    pumps = [element_name(work)[:200] for work in takeoff.drawn_pumps[:1000]]
    note.result("drawn_pumps", pumps, DRAWN_PUMPS)
    if takeoff.lines:
        sentence = _LAID.get((bool(pipes), bool(sewers)), _STRUCTURES_ONLY)
        note.finding(
            sentence.format(pipes=Quantity(pipes, "m", 0), sewers=Quantity(sewers, "m", 0))
        )
    if dug:
        note.finding(
            _DUG.format(dug=Quantity(dug, "m³", 0), spoil=Quantity(total("spoil"), "m³", 0))
        )


def _lines_table(note: NoteBuilder, lines: list[Line]) -> None:
    both = len({line.service for line in lines}) > 1
    rows: list[tuple[Label, Label, Label, float | Label]] = []
    headings = []
    for (service, lot), group in groupby(lines, lambda line: (line.service, line.lot)):
        headings.append(len(rows))
        rows.append((str(len(headings)), lot_title(service, lot, both_services=both), "", ""))
        for line in group:
            label = line.item.label
            if line.override:
                label = Text("{item} (imposed)", "{item} (quantité imposée)").format(item=label)
            unit = unit_label(ARTICLES[line.item.code].unit)
            rows.append((line.number, label, unit, float(line.quantity)))
    amounts = number_column(QUANTITY, [])
    amounts.values = [row[3] for row in rows]
    words = (
        text_column(label, (row[index] for row in rows))  # type: ignore[misc]
        for index, label in enumerate((NUMBER, DESCRIPTION, UNIT))
    )
    note.table(TITLE, *words, amounts, strong_rows=headings)


def _corrections(note: NoteBuilder, takeoff: TakeOff) -> None:
    if imposed := [(line, line.override) for line in takeoff.lines if line.override]:
        note.table(
            Text("Imposed quantities", "Quantités imposées"),
            text_column(NUMBER, (line.number for line, _ in imposed)),
            text_column(DESCRIPTION, (line.item.label for line, _ in imposed)),
            number_column(Text("Measured", "Métré"), (float(line.measured) for line, _ in imposed)),
            number_column(Text("Imposed", "Imposé"), (float(line.quantity) for line, _ in imposed)),
            text_column(Text("Reason", "Motif"), (row.reason for _, row in imposed)),
        )
    if takeoff.inputs.overrides:
        note.check_none(
            "overrides-apply",
            Text("Each imposed quantity has its line", "Chaque quantité imposée a sa ligne"),
            map(str, takeoff.idle_overrides),
            remedy=Text(
                "These rows match no line, or several. Complete or delete them, under “{group}”.",
                "Ces saisies ne désignent aucune ligne, ou plusieurs. Les préciser ou les supprimer, "
                "sous « {group} ».",
            ).format(group=BY_HAND),
        )
    if takeoff.inputs.grounds:
        note.check_none(
            "grounds-apply",
            Text("Each ground described has its pipes", "Chaque terrain décrit a ses tronçons"),
            (f"{row.sheet} {row.element}".strip() or "?" for row in takeoff.idle_grounds),
            remedy=Text(
                "Write the name of the sheet or of the pipe as the table of trenches has it.",
                "Écrire le nom de la fiche ou du tronçon comme dans le tableau des tranchées.",
            ),
        )


def _typical_trenches(note: NoteBuilder, takeoff: TakeOff) -> None:
    inputs = takeoff.inputs
    if shallow := [element_name(trench.work) for trench in takeoff.trenches if trench.deepened]:
        note.warning(_SHALLOW.format(names=listing(shallow, 10)))
    note.heading(Text("Trenches", "Tranchées"))
    for name in _TRENCH_INPUTS:
        note.input(inputs, name)
    note.paragraph(_METHOD)
    note.paragraph(LEGEND)
    for service, name in SERVICES.items():  # type: ignore[assignment]
        pairs = [(t, s) for t in takeoff.trenches if t.service == service for s in t.stretches]
        if not pairs:
            continue
        trench, stretch = max(pairs, key=lambda pair: pair[1].length)
        note.heading(name, sub=True)
        title = Text("Trench section: {name}", "Coupe type de tranchée : {name}")
        named = title.format(name=element_name(trench.work) or name)
        note.add(section(named, trench, stretch, inputs))
        for key, formula in trench_formulas(trench, stretch, inputs).items():
            idle = (key == "shoring" and not stretch.shoring) or key == "warning-mesh"
            if abs(formula.value or 0) > 1e-6 and not idle:
                letter, unit, label = TRENCH_STEPS[key]
                note.step(letter, formula, unit, label, 2)
