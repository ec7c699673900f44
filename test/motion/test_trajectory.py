import numpy as np
import pytest

from tacitsar_ros.motion.trajectory import MotionSettings, Trajectory


@pytest.mark.parametrize("aside", [1e-12, 1e-9, 1e-8, 1e-7, 1e-6, 2e-6, 1e-4])
def test_a_climb_takes_as_long_from_a_hair_beside_its_foot(aside):
    line = np.array([[0, 0, 0], [aside, 0, 0], [aside, 0, 10]])
    limits = MotionSettings(climb_rate=2, acceleration=2)
    assert Trajectory.along(line, 8, limits).duration == pytest.approx(6, abs=0.1)
