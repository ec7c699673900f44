"""The planner's side of the seam, over DDS."""

import fcntl
import json
import os
import signal
from contextlib import suppress

from geometry_msgs.msg import PoseStamped
from std_msgs.msg import Empty, Header, String
from std_srvs.srv import Trigger
from support.ros import map_message, pose_message
from tacitsar_ros.msg import FlightOrder, SignalIntent

from tacitsar_ros.mission.seam import Flyer, UavState
from tacitsar_ros.nodes.common.running import ANY_STREAM
from tacitsar_ros.nodes.common.seam import status_message


def flown_by(probe, flyer):
    state = UavState(flyer=flyer, home=(15.0, 25.0, 0.0))
    probe.send("uav/status", status_message(Header(frame_id="map"), state), 10)


def guide(probe, sees_her=True, **parameters):
    """They can meet only in the east, and the UAV is that way from her."""
    probe.send("map", map_message([[0] * 50] * 20, 10))
    probe.send("meeting_map", map_message([[100] * 45 + [0] * 5] * 20, 10))
    probe.send("uav/pose", pose_message((145, 105, 30)), 10)
    if sees_her:
        probe.send("rescuee/pose", pose_message((105, 105)), 10)
    own = {"log_folder": str(probe.folder), "required_maps": ["meeting_map"]}
    return probe.start("rescue_planner", own | parameters)


def shows(probe, kind):
    return probe.last("signal_intent", lambda signal: signal.kind == kind)


def test_the_proposal_gives_the_verdict_first_and_the_whole_briefing(probe):
    probe.listen("briefing", String)
    guide(probe, **{"mission.auto_start": False, "mission.flight_time": 1500.0})
    probe.says("Proposed: GO, WITH CAUTIONS. Lead her")
    found = json.loads(probe.last("briefing").data)
    assert [each["code"] for each in found["reasons"]] == ["no_heights"]
    assert found["action"] == "lead" and found["route"]["length_m"] == 350
    assert probe.call("rescue_planner/start", Trigger).success
    shows(probe, SignalIntent.FOLLOW)


def test_it_signals_only_while_the_status_says_that_it_is_in_control(probe):
    probe.listen("flight_order", FlightOrder)
    probe.listen("ground_team_goal", PoseStamped)
    guide(probe, bridged=True)
    probe.says("Waiting for uav/status")
    flown_by(probe, Flyer.PILOT)
    probe.last("flight_order", lambda order: order.task == FlightOrder.STAND_BY)
    probe.says("Proposed")
    assert {each.kind for each in probe.heard["signal_intent"]} <= {SignalIntent.NONE}

    flown_by(probe, Flyer.PLANNER)
    order = probe.last("flight_order", lambda order: order.signal == SignalIntent.FOLLOW)
    assert order.task == FlightOrder.FLY and order.face_her and order.people[0].position.x == 105
    path = probe.last("uav_path", lambda path: path.header.stamp == order.decided)
    assert [each.pose.position for each in path.poses] == order.path

    flown_by(probe, Flyer.AUTOPILOT)
    shows(probe, SignalIntent.STAY)
    shows(probe, SignalIntent.NONE)
    assert "autopilot is flying" in probe.last("mission_state").reason
    assert probe.last("ground_team_goal").pose.position.x == 105

    flown_by(probe, Flyer.PLANNER)
    shows(probe, SignalIntent.FOLLOW)
    del probe.repeated["uav/status"]
    probe.says("no word of who is flying")


def test_go_home_outlasts_a_kill_though_she_is_no_longer_seen(probe):
    flown_by(probe, Flyer.PLANNER)
    planner = guide(probe)
    shows(probe, SignalIntent.FOLLOW)
    assert probe.call("rescue_planner/go_home", Trigger).success
    probe.kill(planner)
    del probe.repeated["rescuee/pose"]
    probe.said.clear()
    guide(probe, sees_her=False)
    probe.has_said("It was called home")
    goal = probe.last("goal_pose", lambda goal: goal.pose.position.x == 15)
    again = probe.call("rescue_planner/go_home", Trigger)
    assert goal.pose.position.y == 25 and not again.success and "been sent home" in again.message


def test_a_reset_forgets_her_place_and_withdraws_the_ground_teams(probe):
    probe.listen("ground_team_goal", PoseStamped)
    guide(probe)
    shows(probe, SignalIntent.FOLLOW)
    probe.send("uav/errand", String(data="go_home"))  # as a bridge with no status says it
    probe.last("ground_team_goal")
    del probe.repeated["rescuee/pose"]
    assert probe.call("rescue_planner/reset", Trigger).success
    probe.last("mission_state", lambda state: state.state == "idle")
    probe.heard["ground_team_goal"].clear()
    probe.listen("ground_team_goal", PoseStamped)
    probe.lets_run()
    probe.lets_run()
    assert probe.last("mission_state").state == "idle" and not probe.heard["ground_team_goal"]
    probe.send("rescuee/pose", pose_message((305, 55)), 10)
    assert probe.last("mission_state", lambda state: state.state != "idle").rescuee.x == 305


def test_the_heartbeat_stops_while_planning_hangs(probe):
    probe.listen("planner_heartbeat", Empty, ANY_STREAM)
    guide(probe)
    shows(probe, SignalIntent.FOLLOW)
    (log,) = probe.folder.glob("*.jsonl")
    lease = hold_up(log)
    probe.says("the heartbeat has stopped")
    probe.lets_run()
    count = len(probe.heard["planner_heartbeat"])
    probe.lets_run()
    assert len(probe.heard["planner_heartbeat"]) == count
    os.close(lease)
    probe.until(lambda: len(probe.heard["planner_heartbeat"]) > count)


def hold_up(path):
    """Take a lease on a file, so that another process hangs when it opens it."""
    signal.signal(signal.SIGIO, signal.SIG_IGN)
    lease = os.open(path, os.O_RDONLY)
    while True:
        with suppress(BlockingIOError):  # it is being written just now
            fcntl.fcntl(lease, fcntl.F_SETLEASE, fcntl.F_RDLCK)
            return lease
