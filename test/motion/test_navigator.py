import math

import numpy as np
import pytest

from tacitsar_ros.alerts.flight import Flight
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.motion.airspace import Airspace, Ground
from tacitsar_ros.motion.gate import Person
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.heading import turned_rad
from tacitsar_ros.motion.navigator import Navigator
from tacitsar_ros.motion.sortie import SortiePlanner
from tacitsar_ros.motion.trajectory import MotionSettings

STEP_S = 0.1
FRAME = Frame(80, 80, 10, (-400, -400))


class Flown:
    """A vehicle that is always at its setpoint."""

    def __init__(self, airspace=None, at=(0, 0, 30)):
        sorties = SortiePlanner(airspace or Airspace(), 8, MotionSettings(), GestureSettings())
        self.navigator, self.states = Navigator(sorties), [(np.array(at, float), np.zeros(3))]

    def run(self, seconds, *corners, **more):
        """Return the positions and velocities."""
        if corners:
            self.navigator.fly(np.array([(*at[:2], 30.0) for at in corners]), **more)
        first = len(self.states) - 1
        for _ in range(round(seconds / STEP_S)):
            self.states.append(self.navigator.setpoint(STEP_S, *self.states[-1]))
            if self.navigator.has_arrived:
                break
        return np.array(self.states[first:]).swapaxes(0, 1)

    @property
    def at(self):
        return self.states[-1][0]


def test_new_paths_with_corners_do_not_slow_it_on_the_straight():
    flown = Flown()
    flown.run(6, (0, 0), (400, 0), (400, 90))
    for step in range(8):
        began = flown.at - [4, 0, 0]  # where it was when the planner decided
        _, velocity = flown.run(3, began, (400, 10 * (-1) ** step), (400, 90))
        assert np.hypot(*velocity[:, :2].T).min() > 7.5
    assert flown.run(200)[0][-1] == pytest.approx([400, 90, 30], abs=0.01)


def test_whenever_a_path_takes_over_it_stays_clear_and_within_its_acceleration():
    random, unstopped = np.random.default_rng(11), 0
    y, x = np.indices((80, 80)) * 10.0
    for _ in range(25):
        height = random.uniform(0, 20) * np.sin(x / 60 + random.uniform(0, 6)) * np.cos(y / 80)
        closed = random.random((80, 80)) < 0.03
        closed[38:42, 38:56] = False
        airspace = Airspace([(FRAME, closed)], Ground(FRAME, height))
        flown = Flown(airspace, (0, 0, 50))
        flown.run(60, (0, 0))
        flown.run(random.uniform(5, 10), (150, 0))
        while not airspace.has_room(
            path := flown.at[:2] + np.cumsum([[0, 0], *random.normal(20, 40, (2, 2))], axis=0)
        ):
            pass
        position, velocity = flown.run(300, *path)
        assert position[-1, :2] == pytest.approx(path[-1], abs=0.01)
        assert not airspace.is_closed(position).any()
        assert (position[:, 2] - airspace.ground_at(position)).min() > 29
        assert np.linalg.norm(np.diff(position, axis=0), axis=1).max() < 9 * STEP_S
        speed = np.hypot(*velocity[:, :2].T)
        assert abs(speed[1] - speed[0]) < 2 * STEP_S + 0.25
        assert np.abs(np.diff(np.linalg.norm(velocity[1:], axis=1))).max() < 2 * 2 * STEP_S + 0.25
        unstopped += speed[:60].min() > 0.3
    assert unstopped > 12


@pytest.mark.parametrize("cells", [1, 9])
@pytest.mark.parametrize("height", [10, 90])
@pytest.mark.parametrize("leads", [False, True])
def test_it_leaves_a_no_fly_zone_before_it_comes_down(cells, height, leads):
    closed = np.zeros((80, 80), bool)
    closed[40 - cells // 2 :, 40 - cells // 2 :][:cells, :cells] = True
    airspace = Airspace([(FRAME, closed)], Ground(FRAME, np.zeros((80, 80))))
    flown = Flown(airspace, (5, 5, height))
    if leads:
        flown.navigator.lead()
    position, _ = flown.run(150, (5, 5), (100, 20))
    inside = position[airspace.is_closed(position)]
    assert np.diff(inside[:, 2]).min() > -1e-9 and inside[-1, 2] >= max(height, 30) - 1e-9
    assert airspace.is_closed(position[: len(inside)]).all(), "it never comes back in"
    assert position[-1] == pytest.approx([100, 20, 30], abs=0.5)


@pytest.mark.parametrize(("age", "least"), [(0, 10), (60, 24)])
@pytest.mark.parametrize("leads", [False, True])
def test_it_passes_her_wider_the_older_her_position_is(age, least, leads):
    flown, nearest = Flown(), math.inf
    if leads:
        flown.navigator.lead()
    for _ in range(80):
        flown.navigator.people = (Person((55, 1), age),)
        nearest = min(nearest, np.hypot(*(flown.run(1, (110, 0))[0][:, :2] - (55, 1)).T).min())
    assert least <= nearest < least + 9 and flown.at[:2] == pytest.approx([110, 0], abs=1)


def test_it_goes_round_someone_who_walks_into_its_way():
    flown = Flown()
    flown.run(10, (300, 0))
    flown.navigator.people = (Person((180, 0), speed=0),)
    position, _ = flown.run(100)
    assert np.hypot(*(position[:, :2] - (180, 0)).T).min() > 9.5
    assert position[-1] == pytest.approx([300, 0, 30])


def test_with_no_room_to_pass_her_it_waits_at_its_height_until_she_has_gone():
    closed = np.zeros((80, 80), bool)
    closed[:, 43:57], closed[40] = True, False
    flown = Flown(Airspace([(FRAME, closed)]), (0, 5, 30))
    flown.navigator.people = (Person((100, 5)),)
    flown.run(60, (200, 5), down_to=8.0)
    assert flown.at[0] < 90 and flown.at[2] == 30 and not flown.navigator.has_arrived
    assert flown.navigator.refusal.code is Flight.NO_WAY_ROUND
    flown.navigator.people = ()
    assert flown.run(90)[0][-1] == pytest.approx([200, 5, 8]) and not flown.navigator.refusal


def test_the_nose_turns_the_shorter_way_and_not_for_someone_below():
    at = np.array([0.0, 0, 30])
    assert turned_rad(3.0, at, (-50, -30), 0.1) == pytest.approx(3.0 + math.radians(4.5))
    assert turned_rad(3.0, at, (-50, -30), 5) == pytest.approx(math.atan2(-30, -50))
    assert turned_rad(3.0, at, (1, 1), 5) == 3.0
