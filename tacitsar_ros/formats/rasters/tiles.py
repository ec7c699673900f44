"""Opens raster files with GDAL, also inside zips, and finds those that are tiles of one raster."""

import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError, RasterioIOError
from rasterio.io import DatasetReader

from tacitsar_ros.formats.files import as_plain_grid, inside
from tacitsar_ros.formats.rasters.offline import OFFLINE, REMOTE_DRIVERS, sources_of
from tacitsar_ros.settings.errors import InvalidInput

_RASTERS = re.compile(r"(^|/)[^./][^/]*\.(tiff?|asc|hgt|img|dem|bil|flt|dt[012])$|hdr\.adf$", re.I)
# What comes beside the heights in a download: quality masks, counts of scenes, and pictures.
_EXTRAS = re.compile(r"[_.-](num|msk|stk|qa|wbm|flm|edm|hem|ql|hs|hillshade|thumb)\.\w+$", re.I)
_MOST_NESTED = 4


def _in_zip(path: Path) -> list[str]:
    try:
        with zipfile.ZipFile(path) as archive:
            names = sorted(filter(_RASTERS.search, archive.namelist()))
    except zipfile.BadZipFile as error:
        raise InvalidInput(f"cannot unpack it ({error}); download it again.") from None
    if not names:
        raise InvalidInput("it holds no raster at its top level; unpack it, and name the raster.")
    names = [name for name in names if not _EXTRAS.search(name)] or names
    return [f"/vsizip/{{{path}}}/{name}" for name in names]


def _datasets(path: Path, drivers: list[str], stack: ExitStack, depth: int = 0) -> list[Any]:
    with path.open("rb") as file:
        head = file.read(2048)
    if re.search(r"\.(tar(\.\w+)?|tgz|7z|rar|bz2|xz)$", path.name, re.I):
        raise InvalidInput("it is an archive; unpack it, and name the raster.")
    if head.startswith(b"PK\x03\x04"):
        names = _in_zip(path)
    elif head.startswith(b"\x1f\x8b"):
        names = [f"/vsigzip/{path}"]
    else:
        names = [str(stack.enter_context(as_plain_grid(path)))]
        if b"<VRTDataset" in head and depth < _MOST_NESTED:
            for source in sources_of(path):
                with ExitStack() as trial:
                    _datasets(source.resolve(), drivers, trial, depth + 1)
            drivers = ["VRT"]
    found = [stack.enter_context(DatasetReader(_parsed(name), driver=drivers)) for name in names]
    if any(each.count == 0 or each.transform.is_degenerate for each in found):
        raise InvalidInput("it has no band of values with a pixel size.")
    if len({each.bounds for each in found}) < len(found):
        raise InvalidInput("it holds several rasters of the same ground; unpack it, and name one.")
    return found


def _parsed(name: str) -> Any:
    """Before version 1.3, a reader takes no plain text."""
    return name if rasterio.__version__ >= "1.3" else rasterio.path.parse_path(name)


def _continues(first: Any, other: Any) -> bool:
    """Whether its pixels lie on the first one's lattice, and mean the same."""
    own, theirs = first.transform, other.transform
    offset = np.array(tuple(~own)[:6]).reshape(2, 3) @ (theirs.c, theirs.f, 1)
    return bool(
        all(
            getattr(first, key) == getattr(other, key)
            for key in ("crs", "scales", "offsets", "units")
        )
        and np.allclose(own[:2] + own[3:5], theirs[:2] + theirs[3:5], rtol=1e-7, atol=0)
        and np.abs(offset - offset.round()).max() < 0.02
        and not (first.crs and first.crs.is_geographic and abs(theirs.c - own.c) > 180)
    )


@contextmanager
def open_tiles(paths: Sequence[Path]) -> Iterator[list[list[Any]]]:
    """Lend the datasets in groups. GDAL's failures become errors that name the file."""
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        known = stack.enter_context(rasterio.Env(**OFFLINE)).drivers()
        drivers = [name for name in known if name not in (*REMOTE_DRIVERS, "VRT")]
        groups: list[list[Any]] = []
        for path in paths:
            with _naming(str(path)):
                for each in _datasets(path.resolve(), drivers, stack):
                    if group := next((own for own in groups if _continues(own[0], each)), None):
                        group.append(each)
                    else:
                        groups.append([each])
        with _naming(name_of(paths)):
            yield groups


def name_of(paths: Sequence[Path]) -> str:
    return str(paths[0]) + (" with its other tiles" if len(paths) > 1 else "")


@contextmanager
def _naming(name: str) -> Iterator[None]:
    with inside(name):
        try:
            yield
        except (RasterioError, RasterioIOError) as error:
            raise InvalidInput(
                f"GDAL cannot read it ({error.__cause__ or error}). Give a whole GeoTIFF, ASCII "
                "grid, or SRTM tile under its own name, such as N36W085.hgt."
            ) from None
