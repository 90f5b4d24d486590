"""Solving many monotone equations at once."""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices

FURTHEST = 1e300
# Levels of z between which a cubic is good to nine digits or so. Hardly a draw lies beyond them.
_LEVELS, _LEVEL_STEP = np.linspace(-13, 3, 1601, retstep=True)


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
    target = np.broadcast_to(target, shape).ravel()
    # An argument that all share stays a number, so that what follows from it is computed once.
    given = [np.broadcast_to(x, shape).ravel() if np.ndim(x) else x for x in arguments]
    root = np.where(np.isinf(target), target, np.nan)
    index = np.flatnonzero(np.isfinite(target))
    x = np.broadcast_to(np.where(np.isfinite(start), start, 0.0), shape).ravel()[index]
    low, high, usable = (np.full(len(x), value) for value in (-FURTHEST, FURTHEST, np.nan))
    last = before = np.full(len(x), 40.0)  # the lengths of the two latest steps
    for step in range(300):
        if not index.size:
            break
        value, slope = function(x, *(a[index] if np.ndim(a) else a for a in given))
        miss = np.arcsinh(value) - np.arcsinh(target[index])
        early = np.where(np.isnan(miss), x < usable, miss < 0)
        usable = np.where(np.isnan(miss), usable, x)
        low, high = np.where(early, x, low), np.where(early, high, x)
        move = np.nan * x if slope is None else -miss * np.hypot(1, value) / slope
        close = (np.abs(miss) < 1e-9) & (np.abs(move) < 1e-8 * (1 + np.abs(x)))
        safe = close | ((x + move > low) & (x + move < high) & (np.abs(move) < before / 2))
        following = x + move
        if not safe.all():
            following[~safe] = _between(low[~safe], high[~safe], step)
        done = close | (miss == 0) | (high - low <= 4e-16 * np.abs(x))
        root[index] = np.where(miss == 0, x, following)
        index, x, low, high, usable, last, before = (
            a[~done] for a in (index, following, low, high, usable, np.abs(following - x), last)
        )
    return root.reshape(shape)


def find_quantiles(
    function: Callable[..., tuple[Array, Array | None]],
    z: Array,
    *parameters: Array,
    guess: Callable[..., Array] | None = None,
) -> Array:
    """Find where a log cumulative hazard reaches the levels z, from `guess(z, *parameters)`.

    Very many levels of one distribution, as in sampling, start from a table of its quantiles.
    Most then take one step.
    """
    if np.size(z) < 5 * len(_LEVELS) or any(np.ndim(value) for value in parameters):
        return find_root(function, z, *parameters, start=guess(z, *parameters) if guess else 0.0)
    table = find_quantiles(function, _LEVELS, *parameters, guess=guess)
    levels = np.ravel(z)
    roots = [
        find_root(function, levels[block], *parameters, start=_cubic(table, levels[block]))
        for block in slices(len(levels), CACHE_ELEMENTS)
    ]
    return np.concatenate(roots).reshape(np.shape(z))


def _cubic(table: Array, z: Array) -> Array:
    """Interpolate values at `_LEVELS` through the four nearest. Beyond them, give the last."""
    place = np.nan_to_num((z - _LEVELS[0]) / _LEVEL_STEP).clip(1, len(table) - 3)
    index = place.astype(int)
    share = place - index
    first, second, third = (np.diff(table, order) for order in (1, 2, 3))
    bend = second[index - 1] / 2 + (share + 1) / 6 * third[index - 1]
    return table[index] + share * (first[index] + (share - 1) * bend)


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
