"""The PDF's own figures as images. Typst draws them, since it shapes Arabic."""

import io
from typing import cast

import typst
from PIL import Image

from reports.pdf.compiler import fonts

_PIXELS_PER_INCH = 300
_PAGE = b"""#set page(width: auto, height: auto, margin: 0pt, fill: none)
#image(bytes(sys.inputs.svg), format: "svg")"""


def rasterised(svg: str) -> tuple[bytes, float, float]:
    """A PNG, with its width and height in points."""
    text = svg.encode(errors="replace").decode()
    compiler = typst.Compiler(_PAGE, font_paths=fonts(), sys_inputs={"svg": text})
    data = cast(bytes, compiler.compile(format="png", ppi=_PIXELS_PER_INCH))
    with Image.open(io.BytesIO(data)) as image:
        return data, image.width * 72 / _PIXELS_PER_INCH, image.height * 72 / _PIXELS_PER_INCH
