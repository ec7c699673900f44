"""Terrain as a grid of cells."""

import math
from typing import Any

import numpy as np

from tacitsar_ros.core.arrays import NO_BYTES, NO_FLOATS, Array, Bytes, Floats, Ints
from tacitsar_ros.core.search.discs import Discs, grid_discs
from tacitsar_ros.core.search.network import Network
from tacitsar_ros.core.terrain.base import Place, Terrain
from tacitsar_ros.core.terrain.frame import Frame, Georeference
from tacitsar_ros.core.terrain.grid_network import bordered, grid_network, stride_of
from tacitsar_ros.core.terrain.survey import Survey
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap
from tacitsar_ros.settings.values import Choice, Number, to_numbers


class Grid(Terrain):
    """Square cells, each with a cost per metre. Row 0 is the southern one, as in ROS maps.

    A step costs its length times the mean cost of its two cells. A diagonal step needs all four
    cells of its square to be open.

    Args:
        rescuee: Her costs: an array, or a tuple of low and high arrays. `inf` blocks a cell.
        uav: The UAV's, likewise; numbers may stand for arrays. None: anywhere, at cost 1.
        meet: False where they cannot meet.
        canopy: True where the UAV cannot see her.
        slowness: Her time in each cell over its cost, where she picks her way by more than time.
        uncertainty: Raises her high costs by this share.
        elevation: Metres. Scales each of her steps by Tobler's hiking function.
        max_walking_slope: Degrees. With `elevation`, steeper steps are closed.

    >>> grid = Grid(np.ones((3, 4)), resolution=2.0, origin=(10, 0))
    >>> print(grid.place(grid.locate((13.2, 0.4), "She")))
    (13, 1)
    """

    def __init__(
        self,
        rescuee: Any,
        uav: Any = None,
        *,
        meet: Any = True,
        canopy: Any = False,
        slowness: Any = None,
        uncertainty: float = 0.0,
        resolution: float = 1.0,
        origin: tuple[float, ...] = (0.0, 0.0),
        yaw: float = 0.0,
        neighbours: int = 8,
        elevation: Any = None,
        max_walking_slope: float = 45.0,
        georeference: Georeference | None = None,
    ) -> None:
        shape = np.shape(rescuee[0] if isinstance(rescuee, tuple) else rescuee)
        if len(shape) != 2:
            raise InvalidInput(f"A grid's costs need rows and columns, but have shape {shape}.")
        self.frame = frame = Frame(shape[0], shape[1], resolution, origin, yaw)
        self.neighbours = int(Choice((4, 8)).read(neighbours, "terrain.neighbours"))
        self.georeference = georeference
        self.stride = stride_of(frame)
        self.max_walking_slope = Number(0, 75).read(max_walking_slope, "terrain.max_walking_slope")
        self.height = (
            NO_FLOATS if elevation is None else bordered(elevation, frame, np.nan, "The elevation")
        )
        self.walking = grid_network(
            rescuee,
            frame,
            self.neighbours,
            "rescuee",
            Number(0, 100).read(uncertainty, "terrain.uncertainty"),
            self.height,
            self.max_walking_slope,
        )
        if slowness is not None:
            self.slowness = bordered(slowness, frame, 1.0, "The slowness")
            if not np.all((self.slowness > 0) & (self.slowness < np.inf)):
                raise InvalidInput("Each slowness must be above 0, and finite.")
            self.timing = self.walking.scaled(self.slowness)
        self.flying = None if uav is None else grid_network(uav, frame, self.neighbours, "uav")
        self.meet = bordered(meet, frame, False, "The meeting mask")
        self.canopy = bordered(canopy, frame, False, "The canopy mask")
        self.size = self.walking.size
        self.survey: Survey | None = None  # where the data is finer, or coarser, than the cells
        self.closed_steps = NO_BYTES

    def close_steps(self, steps: Bytes) -> None:
        """Before the grid is used: each cell has a bit for each of `STEPS` that she cannot take."""
        if steps.any():
            self.closed_steps = bordered(steps, self.frame, 0, "The steps").astype(np.uint8)
            self.walking.forward.moves[:] &= ~self.closed_steps

    def unflatten(self, values: Array) -> Array:
        """View one value for each node as rows and columns."""
        return values.reshape(-1, self.stride)[1:-1, 1 : self.frame.columns + 1]

    def cells(self, nodes: Any) -> tuple[Any, Any]:
        """The column and row of each node."""
        return nodes % self.stride - 1, nodes // self.stride - 1

    def nodes_at(self, column: Any, row: Any) -> Ints:
        """The node at each of some grid coordinates, or 0 (always closed) if it is off the map."""
        nodes = (np.floor(row) + 1) * self.stride + np.floor(column) + 1
        return np.where(self.frame.holds(column, row), nodes, 0).astype(np.int32)

    def locate(self, position: Any, who: str) -> int:
        x, y = to_numbers(position, who, 2, "a position [x, y]")
        node = int(self.nodes_at(*self.frame.to_grid(x, y)))
        if node == 0:
            raise OutsideMap(f"{who} at ({x:g}, {y:g}) is off the map, which runs {self.frame}.")
        return node

    def nearest_open(
        self, position: Any, who: str, network: Network | None, within_m: float
    ) -> tuple[int, float]:
        node = self.locate(position, who)
        if network is None or network.low[node] < np.inf:
            return node, 0.0
        x, y = to_numbers(position, who, 2, "a position [x, y]")
        near = self.discs(within_m + self.frame.resolution).around(node)
        near = near[network.low[near] < np.inf]
        east, north = self.xy(near)
        gaps = np.hypot(east - x, north - y)
        if len(near) == 0 or gaps.min() > within_m:
            raise OutsideMap(
                f"{who} at ({x:g}, {y:g}) is inside an obstacle, with no open cell within "
                f"{within_m:g} m; correct the position or raise planner.snap_distance."
            )
        return int(near[gaps.argmin()]), float(gaps.min())

    def xy(self, nodes: Ints) -> tuple[Floats, Floats]:
        column, row = self.cells(nodes)
        return self.frame.to_map(column + 0.5, row + 0.5)

    def site_xy(self, sites: Ints) -> tuple[Floats, Floats]:
        return self.xy(sites)

    def places(self, nodes: Ints) -> tuple[Place, ...]:
        x, y = (np.round(axis, 9) for axis in self.xy(nodes))
        if self.georeference is None:
            return tuple(map(Place, x.tolist(), y.tolist()))
        lat, lon = (
            np.asarray(axis).tolist()
            for axis in self.georeference.to_lat_lon(x.tolist(), y.tolist())
        )
        return tuple(map(Place, x.tolist(), y.tolist(), [None] * len(x), lat, lon))

    @property
    def spacing(self) -> float:
        return self.frame.resolution

    def discs(self, radius_m: float) -> Discs:
        return grid_discs(radius_m / self.frame.resolution, self.stride, self.size)

    def open_distance(self, source: int, nodes: Ints) -> Floats:
        """Path lengths where nothing is in the way, which need no search."""
        (column, row), (east, north) = self.cells(source), self.cells(nodes)
        east, north = np.abs(east - column), np.abs(north - row)
        saving = 2 - math.sqrt(2) if self.neighbours == 8 else 0.0
        length: Floats = (east + north - saving * np.minimum(east, north)) * self.frame.resolution
        return length

    def open_path(self, source: int, end: int) -> Ints:
        """The shortest path that keeps nearest the straight line, where nothing is in the way."""
        (column, row), (last_column, last_row) = self.cells(source), self.cells(end)
        east, north = abs(last_column - column), abs(last_row - row)
        count = max(east, north) if self.neighbours == 8 else east + north
        steps = np.arange(count + 1)
        across = np.rint(steps * east / max(count, 1))
        up = np.rint(steps * north / max(count, 1)) if self.neighbours == 8 else steps - across
        return self.nodes_at(
            column + np.sign(last_column - column) * across, row + np.sign(last_row - row) * up
        )
