"""Goodness of fit: the Kolmogorov-Smirnov distance, and its p-value by parametric bootstrap."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet, slices
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.batch import fit_counts, fitted_laws
from lifeaudit.estimation.result import Fit
from lifeaudit.samples.lattice import lattice_step
from lifeaudit.samples.sample import Sample, as_sample
from lifeaudit.survival.kaplan_meier import kaplan_meier

BLOCK_ELEMENTS = 500_000
MAX_UNITS = 20_000_000
FINEST_GRID = 10_000  # steps; on a finer one, ties add next to nothing to the distance


class Goodness(NamedTuple):
    ks: float
    p_value: float
    resamples: int  # those that could be fitted


def ks_gaps(data: Any, law: Distribution) -> tuple[Array, Array]:
    """The empirical cdf minus the law's, at each failure time and just before it.

    Under right censoring the empirical cdf is Kaplan-Meier's, and the last time counts too.
    """
    curve = kaplan_meier(data)
    fitted, after = law.cdf(np.r_[curve.time, curve.last_time]), 1 - curve.survival
    return after - fitted[:-1], np.r_[0, after] - np.r_[
        fitted[:-1], 1 if curve.complete else fitted[-1]
    ]


def ks_distance(data: Any, law: Distribution) -> float:
    return float(np.abs(np.concatenate(ks_gaps(as_sample(data), law))).max())


@quiet
def goodness_of_fit(
    fit: Fit, resamples: int = 999, seed: int = 0, progress: Callable[[int], None] | None = None
) -> Goodness:
    """Each resample is drawn from the fit, rounded and censored as the data were, and fitted again.

    The usual K-S tables assume known parameters, and would give far too large a p-value.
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
    rng, distances, step = np.random.default_rng(seed), [], rounding_step(sample)
    for block in slices(resamples, min(100, BLOCK_ELEMENTS // sample.n)):
        size = block.stop - block.start
        life, limit = law.rvs((size, sample.n), rng), _censoring_times(sample, size, rng)
        if life.min() < 0:
            raise InputError(
                f"the fitted {fit.model} law gives negative lifetimes, so it cannot be resampled"
            )
        if step:  # the ties that rounding makes would otherwise count against the model
            life = step * np.maximum(np.rint(life / step), 1)
            limit = limit * (1 + 1e-9)  # a failure at a censoring time stays one
        time, failed = np.minimum(life, limit), (life <= limit).astype(float)
        fits = fit_counts(time, failed, 1 - failed, family, fit.method, fixed)
        for row, refit in fitted_laws(fits, family):
            distances.append(ks_distance(Sample(time[row], failed[row]), refit))
        if progress:
            progress(size)
    observed = ks_distance(sample, law)
    p_value = (1 + sum(d >= observed for d in distances)) / (1 + len(distances))
    return Goodness(observed, p_value if distances else np.nan, len(distances))


def rounding_step(sample: Sample) -> float:
    """The step of the grid on which failures are tied; 0 if there are no ties, or no such grid."""
    failures = np.unique(sample.lower[sample.exact])
    if not 1 < len(failures) < sample.events:
        return 0.0
    step, exact = lattice_step(failures, failures[-1], FINEST_GRID)
    return step * exact


def _censoring_times(sample: Sample, size: int, rng: np.random.Generator) -> Array:
    """A censored unit keeps its time. A failed one draws a later one from those of the others."""
    curve = kaplan_meier(Sample(sample.lower, sample.running, count=sample.count))
    time, running = (np.repeat(x, sample.count.astype(int)) for x in (sample.lower, sample.running))
    uncensored = np.r_[1.0, curve.survival][np.searchsorted(curve.time, time)]
    level = uncensored * rng.random((size, len(time)))
    drawn = np.r_[curve.time, np.inf][np.searchsorted(-curve.survival, -level)]
    return np.where(running, time, drawn)
