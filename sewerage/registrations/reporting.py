"""What a study report says of the sewers, beyond the notes: method, diagram and recommendations."""

from collections.abc import Iterator, Sequence

from calcnote import Label, Quantity, Text
from reports.study.computed import Computed
from reports.study.contributions import ADVICE, METHODS, SCHEME_READERS, Element, key_of
from reports.study.phrasing import about, for_each, length, spread, volume

_NETWORKS = ("sewer-design", "sewer-check")
_STRUCTURES = ("storm-overflow", "retention-basin", "wet-well")
_SYSTEMS = {
    "combined": Text("Combined sewers", "Réseau unitaire"),
    "foul": Text("Foul sewers", "Réseau d'eaux usées"),
    "storm": Text("Storm sewers", "Réseau d'eaux pluviales"),
    "pseudo-separate": Text("Partly separate sewers", "Réseau pseudo-séparatif"),
}
_STORM_METHODS = {
    "rational": Text(
        "Storm flows follow the rational method, at one intensity for the whole network.",
        "Les débits pluviaux suivent la méthode rationnelle, à intensité unique pour tout le réseau.",
    ),
    "rational-time": Text(
        "Storm flows follow the rational method, at each pipe's time of concentration.",
        "Les débits pluviaux suivent la méthode rationnelle, au temps de concentration de chaque tronçon.",
    ),
    "caquot": Text(
        "Storm flows follow Caquot's method.",
        "Les débits pluviaux suivent la méthode superficielle de Caquot.",
    ),
}
_LAWS = {
    "strickler": "Manning-Strickler",
    "manning": "Manning",
    "bazin": "Bazin",
    "colebrook": "Colebrook",
}


@METHODS.of(*_NETWORKS)
def _network(sheet: Computed) -> Iterator[Label]:
    system = sheet.input("system")
    if system != "storm":
        yield Text(
            "{share} of the water used returns to the sewers.",
            "Le taux de retour à l'égout est de {share}.",
        ).format(share=sheet.given("return_percent"))
    if system != "foul" and (method := _STORM_METHODS.get(sheet.input("storm_method"))):
        yield method
    yield Text(
        "Pipes are calculated in uniform flow by {law}'s formula.",
        "Les tronçons sont calculés en régime uniforme par la formule de {law}.",
    ).format(law=_LAWS[sheet.input("law")])


@METHODS.of("sewer-simulation")
def _simulation(_: Computed) -> Iterator[Label]:
    yield Text(
        "The network is then checked in SWMM, which takes backwater into account.",
        "Le réseau est ensuite contrôlé sous SWMM, qui tient compte des remous.",
    )


@ADVICE.of("rainfall")
def _confirm_the_rain(sheets: Sequence[Computed]) -> Iterator[Label]:
    yield Text(
        "Have the weather service confirm the design storm, {intensity}, on which the storm flows rest.",
        "Faire confirmer par le service météorologique la pluie de projet, {intensity}, dont "
        "dépendent les débits pluviaux.",
    ).format(intensity=for_each(sheets, lambda x: about(x.value("intensity_l_s_ha"), "l/s/ha")))


@ADVICE.of("sewer-design")
def _sound_the_ground(sheets: Sequence[Computed]) -> Iterator[Label]:
    yield Text(
        "Look for rock, groundwater and buried services along the sewers, whose inverts go down "
        "to {depth}.",
        "Reconnaître le rocher, la nappe et les réseaux enterrés sur le tracé des collecteurs, dont "
        "le fil d'eau descend jusqu'à {depth}.",
    ).format(depth=for_each(sheets, lambda x: Quantity(x.value("max_depth_m"), "m", 1)))


@ADVICE.of("storm-overflow")
def _clear_the_spill(sheets: Sequence[Computed]) -> Iterator[Label]:
    yield Text(
        "Check that the receiving water can take the storm overflow, {flow}, and obtain the consent "
        "to discharge.",
        "Vérifier que le milieu récepteur admet la surverse d'orage, {flow}, et obtenir "
        "l'autorisation de rejet.",
    ).format(flow=for_each(sheets, lambda x: about(x.value("spilled_l_s") or None, "l/s")))


def _flow(sheet: Computed, path: str, english: str, french: str) -> Text:
    return Text(english, french).format(flow=about(sheet.value(path) or None, "l/s"))


def _collectors(sheet: Computed, demands: list[Computed]) -> Element:
    system = sheet.input("system")
    diameters = [pipe.get("diameter_mm") for pipe in (sheet.value("pipes") or {}).values()]
    details: list[Label] = [
        Text("{length} of Ø {sizes}", "{length} en Ø {sizes}").format(
            length=length(sheet.value("length_m")), sizes=spread(diameters, "mm", 0)
        ),
        _flow(
            sheet,
            "outfall.peak_dry_weather_l_s",
            "dry-weather peak {flow}",
            "pointe de temps sec {flow}",
        ),
    ]
    if system != "foul":
        details.append(
            _flow(
                sheet, "outfall.wet_weather_l_s", "{flow} in a storm", "{flow} par temps de pluie"
            )
        )
    users = [] if system == "storm" else sheet.upstream("demand")[:1] or demands
    lone = len(sheet.value("outfalls") or ()) == 1
    level = Text("outfall invert {level}", "fil d'eau aval {level}").format(
        level=Quantity(sheet.value("outfall.invert_m") if lone else None, "m", 2)
    )
    title = _SYSTEMS.get(system, sheet.structure)
    return Element(key_of(sheet), "pipe", title, details, [key_of(x) for x in users], level, True)


def _structure(sheet: Computed) -> Element:
    details: list[Label] = [
        Text("{size}", "{size}").format(size=volume(sheet.value("volume_m3"))),
        _flow(sheet, "to_plant_l_s", "{flow} passed on", "{flow} conservés"),
        _flow(
            sheet,
            "spilled_l_s",
            "{flow} spilled to the receiving water",
            "{flow} déversés au milieu récepteur",
        ),
        _flow(sheet, "outflow_l_s", "outflow {flow}", "débit de fuite de {flow}"),
        _flow(sheet, "flow_l_s", "{flow} pumped", "{flow} relevés"),
    ]
    linked = sheet.links.values()
    sources = [x for x in linked if x.calculation in _STRUCTURES] or [
        x for x in linked if x.calculation in _NETWORKS
    ]
    pumped = sheet.calculation == "wet-well"
    after = [key_of(source) for source in sources]
    return Element(
        key_of(sheet), "station" if pumped else "basin", sheet.structure, details, after, "", True
    )


def wastewater(sheets: Sequence[Computed]) -> Iterator[Element]:
    demands = [sheet for sheet in sheets if sheet.calculation == "demand"]
    for sheet in sheets:
        if sheet.calculation in _NETWORKS:
            yield _collectors(sheet, demands if len(demands) == 1 else [])
        elif sheet.calculation in _STRUCTURES:
            yield _structure(sheet)


SCHEME_READERS.append(wastewater)
