"""The chapter of one stage: method, findings and key exhibits in the body, the rest in an annex."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from calcnote import Label, Text, listing
from calcnote.figures import Figure
from calcnote.note import Block, Heading, Paragraph
from calcnote.tables import Table
from reports import words
from reports.description import Chapter, Content
from reports.outline import outline
from reports.study.computed import Computed
from reports.study.contributions import COMPARISONS, METHODS, Comparison, presentation_of
from reports.study.exhibits import Citation, exhibits_of
from reports.study.material import Material
from reports.study.open_points import echoes, tally
from reports.study.outlines import detail_of
from reports.study.phrasing import NAMED
from reports.study.structures import Structures, anchored, comparative_tables, names_of

_SHORT_PARAGRAPH = 260  # characters: one as short as this takes in the next sheet's findings
_SEE_ANNEX = Text(
    "The calculations are set out in annex {letter}.",
    "Les calculs sont détaillés à l'annexe {letter}.",
)
_STALE = Text(
    "The results of “{sheet}” are out of date: its inputs have changed since.",
    "Les résultats de « {sheet} » sont périmés : ses données ont changé depuis le calcul.",
)
_ANNEX_TITLE = Text("Calculation notes: {chapter}", "Notes de calcul : {chapter}")
_SEEN_ABOVE = Text(
    "The {count|departure|departures} already shown above {count|is|are} not repeated here.",
    "{count|L'écart déjà signalé|Les écarts déjà signalés} plus haut {count|n'est pas repris|ne sont pas repris} ici.",
)
_ONLY_FOR = Text("{sentence} ({names}).", "{sentence} ({names}).")


@dataclass
class Stage:
    """Writes the body of a chapter, and gathers its annex on the way."""

    material: Material
    sheets: Sequence[Computed]
    letter: str  # that its annex will have
    citations: list[Citation] = field(default_factory=list)
    _kept: dict[Computed, list[Block]] = field(default_factory=dict)
    _tabulated: set[Computed] = field(default_factory=set)
    _warned: set[str] = field(default_factory=set)
    _echoes: set[int] = field(default_factory=set)

    def write(self, chapter: Chapter, lead: Label) -> list[Chapter]:
        """The method, then a part for each structure or for all the like ones. Gives the annex."""
        self._kept = {item: exhibits_of(item, self.material.settings) for item in self.sheets}
        self._echoes = echoes(self.sheets)
        parts = self._parts()
        annex = self._annex(chapter.title)
        opening = [lead, *self._method(), _SEE_ANNEX.format(letter=self.letter) if annex else ""]
        if text := " ".join(filter(None, map(self.material.locale.text, opening))):
            chapter.content.append(Paragraph(text=text))
        if len(parts) > 1:
            brief = [(part, self._run_in(part)) for part in parts]
            chapter.content += [paragraph for _, paragraph in brief if paragraph]
            parts = [part for part, paragraph in brief if not paragraph]
        if len(parts) == 1:
            chapter.content += parts[0].content
        else:
            chapter.parts += parts
        return annex

    def _run_in(self, part: Chapter) -> Paragraph | None:
        """A part of two lines needs no heading: it becomes a bullet, under a name that the user gave."""
        if len(part.content) != 1:
            return None
        for citation in (x for x in self.citations if x.paragraph is part.content[0]):
            if sum(len(text) for text, _ in citation.passages) <= _SHORT_PARAGRAPH:
                name = self.material.locale.text(part.title)
                if not any(x.name == name and not x.own_name for x in self.sheets):
                    citation.passages.insert(0, (f"{name}.", []))
                    citation.paragraph.detail = "finding"
                return citation.paragraph
        return None

    def _method(self) -> list[Label]:
        """Each sentence once. One that holds for some sheets of a kind only names them."""
        said: dict[str, list[Computed]] = {}
        for item in sorted(self.sheets, key=lambda item: item.sheet.definition.order):
            for sentence in METHODS.about(item.calculation, item):
                said.setdefault(self.material.locale.text(sentence), []).append(item)
        sentences: list[Label] = []
        for text, items in said.items():
            kinds = {item.calculation for item in items}
            if len(items) == sum(item.calculation in kinds for item in self.sheets):
                sentences.append(text)
            else:
                names = listing(names_of(items).values(), most=4)
                sentences.append(_ONLY_FOR.format(sentence=text.removesuffix("."), names=names))
        return sentences

    def _parts(self) -> list[Chapter]:
        comparison = COMPARISONS.get(self.sheets[0].stage)
        alike = anchored(self.sheets, comparison) if comparison else {}
        names = {item: anchor.structure for anchor, items in alike.items() for item in items}
        if len(alike) > 1:
            self._tabulated = set(names)
            for item in self._tabulated:
                self._kept[item] = [
                    b for b in self._kept[item] if item in alike and isinstance(b, Figure)
                ]
        groups: dict[str | None, list[Computed]] = {}
        for item in self.sheets:
            name = None if item in self._tabulated else names.get(item, item.structure)
            groups.setdefault(name, []).append(item)
        parts = []
        for name, items in groups.items():
            if name is not None:
                title = name if items[1:] else items[0].name
                parts.append(Chapter(title, self._told(name, items)))
            elif comparison:
                parts.append(Chapter(comparison.heading, self._compared(comparison, alike, items)))
        return parts

    def _told(self, name: str, items: list[Computed]) -> list[Content]:
        """All that is said of a structure, what is wrong with it, then its exhibits."""
        kinds = {item.calculation for item in items}
        shown = {item: self._exhibits(item, name) for item in items}
        passages = [
            (" ".join(map(self.material.locale.text, item.findings)), blocks)
            for item, blocks in shown.items()
            if presentation_of(item.calculation).restated_by not in kinds
        ]
        exhibits = [block for blocks in shown.values() for block in blocks]
        return [*self._prose(passages, items), *self._alerts(items), *exhibits]

    def _compared(
        self, comparison: Comparison, alike: Structures, items: list[Computed]
    ) -> list[Content]:
        locale, anchors = self.material.locale, list(alike)
        exhibits: list[Block] = [*comparative_tables(alike, comparison, locale)]
        exhibits += [b for x, name in names_of(anchors).items() for b in self._exhibits(x, name)]
        overview = " ".join(map(locale.text, comparison.sentences(anchors)))
        return [*self._prose([(overview, exhibits)], items), *self._alerts(items), *exhibits]

    def _prose(
        self, passages: list[tuple[str, list[Block]]], items: Sequence[Computed]
    ) -> list[Content]:
        paragraphs: list[list[tuple[str, list[Block]]]] = []
        for text, blocks in passages:
            if text:
                if not paragraphs or sum(len(x) for x, _ in paragraphs[-1]) > _SHORT_PARAGRAPH:
                    paragraphs.append([])
                paragraphs[-1].append((text, blocks))
        lines, locale = [line for item in items for line in item.lines], self.material.locale
        repeats = sum(id(line) in self._echoes for line in lines)
        if lines[1:] or repeats:
            paragraphs = paragraphs or [[]]
            paragraphs[-1].append((tally(lines, locale), []))
        if repeats:
            paragraphs[-1].append((locale.text(_SEEN_ABOVE.format(count=repeats)), []))
        cited = [Citation(Paragraph(text=""), passages) for passages in paragraphs]
        self.citations += cited
        return [citation.paragraph for citation in cited]

    def _alerts(self, items: Sequence[Computed]) -> list[Content]:
        """A warning that several sheets give is printed once in a chapter."""
        say, warned = self.material.locale.text, dict[str, list[Computed]]()
        for item in items:
            for text in map(say, item.note.warnings):
                warned.setdefault(text, []).append(item)
        texts: list[Label] = [_STALE.format(sheet=x.name) for x in items if not x.entry.fresh]
        for text, givers in warned.items():
            if text not in self._warned:
                names = listing(dict.fromkeys(item.structure for item in givers), most=4)
                among_others = givers[0] in self._tabulated
                texts.append(NAMED.format(name=names, text=text) if among_others else text)
        self._warned.update(warned)
        content: list[Content] = [Paragraph(text=text, warning=True) for text in texts]
        unmet = [line for item in items for line in item.lines if line.status != "pass"]
        return content + [line for line in unmet if id(line) not in self._echoes]

    def _exhibits(self, item: Computed, name: str) -> list[Block]:
        """A title that recurs in the chapter takes the name of its structure."""
        titles = Counter(self._title(block) for kept in self._kept.values() for block in kept)
        return [
            block.model_copy(update={"title": f"{self._title(block)} – {name}"})
            if isinstance(block, Table | Figure)
            and (titles[self._title(block)] > 1 or item in self._tabulated)
            else block
            for block in self._kept[item]
        ]

    def _title(self, block: Block) -> str:
        return self.material.locale.text(getattr(block, "title", ""))

    def _annex(self, title: Label) -> list[Chapter]:
        """None, or one."""
        notes = [note for note in map(self._note, self.sheets) if note.parts]
        name = _ANNEX_TITLE.format(chapter=title)
        if len(notes) == 1 == len(self.sheets):
            return [Chapter(name, parts=notes[0].parts)]
        return [Chapter(name, parts=notes)] if notes else []

    def _note(self, item: Computed) -> Chapter:
        """What the body did not keep: the findings too, where a table stands for them."""
        detail, parts = detail_of(self.material.settings), outline(item.note)
        sections = {"none": [], "notes": parts.body, "full": parts.body + parts.annexes}[detail]
        moved, note = set(map(id, self._kept[item])), Chapter(item.name)
        repeated = self._repeated(item)
        if item in self._tabulated and item.findings:
            note.content = [Paragraph(text=" ".join(map(self.material.locale.text, item.findings)))]
        for section in sections:
            blocks = [b for b in section.blocks if id(b) not in moved and b.key not in repeated]
            blocks = _without_idle_headings(blocks)
            if any(block.kind != "check" for block in blocks):  # the register has the checks
                note.parts.append(Chapter(section.title or words.CALCULATION, list(blocks)))
        return note

    def _repeated(self, item: Computed) -> set[str]:
        """The keys of the blocks that another note of the report gives too."""
        shown = presentation_of(item.calculation)
        earlier = self.sheets[: self.sheets.index(item)]
        keys = {*shown.once} & {
            block.key
            for other in earlier
            for block in other.note.blocks
            if block.key in presentation_of(other.calculation).once
        }
        printed = [x for x in self.material.presented if self.material.includes(x.stage)]
        counts = Counter(other.calculation for other in self.material.computed)
        for key, kinds in (shown.superseded or {}).items():
            for other in (other for other in printed if other.calculation in kinds):
                lone = counts[other.calculation] == counts[item.calculation] == 1
                if lone or other.structure == item.structure:
                    keys.add(key)
        return keys


def _without_idle_headings(blocks: list[Block]) -> list[Block]:
    """A heading whose table went to the body has nothing left under it."""
    following = [*blocks[1:], None]
    return [
        block
        for block, after in zip(blocks, following, strict=False)
        if not (isinstance(block, Heading) and (after is None or isinstance(after, Heading)))
    ]
