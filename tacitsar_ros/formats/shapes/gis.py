"""KML, Shapefiles and GeoPackages, through GDAL's vector drivers."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import fiona
from fiona.errors import FionaError

from tacitsar_ros.formats.markup import element, tag_of
from tacitsar_ros.formats.rasters.offline import OFFLINE
from tacitsar_ros.formats.shapes.geojson import in_degrees, shapes_of
from tacitsar_ros.ground.shape import Shape
from tacitsar_ros.settings.errors import InvalidInput

fiona.supported_drivers.setdefault("KML", "r")


@contextmanager
def _no_losses(driver: str) -> Iterator[None]:
    """GDAL only logs a feature that it cannot read, and that might be a no-fly zone."""
    faults: list[str] = []

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            faults.append(record.getMessage())

    logger, listener = logging.getLogger("fiona"), Listener(logging.ERROR)
    logger.addHandler(listener)
    try:
        with fiona.Env(**OFFLINE):
            yield
    except InvalidInput:
        raise
    except (FionaError, ValueError, RuntimeError) as error:
        faults.append(str(error))
    finally:
        logger.removeHandler(listener)
    if faults:
        raise InvalidInput(f"GDAL cannot read it as {driver} ({faults[0]}); export it again.")


def from_gis(path: Path, driver: str, warnings: list[str]) -> list[Shape]:
    """All its layers."""
    found = []
    with _no_losses(driver):
        for number in range(len(fiona.listlayers(path))):
            with fiona.open(path, layer=number, enabled_drivers=[driver]) as layer:
                records = (getattr(each, "__geo_interface__", each) for each in layer)
                shapes = [
                    shape
                    for each in records
                    for shape in shapes_of({"geometry": None, **each, "id": None}, {})
                ]
                if layer.crs_wkt:
                    in_degrees(shapes, layer.crs_wkt)
                elif any(abs(ring).max() > 360 for each in shapes for ring in each.rings):
                    raise InvalidInput("it names no coordinate system; keep its .prj beside it.")
                elif shapes:
                    warnings.append(f"{path} names no coordinate system; it is read as degrees.")
                found += shapes
    return found


def from_kml(root: ElementTree.Element, path: Path, warnings: list[str]) -> list[Shape]:
    """GDAL's plain driver skips tracks and some folders, so it gets the placemarks in one list."""
    if any(tag_of(each) == "networklink" for each in root.iter()):
        warnings.append(f"{path} links to other files, which are not read; export their contents.")
    plain = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document, count = element(plain, "Document"), 0
    for mark in [each for each in root.iter() if tag_of(each) == "placemark"]:
        name = "".join(each.text or "" for each in mark if tag_of(each) == "name")
        for item in list(mark.iter()):
            if tag_of(item) == "track":
                points = [each.text or "" for each in item if tag_of(each) == "coord"]
                item = ElementTree.Element("LineString" if len(points) > 1 else "Point")
                element(item, "coordinates", " ".join(",".join(at.split()) for at in points))
            if tag_of(item) in ("point", "linestring", "polygon"):
                for part in item.iter():
                    part.tag = part.tag.rpartition("}")[2]
                    part.text = re.sub(r"\s*,\s*", ",", part.text or "")
                element(own := element(document, "Placemark"), "name", name)
                own.append(item)
                count += 1
    with TemporaryDirectory() as folder:
        try:
            ElementTree.ElementTree(plain).write(copy := Path(folder, "plain.kml"), "utf-8", True)
        except RecursionError:
            raise InvalidInput("a placemark's elements nest too deep; export it again.") from None
        found = from_gis(copy, "KML", warnings) if count else []
    if len(found) < count:
        raise InvalidInput("a placemark has no coordinates that can be read; draw it again.")
    return found
