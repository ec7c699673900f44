import math

import numpy as np
import pytest

from tacitsar_ros.flight.lights import COLOURS, LightSettings, follow_frame, ring_frame
from tacitsar_ros.flight.lights_gate import LightsGate
from tacitsar_ros.mission.seam import Flyer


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


def shown(gate, kind, times, **heard):
    """What it shows at each second, while it goes on hearing what is named."""
    found = []
    for now in times:
        for name in heard:
            setattr(gate, f"{name}_heard", now)
        found.append(gate.shown(kind, now))
    return found


@pytest.mark.parametrize("kind", ["follow", "go", "stay"])
@pytest.mark.parametrize("flyer", [each for each in Flyer if each is not Flyer.PLANNER])
def test_when_control_ends_it_says_stay_and_goes_dark(kind, flyer):
    gate, live = LightsGate(flyer), {"status": True, "state": True}
    assert shown(gate, kind, range(3), **live) == ["none"] * 3
    gate.flyer = Flyer.PLANNER
    assert shown(gate, kind, range(3, 6), **live) == [kind] * 3
    gate.flyer, stays = flyer, 0 if flyer is Flyer.NOBODY else 9
    assert shown(gate, kind, range(6, 26), **live) == ["stay"] * stays + ["none"] * (20 - stays)


@pytest.mark.parametrize(
    ("flyer", "kind", "lives", "lit"),
    [
        (Flyer.PLANNER, "follow", "state", 1),
        (Flyer.PLANNER, "go", "status", 9),
        (None, "follow", "heartbeat", 9),
        (None, "stay", "status", 9),
        (None, "go", "status", 30),
    ],
)
def test_a_dead_bridge_or_planner_leaves_no_signal_lit(flyer, kind, lives, lit):
    gate = LightsGate(flyer)
    assert shown(gate, kind, [0], status=True, state=True) == [kind]
    expected = [kind] * lit + ["stay"] * 9 + ["none"] * 30
    assert shown(gate, kind, range(1, 31), **{lives: True}) == expected[:30]
