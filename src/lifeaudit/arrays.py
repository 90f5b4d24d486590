"""Array types and the few array helpers that every layer uses."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Temporaries of this many doubles stay in the processor's cache.
CACHE_ELEMENTS = 16_000

# glibc gives freed memory back to the system, and takes it again page by page for the next
# temporary, which can double the time of a batch. It keeps twice the largest block that it has seen
# freed (mallopt(3), M_MMAP_THRESHOLD), so it is shown one of 24 MB. No page of that is touched.
np.empty(3_000_000)

# Tails overflow and underflow by design: the results are the right infinities and zeros.
quiet = np.errstate(all="ignore")


def slices(length: int, size: int) -> Iterator[slice]:
    size = max(1, size)
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def take(array: Array, rows: Array) -> Array:
    """Rows of a batch; an array with one row is shared by the whole batch."""
    return array if len(array) == 1 else array[rows]
