"""The judges and the people, on ground that is made to trip them."""

import math

import numpy as np
import pytest

from tacitsar_ros import Settings
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.mission.decision import FOLLOW
from tacitsar_ros.sim.footing import Footing
from tacitsar_ros.sim.lidar import Lidar
from tacitsar_ros.sim.outcome import Moment, Walk
from tacitsar_ros.sim.person import STRANGER, TURNS_BACK, Habits, Order, Person

X, Y = np.meshgrid(np.arange(2.5, 400, 5), np.arange(2.5, 200, 5))


def lidar(height):
    return Lidar(height + 0.0, Frame(*X.shape, 5), X > 350)


def ramp(degrees, run_m):
    return -(X - 200).clip(0, run_m) * math.tan(math.radians(degrees))


@pytest.mark.parametrize(
    ("height", "her", "towards", "is_brink"),
    [
        (-12 * (X > 200), 190, 230, True),
        (-12 * (X > 200), 180, 230, False),  # too far from it
        (-12 * (X > 200), 190, 150, False),  # drawn away from it
        (-12 * (X > 200), 190, 190 + 40j, False),  # and along it
        (12 * (X > 200), 190, 230, False),  # at its foot
        (-8 * (X > 200), 190, 230, False),  # a bank of 39 degrees over 10 m
    ],
)
def test_a_brink_is_a_cliff_just_ahead_with_a_drop(height, her, towards, is_brink):
    assert Footing(lidar(height)).is_brink(her + 100j, towards + 100j) == is_brink


@pytest.mark.parametrize(("degrees", "run_m", "steep_m"), [(40, 50, 40), (40, 20, 10), (34, 50, 0)])
def test_more_than_20_m_over_35_degrees_count(degrees, run_m, steep_m):
    footing, walk = Footing(lidar(ramp(degrees, run_m))), Walk()
    for x in range(150, 300, 2):
        footing.judge(walk, x + 100j, Moment(x, x + 2 + 100j, ""), 400 + 100j)
    assert walk.steep_m == pytest.approx(steep_m) and walk.metres == 150
    assert walk.over_steep_ground == (steep_m > 20) and not walk.first_brink


def test_a_safe_place_is_not_steep_and_10_m_from_a_cliff():
    cliff, slope = Footing(lidar(-12 * (X > 200))), Footing(lidar(ramp(40, 50)))
    assert cliff.is_safe(180 + 100j) and not cliff.is_safe(188 + 100j)
    assert slope.is_safe(195 + 100j) and not slope.is_safe(225 + 100j)


def test_a_safe_way_needs_a_gap_in_the_steep_ground():
    start, walled = (20, 10), lidar(ramp(40, 50))
    assert np.isfinite(walled.efforts(safe=False)[start])
    assert np.isinf(walled.efforts(safe=True)[start])
    gentle = ramp(math.degrees(math.atan(math.tan(math.radians(40)) / 2)), 100)
    share = (Y / 150).clip(0, 1)
    gap = lidar(share * gentle + (1 - share) * ramp(40, 50))
    assert 300 < gap.efforts(safe=True)[0, 10] < 900
    assert lidar(0 * X).efforts(safe=True)[start] == pytest.approx(300)


def drawn_east(ground, walker):
    person = Person(ground, 50 + 100j, Habits(walker, 1.0, 0, False), Settings(), 100, (0,))
    person.tell(Order(FOLLOW))
    track = []
    for time in range(2, 300, 2):
        person.walk_until(time, person.at + 40, 30)
        track.append(person.at.real)
    return person, track


@pytest.mark.parametrize("height", [-12 * (X > 200), np.where(X > 200, np.nan, 0)])
def test_she_steps_on_no_cliff_and_into_no_void(height):
    assert 185 < max(drawn_east(lidar(height), STRANGER)[1]) < 195
    assert max(drawn_east(lidar(0 * X), STRANGER)[1]) > 250


def test_one_who_turns_back_does_so_once_after_100_m():
    person, track = drawn_east(lidar(0 * X), TURNS_BACK)
    assert 140 < max(track) < 153 and abs(person.at - (50 + 100j)) < 1 and person.stands
    person.tell(Order(FOLLOW))
    for time in range(300, 550, 2):
        person.walk_until(time, person.at + 40, 30)
    assert person.at.real > 200
