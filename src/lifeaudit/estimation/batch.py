"""Fitting many samples at once, in array operations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.law import Distribution, checked_parameters
from lifeaudit.distributions.real_line import any_on_real_line, for_negative_values
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.criteria import Criteria
from lifeaudit.estimation.cure import require_no_cure, shortfall
from lifeaudit.estimation.kinks.search import best_solution
from lifeaudit.estimation.methods import MLE, estimates, find_method
from lifeaudit.estimation.observations import Observations
from lifeaudit.optimize.diagnosis import FAILED


@dataclass(frozen=True, eq=False)
class Fits(Criteria):
    """A `Fit`'s fields, each with an entry per sample. `limits` is NaN where there is none.

    Examples
    --------
    >>> import lifeaudit as la
    >>> fits = la.fit_many([[1, 2, 3], [2, 4, 9]], "exponential")
    >>> fits.status.tolist(), fits.n.tolist()
    (['ok', 'ok'], [3, 3])
    """

    model: str
    method: str
    status: Array
    parameters: dict[str, Array]
    standard_errors: dict[str, Array]
    limits: dict[str, Array]
    loglik: Array
    n: Array
    events: Array
    n_parameters: int


def fit_many(
    times: ArrayLike,
    model: Any,
    *,
    event: ArrayLike | None = None,
    method: str = MLE,
    fixed: Mapping[str, float] | None = None,
    thorough: bool = False,
    real_line: bool = False,
) -> Fits:
    """Fit many samples of one size at once.

    Parameters
    ----------
    times : array_like
        A sample in each row. One that cannot be fitted is `failed`, and affects no other.
    model, method, fixed
        As for `fit`.
    event : array_like, optional
        1 for a failure, and 0 where a time is censored.
    thorough : bool
        Search as `fit` does, at several times the cost. Otherwise each sample is searched from
        one start and along a weak ridge, and from many starts only if it needs them.
    real_line : bool
        Take negative values whatever the model. One on the real line takes them anyway.

    Returns
    -------
    Fits

    Examples
    --------
    >>> import lifeaudit as la
    >>> fits = la.fit_many([[1, 2, 3], [2, 4, 9]], "exponential")
    >>> fits.parameters["scale"].round(4).tolist()
    [2.0, 5.0]
    """
    try:
        time = np.asarray(times, dtype=float)
        failed = np.ones((1, *time.shape[1:])) if event is None else np.asarray(event, dtype=float)
        if event is not None:
            failed = np.broadcast_to(failed, time.shape)
    except (TypeError, ValueError):
        raise InputError(
            "times must be a table of numbers, and event one of the same shape"
        ) from None
    if time.ndim != 2 or not time.size:
        raise InputError(f"times must have one sample per row, not the shape {time.shape}")
    valid, expected = np.isfinite(time), "finite"
    if (negative := time < 0).any() and (real_line or any_on_real_line([model])):
        model = for_negative_values(model)
    else:
        valid, expected = valid & ~negative, "finite, 0 or more"
    if not valid.all():
        row, column = np.argwhere(~valid)[0]
        raise InputError(f"times[{row}, {column}] is {time[row, column]:g}; it must be {expected}")
    if not np.all((failed == 0) | (failed == 1)):
        raise InputError("event must be 1 (failed) or 0 (censored)")
    family = find_family(model)
    held = checked_parameters(family.name, family.parameters, fixed or {})
    if failed.all():
        require_no_cure(family, held)
    return fit_counts(time, failed, 1 - failed, family, method, held, thorough)


@quiet
def fit_counts(
    time: Array,
    failed: Array,
    running: Array,
    family: Family,
    method: str = MLE,
    fixed: Mapping[str, float] | None = None,
    thorough: bool = False,
) -> Fits:
    """As `fit_many`, from the numbers of units failed and still running at each time."""
    fixed, samples = fixed or {}, max(len(time), len(failed))
    threshold = None
    if family.index(Role.THRESHOLD) is not None:
        threshold = np.full(samples, fixed.get(family.names[-1], np.nan))
        if family.names[-1] not in fixed:
            time, failed, running, threshold = _above_minimum(time, failed, running)
    events = np.broadcast_to(failed.sum(axis=1), samples)
    n = events + running.sum(axis=1)
    usable = events > 0
    has_negative = time.min() < 0
    if has_negative and not family.reaches_below_zero:
        usable = usable & (time.min(axis=1) >= 0)
    if not time.all() and not (has_negative and family.reaches_below_zero):
        zero = time == 0
        usable = usable & ~((failed * zero).any(axis=1) & family.starts_at_zero)
        running, time = running * ~zero, np.where(zero & (failed == 0), time.max(), time)
    if shortfall(family, fixed):
        usable = usable & running.any(axis=1)
    low, high = family.bounds
    if low not in (0, -np.inf) or high < np.inf:
        usable = usable & ~((failed > 0) & ((time < low) | (time > high))).any(axis=1)
    if threshold is not None:
        usable = (
            usable & (threshold > 0) & ~((failed > 0) & (time < threshold[:, None])).any(axis=1)
        )

    size = len(family.names)
    status = np.full(samples, FAILED, dtype="<U14")
    values, errors, limits = np.full((3, size, samples), np.nan)
    loglik = np.full(samples, np.nan)
    if usable.any():
        rows = slice(None) if usable.all() else usable
        data = Observations.batch(*(x if len(x) == 1 else x[rows] for x in (time, failed, running)))
        problem = find_method(method)(
            family, data, fixed, None if threshold is None else threshold[rows]
        )
        found = estimates(problem, best_solution(problem, thorough), method, fixed)
        k = len(problem.names)
        status[rows], loglik[rows] = found.status, found.loglik
        values[:k, rows], limits[:k, rows] = found.values.T, found.limits.T
        errors[:k, rows] = np.sqrt(found.covariance.diagonal(axis1=1, axis2=2)).T
    if threshold is not None:
        values[-1] = threshold
    estimated = [
        p for p in family.parameters if p.name not in fixed and p.role is not Role.THRESHOLD
    ]
    return Fits(
        model=family.name,
        method=method,
        status=status,
        parameters=dict(zip(family.names, values, strict=True)),
        standard_errors=dict(zip(family.names, errors, strict=True)),
        limits=dict(zip(family.names, limits, strict=True)),
        loglik=loglik,
        n=n.astype(int),
        events=events.astype(int),
        n_parameters=len(estimated),
    )


def fitted_distributions(fits: Fits, family: Family) -> Iterator[tuple[int, Distribution]]:
    """The row and the distribution of each sample that has an estimate."""
    for row in np.flatnonzero(np.isfinite(fits.loglik)).tolist():
        yield row, Distribution(family, *(values[row] for values in fits.parameters.values()))


def _above_minimum(time: Array, failed: Array, running: Array) -> tuple[Array, Array, Array, Array]:
    """Each sample's first failure is its threshold, and is left out of the rest."""
    threshold = np.where(failed > 0, time, np.inf).min(axis=1)
    dropped = (time == threshold[:, None]) & (failed > 0)
    if len(failed) == 1 and np.all(failed == 1) and np.all(dropped.sum(axis=1) == 1):
        return time[~dropped].reshape(len(time), -1), failed[:, 1:], running[:, 1:], threshold
    return np.broadcast_to(time, dropped.shape), failed * ~dropped, running + 0 * dropped, threshold
