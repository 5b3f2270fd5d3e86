"""The `pressure-test` calculation: test sections, their pressures and allowed losses (EN 805)."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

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
from calcnote.expression import PI, Expr, minimum, symbol
from calcnote.tables import number_column, text_column
from hydraulics.calc.counting import counted
from hydraulics.calc.mains import rules, words
from hydraulics.calc.mains.drawing import along, check_extent, warn_if_parted
from hydraulics.calc.mains.fields import envelope_field, laid_profile_field
from hydraulics.calc.mains.laying import Floats
from hydraulics.calc.mains.printing import keyed
from hydraulics.calc.mains.rows import (
    METRES_PER_BAR,
    EnvelopePoint,
    LaidPoint,
    check_order,
    column,
    station,
    stretch,
)
from hydraulics.calc.mains.thrust import THRUSTS, Thrust
from hydraulics.calc.mains.walls import WALL_MODULUS_GPA, WATER_MODULUS_GPA

TITLE = Text("Pressure test", "Épreuve en tranchée")
_TEST_PRESSURE = Text("Test pressure", "Pression d'épreuve")
_ALLOWED_LOSS = Text("Allowed loss", "Perte d'eau admissible")
_WELDED = ("pe100", "steel")


class PressureTestInputs(Inputs):
    profile: list[LaidPoint] = laid_profile_field()
    envelope: list[EnvelopePoint] = envelope_field()
    section_m: float = field(
        Text("Longest test section", "Longueur maximale d'un tronçon"),
        "m",
        default=2000,
        ge=50,
        le=1e6,
    )
    pressure_drop_kpa: float = field(
        Text("Allowed fall of pressure", "Chute de pression admissible"),
        "kPa",
        default=20,
        gt=0,
        le=1000,
        symbol="Δp",
    )
    surge_allowance_bar: float = from_rule(rules.SURGE_ALLOWANCE)
    joint_angle_deg: float = field(
        Text("Deflection that the joints take", "Déviation reprise par les joints"),
        "°",
        default=4,
        ge=0.1,
        le=90,
        help=Text(
            "A sharper change of direction takes a bend and a thrust block.",
            "Au-delà, le changement de direction demande un coude et une butée.",
        ),
    )


@dataclass(frozen=True)
class Section:
    """`head_m` is the level of the water under test; `governing` is the point that sets it."""

    points: Sequence[LaidPoint]
    head_m: float
    governing: int
    design_bars: Floats

    @property
    def name(self) -> str:
        return stretch(self.points[0].chainage_m, self.points[-1].chainage_m)

    @property
    def length_m(self) -> float:
        return self.points[-1].chainage_m - self.points[0].chainage_m

    @property
    def bars(self) -> Floats:
        return (self.head_m - column(self.points, "pipe_m")) / METRES_PER_BAR


def required_pressure(design: Expr, surge_computed: bool) -> Expr:
    return design + 1 if surge_computed else minimum(1.5 * design, design + 5)


def allowed_test_bar(pipe: LaidPoint) -> float:
    """1.5 times the class; ductile iron is also held to its PEA of EN 545, 1.2·PFA + 5."""
    bar = pipe.pressure_class_bar
    return min(1.5 * bar, 1.2 * bar + 5) if pipe.material == "ductile-iron" else 1.5 * bar


@calculation(
    "pressure-test",
    TITLE,
    Text(
        "Test sections, with the pressure to apply and the water that each may lose.",
        "Tronçons d'épreuve, avec la pression à appliquer et la perte d'eau admissible de chacun.",
    ),
    stage="surge",
    key_figure="test_pressure_bar",
    pace="quick",
    order=60,
)
def pressure_test(inputs: PressureTestInputs) -> Note:
    check_order(inputs.profile, "profile", tanks=True)
    check_extent(inputs.profile, inputs.envelope)
    sections = _sections(inputs)
    worst = max(sections, key=lambda section: section.bars.max())
    note = NoteBuilder(TITLE)
    with keyed(note, "worked-section"):
        _write_worked(note, inputs, worst)
    warn_if_parted(note, inputs.profile, inputs.envelope)
    _write_sections(note, inputs, sections)
    highest = float(worst.bars.max())
    note.result("test_pressure_bar", highest, _TEST_PRESSURE, "bar", 1)
    note.result("thrusts", _thrusts(inputs, sections), THRUSTS)
    note.finding(
        Text(
            "The main is tested in {count}, at up to {pressure}.",
            "La conduite est éprouvée en {count}, jusqu'à {pressure}.",
        ).format(
            count=counted(len(sections), "section{s}", "tronçon{s}"),
            pressure=Quantity(highest, "bar", 1),
        )
    )
    if any(point.material == "pe100" for point in inputs.profile):
        note.paragraph(
            Text(
                "Polyethylene creeps: test it by the procedure for viscoelastic pipes, after a relaxation phase.",
                "Le polyéthylène flue : l'éprouver selon la procédure des tubes viscoélastiques, après une phase de relaxation.",
            )
        )
    return note.build()


def _write_worked(note: NoteBuilder, inputs: PressureTestInputs, worst: Section) -> None:
    note.heading(
        Text("Section at the highest pressure, {name}", "Tronçon le plus sollicité, {name}").format(
            name=worst.name
        )
    )
    computed = Text(
        "Design pressure, with the computed surge",
        "Pression maximale de calcul, coup de bélier calculé",
    )
    allowed = Text(
        "Design pressure, with the surge allowance",
        "Pression maximale de calcul, coup de bélier forfaitaire",
    )
    place = Text("At {place}", "Au PK {place}").format(
        place=station(worst.points[worst.governing].chainage_m)
    )
    design = note.given(
        "MDP",
        worst.design_bars[worst.governing],
        "bar",
        computed if inputs.envelope else allowed,
        2,
        source=place,
    )
    drop = note.input(inputs, "pressure_drop_kpa")
    test = note.step(
        "STP",
        required_pressure(design, bool(inputs.envelope)),
        "bar",
        _TEST_PRESSURE,
        2,
        source="EN 805",
    )
    if below := worst.points[worst.governing].pipe_m - min(p.pipe_m for p in worst.points):
        label = Text("At the lowest point of the section", "Au point bas du tronçon")
        note.step(
            "p_b", test + symbol("Δz", below, "m") / round(METRES_PER_BAR, 3), "bar", label, 2
        )
    volume, loss = _volume_and_loss(worst, drop)
    note.step("V", volume, "m³", Text("Volume of the section", "Volume du tronçon"))
    note.step("ΔV_max", loss, "m³", _ALLOWED_LOSS, 2, to="l", source="EN 805")


def _even_cuts(points: Sequence[LaidPoint], longest_m: float) -> list[tuple[int, int]]:
    """Each length of one pipe, in as few sections as `longest_m` allows and as even as can be."""

    def evened(first: int, last: int) -> list[tuple[int, int]]:
        run = points[first : last + 1]
        fewest, lengths = len(_cuts(run, longest_m)), range(math.floor(longest_m))
        at = bisect_left(lengths, True, key=lambda length: len(_cuts(run, length)) <= fewest)
        return [(first + a, first + b) for a, b in _cuts(run, min(at, longest_m))]

    return [cut for first, last in _cuts(points, math.inf) for cut in evened(first, last)]


def _cuts(points: Sequence[LaidPoint], longest_m: float) -> list[tuple[int, int]]:
    """A section has one pipe, and ends at a tank."""
    cuts, first = [], 0
    for at in range(1, len(points)):
        here, start = points[at], points[first]
        if here.chainage_m == start.chainage_m:
            first = at
            continue
        after = points[min(at + 1, len(points) - 1)]
        is_long = after.chainage_m - start.chainage_m > longest_m
        if after.chainage_m == here.chainage_m or is_long or here.pipe != start.pipe:
            cuts.append((first, at))
            first = at
    return cuts


def _sections(inputs: PressureTestInputs) -> list[Section]:
    points = inputs.profile
    axis = column(points, "pipe_m")
    heads = np.maximum(column(points, "head_m"), column(points, "static_m"))
    if inputs.envelope:
        heads = np.maximum(heads, along(inputs.envelope, "max_head_m", points))
    design = np.maximum(heads - axis, 0) / METRES_PER_BAR + (
        0 if inputs.envelope else inputs.surge_allowance_bar
    )
    if design.max() > 1000:
        raise InputError(
            Text(
                "The profile's pressures are over 1000 bar.",
                "Les pressions du profil dépassent 1000 bar.",
            ),
            field="profile",
        )
    tests = [float(required_pressure(symbol("MDP", bar), bool(inputs.envelope))) for bar in design]
    levels = axis + METRES_PER_BAR * np.array(tests)
    sections = []
    for first, last in _even_cuts(points, inputs.section_m):
        at = int(levels[first : last + 1].argmax())
        sections.append(
            Section(points[first : last + 1], levels[first + at], at, design[first : last + 1])
        )
    return sections


def _volume_and_loss(section: Section, drop: Expr) -> tuple[Expr, Expr]:
    pipe = section.points[0]
    bore, wall = symbol("D", pipe.diameter_mm / 1000, "m"), symbol("e", pipe.wall_mm / 1000, "m")
    volume = PI * bore**2 / 4 * symbol("L", section.length_m, "m")
    water = symbol("E_W", WATER_MODULUS_GPA, "GPa").to("kPa")
    modulus = symbol("E_R", WALL_MODULUS_GPA[pipe.material], "GPa").to("kPa")
    return volume, 1.2 * symbol("V", volume.value, "m³") * drop * (
        1 / water + bore / (wall * modulus)
    )


def _write_sections(note: NoteBuilder, inputs: PressureTestInputs, sections: list[Section]) -> None:
    drop = symbol("Δp", inputs.pressure_drop_kpa, "kPa")
    losses = [1000 * float(_volume_and_loss(section, drop)[1]) for section in sections]
    bars = [float(section.bars.max()) for section in sections]
    note.heading(Text("Test sections", "Tronçons d'épreuve"))
    note.table(
        Text("Pressures and losses by section", "Pressions et pertes par tronçon"),
        text_column(words.CHAINAGES, (section.name for section in sections)),
        text_column(words.PIPE, (section.points[0].pipe_name for section in sections)),
        number_column(words.LENGTH, (section.length_m for section in sections), "m", 0),
        number_column("MDP", (section.design_bars.max() for section in sections), "bar", 1),
        number_column(Text("Test pressure, lowest point", "Épreuve au point bas"), bars, "bar", 1),
        number_column(
            Text("Test pressure, highest point", "Épreuve au point haut"),
            (s.bars.min() for s in sections),
            "bar",
            1,
        ),
        number_column(_ALLOWED_LOSS, losses, "l", 1),
        remark=Text(
            "MDP: the section's highest design pressure. Each point bears at least its own test pressure. The loss is that allowed for a fall of {drop}.",
            "MDP : plus forte pression de calcul du tronçon. Chaque point subit au moins sa propre pression d'épreuve. La perte est celle admise pour une chute de {drop}.",
        ).format(drop=Quantity(inputs.pressure_drop_kpa, "kPa")),
    )
    rows = zip(sections, bars, losses, strict=True)
    note.result(
        "sections",
        [
            {"name": s.name, "test_pressure_bar": bar, "allowed_loss_l": loss}
            for s, bar, loss in rows
        ],
    )
    note.check_each(
        "test-pressure",
        Text(
            "Test pressure within what the pipe allows",
            "Pression d'épreuve admissible pour le tuyau",
        ),
        {section.name: bar for section, bar in zip(sections, bars, strict=True)},
        "<=",
        {s.name: allowed_test_bar(s.points[0]) for s in sections},
        "bar",
        remedy=Text(
            "Shorten the sections, or take a heavier class.",
            "Raccourcir les tronçons, ou prendre une PN supérieure.",
        ),
    )


def _thrusts(inputs: PressureTestInputs, sections: list[Section]) -> list[Thrust]:
    """The bends and tapers of jointed pipes. Welded ones carry their own thrust."""
    bars: dict[float, float] = {}
    for section in sections:
        for point, bar in zip(section.points, section.bars.tolist(), strict=True):
            bars[point.chainage_m] = max(bar, bars.get(point.chainage_m, 0))
    points, thrusts = inputs.profile, []
    for before, here, after in zip(points, points[1:], points[2:], strict=False):
        if {before.material, here.material} <= {*_WELDED} or here.chainage_m in (
            before.chainage_m,
            after.chainage_m,
        ):
            continue
        slopes = [
            math.atan2(b.pipe_m - a.pipe_m, b.chainage_m - a.chainage_m)
            for a, b in ((before, here), (here, after))
        ]
        crest, turn = math.degrees(slopes[0] - slopes[1]), abs(here.angle_deg or 0)
        small, large = sorted((before.outside_mm, here.outside_mm))
        shared = {
            "name": station(here.chainage_m),
            "diameter_mm": large,
            "nominal_mm": max(before.nominal_mm, here.nominal_mm),
            "pressure_bar": bars[here.chainage_m],
            "depth_m": max(here.ground_m - here.pipe_m, 0.1),
        }
        if math.hypot(crest, turn) > inputs.joint_angle_deg:
            thrusts.append(
                Thrust.model_validate(
                    shared | {"kind": "bend", "angle_deg": turn, "crest_deg": crest}
                )
            )
        if large > small:
            thrusts.append(
                Thrust.model_validate(shared | {"kind": "taper", "other_diameter_mm": small})
            )
    return thrusts
