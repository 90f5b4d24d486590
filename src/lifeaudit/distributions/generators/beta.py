"""The beta generator: a beta law on the baseline's cdf."""

import numpy as np
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.logmath import (
    LOG_2,
    UNDERFLOW,
    from_log_tails,
    log_beta,
    log_cdf,
    patch,
)


def _log_tail(log_x: Array, log_rest: Array, a: Array, b: Array) -> Array:
    """log I_x(a, b), from whichever of x and 1 - x has kept its digits."""
    x, rest = np.exp(log_x), np.exp(log_rest)
    tail = np.where(log_x < -LOG_2, special.betainc(a, b, x), special.betaincc(b, a, rest))
    log_tail = patch(
        np.log(tail), (tail < UNDERFLOW) | (x < UNDERFLOW), _far, log_x, log_rest, a, b
    )
    # With a tiny b, much of the mass lies where 1 - x underflows.
    other = np.broadcast_to(rest < UNDERFLOW, log_tail.shape)
    return patch(log_tail, other, lambda *y: np.log(-np.expm1(_far(*y))), log_rest, log_x, b, a)


def _far(log_x: Array, log_rest: Array, a: Array, b: Array) -> Array:
    """Gauss's continued fraction in the odds x/(1 - x), which this far out needs few terms."""
    odds, fraction = np.exp(log_x - log_rest), np.ones_like(log_x)
    for i in range(12, -1, -1):
        fraction = 1 + odds / (a + 2 * i + 1) * (i + 1) * ((a + b + i) / (a + 2 * i + 2)) / fraction
        fraction = 1 - odds / (a + 2 * i + 1) * (b - 1 - i) * ((a + i) / (a + 2 * i)) / fraction
    return a * log_x + (b - 1) * log_rest - log_beta(a, b) - np.log(a * fraction)


def log_cumhaz(z: Array, a: Array, b: Array) -> Array:
    lower, upper = log_cdf(z), -np.exp(z)
    return from_log_tails(_log_tail(lower, upper, a, b), _log_tail(upper, lower, b, a))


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
