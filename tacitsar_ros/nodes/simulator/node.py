"""The `rescue_simulator` node: a terrain, a person and, unless a real autopilot flies, a UAV."""

import filecmp
import json
import math
from dataclasses import replace

from geometry_msgs.msg import PoseStamped, Twist, Vector3
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Empty, Header, String

from tacitsar_ros.core.arrays import Floats
from tacitsar_ros.core.game.scenario import Uav
from tacitsar_ros.formats.scenario.examples import find_file
from tacitsar_ros.formats.scenario.scenario_file import read_scenario
from tacitsar_ros.formats.terrain_paths import paths_of, with_files
from tacitsar_ros.ground.occupancy import occupancy_grid
from tacitsar_ros.ground.settings import TerrainSettings
from tacitsar_ros.mission.decision import DELIVERING, LED, OUT_OF_TIME, SENT
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.gate import Person
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.trajectory import MotionSettings
from tacitsar_ros.msg import MissionState, RescuePlan, SignalIntent
from tacitsar_ros.nodes.common import convert, signals
from tacitsar_ros.nodes.common.parameters import Parameters
from tacitsar_ros.nodes.common.running import ANY_STREAM, LATCHED, RescueNode, run
from tacitsar_ros.nodes.settings import SimulatorSettings
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.sim.maps import maps_of
from tacitsar_ros.sim.onlooker import Onlooker
from tacitsar_ros.sim.uav import SimulatedUav

_TICK_S = 0.02
_LEAD_S, _LONGEST_STEP_S = 4.0, 2.0


class RescueSimulator(RescueNode):
    """Publishes the maps, the poses and, when they meet, `sim/outcome` as JSON."""

    def __init__(self) -> None:
        super().__init__("rescue_simulator")
        sections = (
            SimulatorSettings,
            TerrainSettings,
            MissionSettings,
            Uav,
            MotionSettings,
            GestureSettings,
        )
        parameters = Parameters(self, sections)
        read = parameters.section
        self._own, costs = read(SimulatorSettings), read(TerrainSettings)
        source = parameters.source or read_scenario(find_file("jacksboro.yaml"))
        ground, given = source.briefing().grid, parameters.given.get("terrain.elevation")
        asked, simulated = (
            paths_of(each.elevation) for each in (with_files(costs, find_file), source.terrain)
        )
        if given and not (
            source.terrain.elevation
            and len(asked) == len(simulated)
            and all(map(filecmp.cmp, asked, simulated))
        ):
            raise InvalidInput(
                f"terrain.elevation is not that of {source.path.name}, and the simulator must know "
                "where they both start on it; give a scenario that names it."
            )
        if self._own.misread not in ("", *source.scenario.landmarks):
            raise InvalidInput(f"misread: the scenario has no landmark '{self._own.misread}'.")
        self._alone = self._own.world == "own"
        self._time = 1.0  # to ROS, 0 means that no time has been heard yet
        if not given:  # for a planner that has no scenario, and for RViz
            maps = maps_of(ground, costs.max_cost)
            for topic, occupancy in maps.items():
                publisher = self.create_publisher(OccupancyGrid, topic, LATCHED)
                publisher.publish(convert.grid_message(self._header(), occupancy))
        if not (given or parameters.source):
            # She walks on one draw from the intervals that the maps stand for.
            ground = occupancy_grid(maps["map"], costs, maps.get("uav_map"), maps["meeting_map"])
        briefing = replace(
            source.briefing(),
            scenario=replace(
                source.scenario, terrain=ground, uav=replace(read(Uav), at=source.scenario.uav.at)
            ),
            motion=read(MotionSettings),
            gesture=read(GestureSettings),
            mission=replace(source.mission, sensor_range=read(MissionSettings).sensor_range),
            origin_alt=costs.origin_alt or 0.0,
        )
        faster = 1 if self._alone else self._own.speedup or 1
        own = self._own
        self._her = Onlooker(
            briefing, own.seed, own.stranger, own.reaction_time, own.misread, faster
        )
        self._uav = SimulatedUav(briefing.sorties, briefing.scenario.uav.at)
        self._shown: object = None
        self._planner_time, self._is_under_way = -math.inf, False

        if self._alone:
            self._to_clock = self.create_publisher(Clock, "/clock", 10)
            self._to_uav = self.create_publisher(PoseStamped, "uav/pose", 10)
            self.create_subscription(Path, "uav_path", self._on_path, LATCHED)
            # As a bridge would: the planner then allows for the climb and the gesture.
            self.create_subscription(Empty, "planner_heartbeat", lambda _: None, ANY_STREAM)
        else:
            self.create_subscription(Odometry, "uav/odom", self._on_uav, ANY_STREAM)
        if self._own.world == "gazebo":
            self._to_model = self.create_publisher(Twist, "rescuee/cmd_vel", 10)
            self._to_rescuee = self.create_publisher(Odometry, "rescuee/odom", 10)
            self.create_subscription(Odometry, "sim/rescuee", self._on_model, ANY_STREAM)
            self.create_subscription(Odometry, "rescuee/odom", self._steer, ANY_STREAM)
        else:
            self._to_rescuee = self.create_publisher(PoseStamped, "rescuee/pose", 10)
        self._to_outcome = self.create_publisher(String, "sim/outcome", LATCHED)
        self.create_subscription(SignalIntent, "signal_intent", self._on_signal, LATCHED)
        self.create_subscription(PoseStamped, "goal_pose", self._on_goal, LATCHED)
        self.create_subscription(RescuePlan, "rescue_plan", self._on_plan, LATCHED)
        self.create_subscription(MissionState, "mission_state", self._on_state, LATCHED)
        self.create_wall_timer(_TICK_S if self._alone else 5 * _TICK_S, self._tick)

    def _header(self) -> Header:
        return Header(stamp=Time(seconds=self._time).to_msg(), frame_id="map")

    def _on_signal(self, signal: SignalIntent) -> None:
        if self._shown != (shown := signals.identity(signal)):
            kind, cue, self._shown = signals.kind_of(signal), signals.cue_of(signal), shown
            self._uav.navigator.show(kind, cue)
            self._her.show(kind, signal.landmark, complex(*cue.landmark), self._time)

    def _on_path(self, path: Path) -> None:
        if path.poses:
            self._uav.navigator.fly(convert.points_of(path))
        else:
            self._uav.navigator.cancel()

    def _on_uav(self, odometry: Odometry) -> None:
        self._uav.position = convert.xyz_of(odometry.pose.pose.position)

    def _on_goal(self, goal: PoseStamped) -> None:
        self._her.goal = complex(goal.pose.position.x, goal.pose.position.y)

    def _on_plan(self, plan: RescuePlan) -> None:
        self._her.contact_radius = plan.contact_radius

    def _on_state(self, state: MissionState) -> None:
        self._planner_time = convert.seconds_of(state.header.stamp)
        self._is_under_way = state.state in (*SENT, *LED, OUT_OF_TIME, DELIVERING)

    def _on_model(self, odometry: Odometry) -> None:
        """What is published comes back to `_steer`."""
        (self._to_rescuee.publish if self._her.is_seen(self._uav.position) else self._steer)(
            odometry
        )

    def _steer(self, odometry: Odometry) -> None:
        """Aim Gazebo's person at the walker, whom she then trails by half a second."""
        x, y, z = 2 * (self._her.position - convert.xyz_of(odometry.pose.pose.position))
        self._to_model.publish(Twist(linear=Vector3(x=float(x), y=float(y), z=float(z))))

    def _pose(self, position: Floats) -> PoseStamped:
        return PoseStamped(header=self._header(), pose=convert.pose(position))

    def _tick(self) -> None:
        if self._alone:
            # Real time whenever the planner is behind, so that a slow computer costs no simulated hours.
            keeps_up = self._is_under_way and self._time < self._planner_time + _LEAD_S
            seconds = _TICK_S * ((self._own.speedup or 100) if keeps_up else 1)
        else:
            seconds = self.seconds() - self._time
        for _ in range(parts := min(math.ceil(seconds / _LONGEST_STEP_S), 10)):
            self._advance(seconds / parts)
        if self._alone:
            self._to_clock.publish(Clock(clock=self._header().stamp))
            self._to_uav.publish(self._pose(self._uav.position))
        if self._own.world != "gazebo" and self._her.is_seen(self._uav.position):
            self._to_rescuee.publish(self._pose(self._her.position))

    def _advance(self, seconds: float) -> None:
        self._time += seconds
        if self._alone:
            x, y, _ = self._her.position.tolist()
            self._uav.navigator.people = (Person((x, y)),)
            self._uav.fly(seconds)
        if outcome := self._her.advance(self._time, self._uav.position):
            where = "at" if outcome["at_landmark"] else "on her way to"
            where = (
                f"{where} '{outcome['landmark']}'" if outcome["landmark"] else "where she was led"
            )
            self.get_logger().info(f"They met {where}, after {outcome['seconds']:.0f} s.")
            self._to_outcome.publish(String(data=json.dumps(outcome)))


def main() -> int:
    return run(RescueSimulator)
