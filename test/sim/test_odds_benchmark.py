import numpy as np

from benchmarks.odds import WANDERS, Case, fitted, held_out


def rehearsal(true_at, plans):
    """Seven in ten are met, and the stated chance is that at one wander only."""
    met = np.arange(plans) % 10 < 7
    return [np.column_stack([np.full(plans, 0.7 + (true_at - w) / 300), met]) for w in WANDERS]


def test_a_site_has_no_say_in_its_own_wander():
    cases = [Case("large", False, None), Case("large", True, None), Case("small", False, None)]
    rehearsals = [rehearsal(32, 1000), rehearsal(32, 1000), rehearsal(53, 10)]
    assert fitted(rehearsals) == 32
    assert held_out(cases, rehearsals) == {"large": 53, "small": 32}
