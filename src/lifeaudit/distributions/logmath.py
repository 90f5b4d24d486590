"""Conversions between the log cumulative hazard `z` and other views of the same probability.

One number, z = log(-log S), keeps full precision in both tails, where F or S alone would round
to 0 or 1.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from lifeaudit.arrays import Array

LOG_2 = float(np.log(2))
Z_MEDIAN = float(np.log(LOG_2))
NEGLIGIBLE = -37.0  # exp of anything lower vanishes beside 1
UNDERFLOW = 1e-290


def log1mexp(x: Array) -> Array:
    """log(1 - exp(-x)) for x >= 0."""
    x = np.asarray(x, dtype=float)
    result, far = np.empty(x.shape), x > LOG_2  # masks, as np.where would compute both in full
    result[far], result[~far] = np.log1p(-np.exp(-x[far])), np.log(-np.expm1(-x[~far]))
    return result


def log_cdf(z: Array) -> Array:
    return np.where(z < NEGLIGIBLE, z, log1mexp(np.exp(z)))


def flip(z: Array) -> Array:
    """log(-log F) from log(-log S), and back."""
    cumhaz = np.exp(z)
    return np.where(-cumhaz < NEGLIGIBLE, -cumhaz, np.log(-log_cdf(z)))


def log_odds(z: Array) -> Array:
    """log(F / S)."""
    cumhaz = np.exp(z)
    return np.where(z < NEGLIGIBLE, z, cumhaz + np.log(-np.expm1(-cumhaz)))


def from_log_odds(x: Array) -> Array:
    return np.where(x < NEGLIGIBLE, x, np.log(np.logaddexp(0, x)))


def from_log_tails(log_lower: Array, log_upper: Array) -> Array:
    """z from log F and log S, using whichever tail is the smaller."""
    from_lower = np.where(log_lower < NEGLIGIBLE, log_lower, np.log(-np.log1p(-np.exp(log_lower))))
    return np.where(log_lower < -LOG_2, from_lower, np.log(-log_upper))


def patch(values: Array, where: Array, formula: Callable[..., Array], *arguments: Array) -> Array:
    """`values`, with `formula` of the arguments in their place at `where`, and only there."""
    if not where.any():
        return values
    patched = np.array(values, dtype=float)
    patched[where] = formula(*(np.broadcast_to(x, where.shape)[where] for x in arguments))
    return patched


def log_beta(a: Array, b: Array) -> Array:
    """log B(a, b). SciPy's loses up to six digits when one argument is near a million."""
    small, large = np.minimum(a, b), np.maximum(a, b)
    total = small + large
    log_gamma_ratio = (
        small * (1 - np.log(total))
        - (large - 0.5) * np.log1p(small / large)
        + _stirling_remainder(large)
        - _stirling_remainder(total)
    )
    return np.where(large > 50, special.gammaln(small) + log_gamma_ratio, special.betaln(a, b))


def _stirling_remainder(x: Array) -> Array:
    square = 1 / x**2
    return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / x
