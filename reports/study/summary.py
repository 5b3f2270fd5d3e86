"""The client's page: need, works, cost and open points. Each list is cut so that it fits."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from calcnote import Locale, Text, listing
from calcnote.note import Heading, Paragraph
from calcnote.text import LANGUAGES
from reports.description import CheckLine, Content
from reports.study.computed import structure_of
from reports.study.contributions import HEADLINES
from reports.study.material import Material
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
_POINT = Text("{subject}, “{label}”: {outcome}.", "{subject}, « {label} » : {outcome}.")
_MORE = Text("and {count} more", "et {count} autre{count||s}")
_ALL_MET = Text(
    "All {count} checks are met.",
    "Les {count} vérifications sont satisfaites.",
)
_ONE_MET = Text("The only check is met.", "La seule vérification est satisfaite.")
_TALLY = Text(
    "{passed} of {count} {count|check|checks} {passed|is|are} met",
    "{passed} vérification{passed||s} sur {count} {passed|est satisfaite|sont satisfaites}",
)
_COUNTS = {
    "fail": Text(
        "{count} {count|remains|remain} to be settled",
        "{count} {count|écart reste|écarts restent} à lever",
    ),
    "accepted": Text(
        "{count} {count|departure is|departures are} accepted with a reason",
        "{count} {count|écart est accepté et justifié|écarts sont acceptés et justifiés}",
    ),
    "not-evaluated": Text(
        "{count} could not be evaluated",
        "{count} {count|n'a pas pu être évaluée|n'ont pas pu être évaluées}",
    ),
}
_OTHER_POINTS = Text(
    "The chapter on checks gives the others.",
    "Les autres points figurent au chapitre des vérifications.",
)
_NOT_CURRENT = Text(
    "These sheets are out of date or not computed: {names}.",
    "Fiches périmées ou non calculées : {names}.",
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


def tally(lines: Sequence[CheckLine], locale: Locale) -> str:
    counts, say = Counter(line.status for line in lines), locale.text
    if counts["pass"] == len(lines):
        return say(_ALL_MET.format(count=len(lines)) if lines[1:] else _ONE_MET)
    parts = [_TALLY.format(passed=counts["pass"], count=len(lines))]
    parts += [text.format(count=counts[key]) for key, text in _COUNTS.items() if counts[key]]
    return say(Text("; ", " ; ")).join(map(say, parts)) + "."


def not_current_warning(material: Material) -> list[Content]:
    names = [entry.sheet.name for entry in material.not_current]
    warning = _NOT_CURRENT.format(names=listing(names, most=6))
    return [Paragraph(text=warning, warning=True)] if names else []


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
    titles = (item.sheet.definition.title for item in material.computed)
    unnamed = {Locale(language).text(title) for title in titles for language in LANGUAGES}
    for work in material.main_works:
        if work.stage == stage:
            name = material.locale.text(work.sheet)
            name = "" if name in unnamed or stage in _UNNAMED else structure_of(name)
            structures.setdefault(name, []).append(work.description)
    if len(structures) == 1:
        return next(iter(structures.values()))
    named = [f"{', '.join(works)} ({name})" for name, works in structures.items() if name]
    return named + structures.get("", [])


def _points(material: Material, status: str) -> list[str]:
    """Two calculations that find the same value at the same place make one point."""
    say, finders, points = material.locale.text, dict[str, str](), []
    for item in material.computed:
        for line in (line for line in item.lines if line.status == status):
            check = line.check
            sides = say(check.comparison()) if status == "fail" else ""
            located = check.element and sides
            if not located or finders.setdefault(sides, item.calculation) == item.calculation:
                outcome = sides or say(line.outcome).lower()
                points.append(
                    _POINT.format(subject=line.subject, label=check.label, outcome=outcome)
                )
    return [say(point) for point in points]


def _open_points(material: Material) -> list[Content]:
    lines, content = material.register, not_current_warning(material)
    if lines:
        content.append(Paragraph(text=tally(lines, material.locale)))
    points = _points(material, "fail") + _points(material, "not-evaluated")
    shown = points[: None if len(points) <= _MOST_POINTS + 1 else _MOST_POINTS]
    content += bullets([_fitting([point], _POINT_ROOM)[0] for point in shown])
    return content + [Paragraph(text=_OTHER_POINTS)] * (len(points) > len(shown))
