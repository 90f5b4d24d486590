"""Array types and the few array helpers that every layer uses."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Temporaries of this many doubles stay in the processor's cache.
CACHE_ELEMENTS = 16_000

# Tails overflow and underflow by design: the results are the right infinities and zeros.
quiet = np.errstate(all="ignore")


def slices(length: int, size: int) -> Iterator[slice]:
    size = max(1, size)
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def take(array: Array, rows: Array) -> Array:
    """Rows of a batch; an array with one row is shared by the whole batch."""
    return array if len(array) == 1 else array[rows]


def symmetric(*upper_triangle: Array) -> Array:
    """A batch of symmetric matrices from their upper triangles, given row by row."""
    size = int((2 * len(upper_triangle)) ** 0.5)
    matrix = np.empty((len(upper_triangle[0]), size, size))
    entries = iter(upper_triangle)
    for i in range(size):
        for j in range(i, size):
            matrix[:, i, j] = matrix[:, j, i] = next(entries)
    return matrix


def columns(*entries: Array | float) -> Array:
    """A batch of vectors from their entries, of which the first has the batch's length."""
    vectors = np.empty((np.size(entries[0]), len(entries)))
    for j, entry in enumerate(entries):
        vectors[:, j] = entry
    return vectors
