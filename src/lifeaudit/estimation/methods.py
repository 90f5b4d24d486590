"""The estimators by name, and what each makes of a batch of samples."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.estimation import least_squares as squares
from lifeaudit.estimation.distances import AndersonDarling, Spacings
from lifeaudit.estimation.family_problem import FamilyProblem
from lifeaudit.estimation.likelihood import Likelihood, log_likelihood
from lifeaudit.estimation.moments import SOLVED, MomentEquations
from lifeaudit.estimation.problem import Estimation
from lifeaudit.optimize.diagnosis import BOUNDARY, FAILED, NOT_IDENTIFIED, OK, UNBOUNDED
from lifeaudit.optimize.multistart import Solution

MLE = "mle"
METHODS: dict[str, Callable[..., FamilyProblem]] = {
    MLE: Likelihood,
    "ls": partial(squares.CdfDistance, squares.plotting_positions, squares.equal),
    "wls": partial(squares.CdfDistance, squares.plotting_positions, squares.inverse_variance),
    "mps": Spacings,
    "anderson-darling": AndersonDarling,
    "right-tail-anderson-darling": squares.RightTailAndersonDarling,
    "cramer-von-mises": partial(squares.CdfDistance, squares.step_midpoints, squares.equal),
    "percentile": squares.Percentiles,
    "moments": MomentEquations,
    "weibull-plot": partial(squares.WeibullPlot, squares.equal),
    "bergman": partial(squares.WeibullPlot, squares.bergman),
    "faucher-tyson": partial(squares.WeibullPlot, squares.faucher_tyson),
}


def find_method(name: str) -> Callable[..., FamilyProblem]:
    if name not in METHODS:
        raise InputError(f"unknown method {name!r}; choose from {', '.join(METHODS)}")
    return METHODS[name]


class Estimates(NamedTuple):
    """A solution in the user's terms, with a row for each sample."""

    status: Array
    values: Array
    limits: Array  # NaN for a parameter that stays finite and inside its range
    loglik: Array
    covariance: Array  # of the values; NaN where it would mean nothing
    spread: Array  # the covariance of the free coordinates


def estimates(
    problem: Estimation, solution: Solution, method: str, fixed: Mapping[str, float]
) -> Estimates:
    (result, status, drift, *_), free, unidentified, *_ = solution
    rows, size = np.arange(len(status)), len(problem.names)
    if isinstance(problem, MomentEquations):
        status = np.where(result.value < SOLVED, FAILED, status)
    for row in np.flatnonzero(np.isin(status, (OK, BOUNDARY))) if problem.may_be_faulty else ():
        if problem.fault(result.point[row], int(row)):
            status = np.where(rows == row, FAILED, status)
    regular = status == OK
    if isinstance(problem, Likelihood):
        problem.warn_of_lost_digits(result.point[regular], rows[regular])
    ended = regular | (status == BOUNDARY)
    values = problem.natural(result.point, rows)
    limits = (
        problem.limits(result.point, rows, drift) if drift.any() else np.full_like(values, np.nan)
    )
    values[~ended] = np.nan
    for name in fixed.keys() & set(problem.names):
        values[:, problem.names.index(name)] = fixed[name]

    loglik = result.value
    spread = np.full_like(result.hessian, np.nan)
    covariance = np.full((len(rows), size, size), np.nan)
    if method == MLE:
        if solution.spread is None:
            spread[regular] = np.linalg.inv(-result.hessian[regular])
        else:
            spread[regular] = solution.spread[regular]
        jacobian = problem.jacobian(result.point, rows)
        slopes = jacobian[:, :, list(free)]
        rough = np.isin(free, solution.rough)
        covariance = slopes @ np.where(rough[:, None] | rough, 0, spread) @ slopes.mT
        if len(free) < size or solution.rough:
            without_errors = [*unidentified, *solution.rough]
            void = np.all(slopes == 0, axis=2) | np.any(jacobian[:, :, without_errors], axis=2)
            covariance[void[:, :, None] | void[:, None, :]] = np.nan
    elif isinstance(problem, FamilyProblem):
        loglik = log_likelihood(
            problem.family, problem.data, problem.arguments(result.point, rows), rows
        )
    loglik = np.where(ended, loglik, np.where(status == UNBOUNDED, np.inf, np.nan))
    if unidentified:
        status = np.where(ended, NOT_IDENTIFIED, status)
    return Estimates(status, values, limits, loglik, covariance, spread)
