"""What closes a report until the engineer writes their own conclusion."""

from calcnote import Text, listing
from calcnote.note import Heading, Paragraph
from reports.description import CheckLine, Content
from reports.study.computed import Computed
from reports.study.contributions import ADVICE, VERDICTS
from reports.study.criteria import unconfirmed_count
from reports.study.material import Material
from reports.study.open_points import departure, distinct, tally
from reports.study.summary import bullets

_MOST_REMEDIES = 12
_TO_SETTLE = Text("Departures to settle", "Écarts à lever")
_RECOMMENDED = Text("Recommendations", "Recommandations")
_NEXT = Text("Next steps", "Suite à donner")
_SETTLE_FIRST = Text(
    "Before the project goes on, each must be settled, or accepted with a reason.",
    "Avant la suite du projet, chaque écart est à lever ou à justifier.",
)
_ALSO = Text("The same holds for: {names}.", "Il en va de même pour : {names}.")
_OTHERS = Text(
    "The other remedies stand beside their checks.",
    "Les autres remèdes figurent auprès de leurs vérifications.",
)
_CONFIRM = Text(
    "Have the client confirm the design {count|criterion that has|criteria that have} no published "
    "source, marked with an asterisk.",
    "Faire valider par le maître d'ouvrage {count|le critère|les critères} de conception sans source "
    "publiée, marqué{count||s} d'un astérisque.",
)
_NEXT_PHASES = {
    "aps": Text(
        "Once the scheme is approved, survey the routes and the sites, investigate the ground, and "
        "go on to the detailed design.",
        "Après approbation du schéma, faire lever les tracés et les sites, reconnaître les sols, "
        "puis engager l'avant-projet détaillé.",
    ),
    "apd": Text(
        "Once this design is approved, secure the land and the rights of way, have the ground "
        "investigated and the structures calculated, which this study does not do, and draw up the "
        "tender documents.",
        "Après approbation du présent dossier, régler les emprises et les servitudes, faire réaliser "
        "l'étude géotechnique et le calcul des structures, qui n'en font pas partie, puis établir le "
        "dossier d'appel d'offres.",
    ),
}


def conclusion(material: Material) -> list[Content]:
    """Nothing is concluded from results that are not current."""
    if not material.register or material.not_current:
        return []
    say = material.locale.text
    verdicts = [x for item in material.presented for x in VERDICTS.about(item.calculation, item)]
    opening = " ".join([*map(say, verdicts), tally(material.register, material.locale)])
    unconfirmed = unconfirmed_count(material) if material.includes("criteria") else 0
    steps = [_CONFIRM.format(count=unconfirmed)] * bool(unconfirmed)
    steps += [_NEXT_PHASES[material.settings.phase]] * bool(material.main_works)
    parts = (
        (_TO_SETTLE, _remedies(material)),
        (_RECOMMENDED, bullets(_advice(material))),
        (_NEXT, bullets(steps)),
    )
    titled = [x for title, body in parts if body for x in (Heading(text=title, level=2), *body)]
    return [Paragraph(text=opening), *titled]


def _remedies(material: Material) -> list[Content]:
    """Each remedy once, after the first departure that calls for it."""
    say, calls = material.locale.text, dict[str, list[CheckLine]]()
    for line in distinct(material, "fail"):
        calls.setdefault(say(line.check.remedy) or say(line.check.label), []).append(line)
    remedies = []
    for first, *others in list(calls.values())[:_MOST_REMEDIES]:
        also = dict.fromkeys(say(line.subject) for line in others if line.subject != first.subject)
        sentences = (
            departure(first),
            first.check.remedy,
            also and _ALSO.format(names=listing(also, 4)),
        )
        remedies.append(" ".join(say(sentence) for sentence in sentences if sentence))
    rest = [Paragraph(text=_OTHERS)] * (len(calls) > _MOST_REMEDIES)
    return [Paragraph(text=_SETTLE_FIRST), *bullets(remedies), *rest] if calls else []


def _advice(material: Material) -> list[str]:
    kinds: dict[str, list[Computed]] = {}
    for item in material.presented:
        if item.sheet.included and material.includes(item.stage):
            kinds.setdefault(item.calculation, []).append(item)
    advice = (text for kind, sheets in kinds.items() for text in ADVICE.about(kind, sheets))
    return list(dict.fromkeys(map(material.locale.text, advice)))
