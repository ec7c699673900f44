import array
import math
from importlib import import_module
from importlib.util import find_spec

import numpy as np
import pytest
from geometry_msgs.msg import TransformStamped
from sensor_msgs.msg import NavSatFix
from std_msgs.msg import Empty
from support.places import LAT, LON, degrees, level, write_raster
from support.ros import TRAIL, map_message, pose_message

from tacitsar_ros.nodes.common import convert


def fix(east, north, status=0):
    message = NavSatFix(altitude=130.0)
    message.latitude, message.longitude = degrees(east, north).values()
    message.status.status = status
    return message


def test_its_own_terrain_with_fixes_and_a_live_map_on_top(probe):
    raster = write_raster(probe.folder / "dem.tif", level)
    terrain = {"elevation": str(raster), "origin": {"lat": LAT, "lon": LON}}
    landmarks = {"names": ["hut"], "hut": degrees(410, 10)}
    probe.send("uav/fix", fix(0, 0), 10)
    probe.send("rescuee/fix", fix(-390, 10, status=-1), 10)
    probe.start("rescue_planner", TRAIL | {"terrain": terrain, "landmarks": landmarks})
    probe.says("there is no fix")
    probe.send("rescuee/fix", fix(-390, 10), 10)
    assert probe.last("goal_pose").pose.position.z == pytest.approx(130)
    route = convert.points_of(probe.last("rescuee_path"))
    assert route[[0, -1], 0].tolist() == [-390, 410] and set(route[:, 1]) == {10}
    probe.send("map", map_message(np.full((40, 2), 100), 5, (0, -100)))
    probe.last("rescuee_path", lambda path: np.abs(convert.points_of(path)[:, 1]).max() > 100)


def test_patches_change_the_map(probe):
    update = pytest.importorskip("map_msgs.msg").OccupancyGridUpdate
    probe.send("map", map_message(np.zeros((3, 10))))
    probe.send("uav/pose", pose_message((9.5, 0.5)), 10)
    probe.send("rescuee/pose", pose_message((0.5, 0.5)), 10)
    probe.start("rescue_planner", TRAIL)
    assert convert.points_of(probe.last("rescuee_path"))[:, 1].max() == 0.5
    wall = {"width": 1, "height": 2, "data": array.array("b", [100, 100])}
    probe.send("map_updates", update(x=4, y=2, **wall), 10)
    probe.says("do not fit")
    probe.send("map_updates", update(x=4, y=0, **wall), 10)
    probe.last("rescuee_path", lambda path: convert.points_of(path)[:, 1].max() == 2.5)


def test_an_early_patch_is_kept(probe):
    update = pytest.importorskip("map_msgs.msg").OccupancyGridUpdate
    probe.send("uav/pose", pose_message((9.5, 0.5)), 10)
    probe.send("rescuee/pose", pose_message((0.5, 0.5)), 10)
    probe.send("map_updates", update(x=4, width=1, height=2, data=array.array("b", [100, 100])), 10)
    probe.start("rescue_planner", TRAIL)
    probe.until(probe.publishers["map_updates"].get_subscription_count)
    probe.lets_run()
    del probe.repeated["map_updates"]
    probe.lets_run()
    probe.send("map", map_message(np.zeros((3, 10))))
    assert convert.points_of(probe.last("rescuee_path"))[:, 1].max() == 2.5


def test_nothing_is_guaranteed_on_a_map_whose_patches_may_be_lost(probe):
    kind = import_module("map_msgs.msg").OccupancyGridUpdate if find_spec("map_msgs") else Empty
    probe.node.create_publisher(kind, "map_updates", 10)
    probe.send("map", map_message(np.zeros((3, 10))))
    probe.start("rescue_planner", TRAIL)
    probe.says("always_send_full_costmap")
    probe.send("uav/pose", pose_message((9.5, 0.5)), 10)
    probe.send("rescuee/pose", pose_message((0.5, 0.5)), 10)
    assert not probe.last("rescue_plan").guaranteed


def test_a_pose_in_another_frame_is_transformed(probe):
    tf2_ros = pytest.importorskip("tf2_ros")
    probe.send("map", map_message([[0] * 10]))
    probe.send("uav/pose", pose_message((9.5, 0.5)), 10)
    probe.send("rescuee/pose", pose_message((0.5, 4.5), "camera"), 10)
    probe.start("rescue_planner", TRAIL)
    probe.says("tf has no current transform")
    link = TransformStamped(child_frame_id="camera")
    link.header.frame_id, link.transform.translation.x = "map", 5.0
    link.transform.rotation = convert.quaternion(math.pi / 2)
    tf2_ros.StaticTransformBroadcaster(probe.node).sendTransform(link)
    assert convert.xyz_of(probe.last("signal_intent").rescuee)[:2] == pytest.approx([0.5, 0.5])
