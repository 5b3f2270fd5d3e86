"""A sewer network as it is stored: manholes, pipes, catchments, and what they share."""

from typing import Any, Literal

from calcnote import Inputs, Text, field, headers
from hydraulics.calc.network.model import columns
from hydraulics.calc.network.model.columns import identifier, level, number, reference
from hydraulics.calc.network.model.links import Vertices

MOST_ROWS = 20_000

System = Literal["combined", "foul", "storm", "pseudo-separate"]
Law = Literal["strickler", "manning", "bazin", "colebrook"]
Shape = Literal["circular", "egg", "rectangular", "trapezoidal"]
Concentration = Literal["entry", "kirpich", "giandotti", "passini", "ventura"]
Elongation = Literal["0.84b/u", "0.7b"]

SYSTEMS = {
    "combined": Text("Combined", "Unitaire"),
    "foul": Text("Separate: wastewater", "Séparatif : eaux usées"),
    "storm": Text("Separate: storm water", "Séparatif : eaux pluviales"),
    "pseudo-separate": Text("Pseudo-separate", "Pseudo-séparatif"),
}
LAWS = {
    "strickler": Text("Manning-Strickler (K)", "Manning-Strickler (K)"),
    "manning": Text("Manning (n)", "Manning (n)"),
    "bazin": Text("Bazin (γ)", "Bazin (γ)"),
    "colebrook": Text("Colebrook (k in mm)", "Colebrook (k en mm)"),
}
SHAPES = {
    "circular": Text("Circular", "Circulaire"),
    "egg": Text("Egg-shaped", "Ovoïde"),
    "rectangular": Text("Rectangular", "Dalot rectangulaire"),
    "trapezoidal": Text("Open channel", "Canal à ciel ouvert"),
}
STORM_METHODS = {
    "rational": Text("Rational, fixed intensity", "Rationnelle, intensité fixe"),
    "rational-time": Text("Rational, accumulated times", "Rationnelle, temps cumulés"),
    "caquot": Text("Caquot", "Superficielle de Caquot"),
}
CONCENTRATIONS = {
    "entry": Text("Entry time alone", "Temps d'entrée seul"),
    **{name.lower(): Text(name, name) for name in ("Kirpich", "Giandotti", "Passini", "Ventura")},
}
ELONGATIONS = {
    "0.84b/u": Text("m = (M/2)^(0.84 b/u)", "m = (M/2)^(0,84 b/u)"),
    "0.7b": Text("m = (M/2)^(0.7 b)", "m = (M/2)^(0,7 b)"),
}
_HYDRAULICS = Text("Hydraulics", "Hydraulique")
STORM_WATER = Text("Storm water", "Eaux pluviales")
WASTEWATER = Text("Wastewater", "Eaux usées")


def _flow(label: Text, **options: Any) -> Any:
    return field(label, "l/s", ge=0, le=1e7, **options)


def _area() -> Any:
    names = ("area", "surface", "superficie", "a", "surface du bassin d'apport")
    return field(Text("Area", "Surface"), "ha", default=0.0, ge=0, le=1e6, headers=names)


def _runoff() -> Any:
    label = Text("Runoff coefficient", "Coefficient de ruissellement")
    return field(
        label,
        default=None,
        ge=0,
        le=1,
        headers=("c", "cr", "coeff de ruissellement", "coef ruissellement"),
    )


def _flag(en: str, fr: str, **presentation: Any) -> Any:
    return field(Text(en, fr), default=False, **presentation)


def law_field(**presentation: Any) -> Any:
    label = Text("Flow formula", "Formule d'écoulement")
    return field(label, default="strickler", choices=LAWS, **presentation)


def roughness_field(**presentation: Any) -> Any:
    return field(Text("Roughness", "Rugosité"), default=None, ge=0, le=1000, **presentation)


def elongation_field(**presentation: Any) -> Any:
    label = Text("Correction for elongation", "Correction d'allongement")
    return field(label, default="0.84b/u", choices=ELONGATIONS, **presentation)


USUAL_ROUGHNESS = Text(
    "If empty: K = 75, n = 0.013, γ = 0.46 or k = 1.5 mm.",
    "À défaut : K = 75, n = 0,013, γ = 0,46 ou k = 1,5 mm.",
)


class Manhole(Inputs):
    id: str = identifier("manhole", "regard", "n° regard", "node", "nœud")
    ground_m: float | None = level(
        Text("Ground level", "Cote du terrain"),
        default=None,
        headers=(*headers.GROUND, "tampon", "cote tampon", "rim", "rim elevation"),
    )
    x: float | None = number(Text("X", "X"), default=None, headers=headers.X)
    y: float | None = number(Text("Y", "Y"), default=None, headers=headers.Y)
    outfall: bool = _flag(
        "Outfall",
        "Exutoire",
        help=Text(
            "If none is ticked, every manhole that no pipe leaves is an outfall.",
            "Si aucun n'est coché, tout regard d'où ne part aucune conduite est un exutoire.",
        ),
    )
    lift: bool = _flag("Lift station", "Poste de relevage", advanced=True)
    min_invert_m: float | None = level(
        Text("Lowest invert allowed", "Fil d'eau le plus bas admis"), default=None, advanced=True
    )
    min_depth_m: float | None = field(
        Text("Least depth", "Profondeur minimale"), "m", default=None, ge=0, le=100, advanced=True
    )
    description: str = columns.description()


class Pipe(Inputs):
    """Its own area and wastewater enter at its upstream end."""

    id: str = identifier(*headers.PIPE)
    from_node: str = reference(
        Text("From", "Regard amont"),
        "manholes",
        alias="from",
        headers=(*headers.FROM, "regard de départ"),
    )
    to_node: str = reference(
        Text("To", "Regard aval"),
        "manholes",
        alias="to",
        headers=(*headers.TO, "regard d'arrivée"),
    )
    length_m: float = field(
        Text("Length", "Longueur"), "m", ge=0.01, le=1e5, headers=headers.LENGTH
    )
    area_ha: float = _area()
    runoff_coefficient: float | None = _runoff()
    wastewater_l_s: float | None = _flow(
        Text("Peak wastewater", "Eaux usées de pointe"),
        default=None,
        help=Text(
            "Replaces this pipe's share of the town's consumption.",
            "Remplace la part de ce tronçon dans la consommation de l'agglomération.",
        ),
        headers=("wastewater", "eaux usées", "débit d'eau usée", "qeu"),
    )
    diameter_mm: float | None = field(
        Text("Diameter or height", "Diamètre ou hauteur"),
        "mm",
        default=None,
        ge=10,
        le=50_000,
        headers=("diameter", "diamètre", "d", "dn", "ø", "height", "hauteur"),
    )
    invert_up_m: float | None = level(
        Text("Upstream invert", "Fil d'eau amont"),
        default=None,
        headers=("radier amont", "cote radier amont", "fe amont", "cote fil d'eau amont"),
    )
    invert_down_m: float | None = level(
        Text("Downstream invert", "Fil d'eau aval"),
        default=None,
        headers=("radier aval", "cote radier aval", "fe aval", "cote fil d'eau aval"),
    )
    locked: Literal["none", "diameter", "levels", "all"] = field(
        Text("Kept by the design", "Imposé au calage"),
        default="none",
        choices={
            "none": Text("Nothing", "Rien"),
            "diameter": Text("Section", "Section"),
            "levels": Text("Inverts", "Fils d'eau"),
            "all": Text("Section and inverts", "Section et fils d'eau"),
        },
    )
    collector: str = field(Text("Collector", "Collecteur"), default="", max_length=60)
    existing: bool = _flag("Existing", "Existante", advanced=True)
    shape: Shape = field(Text("Shape", "Forme"), default="circular", choices=SHAPES, advanced=True)
    width_mm: float | None = field(
        Text("Bottom width", "Largeur au radier"), "mm", default=None, ge=0, le=1e6, advanced=True
    )
    side_slope: float = field(
        Text("Side slope (H/V)", "Fruit des berges (H/V)"), default=0.0, ge=0, le=100, advanced=True
    )
    roughness: float | None = roughness_field(advanced=True)
    material: str = field(Text("Material", "Matériau"), default="", max_length=60, advanced=True)
    vertices: Vertices = field(
        Text("Vertices", "Sommets"), default=(), max_length=10_000, advanced=True
    )
    description: str = columns.description()

    @property
    def keeps_section(self) -> bool:
        return self.existing or self.locked in ("diameter", "all")

    @property
    def keeps_levels(self) -> bool:
        return self.existing or self.locked in ("levels", "all")


class Catchment(Inputs):
    id: str = identifier("catchment", "bassin", "bassin versant", "sous-bassin", "bv")
    manhole: str = reference(
        Text("Manhole", "Regard d'entrée"), "manholes", headers=("outlet", "regard", "exutoire")
    )
    area_ha: float = _area()
    runoff_coefficient: float | None = _runoff()
    length_m: float | None = field(
        Text("Longest path", "Plus long parcours"),
        "m",
        default=None,
        ge=0.01,
        le=1e6,
        headers=("length", "longueur", "l"),
    )
    slope: float | None = field(Text("Slope", "Pente"), "m/m", default=None, ge=1e-5, le=2)
    population: float = field(Text("Population", "Population"), "inh", default=0.0, ge=0, le=1e8)
    industrial_l_s: float = _flow(
        Text("Mean industrial flow", "Débit industriel moyen"), default=0.0
    )
    inflow_l_s: float = _flow(
        Text("Constant inflow", "Apport constant"), default=0.0, advanced=True
    )
    concentration_min: float | None = field(
        Text("Time of concentration", "Temps de concentration"),
        "min",
        default=None,
        ge=0.1,
        le=1e4,
        advanced=True,
    )
    height_m: float | None = field(
        Text("Mean height above the outlet", "Hauteur moyenne sur l'exutoire"),
        "m",
        default=None,
        ge=0.001,
        le=1e4,
        advanced=True,
    )
    assembly: Literal["series", "parallel"] = field(
        Text("Assembly with upstream", "Assemblage avec l'amont"),
        default="series",
        choices={"series": Text("Series", "Série"), "parallel": Text("Parallel", "Parallèle")},
        advanced=True,
    )


class SewerData(Inputs):
    system: System = field(
        Text("System", "Système"), default="combined", choices=SYSTEMS, group=_HYDRAULICS
    )
    law: Law = law_field(group=_HYDRAULICS)
    roughness: float | None = roughness_field(help=USUAL_ROUGHNESS, group=_HYDRAULICS)
    material: str = field(
        Text("Usual material", "Matériau courant"), default="", max_length=60, group=_HYDRAULICS
    )
    storm_method: Literal["rational", "rational-time", "caquot"] = field(
        Text("Method", "Méthode"), default="rational", choices=STORM_METHODS, group=STORM_WATER
    )
    concentration: Concentration = field(
        Text("Catchments' time of concentration", "Temps de concentration des bassins"),
        default="entry",
        choices=CONCENTRATIONS,
        group=STORM_WATER,
        when={"storm_method": ("rational-time",)},
    )
    entry_time_min: float = field(
        Text("Least entry time", "Temps d'entrée minimal"),
        "min",
        default=5.0,
        ge=1,
        le=600,
        symbol="t_e",
        group=STORM_WATER,
        when={"storm_method": ("rational-time",)},
    )
    elongation: Elongation = elongation_field(group=STORM_WATER, when={"storm_method": ("caquot",)})
    roof_percent: float = field(
        Text("Share of the runoff admitted", "Part du ruissellement admise"),
        "%",
        default=30.0,
        ge=0,
        le=100,
        symbol="τ_r",
        help=Text("That of roofs and yards.", "Celle des toitures et des cours."),
        group=STORM_WATER,
        when={"system": ("pseudo-separate",)},
    )
    peak_factor: float | None = field(
        Text("Fixed peak factor", "Coefficient de pointe imposé"),
        default=None,
        ge=1,
        le=20,
        symbol="C_p",
        help=Text(
            "If empty: 1.5 + 2.5/√Qm, on the accumulated flow.",
            "À défaut : 1,5 + 2,5/√Qm, sur le débit cumulé.",
        ),
        group=WASTEWATER,
    )
    industrial_peak_factor: float = field(
        Text("Industrial peak factor", "Coefficient de pointe industriel"),
        default=2.0,
        ge=1,
        le=24,
        symbol="C_ind",
        group=WASTEWATER,
    )
    infiltration_l_s_km: float = field(
        Text("Infiltration", "Eaux claires parasites"),
        "l/s/km",
        default=0.0,
        ge=0,
        le=1000,
        symbol="q_inf",
        help=Text("For each kilometre of pipe.", "Par kilomètre de conduite."),
        group=WASTEWATER,
    )
    manholes: list[Manhole] = field(Text("Manholes", "Regards"), default=[], max_length=MOST_ROWS)
    pipes: list[Pipe] = field(Text("Pipes", "Tronçons"), default=[], max_length=MOST_ROWS)
    catchments: list[Catchment] = field(
        Text("Catchments", "Bassins versants"), default=[], max_length=MOST_ROWS
    )

    @property
    def runoff_share(self) -> float:
        return {"foul": 0.0, "pseudo-separate": self.roof_percent / 100}.get(self.system, 1.0)

    @property
    def cleans_as_foul(self) -> bool:
        return self.system in ("foul", "pseudo-separate")
