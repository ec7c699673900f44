"""What the bridge believes of the autopilot's position, home and wind."""

import math

import numpy as np
import pytest

from tacitsar_ros.alerts.autopilot import Control
from tacitsar_ros.flight.link import Verb
from tacitsar_ros.flight.preflight import link_trouble
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.mission.seam import Flyer, Load

EARTH = LocalFrame((47.0, 8.0)), 400.0


def flyer(rig):
    return rig.flight.authority.flyer(rig.now, rig.flight.link.vehicle)


def drift(rig, error_ned):
    for _ in range(20):
        rig.run(0.5).px4.error += np.array(error_ned) / 20


@pytest.mark.parametrize("earth", [None, EARTH])
def test_a_reset_that_corrects_drift_stands(rig, earth):
    rig = rig(earth=earth).handed_over().fly((200, 100, 30))
    drift(rig, [16, -12, 2])
    rig.px4.regain_gnss()
    assert rig.arrive() == pytest.approx([200, 100, 30], abs=1)  # PX4's Earth is a sphere
    assert rig.flight.placement.home == pytest.approx([0, 0, 0], abs=0.1)
    rig.px4.charge, rig.px4.endurance_s = 0.2, 600
    assert rig.land() == pytest.approx([0, 0, 0], abs=1) and "return" not in rig.px4.modes


def taken_off(rig):
    """With time to say so before it is high."""
    rig.run(4).px4.hover(0)
    return rig.run(1.1).handed_over()


def without_gnss(rig):
    rig = rig()
    rig.px4.origins_lost, rig.px4.says_home = math.inf, False
    return taken_off(rig).fly((200, 100, 30)).run(10)


def test_with_no_origin_a_jump_is_taken_out(rig):
    rig = without_gnss(rig)
    rig.px4.reset_estimate([120, -70, 4])
    assert rig.arrive() == pytest.approx([200, 100, 30], abs=0.3)
    rig.px4.origins_lost = 0
    assert rig.run(5).flight.motion.position == pytest.approx([200, 100, 30], abs=0.3)


def test_but_not_one_that_ends_a_spell_of_invalid_positions(rig):
    rig = without_gnss(rig)
    rig.px4.position_valid = False
    drift(rig, [16, -12, 0])
    rig.px4.regain_gnss()
    assert rig.run(1).flight.motion.position == pytest.approx(rig.px4.enu, abs=0.3)


def test_an_invalid_position_is_not_used_though_it_streams(rig):
    rig = rig().handed_over().fly((200, 0, 30)).run(10)
    rig.px4.position_valid = False
    sent = len(rig.run(0.3).px4.setpoint_times)
    assert rig.flight.motion is None and flyer(rig) != Flyer.PLANNER
    assert rig.flight.authority.reason.code == Control.POSITION_INVALID
    assert "invalid" in link_trouble(rig.flight, rig.now) and "where it is" in rig.resume()
    rig.px4.regain_gnss()
    assert len(rig.run(3).px4.setpoint_times) == sent and rig.px4.commands == []
    assert not rig.resume() and rig.arrive() == pytest.approx([200, 0, 30], abs=0.3)


@pytest.mark.parametrize(
    ("lacks", "said"), [("position_valid", "invalid"), ("says_validity", "ESTIMATOR_STATUS")]
)
def test_it_launches_only_on_a_position_that_is_called_valid(rig, lacks, said):
    rig = rig(auto_arm=True).run(4)
    setattr(rig.px4, lacks, False)
    assert said in link_trouble(rig.run(4).flight, rig.now)
    assert rig.flight.motion is None and not rig.run(2).px4.streamed


@pytest.mark.parametrize("says_landed", [True, False])
def test_a_bridge_that_starts_in_the_air_does_not_guess_home(rig, says_landed):
    rig = rig()
    rig.px4.says_home, rig.px4.says_landed, rig.px4.ground = False, says_landed, lambda *_: -100
    rig.px4.hover()
    rig.px4.ned[:] = 0, 400, 20  # down the valley, below its origin
    placement = rig.run(4).flight.placement
    assert placement.home is None and placement.centre == pytest.approx([400, 0, -20])


@pytest.mark.parametrize("remembers", [True, False])
def test_a_restarted_bridge_that_is_not_told_of_home_still_ends_there(rig, remembers):
    rig = rig()
    rig.px4.says_home = False
    taken_off(rig).fly((400, 0, 30)).arrive()
    rig.restart_bridge(with_log=remembers)
    assert not rig.run(4).resume()
    rig.px4.charge = 0.06
    assert rig.land() == pytest.approx([0, 0, 0], abs=1.5)
    assert rig.px4.commands == ["land" if remembers else "return"]


def test_the_autopilots_home_wins_over_one_that_is_remembered(rig):
    rig = rig()
    rig.px4.hover()
    rig.flight.placement.remember_home(np.array([50.0, 0, 0]))
    assert rig.run(4).flight.placement.home == pytest.approx([0, 0, 0], abs=0.1)


def test_an_unknown_wind_is_not_calm(rig):
    rig = rig().handed_over()
    vehicle = rig.flight.link.vehicle
    assert vehicle.wind_ned is None
    rig.px4.parameters["EKF2_DRAG_CTRL"] = 1
    assert rig.run(2) and vehicle.wind_ned == (0, 0)
    rig.px4.parameters["EKF2_DRAG_CTRL"] = 0
    assert rig.run(20) and vehicle.wind_ned is None


@pytest.mark.parametrize(("gripper", "load"), [(True, Load.COMMANDED), (False, Load.NOT_RELEASED)])
def test_a_gripper_that_accepts_has_only_been_commanded(rig, gripper, load):
    rig = rig().handed_over()
    rig.px4.has_gripper, link, sent = gripper, rig.flight.link, rig.now
    link.command(Verb.RELEASE)
    assert link.load_since(sent, rig.now) == Load.ABOARD
    assert link.load_since(sent, sent + 9) == Load.NOT_RELEASED
    assert link.load_since(sent, rig.run(2).now) == load


def test_who_is_flying(rig):
    rig = rig()
    assert flyer(rig) == Flyer.UNKNOWN and flyer(rig.run(4)) == Flyer.NOBODY
    assert flyer(rig.handed_over()) == Flyer.PLANNER
    for mode, who in (
        ("position", Flyer.PILOT),
        ("hold", Flyer.PILOT),
        ("offboard", Flyer.PLANNER),
        ("return", Flyer.AUTOPILOT),
    ):
        assert rig.px4.select(mode) and flyer(rig.run(1.1)) == who


@pytest.mark.parametrize("stalls", ["link", "bridge"])
def test_stale_reports_never_say_that_we_are_flying(rig, stalls):
    rig = rig().handed_over()
    rig.px4.mute = stalls == "link"
    assert flyer(rig.run(0.9, bridge=stalls == "link")) == Flyer.UNKNOWN
