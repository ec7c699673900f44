import pytest
from support.field_day import FieldDay


# On the last four it sets off while still climbing, or is close by a no-fly cell or in one.
@pytest.mark.parametrize("seed", [*range(24), 241, 272, 308, 1981])
def test_whatever_goes_wrong_the_invariants_hold(seed):
    day = FieldDay(seed, plain=seed > 100)
    ending = day.play()
    assert not day.broken, ending
