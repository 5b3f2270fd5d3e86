"""Runs Typst. All text reaches it as JSON strings, which it prints and never evaluates."""

import json
import shutil
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import typst

from reports.pdf.items import Item
from reports.pdf.pages import LANDSCAPE, PORTRAIT, paginate

_TEMPLATES = Path(__file__).parent / "typst"
# Typst holds about 4 kB for each value that it has set. A table of more packs than this is set
# a part at a time, and the document places the finished strips.
_PACKS_AT_A_TIME = 40
# Poppler takes this entry for an error. It only states the default, and blanks move no offset.
_NO_SUSPECTS = b"/Suspects false"


def compile_document(front: dict[str, Any], items: list[Item], files: dict[str, bytes]) -> bytes:
    with TemporaryDirectory(prefix="foggara-") as folder:
        root = Path(shutil.copytree(_TEMPLATES, Path(folder) / "typst"))
        for name, content in files.items():
            (root / name).write_bytes(content)
        # Tags for screen readers weigh more than the pages in a document of long tables.
        tagged = not any(item.get("packs") for item in items)
        placed = [
            _in_strips(item, root, index) if len(item.get("packs", ())) > _PACKS_AT_A_TIME else item
            for index, item in enumerate(items)
        ]
        return _compile(root / "main.typ", {**front, "pages": paginate(placed)}, tagged=tagged)


def _in_strips(table: Item, root: Path, number: int) -> Item:
    """The table, with a file and a page in place of the cells of each pack."""
    count, width = len(table["columns"]), (LANDSCAPE if table["landscape"] else PORTRAIT)[0]
    strips = []
    for start in range(0, len(table["packs"]), _PACKS_AT_A_TIME):
        end, name = start + _PACKS_AT_A_TIME, f"strips-{number}-{start}.pdf"
        packs, cells = table["packs"][start:end], table["cells"][start * count : end * count]
        data = {"words": {}, "width": width, "table": {**table, "packs": packs, "cells": cells}}
        (root / name).write_bytes(_compile(root / "strips.typ", data, tagged=False))
        strips += [(name, page + 1) for page in range(len(packs))]
    return {**table, "cells": [], "strips": strips}


def _compile(source: Path, data: dict[str, Any], *, tagged: bool) -> bytes:
    text = json.dumps(data, ensure_ascii=False).encode(errors="replace").decode()
    compiler = typst.Compiler(
        source, root=source.parent, font_paths=fonts(), sys_inputs={"data": text}
    )
    content = cast(bytes, compiler.compile(format="pdf", pdf_tags=tagged))
    return content.replace(_NO_SUSPECTS, b" " * len(_NO_SUSPECTS), 1)


@cache
def fonts() -> typst.Fonts:
    """Typst's own and matplotlib's, and none of the machine's: the PDF is the same anywhere."""
    # Located without the cost of importing matplotlib.
    folder = Path(str(distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")))
    return typst.Fonts(include_system_fonts=False, font_paths=[folder])
