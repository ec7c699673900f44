import pytest
from support.field_day import FieldDay


# On the last three it sets off while still climbing, or passes close by a no-fly cell.
@pytest.mark.parametrize("seed", [*range(24), 241, 272, 308])
def test_whatever_goes_wrong_the_invariants_hold(seed):
    day = FieldDay(seed)
    ending = day.play()
    assert not day.broken, ending
