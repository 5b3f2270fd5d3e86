"""The `main-profile` calculation: pipe levels, heads, pressure classes and fittings."""

import math
from itertools import pairwise

import numpy as np

from calcnote import Note, NoteBuilder, Quantity, Text, calculation, listing
from calcnote.expression import symbol, total
from calcnote.tables import number_column, text_column
from costing.calc.works import Row, give_works, work
from hydraulics.calc.counting import counted, joined
from hydraulics.calc.headloss import Friction, write_friction, write_pipe_loss
from hydraulics.calc.mains import words
from hydraulics.calc.mains.atmosphere import vapour_pressure_m
from hydraulics.calc.mains.design import Design, design_main, runs_of
from hydraulics.calc.mains.drawing import long_profile
from hydraulics.calc.mains.fields import LEVEL_RANGE, check_velocity_limits, velocity_of
from hydraulics.calc.mains.fittings import Placed, place_fittings
from hydraulics.calc.mains.printing import friction_over, keyed
from hydraulics.calc.mains.profile_checks import write_checks
from hydraulics.calc.mains.profile_inputs import ProfileInputs
from hydraulics.calc.mains.rows import FITTING_NAMES, between_tanks, column, station, stretch

TITLE = Text("Long profile of a main", "Calage et profil en long")
_NOUNS = {
    "air-valve": ("air valve{s}", "ventouse{s}"),
    "washout": ("washout{s}", "vidange{s}"),
    "valve": ("line valve{s}", "vanne{s} de sectionnement"),
}
# Head above the vapour pressure behind a valve, over its loss. Makers give each valve its own limit.
_LEAST_CAVITATION_INDEX = 0.5
_PRINTED = (
    *("mode", "flow_l_s", "suction_level_m", "level_range_m", "delivery_level_m", "cover_m"),
    *("rising_slope_permille", "falling_slope_permille", "surge_allowance_bar"),
)


@calculation(
    "main-profile",
    TITLE,
    Text(
        "Pipe levels, piezometric line, pressure classes, air valves, washouts and line valves.",
        "Calage de la conduite, ligne piézométrique, classes de pression, ventouses, vidanges et vannes.",
    ),
    stage="mains",
    key_figure="headloss_m",
    pace="quick",
    gives=("works", "legs"),
    order=30,
)
def main_profile(inputs: ProfileInputs) -> Note:
    check_velocity_limits(inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    design = design_main(inputs)
    placed, orphans = place_fittings(inputs, design)
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    for name in _PRINTED:
        if name != "level_range_m" or inputs.level_range_m:
            note.input(inputs, name)
    _write_losses(note, write_friction(note, inputs), design)
    _write_heads(note, inputs, design)
    note.heading(words.PROFILE)
    fittings = [item.row() for item in placed]
    note.add(long_profile(design.points, fittings))
    _write_fittings(note, design, placed)
    write_checks(note, inputs, design, placed, orphans)
    _write_stations(note, design)
    _publish(note, inputs, design)
    note.result("fittings", fittings, words.FITTINGS)
    give_works(note, [] if inputs.existing else _works(inputs, design, placed))
    return note.build()


def _write_losses(note: NoteBuilder, friction: Friction, design: Design) -> None:
    points, runs = design.points, runs_of(design.points)
    firsts = [points[first] for first, _ in runs]
    lengths = [points[last].chainage_m - points[first].chainage_m for first, last in runs]
    note.heading(Text("Head losses", "Pertes de charge"))
    with keyed(note, "first-length"):
        if len(runs) > 1:
            note.paragraph(
                Text(
                    "The first length is worked out; the others follow in the table.",
                    "Le premier tronçon est détaillé ; les autres suivent dans le tableau.",
                )
            )
        bore = note.given("D", firsts[0].diameter_mm, "mm", words.BORE)
        length = note.given("L_1", lengths[0], "m", words.LENGTH)
        friction = friction_over(note, friction, length, sum(lengths))
        write_pipe_loss(note, friction, symbol("Q", firsts[0].flow_l_s, "l/s"), bore, length)
    several = len(runs) > 1
    note.table(
        Text("Lengths of one pipe and one flow", "Tronçons homogènes"),
        text_column(
            words.CHAINAGES,
            (stretch(points[a].chainage_m, points[b].chainage_m) for a, b in runs),
            words.TOTAL if several else None,
        ),
        text_column(words.PIPE, (point.pipe_name for point in firsts)),
        number_column(words.LENGTH, lengths, "m", 0, footer=sum(lengths) if several else None),
        number_column(words.BORE, column(firsts, "diameter_mm"), "mm", 1),
        number_column(words.FLOW, column(firsts, "flow_l_s"), "l/s", 1),
        number_column(
            words.VELOCITY, (velocity_of(p.flow_l_s, p.diameter_mm) for p in firsts), "m/s"
        ),
        number_column(
            words.LOSS,
            (design.losses[a:b].sum() for a, b in runs),
            "m",
            footer=design.headloss_m if several else None,
        ),
    )
    by_pipe: dict[tuple[str, float, float], tuple[Text, float]] = {}
    for point, metres in zip(firsts, lengths, strict=True):
        by_pipe[point.pipe] = point.pipe_name, by_pipe.get(point.pipe, ("", 0))[1] + metres
    part = Text("{pipe} over {length}", "{pipe} sur {length}")
    parts = [part.format(pipe=name, length=Quantity(m, "m", 0)) for name, m in by_pipe.values()]
    laid = joined(parts) if parts[1:] else firsts[0].pipe_name
    note.finding(Text("Pipe adopted: {pipes}.", "Tuyau retenu : {pipes}.").format(pipes=laid))


def _write_heads(note: NoteBuilder, inputs: ProfileInputs, design: Design) -> None:
    start, end = symbol("Z_1", inputs.suction_level_m), symbol("Z_2", inputs.delivery_level_m)
    loss = note.given("ΣΔH", design.headloss_m, "m", words.LOSS, 2, result="headloss_m")
    left = design.points[-1].head_m - inputs.delivery_level_m
    if inputs.mode == "gravity":
        broken = inputs.suction_level_m - design.points[-1].head_m - design.headloss_m
        spare = start - end - loss
        if any(point.tank for point in design.route):
            spare -= note.given(
                "H_b",
                broken,
                "m",
                Text("Head broken in the tanks", "Charge brisée aux brise-charges"),
                2,
            )
        note.step("H_r", spare, "m", words.RESIDUAL, 2, result="residual_head_m")
        note.result("static_head_m", end - start, words.STATIC_HEAD, "m", 2)
        note.result("total_head_m", 0.0, words.TOTAL_HEAD, "m", 2)
        note.finding(_arrival(inputs, design, left))
        _warn_of_cavitation(note, inputs, design)
        return
    terms = [end - start]
    if design.governing is not None:
        terms.append(note.given("H_r", left, "m", words.RESIDUAL, 2))
        note.warning(
            Text(
                "The high point at {place} sets the pumping head. A sustaining valve must hold {left} at the delivery, or the pipe runs part-full beyond that point.",
                "Le point haut du PK {place} impose la HMT. Un stabilisateur amont doit maintenir {left} à l'arrivée, faute de quoi l'écoulement est à surface libre au-delà.",
            ).format(
                place=station(design.points[design.governing].chainage_m),
                left=Quantity(left, "m", 2),
            )
        )
    note.result("residual_head_m", left, words.RESIDUAL, "m", 2)
    lift = note.step("H_g", total(terms), "m", words.STATIC_HEAD, 2, result="static_head_m")
    head = note.step(
        words.HEAD_SYMBOL, lift + loss, "m", words.PUMPING_HEAD, 2, result="total_head_m"
    )
    note.finding(
        Text(
            "The pumps must give {flow} at {head}, of which {loss} is lost in the main.",
            "Les pompes doivent fournir {flow} sous une HMT de {head}, dont {loss} de pertes de charge.",
        ).format(
            flow=Quantity(inputs.flow_l_s, "l/s"),
            head=Quantity(head.value, "m", 1),
            loss=Quantity(loss.value, "m", 1),
        )
    )


def _arrival(inputs: ProfileInputs, design: Design, left: float) -> Text:
    if left < 0:
        sentence = Text(
            "The main loses {loss}, and lacks {left} of head to carry the flow.",
            "La conduite perd {loss} ; il manque {left} de charge pour transiter le débit.",
        )
    elif inputs.level_range_m and not any(point.tank for point in design.route):
        sentence = Text(
            "At {flow} the main loses {loss}; the inlet valve must dissipate from {left} to {most}, as the upstream level rises.",
            "À {flow}, la conduite perd {loss} ; la vanne d'arrivée doit dissiper de {left} à {most}, selon le plan d'eau amont.",
        )
    else:
        sentence = Text(
            "At {flow} the main loses {loss}; the inlet valve has {left} left to dissipate.",
            "À {flow}, la conduite perd {loss} ; il reste {left} à dissiper dans la vanne d'arrivée.",
        )
    return sentence.format(
        flow=Quantity(inputs.flow_l_s, "l/s"),
        loss=Quantity(design.headloss_m, "m", 1),
        left=Quantity(abs(left), "m", 1),
        most=Quantity(left + inputs.level_range_m, "m", 1),
    )


def _warn_of_cavitation(note: NoteBuilder, inputs: ProfileInputs, design: Design) -> None:
    """Each inlet valve discharges into a tank, with little pressure behind it."""
    ends = [section[-1] for section in between_tanks(design.points)]
    levels = [*(end.ground_m for end in ends[:-1]), inputs.delivery_level_m]
    rises = [inputs.level_range_m, *[0] * len(ends[1:])]
    drops = {}
    for end, level, rise in zip(ends, levels, rises, strict=True):
        behind = max(level - end.pipe_m, 0) - vapour_pressure_m(level, inputs.temperature_c)
        if behind < _LEAST_CAVITATION_INDEX * (drop := end.head_m + rise - level):
            drops[station(end.chainage_m)] = drop
    if drops:
        note.warning(
            Text(
                "Dissipating up to {drop} into a tank, at {places}, would cavitate an ordinary valve: specify an anti-cavitation control valve.",
                "Dissiper jusqu'à {drop} à l'entrée d'une cuve (PK {places}) ferait caviter une vanne ordinaire : prescrire une vanne de régulation anti-cavitation.",
            ).format(drop=Quantity(max(drops.values()), "m", 0), places=listing(drops))
        )


def _write_fittings(note: NoteBuilder, design: Design, placed: list[Placed]) -> None:
    if not placed:
        return
    at, chainage = column(placed, "chainage_m"), column(design.points, "chainage_m")
    axis, heads = (
        np.interp(at - 1e-7, chainage, column(design.points, name)) for name in ("pipe_m", "head_m")
    )
    note.heading(words.FITTINGS)
    note.table(
        Text("Fittings along the main", "Ouvrages le long de la conduite"),
        text_column(Text("Mark", "Repère"), (item.name for item in placed)),
        text_column(words.KIND, (FITTING_NAMES[item.kind] for item in placed)),
        number_column(words.CHAINAGE, at, "m", 0),
        number_column("DN", (item.dn_mm for item in placed), "mm", 0),
        number_column(words.AXIS, axis, "m"),
        number_column(words.PRESSURE, heads - axis, "m", 1),
        text_column(Text("Reason", "Motif"), (item.reason for item in placed)),
        remark=Text(
            "An air valve is at least an eighth of the bore, and a washout a quarter. Confirm air valves on the maker's curves.",
            "Une ventouse fait au moins le huitième du diamètre, une vidange le quart. Confirmer les ventouses sur les courbes du fabricant.",
        ),
    )
    kinds = [item.kind for item in placed]
    if fitted := [counted(kinds.count(kind), *_NOUNS[kind]) for kind in _NOUNS if kind in kinds]:
        sentence = Text("The main has {fittings}.", "La conduite comporte {fittings}.")
        note.finding(sentence.format(fittings=joined(fitted)))
    entering, arriving = design.points[0].flow_l_s, design.points[-1].flow_l_s
    if arriving < entering:
        note.finding(
            Text(
                "Its tappings draw {drawn} on the way, and it delivers {left}.",
                "Ses piquages prélèvent {drawn} en route ; elle livre {left}.",
            ).format(drawn=Quantity(entering - arriving, "l/s"), left=Quantity(arriving, "l/s"))
        )
    if tanks := [station(item.chainage_m) for item in placed if item.kind == "break-pressure-tank"]:
        note.finding(
            Text(
                "The pressure is broken at {places}.", "La charge est brisée aux PK {places}."
            ).format(places=listing(tanks))
        )


def _write_stations(note: NoteBuilder, design: Design) -> None:
    points = design.points
    axis, heads = column(points, "pipe_m"), column(points, "head_m")
    note.heading(Text("Levels and pressures", "Cotes et pressions"), annex=True)
    note.table(
        Text("Levels and pressures at each point", "Cotes et pressions en chaque point"),
        text_column(words.POINT, (p.name or str(number) for number, p in enumerate(points, 1))),
        number_column(words.CHAINAGE, column(points, "chainage_m"), "m", 1),
        number_column(words.GROUND, column(points, "ground_m"), "m"),
        number_column(words.AXIS, axis, "m"),
        number_column(words.HEAD, heads, "m"),
        number_column(words.PRESSURE, heads - axis, "m"),
        number_column(
            Text("Static pressure", "Pression statique"), column(points, "static_m") - axis, "m"
        ),
        number_column("PN", column(points, "pressure_class_bar"), "bar", None),
    )


def _publish(note: NoteBuilder, inputs: ProfileInputs, design: Design) -> None:
    """Where the pipe varies, the single figures are those of its first length."""
    points, first = design.points, design.points[0]
    length = points[-1].chainage_m - first.chainage_m
    travel = np.sum(np.diff(column(points, "chainage_m")) / column(points[:-1], "celerity_m_s"))
    pressures = np.maximum(column(points, "head_m"), column(points, "static_m")) - column(
        points, "pipe_m"
    )
    greatest = Text("Greatest steady pressure", "Pression maximale en régime permanent")
    for path, value, label, unit, decimals in (
        ("flow_l_s", inputs.flow_l_s, words.FLOW, "l/s", 2),
        ("length_m", length, words.LENGTH, "m", 0),
        ("diameter_mm", first.diameter_mm, words.BORE, "mm", 1),
        ("wall_mm", first.wall_mm, words.WALL, "mm", 1),
        ("pressure_class_bar", first.pressure_class_bar, words.CLASS, "bar", None),
        ("velocity_m_s", velocity_of(first.flow_l_s, first.diameter_mm), words.VELOCITY, "m/s", 2),
        ("celerity_m_s", length / travel, words.CELERITY, "m/s", 0),
        ("suction_level_m", inputs.suction_level_m, words.START_LEVEL, "m", 2),
        ("delivery_level_m", inputs.delivery_level_m, words.END_LEVEL, "m", 2),
        (
            "start_static_m",
            first.static_m - first.pipe_m,
            Text("Static pressure at the start", "Pression statique au départ"),
            "m",
            2,
        ),
        (
            "suction_depth_m",
            max(first.ground_m - inputs.suction_level_m, 0),
            Text("Depth of the upstream water level", "Profondeur du plan d'eau amont"),
            "m",
            1,
        ),
        ("max_pressure_m", pressures.max(), greatest, "m", 1),
        (
            "delivered_l_s",
            points[-1].flow_l_s,
            Text("Flow delivered", "Débit à l'arrivée"),
            "l/s",
            2,
        ),
    ):
        note.result(path, value, label, unit, decimals)
    note.result(
        "highest_level_m",
        inputs.suction_level_m + inputs.level_range_m,
        words.HIGHEST_LEVEL,
        "m",
        2,
    )
    note.result("level_range_m", inputs.level_range_m, LEVEL_RANGE, "m", 2)
    volume, share = inputs.daily_volume_m3, points[-1].flow_l_s / inputs.flow_l_s
    label = Text("Mean volume delivered", "Volume moyen à l'arrivée")
    note.result("delivered_m3_d", volume and share * volume, label, "m³/d", 0)
    note.result("mode", inputs.mode, words.MODE)
    note.result("material", first.material, Text("Material", "Matériau"))
    note.result("profile", points, words.PROFILE)
    ends = {"suction_level_m": inputs.suction_level_m, "delivery_level_m": inputs.delivery_level_m}
    kept = {"chainage_m", "ground_m", "head_m", "flow_l_s", "nominal_mm"}
    legs = [
        point.model_dump(include=kept) | {"mode": inputs.mode, "start": point is first, **ends}
        for point in points
    ]
    note.result("legs", legs, Text("Leg of the chain", "Tronçon de la chaîne"))


def _works(inputs: ProfileInputs, design: Design, placed: list[Placed]) -> list[Row]:
    points, rows = design.points, []
    for start, end in pairwise(points):
        if run := end.chainage_m - start.chainage_m:
            rows.append(
                work(
                    "pipe",
                    stretch(start.chainage_m, end.chainage_m),
                    length_m=math.hypot(run, end.pipe_m - start.pipe_m),
                    material=start.material,
                    dn_mm=start.nominal_mm,
                    outside_mm=start.outside_mm,
                    pressure_class_bar=start.pressure_class_bar,
                    start_depth_m=start.ground_m - start.pipe_m + start.diameter_mm / 2000,
                    end_depth_m=end.ground_m - end.pipe_m + start.diameter_mm / 2000,
                )
            )
    chainage = column(points, "chainage_m")
    for item in placed:
        point = points[int(np.searchsorted(chainage, item.chainage_m))]
        if item.kind == "break-pressure-tank":
            volume = max(1, math.ceil(point.flow_l_s * 0.06 * inputs.tank_retention_min))
            rows.append(work(item.kind, item.name, size=volume))
        else:
            rows.append(
                work(
                    item.kind,
                    item.name,
                    dn_mm=item.dn_mm,
                    pressure_class_bar=point.pressure_class_bar,
                )
            )
    if chambers := {item.chainage_m for item in placed if item.kind != "break-pressure-tank"}:
        rows.append(work("valve-chamber", count=len(chambers)))
    if inputs.mode == "gravity" or design.governing is not None:
        inlets = [a for a, b in pairwise(points) if a.chainage_m == b.chainage_m]
        rows += [
            work("control-valve", station(p.chainage_m), dn_mm=p.nominal_mm)
            for p in [*inlets, points[-1]]
        ]
    return rows
