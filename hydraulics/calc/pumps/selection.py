"""The `pump-selection` calculation: the catalogue's pumps, ranked by life-cycle cost."""

from dataclasses import dataclass

from calcnote import InputError, Note, NoteBuilder, Quantity, Text, calculation, listing
from calcnote.expression import Expr, sqrt, symbol
from calcnote.tables import number_column, text_column
from hydraulics.calc.counting import counted, joined
from hydraulics.calc.mains.printing import about, keyed
from hydraulics.calc.pumps import money, motors, words
from hydraulics.calc.pumps.candidates import Candidate, Duty, find_candidates
from hydraulics.calc.pumps.catalogue import (
    GENERIC_WARNING,
    CataloguePump,
    generic_pumps,
    read_pumps,
)
from hydraulics.calc.pumps.selection_inputs import SelectionInputs
from hydraulics.calc.pumps.station import station_chart

TITLE = Text("Pump selection", "Choix des pompes")
_SHOWN = 10
_INVESTMENT = Text("Investment", "Investissement")
_LIFE_COST = Text("Life-cycle cost", "Coût global actualisé")
_SET_PRICE = Text("Price of a set", "Prix d'un groupe")
_NO_STATION_LOSS = {
    "surface": Text(
        "No loss is added for the station's own pipework and valves.",
        "Aucune perte n'est ajoutée pour la tuyauterie et la robinetterie de la station.",
    ),
    "borehole": Text(
        "No loss is added for the borehole's riser and headworks. The riser is not in the long profile: at its foot it bears the pump's whole head.",
        "Aucune perte n'est ajoutée pour la colonne montante et la tête du forage. La colonne ne figure pas au profil en long : à son pied, elle subit toute la HMT.",
    ),
}


@dataclass(frozen=True)
class _Basis:
    volume: Expr
    kwh_price: Expr
    set_price: Expr | None
    upkeep: Expr
    factor: Expr
    standby: Expr


@dataclass(frozen=True)
class _Offer:
    candidate: Candidate
    motor_efficiency: float
    energy: float
    investment: float
    life_cost: float


@calculation(
    "pump-selection",
    TITLE,
    Text(
        "The pump, its stages, its trimming and the number in parallel that cost least over their life.",
        "La pompe, ses étages, son rognage et le nombre en parallèle de moindre coût global.",
    ),
    stage="pumps",
    key_figure="description",
    order=10,
)
def pump_selection(inputs: SelectionInputs) -> Note:
    note = NoteBuilder(TITLE, inputs.currency)
    duty = _write_duty(note, inputs)
    counts = (
        [inputs.duty_pumps]
        if inputs.duty_pumps
        else range(1, 2 if inputs.kind == "borehole" else 5)
    )
    candidates = find_candidates(_offered(inputs), counts, duty)
    basis = _write_basis(note, inputs, any(item.pump.price is None for item in candidates))
    # Pricing on a scratch note keeps one set of formulas for the ranking and for the print.
    offers = [_write_offer(NoteBuilder(TITLE), inputs, basis, item) for item in candidates]
    offers.sort(key=lambda offer: offer.life_cost)
    note.heading(Text("Ranking", "Classement"))
    _write_ranking(note, offers)
    note.heading(Text("Pump adopted", "Pompe retenue"))
    adopted = offers[0].candidate
    _write_adjustment(note, duty, adopted)
    with keyed(note, "worked-offer"):
        _write_offer(note, inputs, basis, adopted)
    hours = basis.volume / (3.6 * symbol("Q", adopted.design.flow, "l/s"))
    running = Text("Mean running time", "Durée moyenne de pompage")
    note.check(
        "running-hours",
        running,
        note.step("T", hours, "h/d", running, 1),
        "<=",
        24,
        remedy=Text(
            "Raise the flow, or check that this volume is this station's.",
            "Augmenter le débit, ou vérifier que ce volume est bien celui de cette station.",
        ),
    )
    note.add(station_chart(adopted.station))
    _conclude(note, inputs, duty, offers)
    return note.build()


def _offered(inputs: SelectionInputs) -> list[CataloguePump]:
    pumps = read_pumps(inputs.catalogue, "catalogue") or list(generic_pumps())
    wanted = inputs.pump.partition(" × ")[0].strip().casefold()
    if not wanted:
        return [pump for pump in pumps if pump.kind == inputs.kind]
    if named := [pump for pump in pumps if pump.name.casefold() == wanted]:
        return named
    unknown = Text(
        "“{name}” is not in the catalogue: {known}.", "« {name} » n'est pas au catalogue : {known}."
    )
    raise InputError(
        unknown.format(name=inputs.pump, known=listing(p.name for p in pumps)), field="pump"
    )


def _write_duty(note: NoteBuilder, inputs: SelectionInputs) -> Duty:
    note.heading(words.ASSUMPTIONS)
    note.input(inputs, "flow_l_s")
    head = note.input(inputs, "static_head_m") + note.input(inputs, "headloss_m")
    if inputs.station_loss_m:
        head += note.input(inputs, "station_loss_m")
    for name in ("level_range_m", "kind", "adjustment", "least_flow_percent", "most_flow_percent"):
        if name != "level_range_m" or inputs.level_range_m:
            note.input(inputs, name)
    if float(note.step(words.HEAD_SYMBOL, head, "m", words.HEAD, 2)) <= 0:
        needless = Text(
            "No pump is needed: the fall exceeds the head loss, so the water flows by gravity.",
            "Aucune pompe n'est nécessaire : la chute dépasse la perte de charge, l'eau s'écoule par gravité.",
        )
        raise InputError(needless, field="static_head_m")
    if not inputs.station_loss_m:
        note.paragraph(_NO_STATION_LOSS[inputs.kind])
    shares = (inputs.least_flow_percent / 100, inputs.most_flow_percent / 100)
    loss = inputs.headloss_m + inputs.station_loss_m
    return Duty(
        inputs.flow_l_s, inputs.static_head_m, loss, inputs.level_range_m, inputs.adjustment, shares
    )


def _write_basis(note: NoteBuilder, inputs: SelectionInputs, estimated: bool) -> _Basis:
    standby = note.input(inputs, "standby_pumps")
    return _Basis(
        note.input(inputs, "daily_volume_m3"),
        money.write_price(note, inputs, "price_per_kwh"),
        money.write_price(note, inputs, "reference_set_price") if estimated else None,
        note.input(inputs, "upkeep_percent"),
        money.write_annuity(
            note, note.input(inputs, "discount_percent"), note.input(inputs, "life_years")
        ),
        standby,
    )


def _write_offer(
    note: NoteBuilder, inputs: SelectionInputs, basis: _Basis, item: Candidate
) -> _Offer:
    count = note.given("n", item.station.duty_pumps, "", words.DUTY_PUMPS, 0, result="duty_pumps")
    note.given("Q", item.design.flow, "l/s", words.FLOW, 2, result="flow_l_s")
    head = note.given(words.HEAD_SYMBOL, item.design.head, "m", words.HEAD, 2, result="head_m")
    pump = note.given("η_p", item.design.efficiency, "", words.PUMP_EFFICIENCY, 3)
    rating = note.given("P_n", item.motor_kw, "kW", words.MOTOR, result="motor_kw")
    drive = motors.DRIVE_EFFICIENCY if inputs.adjustment == "speed" else 1
    estimate = drive * motors.typical_motor_efficiency(item.motor_kw, item.pump.kind)
    source = Text("Typical value", "Valeur type")
    if inputs.adjustment == "speed":
        source = Text("Typical value, with the drive", "Valeur type, variateur compris")
    motor = note.given(
        "η_m",
        inputs.motor_efficiency or estimate,
        "",
        words.MOTOR_EFFICIENCY,
        3,
        source="" if inputs.motor_efficiency else source,
        result="motor_efficiency",
    )
    energy = note.step(
        "e",
        motors.energy_formula(head, pump * motor),
        "kWh/m³",
        words.SPECIFIC_ENERGY,
        3,
        result="energy_kwh_m3",
    )
    if item.pump.price is None and basis.set_price is not None:
        scale = (rating / money.REFERENCE_RATING_KW) ** money.PRICE_EXPONENT
        price = note.step("C", basis.set_price * scale, "¤", _SET_PRICE, 0)
    else:
        price = note.given("C", float(item.pump.price or 0) * item.stages, "¤", _SET_PRICE, 0)
    investment = note.step(
        "I", (count + basis.standby) * price, "¤", _INVESTMENT, 0, result="investment"
    )
    yearly = 365 * basis.volume * energy * basis.kwh_price + basis.upkeep / 100 * investment
    running = note.step("C_a", yearly, "¤/yr", Text("Energy and upkeep", "Énergie et entretien"), 0)
    cost = note.step(
        "C_g", investment + basis.factor * running, "¤", _LIFE_COST, 0, result="life_cycle_cost"
    )
    return _Offer(item, float(motor), float(energy), float(investment), float(cost))


def _write_ranking(note: NoteBuilder, offers: list[_Offer]) -> None:
    shown = offers[:_SHOWN]
    items = [offer.candidate for offer in shown]
    note.table(
        Text("Candidates by life-cycle cost", "Candidats par coût global"),
        text_column(words.PUMP, (item.name for item in items)),
        number_column(
            Text("On duty", "En service"), (item.station.duty_pumps for item in items), decimals=0
        ),
        number_column(
            Text("Diameter or speed", "Diamètre ou vitesse"),
            (100 * item.trim * item.speed for item in items),
            "%",
            1,
        ),
        number_column(words.FLOW, (item.design.flow for item in items), "l/s", 1),
        number_column(
            words.EFFICIENCY, (100 * (item.design.efficiency or 0) for item in items), "%", 1
        ),
        number_column(Text("Motor", "Moteur"), (item.motor_kw for item in items), "kW", None),
        number_column(Text("Energy", "Énergie"), (offer.energy for offer in shown), "kWh/m³", 3),
        number_column(_INVESTMENT, (offer.investment for offer in shown), "¤", 0),
        number_column(_LIFE_COST, (offer.life_cost for offer in shown), "¤", 0),
        strong_rows=[0],
        remark=Text(
            "{count} {count|arrangement meets|arrangements meet} the duty. The figure after “×” is the number of stages.",
            "{count} {count|combinaison convient|combinaisons conviennent}. Le nombre qui suit « × » est celui des étages.",
        ).format(count=len(offers)),
    )
    rows = [
        {
            "pump": o.candidate.name,
            "duty_pumps": o.candidate.station.duty_pumps,
            "life_cycle_cost": o.life_cost,
        }
        for o in shown
    ]
    note.result("ranking", rows)


def _write_adjustment(note: NoteBuilder, duty: Duty, item: Candidate) -> None:
    note.state(words.PUMP, item.name)
    if duty.adjustment == "none":
        return
    flow = note.given(
        "q", item.design.pump_flow, "l/s", Text("Flow of one pump", "Débit d'une pompe"), 2
    )
    path = (
        Text("On the line H ∝ Q", "Sur la droite H ∝ Q")
        if duty.adjustment == "trim"
        else Text("On the parabola H ∝ Q²", "Sur la parabole H ∝ Q²")
    )
    homologous = note.given(
        "q_0",
        float(flow) / (item.speed * item.trim**2),
        "l/s",
        Text("Homologous flow on the maker's curve", "Débit homologue sur la courbe d'origine"),
        2,
        source=path,
    )
    if duty.adjustment == "trim":
        note.step("r", sqrt(flow / homologous), "", words.TRIM_RATIO, 3)
    else:
        note.step("s", flow / homologous, "", words.SPEED_RATIO, 3)


def _fitted(item: Candidate) -> Text:
    """`A 80 (3 stages, impeller trimmed to 96 %)`."""
    details = [counted(item.stages, "stage{s}", "étage{s}")] if item.pump.most_stages > 1 else []
    for ratio, wording in (
        (item.trim, Text("impeller trimmed to {ratio}", "roue rognée à {ratio}")),
        (item.speed, Text("run at {ratio} of its speed", "vitesse réduite à {ratio}")),
    ):
        if ratio < 0.9995:
            details.append(wording.format(ratio=Quantity(100 * ratio, "%", 1)))
    if not details:
        return Text("{name}", "{name}").format(name=item.pump.name)
    named = Text("{name} ({details})", "{name} ({details})")
    return named.format(name=item.pump.name, details=joined(details))


def _conclude(note: NoteBuilder, inputs: SelectionInputs, duty: Duty, offers: list[_Offer]) -> None:
    best, item = offers[0], offers[0].candidate
    description = f"{item.name} ({item.station.duty_pumps} + {inputs.standby_pumps})"
    note.finding(
        Text(
            "The pump {name} is adopted, for a life-cycle cost of about {cost}.",
            "On retient la pompe {name}, pour un coût global d'environ {cost}.",
        ).format(name=_fitted(item), cost=about(best.life_cost, "¤"))
    )
    if item.pump.generic:
        note.warning(GENERIC_WARNING)
    columns = {"flow_l_s", "efficiency_percent", "npsh_m"}
    curve = [
        p.model_dump(include=columns) | {"head_m": p.head_m * item.stages} for p in item.pump.points
    ]
    note.result("description", description, Text("Pumps adopted", "Pompes retenues"))
    note.result("curve", curve, words.CURVE)
    note.result("kind", item.pump.kind, words.KIND)
    note.result("stages", item.stages, Text("Stages", "Étages"), decimals=0)
    note.result("standby_pumps", inputs.standby_pumps, words.STANDBY_PUMPS, decimals=0)
    note.result("trim_ratio", item.trim, words.TRIM_RATIO, decimals=3)
    note.result("speed_ratio", item.speed, words.SPEED_RATIO, decimals=3)
    note.result("required_flow_l_s", duty.flow, Text("Flow required", "Débit demandé"), "l/s", 2)
    note.result("static_head_m", duty.static_head, words.STATIC_HEAD, "m", 2)
    note.result("headloss_m", duty.headloss, Text("Head loss", "Perte de charge"), "m", 2)
    note.result("level_range_m", duty.level_range, words.LEVEL_RANGE, "m", 2)
    note.result("daily_volume_m3", inputs.daily_volume_m3, words.DAILY_VOLUME, "m³/d", 1)
