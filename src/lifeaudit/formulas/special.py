"""Numerical functions that keep their digits in both tails.

A probability is carried as z = log(-log S), the log of its cumulative hazard. That one number
keeps full precision in both tails, where F or S alone would round to 0 or 1.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from lifeaudit.arrays import Array

LOG_2 = float(np.log(2))
_LOG_2_PI = math.log(2 * math.pi)
Z_MEDIAN = float(np.log(LOG_2))
NEGLIGIBLE = -37.0  # exp of anything lower vanishes beside 1
UNDERFLOW = 1e-290
NEAR_NORMAL = 1e7  # a gamma shape from which its argument has too few digits for SciPy


def patch(values: Array, where: Array, formula: Callable[..., Array], *arguments: Array) -> Array:
    """`values`, with `formula` of the arguments in their place at `where`, and only there."""
    if not np.count_nonzero(where):
        return values
    patched = np.array(values, dtype=float)
    where, *arguments = (  # type: ignore[assignment]
        x if np.shape(x) == patched.shape else np.broadcast_to(x, patched.shape)
        for x in (where, *arguments)
    )
    patched[where] = formula(*(np.asarray(x)[where] for x in arguments))
    return patched


def log1mexp(x: Array) -> Array:
    """log(1 - exp(-x)) for x >= 0."""
    return -reversed_cumhaz(np.log(x), np.asarray(x, dtype=float))


def reversed_cumhaz(z: Array, cumhaz: Array) -> Array:
    """-log F, from z and exp(z). Below 1e-3, a series gives what 1 - exp(-H) would lose."""
    result = np.negative(cumhaz, out=np.empty(np.shape(cumhaz)))
    for step in (np.exp, np.negative, np.log1p, np.negative):  # in place, as every fit runs this
        step(result, out=result)
    if (small := np.less(cumhaz, 1e-3).ravel().nonzero()[0]).size:
        near, z = np.asarray(cumhaz).take(small), np.asarray(z)
        z = z if z.shape == result.shape else np.broadcast_to(z, result.shape)
        result.put(small, near * (0.5 - near / 24) - z.take(small))
    return result


def log_ratio(z: Array, cumhaz: Array, reverse: Array) -> Array:
    """log(H/F), which is exactly 0 far down the lower tail."""
    return (
        np.where(tiny, 0, z + reverse) if np.count_nonzero(tiny := cumhaz < 1e-17) else z + reverse
    )


def softplus_rest(y: Array) -> Array:
    """log(1 + exp(-|y|)), which softplus(y) and softplus(-y) share."""
    result = np.abs(y, out=np.empty(np.shape(y)))
    for step in (np.negative, np.exp, np.log1p):
        step(result, out=result)
    return result


def softplus(y: Array, rest: Array) -> Array:
    """log(1 + exp(y)), from `softplus_rest(y)`."""
    return np.maximum(y + rest, rest)  # NumPy compares two arrays faster than one with a number


def log_cdf(z: Array) -> Array:
    return -reversed_cumhaz(z, np.exp(z))


def log_reversed(cumhaz: Array, reverse: Array) -> Array:
    """log(-log F), from -log S and -log F."""
    if not np.count_nonzero(late := cumhaz > -NEGLIGIBLE):
        return np.log(reverse)
    return np.where(late, -cumhaz, np.log(reverse))


def flip(z: Array) -> Array:
    """log(-log F) from log(-log S), and back."""
    cumhaz = np.exp(z)
    return log_reversed(cumhaz, reversed_cumhaz(z, cumhaz))


def log_odds(z: Array) -> Array:
    """log(F / S)."""
    cumhaz = np.exp(z)
    return cumhaz - reversed_cumhaz(z, cumhaz)


def from_log_odds(x: Array) -> Array:
    return np.where(x < NEGLIGIBLE, x, np.log(np.logaddexp(0, x)))


def from_log_tails(log_lower: Array, log_upper: Array) -> Array:
    """z from log F and log S, using whichever tail is the smaller."""
    from_lower = np.where(log_lower < NEGLIGIBLE, log_lower, np.log(-np.log1p(-np.exp(log_lower))))
    return np.where(log_lower < -LOG_2, from_lower, np.log(-log_upper))


def expm1mx(w: Array, expm1: Array) -> Array:
    """exp(w) - 1 - w."""
    return patch(expm1 - w, np.abs(w) < 1e-3, _expm1mx_series, w)


def _expm1mx_series(w: Array) -> Array:
    return w * w * (1 / 2 + w * (1 / 6 + w * (1 / 24 + w / 120)))


def polygamma(order: int, a: Array) -> Array:
    """Derivative number `order` of log Γ(a), for a > 0."""
    if order < 2:
        return np.where(a > 0, (special.gammaln, special.digamma)[order](a), np.nan)
    return (-1) ** order * math.factorial(order - 1) * special.zeta(order, a)


_STIRLING = {1: 1 / 12, 3: -1 / 360, 5: 1 / 1260, 7: -1 / 1680}  # by the power of 1/a


def _log_derivative(order: int, a: Array) -> Array:
    return (-1) ** (order - 1) * math.factorial(order - 1) / a**order if order else np.log(a)


@cache
def _stirling_series(order: int) -> tuple[Array, Array]:
    """Return the powers of a in that derivative of Stirling's series, and their coefficients."""
    terms = {
        -power - order: (-1) ** order * c * math.perm(power + order - 1, order)
        for power, c in _STIRLING.items()
    }
    if order:  # the term that comes from -log(a)/2
        terms[-order] = (-1) ** order * math.factorial(order - 1) / 2
    return np.array(list(terms), dtype=float), np.array(list(terms.values()))


def stirling(order: int, a: Array) -> Array:
    """Derivative number `order` of log Γ(a) - a log a + a, whose large parts cancel."""
    a = np.asarray(a, dtype=float)
    large = np.count_nonzero(is_large := a > 30)
    if large:
        powers, coefficients = _stirling_series(order)
        series = np.vecdot(a[..., None] ** powers, coefficients)
        if not order:
            series += (_LOG_2_PI - np.log(a)) / 2
        if large == a.size:
            return series
    direct = polygamma(order, a) - (_log_derivative(order - 1, a) if order else a * np.log(a) - a)
    return np.where(is_large, series, direct) if large else direct


def log_beta(a: Array, b: Array) -> Array:
    """log B(a, b). SciPy's loses up to six digits when one argument is near a million."""
    remainder = stirling(0, a) + stirling(0, b) - stirling(0, a + b)
    return remainder - a * np.log1p(b / a) - b * np.log1p(a / b)


def normal_z(u: Array) -> Array:
    tail = special.ndtr(-np.abs(u))  # three times as fast as log_ndtr
    z = np.log(-np.where(u < 0, np.log1p(-tail), np.log(tail)))
    return patch(z, tail < UNDERFLOW, _far_normal, u)


def _far_normal(u: Array) -> Array:
    log_tail = special.log_ndtr(-np.abs(u))
    return np.where(u < 0, log_tail, np.log(-log_tail))


def normal_from_z(z: Array) -> Array:
    return np.where(z < NEGLIGIBLE, special.ndtri_exp(z), -special.ndtri_exp(-np.exp(z)))


def gamma_z(a: Array, w: Array) -> Array:
    """z of the gamma distribution of shape a, at a exp(w)."""
    a, w = np.broadcast_arrays(a, w)
    x = a * np.exp(w)
    lower = special.gammainc(np.minimum(a, NEAR_NORMAL), x)
    z = np.log(-np.log1p(-lower))
    usual = a < NEAR_NORMAL
    z = patch(z, usual & ((lower < UNDERFLOW) | (x < UNDERFLOW)), _gamma_far_lower, a, w)
    z = patch(z, usual & (lower > 0.99) & (x >= UNDERFLOW), _gamma_upper, a, w)
    return patch(z, a >= NEAR_NORMAL, _gamma_near_normal, a, w)


def _gamma_kernel(a: Array, w: Array) -> Array:
    return -a * expm1mx(w, np.expm1(w)) - stirling(0, a)


def _gamma_far_lower(a: Array, w: Array) -> Array:
    log_lower = _gamma_kernel(a, w) + np.log(special.hyp1f1(1, a + 1, a * np.exp(w)) / a)
    return flip(np.log(-log_lower))


def _gamma_upper(a: Array, w: Array) -> Array:
    tail = special.gammaincc(a, a * np.exp(w))
    return np.log(-patch(np.log(tail), tail < UNDERFLOW, _gamma_far_upper, a, w))


def _gamma_far_upper(a: Array, w: Array) -> Array:
    """Legendre's continued fraction, which this far out needs few terms."""
    x, fraction = a * np.exp(w), np.zeros_like(w)
    for i in range(12, 0, -1):
        fraction = i * (a - i) / (x + 2 * i + 1 - a + fraction)
    return _gamma_kernel(a, w) - np.log(x + 1 - a + fraction)


def _gamma_near_normal(a: Array, w: Array) -> Array:
    """Barndorff-Nielsen's r*, whose relative error is of order a^(-3/2)."""
    root = np.sign(w) * np.sqrt(2 * expm1mx(w, np.expm1(w)))
    shift = np.where(np.abs(w) < 1e-4, 1 / 3 - w / 36, np.log(np.expm1(w) / root) / root)
    return normal_z(np.sqrt(a) * root + np.nan_to_num(shift, posinf=0, neginf=0) / np.sqrt(a))


def beta_z(a: Array, b: Array, w: Array) -> Array:
    """z of the beta distribution, where the odds are (a/b) exp(w)."""
    logit = w + np.log(a / b)
    # Of G and 1 - G, only the smaller keeps its digits outside logs.
    late, log_small = logit > 0, special.log_expit(-np.abs(logit))
    log_large = special.log_expit(np.abs(logit))
    near, far = _beta_tails(log_small, log_large, np.where(late, b, a), np.where(late, a, b))
    return from_log_tails(np.where(late, far, near), np.where(late, near, far))


def _beta_tails(log_x: Array, log_rest: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """log I_x(a, b) and the log of 1 minus it, for x of at most a half."""
    x = np.exp(log_x)
    tail = special.betainc(a, b, x)
    tiny = (tail < UNDERFLOW) | (x < UNDERFLOW)
    log_tail = patch(np.log(tail), tiny, _beta_far, log_x, log_rest, a, b)
    other = -np.expm1(log_tail)
    # betaincc is ten times slower than the mirrored betainc, so it gets only what 1 - x would blur.
    small, coarse = (other < 1e-3) & (x >= UNDERFLOW), x >= 1 / 16
    other = patch(other, small & coarse, special.betainc, b, a, 1 - x)
    other = patch(other, small & ~coarse, special.betaincc, a, b, x)
    return log_tail, patch(np.log(other), other < UNDERFLOW, _beta_far, log_rest, log_x, b, a)


def _beta_far(log_x: Array, log_rest: Array, a: Array, b: Array) -> Array:
    """Gauss's continued fraction in the odds x/(1 - x), which this far out needs few terms."""
    i, fraction = np.arange(12.0, -1, -1)[:, None], np.ones_like(log_x)
    ratio = np.exp(log_x - log_rest) / (a + 2 * i + 1)
    even = ratio * (i + 1) * ((a + b + i) / (a + 2 * i + 2))
    for up, down in zip(even, ratio * (b - 1 - i) * ((a + i) / (a + 2 * i)), strict=True):
        fraction = 1 - down / (1 + up / fraction)
    return a * log_x + (b - 1) * log_rest - log_beta(a, b) - np.log(a * fraction)
