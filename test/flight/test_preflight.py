"""Whether the preflight check's advice fits the job."""

import re

import numpy as np
import pytest

from tacitsar_ros.core.terrain.frame import Frame
from tacitsar_ros.flight.preflight import as_text, preflight
from tacitsar_ros.motion.airspace import Airspace, Ground


def valley(*knolls):
    """Its floor runs east, 500 m wide, between walls of 45 degrees."""
    y, x = np.indices((300, 300)) * 10.0 - 1495
    height = np.clip(abs(y) - 250, 0, None)
    for east, north in knolls:
        height[np.hypot(x - east, y - north) < 8] = 80
    return Airspace((), Ground(Frame(300, 300, 10, (-1500, -1500)), height))


def advice(rig, topic, places=(), airspace=None, max_range=3000, **parameters):
    rig = rig(airspace=airspace or valley(), max_range=max_range)
    rig.px4.parameters |= parameters
    found = preflight(rig.run(5).flight, rig.now, places)
    return as_text([each for each in found if each.topic == topic])


def test_a_rescue_along_the_floor_is_not_told_to_clear_the_peaks(rig):
    text = advice(rig, "return", [(1200, 0), (600, 100)])
    assert text.startswith("ok") and "rises 0 m" in text and "1200 m from home" in text


@pytest.mark.parametrize(
    ("knoll", "crossed"),
    [((700, 0), True), ((1090, 0), True), ((-150, 0), False), ((100, 190), False)],
)
def test_what_a_return_from_between_two_places_would_cross_counts(rig, knoll, crossed):
    text = advice(rig, "return", [(1000, -140), (1000, 140)], valley(knoll))
    assert ("set it to 110," in text) == crossed == text.startswith("MEND")


def test_with_no_rescue_it_says_how_far_the_height_serves(rig):
    text = advice(rig, "return")
    assert text.startswith("ok") and "up to 200 m from home" in text
    higher = float(re.search(r"To go 300 m in every direction, it would have to be (\d+)", text)[1])
    assert 80 <= higher <= 100 and "up to 300 m" in advice(rig, "return", RTL_RETURN_ALT=higher)
    assert "set it to 110," in advice(rig, "return", airspace=valley((50, 50)))


def test_a_place_out_of_range_is_named(rig):
    assert "1200 m from home" in advice(rig, "range", [(1200, 0)], max_range=1000)


@pytest.mark.parametrize(
    ("topic", "parameters", "said"),
    [
        ("RC loss", {"NAV_RCL_ACT": 3}, "MEND  RC loss: NAV_RCL_ACT is 3; set it to 2"),
        ("RC loss", {"COM_RCL_EXCEPT": 4}, "go on with no RC link"),
        ("sticks", {"COM_RC_OVERRIDE": 0}, "set it to 2"),
        ("sticks", {"COM_RC_OVERRIDE": 3, "COM_RC_IN_MODE": 4}, "MEND  sticks: COM_RC_IN_MODE"),
        ("texts", {"MAV_1_FORWARD": 1, "MAV_0_FORWARD": 0}, "MEND  texts: MAV_0_FORWARD"),
        ("texts", {"MAV_2_MODE": 2}, "MEND  texts: MAV_2_FORWARD"),
    ],
)
def test_what_would_leave_the_pilot_out_is_found(rig, topic, parameters, said):
    assert said in advice(rig, topic, **parameters)
