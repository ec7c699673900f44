"""A binary min-heap in two arrays, for kernels. The caller keeps its size."""

from tacitsar_ros.core.arrays import Floats, Ints
from tacitsar_ros.core.search.jit import inline


@inline
def push(keys: Floats, items: Ints, size: int, key: float, item: int) -> None:
    """Add an item to a heap that holds `size` of them."""
    at = size
    while at > 0 and keys[(at - 1) >> 1] > key:
        keys[at], items[at] = keys[(at - 1) >> 1], items[(at - 1) >> 1]
        at = (at - 1) >> 1
    keys[at], items[at] = key, item


@inline
def drop_top(keys: Floats, items: Ints, size: int) -> None:
    """Remove `items[0]` from a heap that holds `size` items."""
    key, item = keys[size - 1], items[size - 1]
    at, child = 0, 1
    while child < size - 1:
        child += keys[child + 1] < keys[child]
        if keys[child] >= key:
            break
        keys[at], items[at] = keys[child], items[child]
        at, child = child, 2 * child + 1
    keys[at], items[at] = key, item
