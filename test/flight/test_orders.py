"""One order down and one status up."""

import math
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.formats.log.flight import Commanded, Flown, Ordered
from tacitsar_ros.mission.seam import Flyer, Load, Order, Task
from tacitsar_ros.motion.airspace import Airspace, Ground
from tacitsar_ros.motion.gate import Person

FLAT = Ground(Frame(60, 60, 20, (-600, -600)), np.zeros((60, 60)))


def flyers(rig):
    return [who for who, _ in groupby(each.flyer for each in rig.log if isinstance(each, Flown))]


def repeat(rig, order, seconds, people=lambda: ()):
    """As the planner does."""
    for _ in range(2 * seconds):
        rig.flight.take(replace(order, people=people()), rig.now)
        rig.run(0.5)
    return rig


@pytest.mark.parametrize("airspace", [None, Airspace((), FLAT)])
def test_standing_by_it_launches_and_is_the_planners_once_it_is_high(rig, airspace):
    rig = rig(airspace=airspace, auto_arm=True).run(4).order(task=Task.STAND_BY)
    assert rig.flight.state.flyer is Flyer.NOBODY and not rig.flight.state.has_order
    rig.run(60, until=lambda: rig.flight.state.flyer is Flyer.PLANNER)
    assert flyers(rig) == [Flyer.NOBODY, Flyer.BRIDGE, Flyer.PLANNER]
    assert rig.px4.enu[2] == pytest.approx(24, abs=0.5) and rig.flight.state.has_order
    assert rig.run(10).px4.enu == pytest.approx([0, 0, 30], abs=0.3)
    assert rig.flight.state.home == pytest.approx((0, 0, 0), abs=0.3)


@pytest.mark.parametrize("airspace", [None, Airspace((), FLAT)])
def test_standing_by_it_never_descends(rig, airspace):
    rig = rig(airspace=airspace).run(1).order(task=Task.STAND_BY).handed_over(70).run(20)
    assert rig.px4.enu[2] == pytest.approx(70, abs=0.3) and Flyer.BRIDGE not in flyers(rig)


def test_a_rescue_that_began_before_the_bridge_or_its_landing_waits_for_resume(rig):
    rig, order = rig(hertz=10, auto_arm=True).run(4), Order(task=Task.STAND_BY, started=-5.0)
    assert repeat(rig, order, 10).px4.commands == []
    assert not rig.resume()
    assert repeat(rig, replace(order, number=1), 25).px4.enu[2] > 29
    rig.px4.select("land")
    assert not repeat(rig, order, 45).px4.armed
    assert not rig.resume() and repeat(rig, order, 25).px4.enu[2] > 29


def test_the_status_says_who_is_flying(rig):
    rig = rig(hertz=10, planner_patience=30).handed_over().fly((400, 0, 30)).run(15)
    rig.px4.select("position")
    rig.run(3).px4.select("offboard")
    rig.run(3).flight.planner_silent_s = 5
    rig.run(3).flight.planner_silent_s = 31
    assert rig.run(3).flight.going_home.cause and not rig.flight.state.turned_back
    rig.flight.planner_silent_s = 0
    rig.run(3).px4.mute = True
    assert rig.run(0.9).flight.state.flyer is Flyer.UNKNOWN
    rig.run(3).px4.mute = False
    rig.land()
    names = "pilot planner pilot planner bridge planner unknown autopilot nobody"
    assert [who.value for who in flyers(rig)] == names.split()
    assert not rig.flight.state.has_order


def test_turning_back_and_shutting_down_are_the_bridges(rig):
    rig = rig(hertz=10).handed_over().fly((200, 0, 30)).run(20)
    rig.px4.charge = 0.06
    assert rig.run(2).log[-1] == Flown(Flyer.BRIDGE, True)
    assert rig.fly((300, 0, 30)).run(1).flight.state.flyer is Flyer.BRIDGE
    rig.px4.charge = 1.0
    assert not rig.restart_bridge().run(4).resume() and rig.flight.state.turned_back
    rig.flight.leave(rig.now)
    assert rig.run(0.1).flight.state.flyer is Flyer.BRIDGE


def test_a_gesture_does_not_outlast_control(rig):
    rig = rig(hertz=10).handed_over()
    rig.fly((300, 0, 30), kind="go", landmark=(500.0, 0.0), people=(Person((-40, 0)),))
    assert rig.run(3).flight.navigator.activity == "gesture"
    rig.px4.select("hold")
    rig.run(3).px4.select("offboard")
    assert rig.run(2).flight.navigator.activity == "transit"


def test_the_nose_follows_her_at_a_limited_rate_only_when_it_is_told_to(rig):
    rig, her = rig().handed_over(), (Person((60, -40)),)
    order, yaws, errors = Order(task=Task.FLY, path=((150.0, 0.0, 30.0),)), [], []
    assert repeat(rig, order, 2, lambda: her).px4.setpoint.yaw == pytest.approx(0.5)
    for _ in range(500):
        rig.flight.take(replace(order, number=1, faces_her=True, people=her), rig.now)
        east, north, _ = rig.run(0.05).px4.enu
        yaws.append(rig.px4.setpoint.yaw)
        errors.append(math.remainder(yaws[-1] - math.atan2(60 - east, -40 - north), math.tau))
    assert np.degrees(np.abs(errors[80:])).max() < 20
    assert np.degrees(np.abs(np.diff(np.unwrap(yaws)))).max() * 20 < 47
    held = repeat(rig, replace(order, number=2, path=((0.0, 0.0, 30.0),)), 20, lambda: her)
    assert held.px4.setpoint.yaw == pytest.approx(yaws[-1], abs=0.02)


DELIVER = Order(task=Task.DELIVER, path=((40.0, 0.0, 30.0),))


def test_the_load_is_not_released_on_an_old_position(rig):
    rig = rig(hertz=10).handed_over()
    repeat(rig, DELIVER, 60, lambda: (Person((80, 0), 120),))
    assert rig.px4.commands == [] and rig.flight.delivery.note.code is Flight.LOAD_WAITS
    repeat(rig, DELIVER, 40, lambda: (Person((80, 0), 1),))
    assert rig.flight.state.load is Load.COMMANDED and Commanded("release") in rig.log


def test_a_position_that_is_not_repeated_goes_on_ageing(rig):
    rig = rig(hertz=10).handed_over()
    rig.flight.take(replace(DELIVER, people=(Person((70, 0)),)), rig.now)
    assert rig.run(80).px4.commands == [] and rig.px4.enu[2] > 29


@pytest.mark.parametrize("told", [True, False])
def test_a_wild_sighting_does_not_clear_the_place_for_the_load(rig, told):
    people = rig().flight.people
    people.tell((Person((42, 0)),) * told, 10)
    people.see(Person((42, 0)), 10)
    people.see(Person((900, 0)), 11)
    assert Person((42, 0), 1) in people.for_load(11)


def test_a_fresher_sighting_moves_her_unless_it_is_wild(rig):
    people = rig().flight.people
    people.tell((Person((0, 0), 1, 3),), 10)
    people.see(Person((2, 0)), 8)
    assert people.for_flight(12) == (Person((0, 0), 3, 3),)
    people.see(Person((4, 0)), 11)
    assert people.for_flight(12) == (Person((4, 0), 1, 3),)
    people.see(Person((900, 0)), 12)
    assert [each.at for each in people.for_flight(12)] == [(0, 0), (900, 0)]


def test_a_refused_delivery_drops_nothing_at_the_last_goal(rig):
    rig = rig(hertz=10).handed_over().fly((40, 0, 30))
    far = replace(DELIVER, number=9, path=((9000.0, 0.0, 30.0),))
    assert repeat(rig, far, 60, lambda: (Person((90, 0)),)).px4.commands == []
    assert rig.px4.enu == pytest.approx([40, 0, 30], abs=0.3)
    assert [bool(each.refusal) for each in rig.log if isinstance(each, Ordered)] == [False, True]


@pytest.mark.parametrize("then", ["planner dies", "pilot", "bridge restarts", "hold"])
def test_go_home_stands_until_another_order(rig, then):
    rig = rig(hertz=10).handed_over().fly((300, 0, 30)).run(40)
    rig.order(task=Task.GO_HOME, path=()).run(8)
    if then == "hold":
        assert rig.order(task=Task.HOLD).run(60).px4.enu[0] > 200
        return
    if then == "planner dies":
        rig.flight.planner_silent_s = 10
    else:
        rig.px4.select("hold")
        rig = rig.restart_bridge() if then == "bridge restarts" else rig
        assert not rig.run(4).resume() and rig.flight.state.has_order
    assert rig.land() == pytest.approx([0, 0, 0], abs=1) and rig.px4.commands[-1] == "land"


def test_from_deep_in_a_no_fly_zone_it_finds_its_own_way_home(rig):
    zone = Airspace([(Frame(9, 9, 10, (155, -45)), np.ones((9, 9), bool))], FLAT)
    rig = rig(hertz=10, airspace=zone).handed_over()
    rig.px4.select("position")
    rig.run(2).px4.ned[:] = 0, 200, -70
    rig.run(2).order(task=Task.GO_HOME).px4.track.clear()
    assert rig.px4.select("offboard") and rig.land() == pytest.approx([0, 0, 0], abs=1)
    track = np.array(rig.px4.track)
    assert track[zone.is_closed(track), 2].min() > 69.5 and rig.px4.commands == ["land"]


def test_off_the_elevation_model_go_home_is_the_autopilots_return(rig):
    rig = rig(hertz=10, airspace=Airspace((), FLAT)).handed_over()
    rig.px4.select("position")
    rig.run(2).px4.ned[:] = 0, 650, -70
    assert rig.run(2).order(task=Task.GO_HOME).px4.select("offboard")
    assert rig.land() == pytest.approx([0, 0, 0], abs=1.5) and rig.px4.commands == ["return"]
