"""Moments of any family, as integrals over its cumulative hazard.

H(T) is standard exponential, so E g(T) is the integral of g(Q(z)) exp(z - exp(z)) over z = log H.
That integrand is smooth even where the density has a pole.
"""

from functools import cache

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.logmath import Z_MEDIAN

_legendre = cache(np.polynomial.legendre.leggauss)
_PANELS = np.r_[np.arange(-700, -50, 10), np.arange(-50, -6, 2), np.arange(-6, 10.1, 0.5)]
_FAR = 1e100  # in medians; beyond this a heavy tail is a pure power, and integrates exactly
_SLACK = 1e-9  # rounding in a tail index


def tail_index(family: Family, values: tuple[Array, ...], side: int = 1) -> float:
    """The order from which moments are infinite, read off the slope of the far log density."""
    if np.isfinite(family.support(*values)[side > 0]):
        return np.inf
    unit = np.abs(family.time_at(np.array([-1.0, 1.0]), *values)).max()
    for far in (_FAR, 1e30, 1e12):  # nearer, for a density that is not computed in logs
        log_density = family.logpdf(side * unit * far * np.array([1, 1e4]), *values)
        if np.isfinite(log_density).all():
            return float((log_density[0] - log_density[1]) / np.log(1e4) - 1)
    return np.inf


def partial_moment(
    family: Family,
    values: tuple[Array, ...],
    order: float,
    center: float = 0.0,
    after: float = -np.inf,
    before: float = np.inf,
) -> float:
    """E[(T - center)^order; z < before | z > after], where z is T's log cumulative hazard."""
    index = tail_index(family, values) if before == np.inf else np.inf
    early_index = tail_index(family, values, side=-1) if after == -np.inf else np.inf
    late, early = order >= index - _SLACK, order >= early_index - _SLACK
    if late or early:
        return (np.inf if late else 0.0) + ((-np.inf if order % 2 else np.inf) if early else 0.0)

    end, remainder = before, 0.0
    if index < np.inf:
        far = _FAR * np.abs(family.time_at(Z_MEDIAN, *values))
        end = float(family.log_cumhaz(far, *values))
        log_far_mass = np.exp(after) - np.exp(end)
        remainder = np.exp(order * np.log(far) + log_far_mass) * index / (index - order)
    excess, log_weight = nodes(end + np.log1p(-np.exp(after - end)), early_index < np.inf)
    z = np.logaddexp(after, excess)
    time = family.time_at(z, *values)
    offset = time - center
    log_term = (order * np.log(np.abs(offset)) if order else 0) + log_weight
    terms = np.sign(offset) ** order * np.exp(log_term)
    return float(terms[np.isfinite(offset)].sum() + remainder)


def nodes(end: float, heavy_start: bool) -> tuple[Array, Array]:
    """Gauss-Legendre nodes in z up to `end`, with the logs of their probabilities."""
    panels = _PANELS if heavy_start else _PANELS[_PANELS >= -50] + min(end, 0)
    edges = np.r_[panels[panels < end], min(end, panels[-1] + 1)]
    z, weight = gauss_legendre(edges)
    return z, np.log(weight) + z - np.exp(z)


def gauss_legendre(edges: Array, order: int = 16) -> tuple[Array, Array]:
    """The nodes and weights of the panels between the edges."""
    (points, weights), half = _legendre(order), np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (points + 1)).ravel(), (half * weights).ravel()
