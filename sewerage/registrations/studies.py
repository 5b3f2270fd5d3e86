"""The sewers of the template, and those of Bordj-Bou-Arréridj."""

from calcnote import Text
from projects.language import active_locale
from projects.study.blueprints import Layout, part_of

_NETWORK = Text("Sewer network", "Réseau d'assainissement")
_GROUND_M = {"1a": 941, "1b": 941, "7": 933.5, "15": 926, "14": 916.5, "13": 911.5, "12": 908, "6": 926.5, "8": 923.5, "9": 918.5, "11": 909.5, "2": 936, "3": 933.5, "4": 919, "5": 918.5, "10": 910}  # fmt: skip
# The streets of the water network. The study gives no coordinates: these are made up to fit its lengths.
_XY = {"2": (166, 1357), "3": (100, 1011), "4": (154, 629), "5": (275, 696), "6": (316, 1053), "7": (569, 1327), "8": (546, 1050), "9": (532, 808), "10": (616, 100), "11": (661, 409), "12": (786, 508), "13": (879, 808), "14": (924, 995), "15": (853, 1340), "1a": (332, 1409), "1b": (320, 1401)}  # fmt: skip
_COLUMNS = (
    *("collector", "from", "to", "length_m", "area_ha", "runoff_coefficient"),
    *("diameter_mm", "invert_up_m", "invert_down_m"),
)
_PIPES = (
    ("A", "1a", "7", 264, 14.45, 0.9, 1000, 939.1, 931.6),
    ("A", "7", "15", 284, 8.05, 0.85, 1200, 931.6, 924),
    ("A", "15", "14", 352, 10.25, 0.85, 1200, 924, 914.3),
    ("A", "14", "13", 192, 3.8, 0.9, 1500, 914.3, 909.3),
    ("A", "13", "12", 314, 6.45, 0.85, 1800, 909.3, 905.4),
    ("B", "1b", "6", 360, 7.4, 0.85, 800, 939.3, 924.8),
    ("B", "6", "8", 230, 7.75, 0.9, 1200, 924.8, 921.6),
    ("B", "8", "9", 242, 8.95, 0.9, 1200, 921.6, 916.4),
    ("B", "9", "11", 420, 14.2, 0.2, 1200, 916.4, 907.5),
    ("B", "11", "12", 160, 6.1, 0.15, 1500, 907.5, 905.9),
    ("C", "2", "3", 352, 7.65, 0.2, 600, 934.4, 931.9),
    ("C", "3", "4", 386, 6.05, 0.9, 800, 931.9, 917.2),
    ("C", "4", "5", 138, 7.4, 0.5, 1200, 917.2, 916.5),
    ("C", "5", "10", 686, 9.3, 0.8, 1200, 916.5, 907.9),
    ("C", "10", "11", 312, 7.2, 0.01, 1800, 907.9, 907.2),
)


@part_of("sewerage-plant", order=70)
def sewers(layout: Layout) -> None:
    layout.sheet("rainfall", "rainfall")
    layout.dataset("sewer", "sewer", _NETWORK)
    layout.sheet("sewer-design", "sewer-design", dataset="sewer")
    layout.sheet("sewer-simulation", "sewer-simulation", dataset="sewer")


@part_of("bordj", order=70)
def bordj_sewers(layout: Layout) -> None:
    """Three combined collectors, under the ten-year rain of half an hour."""
    montana = [{"return_period_years": 10, "a": 6.8, "b": -0.6}]
    layout.sheet("rainfall", "rainfall", inputs={"coefficients": montana, "duration_min": 30})
    is_drawn = layout.variant_key == "drawn"
    columns = _COLUMNS if is_drawn else _COLUMNS[:-3]
    content = {
        "law": "bazin",
        "roughness": 0.46,
        "peak_factor": 1.69,
        "material": active_locale().text(Text("Reinforced concrete", "Béton armé")),
        "manholes": [
            {
                "id": name,
                "ground_m": level,
                "x": _XY[name][0],
                "y": _XY[name][1],
                "outfall": name == "12",
            }
            for name, level in _GROUND_M.items()
        ],
        "pipes": [
            {"id": f"{row[1]}-{row[2]}", **dict(zip(columns, row, strict=False))} for row in _PIPES
        ],
    }
    layout.dataset("sewer", "sewer", _NETWORK, content)
    if is_drawn:
        layout.sheet("sewer-check", "sewer-check", dataset="sewer")
    else:
        freedoms = {"intermediate_drops": True, "match_crowns": True, "price_manholes": True}
        layout.sheet("sewer-design", "sewer-design", inputs=freedoms, dataset="sewer")
    layout.sheet("sewer-simulation", "sewer-simulation", dataset="sewer")
    # The collectors meet in a chamber wide enough to calm the flow before the weir.
    chamber = {"inlet_diameter_mm": 2500, "sides": 2}
    layout.sheet("storm-overflow", "storm-overflow", inputs=chamber)
