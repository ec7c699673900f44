import pytest
from support.field_day import FieldDay


@pytest.mark.parametrize("seed", range(24))
def test_whatever_goes_wrong_the_invariants_hold(seed):
    day = FieldDay(seed)
    ending = day.play()
    assert not day.broken, ending
