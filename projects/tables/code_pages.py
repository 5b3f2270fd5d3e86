"""Text that is not Unicode: the code page that a file declares, or that the user chooses."""

import codecs
import re

from calcnote import Text
from calcnote.files import decode

CODE_PAGES = {
    "cp1252": Text("Western European", "Europe occidentale"),
    "cp850": Text("Western European (DOS)", "Europe occidentale (DOS)"),
    "cp1256": Text("Arabic", "Arabe"),
    "cp1251": Text("Cyrillic", "Cyrillique"),
    "cp1250": Text("Central European", "Europe centrale"),
    "cp1253": Text("Greek", "Grec"),
    "cp1254": Text("Turkish", "Turc"),
    "gbk": Text("Simplified Chinese", "Chinois simplifié"),
    "cp950": Text("Traditional Chinese", "Chinois traditionnel"),
    "cp932": Text("Japanese", "Japonais"),
    "cp949": Text("Korean", "Coréen"),
}
_DECLARED = re.compile(
    r"utf-?8|(cp|windows-?|iso-?8859-?|latin-?)\d{1,4}|gb(k|2312|18030)|big5|s(hift[-_]?)?jis|euc-?(kr|jp)|koi8-?[ru]"
)
# Western words have few accented letters, and hardly ever three in a row. Other scripts, read as
# Windows-1252, have nothing else.
_OTHER_SCRIPT = re.compile(r"[^\x00-\x7f\xa0«»…–—‘’“”]{3,}")
_GARBLED = Text(
    "the text “{sample}” looks garbled: the file is not in Unicode, and was read as Windows-1252. Save it as UTF-8, or choose its encoding in “Import a plan or a survey” (option encoding).",
    "le texte « {sample} » semble illisible : le fichier, qui n'est pas en Unicode, a été lu en Windows-1252. Enregistrez-le en UTF-8, ou choisissez son encodage dans « Importer un plan ou un levé » (option encoding).",
)


def declared_page(name: str) -> str | None:
    """Python's codec for a name as a .cpg file or a DXF header writes it: `ANSI_1256`, `88591`."""
    name = re.sub(r"^(ansi|oem|dos)[\s_]*", "", name.strip().lower())
    name = re.sub(r"^8859-?", "iso8859-", name)
    name = {"65001": "utf-8"}.get(name, f"cp{name}" if name.isdigit() else name)
    try:
        return codecs.lookup(name).name if _DECLARED.fullmatch(name) else None
    except LookupError:
        return None


def is_unicode(content: bytes) -> bool:
    marks = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    if content.startswith(marks) or b"\0" in content[:100]:
        return True
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def decode_as(content: bytes, page: str | None) -> str:
    """Unicode is recognised whatever `page` says: editors save it under an old declaration."""
    if page in (None, "utf-8", "cp1252") or is_unicode(content):
        return decode(content)
    return content.decode(page or "", errors="replace").rstrip("\x1a")


def garbled(content: bytes) -> list[Text]:
    """A warning if `decode` has most likely taken another script for Western letters."""
    if is_unicode(content):
        return []
    text = decode(content)
    runs = (run for run in _OTHER_SCRIPT.finditer(text) if run[0].encode() not in content)
    return [_GARBLED.format(sample=run[0][:20])] if (run := next(runs, None)) else []
