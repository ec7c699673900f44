"""Keeps GDAL to the files on this machine. Some formats only point at others, or at a server."""

from pathlib import Path

from tacitsar_ros.formats.files import read_text
from tacitsar_ros.formats.markup import parse_xml, tag_of
from tacitsar_ros.settings.errors import InvalidInput

OFFLINE = {"CPL_VSIL_CURL_ALLOWED_FILENAME": "none", "PROJ_NETWORK": "OFF"}
# The drivers of services and of catalogues.
REMOTE_DRIVERS = {
    *("DAAS", "DERIVED", "EEDA", "EEDAI", "GDALG", "GTI", "HTTP", "KMLSUPEROVERLAY", "MAP", "MRF"),
    *("NGW", "OGCAPI", "PLMOSAIC", "PLSCENES", "PostGISRaster", "RDA", "STACIT", "STACTA", "WCS"),
    *("WMS", "WMTS"),
}


def sources_of(vrt: Path) -> list[Path]:
    """The files that a virtual raster is made of. Each must be on this machine."""
    found = []
    for item in parse_xml(read_text(vrt, [])).iter():
        if tag_of(item) in ("sourcefilename", "sourcedataset"):
            relative = {key.lower(): value for key, value in item.items()}.get("relativetovrt")
            name = (item.text or "").strip()
            found.append(Path(vrt.parent if relative == "1" else "", name))
            if "://" in name or not found[-1].is_file():
                raise InvalidInput(f"it refers to {name}, which is no file here; download that.")
    return found
