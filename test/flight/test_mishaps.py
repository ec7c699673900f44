"""What a field day does to a flight."""

import numpy as np
import pytest

from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.flight.authority import State
from tacitsar_ros.flight.link import Vehicle
from tacitsar_ros.flight.px4.clock import SteadyClock
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.motion.airspace import Airspace, Ground

HERE = LocalFrame((47.0, 8.0))
PLAIN = Airspace((), Ground(Frame(50, 50, 20, (-500, -500)), np.zeros((50, 50))))


@pytest.mark.parametrize(("airspace", "error"), [(PLAIN, 35), (PLAIN, -35), (None, 50)])
def test_a_launch_far_from_the_terrains_height_is_refused(rig, airspace, error):
    rig = rig(airspace=airspace, earth=(HERE, 400.0 - error), auto_arm=True)
    assert rig.run(4).fly((100, 0, 0)).run(20).px4.commands == []
    assert f"{abs(error)} m" in rig.flight.placement.problem
    assert rig.handed_over().run(20).px4.enu == pytest.approx([0, 0, 30], abs=0.5)


@pytest.mark.parametrize(("airspace", "error"), [(PLAIN, 12), (PLAIN, -12), (None, 12)])
def test_a_small_difference_in_height_costs_no_clearance(rig, airspace, error):
    rig = rig(airspace=airspace, earth=(HERE, 400.0 - error), auto_arm=True)
    assert rig.run(4).fly((100, 0, 0)).arrive() == pytest.approx([100, 0, 30], abs=0.5)


def test_it_may_be_allowed_below_the_launch(rig):
    rig = rig(earth=(HERE, 350.0), below_launch=True)
    rig.px4.ground = lambda east, north: -50
    assert rig.handed_over().fly((100, 0, 30)).arrive()[2] == pytest.approx(-20, abs=0.5)


@pytest.mark.parametrize("mode", ["position", "land", "return"])
@pytest.mark.parametrize("delay", [0.1, 0.25, 0.5, 0.9])
def test_the_pilots_choice_just_after_resume_stands(rig, mode, delay):
    rig = rig().handed_over().fly((300, 0, 30)).run(8)
    rig.px4.select("hold")
    rig.run(3 + delay).flight.authority.resume(rig.now, rig.flight.link.vehicle)
    rig.run(delay).px4.select(mode)
    assert rig.run(8).px4.modes[-1] == mode and rig.px4.commands == ["offboard"]


def test_a_battery_failsafe_is_named_and_cannot_be_resumed(rig):
    rig = rig().handed_over().fly((900, 0, 30)).run(30)
    rig.px4.parameters["COM_LOW_BAT_ACT"], rig.px4.charge = 3, 0.06
    assert "battery" in rig.run(3).flight.authority.reason.words and "battery" in rig.resume()
    assert rig.land() == pytest.approx([0, 0, 0], abs=1.5) and rig.px4.commands == []
    assert rig.run(5).flight.authority.state == State.SILENT


def test_nor_can_a_failsafe_with_no_name_until_the_pilot_has_ended_it(rig):
    rig = rig().handed_over().fly((200, 0, 30)).run(10)
    rig.px4.mode, rig.px4.failsafe = "hold", "wind"
    assert "has not named" in rig.run(3).resume() and not rig.run(2).px4.streamed
    rig.px4.select("position")
    assert not rig.run(2).resume() and rig.arrive() == pytest.approx([200, 0, 30], abs=0.3)


def test_a_geofence_is_kept_to_and_its_breach_cannot_be_resumed(rig):
    rig = rig()
    rig.px4.parameters["GF_MAX_HOR_DIST"] = 80.0
    assert "geofence" in rig.handed_over().fly((368, 0, 30)).flight.refusal.words
    rig.fly((70, 0, 30)).arrive()
    rig.px4.ned[1] += 20  # a gust
    assert "geofence" in rig.run(3).flight.authority.reason.words and "geofence" in rig.resume()
    assert rig.run(10).px4.commands == []


def test_a_denied_arming_is_explained_and_given_up(rig):
    rig = rig(auto_arm=True)
    rig.px4.bad_compass = True
    error = rig.run(4).fly((50, 0, 30)).run(12).flight.authority.error.words
    assert "compass" in error and "within 10 s" in error
    rig.px4.bad_compass = False
    assert not rig.run(20).px4.armed
    assert not rig.resume() and rig.arrive() == pytest.approx([50, 0, 30], abs=0.3)


@pytest.mark.parametrize("then", ["restart", "arm by hand", "resume"])
def test_an_old_goal_never_launches_it(rig, then):
    rig = rig(auto_arm=True).run(4).fly((200, 0, 30)).run(25)
    rig.px4.select("land")
    rig.land()
    if then == "restart":
        rig.restart_bridge().run(4).fly((200, 0, 30), old=True)
    else:
        rig.px4.select("position")
        rig.px4.armed = then == "arm by hand"
        rig.resume()
    assert rig.run(20).px4.landed


@pytest.mark.parametrize("earth", [None, (HERE, 400.0)])
def test_the_map_stays_fixed_to_the_earth_when_px4_reboots(rig, earth):
    rig = rig(earth=earth, auto_arm=True).run(4).fly((200, 0, 30))
    rig.arrive()
    rig.px4.select("land")
    rig.land()
    rig.px4.origins_lost = 3
    rig.px4.reboot()
    assert rig.run(1).flight.motion is None
    assert not rig.run(8).resume()
    assert rig.fly((230, 0, 50)).arrive() == pytest.approx([230, 0, 50], abs=1)


def test_a_clock_that_is_synchronised_again_is_no_reboot():
    vehicle, clock, rest = Vehicle(armed=True), SteadyClock(), np.zeros(3)
    for now, offset in enumerate([1.8e9, 1.8e9, 0, 1.8e9 + 0.2, 1.8e9 + 0.2]):
        vehicle.move(now, clock.seconds(now, 100 + now + offset), rest, rest, 0)
        assert vehicle.clock_s == pytest.approx(1.8e9 + 100 + now, abs=1e-3)
    assert vehicle.restarts == 0
    vehicle.move(12, clock.seconds(12, 5), rest, rest, 0)
    assert vehicle.restarts == 1


def test_it_stays_down_if_px4_does_not_say_that_it_has_landed(rig):
    rig = rig()
    rig.px4.says_landed, rig.px4.armed = False, True
    assert rig.run(4).px4.select("offboard")
    assert rig.fly((50, 0, 30)).run(20).px4.track == []


def test_a_refused_offboard_is_an_error_with_px4s_answer(rig):
    rig = rig()
    rig.px4.hover()
    rig.px4.refuses_offboard = True
    assert "did not enter Offboard: it answered 'rejected" in rig.run(4).resume()
