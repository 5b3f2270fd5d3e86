"""The numbers of the tables and figures that a sentence cites, as Word's cross-references."""

import re

from reports.word.markup import field, run

_CITED = r"(?:table|tableau|figure)[sx]?\s\d+(?:\s(?:and|to|et|à)\s\d+)?"
# Only in brackets that close a sentence, as the report words them: elsewhere, an engineer's
# "table 3" may be that of a standard.
_BRACKETS = re.compile(rf"(?<=\()({_CITED}(?:, {_CITED})?)(?=\)\.)")


def bookmark(kind: str, number: int | str) -> str:
    return f"_Ref_{kind}_{number}"


def with_references(text: str, counts: dict[str, int]) -> str:
    """Its runs. `counts` gives the number of the document's last table and of its last figure."""
    parts = _BRACKETS.split(text)
    return "".join(_references(p, counts) if n % 2 else run(p) for n, p in enumerate(parts))


def _references(citation: str, counts: dict[str, int]) -> str:
    runs, kind = [], ""
    for part in re.split(r"(\d+)", citation):
        kind = next((name for name in ("table", "figure") if name in part), kind)
        is_known = part.isdecimal() and len(part) < 7 and 0 < int(part) <= counts.get(kind, 0)
        runs.append(field(rf"REF {bookmark(kind, int(part))} \h", part) if is_known else run(part))
    return "".join(runs)
