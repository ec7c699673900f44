"""Opens the files that make up a landscape."""

from pathlib import Path

from tacitsar_ros.formats.rasters.elevation_model import ElevationModel
from tacitsar_ros.formats.rasters.land_cover import LandCoverFile, read_table
from tacitsar_ros.formats.shapes.features import read_features
from tacitsar_ros.ground.features import KINDS
from tacitsar_ros.ground.landscape import Landscape
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.settings.errors import InvalidInput


def read_landscape(
    settings: TerrainSettings, warnings: list[str], *, has_landmarks: bool = True
) -> Landscape:
    """The settings name the files by paths that need no further search."""
    model = ElevationModel(settings, warnings)
    table = read_table(settings.land_cover_table, settings.uncertainty, warnings)
    features = {}
    for key in KINDS:
        if name := getattr(settings, key):
            if model.local is None:
                raise InvalidInput(
                    f"terrain.{key} needs a georeferenced elevation; set terrain.crs."
                )
            features[key] = read_features(Path(name), key, model.local, model.covers, warnings)
    cover = LandCoverFile(settings, table, model.local, warnings) if settings.land_cover else None
    return Landscape(settings, model, cover, features, warnings, has_landmarks=has_landmarks)
