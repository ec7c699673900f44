"""The `rescue_simulator` node: a terrain, a person and, unless a real autopilot flies, a UAV."""

import json
import math
from dataclasses import replace

import numpy as np
from geometry_msgs.msg import PoseStamped, Twist, Vector3
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Header, String

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.terrain.grid import Grid
from tacitsar_ros.formats.occupancy import occupancy_grid
from tacitsar_ros.formats.scenario_file import load_scenario
from tacitsar_ros.formats.terrain_settings import TerrainSettings
from tacitsar_ros.mission.chart import Chart
from tacitsar_ros.motion.airspace import airspace_of
from tacitsar_ros.msg import MissionState, RescuePlan, SignalIntent
from tacitsar_ros.nodes.common import convert
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.running import ANY_STREAM, LATCHED, RescueNode, find_file, run
from tacitsar_ros.nodes.settings import SimulatorSettings
from tacitsar_ros.settings.errors import InvalidInput, OutsideMap
from tacitsar_ros.sim.maps import maps_of
from tacitsar_ros.sim.person import Person
from tacitsar_ros.sim.track import Track

_TICK_S = 0.02
_LEAD_S = 4.0
_AT_GOAL_M = 1.5


class RescueSimulator(RescueNode):
    """Publishes the maps, the poses and, when they meet, `sim/outcome` as JSON."""

    def __init__(self) -> None:
        super().__init__("rescue_simulator")
        parameters = Parameters(self, (SimulatorSettings, TerrainSettings))
        self._own, costs = (
            parameters.section(SimulatorSettings),
            parameters.section(TerrainSettings),
        )
        scenario = load_scenario(find_file(self._own.scenario))
        if not isinstance(ground := scenario.terrain, Grid):
            raise InvalidInput("scenario: the simulator needs a grid, not a graph.")
        self._landmarks, self._heading = scenario.landmarks, ""
        if self._own.misread not in ("", *scenario.landmarks):
            raise InvalidInput(f"misread: the scenario has no landmark '{self._own.misread}'.")
        self._airspace = airspace_of(ground, costs.origin_alt or 0.0)
        self._alone = self._own.world == "own"
        self._time = 1.0  # to ROS, 0 means that no time has been heard yet
        self._chart = Chart(ground, dict(scenario.landmarks))
        if not costs.elevation:  # otherwise the planner reads the terrain itself
            maps = maps_of(ground, costs.max_cost)
            for topic, occupancy in maps.items():
                publisher = self.create_publisher(OccupancyGrid, topic, LATCHED)
                publisher.publish(convert.grid_message(self._header(), occupancy))
            # She walks on one draw from the intervals that the maps stand for.
            ground = occupancy_grid(maps["map"], costs)
        speed = np.random.default_rng(self._own.seed).uniform(*scenario.rescuee.speed)
        speed *= 1 if self._alone else self._own.speedup or 1
        self._person = Person(replace(scenario, terrain=ground), self._own.seed, speed)
        self._person.warm_up()
        self._uav, self._uav_speed = (
            Track.standing(np.r_[scenario.uav.at, 0.0]),
            scenario.uav.speed[0],
        )
        self._cell_m = ground.frame.resolution
        self._signal: SignalIntent | None = None
        self._plan: RescuePlan | None = None
        self._began: float | None = None
        self._met, self._planner_time = False, -math.inf
        self._goal: Floats | None = None

        if self._alone:
            self._to_clock = self.create_publisher(Clock, "/clock", 10)
            self._to_uav = self.create_publisher(PoseStamped, "uav/pose", 10)
            self.create_subscription(Path, "uav_path", self._on_path, LATCHED)
        else:
            self.create_subscription(Odometry, "uav/odom", self._on_uav, ANY_STREAM)
        if self._own.world == "gazebo":
            self._to_rescuee = self.create_publisher(Twist, "rescuee/cmd_vel", 10)
            self.create_subscription(Odometry, "rescuee/odom", self._steer, ANY_STREAM)
        else:
            self._to_rescuee = self.create_publisher(PoseStamped, "rescuee/pose", 10)
        self._to_outcome = self.create_publisher(String, "sim/outcome", LATCHED)
        self.create_subscription(SignalIntent, "signal_intent", self._on_signal, LATCHED)
        self.create_subscription(PoseStamped, "goal_pose", self._on_goal, LATCHED)
        self.create_subscription(RescuePlan, "rescue_plan", self._on_plan, LATCHED)
        self.create_subscription(MissionState, "mission_state", self._on_state, LATCHED)
        self.create_wall_timer(_TICK_S, self._tick)

    def _header(self) -> Header:
        return Header(stamp=Time(seconds=self._time).to_msg(), frame_id="map")

    def _now(self) -> float:
        return self._time if self._alone else self.seconds()

    def _on_signal(self, signal: SignalIntent) -> None:
        if self._met or signal.kind == SignalIntent.NONE:
            return
        last = self._signal
        if last and (signal.position, signal.showing) == (last.position, last.showing):
            return
        self._signal, self._began = signal, self._began or self._now()
        name, at = signal.landmark, convert.xyz_of(signal.position)[:2]
        if last is None and self._own.misread:
            name, at = self._own.misread, np.array(self._landmarks[self._own.misread])
        if signal.kind == SignalIntent.STAY:
            self._person.track = Track.standing(self._person.track.at(self._now()))
        elif self._person.head_for(at, self._now(), self._own.reaction_time):
            self._heading = name
            self.get_logger().info(f"She sets off for '{name}'.")

    def _on_path(self, path: Path) -> None:
        points = np.vstack([self._uav.at(self._time), convert.points_of(path)])
        self._uav = Track.at_speed(points, self._uav_speed, self._time)

    def _on_uav(self, odometry: Odometry) -> None:
        self._uav = Track.standing(convert.xyz_of(odometry.pose.pose.position))

    def _on_goal(self, goal: PoseStamped) -> None:
        at = convert.xyz_of(goal.pose.position)[:2]
        self._goal = at if self._chart.meeting_places[self._chart.node((at[0], at[1]))] else None

    def _on_plan(self, plan: RescuePlan) -> None:
        self._plan = plan

    def _on_state(self, state: MissionState) -> None:
        self._planner_time = convert.seconds_of(state.header.stamp)

    def _her(self, time: float) -> Floats:
        at = self._person.track.at(time)
        try:
            return np.append(at, self._airspace.ground_at(at[None]))
        except OutsideMap:
            return np.append(at, 0.0)

    def _steer(self, odometry: Odometry) -> None:
        """Aim Gazebo's person at where the walker will be in a second. She never turns."""
        x, y, z = self._her(self._now() + 1) - convert.xyz_of(odometry.pose.pose.position)
        self._to_rescuee.publish(Twist(linear=Vector3(x=float(x), y=float(y), z=float(z))))

    def _tick(self) -> None:
        before = self._time
        # Real time whenever the planner is behind, so that a slow computer costs no simulated hours.
        keeps_up = self._signal and self._time < self._planner_time + _LEAD_S
        pace = (self._own.speedup or 100) if keeps_up else 1
        self._time = self._time + _TICK_S * pace if self._alone else self.seconds()
        self._look(before)
        header = self._header()
        if self._alone:
            self._to_clock.publish(Clock(clock=header.stamp))
            self._to_uav.publish(
                PoseStamped(header=header, pose=convert.pose(self._uav.at(self._time)))
            )
        if self._own.world != "gazebo":
            self._to_rescuee.publish(
                PoseStamped(header=header, pose=convert.pose(self._her(self._time)))
            )

    def _look(self, since: float) -> None:
        """They meet when she comes within reach of the UAV while it waits where they can meet."""
        if self._met or (goal := self._goal) is None or not (self._plan and self._began):
            return
        if math.dist(self._uav.at(since)[:2], goal) > _AT_GOAL_M:
            return
        passed = self._person.track.between(since, self._time)
        gaps = np.hypot(*(passed - goal).T)
        if gaps.min() > max(self._plan.contact_radius * 1.001, self._cell_m / 2):
            return
        outcome = {
            "met": True,
            "landmark": self._heading,
            "at_landmark": bool(self._time >= self._person.track.times[-1]),
            "seconds": self._time - self._began,
            "x": passed[gaps.argmin()][0],
            "y": passed[gaps.argmin()][1],
        }
        self._met, self._person.track = True, Track.standing(passed[gaps.argmin()])
        where = "at" if outcome["at_landmark"] else "on her way to"
        self.get_logger().info(
            f"They met {where} '{outcome['landmark']}', after {outcome['seconds']:.0f} s."
        )
        self._to_outcome.publish(String(data=json.dumps(outcome)))


def main() -> int:
    return run(RescueSimulator)
