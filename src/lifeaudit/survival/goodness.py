"""Goodness of fit: the statistics that papers print, and a K-S test by parametric bootstrap."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from lifeaudit.arrays import Array, quiet, slices
from lifeaudit.distributions.frozen import as_frozen
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.batch import fit_counts, fitted_distributions
from lifeaudit.estimation.result import Fit
from lifeaudit.samples.lattice import lattice_step
from lifeaudit.samples.sample import Sample, as_sample
from lifeaudit.survival.kaplan_meier import kaplan_meier

BLOCK_ELEMENTS = 500_000
MAX_UNITS = 20_000_000
AT_EDGE = 1e-10  # relative
FINEST_GRID = 10_000  # steps; on a finer one, ties add next to nothing to the distance


class Goodness(NamedTuple):
    """The K-S distance, its bootstrap p-value, and the number of resamples that could be fitted.

    Examples
    --------
    >>> import lifeaudit as la
    >>> fit = la.fit(la.read("data/ball_bearings.csv"), "exponential")
    >>> la.goodness_of_fit(fit, resamples=19).resamples
    19
    """

    ks: float
    p_value: float
    resamples: int  # those that could be fitted


def ks_gaps(data: Any, law: Distribution) -> tuple[Array, Array]:
    """The empirical cdf minus the model's, at each failure time and just before it.

    Under right censoring the empirical cdf is Kaplan-Meier's, and the last time counts too.
    """
    curve = kaplan_meier(data)
    fitted, after = law.cdf(curve.time), 1 - curve.survival
    at_last = 1 if curve.complete else law.cdf(curve.last_time)
    return after - fitted, np.r_[0, after] - np.r_[fitted, at_last]


def ks_distance(data: Any, law: Any) -> float:
    """The Kolmogorov-Smirnov distance between a sample and a distribution.

    Parameters
    ----------
    data : Sample or array_like
        Under right censoring, the empirical cdf is Kaplan-Meier's.
    law : Distribution or a continuous SciPy distribution

    Returns
    -------
    float

    Examples
    --------
    >>> import lifeaudit as la
    >>> round(la.ks_distance([1, 2, 4], la.distribution("exponential", scale=2)), 4)
    0.3935
    """
    law = as_frozen(law, "the K-S distance")
    gaps = ks_gaps(_sample_for(law, data), law)
    return float(np.abs(np.concatenate(gaps)).max())


@quiet
def goodness_statistics(data: Any, law: Any) -> dict[str, float]:
    """The distances between a sample and a distribution that papers print.

    Parameters
    ----------
    data : Sample or array_like
        The lifetimes.
    law : Distribution or a continuous SciPy distribution
        Usually one that was fitted to them.

    Returns
    -------
    dict
        `ks` is Kolmogorov and Smirnov's distance, `cvm` Cramér and von Mises's W², and `ad`
        Anderson and Darling's A². `cvm_star` and `ad_star` are Chen and Balakrishnan's W* and A*.
        `ks_p_exact` and `ks_p_asymptotic` are the p-values for known parameters. For fitted ones
        they are too large; `goodness_of_fit` allows for the fitting. A censored sample has only
        `ks`, and the rest are NaN.

    Examples
    --------
    >>> import lifeaudit as la
    >>> found = la.goodness_statistics([1, 2, 4], la.distribution("exponential", scale=2))
    >>> round(found["ks"], 4), round(found["cvm"], 4)
    (0.3935, 0.0977)
    """
    law = as_frozen(law, "a goodness-of-fit statistic")
    sample = _sample_for(law, data)
    found = distances(sample, law)
    return found | ks_p_values(found["ks"] if is_complete(sample) else np.nan, sample.n)


def _sample_for(law: Any, data: Any) -> Sample:
    """Make a sample, which may have negative values if the distribution has."""
    return as_sample(data, allows_negative=lambda: bool(law.cdf(0) > 0))


def has_ks(sample: Sample) -> bool:
    return not sample.bracketed.any() and sample.entry is None


def is_complete(sample: Sample) -> bool:
    return bool(sample.exact.all()) and sample.entry is None


@quiet
def distances(sample: Sample, law: Distribution) -> dict[str, float]:
    """`goodness_statistics` without the p-values."""
    found = dict.fromkeys(("ks", "cvm", "ad", "cvm_star", "ad_star"), np.nan)
    if has_ks(sample):
        found["ks"] = ks_distance(sample, law)
    if not is_complete(sample) or sample.n > MAX_UNITS:
        return found
    n, times = sample.n, np.sort(np.repeat(sample.lower, sample.count.astype(int)))
    # A search only approaches an end of the support. A² there is infinite, not what that gap gives.
    at_start, at_end = (np.isclose(times, x, rtol=AT_EDGE, atol=0) for x in law.support())
    log_cdf = np.where(at_start, -np.inf, law.logcdf(times))
    log_sf = np.where(at_end, -np.inf, law.logsf(times))
    found["cvm"], found["ad"] = _quadratic(log_cdf, log_sf)
    if n > 1:
        score = np.where(log_cdf < log_sf, special.ndtri_exp(log_cdf), -special.ndtri_exp(log_sf))
        score = (score - score.mean()) / score.std(ddof=1)
        w, a = _quadratic(special.log_ndtr(score), special.log_ndtr(-score))
        found["cvm_star"], found["ad_star"] = w * (1 + 0.5 / n), a * (1 + 0.75 / n + 2.25 / n**2)
    return found


def _quadratic(log_cdf: Array, log_sf: Array) -> tuple[float, float]:
    """W² and A², from the cdf at the ordered sample."""
    n = len(log_cdf)
    middle = (np.arange(n) + 0.5) / n
    w = ((np.exp(log_cdf) - middle) ** 2).sum() + 1 / (12 * n)
    return float(w), float(-n - 2 * middle @ (log_cdf + log_sf[::-1]))


@lru_cache(maxsize=1024)
def ks_p_value(distance: float, n: int, exact: bool) -> float:
    """For n complete observations of a distribution that was not fitted to them."""
    if not exact or np.isnan(distance):
        return float(special.kolmogorov(np.sqrt(n) * distance))
    from scipy.stats import kstwo  # slow to import

    return float(kstwo.sf(distance, n))


def ks_p_values(distance: float, n: int) -> dict[str, float]:
    return {
        "ks_p_exact": ks_p_value(distance, n, exact=True),
        "ks_p_asymptotic": ks_p_value(distance, n, exact=False),
    }


@quiet
def goodness_of_fit(
    fit: Fit, resamples: int = 999, seed: int = 0, progress: Callable[[int], None] | None = None
) -> Goodness:
    """Test a fit by its K-S distance, with a p-value from a parametric bootstrap.

    Each resample is drawn from the fit, rounded and censored as the data were, and fitted again.
    The usual K-S tables assume known parameters, and would give far too large a p-value.

    Parameters
    ----------
    fit : Fit
        Of exact and right-censored lifetimes, without covariates or entry times.
    resamples, seed : int
    progress : callable, optional
        Called with the number of resamples in each batch that is done.

    Returns
    -------
    Goodness

    Examples
    --------
    >>> import lifeaudit as la
    >>> fit = la.fit(la.read("data/ball_bearings.csv"), "exponential")
    >>> found = la.goodness_of_fit(fit, resamples=99)
    >>> round(found.ks, 3), found.p_value < 0.05
    (0.307, True)
    """
    sample, law = fit.sample, fit.distribution
    sample.require_right_censored("the goodness-of-fit test")
    for unmet, need in (
        (sample.covariates, "a fit without covariates"),
        (resamples < 1, "a resample or more"),
        (sample.n > MAX_UNITS, f"at most {MAX_UNITS:,} units"),
    ):
        if unmet:
            raise InputError(f"the goodness-of-fit test needs {need}")
    family, problem = law._family, fit._geometry.problem
    estimated = {problem.names[j] for j in problem.free}
    fixed: Mapping[str, float] = {k: x for k, x in fit.parameters.items() if k not in estimated}
    rng, drawn, step = np.random.default_rng(seed), [], rounding_step(sample)
    for block in slices(resamples, min(100, BLOCK_ELEMENTS // sample.n)):
        size = block.stop - block.start
        life, limit = law.rvs((size, sample.n), rng), _censoring_times(sample, size, rng)
        real_line = sample.real_line or life.min() < 0
        if real_line and not (sample.real_line or family.on_real_line):
            raise InputError(
                f"the {fit.model} fit gives negative lifetimes, so it cannot be resampled"
            )
        if law.defective:  # a unit that never fails is censored when observation ends
            limit = np.minimum(limit, sample.lower.max())
        if step:  # the ties that rounding makes would otherwise count against the model
            life = step * np.maximum(np.rint(life / step), -np.inf if real_line else 1)
            limit = limit + 1e-9 * np.abs(limit)  # a failure at a censoring time stays one
        time, failed = np.minimum(life, limit), (life <= limit).astype(float)
        fits = fit_counts(time, failed, 1 - failed, family, fit.method, fixed)
        for row, refit in fitted_distributions(fits, family):
            drawn.append(ks_distance(Sample(time[row], failed[row], real_line=real_line), refit))
        if progress:
            progress(size)
    observed = ks_distance(sample, law)
    p_value = (1 + sum(d >= observed for d in drawn)) / (1 + len(drawn))
    return Goodness(observed, p_value if drawn else np.nan, len(drawn))


def rounding_step(sample: Sample) -> float:
    """The step of the grid on which failures are tied; 0 if there are no ties, or no such grid."""
    failures = np.unique(sample.lower[sample.exact])
    if not 1 < len(failures) < sample.events:
        return 0.0
    step, exact = lattice_step(np.abs(failures), np.abs(failures).max(), FINEST_GRID)
    return step * exact


def _censoring_times(sample: Sample, size: int, rng: np.random.Generator) -> Array:
    """A censored unit keeps its time. A failed one draws a later one from those of the others."""
    censorings = Sample(
        sample.lower, sample.running, count=sample.count, real_line=sample.real_line
    )
    curve = kaplan_meier(censorings)
    time, running = (np.repeat(x, sample.count.astype(int)) for x in (sample.lower, sample.running))
    uncensored = np.r_[1.0, curve.survival][np.searchsorted(curve.time, time)]
    level = uncensored * rng.random((size, len(time)))
    drawn = np.r_[curve.time, np.inf][np.searchsorted(-curve.survival, -level)]
    return np.where(running, time, drawn)
