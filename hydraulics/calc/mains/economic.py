"""The `economic-diameter` calculation: the pumped main that costs least in pipe and energy."""

from itertools import pairwise

import numpy as np

from calcnote import InputError, Label, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import PI, Expr, maximum, ratio, sqrt, symbol
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column, status_column, text_column
from hydraulics.calc.catalogue import MATERIAL_NAMES, nearest, series
from hydraulics.calc.catalogue.prices import DENSITY_KG_M3
from hydraulics.calc.headloss import Friction, write_friction, write_pipe_loss
from hydraulics.calc.mains import words
from hydraulics.calc.mains.economic_options import (
    PRICE,
    EconomicInputs,
    Option,
    annuity_formula,
    list_options,
    pressure_bar,
    yearly_costs,
)
from hydraulics.calc.mains.fields import check_velocities, check_velocity_limits, hand_on
from hydraulics.calc.mains.printing import about, friction_over, keyed
from hydraulics.calc.mains.rows import Size, stretch
from hydraulics.calc.pumps.motors import power_formula

TITLE = Text("Economic diameter of a pumped main", "Diamètre économique de refoulement")
_AMORTISATION = Text("Amortisation", "Frais d'amortissement")
_ENERGY = Text("Energy cost", "Frais d'énergie")
_TOTAL = Text("Yearly cost", "Bilan annuel")
_ENERGY_FACTORS = (0.5, 0.75, 1, 1.5, 2, 3)
_RATE_SHIFTS = (-4, -2, 0, 2, 4)
_SAME_BORE = 0.03
_PRINTED = (
    *("flow_l_s", "length_m", "static_head_m", "efficiency", "hours_per_day", "price_per_kwh"),
    *("discount_percent", "lifetime_years", "min_velocity_m_s", "max_velocity_m_s"),
)


@calculation(
    "economic-diameter",
    TITLE,
    Text(
        "The diameter of least yearly cost, with its cost curve and its sensitivity to energy and interest.",
        "Le diamètre au moindre coût annuel, sa courbe de coût et sa sensibilité à l'énergie et au taux.",
    ),
    stage="mains",
    key_figure="diameter_mm",
    order=20,
)
def economic_diameter(inputs: EconomicInputs) -> Note:
    check_velocity_limits(inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    options = list_options(inputs)
    admitted = _admitted(inputs, options)
    best = _cheapest(inputs, admitted, float(inputs.price_per_kwh), inputs.discount_percent)
    note = NoteBuilder(TITLE, inputs.currency)
    note.heading(words.ASSUMPTIONS)
    given = {name: note.input(inputs, name) for name in _PRINTED}
    if best.pipe:
        note.input(inputs, "material")
    friction = write_friction(note, inputs)
    with keyed(note, "first-guesses"):
        _write_guesses(note, inputs, given, best)
    cost = _write_adopted(note, inputs, given, friction, best)
    _write_comparison(note, inputs, options, admitted, best)
    _write_sensitivity(note, inputs, admitted, best)
    note.heading(words.CHECKS)
    velocities = {f"DN {best.key}": best.velocity}
    check_velocities(note, velocities, inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    _hand_on(note, inputs, best)
    note.finding(
        Text(
            "The economic choice is {pipe}, at {velocity}, for about {cost} a year in pipe and energy.",
            "Le choix économique est {pipe}, à {velocity}, pour un bilan annuel d'environ {cost}.",
        ).format(
            pipe=best.pipe.name if best.pipe else f"Ø\u00a0{best.key}\u00a0mm",
            velocity=Quantity(best.velocity, "m/s", 2),
            cost=about(cost.value, "¤"),
        )
    )
    return note.build()


def _admitted(inputs: EconomicInputs, options: list[Option]) -> list[Option]:
    least, greatest = inputs.min_velocity_m_s, inputs.max_velocity_m_s
    slow_enough = [option for option in options if option.velocity <= greatest]
    within = [option for option in slow_enough if option.velocity >= least]
    if admitted := [option for option in within if option.holds_pressure]:
        return admitted
    if within:
        option, name = within[-1], "material"
        cause = Text(
            "No pipe holds the pressure: even {pipe} would bear {pressure}, surge allowance included. Take a stronger material, or split the lift between two stations.",
            "Aucun tuyau ne tient la pression : même le {pipe} subirait {pressure}, majoration comprise. Prendre un matériau plus résistant, ou répartir la hauteur entre deux stations.",
        )
    elif slow_enough:
        option, name = slow_enough[0], "min_velocity_m_s"
        cause = Text(
            "No diameter is within the velocity limits: {pipe}, the smallest that stays under {greatest}, runs at {velocity}, below the least velocity of {least}. Add a smaller size, or lower that limit.",
            "Aucun diamètre ne respecte les vitesses : le {pipe}, le plus petit à rester sous {greatest}, donne {velocity}, moins que la vitesse minimale de {least}. Ajouter un diamètre plus petit, ou abaisser cette limite.",
        )
    else:
        option, name = options[-1], "max_velocity_m_s"
        cause = Text(
            "No diameter is within the velocity limits: the largest, {pipe}, runs at {velocity}, above the greatest velocity of {greatest}. Add a larger size, or lay two pipes.",
            "Aucun diamètre ne respecte les vitesses : le plus grand, {pipe}, donne {velocity}, plus que la vitesse maximale de {greatest}. Ajouter un diamètre plus grand, ou doubler la conduite.",
        )
    message = cause.format(
        pipe=option.name,
        velocity=Quantity(option.velocity, "m/s"),
        least=Quantity(least, "m/s"),
        greatest=Quantity(greatest, "m/s"),
        pressure=Quantity(pressure_bar(inputs, option.head_m), "bar", 1),
    )
    raise InputError(message, field=name)


def _cheapest(inputs: EconomicInputs, options: list[Option], energy: float, rate: float) -> Option:
    return options[int(np.argmin(np.add(*yearly_costs(inputs, options, energy, rate))))]


def _write_guesses(
    note: NoteBuilder, inputs: EconomicInputs, given: dict[str, Expr], best: Option
) -> None:
    note.heading(Text("First guesses", "Prédimensionnement"))
    flow, hours = given["flow_l_s"].to("m³/s"), given["hours_per_day"]
    formulas: list[tuple[str, Label, Expr]] = [
        ("bonnin", "Bonnin", sqrt(flow)),
        ("bresse", "Bresse", 1.5 * sqrt(flow)),
        ("modified_bresse", Text("Modified Bresse", "Bresse modifiée"), 0.8 * flow ** ratio(1, 3)),
        ("munier", "Munier", (1 + 0.02 * hours) * sqrt(flow)),
    ]
    irons = [pipe for pipe in inputs.catalogue if pipe.material == "ductile-iron"]
    if inputs.material == "ductile-iron" and irons and best.price:
        iron = nearest(irons, best.bore_mm)
        section = np.pi * (iron.outside_diameter_mm - iron.wall_mm) * iron.wall_mm / 1e6
        label = Text("Price of a kilogram of iron, laid", "Prix du kilogramme de fonte posée")
        price = note.given(
            "f", best.price / (section * DENSITY_KG_M3[iron.material]), "¤/kg", label
        )
        vibert = 1.456 * (hours * given["price_per_kwh"] / (24 * price)) ** 0.154 * flow**0.46
        formulas.append(("vibert", "Vibert", vibert))
    for key, author, formula in formulas:
        note.result(f"guesses_mm.{key}", note.step("D", formula, "m", author, 0, to="mm"))
    roots = np.roots([1, 0.6, 0, -4 * float(flow) / np.pi])
    root = symbol("D", 1000 * roots.real.max(), "mm")
    cubic = Text("root of the cubic", "racine de la cubique")
    bore = root.to("m")
    note.solved(root, 4 * flow / (PI * bore**2), 0.6 + bore, "Flamant", 0, method=cubic)
    note.result("guesses_mm.flamant", root)


def _write_adopted(
    note: NoteBuilder,
    inputs: EconomicInputs,
    given: dict[str, Expr],
    friction: Friction,
    best: Option,
) -> Expr:
    note.heading(Text("Yearly cost of the diameter adopted", "Bilan annuel du diamètre retenu"))
    bore = note.given("D", best.bore_mm, "mm", words.BORE, result="diameter_mm")
    price = note.given("c", best.price, "¤/m", PRICE, 2)
    flow, length = given["flow_l_s"].to("m³/s"), given["length_m"]
    lift = given["static_head_m"] + _write_loss(note, inputs, friction, bore)
    note.result("velocity_m_s", best.velocity, words.VELOCITY, "m/s", 2)
    if best.summit:
        label = Text("Height of the summit that sets the head", "Hauteur du point haut déterminant")
        ground = Text(
            "At ground level; the long profile refines it",
            "Au terrain ; le profil en long l'affine",
        )
        height = note.given("H_s", best.summit.height_m, "m", label, 2, source=ground)
        label = Text("Its distance from the station", "Sa distance à la station")
        note.given("L_s", best.summit.distance_m, "m", label, 0)
        label = Text("Head loss up to it", "Perte de charge jusqu'à ce point")
        lift = height + note.given("ΔH_L", best.head_m - best.summit.height_m, "m", label, 2)
    head = note.step(words.HEAD_SYMBOL, lift, "m", words.PUMPING_HEAD, 2, result="total_head_m")
    if float(head) < 0:
        head = maximum(head, 0)
        note.warning(
            Text(
                "This flow passes by gravity: size the main as a gravity main.",
                "Ce débit passe par gravité : dimensionner la conduite comme une adduction gravitaire.",
            )
        )
    power = note.step(
        "P", power_formula(flow, head, given["efficiency"]), "kW", words.POWER, 2, result="power_kw"
    )
    yearly = Text("Yearly energy", "Énergie annuelle")
    energy = note.step("E", 365 * given["hours_per_day"] * power, "kWh/yr", yearly, 0)
    running = note.step("F_e", energy * given["price_per_kwh"], "¤/yr", _ENERGY, 0)
    formula = annuity_formula(given["discount_percent"].to(""), given["lifetime_years"])
    factor = note.step(
        "a", formula, "", Text("Annuity factor", "Annuité"), 5, result="annuity_factor"
    )
    capital = note.step("F_a", factor * price * length, "¤/yr", _AMORTISATION, 0)
    return note.step("F", capital + running, "¤/yr", _TOTAL, 0, result="annual_cost")


def _write_loss(note: NoteBuilder, inputs: EconomicInputs, friction: Friction, bore: Expr) -> Expr:
    ends, flows = inputs.spans
    if len(flows) == 1:
        flow, length = symbol("Q", flows[0], "l/s"), symbol("L", inputs.length_m, "m")
        return write_pipe_loss(note, friction, flow, bore, length).headloss
    label = Text("Length to the first tapping", "Longueur jusqu'au premier piquage")
    length = note.given("L_1", ends[1], "m", label, 0)
    friction = friction_over(note, friction, length, inputs.length_m)
    write_pipe_loss(note, friction, symbol("Q", flows[0], "l/s"), bore, length)
    losses = inputs.span_losses(float(bore))
    note.table(
        Text("Head loss between tappings", "Perte de charge entre piquages"),
        text_column(words.CHAINAGES, (stretch(*span) for span in pairwise(ends)), words.TOTAL),
        number_column(words.FLOW, flows, "l/s", 1),
        number_column(words.LOSS, losses, "m", footer=losses.sum()),
    )
    return symbol("ΣΔH", losses.sum(), "m")


def _write_comparison(
    note: NoteBuilder,
    inputs: EconomicInputs,
    options: list[Option],
    admitted: list[Option],
    best: Option,
) -> None:
    capital, energy = yearly_costs(
        inputs, options, float(inputs.price_per_kwh), inputs.discount_percent
    )
    total, chosen = capital + energy, options.index(best)
    rows = {
        option.key: {
            "velocity_m_s": option.velocity,
            "headloss_m": option.loss_m,
            "total_head_m": option.head_m,
            "power_kw": option.power_kw,
            "annual_cost": cost,
            "admissible": option in admitted,
        }
        for option, cost in zip(options, total.tolist(), strict=True)
    }
    note.result("options", rows)
    least, greatest = inputs.min_velocity_m_s, inputs.max_velocity_m_s
    outside = [at for at, o in enumerate(options) if not least <= o.velocity <= greatest]
    weak = [at for at, option in enumerate(options) if not option.holds_pressure]
    note.heading(Text("Comparison of diameters", "Comparaison des diamètres"))
    note.table(
        Text("Yearly cost of each diameter", "Bilan annuel de chaque diamètre"),
        text_column(words.PIPE, (option.name for option in options)),
        number_column(Text("Price", "Prix"), (option.price for option in options), "¤/m", 0),
        number_column("V", (option.velocity for option in options), "m/s", flagged=outside),
        number_column(words.TOTAL_HEAD, (o.head_m for o in options), "m", flagged=weak),
        number_column("P", (option.power_kw for option in options), "kW", 1),
        number_column(_AMORTISATION, capital, "¤/yr", 0),
        number_column(_ENERGY, energy, "¤/yr", 0),
        number_column(_TOTAL, total, "¤/yr", 0),
        status_column(words.LIMITS, ("pass" if o in admitted else "fail" for o in options)),
        strong_rows=[chosen],
    )
    bores = [option.bore_mm for option in options]
    curves = ((_AMORTISATION, capital), (_ENERGY, energy), (_TOTAL, total))
    note.add(
        Chart(
            key="cost-curve",
            title=Text("Yearly cost against diameter", "Coût annuel en fonction du diamètre"),
            x_axis=Axis(label=words.BORE, unit="mm"),
            y_axis=Axis(
                label=_TOTAL,
                unit="¤/yr",
                minimum=0,
                maximum=min(1.05 * total.max(), 2.5 * total[chosen]) or None,
            ),
            series=[
                Series(label=label, x=bores, y=y.tolist(), style="line-points")
                for label, y in curves
            ],
            markers=[Marker(x=best.bore_mm, y=total[chosen], label=best.name)],
        )
    )
    if (cheapest := options[int(total.argmin())]) is not best and total.min() < total[chosen]:
        note.paragraph(
            Text(
                "{pipe} would cost less, but its velocity or its pressure is outside the limits.",
                "Le {pipe} coûterait moins, mais sa vitesse ou sa pression sort des limites.",
            ).format(pipe=cheapest.name)
        )


def _write_sensitivity(
    note: NoteBuilder, inputs: EconomicInputs, admitted: list[Option], best: Option
) -> None:
    prices = [factor * float(inputs.price_per_kwh) for factor in _ENERGY_FACTORS]
    rates = sorted({max(inputs.discount_percent + shift, 0) for shift in _RATE_SHIFTS})
    choices = [[_cheapest(inputs, admitted, price, rate) for price in prices] for rate in rates]
    heading = Text("i = {rate}", "i = {rate}")
    note.heading(Text("Sensitivity", "Sensibilité"))
    note.table(
        Text(
            "Economic diameter by energy price and discount rate",
            "Diamètre économique selon le prix de l'énergie et le taux d'actualisation",
        ),
        number_column(Text("Price of energy", "Prix de l'énergie"), prices, "¤/kWh", None),
        *(
            number_column(
                heading.format(rate=Quantity(rate, "%")), (float(o.key) for o in row), "mm", None
            )
            for rate, row in zip(rates, choices, strict=True)
        ),
        strong_rows=[_ENERGY_FACTORS.index(1)],
    )
    cases = [
        {"discount_percent": rate, "price_per_kwh": price, "diameter_mm": option.bore_mm}
        for rate, row in zip(rates, choices, strict=True)
        for price, option in zip(prices, row, strict=True)
    ]
    note.result("sensitivity", cases)
    note.paragraph(
        Text(
            "The diameter adopted stays the cheapest in {kept} of these {count} cases.",
            "Le diamètre retenu reste le moins cher dans {kept} de ces {count} cas.",
        ).format(kept=sum(option is best for row in choices for option in row), count=len(cases))
    )


def _hand_on(note: NoteBuilder, inputs: EconomicInputs, best: Option) -> None:
    sold = series(inputs.catalogue, inputs.material, inputs.least_class_bar)
    pipe = best.pipe or nearest(sold, best.bore_mm)
    if abs(pipe.bore_mm / best.bore_mm - 1) > _SAME_BORE:
        note.warning(
            Text(
                "The catalogue has no such bore in {material}: the long profile will be laid with {pipe}.",
                "Le catalogue n'a pas ce diamètre intérieur en {material} : le profil en long sera établi en {pipe}.",
            ).format(material=MATERIAL_NAMES[inputs.material], pipe=pipe.name)
        )
    if best.pipe and pipe.illustrative:
        note.warning(
            Text(
                "The pipe prices are illustrative: confirm this choice with quotations.",
                "Les prix des tuyaux sont indicatifs : confirmer ce choix avec des prix de fournisseurs.",
            )
        )
    size = Size(
        material=inputs.material,
        nominal_mm=pipe.nominal_diameter_mm,
        least_class_bar=inputs.least_class_bar,
        to_m=inputs.length_m,
    )
    note.result("nominal_mm", size.nominal_mm, words.NOMINAL, "mm", 0)
    hand_on(note, inputs, "pumped", inputs.flow_l_s, [size])
