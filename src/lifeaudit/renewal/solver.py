"""The renewal function of any law, by Xie's Riemann-Stieltjes scheme with extrapolation."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.errors import AccuracyWarning, InputError
from lifeaudit.renewal.series import divide

MIN_STEPS, MAX_STEPS = 64, 2**21
SPAN = 8  # times within this factor of each other share a grid
_STENCIL = np.arange(6)
_LAGRANGE = np.linalg.inv(np.vander(_STENCIL - 2.5, increasing=True))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def renewal_function(law: Any, t: ArrayLike, tolerance: float = 1e-6) -> Array:
    """M(t) for a lifetime law of ours or a frozen one of SciPy's, to a relative `tolerance`.

    Warns with an `AccuracyWarning` if the finest grid does not meet it.
    """
    return _evaluate(law, t, tolerance, density=False)


def renewal_density(law: Any, t: ArrayLike, tolerance: float = 1e-6) -> Array:
    """The derivative of M. The tolerance is relative to it or to M(t)/t, whichever is larger."""
    return _evaluate(law, t, tolerance, density=True)


def checked_times(t: ArrayLike) -> Array:
    times = np.asarray(t, dtype=float)
    if not np.all(np.isfinite(times) & (times >= 0)):
        raise InputError("the times of a renewal function must be finite, and 0 or more")
    return times


@quiet
def _evaluate(law: Any, t: ArrayLike, tolerance: float, density: bool) -> Array:
    times = checked_times(t)
    if not hasattr(law, "cdf"):
        raise InputError("a renewal function needs a distribution, such as a fit's `distribution`")
    if not 0 < tolerance < 1:
        raise InputError(f"the tolerance must lie between 0 and 1, not {tolerance}")
    if not law.cdf(0.0) < 1e-12:
        raise InputError(
            f"a renewal process needs positive lifetimes, but this law puts {law.cdf(0.0):.3g} of "
            "its mass below 0"
        )
    flat = times.ravel()
    result = np.array(law.pdf(flat) if density else law.cdf(flat), dtype=float)
    waiting, worst = law.cdf(flat) > 0, 0.0
    while waiting.any():
        group = waiting & (flat > flat[waiting].max() / SPAN)
        later, error = _later_renewals(law, flat[group], tolerance, density)
        result[group] += later
        waiting, worst = waiting & ~group, max(worst, error)
    if not worst <= tolerance:
        message = (
            f"the renewal function missed its tolerance of {tolerance:g}: its relative error may "
            f"be {worst:.1g}"
        )
        warnings.warn(message, AccuracyWarning, stacklevel=4)
    return result.reshape(times.shape)[()]


def on_grid(law: Any, end: float, steps: int) -> Array:
    """M - F at 0, h, ..., end, by Xie's scheme.

    The scheme says that the sum over j of (M_j - M_(j-1)) S_(i-j) is F_i, where S_k is survival in
    step k: a product of power series. Xie takes S_k at the step's middle. Its mean over the step
    is used here, which keeps the long-run slope at exactly 1/mean on any grid.
    """
    h = end / steps
    cdf = law.cdf(np.arange(2 * steps + 1) * (h / 2))
    mean_cdf = (cdf[:-1:2] + 4 * cdf[1::2] + cdf[2::2]) / 6
    # Near 0 the cdf may rise like a root, which needs more than Simpson's rule.
    edges = h * np.r_[0, 2.0 ** np.arange(-40, 0), np.arange(1, 17)]
    half = np.diff(edges) / 2
    areas = half * (law.cdf(edges[:-1, None] + half[:, None] * (_NODES + 1)) @ _WEIGHTS)
    mean_cdf[:16] = np.r_[areas[:41].sum(), areas[41:]] / h
    return np.r_[0, np.cumsum(divide(cdf[2::2], 1 - mean_cdf))] - cdf[::2]


@quiet
def rough_renewal(law: Any, times: Array) -> Array:
    """M(t) from a single grid: to two or three digits, which is enough for a bootstrap band."""
    low, high = law.ppf([0.25, 0.75])
    end, first = times.max() or high, law.cdf(times)
    steps = int(np.clip(32 * end / (high - low), 4 * MIN_STEPS, MAX_STEPS // 64))
    later = np.interp(times, np.linspace(0, end, steps + 1), on_grid(law, end, steps))
    return first + np.clip(later, 0, first**2 / (1 - first))


def _later_renewals(law: Any, times: Array, tolerance: float, density: bool) -> tuple[Array, float]:
    """M - F or its derivative, on ever finer grids; and the relative error that is left."""
    end, first = times.max(), law.cdf(times)
    low, high = law.ppf([0.25, 0.75])
    wanted = np.clip(4 * end / (high - low), MIN_STEPS, MAX_STEPS // 8)
    steps, orders = 2 ** int(np.ceil(np.log2(wanted))), _error_orders(law, high)
    resolved = 2 * end / (high - low) <= MAX_STEPS
    ceiling = first**2 / (1 - first)  # the n-th renewal comes by t with chance at most F^n
    own = law.pdf(times) if density else first
    row: list[Array] = []
    changes = [np.inf]
    while steps <= MAX_STEPS and max(changes[-2:]) > tolerance:
        value, slope = _interpolate(on_grid(law, end, steps), times / end * steps)
        value = np.clip(value, 0, ceiling)
        # Where a second renewal is too rare to tell from rounding, so is its density.
        before, row = row, [np.where(first < 1e-8, 0, slope * steps / end) if density else value]
        for coarser, order in zip(before, orders, strict=False):
            row.append(row[-1] + (row[-1] - coarser) / (2**order - 1))
        if before:
            size = np.maximum(own + row[-1], (first + value) / times * density)
            changes.append(float(np.max(np.abs(row[-1] - before[-1]) / size)))
        steps *= 2
    return np.maximum(row[-1], 0), max(changes[-2:]) if resolved else 1.0


def _error_orders(law: Any, unit: float) -> list[float]:
    """The leading powers of the step in the scheme's error, if the cdf starts like t^power."""
    near, far = law.cdf(unit * np.array([1e-30, 1e-20]))
    power = np.log(far / near) / np.log(1e10) if near > 0 else np.inf
    orders = {2.0, *(round(1 + k * power, 3) for k in (1, 2, 3) if k * power < 1.95)}
    return sorted(orders)[:3]


def _interpolate(grid: Array, position: Array) -> tuple[Array, Array]:
    """The value and slope of the quintic through the six nearest grid points."""
    start = np.clip(position.astype(int) - 2, 0, len(grid) - 6)
    coefficients = _LAGRANGE @ grid[start + _STENCIL[:, None]]
    x, polynomial = position - start - 2.5, np.polynomial.polynomial
    slope = polynomial.polyder(coefficients)
    return polynomial.polyval(x, coefficients, tensor=False), polynomial.polyval(
        x, slope, tensor=False
    )
