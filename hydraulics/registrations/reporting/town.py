"""Population, demand, storage and distribution: their methods, headlines and recommendations."""

from collections.abc import Iterator, Sequence

from calcnote import Label, Quantity, Text
from reports.study.computed import Computed
from reports.study.contributions import ADVICE, HEADLINES, METHODS, QUOTE_THEIR_RULES, VERDICTS
from reports.study.phrasing import about

QUOTE_THEIR_RULES.update(("demand", "tank-levels"))

_BASES = {
    "localities": Text(
        "Each locality is projected on its own.", "Chaque localité fait l'objet de sa projection."
    ),
    "censuses": Text(
        "Its growth is fitted to the censuses by least squares.",
        "Sa croissance est ajustée sur les recensements par les moindres carrés.",
    ),
}
_GROWTH = {
    "geometric": Text(
        "It is taken to grow by {rate} a year, compounded.",
        "On admet une croissance géométrique de {rate} par an.",
    ),
    "arithmetic": Text(
        "It is taken to gain {rate} of its present size each year.",
        "On admet un gain annuel constant, de {rate} de la population de départ.",
    ),
    "saturation": Text(
        "Its growth starts at {rate} a year and slows towards saturation.",
        "Sa croissance, de {rate} par an au départ, ralentit jusqu'à saturation.",
    ),
}
_VOLUMES = {
    "mass-curve": Text(
        "The balancing volume is read from the cumulative inflow and use of the peak day, hour by hour.",
        "Le volume de régulation résulte du cumul, heure par heure, des apports et de la "
        "consommation du jour de pointe.",
    ),
    "autonomy": Text(
        "The volume is that of {hours} of the peak day's demand.",
        "Le volume assure {hours} d'autonomie le jour de pointe.",
    ),
    "swiss": Text(
        "The volume adds the supply and emergency reserves of Swiss practice.",
        "Le volume cumule les réserves d'alimentation et de sécurité de la pratique suisse.",
    ),
}
_SHARES = {
    "length": Text("the length of the pipes", "la longueur des conduites"),
    "population": Text("their population", "leur population"),
    "area": Text("the areas that they serve", "la surface desservie"),
    "rows": Text("their base demands", "leur consommation de base"),
}
_WITH_LOSSES = Text(", losses included", ", pertes comprises")
_FRICTION = Text(
    "Head losses are computed by {law}.", "Les pertes de charge sont calculées selon {law}."
)
_FRICTION_RAISED = Text(
    "Head losses are computed by {law}, plus {share} for the fittings.",
    "Les pertes de charge sont calculées selon {law}, et majorées de {share} pour les singularités.",
)


def friction_sentence(sheet: Computed, law: Label = "") -> Text:
    wording = _FRICTION_RAISED if sheet.input("minor_loss_percent") else _FRICTION
    return wording.format(law=law or sheet.choice("law"), share=sheet.given("minor_loss_percent"))


def _common_rate(sheet: Computed) -> float | None:
    rates = {row.get("growth_percent") for row in sheet.value("localities") or ()}
    return rates.pop() if len(rates) == 1 else None


@METHODS.of("population")
def _population(sheet: Computed) -> Iterator[Label]:
    if basis := _BASES.get(sheet.input("basis")):
        yield basis
    if rate := _common_rate(sheet):
        yield _GROWTH[sheet.input("growth_model")].format(rate=about(rate, "%"))


@HEADLINES.of("population")
def _people(sheet: Computed) -> Iterator[Label]:
    now, then = sheet.value("base_population"), sheet.value("population")
    wording = Text(
        "The project serves {then} people in {year}, against {now} in {base}.",
        "Le projet dessert {then} habitants à l'horizon {year}, contre {now} en {base}.",
    )
    if now == then:
        wording = Text(
            "The project serves {then} people in {year}.",
            "Le projet dessert {then} habitants à l'horizon {year}.",
        )
    yield wording.format(
        then=about(then),
        now=about(now),
        year=sheet.value("design_year"),
        base=sheet.value("base_year"),
    )


@ADVICE.of("population")
def _watch_growth(sheets: Sequence[Computed]) -> Iterator[Label]:
    sheet = sheets[0]
    rate = _common_rate(sheet)
    if len(sheets) == 1 and rate and sheet.input("growth_model") == "geometric":
        years = sheet.value("design_year") - sheet.value("base_year")
        gain = ((100 + rate + 0.5) / (100 + rate)) ** years - 1
        yield Text(
            "Check the projection against the next census: half a point more of yearly growth "
            "would add {gain} to the population of {year}.",
            "Recaler la projection au prochain recensement : un demi-point de croissance annuelle "
            "en plus ajouterait {gain} à la population de {year}.",
        ).format(gain=about(100 * gain, "%", 2), year=sheet.value("design_year"))


@METHODS.of("demand")
def _demand(sheet: Computed) -> Iterator[Label]:
    mean = about(sheet.value("design.per_capita_l_d"), "l/inh/d")
    if sheet.input("connection_percent") == 100:
        yield Text("Domestic use is {mean}.", "La dotation domestique est de {mean}.").format(
            mean=mean
        )
    else:
        yield Text(
            "{share} of the people are connected; the others draw {allowance} at standpipes.",
            "Le taux de branchement est de {share} ; les autres habitants prennent {allowance} aux "
            "bornes-fontaines.",
        ).format(share=sheet.given("connection_percent"), allowance=sheet.given("standpipe_l_d"))
        yield Text(
            "Over the whole population, domestic use averages {mean}.",
            "Sur l'ensemble de la population, la dotation domestique moyenne est de {mean}.",
        ).format(mean=mean)
    used, lost = sheet.value("design.consumption_m3_d"), sheet.value("design.losses_m3_d")
    if used and lost:
        yield Text(
            "Losses add {share} to the consumption.",
            "Les pertes majorent la consommation de {share}.",
        ).format(share=about(100 * lost / used, "%"))
    yield Text(
        "The peak day is {day} times the mean day, and the peak hour {hour} times that day's mean.",
        "Le coefficient de pointe est de {day} pour la journée et de {hour} pour l'heure.",
    ).format(
        day=about(sheet.value("peak_day_factor")),
        hour=about(sheet.value("design.hourly_peak_factor")),
    )


@HEADLINES.of("demand")
def _need(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "The demand reaches {mean} on average and {peak} on the peak day{losses}.",
        "Les besoins atteignent {mean} en moyenne et {peak} le jour de pointe{losses}.",
    ).format(
        losses=_WITH_LOSSES if sheet.value("design.losses_m3_d") else "",
        mean=about(sheet.value("design.average_day_m3"), "m³/d"),
        peak=about(sheet.value("design.max_day_m3"), "m³/d"),
    )
    balance = sheet.value("design.balance_l_s")
    if year := sheet.value("first_deficit_year"):
        yield Text(
            "The resources fall short from {year}.", "Les ressources ne suffisent plus dès {year}."
        ).format(year=year)
    elif balance is not None and sheet.input("resources"):
        yield Text("The resources cover it.", "Les ressources les couvrent.")


@VERDICTS.of("demand")
def _served(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "The study provides for {people} people in {year}, who need {peak} on the peak day.",
        "L'étude est établie pour {people} habitants à l'horizon {year}, soit {peak} le jour de pointe.",
    ).format(
        people=about(sheet.value("design.population")),
        year=sheet.value("design.year"),
        peak=about(sheet.value("design.max_day_m3"), "m³/d"),
    )


@ADVICE.of("demand")
def _hold_losses(sheets: Sequence[Computed]) -> Iterator[Label]:
    for sheet in sheets:
        if not sheet.input("resources"):
            yield Text(
                "Establish the yield of the resources: this study does not set them against the demand.",
                "Établir le débit des ressources : l'étude ne les confronte pas aux besoins.",
            )
        lost, supplied = sheet.value("design.losses_m3_d"), sheet.value("design.average_day_m3")
        if lost and supplied:
            yield Text(
                "Meter the water supplied, and keep the network's efficiency at {share} at least, "
                "as the design assumes.",
                "Compter l'eau mise en distribution et maintenir le rendement du réseau à {share} au "
                "moins, comme le suppose le dimensionnement.",
            ).format(share=Quantity(100 * (1 - lost / supplied), "%", 0))


@METHODS.of("storage")
def _storage(sheet: Computed) -> Iterator[Label]:
    yield _VOLUMES[sheet.input("method")].format(hours=sheet.given("autonomy_h"))
    if sheet.input("fire_reserve_m3"):
        yield Text("The fire reserve is added.", "La réserve d'incendie s'y ajoute.")


@METHODS.of("tank-levels")
def _levels(_: Computed) -> Iterator[Label]:
    yield Text(
        "The floor must stand high enough to serve the worst-placed user at the peak hour.",
        "Le radier doit être assez haut pour desservir l'usager le plus défavorisé à l'heure de pointe.",
    )


@METHODS.of("nodal-demands")
def _nodal(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "The peak flow is shared among the nodes by {share}.",
        "Le débit de pointe est réparti entre les nœuds selon {share}.",
    ).format(share=_SHARES[sheet.input("spread_by")])


@METHODS.of("network", "branched-network", "load-cases")
def _network(sheet: Computed) -> Iterator[Label]:
    if sheet.calculation == "branched-network":
        yield Text(
            "Each branch is calculated for the flow that it passes on, plus 55 % of what it gives out.",
            "Chaque tronçon ramifié est calculé pour son débit aval, augmenté de 55 % de son débit en route.",
        )
    yield friction_sentence(sheet)
    yield Text(
        "The pressure must stay between {least} and {most}.",
        "La pression doit rester entre {least} et {most}.",
    ).format(least=sheet.given("min_pressure_m"), most=sheet.given("max_pressure_m"))
    if sheet.calculation == "load-cases":
        yield Text(
            "The network is checked at the peak hour, at that hour with {fire} at a hydrant, and at night.",
            "Le réseau est vérifié à l'heure de pointe, en pointe avec {fire} au poteau d'incendie, et la nuit.",
        ).format(fire=sheet.given("fire_flow_l_s"))
