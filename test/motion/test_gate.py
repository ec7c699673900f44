import math

import numpy as np
import pytest

from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gate import Gate, Person, nearest_m

OPEN = Airspace().choose
PAST = np.array([[-100.0, 1], [100, 1]])


def block(x, y, side):
    return Frame(1, 1, side, (x, y)), np.ones((1, 1), bool)


def test_the_distance_widens_with_age_and_error_but_lets_the_uav_look_for_her():
    keep = [Gate(10).keep_m(Person((0, 0), age, 2, 1.5)) for age in (0, 4, 10, 600)]
    assert keep == [12, 18, 27, 27]


@pytest.mark.parametrize(("age", "allowed"), [(0, True), (16, True), (17, False), (120, False)])
def test_the_load_waits_for_a_fresh_position(age, allowed):
    assert Gate(10, (Person((40, 0), age),)).lets_release(np.zeros(3)) == allowed


def test_the_load_waits_for_everyone_and_for_a_first_sighting():
    assert not Gate(10).lets_release(np.zeros(3))
    assert not Gate(10, (Person((40, 0)), Person((0, 12)))).lets_release(np.zeros(3))


def test_a_detour_keeps_its_ends_and_comes_no_nearer_than_they_are():
    random, changed = np.random.default_rng(7), 0
    for _ in range(300):
        path = random.normal(size=(random.integers(2, 6), 2)) * 40
        her = Person(tuple(random.normal(size=2) * 15), random.uniform(0, 20), random.uniform(0, 5))
        gate = Gate(10, (her,))
        way = gate.detour(path, OPEN)
        assert np.array_equal(way[[0, -1]], path[[0, -1]])
        least = min(gate.keep_m(her), *(math.dist(end, her.at) for end in path[[0, -1]]))
        assert nearest_m(way, her.at) >= least - 0.5
        assert np.array_equal(way, path) == gate.passes(path)
        changed += not gate.passes(path)
    assert 50 < changed < 250


def test_with_no_room_to_pass_her_it_stops_short_unless_it_is_going_home():
    lane = Airspace([block(-50, 5, 100), block(-50, -105, 100)])
    gate = Gate(10, (Person((0, 0)),))
    short = gate.detour(PAST, lane.choose)
    assert short[-1, 0] < -10 and gate.clears(short)
    assert gate.detour(PAST, lane.choose, homeward=True)[-1].tolist() == [100, 1]


def test_it_goes_round_her_though_a_no_fly_cell_stands_behind_her():
    airspace, gate = Airspace([block(40, -3, 3.5)]), Gate(10, (Person((0, 0)),))
    way = gate.detour(np.array([[-100.0, 8], [100, 0.5]]), airspace.choose, homeward=True)
    assert gate.clears(way) and airspace.is_clear(way) and way[-1].tolist() == [100, 0.5]
