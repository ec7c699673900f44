"""Tells a file's format from its content, and reads its shapes."""

import zipfile
import zlib
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from tacitsar_ros.formats.files import MAX_TEXT_BYTES, inside, read_text
from tacitsar_ros.formats.markup import parse_xml, tag_of
from tacitsar_ros.formats.shapes.geojson import from_json
from tacitsar_ros.formats.shapes.gpx import from_gpx
from tacitsar_ros.ground.shape import Shape
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.yaml_text import parse

_ZIP = b"PK\x03\x04"
_DRIVERS = {b"\0\0\x27\x0a": "ESRI Shapefile", b"SQLi": "GPKG"}
_PACKED = (".kml", ".shp", ".gpkg", ".gpx", ".geojson")
_BESIDE = (".shx", ".dbf", ".prj", ".cpg")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def is_table(path: Path) -> bool:
    """Whether it is text of rows, and none of the formats here."""
    binary = _head(path) in (_ZIP, *_DRIVERS) or path.suffix.lower() in _BESIDE
    return not binary and read_text(path, []).lstrip()[:1] not in ("{", "<", "")


def _from_zip(path: Path, warnings: list[str]) -> list[Shape]:
    found, noted = [], list[str]()
    try:
        with zipfile.ZipFile(path) as archive, TemporaryDirectory() as folder:
            members = [
                each
                for each in archive.infolist()
                if each.filename.lower().endswith(_PACKED + _BESIDE)
                and not PurePosixPath(each.filename).name.startswith(".")
            ]
            if sum(each.file_size for each in members) > 4 * MAX_TEXT_BYTES:
                raise InvalidInput("it is too large; unpack it, and keep the nearby shapes.")
            files = [Path(archive.extract(each, folder)) for each in members]
            files = [each for each in files if each.suffix.lower() in _PACKED]
            if not files or _ZIP in map(_head, files):
                raise InvalidInput(
                    f"it holds no {', '.join(_PACKED)}; unpack it and name the file."
                )
            for file in files:
                with inside(file.name):
                    found += read_shapes(file, noted)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InvalidInput(f"cannot unpack it ({error}); download it again.") from None
    warnings += [each.replace(folder, str(path)) for each in noted]
    return found


def read_shapes(path: Path, warnings: list[str]) -> list[Shape]:
    """Every shape, in WGS 84."""
    if path.suffix.lower() in _BESIDE:
        raise InvalidInput("this is part of a Shapefile; name its .shp.")
    if (head := _head(path)) == _ZIP:
        return _from_zip(path, warnings)
    if head in _DRIVERS:
        from tacitsar_ros.formats.shapes.gis import from_gis  # GDAL is slow to load

        if head[0] == 0 and not any(path.with_suffix(s).exists() for s in (".shx", ".SHX")):
            raise InvalidInput("a Shapefile needs its .shx, .dbf and .prj; keep them beside it.")
        return from_gis(path.resolve(), _DRIVERS[head], warnings)
    text = read_text(path, warnings)
    if not text.lstrip().startswith("<"):
        return from_json(parse(text))
    if tag_of(root := parse_xml(text)) == "kml":
        from tacitsar_ros.formats.shapes.gis import from_kml

        return from_kml(root, path, warnings)
    if tag_of(root) != "gpx":
        raise InvalidInput(f"it is <{tag_of(root)}>; export it as GPX, KML or GeoJSON.")
    return list(from_gpx(root))
