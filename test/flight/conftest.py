import pytest
from support.rig import Rig


@pytest.fixture
def rig():
    made = []
    yield lambda **options: made.append(Rig(**options)) or made[-1]
    for each in made:
        each.close()
