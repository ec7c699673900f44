"""Real Gazebo and PX4's x500, from the commands that `tacitsar world` prints."""

import os
import re
import shutil
import signal
import subprocess
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import pytest
from nav_msgs.msg import Odometry
from support.flown_rescue import check_guided_rescue, check_pilots_texts, write_rescue
from support.ground_station import GroundStation

from tacitsar_ros.nodes.common.running import ANY_STREAM

PX4 = os.environ.get("TACITSAR_PX4_GAZEBO")


@pytest.mark.skipif(
    not (shutil.which("gz") and shutil.which("ros2")), reason="needs Gazebo and ros2"
)
@pytest.mark.skipif(not PX4, reason="TACITSAR_PX4_GAZEBO names no PX4 that was built with Gazebo")
def test_a_guided_rescue_through_to_the_landing(probe, command, tmp_path):
    status, printed, _ = command("world", write_rescue(tmp_path, True), "-o", tmp_path / "world")
    source = Path(PX4).parents[3]
    launch = re.search("ros2 launch.*", printed)[0].split()
    launch += [
        "headless:=true",
        "auto_arm:=true",
        f"px4:={source}",
        f"namespace:={probe.namespace}",
    ]
    variables = dict(re.findall(r"(PX4_\w+)=(\S+)", printed)) | {"PX4_SIM_MODEL": "gz_x500"}
    variables |= {"GZ_IP": "127.0.0.1", "GZ_PARTITION": probe.namespace[1:]}
    probe.listen("uav/odom", Odometry, ANY_STREAM)

    def stop(process):
        probe.running.remove(process)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGINT)
        process.wait()

    with ExitStack() as stack:
        for words in (launch, [PX4, "-d", "-w", tmp_path, Path(PX4).parents[1] / "etc"]):
            process = subprocess.Popen(words, env=os.environ | variables, start_new_session=True)
            probe.running.append(process)  # so that its death ends the test
            stack.callback(stop, process)
        station = GroundStation(PX4, 0)
        stack.enter_context(closing(station.port))
        probe.node.create_timer(0.3, station.listen)
        figures = check_guided_rescue(probe)
        probe.until(lambda: not station.is_armed())
    print(figures, *station.texts, sep="\n")
    assert status == 0
    check_pilots_texts(probe, station.texts)
