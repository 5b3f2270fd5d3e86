"""The layers of a drawing, each with its usual pen."""

from dataclasses import dataclass

from calcnote.figures import Dash, Series, Tone
from calcnote.text import Text
from reports.palette import INK, MUTED, RULE, TONES

RED = "#c8201a"
WHITE = "#ffffff"
# Lengths on paper of a stroke and of the gap after it, in mm.
DASHES: dict[Dash, tuple[float, ...]] = {"solid": (), "dashed": (3, 1.5), "dotted": (0.6, 0.9)}


@dataclass(frozen=True)
class Layer:
    name: Text  # capitals without accents, which every CAD program takes
    colour: str = INK
    weight: float = 0.18  # mm, from the ISO 128 series


EDGE = Layer(Text("PAPER-EDGE", "BORD-DE-FEUILLE"), RULE, 0.13)  # never printed
FRAME = Layer(Text("FRAME", "CADRE"), weight=0.5)
TITLE_BLOCK = Layer(Text("TITLE-BLOCK", "CARTOUCHE"), weight=0.25)
STATUS = Layer(Text("STATUS", "STATUT"), RED, 0.35)
LEGEND = Layer(Text("LEGEND", "LEGENDE"))
NOTES = Layer(Text("TEXT", "TEXTES"))
JOINS = Layer(Text("MATCH-LINES", "RACCORDS"), MUTED, 0.35)
GRID = Layer(Text("GRID", "CARROYAGE"), MUTED, 0.13)
BANDS = Layer(Text("BANDS", "BANDEAU"))
FIGURES = Layer(Text("BAND-FIGURES", "BANDEAU-VALEURS"))
DATUM = Layer(Text("DATUM", "PLAN-DE-COMPARAISON"), weight=0.25)
STATIONS = Layer(Text("STATION-LINES", "LIGNES-DE-RAPPEL"), RULE, 0.13)
GROUND = Layer(Text("GROUND", "TERRAIN-NATUREL"), TONES["ground"], 0.35)
PROJECT = Layer(Text("PIPE-PROFILE", "PROJET"), RED, 0.5)
WATER = Layer(Text("WATER-LINES", "LIGNES-D-EAU"), TONES["water"], 0.25)
STATIC = Layer(Text("STATIC-LINE", "LIGNE-STATIQUE"), TONES["muted"], 0.25)
LIMITS = Layer(Text("LIMITS", "LIMITES"), "#8a4f9e", 0.25)
SURGE = Layer(Text("HIGHEST-HEAD", "SURPRESSIONS"), "#ee7f22", 0.25)  # brown is for the ground
ENVELOPES = Layer(Text("OTHER-LINES", "AUTRES-LIGNES"), TONES["green"], 0.25)
MANHOLES = Layer(Text("MANHOLES", "REGARDS"), weight=0.25)
STRUCTURES = Layer(Text("STRUCTURES", "OUVRAGES"), weight=0.35)
PIPES = Layer(Text("PIPES", "CONDUITES"), TONES["water"], 0.7)
ARROWS = Layer(Text("FLOW-ARROWS", "SENS-ECOULEMENT"), TONES["water"])
NODES = Layer(Text("NODES", "NOEUDS"))
NODE_LABELS = Layer(Text("NODE-LABELS", "NOEUDS-TEXTES"))
PIPE_LABELS = Layer(Text("PIPE-LABELS", "CONDUITES-TEXTES"))
DIMENSIONS = Layer(Text("DIMENSIONS", "COTATION"))

_OF_TONE: dict[Tone, Layer] = {
    "ground": GROUND,
    "pipe": PROJECT,
    "water": WATER,
    "muted": STATIC,
    "limit": LIMITS,
}


def of_line(series: Series) -> Layer:
    """Red lines are limits when broken, such as a pressure class, and else the highest heads."""
    if series.tone == "limit" and series.dash == "solid":
        return SURGE
    return _OF_TONE.get(series.tone, ENVELOPES)
