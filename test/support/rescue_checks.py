"""What must hold of a simulated rescue, whether `ros2 launch` or a test started its nodes."""

import json
import math

from tacitsar_ros.nodes.common import convert


def check_simulated_rescue(probe):
    outcome = json.loads(probe.last("sim/outcome").data)
    assert outcome["met"] and not outcome["at_landmark"]
    assert outcome["landmark"] == probe.last("signal_intent").landmark
    goal, plan = probe.last("goal_pose"), probe.last("rescue_plan")
    gap = math.dist(convert.xyz_of(goal.pose.position)[:2], (outcome["x"], outcome["y"]))
    assert gap <= plan.contact_radius * 1.01
    assert goal.header.stamp.sec < 1e6, "stamps follow the simulated clock"
