"""Estimates of the renewal function from right-censored lifetimes, with bootstrap bands."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet, slices
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError, require_probability
from lifeaudit.estimation.batch import fit_counts, fitted_distributions
from lifeaudit.estimation.result import Estimate, Fit
from lifeaudit.fitting import fit
from lifeaudit.renewal import bands
from lifeaudit.renewal.discrete import discrete_renewal
from lifeaudit.renewal.result import RenewalEstimates
from lifeaudit.renewal.solver import checked_times, renewal_function, rough_renewals
from lifeaudit.samples.lattice import lattice_step
from lifeaudit.samples.sample import Sample, as_sample
from lifeaudit.survival.kaplan_meier import KaplanMeier, kaplan_meier

LATTICE, BOOTSTRAP_LATTICE = 2**20, 2**12
BLOCK_ELEMENTS = 2_000_000


@quiet
def estimate_renewal(
    data: Any,
    t: ArrayLike,
    model: Any = "weibull",
    *,
    level: float = 0.95,
    resamples: int = 1000,
    seed: int = 0,
    progress: Callable[[int], None] | None = None,
) -> RenewalEstimates:
    """Estimate the renewal function M(t), the expected number of replacements by time t.

    The estimates come from the fitted model, from the Kaplan-Meier curve, and from the asymptote
    that the curve's first two moments give.

    Parameters
    ----------
    data : Sample or array_like
        Exact and right-censored lifetimes, without covariates or late entry.
    t : array_like
        A time or a list of them, 0 or more.
    model : str or a SciPy distribution
        For the parametric estimate: whatever `fit` takes.
    level : float
        Of the bands, which are pointwise BCa intervals, widened where there are few failures.
    resamples : int
        Resamplings of the units, for the bands; 0 gives none.
    seed : int
        Of the resampling.
    progress : callable, optional
        Is told the number of resamples done in each block.

    Returns
    -------
    RenewalEstimates
        Its `std` and `spares` say how far the number of replacements strays from M(t).

    Examples
    --------
    >>> import lifeaudit as la
    >>> found = la.estimate_renewal([1, 3], [8, 18], "exponential", resamples=0)
    >>> found.parametric.value.round(4).tolist()
    [4.0, 9.0]
    """
    sample, times = as_sample(data, entry=True), np.atleast_1d(checked_times(t))
    sample.require_lifetimes("a renewal process")
    sample.require_no_entry("estimating the renewal function")
    require_probability(level, "the confidence level")
    if sample.covariates or times.ndim != 1 or not times.size or resamples < 0:
        raise InputError(
            "give a sample without covariates, a list of times, and 0 or more resamples"
        )
    curve, fitted = kaplan_meier(sample), fit(sample, model)
    if not sample.lower.any():
        raise InputError("every lifetime is 0, so there is no renewal process")
    notes = _notes(curve, fitted, times)
    parametric = np.full(len(times), np.nan)
    if fitted.has_estimate and fitted.distribution.cdf(0) < 1e-12:
        parametric = renewal_function(fitted.distribution, times)
    nonparametric = _nonparametric(curve, curve.mass[None], times, LATTICE)
    values = np.array([parametric, *(x[0] for x in nonparametric)])
    low, high = np.full((2, *values.shape), np.nan)
    if resamples:
        refit = model if np.isfinite(parametric).any() else None
        center, draws, accelerated = _bootstrap(
            sample, curve, refit, times, resamples, seed, progress
        )
        z = bands.expanded_quantile(level, int(curve.failed.sum()))
        for i, j in np.argwhere(np.isfinite(values)):
            ends = bands.bca_interval(center[i, j], draws[i, :, j], accelerated[i, j], z)
            low[i, j], high[i, j] = (
                np.minimum(ends[0], values[i, j]),
                np.maximum(ends[1], values[i, j]),
            )
        if refit is not None and (lost := int(np.isnan(draws[0]).all(axis=1).sum())):
            notes.append(
                f"{lost} of {resamples} resamples had no fit, and are left out of the parametric "
                "band."
            )
        notes += _band_notes(curve, times)
    first, second, third = map(Estimate, values, low, high)
    return RenewalEstimates(times, first, second, third, fitted, notes, curve)


def _bootstrap(
    sample: Sample,
    curve: KaplanMeier,
    model: Any,
    times: Array,
    resamples: int,
    seed: int,
    progress: Callable[[int], None] | None,
) -> tuple[Array, Array, Array]:
    """By estimator and time: the sample's rough estimate, the resamples', and the acceleration."""
    distinct, index = np.unique(sample.lower, return_inverse=True)
    counts = np.concatenate(
        [np.bincount(index, sample.count * x) for x in (sample.exact, sample.running)]
    )
    estimate = partial(_rough_estimates, curve, model, distinct, times)
    rng, most = np.random.default_rng(seed), min(100, BLOCK_ELEMENTS // len(counts))
    draws = np.empty((3, resamples, len(times)))
    for block in slices(resamples, most):
        size = block.stop - block.start
        draws[:, block] = estimate(rng.multinomial(sample.n, counts / sample.n, size))
        if progress:
            progress(size)
    size = bands.jackknife_size(counts)
    reduced, weights = np.empty((3, size, len(times))), np.empty(size)
    for block in slices(size, most):
        kept, weights[block] = bands.jackknife(counts, block, rng)
        reduced[:, block] = estimate(kept)
    accelerated = np.array([bands.acceleration(x, weights) for x in reduced])
    return estimate(counts[None])[:, 0], draws, accelerated


def _rough_estimates(
    curve: KaplanMeier, model: Any, distinct: Array, times: Array, counts: Array
) -> Array:
    """For each row of counts: those failed at each distinct time, then those still running."""
    failed, running = np.hsplit(counts.astype(float), 2)
    parametric = np.full((len(counts), len(times)), np.nan)
    if model is not None:
        family = find_family(model)
        fits = fitted_distributions(fit_counts(distinct[None], failed, running, family), family)
        lives = {row: x for row, x in fits if family.starts_at_zero or x.cdf(0) < 1e-12}
        lives = {row: life for row, life in lives.items() if not life.defective}
        parametric[list(lives)] = rough_renewals(list(lives.values()), times)
    masses = _resampled_masses(curve, distinct, failed, running)
    return np.array([parametric, *_nonparametric(curve, masses, times, BOOTSTRAP_LATTICE)])


def _band_notes(curve: KaplanMeier, times: Array) -> list[str]:
    """Where benchmarks/band_coverage.py finds the bands short of their level."""
    failures, notes = np.cumsum(curve.failed), []
    if (total := curve.failed.sum()) < 30:
        notes.append(
            "The bands are approximate. In simulations with about 10 failures, a 95% band held the "
            "true value 92 to 96% of the time if parametric, and otherwise 87 to 97%."
            + (" With fewer, as here, it may do so less often." if total < 10 else "")
        )
    if total >= 10 and np.any((times > 0) & (times < (fifth := curve.time[failures >= 5][0]))):
        notes.append(
            f"Before the fifth failure, at {fifth:.4g}, a band rests on the model or on little."
        )
    return notes


def _notes(curve: KaplanMeier, fitted: Fit, times: Array) -> list[str]:
    notes = [*fitted.notes, *curve.notes]
    if fitted.has_estimate and fitted.distribution.cdf(0) >= 1e-12:
        notes.append(
            "The fitted distribution allows negative lifetimes, so it has no renewal function."
        )
    if not curve.complete:
        notes.append(
            "So there is no asymptotic estimate, and no Kaplan-Meier one beyond that time."
        )
        if times.max() > curve.last_time:
            notes.append("Beyond it the parametric estimate rests on the model alone.")
    elif times.min() < curve.mean():
        notes.append(
            "The asymptotic estimate is for long times, and is poor before the mean life, "
            f"{curve.mean():.4g}."
        )
    end = times[times / LATTICE <= curve.last_time].max(initial=0)  # later ones need no lattice
    if end > 0 and not lattice_step(curve.time, end, LATTICE)[1]:
        notes.append(
            "For the Kaplan-Meier estimate, lifetimes are rounded to steps of at most "
            f"{end / LATTICE:.2g}."
        )
    return notes


def _nonparametric(
    curve: KaplanMeier, masses: Array, times: Array, lattice: int
) -> tuple[Array, Array]:
    """The Kaplan-Meier and the asymptotic estimate, for each row of masses on the curve's times."""
    stepped, line = np.full((2, len(masses), len(times)), np.nan)
    known = curve.complete | (times <= curve.last_time)
    stepped[:, known] = discrete_renewal(curve.time, masses, times[known], lattice)
    if curve.complete:
        mean, second = (masses @ curve.time[:, None] ** order for order in (1, 2))
        line = times / mean + second / (2 * mean**2) - 1
    return stepped, line


def _resampled_masses(curve: KaplanMeier, times: Array, failed: Array, running: Array) -> Array:
    """A resample that lacks the sample's last failure puts its leftover mass there."""
    at_risk = np.cumsum((failed + running)[:, ::-1], axis=1)[:, ::-1]
    survival = np.cumprod(1 - failed / np.maximum(at_risk, 1), axis=1)[
        :, np.isin(times, curve.time)
    ]
    if curve.complete:
        survival[:, -1] = 0
    return -np.diff(survival, prepend=1.0, axis=1)
