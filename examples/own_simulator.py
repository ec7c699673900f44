"""A whole rescue inside a simulator of your own, with no ROS: python3 own_simulator.py."""

import math
from pathlib import Path

from tacitsar_ros import Mission


def towards(at: tuple[float, ...], goal: tuple[float, ...], metres: float) -> tuple[float, ...]:
    share = min(1.0, metres / max(math.dist(at, goal), 1e-9))
    return tuple(here + share * (there - here) for here, there in zip(at, goal, strict=True))


mission = Mission(Path(__file__).with_name("jacksboro.yaml"), {"mission.sensor_range": 150})
uav: tuple[float, ...] = (1185, 1965, 900)
her: tuple[float, ...] = (1125, 2025)
last, ahead = None, []
for second in range(3600):
    answer = mission.step(second, uav, her if math.dist(uav[:2], her) < 150 else None)
    if last is None or answer.path != last.path:
        ahead = list(answer.path)
    if last is None or answer.state != last.state:
        print(f"{second:4} s  {answer.state}: {answer.reason}")
    if (last := answer).state == "met":
        break
    # Your simulator goes here. In this one, both move in straight lines.
    if ahead and (uav := towards(uav, ahead[0], 8.0)) == ahead[0]:
        ahead.pop(0)
    if answer.signal.x is not None and answer.signal.y is not None:
        her = towards(her, (answer.signal.x, answer.signal.y), 1.0)
