"""The beta generator: a beta law on the baseline's cdf."""

import numpy as np
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.logmath import (
    UNDERFLOW,
    Z_MEDIAN,
    from_log_tails,
    log_beta,
    log_cdf,
    patch,
)


def _log_tails(log_x: Array, log_rest: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """log I_x(a, b) and the log of 1 minus it, for x of at most a half."""
    x = np.exp(log_x)
    tail = special.betainc(a, b, x)
    log_tail = patch(
        np.log(tail), (tail < UNDERFLOW) | (x < UNDERFLOW), _far, log_x, log_rest, a, b
    )
    other = -np.expm1(log_tail)
    other = patch(other, (other < 1e-3) & (x >= UNDERFLOW), special.betaincc, a, b, x)  # it is slow
    return log_tail, patch(np.log(other), other < UNDERFLOW, _far, log_rest, log_x, b, a)


def _far(log_x: Array, log_rest: Array, a: Array, b: Array) -> Array:
    """Gauss's continued fraction in the odds x/(1 - x), which this far out needs few terms."""
    odds, fraction = np.exp(log_x - log_rest), np.ones_like(log_x)
    for i in range(12, -1, -1):
        fraction = 1 + odds / (a + 2 * i + 1) * (i + 1) * ((a + b + i) / (a + 2 * i + 2)) / fraction
        fraction = 1 - odds / (a + 2 * i + 1) * (b - 1 - i) * ((a + i) / (a + 2 * i)) / fraction
    return a * log_x + (b - 1) * log_rest - log_beta(a, b) - np.log(a * fraction)


def log_cumhaz(z: Array, a: Array, b: Array) -> Array:
    lower, upper = log_cdf(z), -np.exp(z)
    # Of G and 1 - G, only the smaller keeps its digits outside logs.
    late = z > Z_MEDIAN
    near, far = _log_tails(
        np.minimum(lower, upper),
        np.maximum(lower, upper),
        np.where(late, b, a),
        np.where(late, a, b),
    )
    return from_log_tails(np.where(late, far, near), np.where(late, near, far))


def log_density(z: Array, a: Array, b: Array) -> Array:
    return (a - 1) * log_cdf(z) - b * np.exp(z) - log_beta(a, b)


BETA = Family(
    name="beta",
    description="F = I_G(a, b), the regularized incomplete beta function",
    parameters=(Parameter("a"), Parameter("b")),
    start=lambda data: (1.0, 1.0),
    log_cumhaz=log_cumhaz,
    log_density=log_density,
    support=lambda a, b: (-np.inf, np.inf),
)
