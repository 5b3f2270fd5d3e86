"""Bar screens. One more channel than the flow needs stands by."""

from calcnote import Inputs, Text
from calcnote.expression import GRAVITY, Expr, sqrt, symbol
from treatment.calc import tanks, words
from treatment.calc.ledger import Machine, Structure, Supply
from treatment.calc.sections import Section
from treatment.calc.streams import Influent
from treatment.calc.writer import Writer

NAME = Text("Screens", "Dégrillage")
_FORM = Section(NAME, {"screens": [True]})
_DUTY = Text("Screens on duty", "Grilles en service")
_VELOCITY = Text("Velocity between bars", "Vitesse entre barreaux")
_SCREENINGS = Text("Screenings", "Refus de dégrillage")
_CHANNELS = Text("Screen channels", "Canaux de dégrillage")
_METHOD = Text(
    "The screens pass the greatest flow while partly clogged. One more channel stands by.",
    "Les grilles laissent passer le débit maximal alors qu'elles sont en partie colmatées. Un canal de plus reste en secours.",
)
_LARGEST_SCREEN_M3_H = 4000
_NARROWEST_M, _DEEPEST_M, _CHANNEL_M, _STEP_M = 0.3, 1.5, 5, 0.1
_RAKE_KW, _RAKE_HOURS = 0.75, 4


class ScreenInputs(Inputs):
    screen_gap_mm: float = _FORM.number(
        Text("Gap between bars", "Espacement des barreaux"),
        "mm",
        "e",
        20,
        (6, 60),
        (1, 200),
        shown=True,
    )
    screen_bar_mm: float = _FORM.number(
        Text("Thickness of a bar", "Épaisseur d'un barreau"), "mm", "d", 10, (5, 20), (1, 100)
    )
    screen_velocity_m_s: float = _FORM.number(_VELOCITY, "m/s", "v", 0.8, (0.6, 1.2), (0.1, 3))
    screen_clogging: float = _FORM.number(
        Text("Share clogged", "Degré de colmatage"), "", "c", 0.4, (0.2, 0.6), (0, 0.9)
    )
    screenings_factor: float = _FORM.number(
        Text("Screenings at a 1 cm gap", "Refus pour 1 cm d'espacement"),
        "l/PE/yr",
        "r",
        14,
        (8, 15),
        (0, 100),
    )
    screen_units: int | None = _FORM.units(_DUTY)
    screen_depth_m: float | None = _FORM.dimension(words.DEPTH, "h")
    screen_width_m: float | None = _FORM.dimension(words.WIDTH, "b")


def size(w: Writer, influent: Influent) -> None:
    w.heading(NAME, _METHOD)
    gap, bar = w.take("screen_gap_mm"), w.take("screen_bar_mm")
    velocity, clogging = w.take("screen_velocity_m_s"), w.take("screen_clogging")
    duty = tanks.unit_count(w, "screen_units", influent.flows.wet, _LARGEST_SCREEN_M3_H, 1, _DUTY)
    label = Text("Flow of a screen", "Débit d'une grille")
    flow = w.step("Q_u", influent.flows.wet / (3600 * duty), "m³/s", label)
    label = Text("Open share of the screen", "Fraction libre de la grille")
    free = w.step("a", gap / (gap + bar) * (1 - clogging), "", label, 3)
    area = w.step(
        "A", flow / (velocity * free), "m²", words.AREA_NEEDED, result="screens.needed_m2"
    )
    depth = w.optional("screen_depth_m") or symbol(
        "h", min(tanks.rounded_up(w, sqrt(area), _STEP_M), _DEEPEST_M), "m"
    )
    width = w.optional("screen_width_m") or symbol(
        "b", max(tanks.rounded_up(w, area / depth, _STEP_M), _NARROWEST_M), "m"
    )
    count = round(float(duty)) + 1
    channels = Structure("screens", _CHANNELS, count, float(width), _CHANNEL_M, float(depth))
    tanks.adopt(w, channels)
    found = w.step("v'", flow / (free * width * depth), "m/s", _VELOCITY, 2)
    w.check("screens-velocity", words.of(NAME, _VELOCITY), found, "<=", velocity, words.ENLARGE)
    loss = w.step("h_g", found**2 * (1 - free**2) / (0.7 * 2 * GRAVITY), "m", words.HEAD_LOSS, 3)
    tanks.fall(w, channels, float(loss))
    _screenings(w, influent.equivalents, gap)
    name = Text("Screen rakes", "Dégrilleurs")
    w.ledger.machines.append(
        Machine(
            "screen",
            name,
            count,
            _RAKE_KW,
            float(duty) * _RAKE_KW * _RAKE_HOURS,
            1000 * float(flow),
        )
    )


def _screenings(w: Writer, equivalents: Expr, gap: Expr) -> None:
    formula = w.take("screenings_factor") * equivalents / (365 * gap.to("cm"))
    label = Text("Screenings, with the gap in cm", "Refus de dégrillage, l'espacement étant en cm")
    litres = w.step("R", formula, "l/d", label, 0, result="screens.screenings_l_d")
    w.ledger.supplies.append(Supply("waste", _SCREENINGS, float(litres) / 1000, "m³"))
