"""The `village-supply` calculation: standpipes, troughs and the access rate."""

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation, field, from_rule
from calcnote.expression import Expr, ceil, maximum, symbol
from calcnote.tables import number_column, text_column
from costing.calc.works import give_works, work
from hydraulics.calc.demand import symbols
from hydraulics.calc.demand.rules import DAILY_PEAK, STANDPIPE_ALLOWANCE
from hydraulics.calc.population.growth import POPULATION
from hydraulics.calc.population.inputs import LOCALITIES, LOCALITY
from hydraulics.calc.village import rules
from hydraulics.calc.village.access import ACCESS, Survey, write_access

TITLE = Text("Standpipes and troughs", "Bornes-fontaines et abreuvoirs")
_PEOPLE = Text("People", "Population")
_STANDPIPES = Text("Standpipes", "Bornes-fontaines")
_TROUGHS = Text("Troughs", "Abreuvoirs")
_USERS = Text("Users of standpipes", "Usagers des bornes-fontaines")


class Hamlet(Inputs):
    name: str = field(LOCALITY, default="", max_length=100, headers=["douar", "nom"])
    population: float = field(POPULATION, "inh", gt=0, le=1e8)


class VillageInputs(Inputs):
    localities: list[Hamlet] = field(
        LOCALITIES,
        min_length=1,
        max_length=300,
        initial=[{"population": 600}],
        link=["population:localities"],
        group=_PEOPLE,
    )
    connection_percent: float = field(
        Text("Connection rate", "Taux de branchement"),
        "%",
        default=0,
        ge=0,
        le=100,
        symbol=symbols.CONNECTION,
        link=["demand:connection_percent"],
        group=_PEOPLE,
    )
    standpipe_l_d: float = from_rule(
        STANDPIPE_ALLOWANCE,
        symbol=symbols.STANDPIPE_USE,
        link=["demand:standpipe_l_d"],
        group=_PEOPLE,
    )
    peak_factor: float = field(
        DAILY_PEAK.label,
        default=1.5,
        ge=1,
        le=200,
        symbol=symbols.DAILY_PEAK,
        link=["demand:peak_day_factor"],
        group=_PEOPLE,
    )
    people_per_standpipe: float = from_rule(
        rules.PEOPLE_PER_STANDPIPE, symbol="P_b", group=_STANDPIPES
    )
    taps: int = field(
        Text("Taps on each", "Robinets par borne"),
        default=2,
        ge=1,
        le=20,
        symbol="r",
        group=_STANDPIPES,
    )
    tap_flow_l_s: float = from_rule(rules.TAP_FLOW, symbol="q_r", group=_STANDPIPES)
    drawing_hours: float = field(
        Text("Hours of drawing a day", "Durée journalière de puisage"),
        "h",
        default=10,
        ge=0.5,
        le=24,
        symbol="t",
        group=_STANDPIPES,
    )
    livestock_m3_d: float = field(
        Text("Livestock's mean use", "Consommation moyenne du cheptel"),
        "m³/d",
        default=0,
        ge=0,
        le=1e6,
        symbol="Q_ch",
        link=["demand:design.livestock_m3_d"],
        group=_TROUGHS,
    )
    trough_m3: float = field(
        Text("Volume of a trough", "Volume d'un abreuvoir"),
        "m³",
        default=2,
        ge=0.05,
        le=100,
        symbol="V_ab",
        group=_TROUGHS,
    )
    trough_fillings: float = field(
        Text("Fillings a day", "Remplissages par jour"),
        default=2,
        ge=1,
        le=24,
        symbol="m",
        group=_TROUGHS,
    )
    access: list[Survey] = field(
        Text("Access survey", "Enquête de desserte"), default=[], max_length=2000, group=ACCESS
    )
    target_access_percent: float | None = field(
        Text("Access rate aimed at", "Taux d'accès visé"),
        "%",
        default=None,
        ge=0,
        le=100,
        group=ACCESS,
    )


@calculation(
    "village-supply",
    TITLE,
    Text(
        "The standpipes and troughs that each locality needs, and the access rate.",
        "Bornes-fontaines et abreuvoirs nécessaires à chaque localité, et taux d'accès à l'eau potable.",
    ),
    stage="network",
    key_figure="standpipes",
    gives=("works",),
    order=70,
)
def village_supply(inputs: VillageInputs) -> Note:
    note = NoteBuilder(TITLE)
    note.heading(_STANDPIPES)
    peak, hours = note.input(inputs, "peak_factor"), note.input(inputs, "drawing_hours")
    counts, flow = _write_standpipes(note, inputs, peak, hours)
    troughs = 0
    if inputs.livestock_m3_d:
        note.heading(_TROUGHS)
        daily = peak * note.input(inputs, "livestock_m3_d")
        each = note.input(inputs, "trough_m3") * note.input(inputs, "trough_fillings")
        troughs = round(float(note.step("N_ab", ceil(daily / each), "", _TROUGHS, 0)))
        label = Text("Flow to the troughs", "Débit des abreuvoirs")
        flow += note.step("Q_ab", daily / (3.6 * hours), "l/s", label, 2)
    note.result("troughs", troughs, _TROUGHS, decimals=0)
    label = Text("Flow with every tap open", "Débit tous robinets ouverts")
    whole = note.step("Q", flow, "l/s", label, 2, result="flow_l_s")
    note.finding(_finding(sum(counts), inputs.taps, troughs, float(whole)))
    if inputs.access:
        write_access(note, inputs.access, inputs.target_access_percent)
    rows = [
        work("standpipe", place.name, count=count)
        for place, count in zip(inputs.localities, counts, strict=True)
    ]
    give_works(note, [row for row in [*rows, work("trough", count=troughs)] if row["count"]])
    return note.build()


def _finding(standpipes: int, taps: int, troughs: int, flow_l_s: float) -> Text:
    if not standpipes and not troughs:
        return Text(
            "Everyone has a house connection: no standpipe is needed.",
            "Tous les habitants sont branchés : aucune borne-fontaine n'est nécessaire.",
        )
    for_people = Text(
        "{count} standpipe{count||s} with {taps} tap{taps||s}",
        "{count} {count|borne-fontaine|bornes-fontaines} à {taps} robinet{taps||s}",
    ).format(count=standpipes, taps=taps)
    for_animals = Text("{count} trough{count||s}", "{count} abreuvoir{count||s}").format(
        count=troughs
    )
    points = for_people if standpipes else for_animals
    if standpipes and troughs:
        points = Text("{a} and {b}", "{a} et {b}").format(a=for_people, b=for_animals)
    return Text(
        "The village needs {points}, drawing up to {flow} in all.",
        "Il faut au village {points}, pour un débit simultané de {flow}.",
    ).format(points=points, flow=Quantity(flow_l_s, "l/s", 2))


def _write_standpipes(
    note: NoteBuilder, inputs: VillageInputs, peak: Expr, hours: Expr
) -> tuple[list[int], Expr]:
    """Each locality has its own, enough both for its people and for their peak day."""
    names = ("connection_percent", "standpipe_l_d", "people_per_standpipe", "taps", "tap_flow_l_s")
    connected, allowance, most, taps, tap_flow = (note.input(inputs, name) for name in names)
    label = Text("Daily output of a standpipe", "Capacité journalière d'une borne")
    output = note.step("V_b", 3.6 * taps * tap_flow * hours, "m³/d", label, 1)

    def users_of(population: float) -> Expr:
        return symbol("P", population, "inh") * (1 - connected / 100)

    def needed(users: Expr) -> Expr:
        return ceil(maximum(users / most, peak * users * allowance / (1000 * output)))

    people = [place.population for place in inputs.localities]
    users = [float(users_of(count)) for count in people]
    counts = [round(float(needed(symbol("P_u", count)))) for count in users]
    if len(people) == 1:
        note.given("P", people[0], "inh", POPULATION, 0)
        using = note.step("P_u", users_of(people[0]), "inh", _USERS, 0)
        number = note.step("N", needed(using), "", _STANDPIPES, 0)
    else:
        note.equation(symbol("P_u"), users_of(1), _USERS)
        note.equation(symbol("N"), needed(symbol("P_u")), _STANDPIPES)
        note.table(
            Text("Standpipes by locality", "Bornes-fontaines par localité"),
            text_column(LOCALITY, [p.name for p in inputs.localities], Text("Total", "Total")),
            number_column(POPULATION, people, "inh", 0, footer=sum(people)),
            number_column(_USERS, users, "inh", 0, footer=sum(users)),
            number_column(_STANDPIPES, counts, "", 0, footer=sum(counts)),
        )
        number = symbol("N", sum(counts))
    note.result("standpipes", sum(counts), _STANDPIPES, decimals=0)
    return counts, number * taps * tap_flow
