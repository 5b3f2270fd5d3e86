"""The `main-flow` calculation: the part of a town's demand that one main carries."""

from collections.abc import Iterator

from calcnote import InputError, Inputs, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.expression import maximum
from calcnote.inputs import spec_of
from hydraulics.calc.mains import words

TITLE = Text("Design flow of a main", "Débit d'une adduction")


class FlowInputs(Inputs):
    max_day_m3: float = field(
        Text("Demand on the peak day", "Besoins du jour de pointe"),
        "m³/d",
        gt=0,
        le=1e8,
        initial=2400,
        symbol="V_max",
        link=["demand:design.max_day_m3"],
    )
    average_day_m3: float = field(
        Text("Demand on the mean day", "Besoins du jour moyen"),
        "m³/d",
        gt=0,
        le=1e8,
        initial=1800,
        symbol=Text("V_mean", "V_moy"),
        link=["demand:design.average_day_m3"],
    )
    share_percent: float = field(
        Text("Share of the demand that it serves", "Part des besoins desservie"),
        "%",
        default=100,
        gt=0,
        le=200,
        symbol="p",
    )
    other_supply_l_s: float = field(
        Text("Supplied by other resources", "Apport des autres ressources"),
        "l/s",
        default=0,
        ge=0,
        le=1e6,
        symbol="Q_r",
        help=Text("As a mean over 24 hours.", "En moyenne sur 24 heures."),
    )
    hours: float = field(
        Text("Hours of service on the peak day", "Durée de service le jour de pointe"),
        "h",
        default=24,
        ge=0.1,
        le=24,
        symbol="t",
        link=["demand:supply_hours"],
    )
    least_flow_l_s: float = field(
        Text("Least flow", "Débit minimal"),
        "l/s",
        default=0,
        ge=0,
        le=1e6,
        symbol="Q_min",
        help=Text(
            "That of the smallest pump worth fitting; it then runs for fewer hours.",
            "Celui de la plus petite pompe envisageable ; elle tourne alors moins longtemps.",
        ),
    )


@calculation(
    "main-flow",
    TITLE,
    Text(
        "For a main that serves one zone, or that makes up what other resources lack.",
        "Pour une conduite qui dessert une zone, ou qui complète d'autres ressources.",
    ),
    stage="mains",
    key_figure="flow_l_s",
    order=15,
)
def main_flow(inputs: FlowInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    peak, mean = (note.input(inputs, name) for name in ("max_day_m3", "average_day_m3"))
    if inputs.share_percent != 100:
        share = note.input(inputs, "share_percent")
        peak, mean = share / 100 * peak, share / 100 * mean
    if inputs.other_supply_l_s:
        other = note.input(inputs, "other_supply_l_s")
    hours = note.input(inputs, "hours")
    least = note.input(inputs, "least_flow_l_s") if inputs.least_flow_l_s else None
    note.heading(words.FLOW)
    if inputs.other_supply_l_s:
        label = Text("Volume of the other resources", "Volume des autres ressources")
        other = note.step("V_r", 86.4 * other, "m³/d", label)
        peak, mean = peak - other, maximum(mean - other, 0)
    label = Text("Volume carried on the peak day", "Volume transité le jour de pointe")
    most = note.step("V_1", peak, "m³/d", label, result="max_day_m3")
    if float(most) <= 0:
        message = Text(
            "The other resources meet the whole demand: this main would carry nothing.",
            "Les autres ressources couvrent tous les besoins : cette conduite ne transiterait rien.",
        )
        raise InputError(message, field="other_supply_l_s")
    label = Text("Volume carried on the mean day", "Volume transité le jour moyen")
    usual = note.step("V_2", mean, "m³/d", label, result="average_day_m3")
    needed = most / hours if least is None else maximum(most / hours, least.to("m³/h"))
    flow = note.step("Q", needed, "m³/h", words.FLOW, 2, to="l/s", result="flow_l_s")
    note.result("hours", float(most / flow.to("m³/h")), spec_of(FlowInputs, "hours").label, "h", 1)
    label = Text("Hours of service on the mean day", "Durée de service le jour moyen")
    running = note.step("t_2", usual / flow.to("m³/h"), "h/d", label, 1, result="mean_hours")
    for sentence in _departures(inputs, float(most / hours), float(flow.to("m³/h"))):
        note.finding(sentence)
    note.finding(
        Text(
            "The main carries {volume} on the peak day and is sized for {flow}; it runs {hours} on the mean day.",
            "L'adduction transite {volume} le jour de pointe et se dimensionne pour {flow} ; elle fonctionne {hours} le jour moyen.",
        ).format(
            volume=Quantity(most.value, "m³"),
            flow=Quantity(flow.value, "l/s", 1),
            hours=Quantity(running.value, "h", 1),
        )
    )
    return note.build()


def _departures(inputs: FlowInputs, needed_m3_h: float, flow_m3_h: float) -> Iterator[Text]:
    """Why the flow is not that of the whole demand."""
    if inputs.share_percent != 100:
        yield Text(
            "This main serves {share} of the demand.",
            "Cette adduction dessert {share} des besoins.",
        ).format(share=Quantity(inputs.share_percent, "%"))
    if inputs.other_supply_l_s:
        yield Text(
            "Other resources give {flow}, which is deducted from the demand.",
            "Les autres ressources apportent {flow}, déduits des besoins.",
        ).format(flow=Quantity(inputs.other_supply_l_s, "l/s"))
    if flow_m3_h > needed_m3_h * (1 + 1e-9):
        yield Text(
            "The demand needs only {flow}, less than the least flow set.",
            "Les besoins ne demandent que {flow}, moins que le débit minimal fixé.",
        ).format(flow=Quantity(needed_m3_h / 3.6, "l/s", 2))
