"""The flight bridge's settings."""

from dataclasses import dataclass

from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Choice, Flag, Number, Text


@dataclass(frozen=True, kw_only=True)
class FlightSettings(Section):
    link: str = setting("mavlink", Choice(("mavlink", "px4_dds")), "How to reach the autopilot.")
    connection: str = setting(
        "udpin:127.0.0.1:14540",
        Text(),
        "For `mavlink`: udpin:HOST:PORT, udpout:HOST:PORT or a serial device.",
    )
    baud: int = setting(921_600, Number(1200, 12_000_000, whole=True), "Of a serial device.")
    px4_namespace: str = setting(
        "", Text(), "For `px4_dds`: what stands before /fmu, such as px4_1."
    )
    target_system: int = setting(
        0,
        Number(0, 255, whole=True),
        "The autopilot's MAVLink system; 0 takes the one that sends its position.",
    )
    auto_arm: bool = setting(
        False, Flag(), "Select Offboard, arm and take off when a new goal comes."
    )
    map_frame: str = setting("map", Text(), "Goals in any other frame are refused.")
    max_range: float = setting(
        3000.0,
        Number(1, 100_000),
        "Routes that go farther from home are refused.",
        "m",
    )
    ceiling: float = setting(
        120.0, Number(2, 10_000), "Routes that go higher above the ground are refused.", "m"
    )
    max_height_error: float = setting(
        15.0,
        Number(0, 1000),
        "If PX4 and the terrain differ by less on the launch's height, that is corrected; if by "
        "more, it does not fly. 0: they are not compared.",
        "m",
    )
    below_launch: bool = setting(
        False,
        Flag(),
        "With no elevation model, fly at a path's own z even if that is below the launch.",
    )
    auto_land: bool = setting(
        True, Flag(), "Land at home. Otherwise it hovers there for the pilot."
    )
    planner_patience: float = setting(
        120.0, Number(1, 1e5), "Go home when the planner has been silent for this long.", "s"
    )
    planner_timeout: float = setting(
        2.0, Number(0.5, 600), "Hold position when the planner's heartbeat is older than this.", "s"
    )
    stream_timeout: float = setting(
        0.8,
        Number(0.2, 60),
        "After a longer gap in either direction a failsafe may have begun, so the stream stays "
        "off. Keep it under PX4's COM_OF_LOSS_T.",
        "s",
    )
    log_folder: str | None = setting(
        None,
        Text(),
        "For the bridge's log; empty keeps none. auto: tacitsar in `ROS_HOME` or ~/.ros.",
    )
    resume_within: float = setting(
        300.0,
        Number(0, 1e6),
        "After a restart in the air, take home and the last order from a log that is newer than this.",
        "s",
    )
