"""Where a planner keeps its logs."""

import os
import re
from pathlib import Path

from tacitsar_ros.nodes.settings import PlannerNodeSettings
from tacitsar_ros.runtime.logbook import Logbook


def logbook_of(own: PlannerNodeSettings, node_name: str) -> Logbook:
    """Each node's name and DDS domain has logs of its own, so no other planner's rescue is taken up."""
    home = os.environ.get("ROS_HOME") or "~/.ros"
    folder = Path(os.path.expanduser(own.log_folder or f"{home}/tacitsar"))
    stem = re.sub(r"\W", ".", node_name.strip("/")) + f"-{os.environ.get('ROS_DOMAIN_ID') or 0}-"
    return Logbook(None if own.log_folder == "" else folder, stem, own.resume_within)
