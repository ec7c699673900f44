"""A short rescue on the example's real terrain, flown by any autopilot."""

import cmath
import json
import math
import re

import numpy as np
import yaml
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry
from std_msgs.msg import Float64, String
from tacitsar_ros.msg import SignalIntent

from support import EXAMPLES
from tacitsar_ros import load_scenario
from tacitsar_ros.formats.scenario.parameter_file import node_parameters
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.motion.airspace import airspace_of
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.running import ANY_STREAM

_EXAMPLE = load_scenario(EXAMPLES / "jacksboro.yaml")
GROUND = airspace_of(_EXAMPLE.terrain, 0.0).ground
_PAD = np.array([[1695.0, 2025.0]])
ORIGIN = (*_EXAMPLE.terrain.georeference.to_lat_lon(*_PAD[0]), float(GROUND.at(_PAD)[0]))


def write_rescue(folder, guided):
    scenario = yaml.safe_load((EXAMPLES / "jacksboro.yaml").read_text())
    scenario["terrain"]["elevation"] = str(EXAMPLES / "jacksboro.tif")
    del scenario["planner"]
    # A runner and a near landmark keep a flight in real time to a few minutes. The way is
    # uphill, as SIH's ground is a level plane through the launch site.
    scenario["rescuee"] = {"at": [1635, 2085], "speed": [2.5, 3]}
    scenario["uav"]["at"], scenario["landmarks"] = _PAD[0].tolist(), {"knoll": [1455, 1785]}
    if guided:
        ends = (1470, 1980), (1560, 1830)
        line = [_EXAMPLE.terrain.georeference.to_lat_lon(*at)[::-1] for at in ends]
        (folder / "road.geojson").write_text(
            json.dumps({"type": "LineString", "coordinates": line})
        )
        scenario["terrain"] = {"elevation": scenario["terrain"]["elevation"], "resolution": 30}
        scenario["terrain"]["meeting_areas"] = "road.geojson"
        scenario["rescuee"] = {"at": [1665, 2055], "speed": [1.3, 1.4]}
        scenario["mission"] = {"sensor_range": 150, "after_meeting": "deliver"}
        del scenario["landmarks"]
    (path := folder / "scenario.yaml").write_text(yaml.safe_dump(scenario))
    return path


def start_rescue(probe, bridge, mode="closed_loop"):
    """Returns the bridge's process."""
    path = write_rescue(probe.folder, mode == "guide")
    shared = node_parameters(read_scenario(path)) | {"use_sim_time": "use_sim_time" in bridge}
    if "uav/odom" not in probe.heard:
        probe.listen("uav/odom", Odometry, ANY_STREAM)
    process = probe.start("flight_bridge", shared | {"auto_arm": True} | bridge, ())
    probe.last("uav/odom")
    probe.until(
        lambda: (
            "waiting for Offboard" in (said := "".join(probe.said["flight_bridge"][-1:]))
            and "terrain" not in said
        )
    )
    probe.start("rescue_planner", shared | {"flown": True, "mission.mode": mode}, ())
    probe.start(
        "rescue_simulator",
        shared | {"world": "px4", "reaction_time": 10 if mode == "guide" else 90},
        (),
    )
    return process


def check_flown_rescue(probe):
    """Follow take-off, gesture, transit and meeting, and return the flight's figures."""
    plan = probe.last("rescue_plan", lambda plan: plan.landmark)
    for phase in ("approach", "gesture", "transit", "waiting at the goal"):
        probe.has_said(f"In control: {phase}", "flight_bridge")
    seconds = convert.seconds_of(probe.last("uav/odom").header.stamp) - convert.seconds_of(
        plan.header.stamp
    )
    probe.until(lambda: probe.heard["sim/outcome"], 1200)
    count = len(probe.heard["uav/odom"])
    probe.until(lambda: len(probe.heard["uav/odom"]) > count + 60)
    track = np.array([convert.xyz_of(each.pose.pose.position) for each in probe.heard["uav/odom"]])
    goal = convert.xyz_of(probe.last("goal_pose").pose.position)
    error = math.dist(track[-1, :2], goal[:2])
    # It keeps its height above the highest ground of the last 15 m, so it may wait above the goal.
    assert -1 < track[-1, 2] - goal[2] < 15
    away = track[np.hypot(*(track - track[0])[:, :2].T) > 3]
    clearance = (away[:, 2] - GROUND.at(away)).min()
    assert error < 1.5 and clearance > 27, (error, clearance)
    assert json.loads(probe.last("sim/outcome").data)["met"]
    return {
        "planned_s": plan.uav_arrival,
        "flown_s": seconds,
        "arrival_error_m": error,
        "least_clearance_m": clearance,
    }


def check_guided_rescue(probe):
    """Follow take-off, leading, delivery and the landing at home, and return the flight's figures."""
    probe.listen("uav/errand", String)
    probe.listen("uav/flight_time", Float64, ANY_STREAM)
    probe.has_said("In control: leading her", "flight_bridge")
    assert probe.last("uav/errand").data == "released"
    her = convert.xyz_of(probe.last("mission_state").rescuee)
    drop = convert.xyz_of(probe.last("uav/odom").pose.pose.position)
    probe.has_said("PX4 lands it at home", "flight_bridge")
    probe.last("uav/odom", lambda m: m.pose.pose.position.z < GROUND.at(_PAD)[0] + 1)
    track = np.array([convert.xyz_of(each.pose.pose.position) for each in probe.heard["uav/odom"]])
    cruise = track[np.minimum(*(np.hypot(*(track - at)[:, :2].T) for at in (track[0], drop))) > 4]
    times = [convert.seconds_of(probe.heard["uav/odom"][at].header.stamp) for at in (0, -1)]
    figures = {
        "flown_s": times[1] - times[0],
        "released_from_her_m": math.dist(drop[:2], her[:2]),
        "released_above_ground_m": drop[2] - GROUND.at(drop[None])[0],
        "least_clearance_m": (cruise[:, 2] - GROUND.at(cruise)).min(),
        "landed_from_launch_m": math.dist(track[0, :2], track[-1, :2]),
    }
    assert probe.heard["uav/flight_time"] and figures["landed_from_launch_m"] < 2, figures
    assert figures["released_from_her_m"] > 15 and figures["least_clearance_m"] > 27, figures
    assert abs(figures["released_above_ground_m"] - 8) < 2, figures
    return figures


def check_pilots_texts(probe, texts):
    """Of the guided rescue, as they came over PX4's ground link."""
    assert {"SAR: leading", "SAR: PX4 lands it at home."} <= set(texts), texts
    told = re.search(r"SAR: met. Last seen ([-.\d]+), ([-.\d]+\d)", "\n".join(texts))
    her = next(each.rescuee for each in probe.heard["mission_state"] if each.state == "met")
    place = _EXAMPLE.terrain.georeference.to_lat_lon(her.x, her.y)
    assert told and math.dist(map(float, told.groups()), place) < 5e-5, (texts, place)


def check_take_over(probe, take_over, hand_back, wait):
    """While she is led, the pilot takes the UAV away for a while. Returns the figures."""

    def now():
        return convert.seconds_of(probe.last("uav/odom").header.stamp)

    def shows(kind):
        probe.last("signal_intent", lambda signal: signal.kind == kind)
        return now()

    def from_her():
        her = convert.xyz_of(probe.last("mission_state").rescuee)
        return complex(*(convert.xyz_of(probe.last("uav/odom").pose.pose.position) - her)[:2])

    def nose_off_her_deg():
        yaw = convert.yaw_of(probe.last("uav/odom").pose.pose.orientation)
        return abs(math.degrees(cmath.phase(-from_her() * cmath.rect(1, -yaw))))

    probe.listen("ground_team_goal", PoseStamped)
    shows(SignalIntent.FOLLOW)
    first = probe.last("uav/odom").pose.pose.position
    assert first.z - GROUND.at(convert.xyz_of(first)[None])[0] > 20, "not before it is up"
    wait(40)
    way, began, noses = from_her(), now(), [nose_off_her_deg()]
    take_over()
    stay, dark = shows(SignalIntent.STAY), shows(SignalIntent.NONE)
    count, state = len(probe.heard["signal_intent"]), probe.last("mission_state")
    assert state.state == "standby" and "pilot is flying" in state.reason
    wait(30)
    team = convert.xyz_of(probe.last("ground_team_goal").pose.position)
    her = convert.xyz_of(probe.last("mission_state").rescuee)
    assert len(probe.heard["signal_intent"]) == count and math.dist(team[:2], her[:2]) < 20
    away, back = abs(from_her()), now()
    hand_back()
    led = shows(SignalIntent.FOLLOW)
    figures = {
        "stay_after_s": stay - began,
        "dark_after_s": dark - began,
        "taken_from_her_m": away,
        "follow_again_after_s": led - back,
        "then_from_her_m": abs(from_her()),
        "and_off_her_way_deg": abs(math.degrees(cmath.phase(from_her() / way))),
        "nose_off_her_deg": max(*noses, nose_off_her_deg()),
    }
    assert figures["stay_after_s"] < 5 and figures["then_from_her_m"] < 100, figures
    assert figures["and_off_her_way_deg"] < 70 and figures["nose_off_her_deg"] < 20, figures
    return figures
