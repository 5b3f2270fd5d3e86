"""The variants side by side: their costs, then the figures that tell them apart."""

from calcnote import Label, Text
from calcnote.figures import Figure
from calcnote.note import Paragraph
from calcnote.tables import Column, Table, text_column
from projects.study.differences import SheetComparison, compare_runs, compare_variants
from projects.study.graph import Study
from reports.description import Content
from reports.outline import outline
from reports.study.computed import printed_name
from reports.study.contributions import VARIANT_COMPARISONS
from reports.study.material import Material
from reports.study.outlines import detail_of
from reports.study.phrasing import joined

_MOST_LINES = 5  # for one sheet
_LEAD = Text(
    "This report presents the variant “{name}”. It is compared here with {others}.",
    "Le présent rapport développe la variante « {name} ». Elle est comparée ici à {others}.",
)
_QUOTED = Text("“{name}”", "« {name} »")
_SEE_ANNEX = Text(
    "Annex {letter} breaks these costs down.", "L'annexe {letter} décompose ces coûts."
)
_TECHNICAL = Text(
    "The next table gives the technical figures that differ.",
    "Le tableau suivant donne les résultats techniques qui diffèrent.",
)
_COST_STAGES = ("quantities", "cost")
_DESCRIBED = Text("{name}: {text}", "{name} : {text}")
_STALE = Text(
    "The variant “{name}” has results that are out of date.",
    "La variante « {name} » a des résultats périmés.",
)
_ALIKE = Text(
    "No technical figure differs between them.", "Aucun résultat technique ne les distingue."
)
_CUT = Text(
    "For each sheet, at most {most} of the figures that differ.",
    "Pour chaque fiche, au plus {most} des grandeurs qui diffèrent.",
).format(most=_MOST_LINES)


def stale_rivals(material: Material) -> list[Text]:
    return [
        _STALE.format(name=variant.name)
        for variant in material.rivals
        if any(
            entry.sheet.result_id and not entry.fresh
            for entry in Study(material.project, variant.pk).entries.values()
        )
    ]


def variants_compared(material: Material, letter: str) -> tuple[list[Content], list[Content]]:
    """The chapter, and what goes to the annex of that letter."""
    if not material.rivals:
        return [], []
    variants = [material.variant, *material.rivals]
    others = joined([_QUOTED.format(name=variant.name) for variant in material.rivals])
    content: list[Content] = [Paragraph(text=_LEAD.format(name=variants[0].name, others=others))]
    content += [
        Paragraph(text=_DESCRIBED.format(name=v.name, text=v.description), detail="finding")
        for v in variants
        if v.description
    ]
    content += [Paragraph(text=text, warning=True) for text in stale_rivals(material)]
    costs: list[Content] = []
    for compare in VARIANT_COMPARISONS if material.of_stage("cost") else ():
        parts = outline(compare(material.project, variants))
        found = [block.text for block in parts.findings if isinstance(block, Paragraph)]
        content += [Paragraph(text=" ".join(map(material.locale.text, found))), *parts.warnings]
        costs += [b for part in parts.body for b in part.blocks if isinstance(b, Table | Figure)]
    kept = len(costs) if detail_of(material.settings) == "none" else 1
    content += costs[:kept]
    studies = [material.study, *(Study(material.project, v.pk) for v in material.rivals)]
    names = [variant.name for variant in variants]
    sheets = _paired(compare_variants(studies))
    if costs:
        sheets = [x for x in sheets if x.sheet.definition.stage not in _COST_STAGES]
    differences = _differences(material, names, sheets)
    leads = [_SEE_ANNEX.format(letter=letter)] * bool(costs[kept:])
    if leads := leads + [_TECHNICAL] * isinstance(differences, Table):
        content.append(Paragraph(text=" ".join(map(material.locale.text, leads))))
    return [*content, differences], costs[kept:]


def _paired(comparisons: list[SheetComparison]) -> list[SheetComparison]:
    """Sewers checked in one variant and designed in another are one subject, under two calculations."""
    paired: list[SheetComparison] = []
    for item in comparisons:
        for place, other in enumerate(paired):
            pairs = list(zip(other.runs, item.runs, strict=True))
            alike = other.sheet.definition.gives == item.sheet.definition.gives != ()
            same_stage = other.sheet.definition.stage == item.sheet.definition.stage
            if alike and same_stage and not any(first and second for first, second in pairs):
                runs = [first or second for first, second in pairs]
                lines = [line for line in compare_runs(other.sheet, runs) if not line.is_input]
                shared = [line for line in lines if "–" not in line.values]
                paired[place] = SheetComparison(other.sheet, runs, shared)
                break
        else:
            paired.append(item)
    return paired


def _differences(
    material: Material, names: list[str], comparisons: list[SheetComparison]
) -> Table | Paragraph:
    rows: list[list[Label]] = []
    headings, cut = [], False
    for comparison in comparisons:
        sheet = comparison.sheet
        lines = [
            line
            for line in comparison.different_lines
            if any(number is not None for number in line.numbers) or line.key == "#failed"
            if len(set(map(material.locale.value, line.values))) > 1
        ]
        lines.sort(key=lambda line: line.key not in (sheet.definition.key_figure, "#failed"))
        if lines and sheet.pk not in material.settings.omitted_sheets:
            headings.append(len(rows))
            cut |= len(lines) > _MOST_LINES
            rows.append([printed_name(sheet, material.language), *[""] * len(names)])
            rows += [[x.label, *map(material.locale.value, x.values)] for x in lines[:_MOST_LINES]]
    if not rows:
        return Paragraph(text=_ALIKE)
    labels, *columns = zip(*rows, strict=True)
    return Table(
        title=Text("What differs between the variants", "Ce qui distingue les variantes"),
        columns=[
            text_column(Text("Item", "Désignation"), labels),
            *(
                Column(label=name, kind="number", values=list(values))
                for name, values in zip(names, columns, strict=True)
            ),
        ],
        strong_rows=headings,
        remark=_CUT if cut else "",
    )
