"""The other aeration method and the other process, on the same loads."""

from typing import Any

from calcnote import InputError, NoteBuilder, Quantity, Text
from calcnote.inputs import spec_of
from calcnote.tables import number_column, text_column
from calcnote.units import french_unit
from treatment.calc import effluent, train, words
from treatment.calc.biology import basin, clarifier
from treatment.calc.biology import stage as biology
from treatment.calc.inputs import PROCESSES
from treatment.calc.site import layout, levels, quantities
from treatment.calc.streams import Flows, Stream
from treatment.calc.writer import Writer

Row = tuple[str, Text, str]  # the path of a figure, its label and its unit
_METHOD_ROWS: list[Row] = [
    ("aeration.needed_m3", words.VOLUME_NEEDED, "m³"),
    ("aeration.volume_m3", words.VOLUME_BUILT, "m³"),
    ("aeration.mixed_liquor_g_l", words.MIXED_LIQUOR, "g/l"),
    ("aeration.mass_load", words.MASS_LOAD, "kg/(kg·d)"),
    (
        "total_age_d",
        Text("Sludge age, on all the solids", "Âge des boues, sur le total des MES"),
        "d",
    ),
    ("effluent_bod_mg_l", words.EFFLUENT_BOD, "mg/l"),
    ("oxygen_kg_d", words.OXYGEN, "kg/d"),
    ("aeration.peak_oxygen_kg_h", words.PEAK_OXYGEN, "kg/h"),
    ("aeration_power_kw", Text("Aeration and mixing", "Aération et brassage"), "kW"),
    ("recycle_ratio", words.RECYCLE, ""),
    ("excess_sludge_kg_d", words.EXCESS, "kg/d"),
    ("clarifier.area_m2", words.of(clarifier.NAME, words.AREA_BUILT), "m²"),
    ("clarifier.depth_m", words.of(clarifier.NAME, words.DEPTH), "m"),
]
_PROCESS_ROWS: list[Row] = [
    ("land_m2", words.LAND, "m²"),
    ("energy_kwh_yr", words.ELECTRICITY, "kWh/yr"),
    ("sludge_kg_d", words.SLUDGE_OUT, "kg/d"),
    ("effluent.bod_mg_l", words.of(words.TREATED_WATER, words.BOD), "mg/l"),
    ("effluent.cod_mg_l", words.of(words.TREATED_WATER, words.COD), "mg/l"),
    ("effluent.tss_mg_l", words.of(words.TREATED_WATER, words.SOLIDS), "mg/l"),
    ("effluent.nitrogen_mg_l", words.of(words.TREATED_WATER, words.NITROGEN), "mg/l"),
    ("effluent.phosphorus_mg_l", words.of(words.TREATED_WATER, words.PHOSPHORUS), "mg/l"),
]
# Dimensions imposed on the method adopted say nothing of the other.
_IMPOSED = (
    "aeration_units",
    "aeration_width_m",
    "aeration_length_m",
    "clarifier_units",
    "clarifier_diameter_m",
)


def complete(w: Writer, outcome: train.Outcome) -> bool:
    """All that follows the stages. Returns whether the effluent meets its limits."""
    compliant = effluent.write(w, outcome.influent.stream, outcome.effluent)
    levels.write(w, outcome.influent.flows)
    layout.write(w, float(outcome.influent.equivalents))
    quantities.write(w)
    return compliant


def methods(w: Writer, note: NoteBuilder, settled: Stream, flows: Flows) -> None:
    adopted = w.setting("method")
    other = next(key for key in biology.METHODS if key != adopted)
    inputs = w.inputs.model_copy(update={"method": other, **dict.fromkeys(_IMPOSED)})
    draft = NoteBuilder("")
    draft.heading(
        Text("The other method: {name}", "Autre méthode : {name}").format(
            name=biology.METHODS[other]
        ),
        annex=True,
    )
    side = Writer(
        inputs,
        draft if w.setting("print_other_method") else None,
        adopted=False,
        taken=dict(w.taken),
    )
    note.heading(Text("The two methods side by side", "Comparaison des deux méthodes"))
    try:
        biology.treat(side, settled, flows)
    except InputError as error:
        _explain(note, biology.METHODS[other], error)
        return
    found = {adopted: w.found, other: side.found}
    title = words.of(
        basin.NAME, Text("the same water by each method", "la même eau selon chaque méthode")
    )
    note.paragraph(_goals(w))
    _side_by_side(note, "methods", title, _METHOD_ROWS, biology.METHODS, found)
    for block in draft.build().blocks:
        note.add(block)


def _goals(w: Writer) -> Text:
    goals = spec_of(type(w.inputs), "treatment_goal").choices or {}
    return Text(
        "The loading method removes carbon alone. A 131 is worked for the goal “{goal}”, in water at {temperature}.",
        "La méthode des charges ne traite que le carbone. L'A 131 est calculée pour l'objectif « {goal} », dans une eau à {temperature}.",
    ).format(
        goal=goals[w.setting("treatment_goal")],
        temperature=Quantity.as_typed(w.setting("temperature_c"), "°C"),
    )


def processes(w: Writer, note: NoteBuilder) -> None:
    adopted = w.setting("process")
    other = next(key for key in PROCESSES if key != adopted)
    side = Writer(w.inputs.model_copy(update={"process": other}))
    note.heading(Text("Activated sludge or ponds", "Boues activées ou lagunage"))
    try:
        compliant = complete(side, train.run(side))
    except InputError as error:
        _explain(note, PROCESSES[other], error)
        return
    title = Text("The two processes on the same loads", "Les deux procédés pour les mêmes charges")
    _side_by_side(
        note, "processes", title, _PROCESS_ROWS, PROCESSES, {adopted: w.found, other: side.found}
    )
    note.finding(
        Text(
            "The other process, {name}, would take {land} and {energy}, and would {verdict}.",
            "L'autre procédé ({name}) demanderait {land} et {energy}, et {verdict}.",
        ).format(
            name=Text(PROCESSES[other].en.lower(), PROCESSES[other].fr.lower()),
            land=Quantity(words.three_digits(side.found["land_m2"] / 10_000), "ha"),
            energy=Quantity(side.found["energy_kwh_m3"], "kWh/m³", 2),
            verdict=Text("meet the limits", "respecterait les normes")
            if compliant
            else Text("not meet every limit", "ne respecterait pas toutes les normes"),
        )
    )


def _explain(note: NoteBuilder, name: Text, error: InputError) -> None:
    sentence = Text(
        "“{name}” cannot be computed. {reason}", "« {name} » ne peut être calculé. {reason}"
    )
    note.paragraph(sentence.format(name=name, reason=error.problems[0].message))


def _side_by_side(
    note: NoteBuilder,
    path: str,
    title: Text,
    rows: list[Row],
    names: dict[str, Text],
    found: dict[str, dict[str, Any]],
) -> None:
    """The first of `found` is the one adopted."""
    chosen = Text("{name} (adopted)", "{name} (solution retenue)")
    headers = {
        key: chosen.format(name=name) if key == next(iter(found)) else name
        for key, name in names.items()
    }
    note.table(
        title,
        text_column(Text("Figure", "Grandeur"), [label for _, label, _ in rows]),
        text_column(Text("Unit", "Unité"), [Text(unit, french_unit(unit)) for _, _, unit in rows]),
        *(
            number_column(
                header, [words.three_digits(found[key][row[0]]) for row in rows], "", None
            )
            for key, header in headers.items()
        ),
        key=path,
    )
    for key in names:
        note.result(f"{path}.{key}", {row[0].replace(".", "_"): found[key][row[0]] for row in rows})
