"""The moment generating function of any family, by quadrature.

The body is integrated over the log cumulative hazard, as the moments are. An unbounded tail is
integrated over the log of the distance, which reaches beyond any quantile that can be computed.
"""

import numpy as np
from scipy import special

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.quadrature import gauss_legendre, tail_index

_BODY = np.r_[np.arange(-700, -50, 5), np.arange(-50, -6), np.arange(-6, 6.6, 0.25)]
_TAIL = np.arange(0, 40, 0.05)
_JOINTS = {-1: -2.0, 1: 1.0}  # the log cumulative hazards at which the tails begin
_REACH = 1e10  # of s t; beyond it, s t + log f(t) has lost its digits


def moment_generating(family: Family, values: tuple[Array, ...], s: float) -> float:
    """Return E[exp(s T)], for an s other than 0 at which it does not plainly diverge."""
    ends = zip((-1, 1), family.support(*values), strict=True)
    tails = [side for side, end in ends if np.isinf(end)]
    first, last = (_JOINTS[side] if side in tails else side * np.inf for side in (-1, 1))
    z, weight = gauss_legendre(_BODY[(first <= _BODY) & (last >= _BODY)])
    body = s * family.time_at(z, *values) + z - np.exp(z) + np.log(weight)
    parts = [*body[~np.isnan(body)], *(_log_tail(family, values, s, side) for side in tails)]
    return float(np.exp(special.logsumexp(parts)))


def diverges(family: Family, values: tuple[Array, ...], s: float) -> bool:
    """Tell whether exp(s T) grows faster than the density falls, however far out that begins."""
    side = int(np.sign(s))
    is_unbounded = np.isinf(family.support(*values)[side > 0])
    return bool(is_unbounded and abs(s) > _decay_rate(family, values, side))


def _decay_rate(family: Family, values: tuple[Array, ...], side: int) -> float:
    """The limit of -log f(t)/|t|; infinite too where the density cannot be read so far out."""
    if tail_index(family, values, side) < 1e6:  # a power; an exponential tail reads far higher
        return 0.0
    far = np.abs(family.time_at(np.array([-1.0, 1.0]), *values)).max() * np.array([1e50, 1e100])
    nearer, further = -family.logpdf(side * far, *values) / far
    if not np.isfinite([nearer, further]).all() or further > nearer * (1 + 1e-9):
        return np.inf
    return 0.0 if further < nearer * (1 - 1e-9) else float(further * (1 + 1e-12))


def _log_tail(family: Family, values: tuple[Array, ...], s: float, side: int) -> float:
    joint, inner = family.time_at(_JOINTS[side] - side * np.array([0, 0.5]), *values)

    def log_integrand(u: Array) -> Array:
        t = joint + (joint - inner) * np.expm1(u)
        terms = s * t + family.logpdf(t, *values) + np.log(abs(joint - inner)) + u
        return np.where(s * (t - joint) < _REACH, terms, np.nan)

    at_edges = log_integrand(_TAIL)
    known = np.logical_and.accumulate(np.isfinite(at_edges))
    u, weight = gauss_legendre(_TAIL[: known.sum() + 1])
    terms = log_integrand(u) + np.log(weight)
    total = special.logsumexp(np.r_[-np.inf, terms[np.isfinite(terms)]])
    if known.sum() < 40 or s * side < 0:
        return float(total)
    # At the very end of the function's domain the integrand is a power of t, which may converge.
    before, last = at_edges[known][[-21, -1]]
    if last > before - 1e-4:
        return np.inf
    return float(np.logaddexp(total, last - np.log(before - last)))
