"""What a pilot has of a real PX4: its ground link, and its shell."""

import math
import os
import subprocess

os.environ["MAVLINK20"] = "1"  # read at import; long texts need it
from pymavlink import mavutil


class GroundStation:
    def __init__(self, binary, instance):
        self.binary, self.texts = binary, []
        self.instance, self.system = instance, instance + 1
        self.port = mavutil.mavlink_connection(
            f"udpout:127.0.0.1:{18570 + instance}", dialect="common"
        )

    def listen(self):
        """Call it at least once a second, for PX4 to count it as connected."""
        self.port.mav.heartbeat_send(6, 8, 0, 0, 4)
        while message := self.port.recv_msg():
            if message.get_type() == "STATUSTEXT" and message.get_srcComponent() == 191:
                self.texts.append((self.texts.pop() if message.chunk_seq else "") + message.text)

    def mode(self):
        self.listen()
        for _ in range(20):
            self.port.mav.heartbeat_send(6, 8, 0, 0, 4)
            beat = self.port.recv_match(type="HEARTBEAT", blocking=True, timeout=1.5)
            if beat and beat.get_srcComponent() == 1:
                return beat.custom_mode
        raise AssertionError("PX4 is silent")

    def shell(self, command, *words):
        program = f"{self.binary}-{command}"
        arguments = [program, "--instance", self.instance, *words]
        return subprocess.run(list(map(str, arguments)), capture_output=True, text=True).stdout

    def set(self, **parameters):
        for name, value in parameters.items():
            assert name in self.shell("param", "set", name, value)

    def is_armed(self):
        return "arming_state: 2" in self.shell("listener", "vehicle_status")

    def reposition(self, lat, lon, alt):
        """Select Hold, and fly there."""
        where = round(lat * 1e7), round(lon * 1e7), alt
        self.port.mav.command_int_send(self.system, 1, 0, 192, 0, 0, -1, 1, 0, math.nan, *where)

    def select(self, mode):
        self.port.mav.command_long_send(
            self.system, 1, 176, 0, 1, mode >> 16 & 255, mode >> 24, 0, 0, 0, 0
        )
