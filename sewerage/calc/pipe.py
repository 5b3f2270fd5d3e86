"""The `sewer-pipe` calculation: uniform flow in one part-full pipe."""

import numpy as np

from calcnote import (
    InputError,
    Inputs,
    Note,
    NoteBuilder,
    Quantity,
    Text,
    calculation,
    field,
    from_rule,
)
from calcnote.expression import symbol
from calcnote.figures import Axis, Chart, Marker, Series
from sewerage.calc import integrity, model, rules
from sewerage.calc.note import uniform, words
from sewerage.calc.sections import SHAPE_CODES, Sections
from sewerage.calc.structures.fields import number
from sewerage.calc.uniform import Conduits, roughness_or_usual

TITLE = Text("Part-full pipe", "Conduite à surface libre")
_FLAT = ("rectangular", "trapezoidal")


class PipeInputs(Inputs):
    flow_l_s: float = number("Flow", "Débit", "l/s", "Q", (0.001, 1e7), initial=300)
    slope: float = number("Slope", "Pente", "m/m", "I", (1e-6, 2), initial=0.005)
    shape: model.Shape = field(Text("Shape", "Forme"), default="circular", choices=model.SHAPES)
    diameter_mm: float = number(
        "Diameter or height", "Diamètre ou hauteur", "mm", "D", (10, 50_000), initial=600
    )
    width_mm: float | None = number(
        "Bottom width",
        "Largeur au radier",
        "mm",
        "B",
        (10, 1e6),
        default=None,
        when={"shape": _FLAT},
    )
    side_slope: float = number(
        "Side slope (H/V)",
        "Fruit des berges (H/V)",
        "",
        "m",
        (0, 100),
        default=1.0,
        when={"shape": _FLAT[1:]},
    )
    law: model.Law = model.law_field()
    roughness: float | None = model.roughness_field(help=model.USUAL_ROUGHNESS)
    max_filling: float = from_rule(rules.MAX_FILLING)
    max_velocity_m_s: float = from_rule(rules.MAX_VELOCITY)


def _conduits(inputs: PipeInputs, count: int = 1) -> Conduits:
    row = (
        SHAPE_CODES[inputs.shape],
        inputs.diameter_mm / 1000,
        (inputs.width_mm or 0) / 1000,
        inputs.side_slope * (inputs.shape == "trapezoidal"),
        roughness_or_usual(inputs.law, inputs.roughness),
    )
    return Conduits(inputs.law, Sections(*np.tile(row, (count, 1)).T))


@calculation(
    "sewer-pipe",
    TITLE,
    Text(
        "Capacity, depth and velocity in a circular, egg-shaped or rectangular pipe, or a channel.",
        "Capacité, hauteur d'eau et vitesse d'une conduite circulaire, d'un ovoïde, d'un dalot ou d'un canal.",
    ),
    stage="sewers",
    key_figure="full_flow_l_s",
    order=90,
)
def sewer_pipe(inputs: PipeInputs) -> Note:
    integrity.refuse(integrity.roughness_problems(inputs.law, inputs.roughness, "roughness"))
    if inputs.shape in _FLAT and inputs.width_mm is None:
        raise InputError(
            Text("This shape needs its width.", "Cette forme demande sa largeur."), field="width_mm"
        )
    note, conduit = NoteBuilder(TITLE), _conduits(inputs)
    note.heading(words.ASSUMPTIONS)
    flow, slope = note.input(inputs, "flow_l_s"), note.input(inputs, "slope")
    for name in ("shape", "diameter_mm", "width_mm", "side_slope")[
        : {"rectangular": 3, "trapezoidal": 4}.get(inputs.shape, 2)
    ]:
        note.input(inputs, name)
    uniform.write_roughness(note, inputs.law, float(conduit.sections.roughness[0]))
    note.heading(Text("Uniform flow", "Écoulement uniforme"))
    full = uniform.write_full_section(note, conduit, slope)
    found = conduit.normal(np.array([inputs.flow_l_s / 1000]), np.array([inputs.slope]))
    filling, velocity = (float(values[0]) for values in found)
    if filling < 1:
        uniform.write_part_full(note, conduit, slope, flow, filling)
    note.result(
        "full_flow_l_s", full, Text("Flow at full section", "Débit à pleine section"), decimals=1
    )
    note.result("filling", filling, words.FILLING, decimals=2)
    note.result("velocity_m_s", velocity, words.VELOCITY, "m/s", 2)
    sentence = Text(
        "The pipe can carry {full}. It runs at {filling} of its height, at {velocity}.",
        "La conduite peut écouler {full}. Elle est remplie à {filling}, et l'eau y circule à {velocity}.",
    )
    if filling >= 1:
        sentence = Text(
            "The pipe can carry only {full}: it runs under pressure, at {velocity}.",
            "La conduite ne peut écouler que {full} : elle se met en charge, et l'eau y circule à {velocity}.",
        )
    note.finding(
        sentence.format(
            full=words.flow(float(full)),
            filling=Quantity(100 * filling, "%", 0),
            velocity=Quantity(velocity, "m/s", 2),
        )
    )
    note.add(_chart(inputs, filling))
    note.heading(words.CHECKS)
    enlarge = Text("Enlarge or steepen the pipe.", "Augmenter la section ou la pente.")
    note.check("capacity", Text("Capacity", "Capacité"), flow, "<=", full, remedy=enlarge)
    note.check(
        "filling", words.FILLING, symbol("y", filling), "<=", inputs.max_filling, remedy=enlarge
    )
    flatten = Text("Flatten the pipe.", "Réduire la pente.")
    note.check(
        "velocity",
        words.VELOCITY,
        symbol("V", velocity, "m/s"),
        "<=",
        inputs.max_velocity_m_s,
        remedy=flatten,
    )
    return note.build()


def _chart(inputs: PipeInputs, filling: float) -> Chart:
    fillings = np.append(np.linspace(0.01, 1, 67), filling)
    conduits = _conduits(inputs, len(fillings))
    speeds = conduits.velocity(fillings, np.full(len(fillings), inputs.slope))
    flows = speeds * conduits.sections.wetted(fillings)[0]
    curves = ((Text("Q/Qf", "Q/Qps"), flows), (Text("V/Vf", "V/Vps"), speeds))
    return Chart(
        title=Text("Flow and velocity by filling", "Débit et vitesse selon le remplissage"),
        x_axis=Axis(label=Text("Ratio to the full section", "Rapport à la pleine section")),
        y_axis=Axis(label=words.FILLING),
        series=[
            Series(label=label, x=(v[:-1] / v[-2]).tolist(), y=fillings[:-1].tolist())
            for label, v in curves
        ],
        markers=[Marker(x=flows[-1] / flows[-2], y=filling, label=words.FLOW)],
    )
