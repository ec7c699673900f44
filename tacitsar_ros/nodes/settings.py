"""Settings that only the nodes have. Imports no ROS, so that the reference page can list them."""

from dataclasses import dataclass

from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Choice, Flag, Number, Several, Text


@dataclass(frozen=True, kw_only=True)
class ScenarioSettings(Section):
    scenario: str = setting(
        "",
        Text(),
        "A scenario file, or an example's name, to take all settings from that are not given. "
        "With none, the simulator plays jacksboro.yaml.",
    )


@dataclass(frozen=True, kw_only=True)
class PlannerNodeSettings(Section):
    flown: bool | None = setting(
        None,
        Flag(),
        "Allow for the bridge's climb, gesture and accelerations. auto: if a bridge is running.",
    )
    bridged: bool | None = setting(
        None,
        Flag(),
        "Signal only while `uav/status` says that the planner is in control. "
        "auto: once that topic has a publisher.",
    )
    required_maps: tuple[str, ...] = setting(
        ("none",),
        Several(Choice(("none", "map", "uav_map", "meeting_map"))),
        "No plan is made until these have arrived, as well as `map` if there is no elevation.",
    )
    map_frame: str = setting("map", Text(), "The frame to plan in, while no map names one.")
    landmarks_file: str = setting("", Text(), "A GeoJSON, GPX or CSV file of landmarks.")
    planning_deadline: float = setting(
        0.0,
        Number(0, 3600),
        "Publish a safe plan first, and improve it for this long. 0: publish only the whole plan.",
        "s",
    )
    log_folder: str | None = setting(
        None, Text(), "For mission logs; empty keeps none. auto: tacitsar in `ROS_HOME` or ~/.ros."
    )
    resume_within: float = setting(
        300.0,
        Number(0, 1e6),
        "After a restart, take up a rescue whose log is newer than this.",
        "s",
    )
    pose_timeout: float = setting(
        5.0, Number(0.01, 86_400), "A pose that is older than this is reported as stale.", "s"
    )


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(Section):
    world: str = setting(
        "own",
        Choice(("own", "px4", "gazebo")),
        "`own`: it keeps time and flies the UAV. `px4`: an autopilot flies, in real time. "
        "`gazebo`: it also steers Gazebo's person.",
    )
    speedup: float | None = setting(
        None,
        Number(0.1, 1000),
        "Simulated seconds in each real one. auto: 100, or 1 with PX4; match PX4_SIM_SPEED_FACTOR.",
    )
    reaction_time: float = setting(
        0.0, Number(0, 3600), "From when she has read a signal until she obeys.", "s"
    )
    stranger: bool = setting(False, Flag(), "She does not know the ground, and rests now and then.")
    misread: str = setting(
        "", Text(), "She takes the first signal for this landmark of the scenario."
    )
    seed: int = setting(1, Number(0, 2**53, whole=True), "Draws her speed and her terrain.")
