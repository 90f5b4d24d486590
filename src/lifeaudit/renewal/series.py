"""Division of power series in O(n log n), along the last axis."""

import numpy as np
from scipy import fft

from lifeaudit.arrays import Array


def _product(first: Array, second: Array, size: int) -> Array:
    return fft.irfft(fft.rfft(first, size) * fft.rfft(second, size), size)


def reciprocal(series: Array) -> Array:
    """By Newton's iteration, which doubles the number of correct terms at each step."""
    n = series.shape[-1]
    if n == 1:
        return 1 / series
    known = reciprocal(series[..., : (n + 1) // 2])
    half, size = known.shape[-1], fft.next_fast_len(n, real=True)
    spectrum = fft.rfft(known, size)
    # The cyclic product wraps only onto the first terms, which are known to be 1, 0, 0, ...
    error = fft.irfft(fft.rfft(series, size) * spectrum, size)[..., half:n]
    correction = fft.irfft(fft.rfft(error, size) * spectrum, size)[..., : n - half]
    return np.concatenate([known, -correction], axis=-1)


def divide(numerator: Array, denominator: Array) -> Array:
    n = numerator.shape[-1]
    return _product(numerator, reciprocal(denominator), fft.next_fast_len(2 * n, real=True))[
        ..., :n
    ]
