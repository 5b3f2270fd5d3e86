"""Power, and the standard motor that gives it."""

from calcnote import NoteBuilder, Text
from calcnote.expression import GRAVITY, Expr, symbol
from hydraulics.calc.mains.walls import DENSITY
from hydraulics.calc.pumps import words

# The preferred outputs of IEC 60072, continued by the R20 series.
RATINGS_KW = (
    *(0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90),
    *(110, 132, 160, 200, 250, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900, 1000, 1120),
    *(1250, 1400, 1600, 1800, 2000, 2240, 2500, 2800, 3150, 3550, 4000, 4500, 5000),
)
DRIVE_EFFICIENCY = 0.97  # of a frequency converter near full load


def power_formula(flow: Expr, head: Expr, efficiency: Expr) -> Expr:
    """In kW."""
    return DENSITY * GRAVITY * flow.to("m³/s") * head / (1000 * efficiency)


def energy_formula(head: Expr, efficiency: Expr) -> Expr:
    """In kWh/m³."""
    return DENSITY * GRAVITY * head / (3_600_000 * efficiency)


def power_kw(flow_l_s: float, head_m: float, efficiency: float) -> float:
    return float(DENSITY) * float(GRAVITY) * flow_l_s * head_m / (1e6 * efficiency)


def motor_margin(shaft_kw: float) -> float:
    """Small motors take a wider reserve, their pumps' tolerances being wider."""
    return 1.2 if shaft_kw <= 7.5 else 1.15 if shaft_kw <= 40 else 1.1


def next_size(needed: float, sizes: tuple[float, ...]) -> float:
    """Past the largest standard size, a machine is built for the need."""
    return next((size for size in sizes if size >= needed * (1 - 1e-9)), needed)


def motor_rating(shaft_kw: float) -> float:
    return next_size(shaft_kw * motor_margin(shaft_kw), RATINGS_KW)


def typical_motor_efficiency(rating_kw: float, kind: str) -> float:
    """An estimate: 91 % at 11 kW and 95 % at 110 kW in air; 82 and 88 % for a borehole motor."""
    loss = 0.28 * rating_kw**-0.18 if kind == "borehole" else 0.17 * rating_kw**-0.27
    return round(min(1 - loss, 0.965), 3)


def write_motor(note: NoteBuilder, shaft_power: Expr) -> Expr:
    """Print the reserve over a shaft power in kW, and the rating adopted."""
    margin = symbol("k", motor_margin(float(shaft_power)))
    note.step(
        "P_min",
        margin * shaft_power,
        "kW",
        Text("Least motor rating", "Puissance minimale du moteur"),
        2,
        source=Text(
            "Reserve of 20 % up to 7.5 kW, 15 % up to 40 kW, 10 % above",
            "Réserve de 20 % jusqu'à 7,5 kW, 15 % jusqu'à 40 kW, 10 % au-delà",
        ),
    )
    standard = Text("Next standard rating", "Puissance normalisée supérieure")
    return note.given("P_n", motor_rating(float(shaft_power)), "kW", words.MOTOR, source=standard)
