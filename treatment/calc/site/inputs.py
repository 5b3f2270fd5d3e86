"""The site's levels, and how dimensions are rounded."""

from calcnote import Inputs, Text
from treatment.calc.influent import from_sewers
from treatment.calc.sections import Section

_FORM = Section(Text("Site and levels", "Site et niveaux"))
_LEVELS = (-500, 9000)
INVERT = Text("Invert of the incoming sewer", "Fil d'eau d'arrivée")
GROUND = Text("Ground level", "Cote du terrain")
RIVER = Text("High water at the outlet", "Plus hautes eaux à l'exutoire")


class SiteInputs(Inputs):
    inlet_invert_m: float | None = _FORM.number(
        INVERT,
        "m",
        "Z_a",
        None,
        None,
        _LEVELS,
        shown=True,
        link=["storm-overflow:invert_m", *from_sewers("invert_m")],
    )
    ground_level_m: float | None = _FORM.number(
        GROUND, "m", "Z_0", None, None, _LEVELS, shown=True, link=from_sewers("ground_m")
    )
    outlet_level_m: float | None = _FORM.number(RIVER, "m", "Z_r", None, None, _LEVELS, shown=True)
    free_fall_m: float = _FORM.number(
        Text("Free fall below a weir", "Dénoyage des déversoirs"),
        "m",
        "h_d",
        0.15,
        (0.05, 0.4),
        (0, 3),
    )
    link_loss_m: float = _FORM.number(
        Text("Loss between two structures", "Perte entre deux ouvrages"),
        "m",
        "h_l",
        0.2,
        (0.05, 0.6),
        (0, 5),
    )
    road_width_m: float = _FORM.number(
        Text("Width of the roads", "Largeur des voiries"), "m", "l_v", 6, (4, 15), (1, 50)
    )
    dimension_step_m: float = _FORM.number(
        Text("Round dimensions up to", "Pas d'arrondi des dimensions"),
        "m",
        "p",
        0.5,
        None,
        (0.01, 5),
    )
    auxiliary_percent: float = _FORM.number(
        Text("Lighting and other uses", "Éclairage et auxiliaires"),
        "%",
        "a_x",
        10,
        (3, 25),
        (0, 100),
    )
