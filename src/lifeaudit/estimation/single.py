"""Fitting one sample."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Role
from lifeaudit.errors import InputError, NegativeDataError
from lifeaudit.estimation import notes
from lifeaudit.estimation.kinks import remarks as kink_notes
from lifeaudit.estimation.kinks.layout import Layout
from lifeaudit.estimation.kinks.search import solve_kinked
from lifeaudit.estimation.methods import MLE, estimates, find_method
from lifeaudit.estimation.observations import Observations
from lifeaudit.estimation.point_estimate import Geometry
from lifeaudit.estimation.problem import Estimation
from lifeaudit.estimation.result import Fit
from lifeaudit.optimize.cma_es import evolve
from lifeaudit.optimize.diagnosis import BOUNDARY, FAILED, NOT_IDENTIFIED, OK
from lifeaudit.optimize.multistart import Solution, solve
from lifeaudit.optimize.plateau import Plateau, find_plateau
from lifeaudit.samples.sample import Sample

OPTIMIZERS = ("newton", "cma-es")
Result = TypeVar("Result", bound=Fit)


class Search(NamedTuple):
    """How the maximum is looked for."""

    optimizer: str = "newton"
    seed: int = 0
    start: Mapping[str, float] | None = None  # one more point to search from


def fit_family(
    sample: Sample, family: Family, method: str, fixed: Mapping[str, float], search: Search
) -> Fit:
    if method != MLE:
        find_method(method)
        sample.require_no_entry(f"the method {method!r}")
    sample = suited_to(family, sample)
    threshold = None
    remarks: list[str] = []
    if (j := family.index(Role.THRESHOLD)) is not None:
        sample, threshold, remarks = _above_threshold(sample, family.names[j], fixed)
    require_fittable(sample, family)
    problem = find_method(method)(family, Observations.of(sample), fixed, threshold)
    fit = solved(Fit, problem, sample, family.name, method, fixed, search)
    if threshold is not None:
        fit.parameters[family.names[-1]] = float(threshold[0])
        fit.standard_errors[family.names[-1]] = np.nan
    fit.notes.extend(remarks)
    if family.remedy and fit.status != OK and method == "mle":
        fit.notes.append(family.remedy)
    if family.caveat and method == "mle":
        fit.notes.append(family.caveat)
    return fit


def suited_to(family: Family, sample: Sample) -> Sample:
    """Give a positive model a sample of the real line as lifetimes, if it has no negative value."""
    if not sample.real_line or family.reaches_below_zero:
        return sample
    if count := int(sample.count @ sample.negative):
        raise NegativeDataError(
            f"{family.name} is for positive values, and {count} of the {sample.n} observations "
            f"{'is' if count == 1 else 'are'} negative"
        )
    lower = np.maximum(sample.lower, 0)
    return Sample.from_bounds(lower, sample.upper, count=sample.count, covariates=sample.covariates)


def require_fittable(sample: Sample, family: Family | None) -> None:
    if not sample.events:
        raise InputError("no unit has failed, so there is nothing to fit; check the event column")
    if family and family.starts_at_zero and not sample.upper.all():
        zeros = int(sample.count[sample.upper == 0].sum())
        raise InputError(
            f"{zeros} failure{'s' * (zeros > 1)} at time 0{sample._place_of(sample.upper == 0)}, "
            f"where {family.name} has no usable density. "
            "Give such failures as left-censored at the first inspection, or leave them out"
        )
    low, high = family.bounds if family and not sample.covariates else (0.0, np.inf)
    if low not in (0, -np.inf) or high < np.inf:
        outside = (sample.upper < low) | (sample.lower > high)
        outside |= np.isin(sample.lower, (low, high)) & sample.exact & (not _dense_at_ends(family))
        if outside.any():
            raise InputError(
                f"the time {sample.lower[outside][0]:g} is not inside the model's support, "
                f"{low:g} to {high:g}"
            )


def _dense_at_ends(family: Family | None) -> bool:
    return bool(family and family.formula and family.formula.dense_at_ends)


def _above_threshold(
    sample: Sample, name: str, fixed: Mapping[str, float]
) -> tuple[Sample, Array, list[str]]:
    """At the threshold the density is 0 or infinite, so the observation that set it must go."""
    first = float(sample.upper.min())
    if name in fixed:
        if first < fixed[name]:
            raise InputError(
                f"the threshold {name} = {fixed[name]:g} is above the failure at {first:g}"
            )
        return sample, np.array([fixed[name]]), []
    sample.require_right_censored("estimating a threshold", entry=True)
    require_fittable(sample, None)
    above = sample.upper > first
    if first == 0 or not (above & sample.exact).any():
        raise InputError("a threshold needs a first failure after time 0, and a later one besides")
    rest = sample.select(above)
    remark = (
        f"The threshold {name} is the first failure, {first:g}. The rest is fitted without it, on "
        f"{rest.n} of {sample.n} units, so this likelihood does not compare with one on all of "
        "them."
    )
    return rest, np.array([first]), [remark]


def solved(
    result: type[Result],
    problem: Estimation,
    sample: Sample,
    model: str,
    method: str,
    fixed: Mapping[str, float],
    search: Search,
) -> Result:
    layout = Layout.of(problem)
    solution, remarks = _solution(problem, search, layout)
    diagnosis, names = solution.diagnosis, problem.names
    point = diagnosis.result.point[0]
    if diagnosis.status[0] != FAILED and (fault := problem.fault(point, 0)):
        raise InputError(f"where it fits best, {fault}. Bound its parameters, as in 0 < p < 1")
    plateau = Plateau({}, diagnosis.drift[0], np.empty((0, len(point))))
    remote = bool(solution.remote.any())
    at_edge = diagnosis.status[0] == BOUNDARY and not remote
    if at_edge or (solution.unidentified and diagnosis.status[0] == OK):
        plateau = find_plateau(problem, solution)
        diagnosis.drift[0] = plateau.drift
    found = estimates(problem, solution, method, fixed)
    status = NOT_IDENTIFIED if plateau.ranges else str(found.status[0])
    limits = {name: x for name, x in zip(names, found.limits[0].tolist(), strict=True) if x == x}
    on_ridge = [names[j] for j in solution.unidentified]
    held = [names[j] for j in problem.free if j not in solution.free]
    ranges = {names[j]: _natural_range(problem, point, j, x) for j, x in plateau.ranges.items()}
    cut_short = method == MLE and bool(diagnosis.cut_short[0])
    remarks = (
        [notes.lower_bound(found.loglik[0])] * cut_short
        + notes.too_few_failures(sample.events)
        + remarks
    )
    if layout and np.isfinite(found.values).all():
        remarks += kink_notes.remarks(layout, point, method == MLE and status == OK)
    if method == MLE and np.isfinite(higher := diagnosis.passed_over[0]):
        remarks.append(notes.passed_over(higher))
    fit = result(
        model=model,
        method=method,
        status=status,
        parameters=dict(zip(names, found.values[0].tolist(), strict=True)),
        standard_errors=dict(
            zip(names, np.sqrt(found.covariance[0].diagonal()).tolist(), strict=True)
        ),
        loglik=float(found.loglik[0]),
        n=sample.n,
        events=sample.events,
        n_parameters=len(names) - len(fixed.keys() & set(names)),
        notes=notes.describe(status, method, limits, on_ridge, held, ranges, remote) + remarks,
        limits=limits,
        unidentified=tuple(dict.fromkeys([*on_ridge, *ranges])),
        covariance=found.covariance[0],
        sample=sample,
        lower_bound=cut_short,
        kinks=tuple(names[j] for j in solution.rough),
        _geometry=Geometry(
            problem, point, solution.free, found.spread[0], plateau.points, plateau.ranges
        ),
    )
    if fit.has_estimate and problem.is_defective(point):
        fit = replace(fit, defective=True)
        fit.notes.extend(notes.cured(fit.cured(), bool(limits), _ends_in_failure(sample)))
    return fit


def _ends_in_failure(sample: Sample) -> bool:
    """Whether no unit was seen to outlast the last failure."""
    return bool(
        sample.lower[sample.running].max(initial=-np.inf) < sample.lower[~sample.running].max()
    )


def _solution(
    problem: Estimation, search: Search, layout: Layout | None
) -> tuple[Solution, list[str]]:
    if search.optimizer not in OPTIMIZERS:
        choices = ", ".join(OPTIMIZERS)
        raise InputError(f"unknown optimizer {search.optimizer!r}; choose from {choices}")
    extra = problem.point_at(search.start) if search.start else None
    if layout:
        if refusal := kink_notes.too_few_failures(layout):
            raise InputError(refusal)
        unused = (
            [] if search.optimizer == "newton" else ["CMA-ES is not used where there is a kink."]
        )
        return solve_kinked(layout, extra=extra), unused
    if search.optimizer == "newton" or not problem.free:
        return solve(problem, extra_start=extra), []
    solution = solve(problem, starts=evolve(problem, search.seed), extra_start=extra)
    if solution.diagnosis.status[0] != OK:
        again = solve(problem)  # "there is no maximum" must not rest on a random search alone
        if again.diagnosis.status[0] == OK:
            return again, ["No CMA-ES run ended at this maximum; Newton's method found it."]
    return solution, []


def _natural_range(problem: Estimation, point: Array, j: int, ends: tuple[float, float]) -> Array:
    points = np.tile(point, (2, 1))
    points[:, j] = ends
    return np.sort(problem.natural(points, np.zeros(2, dtype=int))[:, j])
