"""The renewal function of any distribution, by Xie's scheme with extrapolation."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.frozen import as_frozen
from lifeaudit.errors import AccuracyWarning, InputError
from lifeaudit.renewal import grid

SPAN = 8  # times within this factor of each other share a grid
ROUGH_STEPS = 2**15
BEYOND_GRIDS = 1e12  # interquartile ranges; survival over a first step so long is lost in rounding
_STENCIL = np.arange(6)
_LAGRANGE = np.linalg.inv(np.vander(_STENCIL - 2.5, increasing=True))


def renewal_function(law: Any, t: ArrayLike, tolerance: float = 1e-6) -> Array:
    """M(t), the expected number of replacements by time t if each failed unit is replaced.

    Parameters
    ----------
    law : Distribution or a continuous SciPy distribution
        Of positive lifetimes, with its parameters set.
    t : array_like
        Times, 0 or more.
    tolerance : float
        The relative error allowed. An `AccuracyWarning` says if it is missed.

    Returns
    -------
    ndarray
        In the shape of `t`.

    Examples
    --------
    >>> import lifeaudit as la
    >>> life = la.distribution("weibull", shape=2, scale=10)
    >>> la.renewal_function(life, [12, 24]).round(3).tolist()
    [0.985, 2.345]
    """
    return _evaluate(law, t, tolerance, density=False)


def renewal_density(law: Any, t: ArrayLike, tolerance: float = 1e-6) -> Array:
    """The derivative of the renewal function: the rate of replacements at time t.

    Parameters
    ----------
    law, t
        As for `renewal_function`.
    tolerance : float
        Relative to the density or to M(t)/t, whichever is larger.

    Returns
    -------
    ndarray
        In the shape of `t`.

    Examples
    --------
    >>> import lifeaudit as la
    >>> print(la.renewal_density(la.distribution("exponential", scale=4), 10).round(5))
    0.25
    """
    return _evaluate(law, t, tolerance, density=True)


def checked_times(t: ArrayLike) -> Array:
    """The times as an array, if a renewal process can have them."""
    try:
        times = np.asarray(t, dtype=float)
    except (TypeError, ValueError):
        raise InputError("the times of a renewal function must be numbers") from None
    if not np.all(np.isfinite(times) & (times >= 0)):
        raise InputError("the times of a renewal function must be finite, and 0 or more")
    return times


def checked_lifetimes(given: Any, tolerance: float) -> Any:
    """The distribution under our method names, if it makes a renewal process."""
    life = as_frozen(given, "a renewal process")
    if not 0 < tolerance < 1:
        raise InputError(f"the tolerance must lie between 0 and 1, not {tolerance}")
    below = life.cdf(0.0)
    # SciPy 1.15 gives 0 at the end of the support, whatever the parameters.
    if np.ndim(below) or np.isnan(below) or np.isnan(life.cdf(1.0)):
        raise InputError("a renewal process needs one distribution, with valid parameters")
    if below >= 1e-12:
        raise InputError(
            f"a renewal process needs positive lifetimes, but this distribution puts {below:.3g} "
            "of its mass below 0"
        )
    if getattr(life, "defective", False):
        raise InputError(
            "a renewal process needs lifetimes that end, but this cdf does not reach 1: a share of "
            f"{life.cured:.3g} never fails"
        )
    return life


def warn_if_missed(subject: str, error: float, tolerance: float, depth: int = 4) -> None:
    """`depth` counts the frames up to the user's call."""
    if not error <= tolerance:
        message = f"{subject} missed its tolerance of {tolerance:g}: its error may be {error:.1g}"
        warnings.warn(message, AccuracyWarning, stacklevel=depth)


def asymptote(times: ArrayLike, mean: ArrayLike, variance: ArrayLike) -> Array:
    """The line that M(t) approaches."""
    return np.divide(times, mean) + (np.divide(variance, np.square(mean)) - 1) / 2


@quiet
def rough_renewals(lives: Sequence[Any], times: Array) -> Array:
    """M(t) for each distribution, from a single grid: two or three digits, enough for a band."""
    result = np.zeros((len(lives), len(times)))
    batches = defaultdict(list)  # those on the same grid share their Fourier transforms
    for row, life in enumerate(lives):
        rate = _rough_rate(life, times.max())
        result[row], far = _far_renewals(life, times, rate, 1e-3, ROUGH_STEPS)
        if end := times[~far].max(initial=0):
            wanted = np.fmin(np.fmax(32 * rate * end, 4 * grid.MIN_STEPS), ROUGH_STEPS)
            batches[end, 2 ** round(np.log2(wanted))].append(row)
    for (end, steps), rows in batches.items():
        near, points = times <= end, np.linspace(0, end, steps + 1)
        cdfs = zip(*(grid.step_cdf(lives[row], end, steps) for row in rows), strict=True)
        for row, later in zip(rows, grid.later_renewals(*map(np.array, cdfs)), strict=True):
            first = lives[row].cdf(times[near])
            ceiling = first**2 / (1 - first)
            result[row, near] = first + np.clip(np.interp(times[near], points, later), 0, ceiling)
    return result


def _rough_rate(life: Any, end: float) -> float:
    """1 over the interquartile range: read off the cdf if it can be, as quantiles may be slow."""
    points = np.linspace(0, end, 129)
    cdf = life.cdf(points)
    low, high = np.interp([0.25, 0.75], cdf, points)
    if cdf[-1] < 0.25:
        return 0.0  # the coarsest grid will do
    return float(1 / (high - low)) if high - low > end / 64 else grid.spreads(life, 1.0)


def _far_renewals(
    life: Any, times: Array, rate: float, tolerance: float, steps: int
) -> tuple[Array, Array]:
    """M where a grid of so many steps would not serve, 0 elsewhere; and where that is.

    By Lorden's inequality the asymptote is within half of E[T²]/mean² of M. Where that is not close
    enough and no grid can be computed either, M is NaN. `rate` is 1 over the interquartile range.
    """
    reach = times * rate
    line, close = np.full(len(times), np.nan), np.zeros(len(times), dtype=bool)
    if reach.max(initial=0) > steps / 32:
        mean, variance = life.mean(), life.var()
        line = asymptote(times, mean, variance)
        close = np.isfinite(variance) & ((variance / mean + mean) / 2 <= tolerance * times)
    lost = ~close & (reach > BEYOND_GRIDS)
    return np.where(close, line, np.where(lost, np.nan, 0.0)), close | lost


@quiet
def _evaluate(given: Any, t: ArrayLike, tolerance: float, density: bool) -> Array:
    times, life = checked_times(t), checked_lifetimes(given, tolerance)
    flat = times.ravel()
    line, far = _far_renewals(life, flat, grid.spreads(life, 1.0), tolerance, grid.MAX_STEPS)
    result = np.where(far, line / flat, life.pdf(flat)) if density else life.cdf(flat) * ~far + line
    waiting, worst = ~far & (life.cdf(flat) > 0), np.inf if np.isnan(line).any() else 0.0
    while waiting.any():
        end = flat[waiting].max()
        group = waiting & (flat > end / SPAN)
        results = _later_renewals(life, flat[group], density)
        later, error = grid.extrapolate(life, end, results, tolerance)
        result[group] += np.maximum(later, 0)
        waiting, worst = waiting & ~group, max(worst, error)
    warn_if_missed("the renewal function", worst, tolerance, depth=5)
    return result.reshape(times.shape)[()]


def _later_renewals(life: Any, times: Array, density: bool) -> Iterator[tuple[Array, Array]]:
    """M - F or its derivative on ever finer grids, each with the size that errors relate to."""
    end, first = times.max(), life.cdf(times)
    ceiling = first**2 / (1 - first)  # the n-th renewal comes by t with chance at most F^n
    for steps in grid.refinements(life, end):
        value, slope = _interpolate(grid.on_grid(life, end, steps), times / end * steps)
        value = np.clip(value, 0, ceiling)
        if density:
            # Where a second renewal is too rare to tell from rounding, so is its density.
            rate = np.where(first < 1e-8, 0, slope * steps / end)
            yield rate, np.maximum(life.pdf(times) + rate, (first + value) / times)
        else:
            yield value, first + value


def _interpolate(values: Array, position: Array) -> tuple[Array, Array]:
    """The value and slope of the quintic through the six nearest grid points."""
    start = np.clip(position.astype(int) - 2, 0, len(values) - 6)
    coefficients = _LAGRANGE @ values[start + _STENCIL[:, None]]
    x, polynomial = position - start - 2.5, np.polynomial.polynomial
    slope = polynomial.polyder(coefficients)
    return polynomial.polyval(x, coefficients, tensor=False), polynomial.polyval(
        x, slope, tensor=False
    )
