from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.odds import WANDERS, Case, fitted, held_out, recalibrated
from tacitsar_ros.sim.calibration import Check


def rehearsal(true_at, plans):
    """Seven in ten are met, and the stated chance is that at one wander only."""
    met = np.arange(plans) % 10 < 7
    return [np.column_stack([np.full(plans, 0.7 + (true_at - w) / 300), met]) for w in WANDERS]


def test_a_site_has_no_say_in_its_own_wander():
    cases = [Case("large", False, None), Case("large", True, None), Case("small", False, None)]
    rehearsals = [rehearsal(32, 1000), rehearsal(32, 1000), rehearsal(53, 10)]
    assert fitted(rehearsals) == 32
    assert held_out(cases, rehearsals) == {"large": 53, "small": 32}


def plans(leg, ceiling, power, count):
    """At each of three shares, as many are met as the curve says."""
    return [
        Check(leg, 0.5, share, number, number < count * ceiling * share**power, None)
        for share in (0.25, 0.64, 1)
        for number in range(count)
    ]


def test_a_site_has_no_say_in_its_own_curve_and_a_long_track_counts_as_one_person():
    cases = [Case(site, False, SimpleNamespace(track=0)) for site in ("long", "short")]
    made = [plans(0, 0.9, 0.5, 1000), plans(1, 0.5, 0.5, 100)].__getitem__
    assert recalibrated(cases, made, without="short") == pytest.approx((0.9, 0.5), abs=0.011)
    assert recalibrated(cases, made, without="long") == pytest.approx((0.5, 0.5), abs=0.011)
    assert recalibrated(cases, made) == pytest.approx((0.7, 0.5), abs=0.011)
