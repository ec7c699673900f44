import math

import numpy as np
import pytest

from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.flight.authority import State
from tacitsar_ros.motion.airspace import Airspace

FAR = (900, 0, 30)


def under_way(rig, **settings):
    return rig(**settings).handed_over().fly(FAR).run(10)


def test_by_default_it_never_arms_or_selects_a_mode(rig):
    rig = rig().run(3).fly((50, 0, 30)).run(20)
    assert rig.px4.commands == [] and not rig.px4.armed
    rig.px4.armed = True
    rig.px4.select("offboard")
    assert rig.run(10).px4.track == [], "nor does it take off"
    rig.px4.select("position")
    assert rig.handed_over().arrive() == pytest.approx([50, 0, 30], abs=0.2)
    assert rig.px4.commands == []


def test_auto_arm_waits_for_a_goal_and_climbs_before_it_leaves(rig):
    rig = rig(auto_arm=True).run(10)
    assert rig.px4.commands == []
    assert rig.fly((60, 80, 30)).arrive() == pytest.approx([60, 80, 30], abs=0.2)
    track = np.array(rig.px4.track)
    assert track[np.hypot(*track[:, :2].T) > 1, 2].min() > 28
    assert rig.px4.commands == ["offboard", "arm"]


def test_auto_arm_takes_nothing_from_a_pilot_who_is_flying(rig):
    rig = rig(auto_arm=True)
    rig.px4.hover()
    assert rig.run(3).fly(FAR).run(20).px4.commands == []


def test_it_believes_the_mode_and_not_the_ack(rig):
    rig = rig(auto_arm=True)
    rig.px4.refuses_offboard = True
    rig.run(3).fly(FAR).run(15)
    assert set(rig.px4.commands) == {"offboard"} and rig.flight.authority.state == State.STANDBY


@pytest.mark.parametrize("mode", ["position", "hold"])
@pytest.mark.parametrize("back", ["switch", "service"])
def test_the_pilot_keeps_control_until_it_is_handed_back(rig, mode, back):
    rig = under_way(rig, auto_arm=True)
    rig.px4.select(mode)
    stopped = rig.run(10).px4.enu
    rig.fly((0, 200, 30)).run(30)
    assert rig.px4.commands == [] and rig.px4.mode == mode
    assert rig.px4.enu == pytest.approx(stopped, abs=0.01)
    if back == "switch":
        assert rig.px4.select("offboard")
    else:
        rig.flight.authority.resume(rig.now, rig.flight.link.vehicle)
    assert rig.arrive() == pytest.approx([0, 200, 30], abs=0.2)


@pytest.mark.parametrize("cause", ["stall", "link"])
def test_after_a_failsafe_the_stream_stays_off_until_resume(rig, cause):
    rig = under_way(rig, auto_arm=True)
    if cause == "stall":
        rig.run(1.2, bridge=False)
    else:
        rig.px4.mute = True
        rig.run(3).px4.mute = False
    sent = len(rig.run(1.2).px4.setpoint_times)
    rig.fly((0, 90, 30)).run(30)
    assert rig.px4.modes[-2:] == ["offboard", "return"] and rig.px4.commands == []
    assert len(rig.px4.setpoint_times) == sent
    rig.flight.authority.resume(rig.now, rig.flight.link.vehicle)
    assert rig.arrive() == pytest.approx([0, 90, 30], abs=0.2)


def test_a_bridge_that_starts_during_a_failsafe_does_not_end_it(rig):
    rig = rig(auto_arm=True)
    rig.px4.hover()
    rig.px4.mode, rig.px4.failsafe = "return", "stream"
    rig.run(3).fly(FAR).run(10)
    assert rig.px4.modes == ["return"] and rig.px4.setpoint_times == []


def test_a_refused_request_for_offboard_does_not_linger(rig):
    rig = under_way(rig)
    rig.px4.select("position")
    rig.run(2).px4.refuses_offboard = True
    rig.flight.authority.resume(rig.now, rig.flight.link.vehicle)
    rig.run(10).px4.refuses_offboard = False
    assert rig.run(10).px4.mode == "position"


@pytest.mark.parametrize(
    ("goal", "frame", "reason"),
    [
        ((math.nan, 0, 30), "map", "NaN"),
        ((0, 0, math.inf), "map", "NaN"),
        ((50, 0, 30), "odom", "frame 'odom'"),
        ((3001, 0, 30), "map", "max_range"),
        ((1e30, 0, 30), "map", "max_range"),
        ((50, 0, 121), "map", "ceiling"),
        ((200, 0, 30), "map", "no-fly"),
    ],
)
def test_a_bad_goal_is_refused_and_the_last_good_one_kept(rig, goal, frame, reason):
    wall = Frame(1, 1, 10, (100, -5)), np.ones((1, 1), bool)
    rig = rig(airspace=Airspace([wall])).handed_over().fly((0, 20, 30)).fly(goal, frame=frame)
    assert reason in rig.flight.refusal.words
    assert rig.arrive() == pytest.approx([0, 20, 30], abs=0.2)


def test_it_does_not_cut_the_corner_of_a_no_fly_cell(rig):
    cell = Frame(1, 1, 98, (1, -1.0)), np.ones((1, 1), bool)
    rig = rig(airspace=Airspace([cell])).handed_over().fly((0, 0, 30), (0, 98, 30), (100, 98, 30))
    assert rig.arrive() == pytest.approx([100, 98, 30], abs=0.2)
    x, y, _ = np.array(rig.px4.track).T
    assert not np.any((x > 1) & (y < 97))


def test_a_new_no_fly_zone_stops_it(rig):
    rig = under_way(rig)
    rig.flight.navigator.set_airspace(
        Airspace([(Frame(1, 1, 50, (200, -25)), np.ones((1, 1), bool))])
    )
    assert rig.run(60).px4.enu[0] < 100 and "no-fly" in rig.flight.refusal.words


def test_told_to_hold_it_stops_in_offboard_and_later_goes_on(rig):
    rig = under_way(rig)
    rig.flight.planner_silent_s = 50
    stopped = rig.run(10).px4.enu
    assert rig.run(30).px4.enu == pytest.approx(stopped, abs=0.1) and stopped[0] < 90
    rig.flight.planner_silent_s = 0
    assert rig.arrive() == pytest.approx(FAR, abs=0.2) and rig.px4.modes == ["hold", "offboard"]


@pytest.mark.parametrize(("pilot", "commands"), [(None, {"hold"}), ("position", set())])
def test_it_leaves_in_hold_unless_the_pilot_has_just_taken_over(rig, pilot, commands):
    rig = under_way(rig)
    authority = rig.flight.authority
    if pilot:
        rig.px4.select(pilot)
    authority.leave(rig.now)
    rig.run(10, until=lambda: authority.has_left(rig.now)).run(10, bridge=False)
    assert set(rig.px4.commands) == commands and rig.px4.mode == (pilot or "hold")
