"""Pearson's type IV, which no formula can express: its constant needs Γ of a complex number."""

import numpy as np
from scipy.special import betaln, gammaln, loggamma

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices
from lifeaudit.distributions.family import SCALE, Family, Parameter, Role, Summary
from lifeaudit.distributions.logmath import from_log_tails
from lifeaudit.formulas.definition import Range
from lifeaudit.formulas.roots import find_quantiles

# Mori's double exponential rule for a function that decays on (0, ∞) over a length of about 1.
_STEP = 0.15
_GRID = np.arange(-3.6, 10, _STEP)
_NODES = np.exp(_GRID - np.exp(-_GRID))
_WEIGHTS = _STEP * _NODES * (1 + np.exp(-_GRID))


def _log_area(m: Array, nu: Array) -> Array:
    """Give the log of the integral of (1 + y²)^(-m) exp(-ν atan y) over the real line."""
    return betaln(m - 0.5, 0.5) + 2 * (gammaln(m) - loggamma(m + 0.5j * nu).real)


def _log_density(time: Array, m: Array, nu: Array, location: Array, scale: Array) -> Array:
    y = (time - location) / scale
    return -2 * m * np.log(np.hypot(1, y)) - nu * np.arctan(y) - _log_area(m, nu) - np.log(scale)


def _log_integrand(s: Array, power: Array, nu: Array) -> Array:
    """Give that integrand's log in s = asinh y, where it has one peak and exponential tails."""
    return -power * (np.logaddexp(s, -s) - np.log(2)) - 2 * nu * np.arctan(np.tanh(s / 2))


def _log_outer_tail(s: Array, power: Array, nu: Array) -> Array:
    """Integrate from each s away from the peak, which keeps the digits of a far tail."""
    tanh, sech = np.tanh(s), 1 / np.cosh(s)
    slope, bend = -power * tanh - nu * sech, (nu * tanh - power * sech) * sech
    length = 1 / (np.abs(slope) + np.sqrt(np.abs(bend)))
    nodes = s[:, None] + np.where(slope > 0, -length, length)[:, None] * _NODES
    start = _log_integrand(s, power, nu)
    heights = np.exp(_log_integrand(nodes, power[:, None], nu[:, None]) - start[:, None])
    return np.where(np.isinf(s), -np.inf, start + np.log(length * (heights @ _WEIGHTS)))


def _log_cumhaz(time: Array, m: Array, nu: Array, location: Array, scale: Array) -> Array:
    s, power, tilt = np.broadcast_arrays(np.arcsinh((time - location) / scale), 2 * m - 1, nu)
    flat = s.ravel(), power.ravel(), tilt.ravel()
    log_tail = np.empty(s.size)
    for part in slices(s.size, CACHE_ELEMENTS // len(_NODES)):
        log_tail[part] = _log_outer_tail(*(values[part] for values in flat))
    outer = log_tail.reshape(s.shape) - _log_area(m, nu)
    inner, is_early = np.log1p(-np.exp(outer)), -power * np.tanh(s) - tilt / np.cosh(s) > 0
    return from_log_tails(np.where(is_early, outer, inner), np.where(is_early, inner, outer))


def _quantile(z: Array, m: Array, nu: Array, location: Array, scale: Array) -> Array:
    def level_and_slope(y: Array, *shapes: Array) -> tuple[Array, Array]:
        standard = (*shapes, np.zeros(()), np.ones(()))
        level = _log_cumhaz(y, *standard)
        return level, np.exp(_log_density(y, *standard) + np.exp(level) - level)

    return location + scale * find_quantiles(level_and_slope, z, m, nu)


def _start(data: Summary) -> tuple[float, float, Array, Array]:
    """Start from Student's t with five degrees of freedom, about as wide as the data."""
    return 3.0, 0.0, data.median, 2 * data.scale * data.spread


PEARSON_IV = Family(
    name="pearson-iv",
    description="y = (x - location)/scale; f ∝ (1 + y^2)^(-m)*exp(-nu*atan(y))",
    parameters=(
        Parameter("m", range=Range(0.5)),
        Parameter("nu", Role.REAL),
        Parameter("location", Role.LOCATION),
        SCALE,
    ),
    start=_start,
    log_cumhaz=_log_cumhaz,
    log_density=_log_density,
    quantile=_quantile,
    support=lambda *_: (-np.inf, np.inf),
    bounds=(-np.inf, np.inf),
)
