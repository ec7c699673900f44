import os
import threading

import pytest

from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.flight.logbook import Logbook
from tacitsar_ros.formats.log.flight import (
    Commanded,
    Flown,
    Home,
    Memory,
    Ordered,
    Raised,
    read_flight_log,
)
from tacitsar_ros.mission.seam import Flyer, Task

FLIGHT = [
    Flown(Flyer.NOBODY, False),
    Home((1.0, 2.0, 3.0)),
    Commanded("arm"),
    Flown(Flyer.PLANNER, False),
    Ordered(4, Task.GO_HOME, "stay", ((5.0, 6.0, 7.0),)),
    Ordered(5, Task.FLY, "none", (), "Refused a goal: it is empty."),
    Raised("goal", ("goal_refused",), "Refused a goal: it is empty."),
]
MEMORY = Memory((1.0, 2.0, 3.0), Task.GO_HOME, False)


def kept(folder, records=(), within_s=300):
    logbook = Logbook(folder, "bridge-0-", within_s)
    for time, record in enumerate(records):
        logbook.write(time, record)
    logbook.close()
    logbook._thread.join()
    return logbook


def test_a_restart_in_the_air_carries_on_in_the_same_log(tmp_path):
    assert kept(tmp_path, FLIGHT).memory is None
    assert kept(tmp_path, [Flown(Flyer.UNKNOWN, False)]).memory == MEMORY
    assert kept(tmp_path, FLIGHT[:1]).memory == MEMORY
    (path,) = tmp_path.iterdir()
    assert list(read_flight_log(path)) == [*FLIGHT, Flown(Flyer.UNKNOWN, False), FLIGHT[0]]
    assert kept(tmp_path).memory is None, "it has landed"


def test_an_old_log_is_of_another_flight(tmp_path):
    kept(tmp_path, FLIGHT)
    os.utime(next(tmp_path.iterdir()), (1e9, 1e9))
    assert kept(tmp_path).memory is None


@pytest.mark.parametrize(
    "line",
    [
        b'{"record":"home","time":9,"at":[9,',
        b'{"record":"home","time":9,"at":[9,"9",9]}',
        b'{"record":"home","time":9,"at":[9,NaN,9]}',
        b'{"record":"order","number":9,"task":"dance","signal":"","path":[],"refusal":""}',
        b'{"record":"flyer","flyer":"bridge","turned_back":"yes"}',
        b"[1]",
        b"\xff\x00",
    ],
)
def test_a_damaged_line_is_left_out(tmp_path, line):
    kept(tmp_path, FLIGHT)
    with next(tmp_path.iterdir()).open("ab") as file:
        file.write(line)
    assert kept(tmp_path, [Home((0.0, 0.0, 0.0))]).memory == MEMORY
    assert kept(tmp_path).memory.home == (0, 0, 0)


def test_a_disk_that_fails_is_reported(tmp_path):
    (tmp_path / "file").touch()
    assert kept(tmp_path / "file", FLIGHT).fault.code is Flight.FLIGHT_LOG_FAILED


def test_a_disk_that_hangs_holds_up_nobody(tmp_path, monkeypatch):
    freed = threading.Event()
    monkeypatch.setattr(type(tmp_path), "mkdir", lambda *_, **__: freed.wait())
    logbook = Logbook(tmp_path, "bridge-0-", 300)
    for time in range(2000):
        logbook.write(time, FLIGHT[1])
    assert "too slow" in logbook.fault.words
    logbook.close()
    freed.set()
