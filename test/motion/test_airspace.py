import numpy as np
import pytest

from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.motion.airspace import Airspace
from tacitsar_ros.motion.way_round import WayRound


def one_block(frame):
    """It covers 100 to 120 m along both axes of the frame."""
    closed = np.zeros((20, 20), bool)
    closed[10:12, 10:12] = True
    return Airspace([(frame, closed)])


@pytest.mark.parametrize("frame", [Frame(20, 20, 10), Frame(20, 20, 10, (-70, 35), 0.6)])
def test_a_line_with_a_margin_is_chosen_before_one_that_is_only_clear(frame):
    airspace = one_block(frame)
    through, tight, wide, ends_beside = (
        np.column_stack(frame.to_map(np.array([2, end]), np.array([row, row])))
        for row, end in ((10.5, 18), (9.71, 18), (9.69, 18), (10.5, 9.9))
    )
    assert airspace.choose([through, tight, wide]) is wide
    assert airspace.choose([through, tight]) is tight
    assert airspace.choose([through]) is None
    assert airspace.has_room(ends_beside)
    assert airspace.has_room(ends_beside[::-1])


def test_the_way_home_does_not_run_along_the_edge_of_a_no_fly_zone():
    home = np.array([10, 99.9])
    line = WayRound(one_block(Frame(20, 20, 10)), home, 400).line_from(np.array([190, 99.9]))
    points = np.vstack([np.linspace(*line[i : i + 2], 400) for i in range(len(line) - 1)])
    assert points[-1].tolist() == home.tolist()
    assert np.abs(points - 110).max(axis=1).min() >= 13
