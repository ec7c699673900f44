"""A MAVLink connection that opens itself again when it has been unplugged."""

import contextlib
import math
import os
import re
from collections.abc import Iterator
from typing import Any

from tacitsar_ros.settings.errors import InvalidInput

_MOST_MESSAGES_A_POLL = 2000
_SILENT_S = 2.0


class MavlinkPort:
    """A failing port shows as silence, to which the flight sequence has its answer."""

    def __init__(self, name: str, baud: int, system: int) -> None:
        os.environ["MAVLINK20"] = "1"  # read at import; ODOMETRY needs it
        try:
            from pymavlink import mavutil
            from pymavlink.dialects.v20 import common
        except ImportError:
            raise InvalidInput(
                "link: mavlink needs pymavlink; run: pip install pymavlink pyserial"
            ) from None
        # pymavlink would read a regular file as a log, or run it.
        if not re.match(r"udp(in|out)?:.+:\d+$|/dev/", name):
            raise InvalidInput(
                f"connection: '{name}' is not udpin:HOST:PORT, udpout:HOST:PORT or /dev/..."
            )
        self.name, self.system, self._baud, self._mavutil = name, system, baud, mavutil
        self._alive = -math.inf
        self.names: Any = common  # MAVLink's constants
        try:
            self._port: Any = self._open()
        except (OSError, ImportError, ValueError, OverflowError) as error:
            raise InvalidInput(f"connection: cannot open '{name}': {error}") from None

    def _open(self) -> Any:
        if os.path.isfile(self.name):
            raise OSError("it is a regular file")
        return self._mavutil.mavlink_connection(
            self.name,
            self._baud,
            self.system or 1,
            self.names.MAV_COMP_ID_ONBOARD_COMPUTER,
            dialect="common",
        )

    def receive(self, now: float) -> Iterator[Any]:
        self._alive = now if math.isinf(self._alive) else self._alive
        if self.name.startswith("/dev/") and now - self._alive > _SILENT_S:
            self._alive = now
            self.close()
            with contextlib.suppress(OSError, ValueError):
                self._port = self._open()
        with contextlib.suppress(OSError):
            for _ in range(_MOST_MESSAGES_A_POLL if self._port else 0):
                if (message := self._port.recv_msg()) is None:
                    break
                self._alive = now
                yield message

    def send(self, kind: str, *fields: Any) -> None:
        if self._port:
            self._port.mav.srcSystem = self.system or 1
            with contextlib.suppress(OSError):
                getattr(self._port.mav, f"{kind}_send")(*fields)

    def close(self) -> None:
        port, self._port = self._port, None
        if port:
            with contextlib.suppress(OSError):
                port.close()
