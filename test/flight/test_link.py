"""Whom the MAVLink link talks to, and how it gets what it needs."""

import contextlib
import os
import pty
import tempfile
import tty

import pytest
from support.autopilot import Autopilot

from tacitsar_ros.flight.preflight import link_trouble


def with_stranger(rig, **settings):
    rig = rig(px4=Autopilot(system=2), auto_arm=True, **settings)
    rig.others.append(stranger := Autopilot(system=1))
    stranger.port = rig.px4.port
    return rig, stranger


def test_a_forwarded_heartbeat_is_not_ours(rig):
    rig, stranger = with_stranger(rig)
    stranger.write = lambda data: data[7] == 0 and Autopilot.write(stranger, data)
    assert rig.run(4).fly((20, 0, 30)).arrive() == pytest.approx([20, 0, 30], abs=0.3)
    assert stranger.commands == []


def test_two_whole_aircraft_are_ambiguous_unless_one_is_named(rig):
    unsure, stranger = with_stranger(rig)
    assert "Systems 1 and 2" in link_trouble(unsure.run(10).flight, unsure.now)
    assert unsure.px4.setpoint_times == stranger.setpoint_times == []
    told, stranger = with_stranger(rig, target_system=2)
    assert told.run(4).px4.streamed and not stranger.streamed


@pytest.mark.parametrize("system", [0, 1])
def test_ardupilot_is_refused_by_name(rig, system):
    rig = rig(target_system=system)
    rig.px4.make = 3
    assert "ArduPilot" in link_trouble(rig.run(5).flight, rig.now)
    rig.resume()
    assert rig.px4.commands == rig.px4.setpoint_times == []


def test_it_asks_a_port_in_normal_mode_for_its_rates(rig):
    rig = rig()
    rig.px4.normal_rates = True
    assert rig.run(6).handed_over().fly((20, 0, 30)).arrive() == pytest.approx([20, 0, 30], abs=0.3)


class OnSerial(Autopilot):
    def __init__(self, folder):
        super().__init__()
        self.connection = f"{folder}/tty"
        self.plug_in()

    def plug_in(self):
        self.ends = pty.openpty()
        tty.setraw(self.ends[1])
        os.set_blocking(self.ends[0], False)
        os.symlink(os.ttyname(self.ends[1]), self.connection)

    def unplug(self):
        os.remove(self.connection)
        for end in self.ends:
            os.close(end)
        self.ends = ()

    def write(self, data):
        with contextlib.suppress(BlockingIOError, IndexError):
            os.write(self.ends[0], data)

    def read(self):
        return self.ends and os.read(self.ends[0], 4096)


def test_an_unplugged_serial_port_is_opened_again(rig):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        rig = rig(px4=OnSerial(folder))
        assert rig.run(600, until=lambda: rig.flight.motion).flight.motion
        rig.px4.unplug()
        assert rig.run(3).flight.motion is None
        rig.px4.plug_in()
        assert rig.run(600, until=lambda: rig.flight.motion).flight.motion
        rig.px4.unplug()
