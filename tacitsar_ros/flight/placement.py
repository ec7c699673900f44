"""Where the vehicle and its home are in the map, across resets and restarts of the autopilot."""

import math

import numpy as np

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.frame import Georeference
from tacitsar_ros.flight.frames import GlobalAnchor, LocalAnchor, Origin
from tacitsar_ros.flight.link import Vehicle
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.settings.errors import OutsideMap

_SAME_ORIGIN_M, _STILL_M_S = 0.5, 0.3


class Placement:
    """Without `earth`, the map is fixed to the first origin that the autopilot has.

    An origin ties the local frame to the Earth, so a reset then corrects the vehicle's place, and
    stands. With none, a reset may be a source that began anew elsewhere, so its jump is taken out.
    """

    def __init__(self, settings: FlightSettings, earth: tuple[Georeference, float] | None) -> None:
        self._settings, self._earth = settings, earth
        self._first: Origin | None = None
        self._shift_ned = np.zeros(3)  # by the resets before there was an origin
        self._anchor: LocalAnchor | GlobalAnchor | None = None
        self._seen: Floats | None = None  # where it last stood, or else was first seen
        self._launch: Floats | None = None  # PX4's home, or else where it last stood
        self._source: object = None  # the report that gave `_launch`
        self._compared: tuple[object, object] = None, None
        self.correction_m = 0.0  # by which PX4's heights are above the terrain's
        self.height_error_m: float | None = None  # None if it cannot be told
        self.problem = ""

    @property
    def known(self) -> bool:
        return self._anchor is not None

    @property
    def home(self) -> Floats | None:
        """None if it is unknown. Then only the autopilot's Return can find it."""
        return None if self._launch is None else self._launch - [0, 0, self.correction_m]

    @property
    def centre(self) -> Floats | None:
        """What range and terrain are reckoned from: home, or else where it was first seen."""
        return self._seen if self._launch is None else self.home

    @property
    def home_to_remember(self) -> Floats | None:
        """For `remember_home`. Its height is the autopilot's, not yet corrected to the terrain."""
        return self._launch

    def remember_home(self, xyz: Floats) -> None:
        """Take `home_to_remember` from an earlier bridge of this flight. The autopilot's word wins."""
        if self._launch is None and np.all(np.isfinite(xyz)):
            self._launch = np.array(xyz, dtype=float)

    @property
    def launch_z(self) -> float | None:
        return None if self._launch is None else float(self._launch[2]) - self.correction_m

    def to_map(self, ned: Floats) -> Floats:
        assert self._anchor is not None
        return self._anchor.to_map(ned) - [0, 0, self.correction_m]

    def to_ned(self, position: Floats) -> Floats:
        assert self._anchor is not None
        return self._anchor.to_ned(position + np.array([0, 0, self.correction_m]))

    def update(self, vehicle: Vehicle, hears: bool, airspace: Airspace) -> None:
        self._anchor = anchor = self._find_anchor(vehicle)
        if anchor is None or not hears:
            return
        # Home must be no guess, as `on_ground` may be; and word of a take-off comes late.
        still = math.hypot(*vehicle.velocity_ned) < _STILL_M_S
        stands = not vehicle.armed or (vehicle.landed and still)
        if stands or self._seen is None:
            self._seen = anchor.to_map(vehicle.ned)
        home, source = vehicle.home_ned, (vehicle.home, vehicle.origin)
        if stands and (home is None or not vehicle.armed):
            self._launch, self._source = self._seen, None
        elif home is not None and source != self._source:
            # Home was set before those resets, and the autopilot does not move it with them.
            shift = self._shift_ned if isinstance(anchor, LocalAnchor) else 0
            self._launch, self._source = anchor.to_map(home + shift), source
        if self._launch is not None:
            launch = self._launch.round(1).tolist()
            if launch != self._compared[0] or airspace is not self._compared[1]:
                self._compared = launch, airspace
                self._compare(self._launch, airspace)

    def _find_anchor(self, vehicle: Vehicle) -> LocalAnchor | GlobalAnchor | None:
        origin = vehicle.origin
        if self._earth:
            return None if origin is None else GlobalAnchor(*self._earth, origin)
        if self._first is None or not vehicle.armed:
            self._shift_ned = vehicle.shift_ned
        if self._first is None:
            if vehicle.restarts:
                self.problem = (
                    "PX4 has restarted with no GNSS origin to hold the map by; "
                    "restart the bridge and the planner."
                )
                return None
            self._first = origin
        if self._first is None:
            return LocalAnchor(self._shift_ned)
        if origin is None:
            return None
        moved = *self._first.to_xy(*origin.to_lat_lon(0, 0)), origin.alt_m - self._first.alt_m
        if math.hypot(*moved) < _SAME_ORIGIN_M:
            return LocalAnchor(self._shift_ned)
        return GlobalAnchor(self._first, self._first.alt_m, origin)

    def _compare(self, launch: Floats, airspace: Airspace) -> None:
        """The launch's height as PX4 has it, and as the terrain does."""
        limit = self._settings.max_height_error
        try:
            error = float(launch[2] - airspace.ground_at(launch[None])[0])
        except OutsideMap:
            self.problem = (
                "The launch is off the elevation model, so its height cannot be checked."
                * bool(limit)
            )
            return
        self.height_error_m, self.problem = error, ""
        self.correction_m = error if airspace.ground and abs(error) <= limit else 0.0
        if limit and abs(error) > limit and (airspace.ground or not self._settings.below_launch):
            what = "the elevation model's ground" if airspace.ground else "the map's z = 0"
            cure = (
                "if the model has another height datum, raise max_height_error to correct it"
                if airspace.ground
                else "correct terrain.origin.alt, or set below_launch"
            )
            side = "above" if error > 0 else "below"
            self.problem = f"PX4 puts the launch {abs(error):.0f} m {side} {what}; {cure}."
