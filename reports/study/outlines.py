"""The chapters that a report may have, and their usual order at each phase of a study."""

from dataclasses import dataclass

from calcnote import Label, Text
from calcnote.registry import STAGES
from reports.study.settings import Detail, Settings

OWN = "own-"  # starts the key of a chapter that the engineer added
ALWAYS_INCLUDED = "checks"

DETAILS: dict[str, Text] = {
    "none": Text("No calculation notes", "Sans notes de calcul"),
    "notes": Text("Calculation notes", "Notes de calcul"),
    "full": Text("Notes, iterations and long tables", "Notes, itérations et tableaux détaillés"),
}
TITLES: dict[str, Text] = {
    **STAGES,
    "summary": Text("Summary", "Synthèse"),
    "purpose": Text("Purpose of the study", "Objet de l'étude"),
    "site": Text("Site and present situation", "Site et situation actuelle"),
    "criteria": Text("Design criteria", "Critères de conception"),
    "scheme": Text("The scheme", "Schéma d'aménagement"),
    "population": Text("Population and horizons", "Population et horizons"),
    "demand": Text("Water demand", "Besoins en eau"),
    "mains": Text("Transmission mains", "Adduction"),
    "pumps": Text("Pumping", "Pompage"),
    "surge": Text("Surge protection", "Protection contre le coup de bélier"),
    "network": Text("Distribution", "Distribution"),
    "sewers": Text("Sewerage", "Assainissement"),
    "treatment": Text("Wastewater treatment", "Épuration"),
    "variants": Text("Variants compared", "Comparaison des variantes"),
    "quantities": Text("Quantities and estimate", "Avant-métré et devis estimatif"),
    "checks": Text("Checks and open points", "Vérifications et points ouverts"),
    "conclusion": Text("Conclusion and recommendations", "Conclusion et recommandations"),
}
# What opens a chapter until the engineer writes their own text. They hold for any study.
LEADS: dict[str, Text] = {
    "population": Text(
        "The population to be served at the design horizon governs every flow of the study.",
        "La population à desservir à l'horizon du projet commande tous les débits de l'étude.",
    ),
    "demand": Text(
        "The demand of the peak day sizes production, transmission and storage; that of the peak "
        "hour sizes distribution.",
        "Les besoins du jour de pointe dimensionnent la production, l'adduction et le stockage ; "
        "ceux de l'heure de pointe, la distribution.",
    ),
    "mains": Text(
        "This chapter sets the flow, the route and the pipes of each main.",
        "Ce chapitre fixe le débit, le tracé et les tuyaux de chaque conduite d'adduction.",
    ),
    "pumps": Text(
        "The pumps must deliver the design flow against the static lift and the head losses of "
        "their main.",
        "Les pompes doivent fournir le débit de projet sous la hauteur géométrique augmentée des "
        "pertes de charge du refoulement.",
    ),
    "surge": Text(
        "A sudden change of flow sends pressure waves along a main. The pipes must bear the "
        "highest pressure and the lowest.",
        "Toute variation brusque du débit propage des ondes de pression dans la conduite, qui doit "
        "supporter la surpression comme la dépression.",
    ),
    "storage": Text(
        "Storage makes up the difference between supply and use over the day, and its level sets "
        "the pressures in the network.",
        "Le stockage compense l'écart entre l'apport et la consommation au fil de la journée ; sa "
        "cote fixe les pressions du réseau.",
    ),
    "network": Text(
        "Distribution must bring the peak flow to every user, at a pressure within the limits.",
        "La distribution doit apporter le débit de pointe à chaque usager, sous une pression "
        "comprise dans les limites admises.",
    ),
    "sewers": Text(
        "The sewers must carry the peak flow without surcharge, and cleanse themselves at low flow.",
        "Les collecteurs doivent évacuer le débit de pointe sans mise en charge et assurer leur "
        "autocurage à faible débit.",
    ),
    "treatment": Text(
        "The plant is sized on the flows and loads of the design horizon, to meet the discharge "
        "limits.",
        "La station est dimensionnée sur les débits et les charges de l'horizon du projet, pour "
        "respecter les normes de rejet.",
    ),
    "quantities": Text(
        "The quantities are measured on the works that this study designs, then priced by lot.",
        "Les quantités sont métrées sur les ouvrages dimensionnés par l'étude, puis chiffrées par lot.",
    ),
    "cost": Text(
        "The cost of a cubic metre sets investment, renewals and operation against the volumes of "
        "the period studied.",
        "Le prix de revient rapporte l'investissement, les renouvellements et l'exploitation aux "
        "volumes de la période étudiée.",
    ),
}

_NEEDS = ("summary", "purpose", "site", "criteria", "population", "demand", "scheme")
_WORKS = ("mains", "pumps", "surge", "storage", "network", "sewers", "treatment")
_END = ("checks", "conclusion", "catalogues")


@dataclass(frozen=True)
class StudyOutline:
    label: Text
    order: tuple[str, ...]
    left_out: tuple[str, ...]
    detail: Detail


OUTLINES = {
    # A preliminary design chooses between variants; a detailed one justifies the chosen works.
    "aps": StudyOutline(
        Text("Preliminary design (APS)", "Avant-projet sommaire (APS)"),
        (*_NEEDS, "variants", *_WORKS, "quantities", "cost", *_END),
        ("surge", "catalogues"),
        "none",
    ),
    "apd": StudyOutline(
        Text("Detailed design (APD)", "Avant-projet détaillé (APD)"),
        (*_NEEDS, *_WORKS, "quantities", "cost", "variants", *_END),
        ("catalogues",),
        "full",
    ),
}


@dataclass(frozen=True)
class PlannedChapter:
    key: str
    title: Label
    included: bool
    text: str

    @property
    def own(self) -> bool:
        return self.key.startswith(OWN)


def detail_of(settings: Settings) -> Detail:
    return settings.detail or OUTLINES[settings.phase].detail


def planned_chapters(settings: Settings) -> list[PlannedChapter]:
    """All of them, in the engineer's order; those that it does not name come last."""
    outline = OUTLINES[settings.phase]
    own = [key for key in settings.chapters if key.startswith(OWN)]
    known = [*outline.order[: -len(_END)], *own, *_END, *STAGES]
    chapters = []
    for key in dict.fromkeys([*(key for key in settings.order if key in known), *known]):
        chosen = settings.chapter(key)
        included = key not in outline.left_out if chosen.included is None else chosen.included
        title = chosen.title or TITLES.get(key, Text("Untitled", "Sans titre"))
        chapters.append(PlannedChapter(key, title, included or key == ALWAYS_INCLUDED, chosen.text))
    return chapters
