"""Where a planner keeps its logs, and which of them a restart takes up."""

import os
import re
import time
from pathlib import Path

from tacitsar_ros.formats.log.lines import Log
from tacitsar_ros.mission.inputs import Briefing, Tick
from tacitsar_ros.nodes.settings import PlannerNodeSettings
from tacitsar_ros.runtime.restart import last_decision
from tacitsar_ros.runtime.runner import Runner


def open_mission(
    own: PlannerNodeSettings, node_name: str, briefing: Briefing, tick: Tick
) -> Runner:
    """Each node's name and DDS domain has logs of its own, so no other planner's rescue is taken up."""
    if own.log_folder == "":
        return Runner(briefing, None)
    home = os.environ.get("ROS_HOME") or "~/.ros"
    folder = Path(os.path.expanduser(own.log_folder or f"{home}/tacitsar"))
    stem = re.sub(r"\W", ".", node_name.strip("/")) + f"-{os.environ.get('ROS_DOMAIN_ID') or 0}-"
    try:
        newest = max(folder.glob(f"{stem}*.jsonl"), key=os.path.getmtime, default=None)
        # A computer with no clock of its own may wake in the past.
        gone_s = abs(time.time() - newest.stat().st_mtime) if newest else 0.0
    except OSError:
        newest, gone_s = None, 0.0
    if (
        newest
        and gone_s < own.resume_within
        and (last := last_decision(newest, briefing, tick, gone_s))
    ):
        runner = Runner(briefing, Log(newest))
        runner.carry_on(last, tick.time, gone_s)
        return runner
    return Runner(
        briefing, Log(folder / f"{stem}{time.strftime('%Y%m%dT%H%M%S')}-{os.getpid()}.jsonl")
    )
