"""What has changed from one revision to the next."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from calcnote import Label, Locale, Quantity, Text
from calcnote.note import Paragraph
from calcnote.tables import Column, Table, text_column
from projects.study.differences import show_input
from projects.study.outputs import digest, outputs_of
from projects.study.sources import DATASET
from reports import words
from reports.description import Content
from reports.study.computed import Computed
from reports.study.facts import Fact
from reports.study.material import Material
from reports.study.outlines import OUTLINES
from reports.study.settings import LIVE_FIGURE

_REPORT = Text("Report", "Rapport")
_CHANGED = Text("changed", "modifié")
_PRESENT = Text("present", "présente")
_INPUT = Text("{label} (input)", "{label} (donnée)")
_TEXT = Text("Text of “{chapter}”", "Texte de « {chapter} »")
_NOTHING = Text(
    "No input, result, check or text has changed since revision {letter}.",
    "Aucune donnée, aucun résultat, aucune vérification ni aucun texte n'a changé depuis l'indice {letter}.",
)
TITLE = Text("Changes since revision {letter}", "Modifications depuis l'indice {letter}")
_CAUSES = Text("Inputs, checks and texts that changed", "Données, vérifications et textes modifiés")
_EFFECTS = Text("Results that changed", "Résultats modifiés")
_THEN, _NOW = Text("Revision {letter}", "Indice {letter}"), Text("This issue", "Présente édition")
_WHOLE = ""  # the key of the fact that a sheet exists


@dataclass(frozen=True)
class Difference:
    subject: Label
    label: Label
    before: Label | Quantity
    after: Label | Quantity
    computed: bool = False  # a result, which only follows from the other changes


def facts_of(material: Material) -> list[Fact]:
    facts = list(_report_facts(material))
    kinds = Counter(item.sheet.calculation for item in material.computed)
    seen: Counter[str] = Counter()
    for item in material.computed:
        # A sheet that is alone of its kind may be renamed and still be the same.
        kind, name = item.sheet.calculation, item.sheet.name
        group = f"{kind}:{name}" if kinds[kind] > 1 else kind
        seen[group] += 1
        facts += [Fact(f"{group}:{seen[group]}", item.name, *fact) for fact in _sheet_facts(item)]
    return facts


def _report_facts(material: Material) -> Iterator[Fact]:
    phase = OUTLINES[material.settings.phase].label
    yield Fact("", _REPORT, "variant", words.COVER["variant"], material.variant.name)
    yield Fact("", _REPORT, "phase", Text("Phase", "Phase"), phase)
    for chapter in material.chapters:
        if chapter.included and chapter.text:
            # Without its live figures, whose changes are listed under their sheets.
            written = digest(LIVE_FIGURE.sub(r"\2", chapter.text))
            label = _TEXT.format(chapter=chapter.title)
            yield Fact("", _REPORT, chapter.key, label, Text("written", "rédigé"), written)


def _sheet_facts(item: Computed) -> Iterator[tuple[str, Label, Any, str]]:
    run = item.run
    yield _WHOLE, Text("Sheet", "Fiche"), _PRESENT, ""
    for name, source in item.entry.resolution.sources.items():
        if source.origin not in ("linked", "gathered"):
            value = run.inputs.get(name, source.declared.plain(source.declared.default))
            label = _INPUT.format(label=source.declared.spec.label)
            yield f"input:{name}", label, show_input(source.declared, value), digest(value)
    if item.sheet.dataset is not None:
        label = _INPUT.format(label=item.sheet.dataset.name)
        yield DATASET, label, Text("as drawn", "tracé"), run.input_digests.get(DATASET, "")
    for path, output in outputs_of(run).items():
        if output.summary["shape"] in ("number", "text", "flag"):
            yield f"result:{path}", output.label, output.shown, ""
    for line in item.lines:
        reason = line.acceptance.reason if line.acceptance else ""
        yield f"check:{line.check.key}", line.check.label, line.outcome, reason


def differences(old: Sequence[Fact], new: Sequence[Fact], locale: Locale) -> list[Difference]:
    """A result counts as changed when it prints differently. A sheet added or removed is one line."""
    before, after = ({(fact.group, fact.key): fact for fact in facts} for facts in (old, new))
    common = {fact.group for fact in old} & {fact.group for fact in new}
    places = {
        group: place for place, group in enumerate(dict.fromkeys(f.group for f in (*new, *old)))
    }
    found = []
    for key in sorted(after | before, key=lambda key: places[key[0]]):
        if key[0] not in common and key[1] != _WHOLE:
            continue
        then, now = before.get(key), after.get(key)
        fact = after.get(key) or before[key]
        was, has = (then.shown if then else "–"), (now.shown if now else "–")
        if locale.value(was) != locale.value(has):
            computed = fact.key.startswith("result:")
            found.append(Difference(fact.subject, fact.label, was, has, computed))
        elif then and now and then.digest != now.digest:
            found.append(Difference(fact.subject, fact.label, was, _CHANGED))
    return found


def changes_content(found: Sequence[Difference], letter: str, locale: Locale) -> list[Content]:
    """What the engineer changed comes apart from the many results that follow from it."""
    groups = {
        _CAUSES: [x for x in found if not x.computed],
        _EFFECTS: [x for x in found if x.computed],
    }
    tables: list[Content] = [
        _table(title, rows, letter, locale) for title, rows in groups.items() if rows
    ]
    return tables or [Paragraph(text=_NOTHING.format(letter=letter))]


def _table(title: Text, found: Sequence[Difference], letter: str, locale: Locale) -> Table:
    rows: list[tuple[Label, str, str]] = []
    headings = []
    for index, item in enumerate(found):
        if not index or item.subject != found[index - 1].subject:
            headings.append(len(rows))
            rows.append((item.subject, "", ""))
        rows.append((item.label, locale.value(item.before), locale.value(item.after)))
    labels, before, after = zip(*rows, strict=True)
    kind: Literal["number", "text"] = "number" if found[0].computed else "text"
    return Table(
        title=title,
        columns=[
            text_column(words.DOCUMENT["quantity"], labels),
            Column(label=_THEN.format(letter=letter), kind=kind, values=list(before)),
            Column(label=_NOW, kind=kind, values=list(after)),
        ],
        strong_rows=headings,
    )
