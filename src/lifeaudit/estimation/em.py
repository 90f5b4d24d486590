"""EM for the exponential-Poisson distribution, whose missing data are the Poisson counts."""

from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.samples.sample import as_sample


class Trace(NamedTuple):
    """Every iterate, from the start on. `rate` is 1/scale.

    Examples
    --------
    >>> import lifeaudit as la
    >>> from lifeaudit.estimation.em import exponential_poisson_em
    >>> trace = exponential_poisson_em(la.read("data/wheaton_floods.csv"))
    >>> bool(trace.loglik[-1] > trace.loglik[0])
    True
    """

    rate: Array
    shape: Array
    loglik: Array
    converged: bool


def exponential_poisson_em(
    data: Any,
    rate: float | None = None,
    shape: float = 1.0,
    tolerance: float = 1e-10,
    max_steps: int = 100_000,
) -> Trace:
    """Fit the exponential-Poisson distribution by EM, and keep every iterate.

    Parameters
    ----------
    data : Sample or array_like
        Uncensored lifetimes.
    rate, shape : float, optional
        The start. The rate is by default the reciprocal of the mean.
    tolerance : float
        Stop when a step moves shape, and rate in proportion, by less. EM is slow near its end,
        above all when the maximum lies at shape 0, so the distance left can be many times that.
    max_steps : int

    Returns
    -------
    Trace

    Examples
    --------
    >>> import lifeaudit as la
    >>> from lifeaudit.estimation.em import exponential_poisson_em
    >>> trace = exponential_poisson_em(la.read("data/wheaton_floods.csv"))
    >>> trace.converged, round(float(trace.shape[-1]), 3)
    (True, 0.255)
    """
    sample = as_sample(data)
    sample.require_lifetimes("the EM algorithm")
    if not sample.exact.all() or not sample.lower.any():
        raise InputError("the EM algorithm needs complete data with a positive time")
    time, share = sample.lower, sample.count / sample.n
    mean_time = float(share @ time)
    rate = 1 / mean_time if rate is None else rate
    if not (rate > 0 and shape > 0):
        raise InputError("the starting rate and shape must be positive")
    trace, converged = [], False
    for _ in range(max_steps + 1):
        u = shape * np.exp(-rate * time)
        mean_loglik = np.log(rate) - shape - rate * mean_time + share @ (np.log1p(u) + u)
        trace.append((rate, shape, sample.n * mean_loglik))
        if converged:
            break
        counts = share * u * (2 + u) / (1 + u)
        before = rate, shape
        rate, shape = 1 / float(mean_time + counts @ time), float(counts.sum())
        converged = max(abs(rate / before[0] - 1), abs(shape - before[1])) < tolerance
    rates, shapes, logliks = np.array(trace).T
    return Trace(rates, shapes, logliks, converged)
