import math

import numpy as np
import pytest

from tacitsar_ros import Grid, Rescuee, Scenario, Uav, plan
from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.gesture import GestureSettings
from tacitsar_ros.motion.sortie import GESTURE, Cue, SortiePlanner
from tacitsar_ros.motion.timing import timed_plan
from tacitsar_ros.motion.trajectory import MotionSettings

HER = np.zeros(2)


def legs_of(start, landmark, goal, airspace=None):
    sorties = SortiePlanner(airspace or Airspace(), 8, MotionSettings(), GestureSettings())
    return sorties.to(np.r_[start, 30.0], np.array([[*goal, 30.0]]), Cue(HER, np.array(landmark)))


def points(legs):
    return np.vstack([leg.trajectory.points for leg in legs])


def test_the_gesture_stays_on_her_line_of_sight_and_the_flight_keeps_its_distance():
    random = np.random.default_rng(40)
    for _ in range(150):
        start, landmark, goal = random.normal(size=(3, 2)) * [[40], [500], [200]]
        legs = legs_of(start, landmark, goal)
        gesture = points([leg for leg in legs if leg.phase == GESTURE]) @ [1, 1j, 0]
        assert np.abs(np.angle(gesture / complex(*landmark))).max() < 1e-9
        nearest = min(10, math.hypot(*start), math.hypot(*goal))
        assert np.hypot(*points(legs)[:, :2].T).min() >= nearest - 1e-6
        assert points(legs)[-1] == pytest.approx([*goal, 30])


def test_it_bobs_and_then_draws_away_three_times_at_a_size_for_her_distance():
    sizes = []
    for distance in (25, 40):
        bob, *strokes = [
            leg for leg in legs_of((distance, 0), (900, 0), (300, 0)) if leg.phase == GESTURE
        ]
        moves = [leg.trajectory.points[-1, 0] - leg.trajectory.points[0, 0] for leg in strokes]
        assert np.sign(moves).tolist() == [1, -1, 1, -1, 1]
        sizes.append(np.array([np.ptp(points([bob])[:, 2]), moves[0]]) / math.hypot(distance, 30))
    assert sizes[0] == pytest.approx(sizes[1]) and sizes[0].min() > 0.1


def test_no_gesture_is_flown_into_a_no_fly_cell():
    zone = Airspace([(Frame(1, 1, 20, (45, -10)), np.ones((1, 1), bool))])
    assert [leg.phase for leg in legs_of((30, 0), (900, 0), (30, 200), zone)] == ["transit"]


def test_the_plan_allows_for_the_time_that_the_flight_really_takes():
    scenario = Scenario(Grid(np.ones((1, 200))), Uav((0, 0)), Rescuee((0, 0), 1), {"hut": (199, 0)})
    found = timed_plan(scenario, plan, lambda plan: 60 + plan.rendezvous.x / 8)
    assert 68 < found.uav_arrival <= found.rescuee_earliest < 85


@pytest.mark.parametrize(("second", "warned"), [((9, 1), True), ((9, 5), False)])
def test_landmarks_in_one_direction_give_a_warning(second, warned):
    scenario = Scenario(
        Grid(np.ones((9, 10))), Uav((0, 0)), Rescuee((0, 0)), {"a": (5, 0), "b": second}
    )
    assert any("apart" in warning for warning in plan(scenario).warnings) == warned
