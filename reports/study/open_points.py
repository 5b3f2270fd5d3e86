"""What a study leaves open: its unmet checks and its warnings, counted and put into words."""

from collections import Counter
from collections.abc import Sequence

from calcnote import Label, Locale, Text, listing
from calcnote.note import Paragraph
from reports.description import CheckLine, Content
from reports.study.computed import Computed, printed_name
from reports.study.material import Material
from reports.study.phrasing import NAMED

_ALL_MET = Text(
    "All {count} checks are met.",
    "Les {count} vérifications sont satisfaites.",
)
_ONE_MET = Text("The only check is met.", "La seule vérification est satisfaite.")
_TALLY = Text(
    "Of {count} {count|check|checks}, {passed} {passed|is|are} met",
    "Sur {count} vérification{count||s}, {passed} {passed|est satisfaite|sont satisfaites}",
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
_NOT_CURRENT = Text(
    "These sheets are out of date or not computed: {names}.",
    "Fiches périmées ou non calculées : {names}.",
)
# A check's name may be a statement, which must not be read as true.
_NOT_MET = Text(
    "{subject}: the criterion “{label}” is not met{how}.",
    "{subject} : le critère « {label} » n'est pas respecté{how}.",
)
_UNKNOWN = Text(
    "{subject}: the criterion “{label}” could not be evaluated.",
    "{subject} : le critère « {label} » n'a pas pu être évalué.",
)
_AGAINST = {
    "<=": Text(" ({value}, against {limit} at most)", " ({value} pour {limit} au plus)"),
    ">=": Text(" ({value}, against {limit} at least)", " ({value} pour {limit} au moins)"),
}
_ELEMENTS = Text(" ({names})", " ({names})")


def tally(lines: Sequence[CheckLine], locale: Locale) -> str:
    counts, say = Counter(line.status for line in lines), locale.text
    if counts["pass"] == len(lines):
        return say(_ALL_MET.format(count=len(lines)) if lines[1:] else _ONE_MET)
    parts = [_TALLY.format(passed=counts["pass"], count=len(lines))]
    parts += [text.format(count=counts[key]) for key, text in _COUNTS.items() if counts[key]]
    return say(Text("; ", " ; ")).join(map(say, parts)) + "."


def not_current_warning(material: Material) -> list[Content]:
    names = [printed_name(entry.sheet, material.language) for entry in material.not_current]
    warning = _NOT_CURRENT.format(names=listing(names, most=6))
    return [Paragraph(text=warning, warning=True)] if names else []


def echoes(sheets: Sequence[Computed]) -> set[int]:
    """The `id` of each failed line whose figures and place another calculation has found before."""
    finders: dict[tuple[object, ...], str] = {}
    found = set()
    for item in sheets:
        for line in item.lines:
            if line.check.status == "fail" and line.check.element:
                finding = (Locale().text(line.check.comparison()), line.acceptance)
                if finders.setdefault(finding, item.calculation) != item.calculation:
                    found.add(id(line))
    return found


def distinct(material: Material, status: str) -> list[CheckLine]:
    repeated = echoes(material.computed)
    return [x for x in material.register if x.status == status and id(x) not in repeated]


def departure(line: CheckLine) -> Text:
    check = line.check
    if check.status != "fail":
        return _UNKNOWN.format(subject=line.subject, label=check.label)
    how: Label = ""
    if check.relation:
        value, limit = check.figures()
        how = _AGAINST[check.relation].format(value=value, limit=limit)
    elif check.offenders:
        how = _ELEMENTS.format(names=listing((x.element for x in check.offenders), most=4))
    return _NOT_MET.format(subject=line.subject, label=check.label, how=how)


def reservations(material: Material) -> list[Text]:
    """Each warning once, with the structures that it is about, printed in their chapters or not."""
    givers: dict[str, dict[str, None]] = {}
    for item in material.computed:
        if item.stage != "catalogues":  # the sheets that use a catalogue warn of what they take
            for warning in item.note.warnings:
                givers.setdefault(material.locale.text(warning), {})[item.structure] = None
    return [NAMED.format(name=listing(names, 4), text=text) for text, names in givers.items()]
