import math
from itertools import groupby

import numpy as np
import pytest
from pyproj import Geod

from tacitsar_ros import InvalidInput
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.flight.px4.mavlink_link import MavlinkLink
from tacitsar_ros.flight.px4.projection import Px4Origin
from tacitsar_ros.flight.px4.topics import topic_name
from tacitsar_ros.flight.settings import FlightSettings
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.motion.airspace import Airspace, Ground
from tacitsar_ros.motion.sortie import Cue, duration
from tacitsar_ros.motion.timing import with_lag


def test_it_flies_at_the_planned_speed_and_within_the_planned_time(rig):
    rig, path = rig().handed_over(), np.array([[300.0, 0, 30], [300, 200, 30]])
    cue = Cue(np.array([-30.0, 0]), np.array([0.0, 500]))
    planned, began = (
        with_lag(duration(rig.flight.navigator.sorties.to(rig.px4.enu, path, cue))),
        rig.now,
    )
    rig.her = -30.0, 0
    rig.run(0.05).fly(*path, kind="go", landmark=(0.0, 500.0)).arrive()
    assert 0.85 * planned < rig.now - 3 - began <= planned
    speeds = np.linalg.norm(np.diff(rig.px4.track, axis=0), axis=1) * 20
    assert 8 <= speeds.max() < 8.8


def test_it_climbs_before_rising_ground(rig):
    height = np.tile(np.where((np.arange(60) > 30) & (np.arange(60) < 40), 70.0, 0), (5, 1))
    ground = Ground(Frame(5, 60, 10, (-50, -25)), height)
    rig = rig(airspace=Airspace((), ground)).handed_over().fly((500, 0, 0))
    assert rig.arrive() == pytest.approx([500, 0, 30], abs=0.2)
    track = np.array(rig.px4.track)
    assert (track[:, 2] - ground.at(track)).min() > 29
    assert "leaves the elevation model" in rig.fly((600, 0, 0)).flight.refusal.words


def test_a_map_origin_elsewhere_on_the_earth(rig):
    earth = LocalFrame((46.999, 7.998))
    rig = rig(earth=(earth, 390.0)).handed_over()
    assert rig.flight.motion.position == pytest.approx([*earth.to_xy(47, 8), 40], abs=0.05)
    assert rig.flight.motion.yaw_rad == pytest.approx(math.pi / 2 - 0.5)
    east, north, up = rig.fly((0, 0, 50)).arrive()
    assert Px4Origin(*rig.px4.origin).to_lat_lon(east, north) == pytest.approx(
        earth.origin, abs=1e-6
    )
    assert up == pytest.approx(40, abs=0.1)


def test_the_gesture_ends_if_she_comes_near(rig):
    rig = rig().handed_over()
    rig.her = -20.0, 0
    rig.run(0.1).fly((300, 0, 30), kind="go", landmark=(500.0, 0.0))
    rig.run(60, until=lambda: rig.flight.navigator.activity == "gesture")
    rig.her = -12.0, 0
    assert (
        rig.run(8).flight.navigator.activity == "transit"
        and "too near" in rig.flight.navigator.warning.words
    )


def test_px4s_projection_is_azimuthal_equidistant_on_its_sphere():
    lon, lat, _ = Geod(a=6_371_000, f=0).fwd(8, 47, 30, 5000)
    east, north = Px4Origin(47, 8, 0).to_xy(lat, lon)
    assert (north, east) == pytest.approx((5000 * math.sqrt(0.75), 2500), abs=1e-3)
    assert Px4Origin(47, 8, 0).to_lat_lon(east, north) == pytest.approx((lat, lon), abs=1e-10)


def test_topic_names_follow_the_message_version():
    assert topic_name("", "in", type("VehicleCommand", (), {})) == "/fmu/in/vehicle_command"
    for version, suffix in ((0, ""), (1, "_v1"), (4, "_v4")):
        kind = type("VehicleStatus", (), {"MESSAGE_VERSION": version})
        assert topic_name("/px4_1/", "out", kind) == f"/px4_1/fmu/out/vehicle_status{suffix}"


@pytest.mark.parametrize(
    "connection", ["flight.tlog", "/dev/no-such-port", "udpin:127.0.0.1:99999"]
)
def test_a_bad_connection_is_named(connection):
    with pytest.raises(InvalidInput, match=connection):
        MavlinkLink(FlightSettings(connection=connection))


def test_a_moving_goal_is_flown_smoothly_over_a_slope_with_one_gesture(rig):
    ground = Ground(
        Frame(9, 60, 10, (-50, -45)), np.tile(0.4 * (np.arange(60) * 10.0 - 45), (9, 1))
    )
    rig, phases = rig(airspace=Airspace((), ground)).handed_over(), []
    for step in range(60):
        rig.fly((*rig.px4.enu[:2], 0), (10 + 3 * step, 2 * (-1) ** step, 0), kind="follow").run(3)
        phases.append(rig.flight.navigator.activity)
    track = np.array(rig.px4.track)
    speed = np.diff(track[-2400:, 0]) * 20
    assert speed.min() > 0.6 and speed.max() < 1.4 and track[-1, 0] > 182
    assert (track[:, 2] - ground.at(track)).min() > 29
    assert [phase for phase, _ in groupby(phases)].count("gesture") == 1


def test_a_moving_goal_does_not_draw_it_through_a_no_fly_cell(rig):
    cell = Frame(1, 1, 30, (45, 1.0)), np.ones((1, 1), bool)
    rig = rig(airspace=Airspace([cell])).handed_over()
    rig.fly((100, 0, 30), kind="follow").run(30, until=lambda: rig.px4.enu[0] > 20).fly(
        (35, 80, 30)
    )
    assert rig.run(40).px4.enu == pytest.approx([35, 80, 30], abs=1)
    x, y, _ = np.array(rig.px4.track).T
    assert not np.any((x > 45) & (x < 75) & (y > 1) & (y < 31))
