"""Files to layers. The format is told from the content, and each has its one reader."""

import io
import re
import zipfile
import zlib
from collections import Counter
from pathlib import PurePosixPath

from calcnote import InputError, Problem, Text
from calcnote.files import check_size, decode
from projects.geodata import dxf, geojson, geopackage, rasters, shapefile, sheets
from projects.geodata.layers import FORMS, MOST_LAYERS, Budget, File, Layer, damaged, refusal
from projects.tables.code_pages import declared_page, decode_as, garbled
from projects.tables.files import MOST_UNPACKED_BYTES, OLD_EXCEL

MOST_FILES = 300
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_METHODS = {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}
_READ_IN_ARCHIVES = re.compile(
    r"\.(shp|dbf|prj|cpg|tfw|dxf|gpkg|geojson|json|csv|tsv|xlsx|xls|ods|xyz|asc|tiff?|vrt)$"
)
_COMPANIONS = (".shx", ".dbf", ".prj", ".cpg", ".tfw", ".qix", ".qmd", ".qpj", ".sbn", ".sbx")


def stem_of(name: str) -> str:
    return PurePosixPath(name.replace("\\", "/")).stem


def read_layers(files: list[File], page: str | None = None) -> list[Layer]:
    """Layers with distinct names; or an `InputError` with the fault of each file.

    `page` is the code page of the texts that are not Unicode, whatever their files declare.
    """
    files = _unpacked(files)
    by_name = {name.lower(): content for name, content in files}
    budget, layers = Budget(), []
    problems: list[Problem] = []
    for name, content in files:
        base = name.lower().rpartition(".")[0]
        companions = {end: by_name[base + end] for end in _COMPANIONS if base + end in by_name}
        is_attributes = name.lower().endswith(".dbf") and f"{base}.shp" not in by_name
        if name.lower().endswith((*_COMPANIONS, ".shp.xml", ".aux.xml")) and not is_attributes:
            continue
        try:
            layers += _read(name, content, companions, budget, page)
        except InputError as error:
            problems += [problem for problem in error.problems if problem not in problems]
    if problems:
        raise InputError(*problems)
    if not 0 < len(layers) <= MOST_LAYERS:
        raise refusal(
            "The files must hold from 1 to {most} layers or tables; they hold {count}.",
            "Les fichiers doivent contenir de 1 à {most} couches ou tableaux ; ils en comptent {count}.",
            most=MOST_LAYERS,
            count=len(layers),
        )
    return _named_apart(layers)


def _read(
    name: str, content: bytes, companions: dict[str, bytes], budget: Budget, page: str | None
) -> list[Layer]:
    stem, head = stem_of(name), decode(content[:4096]).lstrip()
    if page and declared_page(decode(companions.get(".cpg", b"")[:40])) != "utf-8":
        companions = companions | {".cpg": page.encode()}
    if content.startswith(shapefile.MAGIC):
        return shapefile.read(name, stem, content, companions, budget)
    if content.startswith(geopackage.MAGIC):
        return geopackage.read(name, content, budget)
    if content.startswith(rasters.TIFF_MAGIC):
        return [rasters.read_tiff(name, stem, content, companions, budget)]
    if dxf.recognises(content, head):
        return dxf.read(name, content, budget, page)
    if page and not content.startswith((*_ZIP, OLD_EXCEL)) and not name.lower().endswith(".dbf"):
        content = decode_as(content, page).encode()
    if head.startswith("{"):
        layers = geojson.read(name, stem, content, budget)
        for layer in layers[:1]:
            layer.warnings += garbled(content)
        return layers
    if head[:5].lower() in ("ncols", "nrows"):
        return [rasters.read_grid(name, stem, content, companions, budget)]
    _refuse_other_formats(name, head)
    if name.lower().endswith(".dbf"):
        return shapefile.read(name, stem, None, companions, budget)
    return sheets.read(name, stem, content, budget)


def _refuse_other_formats(name: str, head: str) -> None:
    if re.match(r"AC10\d\d", head):
        raise refusal(
            "{name} is a DWG drawing. Save it as DXF from your CAD program.",
            "{name} est un dessin DWG. Enregistrez-le en DXF depuis votre logiciel de DAO.",
            name=name,
        )
    if head.startswith("<"):
        raise refusal(
            "{name} is an XML file, such as VRT, GML or KML, which can point to other files and is not read. Export the layer itself, as a GeoPackage.",
            "{name} est un fichier XML (VRT, GML, KML…), qui peut renvoyer à d'autres fichiers et n'est pas lu. Exportez la couche elle-même, en GeoPackage.",
            name=name,
        )
    if name.lower().endswith(".inp"):
        raise refusal(
            "{name} holds a whole network, and needs no mapping: import it alone, with “Import a file”.",
            "{name} contient un réseau entier, sans correspondance à régler : importez-le seul, par « Importer un fichier ».",
            name=name,
        )
    if name.lower().endswith((".shp", ".gpkg", ".dxf", ".tif", ".tiff", ".geojson")):
        raise damaged(name)


def _unpacked(files: list[File]) -> list[File]:
    """In memory, and one level deep: a member's name is only ever a label."""
    found: list[File] = []
    room = MOST_UNPACKED_BYTES
    for name, content in files:
        check_size(name, len(content))
        if not content.startswith(_ZIP):
            found.append((name, content))
            continue
        try:
            members, size = _members(name, content, room)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
            raise damaged(name) from None
        found += members
        room -= size
    _check_count(len(found))
    return found


def _check_count(count: int) -> None:
    if count > MOST_FILES:
        raise refusal(
            "Give at most {most} files.", "Donnez au plus {most} fichiers.", most=MOST_FILES
        )


def _members(name: str, content: bytes, room: int) -> tuple[list[File], int]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > room:
            raise refusal(
                "{name}: an import is limited to {limit} MB once unpacked.",
                "{name} : un import est limité à {limit} Mo une fois décompressé.",
                name=name,
                limit=MOST_UNPACKED_BYTES >> 20,
            )
        # Other methods unpack without bound, whatever size the archive declares.
        if {member.compress_type for member in archive.infolist()} - _METHODS:
            raise damaged(name)
        if _is_workbook(archive):
            return [(name, content)], size
        wanted = [
            member
            for member in archive.infolist()
            if _READ_IN_ARCHIVES.search(member.filename.lower())
            and not stem_of(member.filename).startswith("._")  # macOS's own notes
        ]
        _check_count(len(wanted))
        files = []
        for member in wanted:
            with archive.open(member) as stream:
                data = stream.read(member.file_size)
            if data.startswith(_ZIP):
                size += _workbook_size(member.filename, data, room - size)
            files.append((f"{name}/{member.filename}", data))
        return files, size


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


def _workbook_size(name: str, content: bytes, room: int) -> int:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if not _is_workbook(archive):
            raise damaged(name)
    return _members(name, content, room)[1]


def _named_apart(layers: list[Layer]) -> list[Layer]:
    """A CAD layer may hold lines, circles and texts. Names must not depend on the language."""
    counts = Counter(layer.name for layer in layers)
    taken: set[str] = set()
    for layer in layers:
        name = f"{layer.name} [{FORMS[layer.form].en}]" if counts[layer.name] > 1 else layer.name
        layer.name, rank = name, 1
        while layer.name in taken:
            rank += 1
            layer.name = f"{name} {rank}"
        taken.add(layer.name)
    return layers


def in_layer(layer: Layer, reason: Text, line: int | None = None) -> Problem:
    if line is None:
        message = Text("{layer}: {reason}", "{layer} : {reason}")
    elif layer.is_sheet:
        message = Text("{layer}, line {line}: {reason}", "{layer}, ligne {line} : {reason}")
    else:
        message = Text("{layer}, feature {line}: {reason}", "{layer}, objet {line} : {reason}")
        line -= 1  # the header is no feature
    return Problem(message.format(layer=layer.name, line=line or 0, reason=reason), "file")
