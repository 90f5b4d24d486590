"""Fitting one sample."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Role
from lifeaudit.errors import InputError
from lifeaudit.estimation import notes
from lifeaudit.estimation.diagnosis import OK
from lifeaudit.estimation.evolution import evolve
from lifeaudit.estimation.methods import estimates, find_method
from lifeaudit.estimation.observations import Observations
from lifeaudit.estimation.problem import Problem
from lifeaudit.estimation.result import Fit, Geometry
from lifeaudit.estimation.search import solve
from lifeaudit.samples.sample import Sample

OPTIMIZERS = ("newton", "cma-es")
Result = TypeVar("Result", bound=Fit)


def fit_family(
    sample: Sample,
    family: Family,
    method: str,
    fixed: Mapping[str, float],
    optimizer: str,
    seed: int,
) -> Fit:
    threshold = None
    remarks: list[str] = []
    if (j := family.index(Role.THRESHOLD)) is not None:
        sample, threshold, remarks = _above_threshold(sample, family.names[j], fixed)
    require_fittable(sample, family)
    problem = find_method(method)(family, Observations.of(sample), fixed, threshold)
    fit = solved(Fit, problem, sample, family.name, method, fixed, optimizer, seed)
    if threshold is not None:
        fit.parameters[family.names[-1]] = float(threshold[0])
        fit.standard_errors[family.names[-1]] = np.nan
    fit.notes.extend(remarks)
    if family.remedy and fit.status != OK and method == "mle":
        fit.notes.append(family.remedy)
    if family.caveat and method == "mle":
        fit.notes.append(family.caveat)
    return fit


def require_fittable(sample: Sample, family: Family | None) -> None:
    if not sample.events:
        raise InputError("no unit has failed, so there is nothing to fit; check the event column")
    if family and family.starts_at_zero and not sample.upper.all():
        zeros = int(sample.count[sample.upper == 0].sum())
        raise InputError(
            f"{zeros} failure{'s' * (zeros > 1)} at time 0, where {family.name} has no usable "
            "density. "
            "Give such failures as left-censored at the first inspection, or leave them out"
        )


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
    sample.require_right_censored("estimating a threshold")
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
    problem: Problem,
    sample: Sample,
    model: str,
    method: str,
    fixed: Mapping[str, float],
    optimizer: str,
    seed: int,
) -> Result:
    if optimizer not in OPTIMIZERS:
        raise InputError(f"unknown optimizer {optimizer!r}; choose from {', '.join(OPTIMIZERS)}")
    remarks = notes.too_few_failures(sample.events)
    solution = solve(
        problem, starts=evolve(problem, seed) if optimizer == "cma-es" and problem.free else None
    )
    if optimizer == "cma-es" and solution.finding.status[0] != OK:
        again = solve(problem)  # "there is no maximum" must not rest on a random search alone
        if again.finding.status[0] == OK:
            solution = again
            remarks.append("No CMA-ES run ended at this maximum; Newton's method found it.")
    if method == "mle" and np.isfinite(higher := solution.finding.passed_over[0]):
        remarks.append(notes.passed_over(higher))
    found, names = estimates(problem, solution, method, fixed), problem.names
    status = str(found.status[0])
    limits = {name: x for name, x in zip(names, found.limits[0].tolist(), strict=True) if x == x}
    unidentified = tuple(names[j] for j in solution.unidentified)
    held = [names[j] for j in problem.free if j not in solution.free]
    return result(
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
        notes=notes.describe(status, method, limits, unidentified, held) + remarks,
        limits=limits,
        unidentified=unidentified,
        covariance=found.covariance[0],
        sample=sample,
        _geometry=Geometry(problem, solution.finding.peak.point[0], solution.free, found.spread[0]),
    )
