import json

from geometry_msgs.msg import PoseStamped
from std_msgs.msg import Float64
from std_srvs.srv import Trigger
from support.ros import TRAIL, map_message, pose_message
from tacitsar_ros.msg import SignalIntent

from tacitsar_ros.runtime.replay import replay

DEMO = ("rescue.yaml", "demo.yaml")


def start_planner(probe):
    own = {"use_sim_time": True, "log_folder": str(probe.folder), "resume_within": 300}
    return probe.start("rescue_planner", own | {"planner": {"samples": 32}}, DEMO)


def replayed(probe):
    (path,) = probe.folder.glob("*.jsonl")
    found = replay(path)
    assert found.differences == []
    return found.decisions


def test_it_recovers_from_a_misread_signal(probe):
    planner = start_planner(probe)
    probe.start("rescue_simulator", {"misread": "knoll"}, DEMO)
    assert probe.last("signal_intent").landmark == "ridge"
    assert json.loads(probe.last("sim/outcome").data)["met"]
    state = probe.last("mission_state", lambda state: state.state == "met")
    assert abs(sum(state.heading) + state.standing + state.wandering - 1) < 1e-9
    assert probe.stop(planner) == 0
    assert any("heading for 'knoll'" in each.reason for each in replayed(probe))


def test_after_a_kill_it_carries_on_with_the_signal_that_she_saw(probe):
    planner = start_planner(probe)
    probe.start("rescue_simulator", {"misread": "spur", "speedup": 60}, DEMO)
    probe.last("mission_state", lambda state: state.unseen < 5 and state.rescuee.y > 2100)
    probe.kill(planner)
    before = len(probe.heard["signal_intent"])
    planner = start_planner(probe)  # she is now where a new mission would signal 'spur'
    probe.until(lambda: len(probe.heard["signal_intent"]) > before)
    assert json.loads(probe.last("sim/outcome").data)["met"]
    assert {(each.landmark, each.showing) for each in probe.heard["signal_intent"]} == {
        ("ridge", 0)
    }
    assert probe.stop(planner) == 0
    assert "Carrying on after a restart." in [each.reason for each in replayed(probe)]


def on_the_trail(probe, **parameters):
    probe.send("map", map_message([[0] * 10]))
    probe.send("uav/pose", pose_message((9.5, 0.5)), 10)
    probe.send("rescuee/pose", pose_message((0.5, 0.5)), 10)
    probe.start("rescue_planner", TRAIL | parameters)


def test_the_services_and_the_flight_time(probe):
    on_the_trail(probe, mission={"auto_start": False})
    probe.listen("ground_team_goal", PoseStamped)
    probe.says("Waiting for a call to start")
    assert not probe.call("rescue_planner/abort", Trigger).success and not probe.heard["goal_pose"]
    assert probe.call("rescue_planner/start", Trigger).success
    assert probe.last("goal_pose").pose.position.x == 3.5
    assert probe.call("rescue_planner/replan", Trigger).success
    probe.has_said("An operator asked")
    assert probe.call("rescue_planner/abort", Trigger).success
    probe.last("signal_intent", lambda signal: signal.kind == SignalIntent.NONE)
    probe.last("uav_path", lambda path: not path.poses)
    assert probe.call("rescue_planner/start", Trigger).success
    probe.last("uav_path", lambda path: path.poses)
    probe.send("uav/flight_time", Float64(data=5.0), 10)
    assert probe.last("ground_team_goal").pose.position.x == 8.5
    assert probe.last("goal_pose", lambda goal: goal.pose.position.x == 9.5)
    assert probe.call("rescue_planner/abort", Trigger).success
    probe.last("mission_state", lambda state: state.state == "going_home")  # no time to hold


def test_under_a_deadline_the_landmark_comes_first_and_the_samples_are_reported(probe):
    planner = TRAIL["planner"] | {"policy": "stochastic"}
    on_the_trail(probe, planning_deadline=3600, planner=planner, log_folder=str(probe.folder))
    assert probe.last("rescue_plan", lambda plan: plan.samples == 100).rendezvous.x == 3.5
    assert {each.showing for each in probe.heard["signal_intent"]} == {0}
    assert replayed(probe)[0].rendezvous == (8.5, 0.5)


def test_a_paused_clock_is_reported(probe):
    on_the_trail(probe, use_sim_time=True)
    probe.says("The clock is paused")
    assert probe.last("goal_pose").pose.position.x == 3.5


def test_after_an_abort_a_relaunch_says_why_it_is_idle_until_it_is_reset(probe):
    stored = {"log_folder": str(probe.folder), "resume_within": 3000}
    on_the_trail(probe, **stored)
    probe.last("goal_pose")
    assert probe.call("rescue_planner/abort", Trigger).success
    probe.last("mission_state", lambda state: state.state == "aborted")
    assert probe.stop(probe.running[0]) == 0
    probe.said.clear()
    on_the_trail(probe, **stored)
    probe.has_said("reset")
    assert probe.call("rescue_planner/reset", Trigger).success
    probe.last("mission_state", lambda state: state.state == "meeting")
