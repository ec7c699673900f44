import platform
import re

import numba
import numpy as np
import pytest

from tacitsar_ros.core.search import lanes

# A sum, a product and a minimum of several doubles at once: SSE2 or AVX, and NEON.
PACKED = {
    "x86_64": ("addpd", "mulpd", "minpd"),
    "aarch64": (r"fadd\s+v\d+\.2d", r"fmul\s+v\d+\.2d", r"(fcmgt|fmin\w*)\s+v\d+\.2d"),
}


@pytest.mark.skipif(platform.machine() not in PACKED, reason="unknown instruction set")
def test_lanes_become_vector_instructions():
    @numba.njit
    def relax(rows):
        there = lanes.load(rows, 1) + lanes.load(rows, 2) * 3.0
        # Into a row of its own: in place, a minimum may become a comparison and a masked store.
        lanes.store(rows, 3, lanes.least(lanes.load(rows, 0), there))

    rows = lanes.new_rows(4)
    rows[:3] = np.random.default_rng(0).random((3, lanes.LANES)) * [[4], [1], [1]]
    expected = np.minimum(rows[0], rows[1] + rows[2] * 3)
    relax(rows)
    np.testing.assert_array_equal(rows[3], expected)
    (code,) = relax.inspect_asm().values()
    assert all(re.search(each, code) for each in PACKED[platform.machine()])
