"""Made-up terrain and scenario files, around one place on the Earth."""

import json
from datetime import datetime, timezone

import numpy as np
import rasterio
import yaml
from pyproj import Geod, Transformer
from rasterio.transform import Affine

LAT, LON = 36.5, -84.5
_EARTH = Geod(ellps="WGS84")


def degrees(east, north):
    """A position so many metres from the place, worked out without the package."""
    lon, lat, _ = _EARTH.fwd(LON, LAT, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
    return {"lat": float(lat), "lon": float(lon)}


def metres(lon, lat):
    azimuth, _, distance = _EARTH.inv(LON + 0 * lon, LAT + 0 * lat, lon, lat)
    return distance * np.sin(np.radians(azimuth)), distance * np.cos(np.radians(azimuth))


def write_raster(
    path, values_at, crs="EPSG:32616", pixel=(20, 20), count=(120, 120), dtype="float32", **profile
):
    """Centred on the place. `values_at` takes metres east and north of it."""
    to_own = Transformer.from_crs(4326, crs, always_xy=True)
    x, y = to_own.transform(LON, LAT)
    west, north = x - pixel[0] * count[0] / 2, y + pixel[1] * count[1] / 2
    columns, rows = np.meshgrid(np.arange(count[0]) + 0.5, np.arange(count[1]) + 0.5)
    own = west + columns * pixel[0], north - rows * pixel[1]
    values = values_at(*metres(*to_own.transform(*own, direction="INVERSE")))
    shape = {"width": count[0], "height": count[1], "count": 1, "dtype": dtype, "driver": "GTiff"}
    pose = Affine(pixel[0], 0, west, 0, -pixel[1], north)
    with rasterio.open(path, "w", crs=crs, transform=pose, **shape | profile) as raster:
        raster.write(np.asarray(values).astype(dtype), 1)
    return path


def level(east, north):
    return 100 + 0 * east


def write_shapes(path, kind, *shapes):
    """Each shape is a list of points in metres."""
    lines = [[list(degrees(*at).values())[::-1] for at in shape] for shape in shapes]
    nested = {"Point": lambda line: line[0], "LineString": list, "Polygon": lambda line: [line]}
    geometries = [{"type": kind, "coordinates": nested[kind](line)} for line in lines]
    features = [{"type": "Feature", "geometry": each, "properties": {}} for each in geometries]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path.name


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


def write_scenario(folder, terrain=(), **sections):
    """She is 400 m west of the place, and the hut 400 m east. The place is the origin."""
    terrain = {"elevation": "dem.tif", "origin": {"lat": LAT, "lon": LON}} | dict(terrain)
    if isinstance(terrain["elevation"], str) and not (folder / terrain["elevation"]).exists():
        write_raster(folder / terrain["elevation"], level)
    scenario = {
        "version": 1,
        "terrain": {key: value for key, value in terrain.items() if value is not None},
        "uav": {"at": degrees(-350, 50)},
        "rescuee": {"at": degrees(-400, 0)},
        "landmarks": {"hut": degrees(400, 0)},
        "planner": {"policy": "robust"},
    }
    (folder / "s.yaml").write_text(yaml.safe_dump(scenario | sections))
    return folder / "s.yaml"


def cell(grid, values, east, north):
    return values[grid.locate((east, north), "A test's place")]


def write_gpx(path, points, waypoints=()):
    """A track of (east, north, seconds), and waypoints of (name, east, north, seconds)."""

    def point(tag, east, north, seconds, name=""):
        time = datetime.fromtimestamp(1.7e9 + seconds, timezone.utc).isoformat()
        at = 'lat="{lat:.7f}" lon="{lon:.7f}"'.format(**degrees(east, north))
        return f"<{tag} {at}><time>{time}</time><name>{name}</name></{tag}>"

    marks = "".join(point("wpt", *rest, name) for name, *rest in waypoints)
    track = "".join(point("trkpt", *each) for each in points)
    path.write_text(f"<gpx>{marks}<trk><trkseg>{track}</trkseg></trk></gpx>")
    return path.name


def joined(grid, start, end):
    """Whether she can walk from the one place to the other."""
    first, last = (grid.nearest_open(at, "She", grid.walking, 99)[0] for at in (start, end))
    return np.isfinite(grid.walking.field(grid.walking.low, first).distance[last])


def ledge(east, north):
    """A shelf 8 m wide through the place, halfway down a wall of 40 m that faces east."""
    return 0.01 * north + np.select([east < -4, east < 4], [140, 120], 100)
