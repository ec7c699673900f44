"""Confidence bounds for a share of successes."""

from scipy.special import betaincinv


def lower_bound(successes: int, trials: int, confidence: float) -> float:
    """The exact one-sided bound of Clopper and Pearson (1934).

    >>> round(lower_bound(100, 100, 0.95), 3)
    0.97
    """
    return (
        float(betaincinv(successes, trials - successes + 1, 1 - confidence)) if successes else 0.0
    )


def share_interval(successes: int, trials: int) -> tuple[float, float]:
    """The two-sided 95% interval of the same kind."""
    return lower_bound(successes, trials, 0.975), 1 - lower_bound(trials - successes, trials, 0.975)
