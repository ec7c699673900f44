"""Writes a scenario as a Gazebo Harmonic world for PX4."""

import math
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from scipy import ndimage

from tacitsar_ros.core.game.scenario import Scenario
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.flight.lights import COLOURS
from tacitsar_ros.formats.files import replacing, write_text
from tacitsar_ros.formats.markup import element, plain_text
from tacitsar_ros.settings.errors import InvalidInput

WORLD = "rescue"
PX4_DEFAULT_ORIGIN = 47.397971, 8.546164

# A world that names any system loses those of PX4's server.config, so it must name them all.
_SYSTEMS = (
    "Physics", "UserCommands", "SceneBroadcaster", "Contact", "Imu", "AirPressure", "AirSpeed",
    "ApplyLinkWrench", "NavSat", "Magnetometer", "Sensors",
)  # fmt: skip
_FILE_NAMES = {"NavSat": "navsat"}
_LARGEST_SIDE = 1025


def _numbers(*values: float) -> str:
    return " ".join(f"{value:.10g}" for value in values)


def _system(parent: Any, name: str) -> Any:
    words = _FILE_NAMES.get(name) or "".join("-" * c.isupper() + c.lower() for c in name)[1:]
    return element(
        parent, "plugin", filename=f"gz-sim-{words}-system", name=f"gz::sim::systems::{name}"
    )


def _add(parent: Any, **children: Any) -> Any:
    for tag, text in children.items():
        element(parent, tag, text)
    return parent


def _model(world: Any, name: str, at: Any, static: bool = True) -> tuple[Any, Any]:
    model = _add(
        element(world, "model", name=name), static=str(static).lower(), pose=_numbers(*at, 0, 0, 0)
    )
    return model, element(model, "link", name="link")


def _shape(link: Any, role: str, kind: str, colour: Any = None, up: float = 0, **sizes: Any) -> Any:
    part = _add(element(link, role, name=role), pose=_numbers(0, 0, up, 0, 0, 0))
    if colour:
        rgba = _numbers(*(np.array(colour) / 255), 1)
        _add(element(part, "material"), ambient=rgba, diffuse=rgba)
    return _add(element(element(part, "geometry"), kind), **sizes)


class World:
    """Gazebo's frame is the map frame, and its z is measured from `origin[2]` above sea level."""

    def __init__(self, scenario: Scenario, origin_alt_m: float = 0.0) -> None:
        if not isinstance(grid := scenario.terrain, Grid):
            raise InvalidInput("A graph has no ground to build a world on; use a grid.")
        self._scenario, frame = scenario, grid.frame
        place = grid.georeference.to_lat_lon(0.0, 0.0) if grid.georeference else PX4_DEFAULT_ORIGIN
        self.origin = round(place[0], 9), round(place[1], 9), origin_alt_m
        corners = np.array(
            [frame.to_map(x, y) for x in (0, frame.columns) for y in (0, frame.rows)]
        )
        self._low, self._high = corners.min(axis=0), corners.max(axis=0)
        # Gazebo wants a square image whose side is a power of two, plus one.
        side = min(2 ** math.ceil(math.log2(2 * max(frame.rows, frame.columns))) + 1, _LARGEST_SIDE)
        self._height = np.zeros((side, side))
        if len(grid.height):
            height = grid.unflatten(grid.height) - origin_alt_m
            height = height[
                tuple(ndimage.distance_transform_edt(np.isnan(height), return_indices=True)[1])
            ]
            rows, columns = (np.linspace(-0.5, count - 0.5, side) for count in height.shape)
            self._height = ndimage.map_coordinates(
                height, np.meshgrid(rows, columns, indexing="ij"), order=1, mode="nearest"
            )

    def on_ground(self, xy: Any) -> tuple[float, float, float]:
        column, row = (
            (np.array(xy) - self._low) / (self._high - self._low) * (len(self._height) - 1)
        )
        z = ndimage.map_coordinates(self._height, [[row], [column]], order=1, mode="nearest")[0]
        return float(xy[0]), float(xy[1]), float(z)

    @property
    def uav_pose(self) -> tuple[float, float, float]:
        """Just above a level pad: a heightmap's collision shape can differ from its look."""
        x, y, z = self.on_ground(self._scenario.uav.at)
        return x, y, round(z + 1.8, 2)

    def write(self, folder: Path) -> None:
        lowest, relief = self._height.min(), max(float(np.ptp(self._height)), 0.01)
        levels = np.rint((self._height[::-1] - lowest) / relief * 65535).astype(np.uint16)
        for name, pixels in (
            ("heightmap", levels),
            ("ground", np.full((4, 4, 3), (110, 130, 90), np.uint8)),
            ("flat", np.full((4, 4, 3), (128, 128, 255), np.uint8)),
        ):
            with replacing(folder / f"{name}.png") as draft:
                Image.fromarray(pixels).save(draft, "PNG")
        root = ElementTree.Element("sdf", version="1.9")
        world = element(root, "world", name=WORLD)
        self._surroundings(world)
        self._terrain(world, lowest, relief)
        self._landmarks(world)
        self._person(world)
        ElementTree.indent(root)
        write_text(
            folder / f"{WORLD}.sdf",
            f'<?xml version="1.0"?>\n{ElementTree.tostring(root, "unicode")}\n',
        )

    def _surroundings(self, world: Any) -> None:
        _add(
            element(world, "physics", name="default", type="ode"),
            max_step_size=0.004,
            real_time_factor=1,
        )
        for name in _SYSTEMS:
            plugin = _system(world, name)
        _add(plugin, render_engine="ogre2")
        _add(world, gravity="0 0 -9.8", magnetic_field="6e-06 2.3e-05 -4.2e-05")
        element(world, "atmosphere", type="adiabatic")
        _add(
            element(world, "spherical_coordinates"),
            surface_model="EARTH_WGS84",
            world_frame_orientation="ENU",
            latitude_deg=self.origin[0],
            longitude_deg=self.origin[1],
            elevation=self.origin[2],
        )
        _add(
            element(world, "light", name="sun", type="directional"),
            diffuse="0.9 0.9 0.9 1",
            direction="0.5 -0.5 -0.7",
        )

    def _terrain(self, world: Any, lowest: float, relief: float) -> None:
        _, link = _model(world, "terrain", (0, 0, 0))
        centre, sides = (self._low + self._high) / 2, self._high - self._low
        for role in ("collision", "visual"):
            if np.ptp(self._height) == 0:
                part = _shape(
                    link,
                    role,
                    "box",
                    (110, 130, 90) if role == "visual" else None,
                    size=_numbers(*sides, 1),
                )
                link[-1].find("pose").text = _numbers(*centre, lowest - 0.5, 0, 0, 0)
                continue
            part = _shape(link, role, "heightmap", uri="heightmap.png")
            if role == "visual":
                _add(part, size=_numbers(*sides, relief), pos=_numbers(*centre, lowest))
                _add(element(part, "texture"), size=50, diffuse="ground.png", normal="flat.png")
            else:
                # Physics ignores <pos>, and DART spaces N samples by size / N.
                count = len(self._height)
                _add(part, size=_numbers(*sides * count / (count - 1), relief))
                link[-1].find("pose").text = _numbers(*centre, lowest, 0, 0, 0)
        x, y, z = self.uav_pose
        _, pad = _model(world, "pad", (x, y, z - 1.8))
        for role in ("collision", "visual"):
            _shape(pad, role, "box", size="3 3 3")

    def _landmarks(self, world: Any) -> None:
        for index, (name, at) in enumerate(self._scenario.landmarks.items()):
            # SDF reserves some names and reads '::' as a scope, so the real one is only a label.
            model, link = _model(world, f"landmark_{index}", self.on_ground(at))
            element(model, "{urn:tacitsar}label", plain_text(name))
            _shape(
                link,
                "visual",
                "cylinder",
                COLOURS[index % len(COLOURS)],
                7.5,
                radius=1.5,
                length=15,
            )

    def _person(self, world: Any) -> None:
        """A model, not an actor, since an actor has no pose to publish. She is moved by velocity."""
        model, link = _model(
            world, "rescuee", self.on_ground(self._scenario.rescuee.at), static=False
        )
        _add(link, gravity="false")
        _shape(link, "visual", "cylinder", (213, 94, 0), 0.85, radius=0.25, length=1.7)
        _add(_system(model, "VelocityControl"), topic="/model/rescuee/cmd_vel")
        _add(
            _system(model, "OdometryPublisher"),
            odom_topic="/model/rescuee/odometry",
            odom_frame="map",
            robot_base_frame="rescuee",
            dimensions=3,
            odom_publish_frequency=10,
        )
