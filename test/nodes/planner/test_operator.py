import numpy as np
import pytest
import yaml
from geometry_msgs.msg import PoseWithCovarianceStamped
from sensor_msgs.msg import NavSatFix, PointCloud2
from std_srvs.srv import Trigger
from support import EXAMPLES
from support.ros import map_message, pose_message
from tacitsar_ros.msg import RescuePlan, SignalIntent

from tacitsar_ros import load_scenario, plan
from tacitsar_ros.nodes.common import convert

EXAMPLE = load_scenario(EXAMPLES / "jacksboro.yaml")


def aboard(probe, parameters, scenario=EXAMPLE):
    her = PoseWithCovarianceStamped()
    her.pose.pose = convert.pose(scenario.rescuee.at)
    probe.send("rescuee/pose_with_covariance", her, 10)
    probe.send("uav/pose", pose_message((*scenario.uav.at, 900)), 10)
    probe.start("rescue_planner", {"scenario": "jacksboro.yaml"} | parameters, ())


def gist(found):
    times = found.rescuee_earliest, found.rescuee_latest
    return pytest.approx([found.rendezvous.x, found.rendezvous.y, *times, found.meet_probability])


@pytest.mark.parametrize("where", ["aboard", "simulator", "gazebo"])
def test_one_scenario_has_one_answer(probe, command, where):
    if where == "simulator":
        shared = {"scenario": "jacksboro.yaml", "use_sim_time": True}
        unheard = {name: f"unused/{name}" for name in ("map", "meeting_map")}
        probe.start("rescue_planner", shared, (), unheard)
        probe.start("rescue_simulator", shared, ())
    elif where == "gazebo":
        command("world", EXAMPLES / "jacksboro.yaml", "-o", probe.folder)
        written = yaml.safe_load((probe.folder / "params.yaml").read_text())
        aboard(probe, written["/**"]["ros__parameters"] | {"flown": True})
    else:
        aboard(probe, {"flown": True})
    probe.last("rescue_plan")
    first, wanted = probe.heard["rescue_plan"][0], plan(EXAMPLE)
    assert first.landmark == wanted.signal and gist(first).expected == gist(wanted)


def test_a_drawn_scenario_needs_no_map_but_heeds_one_of_no_fly_cells(probe):
    scenario = load_scenario(EXAMPLES / "pass.yaml")
    aboard(probe, {"scenario": "pass.yaml", "flown": False}, scenario)
    first, frame = probe.last("rescue_plan"), scenario.terrain.frame
    assert gist(first).expected == gist(plan(scenario))
    closed = np.zeros((frame.rows, frame.columns))
    column, row = frame.to_grid(first.rendezvous.x, first.rendezvous.y)
    closed[int(row), int(column)] = 100
    probe.send("uav_map", map_message(closed, frame.resolution))
    probe.last("rescue_plan", lambda later: later.rendezvous != first.rendezvous)


def test_the_operator_approves_chooses_and_ends_it(probe):
    for topic, kind in (
        ("proposed_plan", RescuePlan),
        ("geo/rendezvous", NavSatFix),
        ("terrain", PointCloud2),
    ):
        probe.listen(topic, kind)
    aboard(probe, {"mission.auto_start": False})
    probe.says("Proposed: Signal 'ridge'")
    assert not probe.set("landmarks_file", "missing.gpx").successful
    assert probe.set("mission.landmark", "spur").successful
    proposed = probe.last("proposed_plan", lambda found: found.landmark == "spur")
    assert not (probe.heard["signal_intent"] or probe.heard["goal_pose"] or probe.heard["uav_path"])
    assert min(each.pose.position.z for each in probe.last("markers").markers[1:-1]) > 300
    assert probe.last("terrain").width > 1000

    assert probe.call("rescue_planner/start", Trigger).success
    assert probe.last("rescue_plan").rendezvous == proposed.rendezvous
    fix = probe.last("geo/rendezvous")
    at = EXAMPLE.terrain.georeference.to_xy(fix.latitude, fix.longitude)
    assert at == pytest.approx(convert.xyz_of(proposed.rendezvous)[:2], abs=0.01)

    assert probe.set("mission.meeting_place", [1005.0, 2205.0]).successful
    probe.last(
        "rescue_plan", lambda found: (found.rendezvous.x, found.rendezvous.y) == (1005, 2205)
    )
    assert probe.last("signal_intent").kind != SignalIntent.GO
    assert probe.call("rescue_planner/abort", Trigger).success
    probe.last("goal_pose", lambda goal: goal.pose.position.x == EXAMPLE.uav.at[0])
