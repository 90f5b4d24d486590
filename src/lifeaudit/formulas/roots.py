"""Solving many monotone equations at once."""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import Array

FURTHEST = 1e300


def find_root(
    function: Callable[..., tuple[Array, Array | None]],
    target: Array,
    *arguments: Array,
    start: Array | float = 0.0,
) -> Array:
    """Where a rising function, which gives its value and its slope or None, reaches `target`.

    Newton's method, kept within a bracket by bisection (rtsafe, in Press et al., Numerical
    Recipes, §9.4). Both work on the asinh scale, on which any double is near. A NaN counts as
    beyond the target on its side of the last usable point.
    """
    shape = np.broadcast_shapes(np.shape(target), *map(np.shape, arguments))
    target, *given = (np.broadcast_to(x, shape).ravel() for x in (target, *arguments))
    root = np.where(np.isinf(target), target, np.nan)
    index = np.flatnonzero(np.isfinite(target))
    x = np.broadcast_to(np.where(np.isfinite(start), start, 0.0), shape).ravel()[index]
    low, high, usable = (np.full(len(x), value) for value in (-FURTHEST, FURTHEST, np.nan))
    last = before = np.full(len(x), 40.0)  # the lengths of the two latest steps
    for step in range(300):
        if not index.size:
            break
        value, slope = function(x, *(a[index] for a in given))
        miss = np.arcsinh(value) - np.arcsinh(target[index])
        early = np.where(np.isnan(miss), x < usable, miss < 0)
        usable = np.where(np.isnan(miss), usable, x)
        low, high = np.where(early, x, low), np.where(early, high, x)
        move = np.nan * x if slope is None else -miss * np.hypot(1, value) / slope
        close = (np.abs(miss) < 1e-9) & (np.abs(move) < 1e-8 * (1 + np.abs(x)))
        safe = close | ((x + move > low) & (x + move < high) & (np.abs(move) < before / 2))
        following = np.where(safe, x + move, _between(low, high, step))
        done = close | (miss == 0) | (high - low <= 4e-16 * np.abs(x))
        root[index] = np.where(miss == 0, x, following)
        index, x, low, high, usable, last, before = (
            a[~done] for a in (index, following, low, high, usable, np.abs(following - x), last)
        )
    return root.reshape(shape)


def _between(low: Array, high: Array, step: int) -> Array:
    """The middle of a bracket; for one that is still open, a growing step into it."""
    ends = np.arcsinh(low), np.arcsinh(high)
    middle = np.where(ends[1] - ends[0] < 1, (low + high) / 2, np.sinh((ends[0] + ends[1]) / 2))
    reach = min(1.3**step, 1e3)
    return np.clip(
        middle,
        np.where(low == -FURTHEST, np.sinh(ends[1] - reach), low),
        np.where(high == FURTHEST, np.sinh(ends[0] + reach), high),
    )
