"""Moments of any family, as integrals over its cumulative hazard.

H(T) is standard exponential, so E g(T) is the integral of g(Q(z)) exp(z - exp(z)) over z = log H.
That integrand is smooth even where the density has a pole.
"""

from functools import cache

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.logmath import Z_MEDIAN
from lifeaudit.distributions.scaling import QUARTILES

_legendre = cache(np.polynomial.legendre.leggauss)
_PANELS = np.r_[np.arange(-700, -50, 10), np.arange(-50, -6, 2), np.arange(-6, 10.1, 0.5)]
_FAR = 1e100  # in medians; beyond this a heavy tail is a pure power, and integrates exactly
_SLACK = 1e-9  # rounding in a tail index
_ABOUT_MEDIAN, _NODE_STEP = np.linspace(-6, 6, 481, retstep=True)  # asinh of interquartile ranges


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


def nodes_by_density(family: Family, values: tuple[Array, ...], order: int) -> tuple[Array, Array]:
    """Return times and their probabilities for moments up to an order, from a typed density.

    That needs no quantile, each of which would take integrals. It is the trapezoidal rule about
    the median. There is a row for each row of the columns `values`, with NaN where the rule at
    every other node disagrees, the ends matter, or the probabilities do not add up to 1.
    """
    formula = family.formula
    assert formula
    assert formula.model.integral
    quartiles = formula.model.integral.rough_quantile(QUARTILES, *values)
    width = quartiles[:, 2:] - quartiles[:, :1]
    v = quartiles[:, 1:2] + width * np.sinh(_ABOUT_MEDIAN)
    log_density = formula.model.integral.log_integrand(v, *values)
    weight = np.exp(log_density) * width * np.cosh(_ABOUT_MEDIAN) * _NODE_STEP
    time = np.where(weight > 0, formula.function("time_of_v")(v, *values), 0)
    is_sound = np.abs(weight.sum(axis=1) - 1) < _SLACK
    for terms in (weight, weight * np.abs(time) ** order):
        total = terms.sum(axis=1)
        is_sound &= np.abs(2 * terms[:, ::2].sum(axis=1) - total) < _SLACK * total
        is_sound &= terms[:, [0, -1]].max(axis=1) < 1e-16 * total
    return time, np.where(is_sound[:, None], weight / weight.sum(axis=1, keepdims=True), np.nan)


def gauss_legendre(edges: Array, order: int = 16) -> tuple[Array, Array]:
    """The nodes and weights of the panels between the edges."""
    (points, weights), half = _legendre(order), np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (points + 1)).ravel(), (half * weights).ravel()
