"""The client's page: need, works, cost and open points. Each list is cut so that it fits."""

from collections.abc import Sequence
from itertools import accumulate

from calcnote import Text
from calcnote.note import Heading, Paragraph
from reports.description import Content
from reports.study.contributions import HEADLINES
from reports.study.material import Material
from reports.study.open_points import departure, distinct, not_current_warning, reservations, tally
from reports.study.phrasing import NAMED

# In characters, of which a line holds about 105.
_PROSE_ROOM, _WORKS_ROOM, _POINT_ROOM = 520, 1400, 200
_MOST_POINTS = 4
_NEED, _WORKS = Text("The need", "Le besoin"), Text("The works", "Les ouvrages")
_COST, _OPEN = Text("The cost", "Le coût"), Text("Open points", "Les points ouverts")
_FUNCTIONS = {
    "intakes": Text("Source", "Ressource"),
    "mains": Text("Transmission", "Adduction"),
    "pumps": Text("Pumping", "Pompage"),
    "surge": Text("Surge protection", "Anti-bélier"),
    "storage": Text("Storage", "Stockage"),
    "network": Text("Distribution", "Distribution"),
    "sewers": Text("Sewers", "Collecte"),
    "treatment": Text("Treatment", "Épuration"),
}
# There, sheets are named after what they compute, not after what they build.
_UNNAMED = ("network", "sewers")
_MORE = Text("and {count} more", "et {count} autre{count||s}")
_OVERLAP = Text(
    "Those that two calculations find are named once.",
    "Ceux que relèvent deux calculs ne sont cités qu'une fois.",
)
_RESERVED = Text(
    "The study also makes {count} {count|reservation|reservations}: see the chapter on checks.",
    "L'étude formule en outre {count} {count|réserve, rappelée|réserves, rappelées} au chapitre des "
    "vérifications.",
)
_OTHER_POINTS = Text(
    "The chapter on checks gives the others.",
    "Les autres points figurent au chapitre des vérifications.",
)


def summary(material: Material) -> list[Content]:
    cost = _prose(headlines(material, "quantities")) + bullets(headlines(material, "cost"))
    parts = (
        (_NEED, _prose(headlines(material, "population", "demand"))),
        (_WORKS, _works(material)),
        (_COST, cost),
        (_OPEN, _open_points(material)),
    )
    return [item for title, body in parts if body for item in (Heading(text=title, level=2), *body)]


def headlines(material: Material, *stages: str) -> list[str]:
    """One for each sheet, as far as there is room."""
    found = []
    for item in material.of_stage(*stages):
        worded = item.calculation in HEADLINES
        sentences = HEADLINES.about(item.calculation, item) if worded else item.findings[:1]
        found.append(" ".join(map(material.locale.text, sentences)))
    return _fitting([text for text in found if text], _PROSE_ROOM)


def _prose(sentences: list[str]) -> list[Content]:
    return [Paragraph(text=" ".join(sentences))] if sentences else []


def bullets(sentences: Sequence[Text | str]) -> list[Content]:
    return [Paragraph(text=text, detail="finding") for text in sentences]


def _fitting(parts: list[str], room: int) -> list[str]:
    """The first that fit whole; a lone one that is too long is cut."""
    ends = accumulate(len(part) + 2 for part in parts)
    kept = [part for part, end in zip(parts, ends, strict=True) if end <= room]
    return kept or [part[:room] + "…" for part in parts[:1]]


def _works(material: Material) -> list[Content]:
    say, lines = material.locale.text, []
    functions = {stage: found for stage in _FUNCTIONS if (found := _named_works(material, stage))}
    for stage, parts in functions.items():
        kept = _fitting(parts, _WORKS_ROOM // len(functions))
        if len(kept) < len(parts):
            kept.append(say(_MORE.format(count=len(parts) - len(kept))))
        text = say(Text("; ", " ; ")).join(kept) + "."
        lines.append(NAMED.format(name=_FUNCTIONS[stage], text=text))
    return bullets(lines)


def _named_works(material: Material, stage: str) -> list[str]:
    """Under no name where there is only one, or where a sheet bears its calculation's title."""
    structures: dict[str, list[str]] = {}
    names = {item.name: item.own_name for item in material.computed}
    for work in material.main_works:
        if work.stage == stage:
            name = "" if stage in _UNNAMED else names.get(material.locale.text(work.sheet), "")
            structures.setdefault(name, []).append(work.description)
    if len(structures) == 1:
        return next(iter(structures.values()))
    named = [f"{', '.join(works)} ({name})" for name, works in structures.items() if name]
    return structures.get("", []) + named


def _open_points(material: Material) -> list[Content]:
    lines, say = material.register, material.locale.text
    unmet = distinct(material, "fail") + distinct(material, "not-evaluated")
    overlap = len(unmet) < sum(line.status in ("fail", "not-evaluated") for line in lines)
    opening = [tally(lines, material.locale), *[say(_OVERLAP)] * overlap] if lines else []
    shown = unmet[: None if len(unmet) <= _MOST_POINTS + 1 else _MOST_POINTS]
    points = [_fitting([say(departure(line))], _POINT_ROOM)[0] for line in shown]
    closing = [say(_OTHER_POINTS)] * (len(unmet) > len(shown))
    if count := len(reservations(material)):
        closing.append(say(_RESERVED.format(count=count)))
    return [*not_current_warning(material), *_prose(opening), *bullets(points), *_prose(closing)]
