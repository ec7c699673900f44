import pytest
from support.field_day import FieldDay

# Two orders on a full disk; a hand-back inside a no-fly zone; a resume that the pilot overrules.
_FOUND = 10539, 10680, 10118, 10875, 10064


# On the four before those it sets off while still climbing, or is close by a no-fly cell or in one.
@pytest.mark.parametrize("seed", [*range(24), 241, 272, 308, 1981, *_FOUND])
def test_whatever_goes_wrong_the_invariants_hold(seed):
    day = FieldDay(seed, plain=100 < seed < 10_000)
    ending = day.play()
    assert not day.broken, ending
