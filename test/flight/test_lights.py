import math

import numpy as np

from tacitsar_ros.flight.lights import COLOURS, LightSettings, follow_frame, ring_frame


def test_the_ring_points_at_the_landmark_and_sweeps_towards_it():
    settings, pulses = LightSettings(count=36), []
    for time in (0.2, 0.5, 0.8):
        frame = ring_frame(settings, 2, math.pi / 2, time)
        assert tuple(frame[9]) == COLOURS[2] and frame[:, 1].argmax() == 9
        pulses.append(frame[13:28, 1].argmax())
    assert pulses[0] > pulses[1] > pulses[2]
    assert ring_frame(LightSettings(count=36, first_angle=90), 0, math.pi / 2, 0)[0, 0] == 230
    assert len(np.unique(ring_frame(settings, 0, None, 0), axis=0)) == 1


def test_follow_me_is_white_and_turns():
    frames = np.array([follow_frame(LightSettings(), time) for time in (0, 0.25, 0.5)])
    assert np.all(frames[..., 0] == frames[..., 2]) and frames.min() == 0
    assert frames[:, :12, 0].argmax(axis=1).tolist() == [0, 2, 4]
