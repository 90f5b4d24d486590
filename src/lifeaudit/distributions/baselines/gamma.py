"""The gamma law."""

import numpy as np
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SCALE, SHAPE, Family
from lifeaudit.distributions.logmath import UNDERFLOW, Z_MEDIAN, patch


def _log_kernel(x: Array, shape: Array) -> Array:
    return shape * np.log(x) - x - special.gammaln(shape)


def _far_lower(x: Array, shape: Array) -> Array:
    return _log_kernel(x, shape) + np.log(special.hyp1f1(1, shape + 1, x) / shape)


def _upper(x: Array, shape: Array) -> Array:
    tail = special.gammaincc(shape, x)
    return np.log(-patch(np.log(tail), tail < UNDERFLOW, _far_upper, x, shape))


def _far_upper(x: Array, shape: Array) -> Array:
    """Legendre's continued fraction, which this far out needs few terms."""
    fraction = np.zeros_like(x)
    for i in range(12, 0, -1):
        fraction = i * (shape - i) / (x + 2 * i + 1 - shape + fraction)
    return _log_kernel(x, shape) - np.log(x + 1 - shape + fraction)


def log_cumhaz(t: Array, shape: Array, scale: Array) -> Array:
    x = t / scale
    lower = special.gammainc(shape, x)
    z = patch(np.log(-np.log1p(-lower)), lower < UNDERFLOW, _far_lower, x, shape)
    return patch(z, lower > 0.99, _upper, x, shape)


def quantile(z: Array, shape: Array, scale: Array) -> Array:
    cumhaz = np.exp(z)
    early = special.gammaincinv(shape, -np.expm1(-cumhaz))
    return scale * np.where(z < Z_MEDIAN, early, special.gammainccinv(shape, np.exp(-cumhaz)))


GAMMA = Family(
    name="gamma",
    description="f ∝ t^(shape-1) exp(-t/scale)",
    parameters=(SHAPE, SCALE),
    start=lambda data: (1 / data.spread**2 + 0.5 / data.spread, data.scale),
    log_cumhaz=log_cumhaz,
    log_density=lambda t, shape, scale: _log_kernel(t / scale, shape) - np.log(t),
    quantile=quantile,
)
