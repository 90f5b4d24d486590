"""Renewal functions that have a closed form."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.renewal.solver import checked_times


def _require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < np.inf:
            raise InputError(f"{name} must be a positive number, not {value}")


def shifted_exponential(t: ArrayLike, rate: float, shift: float) -> Array:
    """The n-th renewal comes at n shifts plus an Erlang time."""
    _require_positive(rate=rate, shift=shift)
    times = checked_times(t)[..., None]
    expected = times.max() / (shift + 1 / rate)
    n = np.arange(1, expected + 10 * np.sqrt(expected) + 50)
    return special.gammainc(n, rate * np.maximum(times - n * shift, 0)).sum(axis=-1)


def uniform(t: ArrayLike, upper: float) -> Array:
    """Lifetimes uniform on (0, upper)."""
    _require_positive(upper=upper)
    x, j = checked_times(t) / upper, np.arange(10)
    past = np.clip(x[..., None] - j, 0, 10)
    series = np.expm1(past[..., 0]) + ((-past) ** j * np.exp(past) / special.factorial(j))[
        ..., 1:
    ].sum(axis=-1)
    # By 10 the alternating series is losing its digits, and is within 1e-9 of the asymptote.
    return np.where(x < 10, series, 2 * x - 1 / 3)[()]


def hypoexponential(t: ArrayLike, first_rate: float, second_rate: float) -> Array:
    """Lifetimes that are the sum of two exponentials."""
    _require_positive(first_rate=first_rate, second_rate=second_rate)
    total = first_rate + second_rate
    x = total * checked_times(t)
    return first_rate * second_rate / total**2 * (np.expm1(-x) + x)


def erlang(t: ArrayLike, shape: int, scale: float) -> Array:
    """Gamma lifetimes of whole-number shape."""
    _require_positive(shape=shape, scale=scale)
    if shape % 1:
        raise InputError(f"an Erlang shape is a whole number, not {shape}")
    x, roots = checked_times(t) / scale, np.exp(2j * np.pi * np.arange(1, shape) / shape)
    waves = roots / (1 - roots) * -np.expm1(-x[..., None] * (1 - roots))
    return (x + waves.sum(axis=-1).real) / shape
