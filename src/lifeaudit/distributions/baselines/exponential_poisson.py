"""The exponential-Poisson law: the least of 1 + Poisson(shape) exponentials of mean scale."""

import numpy as np
from scipy.special import wrightomega

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SCALE, SHAPE, Family


def _cumhaz(x: Array, shape: Array) -> Array:
    return x - shape * np.expm1(-x)


def quantile(z: Array, shape: Array, scale: Array) -> Array:
    cumhaz = np.exp(z)
    x = cumhaz - shape + wrightomega(np.log(shape) + shape - cumhaz)
    # Lambert's W cancels where x is small beside shape; Newton's steps restore the digits.
    x = np.where(cumhaz < 1e-3 * (1 + shape), cumhaz / (1 + shape), x)
    for _ in range(3):
        x = x - (_cumhaz(x, shape) - cumhaz) / (1 + shape * np.exp(-x))
    return scale * x


def draw_minima(shape: float, scale: float, size: int, rng: np.random.Generator) -> Array:
    """Lifetimes drawn as the law is defined, which checks the sampling by inversion."""
    parts = 1 + rng.poisson(shape, size)
    return np.minimum.reduceat(rng.exponential(scale, parts.sum()), np.cumsum(parts) - parts)


EXPONENTIAL_POISSON = Family(
    name="exponential-poisson",
    description="S = exp(shape (exp(-t/scale) - 1) - t/scale)",
    parameters=(SHAPE, SCALE),
    start=lambda data: (1.0, data.scale),
    log_cumhaz=lambda t, shape, scale: np.log(_cumhaz(t / scale, shape)),
    log_hazard=lambda t, shape, scale: np.log1p(shape * np.exp(-t / scale)) - np.log(scale),
    quantile=quantile,
    several_peaks=True,
)
