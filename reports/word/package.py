"""The parts of a .docx file. python-docx links and zips them."""

import io
from datetime import UTC, datetime

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls

from calcnote.text import Locale
from reports.description import Cover
from reports.office import shortened
from reports.word import styles, theme
from reports.word.markup import escaped

_EMUS = 12700  # to the point
_NAMESPACES = (
    nsdecls("w", "r", "m", "wp", "a", "pic")
    + ' xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"'
    ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" mc:Ignorable="w15"'
)
_ROOTS = {"header": "hdr", "footer": "ftr"}
_INLINE = '<wp:inline distT="0" distB="0" distL="0" distR="0">'  # LibreOffice's default is 3 mm
# Only a word processor knows where pages end: it fills in the contents when the file opens.
_SETTINGS = (
    '<w:updateFields w:val="true"/><w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
    '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/><m:defJc m:val="left"/></m:mathPr>'
)


def _xml(root: str, content: str) -> bytes:
    declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
    return f"{declaration}\n<w:{root} {_NAMESPACES}>{content}</w:{root}>".encode()


class _MainPart(Part):
    """Other parts are linked to it before its own text is known."""

    content = b""

    @property
    def blob(self) -> bytes:
        return self.content


class Package:
    def __init__(self, cover: Cover, locale: Locale) -> None:
        self._package, self._count = OpcPackage(), 0
        self._main = _MainPart(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN)
        self._package.relate_to(self._main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self.add("styles", styles.styles(locale))
        self.add("numbering", styles.numbering(locale))
        self.add("settings", _SETTINGS)
        fonts = _xml("fonts", theme.FONTS)
        self._link("/word/fontTable.xml", CONTENT_TYPE.WML_FONT_TABLE, fonts, "FONT_TABLE")
        self._link("/word/theme/theme1.xml", CONTENT_TYPE.OFC_THEME, theme.theme(), "THEME")
        properties = self._package.core_properties
        properties.title = shortened(cover.title, 255)
        properties.subject = shortened(cover.project, 255)
        properties.author = properties.last_modified_by = shortened(cover.author, 255)
        properties.language = styles.language_tag(locale)
        properties.created = datetime.now(UTC)

    def add(self, kind: str, content: str) -> str:
        """Returns the id that the document knows the part by."""
        name = f"/word/{kind}{self._next() if kind in _ROOTS else ''}.xml"
        content_type = getattr(CONTENT_TYPE, f"WML_{kind.upper()}")
        return self._link(name, content_type, _xml(_ROOTS.get(kind, kind), content), kind.upper())

    def _link(self, name: str, content_type: str, content: bytes, relationship: str) -> str:
        part = Part(PackURI(name), content_type, content)
        return self._main.relate_to(part, getattr(RELATIONSHIP_TYPE, relationship))

    def picture(self, data: bytes, form: str, width: float, height: float, title: str) -> str:
        """A run that shows the image, at a size in points."""
        number = self._next()
        link = self._link(f"/word/media/image{number}.{form}", f"image/{form}", data, "IMAGE")
        size = f'cx="{round(width * _EMUS)}" cy="{round(height * _EMUS)}"'
        names = f'id="{number}" name="Image {number}" descr="{escaped(title)}"'
        return (
            f"<w:r><w:drawing>{_INLINE}<wp:extent {size}/><wp:docPr {names}/>"
            '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
            "<a:graphic><a:graphicData "
            'uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{link}"/><a:stretch><a:fillRect/></a:stretch>'
            f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
            "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )

    def saved(self, body: str) -> bytes:
        self._main.content = _xml("document", f"<w:body>{body}</w:body>")
        out = io.BytesIO()
        self._package.save(out)
        return out.getvalue()

    def _next(self) -> int:
        self._count += 1
        return self._count
