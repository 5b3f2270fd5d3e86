"""The `gravity-main` calculation."""

import numpy as np

from calcnote import Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import symbol
from calcnote.figures import Axis, Chart, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.catalogue import CataloguePipe
from hydraulics.calc.headloss import Friction, write_friction, write_pipe_loss
from hydraulics.calc.mains import words
from hydraulics.calc.mains.fields import check_velocities, check_velocity_limits, hand_on
from hydraulics.calc.mains.gravity_sizing import GravityInputs, Leg, Sizing, legs_of, size_leg
from hydraulics.calc.mains.printing import friction_over
from hydraulics.calc.mains.profile_checks import CLEAR_THE_SUMMIT, FULL_BORE
from hydraulics.calc.mains.rows import Size, column, station, stretch, stretches

TITLE = Text("Diameter of a gravity main", "Diamètre d'une adduction gravitaire")
_EXACT = Text("Bore that would use all of the head", "Diamètre théorique consommant la charge")
_ONE_CLASS = Text(
    "Each pipe is taken in the class that the lowest point needs. Where the long profile lightens a class and so widens the bore, more head is left.",
    "Chaque tuyau est pris dans la PN qu'exige le point le plus bas. Là où le profil en long allège la PN et élargit ainsi la section, il reste davantage de charge.",
)


@calculation(
    "gravity-main",
    TITLE,
    Text(
        "The diameter, or two in series, that uses the available head and clears the high points.",
        "Le diamètre, ou deux en série, qui consomme la charge disponible en franchissant les points hauts.",
    ),
    stage="mains",
    key_figure="nominal_mm",
    pace="quick",
    order=21,
)
def gravity_main(inputs: GravityInputs) -> Note:
    check_velocity_limits(inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    sizings = [size_leg(leg) for leg in legs_of(inputs)]
    first, last = sizings[0], sizings[-1]
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    note.given("L", first.leg.whole_m, "m", words.LENGTH, 0)
    for name in ("flow_l_s", "suction_level_m", "delivery_level_m", "residual_head_m", "material"):
        note.input(inputs, name)
    _write_first_pipe(note, write_friction(note, inputs), first)
    _write_pieces(note, sizings)
    left = last.heads(last.leg.chainage)[-1] - inputs.delivery_level_m
    note.given("H_a", left, "m", words.RESIDUAL, 2, result="residual_head_m")
    note.finding(
        Text(
            "The inlet valve has {left} left to dissipate.",
            "Il reste {left} à dissiper dans la vanne d'arrivée.",
        ).format(left=Quantity(left, "m", 2))
    )
    note.add(_chart(inputs, sizings))
    _check(note, inputs, sizings)
    origin = first.leg.chainage[0]
    sizes = [
        Size(
            from_m=start - origin,
            to_m=end - origin,
            material=pipe.material,
            nominal_mm=pipe.nominal_diameter_mm,
            least_class_bar=inputs.least_class_bar,
        )
        for sizing in sizings
        for start, end, pipe in sizing.pieces
    ]
    note.result("nominal_mm", sizes[0].nominal_mm, words.NOMINAL, "mm", 0)
    note.result("diameter_mm", first.pieces[0][2].bore_mm, words.BORE, "mm", 1)
    hand_on(note, inputs, "gravity", inputs.flow_l_s, sizes)
    return note.build()


def _exact_bore_mm(leg: Leg, enough_mm: float) -> float:
    low, high = min(2 * leg.inputs.roughness, 0.01 * enough_mm) + 1e-3, enough_mm
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if leg.lost(middle)[-1] > leg.spare_m else (low, middle)
    return high


def _write_first_pipe(note: NoteBuilder, friction: Friction, sizing: Sizing) -> None:
    leg, (start, end, pipe) = sizing.leg, sizing.pieces[0]
    note.heading(Text("Available head, {leg}", "Charge disponible, {leg}").format(leg=leg.name))
    spare = (
        symbol("Z_1", leg.source_m)
        - symbol("Z_2", leg.outlet_m)
        - symbol("H_r", leg.inputs.residual_head_m)
    )
    head = note.step(
        "H_d", spare, "m", Text("Available head", "Charge disponible"), 2, result="available_head_m"
    )
    exact = _exact_bore_mm(leg, pipe.bore_mm)
    lost = symbol("ΔH", leg.lost(exact)[-1], "m")
    note.solved(
        symbol("D_0", exact, "mm"),
        lost,
        head,
        _EXACT,
        1,
        method=words.BISECTION,
        result="exact_diameter_mm",
    )
    note.heading(pipe.name, sub=True)
    even_until = leg.chainage[1:][leg.flows_l_s == leg.flows_l_s[0]][-1]
    length = note.given("L_1", min(end, even_until) - start, "m", words.LENGTH, 0)
    friction = friction_over(note, friction, length, leg.whole_m)
    bore = note.given("D", pipe.bore_mm, "mm", words.BORE)
    write_pipe_loss(note, friction, symbol("Q", leg.flows_l_s[0], "l/s"), bore, length)


def _write_pieces(note: NoteBuilder, sizings: list[Sizing]) -> None:
    pieces = [(sizing, *piece) for sizing in sizings for piece in sizing.pieces]
    heads = [sizing.heads(np.array([start, end])) for sizing, start, end, _ in pieces]
    note.heading(Text("Diameters adopted", "Diamètres retenus"))
    if len(pieces) > len(sizings):
        small, large = symbol("j_2"), symbol("j_1")
        label = Text(
            "Length of the larger pipe, for total gradients j, unless a high point needs more",
            "Longueur du gros diamètre, pour des pertes unitaires totales j, sauf si un point haut en demande plus",
        )
        note.equation(symbol("L_D"), (small * symbol("L") - symbol("H_d")) / (small - large), label)
    note.table(
        Text("Pipes and heads, from upstream", "Tuyaux et charges, depuis l'amont"),
        text_column(words.CHAINAGES, (stretch(start, end) for _, start, end, _ in pieces)),
        text_column(words.PIPE, (pipe.name for *_, pipe in pieces)),
        number_column(words.LENGTH, (end - start for _, start, end, _ in pieces), "m", 0),
        number_column(
            words.VELOCITY, (s.leg.velocity(pipe, start) for s, start, _, pipe in pieces), "m/s"
        ),
        number_column(words.LOSS, (head[0] - head[1] for head in heads), "m"),
        number_column(
            Text("Head at the end", "Cote piézométrique aval"), (head[1] for head in heads), "m"
        ),
        text_column(Text("Set by", "Critère"), (sizing.reason for sizing, *_ in pieces)),
        remark=_ONE_CLASS if any(_has_wider_class(s.leg, pipe) for s, *_, pipe in pieces) else "",
    )
    for _, start, end, pipe in pieces:
        laid = Text("{pipe} over {length} ({place}).", "{pipe} sur {length} ({place}).")
        note.finding(
            laid.format(
                pipe=pipe.name, length=Quantity(end - start, "m", 0), place=stretch(start, end)
            )
        )


def _has_wider_class(leg: Leg, pipe: CataloguePipe) -> bool:
    return any(
        (other.material, other.nominal_diameter_mm) == (pipe.material, pipe.nominal_diameter_mm)
        and other.pressure_class_bar >= leg.inputs.least_class_bar
        and other.bore_mm > pipe.bore_mm
        for other in leg.inputs.catalogue
    )


def _chart(inputs: GravityInputs, sizings: list[Sizing]) -> Chart:
    places = [np.union1d(s.leg.chainage, [piece[0] for piece in s.pieces]) for s in sizings]
    heads = np.concatenate([sizing.heads(x) for sizing, x in zip(sizings, places, strict=True)])
    series = [
        Series(
            label=words.PIEZOMETRIC_LINE,
            x=np.concatenate(places).tolist(),
            y=heads.tolist(),
            tone="water",
        )
    ]
    if len(inputs.survey) > 1:
        x, ground = (column(inputs.survey, name).tolist() for name in ("chainage_m", "ground_m"))
        series.append(Series(label=words.GROUND, x=x, y=ground, tone="ground"))
    return Chart(
        key="piezometric-line",
        title=words.PIEZOMETRIC_LINE,
        x_axis=Axis(label=words.CHAINAGE, unit="m"),
        y_axis=Axis(label=Text("Level", "Cote"), unit="m"),
        series=series,
    )


def _check(note: NoteBuilder, inputs: GravityInputs, sizings: list[Sizing]) -> None:
    note.heading(words.CHECKS)
    velocities = {
        stretch(start, end): sizing.leg.velocity(pipe, start)
        for sizing in sizings
        for start, end, pipe in sizing.pieces
    }
    check_velocities(note, velocities, inputs.min_velocity_m_s, inputs.max_velocity_m_s)
    part_full = [
        place
        for sizing in sizings
        for place in stretches(
            sizing.leg.chainage, sizing.heads(sizing.leg.chainage) < sizing.leg.crown - 1e-6
        )
    ]
    note.result("free_surface", part_full)
    for leg in (sizing.leg for sizing in sizings):
        if leg.crown[top := int(leg.crown.argmax())] > leg.source_m:
            note.warning(
                Text(
                    "At {place} the pipe stands {height} above the water that feeds it: no diameter will carry the flow. Lay it deeper there, go round, or pump.",
                    "Au PK {place}, la conduite est à {height} au-dessus du plan d'eau qui l'alimente : aucun diamètre ne fera passer le débit. L'y approfondir, contourner, ou refouler.",
                ).format(
                    place=station(leg.chainage[top]),
                    height=Quantity(leg.crown[top] - leg.source_m, "m", 2),
                )
            )
    surveyed = len(inputs.survey) > 1
    remedy = (
        CLEAR_THE_SUMMIT
        if surveyed
        else Text("Link or paste the survey.", "Lier ou coller le levé.")
    )
    note.check_none("free-surface", FULL_BORE, part_full if surveyed else None, remedy=remedy)
