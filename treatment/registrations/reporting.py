"""What a study report says of a plant, beyond its note: summary, method, diagram and recommendations."""

from collections.abc import Iterator, Sequence

from calcnote import Label, Locale, Quantity, Text
from reports.description import SheetResult
from reports.study.computed import Computed
from reports.study.contributions import (
    ADVICE,
    METHODS,
    SCHEME_READERS,
    WORKS_READERS,
    Element,
    MainWork,
    key_of,
)
from reports.study.phrasing import about, for_each, joined

_PLANT = "treatment-plant"
# From the nearest to the plant.
_UPSTREAM = (("wet-well",), ("storm-overflow",), ("sewer-design", "sewer-check"), ("demand",))
_PONDS = Text("ponds for {people} PE", "un lagunage de {people} EH")
_ACTIVATED_SLUDGE = Text(
    "an activated sludge plant for {people} PE", "une station à boues activées de {people} EH"
)
_ALSO_SERVES = Text(
    ", which also serves {people} people of other districts",
    ", qui dessert aussi {people} habitants d'autres quartiers",
)
_LOADS = {
    "equivalents": Text(
        "The loads are counted in population equivalents of {bod} of BOD₅ a day.",
        "Les charges sont comptées en équivalents-habitants de {bod} de DBO₅ par jour.",
    ),
    "analyses": Text(
        "The loads come from analyses of the raw water.",
        "Les charges résultent des analyses de l'eau brute.",
    ),
}
_SIZINGS = {
    "ponds": Text(
        "The ponds are sized on Mara's loadings for the coldest month.",
        "Les bassins de lagunage sont dimensionnés selon les charges de Mara, pour le mois le plus froid.",
    ),
    "loading": Text(
        "Settling is sized on its hydraulic load, and aeration by the loading method.",
        "La décantation est dimensionnée sur sa charge hydraulique, et l'aération par la méthode des charges.",
    ),
    "a131": Text(
        "Aeration and clarifiers follow ATV-DVWK-A 131.",
        "L'aération et la clarification suivent la règle ATV-DVWK-A 131.",
    ),
}


@METHODS.of(_PLANT)
def _method(sheet: Computed) -> Iterator[Label]:
    yield _LOADS[sheet.input("load_basis")].format(bod=Quantity(sheet.input("bod_g_d"), "g"))
    yield _SIZINGS["ponds" if sheet.input("process") == "ponds" else sheet.input("method")]


@ADVICE.of(_PLANT)
def _prepare(sheets: Sequence[Computed]) -> Iterator[Label]:
    def scaled(path: str, factor: float, unit: str) -> Label | Quantity:
        return for_each(sheets, lambda x: about(factor * (x.value(path) or 0) or None, unit, 2))

    if any(sheet.input("load_basis") == "equivalents" for sheet in sheets):
        yield Text(
            "Measure the flow and analyse the raw water before the plant is built: its loads are ratios.",
            "Mesurer les débits et analyser l'eau brute avant de construire la station : ses charges "
            "viennent de ratios.",
        )
    yield Text(
        "Reserve the land of the plant, about {area}.",
        "Réserver le terrain de la station d'épuration, soit environ {area}.",
    ).format(area=scaled("land_m2", 1e-4, "ha"))
    yield Text(
        "Secure an outlet for the sludge, whose dry solids come to about {mass}.",
        "Assurer un débouché aux boues, dont les matières sèches représentent environ {mass}.",
    ).format(mass=scaled("sludge_kg_d", 0.365, "t/yr"))


def plants(sheets: Sequence[Computed]) -> Iterator[Element]:
    for sheet in (sheet for sheet in sheets if sheet.calculation == _PLANT):
        feeders = ([x for x in sheet.upstream(*kinds) if x in sheets] for kinds in _UPSTREAM)
        details: list[Label] = [
            joined([sheet.choice("process")]),
            Text("{people} PE", "{people} EH").format(people=about(sheet.value("capacity_pe"))),
            Text("{flow} in dry weather", "{flow} par temps sec").format(
                flow=about(sheet.value("daily_flow_m3"), "m³/d")
            ),
            Text(
                "including {people} people of other districts",
                "y compris {people} habitants d'autres quartiers",
            ).format(people=about(sheet.input("other_population") or None)),
        ]
        after = [key_of(x) for x in next(filter(None, feeders), [])[:1]]
        yield Element(key_of(sheet), "plant", sheet.structure, details, after, wastewater=True)
        quality = Text(
            "effluent at {bod} of BOD₅ and {solids} of suspended solids",
            "rejet à {bod} de DBO₅ et {solids} de MES",
        ).format(
            bod=about(sheet.value("effluent.bod_mg_l"), "mg/l"),
            solids=about(sheet.value("effluent.tss_mg_l"), "mg/l"),
        )
        title = Text("Receiving water", "Milieu récepteur")
        yield Element(f"river-{key_of(sheet)}", "river", title, [quality], [key_of(sheet)])


def capacities(sheets: Sequence[SheetResult], locale: Locale) -> list[MainWork]:
    works = []
    for sheet in (sheet for sheet in sheets if sheet.calculation == _PLANT):
        wording = _PONDS if sheet.inputs.get("process") == "ponds" else _ACTIVATED_SLUDGE
        text = locale.text(wording.format(people=about(sheet.note.results["capacity_pe"])))
        if others := sheet.inputs.get("other_population"):
            text += locale.text(_ALSO_SERVES.format(people=about(others)))
        works.append(MainWork("treatment", sheet.name, text))
    return works


SCHEME_READERS.append(plants)
WORKS_READERS.insert(0, capacities)  # ahead of its tanks
